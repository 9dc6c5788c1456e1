//! What to draw from a file, as plain data: guessed, given as options, or edited in the viewer.

use super::ReadOptions;
use super::filter::Filter;
use super::frame::Header;
use crate::time::Period;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Rows {
    /// A row for each record.
    #[default]
    Numbered,
    /// A row for each record, named by this column.
    Labelled(usize),
    /// A row for each value of this column.
    Summed(usize),
}

impl Rows {
    pub fn column(self) -> Option<usize> {
        if let Self::Labelled(column) | Self::Summed(column) = self { Some(column) } else { None }
    }
}

/// Columns are counted from 0.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Recipe {
    pub rows: Rows,
    /// The column whose values become streams. Without it, the value columns are the streams.
    pub streams: Option<usize>,
    /// With none, records are counted.
    pub values: Vec<usize>,
    pub period: Option<Period>,
    pub filters: Vec<Filter>,
    pub drop: Vec<String>,
    pub keep_totals: bool,
    pub transpose: bool,
    pub top: Option<usize>,
    pub top_rows: Option<usize>,
}

impl Recipe {
    pub fn sums_rows(&self) -> bool {
        matches!(self.rows, Rows::Summed(_)) || self.top_rows.is_some()
    }

    /// The options that say all of it. `spelling` gives those that say how the file is written.
    pub fn options(&self, header: &Header, spelling: &ReadOptions) -> ReadOptions {
        let named = |column: usize| header.reference(column);
        let run = |run: &[usize]| match run {
            [first, _, _, .., last]
                if header
                    .value_columns(&[format!("{}..{}", named(*first), named(*last))])
                    .is_ok_and(|range| range == run) =>
            {
                vec![format!("{}..{}", named(*first), named(*last))]
            }
            _ => run.iter().copied().map(named).collect(),
        };
        let is_summed = matches!(self.rows, Rows::Summed(_));
        ReadOptions {
            label: self.rows.column().filter(|_| !is_summed).map(named),
            no_labels: self.rows == Rows::Numbered,
            rows: self.rows.column().filter(|_| is_summed).map(named),
            columns: self.streams.map(named),
            values: self.values.chunk_by(|a, b| a + 1 == *b).flat_map(run).collect(),
            count: self.values.is_empty() && self.streams.is_none() && is_summed,
            by: self.period,
            filters: self.filters.iter().map(|filter| filter.text(header)).collect(),
            drop: self.drop.clone(),
            keep_totals: self.keep_totals,
            transpose: self.transpose,
            top: self.top,
            top_rows: self.top_rows,
            auto: false,
            ..spelling.clone()
        }
    }

    /// In words, such as `"cost" by month of "when" and by "kind"`.
    pub fn summary(&self, header: &Header) -> String {
        let named = |column: usize| crate::support::text::quoted(&header.name(column));
        let values = match self.values[..] {
            [] => "the number of records".into(),
            [value] => named(value),
            [first, second] => format!("{} and {}", named(first), named(second)),
            _ => format!("{} columns", self.values.len()),
        };
        let period = self.period.filter(|period| {
            self.rows.column().is_none_or(|column| !header.name(column).eq_ignore_ascii_case(period.name()))
        });
        let period = period.map(|period| format!("{} of ", period.name())).unwrap_or_default();
        let rows = match self.rows {
            Rows::Numbered => "for each record".into(),
            Rows::Labelled(column) if self.period.is_none() => format!("for each {}", named(column)),
            Rows::Labelled(column) | Rows::Summed(column) => format!("by {period}{}", named(column)),
        };
        format!(
            "{values} {rows}{}",
            self.streams.map(|column| format!(" and by {}", named(column))).unwrap_or_default()
        )
    }
}
