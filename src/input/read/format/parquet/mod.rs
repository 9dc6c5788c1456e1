//! Parquet as records, a row group at a time and only in the columns that are wanted.

mod column;
mod dictionary;
mod meaning;
mod metadata;
mod shared_file;

use crate::input::Position;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use parquet::file::reader::{FileReader, SerializedFileReader};

use self::column::Column;
use self::metadata::Metadata;
use self::shared_file::SharedFile;
use super::record::Record;
use super::row::{Columns, Row, Sink};
use crate::input::ReadError;
use crate::input::limits::{MAX_NESTING, MAX_PIPED_PARQUET_BYTES, MAX_RECORD_BYTES, check_size};
use crate::input::notice::{Notices, Rank};
use crate::input::read::cell::CellType;
use crate::support::threads;

/// The most cells that are decoded at once.
const BATCH_CELLS: usize = 8192;

fn damaged(why: impl std::fmt::Display) -> ReadError {
    let why = crate::support::text::clip(why.to_string().trim_start_matches("Parquet error: "), 80);
    ReadError::new(format!(
        "cannot read it as Parquet ({why}); write it again, plain or with snappy, zstd, gzip or \
         lz4"
    ))
}

/// Turns a panic into an error, as the crate trusts some of the sizes that a file declares.
fn guarded<T>(work: impl FnOnce() -> parquet::errors::Result<T>) -> Result<T, ReadError> {
    threads::catch_panic(work).map_or_else(
        || Err(damaged("it is damaged")),
        |outcome| outcome.map_err(damaged),
    )
}

pub(super) struct Parquet {
    file: Arc<SerializedFileReader<SharedFile>>,
    metadata: Metadata,
    is_header_due: bool,
    wanted: Vec<usize>,
    next_group: usize,
    group: Option<RowGroup>,

    /// Records are numbered from 1, as lines are.
    pub line: u64,
}

/// The wanted columns of one row group.
pub(super) struct RowGroup {
    columns: Vec<Option<Column>>,
    /// The records of the batch that are still to be read, and how many come after it.
    batch: std::ops::Range<usize>,
    rows_left: usize,
}

impl RowGroup {
    fn open(
        Parquet {
            file,
            metadata,
            wanted,
            next_group,
            ..
        }: &Parquet,
    ) -> Result<Self, ReadError> {
        guarded(|| {
            let group = file.get_row_group(*next_group)?;
            let mut columns: Vec<_> = (0..group.num_columns()).map(|_| None).collect();
            if let Some(counter) = &metadata.counter {
                let before: i64 = file.metadata().row_groups()[..*next_group]
                    .iter()
                    .map(|group| group.num_rows())
                    .sum();
                columns.push(Some(Column::counting(
                    counter
                        .start
                        .saturating_add(counter.step.saturating_mul(before)),
                    counter.step,
                )));
            }
            for &place in wanted.iter().filter(|&&place| place < group.num_columns()) {
                let leaf = group.metadata().column(place).column_descr();
                // A list has no one value for its record.
                if leaf.max_rep_level() == 0 {
                    columns[place] = Some(Column::new(
                        &*group,
                        place,
                        metadata.hints.get(&leaf.path().string()),
                    )?);
                }
            }
            Ok(Self {
                columns,
                batch: 0..0,
                rows_left: group.metadata().num_rows().try_into()?,
            })
        })
    }

    pub fn len(&self) -> usize {
        self.batch.len() + self.rows_left
    }

    /// Decodes the next batch if this one is used up.
    #[inline(always)]
    fn fill(&mut self) -> Result<(), ReadError> {
        if !self.batch.is_empty() || self.rows_left == 0 {
            return Ok(());
        }
        let width = self.columns.iter().flatten().count().max(1);
        let rows = (BATCH_CELLS / width).max(16).min(self.rows_left);
        self.batch = 0..rows;
        self.rows_left -= rows;
        guarded(|| {
            self.columns
                .iter_mut()
                .flatten()
                .try_for_each(|column| column.advance(rows))
        })
    }

    /// Returns the next record's place in its batch.
    #[inline(always)]
    fn next(&mut self) -> Result<Option<usize>, ReadError> {
        self.fill()?;
        Ok(self.batch.next())
    }

