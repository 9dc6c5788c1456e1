//! Using the index: a reading notes the times of its blocks, and passes over those that cannot
//! matter to it.

use crate::input::read::sample::Sample;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use jiff::civil::DateTime;

use super::Query;
use crate::input::ReadOptions;
use crate::input::read::format::{FormatFacts, LineRange};
use crate::input::read::index::{Basis, Blocks, Index};
use crate::support::threads::lock;
use crate::time::{self, Calendar, Scope};

/// One reading's use of the index.
pub(crate) struct BlockIndex<'a> {
    index: &'a Index,
    basis: Basis,
    /// No record outside these times is drawn.
    wanted: RangeInclusive<i64>,
}

/// Finds the least and the greatest time of a block.
pub(super) struct TimeSpan {
    pub column: usize,
    calendar: Calendar,
    scope: Scope,
    /// The least and the greatest time, or `None` once a record has had no time.
    span: Option<[DateTime; 2]>,
    last: String,
}

impl TimeSpan {
    #[inline]
    pub fn note(&mut self, text: &str) {
        if text != self.last || text.is_empty() {
            text.clone_into(&mut self.last);
            let moment = time::parse(text)
                .filter(|moment| moment.scope == self.scope && !self.calendar.leaves_open(moment));
            let both = self
                .span
                .zip(moment.map(|moment| self.calendar.time(&moment)));
            self.span = both.map(|([least, greatest], time)| [least.min(time), greatest.max(time)]);
        }
    }
}

impl<'a> BlockIndex<'a> {
    /// Prepares the index for a query. Returns `None` if no column is among `times`, or the input
    /// has no lines to jump to.
    pub fn new(
        index: &'a Index,
        query: &Query<'_>,
        times: &[usize],
        sample: Sample<'_>,
        facts: &FormatFacts,
    ) -> Option<Self> {
        let used = query
            .recipe
            .time
            .into_iter()
            .chain(query.recipe.filters.iter().map(|filter| filter.column));
        let column = used
            .chain(times.iter().copied())
            .find(|column| times.contains(column))?;
        let first = sample
            .records
            .iter()
            .find_map(|record| time::parse(record.cell(column)))?;
        if !facts.has_lines {
            return None;
        }
        let ReadOptions {
            encoding,
            table,
            skip_rows,
            header_rows,
            no_header,
            ..
        } = sample.options.clone();
        let basis = Basis {
            options: ReadOptions {
                encoding,
                table,
                skip_rows,
                header_rows,
                no_header,
                ..ReadOptions::default()
            },
            delimiter: facts.delimiter,
            name: query.header.name(column),
            column,
            calendar: sample.calendar(column, None),
            scope: first.scope,
        };
        let mut blocks = lock(&index.0);
        if blocks.basis.as_ref() != Some(&basis) {
            *blocks = Blocks {
                basis: Some(basis.clone()),
                all: BTreeMap::new(),
            };
        }
        let newest = blocks
            .all
            .values()
            .filter_map(|(_, times)| Some((*times)?[1]))
            .max();
        let wanted = query.times(column, basis.calendar, basis.scope, newest);
        Some(Self {
            index,
            basis,
            wanted,
        })
    }

    pub(super) fn span(&self) -> TimeSpan {
        let Basis {
            column,
            calendar,
            scope,
            ..
        } = self.basis;
        TimeSpan {
            column,
            calendar,
            scope,
            span: Some([DateTime::MAX, DateTime::MIN]),
            last: String::new(),
        }
    }

    pub(super) fn add(&self, range: LineRange, clock: TimeSpan) {
        let mut blocks = lock(&self.index.0);
        if blocks.basis.as_ref() == Some(&self.basis)
            && range.end.is_some()
            && blocks.at(range.last_line()).is_none()
        {
            blocks.all.insert(
                range.first_line,
                (range, clock.span.map(|span| span.map(time::microseconds))),
            );
        }
    }

    /// Returns the lines after this one that hold no wanted time, if there are any.
    pub fn idle_after(&self, line: u64) -> Option<LineRange> {
        let blocks = lock(&self.index.0);
        let mut idle = None::<LineRange>;
        let is_idle = |[least, greatest]: [i64; 2]| {
            greatest < *self.wanted.start() || least > *self.wanted.end()
        };
        while let Some((block, Some(times))) =
            blocks.at(idle.map_or(line, LineRange::last_line) + 1)
            && is_idle(times)
            && blocks.basis.as_ref() == Some(&self.basis)
        {
            let is_beyond_ascii =
                block.is_beyond_ascii || idle.is_some_and(|idle| idle.is_beyond_ascii);
            idle = Some(LineRange {
                first_line: line + 1,
                lines: block.last_line() - line,
                is_beyond_ascii,
                ..block
            });
        }
        idle
    }
}
