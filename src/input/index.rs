//! Where things are in an input: each block's place, and its least and greatest time. Later readings pass over the
//! blocks that cannot matter to them. It lives in memory, and its owner drops it when the input changes.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Mutex;

use jiff::civil::DateTime;

use super::query::{Notation, Query};
use super::read::format::Stretch;
use super::suggest::Role;
use super::{ReadOptions, Survey};
use crate::support::threads::lock;
use crate::time::{self, Calendar, Scope};

#[derive(Default)]
pub(crate) struct Index(Mutex<Blocks>);

#[derive(Default)]
struct Blocks {
    basis: Option<Basis>,
    /// By their first lines. Their times are in microseconds, and are unknown if any record has none.
    all: BTreeMap<u64, (Stretch, Option<[i64; 2]>)>,
}

/// What decides where the records are, and which time each has.
#[derive(Clone, PartialEq)]
struct Basis {
    options: ReadOptions,
    delimiter: char,
    name: String,
    column: usize,
    calendar: Calendar,
    scope: Scope,
}

/// One reading's use of the index.
pub(super) struct Guide<'a> {
    index: &'a Index,
    basis: Basis,
    /// No record outside these times is drawn.
    wanted: RangeInclusive<i64>,
}

/// Finds the least and the greatest time of a block.
pub(super) struct Clock {
    pub column: usize,
    calendar: Calendar,
    scope: Scope,
    /// `None` once a record has had no time.
    span: Option<[DateTime; 2]>,
    last: String,
}

impl Clock {
    #[inline]
    pub fn note(&mut self, text: &str) {
        if text != self.last || text.is_empty() {
            text.clone_into(&mut self.last);
            let moment = time::parse(text).filter(|it| it.scope == self.scope && !self.calendar.leaves_open(it));
            let both = self.span.zip(moment.map(|moment| self.calendar.time(&moment)));
            self.span = both.map(|([least, greatest], time)| [least.min(time), greatest.max(time)]);
        }
    }
}

impl<'a> Guide<'a> {
    /// `None` for an input that has no times, or no lines of its own to jump to.
    pub fn new(index: &'a Index, survey: &Survey, query: &Query<'_>) -> Option<Self> {
        let Survey { given, kinds, sample, traits, .. } = survey;
        let used = query.recipe.time.into_iter().chain(query.recipe.filters.iter().map(|filter| filter.column));
        let column = used.chain(0..kinds.len()).find(|&column| kinds[column] == Role::Time)?;
        let first = sample.iter().find_map(|record| time::parse(record.cell(column))).filter(|_| traits.has_lines)?;
        let ReadOptions { encoding, table, skip_rows, header_rows, no_header, .. } = given.clone();
        let basis = Basis {
            options: ReadOptions { encoding, table, skip_rows, header_rows, no_header, ..ReadOptions::default() },
            delimiter: traits.delimiter,
            name: survey.header.name(column),
            column,
            calendar: Notation::of(column, None, sample, given).calendar,
            scope: first.scope,
        };
        let mut blocks = lock(&index.0);
        if blocks.basis.as_ref() != Some(&basis) {
            *blocks = Blocks { basis: Some(basis.clone()), all: BTreeMap::new() };
        }
        let newest = blocks.all.values().filter_map(|(_, times)| Some((*times)?[1])).max();
        let wanted = query.times(column, basis.calendar, basis.scope, newest);
        Some(Self { index, basis, wanted })
    }

    pub fn clock(&self) -> Clock {
        let Basis { column, calendar, scope, .. } = self.basis;
        Clock { column, calendar, scope, span: Some([DateTime::MAX, DateTime::MIN]), last: String::new() }
    }

    pub fn add(&self, stretch: Stretch, clock: Clock) {
        let mut blocks = lock(&self.index.0);
        if blocks.basis.as_ref() == Some(&self.basis)
            && stretch.end.is_some()
            && blocks.at(stretch.last_line()).is_none()
        {
            blocks.all.insert(stretch.first_line, (stretch, clock.span.map(|span| span.map(time::microseconds))));
        }
    }

    /// The lines after this one that hold no wanted time, if there are any.
    pub fn idle_after(&self, line: u64) -> Option<Stretch> {
        let (blocks, mut idle) = (lock(&self.index.0), None::<Stretch>);
        let is_idle = |[least, greatest]: [i64; 2]| greatest < *self.wanted.start() || least > *self.wanted.end();
        while let Some((block, Some(times))) = blocks.at(idle.map_or(line, Stretch::last_line) + 1)
            && is_idle(times)
            && blocks.basis.as_ref() == Some(&self.basis)
        {
            let is_beyond_ascii = block.is_beyond_ascii || idle.is_some_and(|idle| idle.is_beyond_ascii);
            idle = Some(Stretch { first_line: line + 1, lines: block.last_line() - line, is_beyond_ascii, ..block });
        }
        idle
    }
}

impl Blocks {
    fn at(&self, line: u64) -> Option<(Stretch, Option<[i64; 2]>)> {
        self.all.range(..=line).next_back().map(|(_, block)| *block).filter(|(block, _)| block.last_line() >= line)
    }
}
