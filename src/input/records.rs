//! The file as a stream of records with their line numbers.

use std::collections::VecDeque;
use std::io::Read;

use csv::StringRecord;

use super::decode::Decoder;
use super::dialect::{self, Dialect, Fed};
use super::limits::{MAX_COLUMNS, MAX_IDLE_LINES, MAX_RECORD_BYTES, check_size};
use super::lines::Lines;
use super::{ReadError, ReadOptions, number};
use crate::text::counted;

/// Guesses are made from this much of the file's start.
const SAMPLE_LINES: usize = 100;
const SAMPLE_BYTES: usize = 256 << 10;

#[derive(Debug, Clone, Default)]
pub(super) struct Record {
    pub line: u64,
    pub follows_blank: bool,
    fields: StringRecord,
}

fn trimmed(field: &str) -> &str {
    match (field.as_bytes().first(), field.as_bytes().last()) {
        (Some(b'!'..=b'~'), Some(b'!'..=b'~')) => field,
        _ => field.trim(),
    }
}

impl Record {
    /// A field without its padding; blank if the record is shorter.
    pub fn cell(&self, index: usize) -> &str {
        self.fields.get(index).map_or("", trimmed)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(trimmed)
    }

    pub fn fields(&self) -> usize {
        self.fields.len()
    }

    /// The number of fields up to the last that is not blank.
    pub fn length(&self) -> usize {
        (0..self.fields()).rfind(|&index| !self.cell(index).is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether a field after the first is a number.
    pub fn has_number(&self) -> bool {
        self.cells().skip(1).any(number::is_number)
    }

    /// A label may start with `#` too, but then not with `# `, and the row is a whole one.
    pub fn is_comment(&self, width: usize) -> bool {
        let first = self.cell(0);
        let is_set_off = first.starts_with("# ") || first.starts_with("## ") || first.starts_with("// ");
        is_set_off
            || ((first.starts_with('#') || first.starts_with("//"))
                && self.length() < width.max(2)
                && !self.has_number())
    }
}

pub(super) struct Records<'a> {
    lines: Lines<'a>,
    dialect: Dialect,
    line: String,
    /// Records that were read ahead, and will be given again.
    pub sample: VecDeque<Record>,
}

impl<'a> Records<'a> {
    pub fn open(source: &'a mut dyn Read, options: &ReadOptions, notices: &mut Vec<String>) -> Result<Self, ReadError> {
        if options.delimiter.is_some_and(|delimiter| !delimiter.is_ascii() || b"\"\r\n".contains(&delimiter)) {
            return Err(ReadError::new("--delimiter must be one ASCII character other than a quote or a line ending"));
        }
        let mut lines = Lines::new(Decoder::open(source, options.encoding.as_deref())?);
        let mut line = String::new();
        for _ in 0..options.skip_rows {
            if !lines.next(&mut line)? {
                let lines = counted(lines.number() as usize, "line");
                return Err(ReadError::new(format!(
                    "--skip-rows {} skips everything: the file has {lines}",
                    options.skip_rows
                )));
            }
        }
        // A long preamble would fill the sample. Its last comment stays, for it may be the header.
        let mut comments = 0;
        while let [first, second, ..] = lines.peek(2, 0)?
            && [first, second]
                .iter()
                .all(|line| line.trim().is_empty() || line.starts_with("# ") || line.as_str() == "#")
            && comments < MAX_IDLE_LINES
        {
            lines.next(&mut line)?;
            comments += 1;
        }
        if comments > 0 {
            notices.push(format!("skipped {} of comment or space at the top", counted(comments as usize, "line")));
        }
        let declared = lines.peek(1, 0)?.first().and_then(|line| dialect::declared_delimiter(line));
        if declared.is_some() {
            lines.next(&mut line)?;
        }
        let sample = lines.peek(SAMPLE_LINES, SAMPLE_BYTES)?;
        let dialect = match options.delimiter.or(declared) {
            Some(delimiter) => Dialect::with_delimiter(delimiter, sample),
            None => Dialect::sniff(sample),
        };
        let mut records = Self { lines, dialect, line, sample: VecDeque::new() };
        let (mut record, mut bytes) = (Record::default(), 0);
        while records.sample.len() < SAMPLE_LINES
            && (bytes < SAMPLE_BYTES || records.sample.len() < 3)
            && records.parse(&mut record)?
        {
            bytes += record.fields.as_slice().len() + record.fields();
            records.sample.push_back(record.clone());
        }
        Ok(records)
    }

    pub fn delimiter(&self) -> char {
        self.dialect.delimiter()
    }

    pub fn ends_mid_line(&self) -> bool {
        self.lines.ends_mid_line
    }

    pub fn encoding_notice(&self) -> Option<String> {
        let name = self.lines.decoder.guessed?.name();
        Some(format!("read the text as {name}; if labels look wrong, name another with --encoding"))
    }

    /// Replaces `record` with the next one that is not blank; false at the end.
    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        match self.sample.pop_front() {
            Some(sampled) => *record = sampled,
            None => return self.parse(record),
        }
        Ok(true)
    }

    fn parse(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        let open_quote =
            |line| ReadError::on_line(line, "a quote opens here and is never closed; close it, or remove it");
        let (previous, mut open_bytes) = (self.lines.number(), 0);
        record.follows_blank = false;
        while self.lines.next(&mut self.line)? {
            if open_bytes == 0 {
                record.line = self.lines.number();
            }
            match self.dialect.feed(&self.line, &mut record.fields) {
                Fed::Record if record.length() > 0 => {
                    if record.fields() > MAX_COLUMNS + 1 {
                        check_size(1, record.fields(), 0, record.line)?;
                    }
                    return Ok(true);
                }
                Fed::Record => (record.follows_blank, open_bytes) = (true, 0),
                Fed::Rule => {}
                Fed::Open if open_bytes < MAX_RECORD_BYTES => open_bytes += self.line.len() + 1,
                Fed::Open | Fed::BadQuote => return Err(open_quote(record.line)),
            }
            if record.line - previous > MAX_IDLE_LINES {
                return Err(ReadError::on_line(
                    record.line,
                    format!("more than {MAX_IDLE_LINES} blank lines in a row; remove them"),
                ));
            }
        }
        if open_bytes > 0 { Err(open_quote(record.line)) } else { Ok(false) }
    }
}
