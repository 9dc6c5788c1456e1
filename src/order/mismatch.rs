//! How unlike neighbours are.
//!
//! Two rows differ by half the summed differences of their shares: 0 if they have the same mix, and
//! 1 if they have no stream in common. A table's *mismatch* is the mean of that over neighbouring
//! rows, with empty rows passed over. For streams it is the same on the transposed table.

use crate::table::{Dimension, Table};

/// The rows, or the streams, as shares of their own sums.
pub(crate) struct Shares<'a> {
    table: &'a Table,
    dimension: Dimension,
    sums: std::borrow::Cow<'a, [f64]>,
}

impl<'a> Shares<'a> {
    pub fn new(table: &'a Table, dimension: Dimension) -> Self {
        let sums = match dimension {
            Dimension::Rows => table.row_sums().into(),
            Dimension::Streams => (0..table.columns())
                .map(|column| table.column_sum(column))
                .collect(),
        };
        Self {
            table,
            dimension,
            sums,
        }
    }

    pub fn is_empty(&self, item: usize) -> bool {
        self.sums[item] == 0.0
    }

    /// Returns the difference of two items, neither of which is empty.
    pub fn difference(&self, one: usize, other: usize) -> f64 {
        let one_scale = self.sums[one].recip();
        let other_scale = self.sums[other].recip();
        let apart = |(one, other): (f64, f64)| (one * one_scale - other * other_scale).abs();
        let table = self.table;
        let sum: f64 = match self.dimension {
            Dimension::Rows => table.row(one).zip(table.row(other)).map(apart).sum(),
            Dimension::Streams => table
                .column(one)
                .iter()
                .copied()
                .zip(table.column(other).iter().copied())
                .map(apart)
                .sum(),
        };
        (sum / 2.0).min(1.0)
    }

    /// Returns the number of pairs of neighbours, but at least 1, so that it can divide.
    pub fn pairs(&self) -> f64 {
        (self.sums.iter().filter(|&&sum| sum > 0.0).count().max(2) - 1) as f64
    }

    pub fn mismatch(&self) -> f64 {
        let items = (0..self.sums.len()).filter(|&item| !self.is_empty(item));
        let neighbours = items.clone().zip(items.skip(1));
        neighbours.fold(0.0, |sum, (one, other)| sum + self.difference(one, other)) / self.pairs()
    }
}
