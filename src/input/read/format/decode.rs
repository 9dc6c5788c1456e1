//! Bytes to text, a chunk at a time.
//!
//! Bytes that are no text do not stop the decoder. They become a NUL, which no table holds, so that
//! only the record with that mark is at fault.

use crate::input::read::format::encoding;
use std::io::{self, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};

use crate::input::notice::{Notices, Override, Rank};
use crate::input::{Bytes, ReadError};
use crate::support::text::quoted;

const CHUNK: u64 = 64 << 10;
/// Stands for bytes that the encoding has no character for.
const BAD_BYTES: &str = "\0\u{fffd}";

pub(super) struct Decoder<'a> {
    source: Bytes<'a>,
    /// How far into the source it has read, and the bytes of that which wait to be decoded.
    read: u64,
    bytes: Vec<u8>,
    is_at_end: bool,
    is_finished: bool,
    /// How often the end of the input was reported.
    ends: u32,
    /// More input would have changed how some of this was read, so the reading cannot simply go on.
    pub depends_on_end: bool,
    /// Text that was given back, unless it is UTF-8, which goes back to `bytes`.
    unread: String,
    /// The decoder, or `None` while everything has been ASCII, which all the candidates read alike.
    decoder: Option<encoding_rs::Decoder>,
    guessed: Option<&'static Encoding>,

    /// The other encodings in which the bytes that were guessed from are sound, each with a word of
    /// them.
    rivals: Vec<(&'static Encoding, String)>,
    /// Text that was decoded to be looked at, and what ended it.
    peeked: Option<(String, io::Result<bool>)>,
}

impl<'a> Decoder<'a> {
    pub fn open(source: Bytes<'a>, name: Option<&str>) -> Result<Self, ReadError> {
        let named = name.map(encoding::named).transpose()?;
        let mut this = Self {
            source,
            read: 0,
            bytes: Vec::new(),
            is_at_end: false,
            is_finished: false,
            ends: 0,
            depends_on_end: false,
            decoder: None,
            guessed: None,

            rivals: Vec::new(),
            unread: String::new(),
            peeked: None,
        };
        this.read_up_to(CHUNK as usize)
            .map_err(ReadError::unreadable)?;
        let encoding = Encoding::for_bom(&this.bytes)
            .map(|(encoding, _)| encoding)
            .or(named)
            .or_else(|| {
                this.guessed = encoding::unmarked_utf16(&this.bytes);
                this.guessed
            });
        this.bytes
            .drain(..Encoding::for_bom(&this.bytes).map_or(0, |(_, length)| length));
        this.decoder = encoding.map(Encoding::new_decoder_without_bom_handling);
        if this.decoder.is_none() && !this.bytes.is_ascii() {
            this.guess_encoding(0..this.bytes.len())
                .map_err(ReadError::unreadable)?;
        }
        Ok(this)
    }

    /// Reads until this many bytes wait, so that guesses do not depend on how the bytes arrive.
    fn read_up_to(&mut self, length: usize) -> io::Result<()> {
        let missing = length.saturating_sub(self.bytes.len());
        if !self.is_at_end {
            let count = (&mut self.source)
                .take(missing as u64)
                .read_to_end(&mut self.bytes)?;
            self.read += count as u64;
            self.is_at_end = count < missing;
        }
        Ok(())
    }

    /// Guesses from these of the waiting bytes if they are UTF-8, and else from a chunk more.
    fn guess_encoding(&mut self, mut span: std::ops::Range<usize>) -> io::Result<()> {
        if str::from_utf8(&self.bytes[span.clone()]).is_err() {
            self.read_up_to(span.end + CHUNK as usize)?;
            span.end = self.bytes.len().min(span.end + CHUNK as usize);
            self.depends_on_end |= self.is_at_end;
        }
        let is_all = self.is_at_end && span.end == self.bytes.len();
        let bytes = &self.bytes[span];
        let encoding = encoding::guess(bytes, is_all);

        if encoding.is_single_byte() && encoding != WINDOWS_1252 {
            self.rivals = encoding::rivals(bytes);
        }
        self.guessed = Some(encoding).filter(|&encoding| encoding != UTF_8);
        self.decoder = Some(encoding.new_decoder_without_bom_handling());
        Ok(())
    }

