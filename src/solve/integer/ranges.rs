//! A branch of the search: a range of whole heights for each row, and two ways to bound it.

use std::collections::BinaryHeap;

use clarabel::solver::SolverStatus;

use crate::layout::larger;
use crate::solve::Problem;
use crate::solve::cone::{self, RowVariables};
use crate::solve::control::Control;
use crate::solve::program::{ONE, Program};

/// The most rows to probe. Probing lays out the table for each row, which pays only while that is
/// cheaper than Clarabel.
const MAX_PROBED_ROWS: usize = 150;
/// How many whole heights on each side of the best known one get a cut.
const CUTS: u32 = 3;

/// The least and the greatest height of each row.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ranges(Vec<(u32, u32)>);

pub(super) enum Relaxed {
    Solved { width: f64, heights: Vec<f64> },
    Infeasible,
    Unknown,
}

/// Adds whole units to `heights` until they sum to `total`, each to the row with the highest
/// `claim(row, height)`.
pub(super) fn apportion(
    mut heights: Vec<f64>,
    total: f64,
    claim: impl Fn(usize, f64) -> f64,
) -> Vec<f64> {
    // Non-negative floats are ordered as their bits are.
    let entry = |row: usize, height: f64| (claim(row, height).to_bits(), row);
    let mut queue: BinaryHeap<_> = heights
        .iter()
        .enumerate()
        .map(|(row, &height)| entry(row, height))
        .collect();
    for _ in 0..(total - heights.iter().sum::<f64>()) as usize {
        if let Some((_, row)) = queue.pop() {
            heights[row] += 1.0;
            queue.push(entry(row, heights[row]));
        }
    }
    heights
}

impl Ranges {
    pub fn all(problem: &Problem) -> Self {
        let least = problem.min_height.ceil().max(1.0) as u32;
        Self(vec![
            (least, problem.total_height as u32);
            problem.table.rows()
        ])
    }

    pub fn least(&self, row: usize) -> f64 {
        self.0[row].0.into()
    }

    pub fn only_choice(&self) -> Option<Vec<f64>> {
        self.0
            .iter()
            .map(|&(low, high)| (low == high).then_some(low.into()))
            .collect()
    }

    pub fn middles(&self) -> Vec<f64> {
        self.0
            .iter()
            .map(|&(low, high)| f64::from(low).midpoint(high.into()))
            .collect()
    }

    /// Drops heights that cannot be part of a layout narrower than `target`; false if none is left.
    pub fn tighten(&mut self, problem: &Problem, target: f64, control: &Control) -> bool {
        for (range, sum) in self.0.iter_mut().zip(problem.table.row_sums()) {
            range.0 = range.0.max((sum / target).ceil() as u32);
        }
        loop {
            if !self.balance(problem.total_height as i64) || self.least_width(problem) >= target {
                return false;
            }
            if self.0.len() > MAX_PROBED_ROWS
                || control.is_stopped()
                || !self.probe(problem, target)
            {
                return true;
            }
        }
    }

    /// Narrows each range to what the others leave of the total.
    fn balance(&mut self, total: i64) -> bool {
        let spare = total - self.0.iter().map(|range| i64::from(range.0)).sum::<i64>();
        let surplus = self.0.iter().map(|range| i64::from(range.1)).sum::<i64>() - total;
        if spare < 0 || surplus < 0 || self.0.iter().any(|(low, high)| low > high) {
            return false;
        }
        for range in &mut self.0 {
            let low = i64::from(range.0);
            let high = i64::from(range.1);
            *range = (low.max(high - surplus) as u32, high.min(low + spare) as u32);
        }
        true
    }

    /// Cuts off the lower or upper part of each range where that alone is too wide.
    fn probe(&mut self, problem: &Problem, target: f64) -> bool {
        let mut changed = false;
        for row in 0..self.0.len() {
            let (low, high) = self.0[row];
            if low == high {
                continue;
            }
            let step = (high - low) / 4;
            let trials = [
                ((low, low + step), (low + step + 1, high)),
                ((high - step, high), (low, high - step - 1)),
            ];
            let rest = trials.into_iter().find(|&(part, _)| {
                self.0[row] = part;
                self.least_width(problem) >= target
            });
            changed |= rest.is_some();
            self.0[row] = rest.map_or((low, high), |(_, rest)| rest);
        }
        changed
    }

