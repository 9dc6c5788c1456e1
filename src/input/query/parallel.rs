//! Folding on every core, with exactly the result that a single core would give.
//!
//! The input is taken in blocks of whole records. Workers fold each on its own, and the folds are
//! merged in the order of the file. A block of text with anything but plain rows in it, an error
//! included, goes back to be read record by record.

use crate::input::Position;
use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

use super::block_index::{BlockIndex, TimeSpan};
use super::{Fold, Query};
use crate::input::ReadError;
use crate::input::read::files::Files;
use crate::input::read::format::{Block, Columns, Row, Scanner, Sink};
use crate::input::read::frame::PlainRows;
use crate::support::threads::lock;

/// One thread cuts the input into blocks, and it cannot keep more workers than this busy.
const MAX_WORKERS: usize = 8;
/// Blocks queued ahead, so that no worker waits while the reading thread folds a block itself.
const BLOCKS_PER_WORKER: usize = 3;
/// The most blocks that are read record by record after one has gone back, before the next try.
const MAX_BACKOFF: u64 = 64;

/// The fold of one block.
struct BlockFold<'a> {
    fold: Fold<'a>,
    /// The block's times, if it is to be indexed.
    times: Option<TimeSpan>,
}

impl Sink for BlockFold<'_> {
    #[inline(always)]
    fn add(&mut self, record: &impl Row) -> Result<(), ReadError> {
        if let Some(span) = &mut self.times {
            span.note(record.typed(span.column).text);
        }
        self.fold.add(record)
    }

    fn needs(&mut self, records: &impl Columns, column: usize) -> bool {
        self.fold.needs(records, column)
    }

    #[inline]
    fn add_columns(&mut self, records: &impl Columns, from: usize) -> usize {
        if self.times.is_none() {
            self.fold.add_columns(records, from)
        } else {
            0
        }
    }
}

/// A block and its fold. There is no fold if the block must be read again.
type Folded<'a> = (Block, Result<Option<BlockFold<'a>>, ReadError>);

/// A block that waits for a worker.
struct Job<'a> {
    block: Block,
    fold: BlockFold<'a>,
    result: SyncSender<Folded<'a>>,
}

/// What the threads share while they fold the blocks of one file.
struct Workers<'h, 'a> {
    scanner: Scanner,
    file: Option<usize>,
    plain: PlainRows<'h>,
    queue: Mutex<Receiver<Job<'a>>>,
}

impl<'a> Workers<'_, 'a> {
    fn fold(&self, job: Job<'a>) {
        let Job {
            mut block,
            mut fold,
            result,
        } = job;
        let is_plain = self
            .scanner
            .scan(&mut block, self.file, &self.plain, &mut fold);
        let outcome = is_plain.map(|is_plain| is_plain.then_some(fold));
        // Nobody waits for the result after an error in an earlier block.
        let _ = result.send((block, outcome));
    }

    /// Folds jobs until there are no more. This is all that a worker thread does.
    fn work(&self) {
        loop {
            let Ok(job) = lock(&self.queue).recv() else {
                return;
            };
            self.fold(job);
        }
    }

    /// Waits for a result, and folds queued blocks meanwhile.
    fn wait_for(&self, result: &Receiver<Folded<'a>>) -> Option<Folded<'a>> {
        loop {
            if let Ok(folded) = result.try_recv() {
                return Some(folded);
            }
            let queued = self
                .queue
                .try_lock()
                .ok()
                .and_then(|queue| queue.try_recv().ok());
            match queued {
                Some(job) => self.fold(job),
                None => return result.recv().ok(),
            }
        }
    }
}

/// Is asked before each block whether to go on, with the fold so far and whether that has every
/// block.
type GoesOn<'g, 'a> = &'g mut dyn FnMut(&Files<'_>, &Fold<'a>, bool) -> bool;

pub(crate) struct ParallelFold<'a> {
    query: &'a Query<'a>,
    block_index: Option<BlockIndex<'a>>,
    workers: usize,
    /// The memory of finished blocks, to be filled again: fresh memory costs a sixth of the time.
    spares: Vec<Vec<u8>>,
    /// Up to this line, records are read one by one.
    resumes_after: Position,
    backoff: u64,
}

impl<'a> ParallelFold<'a> {
    pub fn new(
        query: &'a Query<'a>,
        block_index: Option<BlockIndex<'a>>,
        workers: Option<usize>,
    ) -> Self {
        let workers = workers
            .unwrap_or_else(|| thread::available_parallelism().map_or(1, NonZero::get))
            .clamp(1, MAX_WORKERS);
        Self {
            query,
            block_index,
            workers,
            spares: Vec::new(),
            resumes_after: Position::default(),
            backoff: 0,
        }
    }

