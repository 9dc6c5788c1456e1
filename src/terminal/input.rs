//! Keys and the mouse, reduced to what the screens tell apart.

use std::io;
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::layout::Position;

use super::Message;

/// One failed read may be a resize to no size at all; this many in a row is a dead terminal.
const MAX_FAILURES: u32 = 100;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Input {
    /// A character, or a name as the help shows it: `Enter`, `Ctrl-R`, `Shift-Up`.
    Key(String),
    Mouse(Mouse, Position),
    Paste(String),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Mouse {
    Press,
    Drag,
    Release,
    Wheel(isize),
}

/// Reads on a thread of its own, which a hang-up can leave spinning without harm to the rest.
pub(super) fn watch(sender: Sender<Message>) -> io::Result<()> {
    // The first poll starts listening for resizes, which must come before the size is read.
    event::poll(Duration::ZERO)?;
    std::thread::spawn(move || {
        let mut failures = 0;
        loop {
            let event = event::read();
            failures = if event.is_err() { failures + 1 } else { 0 };
            let messages = match event {
                Err(error) if failures > MAX_FAILURES => vec![Message::Failed(error)],
                Err(_) | Ok(Event::Resize(..)) => vec![Message::Redraw],
                Ok(event) => translate(event).into_iter().map(Message::Input).collect(),
            };
            if messages.into_iter().any(|message| sender.send(message).is_err()) {
                return;
            }
        }
    });
    Ok(())
}

fn translate(event: Event) -> Vec<Input> {
    match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => {
            // Over a slow line Esc and the next key arrive together, and read as one key with Alt.
            let escape = key.modifiers.contains(KeyModifiers::ALT) && matches!(key.code, KeyCode::Char(_));
            escape.then(|| "Esc".into()).into_iter().chain(name(key)).map(Input::Key).collect()
        }
        Event::Mouse(mouse) => {
            let action = match mouse.kind {
                MouseEventKind::Down(MouseButton::Left) => Mouse::Press,
                MouseEventKind::Drag(MouseButton::Left) => Mouse::Drag,
                MouseEventKind::Up(MouseButton::Left) => Mouse::Release,
                MouseEventKind::ScrollDown => Mouse::Wheel(1),
                MouseEventKind::ScrollUp => Mouse::Wheel(-1),
                _ => return Vec::new(),
            };
            vec![Input::Mouse(action, Position::new(mouse.column, mouse.row))]
        }
        Event::Paste(text) => vec![Input::Paste(text)],
        _ => Vec::new(),
    }
}

fn name(key: KeyEvent) -> Option<String> {
    let [control, shift] = [KeyModifiers::CONTROL, KeyModifiers::SHIFT].map(|held| key.modifiers.contains(held));
    Some(match key.code {
        KeyCode::Char('j') if control => "Enter".into(),
        KeyCode::Char('h') if control => "Backspace".into(),
        KeyCode::Char(letter) if control => format!("Ctrl-{}", letter.to_ascii_uppercase()),
        KeyCode::Char(' ') => "Space".into(),
        KeyCode::Char(character) => character.into(),
        arrow @ (KeyCode::Up | KeyCode::Down | KeyCode::Left | KeyCode::Right) => {
            format!("{}{arrow:?}", if shift { "Shift-" } else { "" })
        }
        KeyCode::PageUp => "PgUp".into(),
        KeyCode::PageDown => "PgDn".into(),
        KeyCode::F(number) => format!("F{number}"),
        key @ (KeyCode::Enter | KeyCode::Tab | KeyCode::Esc | KeyCode::Backspace | KeyCode::Home | KeyCode::End) => {
            format!("{key:?}")
        }
        _ => return None,
    })
}
