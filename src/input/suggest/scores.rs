//! What makes a true chart useful. Each score is from 0 to 1, and their weights stand in one table.

use super::measures::Nature;
use super::trial::Trial;
use crate::input::query::Aggregation;

/// More streams than this cannot be told apart.
pub(super) const FEW_STREAMS: usize = 20;

type Score = (&'static str, f64, fn(&Trial<'_>) -> f64);

const SCORES: &[Score] = &[
    ("a likely measure", 4.0, |it| it.measure.appeal),
    ("time runs down", 2.2, |it| it.down.timeliness * ((it.down.count as f64 - 1.0) / 3.0).min(1.0)),
    ("telling keys", 2.0, telling_keys),
    ("few streams", 1.5, few_streams),
    ("readable rows", 1.5, readable_rows),
    ("little folded", 2.0, |it| if it.across.count > FEW_STREAMS { 1.0 - it.across.rest.powi(2) } else { 1.0 }),
    ("streams differ", 1.2, streams_differ),
    ("little summed away", 1.2, little_summed_away),
    ("as written", 1.5, |it| f64::from(it.is_as_written)),
    ("the likelier reading", 1.2, likelier_reading),
];

fn telling_keys(it: &Trial<'_>) -> f64 {
    let rows = if it.down.timeliness > 0.5 { 0.8 } else { it.down.appeal };
    let streams = if it.across.count == 1 { 0.45 } else { it.across.appeal };
    0.3 * rows + 0.7 * streams
}

fn few_streams(it: &Trial<'_>) -> f64 {
    match it.across.count {
        1 => 0.3,
        2 => 0.85,
        3..=12 => 1.0,
        13..=FEW_STREAMS => 0.9,
        // So many columns for a few rows are turned.
        _ if it.streams.is_none() && it.down.count <= FEW_STREAMS && it.down.timeliness == 0.0 => 0.85,
        count => 0.85 - 0.05 * (count as f64 / FEW_STREAMS as f64).log2().min(6.0),
    }
}

fn readable_rows(it: &Trial<'_>) -> f64 {
    match it.down.count {
        1 => 0.1,
        2 => 0.6,
        _ if it.down.timeliness > 0.5 => 1.0,
        // Among equals, the key with more values is the rows.
        count @ ..=60 => 0.95 + 0.05 * f64::from(count >= it.across.count),
        count => (0.9 - 0.15 * (count as f64 / 60.0).log2()).max(0.0),
    }
}

/// No stream is nearly all, and the cells are not nearly all empty.
fn streams_differ(it: &Trial<'_>) -> f64 {
    let balance = ((1.0 - it.across.largest) / 0.12).min(1.0).sqrt();
    // Among kinds of event, the rare ones are what is looked for.
    let balance = if it.measure.columns.is_empty() && it.across.appeal > 0.85 { balance.max(0.95) } else { balance };
    match it.streams {
        _ if it.across.count == 1 => 0.5,
        Some(streams) => {
            balance
                * (0.6
                    + 0.4 * (3.0 * it.cells as f64 / (it.rows.count * streams.count.min(FEW_STREAMS)) as f64).min(1.0))
        }
        None => balance,
    }
}

fn little_summed_away(it: &Trial<'_>) -> f64 {
    match it.hidden {
        (0, _) => 1.0,
        // Streams that are columns show no key at all.
        (_, appeal) if it.streams.is_none() && !it.measure.is_series => 0.6 - 0.6 * appeal,
        (count, _) if it.is_table => (0.8 - 0.1 * count as f64).max(0.4),
        _ => 0.7,
    }
}

fn likelier_reading(it: &Trial<'_>) -> f64 {
    let is_second =
        it.is_nature_in_doubt && it.merges_times && (it.aggregation == Aggregation::Sum) != (it.nature == Nature::Flow);
    1.0 / (1 + it.rank + usize::from(is_second)) as f64
}

/// Each score's name, and its weighted value.
pub(super) fn parts<'t>(trial: &'t Trial<'_>) -> impl Iterator<Item = (&'static str, f64)> + 't {
    SCORES.iter().map(|&(name, weight, score)| (name, weight * score(trial)))
}

pub(super) fn total(trial: &Trial<'_>) -> f64 {
    parts(trial).map(|(_, value)| value).sum()
}
