//! Subtotals: lines that are the sum of a run of their neighbours.

use super::SURE_BITS;
use super::sums::{MAX_ROUNDING, Sums};
use crate::input::words::{Concept, Words};

const MOST_PARTS: usize = 1000;

struct Parent {
    line: usize,
    bits: f64,
    /// Lines that divide the parent more coarsely than others do, as regions beside states.
    coarser: Vec<usize>,
}

/// The subtotals among `order`, each of which comes after its parts.
pub(super) fn subtotals(lines: &Sums<'_>, order: &[usize]) -> Vec<usize> {
    // The lines so far that are part of no other.
    let (mut tops, mut parents) = (Vec::new(), Vec::new());
    for &line in order {
        if let Some((count, bits)) =
            run(lines, line, &tops).filter(|_| crate::time::parse(lines.labels().get(line)).is_none())
        {
            let near = tops.split_off(tops.len() - count);
            let second = run(lines, line, &tops).filter(|&(count, bits)| count > 1 && bits > 2.0 * SURE_BITS);
            let far = second.map(|(count, _)| tops.split_off(tops.len() - count));
            let coarser = far.map(|far| if far.len() < near.len() { far } else { near });
            parents.push(Parent { line, bits, coarser: coarser.unwrap_or_default() });
        }
        tops.push(line);
    }
    // A single subtotal may be chance; a whole table that falls into groups is not.
    let is_parent = foldhash::HashSet::from_iter(parents.iter().map(|parent| parent.line));
    let is_largest = |line: usize| order.iter().all(|&other| lines.totals[other] <= lines.totals[line]);
    let is_tiled = match Vec::from_iter(tops.iter().filter(|top| !is_parent.contains(top)))[..] {
        [] => true,
        [&grand] => is_largest(grand),
        _ => false,
    };
    let telling = parents.iter().filter(|parent| parent.bits > 0.0);
    let is_tiled =
        is_tiled && telling.clone().count() > 1 && telling.map(|parent| parent.bits - 1.0).sum::<f64>() >= SURE_BITS;
    let sure = SURE_BITS + 4.0 + (order.len() as f64).log2();
    parents.retain(|parent| {
        is_tiled || parent.bits >= sure || Words::of(lines.labels().get(parent.line)).has(Concept::Total)
    });
    parents.into_iter().flat_map(|parent| parent.coarser.into_iter().chain([parent.line])).collect()
}

/// How many of the last `tops` add up to `line`, and the evidence.
fn run(lines: &Sums<'_>, line: usize, tops: &[usize]) -> Option<(usize, f64)> {
    let (whole, mut sum) = (lines.totals[line], 0.0);
    let sums = tops.iter().rev().take(MOST_PARTS).map(|&top| {
        sum += lines.totals[top];
        sum
    });
    let near = sums
        .take_while(|&sum| whole > 0.0 && sum <= whole * (1.0 + MAX_ROUNDING))
        .zip(1..)
        .filter(|&(sum, _)| sum >= whole * (1.0 - MAX_ROUNDING));
    near.take(20).find_map(|(_, count)| Some((count, lines.evidence(line, &tops[tops.len() - count..], 1.0)?)))
}
