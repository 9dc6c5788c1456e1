//! Records to a draft, in one pass. Folds of different records merge into the fold of them all.

use crate::input::Position;
use crate::input::query::marks::Marked;
use std::sync::Arc;

use super::Query;
use super::aggregate::Aggregation;
use super::draft::Draft;
use super::groups::{Group, Groups};
use super::keys::Keys;
use super::listed::Listed;
use super::marks::{TotalMarker, bit};
use super::selector::Selector;
use crate::input::ReadError;
use crate::input::read::cell::tally::Tally;
use crate::input::read::cell::{Cell, CellType};
use crate::input::read::column_map::{ColumnMap, MappedRow};
use crate::input::read::format::{Block, Columns, Row, Sink, trimmed};
use crate::input::read::skips::Skips;
use crate::support::text::quoted;
use crate::table::WEIGHT_RANGE;
use crate::time;

#[derive(Clone)]
pub(super) enum Cells {
    Listed(Listed),
    /// Records are aggregated by their keys. The number is the column of the rows.
    Grouped(usize, Box<Groups>),
}

#[derive(Clone)]
pub(crate) struct Fold<'a> {
    pub(super) query: &'a Query<'a>,
    pub(super) selector: Selector,
    marker: TotalMarker,
    /// A tally for each value column.
    pub tallies: Vec<Tally>,
    pub(super) cells: Cells,
    /// Records that `--last` could not place.
    pub(super) timeless: usize,
    pub skips: Skips,
    /// Where its records have their columns, if they are of a file that has them elsewhere.
    column_map: Option<Arc<ColumnMap>>,
}

impl Sink for Fold<'_> {
    #[inline(always)]
    fn add(&mut self, record: &impl Row) -> Result<(), ReadError> {
        match self.column_map.clone() {
            None if self.query.parts.is_empty() => self.add_whole(record),
            None => self.add_parts(record),
            Some(column_map) => self.add_parts(&MappedRow {
                record,
                map: &column_map,
            }),
        }
    }

    /// Returns false for a column that is only watched, if it can mark none of these records.
    fn needs(&mut self, records: &impl Columns, column: usize) -> bool {
        let query = self.query;
        if self.column_map.is_some() || !query.is_plain_sum() || !query.watched.contains(&column) {
            return true;
        }
        let mut is_ordinary = |text: &str| !self.marker.is_marking(trimmed(text));
        let is_clean = if let Some(words) = records.dictionary(column) {
            words.iter().all(|word| is_ordinary(word))
        } else if let Some(bounds) = records.bounds(column)
            && query.identifiers.contains(&column)
        {
            // A total among identifiers sums several records, so it would be larger than those of
            // the sample.
            let largest = records
                .largest(query.recipe.values[0])
                .unwrap_or(f64::INFINITY);
            largest <= 1.25 * query.largest_sampled && bounds.into_iter().all(is_ordinary)
        } else {
            false
        };
        if is_clean {
            self.marker.ignore(column);
        }
        !is_clean
    }

    /// Sums records straight from their columns, in the commonest case only: one value, two keys
    /// and no filter.
    #[inline]
    fn add_columns(&mut self, records: &impl Columns, from: usize) -> usize {
        let Query { recipe, keys, .. } = self.query;
        if self.column_map.is_some() || !self.query.is_plain_sum() {
            return 0;
        }
        let (Cells::Grouped(rows, groups), Some((streams, ..)), &[values]) =
            (&mut self.cells, &keys[1], &recipe.values[..])
        else {
            return 0;
        };
        let (Some(rows), Some(streams), Some(values)) = (
            records.codes(*rows),
            records.codes(*streams),
            records.doubles(values),
        ) else {
            return 0;
        };

        let marker = &mut self.marker;
        let unproven = marker.suspects();
        let is_ordinary = |&record: &usize| {
            let is_marked = |&column: &usize| {
                records
                    .text(column, record)
                    .is_some_and(|text| marker.is_marking(trimmed(text)))
            };
            WEIGHT_RANGE.contains(&values[record]) && !unproven.iter().any(is_marked)
        };
        let ordinary = (from..values.len()).take_while(is_ordinary);
        let count = groups
            .sum_known(ordinary.map(|record| ([rows[record], streams[record]], values[record])));
        self.selector.pass(count as u64);
        self.tallies[0].count_weights(count);
        count
    }
}

impl<'a> Fold<'a> {
    #[inline(never)]
    fn add_parts(&mut self, record: &dyn Row) -> Result<(), ReadError> {
        let seen = self.selector.seen;
        let skipped = self.skips.count;
        self.query.parts.each(record, &mut |part| {
            if self.skips.count > skipped {
                Ok(())
            } else {
                self.add_whole(part)
            }
        })?;
        self.selector.seen = seen + 1;
        Ok(())
    }

