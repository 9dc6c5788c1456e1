//! The paper's linear program for the least width, and then ours for the straightest streams.

use super::program::{ONE, Program, Term, WIDTH};
use super::{Problem, SolveError, Solved, calm, straightest};
use crate::solve::control::Control;
use crate::solve::options::Solver;

pub(super) fn solve(problem: &Problem, control: &Control) -> Result<Solved, SolveError> {
    let Problem { table, heights, .. } = problem;
    // Measured in the widest row's mean cell, every step is near 1 whatever the weights are.
    let unit = table
        .row_sums()
        .iter()
        .zip(heights)
        .map(|(sum, height)| sum / height)
        .fold(0.0, f64::max)
        / table.columns() as f64;
    let scales: Vec<Term> = heights
        .iter()
        .map(|height| (ONE, 1.0 / (height * unit)))
        .collect();
    let mut program = Program::new();
    program.place_cells(table, &scales, false);
    let area_scale = unit * problem.total_height / table.total();
    let narrowest = program
        .minimise(&[(WIDTH, 1.0)], Some(area_scale), control)
        .or_failure(Solver::Lp, Solver::Calm)?;
    if !narrowest.is_solved() {
        return Ok(Solved {
            layout: calm::layout(table, heights.clone()),
            proven: false,
            lower_bound: None,
        });
    }

    let (layout, is_straightest) = straightest::layout(problem, unit, control)?;
    let least_width = narrowest.values[WIDTH];
    let proven =
        is_straightest && (layout.width() / unit - least_width).abs() <= 1e-5 * least_width;
    let lower_bound = problem
        .excess_ratio(narrowest.dual * unit)
        .min(layout.excess_ratio());
    Ok(Solved {
        layout,
        proven,
        lower_bound: Some(lower_bound),
    })
}
