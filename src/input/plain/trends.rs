//! Columns that only ever rise with the time: counters, dates in disguise, and running totals.

use crate::input::plain::subset::Subset;
use foldhash::HashMap;

use super::steps;
use crate::input::notice::{Override, Rank};
use crate::input::query::Aggregation;
use crate::input::query::Plan;
use crate::support::text::listed;

/// Fewer records may rise throughout by chance.
const LEAST_RECORDS: usize = 10;
const LEAST_TIMES: usize = 4;
/// Of more columns than this, only the first are looked at.
const MOST_COLUMNS: usize = 60;

fn time_column(records: &Subset<'_, '_>) -> Option<usize> {
    let times = records.sample.times();
    times
        .into_iter()
        .take(3)
        .max_by_key(|&column| records.distinct(&[column]))
}

/// Returns the places of the records that have a time, each with that time, in order of time.
fn in_time_order(records: &Subset<'_, '_>, time: usize) -> Vec<(jiff::civil::DateTime, usize)> {
    let (moments, calendar) = records.sample.moments(time);
    let timed =
        |(place, code): (usize, usize)| Some((calendar.time(moments[code].as_ref()?), place));
    let mut places: Vec<_> = records.codes(time).enumerate().filter_map(timed).collect();
    places.sort_unstable();
    places
}

/// Returns those of the columns that only follow the time, and so are no amounts. Either such a
/// column counts the times one by one, or each time has several records whose values all lie above
/// those of the time before.
pub(crate) fn following_time(records: &Subset<'_, '_>, columns: &[usize]) -> Vec<usize> {
    let Some(time) = time_column(records).filter(|_| columns.len() <= MOST_COLUMNS) else {
        return Vec::new();
    };
    let places = in_time_order(records, time);
    let times: Vec<_> = places.chunk_by(|a, b| a.0 == b.0).collect();
    if places.len() < LEAST_RECORDS || times.len() < LEAST_TIMES {
        return Vec::new();
    }
    let follows = |&column: &usize| {
        let numbers: Vec<_> = records.numbers(column).collect();
        let ranges: Vec<_> = times
            .iter()
            .map(|own| {
                let values = own.iter().map(|&(_, place)| numbers[place]);
                (
                    values.clone().fold(f64::NAN, f64::min),
                    values.fold(f64::NAN, f64::max),
                )
            })
            .collect();
        let counts = ranges
            .windows(2)
            .all(|pair| pair[0].0 == pair[0].1 && pair[1].0 == pair[0].1 + 1.0);
        // An amount that grows quickly rises throughout as well, but a date hardly grows for its
        // size.
        let is_level = ranges[ranges.len() - 1].1 < 1.01 * ranges[0].0;
        let rises = ranges.windows(2).all(|pair| pair[0].1 < pair[1].0);
        // The dates of one time fill much of it, where readings at one moment lie close together.
        let filled: f64 = ranges.iter().map(|(least, most)| most - least).sum();
        let fills_times = 4.0 * filled > ranges[ranges.len() - 1].1 - ranges[0].0;
        counts || rises && is_level && fills_times
    };
    columns.iter().copied().filter(follows).collect()
}

/// Warns of a chart that sums a running total over time.
pub(crate) fn warn_of_running_totals(records: &Subset<'_, '_>, plan: &mut Plan) {
    let sample = records.sample;
    let recipe = &plan.recipe;
    let is_summed = recipe.rows.is_grouped()
        && recipe.aggregation == Aggregation::Sum
        && sample.options.aggregate.is_none();
    let Some(time) = time_column(records).filter(|_| is_summed && !recipe.values.is_empty()) else {
        return;
    };
    let is_coarser = recipe
        .step
        .zip(steps::precision(records, time))
        .is_some_and(|(step, (precision, _))| step.period > precision || step.count > 1);
    if recipe.has_key(time) && !is_coarser {
        return;
    }
    let places = in_time_order(records, time);
    // Each thing has a running total of its own, unless there is but one record for each time.
    let mut things = Vec::new();
    if !records.is_unique(&[time]) {
        things = records.telling_keys();
        things.retain(|&key| !sample.role(key).is_time());
    }
    let things = records.combined(&things);
    let only_rises = |&column: &usize| {
        let numbers: Vec<_> = records.numbers(column).collect();
        let mut latest = HashMap::default();
        let mut rises = 0;
        for &(_, place) in places.iter().filter(|(_, place)| !numbers[*place].is_nan()) {
            match latest.insert(things[place], numbers[place]) {
                Some(before) if before > numbers[place] => return false,
                Some(before) if before < numbers[place] => rises += 1,
                _ => {}
            }
        }
        rises >= LEAST_RECORDS
    };
    let running = recipe
        .values
        .iter()
        .copied()
        .take(MOST_COLUMNS)
        .filter(only_rises);
    let names: Vec<_> = running.map(|column| sample.header.name(column)).collect();
    if !names.is_empty() {
        let names = listed(&names, 3);
        let text = format!(
            "summed {names} over time, though the values never fall, as in a running total; \
             --aggregate last takes the latest"
        );
        plan.notices
            .add(Rank::Warning, text)
            .overridden_by(Override::Aggregate(Aggregation::Last));
    }
}
