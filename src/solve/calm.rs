//! Greedy's width with straighter streams, in O(rc) time. This one is ours, not the paper's.
//!
//! **Given:** heights and a row order. **Find:** a layout without splits, as narrow as greedy's,
//! whose streams move sideways little. `lp` finds the least movement, far more slowly.
//!
//! Greedy gives each cell's leftmost place and its mirror image the rightmost. Any blend
//! `a = leftmost + lean * (rightmost - leftmost)` is free of splits too.
//!
//! 1. `spread`: `lean` rises from 0 to 1 across the streams, which gives each some room.
//! 2. `straighten_all`: each stream's centre moves only where its neighbours force it to.

use super::greedy;
use super::sweep::Sweep;
use crate::layout::{Layout, larger, smaller};
use crate::solve::control::Control;
use crate::table::Table;

const ROUNDS: usize = 2;

pub(crate) fn layout(table: &Table, heights: Vec<f64>) -> Layout {
    let mut calmer = Calmer::spread(table, &heights);
    for _ in 0..ROUNDS {
        calmer.straighten_all();
    }
    let Calmer { lefts, width, .. } = calmer;
    Layout::new(table.clone(), heights, lefts, width).aligned()
}

/// Returns the first step alone, for teaching.
pub(crate) fn spread(table: &Table, heights: Vec<f64>) -> Layout {
    let Calmer { lefts, width, .. } = Calmer::spread(table, &heights);
    Layout::new(table.clone(), heights, lefts, width).aligned()
}

struct Calmer<'a> {
    table: &'a Table,
    inverses: Vec<f64>,
    width: f64,
    lefts: Vec<f64>,
}

impl<'a> Calmer<'a> {
    /// Blends the leftmost and rightmost layouts. The blend leans further right from stream to
    /// stream, which keeps their order.
    fn spread(table: &'a Table, heights: &[f64]) -> Self {
        let (mut lefts, width) =
            greedy::push(table, heights, 0..table.columns(), &Control::default());
        let inverses: Vec<_> = heights.iter().map(|height| height.recip()).collect();
        let size = |column: usize| {
            table
                .column(column)
                .iter()
                .zip(&inverses)
                .map(|(value, inverse)| value * inverse)
                .sum::<f64>()
        };
        let sizes: Vec<_> = (0..table.columns()).map(size).collect();
        // Each gap takes a share of the slack in step with the streams on both its sides.
        let share = |before: &mut f64, pair: &[f64]| {
            *before += pair[0] + pair[1];
            Some(*before)
        };
        let shares: Vec<_> = sizes.windows(2).scan(0.0, share).collect();
        let mut from_right = Sweep::default();
        from_right.start(table.rows());
        for (column, lefts) in lefts.chunks_mut(table.rows()).enumerate().skip(1).rev() {
            let lean = (shares[column - 1] / shares[shares.len() - 1]).min(1.0);
            let widths = || {
                table
                    .column(column)
                    .iter()
                    .zip(&inverses)
                    .map(|(value, inverse)| value * inverse)
            };
            from_right.sweep(widths());
            for ((left, gap), cell) in lefts.iter_mut().zip(from_right.lefts()).zip(widths()) {
                *left += lean * (width - gap - cell - *left);
            }
            from_right.merge();
        }
        Self {
            table,
            inverses,
            width,
            lefts,
        }
    }

    /// Finds, for each row, how far from the right wall the cells right of this column begin. A
    /// zero cell holds nothing back. `nexts` keeps each row's first such cell from one column to
    /// the next.
    fn find_clearances(&self, column: usize, nexts: &mut [u32], clearances: &mut [f64]) {
        let rows = self.table.rows();
        let columns = self.table.columns();
        for (row, (next, clearance)) in nexts.iter_mut().zip(clearances).enumerate() {
            let own = ((*next as usize).max(column + 1)..columns)
                .find(|&next| self.table.value(row, next) > 0.0);
            *next = own.unwrap_or(columns) as u32;
            *clearance = own.map_or(0.0, |own| self.width - self.lefts[own * rows + row]);
        }
    }

