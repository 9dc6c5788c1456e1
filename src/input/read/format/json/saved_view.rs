//! Telling a saved view from a table, by the start of its JSON.

use super::syntax;
use super::syntax::Fault;

/// Returns whether text that starts so is a saved view and not a table; `None` if more of it would
/// tell.
pub(crate) fn is_saved_view(start: &[u8]) -> Option<bool> {
    let bytes = start
        .strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(start)
        .trim_ascii_start();
    if bytes.first()? != &b'{' {
        return Some(false);
    }
    let mut keys = Vec::new();
    let end = syntax::members(bytes, 0, |key, value| {
        keys.push((&bytes[key], bytes[value]));
        syntax::value_end(bytes, value, 1)
    });
    let has = |wanted: &str| keys.iter().any(|(key, _)| *key == wanted.as_bytes());
    let has_rows = keys.contains(&(b"\"rows\"", b'['));
    let is_view = has("\"excess_area\"")
        && has("\"excess_ratio\"")
        && (has_rows || end.is_err() || has("\"version\""))
        || has("\"version\"") && has("\"solver\"") && (has_rows || end.is_err())
        || has("\"version\"") && keys.len() == 1 && end.is_ok();
    // The start of a record may look like that of a view.
    if end == Err(Fault::Cut) && !(is_view && has_rows) {
        None
    } else {
        Some(is_view)
    }
}

/// Returns whether text that has ended inside its first object was a saved view.
pub(crate) fn is_cut_view(start: &[u8]) -> bool {
    ["\"version\"", "\"solver\""]
        .iter()
        .all(|key| memchr::memmem::find(start, key.as_bytes()).is_some())
}
