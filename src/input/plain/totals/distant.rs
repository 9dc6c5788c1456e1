//! Sums that stand apart from their parts, as where a table lists all its headlines first.

use super::SURE_BITS;
use super::sums::{MAX_ROUNDING, Sums};

/// Every line is tried against every pair and every run of the others.
const MOST_LINES: usize = 100;

/// Returns the lines among `kept` that are the sum of any two others, or of a run of them anywhere.
/// With so many sums to try, a match must hold in many more digits than that of a neighbour.
pub(super) fn sums(lines: &Sums<'_>, kept: &[usize]) -> Vec<usize> {
    if kept.len() > MOST_LINES {
        return Vec::new();
    }
    let sure = 3.0 * (SURE_BITS + (kept.len() as f64).log2());
    let mut rest = kept.to_vec();
    let mut found = Vec::new();
    loop {
        let more: Vec<_> = rest
            .iter()
            .copied()
            .filter(|&line| is_sum(lines, line, &rest, sure) && !lines.is_time(line))
            .collect();
        if more.is_empty() {
            return found;
        }
        // Taking a sum out may make its neighbours adjacent, so look again.
        rest.retain(|line| !more.contains(line));
        found.extend(more);
    }
}

fn is_sum(lines: &Sums<'_>, line: usize, among: &[usize], sure: f64) -> bool {
    let whole = lines.totals[line];
    let others: Vec<_> = among
        .iter()
        .copied()
        .filter(|&other| other != line)
        .collect();
    let holds = |sum: f64, parts: &[usize]| {
        (sum - whole).abs() < MAX_ROUNDING * whole
            && lines
                .evidence(line, parts, 1.0)
                .is_some_and(|bits| bits >= sure)
    };
    others.iter().enumerate().any(|(start, &first)| {
        let mut run = lines.totals[first];
        others
            .iter()
            .enumerate()
            .skip(start + 1)
            .any(|(end, &last)| {
                run += lines.totals[last];
                holds(lines.totals[first] + lines.totals[last], &[first, last])
                    || holds(run, &others[start..=end])
            })
    })
}

/// Returns a line and the others that nearly add up to it, beyond chance. That is no proof, as the
/// rest may be real.
pub(super) fn near_sum(lines: &Sums<'_>) -> Option<(usize, Vec<usize>)> {
    const LEEWAY: f64 = 0.03;
    let count = Some(lines.totals.len()).filter(|&count| count <= MOST_LINES)?;
    let runs = (0..count)
        .flat_map(|start| (start + 2..=count).map(move |end| (start..end).collect::<Vec<_>>()));
    // Counts often alternate with their shares.
    let alternating = (0..count.min(12)).flat_map(|start| {
        (start + 5..=count.min(24))
            .step_by(2)
            .map(move |end| (start..end).step_by(2).collect::<Vec<_>>())
    });
    let are_counts: Vec<_> = (0..count)
        .map(|line| {
            lines
                .places()
                .take(50)
                .all(|at| lines.value(line, at).fract() == 0.0)
        })
        .collect();
    let mut best: Option<(f64, usize, Vec<usize>)> = None;
    for parts in runs.chain(alternating) {
        let sum: f64 = parts.iter().map(|&part| lines.totals[part]).sum();
        let is_near = |&whole: &usize| {
            (lines.totals[whole] - sum).abs() < LEEWAY * sum
                && !parts.contains(&whole)
                && parts.iter().all(|&part| {
                    are_counts[part] == are_counts[whole] || lines.totals[part] > LEEWAY * sum
                })
        };
        for whole in (0..count)
            .filter(is_near)
            .filter(|&whole| lines.is_made_of(whole, &parts) && !lines.is_time(whole))
        {
            let (bits, places) = lines.agreement(whole, &parts, LEEWAY);
            // Neighbouring columns tend to be alike, so only a few count as separate evidence.
            let worth =
                bits.iter().sum::<f64>() / bits.len().max(1) as f64 * bits.len().min(5) as f64;
            let is_named = crate::input::words::says_total(lines.labels().get(whole));
            let least = if is_named || parts.len() + 1 == count {
                SURE_BITS
            } else {
                2.0 * SURE_BITS + 3.0 * (count as f64).log2()
            };
            let rank = worth + parts.len() as f64;
            if 4 * bits.len() >= 3 * places
                && worth >= least
                && best.as_ref().is_none_or(|(known, ..)| rank > *known)
            {
                best = Some((rank, whole, parts.clone()));
            }
        }
    }
    best.map(|(_, whole, parts)| (whole, parts))
}
