//! Input through crossterm's events, where the console gives keys and not bytes.

use std::io;
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{
    self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind,
};
use ratatui::layout::Position;

use super::{Arrow, Gesture, Key, Mouse};
use crate::terminal::Message;

/// The number of failed reads in a row that mean a dead terminal. One alone may be a resize to no
/// size at all.
const MAX_FAILURES: u32 = 100;

pub(in crate::terminal) fn watch(sender: Sender<Message>) -> io::Result<()> {
    // The first poll starts listening for resizes, which must come before the size is read.
    event::poll(Duration::ZERO)?;
    crate::support::threads::spawn(move || {
        let mut failures = 0;
        loop {
            let event = event::read();
            failures = if event.is_err() { failures + 1 } else { 0 };
            let messages = match event {
                Err(error) if failures > MAX_FAILURES => vec![Message::Failed(error)],
                Err(_) | Ok(Event::Resize(..)) => vec![Message::Redraw],
                Ok(event) => translate(event).into_iter().map(Message::Gesture).collect(),
            };
            if messages
                .into_iter()
                .any(|message| sender.send(message).is_err())
            {
                return;
            }
        }
    })
}

fn translate(event: Event) -> Vec<Gesture> {
    match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => {
            pressed(key).map(Gesture::Key).into_iter().collect()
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
            vec![Gesture::Mouse(
                action,
                Position::new(mouse.column, mouse.row),
            )]
        }
        Event::Paste(text) => vec![Gesture::Paste(text)],
        _ => Vec::new(),
    }
}

fn pressed(key: KeyEvent) -> Option<Key> {
    let [control, alt, shift] = [
        KeyModifiers::CONTROL,
        KeyModifiers::ALT,
        KeyModifiers::SHIFT,
    ]
    .map(|held| key.modifiers.contains(held));
    // Windows reports AltGr as both.
    let (control, alt) = (control && !alt, alt && !control);
    let arrow = if shift { Key::ShiftArrow } else { Key::Arrow };
    Some(match key.code {
        _ if alt => return None,
        KeyCode::Char('j') if control => Key::Enter,
        KeyCode::Char('h') if control => Key::Backspace,
        KeyCode::Char(letter) if control => Key::Ctrl(letter.to_ascii_uppercase()),
        KeyCode::Char(character) => Key::Char(character),
        KeyCode::Up => arrow(Arrow::Up),
        KeyCode::Down => arrow(Arrow::Down),
        KeyCode::Left => arrow(Arrow::Left),
        KeyCode::Right => arrow(Arrow::Right),
        KeyCode::BackTab => Key::ShiftTab,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::F(1) => Key::F1,
        KeyCode::Enter => Key::Enter,
        KeyCode::Tab => Key::Tab,
        KeyCode::Esc => Key::Esc,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_typed_with_alt_gr_is_that_character() {
        let key = KeyEvent::new(
            KeyCode::Char('{'),
            KeyModifiers::CONTROL | KeyModifiers::ALT,
        );
        assert_eq!(translate(Event::Key(key)), [Gesture::Key(Key::Char('{'))]);
    }
}
