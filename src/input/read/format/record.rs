//! One line of a table, whatever format it came from.

use crate::input::Position;
use crate::input::read::cell::{Cell, CellType, number, units};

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

    /// Becomes the pieces of a line, and says so, if any quotes in it simply enclose whole fields.
    #[inline]
    pub fn split(&mut self, line: &str, delimiter: u8) -> bool {
        self.clear();
        if memchr::memchr(b'"', line.as_bytes()).is_some() {
            return self.split_quoted(line, delimiter);
        }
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

/// A record in any form: whole, or with only the cells that are wanted.
pub(crate) trait Row {
    /// Returns the cell's text, perhaps with space around it.
    fn padded(&self, column: usize) -> &str;

    /// Returns the first byte of that text. If it is blank, any byte that is no letter or digit.
    #[inline(always)]
    fn opening(&self, column: usize) -> u8 {
        self.padded(column).bytes().next().unwrap_or(0)
    }

    #[inline]
    fn kind(&self, _column: usize) -> CellType {
        CellType::Text
    }

    #[inline(always)]
    fn typed(&self, column: usize) -> Cell<'_> {
        Cell {
            text: trimmed(self.padded(column)),
            kind: self.kind(column),
        }
    }

    /// Returns the cell's value, if it is at hand as a number and needs no reading.
    #[inline]
    fn number(&self, _column: usize) -> Option<f64> {
        None
    }

    /// Returns the cell's place in its column's dictionary, which is the same for all the records
    /// of a block.
    #[inline]
    fn code(&self, _column: usize) -> Option<usize> {
        None
    }

    /// Returns where the record begins.
    fn position(&self) -> Position;

    #[inline]
    fn last_line(&self) -> u64 {
        self.position().line
    }
}

/// Some records of a format that stores columns.
pub(crate) trait Columns {
    /// Returns the records' places in the column's dictionary, if each has one.
    fn codes(&self, column: usize) -> Option<&[i32]>;
    /// Returns the column's dictionary, once it has been read, if it holds every cell of the whole block.
    fn dictionary(&self, column: usize) -> Option<&[Box<str>]>;

    /// Returns a record's text, which is blank for a null. A value of another type has none.
    fn text(&self, column: usize, record: usize) -> Option<&str>;

    /// Returns the records' values, if each is stored as a float.
    fn doubles(&self, column: usize) -> Option<&[f64]>;
    /// Returns the column's largest number in the whole block, if the file's statistics give it.
    fn largest(&self, column: usize) -> Option<f64>;
    /// Returns the column's first and last text in sorted order, if the statistics give them and show no null.
    fn bounds(&self, column: usize) -> Option<[&str; 2]>;
}

/// What takes records.
pub(crate) trait Sink {
    fn add(&mut self, record: &impl Row) -> Result<(), crate::input::ReadError>;

    /// Returns false if it can take these records without this column, which then need not be unpacked.
    fn needs(&mut self, _records: &impl Columns, _column: usize) -> bool {
        true
    }

    /// Takes as many as it can of the records from this one on, and says how many. The next must then be added.
    fn add_columns(&mut self, _records: &impl Columns, _from: usize) -> usize {
        0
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
        if !first.starts_with(['#', '/'])
            || self.is_typed
            || width > 1 && self.fields.len() == width && self.has_number()
        {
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
