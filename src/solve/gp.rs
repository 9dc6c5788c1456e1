//! The paper's geometric program: the best heights if a cell may be larger than its weight.
//!
//! This is the program of `optimal.rs` with one constraint loosened, so that a cell can stretch to
//! reach its neighbours:
//!
//! ```text
//! b[i][j] - a[i][j] >= w[i][j] / h[i]
//! ```
//!
//! Its excess is a lower bound for `optimal`, but its areas are not true.

use super::greedy::cell_widths;
use super::{Problem, SolveError, Solved, cone};
use crate::layout::Layout;
use crate::solve::control::Control;
use crate::solve::options::Solver;
use crate::table::Table;

pub(super) fn solve(problem: &Problem, control: &Control) -> Result<Solved, SolveError> {
    cone::solve(problem, Solver::Gp, layout, control)
}

/// Returns the narrowest layout for these heights. Each right side is as far left as it can be, and
/// each cell is then stretched no more than its links need.
pub(crate) fn layout(table: &Table, heights: Vec<f64>) -> Layout {
    let rows = table.rows();
    let last = table.columns() - 1;
    let mut lefts = Vec::with_capacity(table.cells());
    let mut rights = Vec::with_capacity(table.cells());
    let mut edge = vec![0.0; rows];
    for column in 0..=last {
        let widths: Vec<f64> = cell_widths(table, &heights, column).collect();
        let linked = |row: usize| {
            let neighbours = [row.wrapping_sub(1), row + 1].into_iter();
            let widths = &widths;
            neighbours
                .filter(move |&other| other < rows && widths[row] > 0.0 && widths[other] > 0.0)
        };
        edge = (0..rows)
            .map(|row| {
                linked(row)
                    .map(|other| edge[other])
                    .fold(edge[row] + widths[row], f64::max)
            })
            .collect();
        if column == last && last > 0 {
            let width = edge.iter().copied().fold(0.0, f64::max);
            edge.fill(width);
        }
        lefts.extend((0..rows).map(|row| {
            linked(row)
                .map(|other| edge[other])
                .fold(edge[row] - widths[row], f64::min)
        }));
        rights.extend_from_slice(&edge);
    }
    Layout::new(
        table.clone(),
        heights,
        lefts,
        edge.into_iter().fold(0.0, f64::max),
    )
    .stretched_to(rights)
}
