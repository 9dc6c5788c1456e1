//! What is the same for an order of the rows and an order of the streams.

use super::sort;
use crate::solve::options::Order;
use crate::solve::{Problem, SolveError};
use crate::table::{Dimension, Table};

impl Dimension {
    pub(super) fn given(self, table: &Table) -> Vec<usize> {
        (0..if self == Self::Rows {
            table.rows()
        } else {
            table.columns()
        })
            .collect()
    }

    pub(super) fn pulled(self, problem: &Problem, order: &[usize]) -> Problem {
        match self {
            Self::Rows => problem.reordered(order),
            Self::Streams => Problem {
                table: problem.table.select_columns(order),
                ..problem.clone()
            },
        }
    }

    /// Sorts by an order that needs no search. Any other order leaves things as they are.
    pub fn sorted(self, problem: &Problem, order: Order) -> Result<Vec<usize>, SolveError> {
        let table = &problem.table;
        let mut sorted = self.given(&problem.table);
        let labels = if self == Self::Rows {
            table.row_labels()
        } else {
            table.column_labels()
        };
        let movable = labels.before_other();
        let start = match (order, self) {
            (Order::Total, Self::Rows) => sort::by_value(&table.row_sums()[..movable], true),
            (Order::Total, Self::Streams) => sort::by_value(
                &(0..movable)
                    .map(|column| table.column_sum(column))
                    .collect::<Vec<_>>(),
                true,
            ),
            (Order::Label, _) => {
                sort::by_label(&labels.select(&sorted[..movable]), problem.date_order)
                    .map_err(SolveError::Options)?
            }
            _ => return Ok(sorted),
        };
        sorted[..movable].copy_from_slice(&start);
        Ok(sorted)
    }
}