    /// Returns a lower bound on the width for heights in these ranges. It is greedy's width if each
    /// cell were at its narrowest when it pushes the next one, and at its widest when it reaches
    /// for a neighbour.
    fn least_width(&self, problem: &Problem) -> f64 {
        let inverses: Vec<(f64, f64)> = self
            .0
            .iter()
            .map(|&(low, high)| (f64::from(low).recip(), f64::from(high).recip()))
            .collect();
        let rows = self.0.len();
        let mut lefts = vec![0.0; rows];
        let mut rights = vec![0.0; rows];
        for column in 0..problem.table.columns() {
            let values = problem.table.column(column);
            lefts.copy_from_slice(&rights);
            for row in 0..rows {
                rights[row] += values[row] * inverses[row].1;
            }
            for (row, other) in (1..rows)
                .map(|row| (row, row - 1))
                .chain((1..rows).rev().map(|row| (row - 1, row)))
            {
                if values[row] > 0.0 && values[other] > 0.0 {
                    rights[row] = larger(rights[row], lefts[other]);
                    lefts[row] = larger(lefts[row], lefts[other] - values[row] * inverses[row].0);
                }
            }
        }
        rights.into_iter().fold(0.0, larger)
    }

    /// Solves the cone program within the ranges, with cuts that only whole heights satisfy.
    pub fn relax(&self, problem: &Problem, near: &[f64], control: &Control) -> Relaxed {
        let mut program = Program::new();
        let mut ceilings = Vec::new();
        let mut add_row = |(&(low, high), &near): (&(u32, u32), &f64)| {
            if low == high {
                ceilings.push((ONE, f64::from(low) / problem.total_height));
                return RowVariables::fixed(low.into());
            }
            let near = (near as u32).clamp(low, high);
            let row = RowVariables::free(&mut program, near.into());
            // The line through the points (1 / a, a) and (1 / b, b), in the row's own units.
            let chord = |a: u32, b: u32| {
                let a = f64::from(a) / row.reference;
                let b = f64::from(b) / row.reference;
                [(ONE, a + b), (row.inverse, -a * b)]
            };
            program.at_most(
                [(row.inverse, f64::from(low) / row.reference)],
                [(ONE, 1.0)],
            );
            program.at_most(
                [(ONE, row.reference / f64::from(high))],
                [(row.inverse, 1.0)],
            );
            for height in low.max(near.saturating_sub(CUTS))..high.min(near + CUTS) {
                program.at_most(chord(height, height + 1), [(row.height, 1.0)]);
            }
            ceilings.extend(chord(low, high).map(|(variable, factor)| {
                (variable, factor * row.reference / problem.total_height)
            }));
            row
        };
        let rows: Vec<RowVariables> = self.0.iter().zip(near).map(&mut add_row).collect();
        // The heights must also reach the total, and none lies above the chord of its range.
        program.at_most([(ONE, 1.0)], ceilings);
        let outcome = cone::narrowest(problem, program, &rows, false, &control.unobserved());
        match outcome.status {
            SolverStatus::Solved => Relaxed::Solved {
                width: outcome.dual * problem.table.total() / problem.total_height,
                heights: rows.iter().map(|row| row.height_in(&outcome)).collect(),
            },
            SolverStatus::PrimalInfeasible => Relaxed::Infeasible,
            _ => Relaxed::Unknown,
        }
    }

    /// Returns whole heights near `wanted` that sum to `total`.
    pub fn round(&self, wanted: &[f64], total: f64) -> Vec<f64> {
        let mut floors: Vec<f64> = self
            .0
            .iter()
            .zip(wanted)
            .map(|(range, height)| height.floor().max(range.0.into()))
            .collect();
        let mut surplus = (floors.iter().sum::<f64>() - total).max(0.0);
        for (floor, range) in floors.iter_mut().zip(&self.0) {
            let taken = surplus.min(*floor - f64::from(range.0));
            *floor -= taken;
            surplus -= taken;
        }
        apportion(floors, total, |row, height| wanted[row] / height)
    }

    /// Divides the range of the row whose wanted height is furthest from whole, for its size.
    pub fn split(self, wanted: &[f64]) -> [Self; 2] {
        let urgency = |row: usize| (wanted[row] - wanted[row].round()).abs() / wanted[row].sqrt();
        let open_rows = (0..self.0.len()).filter(|&row| self.0[row].0 < self.0[row].1);
        let row = open_rows
            .max_by(|&a, &b| urgency(a).total_cmp(&urgency(b)))
            .unwrap_or(0);
        let cut = (wanted[row] as u32)
            .min(self.0[row].1 - 1)
            .max(self.0[row].0);
        let mut lower = self.clone();
        let mut upper = self;
        lower.0[row].1 = cut;
        upper.0[row].0 = cut + 1;
        [lower, upper]
    }
}
