//! What follows from a chart's rows, streams and values. It is the same however those were chosen, so that the options
//! which a suggestion prints give that suggestion again.

use super::roles::Role;
use super::{series, steps, totals, trends};
use crate::input::plain::subset::Subset;
use crate::input::query::Plan;
use crate::input::query::{Aggregation, Recipe, Rows};
use crate::input::{Negative, ReadError};
use crate::time::{self, Period};

/// Makes auto's choices for a table as it is written. None loses data: times come in order, and
/// records that share a label or are too many to list are summed.
pub(crate) fn for_auto(records: &Subset<'_, '_>, mut suggestion: Plan, is_in_shape: bool) -> Plan {
    let sample = records.sample;
    let recipe = &mut suggestion.recipe;
    suggestion.is_whole = is_in_shape;
    if let Rows::Labelled(label) = recipe.rows
        && sample.options.label.is_none()
    {
        let is_timed = sample.role(label) == Role::Time;
        if 4 * records.distinct(&[label]) <= 3 * records.len()
            || !is_in_shape && !records.is_unique(&[label])
            || is_timed && !(sample.is_whole && steps::Times::of(records, label).are_sorted)
        {
            recipe.rows = Rows::Grouped(label);
            suggestion
                .notices
                .retain(|notice| notice.rank != crate::input::Rank::Skipped);
        }
    }
    suggestion
}

pub(crate) fn complete(records: &Subset<'_, '_>, mut suggestion: Plan) -> Result<Plan, ReadError> {
    let records = &records.passing(&suggestion.recipe.filters);
    settle_time(records, &mut suggestion)?;
    series::warn_of_mixtures(records, &mut suggestion);
    let sample = records.sample;
    let recipe = &mut suggestion.recipe;
    let is_open =
        sample.options.auto && sample.options.aggregate.is_none() && suggestion.scores.is_empty();
    if is_open && !recipe.keep_totals && sample.usual_role(&recipe.values) == Role::Rate {
        let keys = Vec::from_iter(recipe.key_columns());
        suggestion.is_rate = true;
        if recipe.merges_rows() && (recipe.step.is_some() || !records.is_unique(&keys)) {
            recipe.aggregation = Aggregation::Mean;
        }
    }
    settle_negatives(records, recipe);
    trends::warn_of_running_totals(records, &mut suggestion);
    if !suggestion.recipe.keep_totals {
        totals::among_records(records, &mut suggestion);
    }
    Ok(suggestion)
}

/// Decides what negative values become. Auto sets negative values against the others where records
/// are combined, or where they are few.
fn settle_negatives(records: &Subset<'_, '_>, recipe: &mut Recipe) {
    let sample = records.sample;
    let options = records.sample.options;
    if recipe.negative.is_some() || !options.auto && recipe.values.len() < 2 {
        return;
    }
    let mut positives = 0;
    let mut strays = 0;
    for &record in &records.records {
        let count = |sign: f64| {
            recipe
                .values
                .iter()
                .take(60)
                .filter(|&&column| sample.numbers(column)[record] * sign > 0.0)
                .count()
        };
        let above = count(1.0);
        let below = count(-1.0);
        // A row of only negative values is a flow the other way, and is left out whole.
        positives += above;
        strays += if below < 2 || above > 0 { below } else { 0 };
    }
    let is_grouped = recipe.rows.is_grouped();
    let are_few =
        is_grouped && (strays > 0 || !sample.is_whole) || strays > 0 && 10 * strays <= positives;
    recipe.negative = (options.auto && positives > 0 && are_few).then_some(Negative::Net);
    recipe.skips_negative_rows =
        recipe.negative.is_none() && recipe.values.len() > 1 && positives > 0;
}

/// Finds the column of times, and chooses a step for it or checks that the given one has times to work on.
fn settle_time(records: &Subset<'_, '_>, suggestion: &mut Plan) -> Result<(), ReadError> {
    let sample = records.sample;
    let recipe = &mut suggestion.recipe;
    let options = sample.options;
    let timed = recipe
        .key_columns()
        .filter(|&column| recipe.cuts.iter().all(|(cut, _)| *cut != column))
        .find_map(|column| Some((column, steps::precision(records, column)?)));
    recipe.time = timed.map(|(column, _)| column);
    if recipe.last.is_some() || recipe.aggregation == Aggregation::Last && recipe.step.is_none() {
        recipe.time = recipe.time.or(sample.times().first().copied());
    }
    if recipe.last.is_some() && (recipe.time.is_none() || recipe.rows == Rows::Numbered) {
        return Err(ReadError::new(
            "--last needs a column of times, and rows that are named; give it with --rows",
        ));
    }
    if recipe.aggregation != Aggregation::Sum && recipe.values.is_empty() {
        let name = recipe.aggregation.name();
        return Err(ReadError::new(format!(
            "--aggregate {name} needs numbers, where records are counted; name a column with --values"
        )));
    }
    if let Rows::Labelled(column) = recipe.rows {
        let repeats = || {
            options.aggregate.is_some() && options.label.is_none() && !records.is_unique(&[column])
        };
        if recipe.last.is_some() || recipe.step.is_some() && timed.is_some() || repeats() {
            recipe.rows = Rows::Grouped(column);
        }
    }
    let Some(step) = recipe.step else {
        // Rows of timestamps get a step even if none was asked for, since a row for each would be useless.
        let is_fine = |&(column, (precision, _)): &(usize, (Period, _))| {
            options.auto
                && suggestion.scores.is_empty()
                && recipe.rows == Rows::Grouped(column)
                && precision <= Period::Minute
                && records.distinct(&[column]) > 62
                && !(suggestion.is_whole && sample.is_whole)
        };
        let fitting = |(column, _)| {
            steps::fitting_step(
                &steps::Times::of(records, column).moments,
                records.len(),
                options.calendar(),
            )
        };
        recipe.step = timed.filter(is_fine).and_then(fitting);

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
        let rows = recipe
            .rows
            .column()
            .map_or("the rows".into(), |column| sample.quoted(column));
        ReadError::new(format!(
            "--by needs times, and {rows} holds none; name a column of times with --rows"
        ))
    })?;
    let is_weeks = |column: usize| {
        sample
            .name(column)
            .iter()
            .any(|word| ["week", "wk", "isoweek"].contains(&word.as_str()))
    };
    if let Some(column) = recipe
        .time
        .filter(|&column| precision == Period::Month && is_weeks(column))
    {
        let text = format!(
            "read {} as months, though it is called weeks; write a week as 2031-W01",
            sample.quoted(column)
        );
        suggestion.notices.add(crate::input::Rank::Warning, text);
    }
    // The few records of the sample that pass a filter may be the coarsest of the column.
    let of_all = || {
        recipe
            .time
            .and_then(|column| steps::precision(&sample.all(), column))
    };
    if !step.period.suits(precision, scope)
        && !of_all().is_some_and(|(precision, scope)| step.period.suits(precision, scope))
    {
        let suiting: Vec<_> = Period::ALL
            .into_iter()
            .filter(|period| period.suits(precision, scope))
            .map(Period::name)
            .collect();
        return Err(ReadError::new(format!(
            "--by {}: these times do not tell that; give one of {}",
            step.name(),
            suiting.join(", ")
        )));
    }
    Ok(())
}
