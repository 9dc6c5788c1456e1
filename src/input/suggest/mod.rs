//! From a sample to the charts that it could give, the best first. Options bind them all.
//!
//! `roles` and `relations` weigh what each column is. `selections`, `measures` and `axes` make the candidates, and
//! `trial` tries them. `constraints` refuse those that would be false, and `scores` rank the rest.

mod axes;
mod constraints;
mod contents;
mod cube;
mod measures;
mod ranking;
mod relations;
pub(super) mod review;
mod roles;
mod sample;
mod scores;
mod selections;
mod series;
mod sets;
mod steps;
mod strata;
#[cfg(test)]
mod tests;
mod totals;
mod trial;
mod units;
mod written;

pub(crate) use roles::Role;
pub(super) use sample::Sample;
pub(super) use steps::fitting_step;

use self::measures::Nature;
use self::sample::Subset;
use super::notice::{Notices, Override, Rank};
use super::query::{Aggregation, Exclusion, Filter, Notation, Recipe, Relation, Rows};
use super::{Negative, ReadError, countries};
use crate::support::text::{counted, quoted};
use crate::time::{self, Period};

/// A recipe, and what the second round needs to know of how it was chosen.
#[derive(Debug, Clone, Default)]
pub(super) struct Suggestion {
    pub recipe: Recipe,
    pub notices: Notices,
    /// The step was chosen from the first records, and is to be fitted to them all.
    pub is_step_open: bool,
    /// What each score gave it; none if it was not ranked.
    pub scores: Vec<(&'static str, f64)>,
    /// No option named the values, so a column that turns out to be text is left out.
    are_values_guessed: bool,
    /// Each record was taken to have keys of its own.
    is_long: bool,
    /// Its streams cannot be summed into "Other".
    is_rate: bool,
    /// Auto made a choice that a plain reading would not.
    is_chosen: bool,
}

impl Suggestion {
    fn of(recipe: Recipe) -> Self {
        Self { recipe, ..Self::default() }
    }
}

/// The chart that the options ask for, and how many there are to choose from.
pub(super) fn choose(sample: &Sample<'_>) -> Result<(Suggestion, usize), ReadError> {
    let (options, given) = (sample.options, Recipe::given(sample.options, sample.header)?);
    let records = passing(&sample.all(), &given.filters);
    let is_pinned = given.rows != Rows::Numbered || options.no_labels;
    let is_complete = is_pinned && (given.streams.is_some() || given.values.len() > 1 || options.no_labels);
    let mut ranked = if options.auto && !is_complete { ranking::best(&records, &given) } else { Vec::new() };
    let written = written::suggestion(&records, &given);
    let is_written = |suggestion: &Suggestion| {
        let keys = |recipe: &Recipe| (recipe.rows, recipe.streams, recipe.filters.len());
        let is_drawn = |column: &&usize| sample.role(**column) != Role::Empty;
        written.as_ref().is_ok_and(|written| {
            keys(&written.recipe) == keys(&suggestion.recipe)
                && written.recipe.values.iter().filter(is_drawn).eq(&suggestion.recipe.values)
                && (is_pinned || suggestion.recipe.step == given.step)
        })
    };
    let has_no_key = written
        .as_ref()
        .is_ok_and(|written| written.recipe.rows.column().is_none_or(|label| !sample.role(label).is_key()))
        && records.len() < 60;
    let leads = is_pinned || ranked.is_empty() || has_no_key;
    ranked.retain(|suggestion| !(leads && is_written(suggestion)));
    let count = (ranked.len() + usize::from(leads)).min(ranking::MOST_SUGGESTIONS);
    let place = options.chart.map_or(0, |number| number.wrapping_sub(1));
    if place >= count {
        let (number, charts) = (place.wrapping_add(1), counted(count, "suggested chart"));
        return Err(ReadError::new(format!(
            "--chart {number}: this input has {charts}; streamtable describe lists them"
        )));
    }
    let mut suggestion = match place.checked_sub(leads.into()).map(|place| ranked.swap_remove(place)) {
        None => written?,
        Some(ranked)
            if is_written(&ranked) && ranked.notices.is_empty() && ranked.recipe.aggregation == given.aggregation =>
        {
            Suggestion { scores: ranked.scores, is_rate: ranked.is_rate, ..written? }
        }
        Some(mut ranked) => {
            let Recipe { rows, streams, values, .. } = &ranked.recipe;
            if given.values.is_empty() && streams.is_none() && !values.is_empty() {
                written::report_left_out(&records, &Vec::from_iter(rows.column()), values, true, &mut ranked.notices);
            }
            Suggestion { is_chosen: true, ..ranked }
        }
    };
    complete(&passing(&records, &suggestion.recipe.filters), &mut suggestion).map(|()| (suggestion, count))
}

fn passing<'s, 'a>(records: &Subset<'s, 'a>, filters: &[Filter]) -> Subset<'s, 'a> {
    let sample = records.sample;
    let filters =
        Vec::from_iter(filters.iter().map(|filter| (filter, filter.notation(sample.records, sample.options))));
    let passes = |record: usize, &(filter, notation): &(&Filter, Notation)| {
        filter.passes(sample.records[record].typed(filter.column), notation).unwrap_or(true)
    };
    records.narrowed(|record| filters.iter().all(|filter| passes(record, filter)))
}

/// Adds what follows from the rows, streams and values. It is the same however those were chosen, so that the
/// options which a suggestion prints give that suggestion again.
fn complete(records: &Subset<'_, '_>, suggestion: &mut Suggestion) -> Result<(), ReadError> {
    settle_time(records, suggestion)?;
    let (sample, recipe, notices) = (records.sample, &mut suggestion.recipe, &mut suggestion.notices);
    let (options, is_grouped) = (sample.options, matches!(recipe.rows, Rows::Grouped(_)));
    let keys = Vec::from_iter(recipe.rows.column().into_iter().chain(recipe.streams));
    let is_rate = measures::nature_of(sample, &recipe.values) == Nature::Rate && !recipe.values.is_empty();
    if options.auto && suggestion.scores.is_empty() && is_rate && options.aggregate.is_none() {
        suggestion.is_rate = true;
        if is_grouped && (recipe.step.is_some() || !records.is_unique(&keys)) {
            (recipe.aggregation, suggestion.is_chosen) = (Aggregation::Mean, true);
        }
    }
    let signs = |record: usize| recipe.values.iter().take(60).map(move |&column| sample.numbers(column)[record]);
    if recipe.negative.is_none() && (options.auto || recipe.values.len() > 1) {
        let count = |is_counted: &dyn Fn(usize) -> usize| {
            records.records.iter().map(|&record| is_counted(record)).sum::<usize>()
        };
        let positives = count(&|record| signs(record).filter(|&value| value > 0.0).count());
        // A row of only negative values is a flow the other way, and is left out whole.
        let strays = count(&|record| {
            Some(signs(record).filter(|&value| value < 0.0).count())
                .filter(|&below| below < 2 || signs(record).any(|value| value > 0.0))
                .unwrap_or(0)
        });
        let are_few = is_grouped && (strays > 0 || !sample.is_whole)
            || strays > 0 && (10 * strays <= positives || options.chart > Some(1));
        recipe.negative = (options.auto && positives > 0 && are_few).then_some(Negative::Net);
        recipe.skips_negative_rows = recipe.negative.is_none() && recipe.values.len() > 1 && positives > 0;
    }
    if recipe.keep_totals {
        return Ok(());
    }
    let picked = Vec::from_iter(
        recipe.filters.iter().filter(|filter| filter.relation == Relation::Is).map(|filter| filter.column),
    );
    recipe.exclusions = strata::overlaps(records, &recipe.values, is_grouped, &keys, &picked);
    for doubted in recipe.exclusions.extract_if(.., |found| matches!(found, Exclusion::Groups { is_sure: false, .. })) {
        if let Some(group) = records.values(doubted.column()).find(|name| countries::is_known_group(name)) {
            let text = format!(
                "kept {}, a group of countries; if it holds any of the others, --drop leaves it out",
                quoted(group)
            );
            notices.add(Rank::Doubt, text).overridden_by(Override::Drop(group.into()));
        }
    }
    Ok(())
}

/// Finds the column of times, and chooses a step for it or checks that the given one has times to work on.
fn settle_time(records: &Subset<'_, '_>, suggestion: &mut Suggestion) -> Result<(), ReadError> {
    let (sample, recipe) = (records.sample, &mut suggestion.recipe);
    let options = sample.options;
    let timed = [recipe.rows.column(), recipe.streams]
        .into_iter()
        .flatten()
        .find_map(|column| Some((column, steps::precision(records, column)?)));
    recipe.time = timed.map(|(column, _)| column);
    if recipe.last.is_some() || recipe.aggregation == Aggregation::Last && recipe.step.is_none() {
        recipe.time = recipe.time.or(sample.with_role(|role| role == Role::Time).first().copied());
    }
    if recipe.last.is_some() && (recipe.time.is_none() || recipe.rows == Rows::Numbered) {
        return Err(ReadError::new("--last needs a column of times, and rows that are named; give it with --rows"));
    }
    if recipe.aggregation != Aggregation::Sum && recipe.values.is_empty() {
        let name = recipe.aggregation.name();
        return Err(ReadError::new(format!(
            "--aggregate {name} needs numbers, where records are counted; name a column with --values"
        )));
    }
    if let Rows::Labelled(column) = recipe.rows {
        let repeats = || options.aggregate.is_some() && options.label.is_none() && !records.is_unique(&[column]);
        if recipe.last.is_some() || recipe.step.is_some() && timed.is_some() || repeats() {
            recipe.rows = Rows::Grouped(column);
        }
    }
    let Some(step) = recipe.step else {
        // Rows of timestamps get a step even if none was asked for, since a row for each would be useless.
        let is_fine = |&(column, (precision, _)): &(usize, (Period, _))| {
            options.auto
                && options.rows.is_some()
                && recipe.rows == Rows::Grouped(column)
                && precision <= Period::Minute
                && records.distinct(&[column]) > 62
        };
        let fitting = |(column, _)| {
            steps::fitting_step(&steps::Times::of(records, column).moments, records.len(), options.calendar())
        };
        recipe.step = timed.filter(is_fine).and_then(fitting);
        suggestion.is_chosen |= recipe.step.is_some();
        suggestion.is_step_open = recipe.step.is_some() && !sample.is_whole;
        return Ok(());
    };
    let named = || {
        recipe
            .values
            .iter()
            .find_map(|&column| time::parse(sample.header.given_name(column)))
            .map(|moment| (moment.precision, moment.scope))
    };
    let (precision, scope) = timed.map(|(_, kind)| kind).or_else(named).ok_or_else(|| {
        let rows = recipe.rows.column().map_or("the rows".into(), |column| sample.quoted(column));
        ReadError::new(format!("--by needs times, and {rows} holds none; name a column of times with --rows"))
    })?;
    if !step.period.suits(precision, scope) {
        let suiting =
            Vec::from_iter(Period::ALL.into_iter().filter(|period| period.suits(precision, scope)).map(Period::name));
        return Err(ReadError::new(format!(
            "--by {}: these times do not tell that; give one of {}",
            step.name(),
            suiting.join(", ")
        )));
    }
    Ok(())
}
