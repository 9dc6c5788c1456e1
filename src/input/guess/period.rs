//! The period that a time axis is summed by.

use std::collections::BTreeSet;

use super::{Plan, is_time};
use crate::input::profile::Profile;
use crate::input::recipe::Rows;
use crate::input::{ReadError, ReadOptions};
use crate::support::text::quoted;
use crate::time::{self, Calendar, DateOrder, Moment, Period, Scope};

/// So many rows have a line each on a small screen; up to `MOST_ROWS` can still be read.
const FITTING_ROWS: usize = 24;
const MOST_ROWS: usize = 62;
const MOST_YEARS: usize = 120;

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

/// The finest period that gives few enough rows, unless that leaves only a handful.
pub(in crate::input) fn fitting_period(moments: &[Moment], order: Option<DateOrder>) -> Option<Period> {
    let finest = moments.iter().min_by_key(|moment| moment.precision)?;
    let calendar = Calendar::given(order, None).learn(moments);
    let times = moments.iter().map(|moment| calendar.time(moment));
    let span = times.clone().max()?.duration_since(times.clone().min()?).as_secs_f64();
    // Periods with no record count too, or a few scattered events would be told by the minute.
    let rows = |period: Period| {
        let starts = BTreeSet::from_iter(times.clone().map(|time| period.start(time)));
        // But a census has no empty years: it steps over them.
        let gaps = starts.iter().zip(starts.iter().skip(1)).map(|(from, to)| to.duration_since(*from).as_secs_f64());
        let step = gaps.reduce(f64::min).filter(|_| period == Period::Year).unwrap_or(period.seconds());
        (period, starts.len().max((span / step) as usize))
    };
    let choices = Vec::from_iter(
        Period::ALL
            .into_iter()
            .filter(|period| *period >= Period::Minute && period.suits(finest.precision, finest.scope))
            .map(rows),
    );
    let fits =
        |&(period, rows): &(Period, usize)| rows <= if period == Period::Year { MOST_YEARS } else { FITTING_ROWS };
    let place = choices.iter().position(fits).or(choices.len().checked_sub(1))?;
    let finer = choices[..place].last().filter(|finer| choices[place].1 < 5 && finer.1 <= MOST_ROWS);
    // Dates that are all the first of a month stand for months.
    let is_exact = |period: &Period| {
        *period != Period::Week
            && moments.iter().all(|moment| period.start(calendar.time(moment)) == calendar.time(moment))
    };
    let exact = choices.iter().map(|choice| choice.0).rfind(|period| moments.len() > 2 && is_exact(period));
    Some(finer.unwrap_or(&choices[place]).0).max(exact)
}

/// Chooses a period for raw records, or checks that a given one has times to work on.
pub(super) fn settle(profile: &Profile<'_>, plan: &mut Plan, options: &ReadOptions) -> Result<(), ReadError> {
    let recipe = &mut plan.recipe;
    let timed = [recipe.rows.column(), recipe.streams]
        .into_iter()
        .flatten()
        .find_map(|column| Some((column, precision(profile, column)?)));
    let Some(period) = recipe.period else {
        // Nobody who asks for rows of timestamps wants one for each second.
        let is_fine = |&(column, (precision, _)): &(usize, (Period, Scope))| {
            recipe.rows == Rows::Summed(column)
                && is_time(profile, column)
                && (plan.is_period_open
                    || (options.auto && precision <= Period::Minute && profile.columns[column].distinct > MOST_ROWS))
        };
        recipe.period =
            timed.filter(is_fine).and_then(|(column, _)| fitting_period(&moments(profile, column), options.date_order));
        plan.is_period_open = recipe.period.is_some();
        plan.is_chosen |= plan.is_period_open;
        // Weeks do not add up to months, should the rest of the file call for those.
        plan.gathering = timed
            .zip(recipe.period)
            .map(|((column, _), period)| (column, if period == Period::Week { Period::Day } else { period }));
        return Ok(());
    };
    plan.is_period_open = false;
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
    if !period.suits(precision, scope) {
        let suiting =
            Vec::from_iter(Period::ALL.into_iter().filter(|period| period.suits(precision, scope)).map(Period::name));
        return Err(ReadError::new(format!(
            "--by {}: these times do not tell that; give one of {}",
            period.name(),
            suiting.join(", ")
        )));
    }
    plan.gathering = timed.map(|(column, _)| (column, period));
    if let Some((column, _)) = timed.filter(|&(column, _)| recipe.rows == Rows::Labelled(column)) {
        recipe.rows = Rows::Summed(column);
    }
    Ok(())
}
