//! The solvers. Each turns a [`Problem`] into a [`Solved`]; none reports its own score.
//!
//! The paper's three algorithms are in `greedy.rs`, `lp.rs` and `heuristic.rs`. Read them in that
//! order.

pub(crate) mod calm;
pub(crate) mod chain;
mod cone;
pub(crate) mod control;
pub(crate) mod gp;
pub(crate) mod greedy;
pub(crate) mod heights;
mod heuristic;
mod integer;
mod lp;
mod mend;
mod optimal;
pub(crate) mod options;
pub(crate) mod packed;
mod program;
mod straightest;
pub(crate) mod sweep;
#[cfg(test)]
mod tests;

use std::time::Duration;

use crate::layout::Layout;
use crate::solve::control::Control;
use crate::solve::options::{Heights, Options, Solver};
use crate::table::{Table, pick};

/// The most cells that a solver built on Clarabel takes: beyond, it would run for minutes.
const MAX_PROGRAM_CELLS: usize = 200_000;
/// How long `integer` searches when no limit is given.
pub(crate) const INTEGER_TIME: Duration = Duration::from_secs(10);

/// Why there is no layout.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The table holds only zeros.
    #[error("nothing to draw: every value is zero")]
    AllZero,
    /// The options contradict each other or the table.
    #[error("{0}")]
    Options(String),
    /// The table is too large for the solver or the search; the message names one that will do.
    #[error("{0}")]
    TooLarge(String),
    /// The numerical solver gave up.
    #[error("{0}")]
    Failed(String),
}

/// A table in drawing order, and what is asked of its layout. Only a solver that keeps its heights,
/// with no search, may be given rows of only zeros.
#[derive(Debug, Clone)]
pub(crate) struct Problem {
    pub table: Table,
    /// The rows' heights, which sum to `total_height` and respect `min_height`.
    pub heights: Vec<f64>,
    /// The rows that begin a new section. No order takes a row out of its section.
    pub dividers: Vec<usize>,
    pub total_height: f64,
    pub min_height: f64,
    pub max_excess: f64,
    pub time_limit: Option<Duration>,
    pub date_order: Option<crate::DateOrder>,
}

/// A layout, and what its solver can say for it.
#[derive(Debug, Clone)]
pub(crate) struct Solved {
    pub layout: Layout,
    pub proven: bool,
    /// An excess ratio that no layout of the solver's problem can beat.
    pub lower_bound: Option<f64>,
}

impl Problem {
    /// Checks `options` against `table`, whose explicit heights, if any, match its rows.
    pub fn new(table: Table, options: &Options) -> Result<Self, SolveError> {
        let solver = options.solver;
        Self::check_size(solver, table.cells())?;
        let rows = table.rows() as f64;
        let given = match &options.heights {
            Heights::Uniform => vec![1.0; table.rows()],
            Heights::Proportional => heights::scaled(&table.row_weights(), rows),
            Heights::Explicit(heights) => heights.clone(),
        };
        let total_height = match (options.total_height, &options.heights) {
            (Some(total), _) => total,
            (None, _) if solver == Solver::Integer => {
                rows * options.min_height.unwrap_or(0.0).ceil().max(2.0)
            }
            (None, Heights::Explicit(heights)) => heights.iter().sum(),
            (None, _) => rows,
        };
        let min_height = options
            .min_height
            .filter(|_| solver != Solver::Packed)
            .unwrap_or(0.0);
        heights::check(&given, total_height, min_height, solver == Solver::Integer)
            .map_err(SolveError::Options)?;
        if options.max_excess.is_nan() || options.max_excess < 0.0 {
            return Err(SolveError::Options(
                "the excess budget cannot be negative".into(),
            ));
        }
        let heights = heights::fitted(&given, total_height, min_height);
        let widest = table.widest_row(&heights).1;
        if !(1e-250..1e250).contains(&widest) || !(widest * total_height * rows).is_finite() {
            return Err(SolveError::Options(
                "these heights are too extreme to compute with; use ones nearer 1".into(),
            ));
        }
        Ok(Self {
            table,
            heights,
            dividers: Vec::new(),
            total_height,
            min_height,
            max_excess: options.max_excess,
            time_limit: options.time_limit,
            date_order: options.date_order,
        })
    }

    /// Refuses a table that is too large for the solver.
    pub fn check_size(solver: Solver, cells: usize) -> Result<(), SolveError> {
        if !solver.uses_clarabel() || cells <= MAX_PROGRAM_CELLS {
            return Ok(());
        }
        let instead = if solver == Solver::Lp {
            Solver::Calm
        } else {
            Solver::Heuristic
        };
        Err(SolveError::TooLarge(format!(
            "{} takes at most {MAX_PROGRAM_CELLS} cells, not {cells}; use {}",
            solver.name(),
            instead.name()
        )))
    }

    /// Returns the same problem with its rows, and their heights, in another order.
    pub fn reordered(&self, order: &[usize]) -> Self {
        Self {
            table: self.table.select_rows(order),
            heights: pick(&self.heights, order),
            dividers: self.dividers.clone(),
            ..*self
        }
    }

    /// Returns heights in proportion to `shares` that meet the total and the least height.
    pub fn fit(&self, shares: &[f64]) -> Vec<f64> {
        heights::fitted(shares, self.total_height, self.min_height)
    }

    /// Returns the excess ratio of a box this wide.
    fn excess_ratio(&self, width: f64) -> f64 {
        (width * self.total_height / self.table.total() - 1.0).max(0.0)
    }

    pub fn solve(&self, solver: Solver, control: &Control) -> Result<Solved, SolveError> {
        let control = &control.limited(
            self.time_limit
                .or((solver == Solver::Integer).then_some(INTEGER_TIME)),
        );
        match solver {
            Solver::Greedy => Ok(greedy::solve(self, control)),
            Solver::Calm => Ok(Solved {
                layout: calm::layout(&self.table, self.heights.clone()),
                proven: true,
                lower_bound: None,
            }),
            Solver::Lp => lp::solve(self, control),
            Solver::Heuristic => Ok(heuristic::solve(self, control)),
            Solver::Packed => Ok(packed::solve(self, control)),
            Solver::Optimal => optimal::solve(self, control),
            Solver::Gp => gp::solve(self, control),
            Solver::Integer => Ok(integer::solve(self, control)),
        }
    }
}
