//! A terminal's bytes as keys, however a slow line splits or joins them.
//!
//! crossterm takes what one read gives for one key, so over SSH it would run the rest of an escape
//! sequence as commands.

use std::time::Duration;

use ratatui::layout::Position;

use super::{Arrow, Gesture, Key, Mouse};
use crate::terminal::Message;

const ESCAPE: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
const MAX_SEQUENCE: usize = 1 << 16;

const MAX_PASTE: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Decoder {
    pending: Vec<u8>,
    /// An escape has been given as a key, as nothing followed it in time. Its sequence may yet
    /// come.
    is_escape_spent: bool,
    /// Whether Esc and the next key count as two keys, and not as Alt with one. Before 3.5, tmux
    /// holds Esc back and sends it with the next key.
    pub joins_escape: bool,
}

/// How many bytes something takes, and what it is; `None` if more are needed.
type Parsed = Option<(usize, Option<Message>)>;

fn key(key: Key) -> Option<Message> {
    Some(Message::Gesture(Gesture::Key(key)))
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Message> {
        if std::mem::take(&mut self.is_escape_spent) && is_rest_of_sequence(bytes) {
            self.pending.push(ESCAPE);
        }
        // Ctrl-C on its own is typed, and gets out of a paste whose end was lost.
        if bytes == [0x03] && self.is_in_paste() {
            self.pending.clear();
        }
        self.pending.extend(bytes);
        let mut messages = Vec::new();
        let mut used = 0;
        while let Some((length, message)) = self.parse(&self.pending[used..]) {
            messages.extend(message);
            used += length;
        }
        self.pending.drain(..used);
        messages
    }

    fn parse(&self, bytes: &[u8]) -> Parsed {
        match bytes {
            [ESCAPE, next, ..] if self.joins_escape && !b"[O]P_^\t".contains(next) => {
                Some((1, key(Key::Esc)))
            }
            _ => parse(bytes),
        }
    }

    fn is_in_paste(&self) -> bool {
        self.pending.starts_with(PASTE_START)
    }

    /// Returns how long the rest of what has begun may take. The rest of a paste is text, however
    /// late it comes.
    pub fn patience(&self) -> Option<Duration> {
        Some(Duration::from_millis(match self.pending[..] {
            _ if self.pending.is_empty() || self.is_in_paste() => return None,
            // These may be whole keys: Esc, and Alt with a key that begins sequences.
            [ESCAPE] => 50,
            [ESCAPE, _] => 500,
            _ => 2000,
        }))
    }

    /// Stops waiting for the rest of a sequence. What is unfinished is dropped, and never run as
    /// keys.
    pub fn give_up(&mut self) -> Option<Message> {
        self.is_escape_spent = self.pending == [ESCAPE];
        self.pending.clear();
        key(Key::Esc).filter(|_| self.is_escape_spent)
    }
}

/// Returns whether the bytes are the rest of an escape sequence: `[` and a final letter in one read
/// cannot be typing.
fn is_rest_of_sequence(bytes: &[u8]) -> bool {
    match bytes {
        [b'[', next, ..] => matches!(next, b'<' | b'0'..=b'9' | b'A'..=b'F' | b'H'),
        [b'O', next, ..] => matches!(next, b'A'..=b'D' | b'F' | b'H' | b'P'),
        _ => false,
    }
}

fn parse(bytes: &[u8]) -> Parsed {
    let single = |pressed: Key| Some((1, key(pressed)));
    let swallowed =
        |skipped: usize| parse(&bytes[skipped..]).map(|(length, _)| (skipped + length, None));
    match *bytes {
        [] | [ESCAPE] => None,
        [ESCAPE, b'[' | b'O', ..] => sequence(bytes),
        // A terminal's reports go on with a digit or a sign. Anything else follows Alt and that
        // key.
        [ESCAPE, b']' | b'P' | b'_' | b'^'] => None,
        [ESCAPE, b']' | b'P', b'0'..=b'9' | b'>' | b'!', ..] => string(bytes),
        // The Linux console's Shift-Tab.
        [ESCAPE, b'\t', ..] => Some((2, key(Key::ShiftTab))),
        // A slow line joins Esc to the next key, which is taken for that where it is an arrow or
        // Ctrl-C.
        [ESCAPE, ESCAPE | 0x03, ..] => single(Key::Esc),
        // Alt and a key.
        [ESCAPE, ..] => swallowed(1),
        [b'\r' | b'\n', ..] => single(Key::Enter),
        [b'\t', ..] => single(Key::Tab),
        [0x7f | 0x08, ..] => single(Key::Backspace),
        [control @ ..0x20, ..] => single(Key::Ctrl(char::from(control + 0x40))),
        _ => {
            let start = &bytes[..bytes.len().min(4)];
            match (
                start.utf8_chunks().next()?.valid().chars().next(),
                str::from_utf8(start),
            ) {
                (Some(character), _) => Some((character.len_utf8(), key(Key::Char(character)))),
                (None, Err(error)) => Some((error.error_len()?, None)),
                (None, Ok(_)) => None,
            }
        }
    }
}

