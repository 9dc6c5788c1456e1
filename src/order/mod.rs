//! Orders of rows and of streams: plain sorts, and searches for the least area, the fewest splits,
//! or likeness.

pub(crate) mod advice;
mod alternate;
mod breaks;
mod dimension;
mod lanes;
mod min_area;
mod min_splits;
pub(crate) mod mismatch;
pub(crate) mod natural;
mod pairs;
mod path;
mod search;
pub(crate) mod sections;
mod similar;
pub(crate) mod sort;
mod step;
mod streams;
#[cfg(test)]
mod tests;
mod tour;
mod widths;

use self::search::Search;
use crate::solve::control::{Control, Event};
use crate::solve::options::{Order, Orders, Solver};
use crate::solve::{Problem, SolveError, Solved, greedy, packed};
use crate::table::{Dimension, pick};

/// A search compares all pairs of rows: it takes this many rows, and this many rows times cells.
const MAX_SEARCH_ROWS: usize = 5_000;
const MAX_SEARCH_WORK: usize = 2_000_000_000;
const MAX_SEARCH_STREAMS: usize = 2_000;
/// How often a joint search goes from one order to the other.
const JOINT_TURNS: usize = 4;

/// A problem in a new order.
#[derive(Clone)]
pub(crate) struct Ordered {
    pub problem: Problem,
    /// The given problem's rows from the top, and its streams from the left.
    pub orders: [Vec<usize>; 2],
    /// Whether a search proved each order best, or `None` without a search.
    pub proven: [Option<bool>; 2],
    /// The solver's layout, if a search had to compute it.
    pub solved: Option<Solved>,
}

/// What a search returns: never worse than the order it was given, and that order on a tie.
struct Found {
    order: Vec<usize>,
    proven: bool,
}

pub(crate) fn arrange(
    problem: &Problem,
    orders: Orders,
    solver: Solver,
    seed: u64,
    control: &Control,
) -> Result<Ordered, SolveError> {
    check_size(problem.table.rows(), problem.table.columns(), orders)?;
    let search = Search {
        dividers: &problem.dividers,
        solver,
        unbroken: orders.unbroken,
        seed,
    };
    let control = &control.limited(problem.time_limit);
    let given =
        [Dimension::Rows, Dimension::Streams].map(|dimension| dimension.identity(&problem.table));
    let given = Ordered {
        problem: problem.clone(),
        orders: given,
        proven: [None; 2],
        solved: None,
    };
    if orders.rows.depends_on_both() && orders.rows == orders.streams {
        return jointly(&given, search, orders.rows, control);
    }
    // A search comes last, so that its proof is about the result.
    let mut steps = [
        (Dimension::Streams, orders.streams),
        (Dimension::Rows, orders.rows),
    ];
    steps.sort_by_key(|(_, order)| order.depends_on_both());
    steps
        .into_iter()
        .filter(|&(_, order)| order != Order::File)
        .try_fold(given, |ordered, (dimension, order)| {
            let mut next = ordered.then(search, dimension, order, control)?;
            // Likeness holds in any order of the other side.
            let other = 1 - dimension as usize;
            if [orders.rows, orders.streams][other] == Order::Similar {
                next.proven[other] = ordered.proven[other];
            }
            Ok(next)
        })
}

impl Ordered {
    fn then(
        &self,
        search: Search<'_>,
        dimension: Dimension,
        order: Order,
        control: &Control,
    ) -> Result<Self, SolveError> {
        let step = search.step(&self.problem, dimension, order, control)?;
        let mut next = Self {
            problem: dimension.reordered(&self.problem, &step.order),
            solved: step.solved,
            ..self.clone()
        };
        if !step.order.is_sorted() {
            next.proven = next.proven.map(|proven| proven.map(|_| false));
        }
        next.orders[dimension as usize] = pick(&self.orders[dimension as usize], &step.order);
        next.proven[dimension as usize] = step.proven;
        Ok(next)
    }

    /// Returns the measure that the search is named for, and whether no orders could lower it.
    fn cost(&self, solver: Solver, order: Order) -> (f64, bool) {
        let Problem {
            table,
            heights,
            total_height,
            ..
        } = &self.problem;
        let layout = match (&self.solved, order) {
            (Some(solved), _) => solved.layout.clone(),
            (None, Order::MinSplits) => packed::layout(table, *total_height),
            (None, _) => greedy::layout(
                table,
                if solver == Solver::Packed {
                    table.row_sums().to_vec()
                } else {
                    heights.clone()
                },
            ),
        };
        if order == Order::MinSplits {
            let splits = layout.measures().splits;
            return (splits as f64, splits == 0);
        }
        let widest = table.widest_row(layout.heights()).1;
        (
            layout.excess_ratio(),
            layout.excess_ratio() == 0.0
                || (self.solved.is_none() && layout.width() <= widest * (1.0 + 1e-10)),
        )
    }
}

/// Starts from each order alone, and takes turns while that gains. Each being best for the other
/// proves nothing of the pair, so only a result that cannot be lower is proven.
fn jointly(
    given: &Ordered,
    search: Search<'_>,
    order: Order,
    control: &Control,
) -> Result<Ordered, SolveError> {
    let quiet = control.unobserved();
    let cost = |ordered: &Ordered| ordered.cost(search.solver, order);
    let dimensions = [Dimension::Streams, Dimension::Rows];
    let mut starts = Vec::new();
    for dimension in dimensions {
        control.report(Event::Progress(format_args!("each order alone")));
        starts.push(given.then(
            search,
            dimension,
            order,
            &quiet.limited(given.problem.time_limit.map(|limit| limit / 3)),
        )?);
    }
    for (first, current) in starts.iter_mut().enumerate() {
        for turn in 1..=JOINT_TURNS {
            if cost(current).1 || control.is_stopped() {
                break;
            }
            control.report(Event::Progress(format_args!(
                "both orders, start {} of 2, turn {turn}",
                first + 1
            )));
            let next = current.then(search, dimensions[(first + turn) % 2], order, &quiet)?;
            if cost(&next).0 >= cost(current).0 - 1e-9 {
                break;
            }
            *current = next;
        }
    }
    let best = starts.swap_remove(usize::from(cost(&starts[1]).0 < cost(&starts[0]).0));
    Ok(Ordered {
        proven: [Some(cost(&best).1); 2],
        ..best
    })
}

/// Refuses a table that is too large for a search that is asked for.
pub(crate) fn check_size(rows: usize, streams: usize, orders: Orders) -> Result<(), SolveError> {
    let most_rows = MAX_SEARCH_ROWS.min((MAX_SEARCH_WORK / streams).isqrt());
    let most_streams = match orders.streams {
        Order::Similar => MAX_SEARCH_STREAMS.min((MAX_SEARCH_WORK / rows).isqrt()),
        _ => MAX_SEARCH_STREAMS,
    };
    let limits = [
        (orders.rows, rows, most_rows, "rows this wide"),
        (orders.streams, streams, most_streams, "streams"),
    ];
    for (order, count, most, what) in limits {
        if order.is_search() && count > most {
            return Err(SolveError::TooLarge(format!(
                "{} takes at most {most} {what}, not {count}; order by total or label",
                order.name()
            )));
        }
    }
    Ok(())
}