    #[inline(always)]
    fn add_whole(&mut self, record: &impl Row) -> Result<(), ReadError> {
        let query = self.query;
        let position = record.position();
        let recipe = &query.recipe;
        if !self.selector.passes(record, query)? {
            return Ok(());
        }
        if query.options.skip_bad
            && let Some(fault) = query.fault(record)
        {
            self.selector.withdraw();
            self.skips.count_record(fault);
            return Ok(());
        }
        let columns = self.tallies.iter_mut().zip(&recipe.values);
        let (rows, groups) = match &mut self.cells {
            Cells::Listed(listed) => {
                let values = columns.map(|(tally, &column)| query.value(record, column, tally));
                return listed.add(record, recipe.rows.column(), values);
            }
            Cells::Grouped(rows, groups) => (*rows, groups),
        };
        let time = query.time_of(record)?;
        let second = match (recipe.last, time) {
            (None, _) => 0,
            (Some(_), Some(time)) => time.div_euclid(1_000_000),
            (Some(_), None) => {
                self.timeless += 1;
                return Ok(());
            }
        };
        let row = groups.keys[0].index_in(record, rows);
        let stream = if let Some((column, ..)) = query.keys[1] {
            groups.keys[1].index_in(record, column)
        } else {
            0
        };
        let mark = self.marker.mark(record);
        let place = groups.record(
            Group {
                keys: [row, stream],
                second,
                mark,
            },
            position,
        )?;
        let when = (time.unwrap_or(i64::MIN), position);
        if recipe.values.is_empty() {
            groups.add(place, recipe.aggregation, [1.0; 2], when);
        }
        let mut size = 0.0;
        for (place, (tally, &column)) in (place..).zip(columns) {
            if let Some(value) = query.value(record, column, tally) {
                groups.add(place, recipe.aggregation, value, when);
                size += value[0];
            }
        }
        if self.marker.skims_total(record, size) {
            return Err(ReadError::new("a skimmed block holds a total"));
        }
        self.keep_small(position)
    }

    /// Makes an empty fold. If `traces`, it notes each row's lines in the file.
    pub fn new(query: &'a Query<'a>, traces: bool) -> Self {
        let recipe = &query.recipe;
        let keys = query
            .keys
            .clone()
            .map(|key| key.map_or_else(Keys::default, |(_, cut, format)| Keys::new(cut, format)));
        let cells = match query.keys[0] {
            Some((rows, ..)) if recipe.rows.is_grouped() => {
                Cells::Grouped(rows, Groups::new(keys, recipe.values.len().max(1)).into())
            }
            _ => Cells::Listed(Listed::new(recipe.values.len(), traces)),
        };
        Self {
            query,
            selector: Selector::default(),
            marker: TotalMarker::new(&query.watched),
            tallies: query.tallies.clone(),
            cells,
            timeless: 0,
            skips: Skips::default(),
            column_map: None,
        }
    }

    pub fn is_grouped(&self) -> bool {
        matches!(self.cells, Cells::Grouped(..))
    }

    /// Returns an empty fold for a block of later records, if that can be merged into this one.
    pub fn sibling(&self, block: &Block, column_map: Option<Arc<ColumnMap>>) -> Option<Self> {
        let Cells::Grouped(rows, groups) = &self.cells else {
            return None;
        };
        let cells = Cells::Grouped(*rows, groups.sibling().into());
        let tallies = self.tallies.iter().map(Tally::sibling).collect();
        let mut marker = TotalMarker::new(&self.query.watched);
        // Only text can go back to be read again.
        if block.is_text() {
            marker.skim(&self.marker, block.range.last_line());
        }
        Some(Self {
            query: self.query,
            selector: Selector::default(),
            marker,
            tallies,
            cells,
            timeless: 0,
            skips: Skips::default(),
            column_map,
        })
    }

    /// Takes in the fold of the records that follow, up to that line.
    pub fn merge(&mut self, later: Self, position: Position) -> Result<(), ReadError> {
        self.selector.merge(later.selector);
        self.marker.merge(later.marker);
        for (tally, later) in self.tallies.iter_mut().zip(later.tallies) {
            tally.absorb(later);
        }
        self.timeless += later.timeless;
        self.skips.merge(later.skips);
        if let (Cells::Grouped(_, groups), Cells::Grouped(_, later)) =
            (&mut self.cells, later.cells)
        {
            groups.lengthen_to(&later, position)?;
            groups.merge(&later, i64::MIN, position)?;
        }
        self.keep_small(position)
    }

