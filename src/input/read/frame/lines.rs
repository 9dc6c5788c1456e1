//! What one line under the header is: a plain row, a repeat of the header, or a note.

use super::header::Header;
use crate::input::read::cell::number;
use crate::input::read::format::{Record, Row, RowTest};

const NOTE_WORDS: [&str; 10] = [
    "source",
    "sources",
    "note",
    "notes",
    "footnote",
    "footnotes",
    "quelle",
    "fuente",
    "fonte",
    "copyright",
];

/// The rows under a header that need no second look.
pub(crate) struct PlainRows<'a> {
    header: &'a Header,
    last: usize,
    /// The second cell of each of the header's lines, which a repeat of it has too.
    seconds: Vec<&'a str>,
    /// The letters and digits that none of those begins with.
    opens_no_repeat: [bool; 256],
}

impl<'a> PlainRows<'a> {
    pub fn under(header: &'a Header) -> Self {
        let seconds: Vec<_> = header.lines.iter().map(|names| names.cell(1)).collect();
        let is_free = |byte: u8| {
            byte.is_ascii_alphanumeric()
                && seconds
                    .iter()
                    .all(|second| second.bytes().next() != Some(byte))
        };
        Self {
            header,
            last: header.width() - 1,
            opens_no_repeat: std::array::from_fn(|byte| is_free(byte as u8)),
            seconds,
        }
    }
}

impl RowTest for PlainRows<'_> {
    fn width(&self) -> usize {
        self.last + 1
    }

    fn holds(&self, record: &Record) -> bool {
        let width = self.width();
        let first = record.cell(0);
        let is_marked = first.starts_with(['#', '/', '·', '\u{feff}'])
            && (record.is_comment(width) || !first.starts_with(['#', '/']));
        record.fields.len() == width
            && record.length() > 0
            && !is_marked
            && !is_repeat(self.header, record)
            && !may_be_note(record, width, false)
    }

    /// Looks at three cells only.
    #[inline(always)]
    fn surely_holds(&self, row: &impl Row) -> bool {
        let opens_plainly = |column: usize| row.opening(column).is_ascii_alphanumeric();
        let is_no_note = || {
            let first = row.typed(0).text;
            let is_full = !row.typed(self.last).text.is_empty();
            !first.starts_with(['#', '/', '·', '\u{feff}'])
                && (is_full || !first.is_empty() && !is_note_word(first) && !is_sentence(first))
        };
        self.last > 0
            && (opens_plainly(0) && opens_plainly(self.last) || is_no_note())
            && (self.opens_no_repeat[usize::from(row.opening(1))]
                || !self.seconds.contains(&row.typed(1).text))
    }
}

/// Returns whether the record repeats the header. Its first cell may differ, as `sar` puts the time
/// there.
#[inline]
pub(super) fn is_repeat(header: &Header, record: &Record) -> bool {
    if header
        .band
        .as_ref()
        .is_some_and(|band| band.fields == record.fields)
    {
        return true;
    }
    header.lines.iter().any(|names| {
        if names.cell(1).as_bytes().first() != record.cell(1).as_bytes().first() {
            return false;
        }
        let is_alike = names.cells().skip(1).eq(record.cells().skip(1));
        is_alike
            && !names.has_number()
            && (names.cell(0) == record.cell(0) || names.filled().count() > 1)
            || is_alike && names.cell(0) == record.cell(0) && names.filled().all(number::is_year)
    })
}

pub(super) fn may_be_note(record: &Record, width: usize, follows_note: bool) -> bool {
    let length = record.length();
    if length >= width && !record.follows_blank && !follows_note {
        return false;
    }
    let is_set_apart = record.follows_blank || follows_note;
    let is_short = length < width && (is_set_apart || record.fields.len() == 1);
    (reads_as_note(record) && (length < width || !record.has_number()))
        || (is_short && !record.has_number())
}

fn is_note_word(first: &str) -> bool {
    let word = first.split(':').next().unwrap_or_default().trim();
    NOTE_WORDS
        .iter()
        .any(|known| known.eq_ignore_ascii_case(word))
}

fn is_sentence(first: &str) -> bool {
    let is_rule = first.len() > 3 && first.bytes().all(|byte| b"_-=".contains(&byte));
    first.contains(": ")
        || first.split(' ').count() > 4
        || first.starts_with(['*', '†', '©'])
        || is_rule
}

/// Returns whether the record is like "Source: ..." or "* provisional", or is a sentence or a rule
/// on its own.
pub(super) fn reads_as_note(record: &Record) -> bool {
    let first = record.cell(0);
    is_note_word(first) && (first.contains(':') || !record.has_number())
        || is_sentence(first)
            && !record.has_number()
            && record
                .cells()
                .skip(1)
                .all(|cell| cell.is_empty() || !number::is_value(cell))
}
