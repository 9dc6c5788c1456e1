//! The paper's Open Problem 1: the heights that give the least excess area with no split.
//!
//! This is the program of `lp.rs` with the heights as variables and `sum(h) = H`. The paper leaves
//! it as a quadratically constrained program. With `u[i] = 1 / h[i]` it is convex:
//!
//! ```text
//! minimise    W
//! subject to  b[i][j] - a[i][j] = w[i][j] * u[i]     and the other constraints of lp.rs
//!             t[i] * u[i] >= 1                       a second-order cone for each row
//!             sum(t) <= H
//! ```
//!
//! So the optimum is global, and the dual proves it. `cone.rs` solves the program.

use super::{Problem, SolveError, Solved, calm, cone};
use crate::solve::control::Control;
use crate::solve::options::Solver;

pub(super) fn solve(problem: &Problem, control: &Control) -> Result<Solved, SolveError> {
    cone::solve(problem, Solver::Optimal, calm::layout, control)
}
