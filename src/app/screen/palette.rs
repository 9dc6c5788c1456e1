//! `:` finds a command by its words, and runs it.

use ratatui::buffer::Buffer;
use ratatui::style::Stylize;
use ratatui::text::Line;

use crate::app::commands::{Command, KEYMAP};
use crate::app::{App, Overlay};
use crate::draw::panel::Panel;
use crate::terminal::keymap::stepped;
use crate::terminal::type_in;
use crate::terminal::{Gesture, Key, Way};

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
            words
                .split([' ', ',', '"'])
                .any(|word| word.to_lowercase().starts_with(wanted))
        };
        let is_found = |&(key, _, words): &(&str, Command, &str)| {
            key == self.query || query.split_whitespace().all(|wanted| has(words, wanted))
        };
        KEYMAP.each().filter(is_found).collect()
    }

    /// The query, and then the commands.
    pub fn lines(&self) -> Vec<Line<'static>> {
        let entries = self.found().into_iter().map(|(key, _, words)| {
            Line::from(vec![
                format!("{key:<10}").bold(),
                format!("{words:<44}").into(),
            ])
        });
        let mut lines = Vec::from_iter(
            std::iter::once(Line::from(vec![
                format!(": {}", self.query).bold(),
                " ".reversed(),
            ]))
            .chain(entries),
        );
        lines.extend(
            (lines.len() == 1).then(|| Line::raw(format!("{:<54}", "no command has those words"))),
        );
        lines
    }
}

impl Overlay for Palette {
    fn handle(mut self: Box<Self>, app: &mut App, gesture: Gesture) {
        let found = self.found();
        match gesture {
            Gesture::Key(Key::Esc) => return,
            Gesture::Key(Key::Enter) => {
                return found
                    .get(self.selected)
                    .into_iter()
                    .for_each(|&(_, command, _)| app.run(command));
            }
            Gesture::Key(Key::Arrow(Way::Down) | Key::Tab) => {
                self.selected = stepped(self.selected, 1, found.len().max(1))
            }
            Gesture::Key(Key::Arrow(Way::Up) | Key::ShiftTab) => {
                self.selected = self.selected.saturating_sub(1)
            }
            gesture => {
                type_in(&mut self.query, &gesture);
                self.selected = 0;
            }
        }
        app.show(self);
    }

    fn draw(&self, app: &App, buffer: &mut Buffer) {
        let panel = Panel {
            title: "Commands",
            lines: self.lines(),
            footer: "type its words · Enter runs it · Esc closes",
        };
        let (panel, scroll) = panel.selecting(self.selected + 1, app.overlay_area());
        panel.draw(buffer, app.overlay_area(), scroll);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        None
    }
}
