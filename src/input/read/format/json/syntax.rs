//! Finding where JSON values end, without building them.
//!
//! docs/architecture.md says why no crate does this.

use std::borrow::Cow;

use wide::u8x16;

use crate::input::limits::MAX_NESTING;
use crate::input::read::cell::CellType;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Fault {
    /// The text ends inside the value.
    Cut,
    Deep,
    /// The byte at this place does not belong there.
    Unexpected(usize),
}

/// The place after what was read.
pub(super) type End = Result<usize, Fault>;

/// Returns the first byte from `at` on that is not space, and its place.
#[inline]
pub(super) fn next(bytes: &[u8], mut at: usize) -> Result<(u8, usize), Fault> {
    loop {
        match *bytes.get(at).ok_or(Fault::Cut)? {
            byte @ b'!'.. => return Ok((byte, at)),
            b' ' | b'\n' | b'\t' | b'\r' => at += 1,
            byte => return Ok((byte, at)),
        }
    }
}

/// Returns the end of the string whose opening quote is at `at`.
#[inline(always)]
fn string_end(bytes: &[u8], mut at: usize) -> End {
    at += 1;
    loop {
        while let Some(&chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let is = |byte: u8| u8x16::from_array(chunk).simd_eq(u8x16::splat(byte));
            match (is(b'"') | is(b'\\') | is(b'\n')).to_bitmask() {
                0 => at += 16,
                mask => {
                    at += mask.trailing_zeros() as usize;
                    break;
                }
            }
        }
        match *bytes.get(at).ok_or(Fault::Cut)? {
            b'"' => return Ok(at + 1),
            b'\n' => return Err(Fault::Unexpected(at)),
            b'\\' if bytes.get(at + 1) != Some(&b'\n') => at += 2,
            _ => at += 1,
        }
    }
}

#[inline(always)]
fn scalar_end(bytes: &[u8], at: usize) -> End {
    let digits = |from: usize| {
        from + bytes[from..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    };
    let start = at + usize::from(bytes[at] == b'-');
    let mut end = digits(start);
    if end == start {
        let words: [&[u8]; 5] = [b"null", b"true", b"false", b"NaN", b"Infinity"];
        let rest = &bytes[start..];
        return match words.iter().find(|word| rest.starts_with(word)) {
            Some(word) => Ok(start + word.len()),
            None if words.iter().any(|word| word.starts_with(rest)) => Err(Fault::Cut),
            None => Err(Fault::Unexpected(at)),
        };
    }
    if bytes.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        end = digits(end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-'))));
    }
    Ok(end)
}

/// Returns the end of the value that starts at `at`, inside `depth` others.
#[inline(always)]
pub(super) fn value_end(bytes: &[u8], at: usize, depth: usize) -> End {
    match *bytes.get(at).ok_or(Fault::Cut)? {
        b'"' => string_end(bytes, at),
        b'{' | b'[' => container_end(bytes, at, depth),
        _ => scalar_end(bytes, at),
    }
}

fn container_end(bytes: &[u8], at: usize, depth: usize) -> End {
    match bytes[at] {
        _ if depth >= MAX_NESTING => Err(Fault::Deep),
        b'{' => members(bytes, at, |_, value| value_end(bytes, value, depth + 1)),
        _ => items(bytes, at, |value| value_end(bytes, value, depth + 1)),
    }
}

/// Calls `read` with the start of each item of the array, or each key of the object, that opens at
/// `at`.
#[inline]
pub(super) fn items(bytes: &[u8], at: usize, mut read: impl FnMut(usize) -> End) -> End {
    let closer = if bytes[at] == b'{' { b'}' } else { b']' };
    let (first, mut at) = next(bytes, at + 1)?;
    if first == closer {
        return Ok(at + 1);
    }
    loop {
        match next(bytes, read(at)?)? {
            (b',', comma) => at = next(bytes, comma + 1)?.1,
            (byte, end) if byte == closer => return Ok(end + 1),
            (_, place) => return Err(Fault::Unexpected(place)),
        }
    }
}

/// Calls `read` with the place of each quoted key of an object, and the start of its value.
#[inline]
pub(super) fn members(
    bytes: &[u8],
    at: usize,
    mut read: impl FnMut(std::ops::Range<usize>, usize) -> End,
) -> End {
    items(bytes, at, |key| {
        let end = key_end(bytes, key)?;
        read(key..end, value_start(bytes, end)?)
    })
}

#[inline]
pub(super) fn key_end(bytes: &[u8], at: usize) -> End {
    if bytes[at] == b'"' {
        string_end(bytes, at)
    } else {
        Err(Fault::Unexpected(at))
    }
}

/// Returns the start of the value whose key ends at `key_end`.
#[inline(always)]
pub(super) fn value_start(bytes: &[u8], key_end: usize) -> End {
    match next(bytes, key_end)? {
        (b':', colon) => Ok(next(bytes, colon + 1)?.1),
        (_, place) => Err(Fault::Unexpected(place)),
    }
}

/// Returns a whole value as a cell.
#[inline]
pub(super) fn cell(value: &str) -> (Cow<'_, str>, CellType) {
    match value.as_bytes() {
        [b'"', ..] => (unescaped(&value[1..value.len() - 1]), CellType::Text),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => (value.into(), CellType::Number),
        [b'{' | b'[', ..] => (value.into(), CellType::Nested),
        b"null" | b"NaN" => ("".into(), CellType::Text),
        _ => (value.into(), CellType::Text),
    }
}

#[inline]
fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.as_bytes().contains(&b'\\') {
        return text.into();
    }
    let mut units = Vec::new();
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let code = escape
            .strip_prefix('u')
            .and_then(|hex| u16::from_str_radix(hex.get(..4)?, 16).ok());
        let letter = escape
            .bytes()
            .next()
            .and_then(|letter| b"bfnrt\"\\/".iter().position(|&known| known == letter));
        let (unit, length) = match (code, letter) {
            (Some(code), _) => (code, 5),
            (_, Some(place)) => (b"\x08\x0c\n\r\t\"\\/"[place].into(), 1),
            _ => (b'\\'.into(), 0),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units).into()
}
