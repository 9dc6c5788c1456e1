//! Which search gives an order of one dimension.

use super::search::{NewOrder, Search};
use super::{Found, alternate, min_splits, similar, streams};
use crate::solve::control::Control;
use crate::solve::options::{Order, Solver};
use crate::solve::{Problem, SolveError};
use crate::table::Dimension;

impl Search<'_> {
    pub(super) fn step(
        self,
        problem: &Problem,
        dimension: Dimension,
        order: Order,
        control: &Control,
    ) -> Result<NewOrder, SolveError> {
        let table = &problem.table;
        let found = match (order, dimension) {
            (Order::MinSplits, Dimension::Rows) => min_splits::search(table, self, control),
            (Order::MinSplits, Dimension::Streams) => {
                streams::min_splits(table, self.seed, control)
            }
            (Order::Similar, Dimension::Rows) => similar::search(table, self, control),
            (Order::Similar, Dimension::Streams) => {
                let free = Search {
                    unbroken: false,
                    dividers: &[],
                    ..self
                };
                similar::search(&table.transposed(), free, &control.unobserved())
            }
            (Order::MinArea, _) if self.solver.keeps_heights() => {
                self.narrowest(table, &problem.heights, dimension, control)
            }
            (Order::MinArea, _) if self.solver == Solver::Packed => {
                self.narrowest(table, table.row_sums(), dimension, control)
            }
            (Order::MinArea, _) => return alternate::search(self, problem, dimension, control),
            _ => {
                return Ok(NewOrder {
                    order: dimension.sorted(problem, order)?,
                    proven: None,
                    solved: None,
                });
            }
        };
        if order == Order::MinSplits && self.solver == Solver::Packed && problem.max_excess > 0.0 {
            return self.within_budget(problem, dimension, &found, control);
        }
        Ok(NewOrder {
            order: found.order,
            proven: Some(found.proven),
            solved: None,
        })
    }

    /// Keeps the better order under the budget. The search counts splits at zero excess. With a
    /// budget to mend some, its order may do worse than the given one, and its proof is about
    /// something else.
    fn within_budget(
        self,
        problem: &Problem,
        dimension: Dimension,
        found: &Found,
        control: &Control,
    ) -> Result<NewOrder, SolveError> {
        let solve = |order: Vec<usize>| {
            let solved = dimension
                .reordered(problem, &order)
                .solve(self.solver, &control.unobserved())?;
            Ok::<_, SolveError>((solved.layout.measures().splits, order, solved))
        };
        let searched = solve(found.order.clone())?;
        let given = solve(dimension.identity(&problem.table))?;
        let (splits, order, solved) = if searched.0 < given.0 {
            searched
        } else {
            given
        };
        Ok(NewOrder {
            order,
            proven: Some(splits == 0),
            solved: Some(solved),
        })
    }
}
