//! From all the candidates to the best few that differ.

use super::measures::Nature;
use super::sample::Subset;
use super::selections::{Selection, selections};
use super::trial::Trial;
use super::{Suggestion, constraints, scores, strata};
use crate::input::notice::{Override, Rank};
use crate::input::query::{Aggregation, Recipe, Rows};

pub(crate) const MOST_SUGGESTIONS: usize = 5;
/// So many records are enough to rank a log of events. A table of statistics needs the whole sample.
const ENOUGH_EVENTS: usize = 4000;
/// A chart loses so much for each earlier one with the same streams, the same rows, and the same measure.
const SAMENESS: [f64; 3] = [0.45, 0.12, 0.2];
/// A chart that scores this much less than the best is not worth offering.
const HOPELESS: f64 = 5.5;
/// Two measures that score this close are a toss-up.
const CLOSE: f64 = 0.1;

fn keys(trial: &Trial<'_>) -> [Option<usize>; 2] {
    let mut keys = [Some(trial.rows.column), trial.streams.map(|axis| axis.column)];
    keys.sort_unstable();
    keys
}

/// Whether the two draw the same columns, or one draws most of the other's.
fn share_measure(one: &Trial<'_>, other: &Trial<'_>) -> bool {
    let (one, other) = (&one.measure.columns, &other.measure.columns);
    one == other
        || 4 * one.iter().filter(|column| other.binary_search(column).is_ok()).count() > 3 * one.len().max(other.len())
}

fn is_same_picture(one: &Trial<'_>, other: &Trial<'_>) -> bool {
    let are_times = one.rows.timeliness > 0.5 && other.rows.timeliness > 0.5 && one.rows.count == other.rows.count;
    let same_streams = one.streams.map(|axis| axis.column) == other.streams.map(|axis| axis.column);
    (keys(one) == keys(other) || are_times && same_streams) && share_measure(one, other)
}

/// What is in doubt about the first chart, if the other is its second reading.
fn doubt(first: &Trial<'_>, other: &Trial<'_>, selections: &[Selection<'_, '_>], gap: f64) -> Option<String> {
    let (selection, is_alike) = (&selections[first.selection], keys(first) == keys(other));
    let sample = selection.records.sample;
    let values = |trial: &Trial<'_>| match trial.measure.columns[..] {
        [] => "the number of records".into(),
        [only] => sample.quoted(only),
        ref columns => format!("{} columns", columns.len()),
    };
    if first.selection != other.selection {
        let is_next = selections[other.selection].doubt.is_some() && other.rank > 0 && share_measure(first, other);
        selection.doubt.clone().filter(|_| is_next)
    } else if is_alike && share_measure(first, other) {
        let (done, reading) = if first.aggregation == Aggregation::Sum {
            ("summed", "readings")
        } else {
            ("took the mean of", "amounts")
        };
        let is_other_reading =
            first.is_nature_in_doubt && first.aggregation != other.aggregation && first.rows.step == other.rows.step;
        is_other_reading.then(|| format!("{done} {} over time, though the values may be {reading}", values(first)))
    } else {
        (is_alike && gap < CLOSE).then(|| format!("drew {}, though {} is as likely", values(first), values(other)))
    }
}