    /// Folds blocks for as long as `goes_on` allows, or until one has to go back.
    pub fn run(
        &mut self,
        files: &mut Files<'_>,
        fold: &mut Fold<'a>,
        goes_on: GoesOn<'_, 'a>,
    ) -> Result<(), ReadError> {
        let Some((start, scanner)) = self.prepare(files, fold) else {
            return Ok(());
        };
        let header = files.body.header.clone();
        let (jobs, queue) = mpsc::channel();
        let workers = Workers {
            scanner,
            file: start.file,
            plain: PlainRows::under(&header),
            queue: Mutex::new(queue),
        };
        thread::scope(|scope| {
            // The workers end when this sender is dropped.
            let jobs = jobs;
            let mut pending: VecDeque<Receiver<Folded<'a>>> = VecDeque::new();
            let mut threads = 1;
            let mut line = start.line;
            let mut is_taking = true;
            loop {
                let ready = pending.front().and_then(|result| result.try_recv().ok());
                let idle = self
                    .block_index
                    .as_ref()
                    .and_then(|index| index.idle_after(line));

                // A block that is still being folded may go back, so a jump must wait for them all.
                if let Some(idle) = idle
                    && is_taking
                    && pending.is_empty()
                {
                    is_taking = files.body.skip(idle)?;
                    line = idle.last_line();
                    continue;
                }

                let has_room = pending.len() < BLOCKS_PER_WORKER * self.workers;
                if ready.is_none() && idle.is_none() && is_taking && has_room {
                    is_taking = goes_on(files, fold, pending.is_empty());
                    if is_taking && let Some((block, fold)) = self.take_block(files, fold, line)? {
                        let (result, receiver) = mpsc::sync_channel(1);
                        line = block.range.last_line();
                        pending.push_back(receiver);
                        let _ = jobs.send(Job {
                            block,
                            fold,
                            result,
                        });
                    } else {
                        is_taking = false;
                    }
                    if pending.len() > threads && threads < self.workers {
                        // If a worker thread cannot be started, this thread folds its blocks.
                        let _ = thread::Builder::new().spawn_scoped(scope, || workers.work());
                        threads += 1;
                    }
                    continue;
                }

                let Some(result) = pending.pop_front() else {
                    return Ok(());
                };
                let Some((block, outcome)) = ready.or_else(|| workers.wait_for(&result)) else {
                    return Ok(());
                };
                let Some(later) = outcome? else {
                    let rest = pending.iter().filter_map(|result| workers.wait_for(result));
                    self.give_back(files, block, rest.map(|(block, _)| block).collect());
                    return Ok(());
                };
                self.merge(files, fold, block, later)?;
            }
        })
    }

    /// Returns the last line that was read and the reader of blocks, if what follows can be taken
    /// in blocks.
    fn prepare(&self, files: &Files<'_>, fold: &Fold<'_>) -> Option<(Position, Scanner)> {
        let start = files.position(files.body.plain_line()?);
        let columns = self.query.columns();
        if files.has_joined_date(&columns) || !fold.is_grouped() || start < self.resumes_after {
            return None;
        }
        let mut wanted = files.own_columns(&columns);
        if let Some(index) = &self.block_index {
            wanted.push(index.span().column);
            wanted.sort_unstable();
            wanted.dedup();
        }
        let numbers = files.own_columns(&self.query.number_columns());
        Some((start, files.body.records.scanner(wanted, numbers)?))
    }

    /// Takes the block that follows this line, with an empty fold for it.
    fn take_block(
        &mut self,
        files: &mut Files<'_>,
        fold: &Fold<'a>,
        line: u64,
    ) -> Result<Option<(Block, BlockFold<'a>)>, ReadError> {
        let spare = self.spares.pop().unwrap_or_default();
        let Some(block) = files.body.records.take_block(line, spare)? else {
            return Ok(None);
        };
        let times = self.block_index.as_ref().map(BlockIndex::span);
        let sibling = fold.sibling(&block, files.column_map());
        Ok(sibling.map(|fold| (block, BlockFold { fold, times })))
    }

    /// Adds the fold of the next block in the file's order.
    fn merge(
        &mut self,
        files: &mut Files<'_>,
        fold: &mut Fold<'a>,
        block: Block,
        later: BlockFold<'a>,
    ) -> Result<(), ReadError> {
        fold.merge(later.fold, files.position(block.range.last_line()))?;
        if let (Some(index), Some(times)) = (&self.block_index, later.times) {
            index.add(block.range, times);
        }
        files.body.pass(block.range);
        self.backoff = 0;
        self.spares.extend(block.into_spare());
        Ok(())
    }

    /// Puts a block that was not plain back into the input, with all that were taken after it.
    fn give_back(&mut self, files: &mut Files<'_>, block: Block, later: Vec<Block>) {
        self.resumes_after =
            files.position(block.range.last_line() + self.backoff * block.range.lines);
        self.backoff = (2 * self.backoff + 1).min(MAX_BACKOFF);
        for block in later.into_iter().rev().chain([block]) {
            files.body.records.give_back(block);
        }
    }
}
