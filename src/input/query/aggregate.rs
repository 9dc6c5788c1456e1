//! How the values that share a cell combine. Cells, periods, merged names and "Other" all use this
//! one type.

use super::exact::Exact;
use crate::input::Position;

/// How records that share a cell combine.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Aggregation {
    /// The sum of their values.
    #[default]
    Sum,
    /// The mean of those that have a value.
    Mean,
    /// The largest.
    Max,
    /// The latest by time, or else the last in the file.
    Last,
}

impl Aggregation {
    pub(crate) const ALL: [Self; 4] = [Self::Sum, Self::Mean, Self::Max, Self::Last];

    /// Returns the name that the command line uses.
    pub fn name(self) -> &'static str {
        ["sum", "mean", "max", "last"][self as usize]
    }

    pub(crate) fn summary(self) -> &'static str {
        [
            "their sum",
            "the mean of those that have a value",
            "the largest",
            "the latest, else the last in the file",
        ][self as usize]
    }

    /// Returns whether its result alone is too little to merge it again.
    pub(super) fn has_state(self) -> bool {
        matches!(self, Self::Mean | Self::Last)
    }
}

/// A record's time in microseconds, or `i64::MIN` for none, and its position.
pub(super) type When = (i64, Position);

#[derive(Debug, Clone, Copy, Default)]
pub(super) enum Aggregate {
    #[default]
    Empty,
    Sum(Exact),
    Mean(Exact, u64),
    Max(f64),
    Last(When, f64),
}

impl Aggregate {
    #[inline]
    pub fn of(aggregation: Aggregation, value: f64, when: When) -> Self {
        match aggregation {
            Aggregation::Sum => Self::Sum(Exact::of(value)),
            Aggregation::Mean => Self::Mean(Exact::of(value), 1),
            Aggregation::Max => Self::Max(value),
            Aggregation::Last => Self::Last(when, value),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, aggregation: Aggregation, value: f64, when: When) {
        match self {
            // What `merge` would do, without building the other first.
            Self::Sum(sum) => sum.add(Exact::of(value)),
            _ => self.merge(Self::of(aggregation, value, when)),
        }
    }

    /// Takes in another of the same aggregation. The order of merging does not show.
    #[inline]
    pub fn merge(&mut self, other: Self) {
        match (&mut *self, other) {
            (Self::Sum(sum), Self::Sum(more)) => sum.add(more),
            (Self::Mean(sum, count), Self::Mean(more, others)) => {
                sum.add(more);
                *count += others;
            }
            (Self::Max(max), Self::Max(other)) => *max = max.max(other),
            (Self::Last(when, _), Self::Last(then, _)) if then < *when => {}
            (_, Self::Empty) => {}
            _ => *self = other,
        }
    }

    /// Gives the aggregate this time, if its records had none.
    pub fn at(self, time: i64) -> Self {
        if let Self::Last((i64::MIN, position), value) = self {
            Self::Last((time, position), value)
        } else {
            self
        }
    }

    /// Returns the result, which is NaN if nothing was added.
    pub fn value(self) -> f64 {
        match self {
            Self::Empty => f64::NAN,
            Self::Sum(sum) => sum.divided_by(1),
            Self::Mean(sum, count) => sum.divided_by(count),
            Self::Max(value) | Self::Last(_, value) => value,
        }
    }
}
