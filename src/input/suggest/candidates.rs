//! Ranks the charts that a file could give.

use super::axes::Axis;
use super::measures::{self, Measure};
use super::pairings;
use crate::input::Negative;
use crate::input::notice::{Override, Rank};
use crate::input::plain::review::{FEW_STREAMS, share_beyond};
use crate::input::plain::roles::names_a_rate;
use crate::input::plain::series;
use crate::input::plain::subset::Subset;
use crate::input::query::Plan;
use crate::input::query::{Filter, Recipe, Relation};

/// This many records are enough to rank a log of events. A table of statistics needs the whole
/// sample.
const ENOUGH_EVENTS: usize = 4000;
/// A chart that scores this much less than the best is not worth offering.
const HOPELESS: f64 = 4.0;

/// How the values are spread over the rows of a chart, or over its streams.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub count: usize,
    pub timeliness: f64,
    appeal: f64,
    /// The shares of the largest, and of what "Other" would hold.
    largest: f64,
    rest: f64,
}

impl Spread {
    pub fn of(sums: Vec<f64>, count: usize, timeliness: f64, appeal: f64) -> Self {
        Self {
            count,
            timeliness,
            appeal,
            largest: 1.0 - share_beyond(sums.clone(), 1),
            rest: share_beyond(sums, 10),
        }
    }

    pub fn along(axis: &Axis, weights: &[f64]) -> Self {
        let mut sums = vec![0.0; axis.count];
        for (&code, weight) in axis.codes.iter().zip(weights) {
            sums[code as usize] += weight;
        }
        Self::of(sums, axis.count, axis.timeliness, axis.appeal)
    }
}

/// Scores a chart on each point, from 0 to that point's weight. `filled` is the share of the cells
/// that have records.
pub(super) fn scores(
    down: Spread,
    across: Spread,
    filled: f64,
    measure: &Measure,
    is_complete: bool,
) -> Vec<(&'static str, f64)> {
    let is_timed = down.timeliness > 0.5;
    let telling = 0.3 * if is_timed { 0.8 } else { down.appeal }
        + 0.7
            * if across.count == 1 {
                0.45
            } else {
                across.appeal
            };
    let few_streams = match across.count {
        1 => 0.3,
        2 => 0.85,
        ..=FEW_STREAMS => 1.0,
        _ => 0.75 - across.rest.powi(2),
    };
    let readable = match down.count {
        ..=2 => 0.5,
        _ if is_timed => 1.0,
        // Among equals, the key with more values is the rows.
        count @ ..=60 => 0.95 + 0.05 * f64::from(count >= across.count),
        count => (0.9 - 0.15 * (count as f64 / 60.0).log2()).max(0.0),
    };
    let balance = if across.count == 1 {
        0.5
    } else {
        ((1.0 - across.largest) / 0.12).clamp(0.0, 1.0).sqrt()
    };
    // In a log the rare values, such as errors, matter most, so uneven streams cost nothing.
    let balance = if measure.columns.is_empty() && across.appeal > 0.85 {
        1.0
    } else {
        balance
    };
    vec![
        ("a likely measure", 4.0 * measure.appeal),
        (
            "time runs down",
            2.2 * down.timeliness * ((down.count as f64 - 1.0) / 3.0).min(1.0),
        ),
        ("telling keys", 2.0 * telling),
        ("few streams", 1.5 * few_streams),
        ("readable rows", 1.5 * readable),
        (
            "streams differ",
            1.2 * balance * (0.6 + 0.4 * (3.0 * filled).min(1.0)),
        ),
        ("nothing summed away", 0.5 * f64::from(is_complete)),
    ]
}

