//! What one cell, and a column of them, says as numbers.

pub(in crate::input) mod durations;
pub(in crate::input) mod format;
pub(in crate::input) mod markers;
pub(in crate::input) mod number;
pub(in crate::input) mod tally;
pub(in crate::input) mod units;

/// What a format knows of a cell.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(in crate::input) enum Type {
    /// Nothing: it may spell a number or a time in any convention.
    #[default]
    Text,
    /// Text from a file that has another decimal mark than the others that are read with it.
    Written(crate::input::Decimal),
    Number,
    Percentage,
    Duration,
    /// A JSON object or array.
    Nested,
}

/// A cell without its padding. One that is not text is in our own spelling.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(in crate::input) struct Cell<'a> {
    pub text: &'a str,
    pub kind: Type,
}
