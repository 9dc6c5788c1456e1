//! The paper's linear program. It is solved twice: for the least width, then, at that width, for
//! the least sideways movement of linked cells' centres.

use super::greedy::cell_widths;
use super::program::{ONE, Outcome, Program, Sides, Term, WIDTH, times};
use super::sweep::Sweep;
use super::{Problem, SolveError, Solved};
use crate::layout::Layout;
use crate::solve::control::Control;
use crate::solve::options::Solver;

/// The share of the width that the second program may add: at exactly the least width it would
/// have no interior, which an interior-point method needs.
const ROOM: f64 = 1e-7;

pub(super) fn solve(problem: &Problem, control: &Control) -> Result<Solved, SolveError> {
    let Problem { table, heights, .. } = problem;
    // Measured in the widest row's mean cell, every step is near 1 whatever the weights are.
    let unit = table.row_sums().iter().zip(heights).map(|(sum, height)| sum / height).fold(0.0, f64::max)
        / table.columns() as f64;
    let scales: Vec<Term> = heights.iter().map(|height| (ONE, 1.0 / (height * unit))).collect();
    let mut program = Program::new();
    let sides = program.place_cells(table, &scales, false);
    let area_scale = unit * problem.total_height / table.total();
    let narrowest =
        program.minimise(&[(WIDTH, 1.0)], Some(area_scale), control).or_failure(Solver::Lp, Solver::Calm)?;
    if !narrowest.is_solved() {
        return Ok(Solved { layout: settle(problem, &sides, &narrowest, unit), proven: false, lower_bound: None });
    }

    let least_width = narrowest.values[WIDTH];
    program.at_most([(WIDTH, 1.0)], [(ONE, least_width * (1.0 + ROOM))]);
    let sways = add_sways(&mut program, &sides, table.rows());
    program.is_careful = false;
    let mut calmest = program.minimise(&sways, None, control);
    if !calmest.is_exact() && !control.is_stopped() {
        program.is_careful = true;
        calmest = program.minimise(&sways, None, control);
    }
    let calmest = calmest.or_failure(Solver::Lp, Solver::Calm)?;
    let layout = settle(problem, &sides, if calmest.is_solved() { &calmest } else { &narrowest }, unit);
    let proven = calmest.is_exact() && (layout.width() / unit - least_width).abs() <= 1e-5 * least_width;
    let lower_bound = problem.excess_ratio(narrowest.dual * unit).min(layout.excess_ratio());
    Ok(Solved { layout, proven, lower_bound: Some(lower_bound) })
}

/// Adds a variable for the distance between the centres of each pair of linked cells.
fn add_sways(program: &mut Program, sides: &Sides, rows: usize) -> Vec<Term> {
    let mut sways = Vec::new();
    for pair in sides.chunks(rows).flat_map(|column| column.windows(2)) {
        if let [Some(above), Some(below)] = *pair {
            let sway = (program.variable(), 1.0);
            for half in [0.5, -0.5] {
                let shift = times(half, above.0.into_iter().chain(above.1))
                    .chain(times(-half, below.0.into_iter().chain(below.1)));
                program.at_most(shift, [sway]);
            }
            sways.push(sway);
        }
    }
    sways
}

/// Places the cells where the program put them, by an exact sweep, so that the solver's tolerance
/// shows as neither a split nor an overlap. Each starts a hair to the left, so the same tolerance
/// does not add to the width either.
fn settle(problem: &Problem, sides: &Sides, outcome: &Outcome, unit: f64) -> Layout {
    let Problem { table, heights, .. } = problem;
    let hair = 3.0 * ROOM * outcome.values[WIDTH].abs();
    let mut lefts = Vec::with_capacity(table.cells());
    let mut sweep = Sweep::default();
    sweep.start(table.rows());
    for (column, sides) in sides.chunks(table.rows()).enumerate() {
        for (edge, sides) in sweep.edge.iter_mut().zip(sides) {
            if let Some((left, _)) = sides {
                *edge = edge.max((outcome.evaluate(*left) - hair) * unit);
            }
        }
        sweep.sweep(cell_widths(table, heights, column));
        lefts.extend(sweep.lefts());
        sweep.merge();
    }
    Layout::new(table.clone(), heights.clone(), lefts, sweep.width()).aligned()
}
