//! The sample: the first records of a file, which decide how each of its columns is written.

use super::tools;
use crate::input::notice::Notices;
use crate::input::read::cell::Cell;
use crate::input::read::cell::format::ColumnFormat;
use crate::input::read::cell::tally::{Tallies, Tally};
use crate::input::read::format::Record;
use crate::input::read::format::Row;
use crate::input::read::frame::Header;
use crate::input::{ReadError, ReadOptions};
use crate::time::{self, Calendar, Moment};

/// A column with no time among this many cells has none.
const CELLS_FOR_TIMES: usize = 200;

#[derive(Clone, Copy)]
pub(crate) struct Sample<'a> {
    pub header: &'a Header,
    pub records: &'a [Record],
    /// Whether the file has no other records.
    pub is_whole: bool,
    pub delimiter: char,
    pub options: &'a ReadOptions,
    /// The columns that are drawn, which share one decimal mark with any that is compared.
    pub drawn: &'a [usize],
}

impl<'a> Sample<'a> {
    pub fn cells(self, column: usize) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.records.iter().map(move |record| record.typed(column))
    }

    /// Returns a tally that has counted nothing yet.
    pub fn empty_tally(self, column: usize, is_beside_durations: bool) -> Tally {
        let name = self.header.name(column);
        let mut format =
            ColumnFormat::learn(&name, self.cells(column), is_beside_durations, self.options);
        if let Some(durations) = &mut format.durations {
            durations.short = tools::short_durations(self.header).unwrap_or(durations.short);
        }
        Tally::new(name, format)
    }

    /// Returns the tally after it has counted the column's cells.
    pub fn counted(self, mut tally: Tally, column: usize) -> Tally {
        for record in self.records {
            tally.read(record.typed(column), record.position(), self.options);
        }
        tally
    }

    pub fn tally(self, column: usize) -> Tally {
        self.counted(self.empty_tally(column, false), column)
    }

    pub fn format(self, column: usize) -> ColumnFormat {
        self.decide(column).0
    }

    /// Returns the column's format. If its decimal mark is a guess, also returns the notice of
    /// that, or the question.
    pub fn decide(self, column: usize) -> (ColumnFormat, Result<Notices, ReadError>) {
        let own = self.tally(column);
        let mut format = own.format.clone();
        let mut notices = Notices::default();
        format.known_mark = format.known_mark.or(own.mark());
        if format.known_mark.is_some() || own.is_text() {
            return (format, Ok(notices));
        }
        let others = self.drawn.iter().filter(|&&other| other != column);
        let others: Vec<_> = others.map(|&other| self.tally(other)).collect();
        let all = Tallies(
            others
                .iter()
                .filter(|other| !other.is_text())
                .chain([&own])
                .collect(),
        );
        let mark = all.decimal(self.delimiter, &mut notices);
        if !own.has_ambiguous_numbers() {
            format.known_mark = mark.ok();
            return (format, Ok(Notices::default()));
        }
        format.guessed_mark = mark.as_ref().ok().copied();
        (format, mark.map(|_| notices))
    }

    /// Returns the first time in the column, if it has times.
    pub fn first_time(self, column: usize) -> Option<Moment> {
        self.cells(column)
            .take(CELLS_FOR_TIMES)
            .find_map(|cell| time::parse(cell.text))
    }

    /// Returns whether the column's cells are all times, though they may look like numbers as
    /// `20310314` does.
    pub fn are_stamps(self, column: usize) -> bool {
        let is_stamp =
            |text: &str| text.is_empty() || text.len() > 5 && time::parse(text).is_some();
        self.cells(column)
            .take(CELLS_FOR_TIMES)
            .all(|cell| is_stamp(cell.text))
    }

    /// Returns how the column writes dates. A time that it is compared with may tell that too.
    pub fn calendar(self, column: usize, bound: Option<Moment>) -> Calendar {
        let mut moments = Vec::new();
        if self.first_time(column).is_some() {
            moments.extend(self.cells(column).filter_map(|cell| time::parse(cell.text)));
        }
        moments.extend(bound);
        self.options.calendar().learn(&moments)
    }
}
