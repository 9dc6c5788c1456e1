//! From a sample to the charts that it could give, the best first. All of them obey the given
//! options, and a release may choose better ones.
//!
//! A table in shape is drawn as it is written, and known tools have their own charts. For other
//! files `candidates` ranks the `pairings` of `axes` with `measures`, and `counting` adds the
//! charts that cut a key.

mod axes;
mod candidates;
pub(super) mod counting;
mod measures;
mod pairings;
pub(super) mod ranking;
#[cfg(test)]
mod tests;
mod tools;

use super::ReadError;
use super::notice::{Override, Rank};
use super::plain::{JudgedSample, Role, columns, completion, review, written};
use super::query::{Plan, Recipe, Rows};
use crate::input::plain::subset::Subset;
use crate::support::text::{counted, listed};

pub(super) const MOST_SUGGESTIONS: usize = 5;

/// Returns the chart that the options ask for, and how many there are to choose from.
pub(super) fn choose(sample: &JudgedSample<'_>) -> Result<(Plan, usize), ReadError> {
    let mut charts = charts(sample, MOST_SUGGESTIONS)?;
    let options = sample.options;
    let count = charts.len();
    let place = options.chart.map_or(0, |number| number.wrapping_sub(1));
    if place >= count {
        let number = place.wrapping_add(1);
        let charts = counted(count, "suggested chart");
        return Err(ReadError::new(format!(
            "--chart {number}: this input has {charts}; streamtable describe lists them"
        )));
    }
    let mut chart = charts.swap_remove(place)?;
    if chart.are_values_guessed && !chart.scores.is_empty() {
        note_passed_over(sample, &mut chart);
    }
    Ok((chart, count))
}

/// Tells of the columns of numbers that a ranked chart does not draw.
fn note_passed_over(sample: &JudgedSample<'_>, chart: &mut Plan) {
    let recipe = &chart.recipe;
    let mut others = sample.with_role(Role::is_quantity);
    others.retain(|&column| {
        !recipe.values.contains(&column)
            && !recipe.has_key(column)
            && !sample.header.is_extra(column)
    });
    chart.passed_over = others.len();
    if !others.is_empty() {
        let names = sample.header.names_of(&others);
        let names = listed(&names, 8);
        let text = format!(
            "drew {}, and not {names}; --values picks the columns",
            recipe.summary(sample.header)
        );
        chart.notices.add(Rank::Choice, text);
    }
}

/// Returns up to `most` charts that the options leave open. There is always one, which may be a
/// refusal.
pub(super) fn charts(
    sample: &JudgedSample<'_>,
    most: usize,
) -> Result<Vec<Result<Plan, ReadError>>, ReadError> {
    let options = sample.options;
    let given = sample.given()?;
    let records = sample.all().passing(&given.filters);
    let has_rows = given.rows != Rows::Numbered || options.no_labels;
    let is_decided = has_rows
        && (given.streams.is_some()
            || given.rows == Rows::Questions
            || given.values.len() > 1
            || options.no_labels);
    Ok(if options.auto && !is_decided {
        drawable(
            &records,
            counting::added_to(proposals(&records, &given), &records, &given),
            most,
        )
    } else {
        vec![written::plan(&records, &given).and_then(|it| completion::complete(&records, it))]
    })
}

