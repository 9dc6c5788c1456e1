//! Many records at once, cut only into the cells that are wanted.

use std::borrow::Cow;

use super::delimited::Delimited;
use super::json::JsonScanner;
use super::log::Log;
use super::record::{LineOutcome, Record, Row, Sink};
use super::scan;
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

/// Tells the records that are plain rows of the table, with nothing to skip, fill, refuse or hold back.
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
    pub line: u64,
}

impl Picked<'_> {
    pub fn new(width: usize, line: u64) -> Self {
        Self {
            cells: vec![Default::default(); width],
            line,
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
    fn lines(&self) -> [u64; 2] {
        [self.line; 2]
    }
}

/// One record of a block, by where its fields end.
struct RowInBlock<'a> {
    text: &'a str,
    /// The end of the field before the first, and then of each.
    ends: &'a [u32],
    line: u64,
}

impl Row for RowInBlock<'_> {
    #[inline(always)]
    fn padded(&self, column: usize) -> &str {
        let field =
            &self.text[self.ends[column].wrapping_add(1) as usize..self.ends[column + 1] as usize];
        // A quote that opens a field closes it too, or comes before the carriage return.
        match field.as_bytes() {
            [b'"', .., last] => &field[1..field.len() - 1 - usize::from(*last == b'\r')],
            _ => field,
        }
    }

    #[inline(always)]
    fn opening(&self, column: usize) -> u8 {
        let bytes = self.text.as_bytes();
        let start = self.ends[column].wrapping_add(1) as usize;
        bytes[start + usize::from(bytes[start] == b'"')]
    }

    #[inline]
    fn lines(&self) -> [u64; 2] {
        [self.line; 2]
    }
}

impl Scanner {
    /// Returns `sink` each record, and returns whether they were all plain rows that it took.
    pub fn scan(
        &self,
        block: &mut Block,
        plain: &impl RowTest,
        sink: &mut impl Sink,
    ) -> Result<bool, ReadError> {
        let bytes = match &mut block.contents {
            #[cfg(feature = "parquet")]
            BlockData::Columns(group) => {
                return group
                    .scan(&self.wanted, &self.numbers, block.range.first_line, sink)
                    .map(|()| true);
            }
            BlockData::Text(bytes, length) => &bytes[..*length],
        };
        let is_line_end =
            |place: usize| bytes[place] == b'\r' && bytes.get(place + 1) == Some(&b'\n');
        let Some(text) = simdutf8::basic::from_utf8(bytes)
            .ok()
            .filter(|_| memchr::memchr2_iter(0, b'\r', bytes).all(is_line_end))
        else {
            return Ok(false);
        };
        block.range.is_beyond_ascii = !text.is_ascii();
        let line = block.range.first_line;
        let taken = match &self.syntax {
            Syntax::Delimited(delimiter) => {
                self.delimited(text, *delimiter, (line, block.range.lines), plain, sink)
            }
            Syntax::Log(log) => self.log(text, log, Picked::new(plain.width(), line), sink),
            Syntax::Json(json) => {
                json.scan(text, &self.wanted, Picked::new(plain.width(), line), sink)
            }
            Syntax::Columns => None,
        };
        Ok(taken.is_some())
    }

    fn log<'a>(
        &self,
        text: &'a str,
        log: &Log,
        mut row: Picked<'a>,
        sink: &mut impl Sink,
    ) -> Option<()> {
        let mut start = 0;
        let wanted = log.wanted(&self.wanted);
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            let line = &text[std::mem::replace(&mut start, end + 1)..end];
            for &column in &self.wanted {
                row.cells[column].0 = Cow::Borrowed("");
            }
            match log.read(
                line.strip_suffix('\r').unwrap_or(line),
                &wanted,
                |column, text| row.cells[column].0 = text,
            ) {
                _ if line.starts_with('\u{feff}') => return None,
                (LineOutcome::Record, None) => sink.add(&row).ok()?,
                (LineOutcome::Rule, _) => {}
                _ => return None,
            }
            row.line += 1;
        }
        Some(())
    }

    fn delimited(
        &self,
        text: &str,
        delimiter: u8,
        (mut line, lines): (u64, u64),
        plain: &impl RowTest,
        sink: &mut impl Sink,
    ) -> Option<()> {
        let bytes = text.as_bytes();
        let width = plain.width();
        let mut splitter = Delimited::new(delimiter);
        let mut record = Record::default();
        let mut add_whole = |text: &str, line: u64, sink: &mut _| {
            let mut lines = text.lines().zip(line..).peekable();
            while let Some(&(_, first)) = lines.peek() {
                record.last_line = splitter.record(&mut lines, &mut record.fields)?;
                record.line = first;
                // Whether a quote between tabs joins lines is judged record by record.
                let is_joined = delimiter == b'\t' && record.last_line > first;
                (!is_joined && plain.holds(&record)).then(|| Sink::add(sink, &record).ok())??;
            }
            (!text.is_empty()).then_some(())
        };
        // `opening` would take a letter that parts fields for the text of a blank one.
        if delimiter.is_ascii_alphanumeric() {
            return add_whole(text, line, sink);
        }
        let mut ends =
            Vec::with_capacity((lines as usize * width).min(bytes.len()) + scan::SPARE_PLACES);
        ends.push(u32::MAX);
        let has_quotes = memchr::memchr(b'"', bytes).is_some();
        let breaks = if has_quotes {
            scan::quoted_ends(bytes, delimiter, &mut ends)
        } else {
            scan::ends(bytes, delimiter, &mut ends);
            Some(0)
        };
        let is_even = |breaks: &u64| {
            ends.len() as u64 == 1 + (lines - breaks) * width as u64
                && ends[1..]
                    .chunks(width)
                    .all(|ends| bytes[ends[width - 1] as usize] == b'\n')
        };
        let Some(breaks) = breaks.filter(is_even) else {
            return add_whole(text, line, sink);
        };

        let has_doubled_quotes = has_quotes && memchr::memmem::find(bytes, b"\"\"").is_some();
        for ends in ends.windows(width + 1).step_by(width) {
            let row = RowInBlock { text, ends, line };
            let whole = || &text[ends[0].wrapping_add(1) as usize..=ends[width] as usize];
            let inner_breaks = if breaks > 0 {
                whole().matches('\n').count() as u64 - 1
            } else {
                0
            };
            let is_escaped = || {
                self.wanted
                    .iter()
                    .any(|&column| row.typed(column).text.contains('"'))
            };
            if inner_breaks == 0
                && plain.surely_holds(&row)
                && !(has_doubled_quotes && is_escaped())
            {
                sink.add(&row).ok()?;
            } else {
                add_whole(whole(), line, sink)?;
            }
            line += 1 + inner_breaks;
        }
        Some(())
    }
}
