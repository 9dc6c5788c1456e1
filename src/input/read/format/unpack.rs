//! What the first bytes say: compression to undo, a workbook, or something that is no table.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

use crate::input::{Bytes, InOrder, Peeked, ReadError};

/// An archive can be made to hold itself.
const MAX_LAYERS: usize = 3;

const HTML: &str = "HTML, which is not read; copy its table into a spreadsheet, or save it as CSV";

/// The first bytes of files that get mistaken for tables, and what to do about each.
const REFUSED: [(&[u8], &str); 13] = [
    (
        b"<?xml",
        "XML, which is not read; convert it to CSV or JSON",
    ),
    (
        b"\xef\xbb\xbf<?xml",
        "XML, which is not read; convert it to CSV or JSON",
    ),
    (b"<!DOCTYP", HTML),
    (b"<!doctyp", HTML),
    (b"<html", HTML),
    (b"<table", HTML),
    (b"\xfd7zXZ", "compressed with xz; pipe it in through xzcat"),
    (b"%PDF-", "a PDF; export the table as CSV"),
    (
        b"SQLite f",
        "an SQLite database; query it with: sqlite3 -csv -header FILE 'SELECT * FROM t' | \
         streamtable",
    ),
    (b"ARROW1", "an Arrow file; export it as CSV"),
    (b"\x89PNG", "a picture"),
    (
        b"\xff\xfe\0\0",
        "UTF-32; convert it with iconv -f UTF-32 -t UTF-8",
    ),
    (
        b"\0\0\xfe\xff",
        "UTF-32; convert it with iconv -f UTF-32 -t UTF-8",
    ),
];

#[derive(PartialEq)]
pub(super) enum Container {
    Text,
    Workbook,
    Parquet,
}

pub(super) struct Unpacked<'a> {
    pub bytes: Bytes<'a>,
    pub container: Container,
    pub is_packed: bool,
}

pub(super) fn open(mut source: Bytes<'_>) -> Result<Unpacked<'_>, ReadError> {
    for layer in 0..=MAX_LAYERS {
        let mut start = Vec::new();
        source
            .by_ref()
            .take(8)
            .read_to_end(&mut start)
            .map_err(ReadError::unreadable)?;
        if let Some((_, what)) = REFUSED
            .iter()
            .find(|(signature, _)| start.starts_with(signature))
        {
            return Err(ReadError::new(format!(
                "this is not a text table: it is {what}"
            )));
        }
        let bytes = Box::new(Peeked(start.clone().into(), source));
        source = match start[..] {
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&'] => {
                return Err(ReadError::new(
                    "this is not a text table: it is compressed with bzip2; pipe it in through \
                     bzcat",
                ));
            }
            [0x1f, 0x8b, ..] => {
                Box::new(InOrder(Gzip(Some(GzDecoder::new(BufReader::new(bytes))))))
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                #[cfg(not(feature = "zstd"))]
                return Err(needs_feature("compressed with zstd", "zstd"));
                #[cfg(feature = "zstd")]
                Box::new(InOrder(Zstd(
                    zstd::Decoder::new(bytes).map_err(ReadError::unreadable)?,
                )))
            }
            _ => {
                let container = match start[..] {
                    [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => Container::Workbook,
                    [b'P', b'A', b'R', b'1', ..0x20, ..] if !b"\t\r\n".contains(&start[4]) => {
                        Container::Parquet
                    }
                    _ => Container::Text,
                };
                return Ok(Unpacked {
                    bytes,
                    container,
                    is_packed: layer > 0,
                });
            }
        };
    }
    Err(ReadError::new(format!(
        "it is compressed more than {MAX_LAYERS} times over; pipe it in through zcat"
    )))
}

#[cfg(not(all(feature = "parquet", feature = "workbooks", feature = "zstd")))]
pub(super) fn needs_feature(what: &str, feature: &str) -> ReadError {
    ReadError::new(format!(
        "this is {what}, which this build does not read; build streamtable with its feature \
         \"{feature}\""
    ))
}

/// Every member of a stream, and as with `zcat` not the zeros that pad it to a block.
struct Gzip<R>(Option<GzDecoder<BufReader<R>>>);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            let Some(mut rest) = self
                .0
                .take_if(|_| count == 0 && !buffer.is_empty())
                .map(GzDecoder::into_inner)
            else {
                return Ok(count);
            };
            while let zeros @ 1.. = rest
                .fill_buf()?
                .iter()
                .take_while(|&&byte| byte == 0)
                .count()
            {
                rest.consume(zeros);
            }
            self.0 = (!rest.fill_buf()?.is_empty()).then(|| GzDecoder::new(rest));
        }
        Ok(0)
    }
}

/// Reports damage as the kind of error that gzip's decoder gives.
#[cfg(feature = "zstd")]
struct Zstd<R>(R);

#[cfg(feature = "zstd")]
impl<R: Read> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Other if error.to_string().contains("too much memory") => {
                io::Error::other(
                    "it is packed with a long window; pipe it in through zstd -dc --long=31",
                )
            }
            io::ErrorKind::Other => io::Error::new(io::ErrorKind::InvalidData, error),
            _ => error,
        })
    }
}
