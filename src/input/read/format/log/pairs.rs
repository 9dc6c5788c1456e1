//! The `key=value` fields of a line of a log.

use std::borrow::Cow;

/// Returns the text up to the next space, or in quotes up to the closing one, and the text after
/// it.
#[inline]
fn word(text: &str) -> (&str, &str, bool) {
    let bytes = text.as_bytes();
    let mut end = 1;
    while bytes.first() == Some(&b'"')
        && let Some(next) = bytes
            .get(end..)
            .and_then(|rest| memchr::memchr2(b'"', b'\\', rest))
    {
        end += next;
        if bytes[end] == b'"' {
            return (&text[1..end], &text[end + 1..], true);
        }
        end += 2;
    }
    let (word, rest) = text.split_at(
        bytes
            .iter()
            .position(|byte| matches!(byte, b' ' | b'\t'))
            .unwrap_or(text.len()),
    );
    (word, rest, false)
}

/// Works as `word`, for a value that is quoted as Python does it.
fn in_apostrophes(text: &str) -> Option<(&str, &str, bool)> {
    let (value, rest) = text.strip_prefix('\'')?.split_once('\'')?;
    (!rest.starts_with(char::is_alphanumeric)).then_some((value, rest, true))
}

/// Returns each word of the text, with its key if it is a field. Nothing in quotes is a key. In
/// `is_prose`, a comma or a bracket after a value is no part of it.
#[inline]
pub(super) fn words(
    mut rest: &str,
    is_prose: bool,
) -> impl Iterator<Item = (Option<&str>, Cow<'_, str>)> {
    std::iter::from_fn(move || {
        rest = &rest[rest.bytes().position(|byte| !b" \t([{,;".contains(&byte))?..];
        let is_in_key = |&byte: &u8| {
            if is_prose {
                is_in_plain_key(byte)
            } else {
                byte > b' ' && !b"=\"".contains(&byte)
            }
        };
        let (key, after) = rest.split_at(rest.bytes().take_while(is_in_key).count());
        let is_key = !key.is_empty() && (!is_prose || is_plain_key(key));
        let text = after
            .strip_prefix('=')
            .filter(|value| is_key && !value.starts_with('='));
        let (value, is_quoted);
        (value, rest, is_quoted) = text
            .and_then(in_apostrophes)
            .unwrap_or_else(|| word(text.unwrap_or(rest)));
        let value = match text {
            Some(_) if is_quoted && value.contains('\\') => unescaped(value).into(),
            Some(_) if is_prose && !is_quoted => without_punctuation(value).into(),
            _ => value.into(),
        };
        Some((text.map(|_| key), value))
    })
}

#[inline]
fn is_in_plain_key(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-' | b'@' | 128..)
}

/// Returns whether the key is one even in prose. logfmt takes any other too, such as `5xx` or
/// `http/status`.
#[inline]
pub(super) fn is_plain_key(key: &str) -> bool {
    key.bytes().all(is_in_plain_key)
        && !key.starts_with(|first: char| first.is_ascii_digit() || ".-".contains(first))
}

fn without_punctuation(value: &str) -> &str {
    let value = value.trim_end_matches([',', ';']);
    if value.contains(['(', '[', '{']) {
        value
    } else {
        value.trim_end_matches([')', ']', '}'])
    }
}

fn unescaped(value: &str) -> String {
    serde_json::from_str(&format!("\"{value}\"")).unwrap_or_else(|_| value.into())
}

/// Returns whether the line begins with a field, as in logfmt.
pub(super) fn opens(line: &str) -> bool {
    !line.starts_with([' ', '\t'])
        && words(line, true)
            .next()
            .is_some_and(|(key, _)| key.is_some())
}

/// Returns whether the line is logfmt: two fields or more, and little else.
pub(super) fn fill(line: &str) -> bool {
    let all = words(line, true).count();
    let fields = words(line, true).filter(|(key, _)| key.is_some()).count();
    opens(line) && fields > 1 && 3 * fields >= 2 * all
}
