//! The menu that every list of choices is, and the keys that it shares with scrolling panels.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Outcome;
use crate::app::areas;
use crate::app::commands::{Command, KEYMAP};
use crate::draw::panel::Panel;
use crate::terminal::keymap::{key_line, stepped};
use crate::terminal::{Gesture, Key, Mouse};

pub struct Menu<T> {
    pub entries: Vec<(T, Line<'static>)>,
    pub selected: usize,
    /// The command that opened the menu, which also closes it.
    opener: Command,
}

impl<T> Menu<T> {
    pub fn new(opener: Command) -> Self {
        Self {
            entries: Vec::new(),
            selected: 0,
            opener,
        }
    }

    /// Adds an entry after its number, which is the key that picks it.
    pub fn add(&mut self, choice: T, words: impl Into<Line<'static>>) {
        let mut line = words.into();
        line.spans
            .insert(0, format!("{} ", self.entries.len() + 1).into());
        self.entries.push((choice, line));
    }

    /// Returns the choice that the gesture picks, or else what follows it.
    pub fn handle(&mut self, gesture: &Gesture) -> Result<&T, Outcome> {
        let picked = match gesture {
            Gesture::Key(Key::Enter) => self.selected,
            Gesture::Key(key) if let Some(number @ 1..) = key.digit() => number - 1,
            _ => {
                return Err(scroll(
                    &mut self.selected,
                    self.entries.len(),
                    gesture,
                    self.opener,
                ));
            }
        };
        self.entries
            .get(picked)
            .map(|(choice, _)| choice)
            .ok_or(Outcome::Stay)
    }

    /// Draws the entries under the panel's own lines.
    pub fn draw(&self, buffer: &mut Buffer, mut panel: Panel<'_>, after: &[Line<'static>]) {
        let selected = panel.lines.len() + self.selected;
        panel
            .lines
            .extend(self.entries.iter().map(|(_, line)| line.clone()));
        panel.lines.extend_from_slice(after);
        panel.draw_selecting(buffer, areas::above_bars(buffer.area), selected);
    }
}

/// Returns the usual frame for a menu.
pub fn frame(title: &str) -> Panel<'_> {
    Panel {
        title,
        lines: Vec::new(),
        footer: "j/k select · Enter picks · Esc closes",
    }
}

pub fn keys() -> Vec<Line<'static>> {
    vec![
        key_line("j k", "select the entry below, above"),
        key_line("Enter 1-9", "pick it, or one by its number"),
        key_line("Esc", "close the menu"),
    ]
}

/// Moves among `count` places. `opener` is the command that opened the list, which also closes it.
pub fn scroll(place: &mut usize, count: usize, gesture: &Gesture, opener: Command) -> Outcome {
    let step = match (gesture, KEYMAP.command_of(gesture)) {
        (&Gesture::Mouse(Mouse::Wheel(step), _), _) | (_, Some(Command::Row(step))) => step,
        (_, Some(Command::Page(step))) => 10 * step,
        (_, Some(Command::EndRow(end))) => end * isize::MAX,
        (_, Some(Command::Data)) => return Outcome::Columns,
        (Gesture::Key(Key::Enter), _)
        | (_, Some(Command::Cancel | Command::Quit | Command::Back)) => return Outcome::Close,
        (_, command) if command == Some(opener) => return Outcome::Close,
        _ => 0,
    };
    *place = stepped(*place, step, count.max(1));
    Outcome::Stay
}

/// Returns the place on the next page of a panel, and after the last page the first.
pub fn turned(place: usize, count: usize, screen: Rect) -> usize {
    let page = usize::from(areas::above_bars(screen).height.saturating_sub(2)).max(1);
    if place + 1 < count {
        (place + page).min(count - 1)
    } else {
        0
    }
}
