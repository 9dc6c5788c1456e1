//! The order of streams with the least width and no split.
//!
//! Streams pushed against the left wall and others against the right leave two outlines, and the
//! box is as wide as the row where those come closest. So one sweep judges each place for a stream.

use super::insertion::{Measure, Score, TIE, distance};
use crate::layout::larger;
use crate::order::Found;
use crate::solve::control::Control;
use crate::solve::greedy::cell_widths;
use crate::solve::sweep::Sweep;
use crate::table::Table;

/// The most streams for which every order is tried or ruled out, however long it takes.
const MAX_EXACT_STREAMS: usize = 7;
/// The most streams for which a proof is attempted, within `PROOF_WORK` cells.
const MAX_PROOF_STREAMS: usize = 14;
const PROOF_WORK: usize = 30_000_000;

/// Cell widths, in units of the widest row. A value is how much wider than that the box is.
pub(super) struct Widths {
    columns: Vec<Vec<f64>>,
    row_widths: Vec<f64>,
    /// The excess ratio of a box of width 1, plus one.
    area: f64,
}

impl Widths {
    pub fn new(table: &Table, heights: &[f64]) -> Self {
        let rows = || {
            table
                .row_sums()
                .iter()
                .zip(heights)
                .map(|(sum, height)| sum / height)
        };
        let unit = rows().fold(0.0, f64::max);
        let columns = (0..table.columns()).map(|column| {
            cell_widths(table, heights, column)
                .map(|width| width / unit)
                .collect()
        });
        Self {
            columns: columns.collect(),
            row_widths: rows().map(|width| width / unit).collect(),
            area: unit * heights.iter().sum::<f64>() / table.total(),
        }
    }

    pub fn excess_ratio(&self, value: f64) -> f64 {
        ((1.0 + value) * self.area - 1.0).max(0.0)
    }

    fn push(&self, sweep: &mut Sweep, stream: usize) {
        sweep.sweep(self.columns[stream].iter().copied());
        sweep.merge();
    }

    /// Goes through all orders if there are few enough, for a better one or a nearer one.
    pub fn proved(
        &self,
        (value, order): (f64, Vec<usize>),
        movable: usize,
        control: &Control,
    ) -> Found {
        let work = if movable <= MAX_EXACT_STREAMS {
            usize::MAX
        } else {
            PROOF_WORK
        };
        let mut proof = Proof {
            widths: self,
            movable,
            control,
            best: (value, distance(&order), order),
            work,
            sweep: Sweep::default(),
        };
        proof.sweep.start(self.rows());
        let mut order: Vec<_> = (0..self.columns.len()).collect();
        let is_exhausted = movable <= MAX_PROOF_STREAMS
            && proof.extend(&mut order, 0, &vec![0.0; self.rows()], &self.row_widths);
        Found {
            proven: is_exhausted || proof.best.0 <= TIE,
            order: proof.best.2,
        }
    }
}

impl Measure for Widths {
    fn rows(&self) -> usize {
        self.row_widths.len()
    }

    fn by_place(&self, others: &[usize], stream: usize) -> Vec<Score> {
        let rows = self.rows();
        let mut sweep = Sweep::default();
        let mut trial = Sweep::default();
        sweep.start(rows);
        trial.start(rows);
        let mut from_right = sweep.edge.clone();
        for &other in others.iter().rev() {
            self.push(&mut sweep, other);
            from_right.extend(&sweep.edge);
        }
        sweep.start(rows);
        let score = |(place, right): (usize, &[f64])| {
            trial.edge.copy_from_slice(&sweep.edge);
            self.push(&mut trial, stream);
            if let Some(&other) = others.get(place) {
                self.push(&mut sweep, other);
            }
            let overs = trial
                .edge
                .iter()
                .zip(right)
                .map(|(left, right)| larger(left + right - 1.0, 0.0));
            let (value, sum) = overs.fold((0.0, 0.0), |(most, sum), over| {
                (larger(most, over), sum + over)
            });
            Score {
                value,
                guide: value + 0.3 * sum / rows as f64,
            }
        };
        from_right
            .chunks(rows)
            .rev()
            .enumerate()
            .map(score)
            .collect()
    }
}

struct Proof<'a> {
    widths: &'a Widths,
    movable: usize,
    control: &'a Control,
    /// The value, the distance from the present order, and the order.
    best: (f64, usize, Vec<usize>),
    work: usize,
    sweep: Sweep,
}

impl Proof<'_> {
    /// Extends the order depth-first, dropping each start that leaves some row too little room for
    /// the `rest` of its cells. Returns whether it got through.
    fn extend(&mut self, order: &mut [usize], placed: usize, edge: &[f64], rest: &[f64]) -> bool {
        for next in placed..if placed < self.movable {
            self.movable
        } else {
            order.len()
        } {
            self.work = self.work.saturating_sub(edge.len() + 16);
            if self.work == 0 || (placed + 3 < order.len() && self.control.is_stopped()) {
                return false;
            }
            order.swap(placed, next);
            self.sweep.edge.copy_from_slice(edge);
            self.widths.push(&mut self.sweep, order[placed]);
            let rest: Vec<_> = rest
                .iter()
                .zip(&self.widths.columns[order[placed]])
                .map(|(rest, width)| rest - width)
                .collect();
            let bound = self
                .sweep
                .edge
                .iter()
                .zip(&rest)
                .map(|(edge, rest)| edge + rest - 1.0)
                .fold(0.0, larger);
            let nearest = || {
                (0..=placed)
                    .map(|place| {
                        order[place..]
                            .iter()
                            .filter(|&&other| other < order[place])
                            .count()
                    })
                    .sum::<usize>()
            };
            if bound < self.best.0 - TIE || (bound <= self.best.0 + TIE && nearest() < self.best.1)
            {
                if placed + 1 == order.len() {
                    self.best = (bound, distance(order), order.to_vec());
                } else if !self.extend(order, placed + 1, &self.sweep.edge.clone(), &rest) {
                    return false;
                }
            }
            order.swap(placed, next);
        }
        true
    }
}
