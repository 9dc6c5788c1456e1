//! `:` finds a command by its words, and runs it.

use ratatui::style::Stylize;
use ratatui::text::Line;

use crate::app::commands::{Command, KEYMAP};
use crate::app::{App, Mode, Overlay};
use crate::terminal::keymap::stepped;
use crate::terminal::type_in;
use crate::terminal::{Input, Key, Way};

#[derive(Default)]
pub(in crate::app) struct Palette {
    query: String,
    pub selected: usize,
}

impl Palette {
    /// Those in which each typed word begins a word, or is the key.
    fn found(&self) -> Vec<(&'static str, Command, &'static str)> {
        let query = self.query.to_lowercase();
        let has = |words: &str, wanted: &str| {
            words.split([' ', ',', '"']).any(|word| word.to_lowercase().starts_with(wanted))
        };
        let is_found = |&(key, _, words): &(&str, Command, &str)| {
            key == self.query || query.split_whitespace().all(|wanted| has(words, wanted))
        };
        KEYMAP.each().filter(is_found).collect()
    }

    /// The query, and then the commands.
    pub fn lines(&self) -> Vec<Line<'static>> {
        let entries = self
            .found()
            .into_iter()
            .map(|(key, _, words)| Line::from(vec![format!("{key:<10}").bold(), format!("{words:<44}").into()]));
        let mut lines = Vec::from_iter(
            std::iter::once(Line::from(vec![format!(": {}", self.query).bold(), " ".reversed()])).chain(entries),
        );
        lines.extend((lines.len() == 1).then(|| Line::raw(format!("{:<54}", "no command has those words"))));
        lines
    }
}

impl App {
    pub(in crate::app) fn handle_palette(&mut self, mut palette: Palette, input: Input) {
        let found = palette.found();
        match input {
            Input::Key(Key::Esc) => return,
            Input::Key(Key::Enter) => {
                return found.get(palette.selected).into_iter().for_each(|&(_, command, _)| self.run(command));
            }
            Input::Key(Key::Arrow(Way::Down) | Key::Tab) => {
                palette.selected = stepped(palette.selected, 1, found.len().max(1))
            }
            Input::Key(Key::Arrow(Way::Up) | Key::ShiftTab) => palette.selected = palette.selected.saturating_sub(1),
            input => {
                type_in(&mut palette.query, &input);
                palette.selected = 0;
            }
        }
        self.mode = Mode::Overlay(Overlay::Palette(palette));
    }
}
