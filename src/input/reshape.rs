//! `--transpose` and `--top`, in that order.

use super::{ReadError, ReadOptions};
use crate::table::{Labels, Table, WEIGHT_RANGE};
use crate::text::{counted, quoted};

const OTHER: &str = "Other";

pub(super) fn apply(table: Table, options: &ReadOptions, notices: &mut Vec<String>) -> Result<Table, ReadError> {
    let table = if options.transpose { table.transposed() } else { table };
    let table = match options.top {
        Some(count) if count < table.columns() => top(&table, count, notices),
        _ => table,
    };
    // Only a sum can be out of range by now, and only if the grand total is.
    let largest = *WEIGHT_RANGE.end();
    match (0..table.columns())
        .find(|&column| table.total() > largest && table.column(column).iter().any(|&value| value > largest))
    {
        Some(column) => Err(ReadError::new(format!(
            "a sum in {} is above 1e100; change the unit",
            quoted(table.column_label(column))
        ))),
        None => Ok(table),
    }
}

/// The largest columns, in the order they had, and one for the rest. A column that is already
/// called "Other" belongs to the rest.
fn top(table: &Table, count: usize, notices: &mut Vec<String>) -> Table {
    let size = |column: usize| if table.column_label(column) == OTHER { -1.0 } else { table.column_sum(column) };
    let sizes: Vec<f64> = (0..table.columns()).map(size).collect();
    let mut ranked: Vec<usize> = (0..table.columns()).collect();
    ranked.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
    let (kept, rest) = ranked.split_at_mut(count);
    kept.sort_unstable();
    let mut values: Vec<f64> = kept.iter().flat_map(|&column| table.column(column)).copied().collect();
    values.extend((0..table.rows()).map(|row| rest.iter().map(|&column| table.value(row, column)).sum::<f64>()));
    let names: Labels = kept.iter().map(|&column| table.column_label(column)).chain([OTHER]).collect();
    notices.push(format!("summed {} as \"{OTHER}\"", counted(rest.len(), "stream")));
    Table::from_columns(table.corner().to_owned(), table.row_labels().clone(), names, values)
}
