//! Time as a key: whether it comes at regular intervals, and the step that suits it.

use crate::input::plain::subset::Subset;
use jiff::civil::DateTime;

use crate::time::{self, Calendar, Moment, Period, Scope, Step};

/// This many rows have a line each on a small screen. Up to `MOST_ROWS` can still be read.
const FITTING_ROWS: usize = 24;
pub(crate) const MOST_ROWS: usize = 62;
const MOST_YEARS: usize = 120;
const FEW_ROWS: usize = 5;

/// Returns the precision of the column's times, and their scope, judged by its first values.
pub(crate) fn precision(records: &Subset<'_, '_>, column: usize) -> Option<(Period, Scope)> {
    let cells = records
        .records
        .iter()
        .map(|&record| records.sample.records[record].cell(column))
        .filter(|cell| !cell.is_empty());
    let some: Vec<_> = cells.take(50).map(time::parse).collect();
    let finest = some
        .iter()
        .flatten()
        .min_by_key(|moment| moment.precision)
        .filter(|_| 2 * some.iter().flatten().count() >= some.len());
    finest.map(|moment| (moment.precision, moment.scope))
}

/// Returns whether the records are events at most minutes apart, for which a count is the natural
/// chart.
pub(crate) fn is_log(records: &Subset<'_, '_>) -> bool {
    let is_fast = |&column: &usize| {
        let is_fine = precision(records, column)
            .is_some_and(|(period, scope)| period <= Period::Second && scope != Scope::Day);
        let times = is_fine.then(|| Times::of(records, column));
        // A sensor's readings are close together too, but evenly spaced and one for each time.
        let is_busy = |times: &Times| {
            2 * times.moments.len() < records.len() && !records.is_grid(&records.telling_keys())
        };
        times.is_some_and(|times| {
            times.usual_gap.is_some_and(|gap| gap < 300.0)
                && (times.beat.is_none() || is_busy(&times))
        })
    };
    records.len() > 30 && records.sample.times().iter().take(2).any(is_fast)
}

/// The distinct times of a column.
pub(crate) struct Times {
    pub moments: Vec<Moment>,
    /// The median seconds between them.
    pub usual_gap: Option<f64>,
    /// The usual gap, if the times come at a steady beat, as readings do and events do not.
    pub beat: Option<f64>,
    /// Whether the times first appear in rising order.
    pub are_sorted: bool,
}

impl Times {
    pub fn of(records: &Subset<'_, '_>, column: usize) -> Self {
        let (all, calendar) = records.sample.moments(column);
        let moments: Vec<_> = records
            .present(column)
            .into_iter()
            .filter_map(|code| all[code])
            .collect();
        let mut times: Vec<_> = moments.iter().map(|moment| calendar.time(moment)).collect();
        // Weekdays and months may come in any order.
        let are_sorted =
            times.is_sorted() || moments.iter().any(|moment| moment.scope != Scope::Calendar);
        times.sort_unstable();
        let mut steps: Vec<_> = times
            .windows(2)
            .map(|pair| pair[1].duration_since(pair[0]).as_secs_f64())
            .collect();
        steps.sort_by(f64::total_cmp);
        let is_steady =
            |usual: &f64| steps[steps.len() * 3 / 4] - steps[steps.len() / 8] <= 0.12 * usual;
        let usual_gap = steps.get(steps.len() / 2).copied();
        Self {
            moments,
            usual_gap,
            beat: usual_gap.filter(is_steady),
            are_sorted,
        }
    }
}

/// Returns the sorted times without a few at either end that lie far from all the rest.
fn without_strays(mut times: &[DateTime]) -> &[DateTime] {
    let few = (times.len() / 50).max(usize::from(times.len() > 5));
    let seconds = |times: &[DateTime]| {
        times[times.len() - 1]
            .duration_since(times[0])
            .as_secs_f64()
    };
    let is_core = |core: &&[DateTime]| seconds(core) > 0.0 && 20.0 * seconds(core) < seconds(times);
    let cuts =
        [(0, few), (few, 0), (few, few)].map(|(start, end)| &times[start..times.len() - end]);
    if let Some(core) = cuts.into_iter().find(is_core) {
        times = core;
    }
    times
}

/// Returns the finest period that gives few enough rows for this many records. If that leaves only
/// a handful, a finer one or a multiple of that.
pub(crate) fn fitting_step(moments: &[Moment], records: usize, given: Calendar) -> Option<Step> {
    let calendar = given.learn(moments);
    let finest = moments
        .iter()
        .min_by_key(|moment| calendar.precision(moment))?;
    let mut all: Vec<_> = moments.iter().map(|moment| calendar.time(moment)).collect();
    all.sort_unstable();
    all.dedup();
    let times = without_strays(&all);
    // Empty steps count as rows too, or ten events in a year would be drawn by the minute.
    let rows = |step: Step| {
        let span = step.index(times[times.len() - 1]) - step.index(times[0]);
        // A regular series, such as a census every ten years, has no empty steps to count.
        let gaps = times
            .windows(2)
            .map(|pair| step.index(pair[1]) - step.index(pair[0]))
            .filter(|&gap| gap > 0);
        let stride = if step.period == Period::Year {
            gaps.min().unwrap_or(1)
        } else {
            1
        };
        (span / stride + 1) as usize
    };
    let precision = calendar.precision(finest);
    let steps = Step::usual()
        .filter(|step| step.period >= precision && step.period.suits(precision, finest.scope));
    let periods: Vec<_> = steps.clone().filter(|step| step.count == 1).collect();
    let fits = |step: &Step| {
        rows(*step)
            <= if step.period == Period::Year {
                MOST_YEARS
            } else {
                FITTING_ROWS
            }
    };
    let place = periods
        .iter()
        .position(fits)
        .or(periods.len().checked_sub(1))?;
    let finer = periods[..place].last().copied().filter(|_| {
        rows(periods[place]) < FEW_ROWS + 2 * usize::from(periods[place].period == Period::Week)
    });
    let multiple = || {
        steps
            .clone()
            .find(|step| fits(step) && rows(*step) <= records / 3 && rows(*step) >= FEW_ROWS)
    };
    let fitting = finer
        .and_then(|finer| {
            if rows(finer) <= MOST_ROWS {
                Some(finer)
            } else {
                multiple()
            }
        })
        .unwrap_or(periods[place]);
    // Dates that are all the first of a month stand for months.
    let is_exact = |step: &&Step| {
        step.period != Period::Week
            && all.len() > 2
            && all.iter().all(|&time| step.start(time) == time)
    };
    Some(
        periods
            .iter()
            .rfind(is_exact)
            .copied()
            .filter(|exact| exact.seconds() > fitting.seconds())
            .unwrap_or(fitting),
    )
}
