//! A table as CSV that reads back unchanged.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::support::text::{exact, needs_guard};
use crate::table::Table;

pub(crate) fn write_table(out: &mut dyn Write, table: &Table) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let write_all = |writer: &mut csv::Writer<_>| -> csv::Result<()> {
        for name in std::iter::once(table.corner()).chain(table.column_labels().iter()) {
            writer.write_field(&*guarded(name))?;
        }
        // An empty record ends the line.
        writer.write_record(None::<&[u8]>)?;
        for row in 0..table.rows() {
            writer.write_field(&*guarded(table.row_label(row)))?;
            writer.write_record(table.row(row).map(exact))?;
        }
        Ok(())
    };
    // The error keeps its kind, so that callers can tell a closed pipe.
    write_all(&mut writer).map_err(|error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    })?;
    writer.flush()
}

/// Returns the text made safe for a spreadsheet. A leading apostrophe makes a spreadsheet take the
/// cell as text; the reader removes it.
fn guarded(label: &str) -> Cow<'_, str> {
    if needs_guard(label) {
        format!("'{label}").into()
    } else {
        label.into()
    }
}
