//! Bytes to records. Each format is known by its content, and none knows anything of charts.

mod aligned;
mod blocks;
mod boxed;
mod counted;
mod decode;
mod delimited;
mod delimited_block;
mod dialect;
mod row;

mod disks;
mod encoding;
mod json;
mod lines;
mod log;
#[cfg(feature = "parquet")]
mod parquet;
mod record;
mod scan;
mod text;
mod unpack;
#[cfg(feature = "workbooks")]
mod workbook;

use std::collections::VecDeque;
use std::ops::RangeInclusive;

pub(crate) use blocks::{Block, LineRange, RowTest, Scanner};
pub(crate) use json::{is_cut_view, is_saved_view};
pub(crate) use record::{Fields, Record, trimmed};
pub(crate) use row::{Columns, Row, Sink};

use self::blocks::{BLOCK_BYTES, BlockData, Syntax};
use self::decode::Decoder;
use self::unpack::Container;
use super::input::Bytes;
use super::skips::Skips;
use crate::input::notice::{Notices, Rank};
use crate::input::{ReadError, ReadOptions};

enum Format<'a> {
    Text(Box<text::Text<'a>>),
    Json(Box<json::Json<'a>>),
    #[cfg(feature = "parquet")]
    Parquet(Box<parquet::Parquet>),
    Sheet(std::vec::IntoIter<Record>),
}

/// What a format itself says of the first record.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum HeaderHint {
    Unknown,
    Names,
    /// There is no header: a count comes first, and keys follow.
    Counts,
}

/// What a format says of its records.
#[derive(Debug, Clone)]
pub(crate) struct FormatFacts {
    pub heading: HeaderHint,
    /// Formats that hold true numbers write them as comma-separated files do.
    pub delimiter: char,
    /// The columns that it marks as labels.
    pub index: Vec<usize>,
    /// Each record has lines of the file's own bytes to itself.
    pub has_lines: bool,
}

pub(crate) struct Records<'a> {
    format: Format<'a>,
    /// Records that were read ahead, and will be given again.
    pub ahead: VecDeque<Record>,
    /// The names of a workbook's sheets or of the tables in a JSON object, and the place of the one
    /// that is read.
    pub sheets: Option<(Vec<String>, usize)>,
    is_packed: bool,
    /// The records that were skipped, under `--skip-bad`.
    skips: Option<Skips>,
}

impl<'a> Records<'a> {
    /// Finds the format of the source and opens it. `path` is given if the source is a file.
    pub fn open(
        source: Bytes<'a>,
        path: Option<&std::path::Path>,
        options: &ReadOptions,
        notices: &mut Notices,
    ) -> Result<Self, ReadError> {
        #[cfg(not(feature = "parquet"))]
        let _ = path;
        let unpack::Unpacked {
            bytes,
            container,
            is_packed,
        } = unpack::open(source)?;
        let mut sheets = None;
        let format = match container {
            #[cfg(not(feature = "workbooks"))]
            Container::Workbook => return Err(unpack::needs_feature("a workbook", "workbooks")),
            #[cfg(not(feature = "parquet"))]
            Container::Parquet => return Err(unpack::needs_feature("Parquet", "parquet")),
            #[cfg(feature = "workbooks")]
            Container::Workbook => {
                let sheet = workbook::read(bytes, options)?;
                sheets = Some((sheet.names, sheet.place));
                notices.join(&sheet.notices);
                Format::Sheet(sheet.records.into_iter())
            }
            #[cfg(feature = "parquet")]
            Container::Parquet => {
                Format::Parquet(parquet::Parquet::open(bytes, path.filter(|_| !is_packed))?.into())
            }
            Container::Text => {
                let mut decoder = Decoder::open(bytes, options.encoding.as_deref())?;
                if options.delimiter.is_none() && json::begins(decoder.peek()) {
                    let json = json::Json::open(decoder, options)?;
                    sheets.clone_from(&json.tables);
                    Format::Json(json.into())
                } else {
                    Format::Text(text::Text::open(decoder, options, notices)?.into())
                }
            }
        };
        report_unused_options(&format, options, notices);
        Ok(Self {
            format,
            ahead: VecDeque::new(),
            sheets,
            is_packed,
            skips: options.skip_bad.then(Skips::default),
        })
    }

