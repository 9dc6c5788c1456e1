//! One Parquet column, a batch of values at a time.

use crate::input::read::format::parquet::meaning::EPOCH;
use crate::input::read::format::parquet::meaning::Meaning;
use crate::input::read::format::parquet::meaning::digits;
use crate::input::read::format::parquet::meaning::half_float;
use crate::input::read::format::parquet::meaning::meaning;
use crate::input::read::format::parquet::meaning::period_start;
use crate::input::read::format::parquet::meaning::write_decimal;
use std::fmt::Write;

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use parquet::basic::ConvertedType;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType, Int32Type,
    Int64Type, Int96Type,
};
use parquet::errors::{ParquetError, Result};
use parquet::file::reader::RowGroupReader;
use parquet::file::statistics::Statistics;

use super::dictionary::{self, Dictionary};
use super::metadata::Hint;
use crate::input::read::cell::CellType;
use crate::support::text::exact;
use crate::time::Scope;

const NULL: u32 = u32::MAX;

struct Batch<T: DataType> {
    reader: ColumnReaderImpl<T>,
    values: Vec<T::T>,
}

enum Values {
    Bool(Batch<BoolType>),
    Int32(Batch<Int32Type>),
    Int64(Batch<Int64Type>),
    Int96(Batch<Int96Type>),
    Float(Batch<FloatType>),
    Double(Batch<DoubleType>),
    Bytes(Batch<ByteArrayType>),
    /// Places in the dictionary; and the same column as bytes, with how many records it is behind.
    Dictionary(
        Batch<Int32Type>,
        Dictionary,
        Option<Box<ColumnReaderImpl<ByteArrayType>>>,
        usize,
    ),
    FixedBytes(Batch<FixedLenByteArrayType>),
    /// An index that is not stored. It holds the first values of this batch and of the next, and
    /// the step.
    Counted([i64; 2], i64),
}

