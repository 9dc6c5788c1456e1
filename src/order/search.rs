//! The settings of a search, and what one search gives.

use super::{Found, min_area, streams};
use crate::solve::Solved;
use crate::solve::control::Control;
use crate::solve::options::Solver;
use crate::table::{Dimension, Table};

/// What a search goes by, besides its goal.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    /// The dividers among the rows.
    pub dividers: &'a [usize],
    pub solver: Solver,
    pub unbroken: bool,
    pub seed: u64,
}

pub(super) struct NewOrder {
    pub order: Vec<usize>,
    /// Whether a search proved the order best; `None` for a sort.
    pub proven: Option<bool>,
    /// The solver's layout for this order, if the search had to compute it.
    pub solved: Option<Solved>,
}

impl Search<'_> {
    pub(super) fn narrowest(
        self,
        table: &Table,
        heights: &[f64],
        dimension: Dimension,
        control: &Control,
    ) -> Found {
        match dimension {
            Dimension::Rows => min_area::search(table, heights, self, control),
            Dimension::Streams => streams::min_area(table, heights, self.seed, control),
        }
    }
}
