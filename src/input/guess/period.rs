//! The step that a time axis is aggregated by.

use super::{Plan, is_time};
use crate::input::profile::{Kind, Profile};
use crate::input::query::{Aggregation, Rows};
use crate::input::{ReadError, ReadOptions};
use crate::support::text::quoted;
use crate::time::{self, Calendar, Moment, Period, Scope, Step};

/// So many rows have a line each on a small screen; up to `MOST_ROWS` can still be read.
const FITTING_ROWS: usize = 24;
const MOST_ROWS: usize = 62;
const MOST_YEARS: usize = 120;
const FEW_ROWS: usize = 5;

fn moments(profile: &Profile<'_>, column: usize) -> Vec<Moment> {
    profile.values(column).filter_map(time::parse).collect()
}

/// How finely the column tells time, and on what.
pub(super) fn precision(profile: &Profile<'_>, column: usize) -> Option<(Period, Scope)> {
    let some = Vec::from_iter(profile.values(column).take(50).map(time::parse));
    let finest = some
        .iter()
        .flatten()
        .min_by_key(|moment| moment.precision)
        .filter(|_| 2 * some.iter().flatten().count() >= some.len());
    finest.map(|moment| (moment.precision, moment.scope))
}

/// Whether the times come at a steady beat, as readings do and events do not.
pub(super) fn is_regular(profile: &Profile<'_>, column: usize) -> bool {
    let moments = moments(profile, column);
    let calendar = Calendar::of(&moments);
    let step = |pair: &[Moment]| calendar.time(&pair[1]).duration_since(calendar.time(&pair[0])).as_secs_f64();
    let mut steps = Vec::from_iter(moments.windows(2).map(step));
    steps.sort_by(f64::total_cmp);
    steps.is_empty()
        || (steps[steps.len() / 8] - steps[steps.len() * 3 / 4]).abs() <= 0.12 * steps[steps.len() / 2].abs()
}

/// The sorted times without a few at either end that lie far from all the rest.
fn without_strays(mut times: &[jiff::civil::DateTime]) -> &[jiff::civil::DateTime] {
    let few = (times.len() / 50).max(usize::from(times.len() > 5));
    let seconds = |times: &[jiff::civil::DateTime]| times[times.len() - 1].duration_since(times[0]).as_secs_f64();
    let is_core = |core: &&[jiff::civil::DateTime]| seconds(core) > 0.0 && 20.0 * seconds(core) < seconds(&times[..]);
    let cuts = [(0, few), (few, 0), (few, few)].map(|(start, end)| &times[start..times.len() - end]);
    if let Some(core) = cuts.into_iter().find(is_core) {
        times = core;
    }
    times
}

/// The finest period that gives few enough rows for so many records. If that leaves only a handful, a finer
/// one or a multiple of that.
pub(in crate::input) fn fitting_step(moments: &[Moment], records: usize, given: Calendar) -> Option<Step> {
    let calendar = given.learn(moments);
    let finest = moments.iter().min_by_key(|moment| calendar.precision(moment))?;
    let mut all = Vec::from_iter(moments.iter().map(|moment| calendar.time(moment)));
    all.sort_unstable();
    all.dedup();
    let times = without_strays(&all);
    // Steps with no record count too, or a few scattered events would be told by the minute.
    let rows = |step: Step| {
        let span = step.index(times[times.len() - 1]) - step.index(times[0]);
        // But a census has no empty years: it steps over them.
        let gaps = times.windows(2).map(|pair| step.index(pair[1]) - step.index(pair[0])).filter(|&gap| gap > 0);
        let stride = if step.period == Period::Year { gaps.min().unwrap_or(1) } else { 1 };
        (span / stride + 1) as usize
    };
    let precision = calendar.precision(finest);
    let steps = Step::usual().filter(|step| step.period >= precision && step.period.suits(precision, finest.scope));
    let periods = Vec::from_iter(steps.clone().filter(|step| step.count == 1));
    let fits = |step: &Step| rows(*step) <= if step.period == Period::Year { MOST_YEARS } else { FITTING_ROWS };
    let place = periods.iter().position(fits).or(periods.len().checked_sub(1))?;
    let finer = periods[..place].last().copied().filter(|_| rows(periods[place]) < FEW_ROWS);
    let multiple = || steps.clone().find(|step| fits(step) && rows(*step) <= records / 3 && rows(*step) >= FEW_ROWS);
    let fitting = finer
        .and_then(|finer| if rows(finer) <= MOST_ROWS { Some(finer) } else { multiple() })
        .unwrap_or(periods[place]);
    // Dates that are all the first of a month stand for months.
    let is_exact =
        |step: &&Step| step.period != Period::Week && all.len() > 2 && all.iter().all(|&time| step.start(time) == time);
    Some(periods.iter().rfind(is_exact).copied().filter(|exact| exact.seconds() > fitting.seconds()).unwrap_or(fitting))
}

/// Chooses a step for raw records, or checks that a given one has times to work on.
pub(super) fn settle(profile: &Profile<'_>, plan: &mut Plan, options: &ReadOptions) -> Result<(), ReadError> {
    let recipe = &mut plan.recipe;
    let timed = [recipe.rows.column(), recipe.streams]
        .into_iter()
        .flatten()
        .find_map(|column| Some((column, precision(profile, column)?)));
    recipe.time = timed.map(|(column, _)| column);
    let is_timed = recipe.last.is_some() || recipe.aggregation == Aggregation::Last && recipe.step.is_none();
    if is_timed {
        recipe.time = recipe.time.or(profile.of_kind(|kind| kind == Kind::Time).first().copied());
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
    if let Rows::Labelled(column) = recipe.rows
        && (recipe.last.is_some()
            || recipe.step.is_some() && timed.is_some()
            || options.aggregate.is_some() && options.label.is_none() && !profile.is_unique(&[column]))
    {
        recipe.rows = Rows::Grouped(column);
    }
    let Some(step) = recipe.step else {
        // Nobody who asks for rows of timestamps wants one for each second.
        let is_fine = |&(column, (precision, _)): &(usize, (Period, Scope))| {
            recipe.rows == Rows::Grouped(column)
                && is_time(profile, column)
                && (plan.is_step_open
                    || (options.auto && precision <= Period::Minute && profile.columns[column].distinct > MOST_ROWS))
        };
        recipe.step = timed
            .filter(is_fine)
            .and_then(|(column, _)| fitting_step(&moments(profile, column), profile.records.len(), options.calendar()));
        plan.is_chosen |= recipe.step.is_some();
        plan.is_step_open = recipe.step.is_some() && !profile.is_whole;
        return Ok(());
    };
    plan.is_step_open = false;
    let named = || {
        recipe
            .values
            .iter()
            .find_map(|&column| time::parse(profile.header.given_name(column)))
            .map(|moment| (moment.precision, moment.scope))
    };
    let (precision, scope) = timed.map(|(_, kind)| kind).or_else(named).ok_or_else(|| {
        let rows = recipe.rows.column().map_or("the rows".into(), |column| quoted(&profile.header.name(column)));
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
