//! The shortest Hamiltonian path: the order whose neighbours cost least in sum.

use super::pairs::Pairs;
use super::tour::Tour;
use super::{Found, lanes};
use crate::solve::control::{Control, Event};
use crate::support::text::rounded;

/// Dynamic programming takes `2^rows * rows^2` steps.
const MAX_EXACT_ROWS: usize = 18;
const MAX_ENUMERATED_ROWS: usize = 9;
const ROUNDS: usize = 4;

/// Anneals for `moves` proposals a round. `heat` gives the first and last temperature from the mean
/// cost of a pair.
pub(super) fn shortest(
    pairs: &Pairs,
    moves: usize,
    heat: impl Fn(f64) -> (f64, f64),
    seed: u64,
    control: &Control,
) -> Found {
    let rows = pairs.rows();
    let given: Vec<_> = (0..pairs.rows()).collect();
    let mut floor: f64 = pairs
        .spanning_tree()
        .iter()
        .map(|&(a, b)| pairs.cost(a, b))
        .sum();
    let mut best = (pairs.total(&given), given);
    let offer = |best: &mut (f64, Vec<usize>), order: Vec<usize>| {
        let cost = pairs.total(&order);
        if cost < best.0 {
            control.report(Event::Order(&order));
            *best = (cost, order);
        }
    };
    for round in 0..ROUNDS {
        if best.0 <= floor || control.is_stopped() {
            break;
        }
        control.report(Event::Progress(format_args!(
            "round {} of {ROUNDS}, bound {}",
            round + 1,
            rounded(floor)
        )));
        if round == 1 && rows <= MAX_EXACT_ROWS {
            let Some(order) = exact(pairs, control) else {
                break;
            };
            // The program knows nothing of breaks, but is a bound all the same.
            floor = pairs.total(&order);
            if pairs.allow(&order) {
                offer(&mut best, order);
            }
            if best.0 <= floor {
                break;
            }
        }
        // The first round is short, to have something to show soon.
        let moves = moves / if round == 0 { 10 } else { 1 };
        let heat = heat(best.0 / rows as f64);
        let found = lanes::best(seed, round, |random| {
            Tour::new(pairs, &best.1).shorten(moves, heat, floor, random, control)
        });
        offer(&mut best, found.1);
    }
    let is_exhausted = best.0 > floor && rows <= MAX_ENUMERATED_ROWS;
    if is_exhausted {
        extend(pairs, &mut Vec::new(), &mut best);
    }
    Found {
        proven: best.0 <= floor || is_exhausted,
        order: best.1,
    }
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

/// Finds the cheapest path with Held and Karp's dynamic program, or returns `None` if stopped.
fn exact(pairs: &Pairs, control: &Control) -> Option<Vec<usize>> {
    let rows = pairs.rows();
    let members = |set: usize| {
        std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)))
            .take_while(|&rest| rest != 0)
            .map(|rest| rest.trailing_zeros() as usize)
    };
    // The least cost of a path through a set of rows, by the set and the row it ends on.
    let mut least = vec![0.0; rows << rows];
    let best_before = |least: &[f64], set: usize, next: usize| {
        let costs =
            members(set).map(|last| (least[set * rows + last] + pairs.cost(next, last), last));
        costs.reduce(|best, other| if other.0 < best.0 { other } else { best })
    };
    for set in 1..1 << rows {
        if set % 4096 == 0 && control.is_stopped() {
            return None;
        }
        for last in members(set) {
            // A path through the set ends in this place, which must be in its last row's section.
            let place = set.count_ones() as usize - 1;
            least[set * rows + last] = if pairs.share_section(place, last) {
                best_before(&least, set ^ 1 << last, last).map_or(0.0, |(cost, _)| cost)
            } else {
                f64::INFINITY
            };
        }
    }
    let mut order = Vec::new();
    let mut set = (1 << rows) - 1;
    let mut next = rows;
    while let Some((_, last)) = best_before(&least, set, next) {
        order.push(last);
        set ^= 1 << last;
        next = last;
    }
    // The path was read from its end, which matters only if it has sections.
    if pairs.has_sections() {
        order.reverse();
    }
    Some(order)
}
