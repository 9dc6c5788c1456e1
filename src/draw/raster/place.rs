//! Snaps one strip's streams to the grid. True widths matter more than true positions.
//!
//! A character has two colours, so at most one edge can fall inside it. A dynamic program finds the
//! edges that keep to this with the least error. Lengths are in eighths of a character.

use std::ops::Range;

use crate::draw::spread::{Item, spread};

/// The width of a character, in eighths.
const CHARACTER: i32 = 8;
/// How far a side may go from where it belongs, in eighths.
const REACH: i32 = 7;
/// A wrong width costs this much more than a wrong place.
const WIDTH_WEIGHT: f32 = 6.0;
/// What it costs to open a gap between streams that touch.
const GAP_COST: f32 = 40.0;
/// The cost of such a gap where it would be a whole character.
const SQUARE_GAP_COST: f32 = 800.0;
/// What a side inside a character costs where it would make a nub.
const NUB_COST: f32 = 2000.0;
const MAX_STATES: usize = 24;

/// A stream's width and centre, in eighths.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub width: f32,
    pub centre: f32,
    /// Whether the stream truly begins where the one before it ends.
    pub touches: bool,
    /// Whether its left and its right side should be on the edge of a character.
    pub is_square: [bool; 2],
}

/// A stream's two sides, and the least cost of the line up to them.
#[derive(Clone, Copy, Default)]
struct State {
    left: i32,
    right: i32,
    cost: f32,
    /// The index of the state that the stream before this one has on that cheapest way.
    earlier: u32,
}

/// Returns the left sides that are nearest to the wishes with no overlap.
fn parted(wishes: &[Wish], end: f32) -> impl Iterator<Item = f32> {
    let item = |wish: &Wish| Item {
        start: (wish.centre - wish.width / 2.0).into(),
        size: wish.width.into(),
        weight: (wish.width + 1.0).into(),
    };
    spread(&wishes.iter().map(item).collect::<Vec<_>>(), end.into())
        .into_iter()
        .map(|left| left as f32)
}

/// Returns each stream's left and right side, as multiples of `step` from 0 to `end`. A stream that
/// is left out has equal sides, and costs up to `break_cost` besides its error in width. `is_flush`
/// pins the leftmost side to 0, and the rightmost to `end`.
pub(super) fn place(
    wishes: &mut [Wish],
    step: i32,
    end: i32,
    is_flush: [bool; 2],
    break_cost: f32,
) -> Vec<(i32, i32)> {
    fit_to_line(wishes, end as f32, is_flush);
    // A row that fills the box must look full. Only thin streams may need a gap to be seen at all.
    let is_full = is_flush == [true; 2]
        && wishes.iter().skip(1).all(|wish| wish.touches)
        && wishes
            .iter()
            .all(|wish| wish.width >= 2.0 * CHARACTER as f32);
    let mut search = SideSearch {
        step,
        end,
        is_full,
        break_cost,
        states: vec![State::default()],
        open: 0..1,
        starts: Vec::new(),
        next: Vec::new(),
    };
    for (number, (wish, ideal)) in wishes.iter().zip(parted(wishes, end as f32)).enumerate() {
        search.try_left_sides(wish, ideal, is_flush[0] && number == 0);
        search.try_right_sides(wish, ideal, is_flush[1] && number + 1 == wishes.len());
        search.try_leaving_out(wish);
        search.advance();
    }
    search.best_sides(wishes.len(), is_flush[1])
}

/// Squeezes the wishes into the line, and moves the outer ones to the walls that they touch.
fn fit_to_line(wishes: &mut [Wish], end: f32, is_flush: [bool; 2]) {
    let total: f32 = wishes.iter().map(|wish| wish.width).sum();
    let squeeze = (end / total).min(1.0);
    for wish in wishes.iter_mut() {
        wish.width *= squeeze;
    }
    if is_flush[1]
        && let Some(last) = wishes.last_mut()
    {
        last.centre = end - last.width / 2.0;
    }
    if is_flush[0]
        && let Some(first) = wishes.first_mut()
    {
        first.centre = first.width / 2.0;
    }
}

/// Returns the first side of a whole character at or after `side`.
fn next_character(side: i32) -> i32 {
    (side + CHARACTER - 1) / CHARACTER * CHARACTER
}

impl Wish {
    /// Returns how far from its ideal place a side is tried. A wide stream has slack in it, but
    /// thin ones may stand in a crowd that must all give way.
    fn reach(&self) -> i32 {
        if self.width < CHARACTER as f32 || self.is_square.contains(&true) {
            REACH
        } else {
            REACH / 2 + 1
        }
    }

    /// Returns the cost of a side (0 is the left) inside a character, where a square corner is
    /// wanted.
    fn nub_cost(&self, side: usize, at: i32) -> f32 {
        if self.is_square[side] && at % CHARACTER != 0 {
            NUB_COST
        } else {
            0.0
        }
    }

    /// Returns the weight of an error in width. The same error is more of a thin stream.
    fn width_weight(&self) -> f32 {
        WIDTH_WEIGHT * (1.0 + 12.0 / (self.width + 2.0))
    }
}