    pub fn log(&self) -> Option<&log::Log> {
        if let Format::Text(text) = &self.format {
            text.log()
        } else {
            None
        }
    }

    /// Returns whether records can have titles, notes and other tables among them.
    pub fn is_laid_out(&self) -> bool {
        matches!(self.format, Format::Text(_) | Format::Sheet(_))
    }

    pub fn facts(&self) -> FormatFacts {
        let (index, has_lines) = match &self.format {
            Format::Text(_) => (Vec::new(), true),
            Format::Json(json) => (Vec::new(), json.has_lines),
            #[cfg(feature = "parquet")]
            Format::Parquet(parquet) => (parquet.index(), false),
            Format::Sheet(_) => (Vec::new(), false),
        };
        FormatFacts {
            heading: self.heading(),
            delimiter: self.delimiter(),
            index,
            has_lines: has_lines && !self.is_packed,
        }
    }

    /// Returns the lines with these numbers, as a text has them or as a sheet's cells. It uses the
    /// records up.
    pub fn excerpt(mut self, wanted: RangeInclusive<u64>) -> Vec<(u64, String)> {
        let mut next = || match &mut self.format {
            Format::Text(text) => {
                let mut line = String::new();
                text.lines
                    .next(&mut line)
                    .ok()?
                    .then(|| (text.lines.number(), line))
            }
            Format::Sheet(records) => records
                .next()
                .map(|record| (record.line, record.cells().collect::<Vec<_>>().join(" | "))),
            _ => None,
        };
        let lines = std::iter::from_fn(&mut next).take_while(|(number, _)| number <= wanted.end());
        lines
            .filter(|(number, _)| wanted.contains(number))
            .collect()
    }

    pub fn is_sheet(&self) -> bool {
        matches!(self.format, Format::Sheet(_))
    }

    /// Adds a column for a name that later records may have, and returns whether the format allows
    /// that.
    pub fn expect(&mut self, name: &str) -> bool {
        match &mut self.format {
            Format::Json(json) if json.has_names() => json.expect(name),
            Format::Text(text) => return text.log_mut().map(|log| log.expect(name)).is_some(),
            _ => return false,
        }
        true
    }

    /// Returns whether each record names its own columns, so that one may lack what another has.
    pub fn has_keys(&self) -> bool {
        self.log().is_some() || matches!(&self.format, Format::Json(json) if json.has_names())
    }

    /// Returns the expected columns that no record has had.
    pub fn unseen(&mut self) -> Option<&mut Vec<usize>> {
        match &mut self.format {
            Format::Json(json) => Some(&mut json.unseen),
            Format::Text(text) => text.log_mut().map(|log| &mut log.unseen),
            _ => None,
        }
    }

    /// Names the columns that are needed. From now on a format may leave the others blank.
    pub fn want(&mut self, columns: &[usize]) {
        #[cfg(feature = "parquet")]
        if let Format::Parquet(parquet) = &mut self.format {
            parquet.want(columns);
        }
        if let Some(unseen) = self.unseen() {
            unseen.retain(|column| columns.contains(column));
        }
    }

    pub fn heading(&self) -> HeaderHint {
        match &self.format {
            Format::Text(text) if text.is_counted() => HeaderHint::Counts,
            Format::Json(json) if json.has_names() => HeaderHint::Names,
            #[cfg(feature = "parquet")]
            Format::Parquet(_) => HeaderHint::Names,
            _ => HeaderHint::Unknown,
        }
    }

    pub fn delimiter(&self) -> char {
        if let Format::Text(text) = &self.format {
            text.delimiter()
        } else {
            ','
        }
    }

