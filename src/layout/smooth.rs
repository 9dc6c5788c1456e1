//! Smooth streams: how the sides of cells blend across the boundary of two rows.
//!
//! Every side follows the same symmetric S-curve over the same band, so streams keep their order
//! and their total area. A stream that splits or ends keeps square sides, so that the split shows
//! and no ink enters a row where it is zero, and so does any side that would otherwise cross them.

use super::Layout;

/// The band around the boundary between a row and the next.
pub(crate) struct Seam {
    /// The band reaches this far above and below the boundary.
    pub reach: f64,
    /// Each column's left side, and then its right side.
    sides: Vec<Side>,
}

#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub above: f64,
    pub below: f64,
    pub square: bool,
}

impl Side {
    /// Returns the x-coordinate at `depth`, from 0 at the top of the band to 1 at its bottom.
    pub fn at(self, depth: f64) -> f64 {
        let blend = if self.square {
            depth.round()
        } else {
            depth * depth * (3.0 - 2.0 * depth)
        };
        self.above + (self.below - self.above) * blend
    }
}

impl Seam {
    pub fn below(layout: &Layout, row: usize) -> Self {
        let table = &layout.table;
        let mut sides = Vec::with_capacity(2 * layout.table.columns());
        for column in 0..table.columns() {
            let [above, below] =
                [row, row + 1].map(|row| (layout.left(row, column), layout.right(row, column)));
            let square = !table.is_linked_below(row, column)
                || Layout::are_apart(above, below, layout.width);
            sides.push(Side {
                above: above.0,
                below: below.0,
                square,
            });
            sides.push(Side {
                above: above.1,
                below: below.1,
                square,
            });
        }
        let present = [row, row + 1].map(|row| {
            (0..sides.len())
                .filter(|side| table.value(row, side / 2) > 0.0)
                .collect::<Vec<_>>()
        });
        let tolerance = 1e-9 * layout.width;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (present, depth) in present.iter().zip([0.0, 1.0]) {
                has_changed |=
                    square_those_that_cross(&mut sides, present.iter(), depth, 1.0, tolerance);
                has_changed |= square_those_that_cross(
                    &mut sides,
                    present.iter().rev(),
                    depth,
                    -1.0,
                    tolerance,
                );
            }
        }
        Self {
            reach: layout.heights[row].min(layout.heights[row + 1]) / 2.0,
            sides,
        }
    }

    /// Returns the left and right side of a stream.
    pub fn sides(&self, column: usize) -> (Side, Side) {
        (self.sides[2 * column], self.sides[2 * column + 1])
    }
}

/// Goes along one row's sides in a direction. A curved side is furthest from its cell at the
/// border.
fn square_those_that_cross<'a>(
    sides: &mut [Side],
    order: impl Iterator<Item = &'a usize>,
    depth: f64,
    direction: f64,
    tolerance: f64,
) -> bool {
    let mut barrier = f64::NEG_INFINITY;
    let mut has_changed = false;
    for &index in order {
        let side = &mut sides[index];
        if !side.square && direction * side.at(0.5) < barrier - tolerance {
            side.square = true;
            has_changed = true;
        }
        if side.square {
            barrier = direction * side.at(depth);
        }
    }
    has_changed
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
            let layout = solve(
                &table,
                &Options {
                    solver,
                    ..Options::default()
                },
            )
            .unwrap()
            .layout;
            for row in 1..layout.table.rows() {
                let seam = Seam::below(&layout, row - 1);
                let depths = (0..40).map(|step| (f64::from(step) + 0.5) / 40.0);
                for depth in depths.clone() {
                    let here = row - usize::from(depth < 0.5);
                    let present = seam
                        .sides
                        .iter()
                        .enumerate()
                        .filter(|(side, _)| layout.table.value(here, side / 2) > 0.0);
                    assert!(
                        present.is_sorted_by(
                            |(_, one), (_, next)| one.at(depth) <= next.at(depth) + 1e-6
                        )
                    );
                }
                for column in
                    (0..7).filter(|&column| !layout.table.is_linked_below(row - 1, column))
                {
                    assert!(seam.sides(column).0.square && seam.sides(column).1.square);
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
