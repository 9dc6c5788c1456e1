//! From a table and options to a layout: leave out empty rows, order the rest, solve.

use crate::control::Control;
use crate::layout::Layout;
use crate::options::{Heights, Options};
use crate::order;
use crate::solve::{Problem, SolveError, Solved};
use crate::table::{Table, pick};

/// A layout, and what is known about how good it is.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The geometry.
    pub layout: Layout,
    /// For each row of the layout, its index in the table that was solved.
    pub rows: Vec<usize>,
    /// Whether the solver reached the best for its own problem.
    pub proven: bool,
    /// Whether the order search proved its order best; `None` without a search.
    pub order_proven: Option<bool>,
    /// An excess ratio that the solver's problem cannot go below, where one is known.
    pub lower_bound: Option<f64>,
}

impl Solution {
    pub(crate) fn new(solved: Solved, rows: Vec<usize>, order_proven: Option<bool>) -> Self {
        Self { layout: solved.layout, rows, proven: solved.proven, order_proven, lower_bound: solved.lower_bound }
    }
}

/// Lays out a table. Rows of only zeros have no area and are left out.
///
/// # Errors
/// If every value is zero, the options do not suit the table, the table is too large for the
/// solver, or the solver fails. A time limit is no error: it gives the best layout found.
pub fn solve(table: &Table, options: &Options) -> Result<Solution, SolveError> {
    let rows: Vec<usize> = (0..table.rows()).filter(|&row| table.row_sums()[row] > 0.0).collect();
    if rows.is_empty() {
        return Err(SolveError::AllZero);
    }
    let mut options = options.clone();
    if let Heights::Explicit(heights) = &mut options.heights {
        *heights = pick(&heights_by_row(table, heights)?, &rows);
    }
    let problem = Problem::new(table.select_rows(&rows), &options)?;
    order_and_solve(&problem, &rows, &options, &Control::default())
}

/// `rows` gives the index that the solution should report for each of the problem's rows.
pub(crate) fn order_and_solve(
    problem: &Problem,
    rows: &[usize],
    options: &Options,
    control: &Control,
) -> Result<Solution, SolveError> {
    let ordered = order::arrange(problem, options.order, options.solver, options.seed, control)?;
    let solved = match ordered.solved {
        Some(solved) => solved,
        None => problem.reordered(&ordered.order).solve(options.solver, control)?,
    };
    Ok(Solution::new(solved, pick(rows, &ordered.order), ordered.proven))
}

/// One height for each row of the table, from a list that may skip the rows of only zeros.
pub(crate) fn heights_by_row(table: &Table, heights: &[f64]) -> Result<Vec<f64>, SolveError> {
    let drawn = table.row_sums().iter().filter(|&&sum| sum > 0.0).count();
    if heights.len() == table.rows() {
        Ok(heights.to_vec())
    } else if heights.len() == drawn {
        let mut heights = heights.iter().copied();
        Ok(table.row_sums().iter().map(|&sum| if sum > 0.0 { heights.next() } else { None }.unwrap_or(1.0)).collect())
    } else {
        Err(SolveError::Options(format!("{} heights for {} rows; give one for each row", heights.len(), table.rows())))
    }
}
