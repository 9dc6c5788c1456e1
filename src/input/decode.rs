//! Bytes to text, a chunk at a time.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::ReadError;

const CHUNK: u64 = 64 << 10;

/// The first bytes of files that get mistaken for text tables, and what to do about each.
const SIGNATURES: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "an .xlsx workbook or another zip file; save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an .xls workbook; save the sheet as CSV"),
    (b"\x1f\x8b", "compressed; pipe it in through gunzip"),
    (b"\x28\xb5\x2f\xfd", "compressed; pipe it in through zstdcat"),
    (b"\xfd7zXZ", "compressed; pipe it in through xzcat"),
    (b"%PDF-", "a PDF; export the table as CSV"),
    (b"PAR1\x15", "a Parquet file; export it as CSV"),
    (b"\xff\xfe\0\0", "UTF-32; convert it with iconv -f UTF-32 -t UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; convert it with iconv -f UTF-32 -t UTF-8"),
];

pub(super) struct Decoder<'a> {
    source: &'a mut dyn Read,
    bytes: Vec<u8>,
    is_at_end: bool,
    is_finished: bool,
    /// `None` while everything has been ASCII, which all the candidates read alike.
    decoder: Option<encoding_rs::Decoder>,
    pub guessed: Option<&'static Encoding>,
}

pub(super) enum Fault {
    Unreadable(std::io::Error),
    /// The bytes that follow the text given so far are not text.
    NotText(String),
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        Self::Unreadable(error)
    }
}

impl Fault {
    pub fn on_line(self, line: u64) -> ReadError {
        match self {
            Self::Unreadable(error) => ReadError::new(format!("cannot read it: {error}")),
            Self::NotText(message) => ReadError::on_line(line, message),
        }
    }
}

impl<'a> Decoder<'a> {
    pub fn open(source: &'a mut dyn Read, name: Option<&str>) -> Result<Self, ReadError> {
        let named = name.map(encoding_named).transpose()?;
        let mut this =
            Self { source, bytes: Vec::new(), is_at_end: false, is_finished: false, decoder: None, guessed: None };
        this.read_chunk().map_err(|fault| fault.on_line(1))?;
        if let Some((_, what)) = SIGNATURES.iter().find(|(signature, _)| this.bytes.starts_with(signature)) {
            return Err(ReadError::new(format!("this is not a text table: it is {what}")));
        }
        let encoding = Encoding::for_bom(&this.bytes).map(|(encoding, _)| encoding).or(named).or_else(|| {
            this.guessed = unmarked_utf16(&this.bytes);
            this.guessed
        });
        this.decoder = encoding.map(Encoding::new_decoder_with_bom_removal);
        Ok(this)
    }

    /// Reads until the chunk is full, so that guesses do not depend on how the bytes arrive.
    fn read_chunk(&mut self) -> Result<(), Fault> {
        if !self.is_at_end {
            self.is_at_end = ((&mut self.source).take(CHUNK).read_to_end(&mut self.bytes)? as u64) < CHUNK;
        }
        Ok(())
    }

    /// Appends more text; false once there is none. On a fault, the text before it is appended.
    pub fn fill(&mut self, text: &mut String) -> Result<bool, Fault> {
        if self.is_finished {
            return Ok(false);
        }
        if self.bytes.is_empty() {
            self.read_chunk()?;
        }
        if self.decoder.is_none() && !self.bytes.is_ascii() {
            self.read_chunk()?;
            let encoding = guess(&self.bytes, self.is_at_end);
            self.guessed = Some(encoding).filter(|&encoding| encoding != UTF_8);
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
        let start = text.len();
        let mut ascii = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.decoder.as_mut().unwrap_or(&mut ascii);
        text.reserve(3 * self.bytes.len() + 16);
        let (result, _) = decoder.decode_to_string_without_replacement(&self.bytes, text, self.is_at_end);
        self.bytes.clear();
        self.is_finished = self.is_at_end;
        if let Some(nul) = memchr::memchr(0, &text.as_bytes()[start..]) {
            text.truncate(start + nul);
            return Err(Fault::NotText("this is binary data, not a text table; export the table as CSV".into()));
        }
        if result != DecoderResult::InputEmpty {
            let name = decoder.encoding().name();
            return Err(Fault::NotText(format!(
                "these bytes are not {name}; name the encoding, as in --encoding windows-1252"
            )));
        }
        Ok(true)
    }
}

fn encoding_named(name: &str) -> Result<&'static Encoding, ReadError> {
    // Python and iconv spell some names in ways that the web's list lacks.
    let plain = name.to_ascii_lowercase().replace('_', "-");
    let alias = match plain.as_str() {
        "latin-1" => "latin1",
        "utf-8-sig" => "utf-8",
        "utf16" | "utf-16-le" => "utf-16le",
        "utf-16-be" => "utf-16be",
        "mac-roman" | "macroman" => "macintosh",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        other => other,
    };
    [name, alias].iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())).ok_or_else(|| {
        ReadError::new(format!("unknown --encoding {name:?}; try utf-8, utf-16le, windows-1252, shift_jis or gbk"))
    })
}

/// Digits and separators leave a zero in every other byte of UTF-16.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset: usize| bytes.iter().skip(offset).step_by(2).take(2048).filter(|&&byte| byte == 0).count();
    let (even, odd, units) = (zeros(0), zeros(1), (bytes.len() / 2).min(2048));
    let is_high_byte = |high: usize, low: usize| high > units / 4 && low <= high / 8;
    if is_high_byte(odd, even) { Some(UTF_16LE) } else { is_high_byte(even, odd).then_some(UTF_16BE) }
}

fn guess(bytes: &[u8], is_all: bool) -> &'static Encoding {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    let is_cut_short = !is_all && std::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none());
    // Mostly UTF-8 with some stray bytes is damaged UTF-8: a code page would garble the rest.
    if sound >= broken || is_cut_short {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, is_all);
    detector.guess(None, Utf8Detection::Deny)
}
