//! The labelled grid of weights that everything else works on.

pub(crate) mod answers;
mod dimension;
mod labels;

use std::sync::Arc;

pub(crate) use dimension::Dimension;
pub(crate) use labels::Labels;

/// The row or stream that holds all the small ones.
pub(crate) const OTHER: &str = "Other";

/// Positive weights stay in this range so that no sum, ratio or product of them overflows.
pub(crate) const WEIGHT_RANGE: std::ops::RangeInclusive<f64> = 1e-100..=1e100;

/// Labelled rows and columns of non-negative weights. Cloning is cheap: clones share their cells.
#[derive(Clone, PartialEq)]
pub struct Table(Arc<Cells>);

impl std::fmt::Debug for Table {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let rows = (0..self.rows()).map(|row| (self.row_label(row), Vec::from_iter(self.row(row))));
        write!(
            formatter,
            "Table({:?}, {:?})",
            Vec::from_iter(self.column_labels().iter()),
            Vec::from_iter(rows)
        )
    }
}

/// What the values count, where that changes how they are shown.
#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Unit {
    #[default]
    Plain,
    Hours,
    /// Blocks of this many bytes. A saved view has a field of its own for this, which older
    /// releases pass over.
    #[serde(skip)]
    Bytes(u32),
    /// Shares of a row.
    #[serde(skip)]
    Percent,
}

impl Unit {
    /// Returns a value with every digit that matters.
    pub fn full(self, value: f64) -> String {
        match self {
            Self::Hours if value < 1e9 => {
                crate::support::text::clock_time((value * 3.6e6).round() / 1e3)
            }
            Self::Percent => self.rounded(value),
            Self::Bytes(_) => {
                let short = self.short(value);
                let digits = short.trim_end_matches(char::is_alphabetic);
                format!(
                    "{digits} {}{}B",
                    &short[digits.len()..],
                    if digits.len() < short.len() { "i" } else { "" }
                )
            }
            _ => crate::support::text::value(value),
        }
    }

    /// Returns a value without the long tail of digits that a mean or a share has.
    pub fn rounded(self, value: f64) -> String {
        let has_tail = |text: &str| {
            text.split_once('.')
                .is_some_and(|(_, decimals)| decimals.len() > 4)
        };
        match self {
            Self::Percent if value > 0.0 && value < 0.05 => "<0.1%".into(),
            Self::Percent => format!("{value:.1}%"),
            Self::Bytes(_) => self.full(value),
            Self::Hours if value >= 1.0 / 60.0 => self.full((value * 3600.0).round() / 3600.0),
            Self::Hours => self.full(value),
            _ => Some(self.full(value))
                .filter(|text| !has_tail(text))
                .unwrap_or_else(|| crate::support::text::rounded(value)),
        }
    }

    /// Returns what to write on a cell, the fuller form first. Shares have one form, so that all
    /// look alike.
    pub fn on_cell(self, value: f64) -> [String; 2] {
        [
            if self == Self::Percent {
                self.short(value)
            } else {
                self.rounded(value)
            },
            self.short(value),
        ]
    }

    /// Returns a value in a few characters.
    pub fn short(self, value: f64) -> String {
        let short = crate::support::text::short;
        match (self, value * 60.0) {
            (Self::Plain, _) => short(value),
            (Self::Bytes(block), _) => {
                let bytes = value * f64::from(block);
                let power = (0..5)
                    .find(|&power| bytes < 999.5 * 1024_f64.powi(power))
                    .unwrap_or(5);
                short(bytes / 1024_f64.powi(power)) + ["", "K", "M", "G", "T", "P"][power as usize]
            }
            (Self::Percent, _) => {
                short(if value < 1.0 {
                    format!("{value:.0e}").parse().unwrap_or(value)
                } else {
                    value.round()
                }) + "%"
            }
            (Self::Hours, 60.0..) => short(value) + "h",
            (Self::Hours, minutes @ 1.0..) => short(minutes) + "min",
            (Self::Hours, minutes) => short(minutes * 60.0) + "s",
        }
    }
}

#[derive(Clone, PartialEq)]
struct Cells {
    unit: Unit,
    /// Rows of only zeros are periods with no records, and keep their place.
    has_gaps: bool,
    corner: String,
    row_labels: Labels,
    column_labels: Labels,
    /// Column after column, the order in which the solvers sweep.
    values: Vec<f64>,
    row_sums: Vec<f64>,
    total: f64,
}

