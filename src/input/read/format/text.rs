//! Text tables: lines to records, in the dialect that the first lines suggest.

use super::blocks::Syntax;
use super::decode::Decoder;
use super::dialect::{self, Dialect};
use super::lines::Lines;
use super::log::Log;
use super::record::{LineOutcome, Record};
use crate::input::limits::{
    MAX_COLUMNS, MAX_IDLE_LINES, MAX_RECORD_BYTES, NAMING_BYTES, NAMING_RECORDS, check_size,
};
use crate::input::notice::{Notices, Rank};
use crate::input::{ReadError, ReadOptions};
use crate::support::text::counted;

/// The dialect is guessed from this much of the file's start.
const SNIFFED_LINES: usize = 100;
pub(super) const SNIFFED_BYTES: usize = 256 << 10;

/// A quote is taken as never closed once this many lines in a row after it have the fields of a
/// record. Else it would hold back all that follows it on a live pipe.
const MOST_QUOTED_ROWS: usize = 100;

pub(super) struct Text<'a> {
    pub lines: Lines<'a>,
    dialect: Dialect,
    line: String,
    /// How many fields the last record had.
    width: usize,
    keeps_text: bool,
}

impl<'a> Text<'a> {
    pub fn open(
        decoder: Decoder<'a>,
        options: &ReadOptions,
        notices: &mut Notices,
    ) -> Result<Self, ReadError> {
        if options
            .delimiter
            .is_some_and(|delimiter| !delimiter.is_ascii() || b"\"\r\n".contains(&delimiter))
        {
            return Err(ReadError::new(
                "--delimiter must be one ASCII character other than a quote or a line ending",
            ));
        }
        let mut lines = Lines::new(decoder);
        lines.skips_holes = options.skip_bad;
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
            && [first, second].iter().all(|line| {
                line.trim().is_empty() || line.starts_with("# ") || line.as_str() == "#"
            })
            && comments < MAX_IDLE_LINES
        {
            lines.next(&mut line)?;
            comments += 1;
        }
        if comments > 0 {
            notices.add(
                Rank::Skipped,
                format!(
                    "skipped {} of comment or space at the top",
                    counted(comments as usize, "line")
                ),
            );
        }
        let declared = lines
            .peek(1, 0)?
            .first()
            .and_then(|line| dialect::declared_delimiter(line));
        if declared.is_some() {
            lines.next(&mut line)?;
        }
        let mut sample = lines.peek(SNIFFED_LINES, SNIFFED_BYTES)?.to_vec();
        sample.retain(|line| lines.fault(line).is_none());
        let sample = &sample;
        let first = sample.first().map_or("", String::as_str);
        let mut dialect = match options.delimiter.or(declared) {
            Some(delimiter) => Dialect::with_delimiter(delimiter, sample),
            None => Dialect::sniff(
                sample,
                options
                    .column_names()
                    .all(|name| Log::may_have(name, first))
                    && options.header_rows.is_none(),
            ),
        };
        if let Dialect::Log(log) = &mut dialect {
            log.learn_fields(lines.peek(NAMING_RECORDS, NAMING_BYTES)?)?;
        }
        Ok(Self {
            lines,
            dialect,
            line,
            width: 0,
            keeps_text: options.keeps_text,
        })
    }

    pub fn delimiter(&self) -> char {
        self.dialect.delimiter()
    }

    /// Returns the syntax of the blocks, if the lines can be read in blocks.
    pub fn syntax(&self) -> Option<Syntax> {
        match &self.dialect {
            Dialect::Delimited(_) => Some(Syntax::Delimited(self.delimiter() as u8)),
            Dialect::Log(log) => Some(Syntax::Log(log.clone())),
            _ => None,
        }
    }

    pub fn is_delimited(&self) -> bool {
        matches!(self.dialect, Dialect::Delimited(_))
    }

    /// Returns the last line that was read, if what follows can be taken in blocks.
    pub fn plain_line(&self) -> Option<u64> {
        let has_blocks = self.is_delimited() || self.log().is_some_and(|log| log.unseen.is_empty());
        (has_blocks && !self.lines.has_peeked()).then(|| self.lines.number())
    }

    pub fn log(&self) -> Option<&Log> {
        if let Dialect::Log(log) = &self.dialect {
            Some(log)
        } else {
            None
        }
    }

    pub fn log_mut(&mut self) -> Option<&mut Log> {
        if let Dialect::Log(log) = &mut self.dialect {
            Some(log)
        } else {
            None
        }
    }

