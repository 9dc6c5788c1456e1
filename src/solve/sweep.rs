//! Greedy's step 2, tuned for speed: one column pushed as far left as it goes.
//!
//! Every layout without splits is built from this step, and the searches run it millions of times.
//! `greedy.rs` has the recurrence, and `greedy::plain` the same loops without the tuning.

use crate::layout::larger;

/// The right outline of the columns placed so far, and the two sweeps of the newest one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Sweep {
    /// The place, in each row, where the next cell may start.
    pub edge: Vec<f64>,
    /// Left sides that keep each cell in touch with the one above; minus infinity for a zero.
    pub down: Vec<f64>,
    /// Left sides that keep each cell in touch with the one below.
    pub up: Vec<f64>,
    widths: Vec<f64>,
    /// Copies of `edge` and `widths` with minus and plus infinity for a zero, which then binds
    /// nothing without a branch in the sweep.
    floors: Vec<f64>,
    reaches: Vec<f64>,
}

impl Sweep {
    /// Starts again at the left wall.
    pub fn start(&mut self, rows: usize) {
        self.edge.clear();
        for buffer in [&mut self.edge, &mut self.down, &mut self.up] {
            buffer.resize(rows, 0.0);
        }
    }

    /// Sweeps a column with these cell widths down and up.
    pub fn sweep(&mut self, widths: impl Iterator<Item = f64>) {
        self.widths.clear();
        self.widths.extend(widths);
        let rows = self.edge.len();
        let mut floors = &self.edge[..rows];
        let mut reaches = &self.widths[..rows];
        if reaches
            .iter()
            .fold(false, |has_zero, &width| has_zero | (width <= 0.0))
        {
            self.floors.clear();
            self.floors.extend(
                floors
                    .iter()
                    .zip(reaches)
                    .map(|(&edge, &width)| if width > 0.0 { edge } else { f64::NEG_INFINITY }),
            );
            self.reaches.clear();
            self.reaches.extend(
                reaches
                    .iter()
                    .map(|&width| if width > 0.0 { width } else { f64::INFINITY }),
            );
            floors = &self.floors[..rows];
            reaches = &self.reaches[..rows];
        }
        let down = &mut self.down[..rows];
        let up = &mut self.up[..rows];
        // The recurrence: a cell starts at its row's edge, or just reaches its neighbour's left
        // side.
        let step = |neighbour: f64, row: usize| larger(neighbour - reaches[row], floors[row]);
        // A step must wait for the one before. So that the processor has more to overlap, the two
        // sweeps share a loop, and each leaps two rows at a time and fills in the row between.
        let leap = |neighbour: f64, first: usize, second: usize| {
            larger(
                neighbour - (reaches[first] + reaches[second]),
                step(floors[first], second),
            )
        };
        let mut above = f64::NEG_INFINITY;
        let mut below = f64::NEG_INFINITY;
        for pair in 0..rows / 2 {
            let top = 2 * pair;
            let bottom = rows - 1 - top;
            down[top] = step(above, top);
            up[bottom] = step(below, bottom);
            above = leap(above, top, top + 1);
            below = leap(below, bottom, bottom - 1);
            down[top + 1] = above;
            up[bottom - 1] = below;
        }
        if rows % 2 == 1 {
            down[rows - 1] = step(above, rows - 1);
            up[0] = step(below, 0);
        }
    }

    /// Returns the left sides of the swept column: the further right of the two sweeps.
    pub fn lefts(&self) -> impl Iterator<Item = f64> {
        self.edge
            .iter()
            .zip(&self.down)
            .zip(&self.up)
            .map(|((&edge, &down), &up)| larger(larger(down, up), edge))
    }

    /// Does the work of `merge`, given the column's `lefts`.
    pub fn advance(&mut self, lefts: &[f64]) {
        for ((edge, left), width) in self.edge.iter_mut().zip(lefts).zip(&self.widths) {
            *edge = left + width;
        }
    }

    /// Moves the outline past the swept column.
    pub fn merge(&mut self) {
        for (((edge, &down), &up), width) in self
            .edge
            .iter_mut()
            .zip(&self.down)
            .zip(&self.up)
            .zip(&self.widths)
        {
            *edge = larger(larger(down, up), *edge) + width;
        }
    }

    pub fn width(&self) -> f64 {
        self.edge.iter().copied().fold(0.0, larger)
    }
}