    /// Straightens each inner stream in turn, from the left.
    fn straighten_all(&mut self) {
        let rows = self.table.rows();
        let mut nexts = vec![0; rows];
        let mut sweep = Sweep::default();
        sweep.start(rows);
        // Where each row ends so far; the cells' widths; and the range that each centre may take.
        let [mut edge, mut widths, mut least, mut most] = std::array::from_fn(|_| vec![0.0; rows]);
        let mut upwards = vec![0.0; rows];
        for column in 0..self.table.columns() - 1 {
            for ((width, value), inverse) in widths
                .iter_mut()
                .zip(self.table.column(column))
                .zip(&self.inverses)
            {
                *width = value * inverse;
            }
            if column > 0 {
                self.find_clearances(column, &mut nexts, &mut sweep.edge);
                sweep.sweep(widths.iter().copied());
                for ((most, gap), &width) in most.iter_mut().zip(sweep.lefts()).zip(&widths) {
                    *most = if width > 0.0 {
                        self.width - gap - width / 2.0
                    } else {
                        self.width
                    };
                }
                sweep.edge.copy_from_slice(&edge);
                sweep.sweep(widths.iter().copied());
                for ((least, left), &width) in least.iter_mut().zip(sweep.lefts()).zip(&widths) {
                    *least = if width > 0.0 { left + width / 2.0 } else { 0.0 };
                }

                let lefts = &mut self.lefts[column * rows..][..rows];
                let centre =
                    |row: Option<usize>| row.map_or(0.0, |row| lefts[row] + widths[row] / 2.0);
                let top = centre(widths.iter().position(|&width| width > 0.0));
                let bottom = centre(widths.iter().rposition(|&width| width > 0.0));
                walk(&least, &most, [top, bottom], lefts, &mut upwards);
                for (((left, up), &width), &edge) in
                    lefts.iter_mut().zip(&upwards).zip(&widths).zip(&edge)
                {
                    *left = if width > 0.0 {
                        larger((*left + up - width) / 2.0, edge)
                    } else {
                        edge
                    };
                }
            }
            for ((edge, left), width) in edge
                .iter_mut()
                .zip(&self.lefts[column * rows..])
                .zip(&widths)
            {
                *edge = left + width;
            }
        }
    }
}

/// Centres that move only when their range forces them, walking down and walking up. Each walk
/// moves least, and so does their mean.
fn walk(least: &[f64], most: &[f64], starts: [f64; 2], downwards: &mut [f64], upwards: &mut [f64]) {
    let ranges = || least.iter().copied().zip(most.iter().copied());
    let mut down = best_start(ranges(), starts[0]);
    let mut up = best_start(ranges().rev(), starts[1]);
    for ((above, downward), (below, upward)) in
        ranges().zip(downwards).zip(ranges().zip(upwards).rev())
    {
        down = larger(smaller(down, above.1), above.0);
        up = larger(smaller(up, below.1), below.0);
        *downward = down;
        *upward = up;
    }
}

/// Returns the place that puts the first move off for longest; `present` if it never has to move.
fn best_start(ranges: impl Iterator<Item = (f64, f64)>, present: f64) -> f64 {
    let mut low = f64::NEG_INFINITY;
    let mut high = f64::INFINITY;
    for (least, most) in ranges {
        if least > high || most < low {
            return if least > high { high } else { low };
        }
        low = larger(low, least);
        high = smaller(high, most);
    }
    larger(smaller(present, high), low)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::testing::{extreme_tables, options, random_table, sample, seeded, tables};
    use crate::{Solver, Table, solve};

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn it_is_valid_unsplit_and_as_wide_as_greedy(
            table in prop_oneof![tables(12, 8), extreme_tables(6, 6)],
        ) {
            let [greedy, calm] = [Solver::Greedy, Solver::Calm]
                .map(|solver| solve(&table, &options(solver)).unwrap().layout);
            prop_assert_eq!(
                (calm.check(), calm.measures().splits, calm.width()),
                (Ok(()), 0, greedy.width())
            );
        }
    }

    #[test]
    fn it_comes_close_to_the_linear_program() {
        let closed = |table: Table| {
            let [greedy, calm, lp] = [Solver::Greedy, Solver::Calm, Solver::Lp]
                .map(|solver| solve(&table, &options(solver)).unwrap().layout.sway());
            (greedy - calm) / (greedy - lp)
        };
        let samples = [
            "atlantic-storms",
            "iowa-electricity",
            "unemployment-monthly",
        ]
        .map(sample);
        let mut shares: Vec<_> = samples
            .into_iter()
            .chain((0..12).map(|seed| random_table(20, 4 + seed, 0.1, seed as u64)))
            .map(closed)
            .collect();
        shares.sort_by(f64::total_cmp);
        assert!(
            shares[0] > 0.7 && shares[shares.len() / 2] > 0.9,
            "{shares:?}"
        );
    }
}