/// Returns the charts to offer, in order.
fn proposals(records: &Subset<'_, '_>, given: &Recipe) -> Vec<Result<Plan, ReadError>> {
    let sample = records.sample;
    let has_rows = given.rows != Rows::Numbered;
    let is_open =
        !has_rows && given.streams.is_none() && given.values.is_empty() && !sample.options.count;
    if let known @ [_, ..] = &tools::suggestions(sample, given)[..]
        && is_open
    {
        return known.iter().cloned().map(Ok).collect();
    }
    let ranked = || {
        candidates::ranked(records, given, 2 * MOST_SUGGESTIONS)
            .into_iter()
            .map(Ok)
            .collect::<Vec<_>>()
    };
    if given.streams.is_some() && !has_rows {
        let mut all = ranked();
        if all.is_empty() {
            all.push(Err(ReadError::new(
                "no column can be the rows beside --columns; give --rows",
            )));
        }
        return all;
    }
    let options = sample.options;
    let is_in_shape = !has_rows && written::Shape::of(records, given).needs_no_choice();
    let written =
        written::plan(records, given).map(|plan| completion::for_auto(records, plan, is_in_shape));
    match written {
        Ok(whole) if is_in_shape && !has_choices(records, &whole) => vec![Ok(whole)],
        // `--bins` or `--split` alone fixes only one key, so the rest of the chart is still ranked.
        written if has_rows && options.rows.is_none() && options.label.is_none() => {
            ranked().into_iter().chain([written]).collect()
        }
        written if is_in_shape || has_rows => std::iter::once(written).chain(ranked()).collect(),
        written => {
            let mut all = ranked();
            // Keep the table as written among the five, even if a variant of the first chart takes
            // one place.
            all.insert(all.len().min(MOST_SUGGESTIONS - 2), written);
            all
        }
    }
}

/// Returns whether anyone might want another chart of a table in shape: it has other keys or kinds
/// of number, or many times.
fn has_choices(records: &Subset<'_, '_>, whole: &Plan) -> bool {
    let sample = records.sample;
    let recipe = &whole.recipe;
    let is_odd = |&column: &usize| match recipe.values.binary_search(&column) {
        Ok(_) => {
            columns::seems_no_amount(sample, column)
                || sample.role(column) != sample.role(recipe.values[0])
                    && !sample.contents(column).are_whole()
                || sample.role(recipe.values[0]) == Role::Rate
                    && sample.role(column) == Role::Amount
                || sample.name(column).has(super::words::Concept::Size)
        }
        Err(_) => {
            sample.role(column).is_quantity()
                || (2..records.len()).contains(&records.distinct(&[column]))
        }
    };
    let is_timed = recipe
        .rows
        .column()
        .is_some_and(|column| sample.role(column) == Role::Time);
    is_timed && records.len() > 400
        || (0..sample.columns.len())
            .filter(|&column| Some(column) != recipe.rows.column())
            .any(|column| is_odd(&column))
}

/// Returns the proposals that give different tables on the sample. If the first fails on a bad
/// cell, it stays, to report that.
fn drawable(
    records: &Subset<'_, '_>,
    proposals: Vec<Result<Plan, ReadError>>,
    most: usize,
) -> Vec<Result<Plan, ReadError>> {
    let sample = records.sample;
    let mut rest = std::collections::VecDeque::from(proposals);
    let mut charts = Vec::new();
    let mut seen = Vec::new();
    let mut refusal = None;
    while charts.len() < most
        && let Some(proposal) = rest.pop_front()
    {
        let proposal = proposal.and_then(|plan| completion::complete(records, plan));
        let trial = proposal
            .clone()
            .and_then(|plan| review::trial(&plan, sample, review::TRIED_RECORDS));
        match (proposal, trial) {
            (Ok(chart), Ok(drawn)) => {
                let fix = drawn
                    .notices
                    .iter()
                    .filter(|notice| notice.rank == Rank::Warning)
                    .find_map(|notice| match &notice.overriding {
                        Some(Override::Drop(names)) if charts.is_empty() => Some(names.clone()),
                        _ => None,
                    });
                if let Some(names) = fix {
                    let mut fixed = chart.clone();
                    fixed.recipe.drop.extend(names);
                    rest.push_front(Ok(fixed));
                }
                let look = (
                    drawn.table,
                    (!sample.is_whole).then(|| chart.recipe.clone()),
                );
                if !seen.contains(&look)
                    && (look.0.cells() > 1 || charts.is_empty() || !sample.is_whole)
                {
                    seen.push(look);
                    charts.push(Ok(chart));
                }
            }
            // Later records may give what the first do not.
            (Ok(chart), Err(error))
                if charts.is_empty() && (!sample.is_whole || error.is_about_a_cell()) =>
            {
                charts.push(Ok(chart));
            }
            (proposal, Err(_)) => {
                refusal.get_or_insert(proposal);
            }
            (Err(_), Ok(_)) => {}
        }
    }
    if charts.is_empty() {
        Vec::from_iter(refusal)
    } else {
        charts
    }
}
