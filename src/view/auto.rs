//! How auto arranges a table: its heights, the order of an answer scale, and that of bars.

use std::collections::BinaryHeap;

use super::{Axis, RowHeights, View};
use crate::order::natural::has_own_order;
use crate::order::sort;
use crate::solve::greedy;
use crate::solve::sweep::Sweep;
use crate::table::{Labels, Table};

/// Even heights stay if they fill this much of the box.
const ENOUGH: f64 = 0.5;
/// A chart that scrolls anyway gets further lines until it is this full, or has twice as many as
/// rows.
const FULL: f64 = 0.7;
/// Rows in alphabetical order are sorted by size if they take more than this many screens.
const MOST_ALPHABETICAL_SCREENS: usize = 3;

/// Returns the share of the plot that is ink.
fn fill(table: &Table, heights: &[f64]) -> f64 {
    table.total()
        / (greedy::width(table, heights, &mut Sweep::default()) * heights.iter().sum::<f64>())
}

/// Gives each row a line, and each further line to the row that is then the widest.
fn whole_lines(sums: &[f64], lines: usize) -> Vec<f64> {
    let scrolls = sums.len() > lines;
    let most_lines = if scrolls { 2 * sums.len() } else { lines };
    // One row must not take a screen that others have to share.
    let tallest = if scrolls { (lines / 3).max(1) } else { lines } as f64;
    let total: f64 = sums.iter().sum();
    let mut heights = vec![1.0; sums.len()];
    // Non-negative floats are ordered as their bits are.
    let mut by_width: BinaryHeap<(u64, usize)> =
        sums.iter().map(|sum| sum.to_bits()).zip(0..).collect();
    for used in sums.len()..most_lines {
        let Some((width, row)) = by_width.pop() else {
            break;
        };
        if scrolls
            && (heights[row] >= tallest || total >= FULL * f64::from_bits(width) * used as f64)
        {
            break;
        }
        heights[row] += 1.0;
        by_width.push(((sums[row] / heights[row]).to_bits(), row));
    }
    heights
}

/// Returns whether the labels run from A to Z. A few may be out of step, as languages sort
/// differently. Names such as "week 1" and "week 2" are a sequence, and so have an order worth
/// keeping.
fn is_alphabetical(labels: &Labels) -> bool {
    let count = labels.before_other();
    let some = labels
        .iter()
        .take(count)
        .step_by(count.div_ceil(500).max(1));
    let words = |label: &str| {
        deunicode::deunicode(label)
            .to_lowercase()
            .replace(|character: char| character.is_ascii_digit(), "")
    };
    let words: Vec<String> = some.map(words).collect();
    let rising = words.windows(2).filter(|pair| pair[0] < pair[1]).count();
    let falling = words.windows(2).filter(|pair| pair[0] > pair[1]).count();
    2 * rising > words.len() && 10 * falling < rising
}

impl View {
    /// Puts streams that are the answers of a scale in its order.
    pub fn order_answers(&mut self) {
        if let Some(order) = crate::table::answers::order(self.stream_labels().iter()) {
            self.streams.order = order.into();
        }
    }

    /// Puts the largest row first in a bar chart, and where too many rows to scroll through are
    /// merely alphabetical. Rows with an order of their own keep it.
    pub fn order_rows(&mut self, lines: u16) {
        let table = self.source();
        let labels = table.row_labels();
        let is_long = labels.len() > MOST_ALPHABETICAL_SCREENS * usize::from(lines)
            && is_alphabetical(labels);
        if (table.columns() == 1 || is_long) && !has_own_order(labels) && !self.settings.shares {
            let sorted = sort::by_value(&table.row_sums()[..labels.before_other()], true);
            self.rows.order = sorted
                .into_iter()
                .chain(labels.before_other()..table.rows())
                .collect();
        }
    }

    /// Orders a new table as auto does, but for an order that the user made in the `old` view.
    pub fn order_anew(&mut self, old: &Self, lines: u16) {
        let mut unmoved = Self::new(old.source().clone());
        unmoved.settings = old.settings;
        unmoved.order_answers();
        unmoved.order_rows(lines);
        let is_open = |now: &Axis, old: &Axis, auto: &Axis| {
            now.is_in_file_order() || (old.order == auto.order && !auto.is_in_file_order())
        };
        if is_open(&self.streams, &old.streams, &unmoved.streams) {
            self.streams.reset_order();
            self.order_answers();
        }
        if is_open(&self.rows, &old.rows, &unmoved.rows) {
            self.rows.reset_order();
            self.order_rows(lines);
        }
    }

    /// Returns the heights that auto chooses for a plot of this many lines. They do not depend on
    /// the rows' order.
    pub fn fitting_heights(&self, lines: u16) -> RowHeights {
        let mut rows = self.drawn_rows();
        let mut streams = self.shown_streams();
        // Bars must look equally thick, and times and bands are an axis.
        if rows.is_empty() || streams.len() < 2 || has_own_order(self.row_labels()) {
            return RowHeights::Uniform;
        }
        rows.sort_unstable();
        streams.sort_unstable();
        let table = self.table(&rows, &streams);
        let heights = whole_lines(table.row_sums(), lines.into());
        let even = fill(&table, &vec![1.0; rows.len()]);
        if even >= ENOUGH || even >= fill(&table, &heights) {
            return RowHeights::Uniform;
        }
        let mut all = vec![1.0; self.row_labels().len()];
        for (row, height) in rows.into_iter().zip(heights) {
            all[row] = height;
        }
        RowHeights::Explicit(all.into())
    }
}
