//! Greedy's width for any sequence of a table's rows, without building a layout.

use crate::layout::larger;
use crate::solve::greedy::cell_widths;
use crate::solve::sweep::Sweep;
use crate::table::Table;

/// Cell widths, column after column, in units of the widest row.
pub(super) struct Widths {
    rows: usize,
    cells: Vec<f64>,
    /// The excess ratio of a box of width 1, plus one.
    area: f64,
}

impl Widths {
    pub fn new(table: &Table, heights: &[f64]) -> Self {
        let unit = table.widest_row(heights).1;
        let cells = (0..table.columns())
            .flat_map(|column| cell_widths(table, heights, column))
            .map(|width| width / unit);
        Self {
            rows: table.rows(),
            cells: cells.collect(),
            area: unit * heights.iter().sum::<f64>() / table.total(),
        }
    }

    pub fn cells(&self) -> usize {
        self.cells.len()
    }

    pub fn excess_ratio(&self, width: f64) -> f64 {
        (width * self.area - 1.0).max(0.0)
    }

    /// Returns the width of these rows in this order; `sweep.edge` is left with where each of them
    /// ends. No order that contains the sequence is narrower.
    pub fn of(&self, rows: &[usize], sweep: &mut Sweep) -> f64 {
        sweep.start(rows.len());
        for column in self.cells.chunks_exact(self.rows) {
            sweep.sweep(rows.iter().map(|&row| column[row]));
            sweep.merge();
        }
        sweep.width()
    }

    /// Returns the width of two rows. It is a special case because it is asked for every pair.
    pub fn of_pair(&self, a: usize, b: usize) -> f64 {
        let mut a_edge = 0.0;
        let mut b_edge = 0.0;
        for column in self.cells.chunks_exact(self.rows) {
            let a_end = a_edge + column[a];
            let b_end = b_edge + column[b];
            let is_linked = column[a] > 0.0 && column[b] > 0.0;
            (a_edge, b_edge) = if is_linked {
                (larger(a_end, b_edge), larger(b_end, a_edge))
            } else {
                (a_end, b_end)
            };
        }
        larger(a_edge, b_edge)
    }
}
