//! What the user can say about a file, where guessing is not enough.

/// The mark between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    /// `1,250.5`
    Point,
    /// `1.250,5`
    Comma,
}

/// The settings of [`read`](crate::read). The default guesses everything. A column is given by
/// its name, or by its number counted from 1.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The ASCII character between fields. A space means columns aligned with spaces.
    pub delimiter: Option<u8>,
    /// The name of the text encoding, such as `windows-1252`.
    pub encoding: Option<String>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The first line holds data, not column names.
    pub no_header: bool,
    /// How many lines to skip before the header.
    pub skip_rows: usize,
    /// The column of row labels.
    pub label: Option<String>,
    /// No column holds labels; rows are numbered.
    pub no_labels: bool,
    /// The columns to draw, in order; with `rows` and `columns`, the one column to sum.
    pub values: Vec<String>,
    /// In a long table, the column whose values become rows.
    pub rows: Option<String>,
    /// In a long table, the column whose values become streams.
    pub columns: Option<String>,
    /// Swap rows and columns.
    pub transpose: bool,
    /// Keep a total row or column that is the sum of the others.
    pub keep_totals: bool,
    /// Keep this many of the largest streams, and sum the rest as "Other".
    pub top: Option<usize>,
}