    /// Returns whether a record with fewer fields than the header lacks some. In JSON and in sheets
    /// it need not.
    pub fn has_all_fields(&self) -> bool {
        matches!(self.format, Format::Text(_))
    }

    pub fn ends_mid_line(&self) -> bool {
        matches!(&self.format, Format::Text(text) if text.lines.ends_mid_line)
    }

    /// Makes ready for more records after the last, if they would be read just as in a longer
    /// input.
    pub fn reopen(&mut self) -> bool {
        match &mut self.format {
            _ if self.is_packed => false,
            Format::Text(text) => !text.lines.ends_mid_line && text.lines.decoder.reopen(),
            Format::Json(json) => json.reopen(),
            _ => false,
        }
    }

    /// Returns whether the next record needs more bytes, which may be slow to come.
    pub fn is_drained(&self) -> bool {
        self.ahead.is_empty()
            && match &self.format {
                Format::Text(text) => text.lines.is_drained(),
                Format::Json(json) => json.is_drained(),
                _ => false,
            }
    }

    /// Returns the last line that was read, if what follows can be taken in blocks.
    pub fn plain_line(&self) -> Option<u64> {
        let line = match &self.format {
            Format::Text(text) => text.plain_line(),
            Format::Json(json) => json.plain_line(),
            #[cfg(feature = "parquet")]
            Format::Parquet(parquet) => Some(parquet.line),
            Format::Sheet(_) => None,
        };
        line.filter(|_| self.ahead.is_empty())
    }

    /// Returns the reader of this format's blocks, if it has any. `wanted` are the columns to read,
    /// in order, and `numbers` those of them that are only read as numbers.
    pub fn scanner(&self, wanted: Vec<usize>, numbers: Vec<usize>) -> Option<Scanner> {
        let syntax = match &self.format {
            Format::Text(text) => text.syntax()?,
            Format::Json(json) => Syntax::Json(json.scanner()),
            #[cfg(feature = "parquet")]
            Format::Parquet(_) => Syntax::Columns,
            Format::Sheet(_) => return None,
        };
        Some(Scanner {
            syntax,
            wanted,
            numbers,
        })
    }

