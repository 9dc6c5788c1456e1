//! Records that a worker has turned into keys and values, to be added later and in order.

use super::keys::Keys;
use super::sieve::Sieve;
use super::summed::keys_of;
use super::{Builder, Cells, Job};
use crate::input::ReadError;
use crate::input::cell::tally::Tally;
use crate::input::format::Record;

pub(in crate::input) struct Batch<'a> {
    job: Job<'a>,
    sieve: Sieve,
    tallies: Vec<Tally>,
    /// The column and the keys of the rows, and of the streams if those have a column.
    keys: Vec<(usize, Keys)>,
    /// For each record that passed, its line and its keys.
    entries: Vec<(u64, [u32; 2])>,
    values: Vec<[f64; 2]>,
}

impl<'a> Batch<'a> {
    pub fn new(job: Job<'a>, tallies: &[Tally]) -> Self {
        let recipe = &job.plan.recipe;
        let keys = recipe.rows.column().into_iter().chain(recipe.streams).map(|column| keys_of(column, job)).collect();
        Self { job, sieve: Sieve::default(), tallies: tallies.to_vec(), keys, entries: Vec::new(), values: Vec::new() }
    }

    #[inline]
    pub fn add(&mut self, record: &Record) -> Result<(), ReadError> {
        if self.sieve.passes(record, self.job.plan)? {
            let mut indices = [0; 2];
            indices
                .iter_mut()
                .zip(&mut self.keys)
                .for_each(|(index, (column, keys))| *index = keys.index(record.cell(*column)) as u32);
            self.entries.push((record.line, indices));
            let columns = self.tallies.iter_mut().zip(&self.job.plan.recipe.values);
            self.values.extend(columns.map(|(tally, &column)| {
                tally.read(record.typed(column), record.line, self.job.options).unwrap_or_default()
            }));
        }
        Ok(())
    }
}

impl Builder<'_> {
    pub fn fresh_tallies(&self) -> Vec<Tally> {
        self.tallies.iter().map(|tally| Tally::new("", tally.durations)).collect()
    }

    pub fn takes_batches(&self) -> bool {
        matches!(self.cells, Cells::Summed(_))
    }

    pub fn add_batch(&mut self, batch: Batch<'_>) -> Result<(), ReadError> {
        let Cells::Summed(summed) = &mut self.cells else { return Ok(()) };
        let width = self.tallies.len();
        self.sieve.absorb(batch.sieve);
        self.tallies.iter_mut().zip(batch.tallies).for_each(|(tally, later)| tally.absorb(later));
        // A key gets its place when its first record comes up, as it would without batches.
        let mut places = Vec::from_iter(batch.keys.iter().map(|_| Vec::new()));
        for (entry, (line, indices)) in batch.entries.into_iter().enumerate() {
            let mut own = [0; 2];
            for (axis, ((_, keys), places)) in batch.keys.iter().zip(&mut places).enumerate() {
                if indices[axis] as usize == places.len() {
                    places.push(summed.keys_mut(axis).adopt(keys, places.len()));
                }
                own[axis] = places[indices[axis] as usize];
            }
            summed.add_at(own, batch.values[entry * width..][..width].iter().copied(), line)?;
        }
        batch.keys.iter().enumerate().for_each(|(axis, (_, keys))| summed.keys_mut(axis).absorb_counts(keys));
        Ok(())
    }
}
