//! Typing a line of text.

use unicode_segmentation::UnicodeSegmentation;

use super::{Gesture, Key};
use crate::support::text::printable;

pub(crate) fn type_in(text: &mut String, gesture: &Gesture) {
    match gesture {
        Gesture::Paste(pasted) => text.push_str(&printable(pasted.trim())),
        Gesture::Key(key) => match *key {
            Key::Backspace => text.truncate(
                text.grapheme_indices(true)
                    .next_back()
                    .map_or(0, |(start, _)| start),
            ),
            Key::Ctrl('U') => text.clear(),
            Key::Ctrl('W') => text.truncate(
                text.trim_end_matches([' ', '/'])
                    .rfind([' ', '/'])
                    .map_or(0, |end| end + 1),
            ),
            Key::Char(character) => text.push(character),
            _ => {}
        },
        Gesture::Mouse(..) => {}
    }
}
