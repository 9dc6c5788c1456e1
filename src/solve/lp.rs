//! The paper's linear program: no split and the least width, for given heights and row order.
//!
//! With weights `w`, heights `h`, and a cell's left and right sides `a` and `b`:
//!
//! ```text
//! minimise    W
//! subject to  a[i][first] = 0  and  b[i][last] = W      1. the outer streams are aligned
//!             b[i][j] - a[i][j] = w[i][j] / h[i]        2. area is weight
//!             a[i][j] <= d[i][j] <= b[i][j]             3. no split: a cell and the one
//!             a[i+1][j] <= d[i][j] <= b[i+1][j]            below it share the point d
//!             b[i][j] <= a[i][j+1]                         cells in a row do not overlap
//! ```
//!
//! The numbers are the paper's, whose list leaves out the last line. It minimises the excess area,
//! which is `W * sum(h) - sum(w)` and so the same as minimising `W`. `program.rs` builds these
//! constraints.
//!
//! The least width is greedy's, and many layouts have it. A second program, in `straightest.rs`,
//! picks the one whose streams move sideways least.

use super::program::{ONE, Program, Term, WIDTH};
use super::{Problem, SolveError, Solved, calm, straightest};
use crate::solve::control::Control;
use crate::solve::options::Solver;

pub(super) fn solve(problem: &Problem, control: &Control) -> Result<Solved, SolveError> {
    let Problem { table, heights, .. } = problem;
    // Measured in the widest row's mean cell, every step is near 1 whatever the weights are.
    let unit = table.widest_row(heights).1 / table.columns() as f64;

    // The paper's program.
    let scales: Vec<Term> = heights
        .iter()
        .map(|height| (ONE, 1.0 / (height * unit)))
        .collect();
    let mut program = Program::new();
    program.place_cells(table, &scales, false);
    let area_scale = unit * problem.total_height / table.total();
    let outcome = program.minimise(&[(WIDTH, 1.0)], Some(area_scale), control);
    let narrowest = outcome.or_failure(Solver::Lp, Solver::Calm)?;
    if !narrowest.is_solved() {
        // The solver was stopped, so calm stands in with the same width.
        return Ok(Solved {
            layout: calm::layout(table, heights.clone()),
            proven: false,
            lower_bound: None,
        });
    }

    // The straightest of its optima.
    let (layout, is_straightest) = straightest::layout(problem, unit, control)?;
    let least_width = narrowest.values[WIDTH];
    let has_least_width = (layout.width() / unit - least_width).abs() <= 1e-5 * least_width;
    let lower_bound = problem
        .excess_ratio(narrowest.dual * unit)
        .min(layout.excess_ratio());
    Ok(Solved {
        layout,
        proven: is_straightest && has_least_width,
        lower_bound: Some(lower_bound),
    })
}
