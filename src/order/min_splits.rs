//! The order with the fewest splits at zero excess. The splits between two packed rows depend on
//! those rows alone, so this is a shortest Hamiltonian path.

use super::pairs::Pairs;
use super::{Found, path};
use crate::layout::Layout;
use crate::solve::control::Control;
use crate::table::Table;

const MOVES_PER_ROW: usize = 8_000;
const MAX_MOVES: usize = 4_000_000;

pub(super) fn search(table: &Table, rules: super::Search<'_>, control: &Control) -> Found {
    let rows = table.rows();
    let packed = PackedRows::new(table);
    let Some(pairs) = Pairs::new(table, rules, control, |a, b| packed.splits(a, b) as f64) else {
        return Found {
            order: (0..rows).collect(),
            proven: false,
        };
    };
    let heat = |mean: f64| (0.5 * mean.sqrt().max(1.0), 0.08);
    path::shortest(
        &pairs,
        (MOVES_PER_ROW * rows).min(MAX_MOVES),
        heat,
        rules.seed,
        control,
    )
}

/// Each row's cells as shares of the box's width.
pub(super) struct PackedRows {
    columns: usize,
    spans: Vec<(f64, f64)>,
}

impl PackedRows {
    pub fn new(table: &Table) -> Self {
        let mut spans = Vec::with_capacity(table.cells());
        for (row, sum) in table.row_sums().iter().enumerate() {
            let mut edge = 0.0;
            spans.extend(table.row(row).map(|value| {
                let left = edge;
                edge += value / sum;
                // A zero cell binds nothing, just as one that spanned the box would.
                if value > 0.0 {
                    (left, edge)
                } else {
                    (0.0, 1.0)
                }
            }));
        }
        Self {
            columns: table.columns(),
            spans,
        }
    }

    pub fn splits(&self, a: usize, b: usize) -> usize {
        let [a, b] = [a, b].map(|row| &self.spans[row * self.columns..][..self.columns]);
        a.iter()
            .zip(b)
            .filter(|&(&a, &b)| Layout::are_apart(a, b, 1.0))
            .count()
    }
}
