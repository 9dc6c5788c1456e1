//! The step that every no-split layout is built from: one column pushed as far left as it goes.

/// The right outline of the columns placed so far, and the two sweeps of the newest one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Sweep {
    /// For each row, where the next cell may start.
    pub edge: Vec<f64>,
    /// Left sides that keep each cell in touch with the one above; minus infinity for a zero.
    pub down: Vec<f64>,
    /// The same, for the cell below.
    pub up: Vec<f64>,
    widths: Vec<f64>,
}

/// `f64::max` also handles NaN, which makes it several instructions on the sweep's critical path.
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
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
        let (edge, widths) = (&self.edge[..rows], &self.widths[..rows]);
        let (down, up) = (&mut self.down[..rows], &mut self.up[..rows]);
        let step = |neighbour: f64, row: usize| {
            if widths[row] > 0.0 { larger(neighbour - widths[row], edge[row]) } else { f64::NEG_INFINITY }
        };
        // The two sweeps share a loop so that the processor overlaps them.
        let (mut above, mut below) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        for (top, bottom) in (0..rows).zip((0..rows).rev()) {
            above = step(above, top);
            below = step(below, bottom);
            (down[top], up[bottom]) = (above, below);
        }
    }

    /// The left sides of the swept column: the further right of the two sweeps.
    pub fn lefts(&self) -> impl Iterator<Item = f64> {
        self.edge.iter().zip(&self.down).zip(&self.up).map(|((&edge, &down), &up)| larger(larger(down, up), edge))
    }

    /// Moves the outline past the swept column.
    pub fn merge(&mut self) {
        for (((edge, &down), &up), width) in self.edge.iter_mut().zip(&self.down).zip(&self.up).zip(&self.widths) {
            *edge = larger(larger(down, up), *edge) + width;
        }
    }

    pub fn width(&self) -> f64 {
        self.edge.iter().copied().fold(0.0, larger)
    }
}
