//! What the proved totals of a table say about its other columns.

use super::sums::Sums;
use super::{Findings, SURE_BITS};
use crate::input::query::Draft;
use crate::table::Dimension;

/// Larger tables are not searched, as each column or run of columns is tried in turn.
const MOST_COLUMNS: usize = 40;
const MOST_ROWS: usize = 300;

/// Returns the kept columns that are no part of any of the totals, if each total is the sum of a
/// run of them.
pub(super) fn outside_totals(lines: &Sums<'_>, kept: &[usize], totals: &[usize]) -> Vec<usize> {
    if totals.is_empty() || kept.len() > MOST_COLUMNS {
        return Vec::new();
    }
    let mut outside = kept.to_vec();
    for &total in totals {
        let mut runs = (2..=kept.len())
            .rev()
            .flat_map(|length| kept.windows(length));
        let Some(parts) = runs.find(|run| lines.evidence(total, run, 1.0).is_some()) else {
            return Vec::new();
        };
        outside.retain(|line| !parts.contains(line));
    }
    outside.retain(|&line| lines.totals[line] > 0.0);
    outside
}

/// Returns a column without which several rows are proved to be subtotals. It holds codes or rates.
pub(super) fn spoiler(draft: &Draft) -> Option<usize> {
    let count = draft.count(Dimension::Streams);
    let is_small =
        (3..=MOST_COLUMNS / 4).contains(&count) && draft.count(Dimension::Rows) <= MOST_ROWS;
    if !is_small || subtotals(draft).len() > 1 {
        return None;
    }
    (0..count).find(|&column| {
        let others: Vec<_> = (0..count).filter(|&other| other != column).collect();
        let rest = draft.clone().select(Dimension::Streams, &others);
        // Small numbers add up by chance.
        let is_telling = |&row: &usize| {
            others.len() as f64 * rest.value(Dimension::Rows, row, 0).log2() > SURE_BITS
        };
        subtotals(&rest).into_iter().filter(is_telling).count() > 1
    })
}

/// Returns the rows that are proved to be made of others.
pub(crate) fn subtotals(draft: &Draft) -> Vec<usize> {
    Findings::of(&Sums::new(draft, Dimension::Rows), false).proved()
}
