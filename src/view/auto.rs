//! How auto arranges a table: its heights, the order of an answer scale, and that of bars.

use super::{Axis, RowHeights, View};
use crate::solve::greedy;
use crate::solve::sweep::Sweep;
use crate::table::Table;
use crate::time;

/// Even heights stay if they fill this much of the plot. Times need less, for filling the plot
/// would hide how their totals rise and fall.
const ENOUGH: f64 = 0.5;
pub(crate) const ENOUGH_FOR_TIMES: f64 = 0.2;
/// Heights by weight are made no more uneven than it takes to fill this much more.
const MARGIN: f64 = 0.15;
/// Whole lines must give this share of the fill that is aimed for.
const WHOLE_SHARE: f64 = 0.8;

/// The share of the plot that is ink.
fn fill(table: &Table, heights: &[f64]) -> f64 {
    table.total()
        / (greedy::width(table, heights, &mut Sweep::default()) * heights.iter().sum::<f64>())
}

/// A line each, and each further line to the row that is then the widest.
fn whole_lines(sums: &[f64], lines: usize) -> Vec<f64> {
    let mut heights = vec![1.0; sums.len()];
    for _ in sums.len()..lines {
        let widest = (0..sums.len())
            .max_by(|&a, &b| (sums[a] / heights[a]).total_cmp(&(sums[b] / heights[b])));
        widest.into_iter().for_each(|row| heights[row] += 1.0);
    }
    heights
}

impl View {
    /// Puts streams that are the answers of a scale in its order.
    pub fn order_answers(&mut self) {
        if let Some(order) = crate::table::answers::order(self.stream_labels().iter()) {
            self.streams.order = order.into();
        }
    }

    /// One stream is a bar chart, with the longest bar first unless the rows have an order of their own.
    pub fn order_bars(&mut self) {
        let (table, labels) = (self.source(), self.row_labels());
        if table.columns() == 1
            && !crate::order::natural::has_own_order(labels)
            && !self.settings.shares
        {
            let sorted =
                crate::order::sort::by_value(&table.row_sums()[..labels.before_other()], true);
            self.rows.order = sorted
                .into_iter()
                .chain(labels.before_other()..table.rows())
                .collect();
        }
    }

    /// Orders a new table as auto does, but for an order that the user made in the `old` view.
    pub fn order_anew(&mut self, old: &Self) {
        let mut unmoved = Self::new(old.source().clone());
        unmoved.settings = old.settings;
        unmoved.order_answers();
        unmoved.order_bars();
        let is_open = |now: &Axis, old: &Axis, auto: &Axis| {
            now.is_in_file_order() || (old.order == auto.order && !auto.is_in_file_order())
        };
        if is_open(&self.streams, &old.streams, &unmoved.streams) {
            self.streams.reset_order();
            self.order_answers();
        }
        if is_open(&self.rows, &old.rows, &unmoved.rows) {
            self.rows.reset_order();
            self.order_bars();
        }
    }

    /// For a plot of so many lines.
    pub fn fitting_heights(&self, lines: u16) -> RowHeights {
        let rows = self.drawn_rows();
        if rows.is_empty() || self.streams.shown().nth(1).is_none() {
            return RowHeights::Uniform;
        }
        let table = self.table(&rows, &Vec::from_iter(self.streams.shown()));
        let enough = if time::is_axis(table.row_labels()) {
            ENOUGH_FOR_TIMES
        } else {
            ENOUGH
        };
        if fill(&table, &vec![1.0; rows.len()]) >= enough {
            return RowHeights::Uniform;
        }
        let sums = &table.row_weights();
        let best = fill(
            &table,
            &crate::solve::heights::scaled(sums, rows.len() as f64),
        );
        // Whole lines give every row its label and square corners, which is worth some empty space.
        let whole = (rows.len() <= lines.into()).then(|| whole_lines(sums, lines.into()));
        let whole = whole.filter(|heights| fill(&table, heights) >= WHOLE_SHARE * enough.min(best));
        let tempered = |power: f64| {
            crate::solve::heights::scaled(
                &Vec::from_iter(sums.iter().map(|sum| sum.powf(power))),
                rows.len() as f64,
            )
        };
        let free = || {
            [0.25, 0.5, 0.75]
                .into_iter()
                .map(tempered)
                .find(|heights| fill(&table, heights) >= (enough + MARGIN).min(best))
        };
        whole
            .or_else(free)
            .map_or(RowHeights::Proportional, |heights| {
                let mut all = vec![1.0; self.source().rows()];
                rows.iter()
                    .zip(heights)
                    .for_each(|(&row, height)| all[row] = height);
                RowHeights::Explicit(all.into())
            })
    }
}
