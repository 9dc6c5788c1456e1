//! The rows under the header, without the comments, headings and footnotes among them.

mod finding;
mod width;

use std::collections::VecDeque;

use super::header::Header;
use super::lines::{is_repeat, may_be_note, reads_as_note};
use super::tables::{is_heading, opens_table};
use crate::input::ReadError;
use crate::input::limits::MAX_IDLE_LINES;
use crate::input::notice::{Notices, Rank};
use crate::input::read::format::{LineRange, Record, Records};
use crate::support::text::{counted, quoted};

/// More lines than this are rows, not footnotes.
const MAX_FOOTNOTES: usize = 200;

/// What begins where a table ends.
#[derive(Clone, Copy, PartialEq)]
enum End {
    /// A table with a header of its own.
    Table,
    /// More rows under the same header and the next heading.
    Section,
}

/// Lines that were passed over.
#[derive(Default, Clone)]
struct Skipped {
    count: usize,
    first: Option<(u64, String)>,
}

impl Skipped {
    fn add(&mut self, record: &Record) {
        self.count += 1;
        self.first.get_or_insert_with(|| {
            (
                record.line,
                quoted(
                    record
                        .cells()
                        .find(|cell| !cell.is_empty())
                        .unwrap_or_default(),
                ),
            )
        });
    }

    fn notice(&self, kind: &str) -> Option<String> {
        self.first.as_ref().map(|(line, text)| {
            format!(
                "skipped {}, from {text} on line {line}",
                counted(self.count, kind)
            )
        })
    }
}

#[derive(Default)]
struct BodyState {
    comments: Skipped,
    repeats: Skipped,
    short_rows: Skipped,
    long_rows: Skipped,
    /// Which cells of the first row that had the header's width hold numbers.
    numbers: Vec<bool>,

    /// Lines that are held back: footnotes if the table ends here, and rows if more rows follow.
    held: Vec<Record>,
    released: VecDeque<Record>,
    last_row_line: u64,
    rows: u64,
    /// Whether any of the first rows has a number.
    has_numbers: bool,
    /// What begins at the next record, once this table has ended.
    end: Option<End>,
    /// The rows stand under a heading of their own.
    is_section: bool,
    /// The label of the first row.
    first_label: Option<String>,

    is_width_fixed: bool,
    /// The line from which rows have more fields than the header.
    widened: Option<u64>,
}

/// One table of a file.
pub(crate) struct Body<'a> {
    pub records: Records<'a>,
    pub header: Header,
    /// The names of the tables met so far in the file or the sheet, and the place of this one.
    tables: Vec<String>,
    table: usize,
    /// The sheets, the place of this one, and the number of its block from 0.
    sheet: Option<(Vec<String>, usize, usize)>,
    state: BodyState,
}

