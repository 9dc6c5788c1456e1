//! The rows' labels, with leader lines where a row is too thin to stand beside its own.

use std::io::{self, Write};

use ratatui::layout::Rect;

use super::LABEL;
use super::plot::Plot;
use super::text::Block;
use crate::draw::spread::{Item, spread};
use crate::draw::{Scale, labels};
use crate::layout::Layout;
use crate::table::Table;

/// The gap between a label and the plot, and the least and most where leader lines need the room.
const GAP: f64 = 8.0;
const LEADER: (f64, f64) = (36.0, 110.0);
/// A figure grows for at most this many labels, and this many pixels of them. Converters refuse a
/// picture above 32,767.
const MOST_LABELS: usize = 2000;
pub(super) const MOST_HEIGHT: f64 = 30_000.0;

pub(super) struct Labels {
    blocks: Vec<(usize, Block)>,
    /// Some rows have no label, although they are no time axis.
    pub is_partial: bool,
}

impl Labels {
    /// Lays out the labels for a margin of at most `room`, beside a plot that would be `height`
    /// tall. Each label ends in its row's total in `unscaled`, if that is given.
    pub fn new(layout: &Layout, unscaled: Option<&Table>, room: f64, height: f64) -> Self {
        let table = layout.table();
        let repeated_end = labels::repeated_end(table.row_labels());
        let label = |&row: &usize| {
            table
                .row_label(row)
                .strip_suffix(repeated_end)
                .unwrap_or(table.row_label(row))
        };
        let total = |row: usize| {
            unscaled.map(|real| format!(" ({})", real.unit().rounded(real.row_sums()[row])))
        };
        let of_rows = |rows: Vec<usize>, is_partial: bool| {
            let texts = labels::without_repeats(rows.iter().map(label), None);
            let block = |(&row, text): (&usize, &str)| {
                (
                    row,
                    LABEL.wrap(&(text.to_owned() + &total(row).unwrap_or_default()), room),
                )
            };
            Self {
                blocks: rows.iter().zip(texts).map(block).collect(),
                is_partial,
            }
        };

        let lines = (height / (LABEL.line() + 2.0)).max(1.0) as u16;
        let scale = Scale::new(
            Rect::new(0, 0, 1, lines),
            layout,
            0..table.rows(),
            layout.width(),
        );
        if table.rows() > 2 * usize::from(lines)
            && let Some(ticks) = labels::round_times(layout, &scale)
        {
            return of_rows(ticks.into_iter().flatten().collect(), false);
        }
        let all =
            (table.rows() <= MOST_LABELS).then(|| of_rows((0..table.rows()).collect(), false));
        all.filter(|all| all.height() <= MOST_HEIGHT)
            .unwrap_or_else(|| {
                let mut rows: Vec<usize> = (0..lines)
                    .map(|line| scale.row_on_line(layout, line))
                    .collect();
                rows.dedup();
                of_rows(rows, true)
            })
    }

    /// Returns the least height that the plot must have.
    pub fn height(&self) -> f64 {
        self.blocks.iter().map(|(_, block)| block.height()).sum()
    }

    /// Returns each label's top and its row's middle, from the plot's top.
    fn places(&self, layout: &Layout, height: f64) -> Vec<(f64, f64)> {
        let middle =
            |row: usize| layout.top(row).midpoint(layout.top(row + 1)) / layout.height() * height;
        let item = |(row, block): &(usize, Block)| Item {
            start: middle(*row) - block.height() / 2.0,
            size: block.height(),
            weight: 1.0,
        };
        let tops = spread(&self.blocks.iter().map(item).collect::<Vec<_>>(), height);
        tops.into_iter()
            .zip(&self.blocks)
            .map(|(top, (row, _))| (top, middle(*row)))
            .collect()
    }

    /// Returns how far the furthest label stands from its row, of those that have left theirs by
    /// enough to mislead.
    pub fn displacement(&self, layout: &Layout, height: f64) -> f64 {
        let displacement = |((top, middle), (row, block)): ((f64, f64), &(usize, Block))| {
            let reach = (layout.heights()[*row] / layout.height() * height / 2.0 - 4.0).max(2.0);
            let are_ticks = self.blocks.len() < layout.table().rows();
            Some((top + block.height() / 2.0 - middle).abs())
                .filter(|&distance| !are_ticks && distance > reach)
        };
        self.places(layout, height)
            .into_iter()
            .zip(&self.blocks)
            .filter_map(displacement)
            .fold(0.0, f64::max)
    }

    fn gap(&self, layout: &Layout, height: f64) -> f64 {
        match self.displacement(layout, height) {
            0.0 => GAP,
            far => (far / 2.0).clamp(LEADER.0, LEADER.1),
        }
    }

    pub fn margin(&self, layout: &Layout, height: f64) -> f64 {
        (self
            .blocks
            .iter()
            .map(|(_, block)| block.width())
            .fold(0.0, f64::max)
            + self.gap(layout, height))
        .ceil()
    }

    pub fn write(&self, out: &mut dyn Write, plot: &Plot<'_>) -> io::Result<()> {
        let layout = plot.layout;
        let right = plot.left - self.gap(plot.layout, plot.height);
        let has_leaders = self.displacement(layout, plot.height) > 0.0;
        for ((top, middle), (_, block)) in self
            .places(layout, plot.height)
            .into_iter()
            .zip(&self.blocks)
        {
            block.write(out, right, plot.top + top, r#" text-anchor="end""#)?;
            if has_leaders {
                let from = plot.top + top + block.height() / 2.0;
                let to = plot.top + middle;
                let path = format!(
                    "M{:.1} {from:.1}h4L{:.1} {to:.1}h4",
                    right + 4.0,
                    plot.left - 6.0
                );
                writeln!(
                    out,
                    r##"<path d="{path}" fill="none" stroke="#999999" stroke-width="0.75"/>"##
                )?;
            }
        }
        let is_seen = |row: &usize| plot.row_height(*row).max(plot.row_height(row - 1)) >= 8.0;
        for row in (1..layout.table().rows()).filter(is_seen) {
            let path = format!(
                "M{} {:.2}h{}",
                plot.left,
                plot.y(layout.top(row)),
                plot.width
            );
            writeln!(
                out,
                r##"<path d="{path}" stroke="#e4e4e4" stroke-opacity="0.7" pointer-events="none"/>"##
            )?;
        }
        Ok(())
    }
}
