//! Sums that stand apart from their parts, as where a table lists all its headlines first.

use super::SURE_BITS;
use super::sums::{MAX_ROUNDING, Sums};

/// Every line is tried against every pair and every run of the others.
const MOST_LINES: usize = 100;

/// The lines among `kept` that are the sum of any two others, or of a run of them anywhere. With so
/// many sums to try, a match must hold in many more digits than that of a neighbour.
pub(super) fn sums(lines: &Sums<'_>, kept: &[usize]) -> Vec<usize> {
    if kept.len() > MOST_LINES {
        return Vec::new();
    }
    let sure = 3.0 * (SURE_BITS + (kept.len() as f64).log2());
    let (mut rest, mut found) = (kept.to_vec(), Vec::new());
    loop {
        let is_time = |line: usize| crate::time::parse(lines.labels().get(line)).is_some();
        let more =
            Vec::from_iter(rest.iter().copied().filter(|&line| is_sum(lines, line, &rest, sure) && !is_time(line)));
        if more.is_empty() {
            return found;
        }
        // Parts that had a sum standing between them are a run now.
        rest.retain(|line| !more.contains(line));
        found.extend(more);
    }
}

fn is_sum(lines: &Sums<'_>, line: usize, among: &[usize], sure: f64) -> bool {
    let whole = lines.totals[line];
    let others = Vec::from_iter(among.iter().copied().filter(|&other| other != line));
    let holds = |sum: f64, parts: &[usize]| {
        (sum - whole).abs() < MAX_ROUNDING * whole && lines.evidence(line, parts, 1.0).is_some_and(|bits| bits >= sure)
    };
    others.iter().enumerate().any(|(start, &first)| {
        let mut run = lines.totals[first];
        others.iter().enumerate().skip(start + 1).any(|(end, &last)| {
            run += lines.totals[last];
            holds(lines.totals[first] + lines.totals[last], &[first, last]) || holds(run, &others[start..=end])
        })
    })
}