    pub fn is_counted(&self) -> bool {
        matches!(self.dialect, Dialect::Counted(_))
    }

    /// Reads the next record. After an error, it goes on with the line that follows the bad record.
    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        let previous = self.lines.number();
        record.follows_blank = false;
        while self.lines.next(&mut self.line)? {
            record.line = self.lines.number();
            if self.keeps_text {
                record.text.clone_from(&self.line);
            }
            let mut fault = self.lines.fault(&self.line);
            let mut outcome = self.dialect.feed(&self.line, &mut record.fields);
            if let Dialect::Log(log) = &self.dialect {
                while self.keeps_text && self.lines.is_next(|line| log.continues(line))? {
                    self.lines.next(&mut self.line)?;
                    record.text.extend(["\n", &self.line]);
                }
            }
            if matches!(outcome, LineOutcome::Open) {
                outcome = self.close_quote(record, &mut fault)?;
            }
            if let Some(fault) = fault {
                return Err(ReadError::on_line(record.line, fault));
            }
            match outcome {
                LineOutcome::Record if record.length() > 0 || self.log().is_some() => {
                    if record.fields.len() > MAX_COLUMNS + 1 {
                        check_size(1, record.fields.len(), 0, record.line)?;
                    }
                    record.last_line = self.lines.number();
                    self.width = record.fields.len();
                    return Ok(true);
                }
                LineOutcome::Record => record.follows_blank = true,
                LineOutcome::Rule => {}
                LineOutcome::Malformed if self.line.starts_with('#') => {
                    record.fields.clear();
                    record
                        .fields
                        .push(&format!("# {}", self.line.trim_start_matches(['#', ' '])));
                    return Ok(true);
                }
                LineOutcome::Malformed => {
                    let message = "this is no line of an access log, as the others are; remove \
                                   it, or give --skip-bad";
                    return Err(ReadError::on_line(record.line, message));
                }
                LineOutcome::Open | LineOutcome::BadQuote => {
                    let message =
                        "a quote opens here and is never closed; close it, or give --skip-bad";
                    return Err(ReadError::on_line(record.line, message));
                }
            }
            if record.line - previous > MAX_IDLE_LINES {
                return Err(ReadError::new(format!(
                    "more than {MAX_IDLE_LINES} blank lines in a row; --skip-rows passes over any \
                     at the top"
                )));
            }
        }
        // A blank line at the end would have set the next record apart.
        self.lines.decoder.depends_on_end |= record.follows_blank;
        Ok(false)
    }

    /// Reads on to the end of a record whose quote is open. If it has none, those lines are left to
    /// be read again.
    fn close_quote(
        &mut self,
        record: &mut Record,
        fault: &mut Option<String>,
    ) -> Result<LineOutcome, ReadError> {
        let Dialect::Delimited(delimited) = &mut self.dialect else {
            return Ok(LineOutcome::BadQuote);
        };
        // Most programs that part fields by tabs quote nothing, so between two whole lines a quote
        // is text.
        let is_whole = |line: &str| self.width > 1 && line.split('\t').count() == self.width;
        if delimited.delimiter() == '\t'
            && is_whole(&self.line)
            && self
                .lines
                .peek(1, 0)?
                .first()
                .is_none_or(|next| is_whole(next))
        {
            delimited.abandon();
            record.fields.clear();
            record.fields.extend(self.line.split('\t'));
            return Ok(LineOutcome::Record);
        }
        let mut held = Vec::new();
        let mut bytes = self.line.len();
        let mut rows = 0;
        let mut outcome = LineOutcome::Open;
        while matches!(outcome, LineOutcome::Open)
            && bytes < MAX_RECORD_BYTES
            && rows < MOST_QUOTED_ROWS
        {
            let mut line = String::new();
            if !self.lines.next(&mut line)? {
                break;
            }
            let is_row = self.width > 1 && line.split(delimited.delimiter()).count() == self.width;
            bytes = bytes + line.len() + 1;
            rows = if is_row { rows + 1 } else { 0 };
            outcome = delimited.feed(&line, &mut record.fields);
            held.push(line);
        }
        if matches!(outcome, LineOutcome::Record) {
            *fault = fault
                .take()
                .or_else(|| held.iter().find_map(|line| self.lines.fault(line)));
            record.text.extend(
                held.iter()
                    .filter(|_| self.keeps_text)
                    .flat_map(|line| ["\n", line]),
            );
        } else {
            delimited.abandon();
            self.lines.give_back(held);
        }
        Ok(outcome)
    }
}
