//! A line of text that is being typed.

use ratatui::style::Stylize;
use ratatui::text::Line;
use unicode_segmentation::UnicodeSegmentation;

use super::{Gesture, Key};
use crate::support::text::{self, printable};

#[derive(Default)]
pub(crate) struct LineInput {
    pub text: String,
}

/// What a key did to a line.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Typing {
    GoesOn,
    Entered,
    Cancelled,
}

impl LineInput {
    pub fn handle(&mut self, gesture: &Gesture) -> Typing {
        let text = &mut self.text;
        match gesture {
            Gesture::Key(Key::Enter) => return Typing::Entered,
            Gesture::Key(Key::Esc) => return Typing::Cancelled,
            Gesture::Key(Key::Char(character)) => text.push(*character),
            Gesture::Key(Key::Backspace) => {
                let last = text.grapheme_indices(true).next_back();
                text.truncate(last.map_or(0, |(start, _)| start));
            }
            Gesture::Key(Key::Ctrl('U')) => text.clear(),
            Gesture::Key(Key::Ctrl('W')) => {
                let before_word = text.trim_end_matches([' ', '/']).rfind([' ', '/']);
                text.truncate(before_word.map_or(0, |end| end + 1));
            }
            Gesture::Paste(pasted) => text.push_str(&printable(pasted.trim())),
            _ => {}
        }
        Typing::GoesOn
    }

    /// Returns the label, the text and a cursor, in `room` columns. The end of a long text stays in
    /// sight.
    pub fn line(&self, label: &str, room: u16) -> Line<'static> {
        let room = usize::from(room).saturating_sub(text::width(label) + 3);
        let ends = self
            .text
            .grapheme_indices(true)
            .rev()
            .map(|(start, _)| &self.text[start..]);
        let end = ends
            .take_while(|end| text::width(end) <= room)
            .last()
            .unwrap_or_default();
        Line::from(vec![
            format!(" {label} ").bold(),
            end.to_owned().into(),
            " ".reversed(),
        ])
    }
}
