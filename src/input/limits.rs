//! Sizes past which input is refused, so that memory stays bounded whatever arrives.

use super::ReadError;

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
/// The columns of JSON and of logs are the keys of this many records, or of this many bytes of them.
pub(crate) const NAMING_RECORDS: usize = 10_000;
pub(crate) const NAMING_BYTES: usize = 2 << 20;
/// Blank lines, comments and notes in a row: an endless run of them would never fill the table.
pub(crate) const MAX_IDLE_LINES: u64 = 1_000_000;

pub(super) fn check_size(
    rows: usize,
    columns: usize,
    label_bytes: usize,
    line: u64,
) -> Result<(), ReadError> {
    let (limit, unit) = match () {
        () if columns > MAX_COLUMNS => (MAX_COLUMNS, "columns"),
        () if rows > MAX_ROWS => (MAX_ROWS, "rows"),
        () if rows.saturating_mul(columns) > MAX_CELLS => (MAX_CELLS, "cells"),
        () if label_bytes > MAX_LABEL_BYTES => (MAX_LABEL_BYTES, "bytes of labels"),
        () => return Ok(()),
    };
    let remedy =
        "pick columns with --values, or sum by coarser keys with --rows, --columns and --by";
    Err(ReadError::on_line(
        line,
        format!("the table passes the limit of {limit} {unit}; {remedy}"),
    ))
}
