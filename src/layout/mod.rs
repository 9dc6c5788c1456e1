//! Finished geometry: where every cell of a table stands.

mod check;
mod measure;
mod smooth;

pub use check::Violation;
pub use measure::Measures;
pub(crate) use measure::TOUCH;
pub(crate) use smooth::Seam;

use crate::table::Table;

/// Returns the larger number. `max` also handles NaN, which makes it several instructions where a
/// hot loop needs one.
pub(crate) fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

pub(crate) fn smaller<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

/// A StreamTable: a box `width` wide, cut into one stripe a row, with one rectangle a cell.
///
/// Methods that take a row or a column panic if there is none such.
#[derive(Debug, Clone, PartialEq)]
pub struct Layout {
    table: Table,
    width: f64,
    heights: Vec<f64>,
    /// The top of each row, then the bottom of the box.
    tops: Vec<f64>,
    /// Left sides, column after column.
    lefts: Vec<f64>,
    /// Right sides, kept only where cells may be larger than their weights.
    stretched_rights: Option<Vec<f64>>,
}

impl Layout {
    /// Returns a layout whose cells have exactly their weights as areas.
    pub(crate) fn new(table: Table, heights: Vec<f64>, lefts: Vec<f64>, width: f64) -> Self {
        debug_assert_eq!((heights.len(), lefts.len()), (table.rows(), table.cells()));
        let mut tops = Vec::with_capacity(heights.len() + 1);
        tops.push(0.0);
        tops.extend(heights.iter().scan(0.0, |top, height| {
            *top += height;
            Some(*top)
        }));
        Self {
            table,
            width,
            heights,
            tops,
            lefts,
            stretched_rights: None,
        }
    }

    /// Moves the first column to the left wall and the last to the right one, which splits neither.
    pub(crate) fn aligned(mut self) -> Self {
        let last = self.table.columns() - 1;
        let lefts = &mut self.lefts[last * self.heights.len()..];
        for ((left, value), height) in lefts
            .iter_mut()
            .zip(self.table.column(last))
            .zip(&self.heights)
        {
            *left = (self.width - value / height).max(0.0);
        }
        self.lefts[..self.heights.len()].fill(0.0);
        self
    }

    /// Returns the layout with one column's left sides replaced, to show a solver part of the way.
    pub(crate) fn with_lefts(mut self, column: usize, lefts: &[f64]) -> Self {
        self.lefts[column * lefts.len()..][..lefts.len()].copy_from_slice(lefts);
        self
    }

    pub(crate) fn stretched_to(self, rights: Vec<f64>) -> Self {
        Self {
            stretched_rights: Some(rights),
            ..self
        }
    }

    /// Returns the rows and columns that are drawn, in drawing order.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// Returns the width of the box.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// Returns the height of the box.
    pub fn height(&self) -> f64 {
        self.tops[self.heights.len()]
    }

    /// Returns the height of each row, from the top.
    pub fn heights(&self) -> &[f64] {
        &self.heights
    }

    /// Returns the x-coordinate of a cell's left side.
    pub fn left(&self, row: usize, column: usize) -> f64 {
        self.lefts(column)[row]
    }

    /// Returns the x-coordinate of a cell's right side.
    pub fn right(&self, row: usize, column: usize) -> f64 {
        match &self.stretched_rights {
            Some(rights) => rights[column * self.heights.len() + row],
            None => self.left(row, column) + self.table.value(row, column) / self.heights[row],
        }
    }

    pub(crate) fn centre(&self, row: usize, column: usize) -> f64 {
        (self.left(row, column) + self.right(row, column)) / 2.0
    }

    fn lefts(&self, column: usize) -> &[f64] {
        &self.lefts[column * self.heights.len()..][..self.heights.len()]
    }

    /// Returns the left and right sides of a column's cells in `rows`, or `None` for a zero cell.
    pub(crate) fn spans(
        &self,
        column: usize,
        rows: std::ops::Range<usize>,
    ) -> impl Iterator<Item = Option<(f64, f64)>> {
        let start = column * self.heights.len() + rows.start;
        let rights = self
            .stretched_rights
            .as_ref()
            .map(|rights| &rights[start..]);
        let cells = self.lefts(column)[rows.clone()]
            .iter()
            .zip(&self.table.column(column)[rows.clone()]);
        cells
            .zip(&self.heights[rows])
            .enumerate()
            .map(move |(index, ((&left, &value), height))| {
                (value > 0.0).then(|| {
                    (
                        left,
                        rights.map_or_else(|| left + value / height, |rights| rights[index]),
                    )
                })
            })
    }

    /// The y-coordinate of a row's top; one past the last row gives the bottom of the box.
    ///
    /// # Panics
    /// If the row lies further on.
    pub fn top(&self, row: usize) -> f64 {
        self.tops[row]
    }

    /// Returns the row that holds the y-coordinate, or the nearest one.
    pub(crate) fn row_at(&self, y: f64) -> usize {
        self.tops[1..self.heights.len()].partition_point(|&top| top <= y)
    }
}