/// Parses a terminal's report, which runs up to a bell or to `ESC \`. Ctrl-C still ends one that
/// never does.
fn string(bytes: &[u8]) -> Parsed {
    match (2..bytes.len()).find(|&at| matches!(bytes[at], 0x03 | 0x07 | ESCAPE)) {
        Some(end) if bytes[end] == 0x07 => Some((end + 1, None)),
        Some(end) => Some((end, None)),
        None => (bytes.len() > MAX_SEQUENCE).then_some((bytes.len(), None)),
    }
}

fn sequence(bytes: &[u8]) -> Parsed {
    // Parameters run up to a final letter. Any other byte ends a broken sequence, and counts
    // itself. rxvt ends some keys with `$`.
    let is_final = |&at: &usize| {
        !(0x20..0x40).contains(&bytes[at])
            || bytes[at] == b'$' && bytes[2..at].iter().all(u8::is_ascii_digit)
    };
    let Some(end) = (2..bytes.len()).find(is_final) else {
        return (bytes.len() > MAX_SEQUENCE).then_some((bytes.len(), None));
    };
    let text = String::from_utf8_lossy(&bytes[2..end]);
    let numbers: Vec<_> = text
        .trim_start_matches('<')
        .split(';')
        .filter_map(|number| number.parse::<u16>().ok())
        .collect();
    match (bytes[end], &numbers[..]) {
        (b'$', _) => Some((end + 1, None)),
        (..0x40 | 0x7f.., _) => Some((end, None)),
        (last, _) if bytes[1] == b'O' => Some((
            end + 1,
            special(last, &[]).filter(|_| end == 2 && last.is_ascii_uppercase()),
        )),
        _ if text.starts_with(['?', '>', '=']) => Some((end + 1, None)),
        (b'~', [200]) => {
            let pasted = &bytes[end + 1..][..memchr::memmem::find(&bytes[end + 1..], PASTE_END)?];
            let text = String::from_utf8_lossy(&pasted[..pasted.len().min(MAX_PASTE)]);
            Some((
                end + 1 + pasted.len() + PASTE_END.len(),
                Some(Message::Gesture(Gesture::Paste(text.into()))),
            ))
        }
        (last @ (b'M' | b'm'), &[button, column, line]) => {
            Some((end + 1, mouse(button, last == b'm', column, line)))
        }
        // The oldest mouse reports, and the Linux console's function keys, go on after their
        // letter.
        (b'M', []) => {
            let [button, column, line] = bytes
                .get(3..6)?
                .first_chunk::<3>()?
                .map(|byte| u16::from(byte.saturating_sub(32)));
            Some((
                6,
                if button & 0b110_0011 == 3 {
                    mouse(0, true, column, line)
                } else {
                    mouse(button, false, column, line)
                },
            ))
        }
        (b'[', []) => Some((4, key(Key::F1).filter(|_| bytes.get(3) == Some(&b'A'))))
            .filter(|_| bytes.len() > 3),
        (b'n', [0]) => Some((end + 1, Some(Message::Received))),
        (last, numbers) => Some((end + 1, special(last, numbers))),
    }
}

fn special(last: u8, numbers: &[u16]) -> Option<Message> {
    // From 1, the bits say that Shift, Alt and Ctrl are held.
    let held = numbers.get(1).map_or(0, |held| held.saturating_sub(1));
    let arrow = if held & 1 == 1 || last.is_ascii_lowercase() {
        Key::ShiftArrow
    } else {
        Key::Arrow
    };
    key(match (last, numbers.first()) {
        _ if held & 2 == 2 => return None,
        (b'A', _) | (b'a', None) => arrow(Arrow::Up),
        (b'B', _) | (b'b', None) => arrow(Arrow::Down),
        (b'C', _) | (b'c', None) => arrow(Arrow::Right),
        (b'D', _) | (b'd', None) => arrow(Arrow::Left),
        (b'H', _) | (b'~', Some(1 | 7)) => Key::Home,
        (b'F', _) | (b'~', Some(4 | 8)) => Key::End,
        (b'~', Some(5)) => Key::PageUp,
        (b'~', Some(6)) => Key::PageDown,
        (b'Z', None) => Key::ShiftTab,
        (b'P', _) | (b'~', Some(11)) => Key::F1,
        (b'M', None) => Key::Enter,
        _ => return None,
    })
}

