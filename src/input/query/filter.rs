//! `--where`: conditions that a record must meet.

use crate::input::read::sample::Sample;
use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::keys;
use crate::input::read::cell::format::{self, ColumnFormat};
use crate::input::read::cell::number::{self, Marks, Parsed};
use crate::input::read::cell::{Cell, units};
use crate::input::read::frame::Header;
use crate::input::{ReadError, list};
use crate::support::text::quoted;
use crate::time::{self, Calendar, DateOrder, Moment, Scope, ShortDuration, duration};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    IsNot,
    AtMost,
    AtLeast,
    Is,
    Below,
    Above,
    Lacks,
    Holds,
}

/// Longer signs come first, so that `<=` is not taken for `<`.
const SIGNS: [(&str, Relation); 8] = [
    ("!=", Relation::IsNot),
    ("<=", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("=", Relation::Is),
    ("<", Relation::Below),
    (">", Relation::Above),
    ("!~", Relation::Lacks),
    ("~", Relation::Holds),
];

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Operand {
    /// A set of texts, which must match exactly.
    Values(BTreeSet<String>),
    /// A bound, or a list as people type it. As a number it equals any spelling of itself, and as a
    /// time it stands for its whole period.
    Typed {
        text: String,
        /// The digits, and what stands around them.
        number: Option<(f64, Marks)>,
        time: Option<Moment>,
    },
    /// Text to look for, as it was typed and in lower case.
    Part { text: String, lower: String },
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Filter {
    pub column: usize,
    pub relation: Relation,
    pub operand: Operand,
}

/// How the column of a condition is written, as far as the first records show.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Notation {
    format: ColumnFormat,
    are_times: bool,
    /// The cells are times though they look like numbers, as `20310314` does.
    are_stamps: bool,
    /// The operand has a unit, and the cells have another.
    has_other_unit: bool,
    calendar: Calendar,
}

impl Relation {
    /// Returns whether the relation holds, given how the cell compares with the operand, if it does
    /// at all.
    fn holds(self, ordering: Option<Ordering>) -> bool {
        match self {
            Self::Is | Self::Holds => ordering == Some(Ordering::Equal),
            Self::IsNot | Self::Lacks => ordering != Some(Ordering::Equal),
            Self::Below => ordering.is_some_and(Ordering::is_lt),
            Self::AtMost => ordering.is_some_and(Ordering::is_le),
            Self::Above => ordering.is_some_and(Ordering::is_gt),
            Self::AtLeast => ordering.is_some_and(Ordering::is_ge),
        }
    }

    /// Compares a cell with a time. That stands for its whole period: every day of 2031 is at most
    /// "2031".
    fn holds_for_time(
        self,
        cell: &str,
        (operand, bound): (&str, Moment),
        calendar: Calendar,
    ) -> Result<bool, ReadError> {
        let Some(time) = time::parse(cell).filter(|time| time.scope == bound.scope) else {
            return Ok(self.holds(None));
        };
        let holds_under = |calendar: Calendar| {
            let start = |moment: &Moment| calendar.precision(&bound).start(calendar.time(moment));
            self.holds(Some(start(&time).cmp(&start(&bound))))
        };
        let holds = holds_under(calendar);
        // An open order of day and month is an error only if it changes the answer.
        let open = [(&time, cell), (&bound, operand)]
            .into_iter()
            .find(|(moment, _)| calendar.leaves_open(moment));
        if let Some((_, text)) = open
            && holds != holds_under(calendar.with_order(DateOrder::Mdy))
        {
            return Err(ReadError::ambiguous_dates(time::ambiguity(text)));
        }
        Ok(holds)
    }

    fn is_search(self) -> bool {
        matches!(self, Self::Holds | Self::Lacks)
    }
}

impl Filter {
    pub fn keeping(column: usize, values: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            column,
            relation: Relation::Is,
            operand: Operand::Values(values.into_iter().map(Into::into).collect()),
        }
    }

    pub fn dropping(column: usize, values: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            relation: Relation::IsNot,
            ..Self::keeping(column, values)
        }
    }

    /// Makes a filter from an operand as it would be typed.
    pub fn new(column: usize, relation: Relation, operand: &str) -> Self {
        let operand = match list::exact(operand)
            .filter(|_| matches!(relation, Relation::Is | Relation::IsNot))
        {
            Some(values) => Operand::Values(values),
            None if relation.is_search() => Operand::Part {
                text: operand.into(),
                lower: operand.to_lowercase(),
            },
            None => Operand::Typed {
                text: operand.into(),
                number: typed_number(operand),
                time: time::parse(operand),
            },
        };
        Self {
            column,
            relation,
            operand,
        }
    }

    pub(crate) fn parse(text: &str, header: &Header) -> Result<Self, ReadError> {
        let split = |at: usize| {
            SIGNS.iter().find_map(|&(sign, relation)| {
                Some((&text[..at], relation, text[at..].strip_prefix(sign)?.trim()))
            })
        };
        let splits: Vec<_> = text
            .char_indices()
            .filter_map(|(at, _)| split(at))
            .collect();
        // A column's name may hold a sign too. In `a~b=1`, a column "a~b" comes before a column
        // "a".
        let known = splits
            .iter()
            .filter(|(name, ..)| header.column(name, "").is_ok());
        let named = known
            .min_by_key(|(_, relation, _)| relation.is_search())
            .or(splits.first());
        let &(name, relation, operand) = named.ok_or_else(|| {
            ReadError::new(format!(
                "--where {}: write a column, a sign and a value, as in 'Year>=2000' or \
                 'City=Oslo,Lima'",
                quoted(text)
            ))
        })?;
        let filter = Self::new(header.column(name, "--where")?, relation, operand);
        if !filter.is_list()
            && duration::parse(operand).is_none()
            && matches!(
                filter.operand,
                Operand::Typed {
                    number: None,
                    time: None,
                    ..
                }
            )
        {
            return Err(ReadError::new(format!(
                "--where {}: only numbers, dates and durations can be compared; text takes = != ~ \
                 or !~",
                quoted(text)
            )));
        }
        Ok(filter)
    }

    pub fn is_list(&self) -> bool {
        matches!(self.relation, Relation::Is | Relation::IsNot)
    }

    /// Writes the filter as `parse` reads it.
    pub fn text(&self, header: &Header) -> String {
        let operand = match &self.operand {
            Operand::Values(values) => list::written(values),
            Operand::Typed { text, .. } | Operand::Part { text, .. } => text.clone(),
        };
        format!(
            "{}{}{operand}",
            header.reference(self.column),
            SIGNS[self.relation as usize].0
        )
    }

    pub(crate) fn notation(&self, sample: Sample<'_>) -> Notation {
        let Operand::Typed {
            text, time: bound, ..
        } = &self.operand
        else {
            return Notation::default();
        };
        let format = sample.format(self.column);
        // Among durations `2000s` is no decade, and `0:35:00` is a time of day only beside another.
        let are_times = sample.first_time(self.column).is_some_and(|time| {
            format
                .durations
                .filter(|durations| durations.has_seconds || !durations.is_lettered)
                .is_none_or(|durations| {
                    durations.may_be_clock
                        && !sample.drawn.contains(&self.column)
                        && bound.is_none_or(|bound| bound.scope == time.scope)
                })
        });
        let unit = units::split(text).map(|(_, unit)| unit);
        Notation {
            are_times,
            are_stamps: are_times && sample.are_stamps(self.column),
            has_other_unit: unit
                .zip(format.unit)
                .is_some_and(|(typed, own)| typed != own),
            calendar: sample.calendar(self.column, *bound),
            format,
        }
    }

    /// Returns whether it puts numbers in order, so that a misread decimal mark would change what
    /// passes.
    pub(super) fn compares_numbers(&self) -> bool {
        !self.is_list()
            && matches!(
                self.operand,
                Operand::Typed {
                    number: Some(_),
                    ..
                }
            )
    }

    /// Returns the cell's value. In a list of values, one that cannot be compared is simply not
    /// listed.
    fn value(&self, cell: Cell<'_>, notation: &Notation) -> Result<Option<f64>, ReadError> {
        match notation.format.comparable(cell) {
            Ok(value) if !notation.has_other_unit => Ok(value),
            _ if self.is_list() => Ok(None),
            Ok(_) => Err(ReadError::new(format!(
                "--where: {} is in another unit than the condition; give that in the column's unit",
                quoted(cell.text)
            ))),
            Err(why) => Err(ReadError::new(format!(
                "--where: {} {why}",
                quoted(cell.text)
            ))),
        }
    }

    /// Returns the least and the greatest time that can pass, in microseconds, if the cells are
    /// compared as such times.
    pub(super) fn times(
        &self,
        notation: &Notation,
        calendar: Calendar,
        scope: Scope,
    ) -> Option<[i64; 2]> {
        let Operand::Typed {
            text,
            number,
            time: Some(bound),
        } = &self.operand
        else {
            return None;
        };
        let is_alike =
            notation.calendar == calendar && bound.scope == scope && !calendar.leaves_open(bound);
        if !(is_alike && notation.are_times && (number.is_none() || notation.are_stamps)) {
            return None;
        }
        let period = calendar.precision(bound);
        let start = time::microseconds(period.start(calendar.time(bound)));
        // Periods of one kind differ in length, but none is twice the usual one.
        let end = start + (2e6 * period.seconds()) as i64;
        match self.relation {
            Relation::AtLeast | Relation::Above => Some([start, i64::MAX]),
            Relation::Below => Some([i64::MIN, start - 1]),
            Relation::AtMost => Some([i64::MIN, end]),
            Relation::Is if !text.contains(',') => Some([start, end]),
            _ => None,
        }
    }

    /// Returns whether the cell meets the condition.
    pub(crate) fn passes(&self, cell: Cell<'_>, notation: &Notation) -> Result<bool, ReadError> {
        let is_found = match &self.operand {
            Operand::Values(values) => {
                let label = keys::label(cell.text);
                values.contains(cell.text) || label != cell.text && values.contains(&*label)
            }
            Operand::Part { lower, .. } => has_part(cell.text, lower),
            Operand::Typed { text, .. } if self.is_list() && list::is_listed(text, cell.text) => {
                true
            }
            Operand::Typed { text, number, time } => {
                return self.passes_typed(cell, notation, text, *number, *time);
            }
        };
        Ok(self.relation.holds(is_found.then_some(Ordering::Equal)))
    }

    /// Compares the cell with a typed operand as a list of times, a duration, a number or a time,
    /// whichever fits first.
    fn passes_typed(
        &self,
        cell: Cell<'_>,
        notation: &Notation,
        operand: &str,
        number: Option<(f64, Marks)>,
        time: Option<Moment>,
    ) -> Result<bool, ReadError> {
        let relation = self.relation;
        let are_years = || operand.split(',').all(|item| item.trim().len() == 4);
        if self.is_list()
            && notation.are_times
            && operand.contains(',')
            && (time.is_none() || are_years())
        {
            for item in operand.split(',') {
                if Self::new(self.column, Relation::Is, item.trim()).passes(cell, notation)? {
                    return Ok(relation.holds(Some(Ordering::Equal)));
                }
            }
            return Ok(relation.holds(None));
        }

        let has_durations = notation.format.durations.is_some();
        if has_durations
            && (time.is_none() || !notation.are_times)
            && let Some(value) = self.value(cell, notation)?
        {
            let bound = seconds(operand, notation.format.short_durations());
            if bound.is_none() && !self.is_list() {
                let text = format!(
                    "--where: {} is a duration, so give {} a unit, as in 90s or 2h",
                    quoted(cell.text),
                    quoted(operand)
                );
                return Err(ReadError::new(text));
            }
            return Ok(relation.holds(bound.and_then(|bound| value.partial_cmp(&bound))));
        }

        if let Some((digits, marks)) = number
            && !has_durations
            && (!notation.are_stamps || time.is_none())
            && let Some(value) = self.value(cell, notation)?
        {
            let bound = notation.format.typed_number(digits, marks);
            return Ok(relation.holds(value.partial_cmp(&bound)));
        }

        match time {
            Some(bound) => relation.holds_for_time(cell.text, (operand, bound), notation.calendar),
            None => Ok(relation.holds(None)),
        }
    }
}

/// Returns a duration to the nanosecond. Zero needs no unit.
pub(super) fn seconds(text: &str, short: ShortDuration) -> Option<f64> {
    let seconds = duration::parse(text).map(|length| format::seconds(length.hours(short)));
    seconds.or_else(|| number::rough(text).filter(|&number| number == 0.0))
}

fn has_part(text: &str, lower: &str) -> bool {
    if text.is_ascii() && !lower.is_empty() {
        text.as_bytes()
            .windows(lower.len())
            .any(|part| part.eq_ignore_ascii_case(lower.as_bytes()))
    } else {
        text.to_lowercase().contains(lower)
    }
}

/// Reads a number as it is typed in an option, with a decimal point where both marks would do.
fn typed_number(text: &str) -> Option<(f64, Marks)> {
    let digits = units::split(text).map_or(text, |(digits, _)| digits);
    match number::parse(digits) {
        Parsed::Number {
            point,
            comma,
            marks,
        } => Some((point.or(comma)?, marks)),
        _ => None,
    }
}
