//! The charts that a file could give: each key for the rows, with each for the streams, and each measure.

use foldhash::HashSet;

use super::axes::{self, Axis};
use super::measures::{self, Measure};
use super::review::{FEW_STREAMS, share_beyond};
use super::roles::{Role, names_a_rate};
use super::sample::Subset;
use super::{Suggestion, series};
use crate::input::Negative;
use crate::input::notice::{Override, Rank};
use crate::input::query::{Aggregation, Filter, Recipe, Relation, Rows};
use crate::input::words::Concept;

/// So many records are enough to rank a log of events. A table of statistics needs the whole sample.
const ENOUGH_EVENTS: usize = 4000;
/// A chart that scores this much less than the best is not worth offering.
const HOPELESS: f64 = 4.0;

/// How the values are spread over the rows of a chart, or over its streams.
#[derive(Clone, Copy)]
struct Spread {
    count: usize,
    timeliness: f64,
    appeal: f64,
    /// The shares of the largest, and of what "Other" would hold.
    largest: f64,
    rest: f64,
}

impl Spread {
    fn of(sums: Vec<f64>, count: usize, timeliness: f64, appeal: f64) -> Self {
        Self {
            count,
            timeliness,
            appeal,
            largest: 1.0 - share_beyond(sums.clone(), 1),
            rest: share_beyond(sums, 10),
        }
    }

    fn along(axis: &Axis, weights: &[f64]) -> Self {
        let mut sums = vec![0.0; axis.count];
        axis.codes
            .iter()
            .zip(weights)
            .for_each(|(&code, weight)| sums[code as usize] += weight);
        Self::of(sums, axis.count, axis.timeliness, axis.appeal)
    }
}