    #[inline(always)]
    fn keep_small(&mut self, position: Position) -> Result<(), ReadError> {
        match (&mut self.cells, self.query.recipe.last) {
            (Cells::Grouped(_, groups), Some(seconds)) if groups.has_doubled() => {
                groups.keep_last(seconds, position)
            }
            (Cells::Grouped(_, groups), None) if self.query.is_step_open => {
                groups.coarsen(position)
            }
            _ => Ok(()),
        }
    }

    /// Returns each kind of marked record, those with the name of a total first.
    pub fn marked(&self) -> Vec<Marked> {
        let mut kinds = Vec::new();
        for is_named in [true, false] {
            for (place, &column) in self.query.watched.iter().enumerate() {
                let bit = bit(place, is_named);
                let values = self.marker.values(bit);
                if !values.is_empty() {
                    kinds.push(Marked {
                        column,
                        values,
                        is_named,
                        bit,
                    });
                }
            }
        }
        kinds
    }

    /// Returns a table of two rows: the sums of the marked records, and of the others in the same
    /// cells.
    pub fn sums_beside(&self, marked: &Marked) -> Draft {
        match &self.cells {
            Cells::Grouped(_, groups) => groups.parted_by(marked.bit),
            Cells::Listed(_) => Draft::default(),
        }
    }

    pub fn drop_marked(&mut self, marked: &Marked) {
        if let Cells::Grouped(_, groups) = &mut self.cells {
            groups.clear(marked.bit);
        }
    }

    /// Returns under `--last`, the first second that is kept.
    pub fn since(&self) -> Option<i64> {
        let Cells::Grouped(_, groups) = &self.cells else {
            return None;
        };
        Some(groups.start_of_last(self.query.recipe.last?))
    }

    /// Returns how many records shared their cell with an earlier one.
    pub fn repeats(&self) -> usize {
        if let Cells::Grouped(_, groups) = &self.cells {
            groups.repeats()
        } else {
            0
        }
    }
}

impl Query<'_> {
    /// Returns whether every record is summed as it is.
    fn is_plain_sum(&self) -> bool {
        let recipe = &self.recipe;
        let keeps_all = recipe.filters.is_empty()
            && recipe.exclusions.is_empty()
            && recipe.last.is_none()
            && !recipe.skips_negative_rows;
        keeps_all
            && recipe.aggregation == Aggregation::Sum
            && self.parts.is_empty()
            && self.options.missing.is_empty()
    }

    pub fn can_draw(&self, record: &impl Row) -> bool {
        !self.options.skip_bad || self.fault(record).is_none()
    }

    #[inline(always)]
    fn value(&self, record: &impl Row, column: usize, tally: &mut Tally) -> Option<[f64; 2]> {
        match record.number(column) {
            Some(number) => tally.take(number, record.position(), &self.options),
            None => tally.read(record.typed(column), record.position(), &self.options),
        }
    }

    /// Returns the first value of the record that could not be drawn.
    #[cold]
    fn fault(&self, record: &impl Row) -> Option<ReadError> {
        let Query {
            recipe, options, ..
        } = self;
        let fault = |(tally, &column): (&Tally, &usize)| {
            // A stored number has no text until it is needed.
            let written = record.number(column).map(crate::support::text::exact);
            let cell = written.as_deref().map_or_else(
                || record.typed(column),
                |text| Cell {
                    text,
                    kind: CellType::Number,
                },
            );
            let complaint = tally.complaint(cell, options)?;
            Some(ReadError::in_cell(
                record.position(),
                &tally.name,
                format!("{} {complaint}", quoted(cell.text)),
            ))
        };
        let is_weight = |column: usize| {
            record
                .number(column)
                .is_some_and(|value| WEIGHT_RANGE.contains(&value))
        };
        self.tallies
            .iter()
            .zip(&recipe.values)
            .filter(|&(_, &column)| !is_weight(column))
            .find_map(fault)
    }

    /// Returns the record's time in microseconds, if the recipe needs it.
    #[inline(always)]
    fn time_of(&self, record: &impl Row) -> Result<Option<i64>, ReadError> {
        let is_needed = self.recipe.last.is_some() || self.recipe.aggregation == Aggregation::Last;
        let Some((column, calendar)) = self.clock.filter(|_| is_needed) else {
            return Ok(None);
        };
        let text = record.typed(column).text;
        match time::parse(text) {
            Some(moment) if calendar.leaves_open(&moment) => {
                Err(ReadError::ambiguous_dates(time::ambiguity(text)))
            }
            moment => Ok(moment.map(|moment| time::microseconds(calendar.time(&moment)))),
        }
    }
}
