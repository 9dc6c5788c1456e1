//! The paper's Open Problem 1: the heights that give the least excess area with no split.

use super::{Problem, SolveError, Solved, calm, cone};
use crate::solve::control::Control;
use crate::solve::options::Solver;

pub(super) fn solve(problem: &Problem, control: &Control) -> Result<Solved, SolveError> {
    cone::solve(problem, Solver::Optimal, calm::layout, control)
}
