//! Times as people write them, the periods that they fall in, and their order.

mod period;
mod spelling;
#[cfg(test)]
mod tests;

use jiff::civil::DateTime;

pub use period::Period;
pub(crate) use spelling::parse;

use crate::support::text::quoted;
use crate::table::Labels;

/// Which comes first in a date such as `03/04/2031`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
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
    /// No year is given: `Mar`, `Mar 14`, `Q1`.
    Year,
    Week,
    Day,
}

/// A time, under both orders of day and month. At least one reading exists.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Moment {
    readings: [Option<DateTime>; 2],
    /// The shortest period that it tells apart; a minute for anything finer.
    pub precision: Period,
    pub scope: Scope,
}

impl Moment {
    pub fn at(&self, order: DateOrder) -> Option<DateTime> {
        self.readings[order as usize]
    }

    /// The reading in `order` if it has one, and else the other.
    pub fn nearest(&self, order: DateOrder) -> DateTime {
        self.at(order).or(self.readings[0]).or(self.readings[1]).unwrap_or_default()
    }

    pub fn is_ambiguous(&self) -> bool {
        matches!(self.readings, [Some(one), Some(other)] if one != other)
    }

    /// The start of the period that holds it.
    pub fn floor(self, period: Period) -> Self {
        let first = self.readings[0].map(|time| period.start(time));
        let is_alike = self.readings[0] == self.readings[1];
        Self {
            readings: [first, if is_alike { first } else { self.readings[1].map(|time| period.start(time)) }],
            ..self
        }
    }
}

/// The order that these times allow, if they allow only one.
pub(crate) fn evident_order<'a>(moments: impl Iterator<Item = &'a Moment> + Clone) -> Option<DateOrder> {
    let fits = |order| moments.clone().all(|moment| moment.at(order).is_some());
    match (fits(DateOrder::Dmy), fits(DateOrder::Mdy)) {
        (true, false) => Some(DateOrder::Dmy),
        (false, true) => Some(DateOrder::Mdy),
        _ => None,
    }
}

pub(crate) fn ambiguity(date: &str) -> String {
    format!("{} may have the day or the month first; say which with --date-order dmy or --date-order mdy", quoted(date))
}

/// Each label's time, if at least three quarters have one. The rest are the likes of "Other".
pub(crate) fn of_labels(labels: &Labels) -> Option<Vec<Option<Moment>>> {
    let (mut moments, mut misses) = (Vec::new(), 0);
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

/// Whether the labels lie along a line of time. Weekdays only go round.
pub(crate) fn is_axis(labels: &Labels) -> bool {
    let step = labels.len().div_ceil(200).max(1);
    let some = labels.iter().step_by(step).collect();
    labels.len() > 1 && of_labels(&some).is_some_and(|all| all.iter().flatten().all(|one| one.scope != Scope::Week))
}

/// The indices in time order, with what is no time last. Fails with a message if that depends on
/// which of day and month comes first, and nothing tells.
pub(crate) fn sorted(
    labels: &Labels,
    moments: &[Option<Moment>],
    order: Option<DateOrder>,
) -> Result<Vec<usize>, String> {
    let sort = |order: DateOrder| {
        let mut indices = Vec::from_iter(0..moments.len());
        indices.sort_by_key(|&index| moments[index].map_or(DateTime::MAX, |moment| moment.nearest(order)));
        indices
    };
    let known = order.or_else(|| evident_order(moments.iter().flatten()));
    let indices = sort(known.unwrap_or(DateOrder::Dmy));
    match moments.iter().position(|moment| moment.is_some_and(|moment| moment.is_ambiguous())) {
        Some(index) if known.is_none() && indices != sort(DateOrder::Mdy) => Err(ambiguity(labels.get(index))),
        _ => Ok(indices),
    }
}
