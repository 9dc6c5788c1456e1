//! Choosing which links to keep when the width is too small for all of them.
//!
//! For the links kept so far, each cell knows the least room it needs on its left and on its
//! right. That gives at once the width that keeping one more link would force.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::greedy::cell_widths;
use crate::layout::{Layout, larger};
use crate::solve::control::Control;

/// The number of cells that one call of `trade` visits, roughly.
const TRADE_WORK: usize = 2_000_000;
const MAX_TRADES: usize = 1500;

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// Cells are numbered column after column, and a link goes by its upper cell.
pub(super) struct Links<'a> {
    packed: &'a Layout,
    rows: usize,
    widths: Vec<f64>,
    kept: Vec<bool>,
    cut: Vec<usize>,
    /// The least distance from each cell to the left wall, and to the right wall.
    room: [Vec<f64>; 2],
    pending: Vec<usize>,
}

impl<'a> Links<'a> {
    /// Starts with the links that hold at zero excess.
    pub fn new(packed: &'a Layout) -> Self {
        let table = packed.table();
        let rows = table.rows();
        let widths = (0..table.columns())
            .flat_map(|column| cell_widths(table, packed.heights(), column))
            .collect();
        let mut kept: Vec<bool> = (0..table.cells())
            .map(|cell| table.is_linked_below(cell % rows, cell / rows))
            .collect();
        let mut cut = Vec::new();
        packed.for_each_split(0..rows, |row, column| cut.push(column * rows + row));
        for &link in &cut {
            kept[link] = false;
        }
        let room = [vec![0.0; table.cells()], vec![0.0; table.cells()]];
        let mut links = Self {
            packed,
            rows,
            widths,
            kept,
            cut,
            room,
            pending: Vec::new(),
        };
        links.measure_room();
        links
    }

    pub fn splits(&self) -> usize {
        self.cut.len()
    }

    pub fn layout(&self) -> Layout {
        let lefts = self.room[LEFT].clone();
        let width = lefts
            .iter()
            .zip(&self.widths)
            .map(|(left, width)| left + width)
            .fold(0.0, larger);
        Layout::new(
            self.packed.table().clone(),
            self.packed.heights().to_vec(),
            lefts,
            width,
        )
        .aligned()
    }

    /// Mends the link that forces the least width, again and again, up to `max_width`.
    pub fn mend_cheapest(&mut self, max_width: f64, control: &Control) {
        // Non-negative floats are ordered as their bits are.
        let entry = |width: f64, link: usize| {
            (width <= max_width).then_some(Reverse((width.to_bits(), link)))
        };
        let mut queue: BinaryHeap<_> = self
            .cut
            .iter()
            .filter_map(|&link| entry(self.forced_width(link), link))
            .collect();
        while let Some(Reverse((known, link))) = queue.pop() {
            if queue.len() % 1024 == 0 && control.is_stopped() {
                break;
            }
            let width = self.forced_width(link);
            if width.to_bits() == known {
                self.keep(link);
            } else {
                queue.extend(entry(width, link));
            }
        }
        self.cut.retain(|&link| !self.kept[link]);
    }

    /// Cuts the links around a split and mends what fits in a random order, over and over,
    /// keeping each outcome that has no more splits than before.
    pub fn trade(&mut self, max_width: f64, random: &mut Xoshiro256PlusPlus, control: &Control) {
        let mut trial = Vec::new();
        for _ in 0..(TRADE_WORK / self.widths.len()).min(MAX_TRADES) {
            if self.cut.len() <= 1 || control.is_stopped() {
                break;
            }
            let target = self.cut[random.random_range(0..self.cut.len())];
            let row = target % self.rows;
            let reach = random.random_range(0..4);
            let share = random.random_range(0.2..1.0);
            let before = self.kept.clone();
            trial.clone_from(&self.cut);
            for column_start in (0..self.widths.len()).step_by(self.rows) {
                for link in (row.saturating_sub(reach)..self.rows.min(row + reach + 1))
                    .map(|row| column_start + row)
                {
                    if self.kept[link] && random.random_bool(share) {
                        self.kept[link] = false;
                        trial.push(link);
                    }
                }
            }
            self.measure_room();
            trial.shuffle(random);
            for link in std::iter::once(target).chain(trial.iter().copied()) {
                if !self.kept[link] && self.forced_width(link) <= max_width {
                    self.keep(link);
                }
            }
            trial.retain(|&link| !self.kept[link]);
            if trial.len() <= self.cut.len() {
                std::mem::swap(&mut self.cut, &mut trial);
            } else {
                self.kept = before;
            }
        }
        self.measure_room();
    }

    fn forced_width(&self, link: usize) -> f64 {
        let [left, right] = &self.room;
        larger(left[link] + right[link + 1], left[link + 1] + right[link])
    }

    /// Returns the next cell of the row, going away from the wall on `side`.
    fn beyond(&self, cell: usize, side: usize) -> Option<usize> {
        Some(if side == LEFT {
            cell + self.rows
        } else {
            cell.wrapping_sub(self.rows)
        })
        .filter(|&next| next < self.widths.len())
    }

    fn keep(&mut self, link: usize) {
        self.kept[link] = true;
        for side in [LEFT, RIGHT] {
            self.pending.extend([link, link + 1]);
            while let Some(cell) = self.pending.pop() {
                let here = self.room[side][cell];
                let pushed = self
                    .beyond(cell, side)
                    .map(|next| (next, here + self.widths[cell]));
                let below = self.kept[cell].then(|| cell + 1);
                let above = cell.checked_sub(1).filter(|&above| self.kept[above]);
                let pulled = [above, below]
                    .map(|other| other.map(|other| (other, here - self.widths[other])));
                for (other, needed) in [pushed, pulled[0], pulled[1]].into_iter().flatten() {
                    if needed > self.room[side][other] {
                        self.room[side][other] = needed;
                        self.pending.push(other);
                    }
                }
            }
        }
    }

    /// Measures each cell's room with greedy's two sweeps from each wall, over the kept links only.
    fn measure_room(&mut self) {
        let rows = self.rows;
        let columns = self.widths.len() / self.rows;
        for (side, room) in self.room.iter_mut().enumerate() {
            let mut edge = vec![0.0; rows];
            for step in 0..columns {
                let start = rows
                    * if side == LEFT {
                        step
                    } else {
                        columns - 1 - step
                    };
                let widths = &self.widths[start..][..rows];
                let kept = &self.kept[start..][..rows];
                for row in (1..rows).filter(|row| kept[row - 1]) {
                    edge[row] = larger(edge[row - 1] - widths[row], edge[row]);
                }
                for row in (0..rows - 1).rev().filter(|&row| kept[row]) {
                    edge[row] = larger(edge[row + 1] - widths[row], edge[row]);
                }
                room[start..][..rows].copy_from_slice(&edge);
                for (edge, width) in edge.iter_mut().zip(widths) {
                    *edge += width;
                }
            }
        }
    }
}
