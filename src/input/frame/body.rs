//! The rows under the header, without the comments, headings and footnotes among them.

use std::collections::VecDeque;

use super::header::Header;
use super::top;
use crate::input::cell::number;
use crate::input::format::{Fields, Record, Records};
use crate::input::limits::MAX_IDLE_LINES;
use crate::input::notice::{Cure, Notices, Rank};
use crate::input::options::find_table;
use crate::input::{ReadError, ReadOptions};
use crate::support::text::{counted, listed, quoted};

const MAX_TABLES: usize = 1000;
/// More lines than this are rows, not footnotes.
const MAX_FOOTNOTES: usize = 200;
const NOTE_WORDS: [&str; 10] =
    ["source", "sources", "note", "notes", "footnote", "footnotes", "quelle", "fuente", "fonte", "copyright"];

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
            (record.line, quoted(record.cells().find(|cell| !cell.is_empty()).unwrap_or_default()))
        });
    }

    fn notice(&self, kind: &str) -> Option<String> {
        self.first
            .as_ref()
            .map(|(line, text)| format!("skipped {}, from {text} on line {line}", counted(self.count, kind)))
    }
}

#[derive(Default)]
struct Passed {
    comments: Skipped,
    repeats: Skipped,
    short_rows: Skipped,
    /// Lines that are footnotes if nothing but their like follows them.
    held: Vec<Record>,
    released: VecDeque<Record>,
    last_row_line: u64,
    rows: u64,
    /// Among the first rows.
    has_numbers: bool,
    /// Another table begins at the next record.
    is_over: bool,
}

/// One table of a file.
pub(in crate::input) struct Body<'a> {
    pub records: Records<'a>,
    pub header: Header,
    /// The names of the tables met so far, or of a workbook's sheets.
    pub tables: Vec<String>,
    pub table: usize,
    passed: Passed,
}

impl<'a> Body<'a> {
    /// Reads up to the first row of the table that the options ask for.
    pub fn open(records: Records<'a>, options: &ReadOptions, notices: &mut Notices) -> Result<Self, ReadError> {
        let mut body =
            Self { records, header: Header::default(), tables: Vec::new(), table: 0, passed: Passed::default() };
        loop {
            let mut own = Notices::default();
            body.begin(options, &mut own)?;
            let wanted = options.table.as_ref().filter(|_| body.records.sheets.is_none());
            match wanted.map_or(Ok(0), |wanted| find_table(wanted, &body.tables)) {
                Ok(place) => {
                    (body.tables, body.table) = body.records.sheets.take().unwrap_or((body.tables, place));
                    notices.join(&own);
                    return Ok(body);
                }
                Err(error) if !body.skip_table()? => return Err(error),
                Err(_) => {}
            }
        }
    }

    fn begin(&mut self, options: &ReadOptions, notices: &mut Notices) -> Result<(), ReadError> {
        let title = self
            .records
            .peek(1)?
            .first()
            .filter(|first| first.length() == 1)
            .map(|first| first.cell(0).trim_matches(['#', ' ', ':']).to_owned());
        self.header = top::take(&mut self.records, options, notices)?;
        self.tables.push(title.filter(|title| !title.is_empty()).unwrap_or_else(|| self.header.name(0)));
        self.passed = Passed::default();
        Ok(())
    }

    /// Passes over the rest of this table, and says whether another follows.
    fn skip_table(&mut self) -> Result<bool, ReadError> {
        let mut record = Record::default();
        while self.next_line(&mut record)? {}
        Ok(self.passed.is_over && self.tables.len() < MAX_TABLES)
    }

