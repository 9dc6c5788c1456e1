//! A lesson's table as the class has changed it.

use std::sync::Arc;

use crate::solve::Problem;
use crate::table::{Table, WEIGHT_RANGE, pick};

/// A height stays within this many steps, and above this share of one.
const MOST_STEPS: f64 = 40.0;
const LEAST_STEP: f64 = 0.01;

#[derive(Debug, Clone)]
pub(super) struct Edits {
    pub original: Arc<Problem>,
    pub problem: Arc<Problem>,
    /// Which of the original's rows each row is.
    pub rows: Vec<usize>,
    pub has_new_values: bool,
    pub keeps_heights_whole: bool,
}

impl Edits {
    pub fn new(problem: Problem) -> Self {
        let original = Arc::new(problem);
        let rows = (0..original.table.rows()).collect();
        Self {
            problem: original.clone(),
            original,
            rows,
            has_new_values: false,
            keeps_heights_whole: false,
        }
    }

    pub fn in_whole_heights(self) -> Self {
        Self {
            keeps_heights_whole: true,
            ..self
        }
    }

    pub fn is_original(&self) -> bool {
        Arc::ptr_eq(&self.original, &self.problem)
    }

    pub fn has_origin_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.original, &other.original)
    }

    pub fn restore(&mut self) {
        self.problem = self.original.clone();
        self.has_new_values = false;
        self.rows.sort_unstable();
    }

    pub fn reorder(&mut self, order: &[usize]) {
        self.problem = self.problem.reordered(order).into();
        self.rows = pick(&self.rows, order);
    }

    pub fn swap_rows(&mut self, a: usize, b: usize) {
        let mut order: Vec<_> = (0..self.problem.table.rows()).collect();
        order.swap(a, b);
        self.reorder(&order);
    }

    pub fn set_heights(&mut self, heights: Vec<f64>) {
        self.problem = Problem {
            total_height: heights.iter().sum(),
            heights,
            ..Problem::clone(&self.problem)
        }
        .into();
    }

    /// Changes the selected row's height by a quarter of the first mean height, which keeps the
    /// numbers round.
    pub fn change_height(&mut self, row: usize, direction: isize) {
        let mut heights = self.problem.heights.clone();
        let quarter = self.original.total_height / heights.len() as f64 / 4.0;
        let (step, least) = if self.keeps_heights_whole {
            (1.0, 1.0)
        } else {
            (quarter, LEAST_STEP * quarter)
        };
        let changed = (heights[row] + direction as f64 * step).max(heights[row] / 2.0);
        heights[row] = changed
            .min(heights[row].max(MOST_STEPS * step))
            .max(least)
            .max(self.problem.min_height);
        self.set_heights(heights);
    }

    /// Changes the selected value by one, or by the power of ten that suits the table's mean value.
    pub fn change_value(
        &mut self,
        row: usize,
        stream: usize,
        direction: isize,
    ) -> Result<(), String> {
        let table = &self.original.table;
        let step = 10_f64.powf((table.total() / table.cells() as f64 / 1.5).log10().floor());
        let value = self.problem.table.value(row, stream) + direction as f64 * step;
        self.set_value(row, stream, if value < 1e-9 * step { 0.0 } else { value })
    }

    pub fn set_value(&mut self, row: usize, stream: usize, value: f64) -> Result<(), String> {
        if value != 0.0 && !WEIGHT_RANGE.contains(&value) {
            return Err("a value is 0, or a number from 1e-100 to 1e100".into());
        }
        let old = &self.problem.table;
        let mut values: Vec<_> = (0..old.columns())
            .flat_map(|column| old.column(column))
            .copied()
            .collect();
        values[stream * old.rows() + row] = value.abs();
        let table = Table::from_columns(
            old.corner().into(),
            old.row_labels().clone(),
            old.column_labels().clone(),
            values,
        );
        if table.row_sums()[row] == 0.0 {
            return Err("a row needs some area, and this is its last value".into());
        }
        self.problem = Problem {
            table: table.with_unit(old.unit()),
            ..Problem::clone(&self.problem)
        }
        .into();
        self.has_new_values = true;
        Ok(())
    }
}
