//! A framed box of lines over the middle of the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;

use super::{put, put_line};
use crate::support::text;

pub(crate) struct Panel<'a> {
    pub title: &'a str,
    pub lines: Vec<Line<'a>>,
    pub footer: &'a str,
}

/// The columns that a panel in `area` can give its lines.
pub(crate) fn room(area: Rect) -> u16 {
    area.width.saturating_sub(4)
}

/// Users' text as lines at most `width` wide.
pub(crate) fn wrap(paragraphs: &str, width: u16) -> Vec<Line<'static>> {
    let options = textwrap::Options::new(usize::from(width).max(1))
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let wrap = |paragraph| {
        Vec::from_iter(
            textwrap::wrap(&text::printable(paragraph), &options)
                .iter()
                .map(|line| Line::raw(line.to_string())),
        )
    };
    paragraphs.split('\n').flat_map(wrap).collect()
}

impl Panel<'_> {
    /// Highlights a line. Also gives the scroll that keeps it in sight.
    pub fn selecting(mut self, selected: usize, area: Rect) -> (Self, usize) {
        for (index, line) in self.lines.iter_mut().enumerate() {
            line.spans
                .insert(0, if index == selected { "▸ " } else { "  " }.into());
        }
        self.lines[selected].style = Style::new().bold().reversed();
        (self, (selected + 3).saturating_sub(area.height.into()))
    }

    pub fn max_scroll(&self, area: Rect) -> usize {
        self.lines
            .len()
            .saturating_sub(area.height.saturating_sub(2).into())
    }

    pub fn draw(&self, buffer: &mut Buffer, area: Rect, scroll: usize) {
        let (hidden, scroll) = (self.max_scroll(area), scroll.min(self.max_scroll(area)));
        let footer = format!(
            " {}{} ",
            if scroll < hidden { "↓ more · " } else { "" },
            self.footer
        );
        let widest = self
            .lines
            .iter()
            .map(Line::width)
            .chain([self.title.len() + 2, text::width(&footer)])
            .max();
        let inner = widest.unwrap_or(0).min(room(area).into());
        let (width, height) = (inner as u16 + 4, (self.lines.len() - hidden) as u16 + 2);
        let (x, top) = (
            area.x + area.width.saturating_sub(width) / 2,
            area.y + area.height.saturating_sub(height) / 2,
        );
        for (y, line) in (top..area.bottom()).zip(0..height) {
            let (left, middle, right) = match line {
                0 => ('╭', "─", '╮'),
                _ if line + 1 == height => ('╰', "─", '╯'),
                _ => ('│', " ", '│'),
            };
            put(
                buffer,
                x,
                y,
                width,
                &format!("{left}{}{right}", middle.repeat(inner + 2)),
                Style::new(),
            );
            let content = match line {
                0 => &Line::from(format!(" {} ", self.title).bold()),
                _ if line + 1 == height => &Line::raw(&footer),
                _ => &self.lines[scroll + usize::from(line) - 1],
            };
            put_line(buffer, Rect::new(x + 2, y, inner as u16, 1), content);
        }
    }
}
