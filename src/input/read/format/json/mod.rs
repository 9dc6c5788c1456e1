//! JSON as records: an array of them, one after another, or a table inside an object.

mod saved_view;
mod scanner;
mod schema;
mod syntax;
mod tables;

use crate::input::table_names::find_table;
use std::collections::VecDeque;
use std::ops::Range;

pub(crate) use self::saved_view::{is_cut_view, is_saved_view};
pub(super) use self::scanner::JsonScanner;
use self::schema::Schema;
use self::syntax::Fault;
use super::Record;
use super::decode::Decoder;
use crate::input::limits::{
    MAX_DOCUMENT_BYTES, MAX_IDLE_LINES, MAX_NESTING, MAX_RECORD_BYTES, NAMING_BYTES,
    NAMING_RECORDS, check_size,
};
use crate::input::notice::{Notices, Override, Rank};
use crate::input::read::skips::Skips;
use crate::input::{ReadError, ReadOptions};
use crate::support::text::{clip, quoted};

pub(super) fn begins(text: &str) -> bool {
    let text = text.trim_ascii_start();
    // A log's `[1] started` is no array on a line of its own.
    let is_line_of_values = || {
        let end = syntax::value_end(text.as_bytes(), 0, 0);
        end.is_ok_and(|end| {
            text[..end].contains(',')
                && text[end..]
                    .lines()
                    .next()
                    .is_none_or(|rest| rest.trim().is_empty())
        })
    };
    match (text.bytes().next(), syntax::next(text.as_bytes(), 1).ok()) {
        (Some(b'{'), Some((b'"' | b'}', _))) | (Some(b'['), Some((b'{' | b'[' | b']', _))) => true,
        (first, _) => first == Some(b'[') && is_line_of_values(),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    /// The reader is between values that nothing holds.
    Top,
    /// The reader is in a list of records, inside this many objects.
    List(usize),
    /// The reader is past that list, with this many objects still to close.
    Leaving(usize),
}

pub(super) struct Json<'a> {
    decoder: Decoder<'a>,
    text: String,
    start: usize,
    line: u64,
    nesting: Nesting,
    /// Whether an array at the top holds records, rather than being one.
    has_outer_arrays: bool,
    schema: Schema,
    /// Records that were read to learn the keys: their lines and their text.
    first: VecDeque<(u64, String)>,
    is_header_due: bool,
    late_key: Option<(u64, String)>,
    /// The columns that options have asked for, and no record has had yet.
    pub unseen: Vec<usize>,
    values: Vec<Range<usize>>,
    /// The names of the tables inside an object, and the place of the one that is read.
    pub tables: Option<(Vec<String>, usize)>,
    /// Whether each record so far is one line.
    pub has_lines: bool,
    /// The lines that were skipped, under `--skip-bad`.
    pub skips: Option<Skips>,
    keeps_text: bool,
}

impl<'a> Json<'a> {
    pub fn open(mut decoder: Decoder<'a>, options: &ReadOptions) -> Result<Self, ReadError> {
        let table = options.table.as_deref();
        let start = decoder.peek().trim_ascii_start();
        let has_outer_arrays = start
            .strip_prefix('[')
            .is_some_and(|rest| rest.trim_ascii_start().starts_with(['{', '[', ']']));
        let is_object = start.starts_with('{');
        let mut json = Self {
            decoder,
            text: String::new(),
            start: 0,
            line: 1,
            nesting: Nesting::Top,
            has_outer_arrays,
            schema: Schema::default(),
            first: VecDeque::new(),
            is_header_due: false,
            late_key: None,
            unseen: Vec::new(),
            values: Vec::new(),
            tables: None,
            has_lines: !has_outer_arrays,
            skips: options.skip_bad.then(Skips::default),
            keeps_text: options.keeps_text,
        };
        if is_object && json.skip_to_record()? && (table.is_some() || json.is_one_object()?) {
            json.enter(table)?;
        }
        let mut bytes = 0;
        while json.first.len() < NAMING_RECORDS
            && bytes < NAMING_BYTES
            && let Some((line, text)) = json.next_text()?
        {
            let text = json.text[text].to_owned();
            if text.starts_with('{') {
                let _ = json.schema.learn(&text, 0, 0);
            }
            bytes += text.len();
            json.first.push_back((line, text));
        }
        json.schema.number_columns();
        check_size(
            json.first.len(),
            json.schema.names.len().saturating_sub(1),
            0,
            json.line,
        )?;
        json.is_header_due = json.has_names();
        Ok(json)
    }

