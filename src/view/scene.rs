//! A view with its layout and its measures.

use crate::draw::HeightPattern;
use std::sync::Arc;

use super::{Notes, View};
use crate::layout::{Layout, Measures};
use crate::order::mismatch::Shares;
use crate::order::natural::has_own_order;
use crate::solution::Solution;
use crate::solve::Solved;
use crate::solve::options::Solver;
use crate::table::{Dimension, Table};

#[derive(Debug, Clone)]
pub(crate) struct Scene {
    pub view: View,
    /// The solution, whose rows and streams go by their index in the view's source.
    pub solution: Arc<Solution>,
    pub measures: Measures,
    /// The mismatch of the rows, and that of the streams.
    pub mismatch: [f64; 2],
    /// The rows of the layout that have a divider above them.
    pub dividers: Vec<usize>,
    /// The breaks that the rows would have in the order of the file.
    pub file_breaks: usize,
    /// Whether the rows are names, which scroll, and not times or bands, which are squeezed like an
    /// axis.
    pub has_named_rows: bool,
    /// Whether the rows have been sorted by their totals.
    pub is_largest_first: bool,
    /// The sum of the drawn rows' own heights, if they have any and the solver keeps them.
    pub given_height: Option<f64>,
    /// The height, in lines, at which the thinnest row is a line tall.
    pub lines_for_thinnest: usize,
    height_pattern: HeightPattern,
    /// The values that a layout of shares was made from.
    unscaled: Option<Table>,
}

impl Scene {
    pub fn new(view: View, solution: Arc<Solution>) -> Self {
        let measures = solution.layout.measures();
        let table = solution.layout.table();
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
        let has_named_rows = !has_own_order(view.row_labels());
        let sums =
            &unscaled.as_ref().unwrap_or(table).row_sums()[..table.row_labels().before_other()];
        let is_largest_first = !solution.rows.is_sorted() && sums.iter().rev().is_sorted();
        let given = view
            .rows
            .heights
            .listed()
            .filter(|_| view.settings.solver.keeps_heights());
        let given_height = given.map(|heights| solution.rows.iter().map(|&row| heights[row]).sum());
        let thinnest = solution
            .layout
            .heights()
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min);
        let lines_for_thinnest = (solution.layout.height() / thinnest - 1e-4).ceil() as usize;
        let height_pattern = HeightPattern::of(&solution.layout);
        let mismatch = Dimension::BOTH.map(|dimension| Shares::new(table, dimension).mismatch());
        let dividers = view.rows.dividers_among(&solution.rows);
        Self {
            view,
            solution,
            measures,
            mismatch,
            dividers,
            file_breaks,
            lines_for_thinnest,
            has_named_rows,
            is_largest_first,
            given_height,
            height_pattern,
            unscaled,
        }
    }

    /// Returns the scene of no table, as before any input has come.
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
            mismatch: [0.0; 2],
            dividers: Vec::new(),
            file_breaks: 0,
            has_named_rows: false,
            is_largest_first: false,
            given_height: None,
            lines_for_thinnest: 0,
            height_pattern: HeightPattern::Equal,
            unscaled: None,
        }
    }

    /// Returns the same layout with other notes.
    pub fn annotated(&self, notes: &Arc<Notes>) -> Self {
        let mut scene = self.clone();
        scene.view.notes = notes.clone();
        scene
    }

    /// Returns the layout's table before any scaling to shares.
    pub fn real_values(&self) -> &Table {
        self.unscaled.as_ref().unwrap_or(self.layout().table())
    }

    pub fn layout(&self) -> &Layout {
        &self.solution.layout
    }

    /// Returns the chart's own height, where the plot has so many lines.
    pub fn chart_lines(&self, lines: u16) -> usize {
        let settings = &self.view.settings;
        let keeps_lines = settings.lines_in_use().is_some();
        // Times are squeezed, unless some have been given more lines than others.
        let has_own_lines =
            self.given_height.is_some() && self.height_pattern == HeightPattern::Whole;
        let scrolls = self.has_named_rows || keeps_lines || has_own_lines;
        let natural = match self.given_height {
            Some(height) if settings.heights_are_lines => height.round() as usize,
            _ => crate::draw::chart_lines(self.layout(), self.height_pattern, lines, scrolls),
        };
        if settings.line_floor && keeps_lines {
            natural.max(self.lines_for_thinnest)
        } else {
            natural
        }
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

    /// Returns the layout's heights by the source's rows; a row that is not drawn gets their mean.
    pub fn heights_by_row(&self) -> Vec<f64> {
        let layout = self.layout();
        let mut heights =
            vec![layout.height() / layout.heights().len() as f64; self.view.row_labels().len()];
        for (&row, &height) in self.solution.rows.iter().zip(layout.heights()) {
            heights[row] = height;
        }
        heights
    }
}
