//! A view with its layout and its measures.

use std::sync::Arc;

use super::{Notes, View};
use crate::layout::{Layout, Measures};
use crate::solution::Solution;
use crate::solve::Solved;
use crate::solve::options::Solver;
use crate::table::Table;

#[derive(Debug, Clone)]
pub(crate) struct Scene {
    pub view: View,
    /// Its rows and streams go by their index in the view's source.
    pub solution: Arc<Solution>,
    pub measures: Measures,
    /// The breaks that the rows would have in the order of the file.
    pub file_breaks: usize,
    /// The values that a layout of shares was made from.
    unscaled: Option<Table>,
}

impl Scene {
    pub fn new(view: View, solution: Arc<Solution>) -> Self {
        let (measures, table) = (solution.layout.measures(), solution.layout.table());
        let file_breaks = if solution.rows.is_sorted() || !table.has_zeros() {
            measures.breaks
        } else {
            let mut rows = solution.rows.clone();
            rows.sort_unstable();
            view.source().select(&rows, &solution.streams).breaks()
        };
        let unscaled = view
            .settings
            .shares
            .then(|| view.source().select(&solution.rows, &solution.streams));
        Self {
            view,
            solution,
            measures,
            file_breaks,
            unscaled,
        }
    }

    /// Of no table, as before any input has come.
    pub fn empty() -> Self {
        let view = View::new(Table::from_columns(
            String::new(),
            Default::default(),
            Default::default(),
            Vec::new(),
        ));
        let layout = Layout::new(view.source().clone(), Vec::new(), Vec::new(), 0.0);
        let solution = Solution::new(
            Solved {
                layout,
                proven: false,
                lower_bound: None,
            },
            Default::default(),
            [None; 2],
        );
        Self {
            view,
            solution: Arc::new(solution),
            measures: Measures::default(),
            file_breaks: 0,
            unscaled: None,
        }
    }

    /// Gives the same layout with other notes.
    pub fn annotated(&self, notes: &Arc<Notes>) -> Self {
        let mut scene = self.clone();
        scene.view.notes = notes.clone();
        scene
    }

    /// The layout's table before any scaling to shares.
    pub fn real_values(&self) -> &Table {
        self.unscaled.as_ref().unwrap_or(self.layout().table())
    }

    pub fn layout(&self) -> &Layout {
        &self.solution.layout
    }

    pub fn hues(&self) -> Vec<usize> {
        self.solution
            .streams
            .iter()
            .map(|&stream| self.view.hue(stream))
            .collect()
    }

    pub fn solver(&self) -> Solver {
        self.view.settings.solver
    }

    /// The layout's heights by the source's rows; a row that is not drawn gets their mean.
    pub fn heights_by_row(&self) -> Vec<f64> {
        let layout = self.layout();
        let mut heights =
            vec![layout.height() / layout.heights().len() as f64; self.view.row_labels().len()];
        self.solution
            .rows
            .iter()
            .zip(layout.heights())
            .for_each(|(&row, &height)| heights[row] = height);
        heights
    }
}