/// Why some numbers do not make a [`Table`].
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    /// There is no row or no column.
    #[error("a table needs at least one row and one column")]
    Empty,
    /// A row is longer or shorter than the list of columns.
    #[error("row {row:?} has {found} values for {expected} columns")]
    Ragged {
        /// The row's label.
        row: String,
        /// How many values it has.
        found: usize,
        /// How many columns there are.
        expected: usize,
    },
    /// A value cannot be an area.
    #[error("row {row:?}, column {column:?}: {value:e} is neither 0 nor between 1e-100 and 1e100")]
    Weight {
        /// The row's label.
        row: String,
        /// The column's label.
        column: String,
        /// The value.
        value: f64,
    },
}

impl Table {
    /// Builds a table from its column labels and its `(label, values)` rows.
    ///
    /// # Errors
    /// If the table is empty or ragged, or a value is neither 0 nor between 1e-100 and 1e100.
    pub fn new<L: AsRef<str>, V: AsRef<[f64]>>(
        columns: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = (L, V)>,
    ) -> Result<Self, TableError> {
        let columns: Labels = columns.into_iter().collect();
        let rows: Vec<(L, V)> = rows.into_iter().collect();
        if rows.is_empty() || columns.len() == 0 {
            return Err(TableError::Empty);
        }
        let mut values = vec![0.0; rows.len() * columns.len()];
        for (index, (label, cells)) in rows.iter().enumerate() {
            let row = || label.as_ref().to_owned();
            let cells = cells.as_ref();
            if cells.len() != columns.len() {
                return Err(TableError::Ragged {
                    row: row(),
                    found: cells.len(),
                    expected: columns.len(),
                });
            }
            for (column, &value) in cells.iter().enumerate().filter(|(_, value)| **value != 0.0) {
                if !WEIGHT_RANGE.contains(&value) {
                    let column = columns.get(column).to_owned();
                    return Err(TableError::Weight {
                        row: row(),
                        column,
                        value,
                    });
                }
                values[column * rows.len() + index] = value;
            }
        }
        let row_labels = rows.iter().map(|(label, _)| label).collect();
        Ok(Self::from_columns(
            String::new(),
            row_labels,
            columns,
            values,
        ))
    }

    /// Takes checked `values`, column after column, for at least one row.
    pub(crate) fn from_columns(
        corner: String,
        row_labels: Labels,
        column_labels: Labels,
        values: Vec<f64>,
    ) -> Self {
        debug_assert_eq!(values.len(), row_labels.len() * column_labels.len());
        let mut row_sums = vec![0.0; row_labels.len()];
        for column in values.chunks_exact(row_labels.len().max(1)) {
            for (sum, value) in row_sums.iter_mut().zip(column) {
                *sum += value;
            }
        }
        let total = row_sums.iter().sum();
        Self(Arc::new(Cells {
            unit: Unit::Plain,
            has_gaps: false,
            corner,
            row_labels,
            column_labels,
            values,
            row_sums,
            total,
        }))
    }

    /// Returns the number of rows.
    pub fn rows(&self) -> usize {
        self.0.row_labels.len()
    }

    /// Returns the number of columns, which are drawn as streams.
    pub fn columns(&self) -> usize {
        self.0.column_labels.len()
    }

    /// Returns the label of a row. Panics if there is no such row.
    pub fn row_label(&self, row: usize) -> &str {
        self.0.row_labels.get(row)
    }

    /// Returns the label of a column. Panics if there is no such column.
    pub fn column_label(&self, column: usize) -> &str {
        self.0.column_labels.get(column)
    }

    /// Returns the weight of a cell. Panics if there is no such cell.
    pub fn value(&self, row: usize, column: usize) -> f64 {
        self.column(column)[row]
    }

    /// Returns the sum of all weights.
    pub fn total(&self) -> f64 {
        self.0.total
    }

    /// Returns whether this is the only stream, and has just the name that a column without one is
    /// given.
    pub(crate) fn is_unnamed(&self, column: usize) -> bool {
        let number = self.column_label(column).strip_prefix("column ");
        self.columns() == 1 && number.is_some_and(|number| number.parse::<usize>().is_ok())
    }

    /// Returns the heading of the label column.
    pub(crate) fn corner(&self) -> &str {
        &self.0.corner
    }

    pub(crate) fn with_corner(mut self, corner: &str) -> Self {
        Arc::make_mut(&mut self.0).corner = corner.to_owned();
        self
    }

    pub(crate) fn has_gaps(&self) -> bool {
        self.0.has_gaps
    }

    pub(crate) fn with_gaps(mut self, has_gaps: bool) -> Self {
        if has_gaps != self.has_gaps() {
            Arc::make_mut(&mut self.0).has_gaps = has_gaps;
        }
        self
    }

    /// Returns what heights by weight go by: the rows' sums, and for an empty row the least of the
    /// others.
    pub(crate) fn row_weights(&self) -> Vec<f64> {
        let least = self
            .row_sums()
            .iter()
            .copied()
            .filter(|&sum| sum > 0.0)
            .fold(f64::INFINITY, f64::min);
        self.row_sums().iter().map(|sum| sum.max(least)).collect()
    }

