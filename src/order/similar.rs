//! Like beside like: the shortest path through the rows, by the city-block distance of their
//! shares.

use super::pairs::Pairs;
use super::{Found, path};
use crate::solve::control::Control;
use crate::table::Table;

const MOVES_PER_ROW: usize = 1_500;
const MAX_MOVES: usize = 2_000_000;
/// More than an end of the path can gain by any move, since no distance is above 2.
const PINNING_COST: f64 = 4.0;

/// Searches for the order with like rows beside like. A last row called "Other" stays last.
pub(super) fn search(table: &Table, rules: super::Search<'_>, control: &Control) -> Found {
    let rows = table.rows();
    let sums = table.row_sums();
    let share = |row: usize| {
        table
            .row(row)
            .map(move |value| if value > 0.0 { value / sums[row] } else { 0.0 })
    };
    let shares: Vec<_> = (0..rows).map(|row| Vec::from_iter(share(row))).collect();
    // It pays the cost once at an end and twice anywhere else.
    let pinned = Some(table.row_labels().before_other()).filter(|&row| row < rows);
    let distance = |a: usize, b: usize| {
        let apart: f64 = shares[a]
            .iter()
            .zip(&shares[b])
            .map(|(a, b)| (a - b).abs())
            .sum();
        apart
            + if pinned == Some(a.max(b)) {
                PINNING_COST
            } else {
                0.0
            }
    };
    let Some(pairs) = Pairs::new(table, rules, control, distance) else {
        return Found {
            order: (0..rows).collect(),
            proven: false,
        };
    };
    let pinning = pinned.map_or(0.0, |_| PINNING_COST / rows as f64);
    let heat = |mean: f64| {
        (
            0.3 * (mean - pinning).max(1e-12),
            0.01 * (mean - pinning).max(1e-12),
        )
    };
    let mut found = path::shortest(
        &pairs,
        (MOVES_PER_ROW * rows).min(MAX_MOVES),
        heat,
        rules.seed,
        control,
    );
    // Without dividers a path is as short both ways round; this is the one nearer to the given
    // order.
    if rules.dividers.is_empty() && found.order[0] > found.order[rows - 1] {
        found.order.reverse();
    }
    found
}