    /// Returns where the line ends that has this byte. A live pipe is not waited on for any more.
    fn line_end(&mut self, start: usize) -> io::Result<usize> {
        loop {
            let rest = &self.bytes[start..self.bytes.len().min(start + CHUNK as usize)];
            match memchr::memchr2(b'\n', b'\r', rest) {
                Some(end) => return Ok(start + end),
                None if self.is_at_end || rest.len() == CHUNK as usize => {
                    return Ok(start + rest.len());
                }
                None => self.read_some()?,
            }
        }
    }

    /// Returns why this part of the decoded text is no text, if it is none.
    pub fn fault(&self, text: &str) -> Option<String> {
        let nul = memchr::memchr(0, text.as_bytes())?;
        Some(if text[nul..].starts_with(BAD_BYTES) {
            let name = self
                .decoder
                .as_ref()
                .map_or(UTF_8, encoding_rs::Decoder::encoding)
                .name();
            format!(
                "these bytes are not {name}; name the encoding, as in --encoding windows-1252, or \
                 give --skip-bad"
            )
        } else {
            "this is binary data, not a text table; export the table as CSV, or pass over it with \
             --skip-bad"
                .into()
        })
    }

    /// Takes what has arrived, and waits only if nothing has.
    fn read_into(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = loop {
            match if self.is_at_end {
                Ok(0)
            } else {
                self.source.read(buffer)
            } {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        self.read += count as u64;
        self.is_at_end = count == 0;
        Ok(count)
    }

    fn read_some(&mut self) -> io::Result<()> {
        let mut bytes = std::mem::take(&mut self.bytes);
        let length = bytes.len();
        bytes.resize(length + CHUNK as usize, 0);
        let count = self.read_into(&mut bytes[length..]);
        bytes.truncate(length + count.as_ref().unwrap_or(&0));
        self.bytes = bytes;
        count.map(drop)
    }

    fn is_utf8(&self) -> bool {
        self.decoder
            .as_ref()
            .is_none_or(|decoder| decoder.encoding() == UTF_8)
    }

    /// Puts text, or what may be UTF-8, back in front of what is still to come.
    pub fn give_back(&mut self, bytes: &[u8]) {
        if self.is_utf8() {
            self.bytes.splice(..0, bytes.iter().copied());
            self.is_finished &= bytes.is_empty();
        } else {
            self.unread.insert_str(0, &String::from_utf8_lossy(bytes));
        }
    }

    /// Notes that text which was taken in a block had characters beyond ASCII.
    pub fn settle_on_utf8(&mut self) {
        self.decoder
            .get_or_insert_with(|| UTF_8.new_decoder_without_bom_handling());
    }

    /// Fills the start of `buffer` with whole lines, for someone else to check, and returns their
    /// length. They end outside quotes, if `minds_quotes` and that can be done. It waits for input
    /// no more than once.
    pub fn take_lines(
        &mut self,
        buffer: &mut Vec<u8>,
        size: usize,
        minds_quotes: bool,
    ) -> Option<usize> {
        let mut text = String::new();
        if self.peeked.is_some() {
            return None;
        } else if !self.is_utf8()
            && let Err(error) = self.fill(&mut text)
        {
            self.peeked = Some((text, Err(error)));
            return None;
        }
        let mut waiting = if self.is_utf8() {
            std::mem::take(&mut self.bytes)
        } else {
            text.into_bytes()
        };
        let mut length = waiting.len().min(size);
        buffer.resize(size, 0);
        buffer[..length].copy_from_slice(&waiting[..length]);
        if self.is_utf8() && length < size / 2 {
            match self.read_into(&mut buffer[length..]) {
                Ok(count) => length += count,
                Err(error) => {
                    self.bytes = waiting;
                    self.peeked = Some((String::new(), Err(error)));
                    return None;
                }
            }
        }
        let line_ends = || memchr::memrchr_iter(b'\n', &buffer[..length]).map(|end| end + 1);
        let minds_quotes = minds_quotes && memchr::memchr(b'"', &buffer[..length]).is_some();
        let quotes = |bytes: &[u8]| {
            if minds_quotes {
                memchr::memchr_iter(b'"', bytes).count()
            } else {
                0
            }
        };
        let all = quotes(&buffer[..length]);
        let end = line_ends()
            .take(50)
            .find(|&end| (all - quotes(&buffer[end..length])) % 2 == 0)
            .or(line_ends().next());
        // A few lines are not worth a thread.
        let end = end.filter(|&end| end > size / 64).unwrap_or(0);
        waiting.splice(
            ..waiting.len().min(size),
            buffer[end..length].iter().copied(),
        );
        self.give_back(&waiting);
        (end > 0).then_some(end)
    }

    /// Returns where in the source the text goes on, if that is known. It is not once marks for bad
    /// bytes have been given back.
    pub fn offset(&self) -> Option<u64> {
        let is_known = self.is_utf8() && self.peeked.is_none() && !self.bytes.contains(&0);
        is_known.then(|| self.read - self.bytes.len() as u64)
    }

    pub fn jump(&mut self, offset: u64) -> io::Result<()> {
        self.bytes.clear();
        self.read = offset;
        self.is_at_end = false;
        self.is_finished = false;
        self.source.jump(offset)
    }

    /// Makes ready to read on past the end, if all so far would have been read alike had the input
    /// been longer. That holds if the end was met just once, by the search for another record.
    pub fn reopen(&mut self) -> bool {
        let can_go_on =
            std::mem::take(&mut self.ends) == 1 && !self.depends_on_end && self.is_utf8();
        self.is_at_end = !can_go_on;
        self.is_finished = !can_go_on;
        can_go_on
    }

    /// Returns whether the end of a line waits to be decoded.
    pub fn has_line(&self) -> bool {
        self.bytes.contains(&b'\n') || self.unread.contains('\n')
    }

    /// Returns the start of the text, without using it up.
    pub fn peek(&mut self) -> &str {
        let mut text = String::new();
        let outcome = self.fill(&mut text);
        &self.peeked.insert((text, outcome)).0
    }

    pub fn report(&self, notices: &mut Notices) {
        if let Some(name) = self.guessed.map(Encoding::name) {
            notices.add(
                Rank::Notation,
                format!(
                    "read the text as {name}; if labels look wrong, name another with --encoding"
                ),
            );
            for (rival, word) in &self.rivals {
                let name = rival.name();
                let text = format!(
                    "the text may also be {name}, as in {}; --encoding {name} reads it so",
                    quoted(word)
                );
                notices
                    .add(Rank::Notation, text)
                    .overridden_by(Override::Encoding(name));
            }
        }
    }

    /// Appends more text; false once there is none.
    pub fn fill(&mut self, text: &mut String) -> io::Result<bool> {
        if let Some((peeked, outcome)) = self.peeked.take() {
            text.push_str(&peeked);
            return outcome;
        }
        if !self.unread.is_empty() {
            text.push_str(&std::mem::take(&mut self.unread));
            return Ok(true);
        }
        if self.is_finished {
            self.ends += 1;
            return Ok(false);
        }
        if self.bytes.is_empty() || self.is_utf8() && self.bytes.len() == cut_character(&self.bytes)
        {
            self.read_some()?;
        }
        if self.decoder.is_none() && !self.bytes.is_ascii() {
            let start = Encoding::ascii_valid_up_to(&self.bytes);
            let end = self.line_end(start)?;
            self.guess_encoding(start..end)?;
        }
        // A character that is cut short waits here and not in the crate's decoder, so that lines
        // can be taken undecoded.
        let whole = self.bytes.len()
            - if self.is_utf8() && !self.is_at_end {
                cut_character(&self.bytes)
            } else {
                0
            };
        let mut utf8 = UTF_8.new_decoder_without_bom_handling();
        let decoder = self
            .decoder
            .as_mut()
            .filter(|decoder| decoder.encoding() != UTF_8)
            .unwrap_or(&mut utf8);
        let mut rest = &self.bytes[..whole];
        loop {
            text.reserve(3 * rest.len() + 16);
            let (result, read) =
                decoder.decode_to_string_without_replacement(rest, text, self.is_at_end);
            rest = &rest[read..];
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::Malformed(..) => text.push_str(BAD_BYTES),
                DecoderResult::OutputFull => {}
            }
        }
        self.bytes.drain(..whole);
        self.is_finished = self.is_at_end;
        Ok(true)
    }
}

/// Returns how many of the last bytes are the start of a UTF-8 character.
fn cut_character(bytes: &[u8]) -> usize {
    let is_cut = |&length: &usize| {
        let tail = &bytes[bytes.len() - length..];
        str::from_utf8(tail)
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (1..=bytes.len().min(3)).find(is_cut).unwrap_or(0)
}
