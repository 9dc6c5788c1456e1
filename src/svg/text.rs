//! Text on the page: made safe, measured and wrapped.

use std::io::{self, Write};

use unicode_segmentation::UnicodeSegmentation;

use crate::support::text::{self, printable};

/// The distance between baselines, in sizes of the font.
const LEADING: f64 = 1.25;

/// Escapes the text for XML and HTML alike.
pub(crate) fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Returns a character's width in ems. The reader's font is unknown, so these are at least the
/// widths in DejaVu Sans, the widest usual one.
fn advance(grapheme: &str) -> f64 {
    match grapheme.chars().next().unwrap_or(' ') {
        'i' | 'j' | 'l' | 'I' | '\'' => 0.3,
        ' ' | '.' | ',' | ':' | ';' | '|' | '/' | '\\' | '·' | 'f' | '-' => 0.36,
        'r' | 't' | '(' | ')' | '[' | ']' | '!' => 0.42,
        'c' | 's' | 'z' => 0.55,
        'm' | 'M' | 'W' | '@' | '%' => 1.0,
        'w' | '<' | '>' | '=' | '+' | '#' | '~' | '^' => 0.84,
        'A'..='Z' | '&' => 0.79,
        '!'..='~' | 'ç'..='ÿ' | 'à'..='å' => 0.64,
        _ if text::width(grapheme) > 1 => 1.3,
        _ => 1.1,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Font {
    pub size: f64,
    pub is_bold: bool,
}

/// Lines of text in one font.
pub(super) struct Block {
    font: Font,
    lines: Vec<String>,
}

impl Font {
    pub fn width(self, text: &str) -> f64 {
        self.size
            * if self.is_bold { 1.15 } else { 1.0 }
            * printable(text).graphemes(true).map(advance).sum::<f64>()
    }

    pub fn line(self) -> f64 {
        (LEADING * self.size).ceil()
    }

    pub fn whole(self, text: &str) -> Block {
        Block {
            font: self,
            lines: vec![text.into()],
        }
    }

    /// Makes a block of lines that were broken between words.
    pub fn lines<'a>(self, lines: impl Iterator<Item = &'a str>) -> Block {
        let mut lines: Vec<_> = lines.map(String::from).collect();
        // A search for the whole text finds its spaces too.
        for line in lines
            .iter_mut()
            .rev()
            .skip(1)
            .filter(|line| !line.ends_with(['/', '_']))
        {
            line.push(' ');
        }
        Block { font: self, lines }
    }

    /// Breaks between words, or inside one that is wider than a line. Nothing is left out.
    pub fn wrap(self, text: &str, room: f64) -> Block {
        let text = printable(text);
        let mut lines = vec![String::new()];
        let mut used = 0.0;
        for word in text.split_inclusive([' ', '/']) {
            let pieces = if self.width(word.trim_end()) <= room {
                vec![word]
            } else {
                word.graphemes(true).collect()
            };
            for piece in pieces {
                if used > 0.0 && piece != " " && used + self.width(piece.trim_end()) > room + 1e-6 {
                    lines.push(String::new());
                    used = 0.0;
                }
                used += self.width(piece);
                if let Some(line) = lines.last_mut() {
                    line.push_str(piece);
                }
            }
        }
        Block { font: self, lines }
    }
}

impl Block {
    pub fn width(&self) -> f64 {
        self.lines
            .iter()
            .map(|line| self.font.width(line.trim_end()))
            .fold(0.0, f64::max)
    }

    pub fn height(&self) -> f64 {
        self.font.line() * self.lines.len() as f64
    }

    /// Writes one `text` element, so that a search finds all of it. `style` holds further
    /// attributes.
    pub fn write(&self, out: &mut dyn Write, x: f64, top: f64, style: &str) -> io::Result<()> {
        let Font { size, is_bold } = self.font;
        let baseline = |line: usize| top + (line as f64 + 0.5) * self.font.line() + 0.35 * size;
        let weight = if is_bold {
            r#" font-weight="bold""#
        } else {
            ""
        };
        write!(
            out,
            r#"<text x="{x:.1}" y="{:.1}" font-size="{size}"{weight}{style}>"#,
            baseline(0)
        )?;
        write!(out, "{}", escaped(&self.lines[0]))?;
        for (index, line) in self.lines.iter().enumerate().skip(1) {
            write!(
                out,
                r#"<tspan x="{x:.1}" y="{:.1}">{}</tspan>"#,
                baseline(index),
                escaped(line)
            )?;
        }
        writeln!(out, "</text>")
    }
}
