//! Choosing heights as a cone program.
//!
//! With `u = 1 / height` a cell's width is linear, and so is every constraint of the linear
//! program. What remains, that the heights sum to at most the total, is `t * u >= 1` for each row
//! and a bound on the sum of the `t`: convex, so the optimum found is global.

use super::program::{ONE, Program, ProgramResult, Term, WIDTH};
use super::{Problem, SolveError, Solved};
use crate::layout::Layout;
use crate::solve::control::Control;
use crate::solve::options::Solver;
use crate::table::Table;

/// A result within this share of its lower bound's area is proven.
const PROOF_GAP: f64 = 1e-6;
const ATTEMPTS: usize = 5;
/// A row under this share of the mean height can make one solve stop early without knowing it.
const LOPSIDED: f64 = 1e-3;

/// A row's variables, both in units of a reference height so that they are near 1.
#[derive(Clone, Copy)]
pub(super) struct RowVariables {
    pub reference: f64,
    pub inverse: usize,
    pub height: usize,
}

impl RowVariables {
    pub fn free(program: &mut Program, reference: f64) -> Self {
        let inverse = program.variable();
        let height = program.variable();
        program.product_at_least_one(inverse, height);
        Self {
            reference,
            inverse,
            height,
        }
    }

    pub fn fixed(height: f64) -> Self {
        Self {
            reference: height,
            inverse: ONE,
            height: ONE,
        }
    }

    pub fn height_in(self, outcome: &ProgramResult) -> f64 {
        let [inverse, height] = [self.inverse, self.height]
            .map(|variable| outcome.evaluate([(variable, 1.0), (ONE, 0.0)]));
        // For a row of next to no weight the solver leaves both loose; any positive height will do.
        let relative = if inverse * height > 1.0 {
            inverse.recip()
        } else {
            height
        };
        self.reference
            * if relative.is_finite() {
                relative.clamp(1e-12, 1e30)
            } else {
                1.0
            }
    }
}

/// Returns each row's share of the total height.
fn shares(problem: &Problem, rows: &[RowVariables]) -> Vec<Term> {
    rows.iter()
        .map(|row| (row.height, row.reference / problem.total_height))
        .collect()
}

/// Minimises the width, in units that make it one plus the excess ratio.
pub(super) fn narrowest(
    problem: &Problem,
    mut program: Program,
    rows: &[RowVariables],
    stretch: bool,
    control: &Control,
) -> ProgramResult {
    let unit = problem.table.total() / problem.total_height;
    let scales: Vec<Term> = rows
        .iter()
        .map(|row| (row.inverse, 1.0 / (row.reference * unit)))
        .collect();
    program.place_cells(&problem.table, &scales, stretch);
    program.at_most(shares(problem, rows), [(ONE, 1.0)]);
    program.minimise(&[(WIDTH, 1.0)], Some(1.0), control)
}

/// Solves for the best heights and lays them out with `place`. Only heights are taken from
/// Clarabel, so its tolerance never shows as a split or a wrong area.
pub(super) fn solve(
    problem: &Problem,
    solver: Solver,
    place: fn(&Table, Vec<f64>) -> Layout,
    control: &Control,
) -> Result<Solved, SolveError> {
    let start = place(&problem.table, problem.fit(problem.table.row_sums()));
    let has_no_choice =
        problem.min_height * problem.table.rows() as f64 >= problem.total_height * (1.0 - 1e-9);
    if start.excess_ratio() == 0.0 || has_no_choice {
        return Ok(Solved {
            lower_bound: Some(start.excess_ratio()),
            layout: start,
            proven: true,
        });
    }
    let mean_height = problem.total_height / problem.table.rows() as f64;
    let is_lopsided = start
        .heights()
        .iter()
        .any(|&height| height < LOPSIDED * mean_height);
    let mut best = Solved {
        layout: start,
        proven: false,
        lower_bound: None,
    };
    // With weights of very different sizes the best heights can be far from the reference ones,
    // which costs digits. Solving again, with care, around the heights just found wins them back.
    for attempt in 0..ATTEMPTS {
        let is_careful = attempt > 0 || is_lopsided;
        let (heights, bound) =
            match around(best.layout.heights(), problem, solver, is_careful, control) {
                Err(_) if attempt == 0 => continue,
                Err(_) if best.lower_bound.is_some() => break,
                outcome => outcome?,
            };
        let found = place(&problem.table, problem.fit(&heights));
        let is_still_gaining =
            is_lopsided && found.width() <= best.layout.width() * (1.0 - PROOF_GAP / 10.0);
        best = improved(best, found, bound);
        if (best.proven && !is_still_gaining) || control.is_stopped() {
            break;
        }
    }
    Ok(best)
}

/// Solves once, in units of the `reference` heights. Returns the heights, and a bound on the excess
/// ratio unless the solve was stopped.
fn around(
    reference: &[f64],
    problem: &Problem,
    solver: Solver,
    is_careful: bool,
    control: &Control,
) -> Result<(Vec<f64>, Option<f64>), SolveError> {
    let mut program = Program::new();
    program.is_careful = is_careful;
    let rows: Vec<RowVariables> = reference
        .iter()
        .map(|&height| RowVariables::free(&mut program, height))
        .collect();
    for row in rows.iter().filter(|_| problem.min_height > 0.0) {
        program.at_most(
            [(row.inverse, problem.min_height / row.reference)],
            [(ONE, 1.0)],
        );
    }
    let outcome = narrowest(problem, program, &rows, solver == Solver::Gp, control)
        .or_failure(solver, Solver::Heuristic)?;
    Ok((
        rows.iter().map(|row| row.height_in(&outcome)).collect(),
        outcome.is_solved().then_some(outcome.dual - 1.0),
    ))
}

/// Returns the narrower layout with the newer bound, proven if the two meet.
fn improved(best: Solved, found: Layout, bound: Option<f64>) -> Solved {
    let layout = if found.width() <= best.layout.width() {
        found
    } else {
        best.layout
    };
    let excess = layout.excess_ratio();
    let bound = bound.or(best.lower_bound);
    let proven = bound.is_some_and(|bound| (excess - bound).abs() <= PROOF_GAP * (1.0 + excess));
    Solved {
        layout,
        proven,
        lower_bound: bound.map(|bound| bound.clamp(0.0, excess)),
    }
}
