//! The order with the fewest splits at zero excess. The splits between two packed rows depend on
//! those rows alone, so this is a shortest Hamiltonian path.

use super::breaks::Breaks;
use super::pairs::Pairs;
use super::tour::Tour;
use super::{Found, lanes};
use crate::layout::Layout;
use crate::solve::control::{Control, Event};
use crate::table::Table;

/// Dynamic programming takes `2^rows * rows^2` steps.
const MAX_EXACT_ROWS: usize = 18;
const MAX_ENUMERATED_ROWS: usize = 9;
const ROUNDS: usize = 4;
const MOVES_PER_ROW: usize = 8_000;
const MAX_MOVES: usize = 4_000_000;

pub(super) fn search(table: &Table, unbroken: bool, seed: u64, control: &Control) -> Found {
    let given: Vec<usize> = (0..table.rows()).collect();
    let packed = PackedRows::new(table);
    let Some(pairs) =
        Pairs::new(table.rows(), unbroken.then(|| Breaks::of(table)), control, |a, b| packed.splits(a, b) as f64)
    else {
        return Found { order: given, proven: false };
    };
    let mut floor: f64 = pairs.spanning_tree().iter().map(|&(a, b)| pairs.cost(a, b)).sum();
    let mut best = (pairs.total(&given), given);
    let offer = |best: &mut (f64, Vec<usize>), found: (f64, Vec<usize>)| {
        if found.0 < best.0 {
            control.report(Event::Order(&found.1));
            *best = found;
        }
    };
    for round in 0..ROUNDS {
        if best.0 <= floor || control.is_stopped() {
            break;
        }
        control.report(Event::Progress(format_args!("round {} of {ROUNDS}, bound {floor}", round + 1)));
        if round == 1 && table.rows() <= MAX_EXACT_ROWS {
            let Some(order) = exact(&pairs, control) else { break };
            // The program knows nothing of breaks, but is a bound all the same.
            floor = pairs.total(&order);
            if pairs.allow(&order) {
                offer(&mut best, (floor, order));
            }
            if best.0 <= floor {
                break;
            }
        }
        // The first round is short, to have something to show soon.
        let moves = (MOVES_PER_ROW * table.rows()).min(MAX_MOVES) / if round == 0 { 10 } else { 1 };
        let heat = (0.5 * (best.0 / table.rows() as f64).sqrt().max(1.0), 0.08);
        let found =
            lanes::best(seed, round, |random| Tour::new(&pairs, &best.1).shorten(moves, heat, floor, random, control));
        offer(&mut best, found);
    }
    let is_exhausted = best.0 > floor && table.rows() <= MAX_ENUMERATED_ROWS;
    if is_exhausted {
        extend(&pairs, &mut Vec::new(), &mut best);
    }
    Found { proven: best.0 <= floor || is_exhausted, order: best.1 }
}

/// Tries every order that begins so.
fn extend(pairs: &Pairs, start: &mut Vec<usize>, best: &mut (f64, Vec<usize>)) {
    if pairs.total(start) >= best.0 || !pairs.allow(start) {
        return;
    }
    if start.len() == pairs.rows() {
        *best = (pairs.total(start), start.clone());
    }
    for row in 0..pairs.rows() {
        if !start.contains(&row) {
            start.push(row);
            extend(pairs, start, best);
            start.pop();
        }
    }
}

/// Each row's cells as shares of the box's width.
pub(super) struct PackedRows {
    columns: usize,
    spans: Vec<(f64, f64)>,
}

impl PackedRows {
    pub fn new(table: &Table) -> Self {
        let mut spans = Vec::with_capacity(table.cells());
        for (row, sum) in table.row_sums().iter().enumerate() {
            let mut edge = 0.0;
            spans.extend(table.row(row).map(|value| {
                let left = edge;
                edge += value / sum;
                // A zero cell binds nothing, just as one that spanned the box would.
                if value > 0.0 { (left, edge) } else { (0.0, 1.0) }
            }));
        }
        Self { columns: table.columns(), spans }
    }

    pub fn splits(&self, a: usize, b: usize) -> usize {
        let [a, b] = [a, b].map(|row| &self.spans[row * self.columns..][..self.columns]);
        a.iter().zip(b).filter(|&(&a, &b)| Layout::are_apart(a, b, 1.0)).count()
    }
}

/// Held and Karp's dynamic program; `None` if stopped.
fn exact(pairs: &Pairs, control: &Control) -> Option<Vec<usize>> {
    let rows = pairs.rows();
    let members = |set: usize| {
        std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)))
            .take_while(|&rest| rest != 0)
            .map(|rest| rest.trailing_zeros() as usize)
    };
    // The fewest splits of a path through a set of rows, by the set and the row it ends on.
    let mut fewest = vec![0_u32; rows << rows];
    let best_before = |fewest: &[u32], set: usize, next: usize| {
        members(set).map(|last| (fewest[set * rows + last] + pairs.cost(next, last) as u32, last)).min()
    };
    for set in 1..1 << rows {
        if set % 4096 == 0 && control.is_stopped() {
            return None;
        }
        for last in members(set) {
            fewest[set * rows + last] = best_before(&fewest, set ^ 1 << last, last).map_or(0, |(splits, _)| splits);
        }
    }
    let (mut order, mut set, mut next) = (Vec::new(), (1 << rows) - 1, rows);
    while let Some((_, last)) = best_before(&fewest, set, next) {
        order.push(last);
        (set, next) = (set ^ 1 << last, last);
    }
    Some(order)
}