/// Returns the charts that the given recipe leaves open, the best first. Each differs from those
/// before it as far as it can.
pub(super) fn ranked(records: &Subset<'_, '_>, given: &Recipe, most: usize) -> Vec<Plan> {
    let records = &records.first(if crate::input::plain::totals::may_hold_totals(records) {
        records.len()
    } else {
        ENOUGH_EVENTS
    });
    let mut rest = Vec::new();
    for (start, cost) in starts(records, given) {
        let own = records.passing(&start.recipe.filters[given.filters.len()..]);
        rest.extend(pairings::charts(&own, &start).into_iter().map(|chart| {
            (
                chart.scores.iter().map(|score| score.1).sum::<f64>() - cost,
                chart,
            )
        }));
    }
    let top = rest.iter().map(|(score, _)| *score).fold(0.0, f64::max);
    rest.retain(|(score, _)| *score > top - HOPELESS);
    let mut chosen = Vec::new();
    while chosen.len() < most
        && let Some(best) = (0..rest.len())
            .rev()
            .max_by(|&a, &b| rest[a].0.total_cmp(&rest[b].0))
    {
        let (_, next) = rest.remove(best);
        let Recipe {
            rows,
            streams,
            values,
            filters,
            ..
        } = &next.recipe;
        rest.retain_mut(|(score, Plan { recipe: other, .. })| {
            let same = [
                other.streams == *streams,
                other.rows.column() == rows.column(),
                other.values == *values,
            ];
            *score -= [0.45, 0.12, 0.2]
                .iter()
                .zip(same)
                .map(|(cost, is_same)| cost * f64::from(is_same))
                .sum::<f64>();
            let is_turned = other.streams == rows.column() && other.rows.column() == *streams;
            !(is_turned && same[2] && other.filters == *filters)
        });
        chosen.push(next);
    }
    chosen
}

/// Returns the sets of records to try, each with a penalty: all of them, one series, or one sign.
fn starts(records: &Subset<'_, '_>, given: &Recipe) -> Vec<(Plan, f64)> {
    let used: Vec<usize> = given.key_columns().collect();
    let main = if given.values.is_empty() {
        measures::all(records, &used).swap_remove(0).columns
    } else {
        given.values.clone()
    };
    let signs = match main[..] {
        [amount] => one_sign(records, given, amount),
        _ => Vec::new(),
    };
    let penalty = if signs.is_empty() { 0.0 } else { 1.5 };
    let mut starts = vec![(Plan::of(given.clone()), penalty)];
    starts.extend(signs);
    starts.extend(one_series(records, given, main));
    starts
}

/// Returns a start for each sign, if the amount often has both, as in a bank statement.
fn one_sign(records: &Subset<'_, '_>, given: &Recipe, amount: usize) -> Vec<(Plan, f64)> {
    let sample = records.sample;
    let is_settled =
        given.negative.is_some() || given.filters.iter().any(|filter| filter.column == amount);
    let below = records
        .numbers(amount)
        .filter(|&number| number < 0.0)
        .count();
    let above = records
        .numbers(amount)
        .filter(|&number| number > 0.0)
        .count();
    if is_settled || above == 0 || 2 * below <= above {
        return Vec::new();
    }
    let mut starts = Vec::new();
    for (relation, other, name) in [
        (Relation::Below, Relation::Above, "negative"),
        (Relation::Above, Relation::Below, "positive"),
    ] {
        let is_negative = relation == Relation::Below;
        let mut start = Plan::of(given.clone());
        start
            .recipe
            .filters
            .push(Filter::new(amount, relation, "0"));
        start.recipe.values = vec![amount];
        start.recipe.negative = is_negative.then_some(Negative::Abs);
        let text = format!(
            "{} has both signs, so only its {name} values are drawn; --where picks the others",
            sample.quoted(amount)
        );
        let others = Filter::new(amount, other, "0").text(sample.header);
        start
            .notices
            .add(Rank::Warning, text)
            .overridden_by(Override::Where(others));
        let is_rarer = is_negative == (below < above);
        starts.push((start, if is_rarer { 0.5 } else { 0.0 }));
    }
    starts
}

/// Returns a start for each of the first three series, if the records mix several.
fn one_series(records: &Subset<'_, '_>, given: &Recipe, values: Vec<usize>) -> Vec<(Plan, f64)> {
    let all = series::all(
        records,
        &Recipe {
            values,
            ..given.clone()
        },
    );
    let Some((first, others)) = all.split_first() else {
        return Vec::new();
    };
    let mut names: Vec<&str> = records
        .values(first.key)
        .filter(|name| !name.is_empty())
        .take(200)
        .collect();
    names.sort_by_key(|name| names_a_rate(name));
    let mut starts = Vec::new();
    for (rank, name) in names.into_iter().take(3).enumerate() {
        let mut start = Plan::of(given.clone());
        series::pick(records, first.key, name, &mut start);
        for other in others {
            let own = records.passing(&start.recipe.filters);
            if own.distinct(&[other.key]) > 1
                && let Some(name) = own.values(other.key).find(|name| !name.is_empty())
            {
                series::pick(&own, other.key, name, &mut start);
            }
        }
        starts.push((start, 0.3 * rank as f64));
    }
    starts
}
