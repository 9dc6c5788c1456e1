//! Excess area and splits, taken from geometry alone, whichever solver made it.

use super::Layout;

/// Sides closer than this share of the width touch.
pub(crate) const TOUCH: f64 = 1e-9;
/// An excess below this share of the total weight is rounding error.
const NOISE: f64 = 1e-13;

/// How good a [`Layout`] is.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The area of the box less the total weight.
    pub excess_area: f64,
    /// The excess area as a share of the total weight.
    pub excess_ratio: f64,
    /// The pairs of positive cells, consecutive in a stream, that share no point.
    pub splits: usize,
    /// How often a stream resumes after one or more zeros.
    pub breaks: usize,
    /// The area that cells cover beyond their weights, as a share of the total weight. Zero
    /// unless the solver is [`Solver::Gp`](crate::Solver::Gp).
    pub oversize_ratio: f64,
}

impl Layout {
    /// Measures the layout, in time linear in its cells.
    pub fn measures(&self) -> Measures {
        let mut splits = 0;
        self.for_each_split(0..self.table.rows(), |_, _| splits += 1);
        let excess_ratio = self.excess_ratio();
        Measures {
            excess_area: if excess_ratio == 0.0 {
                0.0
            } else {
                self.width * self.height() - self.table.total()
            },
            excess_ratio,
            splits,
            breaks: self.table.breaks(),
            oversize_ratio: self.oversize() / self.table.total(),
        }
    }

    pub(crate) fn excess_ratio(&self) -> f64 {
        let total = self.table.total();
        let ratio = (self.width * self.height() - total) / total;
        if ratio < NOISE { 0.0 } else { ratio }
    }

    /// Calls `found(upper row, column)` for each split between two of `rows`.
    pub(crate) fn for_each_split(
        &self,
        rows: std::ops::Range<usize>,
        mut found: impl FnMut(usize, usize),
    ) {
        let mut rights = Vec::new();
        for column in 0..self.table.columns() {
            let lefts = &self.lefts(column)[rows.clone()];
            let values = &self.table.column(column)[rows.clone()];
            rights.clear();
            match &self.stretched_rights {
                Some(stretched) => {
                    rights.extend(&stretched[column * self.heights.len()..][rows.clone()]);
                }
                None => {
                    let cells = lefts.iter().zip(values).zip(&self.heights[rows.clone()]);
                    rights.extend(cells.map(|((left, value), height)| left + value / height));
                }
            }
            let cells = |from: usize| {
                lefts[from..]
                    .iter()
                    .zip(&rights[from..])
                    .zip(&values[from..])
            };
            let splits = cells(0)
                .zip(cells(1))
                .map(|(((&a, &b), &above), ((&c, &d), &below))| {
                    (above > 0.0) & (below > 0.0) & Self::are_apart((a, b), (c, d), self.width)
                });
            // Most columns have none, which a pass without branches finds out quickly.
            if splits.clone().fold(false, |any, is_split| any | is_split) {
                for (_, row) in splits.zip(rows.clone()).filter(|(is_split, _)| *is_split) {
                    found(row, column);
                }
            }
        }
    }

    /// Returns whether two x-intervals share no point, in a box `width` wide.
    pub(crate) fn are_apart(one: (f64, f64), other: (f64, f64), width: f64) -> bool {
        let tolerance = TOUCH * width;
        (one.0 - other.1 > tolerance) | (other.0 - one.1 > tolerance)
    }

    /// Returns the total distance between the centres of linked cells: what `lp` minimises.
    pub(crate) fn sway(&self) -> f64 {
        let cells = (0..self.table.columns())
            .flat_map(|column| (0..self.table.rows()).map(move |row| (row, column)));
        cells
            .filter(|&(row, column)| self.table.is_linked_below(row, column))
            .map(|(row, column)| (self.centre(row, column) - self.centre(row + 1, column)).abs())
            .fold(0.0, |sum, step| sum + step)
    }

    fn oversize(&self) -> f64 {
        let Some(rights) = &self.stretched_rights else {
            return 0.0;
        };
        let sides = self
            .lefts
            .iter()
            .zip(rights)
            .zip(self.heights.iter().cycle());
        let covered: f64 = sides
            .map(|((left, right), height)| (right - left) * height)
            .sum();
        (covered - self.table.total()).max(0.0)
    }
}