    /// Returns the table with each row scaled so that its `whole` is 100.
    pub(crate) fn shares_of(&self, wholes: &[f64]) -> Self {
        let share = |(value, &whole): (&f64, &f64)| {
            if whole > 0.0 {
                (100.0 * value / whole).min(*WEIGHT_RANGE.end())
            } else {
                0.0
            }
        };
        let values = self.0.values.iter().zip(wholes.iter().cycle()).map(share);
        let values = values
            .map(|share| {
                if WEIGHT_RANGE.contains(&share) {
                    share
                } else {
                    0.0
                }
            })
            .collect();
        Self::from_columns(
            self.corner().to_owned(),
            self.row_labels().clone(),
            self.column_labels().clone(),
            values,
        )
        .with_unit(Unit::Percent)
    }

    pub(crate) fn unit(&self) -> Unit {
        self.0.unit
    }

    pub(crate) fn with_unit(mut self, unit: Unit) -> Self {
        if unit != self.unit() {
            Arc::make_mut(&mut self.0).unit = unit;
        }
        self
    }

    pub(crate) fn row_labels(&self) -> &Labels {
        &self.0.row_labels
    }

    pub(crate) fn column_labels(&self) -> &Labels {
        &self.0.column_labels
    }

    pub(crate) fn cells(&self) -> usize {
        self.0.values.len()
    }

    pub(crate) fn column(&self, column: usize) -> &[f64] {
        &self.0.values[column * self.rows()..][..self.rows()]
    }

    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = f64> + Clone {
        self.0.values[row..].iter().step_by(self.rows()).copied()
    }

    pub(crate) fn row_sums(&self) -> &[f64] {
        &self.0.row_sums
    }

    /// Returns the first row that is widest at these heights, and its width. No box is narrower.
    pub(crate) fn widest_row(&self, heights: &[f64]) -> (usize, f64) {
        let mut widest = (0, 0.0);
        for (row, (sum, height)) in self.row_sums().iter().zip(heights).enumerate() {
            if sum / height > widest.1 {
                widest = (row, sum / height);
            }
        }
        widest
    }

    pub(crate) fn column_sum(&self, column: usize) -> f64 {
        self.column(column).iter().sum()
    }

    /// Returns whether the cells of `column` in `row` and the row below it are both positive.
    pub(crate) fn is_linked_below(&self, row: usize, column: usize) -> bool {
        let values = self.column(column);
        row + 1 < values.len() && values[row] > 0.0 && values[row + 1] > 0.0
    }

    /// Returns whether the two share their cells, which is quicker to ask than equality.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Returns the given rows and columns, in the given order. Copies nothing if that is all of
    /// them.
    pub(crate) fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        if rows.iter().copied().eq(0..self.rows()) && columns.iter().copied().eq(0..self.columns())
        {
            return self.clone();
        }
        let mut values = Vec::with_capacity(rows.len() * columns.len());
        for &column in columns {
            let column = self.column(column);
            values.extend(rows.iter().map(|&row| column[row]));
        }
        let row_labels = self.row_labels().select(rows);
        let column_labels = self.column_labels().select(columns);
        Self::from_columns(self.corner().to_owned(), row_labels, column_labels, values)
            .with_unit(self.unit())
    }

    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        self.select(&(0..self.rows()).collect::<Vec<_>>(), columns)
    }

    pub(crate) fn has_zeros(&self) -> bool {
        self.0.values.contains(&0.0)
    }

    /// Returns how often a column resumes after one or more zeros.
    pub(crate) fn breaks(&self) -> usize {
        let pieces = |values: &[f64]| {
            usize::from(values[0] > 0.0)
                + values
                    .iter()
                    .zip(&values[1..])
                    .map(|(&above, &below)| usize::from((above == 0.0) & (below > 0.0)))
                    .sum::<usize>()
        };
        (0..self.columns())
            .map(|column| pieces(self.column(column)).saturating_sub(1))
            .sum()
    }

    pub(crate) fn select_rows(&self, rows: &[usize]) -> Self {
        self.select(rows, &(0..self.columns()).collect::<Vec<_>>())
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut values = Vec::with_capacity(self.cells());
        for row in 0..self.rows() {
            values.extend(self.row(row));
        }
        Self::from_columns(
            String::new(),
            self.column_labels().clone(),
            self.row_labels().clone(),
            values,
        )
        .with_unit(self.unit())
    }
}

/// Returns the items at `indices`, in that order.
pub(crate) fn pick<T: Copy>(items: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&index| items[index]).collect()
}