/// The best charts of these records that the given recipe leaves open, the best first.
pub(super) fn best(records: &Subset<'_, '_>, given: &Recipe) -> Vec<Suggestion> {
    let most = if strata::may_overlap(records.sample) { records.len() } else { ENOUGH_EVENTS };
    let records = &records.first(most);
    let (selections, options) = (selections(records, given), records.sample.options);
    let all = selections.iter().enumerate().flat_map(|(place, selection)| selection.trials(place, given));
    let allowed = all.filter(|trial| constraints::broken(trial, options.aggregate.is_some()).is_none());
    let mut rest = Vec::from_iter(allowed.map(|trial| (scores::total(&trial), trial)));
    rest.sort_by(|a, b| b.0.total_cmp(&a.0));
    let Some((top, first)) = rest.first().cloned() else { return Vec::new() };
    let second = rest
        .iter()
        .skip(1)
        .find_map(|(score, other)| Some((other.clone(), doubt(&first, other, &selections, top - score)?)));
    let mut chosen = Vec::from_iter(std::iter::once(first).chain(second.as_ref().map(|(other, _)| other.clone())));
    rest.retain(|(score, _)| *score > top - HOPELESS);
    while chosen.len() < MOST_SUGGESTIONS {
        let worth = |(score, trial): &(f64, Trial<'_>)| {
            let sameness = |earlier: &Trial<'_>| {
                let same_streams = trial.streams.map(|axis| axis.column) == earlier.streams.map(|axis| axis.column)
                    && (trial.streams.is_some() || share_measure(trial, earlier));
                let same = [same_streams, trial.rows.column == earlier.rows.column, share_measure(trial, earlier)];
                SAMENESS.iter().zip(same).map(|(cost, is_same)| cost * f64::from(is_same)).sum::<f64>()
            };
            score - chosen.iter().map(sameness).sum::<f64>()
        };
        let is_new = |(_, trial): &&(f64, Trial<'_>)| {
            !chosen.iter().any(|earlier| earlier.selection == trial.selection && is_same_picture(earlier, trial))
        };
        let Some((_, next)) = rest.iter().filter(is_new).rev().max_by(|a, b| worth(a).total_cmp(&worth(b))) else {
            break;
        };
        chosen.push(next.clone());
    }
    let mut suggestions = Vec::from_iter(
        chosen
            .iter()
            .enumerate()
            .map(|(place, trial)| suggestion(trial, &selections[trial.selection], given, place == 0)),
    );
    match second {
        Some((_, doubt)) => suggestions[0]
            .notices
            .add(Rank::Doubt, format!("{doubt}; --chart 2 is the other reading"))
            .overridden_by(Override::Chart(2)),
        None => {
            _ = selections[chosen[0].selection]
                .doubt
                .as_ref()
                .map(|doubt| suggestions[0].notices.add(Rank::Doubt, format!("{doubt}; --where picks another")))
        }
    }
    suggestions
}

fn suggestion(trial: &Trial<'_>, selection: &Selection<'_, '_>, given: &Recipe, is_first: bool) -> Suggestion {
    let Trial { rows, streams, measure, .. } = trial;
    let is_listed = streams.is_none()
        && rows.step.is_none()
        && rows.is_sorted
        && trial.cells == trial.records
        && !measure.columns.is_empty();
    // A label that is unique in the sample may still repeat later in the file.
    let is_listed = is_listed && (selection.records.sample.is_whole || rows.timeliness < 0.5 && trial.is_as_written);
    let recipe = Recipe {
        rows: match given.rows {
            Rows::Numbered if is_listed => Rows::Labelled(rows.column),
            Rows::Numbered => Rows::Grouped(rows.column),
            given => given,
        },
        streams: streams.map(|axis| axis.column),
        values: measure.columns.clone(),
        aggregation: trial.aggregation,
        negative: selection.negative.or(given.negative),
        step: rows.step.or(given.step),
        filters: given.filters.iter().chain(&selection.filters).cloned().collect(),
        ..given.clone()
    };
    let mut suggestion = Suggestion::of(recipe);
    suggestion.is_step_open = rows.step.is_some() && given.step.is_none() && !selection.records.sample.is_whole;
    (suggestion.are_values_guessed, suggestion.is_rate) =
        (given.values.is_empty(), trial.nature == Nature::Rate || trial.aggregation == Aggregation::Mean);
    suggestion.scores = scores::parts(trial).collect();
    if let Some(doubt) = selection.doubt.as_ref().filter(|_| !is_first) {
        suggestion.notices.add(Rank::Doubt, format!("{doubt}; --where picks another"));
    }
    suggestion
}
