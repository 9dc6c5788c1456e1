//! What is the same for an order of the rows and an order of the streams.

use super::sort;
use crate::solve::options::Order;
use crate::solve::{Problem, SolveError};
use crate::table::{Dimension, Table};

impl Dimension {
    /// Returns the order that leaves everything in its place.
    pub(super) fn identity(self, table: &Table) -> Vec<usize> {
        let count = match self {
            Self::Rows => table.rows(),
            Self::Streams => table.columns(),
        };
        (0..count).collect()
    }

    pub(super) fn reordered(self, problem: &Problem, order: &[usize]) -> Problem {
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
        let mut sorted = self.identity(&problem.table);
        let labels = if self == Self::Rows {
            table.row_labels()
        } else {
            table.column_labels()
        };
        let movable = labels.before_other();
        let movable_order = match order {
            Order::Total => {
                let sums: Vec<_> = match self {
                    Self::Rows => table.row_sums()[..movable].to_vec(),
                    Self::Streams => (0..movable)
                        .map(|column| table.column_sum(column))
                        .collect(),
                };
                let is_descending = true;
                sort::by_value(&sums, is_descending)
            }
            Order::Label => sort::by_label(&labels.select(&sorted[..movable]), problem.date_order)
                .map_err(SolveError::Options)?,
            _ => return Ok(sorted),
        };
        sorted[..movable].copy_from_slice(&movable_order);
        Ok(sorted)
    }
}
