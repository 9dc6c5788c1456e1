//! Lessons, told from what the real solvers report.

mod basics;
mod calm;
mod chain;
mod course;
mod greedy;
mod heights;
mod heuristic;
mod lp;
mod order;
mod player;
mod puzzles;
mod record;
mod search;
mod show;
mod story;
#[cfg(test)]
mod tests;

pub(crate) use course::Course;
pub(crate) use player::Player;

use self::story::{Detail, Part, Told};
use crate::solve::Problem;
use crate::solve::control::Control;
use crate::solve::options::Solver;

/// A solver's steps. The last one shows its result.
fn trace(problem: &Problem, solver: Solver, control: &Control) -> Told<Vec<Part>> {
    match solver {
        Solver::Greedy => greedy::parts(problem, control),
        Solver::Calm => Ok(vec![calm::part(problem)]),
        Solver::Lp => lp::parts(problem, Detail::EveryStep, control),
        Solver::Heuristic => heuristic::parts(problem, Detail::EveryStep, control),
        Solver::Optimal | Solver::Gp => heights::parts(problem, solver, Detail::EveryStep, control),
        Solver::Packed | Solver::Integer => search::parts(problem, solver, control),
    }
}