    pub fn has_names(&self) -> bool {
        !self.schema.names.is_empty()
    }

    /// Adds a column for a key that may yet come.
    pub fn expect(&mut self, name: &str) {
        self.unseen.push(self.schema.names.len());
        self.schema.expect(name);
    }

    /// Returns the last line that was read, if records and nothing else follow from the next on.
    pub fn plain_line(&self) -> Option<u64> {
        let is_among_records = matches!(self.nesting, Nesting::List(_))
            || self.nesting == Nesting::Top && !self.has_outer_arrays && self.tables.is_none();
        (is_among_records && self.first.is_empty() && self.unseen.is_empty() && self.has_names())
            .then(|| self.line - 1)
    }

    pub fn scanner(&self) -> JsonScanner {
        JsonScanner {
            schema: self.schema.clone(),
            allows_new_keys: self.late_key.is_some(),
        }
    }

    /// Returns the decoder, with all that has not been read back in it.
    pub fn release(&mut self) -> &mut Decoder<'a> {
        self.decoder
            .give_back(&self.text.as_bytes()[std::mem::take(&mut self.start)..]);
        self.text.clear();
        &mut self.decoder
    }

    pub fn reopen(&mut self) -> bool {
        self.has_lines && self.nesting == Nesting::Top && self.decoder.reopen()
    }

    /// Counts lines that were taken as read.
    pub fn pass(&mut self, lines: u64) {
        self.line += lines;
    }

    pub fn is_drained(&self) -> bool {
        let rest = self.text[self.start..].trim_start_matches([' ', '\n', '\r', '\t', ',']);
        self.first.is_empty()
            && syntax::value_end(rest.as_bytes(), 0, 0) == Err(Fault::Cut)
            && !self.decoder.has_line()
    }

    pub fn report(&self, notices: &mut Notices) {
        self.decoder.report(notices);
        if let Some((line, key)) = &self.late_key {
            let text = format!(
                "left out the key {}, which first comes on line {line}; --values or --columns \
                 draws it",
                quoted(key)
            );
            notices
                .add(Rank::Dropped, text)
                .overridden_by(Override::AddValues(vec![key.clone()]));
        }
    }

    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        record.fields.clear();
        if std::mem::take(&mut self.is_header_due) {
            *record = Record {
                line: 1,
                is_typed: true,
                ..Record::default()
            };
            record.fields.extend(&self.schema.names);
            return Ok(true);
        }
        let first = self.first.pop_front();
        let (line, text) = match &first {
            Some((line, text)) => (*line, text.as_str()),
            None => match self.next_text()? {
                Some((line, text)) => (line, &self.text[text]),
                None => return Ok(false),
            },
        };
        let values = &mut self.values;
        values.clear();
        values.resize(self.schema.names.len(), 0..0);
        let mut found = |column: usize, value: Range<usize>| {
            values.resize(values.len().max(column + 1), 0..0);
            values[column] = value;
        };
        // Its syntax was checked while its end was being found.
        let _ = self.schema.read(text, 0, &mut found, &mut |name| {
            self.late_key.get_or_insert_with(|| (line, name()));
        });
        check_size(1, values.len().saturating_sub(1), 0, line)?;
        self.unseen.retain(|&column| values[column].is_empty());
        for (text, kind) in values
            .iter()
            .map(|value| syntax::cell(&text[value.clone()]))
        {
            record.fields.push_typed(&text, kind);
        }
        if self.keeps_text {
            text.clone_into(&mut record.text);
        }
        let last_line = line + memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
        record.line = line;
        record.last_line = last_line;
        record.follows_blank = false;
        record.is_typed = true;
        Ok(true)
    }

    fn fill(&mut self) -> Result<bool, ReadError> {
        self.text.drain(..std::mem::take(&mut self.start));
        self.decoder
            .fill(&mut self.text)
            .map_err(ReadError::unreadable)
    }

    fn advance(&mut self, length: usize) {
        self.line += memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.start..][..length])
            .count() as u64;
        self.start += length;
    }

    fn error(&self, fault: Fault) -> ReadError {
        let rest = &self.text[self.start..];
        match fault {
            Fault::Cut => ReadError::on_line(
                self.line,
                "the JSON ends inside this value; fetch or write the file again",
            ),
            Fault::Deep => ReadError::on_line(
                self.line,
                format!(
                    "values are nested deeper than the limit of {MAX_NESTING}; write the records \
                     flatter"
                ),
            ),
            Fault::Unexpected(at)
                if let Some(fault) = rest[at..]
                    .lines()
                    .next()
                    .and_then(|line| self.decoder.fault(line)) =>
            {
                ReadError::on_line(self.line + rest[..at].matches('\n').count() as u64, fault)
            }
            Fault::Unexpected(at) => ReadError::on_line(
                self.line + rest[..at].matches('\n').count() as u64,
                format!(
                    "the JSON has no place for {}; mend it there, or read the file as text with \
                     --delimiter",
                    quoted(&clip(rest[at..].lines().next().unwrap_or_default(), 16))
                ),
            ),
        }
    }

    /// Returns the length of the value that starts here; `None` if that is more than `most`.
    fn measure(&mut self, most: usize) -> Result<Option<usize>, ReadError> {
        loop {
            let tried = self.text.len() - self.start;
            match syntax::value_end(&self.text.as_bytes()[self.start..], 0, 0) {
                Ok(length) => return Ok(Some(length)),
                Err(Fault::Cut) if tried > most => return Ok(None),
                Err(Fault::Cut) if self.fill()? => {}
                Err(fault) => return Err(self.error(fault)),
            }
            // Trying after every chunk would take quadratic time, but a line's end may be all that
            // comes for now.
            while self.text.len() < 2 * tried && !self.text.ends_with("}\n") && self.fill()? {}
        }
    }

    fn too_long(&self, what: &str, most: usize) -> ReadError {
        let remedy = "write it as a list of short records, or one a line";
        ReadError::on_line(
            self.line,
            format!(
                "{what} is longer than the limit of {} MB; {remedy}",
                most >> 20
            ),
        )
    }

    /// Returns whether nothing follows the object that starts here, or it is too long to be a
    /// record.
    fn is_one_object(&mut self) -> Result<bool, ReadError> {
        let Some(length) = self.measure(MAX_RECORD_BYTES)? else {
            return Ok(true);
        };
        while self.text[self.start + length..].trim_ascii().is_empty() {
            if self.text.len() > 2 * MAX_RECORD_BYTES || !self.fill()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Moves to the table inside the object that starts here, if it has one.
    fn enter(&mut self, wanted: Option<&str>) -> Result<(), ReadError> {
        // A list is read as it comes, but the other forms must be whole.
        for most in [MAX_RECORD_BYTES, MAX_DOCUMENT_BYTES] {
            let length = self.measure(most)?;
            let tables = tables::find(
                &self.text[self.start..][..length.unwrap_or(self.text.len() - self.start)],
            );
            let names: Vec<_> = tables.iter().map(|table| table.name.clone()).collect();
            let place = match wanted.map(|wanted| find_table(wanted, &names)) {
                Some(Err(error)) if length.is_some() && !names.is_empty() => return Err(error),
                Some(place) => place.ok(),
                None => tables::likeliest(&tables),
            };
            match (
                place.map(|place| (place, &tables[place], tables[place].as_records())),
                length,
            ) {
                (Some((place, table, None)), _) => {
                    let length = table.at + 1;
                    let depth = table.depth;
                    self.advance(length);
                    self.nesting = Nesting::List(depth);
                    self.tables.get_or_insert((names, place));
                }
                (Some((place, _, Some(records))), Some(length)) => {
                    let list = format!("{}]", records.replace('\n', " "));
                    self.text
                        .replace_range(self.start..self.start + length, &list);
                    self.nesting = Nesting::List(0);
                    self.tables.get_or_insert((names, place));
                }
                (None, Some(_)) => return Ok(()),
                (_, None) => continue,
            }
            self.has_lines = false;
            return Ok(());
        }
        Err(self.too_long(
            "an object that holds no list of records",
            MAX_DOCUMENT_BYTES,
        ))
    }

    /// Moves to the next record's first character; false at the end.
    fn skip_to_record(&mut self) -> Result<bool, ReadError> {
        let closed = |depth: usize| {
            if depth == 0 {
                Nesting::Top
            } else {
                Nesting::Leaving(depth)
            }
        };
        for _ in 0..MAX_IDLE_LINES * 8 {
            let Some(&byte) = self.text.as_bytes().get(self.start) else {
                match self.fill()? {
                    true => continue,
                    false if self.nesting == Nesting::Top => return Ok(false),
                    false => return Err(self.error(Fault::Cut)),
                }
            };
            match (byte, self.nesting) {
                (b'\n', _) => self.line += 1,
                (b' ' | b'\t' | b'\r' | b',', _) | (b':', Nesting::Leaving(_)) => {}
                (b']', Nesting::List(depth)) => self.nesting = closed(depth),
                (b'}', Nesting::Leaving(depth)) => self.nesting = closed(depth - 1),
                (_, Nesting::Leaving(_)) => {
                    let length = self.measure(MAX_DOCUMENT_BYTES)?;
                    self.advance(length.ok_or_else(|| {
                        self.too_long("what follows the list", MAX_DOCUMENT_BYTES)
                    })?);
                    continue;
                }
                // `curl` prints one document after another when it follows pages.
                (b'[', Nesting::Top) if self.has_outer_arrays => self.nesting = Nesting::List(0),
                (b'{', Nesting::Top) if let Some((names, place)) = &self.tables => {
                    self.enter(Some(&names[*place].clone()))?;
                    if self.nesting != Nesting::Top {
                        continue;
                    }
                    return Err(ReadError::on_line(
                        self.line,
                        "this object lacks the list that the first has; remove it",
                    ));
                }
                _ => return Ok(true),
            }
            self.start += 1;
        }
        Err(ReadError::on_line(
            self.line,
            "there is nothing but space; remove it",
        ))
    }

    /// Returns the next record's line, and its place in the text.
    fn next_text(&mut self) -> Result<Option<(u64, Range<usize>)>, ReadError> {
        loop {
            match (self.next_value(), &mut self.skips) {
                (Err(error), Some(skips)) if self.nesting == Nesting::Top => {
                    skips.add(error.moved_to(self.line))?;
                }
                (Ok(Some((line, text))), skips)
                    if let Some(fault) = self.decoder.fault(&self.text[text.clone()]) =>
                {
                    let error = ReadError::on_line(line, fault);
                    skips
                        .as_mut()
                        .ok_or_else(|| error.clone())?
                        .count_record(error);
                    continue;
                }
                (outcome, _) => return outcome,
            }
            while !self.text[self.start..].contains('\n')
                && self.text.len() < MAX_RECORD_BYTES
                && self.fill()?
            {}
            let rest = &self.text[self.start..];
            self.advance(rest.find('\n').unwrap_or(rest.len()));
        }
    }

    fn next_value(&mut self) -> Result<Option<(u64, Range<usize>)>, ReadError> {
        if !self.skip_to_record()? {
            return Ok(None);
        }
        if !self.text[self.start..].starts_with(['{', '[']) {
            return Err(self.error(Fault::Unexpected(0)));
        }
        let length = self
            .measure(MAX_RECORD_BYTES)?
            .filter(|&length| length <= MAX_RECORD_BYTES);
        let length = length.ok_or_else(|| self.too_long("a record", MAX_RECORD_BYTES))?;
        let line = self.line;
        self.advance(length);
        let rest = self.text[self.start..].trim_start_matches([' ', ',']);
        self.has_lines &= line == self.line && !rest.starts_with(['{', '[']);
        Ok(Some((line, self.start - length..self.start)))
    }
}
