//! Smooth streams: how the sides of cells blend across the boundary of two rows.
//!
//! Every side follows the same symmetric S-curve over the same band, so streams keep their order
//! and their total area. The sides of a split stream stay square, so that it still reads as a
//! split, and so does any side that would otherwise cross them.

use super::Layout;

/// The band around the boundary between a row and the next.
pub(crate) struct Seam {
    /// The band reaches this far above and below the boundary.
    pub reach: f64,
    /// For each column, its left and then its right side.
    sides: Vec<Side>,
}

#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub above: f64,
    pub below: f64,
    pub square: bool,
}

impl Side {
    /// The x-coordinate at `depth`, from 0 at the top of the band to 1 at its bottom.
    pub fn at(self, depth: f64) -> f64 {
        let blend = if self.square { depth.round() } else { depth * depth * (3.0 - 2.0 * depth) };
        self.above + (self.below - self.above) * blend
    }
}

impl Seam {
    pub fn below(layout: &Layout, row: usize) -> Self {
        let mut sides = Vec::with_capacity(2 * layout.table.columns());
        for column in 0..layout.table.columns() {
            let [above, below] = [row, row + 1].map(|row| (layout.left(row, column), layout.right(row, column)));
            let square = layout.table.is_linked_below(row, column) && Layout::are_apart(above, below, layout.width);
            sides.push(Side { above: above.0, below: below.0, square });
            sides.push(Side { above: above.1, below: below.1, square });
        }
        // Sides whose paths cover common ground must be all square or all curved.
        let paths_overlap = |one: &Side, next: &Side| one.above.max(one.below) > next.above.min(next.below);
        for group in sides.chunk_by_mut(paths_overlap) {
            let square = group.iter().any(|side| side.square);
            group.iter_mut().for_each(|side| side.square = square);
        }
        Self { reach: layout.heights[row].min(layout.heights[row + 1]) / 2.0, sides }
    }

    /// The left and right side of a stream.
    pub fn sides(&self, column: usize) -> (Side, Side) {
        (self.sides[2 * column], self.sides[2 * column + 1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_table;
    use crate::{Options, Solver, solve};

    #[test]
    fn streams_keep_their_order_their_area_and_their_splits() {
        let mut splits = 0;
        for (seed, solver) in (0..30).zip([Solver::Greedy, Solver::Packed].into_iter().cycle()) {
            let table = random_table(6, 7, 0.2, seed);
            let layout = solve(&table, &Options { solver, ..Options::default() }).unwrap().layout;
            for row in 1..layout.table.rows() {
                let seam = Seam::below(&layout, row - 1);
                let depths = (0..40).map(|step| (f64::from(step) + 0.5) / 40.0);
                for depth in depths.clone() {
                    assert!(seam.sides.is_sorted_by(|one, next| one.at(depth) <= next.at(depth) + 1e-9));
                }
                for side in &seam.sides {
                    let mean = depths.clone().map(|depth| side.at(depth)).sum::<f64>() / 40.0;
                    assert!((mean - (side.above + side.below) / 2.0).abs() < 1e-9);
                }
                layout.for_each_split(row - 1..row + 1, |_, column| {
                    splits += 1;
                    assert!(seam.sides(column).0.square && seam.sides(column).1.square);
                });
            }
        }
        assert!(splits > 0);
    }
}