fn mouse(button: u16, is_release: bool, column: u16, line: u16) -> Option<Message> {
    // Shift, Alt and Ctrl make no difference.
    let action = match button & !0b1_1100 {
        0 if is_release => Mouse::Release,
        0 => Mouse::Press,
        32 => Mouse::Drag,
        64 => Mouse::Wheel(-1),
        65 => Mouse::Wheel(1),
        _ => return None,
    };
    Some(Message::Gesture(Gesture::Mouse(
        action,
        Position::new(column.saturating_sub(1), line.saturating_sub(1)),
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(messages: impl IntoIterator<Item = Message>) -> String {
        let name = |message| match message {
            Message::Gesture(Gesture::Key(key)) => format!("{key:?}"),
            Message::Gesture(other) => format!("{other:?}"),
            _ => "reply".into(),
        };
        messages.into_iter().map(name).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn keys_are_the_same_wherever_their_bytes_are_split() {
        let bytes = "\x1b[A\r\x1b[E\x1b[1;2Bé\x1bOC\x1b[<0;12;5M\x1b[6~\x1b[200~q\x1b5\x1b[201~\
                     \x03\x1b[0n東\x1b[Z"
            .as_bytes();
        let wanted = "Arrow(Up) Enter ShiftArrow(Down) Char('é') Arrow(Right) Mouse(Press, \
                      Position { x: 11, y: 4 }) PageDown Paste(\"q\\u{1b}5\") Ctrl('C') reply \
                      Char('東') ShiftTab";
        for size in 1..=bytes.len() {
            let mut decoder = Decoder::default();
            assert_eq!(
                names(bytes.chunks(size).flat_map(|chunk| decoder.feed(chunk))),
                wanted,
                "{size}"
            );
        }
    }

    #[test]
    fn an_unknown_sequence_or_an_alt_key_is_swallowed_whole() {
        let unknown = "\x1bx \x1bé \x1b\r \x1bO5P \x1bOd \x1b[7$ \x1b[1;3A \x1b[?62;4c \
                       \x1b[?1;2$y \x1b]11;rgb:0/0/0\x07 \x1bP>|xterm\x1b\\";
        for sequence in unknown.split(' ') {
            let bytes = format!("{sequence}j").into_bytes();
            for size in 1..=bytes.len() {
                let mut decoder = Decoder::default();
                assert_eq!(
                    names(bytes.chunks(size).flat_map(|chunk| decoder.feed(chunk))),
                    "Char('j')",
                    "{sequence:?}"
                );
            }
        }
    }

    #[test]
    fn alt_keys_swallow_nothing_and_a_paste_waits_for_its_end() {
        assert_eq!(
            names(Decoder::default().feed(b"\x1b]j\x1bPk\x1b_l\x1b\t")),
            "Char('j') Char('k') Char('l') ShiftTab"
        );
        for (rest, wanted) in [
            (&b"q\x1b[201~"[..], "Paste(\"abq\")"),
            (b"\x03", "Ctrl('C')"),
        ] {
            let mut decoder = Decoder::default();
            assert_eq!(
                (names(decoder.feed(b"\x1b[200~ab")), decoder.patience()),
                (String::new(), None)
            );
            assert_eq!(names(decoder.feed(rest)), wanted);
        }
    }

    #[test]
    fn the_late_rest_of_a_sequence_runs_no_command_but_a_typed_bracket_does() {
        for (late, wanted) in [
            ("[<64;12;5M", "Mouse(Wheel(-1), Position { x: 11, y: 4 })"),
            ("[A", "Arrow(Up)"),
            ("[", "Char('[')"),
        ] {
            let mut decoder = Decoder::default();
            assert_eq!(
                (names(decoder.feed(b"\x1b")), names(decoder.give_up())),
                (String::new(), "Esc".into())
            );
            assert_eq!(names(decoder.feed(late.as_bytes())), wanted);
        }
    }
}
