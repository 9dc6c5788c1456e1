//! Text to numbered lines, whatever ends them.

use std::collections::VecDeque;

use super::decode::{Decoder, Fault};
use crate::input::ReadError;
use crate::input::limits::MAX_RECORD_BYTES;

pub(super) struct Lines<'a> {
    pub decoder: Decoder<'a>,
    text: String,
    start: usize,
    /// Held back until the text before it has been read, so that its line is known.
    fault: Option<Fault>,
    after_carriage_return: bool,
    lines_cut: u64,
    peeked: VecDeque<String>,
    pub ends_mid_line: bool,
}

impl<'a> Lines<'a> {
    pub fn new(decoder: Decoder<'a>) -> Self {
        Self {
            decoder,
            text: String::new(),
            start: 0,
            fault: None,
            after_carriage_return: false,
            lines_cut: 0,
            peeked: VecDeque::new(),
            ends_mid_line: false,
        }
    }

    /// The number of the line that `next` gave last.
    pub fn number(&self) -> u64 {
        self.lines_cut - self.peeked.len() as u64
    }

    /// Whether the next line needs more bytes.
    pub fn is_drained(&self) -> bool {
        let rest = &self.text.as_bytes()[self.start..];
        let rest = if self.after_carriage_return { rest.strip_prefix(b"\n").unwrap_or(rest) } else { rest };
        self.peeked.is_empty() && memchr::memchr2(b'\n', b'\r', rest).is_none()
    }

    /// Replaces `line` with the next line; false at the end.
    pub fn next(&mut self, line: &mut String) -> Result<bool, ReadError> {
        match self.peeked.pop_front() {
            Some(peeked) => *line = peeked,
            None => return self.cut(line),
        }
        Ok(true)
    }

    /// The decoder, with all that has not been read as lines back in it; `None` if that cannot be.
    pub fn release(&mut self) -> Option<&mut Decoder<'a>> {
        self.pass_line_feed();
        if self.fault.is_some() || self.after_carriage_return {
            return None;
        }
        self.decoder.give_back(&self.text.as_bytes()[std::mem::take(&mut self.start)..]);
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

    /// The second half of a CRLF.
    fn pass_line_feed(&mut self) {
        if self.start < self.text.len() && std::mem::take(&mut self.after_carriage_return) {
            self.start += usize::from(self.text.as_bytes()[self.start] == b'\n');
        }
    }

    /// The coming lines, without using them up.
    pub fn peek(&mut self, max_lines: usize, max_bytes: usize) -> Result<&[String], ReadError> {
        let (mut line, mut bytes) = (String::new(), 0);
        while self.peeked.len() < max_lines && (bytes < max_bytes || self.peeked.len() < 3) && self.cut(&mut line)? {
            bytes += line.len();
            self.peeked.push_back(std::mem::take(&mut line));
        }
        Ok(self.peeked.make_contiguous())
    }

    fn cut(&mut self, line: &mut String) -> Result<bool, ReadError> {
        line.clear();
        loop {
            self.pass_line_feed();
            let rest = &self.text[self.start..];
            if let Some(end) = memchr::memchr2(b'\n', b'\r', rest.as_bytes()) {
                line.push_str(&rest[..end]);
                self.after_carriage_return = rest.as_bytes()[end] == b'\r';
                self.start += end + 1;
                break;
            }
            line.push_str(rest);
            if line.len() > MAX_RECORD_BYTES {
                let message =
                    format!("longer than the limit of {} MB; a table has one row a line", MAX_RECORD_BYTES >> 20);
                return Err(ReadError::on_line(self.lines_cut + 1, message));
            }
            if !self.refill()? {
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
        self.lines_cut += 1;
        Ok(true)
    }

    fn refill(&mut self) -> Result<bool, ReadError> {
        self.text.clear();
        self.start = 0;
        if let Some(fault) = self.fault.take() {
            return Err(fault.on_line(self.lines_cut + 1));
        }
        Ok(self.decoder.fill(&mut self.text).unwrap_or_else(|fault| {
            self.fault = Some(fault);
            true
        }))
    }
}
