//! Putting one strip's streams on the grid, as a font is hinted: widths stay true, and places give way.
//!
//! A character has two colours, so it can hold one side. A narrow dynamic program finds the sides,
//! in eighths of a character, that keep to this and err least.

/// How far a side may go from where it belongs, in eighths.
const REACH: i32 = 7;
/// A wrong width costs this much more than a wrong place.
const WIDTH_WEIGHT: f32 = 6.0;
/// What it costs to open a gap between streams that touch.
const GAP_COST: f32 = 40.0;
const MAX_STATES: usize = 24;

/// A stream's width and centre, in eighths.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub width: f32,
    pub centre: f32,
    /// It truly begins where the one before it ends.
    pub touches: bool,
}

/// The best way found to end at `right`.
#[derive(Clone, Copy)]
struct State {
    left: i32,
    right: i32,
    cost: f32,
    earlier: u32,
}

/// Left sides nearest to the wishes with no overlap: neighbours that collide move as one block.
fn parted(wishes: &[Wish], end: f32) -> Vec<f32> {
    struct Block {
        count: usize,
        weight: f32,
        place: f32,
    }
    let (mut blocks, mut before) = (Vec::<Block>::new(), 0.0);
    for wish in wishes {
        let mut block = Block { count: 1, weight: wish.width + 1.0, place: wish.centre - wish.width / 2.0 - before };
        while let Some(last) = blocks.pop_if(|last| last.place > block.place) {
            let weight = last.weight + block.weight;
            block = Block {
                count: last.count + block.count,
                weight,
                place: (last.weight * last.place + block.weight * block.place) / weight,
            };
        }
        blocks.push(block);
        before += wish.width;
    }
    let slack = (end - before).max(0.0);
    let places = blocks.iter().flat_map(|block| std::iter::repeat_n(block.place.clamp(0.0, slack), block.count));
    places
        .zip(wishes)
        .scan(0.0, |before, (place, wish)| Some(place + std::mem::replace(before, *before + wish.width)))
        .collect()
}

/// Each wish's sides, as multiples of `step` from 0 to `end`. They are equal where it has no room,
/// which costs `break_cost` besides the width.
pub(super) fn place(wishes: &[Wish], step: i32, end: i32, break_cost: f32) -> Vec<(i32, i32)> {
    let squeeze = (end as f32 / wishes.iter().map(|wish| wish.width).sum::<f32>()).min(1.0);
    let wishes = &Vec::from_iter(wishes.iter().map(|wish| Wish { width: squeeze * wish.width, ..*wish }));
    let near = |x: f32, reach: i32| {
        let (middle, reach) = ((x / step as f32 + 0.5) as i32, (reach + step - 1) / step);
        ((middle - reach).max(0)..(middle + reach).min(end / step) + 1).map(move |steps| steps * step)
    };
    let next_free = |side: i32| (side + 7) & !7;
    let mut states = vec![State { left: 0, right: 0, cost: 0.0, earlier: 0 }];
    let (mut open, mut starts, mut next) = (0..1, Vec::<State>::new(), Vec::<State>::new());
    for (wish, ideal) in wishes.iter().zip(parted(wishes, end as f32)) {
        // A wide stream has slack in it. Thin ones may stand in a crowd that must all give way.
        let reach = if wish.width < 8.0 { REACH } else { REACH / 2 + 1 };
        starts.clear();
        for left in near(ideal, reach) {
            let mut best = (f32::INFINITY, 0);
            for (index, state) in open.clone().zip(&states[open.clone()]) {
                let cost = state.cost + if wish.touches && state.right != left { GAP_COST } else { 0.0 };
                if cost < best.0 && (state.right == left || next_free(state.right) <= left) {
                    best = (cost, index as u32);
                }
            }
            starts.push(State { left, right: next_free(left).max(left + 1), cost: best.0, earlier: best.1 });
        }
        // Much ink in the wrong place shows more than a little, and the same error is more of a thin stream.
        let (place_weight, centre) = ((wish.width / 8.0).clamp(0.3, 4.0), ideal + wish.width / 2.0);
        let width_weight = WIDTH_WEIGHT * (1.0 + 12.0 / (wish.width + 2.0));
        next.clear();
        for right in near(ideal + wish.width, reach) {
            let mut best = State { left: 0, right, cost: f32::INFINITY, earlier: 0 };
            for start in starts.iter().filter(|start| start.right <= right) {
                let (error, shift) =
                    ((right - start.left) as f32 - wish.width, (start.left + right) as f32 / 2.0 - centre);
                let cost = start.cost + width_weight * error * error + place_weight * shift * shift;
                if cost < best.cost {
                    best = State { right, cost, ..*start };
                }
            }
            next.extend(best.cost.is_finite().then_some(best));
        }
        let absence = break_cost * wish.width.min(1.0) + width_weight * wish.width * wish.width;
        let least = next.iter().map(|state| state.cost).fold(f32::INFINITY, f32::min);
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
    let best = open.min_by(|&a, &b| states[a].cost.total_cmp(&states[b].cost));
    let path = std::iter::successors(best, |&index| Some(states[index].earlier as usize)).take(wishes.len());
    let mut sides = Vec::from_iter(path.map(|index| (states[index].left, states[index].right)));
    sides.reverse();
    sides
}
