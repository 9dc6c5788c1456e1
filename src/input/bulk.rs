//! Summing on every core, with the very result that one would give.
//!
//! The text is taken in blocks of whole lines. Workers turn each block into keys and values, and
//! these are added in the order of the file. A block with anything but plain rows in it, an error
//! included, goes back to be read record by record.

use std::num::NonZero;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::ReadError;
use super::build::{Batch, Builder, Job};
use super::format::{Grid, Record, Splitter};
use super::frame::{Body, is_plain_row};

const BLOCK_BYTES: usize = 192 << 10;
/// Several small blocks each, so that the workers finish together.
const BLOCKS_PER_WORKER: usize = 6;
/// Twice as many are in memory, which stays under 50 MB.
const MAX_BLOCKS: usize = 32;
/// Taking the text is one thread's work, and keeps no more than these busy.
const MAX_WORKERS: usize = 8;

struct Block {
    text: String,
    first_line: u64,
    lines: u64,
}

pub(super) struct Bulk<'a> {
    job: Job<'a>,
    workers: usize,
    /// Taken while the blocks before them were being worked on.
    ahead: Vec<Block>,
    /// The texts of finished blocks, to be filled again: fresh memory costs a sixth of the time.
    spares: Vec<String>,
    /// Up to this line, records are read one by one.
    resumes_after: u64,
}

impl<'a> Bulk<'a> {
    pub fn new(job: Job<'a>, workers: Option<usize>) -> Self {
        let workers =
            workers.unwrap_or_else(|| thread::available_parallelism().map_or(1, NonZero::get)).clamp(1, MAX_WORKERS);
        Self { job, workers, ahead: Vec::new(), spares: Vec::new(), resumes_after: 0 }
    }

    /// Adds some blocks, if there are any to be had without waiting, and says whether there were.
    pub fn advance(
        &mut self,
        body: &mut Body<'_>,
        builder: &mut Builder<'a>,
        is_at_hand: &dyn Fn() -> bool,
    ) -> Result<bool, ReadError> {
        let Some(line) = body.plain_line().filter(|&line| line >= self.resumes_after && builder.takes_batches()) else {
            return Ok(false);
        };
        let blocks =
            if self.ahead.is_empty() { self.take(body, line, is_at_hand) } else { std::mem::take(&mut self.ahead) };
        let Some(last_line) = blocks.last().map(|last| last.first_line + last.lines - 1) else { return Ok(false) };
        let (job, next, batches) =
            (self.job, AtomicUsize::new(0), Vec::from_iter(blocks.iter().map(|_| OnceLock::new())));
        let tallies = builder.fresh_tallies();
        let work_through = || {
            let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&place| place < blocks.len());
            places.for_each(|place| _ = batches[place].set(work(&blocks[place], job, &tallies)));
        };
        thread::scope(|scope| {
            // What a thread that cannot start leaves undone, this one does.
            (1..self.workers).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, work_through));
            self.ahead = self.take(body, last_line, is_at_hand);
            work_through();
        });
        for (place, batch) in batches.into_iter().map(|batch| batch.into_inner().flatten()).enumerate() {
            let Some(batch) = batch else {
                let rest = blocks[place..].iter().chain(&self.ahead);
                body.records.give_back(rest.map(|block| block.text.as_str()).collect());
                (self.ahead, self.resumes_after) = (Vec::new(), last_line);
                break;
            };
            builder.add_batch(batch)?;
            body.pass_plain_lines(blocks[place].lines);
        }
        self.spares.extend(blocks.into_iter().map(|block| block.text));
        Ok(true)
    }

    /// The blocks that follow that line.
    fn take(&mut self, body: &mut Body<'_>, mut line: u64, is_at_hand: &dyn Fn() -> bool) -> Vec<Block> {
        let texts = std::iter::from_fn(|| {
            body.records.take_lines(BLOCK_BYTES, self.spares.pop().unwrap_or_default(), is_at_hand)
        })
        .take((BLOCKS_PER_WORKER * self.workers).min(MAX_BLOCKS));
        let block = |text: String| {
            let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
            line += lines;
            Block { text, first_line: line - lines + 1, lines }
        };
        texts.map(block).collect()
    }
}

fn work<'a>(block: &Block, job: Job<'a>, tallies: &[super::cell::tally::Tally]) -> Option<Batch<'a>> {
    let (bytes, delimiter) = (block.text.as_bytes(), job.delimiter as u8);
    if memchr::memchr_iter(b'\r', bytes).any(|place| bytes.get(place + 1) != Some(&b'\n')) {
        return None;
    }
    let grid = Grid::of(&block.text, block.lines as usize, job.header.width(), delimiter);
    let (mut batch, mut splitter, mut record) = (Batch::new(job, tallies), Splitter::new(delimiter), Record::default());
    let mut lines = block.text.lines();
    for line in 0..block.lines {
        record.line = block.first_line + line;
        match &grid {
            Some(grid) => grid.split(line as usize, &mut record.fields),
            None => splitter.split(lines.next()?, &mut record.fields).then_some(())?,
        }
        is_plain_row(job.header, &record).then(|| batch.add(&record).ok())??;
    }
    Some(batch)
}
