//! `--where`: conditions that a record must meet.

use std::cmp::Ordering;

use super::cell::number::{self, Parsed};
use super::format::Record;
use super::frame::Header;
use super::{Decimal, ReadError, ReadOptions};
use crate::support::text::quoted;
use crate::time::{self, Calendar, DateOrder, Moment};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    IsNot,
    AtMost,
    AtLeast,
    Is,
    Below,
    Above,
}

/// Longer signs come first, so that `<=` is not taken for `<`.
const SIGNS: [(&str, Relation); 6] = [
    ("!=", Relation::IsNot),
    ("<=", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("=", Relation::Is),
    ("<", Relation::Below),
    (">", Relation::Above),
];

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Filter {
    pub column: usize,
    pub relation: Relation,
    /// What follows the sign: a list for `=` and `!=`, and else one bound.
    pub operand: String,
    number: Option<f64>,
    time: Option<Moment>,
}

/// How the file writes numbers and dates, as far as is known before it is read.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Spelling {
    has_decimal_comma: bool,
    calendar: Calendar,
}

impl Spelling {
    pub fn of(filters: &[Filter], sample: &[Record], options: &ReadOptions) -> Self {
        let cells = || filters.iter().flat_map(|filter| sample.iter().map(|record| record.cell(filter.column)));
        let moments =
            Vec::from_iter(cells().filter_map(time::parse).chain(filters.iter().filter_map(|filter| filter.time)));
        let needs_comma = || cells().any(|cell| matches!(number::parse(cell), Parsed::Number { point: None, .. }));
        Self {
            has_decimal_comma: options.decimal.map_or_else(needs_comma, |decimal| decimal == Decimal::Comma),
            calendar: options.calendar().learn(&moments),
        }
    }
}

impl Filter {
    pub fn new(column: usize, relation: Relation, operand: &str) -> Self {
        Self {
            column,
            relation,
            operand: operand.to_owned(),
            number: number::rough(operand),
            time: time::parse(operand),
        }
    }

    pub(super) fn parse(text: &str, header: &Header) -> Result<Self, ReadError> {
        let split = |at: usize| {
            SIGNS
                .iter()
                .find_map(|&(sign, relation)| Some((&text[..at], relation, text[at..].strip_prefix(sign)?.trim())))
        };
        let splits = Vec::from_iter(text.char_indices().filter_map(|(at, _)| split(at)));
        // A column's name may hold a sign too.
        let named = splits.iter().find(|(name, ..)| header.column(name, "").is_ok()).or(splits.first());
        let &(name, relation, operand) = named.ok_or_else(|| {
            ReadError::new(format!(
                "--where {}: write a column, a sign and a value, as in 'Year>=2000' or 'City=Oslo,Lima'",
                quoted(text)
            ))
        })?;
        let filter = Self::new(header.column(name, "--where")?, relation, operand);
        if !filter.is_list() && filter.number.is_none() && filter.time.is_none() {
            return Err(ReadError::new(format!(
                "--where {}: only numbers and dates can be compared; text takes = or !=",
                quoted(text)
            )));
        }
        Ok(filter)
    }

    pub fn is_list(&self) -> bool {
        matches!(self.relation, Relation::Is | Relation::IsNot)
    }

    pub fn text(&self, header: &Header) -> String {
        format!("{}{}{}", header.reference(self.column), SIGNS[self.relation as usize].0, self.operand)
    }

    /// Whether the list has the value, which may itself hold commas.
    pub fn lists(&self, value: &str) -> bool {
        is_listed(&self.operand, value)
    }

    pub(super) fn passes(&self, record: &Record, spelling: Spelling) -> Result<bool, ReadError> {
        let cell = record.cell(self.column);
        let holds = |ordering: Option<Ordering>| match self.relation {
            Relation::Is => ordering == Some(Ordering::Equal),
            Relation::IsNot => ordering != Some(Ordering::Equal),
            Relation::Below => ordering.is_some_and(Ordering::is_lt),
            Relation::AtMost => ordering.is_some_and(Ordering::is_le),
            Relation::Above => ordering.is_some_and(Ordering::is_gt),
            Relation::AtLeast => ordering.is_some_and(Ordering::is_ge),
        };
        if self.is_list() && self.lists(cell) {
            return Ok(holds(Some(Ordering::Equal)));
        }
        if let Some(bound) = self.number
            && let Some(value) = number::signed(number::of(record.typed(self.column)), spelling.has_decimal_comma)
        {
            return Ok(holds(value.partial_cmp(&bound)));
        }
        let Some((bound, time)) = self
            .time
            .and_then(|bound| Some((bound, time::parse(cell)?)))
            .filter(|(bound, time)| bound.scope == time.scope)
        else {
            return Ok(holds(None));
        };
        // A bound stands for its whole period: every day of 2031 is at most "2031".
        let under = |calendar: Calendar| {
            let start = |moment: &Moment| calendar.precision(&bound).start(calendar.time(moment));
            holds(Some(start(&time).cmp(&start(&bound))))
        };
        let calendar = spelling.calendar;
        if calendar.order.is_none() && under(calendar) != under(calendar.with_order(DateOrder::Mdy)) {
            return Err(ReadError::ambiguous_dates(time::ambiguity(if calendar.leaves_open(&time) {
                cell
            } else {
                &self.operand
            })));
        }
        Ok(under(calendar))
    }
}

/// Whether a list that is parted by commas has the value, which may itself hold commas.
pub(super) fn is_listed(list: &str, value: &str) -> bool {
    let is_item = |(at, _): (usize, &str)| {
        let (before, after) = (list[..at].trim_end(), list[at + value.len()..].trim_start());
        (before.is_empty() || before.ends_with(',')) && (after.is_empty() || after.starts_with(','))
    };
    list.match_indices(value).any(is_item)
}
