//! Charts of what a file has not counted yet: answers to questions, the items of lists, and numbers
//! in bands.

use crate::input::plain::subset::Subset;
use foldhash::HashSet;

use crate::input::ReadError;
use crate::input::plain::judged::JudgedSample;
use crate::input::plain::roles::Role;
use crate::input::plain::steps;
use crate::input::query::Plan;
use crate::input::query::{Cut, Recipe, Rows, cut};

/// A scale from 0 to 10, and "don't know".
const MOST_ANSWERS: usize = 12;
/// A key with more numbers than this reads better in bands.
const FEW_NUMBERS: usize = 12;
const MOST_ITEMS: usize = 60;

type Proposal = Result<Plan, ReadError>;

/// Returns the column's values, if they are few and repeat as answers do.
fn answers<'a>(records: &Subset<'_, 'a>, column: usize) -> Option<HashSet<&'a str>> {
    let contents = records.sample.contents(column);
    // A column that is mostly 0 holds counts, and not the codes of a scale.
    let zeros = contents
        .numbers
        .iter()
        .filter(|&&number| number == 0.0)
        .count();
    let are_codes = contents.are_digits
        && contents.within(0.0, 10.0)
        && 4 * zeros < contents.numbers.len()
        && !contents.is_in_series;
    let may_answer = (2..=MOST_ANSWERS).contains(&contents.distinct)
        && contents.repeat()
        && (are_codes || !contents.is_numeric);
    let values = may_answer
        .then(|| HashSet::from_iter(records.values(column).filter(|value| !value.is_empty())))?;
    (values.len() <= MOST_ANSWERS && records.sample.role(column) != Role::Time).then_some(values)
}

/// Returns for each column that may be a question, the columns that mostly have its answers, and
/// how many those are.
fn batteries(records: &Subset<'_, '_>) -> Vec<(usize, Vec<usize>, usize)> {
    let columns = 0..records.sample.columns.len().min(500);
    let all: Vec<_> = columns
        .filter_map(|column| Some((column, answers(records, column)?)))
        .collect();
    let battery = |(column, own): &(usize, HashSet<&str>)| {
        let shares = |(_, other): &&(usize, HashSet<&str>)| {
            let common = other.intersection(own).count();
            common > 1 && 4 * common >= 3 * other.len() && 2 * common >= own.len()
        };
        (
            *column,
            all.iter()
                .filter(shares)
                .map(|(column, _)| *column)
                .collect(),
            own.len(),
        )
    };
    all.iter().map(battery).collect()
}

/// Returns the column, and all that have the same answers.
pub(crate) fn questions_like(sample: &JudgedSample<'_>, column: usize) -> Vec<usize> {
    let with_it = batteries(&sample.all().first(2000))
        .into_iter()
        .filter(|(_, all, _)| all.contains(&column));
    with_it
        .map(|(_, all, _)| all)
        .max_by_key(Vec::len)
        .unwrap_or(vec![column])
}

/// Returns the sets of three or more questions, the largest first, each with whether it is surely
/// what the file is about.
fn questions(records: &Subset<'_, '_>) -> Vec<(Vec<usize>, bool)> {
    let sample = records.sample;
    let mut all = batteries(&records.first(2000));
    all.sort_by_key(|(column, all, answers)| {
        (
            sample.contents(*column).is_numeric,
            std::cmp::Reverse(all.len() * answers),
        )
    });
    let mut found = Vec::<(Vec<usize>, bool)>::new();
    for (column, set, answers) in all {
        if set.len() > 2
            && found
                .iter()
                .all(|(known, _)| !set.iter().any(|column| known.contains(column)))
        {
            // Codes may be amounts, and a few columns of yes and no among many others are only
            // flags.
            let is_sure = !sample.contents(column).is_numeric
                && (answers > 2 || 3 * set.len() >= sample.columns.len());
            found.push((set, is_sure));
        }
    }
    found
}

/// Returns the cut for a column of lists. In lists the same items come in any position: `bus;bike`,
/// `bike;car`. In `Paris, Texas` each part keeps its place.
fn list(records: &Subset<'_, '_>, column: usize) -> Option<Cut> {
    let is_text = records.sample.role(column) == Role::Category
        && !records.sample.contents(column).is_numeric;
    let cells: Vec<_> = is_text.then(|| records.values(column))?.take(500).collect();
    let separator = cut::usual_separator(cells.iter().copied())?;
    let first = HashSet::from_iter(
        cells
            .iter()
            .filter_map(|cell| cut::items(cell, separator).next()),
    );
    let later = HashSet::from_iter(
        cells
            .iter()
            .flat_map(|cell| cut::items(cell, separator).skip(1)),
    );
    let both = first.intersection(&later).count();
    let all = first.union(&later).count();
    (all <= MOST_ITEMS && both > 0 && 3 * both >= all).then(|| Cut::List(separator.into()))
}

