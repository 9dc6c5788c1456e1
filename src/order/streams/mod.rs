//! Orders of the streams. A last stream called "Other" stays last.

mod fewest_splits;
mod insertion;
mod least_area;

use self::insertion::Measure;
use super::Found;
use crate::solve::control::Control;
use crate::table::Table;

/// Returns how many of the streams, from the left, may move.
pub(super) fn movable(table: &Table) -> usize {
    table.column_labels().before_other()
}

pub(super) fn min_area(table: &Table, heights: &[f64], seed: u64, control: &Control) -> Found {
    let widths = least_area::Widths::new(table, heights);
    let searched = insertion::search(&widths, table.columns(), movable(table), seed, control);
    widths.proved(searched, movable(table), control)
}

pub(super) fn min_splits(table: &Table, seed: u64, control: &Control) -> Found {
    let splits = fewest_splits::Splits::new(table);
    let searched = insertion::search(&splits, table.columns(), movable(table), seed, control);
    splits.proved(searched, movable(table), control)
}

/// Returns the excess ratio, or with no heights the splits, for each place that the stream could be
/// moved to.
pub(super) fn by_place(table: &Table, heights: Option<&[f64]>, stream: usize) -> Vec<f64> {
    let others: Vec<_> = (0..table.columns())
        .filter(|&other| other != stream)
        .collect();
    match heights.map(|heights| least_area::Widths::new(table, heights)) {
        Some(widths) => widths
            .by_place(&others, stream)
            .iter()
            .map(|score| widths.excess_ratio(score.value))
            .collect(),
        None => fewest_splits::Splits::new(table)
            .by_place(&others, stream)
            .iter()
            .map(|score| score.value)
            .collect(),
    }
}
