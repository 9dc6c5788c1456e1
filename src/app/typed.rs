//! What the user types: a name to find, or a path.

use std::path::PathBuf;

use crate::draw::ascii;

/// Returns text as it is compared: case and accents aside.
pub fn folded(text: &str) -> String {
    let fold = |letter: char| {
        if ('\u{c0}'..'\u{250}').contains(&letter) {
            ascii::plain(&letter.to_string())
        } else {
            letter.into()
        }
    };
    if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.chars().map(fold).collect::<String>().to_lowercase()
    }
}

pub fn typed_path(text: &str) -> PathBuf {
    match (text.trim().strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(text.trim()),
    }
}
