//! Times as people write them, the periods that they fall in, and their order.

mod calendar;
mod clock;
pub(crate) mod duration;
mod names;
mod parse;
mod period;
mod step;
#[cfg(test)]
mod tests;

use jiff::civil::{Date, DateTime, Time};

pub(crate) use calendar::Calendar;
pub use duration::ShortDuration;
pub(crate) use parse::parse;
pub use period::Period;
pub(crate) use step::{Step, at_second, microseconds};

use crate::support::text::quoted;
use crate::table::Labels;

/// Which comes first in a date such as `03/04/2031`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum DateOrder {
    /// The day: 3 April.
    Dmy,
    /// The month: March 4.
    Mdy,
}

impl DateOrder {
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Dmy { "dmy" } else { "mdy" }
    }
}

/// What a time is placed on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    Calendar,
    /// A time with no year: `Mar`, `Mar 14`, `Q1`.
    Year,
    Week,
    Day,
}

/// The two ways in which some spellings can be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Ambiguity {
    None,
    /// `03/04/2031`
    DayOrMonth,
    /// `2024030514` is an hour of 2024, or a Unix time.
    StampOrEpoch,
    /// `2001-02`
    SeasonOrMonth,
}

/// A time as one cell spells it. A `Calendar` for its column says which reading holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Moment {
    /// The two ways to read the text, of which at least one exists.
    readings: [Option<DateTime>; 2],
    fork: Ambiguity,
    pub has_short_year: bool,
    /// The shortest period that it tells apart; a second for anything finer.
    pub precision: Period,
    pub scope: Scope,
}

impl Moment {
    fn at(time: DateTime, precision: Period, scope: Scope) -> Self {
        Self {
            readings: [Some(time), None],
            fork: Ambiguity::None,
            has_short_year: false,
            precision,
            scope,
        }
    }

    fn on(date: Date, precision: Period, scope: Scope) -> Self {
        Self::at(date.to_datetime(Time::midnight()), precision, scope)
    }

    fn ambiguous(
        readings: [Option<DateTime>; 2],
        fork: Ambiguity,
        precision: Period,
    ) -> Option<Self> {
        let moment = Self {
            readings,
            fork,
            has_short_year: false,
            precision,
            scope: Scope::Calendar,
        };
        (readings != [None; 2]).then_some(moment)
    }

    /// Returns the wanted reading if it exists, and else the other.
    fn reading(&self, place: usize) -> DateTime {
        self.readings[place]
            .or(self.readings[1 - place])
            .unwrap_or_default()
    }

    /// Returns the start of the step that holds it. Without its century a day has no week, and so
    /// stays a day.
    #[inline]
    pub fn floor(self, step: Step) -> Self {
        let needs_century =
            step.period == Period::Week || step.period >= Period::Day && step.count > 1;
        let step = if self.has_short_year && needs_century {
            Period::Day.into()
        } else {
            step
        };
        Self {
            readings: self
                .readings
                .map(|reading| reading.map(|time| step.start(time))),
            ..self
        }
    }
}

pub(crate) fn ambiguity(date: &str) -> String {
    format!(
        "{} may have the day or the month first; say which with --date-order dmy or --date-order \
         mdy",
        quoted(date)
    )
}

/// Returns each label's time, if at least three quarters have one. The rest are the likes of
/// "Other".
pub(crate) fn of_labels(labels: &Labels) -> Option<Vec<Option<Moment>>> {
    let mut moments = Vec::new();
    let mut misses = 0;
    for label in labels.iter() {
        let moment = parse(label);
        misses += usize::from(moment.is_none());
        if misses > labels.len() / 4 || misses > 20 + moments.len() / 2 {
            return None;
        }
        moments.push(moment);
    }
    Some(moments)
}

/// Returns whether the labels are times on an axis. Weekdays are not, since they form a cycle.
pub(crate) fn is_axis(labels: &Labels) -> bool {
    let step = labels.len().div_ceil(200).max(1);
    let some = labels.iter().step_by(step).collect();
    labels.len() > 1
        && of_labels(&some)
            .is_some_and(|all| all.iter().flatten().all(|one| one.scope != Scope::Week))
}

/// Returns the indices in time order, with what is no time last. Fails with a message if that
/// depends on which of day and month comes first, and nothing tells.
pub(crate) fn sorted(
    labels: &Labels,
    moments: &[Option<Moment>],
    order: Option<DateOrder>,
) -> Result<Vec<usize>, String> {
    let calendar = Calendar::given(order, None).learn(moments.iter().flatten());
    let sort = |calendar: Calendar| {
        let mut indices: Vec<_> = (0..moments.len()).collect();
        indices.sort_by_cached_key(|&index| {
            moments[index].map_or(DateTime::MAX, |moment| calendar.time(&moment))
        });
        indices
    };
    let indices = sort(calendar);
    match moments
        .iter()
        .position(|moment| moment.is_some_and(|moment| calendar.leaves_open(&moment)))
    {
        Some(index) if indices != sort(calendar.with_order(DateOrder::Mdy)) => {
            Err(ambiguity(labels.get(index)))
        }
        _ => Ok(indices),
    }
}
