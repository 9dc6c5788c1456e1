//! The one test of whether a layout is a StreamTable.

use super::Layout;

/// Sides may be off by this share of the width: a narrow cell far to the right has few digits.
const TOLERANCE: f64 = 1e-9;

/// The first way in which a [`Layout`] is not a StreamTable.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Violation(String);

impl Layout {
    /// Checks that every cell's area is its weight (or more, from `gp`), that a row's cells keep
    /// their order without overlap, and that the outer columns touch the sides of the box.
    /// Splits are allowed; [`Layout::measures`] counts them.
    ///
    /// # Errors
    /// With the first cell that breaks a rule.
    pub fn check(&self) -> Result<(), Violation> {
        let is_length = |length: f64| length.is_finite() && length > 0.0;
        if !is_length(self.width * self.height())
            || !self.heights.iter().all(|&height| is_length(height))
        {
            return Err(Violation(
                "the width and every height must be positive and finite".into(),
            ));
        }
        for row in 0..self.table.rows() {
            let mut edge = 0.0;
            for column in 0..self.table.columns() {
                if let Some(fault) = self.fault(row, column, edge) {
                    let row = self.table.row_label(row);
                    let column = self.table.column_label(column);
                    return Err(Violation(format!(
                        "the cell in row {row:?}, column {column:?} {fault}"
                    )));
                }
                edge = self.right(row, column);
            }
        }
        Ok(())
    }

    fn fault(&self, row: usize, column: usize, edge: f64) -> Option<&'static str> {
        let tolerance = TOLERANCE * self.width;
        let left = self.left(row, column);
        let right = self.right(row, column);
        let is_last = column > 0 && column + 1 == self.table.columns();
        if !left.is_finite() || !right.is_finite() {
            Some("has no position")
        } else if right - left < self.table.value(row, column) / self.heights[row] - tolerance {
            Some("is smaller than its value")
        } else if left < edge - tolerance {
            Some("overlaps what is on its left")
        } else if right > self.width + tolerance {
            Some("leaves the box")
        } else if column == 0 && left > tolerance {
            Some("is not at the left side")
        } else if is_last && right < self.width - tolerance {
            Some("is not at the right side")
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Layout, Table};

    fn layout(lefts: [f64; 3], width: f64) -> Layout {
        let table = Table::new(["a", "b", "c"], [("r", [1.0, 2.0, 1.0])]).unwrap();
        Layout::new(table, vec![1.0], lefts.to_vec(), width)
    }

    #[test]
    fn names_each_broken_rule() {
        assert_eq!(layout([0.0, 1.5, 4.0], 5.0).check(), Ok(()));
        for (layout, fault) in [
            (layout([0.0, 0.5, 4.0], 5.0), "\"b\" overlaps"),
            (layout([0.5, 1.5, 4.0], 5.0), "\"a\" is not at the left"),
            (layout([0.0, 1.0, 3.0], 5.0), "\"c\" is not at the right"),
            (layout([0.0, 1.0, 3.0], 3.5), "\"c\" leaves"),
            (layout([0.0, f64::NAN, 3.0], 4.0), "\"b\" has no position"),
            (
                layout([0.0, 1.0, 3.0], 4.0).stretched_to(vec![1.0, 2.5, 4.0]),
                "\"b\" is smaller",
            ),
            (layout([0.0, 1.0, 3.0], 0.0), "positive"),
        ] {
            let message = layout.check().unwrap_err().to_string();
            assert!(message.contains(fault), "{message}");
        }
    }
}
