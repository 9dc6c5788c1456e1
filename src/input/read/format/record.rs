//! One line of a table, whatever format it came from.

use crate::input::Position;
use crate::input::read::cell::{Cell, CellType, number, units};
use crate::input::read::format::Row;

/// Texts in one allocation, each followed by a byte that belongs to none.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Fields {
    text: String,
    ends: Vec<usize>,
    /// The type of each field, up to the last that is not `Text`.
    types: Vec<CellType>,
}

impl Fields {
    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.types.clear();
    }

    pub fn push_typed(&mut self, field: &str, kind: CellType) {
        if kind != CellType::Text {
            self.types.resize(self.ends.len(), CellType::Text);
            self.types.push(kind);
        }
        self.push(field);
    }

    #[inline]
    pub fn push(&mut self, field: &str) {
        self.text.push_str(field);
        self.ends.push(self.text.len());
        self.text.push('\0');
    }

    /// Replaces the fields with those of `line`. Returns false if a quote in it does anything but
    /// enclose a whole field.
    #[inline]
    pub fn split(&mut self, line: &str, delimiter: u8) -> bool {
        self.clear();
        if memchr::memchr(b'"', line.as_bytes()).is_some() {
            return self.split_quoted(line, delimiter);
        }
        // The line is stored whole: its delimiters stay between the fields, and `push` ends the
        // last.
        super::scan::each_match(line.as_bytes(), [delimiter], |place| self.ends.push(place));
        self.push(line);
        true
    }

    fn split_quoted(&mut self, line: &str, delimiter: u8) -> bool {
        let mut start = 0;
        let mut quotes = 0;
        let mut is_simple = true;
        let mut end_field = |start: usize, end: usize, quotes: usize| {
            let field = &line[start..end];
            let inside = field
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .filter(|_| quotes == 2);
            is_simple &= quotes == 0 || inside.is_some();
            self.push(inside.unwrap_or(field));
        };
        super::scan::each_match(line.as_bytes(), [delimiter, b'"'], |place| {
            if line.as_bytes()[place] == b'"' {
                quotes += 1;
            } else if quotes % 2 == 0 {
                end_field(start, place, quotes);
                start = place + 1;
                quotes = 0;
            }
        });
        end_field(start, line.len(), quotes);
        is_simple
    }

    /// Adds blank fields or takes the last ones away, until there are this many.
    pub fn resize(&mut self, count: usize) {
        self.ends.truncate(count);
        self.types.truncate(count);
        self.text
            .truncate(self.ends.last().map_or(0, |end| end + 1));
        while self.len() < count {
            self.push("");
        }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)?;
        self.text.get(
            index
                .checked_sub(1)
                .map_or(0, |before| self.ends[before] + 1)..end,
        )
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).filter_map(|index| self.get(index))
    }
}

impl<S: AsRef<str>> Extend<S> for Fields {
    fn extend<I: IntoIterator<Item = S>>(&mut self, fields: I) {
        for field in fields {
            self.push(field.as_ref());
        }
    }
}

/// What a line of text came to.
pub(super) enum LineOutcome {
    Record,
    /// A rule under the header or around the table, or more of a log's entry.
    Rule,
    /// A quoted field goes on in the next line.
    Open,
    BadQuote,
    /// The line is not like the other lines of a log.
    Malformed,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Record {
    /// The place of the record's file, if there are several.
    pub file: Option<usize>,
    pub line: u64,
    /// A quoted field may hold line breaks.
    pub last_line: u64,
    pub follows_blank: bool,
    /// The record is the first of a block that stands beside the last one.
    pub starts_table: bool,
    /// The record's format has types, and so no comments.
    pub is_typed: bool,
    pub fields: Fields,
    /// The record as the input has it, if that is text and was asked for.
    pub text: String,
}

#[inline(always)]
pub(crate) fn trimmed(field: &str) -> &str {
    match (field.as_bytes().first(), field.as_bytes().last()) {
        (Some(b'!'..=b'~'), Some(b'!'..=b'~')) => field,
        _ => field.trim(),
    }
}

impl Row for Record {
    #[inline]
    fn padded(&self, column: usize) -> &str {
        self.fields.get(column).unwrap_or_default()
    }

    #[inline]
    fn kind(&self, column: usize) -> CellType {
        self.fields.types.get(column).copied().unwrap_or_default()
    }

    #[inline]
    fn position(&self) -> Position {
        Position {
            file: self.file,
            line: self.line,
        }
    }

    #[inline]
    fn last_line(&self) -> u64 {
        self.last_line
    }
}

impl Record {
    /// Returns a field without its padding; blank if the record is shorter.
    #[inline]
    pub fn cell(&self, index: usize) -> &str {
        self.fields.get(index).map_or("", trimmed)
    }

    #[inline]
    pub fn typed(&self, index: usize) -> Cell<'_> {
        Row::typed(self, index)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.fields.iter().map(trimmed)
    }

    /// Returns the cells after the first that are not blank.
    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().skip(1).filter(|cell| !cell.is_empty())
    }

    /// Returns the record's text, or else its fields between tabs.
    pub fn written(&self) -> String {
        if self.text.is_empty() {
            self.cells().collect::<Vec<_>>().join("\t")
        } else {
            self.text.clone()
        }
    }

    /// Returns the number of fields up to the last that is not blank.
    pub fn length(&self) -> usize {
        (0..self.fields.len())
            .rfind(|&index| !self.cell(index).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Returns whether a field after the first is a number.
    pub fn has_number(&self) -> bool {
        let is_duration = |cell: &str| {
            matches!(
                crate::time::duration::parse(cell),
                Some(crate::time::duration::Duration::Plain(_))
            )
        };
        self.cells().skip(1).any(|cell| {
            number::is_number(cell) || is_duration(cell) || units::split(cell).is_some()
        })
    }

    /// Returns whether the record is a comment. A label may start with `#` too, but then the record
    /// has the shape of a table of that width.
    pub fn is_comment(&self, width: usize) -> bool {
        let first = self.cell(0);
        let looks_like_data = || width > 1 && self.fields.len() == width && self.has_number();
        if !first.starts_with(['#', '/']) || self.is_typed || looks_like_data() {
            return false;
        }
        let is_set_off =
            first.starts_with("# ") || first.starts_with("## ") || first.starts_with("// ");
        is_set_off
            || ((first.starts_with('#') || first.starts_with("//"))
                && self.length() < width.max(2)
                && !self.has_number())
    }
}
