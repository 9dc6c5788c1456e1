//! Putting one strip's streams on the grid, as a font is hinted: widths stay true, and places give way.
//!
//! A character has two colours, so it can hold one side. A narrow dynamic program finds the sides,
//! in eighths of a character, that keep to this and err least.

use crate::draw::spread::{Item, spread};

/// How far a side may go from where it belongs, in eighths.
const REACH: i32 = 7;
/// A wrong width costs this much more than a wrong place.
const WIDTH_WEIGHT: f32 = 6.0;
/// What it costs to open a gap between streams that touch.
const GAP_COST: f32 = 40.0;
/// The same where that gap would be a whole character.
const SQUARE_GAP_COST: f32 = 800.0;
/// What a side inside a character costs where it would make a nub.
const NUB_COST: f32 = 2000.0;
const MAX_STATES: usize = 24;

/// A stream's width and centre, in eighths.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub width: f32,
    pub centre: f32,
    /// It truly begins where the one before it ends.
    pub touches: bool,
    /// Whether its left and its right side should be on the edge of a character.
    pub is_square: [bool; 2],
}

/// The best way found to end at `right`.
#[derive(Clone, Copy)]
struct State {
    left: i32,
    right: i32,
    cost: f32,
    earlier: u32,
}

/// Left sides nearest to the wishes with no overlap.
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

/// Each wish's sides, as multiples of `step` from 0 to `end`. They are equal where it has no room,
/// which costs `break_cost` besides the width. `is_flush` holds the first to 0, and the last to `end`.
pub(super) fn place(
    wishes: &mut [Wish],
    step: i32,
    end: i32,
    is_flush: [bool; 2],
    break_cost: f32,
) -> Vec<(i32, i32)> {
    let squeeze = (end as f32 / wishes.iter().map(|wish| wish.width).sum::<f32>()).min(1.0);
    for wish in wishes.iter_mut() {
        wish.width *= squeeze;
    }
    if let Some(last) = wishes.last_mut().filter(|_| is_flush[1]) {
        last.centre = end as f32 - last.width / 2.0;
    }
    if let Some(first) = wishes.first_mut().filter(|_| is_flush[0]) {
        first.centre = first.width / 2.0;
    }
    let near = |x: f32, reach: i32| {
        let middle = (x / step as f32 + 0.5) as i32;
        let reach = (reach + step - 1) / step;
        ((middle - reach).max(0)..(middle + reach).min(end / step) + 1)
            .map(move |steps| steps * step)
    };
    // A row that fills the box must look full. Only thin streams may need a gap to be seen at all.
    let is_full = is_flush == [true; 2]
        && wishes.iter().skip(1).all(|it| it.touches)
        && wishes.iter().all(|it| it.width >= 16.0);
    let next_free = |side: i32| (side + 7) & !7;
    let mut states = vec![State {
        left: 0,
        right: 0,
        cost: 0.0,
        earlier: 0,
    }];
    let mut open = 0..1;
    let mut starts = Vec::<State>::new();
    let mut next = Vec::<State>::new();
    for (number, (wish, ideal)) in wishes.iter().zip(parted(wishes, end as f32)).enumerate() {
        let is_held = [
            is_flush[0] && number == 0,
            is_flush[1] && number + 1 == wishes.len(),
        ];
        // A wide stream has slack in it. Thin ones may stand in a crowd that must all give way.
        let gap_cost = if is_full {
            10.0 * NUB_COST
        } else if wish.is_square[0] || step == 8 {
            SQUARE_GAP_COST
        } else {
            GAP_COST
        };
        let nub = |side: usize, at: i32| {
            if wish.is_square[side] && at % 8 != 0 {
                NUB_COST
            } else {
                0.0
            }
        };
        let reach = if wish.width < 8.0 || wish.is_square.contains(&true) {
            REACH
        } else {
            REACH / 2 + 1
        };
        starts.clear();
        for left in if is_held[0] {
            near(0.0, 0)
        } else {
            near(ideal, reach)
        } {
            let mut best = (f32::INFINITY, 0);
            for (index, state) in open.clone().zip(&states[open.clone()]) {
                let cost = state.cost
                    + if wish.touches && state.right != left {
                        gap_cost
                    } else {
                        0.0
                    };
                if cost < best.0 && (state.right == left || next_free(state.right) <= left) {
                    best = (cost, index as u32);
                }
            }
            starts.push(State {
                left,
                right: next_free(left).max(left + 1),
                cost: best.0 + nub(0, left),
                earlier: best.1,
            });
        }
        // Much ink in the wrong place shows more than a little, and the same error is more of a thin stream.
        let place_weight = (wish.width / 8.0).clamp(0.3, 4.0);
        let centre = ideal + wish.width / 2.0;
        let width_weight = WIDTH_WEIGHT * (1.0 + 12.0 / (wish.width + 2.0));
        next.clear();
        for right in if is_held[1] {
            near(end as f32, 0)
        } else {
            near(ideal + wish.width, reach)
        } {
            let mut best = State {
                left: 0,
                right,
                cost: f32::INFINITY,
                earlier: 0,
            };
            for start in starts.iter().filter(|start| start.right <= right) {
                let error = (right - start.left) as f32 - wish.width;
                let shift = (start.left + right) as f32 / 2.0 - centre;
                let cost = start.cost
                    + width_weight * error * error
                    + place_weight * shift * shift
                    + nub(1, right);
                if cost < best.cost {
                    best = State {
                        right,
                        cost,
                        ..*start
                    };
                }
            }
            if best.cost.is_finite() {
                next.push(best);
            }
        }
        let absence = break_cost * wish.width.min(1.0) + width_weight * wish.width * wish.width;
        let least = next
            .iter()
            .map(|state| state.cost)
            .fold(f32::INFINITY, f32::min);
        let left_out = open.clone().map(|index| State {
            left: states[index].right,
            cost: states[index].cost + absence,
            earlier: index as u32,
            ..states[index]
        });
        next.extend(left_out.filter(|state| state.cost < least + 64.0 * WIDTH_WEIGHT));
        if next.len() > MAX_STATES {
            next.sort_unstable_by(|a, b| a.right.cmp(&b.right).then(a.cost.total_cmp(&b.cost)));
            next.dedup_by_key(|state| state.right);
            next.drain(..next.len().saturating_sub(MAX_STATES));
        }
        open = states.len()..states.len() + next.len();
        states.extend(&next);
    }
    let cost = |state: usize| {
        states[state].cost
            + if is_flush[1] && states[state].right < end {
                SQUARE_GAP_COST
            } else {
                0.0
            }
    };
    let best = open.min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
    let path = std::iter::successors(best, |&index| Some(states[index].earlier as usize))
        .take(wishes.len());
    let mut sides: Vec<_> = path
        .map(|index| (states[index].left, states[index].right))
        .collect();
    sides.reverse();
    sides
}