    fn drop_unneeded(&mut self, sink: &mut impl Sink) {
        for place in 0..self.columns.len() {
            if self.columns[place].is_some() && !sink.needs(self, place) {
                self.columns[place] = None;
            }
        }
    }

    /// Gives `sink` the records that are left. `numbers` are the wanted columns that are only read
    /// as numbers.
    pub fn scan(
        &mut self,
        wanted: &[usize],
        numbers: &[usize],
        mut position: Position,
        sink: &mut impl Sink,
    ) -> Result<(), ReadError> {
        // Statistics rule some columns out at once, and dictionaries others after the first batch.
        self.drop_unneeded(sink);
        self.fill()?;
        self.drop_unneeded(sink);
        let mut written = vec![String::new(); self.columns.len()];
        let must_write = |&place: &usize| {
            self.columns[place].as_ref().is_some_and(|column| {
                !(column.is_text() || column.is_double() && numbers.contains(&place))
            })
        };
        let spelled: Vec<_> = wanted.iter().copied().filter(must_write).collect();
        while let Some(row) = self.next()? {
            for &place in &spelled {
                if let Some(column) = &self.columns[place] {
                    column.text(row, &mut written[place]);
                }
            }
            sink.add(&Decoded {
                columns: &self.columns,
                written: &written,
                row,
                position,
            })?;
            let taken = sink.add_columns(self, self.batch.start);
            self.batch.start += taken;
            position.line += 1 + taken as u64;
        }
        Ok(())
    }
}

impl Columns for RowGroup {
    fn codes(&self, place: usize) -> Option<&[i32]> {
        self.columns[place].as_ref()?.codes()
    }

    fn dictionary(&self, place: usize) -> Option<&[Box<str>]> {
        self.columns[place].as_ref()?.dictionary()
    }

    #[inline]
    fn text(&self, place: usize, row: usize) -> Option<&str> {
        match &self.columns[place] {
            Some(column) if column.is_text() => Some(column.own_text(row)),
            Some(column) if !column.is_null(row) => None,
            _ => Some(""),
        }
    }

    fn doubles(&self, place: usize) -> Option<&[f64]> {
        self.columns[place].as_ref()?.doubles()
    }

    fn largest(&self, place: usize) -> Option<f64> {
        self.columns.get(place)?.as_ref()?.largest()
    }

    fn bounds(&self, place: usize) -> Option<[&str; 2]> {
        self.columns[place].as_ref()?.bounds()
    }
}

/// One record of a batch. `written` has the spellings of its values that are not text.
struct Decoded<'a> {
    columns: &'a [Option<Column>],
    written: &'a [String],
    row: usize,
    position: Position,
}

impl Row for Decoded<'_> {
    #[inline(always)]
    fn padded(&self, place: usize) -> &str {
        match &self.columns[place] {
            Some(column) if column.is_text() => column.own_text(self.row),
            _ => &self.written[place],
        }
    }

    #[inline]
    fn kind(&self, place: usize) -> CellType {
        self.columns[place]
            .as_ref()
            .map_or(CellType::Text, Column::kind)
    }

    #[inline(always)]
    fn number(&self, place: usize) -> Option<f64> {
        self.columns[place].as_ref()?.double(self.row)
    }

    #[inline(always)]
    fn code(&self, place: usize) -> Option<usize> {
        self.columns[place].as_ref()?.code(self.row)
    }

    #[inline]
    fn position(&self) -> Position {
        self.position
    }
}

impl Parquet {
    /// Opens the source, at `path` if its very bytes are a file. The format is read from its end,
    /// so a pipe is copied first.
    pub fn open(source: impl Read, path: Option<&Path>) -> Result<Self, ReadError> {
        let file = match path {
            Some(path) => File::open(path).map_err(ReadError::unreadable)?,
            None => copied(source)?,
        };
        let file = Arc::new(guarded(|| {
            SerializedFileReader::new(SharedFile::new(file)?)
        })?);
        let leaves = file.metadata().file_metadata().schema_descr().columns();
        check_size(1, leaves.len().saturating_sub(1), 0, 1)?;
        if leaves
            .iter()
            .any(|leaf| leaf.path().parts().len() > MAX_NESTING)
        {
            return Err(ReadError::new(format!(
                "columns are nested deeper than the limit of {MAX_NESTING}; write them flatter"
            )));
        }
        let wanted = (0..leaves.len()).collect();
        let metadata = Metadata::of(file.metadata().file_metadata());
        Ok(Self {
            file,
            metadata,
            is_header_due: true,
            wanted,
            next_group: 0,
            group: None,
            line: 0,
        })
    }

