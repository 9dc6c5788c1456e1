//! Bytes to a [`Table`], in one pass: decode, split into records, find the header, read numbers.

mod aligned;
mod body;
mod decode;
mod delimited;
mod dialect;
mod error;
mod header;
mod labelling;
mod limits;
mod lines;
mod number;
mod options;
mod pivot;
mod records;
mod reshape;
mod tally;
#[cfg(test)]
mod tests;
mod totals;
mod wide;

use std::io::Read;

pub use error::ReadError;
pub use options::{Decimal, ReadOptions};

use crate::table::Table;
use crate::text::{counted, listed};

/// A table, and what had to be guessed to read it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The table.
    pub table: Table,
    /// One sentence for each guess that dropped or reinterpreted data. Show them to the user.
    pub notices: Vec<String>,
    /// Whether the last line has no line ending, as in a file that is still being written.
    pub(crate) ends_mid_line: bool,
}

/// Reads a table in any of the usual text encodings, dialects and number formats.
///
/// ```
/// let text = "City;Coffee;Tea\nOslo;1.250,5;3\nLima;2;N/A\n";
/// let loaded = streamtable::read(text.as_bytes(), &Default::default())?;
/// assert_eq!(loaded.table.value(0, 0), 1250.5);
/// assert!(loaded.notices.iter().any(|notice| notice.contains("as zero")));
/// # Ok::<(), streamtable::ReadError>(())
/// ```
///
/// # Errors
/// If the input is no table, is too large, holds a value that cannot be an area, or can be read
/// in two ways. The message names the place and the cure.
pub fn read(source: impl Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let mut source = source;
    read_from(&mut source, options)
}

fn read_from(source: &mut dyn Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let mut notices = Vec::new();
    let mut records = records::Records::open(source, options, &mut notices)?;
    let header = header::find(&mut records, options, &mut notices)?;
    let table = match (&options.rows, &options.columns) {
        (Some(rows), Some(columns)) => pivot::read(&mut records, &header, [rows, columns], options, &mut notices)?,
        (None, None) => wide::read(&mut records, &header, options, &mut notices)?,
        _ => return Err(ReadError::new("--rows and --columns go together; give both")),
    };
    notices.splice(..0, records.encoding_notice());
    let table = if options.keep_totals { table } else { totals::remove(table, &mut notices) };
    let table = reshape::apply(table, options, &mut notices)?;
    if table.total() == 0.0 {
        return Err(ReadError::new("nothing to draw: every value is zero or blank, so no cell has an area"));
    }
    let empty_rows = || (0..table.rows()).filter(|&row| table.row_sums()[row] == 0.0).map(|row| table.row_label(row));
    if let count @ 1.. = empty_rows().count() {
        notices.push(format!("left out {} of only zeros: {}", counted(count, "row"), listed(empty_rows(), 3)));
    }
    Ok(Loaded { table, notices, ends_mid_line: records.ends_mid_line() })
}
