//! Least area under a solver that chooses heights: order and heights in turn, while that gains.

use super::search::{NewOrder, Search};
use crate::solve::control::{Control, Event};
use crate::solve::options::Solver;
use crate::solve::{INTEGER_TIME, Problem, SolveError};
use crate::table::{Dimension, pick};

const MAX_TURNS: usize = 8;
/// A turn must take this share off the width to count.
const GAIN: f64 = 1e-6;

pub(super) fn search(
    search: Search<'_>,
    problem: &Problem,
    dimension: Dimension,
    control: &Control,
) -> Result<NewOrder, SolveError> {
    let quiet = control.unobserved();
    let solver = search.solver;
    let solve = |problem: &Problem| {
        let share =
            (solver == Solver::Integer).then(|| problem.time_limit.unwrap_or(INTEGER_TIME) / 4);
        problem.solve(solver, &quiet.limited(share))
    };
    let mut order = dimension.identity(&problem.table);
    let mut best = solve(problem)?;
    for turn in 0..MAX_TURNS {
        if best.layout.excess_ratio() == 0.0 || control.is_stopped() {
            break;
        }
        control.report(Event::Progress(format_args!(
            "order and heights, turn {}",
            turn + 1
        )));
        let table = best.layout.table();
        // Heights chosen for one order favour that order, so the first turn uses neutral ones.
        let heights = if turn == 0 {
            problem.fit(table.row_sums())
        } else {
            best.layout.heights().to_vec()
        };
        // Half of a time limit is left for the solver, without which a new order cannot be judged.
        let searching = quiet.limited(problem.time_limit.map(|limit| limit / 2));
        let next = pick(
            &order,
            &search
                .narrowest(table, &heights, dimension, &searching)
                .order,
        );
        let solved = if next == order {
            None
        } else {
            Some(solve(&dimension.reordered(problem, &next))?)
        };
        match solved.filter(|solved| solved.layout.width() < best.layout.width() * (1.0 - GAIN)) {
            Some(solved) => {
                if dimension == Dimension::Rows {
                    control.report(Event::Order(&next));
                }
                order = next;
                best = solved;
            }
            None if turn > 0 => break,
            None => {}
        }
    }
    Ok(NewOrder {
        order,
        proven: Some(best.layout.excess_ratio() == 0.0),
        solved: Some(best),
    })
}
