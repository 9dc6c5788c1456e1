//! A layout as characters: glyph fitting, colours, labels, and the escape codes that show them.

pub(crate) mod ansi;
pub(crate) mod ascii;

mod heading;
pub(crate) mod labels;
mod legend;
pub(crate) mod marks;
pub(crate) mod names;
pub(crate) mod naming;
pub(crate) mod palette;
#[cfg(feature = "cli")]
pub(crate) mod panel;
mod picture;
pub(crate) mod raster;
mod ruler;
mod rules;
mod scale;

mod margin;
pub(crate) mod spread;
mod stream_names;
mod subject;
#[cfg(test)]
mod tests;
mod theme;
mod window;
mod writing;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use unicode_segmentation::UnicodeSegmentation;

pub(crate) use heading::{Heading, MoreLines, time_remark};
pub(crate) use picture::Picture;
pub(crate) use ruler::{RULER_LINES, ticks};
pub(crate) use scale::Scale;
pub(crate) use subject::{Framing, Look, Subject};
pub use theme::Depth;
pub(crate) use theme::Theme;
pub(crate) use window::{HeightPattern, Window, chart_lines};

use crate::support::text;

/// Bounds the memory of a picture, whatever size is asked for.
pub(crate) const MAX_SIDE: u16 = 2000;

/// Writes text from `(x, y)`, cut to `room` columns and to the buffer. Gives the column after it.
pub(crate) fn put(buffer: &mut Buffer, x: u16, y: u16, room: u16, text: &str, style: Style) -> u16 {
    if !buffer.area.contains((x, y).into()) {
        return x;
    }
    let room = usize::from(room.min(buffer.area.right() - x));
    let text = text::clip(text, room);
    // What is left of a wide character that is half covered would push the line out of step.
    if x > buffer.area.x && text::width(buffer[(x - 1, y)].symbol()) > 1 {
        buffer[(x - 1, y)].set_char(' ');
    }
    let mut next = x;
    for grapheme in text.graphemes(true) {
        let width = text::width(grapheme) as u16;
        for (offset, symbol) in
            (0..width).zip(std::iter::once(grapheme).chain(std::iter::repeat(" ")))
        {
            let cell = &mut buffer[(next + offset, y)];
            cell.reset();
            cell.set_symbol(symbol).set_style(style);
        }
        next += width;
    }
    next
}

/// Writes styled spans along the first line of `area`, cut to its width.
pub(crate) fn put_line(buffer: &mut Buffer, area: Rect, line: &Line<'_>) -> u16 {
    let spans = line.spans.iter().filter(|_| !area.is_empty());
    spans.fold(area.x, |x, span| {
        put(
            buffer,
            x,
            area.y,
            area.right().saturating_sub(x),
            &span.content,
            line.style.patch(span.style),
        )
    })
}
