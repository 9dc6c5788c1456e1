//! One order at a time: of the rows, or of the streams.

use super::{Found, alternate, min_area, min_splits, similar, sort, streams};
use crate::solve::control::Control;
use crate::solve::options::{Order, Solver};
use crate::solve::{Problem, SolveError, Solved};
use crate::table::Table;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Lever {
    #[default]
    Rows,
    Streams,
}

/// What a search goes by, besides its goal.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub solver: Solver,
    pub unbroken: bool,
    pub seed: u64,
}

pub(super) struct Step {
    pub order: Vec<usize>,
    /// Whether a search proved the order best; `None` for a sort.
    pub proven: Option<bool>,
    /// The solver's layout for this order, if the search had to compute it.
    pub solved: Option<Solved>,
}

impl Lever {
    pub(super) fn given(self, table: &Table) -> Vec<usize> {
        (0..if self == Self::Rows { table.rows() } else { table.columns() }).collect()
    }

    pub(super) fn pulled(self, problem: &Problem, order: &[usize]) -> Problem {
        match self {
            Self::Rows => problem.reordered(order),
            Self::Streams => Problem { table: problem.table.select_columns(order), ..problem.clone() },
        }
    }

    /// An order that needs no search; any other leaves things as they are. A last "Other" stays last.
    pub fn sorted(self, problem: &Problem, order: Order) -> Result<Vec<usize>, SolveError> {
        let (table, mut sorted) = (&problem.table, self.given(&problem.table));
        let labels = if self == Self::Rows { table.row_labels() } else { table.column_labels() };
        let movable = labels.before_other();
        let start = match (order, self) {
            (Order::Total, Self::Rows) => sort::by_value(&table.row_sums()[..movable], true),
            (Order::Total, Self::Streams) => {
                sort::by_value(&Vec::from_iter((0..movable).map(|column| table.column_sum(column))), true)
            }
            (Order::Label, _) => {
                sort::by_label(&labels.select(&sorted[..movable]), problem.date_order).map_err(SolveError::Options)?
            }
            _ => return Ok(sorted),
        };
        sorted[..movable].copy_from_slice(&start);
        Ok(sorted)
    }
}

impl Search {
    pub(super) fn narrowest(self, table: &Table, heights: &[f64], lever: Lever, control: &Control) -> Found {
        match lever {
            Lever::Rows => min_area::search(table, heights, self.unbroken, self.seed, control),
            Lever::Streams => streams::min_area(table, heights, self.seed, control),
        }
    }

    pub(super) fn step(
        self,
        problem: &Problem,
        lever: Lever,
        order: Order,
        control: &Control,
    ) -> Result<Step, SolveError> {
        let table = &problem.table;
        let found = match (order, lever) {
            (Order::MinSplits, Lever::Rows) => min_splits::search(table, self.unbroken, self.seed, control),
            (Order::MinSplits, Lever::Streams) => streams::min_splits(table, self.seed, control),
            (Order::Similar, Lever::Rows) => similar::search(table, self.unbroken, self.seed, control),
            (Order::Similar, Lever::Streams) => {
                similar::search(&table.transposed(), false, self.seed, &control.unobserved())
            }
            (Order::MinArea, _) if self.solver.keeps_heights() => {
                self.narrowest(table, &problem.heights, lever, control)
            }
            (Order::MinArea, _) if self.solver == Solver::Packed => {
                self.narrowest(table, table.row_sums(), lever, control)
            }
            (Order::MinArea, _) => return alternate::search(self, problem, lever, control),
            _ => return Ok(Step { order: lever.sorted(problem, order)?, proven: None, solved: None }),
        };
        if order == Order::MinSplits && self.solver == Solver::Packed && problem.max_excess > 0.0 {
            return self.within_budget(problem, lever, &found, control);
        }
        Ok(Step { order: found.order, proven: Some(found.proven), solved: None })
    }

    /// The search counts splits at zero excess. With a budget to mend some, its order may do worse
    /// than the given one, and its proof is about something else.
    fn within_budget(
        self,
        problem: &Problem,
        lever: Lever,
        found: &Found,
        control: &Control,
    ) -> Result<Step, SolveError> {
        let solve = |order: Vec<usize>| {
            let solved = lever.pulled(problem, &order).solve(self.solver, &control.unobserved())?;
            Ok::<_, SolveError>((solved.layout.measures().splits, order, solved))
        };
        let (searched, given) = (solve(found.order.clone())?, solve(lever.given(&problem.table))?);
        let (splits, order, solved) = if searched.0 < given.0 { searched } else { given };
        Ok(Step { order, proven: Some(splits == 0), solved: Some(solved) })
    }
}
