//! Lines to fields, for comma-separated values and their relatives.
//!
//! The csv crate unquotes all but the simplest. It accepts any input, though: it would swallow the
//! rest of a file after an open quote, and keep the quotes of a padded field. So each record is
//! gathered and tidied here first.

use std::collections::VecDeque;

use csv::{Reader, ReaderBuilder, StringRecord, Terminator};

use super::record::{Fields, LineOutcome};

pub(crate) struct Delimited {
    delimiter: char,
    /// Slow to build, and seldom needed.
    reader: Option<Reader<VecDeque<u8>>>,
    record: String,
    unquoted: StringRecord,
    is_in_quotes: bool,
}

impl Delimited {
    pub fn new(delimiter: u8) -> Self {
        Self {
            delimiter: delimiter.into(),
            reader: None,
            record: String::new(),
            unquoted: StringRecord::new(),
            is_in_quotes: false,
        }
    }

    pub fn delimiter(&self) -> char {
        self.delimiter
    }

    /// Drops the record that is still open.
    pub(super) fn abandon(&mut self) {
        self.is_in_quotes = false;
    }

    /// Reads one record from numbered lines, and returns its last; `None` if it is broken.
    pub fn record<'a>(
        &mut self,
        lines: &mut impl Iterator<Item = (&'a str, u64)>,
        fields: &mut Fields,
    ) -> Option<u64> {
        loop {
            let (line, number) = lines.next()?;
            match self.feed(line, fields) {
                LineOutcome::Record => return Some(number),
                LineOutcome::Open => {}
                _ => return None,
            }
        }
    }

    #[inline]
    pub(super) fn feed(&mut self, line: &str, fields: &mut Fields) -> LineOutcome {
        let continues = self.is_in_quotes;
        if !continues && fields.split(line, self.delimiter as u8) {
            return LineOutcome::Record;
        }
        if !continues {
            self.record.clear();
        }
        let record = match self.gather(line) {
            // A quote in a comment opens nothing. In a record it comes straight after a delimiter.
            LineOutcome::Open
                if !continues
                    && line.starts_with('#')
                    && !line.contains(&format!("{}\"", self.delimiter)) =>
            {
                self.is_in_quotes = false;
                fields.clear();
                fields.push(line);
                return LineOutcome::Record;
            }
            LineOutcome::Record => &self.record,
            unfinished => return unfinished,
        };
        fields.clear();
        if !record.is_empty() {
            let reader = self.reader.get_or_insert_with(|| {
                let mut builder = ReaderBuilder::new();
                builder
                    .delimiter(self.delimiter as u8)
                    .has_headers(false)
                    .flexible(true)
                    .terminator(Terminator::Any(b'\n'));
                builder.from_reader(VecDeque::new())
            });
            reader.get_mut().extend(record.as_bytes());
            reader.get_mut().push_back(b'\n');
            // It is given one whole record of valid UTF-8, so it has nothing to object to.
            if reader.read_record(&mut self.unquoted).is_err() {
                return LineOutcome::BadQuote;
            }
            fields.extend(&self.unquoted);
        }
        LineOutcome::Record
    }

    /// Appends a line to the record, with no padding around its quoted fields.
    fn gather(&mut self, line: &str) -> LineOutcome {
        let mut rest = line;
        loop {
            let opens = !self.is_in_quotes;
            let inside = if opens {
                rest.trim_start_matches(' ').strip_prefix('"')
            } else {
                Some(rest)
            };
            let quoted = inside.map(|inside| (inside, closing_quote(inside)));
            let search_from = match quoted {
                Some((inside, Some(close))) => rest.len() - inside.len() + close + 1,
                Some((inside, None)) => {
                    self.record
                        .extend([if opens { "\"" } else { "" }, inside, "\n"]);
                    self.is_in_quotes = true;
                    return LineOutcome::Open;
                }
                None => 0,
            };
            self.is_in_quotes = false;
            let end = rest[search_from..]
                .find(self.delimiter)
                .map_or(rest.len(), |end| search_from + end);
            match quoted {
                Some((inside, Some(close))) if rest[search_from..end].trim().is_empty() => {
                    self.record
                        .extend([if opens { "\"" } else { "" }, &inside[..=close]]);
                }
                // Text follows the closing quote, so the quotes were part of the text.
                Some(_) if opens => {
                    self.record
                        .extend(["\"", &rest[..end].replace('"', "\"\""), "\""]);
                }
                Some(_) => return LineOutcome::BadQuote,
                None => self.record.push_str(&rest[..end]),
            }
            if end == rest.len() {
                return LineOutcome::Record;
            }
            self.record.push(self.delimiter);
            rest = &rest[end + 1..];
        }
    }
}

/// Returns the first quote that is not doubled.
fn closing_quote(inside: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let quote = from + inside[from..].find('"')?;
        if !inside[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}
