//! The best whole heights with a given sum, which the paper shows to be NP-hard.
//!
//! This is the program of `optimal.rs` with each `h[i]` a whole number of at least 1. It is solved
//! by best-first branch and bound, from a locally optimal first answer. A branch is a range of
//! heights for each row, and goes through three steps:
//!
//! 1. `tighten` drops the heights that cannot beat the best answer so far.
//! 2. `relax` bounds the width by solving the cone program within the ranges.
//! 3. `split` halves the range of one row.

mod incumbent;
mod ranges;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Problem, Solved};
use crate::solve::control::{Control, Event};
use incumbent::Incumbent;
use ranges::{Ranges, Relaxed};

/// A branch must promise a width this share below the best one to be searched.
const WORTHWHILE: f64 = 1e-7;
/// Open branches may hold this many ranges in all before the search stops unproven.
const MAX_OPEN_RANGES: usize = 30_000_000;

pub(super) fn solve(problem: &Problem, control: &Control) -> Solved {
    let root = Ranges::all(problem);
    let mut best = Incumbent::new(problem, &root, control);
    // Non-negative floats are ordered as their bits are.
    let mut open = BinaryHeap::from([Reverse((best.least_widest_row.to_bits(), root))]);
    let mut branches = 0_u64;
    let bound = loop {
        let Some(Reverse((bound, mut ranges))) = open.pop() else {
            break None;
        };
        let bound = f64::from_bits(bound);
        let target = best.width * (1.0 - WORTHWHILE);
        if bound >= target {
            break None;
        }
        if control.is_stopped() || open.len() * problem.table.rows() > MAX_OPEN_RANGES {
            break Some(bound);
        }
        branches += 1;
        best.lower_bound = problem.excess_ratio(bound);
        control.report(Event::Progress(format_args!(
            "branch {branches}, bound {:.2}%",
            100.0 * best.lower_bound
        )));
        if !ranges.tighten(problem, target, control) {
            continue;
        }
        if let Some(heights) = ranges.only_choice() {
            best.offer(heights);
            continue;
        }
        let (bound, wanted) = match ranges.relax(problem, &best.heights, control) {
            Relaxed::Infeasible => continue,
            Relaxed::Unknown => (bound, ranges.middles()),
            Relaxed::Solved { width, heights } => (width.max(bound), heights),
        };
        if bound < target {
            // The first relaxation is worth a local search of its own; later ones differ little.
            let rounded = ranges.round(&wanted, problem.total_height);
            if branches == 1 {
                best.descend(rounded);
            } else {
                best.offer(rounded);
            }
            open.extend(
                ranges
                    .split(&wanted)
                    .map(|half| Reverse((bound.to_bits(), half))),
            );
        }
    };
    let layout = best.layout();
    let lower_bound = bound.map_or(layout.excess_ratio(), |width| problem.excess_ratio(width));
    Solved {
        layout,
        proven: bound.is_none(),
        lower_bound: Some(lower_bound),
    }
}
