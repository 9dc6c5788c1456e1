//! Many records at once, cut only into the cells that are wanted.

use crate::input::Position;
use crate::input::read::format::delimited_block::DelimitedBlock;
use std::borrow::Cow;

use super::json::JsonScanner;
use super::log::Log;
use super::record::{LineOutcome, Record};
use super::row::{Row, Sink};
use crate::input::ReadError;
use crate::input::read::cell::CellType;

/// Small enough to stay in a core's own cache.
pub(super) const BLOCK_BYTES: usize = 256 << 10;

pub(crate) struct Block {
    pub(super) contents: BlockData,
    pub range: LineRange,
}

/// Some lines that hold only plain rows.
#[derive(Clone, Copy)]
pub(crate) struct LineRange {
    pub first_line: u64,
    pub lines: u64,
    /// Where in the source the next line begins, if that is known.
    pub end: Option<u64>,
    /// Whether its text has turned out to be UTF-8 that is not ASCII.
    pub is_beyond_ascii: bool,
}

impl LineRange {
    pub fn last_line(self) -> u64 {
        self.first_line + self.lines - 1
    }
}

pub(super) enum BlockData {
    /// Whole lines in the first this many bytes, which may yet turn out not to be text.
    Text(Vec<u8>, usize),
    #[cfg(feature = "parquet")]
    Columns(super::parquet::RowGroup),
}

impl Block {
    pub fn is_text(&self) -> bool {
        matches!(self.contents, BlockData::Text(..))
    }

    pub(super) fn into_text(self) -> Option<(Vec<u8>, usize)> {
        match self.contents {
            BlockData::Text(bytes, length) => Some((bytes, length)),
            #[cfg(feature = "parquet")]
            BlockData::Columns(_) => None,
        }
    }

    pub fn into_spare(self) -> Option<Vec<u8>> {
        self.into_text().map(|(bytes, _)| bytes)
    }
}

pub(super) enum Syntax {
    Delimited(u8),
    Log(Box<Log>),
    Json(JsonScanner),
    Columns,
}

/// Tells the records that are plain rows of the table, with nothing to skip, fill, refuse or hold
/// back.
pub(crate) trait RowTest {
    fn width(&self) -> usize;
    fn holds(&self, record: &Record) -> bool;
    /// Tests a row more quickly than `holds` does. If this fails, the row may still be plain.
    fn surely_holds(&self, row: &impl Row) -> bool;
}

/// Reads the blocks of one file.
pub(crate) struct Scanner {
    pub(super) syntax: Syntax,
    /// The columns that are read, and those of them that are only read as numbers.
    pub(super) wanted: Vec<usize>,
    pub(super) numbers: Vec<usize>,
}

/// A record in which only the wanted cells are filled in.
pub(super) struct Picked<'a> {
    pub cells: Vec<(Cow<'a, str>, CellType)>,
    pub position: Position,
}

impl Picked<'_> {
    pub fn new(width: usize, position: Position) -> Self {
        Self {
            cells: vec![Default::default(); width],
            position,
        }
    }
}

impl Row for Picked<'_> {
    #[inline]
    fn padded(&self, column: usize) -> &str {
        &self.cells[column].0
    }

    #[inline]
    fn kind(&self, column: usize) -> CellType {
        self.cells[column].1
    }

    #[inline]
    fn position(&self) -> Position {
        self.position
    }
}

/// The block holds something other than plain rows, and must be read again record by record.
pub(super) struct NotPlain;

/// The slow reading will meet the error again, and can tell its place or skip it.
impl From<ReadError> for NotPlain {
    fn from(_: ReadError) -> Self {
        Self
    }
}

/// Returns the bytes as text, unless they hold a NUL or a carriage return that ends no line.
fn plain_text(bytes: &[u8]) -> Option<&str> {
    let is_line_end = |place: usize| bytes[place] == b'\r' && bytes.get(place + 1) == Some(&b'\n');
    let text = simdutf8::basic::from_utf8(bytes).ok()?;
    memchr::memchr2_iter(0, b'\r', bytes)
        .all(is_line_end)
        .then_some(text)
}

impl Scanner {
    /// Gives `sink` each record, and returns whether they were all plain rows that it took. `file`
    /// is the place of the block's file, if there are several.
    pub fn scan(
        &self,
        block: &mut Block,
        file: Option<usize>,
        plain: &impl RowTest,
        sink: &mut impl Sink,
    ) -> Result<bool, ReadError> {
        let start = Position {
            file,
            line: block.range.first_line,
        };
        let bytes = match &mut block.contents {
            #[cfg(feature = "parquet")]
            BlockData::Columns(group) => {
                group.scan(&self.wanted, &self.numbers, start, sink)?;
                return Ok(true);
            }
            BlockData::Text(bytes, length) => &bytes[..*length],
        };
        let Some(text) = plain_text(bytes) else {
            return Ok(false);
        };
        block.range.is_beyond_ascii = !text.is_ascii();
        let outcome = match &self.syntax {
            Syntax::Delimited(delimiter) => {
                let block = DelimitedBlock {
                    text,
                    delimiter: *delimiter,
                    start,
                    lines: block.range.lines,
                };
                block.scan(&self.wanted, plain, sink)
            }
            Syntax::Log(log) => self.log(text, log, Picked::new(plain.width(), start), sink),
            Syntax::Json(json) => {
                json.scan(text, &self.wanted, Picked::new(plain.width(), start), sink)
            }
            Syntax::Columns => Err(NotPlain),
        };
        Ok(outcome.is_ok())
    }

    fn log<'a>(
        &self,
        text: &'a str,
        log: &Log,
        mut row: Picked<'a>,
        sink: &mut impl Sink,
    ) -> Result<(), NotPlain> {
        let wanted = log.wanted(&self.wanted);
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            let line = &text[start..end];
            let line = line.strip_suffix('\r').unwrap_or(line);
            start = end + 1;
            if line.starts_with('\u{feff}') {
                return Err(NotPlain);
            }
            for &column in &self.wanted {
                row.cells[column].0 = Cow::Borrowed("");
            }
            match log.read(line, &wanted, |column, text| row.cells[column].0 = text) {
                (LineOutcome::Record, None) => sink.add(&row)?,
                (LineOutcome::Rule, _) => {}
                _ => return Err(NotPlain),
            }
            row.position.line += 1;
        }
        Ok(())
    }
}
