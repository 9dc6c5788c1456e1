//! From a table and options to a layout: leave out empty rows, order the rest, solve.

use crate::layout::Layout;
use crate::order;
use crate::solve::control::Control;
use crate::solve::options::{Heights, Options, Order, Orders};
use crate::solve::{Problem, SolveError, Solved};
use crate::table::{Table, pick};

/// A layout, and what is known about how good it is.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The geometry.
    pub layout: Layout,
    /// The index that each row of the layout has in the table that was solved.
    pub rows: Vec<usize>,
    /// The index that each stream of the layout has in the table that was solved.
    pub streams: Vec<usize>,
    /// Whether the solver reached the best for its own problem.
    pub proven: bool,
    /// Whether the order search proved its order best; `None` without a search.
    pub order_proven: Option<bool>,
    /// Whether the order of the streams is proven the best.
    pub stream_order_proven: Option<bool>,
    /// An excess ratio that the solver's problem cannot go below, where one is known.
    pub lower_bound: Option<f64>,
}

impl Solution {
    pub(crate) fn new(
        solved: Solved,
        [rows, streams]: [Vec<usize>; 2],
        [order_proven, stream_order_proven]: [Option<bool>; 2],
    ) -> Self {
        Self {
            layout: solved.layout,
            rows,
            streams,
            proven: solved.proven,
            order_proven,
            stream_order_proven,
            lower_bound: solved.lower_bound,
        }
    }
}

/// Lays out a table. Rows of only zeros have no area and are left out. Periods that were read with
/// [`Gaps::Keep`](crate::Gaps::Keep) stay, as long as the heights and the order of the rows are as
/// given.
///
/// # Errors
/// If every value is zero, the options do not suit the table, the table is too large for the
/// solver, or the solver fails. A time limit is no error: it gives the best layout found.
pub fn solve(table: &Table, options: &Options) -> Result<Solution, SolveError> {
    let orders = Orders {
        rows: options.order,
        streams: options.stream_order,
        unbroken: options.unbroken,
    };
    let have_heights = match &options.heights {
        Heights::Explicit(heights) => heights.len() == table.rows() && !heights.contains(&0.0),
        _ => true,
    };
    let keeps_gaps = table.has_gaps()
        && have_heights
        && options.solver.keeps_heights()
        && orders.rows == Order::File
        && orders.search().is_none();
    let rows: Vec<usize> = (0..table.rows())
        .filter(|&row| keeps_gaps || table.row_sums()[row] > 0.0)
        .collect();
    if table.total() == 0.0 {
        return Err(SolveError::AllZero);
    }
    let mut options = options.clone();
    if let Heights::Explicit(heights) = &mut options.heights {
        *heights = pick(&heights_by_row(table, heights)?, &rows);
    }
    let problem = Problem::new(table.select_rows(&rows), &options)?;
    order_and_solve(
        &problem,
        [&rows, &(0..table.columns()).collect::<Vec<_>>()],
        orders,
        &options,
        &Control::default(),
    )
}

/// Orders the rows and solves. `indices` are what the solution should report for the problem's rows
/// and streams.
pub(crate) fn order_and_solve(
    problem: &Problem,
    indices: [&[usize]; 2],
    orders: Orders,
    options: &Options,
    control: &Control,
) -> Result<Solution, SolveError> {
    let ordered = order::arrange(problem, orders, options.solver, options.seed, control)?;
    let solved = ordered
        .solved
        .map_or_else(|| ordered.problem.solve(options.solver, control), Ok)?;
    Ok(Solution::new(
        solved,
        [0, 1].map(|axis| pick(indices[axis], &ordered.orders[axis])),
        ordered.proven,
    ))
}

/// Returns one height for each row of the table, from a list that may skip the rows of only zeros.
pub(crate) fn heights_by_row(table: &Table, heights: &[f64]) -> Result<Vec<f64>, SolveError> {
    let drawn = table.row_sums().iter().filter(|&&sum| sum > 0.0).count();
    if heights.len() == table.rows() {
        Ok(heights.to_vec())
    } else if heights.len() == drawn {
        let mut heights = heights.iter().copied();
        Ok(table
            .row_sums()
            .iter()
            .map(|&sum| {
                if sum > 0.0 {
                    heights.next().unwrap_or(1.0)
                } else {
                    1.0
                }
            })
            .collect())
    } else {
        Err(SolveError::Options(format!(
            "{} heights for {} rows; give one for each row",
            heights.len(),
            table.rows()
        )))
    }
}
