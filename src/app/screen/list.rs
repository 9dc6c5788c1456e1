//! The keys that every menu and scrolling panel shares.

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use super::overlay::Overlay;
use crate::app::App;
use crate::app::commands::{Command, KEYMAP};
use crate::draw::panel::Panel;
use crate::terminal::keymap::{key_line, stepped};
use crate::terminal::{Gesture, Key, Mouse};

/// What a key asks of a list.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::app) enum Reply {
    Stay,
    Pick,
    Close,
    Columns,
}

/// Moves among `count` places. `opener` is the command that opened the list, which also closes it.
pub(in crate::app) fn scroll(
    place: &mut usize,
    count: usize,
    gesture: &Gesture,
    opener: Command,
) -> Reply {
    let command = match *gesture {
        Gesture::Key(Key::Enter) => return Reply::Pick,
        Gesture::Key(key) => KEYMAP.command(key),
        Gesture::Mouse(Mouse::Wheel(step), _) => Some(Command::Row(step)),
        _ => None,
    };
    let step = match command {
        Some(Command::Row(step)) => step,
        Some(Command::Page(step)) => 10 * step,
        Some(Command::EndRow(end)) => end * isize::MAX,
        Some(Command::Data) => return Reply::Columns,
        Some(Command::Cancel | Command::Quit | Command::Back) => return Reply::Close,
        command if command == Some(opener) => return Reply::Close,
        _ => 0,
    };
    *place = stepped(*place, step, count.max(1));
    Reply::Stay
}

/// The same for entries that are numbered from 1.
pub(in crate::app) fn choose(
    place: &mut usize,
    count: usize,
    gesture: &Gesture,
    opener: Command,
) -> Reply {
    match gesture {
        Gesture::Key(key)
            if let Some(number) = key.digit().filter(|number| (1..=count).contains(number)) =>
        {
            *place = number - 1;
            Reply::Pick
        }
        _ => scroll(place, count, gesture, opener),
    }
}

/// The next page of a panel, and after the last the first.
pub(in crate::app) fn turned(app: &App, place: usize, count: usize) -> usize {
    let page = usize::from(app.overlay_area().height.saturating_sub(2)).max(1);
    if place + 1 < count {
        (place + page).min(count - 1)
    } else {
        0
    }
}

pub(in crate::app) fn menu_keys() -> Vec<Line<'static>> {
    [
        ("j k", "select the entry below, above"),
        ("Enter 1-9", "pick it, or one by its number"),
        ("Esc", "close the menu"),
    ]
    .map(|(keys, words)| key_line(keys, words))
    .into()
}

impl App {
    /// Does what the reply asks, and gives the overlay back if it was picked from.
    pub(in crate::app) fn obey<T: Overlay + 'static>(
        &mut self,
        overlay: Box<T>,
        reply: Reply,
    ) -> Option<Box<T>> {
        match reply {
            Reply::Pick => return Some(overlay),
            Reply::Close => {}
            Reply::Stay => self.show(overlay),
            Reply::Columns => {
                self.show(overlay);
                self.open_data_panel();
            }
        }
        None
    }

    pub(in crate::app) fn draw_menu(
        &self,
        buffer: &mut Buffer,
        title: &str,
        lines: Vec<Line<'static>>,
        selected: usize,
    ) {
        let panel = Panel {
            title,
            lines,
            footer: "j/k select · Enter picks · Esc closes",
        };
        let (panel, scroll) = panel.selecting(selected, self.overlay_area());
        panel.draw(buffer, self.overlay_area(), scroll);
    }
}
