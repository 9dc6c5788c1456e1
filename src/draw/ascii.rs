//! The last pass over a screen for a terminal that lacks some of our symbols.

use ratatui::buffer::Buffer;

use super::theme::Theme;
use crate::support::text;

/// Our own symbols, and what stands in for them in ASCII and on the Linux console.
const STAND_INS: [(&str, char, char); 21] = [
    ("↔", '=', '='),
    ("━", '=', '═'),
    ("┃", '|', '║'),
    ("┏", '[', '╔'),
    ("┗", '[', '╚'),
    ("┣", '[', '╠'),
    ("┓", ']', '╗'),
    ("┛", ']', '╝'),
    ("┫", ']', '╣'),
    ("╭╮╰╯┌┐└┘┬┤", '+', '+'),
    ("─−–", '-', '-'),
    ("│", '|', '│'),
    ("┊", ':', ':'),
    ("▸▶→»", '>', '>'),
    ("◂◀←", '<', '<'),
    ("↓▼", 'v', 'v'),
    ("↑▲", '^', '^'),
    ("◆●•", '*', '*'),
    ("○°", 'o', 'o'),
    ("·…", '.', '·'),
    ("×✗", 'X', 'X'),
];

pub(crate) fn restrict(buffer: &mut Buffer, theme: &Theme) {
    if !theme.ascii && !theme.console {
        return;
    }
    for index in 0..buffer.content.len() {
        let symbol = buffer.content[index].symbol();
        if symbol.is_ascii() {
            continue;
        }
        if let Some(&(_, ascii, console)) =
            STAND_INS.iter().find(|(ours, ..)| ours.contains(symbol))
        {
            buffer.content[index].set_char(if theme.ascii { ascii } else { console });
        } else if theme.ascii {
            let plain = plain(symbol);
            let width = text::width(symbol).max(1);
            let letters = plain
                .chars()
                .filter(char::is_ascii_graphic)
                .chain(std::iter::repeat('?'));
            let cells = buffer.content[index..].iter_mut().take(width);
            for (cell, letter) in cells.zip(letters) {
                cell.set_char(letter);
            }
        }
    }
}

/// Returns the nearest that ASCII comes to the text.
pub(crate) fn plain(text: &str) -> String {
    deunicode::deunicode_with_tofu(text, "?")
}