    /// Replaces `record` with the next row of data; false at the end of the table.
    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        if !self.next_line(record)? {
            return Ok(false);
        }
        if self.header.packed_keys > 0 {
            let mut fields = Fields::default();
            let keys = record.cell(0).splitn(self.header.packed_keys, ',').chain(std::iter::repeat(""));
            fields.extend(keys.take(self.header.packed_keys).chain(record.cells().skip(1)));
            record.fields = fields;
        }
        let width = self.header.width();
        if record.fields.len() > width && record.length() > width {
            let cure =
                "check --delimiter, --skip-rows and --header-rows; a value that holds the separator needs quotes";
            return Err(ReadError::on_line(
                record.line,
                format!("{} fields, but the header has {width}; {cure}", record.length()),
            ));
        }
        if record.fields.len() < width && self.records.has_all_fields() {
            self.passed.short_rows.add(record);
        }
        Ok(true)
    }

    fn next_line(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        let width = self.header.width() - self.header.packed_keys.saturating_sub(1);
        loop {
            if let Some(released) = self.passed.released.pop_front() {
                *record = released;
                return Ok(true);
            }
            if self.passed.is_over || !self.records.next(record)? || self.ends_at(record)? {
                return Ok(false);
            }
            let passed = &mut self.passed;
            if record.line - passed.last_row_line > MAX_IDLE_LINES
                && passed.comments.count + passed.repeats.count > MAX_IDLE_LINES as usize
            {
                return Err(ReadError::on_line(
                    record.line,
                    format!(
                        "more than {MAX_IDLE_LINES} lines in a row hold no data; --skip-rows passes over any at the top"
                    ),
                ));
            } else if record.is_comment(width) || record.cells().all(|cell| cell == "·") {
                passed.comments.add(record);
            } else if is_repeat(&self.header, record) {
                passed.repeats.add(record);
            } else if passed.held.len() < MAX_FOOTNOTES && may_be_note(record, width, !passed.held.is_empty()) {
                passed.held.push(record.clone());
            } else {
                passed.has_numbers = passed.has_numbers || (passed.rows < 100 && record.has_number());
                passed.rows += 1;
                passed.last_row_line = record.line;
                if passed.held.is_empty() {
                    return Ok(true);
                }
                for earlier in passed.held.drain(..) {
                    if reads_as_note(&earlier) {
                        passed.comments.add(&earlier)
                    } else {
                        passed.released.push_back(earlier)
                    }
                }
                passed.released.push_back(record.clone());
            }
        }
    }

    /// Whether another table begins at this record, which is then put back.
    fn ends_at(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        if !record.follows_blank || !self.passed.has_numbers || !is_heading(record) {
            return Ok(false);
        }
        self.records.ahead.push_front(record.clone());
        let coming = self.records.peek(8)?;
        self.passed.is_over = opens_table(coming).is_some_and(|names| !is_repeat(&self.header, names));
        if !self.passed.is_over {
            self.records.next(record)?;
        }
        Ok(self.passed.is_over)
    }

    /// The last line that was read, if what follows can be read without knowing what came before.
    pub fn plain_line(&self) -> Option<u64> {
        let Passed { held, released, is_over, .. } = &self.passed;
        self.records
            .plain_line()
            .filter(|_| held.is_empty() && released.is_empty() && !is_over && self.header.packed_keys == 0)
    }

    /// Notes that so many plain rows were read elsewhere.
    pub fn pass_plain_lines(&mut self, count: u64) {
        self.records.pass_lines(count);
        self.passed.last_row_line += count;
    }

    /// Whether the next row needs more bytes, which may be slow to come.
    pub fn is_drained(&self) -> bool {
        self.passed.released.is_empty() && self.records.is_drained()
    }

    /// What was passed over so far.
    pub fn report(&self, notices: &mut Notices) {
        let Passed { comments, repeats, short_rows, held, .. } = &self.passed;
        let mut footnotes = Skipped::default();
        held.iter().for_each(|note| footnotes.add(note));
        for text in
            [comments.notice("comment line"), repeats.notice("repeated header"), footnotes.notice("footer line")]
                .into_iter()
                .flatten()
        {
            notices.add(Rank::Skipped, text);
        }
        if let Some((line, _)) = short_rows.first {
            notices.add(
                Rank::Values,
                format!("filled {} with blanks, from line {line}", counted(short_rows.count, "short row")),
            );
        }
        self.records.report(notices);
    }

    /// Learns the names of the tables that follow. Their faults are not this table's.
    pub fn list_tables(&mut self, options: &ReadOptions, notices: &mut Notices) {
        let (header, plain) = (self.header.clone(), ReadOptions::default());
        while self.skip_table().unwrap_or(false) && self.begin(&plain, &mut Notices::default()).is_ok() {}
        self.header = header;
        if self.tables.len() > 1 && options.table.is_none() {
            let others =
                self.tables.iter().enumerate().filter(|&(place, _)| place != self.table).map(|(_, name)| name.as_str());
            let text = format!(
                "drew table {} of {}, {}; --table picks another: {}",
                self.table + 1,
                self.tables.len(),
                quoted(&self.tables[self.table]),
                listed(others, 4)
            );
            notices.add(Rank::Dropped, text).cured_by(Cure::Table((self.table + 1) % self.tables.len() + 1));
        }
    }
}

