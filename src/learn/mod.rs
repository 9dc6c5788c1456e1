//! Lessons, told from what the real solvers report.

mod basics;
mod calm;
mod chain;
mod course;
mod editing;
mod edits;
mod graph;
mod greedy;
mod handout;
mod heights;
mod heuristic;
mod keys;
mod lp;
mod order;
mod page;
mod picture;
mod player;
mod prediction;
mod puzzles;
mod record;
mod search;
mod short;
mod show;
mod small_program;
mod story;
#[cfg(test)]
mod tests;

pub(crate) use course::{Course, LESSON_COUNT, SHORT};
pub(crate) use page::MOST_PAGE_CELLS;
pub(crate) use player::Player;

use self::story::{Detail, Part, Solving};
use crate::solve::Problem;
use crate::solve::control::Control;
use crate::solve::options::Solver;

/// Returns a solver's steps. The last one shows its result.
fn trace(problem: &Problem, solver: Solver, control: &Control) -> Solving<Vec<Part>> {
    match solver {
        Solver::Greedy => greedy::parts(problem, Detail::EveryStep),
        Solver::Calm => Ok(vec![calm::part(problem)]),
        Solver::Lp => lp::parts(problem, Detail::EveryStep, control),
        Solver::Heuristic => heuristic::parts(problem, Detail::EveryStep, control),
        Solver::Optimal | Solver::Gp => heights::parts(problem, solver, Detail::EveryStep, control),
        Solver::Packed | Solver::Integer => search::parts(problem, solver, control),
    }
}
