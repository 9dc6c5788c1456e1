//! `:` finds a command by its words, and runs it.

use ratatui::buffer::Buffer;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::menu::Menu;
use super::{Context, Outcome, Overlay};
use crate::app::commands::{Command, KEYMAP};
use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::draw::panel::Panel;
use crate::terminal::keymap::stepped;
use crate::terminal::{Arrow, Gesture, Key, LineInput, Typing};

pub struct Palette {
    query: LineInput,
    menu: Menu<Command>,
}

impl Palette {
    pub fn new() -> Self {
        Self {
            query: LineInput::default(),
            menu: commands_with(""),
        }
    }
}

/// Lists the commands in whose words each typed word begins one, or whose key was typed.
fn commands_with(query: &str) -> Menu<Command> {
    let wanted = query.to_lowercase();
    let mut menu = Menu::new(Command::Palette);
    for (key, command, words) in KEYMAP.each() {
        let has = |wanted: &str| {
            words
                .split([' ', ',', '"'])
                .any(|word| word.to_lowercase().starts_with(wanted))
        };
        if key == query || wanted.split_whitespace().all(has) {
            let line = Line::from(vec![
                format!("{key:<10}").bold(),
                format!("{words:<44}").into(),
            ]);
            menu.entries.push((command, line));
        }
    }
    menu
}

impl Overlay for Palette {
    fn handle(&mut self, gesture: Gesture, _: &mut Document, _: &mut Reader) -> Outcome {
        let step = match (self.query.handle(&gesture), &gesture) {
            (Typing::Cancelled, _) => return Outcome::Close,
            (Typing::Entered, _) => {
                return self
                    .menu
                    .handle(&gesture)
                    .map_or(Outcome::Close, |&command| Outcome::Run(command));
            }
            (_, Gesture::Key(Key::Arrow(Arrow::Down) | Key::Tab)) => 1,
            (_, Gesture::Key(Key::Arrow(Arrow::Up) | Key::ShiftTab)) => -1,
            _ => {
                self.menu = commands_with(&self.query.text);
                0
            }
        };
        self.menu.selected = stepped(self.menu.selected, step, self.menu.entries.len().max(1));
        Outcome::Stay
    }

    fn draw(&self, _: Context<'_>, buffer: &mut Buffer) {
        let panel = Panel {
            title: "Commands",
            lines: vec![self.query.line(":", 54)],
            footer: "type its words · Enter runs it · Esc closes",
        };
        let none = self
            .menu
            .entries
            .is_empty()
            .then(|| Line::raw(format!("{:<54}", "no command has those words")));
        self.menu.draw(buffer, panel, none.as_slice());
    }
}
