//! Parquet as records, a row group at a time and only in the columns that are wanted.

mod column;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use parquet::file::reader::{FileReader, SerializedFileReader};

use self::column::Column;
use super::Record;
use crate::input::ReadError;
use crate::input::limits::{MAX_NESTING, MAX_PIPED_PARQUET_BYTES, MAX_RECORD_BYTES, check_size};
use crate::support::task;

/// So many cells are decoded at once.
const BATCH_CELLS: usize = 8192;

fn damaged(why: impl std::fmt::Display) -> ReadError {
    let why = crate::support::text::clip(why.to_string().trim_start_matches("Parquet error: "), 80);
    ReadError::new(format!(
        "cannot read it as Parquet ({why}); write it again, plain or with snappy, zstd, gzip or lz4"
    ))
}

/// The crate trusts some of the sizes that a file declares.
fn guarded<T>(work: impl FnOnce() -> parquet::errors::Result<T>) -> Result<T, ReadError> {
    task::catch_panic(work).map_or_else(|| Err(damaged("it is damaged")), |outcome| outcome.map_err(damaged))
}

pub(super) struct Parquet {
    file: Arc<SerializedFileReader<File>>,
    is_header_due: bool,
    wanted: Vec<usize>,
    next_group: usize,
    group: Option<Group>,
    /// The next record of the batch, and how many it has.
    row: usize,
    rows: usize,
    /// Records are numbered from 1, as lines are.
    line: u64,
}

/// The wanted columns of one row group.
struct Group {
    columns: Vec<Option<Column>>,
    rows_left: usize,
}

impl Group {
    fn open(file: &SerializedFileReader<File>, index: usize, wanted: &[usize]) -> Result<Self, ReadError> {
        guarded(|| {
            let group = file.get_row_group(index)?;
            let mut columns = Vec::from_iter((0..group.num_columns()).map(|_| None));
            for &place in wanted {
                let leaf = group.metadata().column(place).column_descr();
                // A list has no one value for its record.
                if leaf.max_rep_level() == 0 {
                    columns[place] = Some(Column::new(leaf, group.get_column_reader(place)?));
                }
            }
            Ok(Self { columns, rows_left: group.metadata().num_rows().try_into()? })
        })
    }

    /// Decodes the next batch, and gives its length.
    fn advance(&mut self) -> Result<usize, ReadError> {
        let rows = self.rows_left.min((BATCH_CELLS / self.columns.iter().flatten().count().max(1)).max(16));
        self.rows_left -= rows;
        guarded(|| self.columns.iter_mut().flatten().try_for_each(|column| column.advance(rows))).map(|()| rows)
    }
}

impl Parquet {
    /// `path` is that of the very bytes, if they are a file. The format is read from its end, so a pipe is copied first.
    pub fn open(source: impl Read, path: Option<&Path>) -> Result<Self, ReadError> {
        let file = match path {
            Some(path) => File::open(path).map_err(ReadError::unreadable)?,
            None => copied(source)?,
        };
        let file = Arc::new(guarded(|| SerializedFileReader::new(file))?);
        let leaves = file.metadata().file_metadata().schema_descr().columns();
        check_size(1, leaves.len().saturating_sub(1), 0, 1)?;
        if leaves.iter().any(|leaf| leaf.path().parts().len() > MAX_NESTING) {
            return Err(ReadError::new(format!(
                "columns are nested deeper than the limit of {MAX_NESTING}; write them flatter"
            )));
        }
        let wanted = (0..leaves.len()).collect();
        Ok(Self { file, is_header_due: true, wanted, next_group: 0, group: None, row: 0, rows: 0, line: 0 })
    }

    /// From now on the other columns are blank.
    pub fn want(&mut self, wanted: &[usize]) {
        self.wanted = wanted.to_vec();
        self.wanted.sort_unstable();
        for (place, column) in self.group.iter_mut().flat_map(|group| group.columns.iter_mut().enumerate()) {
            column.take_if(|_| self.wanted.binary_search(&place).is_err());
        }
    }

    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        record.fields.clear();
        if std::mem::take(&mut self.is_header_due) {
            let leaves = self.file.metadata().file_metadata().schema_descr().columns();
            // pandas gives an index with no name this one.
            let name = |name: String| if name.starts_with("__index_level_") { String::new() } else { name };
            record.fields.extend(leaves.iter().map(|leaf| name(leaf.path().string())));
            (record.line, record.is_typed) = (1, true);
            return Ok(true);
        }
        while self.row == self.rows {
            match &mut self.group {
                Some(group) if group.rows_left > 0 => (self.row, self.rows) = (0, group.advance()?),
                _ if self.next_group == self.file.num_row_groups() => return Ok(false),
                group => {
                    *group = Some(Group::open(&self.file, self.next_group, &self.wanted)?);
                    self.next_group += 1;
                }
            }
        }
        let mut scratch = String::new();
        for column in self.group.iter().flat_map(|group| &group.columns) {
            match column {
                Some(column) => record.fields.push_typed(column.text(self.row, &mut scratch), column.kind()),
                None => record.fields.push(""),
            }
        }
        (self.row, self.line) = (self.row + 1, self.line + 1);
        (record.line, record.last_line, record.follows_blank, record.is_typed) = (self.line, self.line, false, true);
        if record.fields.bytes() > MAX_RECORD_BYTES {
            let limit = MAX_RECORD_BYTES >> 20;
            return Err(ReadError::on_line(
                self.line,
                format!("a record is longer than the limit of {limit} MB; write the file without its long columns"),
            ));
        }
        Ok(true)
    }
}

fn copied(source: impl Read) -> Result<File, ReadError> {
    let no_room = |error: io::Error| {
        ReadError::new(format!("cannot keep a copy of the Parquet data: {error}; give it as a file, or set TMPDIR"))
    };
    let mut file = tempfile::tempfile().map_err(no_room)?;
    if io::copy(&mut source.take(MAX_PIPED_PARQUET_BYTES + 1), &mut file).map_err(no_room)? > MAX_PIPED_PARQUET_BYTES {
        let limit = MAX_PIPED_PARQUET_BYTES >> 20;
        return Err(ReadError::new(format!("Parquet from a pipe passes the limit of {limit} MB; give it as a file")));
    }
    Ok(file)
}
