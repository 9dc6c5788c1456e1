//! What each column is for.
//!
//! A column of numbers is an amount until its values show otherwise, alone or together with its
//! name. A name alone only tells kinds of amount apart, which ranks the charts and picks their
//! aggregate.

use super::contents::Contents;
use crate::input::words::{Concept, Words};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// A quantity that adds up over anything.
    Amount,
    /// A quantity that adds up over things but not over time, as a population does.
    Stock,
    /// A quantity that adds up over nothing: a share, an average, or a reading such as a
    /// temperature.
    Rate,
    /// Many of its values are negative.
    Signed,
    Category,
    Time,
    /// A number that places a record in a longer period, such as a month.
    TimePart,
    Identifier,
    /// A column that only numbers the rows.
    Index,
    Coordinate,
    Empty,
    /// JSON objects or arrays, whose own fields have columns.
    Nested,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Amount => "measure",
            Self::Stock => "stock",
            Self::Rate => "rate",
            Self::Signed => "signed",
            Self::Category => "category",
            Self::Time | Self::TimePart => "time",
            Self::Identifier => "identifier",
            Self::Index => "index",
            Self::Coordinate => "coordinate",
            Self::Empty => "empty",
            Self::Nested => "nested",
        }
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Time | Self::TimePart)
    }

    pub fn is_key(self) -> bool {
        self.is_time() || matches!(self, Self::Category | Self::Identifier)
    }

    pub fn is_quantity(self) -> bool {
        matches!(self, Self::Amount | Self::Stock | Self::Rate | Self::Signed)
    }
}

/// Where a column stands.
pub(crate) struct ColumnContext {
    pub is_first: bool,
    pub has_header: bool,
    /// The column's cells run 0, 1, 2 or 1, 2, 3 over all the records.
    pub counts_rows: bool,
    /// The first column has a label of its own for each record, so the table needs no further key.
    pub follows_labels: bool,
}

pub(crate) fn judge(contents: &Contents<'_>, context: &ColumnContext) -> Role {
    if contents.is_nested {
        Role::Nested
    } else if contents.cells.is_empty() {
        Role::Empty
    } else if !contents.is_numeric && contents.are_times() {
        Role::Time
    } else if !contents.is_numeric && contents.distinct > 1 && contents.name.ends_with(Concept::Id)
    {
        Role::Identifier
    } else if !contents.is_numeric {
        Role::Category
    } else if contents.is_in_series || contents.durations.is_some() {
        Role::Amount
    } else {
        key(contents, context).unwrap_or_else(|| quantity(contents))
    }
}

/// Returns the kind of key that a column of numbers is, if it is one.
fn key(contents: &Contents<'_>, context: &ColumnContext) -> Option<Role> {
    use Concept::*;
    let name = &contents.name;
    let count = contents.cells.len();
    let is_unnamed = context.has_header
        && (contents.title.is_empty()
            || contents.title.starts_with("Unnamed: ")
            || contents.title == "#");
    let are_years = contents.are_digits && contents.within(1500.0, 2200.0);
    let are_consecutive =
        contents.are_digits && contents.spread() + 1.0 == contents.distinct as f64;
    let are_stamps = contents.cells.iter().all(|cell| cell.len() > 5) && contents.are_times();
    let are_one_span =
        contents.spread() < 0.03 * contents.numbers[0] && count > 3 && contents.cells[0].len() > 7;
    let are_padded = contents.have_one_length()
        && contents
            .cells
            .iter()
            .any(|cell| is_padded(cell.trim_start_matches(['+', '-'])));
    // Serial numbers lie close together, where amounts of their size would scatter.
    let are_serial = contents.distinct == count
        && (are_consecutive && count > 3
            || contents.within(1000.0, 1e19) && contents.spread() < 20.0 * count as f64);
    let is_status = |cell: &&str| {
        matches!(
            cell.as_bytes(),
            [b'1'..=b'5', b'0' | b'1' | b'2' | b'4' | b'9', b'0'..=b'9']
        )
    };
    let are_statuses =
        count > 2 && contents.cells.contains(&"200") && contents.cells.iter().all(is_status);

    let is_index =
        context.is_first && context.counts_rows && context.has_header && (is_unnamed || count > 2);
    let is_named_year = are_years && (context.is_first || name.has(Year) || name.is(Time));
    let is_run_of_years =
        are_years && are_consecutive && (contents.distinct > 3 || !context.has_header && count > 3);
    let is_stamp =
        are_stamps && (name.has(Time) || are_one_span && (context.is_first || !context.has_header));
    let is_time_part = name.has(TimePart)
        && contents.are_digits
        && contents.within(0.0, 59.0)
        && (context.is_first || !context.follows_labels);
    let is_named_id = contents.are_digits && name.has(Id) && (are_serial || context.is_first);
    let is_status_code = are_statuses && (!context.has_header || name.has(Http));
    let are_codes = contents.are_digits
        && contents.repeat()
        && contents.spread() < 3.0 * contents.distinct as f64;
    let is_label =
        context.is_first && (is_unnamed || name.is(Label) || contents.are_steps() || are_codes);
    let is_coordinate =
        name.has(Coordinate) && !contents.are_whole() && contents.within(-180.0, 180.0);

    if is_index {
        Some(Role::Index)
    } else if is_named_year || is_run_of_years || is_stamp {
        Some(Role::Time)
    } else if is_time_part {
        Some(Role::TimePart)
    } else if are_padded || is_named_id {
        Some(Role::Identifier)
    } else if is_status_code || is_label {
        Some(Role::Category)
    } else if is_coordinate {
        Some(Role::Coordinate)
    } else {
        None
    }
}

/// Returns whether the cell is digits with a zero in front, as codes are written.
pub(crate) fn is_padded(cell: &str) -> bool {
    cell.len() > 1 && cell.starts_with('0') && cell.bytes().all(|byte| byte.is_ascii_digit())
}

fn quantity(contents: &Contents<'_>) -> Role {
    let negatives = contents
        .numbers
        .iter()
        .filter(|&&number| number < 0.0)
        .count();
    let is_mixed = negatives > 0 && contents.numbers.iter().any(|&number| number > 0.0);
    if contents.unit == Some("%") || names_a_rate(contents.title) {
        Role::Rate
    } else if is_mixed
        && (contents.name.has(Concept::Signed)
            || negatives > 2 && 4 * negatives > contents.numbers.len())
    {
        Role::Signed
    } else if contents.name.has(Concept::Stock) {
        Role::Stock
    } else {
        Role::Amount
    }
}

/// Returns whether the name of a column, a series or a unit says that its values cannot be added.
pub(crate) fn names_a_rate(text: &str) -> bool {
    // A unit in brackets, such as "(min)", is no word of the name.
    let words = Words::of(text.split(['(', '[']).next().unwrap_or(text));
    text.contains(['%', '‰'])
        || Words::of(text).has_any(&[Concept::Rate, Concept::Average])
        || words.ends_with(Concept::Gauge)
}
