//! Text that is stored as places in a dictionary, read as those places.
//!
//! The crate would hand out a counted reference for every value, which costs more than all else
//! that is done with it. So it is given a dictionary of the numbers 0, 1, 2 in place of the real
//! one.

use std::sync::{Arc, OnceLock};

use parquet::basic::{Encoding, Type as Physical};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::ColumnReaderImpl;
use parquet::data_type::Int32Type;
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::schema::types::{ColumnDescriptor, Type};

pub(super) type Dictionary = Arc<OnceLock<Vec<Box<str>>>>;

struct Pages {
    real: Box<dyn PageReader>,
    words: Dictionary,
}

/// Returns a reader of codes, and the dictionary that it will fill. It fails at a page that holds
/// the text itself.
pub(super) fn reader(
    leaf: &ColumnDescriptor,
    real: Box<dyn PageReader>,
) -> Result<(ColumnReaderImpl<Int32Type>, Dictionary)> {
    let numbers = Type::primitive_type_builder(leaf.name(), Physical::INT32).build()?;
    let numbers =
        ColumnDescriptor::new(numbers.into(), leaf.max_def_level(), 0, leaf.path().clone());
    let words = Dictionary::default();
    Ok((
        ColumnReaderImpl::new(
            numbers.into(),
            Box::new(Pages {
                real,
                words: words.clone(),
            }),
        ),
        words,
    ))
}

/// Reads the words of a dictionary page. Each is written after its length.
fn words(mut bytes: &[u8], count: u32) -> Option<Vec<Box<str>>> {
    let word = |_| {
        let (length, rest) = bytes.split_first_chunk()?;
        let word;
        (word, bytes) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        Some(String::from_utf8_lossy(word).into())
    };
    (0..count).map(word).collect()
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let plain = || ParquetError::General("a page does not use the dictionary".into());
        match self.real.get_next_page()? {
            Some(Page::DictionaryPage {
                buf,
                num_values,
                encoding,
                is_sorted,
            }) => {
                self.words
                    .set(words(&buf, num_values).ok_or_else(plain)?)
                    .map_err(|_| plain())?;
                let buf = (0..num_values)
                    .flat_map(u32::to_le_bytes)
                    .collect::<Vec<_>>()
                    .into();
                Ok(Some(Page::DictionaryPage {
                    buf,
                    num_values,
                    encoding,
                    is_sorted,
                }))
            }
            Some(page)
                if !matches!(
                    page.encoding(),
                    Encoding::RLE_DICTIONARY | Encoding::PLAIN_DICTIONARY
                ) =>
            {
                Err(plain())
            }
            page => Ok(page),
        }
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.real.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.real.skip_next_page()
    }
}

impl Iterator for Pages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

/// Returns whether the file says that every page of the chunk uses the dictionary.
pub(super) fn covers(chunk: &ColumnChunkMetaData) -> bool {
    let is_coded = |encoding| {
        matches!(
            encoding,
            Encoding::RLE_DICTIONARY | Encoding::PLAIN_DICTIONARY
        )
    };
    match chunk.page_encoding_stats_mask() {
        Some(of_data_pages) => of_data_pages.encodings().all(is_coded),
        // RLE is the encoding of the nulls.
        None => chunk
            .encodings()
            .all(|encoding| is_coded(encoding) || encoding == Encoding::RLE),
    }
}
