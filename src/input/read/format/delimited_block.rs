//! A block of comma-separated lines, cut at all its separators in one sweep.

use super::delimited::Delimited;
use super::record::Record;
use super::row::{Row, Sink};
use super::scan;
use crate::input::Position;
use crate::input::read::format::RowTest;
use crate::input::read::format::blocks::NotPlain;

/// One record of a block, by where its fields end.
struct RowInBlock<'a> {
    text: &'a str,
    /// The end of the field before the first, and then of each.
    ends: &'a [u32],
    position: Position,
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
    fn position(&self) -> Position {
        self.position
    }
}

pub(super) struct DelimitedBlock<'a> {
    pub text: &'a str,
    pub delimiter: u8,
    pub start: Position,
    pub lines: u64,
}

impl DelimitedBlock<'_> {
    /// Gives `sink` each record. Most are read in place, and only unusual ones are copied and
    /// unquoted.
    pub fn scan(
        &self,
        wanted: &[usize],
        plain: &impl RowTest,
        sink: &mut impl Sink,
    ) -> Result<(), NotPlain> {
        let text = self.text;
        let width = plain.width();
        let mut slow = SlowReader {
            splitter: Delimited::new(self.delimiter),
            record: Record::default(),
        };
        let Some((ends, quoted_breaks)) = self.field_ends(width) else {
            return slow.add(text, self.start, plain, sink);
        };
        let has_doubled_quotes = memchr::memmem::find(text.as_bytes(), b"\"\"").is_some();
        let mut position = self.start;
        for ends in ends.windows(width + 1).step_by(width) {
            let row = RowInBlock {
                text,
                ends,
                position,
            };
            let whole = || &text[ends[0].wrapping_add(1) as usize..=ends[width] as usize];
            let lines = if quoted_breaks > 0 {
                whole().matches('\n').count() as u64
            } else {
                1
            };
            let has_quote = |&column: &usize| row.typed(column).text.contains('"');
            let is_escaped = has_doubled_quotes && wanted.iter().any(has_quote);
            if lines == 1 && !is_escaped && plain.surely_holds(&row) {
                sink.add(&row)?;
            } else {
                slow.add(whole(), position, plain, sink)?;
            }
            position.line += lines;
        }
        Ok(())
    }

    /// Returns where each field ends, and how many line feeds are inside quotes. Fails unless every
    /// record has `width` fields, which any quotes simply enclose.
    fn field_ends(&self, width: usize) -> Option<(Vec<u32>, u64)> {
        // `opening` would take a letter that parts fields for the text of a blank one.
        if self.delimiter.is_ascii_alphanumeric() {
            return None;
        }
        let bytes = self.text.as_bytes();
        let fields = (self.lines as usize * width).min(bytes.len());
        let mut ends = Vec::with_capacity(fields + scan::SPARE_PLACES);
        // The first field starts one past this end, at 0.
        ends.push(u32::MAX);
        let mut quoted_breaks = 0;
        if memchr::memchr(b'"', bytes).is_some() {
            quoted_breaks = scan::quoted_ends(bytes, self.delimiter, &mut ends)?;
        } else {
            scan::ends(bytes, self.delimiter, &mut ends);
        }
        let records = self.lines - quoted_breaks;
        let ends_line = |record: &[u32]| bytes[record[width - 1] as usize] == b'\n';
        let is_even = ends.len() as u64 == 1 + records * width as u64
            && ends[1..].chunks(width).all(ends_line);
        is_even.then_some((ends, quoted_breaks))
    }
}

/// Reads records as the sequential reader does, with every field unquoted.
struct SlowReader {
    splitter: Delimited,
    record: Record,
}

impl SlowReader {
    fn add(
        &mut self,
        text: &str,
        start: Position,
        plain: &impl RowTest,
        sink: &mut impl Sink,
    ) -> Result<(), NotPlain> {
        if text.is_empty() {
            return Err(NotPlain);
        }
        let record = &mut self.record;
        record.file = start.file;
        let mut lines = text.lines().zip(start.line..).peekable();
        while let Some(&(_, first)) = lines.peek() {
            record.line = first;
            record.last_line = self
                .splitter
                .record(&mut lines, &mut record.fields)
                .ok_or(NotPlain)?;
            // Whether a quote between tabs joins lines is judged record by record.
            let is_joined = self.splitter.delimiter() == '\t' && record.last_line > first;
            if is_joined || !plain.holds(record) {
                return Err(NotPlain);
            }
            sink.add(record)?;
        }
        Ok(())
    }
}
