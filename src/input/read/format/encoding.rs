//! Which encoding a text has: the one that is named, or chardetng's guess.

use crate::ReadError;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};

/// Returns the encoding that `--encoding` names.
pub(super) fn named(name: &str) -> Result<&'static Encoding, ReadError> {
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
    [name, alias]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or_else(|| {
            ReadError::new(format!(
                "unknown --encoding {name:?}; try utf-8, utf-16le, windows-1252, shift_jis or gbk"
            ))
        })
}

/// Recognises UTF-16 that has no byte-order mark, which chardetng does not. Digits and separators
/// leave a zero in every other byte of UTF-16.
pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset: usize| {
        bytes
            .iter()
            .skip(offset)
            .step_by(2)
            .take(2048)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let even = zeros(0);
    let odd = zeros(1);
    let units = (bytes.len() / 2).min(2048);
    let is_high_byte = |high: usize, low: usize| high > units / 4 && low <= high / 8;
    if is_high_byte(odd, even) {
        Some(UTF_16LE)
    } else {
        is_high_byte(even, odd).then_some(UTF_16BE)
    }
}

/// Returns the encoding of bytes that are not all ASCII. `is_all` says that no more follow.
pub(super) fn guess(bytes: &[u8], is_all: bool) -> &'static Encoding {
    let mut sound = 0;
    let mut broken = 0;
    for chunk in bytes.utf8_chunks() {
        sound += chunk
            .valid()
            .chars()
            .filter(|character| !character.is_ascii())
            .count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    let is_cut_short =
        !is_all && std::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none());
    // Mostly UTF-8 with some stray bytes is damaged UTF-8: a code page would garble the rest.
    // A few characters of a double-byte page can pass for it, though.
    let is_double_byte = broken > 0 && sound < 3 * broken && are_paired(bytes);
    if (sound >= broken && !is_double_byte) || is_cut_short {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, is_all);
    detector.guess(None, Utf8Detection::Deny)
}

/// Returns the double-byte encodings in which the bytes are sound, each with its first word that is
/// not ASCII. A short text in one of them is easily taken for another alphabet.
pub(super) fn rivals(bytes: &[u8]) -> Vec<(&'static Encoding, String)> {
    let reading = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        let word = text
            .split([',', ';', '\t', '\r', '\n'])
            .find(|word| !word.is_ascii())?;
        Some((encoding, word.to_owned()))
    };
    [SHIFT_JIS, GBK, EUC_KR, BIG5]
        .into_iter()
        .filter_map(reading)
        .collect()
}

/// Returns whether the bytes beyond ASCII all come in pairs, as Chinese does in GBK.
fn are_paired(bytes: &[u8]) -> bool {
    let is_paired = |run: &[u8]| {
        run[0].is_ascii() || run.len().is_multiple_of(2) && run.iter().all(|&byte| byte > 0xa0)
    };
    bytes
        .chunk_by(|a, b| a.is_ascii() == b.is_ascii())
        .all(is_paired)
}
