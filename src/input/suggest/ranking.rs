//! Every choice for one side of a chart, the most telling first.

use super::{candidates, measures};
use crate::input::plain::judged::JudgedSample;
use crate::input::plain::roles::Role;
use crate::input::plain::subset::Subset;
use crate::input::query::{Aggregation, Recipe, Rows};

/// The choices are ranked on this many records, and this many charts are ranked for them.
const ENOUGH_RECORDS: usize = 2000;
const ENOUGH_CHARTS: usize = 30;

fn records<'s, 'a>(sample: &'s JudgedSample<'a>, recipe: &Recipe) -> Subset<'s, 'a> {
    sample.all().passing(&recipe.filters).first(ENOUGH_RECORDS)
}

/// Returns the keys that the best charts have, and then all other columns: keys with few values
/// before the rest.
fn keys(
    records: &Subset<'_, '_>,
    open: &Recipe,
    key_of: fn(&Recipe) -> Option<usize>,
) -> Vec<usize> {
    let best: Vec<_> = candidates::ranked(records, open, ENOUGH_CHARTS)
        .iter()
        .filter_map(|plan| key_of(&plan.recipe))
        .collect();
    let mut all: Vec<_> = (0..records.sample.columns.len()).collect();
    all.sort_by_cached_key(|&column| {
        let rank = best.iter().position(|&key| key == column);
        let distinct = records.sample.contents(column).distinct;
        (
            rank.unwrap_or(usize::MAX),
            distinct < 2,
            !records.sample.role(column).is_key(),
            distinct > 60,
        )
    });
    all
}

pub(crate) fn rows(sample: &JudgedSample<'_>, recipe: &Recipe) -> Vec<usize> {
    keys(
        &records(sample, recipe),
        &Recipe {
            rows: Rows::Numbered,
            step: None,
            ..recipe.clone()
        },
        |chart| chart.rows.column(),
    )
}

pub(crate) fn streams(sample: &JudgedSample<'_>, recipe: &Recipe) -> Vec<usize> {
    let values = recipe.values.iter().copied().take(1).collect();
    keys(
        &records(sample, recipe),
        &Recipe {
            streams: None,
            values,
            ..recipe.clone()
        },
        |chart| chart.streams,
    )
}

/// Returns sets of columns, each with an aggregate. An empty set counts the records.
pub(crate) fn values(sample: &JudgedSample<'_>, recipe: &Recipe) -> Vec<(Vec<usize>, Aggregation)> {
    let used = Vec::from_iter(recipe.key_columns());
    let likely: Vec<_> = measures::all(&records(sample, recipe), &used)
        .into_iter()
        .map(|measure| measure.columns)
        .collect();
    let numeric = (0..sample.columns.len())
        .filter(|column| sample.contents(*column).is_numeric && !used.contains(column));
    let (quantities, keys): (Vec<usize>, Vec<usize>) =
        numeric.partition(|&column| sample.role(column).is_quantity());
    let singles = quantities.iter().chain(&keys).map(|&column| vec![column]);
    let sets: Vec<_> = likely
        .iter()
        .cloned()
        .chain([quantities.clone()])
        .chain(singles)
        .collect();

    let usual = |set: &Vec<usize>| match sample.usual_role(set) {
        Role::Rate => (set.clone(), Aggregation::Mean),
        _ => (set.clone(), Aggregation::Sum),
    };
    let has_times = !sample.times().is_empty();
    let others = |set: &Vec<usize>| {
        let fits = |how: &Aggregation| !set.is_empty() && (*how != Aggregation::Last || has_times);
        Aggregation::ALL
            .into_iter()
            .filter(fits)
            .map(|how| (set.clone(), how))
            .collect::<Vec<_>>()
    };
    let (first, rest) = sets.split_at(likely.len().min(4));
    let all = first
        .iter()
        .map(usual)
        .chain(others(&recipe.values))
        .chain(rest.iter().map(usual));
    let mut seen =
        foldhash::HashSet::from_iter([(recipe.values.clone(), recipe.aggregation as u8)]);
    all.chain(sets.iter().flat_map(others))
        .filter(|(set, how)| seen.insert((set.clone(), *how as u8)))
        .collect()
}
