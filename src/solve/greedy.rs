//! The paper's O(rc) algorithm: no split and the least width, for given heights and row order.

use super::sweep::Sweep;
use super::{Problem, Solved};
use crate::layout::Layout;
use crate::solve::control::{Control, Event};
use crate::table::Table;

pub(super) fn solve(problem: &Problem, control: &Control) -> Solved {
    let (lefts, width) = push(
        &problem.table,
        &problem.heights,
        0..problem.table.columns(),
        control,
    );
    let layout =
        Layout::new(problem.table.clone(), problem.heights.clone(), lefts, width).aligned();
    Solved {
        layout,
        proven: true,
        lower_bound: None,
    }
}

pub(crate) fn layout(table: &Table, heights: Vec<f64>) -> Layout {
    let (lefts, width) = push(table, &heights, 0..table.columns(), &Control::default());
    Layout::new(table.clone(), heights, lefts, width).aligned()
}

/// The width alone; `sweep.edge` is left with where each row ends.
pub(crate) fn width(table: &Table, heights: &[f64], sweep: &mut Sweep) -> f64 {
    sweep.start(table.rows());
    for column in 0..table.columns() {
        sweep.sweep(cell_widths(table, heights, column));
        sweep.merge();
    }
    sweep.width()
}

/// Every cell as far right as it can go.
pub(crate) fn mirrored(table: &Table, heights: Vec<f64>) -> Layout {
    let (gaps, width) = push(
        table,
        &heights,
        (0..table.columns()).rev(),
        &Control::default(),
    );
    let cells = gaps
        .chunks(table.rows())
        .rev()
        .enumerate()
        .flat_map(|(column, gaps)| gaps.iter().zip(cell_widths(table, &heights, column)));
    let lefts = cells
        .map(|(gap, cell)| (width - gap - cell).max(0.0))
        .collect();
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
