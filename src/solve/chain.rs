//! Why a no-split layout cannot be narrower: a chain of touching cells from wall to wall.

use super::greedy;
use crate::solve::control::Control;
use crate::table::Table;

/// A cell of the chain.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Link {
    pub row: usize,
    pub column: usize,
    /// How far the chain gets across the cell: its width where the chain enters on its left and
    /// leaves on its right, minus that for the reverse, and zero where it only turns at one side.
    pub gain: f64,
    /// Whether the chain leaves by the right side.
    pub leaves_right: bool,
}

/// Returns the chain that fixes the least width for these heights, from the left wall. Its gains
/// sum to that width.
pub(crate) fn critical(table: &Table, heights: &[f64]) -> Vec<Link> {
    let rows = table.rows();
    let last = table.columns() - 1;
    let (lefts, width) = greedy::push(table, heights, 0..=last, &Control::default());
    let cell_width = |row: usize, column: usize| table.value(row, column) / heights[row];
    let left = |row: usize, column: usize| lefts[column * rows + row];
    let right = |row: usize, column: usize| left(row, column) + cell_width(row, column);
    let edge = |row: usize, column: usize| {
        if column == 0 {
            0.0
        } else {
            right(row, column - 1)
        }
    };

    let end = |row: usize| edge(row, last) + cell_width(row, last);
    let mut row = (0..rows)
        .rev()
        .max_by(|&a, &b| end(a).total_cmp(&end(b)))
        .unwrap_or(0);
    let mut chain = Vec::new();
    for column in (0..=last).rev() {
        let is_root = |row: usize| left(row, column) <= edge(row, column) + 1e-12 * width;
        let pull = |other: usize| {
            (other < rows && table.value(other, column) > 0.0).then(|| left(other, column))
        };
        // A parent starts where its child ends, and all parents up to the root lie the same way.
        let step = if pull(row.wrapping_sub(1)) > pull(row + 1) {
            -1
        } else {
            1
        };
        let mut leaves_right = true;
        while column < last && !is_root(row) && pull(row.wrapping_add_signed(step)).is_some() {
            let gain = if leaves_right {
                0.0
            } else {
                -cell_width(row, column)
            };
            chain.push(Link {
                row,
                column,
                gain,
                leaves_right,
            });
            row = row.wrapping_add_signed(step);
            leaves_right = false;
        }
        if table.value(row, column) > 0.0 {
            let gain = if leaves_right {
                cell_width(row, column)
            } else {
                0.0
            };
            chain.push(Link {
                row,
                column,
                gain,
                leaves_right,
            });
        }
    }
    chain.reverse();
    chain
}
