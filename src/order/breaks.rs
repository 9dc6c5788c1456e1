//! Keeping a row search from cutting streams into more pieces.

use crate::table::Table;

/// Which streams each row has. A piece of a stream has two ends, and each lies between two rows
/// that differ in it, or at the table's edge.
pub(super) struct Breaks {
    words: usize,
    /// A set of streams for each row, and an empty one for the edge.
    present: Vec<u64>,
    /// The ends that the given order has.
    pub limit: usize,
}

impl Breaks {
    pub fn of(table: &Table) -> Self {
        let words = table.columns().div_ceil(64);
        let mut present = vec![0; (table.rows() + 1) * words];
        for column in 0..table.columns() {
            for (row, _) in table
                .column(column)
                .iter()
                .enumerate()
                .filter(|(_, value)| **value > 0.0)
            {
                present[row * words + column / 64] |= 1 << (column % 64);
            }
        }
        let mut breaks = Self {
            words,
            present,
            limit: 0,
        };
        breaks.limit = breaks.ends(&(0..table.rows()).collect::<Vec<_>>());
        breaks
    }

    pub fn between(&self, a: usize, b: usize) -> usize {
        let [a, b] = [a, b].map(|row| &self.present[row * self.words..][..self.words]);
        a.iter()
            .zip(b)
            .map(|(a, b)| (a ^ b).count_ones() as usize)
            .sum()
    }

    /// Returns a lower bound on the gaps of any order that begins with these rows.
    pub fn ends(&self, rows: &[usize]) -> usize {
        let edge = self.present.len() / self.words - 1;
        let path = || {
            std::iter::once(edge)
                .chain(rows.iter().copied())
                .chain([edge])
        };
        path()
            .zip(path().skip(1))
            .map(|(a, b)| self.between(a, b))
            .sum()
    }

    pub fn allow(&self, rows: &[usize]) -> bool {
        self.ends(rows) <= self.limit
    }
}
