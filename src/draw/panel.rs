//! A framed box of lines over the middle of the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::{
    Block, BorderType, Clear, List, ListState, Padding, Scrollbar, ScrollbarState, StatefulWidget,
    Widget,
};

use crate::support::text;

pub(crate) struct Panel<'a> {
    pub title: &'a str,
    pub lines: Vec<Line<'a>>,
    pub footer: &'a str,
}

/// Returns the columns that a panel in `area` can give its lines.
pub(crate) fn room(area: Rect) -> u16 {
    area.width.saturating_sub(4)
}

/// Users' text as lines at most `width` wide.
pub(crate) fn wrap(paragraphs: &str, width: u16) -> Vec<Line<'static>> {
    let options = textwrap::Options::new(usize::from(width).max(1))
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let wrap = |paragraph| {
        textwrap::wrap(&text::printable(paragraph), &options)
            .iter()
            .map(|line| Line::raw(line.to_string()))
            .collect::<Vec<_>>()
    };
    paragraphs.split('\n').flat_map(wrap).collect()
}

impl Panel<'_> {
    pub fn max_scroll(&self, area: Rect) -> usize {
        self.lines
            .len()
            .saturating_sub(area.height.saturating_sub(2).into())
    }

    /// Draws the lines from `scroll` on.
    pub fn draw(&self, buffer: &mut Buffer, area: Rect, scroll: usize) {
        self.draw_list(
            buffer,
            area,
            ListState::default().with_offset(scroll.min(self.max_scroll(area))),
        );
    }

    /// Draws the lines with one of them highlighted and in sight.
    pub fn draw_selecting(&self, buffer: &mut Buffer, area: Rect, selected: usize) {
        let scroll = (selected + 3).saturating_sub(area.height.into());
        self.draw_list(
            buffer,
            area,
            ListState::default()
                .with_offset(scroll)
                .with_selected(Some(selected)),
        );
    }

    fn draw_list(&self, buffer: &mut Buffer, area: Rect, mut state: ListState) {
        let hidden = self.max_scroll(area);
        let more = if state.offset() < hidden {
            "↓ more · "
        } else {
            ""
        };
        let footer = format!("─ {more}{} ", self.footer);
        let pointer = if state.selected().is_some() {
            "▸ "
        } else {
            ""
        };
        let widest = self.lines.iter().map(Line::width).max().unwrap_or(0) + text::width(pointer);
        let inner = widest
            .max(self.title.len() + 2)
            .max(text::width(&footer) - 1)
            .min(room(area).into());
        let width = inner as u16 + 4;
        let height = (self.lines.len() - hidden) as u16 + 2;
        let x = area.x + area.width.saturating_sub(width) / 2;
        let y = area.y + area.height.saturating_sub(height) / 2;
        let frame = Rect {
            x,
            y,
            width,
            height,
        }
        .intersection(area)
        .intersection(buffer.area);

        Clear.render(frame, buffer);
        // What is left of a wide character that is half covered would push its line out of step.
        for y in (frame.top()..frame.bottom()).filter(|_| frame.x > 0) {
            let before = &mut buffer[(frame.x - 1, y)];
            if text::width(before.symbol()) > 1 {
                before.set_char(' ');
            }
        }
        let block = Block::bordered()
            .border_type(BorderType::Rounded)
            .padding(Padding::horizontal(1))
            .title(Line::from(vec![
                "─".into(),
                format!(" {} ", self.title).bold(),
            ]))
            .title_bottom(footer);
        let lines = self
            .lines
            .iter()
            .map(|line| clipped(line, inner.saturating_sub(text::width(pointer))));
        let list = List::new(lines)
            .block(block)
            .highlight_symbol(pointer)
            .highlight_style(Style::new().bold().reversed());
        StatefulWidget::render(list, frame, buffer, &mut state);

        let side = frame.inner(Margin::new(0, 1));
        if hidden > 0 && !side.is_empty() {
            let bar = Scrollbar::default()
                .begin_symbol(None)
                .end_symbol(None)
                .track_symbol(None)
                .thumb_symbol("┃");
            bar.render(
                side,
                buffer,
                &mut ScrollbarState::new(hidden + 1).position(state.offset()),
            );
        }
    }
}

/// Returns the line as printable text of at most `room` columns.
fn clipped<'a>(line: &Line<'a>, mut room: usize) -> Line<'a> {
    let mut line = line.clone();
    for span in &mut line.spans {
        span.content = text::clip(&span.content, room).into();
        room -= text::width(&span.content);
    }
    line
}