/// A dynamic program over a line's streams from the left, whose state is the last right side.
struct SideSearch {
    step: i32,
    end: i32,
    is_full: bool,
    break_cost: f32,
    /// The states of every stream so far.
    states: Vec<State>,
    /// The place of the last stream's states in `states`.
    open: Range<usize>,
    /// The best way to each left side of the current stream. `right` is the least right side after
    /// it.
    starts: Vec<State>,
    /// The best way to each right side of the current stream.
    next: Vec<State>,
}

impl SideSearch {
    /// Returns the places on the grid that are within `reach` of `x`.
    fn near(&self, x: f32, reach: i32) -> impl Iterator<Item = i32> + use<> {
        let step = self.step;
        let middle = (x / step as f32 + 0.5) as i32;
        let reach = (reach + step - 1) / step;
        let first = (middle - reach).max(0);
        let last = (middle + reach).min(self.end / step);
        (first..last + 1).map(move |steps| steps * step)
    }

    fn try_left_sides(&mut self, wish: &Wish, ideal: f32, is_at_wall: bool) {
        let gap_cost = if self.is_full {
            10.0 * NUB_COST
        } else if wish.is_square[0] || self.step == CHARACTER {
            SQUARE_GAP_COST
        } else {
            GAP_COST
        };
        let lefts = if is_at_wall {
            self.near(0.0, 0)
        } else {
            self.near(ideal, wish.reach())
        };
        self.starts.clear();
        for left in lefts {
            let mut least = f32::INFINITY;
            let mut earlier = 0;
            for (index, state) in self.open.clone().zip(&self.states[self.open.clone()]) {
                let touches = state.right == left;
                // A character has two colours, so a gap cannot lie inside one.
                let can_be_drawn = touches || next_character(state.right) <= left;
                let cost = state.cost
                    + if wish.touches && !touches {
                        gap_cost
                    } else {
                        0.0
                    };
                if can_be_drawn && cost < least {
                    least = cost;
                    earlier = index as u32;
                }
            }
            self.starts.push(State {
                left,
                right: next_character(left).max(left + 1),
                cost: least + wish.nub_cost(0, left),
                earlier,
            });
        }
    }

    fn try_right_sides(&mut self, wish: &Wish, ideal: f32, is_at_wall: bool) {
        // Much ink in the wrong place shows more than a little.
        let place_weight = (wish.width / CHARACTER as f32).clamp(0.3, 4.0);
        let width_weight = wish.width_weight();
        let centre = ideal + wish.width / 2.0;
        let rights = if is_at_wall {
            self.near(self.end as f32, 0)
        } else {
            self.near(ideal + wish.width, wish.reach())
        };
        self.next.clear();
        for right in rights {
            let mut best = State {
                cost: f32::INFINITY,
                ..State::default()
            };
            for start in self.starts.iter().filter(|start| start.right <= right) {
                let error = (right - start.left) as f32 - wish.width;
                let shift = (start.left + right) as f32 / 2.0 - centre;
                let cost = start.cost
                    + width_weight * error * error
                    + place_weight * shift * shift
                    + wish.nub_cost(1, right);
                if cost < best.cost {
                    best = State {
                        right,
                        cost,
                        ..*start
                    };
                }
            }
            if best.cost.is_finite() {
                self.next.push(best);
            }
        }
    }

    /// Adds the states in which the stream is not drawn, unless they are far worse than drawing it.
    fn try_leaving_out(&mut self, wish: &Wish) {
        let absence =
            self.break_cost * wish.width.min(1.0) + wish.width_weight() * wish.width * wish.width;
        let least = self
            .next
            .iter()
            .map(|state| state.cost)
            .fold(f32::INFINITY, f32::min);
        for index in self.open.clone() {
            let state = self.states[index];
            let cost = state.cost + absence;
            if cost < least + 64.0 * WIDTH_WEIGHT {
                self.next.push(State {
                    left: state.right,
                    right: state.right,
                    cost,
                    earlier: index as u32,
                });
            }
        }
    }

    /// Goes on to the next stream, with at most `MAX_STATES` states of this one.
    fn advance(&mut self) {
        let next = &mut self.next;
        if next.len() > MAX_STATES {
            next.sort_unstable_by(|a, b| a.right.cmp(&b.right).then(a.cost.total_cmp(&b.cost)));
            next.dedup_by_key(|state| state.right);
            next.drain(..next.len().saturating_sub(MAX_STATES));
        }
        self.open = self.states.len()..self.states.len() + next.len();
        self.states.extend_from_slice(next);
    }

    /// Follows the cheapest last state back, and returns the sides of all `count` streams.
    fn best_sides(self, count: usize, should_reach_wall: bool) -> Vec<(i32, i32)> {
        let states = &self.states;
        let cost = |index: usize| {
            let falls_short = should_reach_wall && states[index].right < self.end;
            states[index].cost + if falls_short { SQUARE_GAP_COST } else { 0.0 }
        };
        let best = self
            .open
            .clone()
            .min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let path =
            std::iter::successors(best, |&index| Some(states[index].earlier as usize)).take(count);
        let mut sides: Vec<_> = path
            .map(|index| (states[index].left, states[index].right))
            .collect();
        sides.reverse();
        sides
    }
}
