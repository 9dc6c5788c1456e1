//! Row orders: plain sorts, and searches for the least area or the fewest splits.

pub(crate) mod advice;
mod alternate;
mod lanes;
mod min_area;
mod min_splits;
mod pairs;
pub(crate) mod sort;
#[cfg(test)]
mod tests;
mod tour;
mod widths;

use crate::control::Control;
use crate::options::{Order, Solver};
use crate::solve::{Problem, SolveError, Solved};
use crate::table::Table;

/// A search compares all pairs of rows: it takes this many rows, and this many rows times cells.
const MAX_SEARCH_ROWS: usize = 5_000;
const MAX_SEARCH_WORK: usize = 2_000_000_000;

pub(crate) struct Ordered {
    /// The problem's rows, from the top.
    pub order: Vec<usize>,
    /// Whether a search proved the order best; `None` for a sort.
    pub proven: Option<bool>,
    /// The solver's layout for this order, if the search had to compute it.
    pub solved: Option<Solved>,
}

/// What a search returns: never worse than the order it was given, and that order on a tie.
struct Found {
    order: Vec<usize>,
    proven: bool,
}

pub(crate) fn arrange(
    problem: &Problem,
    order: Order,
    solver: Solver,
    seed: u64,
    control: &Control,
) -> Result<Ordered, SolveError> {
    let table = &problem.table;
    let sorted = |order| Ok(Ordered { order, proven: None, solved: None });
    let searched = |found: Found| Ok(Ordered { order: found.order, proven: Some(found.proven), solved: None });
    let control = &control.limited(problem.time_limit);
    check_size(table, order)?;
    match order {
        Order::File => sorted((0..table.rows()).collect()),
        Order::Total => sorted(sort::by_value(table.row_sums(), true)),
        Order::Label => sorted(sort::by_label(table.row_labels(), problem.date_order).map_err(SolveError::Options)?),
        Order::MinSplits => searched(min_splits::search(table, seed, control)),
        Order::MinArea if solver.keeps_heights() => searched(min_area::search(table, &problem.heights, seed, control)),
        Order::MinArea if solver == Solver::Packed => {
            searched(min_area::search(table, table.row_sums(), seed, control))
        }
        Order::MinArea => alternate::search(problem, solver, seed, control),
    }
}

pub(crate) fn check_size(table: &Table, order: Order) -> Result<(), SolveError> {
    let most = MAX_SEARCH_ROWS.min((MAX_SEARCH_WORK / table.columns()).isqrt());
    if !order.is_search() || table.rows() <= most {
        return Ok(());
    }
    let (name, rows) = (order.name(), table.rows());
    Err(SolveError::TooLarge(format!(
        "{name} takes at most {most} rows this wide, not {rows}; order by total or label"
    )))
}
