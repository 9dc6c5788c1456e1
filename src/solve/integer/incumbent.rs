//! The best whole heights known, and the local search that improves them.

use super::ranges::{Ranges, apportion};
use crate::layout::Layout;
use crate::solve::control::{Control, Event};
use crate::solve::sweep::Sweep;
use crate::solve::{Problem, chain, greedy};

/// The number of cells that one descent may visit, roughly.
const DESCENT_WORK: usize = 200_000_000;

pub(super) struct Incumbent<'a> {
    problem: &'a Problem,
    control: &'a Control,
    sweep: Sweep,
    least_height: f64,
    pub heights: Vec<f64>,
    pub width: f64,
    /// A lower bound on the widest row's width, for any whole heights.
    pub least_widest_row: f64,
    /// The excess ratio that is reported as the bound along with each improvement.
    pub lower_bound: f64,
}

impl<'a> Incumbent<'a> {
    /// Starts from the heights that make the widest row narrowest.
    pub fn new(problem: &'a Problem, all: &Ranges, control: &'a Control) -> Self {
        let sums = problem.table.row_sums();
        let least_height = all.least(0);
        // No row can do with less than its share of what the least heights leave over.
        let spare = problem.total_height - least_height * sums.len() as f64;
        let start = sums
            .iter()
            .map(|sum| {
                (sum / problem.table.total() * spare)
                    .floor()
                    .max(least_height)
            })
            .collect();
        let heights = apportion(start, problem.total_height, |row, height| {
            sums[row] / height
        });
        let least_widest_row = sums
            .iter()
            .zip(&heights)
            .map(|(sum, height)| sum / height)
            .fold(0.0, f64::max);
        let mut best = Self {
            problem,
            control,
            sweep: Sweep::default(),
            least_height,
            heights: heights.clone(),
            width: f64::INFINITY,
            least_widest_row,
            lower_bound: problem.excess_ratio(least_widest_row),
        };
        best.descend(heights);
        best
    }

    pub fn layout(&self) -> Layout {
        crate::solve::calm::layout(&self.problem.table, self.heights.clone())
    }

    pub fn offer(&mut self, heights: Vec<f64>) {
        if self.score(&heights).0 < self.width {
            self.descend(heights);
        }
    }

    /// Moves one unit of height between a row of the critical chain and another, while that gains.
    pub fn descend(&mut self, mut heights: Vec<f64>) {
        let table = &self.problem.table;
        let mut score = self.score(&heights);
        self.keep_if_better(&heights, score.0);
        let mut trials = DESCENT_WORK / table.cells();
        'improved: while score.0 > self.least_widest_row {
            let mut critical: Vec<usize> = chain::critical(table, &heights)
                .iter()
                .map(|link| link.row)
                .collect();
            critical.sort_unstable();
            critical.dedup();
            let mut roomiest: Vec<usize> = (0..table.rows()).collect();
            let shrunk_width = |row: usize| table.row_sums()[row] / (heights[row] - 1.0);
            roomiest.sort_by(|&a, &b| shrunk_width(a).total_cmp(&shrunk_width(b)));
            let pairs = roomiest.iter().flat_map(|&other| {
                critical
                    .iter()
                    .flat_map(move |&row| [(other, row), (row, other)])
            });
            for (giver, taker) in pairs {
                let is_too_wide = table.row_sums()[giver] / (heights[giver] - 1.0) > score.0;
                if giver == taker || heights[giver] == self.least_height || is_too_wide {
                    continue;
                }
                if trials == 0 || self.control.is_stopped() {
                    break 'improved;
                }
                trials -= 1;
                heights[giver] -= 1.0;
                heights[taker] += 1.0;
                let trial = self.score(&heights);
                if trial < score {
                    score = trial;
                    continue 'improved;
                }
                heights[giver] += 1.0;
                heights[taker] -= 1.0;
            }
            break;
        }
        self.keep_if_better(&heights, score.0);
    }

    fn keep_if_better(&mut self, heights: &[f64], width: f64) {
        if width < self.width {
            self.heights = heights.to_vec();
            self.width = width;
            self.control.report(Event::Best {
                layout: &|| self.layout(),
                lower_bound: Some(self.lower_bound),
            });
        }
    }

    /// Returns the width, then the number of rows that reach it: one move seldom frees them all.
    fn score(&mut self, heights: &[f64]) -> (f64, usize) {
        let width = greedy::width(&self.problem.table, heights, &mut self.sweep);
        (
            width,
            self.sweep.edge.iter().filter(|&&end| end == width).count(),
        )
    }
}
