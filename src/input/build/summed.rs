//! Long tables and raw records: summed or counted by their keys as they are read, so that memory
//! follows the result and not the file.

use super::Job;
use super::keys::{self, BLANK_KEY, Keys, NO_TIME};
use crate::input::format::Record;
use crate::input::limits::check_size;
use crate::input::notice::{Notices, Rank};
use crate::input::{Decimal, ReadError};
use crate::support::text::{counted, quoted};
use crate::table::{Labels, Table};

#[derive(Clone)]
pub(super) struct Summed {
    rows: (usize, Keys),
    streams: Option<(usize, Keys)>,
    /// By stream and row, the sums with a decimal point and with a decimal comma.
    sums: Vec<Vec<[f64; 2]>>,
    merged: usize,
}

pub(super) fn keys_of(column: usize, job: Job<'_>) -> (usize, Keys) {
    (column, Keys::new(job.plan.gathering.filter(|&(timed, _)| timed == column).map(|(_, period)| period)))
}

impl Summed {
    pub fn new(rows: usize, job: Job<'_>) -> Self {
        let recipe = &job.plan.recipe;
        let keys = |column: usize| keys_of(column, job);
        let streams = if recipe.streams.is_some() { 0 } else { recipe.values.len().max(1) };
        Self { rows: keys(rows), streams: recipe.streams.map(keys), sums: vec![Vec::new(); streams], merged: 0 }
    }

    #[inline]
    pub fn add(&mut self, record: &Record, values: impl Iterator<Item = [f64; 2]>) -> Result<(), ReadError> {
        let row = self.rows.1.index(record.cell(self.rows.0));
        let first = self.streams.as_mut().map_or(0, |(column, keys)| keys.index(record.cell(*column)));
        self.add_at([row, first], values, record.line)
    }

    /// Those of the rows for 0, and else of the streams.
    pub fn keys_mut(&mut self, axis: usize) -> &mut Keys {
        &mut self.streams.as_mut().filter(|_| axis > 0).unwrap_or(&mut self.rows).1
    }

    /// With no values, the record is counted.
    #[inline]
    pub fn add_at(
        &mut self,
        [row, first]: [usize; 2],
        mut values: impl Iterator<Item = [f64; 2]>,
        line: u64,
    ) -> Result<(), ReadError> {
        self.add_to(row, first, values.next().unwrap_or([1.0; 2]), line)?;
        values.zip(1..).try_for_each(|(value, stream)| self.add_to(row, stream, value, line))
    }

    #[inline]
    fn add_to(&mut self, row: usize, stream: usize, value: [f64; 2], line: u64) -> Result<(), ReadError> {
        if self.sums.get(stream).is_none_or(|sums| sums.len() <= row) {
            let label_bytes =
                self.rows.1.labels.bytes() + self.streams.as_ref().map_or(0, |(_, keys)| keys.labels.bytes());
            check_size(self.rows.1.labels.len(), self.sums.len().max(stream + 1), 2 * label_bytes, line)?;
            self.sums.resize_with(self.sums.len().max(stream + 1), Vec::new);
            self.sums[stream].resize(row + 1, [0.0; 2]);
        }
        let sum = &mut self.sums[stream][row];
        self.merged += usize::from(sum[0] > 0.0);
        *sum = [sum[0] + value[0], sum[1] + value[1]];
        Ok(())
    }

    pub fn finish(
        self,
        corner: String,
        names: Labels,
        kept: &[usize],
        decimal: Decimal,
        job: Job<'_>,
        notices: &mut Notices,
    ) -> Result<Table, ReadError> {
        if job.plan.is_long && job.plan.gathering.is_none() && self.merged > 0 {
            notices.add(
                Rank::Doubt,
                format!(
                    "added {} to earlier ones with the same two keys; --where picks some",
                    counted(self.merged, "value")
                ),
            );
        }
        let keys = || self.streams.iter().chain([&self.rows]).map(|(_, keys)| keys);
        if let blanks @ 1.. = keys().map(|keys| keys.blanks).sum() {
            notices.add(Rank::Values, format!("put {} with a blank key under {BLANK_KEY}", counted(blanks, "record")));
        }
        if let timeless @ 1.. = keys().map(|keys| keys.timeless).sum() {
            notices.add(
                Rank::Doubt,
                format!(
                    "put {} whose time cannot be read under {NO_TIME}; --drop leaves that out",
                    counted(timeless, "record")
                ),
            );
        }
        if let Some((one, other)) = keys().find_map(Keys::look_alikes) {
            notices.add(
                Rank::Values,
                format!("kept {} and {} apart, as they are spelt differently", quoted(one), quoted(other)),
            );
        }
        let rows = self.rows.1.labels;
        let (names, streams) = match self.streams {
            Some((_, keys)) => (keys.labels, Vec::from_iter(0..self.sums.len())),
            None if kept.is_empty() => (Labels::from_iter(["count"]), vec![0]),
            None => (names, kept.to_vec()),
        };
        let mut values = Vec::with_capacity(rows.len() * streams.len());
        for stream in streams {
            let sums = self.sums[stream].iter().map(|sum| sum[usize::from(decimal == Decimal::Comma)]);
            values.extend(sums.chain(std::iter::repeat(0.0)).take(rows.len()));
        }
        // Times that are gathered by period are put in order when they are merged.
        let order = |labels: &Labels, column: Option<usize>, sorts_numbers: bool| match column {
            Some(column) if job.plan.gathering.is_none_or(|(timed, _)| timed != column) => {
                keys::order(labels, sorts_numbers, job.options.date_order)
            }
            _ => Ok(Vec::from_iter(0..labels.len())),
        };
        let orders = (order(&rows, Some(self.rows.0), true)?, order(&names, job.plan.recipe.streams, false)?);
        Ok(Table::from_columns(corner, rows, names, values).select(&orders.0, &orders.1))
    }
}