/// One value as it is stored.
enum Stored<'a> {
    Null,
    Bool(bool),
    Whole(i128),
    Float(f32),
    Double(f64),
    Bytes(&'a [u8]),
    Text(&'a str),
}

pub(super) struct Column {
    values: Values,
    meaning: Meaning,
    zone: TimeZone,
    is_text: bool,
    statistics: Option<Statistics>,
    /// Every page of the row group uses the dictionary.
    is_all_coded: bool,
    /// The definition level of a value that is not null.
    full_level: i16,
    levels: Vec<i16>,
    /// The place of each record's value. It is empty if the batch has no nulls.
    places: Vec<u32>,
}

impl<T: DataType> Batch<T> {
    fn new(reader: ColumnReaderImpl<T>) -> Self {
        Self {
            reader,
            values: Vec::new(),
        }
    }

    /// Returns how many records and how many values were read.
    fn read(&mut self, rows: usize, levels: &mut Vec<i16>) -> Result<(usize, usize)> {
        self.values.clear();
        self.reader
            .read_records(rows, Some(levels), None, &mut self.values)
            .map(|(rows, values, _)| (rows, values))
    }
}

impl Column {
    pub fn counting(start: i64, step: i64) -> Self {
        let values = Values::Counted([start; 2], step);
        let meaning = Meaning::Plain;
        Self {
            values,
            meaning,
            zone: TimeZone::UTC,
            is_text: false,
            statistics: None,
            is_all_coded: false,
            full_level: 0,
            levels: Vec::new(),
            places: Vec::new(),
        }
    }

    pub fn new(group: &dyn RowGroupReader, place: usize, hint: Option<&Hint>) -> Result<Self> {
        let leaf = group.metadata().column(place).column_descr();
        let is_text = leaf.converted_type() == ConvertedType::UTF8;
        let values = match group.get_column_reader(place)? {
            ColumnReader::ByteArrayColumnReader(reader)
                if is_text
                    && group
                        .metadata()
                        .column(place)
                        .dictionary_page_offset()
                        .is_some() =>
            {
                let (places, words) =
                    dictionary::reader(leaf, group.get_column_page_reader(place)?)?;
                Values::Dictionary(Batch::new(places), words, Some(reader.into()), 0)
            }
            ColumnReader::BoolColumnReader(reader) => Values::Bool(Batch::new(reader)),
            ColumnReader::Int32ColumnReader(reader) => Values::Int32(Batch::new(reader)),
            ColumnReader::Int64ColumnReader(reader) => Values::Int64(Batch::new(reader)),
            ColumnReader::Int96ColumnReader(reader) => Values::Int96(Batch::new(reader)),
            ColumnReader::FloatColumnReader(reader) => Values::Float(Batch::new(reader)),
            ColumnReader::DoubleColumnReader(reader) => Values::Double(Batch::new(reader)),
            ColumnReader::ByteArrayColumnReader(reader) => Values::Bytes(Batch::new(reader)),
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                Values::FixedBytes(Batch::new(reader))
            }
        };
        Ok(Self {
            is_text,
            statistics: group.metadata().column(place).statistics().cloned(),
            is_all_coded: dictionary::covers(group.metadata().column(place)),
            values,
            meaning: meaning(leaf, hint),
            zone: if let Some(Hint::Zone(zone)) = hint {
                zone.clone()
            } else {
                TimeZone::UTC
            },
            full_level: leaf.max_def_level(),
            levels: Vec::new(),
            places: Vec::new(),
        })
    }

    /// Decodes the next this many records.
    pub fn advance(&mut self, rows: usize) -> Result<()> {
        let levels = &mut self.levels;
        levels.clear();
        let (read, values) = match &mut self.values {
            Values::Bool(batch) => batch.read(rows, levels),
            Values::Int32(batch) => batch.read(rows, levels),
            Values::Int64(batch) => batch.read(rows, levels),
            Values::Int96(batch) => batch.read(rows, levels),
            Values::Float(batch) => batch.read(rows, levels),
            Values::Double(batch) => batch.read(rows, levels),
            Values::Bytes(batch) => batch.read(rows, levels),
            Values::Dictionary(batch, _, bytes, behind) => match batch.read(rows, levels) {
                // A Parquet writer falls back to plain pages once its dictionary grows too large.
                Err(_) if let Some(mut reader) = bytes.take() => {
                    reader.skip_records(*behind)?;
                    self.values = Values::Bytes(Batch::new(*reader));
                    return self.advance(rows);
                }
                outcome => outcome.inspect(|_| *behind += rows),
            },
            Values::FixedBytes(batch) => batch.read(rows, levels),
            Values::Counted(starts, step) => {
                *starts = [
                    starts[1],
                    starts[1].saturating_add(step.saturating_mul(rows as i64)),
                ];
                Ok((rows, rows))
            }
        }?;
        self.places.clear();
        if values < rows {
            let mut places = 0..values as u32;
            let place = |&level: &i16| {
                if level == self.full_level {
                    places.next().unwrap_or(NULL)
                } else {
                    NULL
                }
            };
            self.places.extend(levels.iter().map(place));
        }
        let is_whole = read == rows && (values == rows || self.places.len() == rows);
        is_whole
            .then_some(())
            .ok_or_else(|| ParquetError::General("a column is shorter than its row group".into()))
    }

    /// Returns where a record's value is in the batch, unless it is null.
    #[inline(always)]
    fn place(&self, row: usize) -> Option<usize> {
        match self.places.get(row) {
            Some(&NULL) => None,
            Some(&place) => Some(place as usize),
            None => Some(row),
        }
    }

    #[inline(always)]
    fn stored(&self, row: usize) -> Stored<'_> {
        let Some(place) = self.place(row) else {
            return Stored::Null;
        };
        let bytes = match (&self.values, self.meaning) {
            (Values::Bool(batch), _) => return Stored::Bool(batch.values[place]),
            (Values::Int32(batch), Meaning::Unsigned) => {
                return Stored::Whole((batch.values[place] as u32).into());
            }
            (Values::Int64(batch), Meaning::Unsigned) => {
                return Stored::Whole((batch.values[place] as u64).into());
            }
            (Values::Int32(batch), _) => return Stored::Whole(batch.values[place].into()),
            (Values::Int64(batch), _) => return Stored::Whole(batch.values[place].into()),
            (Values::Int96(batch), _) => {
                return Stored::Whole(i128::from(batch.values[place].to_micros()) * 1000);
            }
            (Values::Float(batch), _) => return Stored::Float(batch.values[place]),
            (Values::Double(batch), _) => return Stored::Double(batch.values[place]),
            (Values::Dictionary(batch, words, ..), _) => {
                let Some(words) = words.get() else {
                    return Stored::Null;
                };
                return Stored::Text(&words[batch.values[place] as usize]);
            }
            (&Values::Counted([start, _], step), _) => {
                return Stored::Whole(i128::from(start) + i128::from(step) * row as i128);
            }
            (Values::Bytes(batch), _) => batch.values[place].data(),
            (Values::FixedBytes(batch), _) => batch.values[place].data(),
        };
        match (self.meaning, bytes) {
            (Meaning::Interval, _)
                if let ([months, days, milliseconds], []) = bytes.as_chunks() =>
            {
                let [months, days, milliseconds] =
                    [months, days, milliseconds].map(|&part| i128::from(u32::from_le_bytes(part)));
                // A month is 30 days, as in DuckDB.
                Stored::Whole((30 * months + days) * 86_400_000 + milliseconds)
            }
            (Meaning::Decimal(_), [first, rest @ ..]) if rest.len() < 16 => {
                let big_endian =
                    |sum: i128, &byte: &u8| sum.saturating_mul(256).saturating_add(byte.into());
                Stored::Whole(rest.iter().fold((*first as i8).into(), big_endian))
            }
            (Meaning::HalfFloat, &[low, high]) => {
                Stored::Float(half_float(u16::from_le_bytes([low, high])))
            }
            _ => Stored::Bytes(bytes),
        }
    }

    /// Returns the largest number in the row group, if the statistics give it.
    pub fn largest(&self) -> Option<f64> {
        let stored = match self.statistics.as_ref()? {
            Statistics::Int32(range) => f64::from(*range.max_opt()?),
            Statistics::Int64(range) => *range.max_opt()? as f64,
            Statistics::Float(range) => f64::from(*range.max_opt()?),
            Statistics::Double(range) => *range.max_opt()?,
            _ => return None,
        };
        match self.meaning {
            Meaning::Plain => Some(stored),
            Meaning::Decimal(scale) => Some(stored / 10_f64.powi(scale)),
            _ => None,
        }
    }

    fn has_no_nulls(&self) -> bool {
        self.statistics
            .as_ref()
            .and_then(Statistics::null_count_opt)
            == Some(0)
    }

    /// Returns the row group's first and last text in sorted order, if the statistics give them and
    /// show no null.
    pub fn bounds(&self) -> Option<[&str; 2]> {
        let statistics = self
            .statistics
            .as_ref()
            .filter(|_| self.is_text && self.has_no_nulls())?;
        let least = str::from_utf8(statistics.min_bytes_opt()?).ok()?;
        let greatest = str::from_utf8(statistics.max_bytes_opt()?).ok()?;
        Some([least, greatest])
    }

    /// Returns whether the values are stored as text.
    #[inline]
    pub fn is_text(&self) -> bool {
        self.is_text
    }

    #[inline(always)]
    pub fn own_text(&self, row: usize) -> &str {
        match self.stored(row) {
            Stored::Text(text) => text,
            Stored::Bytes(bytes) => str::from_utf8(bytes).unwrap_or("\u{fffd}"),
            _ => "",
        }
    }

    /// Returns the value's place in the dictionary, if it is text from one.
    #[inline(always)]
    pub fn code(&self, row: usize) -> Option<usize> {
        let Values::Dictionary(batch, ..) = &self.values else {
            return None;
        };
        Some(batch.values[self.place(row)?] as usize)
    }

    pub fn codes(&self) -> Option<&[i32]> {
        let Values::Dictionary(batch, ..) = &self.values else {
            return None;
        };
        self.places.is_empty().then_some(&batch.values)
    }

    /// Returns the dictionary, if every record of the row group has a place in it.
    pub fn dictionary(&self) -> Option<&[Box<str>]> {
        let Values::Dictionary(_, words, ..) = &self.values else {
            return None;
        };
        words
            .get()
            .filter(|_| self.is_all_coded && self.has_no_nulls())
            .map(Vec::as_slice)
    }

    #[inline]
    pub fn is_null(&self, row: usize) -> bool {
        self.place(row).is_none()
    }

    pub fn doubles(&self) -> Option<&[f64]> {
        let Values::Double(batch) = &self.values else {
            return None;
        };
        self.places.is_empty().then_some(&batch.values)
    }

    /// Returns whether `double` gives every value that the column has.
    pub fn is_double(&self) -> bool {
        matches!(
            (&self.values, self.meaning),
            (
                Values::Double(_) | Values::Int32(_) | Values::Int64(_),
                Meaning::Plain | Meaning::Unsigned
            )
        )
    }

    #[inline(always)]
    pub fn double(&self, row: usize) -> Option<f64> {
        if let Values::Double(batch) = &self.values {
            return Some(batch.values[self.place(row)?]).filter(|value| !value.is_nan());
        }
        match (self.stored(row), self.meaning) {
            (Stored::Whole(value), Meaning::Plain) => Some(value as i64 as f64),
            (Stored::Whole(value), Meaning::Unsigned) => Some(value as u64 as f64),
            _ => None,
        }
    }

    #[inline]
    pub fn kind(&self) -> CellType {
        match (self.meaning, &self.values) {
            (
                Meaning::Date | Meaning::TimeOfDay(_) | Meaning::Timestamp(_) | Meaning::Period(_),
                _,
            ) => CellType::Text,
            (Meaning::Duration(_) | Meaning::Interval, _) => CellType::Duration,
            (
                Meaning::Plain,
                Values::Bool(_) | Values::Dictionary(..) | Values::Bytes(_) | Values::FixedBytes(_),
            ) => CellType::Text,
            _ => CellType::Number,
        }
    }

    /// Returns the value in its usual spelling, written to `scratch` if it is not text already.
    #[inline]
    pub fn text<'a>(&'a self, row: usize, scratch: &'a mut String) -> &'a str {
        let stored = self.stored(row);
        if self.is_text {
            return self.own_text(row);
        }
        scratch.clear();
        let time = |nanoseconds: i128| {
            let since = SignedDuration::try_from_nanos_i128(nanoseconds)?;
            // The last day of 9999, which stands for "never", is beyond any instant.
            Timestamp::from_duration(since)
                .map(|instant| self.zone.to_datetime(instant))
                .or_else(|_| EPOCH.checked_add(since))
                .ok()
        };
        // Writing to a string cannot fail.
        let _ = match (stored, self.meaning) {
            (Stored::Null, _) => Ok(()),
            (Stored::Text(text), _) => scratch.write_str(text),
            (Stored::Float(value), _) if value.is_nan() => Ok(()),
            (Stored::Double(value), _) if value.is_nan() => Ok(()),
            (Stored::Bool(value), _) => write!(scratch, "{value}"),
            (Stored::Float(value), _) => write!(scratch, "{value}"),
            (Stored::Double(value), _) => scratch.write_str(&exact(value)),
            (Stored::Bytes(bytes), Meaning::Decimal(scale)) if bytes.len() <= 32 => {
                write_decimal(scratch, digits(bytes), scale)
            }
            (Stored::Bytes(bytes), _) if let Ok(text) = str::from_utf8(bytes) => {
                scratch.write_str(text)
            }
            (Stored::Bytes(bytes), _) => bytes
                .iter()
                .try_for_each(|byte| write!(scratch, "{byte:02x}")),
            (Stored::Whole(all), Meaning::Decimal(scale)) => {
                write_decimal(scratch, (all < 0, all.unsigned_abs().to_string()), scale)
            }
            (Stored::Whole(count), Meaning::Duration(unit)) => scratch.write_str(
                &crate::support::text::clock_time((count * unit) as f64 / 1e9),
            ),
            (Stored::Whole(count), Meaning::Interval) => {
                scratch.write_str(&crate::support::text::clock_time(count as f64 / 1e3))
            }
            (Stored::Whole(ordinal), Meaning::Period(period))
                if let Some(start) = period_start(period, ordinal as i64) =>
            {
                scratch.write_str(&period.label(start, Scope::Calendar))
            }
            (Stored::Whole(days), Meaning::Date)
                if let Some(time) = time(days * 86_400_000_000_000) =>
            {
                write!(scratch, "{}", time.date())
            }
            (Stored::Whole(count), Meaning::TimeOfDay(unit))
                if let Some(time) = time(count * unit) =>
            {
                write!(scratch, "{}", time.time())
            }
            (Stored::Whole(count), Meaning::Timestamp(unit))
                if let Some(time) = time(count * unit) =>
            {
                write!(scratch, "{} {}", time.date(), time.time())
            }
            (Stored::Whole(value), _) => write!(scratch, "{value}"),
        };
        scratch
    }
}