/// From 0 to 1 each, with their weights. `filled` is the share of the cells that have records.
fn scores(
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

/// The charts that the given recipe leaves open, the best first. Each differs from those before it as far as it can.
pub(super) fn ranked(records: &Subset<'_, '_>, given: &Recipe, most: usize) -> Vec<Suggestion> {
    let records = &records.first(if super::totals::may_hold_totals(records) {
        records.len()
    } else {
        ENOUGH_EVENTS
    });
    let mut rest = Vec::new();
    for (start, cost) in starts(records, given) {
        let own = records.passing(&start.recipe.filters[given.filters.len()..]);
        rest.extend(charts(&own, &start).into_iter().map(|chart| {
            (
                chart.scores.iter().map(|it| it.1).sum::<f64>() - cost,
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
        rest.retain_mut(|(score, Suggestion { recipe: other, .. })| {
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

/// The sets of records to try, each with a penalty: all of them, one series, or one sign.
fn starts(records: &Subset<'_, '_>, given: &Recipe) -> Vec<(Suggestion, f64)> {
    let (sample, all) = (records.sample, Suggestion::of(given.clone()));
    let used = Vec::from_iter(given.rows.column().into_iter().chain(given.streams));
    let main = if given.values.is_empty() {
        measures::all(records, &used).swap_remove(0).columns
    } else {
        given.values.clone()
    };
    let mut starts = vec![(all.clone(), 0.0)];
    if let [amount] = main[..]
        && given.negative.is_none()
        && given.filters.iter().all(|filter| filter.column != amount)
        && let [below, above] =
            [-1.0, 1.0].map(|sign| records.numbers(amount).filter(|it| it * sign > 0.0).count())
        && above > 0
        && 2 * below > above
    {
        starts[0].1 = 1.5;
        for (relation, other, name) in [
            (Relation::Below, Relation::Above, "negative"),
            (Relation::Above, Relation::Below, "positive"),
        ] {
            let (mut start, is_spent) = (all.clone(), relation == Relation::Below);
            start
                .recipe
                .filters
                .push(Filter::new(amount, relation, "0"));
            (start.recipe.values, start.recipe.negative) =
                (main.clone(), is_spent.then_some(Negative::Abs));
            let text = format!(
                "{} has both signs, so only its {name} values are drawn; --where picks the others",
                sample.quoted(amount)
            );
            start
                .notices
                .add(Rank::Doubt, text)
                .overridden_by(Override::Where(
                    Filter::new(amount, other, "0").text(sample.header),
                ));
            starts.push((start, 0.5 * f64::from(is_spent == (below < above))));
        }
    }
    let all_series = series::all(
        records,
        &Recipe {
            values: main,
            ..given.clone()
        },
    );
    if let Some((first, others)) = all_series.split_first() {
        let mut names = Vec::from_iter(
            records
                .values(first.key)
                .filter(|name| !name.is_empty())
                .take(200),
        );
        names.sort_by_key(|name| names_a_rate(name));
        for (rank, name) in names.into_iter().take(3).enumerate() {
            let mut start = all.clone();
            series::pick(records, first.key, name, &mut start);
            for other in others {
                let own = records.passing(&start.recipe.filters);
                let name = own
                    .values(other.key)
                    .find(|name| !name.is_empty())
                    .filter(|_| own.distinct(&[other.key]) > 1);
                name.into_iter()
                    .for_each(|name| series::pick(&own, other.key, name, &mut start));
            }
            starts.push((start, 0.3 * rank as f64));
        }
    }
    starts
}

/// Every chart of these records that agrees with the given recipe and adds only what can be added.
fn charts(records: &Subset<'_, '_>, start: &Suggestion) -> Vec<Suggestion> {
    let (sample, given) = (records.sample, &start.recipe);
    let used = Vec::from_iter(given.rows.column().into_iter().chain(given.streams));
    let measures = match given.values.is_empty() && !sample.options.count {
        true => measures::all(records, &used),
        false => vec![Measure {
            columns: given.values.clone(),
            appeal: 1.0,
        }],
    };
    let keys = records.telling_keys();
    let is_grid = records.is_grid(&keys);
    let mut axes = axes::all(records, is_grid);
    axes.retain(|axis| !used.contains(&axis.column) && !given.values.contains(&axis.column));
    axes.extend(
        used.iter()
            .map(|&column| Axis::fitting(records, column, is_grid).cut_by(records, given)),
    );
    axes.retain(|it| {
        used.contains(&it.column)
            || it.timeliness > 0.0
            || super::totals::levels(records, it.column, &measures[0].columns).is_none()
    });
    let series = series::all(
        records,
        &Recipe {
            values: measures[0].columns.clone(),
            ..given.clone()
        },
    );
    let sides = Vec::from_iter(measures.iter().map(|measure| {
        let size = |&column: &usize| records.first(500).weights(&[column]).iter().sum();
        let sums = measure.columns.iter().take(400).map(size).collect();
        let of_columns = Spread::of(
            sums,
            measure.columns.len().max(1),
            f64::from(measure.is_series(sample)),
            0.75,
        );
        let weights = records.weights(&measure.columns);
        Vec::from_iter(
            axes.iter()
                .map(|axis| Spread::along(axis, &weights))
                .chain([of_columns]),
        )
    }));
    let (roles, mut charts) = (
        Vec::from_iter(measures.iter().map(|it| role(records, it))),
        Vec::new(),
    );
    for (down, rows) in axes
        .iter()
        .enumerate()
        .filter(|(_, it)| given.rows.column().is_none_or(|rows| rows == it.column))
    {
        for (across, streams) in axes.iter().map(Some).chain([None]).enumerate() {
            let may_flow = |it: &Axis| {
                it.step.is_none()
                    && it.timeliness <= rows.timeliness.max(0.4)
                    && !matches!(given.rows, Rows::Labelled(_))
            };
            let is_allowed = given
                .streams
                .map_or(streams.is_none_or(may_flow), |wanted| {
                    streams.is_some_and(|it| it.column == wanted)
                });
            if across == down || !is_allowed {
                continue;
            }
            let count_cells = |rows: &mut dyn Iterator<Item = u32>| {
                HashSet::from_iter(
                    rows.enumerate()
                        .map(|(at, row)| (row, streams.map(|it| it.codes[at]))),
                )
                .len()
            };
            let cells = count_cells(&mut rows.codes.iter().copied());
            let own_cells = count_cells(&mut records.codes(rows.column).map(|code| code as u32));
            // Countries by continent would have one cell in each row, so that pair is no chart.
            let only_labels = |it: &Axis| match rows.step {
                None => cells <= it.count.max(rows.count),
                Some(_) => {
                    it.count == records.len()
                        || rows.beat.is_some()
                            && it.codes.chunk_by(|a, b| a == b).count() <= it.count
                            && records.is_unique(&[rows.column])
                }
            };
            if given.streams.is_none() && streams.is_some_and(only_labels) {
                continue;
            }
            let is_shown = |key: usize| {
                [Some(rows), streams]
                    .into_iter()
                    .flatten()
                    .any(|it| records.determines(it.column, key))
            };
            let hidden = Vec::from_iter(
                keys.iter()
                    .copied()
                    .filter(|&key| own_cells < records.len() && !is_shown(key)),
            );
            let hides_time = hidden.iter().any(|&key| sample.role(key).is_time());
            let merges_times = cells < own_cells || hides_time;
            let merges_things = own_cells < records.len() && !(hides_time && hidden.len() == 1);
            let mixes_units = series
                .iter()
                .any(|it| it.differ_in_unit || !is_shown(it.key));
            for ((measure, sides), &role) in measures.iter().zip(&sides).zip(&roles) {
                let (is_count, [down, across]) =
                    (measure.columns.is_empty(), [sides[down], sides[across]]);
                // In a table of statistics every cell would count one record.
                let is_pointless = is_count
                    && measures.len() > 1
                    && (is_grid && hidden.len() < 2
                        || cells == records.len() && (rows.step.is_none() || streams.is_none()));
                let is_doubled = streams.is_some() && measure.columns.len() > 1;
                // Nobody wants one stream of the likeliest chart alone.
                let is_part = streams.is_none()
                    && measure.columns.len() == 1
                    && measures[0].columns.len() > 1
                    && measures[0].appeal > 0.75
                    && measures[0].columns.contains(&measure.columns[0]);

                let aggregation = match role {
                    _ if let Some(given) = sample.options.aggregate => given,
                    Role::Rate if merges_times || merges_things => Aggregation::Mean,
                    // A population is summed over places but averaged over time, and one aggregate cannot do both.
                    Role::Stock if merges_times && merges_things => continue,
                    Role::Stock if merges_times => Aggregation::Mean,
                    _ => Aggregation::Sum,
                };
                if is_pointless
                    || is_doubled
                    || is_part
                    || mixes_units && !is_count
                    || down.count * across.count < 2
                {
                    continue;
                }
                let is_listed = streams.is_none()
                    && rows.step.is_none()
                    && cells == records.len()
                    && !is_count
                    && rows.timeliness == 0.0
                    && sample.is_whole;
                let recipe = Recipe {
                    rows: match given.rows {
                        Rows::Numbered if is_listed => Rows::Labelled(rows.column),
                        Rows::Numbered => Rows::Grouped(rows.column),
                        given => given,
                    },
                    streams: streams.map(|axis| axis.column),
                    values: measure.columns.clone(),
                    aggregation,
                    step: rows.step.or(given.step),
                    ..given.clone()
                };
                let filled = streams.map_or(1.0, |it| {
                    cells as f64 / (rows.count * it.count.min(FEW_STREAMS)) as f64
                });
                let [down, across] = if across.timeliness > down.timeliness.max(0.4) {
                    [across, down]
                } else {
                    [down, across]
                };
                charts.push(Suggestion {
                    is_step_open: rows.step.is_some() && given.step.is_none() && !sample.is_whole,
                    are_values_guessed: given.values.is_empty(),
                    is_rate: role == Role::Rate,
                    scores: scores(down, across, filled, measure, own_cells == records.len()),
                    ..Suggestion {
                        recipe,
                        ..start.clone()
                    }
                });
            }
        }
    }
    charts
}

/// What the measure can be added over. A column of units or series may say that it holds rates.
fn role(records: &Subset<'_, '_>, measure: &Measure) -> Role {
    let sample = records.sample;
    let names_rates = |&key: &usize| {
        sample.name(key).has_any(&[Concept::Unit, Concept::Series])
            && records.values(key).take(20).all(names_a_rate)
    };
    let are_rates = !measure.columns.is_empty()
        && sample
            .with_role(|role| role == Role::Category)
            .iter()
            .any(names_rates);
    if are_rates {
        Role::Rate
    } else {
        measures::role(sample, &measure.columns)
    }
}