fn bands(records: &Subset<'_, '_>, column: usize, given: &Recipe) -> Option<Cut> {
    let sample = records.sample;
    let contents = records.sample.contents(column);
    let is_measured = sample.role(column).is_quantity()
        || sample.role(column) == Role::Category && contents.is_numeric;
    let bands = || sample.bands(column, &given.filters);
    (is_measured && contents.distinct > FEW_NUMBERS)
        .then(bands)?
        .map(Cut::Bands)
}

/// Returns how the column would best be cut to serve as a key, if at all.
pub(crate) fn suiting_cut(
    sample: &JudgedSample<'_>,
    column: usize,
    recipe: &Recipe,
) -> Option<Cut> {
    list(&sample.all(), column).or_else(|| bands(&sample.all(), column, recipe))
}

/// Returns the chart with those of its keys cut that look as if they should be, and whether that is
/// likelier to be wanted.
fn with_cuts(records: &Subset<'_, '_>, chart: &Plan, given: &Recipe) -> Option<(Plan, bool)> {
    let mut recipe = chart.recipe.clone();
    let mut is_likelier = true;
    for column in chart
        .recipe
        .key_columns()
        .filter(|&key| chart.recipe.cut(key) == Cut::Whole)
    {
        let Some(cut) = list(records, column).or_else(|| bands(records, column, given)) else {
            continue;
        };
        // Numbers that run from 1, or all have three digits or more, may be codes.
        let contents = records.sample.contents(column);
        let may_be_codes = contents.are_digits
            && (contents.numbers.contains(&1.0)
                || contents.have_one_length() && contents.cells[0].len() > 2);
        is_likelier &= matches!(cut, Cut::List(_)) || recipe.values.is_empty() && !may_be_codes;
        is_likelier &= !given.has_key(column);
        recipe.cuts.push((column, cut));
    }
    let is_cut =
        recipe.cuts.len() > chart.recipe.cuts.len() && matches!(recipe.rows, Rows::Grouped(_));
    is_cut.then(|| {
        (
            Plan {
                recipe,
                ..chart.clone()
            },
            is_likelier,
        )
    })
}

/// Returns events by time and by band of how long they took, or of another reading that has
/// fractions.
fn latency(records: &Subset<'_, '_>, first: &Plan, given: &Recipe) -> Option<Plan> {
    let sample = records.sample;
    let is_reading = |&column: &usize| {
        sample.contents(column).durations.is_some() || !sample.contents(column).are_whole()
    };
    let column = sample
        .with_role(Role::is_quantity)
        .into_iter()
        .find(is_reading)?;
    let cut = (first.recipe.step.is_some() && steps::is_log(records))
        .then(|| bands(records, column, given))??;
    let rows = first.recipe.rows;
    let step = first.recipe.step;
    let recipe = Recipe {
        rows,
        step,
        streams: Some(column),
        cuts: vec![(column, cut)],
        ..given.clone()
    };
    Some(Plan {
        is_step_open: first.is_step_open,
        ..Plan::of(recipe)
    })
}

/// Returns the proposals, with the charts that count put in their places among them.
pub(super) fn added_to(
    proposals: Vec<Proposal>,
    records: &Subset<'_, '_>,
    given: &Recipe,
) -> Vec<Proposal> {
    let mut all = Vec::new();
    for (place, proposal) in proposals.into_iter().enumerate() {
        match proposal
            .as_ref()
            .ok()
            .and_then(|chart| with_cuts(records, chart, given))
        {
            Some((cut, true)) => all.extend(
                [Ok(cut)]
                    .into_iter()
                    .chain((place == 0).then_some(proposal)),
            ),
            Some((cut, false)) if place == 0 => all.extend([proposal, Ok(cut)]),
            _ => all.push(proposal),
        }
    }
    if given.rows != Rows::Numbered || given.streams.is_some() || !given.values.is_empty() {
        return all;
    }
    let first = all.first().and_then(|first| first.clone().ok());
    let is_drawn = |column: usize| {
        all.iter()
            .take(3)
            .flatten()
            .any(|chart| chart.recipe.has_key(column))
    };
    let items = (0..records.sample.columns.len().min(500))
        .filter(|&column| !is_drawn(column))
        .find_map(|column| {
            let cuts = [given.cuts.clone(), vec![(column, list(records, column)?)]].concat();
            Some(Plan::of(Recipe {
                rows: Rows::Grouped(column),
                cuts,
                ..given.clone()
            }))
        });
    let mut insert = |place: usize, chart: Plan| all.insert(place.min(all.len()), Ok(chart));
    if let Some(chart) = items {
        insert(4, chart);
    }
    for chart in first
        .iter()
        .filter_map(|first| latency(records, first, given))
    {
        insert(2, chart);
    }
    let is_in_shape = first.is_some_and(|first| first.is_whole);
    for (rank, (answers, is_sure)) in questions(records).into_iter().take(2).enumerate() {
        let place = if is_sure && !is_in_shape {
            rank
        } else {
            2 + rank
        };
        insert(
            place,
            Plan::of(Recipe {
                rows: Rows::Questions,
                answers,
                ..given.clone()
            }),
        );
    }
    all
}
