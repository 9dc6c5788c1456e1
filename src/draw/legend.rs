//! The streams' names above the plot.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::entries::{self, Entry, SWATCH};
use super::put;
use super::subject::Subject;

/// Gives the place of each name. `named` says which streams have theirs on the plot.
pub(super) fn draw(buffer: &mut Buffer, area: Rect, subject: Subject<'_>, named: &[bool]) -> Vec<(usize, Rect)> {
    let draw_entry = |Entry { stream, line, x, name }: Entry| {
        let (x, y) = (area.x + x, area.y + line);
        let Some(stream) = stream else {
            put(buffer, x, y, area.width, &name, Style::new().add_modifier(Modifier::DIM));
            return None;
        };
        let hue = subject.hues[stream];
        put(
            buffer,
            x,
            y,
            2,
            &subject.theme.fill(hue).to_string().repeat(2),
            Style::new().fg(subject.theme.colour(hue, false)),
        );
        let end = put(buffer, x + SWATCH, y, area.width, &name, Style::new());
        Some((stream, Rect { x: x + SWATCH, y, width: end - x - SWATCH, height: 1 }))
    };
    entries::arrange(subject.layout.table(), named, area.width, area.height)
        .into_iter()
        .filter_map(draw_entry)
        .collect()
}
