//! Sizes past which input is refused, so that memory stays bounded whatever arrives.

use super::ReadError;
use crate::input::Position;

pub(crate) const MAX_CELLS: usize = 25_000_000;
pub(crate) const MAX_ROWS: usize = 10_000_000;
pub(crate) const MAX_COLUMNS: usize = 200_000;
pub(crate) const MAX_RECORD_BYTES: usize = 8 << 20;
pub(crate) const MAX_LABEL_BYTES: usize = 500 << 20;
pub(crate) const MAX_WORKBOOK_BYTES: u64 = 500 << 20;
/// A JSON object whose table is no list, and so cannot be read as it comes.
pub(crate) const MAX_DOCUMENT_BYTES: usize = 64 << 20;
pub(crate) const MAX_PIPED_PARQUET_BYTES: u64 = 1 << 30;
pub(crate) const MAX_NESTING: usize = 64;
/// The columns of JSON and of logs are the keys of this many records, or of this many bytes of
/// them.
pub(crate) const NAMING_RECORDS: usize = 10_000;
pub(crate) const NAMING_BYTES: usize = 2 << 20;
/// Blank lines, comments and notes in a row: an endless run of them would never fill the table.
pub(crate) const MAX_IDLE_LINES: u64 = 1_000_000;

/// Refuses a table that is too large. `at` is the line that made it so, or 0 if no one line did.
pub(super) fn check_size(
    rows: usize,
    columns: usize,
    label_bytes: usize,
    at: impl Into<Position>,
) -> Result<(), ReadError> {
    let sizes = [
        (columns, MAX_COLUMNS, "columns"),
        (rows, MAX_ROWS, "rows"),
        (rows.saturating_mul(columns), MAX_CELLS, "cells"),
        (label_bytes, MAX_LABEL_BYTES, "bytes of labels"),
    ];
    let Some((_, limit, unit)) = sizes.into_iter().find(|(size, limit, _)| size > limit) else {
        return Ok(());
    };
    let position = at.into();
    let remedy = "pick columns with --values, or sum by coarser keys with --rows, --columns, --by \
                  and --bins";
    let message = format!("the table passes the limit of {limit} {unit}; {remedy}");
    Err(if position.line == 0 {
        ReadError::new(message)
    } else {
        ReadError::on_line(position, message)
    })
}
