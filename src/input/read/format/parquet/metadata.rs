//! What pandas and Arrow note beside a Parquet file's own types: the index, periods, durations and
//! zones.

use base64::Engine;
use jiff::tz::{Offset, TimeZone};
use parquet::file::metadata::FileMetaData;
use serde_json::Value;

use crate::time::Period;

/// What a column of whole numbers or times stands for.
#[derive(Clone)]
pub(super) enum Hint {
    /// A duration, in units of this many nanoseconds.
    Duration(i128),
    /// A period, counted from the start of 1970.
    Period(Period),
    /// Instants, to be told by this clock.
    Zone(TimeZone),
}

/// An index that pandas does not store, as it only counts.
pub(super) struct Counter {
    pub name: String,
    pub start: i64,
    pub step: i64,
}

#[derive(Default)]
pub(super) struct Metadata {
    pub hints: foldhash::HashMap<String, Hint>,
    /// The columns that are pandas' index.
    pub index: Vec<String>,
    pub counter: Option<Counter>,
    /// A zone that this machine does not know.
    pub unknown_zone: Option<String>,
}

impl Metadata {
    pub fn of(file: &FileMetaData) -> Self {
        let value = |key: &str| {
            file.key_value_metadata()?
                .iter()
                .find(|pair| pair.key == key)?
                .value
                .as_deref()
        };
        let mut this = Self::default();
        if let Some(pandas) = value("pandas").and_then(|text| serde_json::from_str(text).ok()) {
            this.add_pandas(&pandas);
        }
        // Arrow's types are those that were stored, where pandas' are those that it held.
        if let Some(schema) = value("ARROW:schema")
            .and_then(|text| base64::prelude::BASE64_STANDARD.decode(text).ok())
        {
            this.add_arrow(&schema);
        }
        this
    }

    fn add_pandas(&mut self, pandas: &Value) {
        let list = |name: &str| pandas[name].as_array().into_iter().flatten();
        for index in list("index_columns") {
            self.index.extend(index.as_str().map(String::from));
            let name = index["name"].as_str().unwrap_or_default().to_owned();
            if let Some((start, step)) = index["start"].as_i64().zip(index["step"].as_i64())
                && (!name.is_empty() || (start, step) != (0, 1))
            {
                self.counter = Some(Counter { name, start, step });
            }
        }
        for column in list("columns") {
            let Some(name) = column["field_name"].as_str().or(column["name"].as_str()) else {
                continue;
            };
            let kind = column["numpy_type"]
                .as_str()
                .and_then(|kind| kind.strip_suffix(']')?.split_once('['));
            let hint = match kind.map(|(kind, unit)| (kind, unit.split('-').next().unwrap_or(unit)))
            {
                Some(("timedelta64", unit)) => ["s", "ms", "us", "ns"]
                    .iter()
                    .position(|known| *known == unit)
                    .map(duration),
                Some(("period", unit)) => period(unit).map(Hint::Period),
                _ => column["metadata"]["timezone"]
                    .as_str()
                    .and_then(|zone| self.zone(zone)),
            };
            self.hints.extend(hint.map(|hint| (name.to_owned(), hint)));
        }
    }

    /// Reads Arrow's schema, which is a FlatBuffer after a prefix of 8 bytes. The numbers are those
    /// of its `Schema.fbs`.
    fn add_arrow(&mut self, schema: &[u8]) -> Option<()> {
        const TIMESTAMP: u8 = 10;
        const DURATION: u8 = 18;
        let fields = FlatBuffer(schema.get(8..)?, 0)
            .follow()?
            .field(2)?
            .follow()?
            .field(1)?
            .follow()?;
        for place in 0..u32::from_le_bytes(fields.bytes()?) as usize {
            let field = FlatBuffer(fields.0, fields.1 + 4 + 4 * place).follow()?;
            let name = field.field(0)?.text()?;
            let [tag] = field.field(2)?.bytes()?;
            let kind = field.field(3)?.follow()?;
            let hint = match tag {
                DURATION => Some(duration(
                    kind.field(0)
                        .and_then(FlatBuffer::bytes)
                        .map_or(1, |[unit]| unit.min(3).into()),
                )),
                TIMESTAMP => kind
                    .field(1)
                    .and_then(FlatBuffer::text)
                    .and_then(|zone| self.zone(zone)),
                _ => None,
            };
            self.hints.extend(hint.map(|hint| (name.to_owned(), hint)));
        }
        Some(())
    }

    fn zone(&mut self, name: &str) -> Option<Hint> {
        let offset = || {
            jiff::fmt::strtime::parse("%:z", name)
                .ok()?
                .offset()
                .map(Offset::to_time_zone)
        };
        let zone = (name != "UTC").then(|| TimeZone::get(name).ok().or_else(offset))?;
        if zone.is_none() {
            self.unknown_zone = Some(name.into());
        }
        zone.map(Hint::Zone)
    }
}

/// Returns the hint for a unit, from 0 for seconds to 3 for nanoseconds.
fn duration(unit: usize) -> Hint {
    Hint::Duration(1000_i128.pow(3 - unit as u32))
}

fn period(unit: &str) -> Option<Period> {
    // A multiple, as in `15min`, is still counted in single periods.
    Some(
        match unit.trim_start_matches(|character: char| character.is_ascii_digit()) {
            "s" | "S" => Period::Second,
            "min" | "T" => Period::Minute,
            "h" | "H" => Period::Hour,
            "D" => Period::Day,
            "W" => Period::Week,
            "M" => Period::Month,
            "Q" => Period::Quarter,
            "Y" | "A" => Period::Year,
            _ => return None,
        },
    )
}

/// A place in a FlatBuffer. Arrow's own crates would bring all of its arrays along for these few
/// reads.
#[derive(Clone, Copy)]
struct FlatBuffer<'a>(&'a [u8], usize);

impl<'a> FlatBuffer<'a> {
    fn bytes<const N: usize>(self) -> Option<[u8; N]> {
        self.0.get(self.1..)?.first_chunk().copied()
    }

    fn follow(self) -> Option<Self> {
        Some(Self(
            self.0,
            self.1
                .checked_add(u32::from_le_bytes(self.bytes()?) as usize)?,
        ))
    }

    /// Returns the field of the table here, unless it has its default.
    fn field(self, number: usize) -> Option<Self> {
        let layout = self
            .1
            .checked_add_signed(-(i32::from_le_bytes(self.bytes()?) as isize))?;
        let word = |at: usize| {
            Self(self.0, layout + at)
                .bytes()
                .map(|bytes| usize::from(u16::from_le_bytes(bytes)))
        };
        let offset =
            word(4 + 2 * number).filter(|&offset| offset > 0 && word(0) > Some(4 + 2 * number))?;
        Some(Self(self.0, self.1 + offset))
    }

    fn text(self) -> Option<&'a str> {
        let start = self.follow()?;
        str::from_utf8(
            self.0
                .get(start.1 + 4..)?
                .get(..u32::from_le_bytes(start.bytes()?) as usize)?,
        )
        .ok()
    }
}
