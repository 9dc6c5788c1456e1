//! What follows from a chart's rows, streams and values. It is the same however those were chosen,
//! so that the options which a suggestion prints give that suggestion again.

use super::roles::Role;
use super::{series, steps, totals, trends};
use crate::input::Rank;
use crate::input::plain::subset::Subset;
use crate::input::query::Plan;
use crate::input::query::{Aggregation, Recipe, Rows};
use crate::input::{Negative, ReadError};
use crate::time::Scope;
use crate::time::Step;
use crate::time::{self, Period};

/// Makes auto's choices for a table as it is written. None loses data: times come in order, and
/// records that share a label or are too many to list are summed.
pub(crate) fn for_auto(records: &Subset<'_, '_>, mut plan: Plan, is_in_shape: bool) -> Plan {
    let sample = records.sample;
    let recipe = &mut plan.recipe;
    plan.is_whole = is_in_shape;
    if let Rows::Labelled(label) = recipe.rows
        && sample.options.label.is_none()
    {
        let is_timed = sample.role(label) == Role::Time;
        if 4 * records.distinct(&[label]) <= 3 * records.len()
            || !is_in_shape && !records.is_unique(&[label])
            || is_timed && !(sample.is_whole && steps::Times::of(records, label).are_sorted)
        {
            recipe.rows = Rows::Grouped(label);
            plan.notices
                .retain(|notice| notice.rank != crate::input::Rank::Skipped);
        }
    }
    plan
}

pub(crate) fn complete(records: &Subset<'_, '_>, mut plan: Plan) -> Result<Plan, ReadError> {
    let records = &records.passing(&plan.recipe.filters);
    settle_time(records, &mut plan)?;
    series::warn_of_mixtures(records, &mut plan);
    let sample = records.sample;
    let recipe = &mut plan.recipe;
    let is_open =
        sample.options.auto && sample.options.aggregate.is_none() && plan.scores.is_empty();
    if is_open && !recipe.keep_totals && sample.usual_role(&recipe.values) == Role::Rate {
        let keys = Vec::from_iter(recipe.key_columns());
        plan.is_rate = true;
        if recipe.merges_rows() && (recipe.step.is_some() || !records.is_unique(&keys)) {
            recipe.aggregation = Aggregation::Mean;
        }
    }
    settle_negatives(records, recipe);
    trends::warn_of_running_totals(records, &mut plan);
    if !plan.recipe.keep_totals {
        totals::among_records(records, &mut plan);
    }
    Ok(plan)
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

/// Finds the column of times, and chooses a step for it or checks that the given one has times to
/// work on.
fn settle_time(records: &Subset<'_, '_>, plan: &mut Plan) -> Result<(), ReadError> {
    let sample = records.sample;
    let options = sample.options;
    let recipe = &mut plan.recipe;
    let is_whole = |&column: &usize| recipe.cuts.iter().all(|(cut, _)| *cut != column);
    let timed = recipe
        .key_columns()
        .filter(is_whole)
        .find_map(|column| Some((column, steps::precision(records, column)?)));
    recipe.time = timed.map(|(column, _)| column);
    if recipe.last.is_some() || recipe.aggregation == Aggregation::Last && recipe.step.is_none() {
        recipe.time = recipe.time.or(sample.times().first().copied());
    }
    check_needs(recipe)?;
    if let Rows::Labelled(column) = recipe.rows {
        let repeats =
            options.aggregate.is_some() && options.label.is_none() && !records.is_unique(&[column]);
        if recipe.last.is_some() || recipe.step.is_some() && timed.is_some() || repeats {
            recipe.rows = Rows::Grouped(column);
        }
    }
    match (recipe.step, timed) {
        (Some(step), _) => check_step(records, plan, step, timed.map(|(_, precision)| precision))?,
        (None, Some((column, (precision, _)))) => choose_step(records, plan, column, precision),
        (None, None) => plan.is_step_open = false,
    }
    Ok(())
}

/// Refuses `--last` without times, and `--aggregate` without numbers.
fn check_needs(recipe: &Recipe) -> Result<(), ReadError> {
    if recipe.last.is_some() && (recipe.time.is_none() || recipe.rows == Rows::Numbered) {
        return Err(ReadError::new(
            "--last needs a column of times, and rows that are named; give it with --rows",
        ));
    }
    if recipe.aggregation != Aggregation::Sum && recipe.values.is_empty() {
        let name = recipe.aggregation.name();
        return Err(ReadError::new(format!(
            "--aggregate {name} needs numbers, where records are counted; name a column with \
             --values"
        )));
    }
    Ok(())
}

/// Gives rows of timestamps a step under auto, since a row for each would be useless.
fn choose_step(records: &Subset<'_, '_>, plan: &mut Plan, column: usize, precision: Period) {
    let sample = records.sample;
    let is_open =
        sample.options.auto && plan.scores.is_empty() && !(plan.is_whole && sample.is_whole);
    if is_open
        && plan.recipe.rows == Rows::Grouped(column)
        && precision <= Period::Minute
        && records.distinct(&[column]) > steps::MOST_ROWS
    {
        let times = steps::Times::of(records, column);
        plan.recipe.step =
            steps::fitting_step(&times.moments, records.len(), sample.options.calendar());
    }
    plan.is_step_open = plan.recipe.step.is_some() && !sample.is_whole;
}

/// Refuses a step that the times are too coarse for. `of_key` is their precision, if a key holds
/// them.
fn check_step(
    records: &Subset<'_, '_>,
    plan: &mut Plan,
    step: Step,
    of_key: Option<(Period, Scope)>,
) -> Result<(), ReadError> {
    let sample = records.sample;
    let recipe = &plan.recipe;
    let of_names = || {
        let moment = recipe
            .values
            .iter()
            .find_map(|&column| time::parse(sample.header.given_name(column)))?;
        Some((moment.precision, moment.scope))
    };
    let Some((precision, scope)) = of_key.or_else(of_names) else {
        let rows = recipe
            .rows
            .column()
            .map_or("the rows".into(), |column| sample.quoted(column));
        return Err(ReadError::new(format!(
            "--by needs times, and {rows} holds none; name a column of times with --rows"
        )));
    };
    let is_weeks = |column: usize| {
        sample
            .name(column)
            .iter()
            .any(|word| ["week", "wk", "isoweek"].contains(&word.as_str()))
    };
    if let Some(column) = recipe.time
        && precision == Period::Month
        && is_weeks(column)
    {
        let text = format!(
            "read {} as months, though it is called weeks; write a week as 2031-W01",
            sample.quoted(column)
        );
        plan.notices.add(Rank::Warning, text);
    }
    // The few records of the sample that pass a filter may be the coarsest of the column.
    let of_all = || steps::precision(&sample.all(), recipe.time?);
    let suits = |(precision, scope)| step.period.suits(precision, scope);
    if suits((precision, scope)) || of_all().is_some_and(suits) {
        return Ok(());
    }
    let suiting = Period::ALL
        .into_iter()
        .filter(|period| period.suits(precision, scope));
    let names: Vec<&str> = suiting.map(Period::name).collect();
    Err(ReadError::new(format!(
        "--by {}: these times do not tell that; give one of {}",
        step.name(),
        names.join(", ")
    )))
}