/// Whether the record is a row, with nothing to skip, fill, refuse or hold back.
#[inline]
pub(in crate::input) fn is_plain_row(header: &Header, record: &Record) -> bool {
    let (width, first) = (header.width(), record.cell(0));
    let is_marked =
        first.starts_with(['#', '/', '·', '\u{feff}']) && (record.is_comment(width) || !first.starts_with(['#', '/']));
    record.fields.len() == width
        && record.length() > 0
        && !is_marked
        && !is_repeat(header, record)
        && !may_be_note(record, width, false)
}

/// `sar` begins each repeat of its header with the time.
#[inline]
fn is_repeat(header: &Header, record: &Record) -> bool {
    header.lines.iter().any(|names| {
        if names.cell(1).as_bytes().first() != record.cell(1).as_bytes().first() {
            return false;
        }
        let is_alike = names.cells().skip(1).eq(record.cells().skip(1));
        is_alike && !names.has_number() && (names.cell(0) == record.cell(0) || names.filled().count() > 1)
            || is_alike && names.cell(0) == record.cell(0) && names.filled().all(number::is_year)
    })
}

fn is_heading(record: &Record) -> bool {
    record.filled().all(|cell| !number::is_value(cell))
        || (record.filled().count() > 1 && record.filled().all(number::is_year))
}

/// The header, if these records are a few titles, a header, and a row of numbers as long as it.
pub(super) fn opens_table(records: &[Record]) -> Option<&Record> {
    let titles = records.iter().take(6).take_while(|record| record.length() == 1 || record.is_comment(0)).count();
    let [names, row, ..] = &records[titles..] else { return None };
    let is_under_name = |column: usize| !names.cell(column).is_empty() && number::is_number(row.cell(column));
    (is_heading(names) && !row.follows_blank && row.length() <= names.length() && (1..row.length()).any(is_under_name))
        .then_some(names)
}

fn may_be_note(record: &Record, width: usize, follows_note: bool) -> bool {
    let length = record.length();
    if length >= width && !record.follows_blank && !follows_note {
        return false;
    }
    let is_set_apart = record.follows_blank || follows_note;
    let is_short = length < width && (is_set_apart || record.fields.len() == 1);
    (reads_as_note(record) && (length < width || !record.has_number())) || (is_short && !record.has_number())
}

/// "Source: ...", "* provisional", or a sentence on its own.
fn reads_as_note(record: &Record) -> bool {
    let first = record.cell(0);
    let word = first.split(':').next().unwrap_or_default().trim().to_lowercase();
    let is_marked = NOTE_WORDS.contains(&word.as_str()) && (first.contains(':') || !record.has_number());
    let is_sentence = first.contains(": ") || first.split(' ').count() > 4 || first.starts_with(['*', '†', '©']);
    is_marked
        || (is_sentence
            && !record.has_number()
            && record.cells().skip(1).all(|cell| cell.is_empty() || !number::is_value(cell)))
}
