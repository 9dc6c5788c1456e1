//! Long tables and raw records: summed or counted by two keys as they are read, so that memory
//! follows the result and not the file.

use std::collections::HashMap;

use super::header::{Header, unguarded};
use super::limits::check_size;
use super::records::Records;
use super::tally::{self, Tally};
use super::{Decimal, ReadError, ReadOptions, body};
use crate::table::{Labels, Table};
use crate::text::counted;

const BLANK_KEY: &str = "(blank)";

/// Distinct keys, in the order they first appear.
#[derive(Default)]
struct Keys {
    labels: Labels,
    indices: HashMap<Box<str>, usize>,
}

impl Keys {
    fn index(&mut self, key: &str) -> usize {
        let key = if key.is_empty() { BLANK_KEY } else { unguarded(key) };
        self.indices.get(key).copied().unwrap_or_else(|| {
            // Keys that look alike belong together.
            if key.contains('\u{a0}') {
                return self.index(&key.replace('\u{a0}', " "));
            }
            self.indices.insert(key.into(), self.labels.len());
            self.labels.push(key);
            self.labels.len() - 1
        })
    }
}

#[derive(Default)]
pub(super) struct Pivot {
    rows: Keys,
    columns: Keys,
    /// By column and row, the sums with a decimal point and with a decimal comma.
    sums: Vec<Vec<[f64; 2]>>,
    merged: usize,
    blank_keys: usize,
}

impl Pivot {
    pub fn add(&mut self, row: &str, column: &str, values: [f64; 2], line: u64) -> Result<(), ReadError> {
        self.blank_keys += usize::from(row.is_empty() || column.is_empty());
        let (row, column) = (self.rows.index(row), self.columns.index(column));
        let (rows, columns) = (&self.rows.labels, &self.columns.labels);
        check_size(rows.len(), columns.len(), 2 * (rows.bytes() + columns.bytes()), line)?;
        self.sums.resize_with(columns.len(), Vec::new);
        let sums = &mut self.sums[column];
        sums.resize(sums.len().max(row + 1), [0.0; 2]);
        self.merged += usize::from(sums[row][0] > 0.0);
        sums[row] = [sums[row][0] + values[0], sums[row][1] + values[1]];
        Ok(())
    }

    /// `was_guessed` says that the user did not ask for sums, and should hear of any.
    pub fn into_table(self, corner: &str, decimal: Decimal, was_guessed: bool, notices: &mut Vec<String>) -> Table {
        if was_guessed && self.merged > 0 {
            notices.push(format!("added {} to earlier ones with the same two keys", counted(self.merged, "value")));
        }
        if self.blank_keys > 0 {
            notices.push(format!("put {} with a blank key under {BLANK_KEY}", counted(self.blank_keys, "record")));
        }
        let rows = self.rows.labels.len();
        let mut values = Vec::with_capacity(rows * self.sums.len());
        for sums in self.sums {
            let sums = sums.iter().map(|sum| sum[usize::from(decimal == Decimal::Comma)]);
            values.extend(sums.chain(std::iter::repeat(0.0)).take(rows));
        }
        Table::from_columns(corner.to_owned(), self.rows.labels, self.columns.labels, values)
    }
}

pub(super) fn read(
    records: &mut Records<'_>,
    header: &Header,
    [rows, columns]: [&String; 2],
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Table, ReadError> {
    let (rows, columns) = (header.column(rows, "--rows")?, header.column(columns, "--columns")?);
    let mut summed = match header.value_columns(&options.values)?[..] {
        [] => None,
        [field] => Some((field, Tally::new(&header.name(field)))),
        _ => return Err(ReadError::new("with --rows and --columns, --values names the one column to sum")),
    };
    let mut pivot = Pivot::default();
    body::for_each_row(records, header, notices, |record| {
        let values = summed
            .as_mut()
            .map_or([1.0; 2], |(field, tally)| tally.read(record.cell(*field), record.line, options.decimal));
        pivot.add(record.cell(rows), record.cell(columns), values, record.line)
    })?;
    let decimal =
        tally::conclude(&Vec::from_iter(summed.iter().map(|(_, tally)| tally)), records.delimiter(), notices)?;
    Ok(pivot.into_table(header.given_name(rows), decimal, false, notices))
}
