//! What one cell, and a column of them, says as numbers.

mod decorated;
pub(crate) mod durations;
pub(crate) mod format;
pub(crate) mod missing_words;
pub(crate) mod number;
pub(crate) mod tally;
pub(crate) mod units;

/// What a format knows of a cell.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum CellType {
    /// The format knows nothing, so the cell may spell a number or a time in any convention.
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
pub(crate) struct Cell<'a> {
    pub text: &'a str,
    pub kind: CellType,
}
