//! Text to numbered lines, whatever ends them.

use std::collections::VecDeque;

use super::decode::Decoder;
use crate::input::ReadError;
use crate::input::limits::MAX_RECORD_BYTES;

/// The escape codes that move the cursor home, and clear the screen or the line.
const REDRAWING_CODES: [&str; 4] = ["\x1b[H", "\x1b[2J", "\x1b[J", "\x1b[K"];

pub(super) struct Lines<'a> {
    pub decoder: Decoder<'a>,
    text: String,
    start: usize,
    /// The last line was given cut short, as it was too long, and the rest of it is still to be
    /// passed over.
    is_in_long_line: bool,
    after_carriage_return: bool,
    lines_cut: u64,
    peeked: VecDeque<String>,
    pub ends_mid_line: bool,
    /// Whether to pass over the NULs that a truncated log has in front of its next line.
    pub skips_holes: bool,
    /// The text is the frames of a program that redraws the screen, such as `docker stats`.
    is_redrawn: bool,
}

impl<'a> Lines<'a> {
    pub fn new(decoder: Decoder<'a>) -> Self {
        Self {
            decoder,
            text: String::new(),
            start: 0,
            is_in_long_line: false,
            after_carriage_return: false,
            lines_cut: 0,
            peeked: VecDeque::new(),
            ends_mid_line: false,
            skips_holes: false,
            is_redrawn: false,
        }
    }

    /// Returns the number of the line that `next` gave last.
    pub fn number(&self) -> u64 {
        self.lines_cut - self.peeked.len() as u64
    }

    /// Returns whether the next line needs more bytes.
    pub fn is_drained(&self) -> bool {
        let rest = &self.text.as_bytes()[self.start..];
        let rest = if self.after_carriage_return {
            rest.strip_prefix(b"\n").unwrap_or(rest)
        } else {
            rest
        };
        self.peeked.is_empty()
            && memchr::memchr2(b'\n', b'\r', rest).is_none()
            && !self.decoder.has_line()
    }

    /// Replaces `line` with the next line; false at the end.
    pub fn next(&mut self, line: &mut String) -> Result<bool, ReadError> {
        match self.peeked.pop_front() {
            Some(peeked) => *line = peeked,
            None => return self.cut(line),
        }
        Ok(true)
    }

    /// Puts back the last lines that `next` gave, so that they come again.
    pub fn give_back(&mut self, lines: Vec<String>) {
        for line in lines.into_iter().rev() {
            self.peeked.push_front(line);
        }
    }

    /// Returns why a line that `next` gave cannot be read, if it cannot.
    pub fn fault(&self, line: &str) -> Option<String> {
        let too_long = || {
            format!(
                "longer than the limit of {} MB; a table has one row a line",
                MAX_RECORD_BYTES >> 20
            )
        };
        self.decoder
            .fault(line)
            .or_else(|| (line.len() > MAX_RECORD_BYTES).then(too_long))
    }

    /// Returns the decoder, with all that has not been read as lines back in it; `None` if that
    /// cannot be.
    pub fn release(&mut self) -> Option<&mut Decoder<'a>> {
        self.pass_line_feed();
        if self.is_in_long_line || self.after_carriage_return {
            return None;
        }
        self.decoder
            .give_back(&self.text.as_bytes()[std::mem::take(&mut self.start)..]);
        self.text.clear();
        Some(&mut self.decoder)
    }

    /// Counts lines that were taken as read.
    pub fn pass(&mut self, lines: u64) {
        self.lines_cut += lines;
    }

    pub fn has_peeked(&self) -> bool {
        !self.peeked.is_empty()
    }

    /// Passes over the second half of a CRLF.
    fn pass_line_feed(&mut self) {
        if self.start < self.text.len() && std::mem::take(&mut self.after_carriage_return) {
            self.start += usize::from(self.text.as_bytes()[self.start] == b'\n');
        }
    }

    /// Returns whether the next line passes the test. If it is at hand, it is not peeked at, which
    /// would hold back a jump.
    pub fn is_next(&mut self, test: impl Fn(&str) -> bool) -> Result<bool, ReadError> {
        self.pass_line_feed();
        let rest = &self.text[self.start..];
        match memchr::memchr2(b'\n', b'\r', rest.as_bytes())
            .filter(|_| self.peeked.is_empty() && !self.is_in_long_line)
        {
            Some(end) => Ok(test(&rest[..end])),
            None => Ok(self.peek(1, 0)?.first().is_some_and(|line| test(line))),
        }
    }

    /// Returns the coming lines, without using them up.
    pub fn peek(&mut self, max_lines: usize, max_bytes: usize) -> Result<&[String], ReadError> {
        let mut line = String::new();
        let mut bytes = 0;
        while self.peeked.len() < max_lines
            && (bytes < max_bytes || self.peeked.len() < 3)
            && !self.is_in_long_line
            && self.cut(&mut line)?
        {
            bytes += line.len();
            self.peeked.push_back(std::mem::take(&mut line));
        }
        Ok(self.peeked.make_contiguous())
    }

    fn cut(&mut self, line: &mut String) -> Result<bool, ReadError> {
        line.clear();
        loop {
            self.pass_line_feed();
            if self.skips_holes && line.is_empty() && self.text[self.start..].starts_with("\0\0") {
                self.start =
                    self.text.len() - self.text[self.start..].trim_start_matches('\0').len();
            }
            let rest = &self.text[self.start..];
            let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes());
            if !self.is_in_long_line {
                line.push_str(&rest[..end.unwrap_or(rest.len())]);
            }
            if let Some(end) = end {
                self.after_carriage_return = rest.as_bytes()[end] == b'\r';
                self.start += end + 1;
                if std::mem::take(&mut self.is_in_long_line) {
                    continue;
                }
                break;
            }
            self.text.clear();
            self.start = 0;
            if line.len() > MAX_RECORD_BYTES {
                self.is_in_long_line = true;
                break;
            }
            if !self
                .decoder
                .fill(&mut self.text)
                .map_err(ReadError::unreadable)?
            {
                // DOS programs mark the end of a file with Ctrl-Z.
                line.truncate(line.trim_end_matches('\x1a').len());
                if line.is_empty() {
                    return Ok(false);
                }
                self.ends_mid_line = true;
                break;
            }
        }
        // Files that were joined carry byte-order marks in the middle.
        line.drain(..line.len() - line.trim_start_matches('\u{feff}').len());
        self.is_redrawn |=
            self.lines_cut == 0 && line.trim_start_matches("\x1b[2J").starts_with("\x1b[H");
        if self.is_redrawn {
            *line = REDRAWING_CODES
                .iter()
                .fold(line.clone(), |line, code| line.replace(code, ""));
        }
        self.lines_cut += 1;
        Ok(true)
    }
}