impl Body<'_> {
    /// Returns whether a heading comes next with rows indented under it, as a survey's question
    /// over its answers.
    fn is_at_heading(&mut self) -> Result<bool, ReadError> {
        let coming = self.records.peek(2)?;
        let [heading, row, ..] = coming else {
            return Ok(false);
        };
        Ok(heading.length() == 1 && row.cell(0).is_empty() && row.has_number())
    }

    /// Replaces `record` with the next row of data; false at the end of the table.
    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        loop {
            match self.next_row(record) {
                Err(error) if error.line() == Some(record.line) => self.records.skip(error)?,
                outcome => return outcome,
            }
        }
    }

    fn next_line(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        if !self.records.is_laid_out() && self.header.exists() {
            return self.records.next(record);
        }
        // A log has no notes and no other tables. Only a comment is a record of one field.
        while self.records.log().is_some() {
            match self.records.next(record)? {
                true if record.fields.len() < self.header.width() => {
                    self.state.comments.add(record);
                }
                goes_on => return Ok(goes_on),
            }
        }
        let width = self.header.width() - self.header.packed_keys.saturating_sub(1);
        loop {
            if let Some(released) = self.state.released.pop_front() {
                *record = released;
                return Ok(true);
            }
            if self.state.end.is_some() || !self.records.next(record)? || self.ends_at(record)? {
                return Ok(false);
            }
            let state = &mut self.state;
            if record.line - state.last_row_line > MAX_IDLE_LINES
                && state.comments.count + state.repeats.count > MAX_IDLE_LINES as usize
            {
                return Err(ReadError::on_line(
                    record.line,
                    format!(
                        "more than {MAX_IDLE_LINES} lines in a row hold no data; --skip-rows \
                         passes over any at the top"
                    ),
                ));
            } else if record.is_comment(width) || record.cells().all(|cell| cell == "·") {
                state.comments.add(record);
            } else if is_repeat(&self.header, record) {
                state.repeats.add(record);
            } else if state.held.len() < MAX_FOOTNOTES
                && may_be_note(record, width, !state.held.is_empty())
            {
                state.held.push(record.clone());
            } else {
                state.has_numbers = state.has_numbers || (state.rows < 100 && record.has_number());
                state
                    .first_label
                    .get_or_insert_with(|| record.cell(0).to_owned());
                state.rows += 1;
                state.last_row_line = record.line;
                if state.held.is_empty() {
                    return Ok(true);
                }
                for earlier in state.held.drain(..) {
                    if reads_as_note(&earlier) {
                        state.comments.add(&earlier);
                    } else {
                        state.released.push_back(earlier);
                    }
                }
                state.released.push_back(record.clone());
            }
        }
    }

    /// Returns whether another table begins at this record, which is then put back.
    fn ends_at(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        let BodyState {
            is_section, held, ..
        } = &self.state;
        if !(record.starts_table || record.follows_blank || *is_section || !held.is_empty()) {
            return Ok(false);
        }
        self.records.ahead.push_front(Record {
            starts_table: false,
            ..record.clone()
        });
        self.state.end = self.end(record)?;
        if self.state.end.is_none() {
            self.records.next(record)?;
        }
        Ok(self.state.end.is_some())
    }

    /// Returns what begins at this record, which is also the next to be read.
    fn end(&mut self, record: &Record) -> Result<Option<End>, ReadError> {
        if record.starts_table {
            return Ok(Some(End::Table));
        } else if self.state.is_section && record.length() == 1 && self.is_at_heading()? {
            return Ok(Some(End::Section));
        }
        // If notes are followed by the same header and the same first label, that is a new table
        // and not a new page.
        let lines = self.header.lines.len();
        let first = self.state.first_label.as_deref();
        if self.state.held.iter().any(reads_as_note)
            && is_repeat(&self.header, record)
            && self
                .records
                .peek(lines + 1)?
                .iter()
                .skip(1)
                .take(lines)
                .any(|row| Some(row.cell(0)) == first && row.has_number())
        {
            if let Some(title) = self.state.held.pop() {
                self.records.ahead.push_front(title);
            }
            return Ok(Some(End::Table));
        }
        if !(record.follows_blank && self.state.has_numbers && is_heading(record)) {
            return Ok(None);
        }
        // The same names under a different upper header line begin another table, as pivot tables
        // do.
        let is_new = |names: &&Record| {
            !is_repeat(&self.header, names) || names.line != record.line && record.length() > 1
        };
        Ok(opens_table(self.records.peek(10)?)
            .filter(is_new)
            .map(|_| End::Table))
    }

    /// Returns the last line that was read, if what follows can be read without knowing what came
    /// before.
    pub fn plain_line(&self) -> Option<u64> {
        let BodyState {
            held,
            released,
            end,
            is_section,
            ..
        } = &self.state;
        self.records.plain_line().filter(|_| {
            held.is_empty()
                && released.is_empty()
                && end.is_none()
                && !is_section
                && self.header.packed_keys == 0
        })
    }

    /// Notes that a block of plain rows was read elsewhere.
    pub fn pass(&mut self, range: LineRange) {
        self.records.pass(range);
        self.state.last_row_line = range.last_line();
    }

    /// Passes over the coming plain rows without reading them, and returns whether it could.
    pub fn skip(&mut self, range: LineRange) -> Result<bool, ReadError> {
        Ok(self
            .records
            .jump(range)?
            .then(|| self.pass(range))
            .is_some())
    }

    /// Makes ready for more rows after the last, if they would be read just as in a longer input.
    pub fn reopen(&mut self) -> bool {
        self.state.end.is_none() && self.records.reopen()
    }

    /// Returns whether the next row needs more bytes, which may be slow to come.
    pub fn is_drained(&self) -> bool {
        self.state.released.is_empty() && self.records.is_drained()
    }

    /// Tells what was passed over so far.
    pub fn report(&self, notices: &mut Notices) {
        let BodyState {
            comments,
            repeats,
            short_rows,
            held,
            ..
        } = &self.state;
        let mut footnotes = Skipped::default();
        for note in held {
            footnotes.add(note);
        }
        for text in [
            comments.notice("comment line"),
            repeats.notice("repeated header"),
            footnotes.notice("footer line"),
        ]
        .into_iter()
        .flatten()
        {
            notices.add(Rank::Skipped, text);
        }
        if let Some(line) = self.state.widened {
            let text = format!(
                "the rows have more fields than the header from line {line} on, so earlier ones \
                 are blank there; --values picks the columns to draw"
            );
            notices.add(Rank::Values, text);
        }
        if let Some((line, _)) = short_rows.first {
            notices.add(
                Rank::Values,
                format!(
                    "filled {} with blanks, from line {line}",
                    counted(short_rows.count, "short row")
                ),
            );
        }
        if let Some((line, _)) = self.state.long_rows.first {
            let rows = counted(self.state.long_rows.count, "long row");
            notices.add(
                Rank::Values,
                format!(
                    "took the extra fields of {rows} for text of the last column, from line {line}"
                ),
            );
        }
        self.records.report(notices);
    }
}
