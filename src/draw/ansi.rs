//! Buffers as text with escape codes, as few as will do.
//!
//! The usual backend writes the 16 basic colours in their 256-colour form, which a 16-colour
//! terminal does not understand, and repeats both colours whenever one changes.

use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

const MODIFIER_CODES: [(Modifier, &str); 4] = [
    (Modifier::BOLD, "1;"),
    (Modifier::DIM, "2;"),
    (Modifier::UNDERLINED, "4;"),
    (Modifier::REVERSED, "7;"),
];

/// The style that the terminal is in.
#[derive(Default, PartialEq)]
struct Pen {
    fore: Color,
    back: Color,
    modifier: Modifier,
}

impl Pen {
    /// Returns the nearest pen that draws the cell. A blank shows only its background.
    fn nearest_for(&self, cell: &Cell) -> Self {
        let is_blank = cell.symbol() == " "
            && !(cell.modifier | self.modifier)
                .intersects(Modifier::REVERSED | Modifier::UNDERLINED);
        let (fore, modifier) = if is_blank {
            (self.fore, self.modifier)
        } else {
            (cell.fg, cell.modifier)
        };
        Self {
            fore,
            back: cell.bg,
            modifier,
        }
    }

    fn suits(&self, cell: &Cell) -> bool {
        self.nearest_for(cell) == *self
    }

    fn write(&mut self, cell: &Cell, out: &mut String) {
        self.change(self.nearest_for(cell), out);
        out.push_str(cell.symbol());
    }

    fn change(&mut self, to: Self, out: &mut String) {
        if *self == to {
            return;
        }
        out.push_str("\x1b[");
        if !to.modifier.contains(self.modifier) || to == Self::default() {
            out.push_str("0;");
            *self = Self::default();
        }
        out.extend(
            MODIFIER_CODES
                .iter()
                .filter(|(flag, _)| (to.modifier - self.modifier).contains(*flag))
                .map(|(_, code)| *code),
        );
        for (from, to, base) in [(self.fore, to.fore, 30), (self.back, to.back, 40)] {
            match to {
                _ if from == to => {}
                Color::Indexed(index @ ..8) => push_codes(&[base + index], out),
                Color::Indexed(index @ ..16) => push_codes(&[base + 52 + index], out),
                Color::Indexed(index) => push_codes(&[base + 8, 5, index], out),
                Color::Rgb(red, green, blue) => push_codes(&[base + 8, 2, red, green, blue], out),
                _ => push_codes(&[base + 9], out),
            }
        }
        out.pop();
        out.push('m');
        *self = to;
    }
}

/// Appends the escape codes by hand, as `write!` would take most of a frame's time here.
fn push_codes(codes: &[u8], out: &mut String) {
    for &code in codes {
        let digits = [code / 100, code / 10 % 10, code % 10];
        out.extend(
            digits[usize::from(code < 100) + usize::from(code < 10)..]
                .iter()
                .map(|digit| char::from(b'0' + digit)),
        );
        out.push(';');
    }
}

/// Returns the cells of a line with their columns, without those that a wide character covers.
fn visible(line: &[Cell]) -> impl Iterator<Item = (usize, &Cell)> {
    let next = |&x: &usize| {
        Some(
            x + line.get(x).map(|cell| {
                if is_narrow(cell) {
                    1
                } else {
                    cell.symbol().width().max(1)
                }
            })?,
        )
    };
    std::iter::successors(Some(0), next).map_while(|x| Some((x, line.get(x)?)))
}

/// Returns whether every terminal agrees that the cell is one column wide: ASCII, lines and blocks.
fn is_narrow(cell: &Cell) -> bool {
    matches!(cell.symbol().as_bytes(), [_] | [0xe2, 0x94..=0x96, _])
}

/// Returns the whole buffer as lines, with styles or as plain text.
pub(crate) fn lines(buffer: &Buffer, styled: bool) -> String {
    let mut out = String::new();
    let mut pen = Pen::default();
    for line in buffer.content.chunks(usize::from(buffer.area.width).max(1)) {
        for (_, cell) in visible(line) {
            if styled {
                pen.write(cell, &mut out);
            } else {
                out.push_str(cell.symbol());
            }
        }
        pen.change(Pen::default(), &mut out);
        out.push('\n');
    }
    out
}

/// Appends what turns line `y` from `old` into `new`, which is as long.
pub(crate) fn line_changes(old: &[Cell], new: &[Cell], y: usize, out: &mut String) {
    let mut pen = Pen::default();
    let mut cursor = None;
    for (x, cell) in visible(new) {
        // The cell after a wide one was covered, whatever the buffer held for it.
        if *cell == old[x] && (x == 0 || is_narrow(&old[x - 1]) || old[x - 1] == new[x - 1]) {
            continue;
        }
        match cursor {
            // Writing a few cells again is shorter than passing over them.
            Some(from)
                if x <= from + 3
                    && new[from..x]
                        .iter()
                        .all(|cell| cell.symbol().len() == 1 && pen.suits(cell)) =>
            {
                for cell in &new[from..x] {
                    out.push_str(cell.symbol());
                }
            }
            Some(from) => {
                let _ = write!(out, "\x1b[{}C", x - from);
            }
            None => {
                let _ = write!(out, "\x1b[{};{}H", y + 1, x + 1);
            }
        }
        pen.write(cell, out);
        // Terminals disagree on the width of emoji, so the next cell gets its own address.
        cursor = (is_narrow(cell) || cell.symbol().len() == 2).then_some(x + 1);
    }
    pen.change(Pen::default(), out);
}
