//! Records and a recipe to a table, in one pass and with no guess.

mod batch;
mod keys;
mod listed;
mod sieve;
mod summed;

use self::listed::Listed;
use self::sieve::Sieve;
use self::summed::Summed;
use super::cell::durations::Durations;
use super::cell::tally::{Tallies, Tally};
use super::filter::is_listed;
use super::format::Record;
use super::frame::Header;
use super::guess::Plan;
use super::notice::{Notices, Rank};
use super::recipe::Rows;
use super::{Decimal, ReadError, ReadOptions};
use crate::support::text::{counted, listed};
use crate::table::{Table, Unit, pick};

pub(super) use batch::Batch;
pub(super) use keys::by_period;

/// The first and the last line of a record.
pub(crate) type Span = [u64; 2];

/// A table that may yet be reshaped.
pub(super) struct Draft {
    pub table: Table,
    /// Where each row stands in the file, if that was asked for and rows are records.
    pub spans: Option<Vec<Span>>,
}

impl Draft {
    pub fn select(self, rows: &[usize], columns: &[usize]) -> Self {
        Self { table: self.table.select(rows, columns), spans: self.spans.map(|spans| pick(&spans, rows)) }
    }
}

impl From<Table> for Draft {
    fn from(table: Table) -> Self {
        Self { table, spans: None }
    }
}

/// What stays the same for a whole reading.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub plan: &'a Plan,
    pub sample: &'a [Record],
    pub header: &'a Header,
    pub options: &'a ReadOptions,
    pub delimiter: char,
}

#[derive(Clone)]
enum Cells {
    Listed(Listed),
    Summed(Box<Summed>),
}

#[derive(Clone)]
pub(super) struct Builder<'a> {
    job: Job<'a>,
    sieve: Sieve,
    /// One for each value column.
    tallies: Vec<Tally>,
    cells: Cells,
}

impl<'a> Builder<'a> {
    pub fn new(job: Job<'a>, traces: bool) -> Self {
        let recipe = &job.plan.recipe;
        let cells = match recipe.rows {
            Rows::Summed(rows) => Cells::Summed(Summed::new(rows, job).into()),
            _ => Cells::Listed(Listed::new(recipe.values.len(), traces)),
        };
        let tallies = recipe
            .values
            .iter()
            .map(|&column| {
                Tally::new(
                    &job.header.name(column),
                    Durations::of(job.sample.iter().take(500).map(|record| record.typed(column))),
                )
            })
            .collect();
        Self { job, sieve: Sieve::default(), tallies, cells }
    }

    #[inline]
    pub fn add(&mut self, record: &Record) -> Result<(), ReadError> {
        if !self.sieve.passes(record, self.job.plan)? {
            return Ok(());
        }
        let columns = self.tallies.iter_mut().zip(&self.job.plan.recipe.values);
        let values = columns.map(|(tally, &column)| {
            tally.read(record.typed(column), record.line, self.job.options).unwrap_or_default()
        });
        match &mut self.cells {
            Cells::Listed(listed) => listed.add(record, self.job.plan.recipe.rows.column(), values),
            Cells::Summed(summed) => summed.add(record, values),
        }
    }

    /// The table, and the value columns that are in it.
    pub fn finish(self, notices: &mut Notices) -> Result<(Draft, Vec<usize>), ReadError> {
        let Job { plan, header, options, delimiter, .. } = self.job;
        self.sieve.report(self.job, notices)?;
        let is_text = |place: &usize| plan.are_values_guessed && self.tallies[*place].is_text();
        let (mut text, mut kept): (Vec<usize>, Vec<usize>) = (0..self.tallies.len()).partition(is_text);
        if kept.is_empty() {
            std::mem::swap(&mut text, &mut kept);
        }
        if !text.is_empty() {
            let names = listed(text.iter().map(|&place| self.tallies[place].name.as_str()), 5);
            notices.add(
                Rank::Dropped,
                format!(
                    "skipped {} that turned out to be text: {names}; --values insists",
                    counted(text.len(), "column")
                ),
            );
        }
        let dropped = plan.recipe.drop.join(",");
        let drawn = kept.iter().map(|&place| &self.tallies[place]).filter(|tally| !is_listed(&dropped, &tally.name));
        let decimal: Decimal = Tallies(drawn.collect()).conclude(delimiter, options, notices)?;
        let corner = plan.recipe.rows.column().map_or("", |column| header.given_name(column)).to_owned();
        let names = kept.iter().map(|&place| &self.tallies[place].name).collect();
        let draft: Draft = match self.cells {
            Cells::Listed(listed) => listed.finish(corner, names, &kept, decimal, notices),
            Cells::Summed(summed) => summed.finish(corner, names, &kept, decimal, self.job, notices)?.into(),
        };
        let is_hours = !kept.is_empty() && kept.iter().all(|&place| self.tallies[place].durations.is_some());
        let draft = Draft { table: draft.table.with_unit(if is_hours { Unit::Hours } else { Unit::Plain }), ..draft };
        Ok((draft, pick(&plan.recipe.values, &kept)))
    }
}
