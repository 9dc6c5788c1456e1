//! A date that a file keeps in columns of its own for the year, the month and perhaps the day.

use super::format::Record;
use super::frame::Header;
use crate::input::read::cell::number;
use crate::input::words::{Concept, Words};
use crate::time::{self, Period, Scope};

/// This many records must look like parts of dates.
const TELLING_RECORDS: usize = 2000;

/// The columns of a date's parts, which stand side by side from the year on.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct SplitDate {
    pub parts: std::ops::Range<usize>,
    /// The column that is added for the whole date.
    pub column: usize,
}

impl SplitDate {
    /// Finds the parts, unless another column has the date already.
    pub(crate) fn find(header: &Header, records: &[Record]) -> Option<Self> {
        let records = &records[..records.len().min(TELLING_RECORDS)];
        let is_date = |cell: &str| {
            time::parse(cell).is_some_and(|time| {
                time.scope == Scope::Calendar && time.precision <= Period::Month
            }) && !number::is_number(cell)
        };
        if records.first()?.cells().any(is_date) {
            return None;
        }
        let name = |column: usize| Words::of(header.given_name(column));
        // Of the names of a time's parts, those of months begin with m and those of days with d.
        let is_part = |column: usize, initial: char, most: u8| {
            let is_named = |name: Words| {
                (name.is(Concept::TimePart) || name.is(Concept::Time))
                    && name[0].starts_with(initial)
            };
            let is_in_range = |record: &Record| {
                record
                    .cell(column)
                    .parse()
                    .is_ok_and(|part| (1..=most).contains(&part))
            };
            column < header.width() && is_named(name(column)) && records.iter().all(is_in_range)
        };
        let is_year = |column: usize| {
            records
                .iter()
                .all(|record| number::is_year(record.cell(column)))
                && name(column).has(Concept::Year)
        };
        let year =
            (0..header.width()).find(|&column| is_year(column) && is_part(column + 1, 'm', 12))?;
        let count = if is_part(year + 2, 'd', 31) { 3 } else { 2 };
        Some(Self {
            parts: year..year + count,
            column: header.width(),
        })
    }

    /// Returns the added column's name, such as `year-month-day`.
    pub(crate) fn name(&self, header: &Header) -> String {
        self.parts
            .clone()
            .map(|part| header.given_name(part))
            .collect::<Vec<_>>()
            .join("-")
    }

    /// Adds the whole date to the record.
    pub(crate) fn fill(&self, record: &mut Record) {
        let parts = self
            .parts
            .clone()
            .map(|part| format!("{:0>2}", record.cell(part)));
        let date = Vec::from_iter(parts).join("-");
        record.fields.resize(self.column);
        record.fields.push(&date);
    }
}
