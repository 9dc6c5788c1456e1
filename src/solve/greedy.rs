//! The paper's greedy algorithm: no split and the least width, in O(rc) time.
//!
//! **Given:** a weight `w[i][j]` for each row `i` and column `j`, a height `h[i]` for each row,
//! and the order of the rows. A cell is therefore `w[i][j] / h[i]` wide.
//!
//! **Find:** each cell's left side `a[i][j]` and right side `b[i][j]`, so that a stream's cells
//! touch from row to row and the box is as narrow as it can be.
//!
//! 1. Align the first column to the left.
//! 2. Push each further column as far left as it goes while it stays connected. The paper's `R_t`
//!    sweeps from the top and its `R_b` from the bottom; a cell takes the further right of the two:
//!
//!    ```text
//!    down[i] = max(b[i][j-1], down[i-1] - w[i][j] / h[i])
//!    up[i]   = max(b[i][j-1], up[i+1]   - w[i][j] / h[i])
//!    a[i][j] = max(down[i], up[i])
//!    ```
//! 3. Align the last column to the right, at the largest `b`.
//!
//! The paper has no zeros. Here a zero cell touches nothing, so both sweeps start afresh after it.
//!
//! `plain` below is these steps as they are written. The product runs `push`, whose step 2 is
//! tuned for speed in `sweep.rs`, and a test holds the two to the same result.

use super::sweep::Sweep;
use super::{Problem, Solved};
use crate::layout::Layout;
use crate::solve::control::{Control, Event};
use crate::table::Table;

/// Returns each cell's left side, by column and then by row, and the width of the box.
#[cfg(test)]
pub(super) fn plain(table: &Table, heights: &[f64]) -> (Vec<Vec<f64>>, f64) {
    let rows = table.rows();
    let last = table.columns() - 1;
    let cell_width = |row: usize, column: usize| table.value(row, column) / heights[row];

    // Step 1. `edge` is where each row ends so far.
    let mut lefts = vec![vec![0.0; rows]];
    let mut edge: Vec<f64> = (0..rows).map(|row| cell_width(row, 0)).collect();

    // Step 2.
    for column in 1..=last {
        let mut down = edge.clone();
        for row in 1..rows {
            if table.is_linked_below(row - 1, column) {
                down[row] = edge[row].max(down[row - 1] - cell_width(row, column));
            }
        }
        let mut up = edge.clone();
        for row in (0..rows - 1).rev() {
            if table.is_linked_below(row, column) {
                up[row] = edge[row].max(up[row + 1] - cell_width(row, column));
            }
        }
        let merged: Vec<f64> = (0..rows).map(|row| down[row].max(up[row])).collect();
        edge = (0..rows)
            .map(|row| merged[row] + cell_width(row, column))
            .collect();
        lefts.push(merged);
    }

    // Step 3. A lone column is also the first, and stays on the left.
    let width = edge.into_iter().fold(0.0, f64::max);
    if last > 0 {
        lefts[last] = (0..rows).map(|row| width - cell_width(row, last)).collect();
    }
    (lefts, width)
}

pub(super) fn solve(problem: &Problem, control: &Control) -> Solved {
    let table = &problem.table;
    // Steps 1 and 2.
    let (lefts, width) = push(table, &problem.heights, 0..table.columns(), control);
    // Step 3.
    let layout = Layout::new(table.clone(), problem.heights.clone(), lefts, width).aligned();
    Solved {
        layout,
        proven: true,
        lower_bound: None,
    }
}

/// Returns the layout of `solve` without reporting its steps.
pub(crate) fn layout(table: &Table, heights: Vec<f64>) -> Layout {
    let (lefts, width) = push(table, &heights, 0..table.columns(), &Control::default());
    Layout::new(table.clone(), heights, lefts, width).aligned()
}

/// Returns only the width of the box. `sweep.edge` is left with where each row ends.
pub(crate) fn width(table: &Table, heights: &[f64], sweep: &mut Sweep) -> f64 {
    sweep.start(table.rows());
    for column in 0..table.columns() {
        sweep.sweep(cell_widths(table, heights, column));
        sweep.merge();
    }
    sweep.width()
}

/// Returns the mirror image of greedy, with every cell as far right as it can go.
pub(crate) fn mirrored(table: &Table, heights: Vec<f64>) -> Layout {
    let columns = (0..table.columns()).rev();
    let (gaps, width) = push(table, &heights, columns, &Control::default());
    let mut lefts = Vec::with_capacity(table.cells());
    for (column, gaps) in gaps.chunks(table.rows()).rev().enumerate() {
        for (gap, cell_width) in gaps.iter().zip(cell_widths(table, &heights, column)) {
            lefts.push((width - gap - cell_width).max(0.0));
        }
    }
    Layout::new(table.clone(), heights, lefts, width).aligned()
}

/// Pushes `columns` one by one against a wall. Gives each cell's distance from that wall, column
/// after column in the order pushed, and the width they take.
pub(super) fn push(
    table: &Table,
    heights: &[f64],
    columns: impl Iterator<Item = usize>,
    control: &Control,
) -> (Vec<f64>, f64) {
    let inverses: Vec<f64> = heights.iter().map(|height| height.recip()).collect();
    let mut lefts = Vec::with_capacity(table.cells());
    let mut sweep = Sweep::default();
    sweep.start(table.rows());
    for column in columns {
        sweep.sweep(
            table
                .column(column)
                .iter()
                .zip(&inverses)
                .map(|(value, inverse)| value * inverse),
        );
        lefts.extend(sweep.lefts());
        let merged = &lefts[lefts.len() - table.rows()..];
        control.report(Event::Sweeps {
            column,
            edge: &sweep.edge,
            down: &sweep.down,
            up: &sweep.up,
            merged,
        });
        sweep.advance(merged);
    }
    (lefts, sweep.width())
}

pub(crate) fn cell_widths<'a>(
    table: &'a Table,
    heights: &'a [f64],
    column: usize,
) -> impl Iterator<Item = f64> + 'a {
    table
        .column(column)
        .iter()
        .zip(heights)
        .map(|(value, height)| value / height)
}