    fn decoder(&mut self) -> Option<&mut Decoder<'a>> {
        match &mut self.format {
            Format::Text(text) => text.lines.release(),
            Format::Json(json) => Some(json.release()),
            _ => None,
        }
    }

    /// Returns the records after that line, to be read elsewhere. They must then be passed, or
    /// given back.
    pub fn take_block(
        &mut self,
        line: u64,
        mut spare: Vec<u8>,
    ) -> Result<Option<Block>, ReadError> {
        let minds_quotes = matches!(&self.format, Format::Text(text) if text.is_delimited());
        let taken = match &mut self.format {
            #[cfg(feature = "parquet")]
            Format::Parquet(parquet) => parquet
                .take_group()?
                .map(|group| (group.len(), BlockData::Columns(group))),
            _ => self
                .decoder()
                .and_then(|decoder| decoder.take_lines(&mut spare, BLOCK_BYTES, minds_quotes))
                .map(|length| {
                    (
                        memchr::memchr_iter(b'\n', &spare[..length]).count(),
                        BlockData::Text(spare, length),
                    )
                }),
        };
        let end = self.decoder().and_then(|decoder| decoder.offset());
        let range = |lines: usize| LineRange {
            first_line: line + 1,
            lines: lines as u64,
            end,
            is_beyond_ascii: false,
        };
        Ok(taken.map(|(lines, contents)| Block {
            contents,
            range: range(lines),
        }))
    }

    /// Goes to the end of the coming lines without reading them, if that can be done. They must
    /// then be passed.
    pub fn jump(&mut self, range: LineRange) -> Result<bool, ReadError> {
        let Some((decoder, end)) = self.decoder().zip(range.end) else {
            return Ok(false);
        };
        decoder
            .jump(end)
            .map(|()| true)
            .map_err(ReadError::unreadable)
    }

    /// Counts lines that were read elsewhere, or not at all.
    pub fn pass(&mut self, block: LineRange) {
        match &mut self.format {
            Format::Text(text) => text.lines.pass(block.lines),
            Format::Json(json) => json.pass(block.lines),
            #[cfg(feature = "parquet")]
            Format::Parquet(parquet) => parquet.line += block.lines,
            Format::Sheet(_) => {}
        }
        self.decoder()
            .filter(|_| block.is_beyond_ascii)
            .into_iter()
            .for_each(Decoder::settle_on_utf8);
    }

    pub fn give_back(&mut self, block: Block) {
        if let Some((decoder, (bytes, length))) = self.decoder().zip(block.into_text()) {
            decoder.give_back(&bytes[..length]);
        }
    }

    pub fn report(&self, notices: &mut Notices) {
        match &self.format {
            Format::Text(text) => {
                text.lines.decoder.report(notices);
                if let Some(log) = text.log() {
                    log.report(notices);
                }
            }
            Format::Json(json) => json.report(notices),
            #[cfg(feature = "parquet")]
            Format::Parquet(parquet) => parquet.report(notices),
            Format::Sheet(_) => {}
        }
    }

    /// Reads ahead until this many records are waiting, or they are large.
    pub fn peek(&mut self, count: usize) -> Result<&[Record], ReadError> {
        let mut record = Record::default();
        let mut bytes = 0;
        while self.ahead.len() < count
            && (bytes < text::SNIFFED_BYTES || self.ahead.len() < 3)
            && self.parse(&mut record)?
        {
            bytes += record.fields.bytes();
            self.ahead.push_back(record.clone());
        }
        Ok(self.ahead.make_contiguous())
    }

    /// Replaces `record` with the next one that is not blank; false at the end.
    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        match self.ahead.pop_front() {
            Some(waiting) => *record = waiting,
            None => return self.parse(record),
        }
        Ok(true)
    }

    /// Passes over the record at fault, or gives the error back.
    pub fn skip(&mut self, error: ReadError) -> Result<(), ReadError> {
        match &mut self.skips {
            Some(skips) => skips.add(error),
            None => Err(error),
        }
    }

    pub fn all_skips(&self) -> Skips {
        let mut skips = self.skips.clone().unwrap_or_default();
        if let Format::Json(json) = &self.format {
            skips.merge(json.skips.clone().unwrap_or_default());
        }
        skips
    }

    fn parse(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        match &mut self.format {
            Format::Text(text) => loop {
                match (text.next(record), &mut self.skips) {
                    (Err(error), Some(skips)) => skips.add(error)?,
                    (outcome, _) => return outcome,
                }
            },
            Format::Json(json) => json.next(record),
            #[cfg(feature = "parquet")]
            Format::Parquet(parquet) => parquet.next(record),
            Format::Sheet(records) => Ok(records.next().map(|next| *record = next).is_some()),
        }
    }
}

/// Tells of the options that the format has no use for.
fn report_unused_options(format: &Format<'_>, options: &ReadOptions, notices: &mut Notices) {
    let (name, has_lines, is_text) = match format {
        Format::Text(_) => return,
        Format::Json(_) => ("JSON", false, true),
        #[cfg(feature = "parquet")]
        Format::Parquet(_) => ("Parquet", false, false),
        Format::Sheet(_) => ("a workbook", true, false),
    };
    let unused = [
        ("--skip-rows", options.skip_rows > 0 && !has_lines),
        ("--delimiter", options.delimiter.is_some() && !is_text),
        ("--encoding", options.encoding.is_some() && !is_text),
    ];
    for (option, _) in unused.into_iter().filter(|(_, is_unused)| *is_unused) {
        notices.add(
            Rank::Warning,
            format!("{option} does nothing for {name}; leave it out"),
        );
    }
}
