//! A scale of x under the plot, with some positions marked.

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use super::{Scale, put};
use crate::support::text::{round_below, rounded};

pub(crate) const RULER_LINES: u16 = 2;
/// The most columns between two ticks.
const TICK_SPACING: f64 = 18.0;

/// Returns round positions from 0 to `end`, at most `spacing` apart.
pub(crate) fn ticks(end: f64, spacing: f64) -> impl Iterator<Item = f64> {
    let step = round_below(spacing);
    (0..200)
        .map(move |count| f64::from(count) * step)
        .take_while(move |&x| x <= end * (1.0 + 1e-9))
}

impl Scale {
    /// Draws the ruler. Marked positions get their numbers first, and ticks theirs where there is
    /// still room.
    pub fn draw_ruler(&self, buffer: &mut Buffer, positions: &[f64]) {
        let plot = self.plot;
        let dim = Style::new().dim();
        if plot.is_empty() {
            return;
        }
        put(
            buffer,
            plot.x,
            plot.bottom(),
            plot.width,
            &"─".repeat(plot.width.into()),
            dim,
        );
        let per_column = 1.0 / self.across(1.0);
        let ticks = Vec::from_iter(ticks(
            f64::from(plot.width) * per_column,
            TICK_SPACING * per_column,
        ));
        let mut taken = Vec::<(u16, u16)>::new();
        for (places, sign, style) in [
            (&ticks[..], "┬", dim),
            (positions, "▲", Style::new().bold()),
        ] {
            for &x in places {
                put(buffer, self.column_of(x), plot.bottom(), 1, sign, style);
            }
        }
        for (index, &x) in positions.iter().chain(&ticks).enumerate() {
            let number = rounded(x);
            let is_marked = index < positions.len();
            let column = self.column_of(x);
            let width = number.len() as u16;
            let is_free = |&start: &u16| {
                start + width <= plot.right() + 1
                    && taken
                        .iter()
                        .all(|&(from, to)| start > to || start + width < from)
            };
            // Centred if it can be; a marked one may also end or start at its place.
            let starts = [width / 2, width - 1, 0].map(|before| column.saturating_sub(before));
            if let Some(start) = starts[..if is_marked { 3 } else { 1 }]
                .iter()
                .copied()
                .find(is_free)
            {
                put(
                    buffer,
                    start,
                    plot.bottom() + 1,
                    width,
                    &number,
                    if is_marked { Style::new().bold() } else { dim },
                );
                taken.push((start, start + width));
            }
        }
    }
}
