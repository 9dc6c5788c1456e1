//! An order under local search: 2-opt and Or-opt moves, and annealing on the sum of pair costs.

use rand::RngExt;

use super::lanes::Random;
use super::pairs::Pairs;
use crate::solve::control::Control;

/// The number of times that annealing cools and looks at the clock.
pub(super) const STAGES: usize = 100;

/// An order with the table's edge at both ends, so that its ends are no special case.
#[derive(Clone)]
pub(super) struct Tour<'a> {
    pairs: &'a Pairs,
    path: Vec<usize>,
    places: Vec<usize>,
    /// How many more ends of streams the order may have.
    spare_ends: f64,
}

/// Takes the rows at `start..end` and puts them before the place `gap`, perhaps reversed. With
/// `gap == start` it only reverses them.
#[derive(Clone, Copy)]
pub(super) struct Move {
    start: usize,
    end: usize,
    gap: usize,
    reversed: bool,
}

impl Move {
    /// Applies the move to a path with an edge at both ends.
    pub fn apply(self, path: &mut [usize]) {
        if self.reversed {
            path[self.start..self.end].reverse();
        }
        if self.gap < self.start {
            path[self.gap..self.end].rotate_left(self.start - self.gap);
        } else if self.gap > self.end {
            path[self.start..self.gap].rotate_left(self.end - self.start);
        }
    }

    /// Returns the places, after the move, of the rows that have a new row above them.
    pub fn seams(self) -> [usize; 3] {
        let Self {
            start, end, gap, ..
        } = self;
        match gap {
            _ if gap < start => [gap, gap + end - start, end],
            _ if gap > end => [start, gap - (end - start), gap],
            _ => [start, end, end],
        }
    }
}

/// Returns the largest rise in cost that annealing accepts this time.
pub(super) fn allowance(temperature: f64, random: &mut Random) -> f64 {
    -temperature * f64::from((1.0 - random.random::<f32>()).ln())
}

/// Returns the temperature at a stage, falling geometrically from `hot` to `cold`.
pub(super) fn temperature((hot, cold): (f64, f64), request: usize) -> f64 {
    hot * (cold / hot).powf(request as f64 / (STAGES - 1) as f64)
}

impl<'a> Tour<'a> {
    pub fn new(pairs: &'a Pairs, order: &[usize]) -> Self {
        let mut places = vec![0; order.len()];
        for (place, &row) in order.iter().enumerate() {
            places[row] = place + 1;
        }
        let spare_ends = pairs.breaks.as_ref().map_or(0.0, |breaks| {
            breaks.limit as f64 - breaks.ends(order) as f64
        });
        Self {
            pairs,
            spare_ends,
            path: [&[pairs.rows()], order, &[pairs.rows()]].concat(),
            places,
        }
    }

    pub fn path(&self) -> &[usize] {
        &self.path
    }

    pub fn order(&self) -> &[usize] {
        &self.path[1..self.path.len() - 1]
    }

    /// Returns a random move that stays within a section, and adds no break if that is asked for.
    pub fn propose(&self, random: &mut Random) -> Option<Move> {
        let change = self.any_move(random)?;
        // The path's places are one more than the order's.
        let first = change.start.min(change.gap) - 1;
        let last = change.end.max(change.gap) - 2;
        (self.pairs.share_section(first, last) && self.added_ends(change) <= self.spare_ends)
            .then_some(change)
    }

    fn added_ends(&self, change: Move) -> f64 {
        self.pairs.breaks.as_ref().map_or(0.0, |breaks| {
            self.rise_in(change, |a, b| breaks.between(a, b) as f64)
        })
    }

    /// Picks a move that puts a row beside another, most often one of its cheapest partners.
    fn any_move(&self, random: &mut Random) -> Option<Move> {
        let rows = self.places.len();
        let bits: u64 = random.random();
        let below = |limit: usize, shift: u32| ((bits >> shift & 0xffff) as usize * limit) >> 16;
        let [is_anywhere, is_after, is_reversal, is_long, goes_down] = [
            bits & 7 == 0,
            bits & 8 == 0,
            bits & 48 == 0,
            bits & 192 == 0,
            bits & 256 == 0,
        ];
        let place = 1 + below(rows, 16);
        let partners = self.pairs.partners(self.path[place]);
        let other = if is_anywhere {
            below(rows + 2, 32)
        } else {
            self.places[partners[below(partners.len(), 32)]]
        };
        if is_reversal {
            let start = place.min(other) + usize::from(is_after);
            let end = place.max(other) + usize::from(is_after);
            return (start > 0 && end <= rows + 1 && end > start + 1).then_some(Move {
                start,
                end,
                gap: start,
                reversed: true,
            });
        }
        let length = 1 + below(if is_long { rows / 2 } else { 3 }, 48);
        let (start, end) = if goes_down {
            (place, place + length)
        } else {
            ((place + 1).checked_sub(length)?, place + 1)
        };
        let gap = other + usize::from(is_after);
        let is_inside = start > 0 && end <= rows + 1 && (1..=rows + 1).contains(&gap);
        (is_inside && !(start..=end).contains(&gap)).then_some(Move {
            start,
            end,
            gap,
            reversed: goes_down != is_after,
        })
    }

    /// Returns how much the move adds to the sum of pair costs.
    pub fn rise(&self, change: Move) -> f64 {
        self.rise_in(change, |a, b| self.pairs.cost(a, b))
    }

    fn rise_in(
        &self,
        Move {
            start,
            end,
            gap,
            reversed,
        }: Move,
        cost: impl Fn(usize, usize) -> f64,
    ) -> f64 {
        let cost = |a: usize, b: usize| cost(self.path[a], self.path[b]);
        let (first, last) = if reversed {
            (end - 1, start)
        } else {
            (start, end - 1)
        };
        let cut = cost(start - 1, start) + cost(end - 1, end);
        if gap == start {
            cost(start - 1, first) + cost(last, end) - cut
        } else {
            cost(start - 1, end) + cost(gap - 1, first) + cost(last, gap) - cut - cost(gap - 1, gap)
        }
    }

    pub fn apply(&mut self, change: Move) {
        self.spare_ends -= self.added_ends(change);
        change.apply(&mut self.path);
        for place in change.start.min(change.gap)..change.end.max(change.gap) {
            self.places[self.path[place]] = place;
        }
    }

    /// Anneals the sum of pair costs for `moves` proposals, or until it is down to `floor`.
    /// Returns the lowest sum seen and its order.
    pub fn shorten(
        mut self,
        moves: usize,
        heat: (f64, f64),
        floor: f64,
        random: &mut Random,
        control: &Control,
    ) -> (f64, Vec<usize>) {
        let mut cost = self.pairs.total(self.order());
        let mut best = (cost, self.order().to_vec());
        for request in 0..STAGES {
            if best.0 <= floor || control.is_stopped() {
                break;
            }
            let temperature = temperature(heat, request);
            for _ in 0..moves / STAGES {
                let Some(change) = self.propose(random) else {
                    continue;
                };
                let rise = self.rise(change);
                if rise <= 0.0
                    || (rise < 12.0 * temperature && rise < allowance(temperature, random))
                {
                    self.apply(change);
                    cost += rise;
                    if cost < best.0 {
                        best.0 = cost;
                        best.1.copy_from_slice(self.order());
                    }
                }
            }
        }
        best
    }
}
