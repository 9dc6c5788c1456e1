//! What to draw from a file, as plain data: suggested, given as options, or edited in the viewer.

use crate::input::query::Merge;

use super::{Aggregation, Cut, Exclusion, Filter, Gaps};

use crate::input::Negative;
use crate::time::Step;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Rows {
    /// A row for each record.
    #[default]
    Numbered,
    /// A row for each record, named by this column.
    Labelled(usize),
    /// A row for each value of this column.
    Grouped(usize),
    /// A row for each of the recipe's `answers`, and a stream for each value that they hold.
    Questions,
}

impl Rows {
    pub fn is_grouped(self) -> bool {
        matches!(self, Self::Grouped(_) | Self::Questions)
    }

    pub fn column(self) -> Option<usize> {
        if let Self::Labelled(column) | Self::Grouped(column) = self {
            Some(column)
        } else {
            None
        }
    }
}

/// Columns are counted from 0.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Recipe {
    pub rows: Rows,
    /// The column whose values become streams. Without it, the value columns are the streams.
    pub streams: Option<usize>,
    /// The columns that are the questions.
    pub answers: Vec<usize>,
    /// The columns that are cut into bands or split. Each is a key, or if it is split it may be
    /// filtered instead.
    pub cuts: Vec<(usize, Cut)>,
    /// The columns whose numbers are drawn. With none, records are counted.
    pub values: Vec<usize>,
    pub aggregation: Aggregation,
    pub negative: Option<Negative>,
    /// The column that says when each record is. Without it a step applies to the value columns'
    /// names.
    pub time: Option<usize>,
    pub step: Option<Step>,
    pub gaps: Option<Gaps>,
    /// The span of `--last` in seconds, up to the newest record.
    pub last: Option<u64>,
    pub filters: Vec<Filter>,
    /// The folder whose entries are the rows.
    pub under: Option<String>,
    pub merges: Vec<Merge>,
    pub drop: Vec<String>,
    pub transpose: bool,
    pub top: Option<usize>,
    pub top_rows: Option<usize>,
    pub no_other: bool,
    pub keep_totals: bool,
    /// This field and the next are never printed as options. Every reading finds them again, unless
    /// it keeps totals or is told what to do with negative values.
    pub(crate) exclusions: Vec<Exclusion>,
    pub(crate) skips_negative_rows: bool,
}

impl Recipe {
    /// Returns whether cutting the column so would change the chart.
    pub(super) fn uses(&self, column: usize, cut: &Cut) -> bool {
        let is_read = || {
            self.filters.iter().any(|filter| filter.column == column)
                || self.answers.contains(&column)
        };
        self.has_key(column) || matches!(cut, Cut::List(_)) && is_read()
    }

    /// Drops the cuts and questions that the rows, streams and filters have left behind.
    pub(crate) fn tidy(&mut self) {
        if self.rows != Rows::Questions {
            self.answers.clear();
        }
        let cuts = std::mem::take(&mut self.cuts);
        self.cuts = cuts
            .into_iter()
            .filter(|(column, cut)| self.uses(*column, cut))
            .collect();
    }

    /// Returns the columns of the rows and of the streams.
    pub fn keys(&self) -> [Option<usize>; 2] {
        [self.rows.column(), self.streams]
    }

    /// Returns the columns of the rows and of the streams, where there are such.
    pub fn key_columns(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        self.keys().into_iter().flatten()
    }

    /// Returns whether the column gives the rows or the streams.
    pub fn has_key(&self, column: usize) -> bool {
        self.keys().contains(&Some(column))
    }

    /// Returns how the column is cut if it is a key.
    pub fn cut(&self, column: usize) -> Cut {
        let period = || {
            self.step
                .filter(|_| self.time == Some(column))
                .map(Cut::Period)
        };
        self.cuts
            .iter()
            .find(|(own, _)| *own == column)
            .map(|(_, cut)| cut.clone())
            .or_else(period)
            .unwrap_or_default()
    }

    /// Returns whether the rows, and whether the streams, are bands. This is before any swap.
    pub fn banded(&self) -> [bool; 2] {
        self.keys()
            .map(|key| key.is_some_and(|column| matches!(self.cut(column), Cut::Bands(_))))
    }

    /// Returns whether a row can stand for several records.
    pub fn merges_rows(&self) -> bool {
        self.rows.is_grouped() || self.top_rows.is_some() || !self.merges.is_empty()
    }
}
