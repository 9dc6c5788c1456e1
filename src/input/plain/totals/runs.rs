//! Subtotals: lines that are the sum of a run of their neighbours.

use super::SURE_BITS;
use super::sums::{MAX_ROUNDING, Sums};
use crate::input::words::{Concept, Words, only_hints_at_total};

const MOST_PARTS: usize = 1000;

struct Parent {
    line: usize,
    bits: f64,
    /// Lines that are sums of finer ones, such as regions listed beside their states.
    coarser: Vec<usize>,
}

/// The lines so far that belong to no subtotal yet, and the subtotals found so far.
#[derive(Default)]
struct Outline {
    tops: Vec<usize>,
    /// The same lines as `tops`, except that two equal neighbours stay two. `tops` takes one for
    /// the subtotal of the other.
    flat: Vec<usize>,
    /// Where each of `tops` begins in `flat`.
    starts: Vec<usize>,
    parents: Vec<Parent>,
}

impl Outline {
    fn add(&mut self, lines: &Sums<'_>, line: usize) {
        let is_no_time = |_: &(usize, f64)| !lines.is_time(line);
        let mut start = self.flat.len();
        if let Some((count, bits)) = run(lines, line, &self.tops).filter(is_no_time) {
            let near = self.tops.split_off(self.tops.len() - count);
            let second = run(lines, line, &self.tops)
                .filter(|&(count, bits)| count > 1 && bits > 2.0 * SURE_BITS);
            let far = second.map(|(count, _)| self.tops.split_off(self.tops.len() - count));
            let coarser = far.map(|far| if far.len() < near.len() { far } else { near });
            self.parents.push(Parent {
                line,
                bits,
                coarser: coarser.unwrap_or_default(),
            });
            start = self.starts[self.tops.len()];
            if bits > 0.0 {
                self.flat.truncate(start);
            }
        } else if self.flat.len() > self.tops.len()
            && let Some((count, bits)) = run(lines, line, &self.flat).filter(is_no_time)
            && bits >= SURE_BITS
        {
            start -= count;
            let parts = self.flat.split_off(start);
            self.tops
                .truncate(self.starts.partition_point(|&earlier| earlier < start));
            self.parents
                .retain(|parent| parent.bits > 0.0 || !parts.contains(&parent.line));
            self.parents.push(Parent {
                line,
                bits,
                coarser: Vec::new(),
            });
        }
        self.starts.truncate(self.tops.len());
        self.starts.push(start);
        self.tops.push(line);
        self.flat.push(line);
    }
}

/// Returns the subtotals among `order`, each of which comes after its parts.
pub(super) fn subtotals(lines: &Sums<'_>, order: &[usize]) -> Vec<usize> {
    let mut outline = Outline::default();
    for &line in order {
        outline.add(lines, line);
    }
    let Outline {
        tops, mut parents, ..
    } = outline;
    // A single subtotal may be chance; a whole table that falls into groups is not.
    let is_parent = foldhash::HashSet::from_iter(parents.iter().map(|parent| parent.line));
    let is_largest = |line: usize| {
        order
            .iter()
            .all(|&other| lines.totals[other] <= lines.totals[line])
    };
    let is_tiled = match tops
        .iter()
        .filter(|top| !is_parent.contains(top))
        .collect::<Vec<_>>()[..]
    {
        [] => true,
        [&grand] => is_largest(grand),
        _ => false,
    };
    let telling = parents.iter().filter(|parent| parent.bits > 0.0);
    let is_tiled = is_tiled
        && telling.clone().count() > 1
        && telling.map(|parent| parent.bits - 1.0).sum::<f64>() >= SURE_BITS;
    let sure = SURE_BITS + 4.0 + (order.len() as f64).log2();
    parents.retain(|parent| {
        let label = lines.labels().get(parent.line);
        let is_weak = only_hints_at_total(label) && parent.bits < SURE_BITS / 2.0;
        is_tiled || parent.bits >= sure || Words::of(label).has(Concept::Total) && !is_weak
    });
    parents
        .into_iter()
        .flat_map(|parent| parent.coarser.into_iter().chain([parent.line]))
        .collect()
}

/// Returns how many of the last `tops` add up to `line`, and the evidence.
fn run(lines: &Sums<'_>, line: usize, tops: &[usize]) -> Option<(usize, f64)> {
    let parts = |count: usize| &tops[tops.len() - count..];
    let sizes = tops.iter().map(|&top| lines.totals[top]);
    counts_near(lines.totals[line], sizes)
        .find_map(|count| Some((count, lines.evidence(line, parts(count), 1.0)?)))
        .or_else(|| {
            // A subtotal may be filled in for only some years. With fewer cells to check, it needs
            // more evidence.
            let places = lines.given(line)?;
            let sizes = tops.iter().map(|&top| lines.value(top, places[0]));
            counts_near(lines.value(line, places[0]), sizes).find_map(|count| {
                let bits = lines.evidence_in(places.iter().copied(), line, parts(count), 1.0)?;
                (bits >= 4.0 * SURE_BITS).then_some((count, bits))
            })
        })
}

/// Returns each n for which the last n of `sizes` add up to `whole`, within rounding.
fn counts_near(
    whole: f64,
    sizes: impl DoubleEndedIterator<Item = f64>,
) -> impl Iterator<Item = usize> {
    let sums = sizes.rev().take(MOST_PARTS).scan(0.0, |sum, size| {
        *sum += size;
        Some(*sum)
    });
    sums.take_while(move |&sum| whole > 0.0 && sum <= whole * (1.0 + MAX_ROUNDING))
        .zip(1..)
        .filter(move |&(sum, _)| sum >= whole * (1.0 - MAX_ROUNDING))
        .map(|(_, count)| count)
        .take(20)
}