    /// Returns the columns that are the index of a data frame.
    pub fn index(&self) -> Vec<usize> {
        let leaves = self
            .file
            .metadata()
            .file_metadata()
            .schema_descr()
            .columns();
        let stored = (0..leaves.len())
            .filter(|&place| self.metadata.index.contains(&leaves[place].path().string()));
        stored
            .chain(self.metadata.counter.as_ref().map(|_| leaves.len()))
            .collect()
    }

    pub fn report(&self, notices: &mut Notices) {
        if let Some(zone) = &self.metadata.unknown_zone {
            let zone = crate::support::text::quoted(zone);
            notices.add(
                Rank::Warning,
                format!("times are in UTC, as this machine does not know {zone}; install tzdata"),
            );
        }
    }

    /// Names the columns that are needed. From now on the others are blank.
    pub fn want(&mut self, wanted: &[usize]) {
        self.wanted = wanted.to_vec();
        self.wanted.sort_unstable();
        for (place, column) in self
            .group
            .iter_mut()
            .flat_map(|group| group.columns.iter_mut().enumerate())
        {
            column.take_if(|_| self.wanted.binary_search(&place).is_err());
        }
    }

    /// Returns what is left of this row group, or else the next that has records.
    pub fn take_group(&mut self) -> Result<Option<RowGroup>, ReadError> {
        let mut group = self.group.take();
        while group.as_ref().is_none_or(|group| group.len() == 0) {
            if self.next_group == self.file.num_row_groups() {
                return Ok(None);
            }
            group = Some(RowGroup::open(self)?);
            self.next_group += 1;
        }
        Ok(group)
    }

    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        record.fields.clear();
        if std::mem::take(&mut self.is_header_due) {
            let leaves = self
                .file
                .metadata()
                .file_metadata()
                .schema_descr()
                .columns();
            // pandas gives an index with no name this one.
            let name = |name: String| {
                if name.starts_with("__index_level_") {
                    String::new()
                } else {
                    name
                }
            };
            record
                .fields
                .extend(leaves.iter().map(|leaf| name(leaf.path().string())));
            record
                .fields
                .extend(self.metadata.counter.iter().map(|counter| &counter.name));
            record.line = 1;
            record.is_typed = true;
            return Ok(true);
        }
        self.group = self.take_group()?;
        let Some(row) = self
            .group
            .as_mut()
            .map(RowGroup::next)
            .transpose()?
            .flatten()
        else {
            return Ok(false);
        };
        let mut scratch = String::new();
        for column in self.group.iter().flat_map(|group| &group.columns) {
            match column {
                Some(column) => record
                    .fields
                    .push_typed(column.text(row, &mut scratch), column.kind()),
                None => record.fields.push(""),
            }
        }
        self.line += 1;
        record.line = self.line;
        record.last_line = self.line;
        record.follows_blank = false;
        record.is_typed = true;
        if record.fields.bytes() > MAX_RECORD_BYTES {
            let limit = MAX_RECORD_BYTES >> 20;
            return Err(ReadError::on_line(
                self.line,
                format!(
                    "a record is longer than the limit of {limit} MB; write the file without its \
                     long columns"
                ),
            ));
        }
        Ok(true)
    }
}

fn copied(source: impl Read) -> Result<File, ReadError> {
    let no_room = |error: io::Error| {
        ReadError::new(format!(
            "cannot keep a copy of the Parquet data: {error}; give it as a file, or set TMPDIR"
        ))
    };
    let mut file = tempfile::tempfile().map_err(no_room)?;
    if io::copy(&mut source.take(MAX_PIPED_PARQUET_BYTES + 1), &mut file).map_err(no_room)?
        > MAX_PIPED_PARQUET_BYTES
    {
        let limit = MAX_PIPED_PARQUET_BYTES >> 20;
        return Err(ReadError::new(format!(
            "Parquet from a pipe passes the limit of {limit} MB; give it as a file"
        )));
    }
    Ok(file)
}
