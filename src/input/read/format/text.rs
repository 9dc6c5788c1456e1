//! Text tables: lines to records, in the dialect that the first lines suggest.

use super::blocks::Syntax;
use super::decode::Decoder;
use super::dialect::{self, Dialect};
use super::lines::Lines;
use super::record::{Fed, Record};
use super::stamped;
use crate::input::limits::{MAX_COLUMNS, MAX_IDLE_LINES, MAX_RECORD_BYTES, check_size};
use crate::input::notice::{Notices, Rank};
use crate::input::{ReadError, ReadOptions};
use crate::support::text::counted;

/// The dialect is guessed from this much of the file's start.
const SNIFFED_LINES: usize = 100;
pub(super) const SNIFFED_BYTES: usize = 256 << 10;

pub(super) struct Text<'a> {
    pub lines: Lines<'a>,
    dialect: Dialect,
    line: String,
    keeps_text: bool,
}

impl<'a> Text<'a> {
    pub fn open(decoder: Decoder<'a>, options: &ReadOptions, notices: &mut Notices) -> Result<Self, ReadError> {
        if options.delimiter.is_some_and(|delimiter| !delimiter.is_ascii() || b"\"\r\n".contains(&delimiter)) {
            return Err(ReadError::new("--delimiter must be one ASCII character other than a quote or a line ending"));
        }
        let mut lines = Lines::new(decoder);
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
            notices.add(
                Rank::Skipped,
                format!("skipped {} of comment or space at the top", counted(comments as usize, "line")),
            );
        }
        let declared = lines.peek(1, 0)?.first().and_then(|line| dialect::declared_delimiter(line));
        if declared.is_some() {
            lines.next(&mut line)?;
        }
        let sample = lines.peek(SNIFFED_LINES, SNIFFED_BYTES)?;
        let dialect = match options.delimiter.or(declared) {
            Some(delimiter) => Dialect::with_delimiter(delimiter, sample),
            None => Dialect::sniff(
                sample,
                options.column_names().all(|name| stamped::NAMES.contains(&name)) && options.header_rows.is_none(),
            ),
        };
        Ok(Self { lines, dialect, line, keeps_text: options.keeps_text })
    }

    pub fn delimiter(&self) -> char {
        self.dialect.delimiter()
    }

    /// If the lines can be read in blocks.
    pub fn syntax(&self) -> Option<Syntax> {
        match self.dialect {
            Dialect::Delimited(_) => Some(Syntax::Delimited(self.delimiter() as u8)),
            Dialect::Log(log) => Some(Syntax::Log(log)),
            _ => None,
        }
    }

    /// The columns' names, if the format gives them and the file does not.
    pub fn names(&self) -> Option<Vec<String>> {
        match self.dialect {
            Dialect::Log(log) => Some(log.names()),
            Dialect::Stamped(_) => Some(stamped::NAMES.map(String::from).into()),
            _ => None,
        }
    }

    pub fn is_counted(&self) -> bool {
        matches!(self.dialect, Dialect::Counted(_))
    }

    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        let open_quote =
            |line| ReadError::on_line(line, "a quote opens here and is never closed; close it, or remove it");
        let (previous, mut open_bytes) = (self.lines.number(), 0);
        record.follows_blank = false;
        while self.lines.next(&mut self.line)? {
            if open_bytes == 0 {
                record.line = self.lines.number();
                record.text.clear();
            }
            if self.keeps_text {
                record.text.extend([if open_bytes > 0 { "\n" } else { "" }, &self.line]);
            }
            match self.dialect.feed(&self.line, &mut record.fields) {
                Fed::Record if record.length() > 0 => {
                    if record.fields.len() > MAX_COLUMNS + 1 {
                        check_size(1, record.fields.len(), 0, record.line)?;
                    }
                    record.last_line = self.lines.number();
                    return Ok(true);
                }
                Fed::Record => (record.follows_blank, open_bytes) = (true, 0),
                Fed::Rule => {}
                Fed::Malformed if self.line.starts_with('#') => {
                    record.fields.clear();
                    record.fields.push(&format!("# {}", self.line.trim_start_matches(['#', ' '])));
                    return Ok(true);
                }
                Fed::Malformed => {
                    let message = "this is no line of an access log, as the others are; remove it, or if it is the first, give --skip-rows 1";
                    return Err(ReadError::on_line(record.line, message));
                }
                Fed::Open if open_bytes < MAX_RECORD_BYTES => open_bytes += self.line.len() + 1,
                Fed::Open | Fed::BadQuote => return Err(open_quote(record.line)),
            }
            if record.line - previous > MAX_IDLE_LINES {
                return Err(ReadError::on_line(
                    record.line,
                    format!("more than {MAX_IDLE_LINES} blank lines in a row; --skip-rows passes over any at the top"),
                ));
            }
        }
        if open_bytes > 0 { Err(open_quote(record.line)) } else { Ok(false) }
    }
}
