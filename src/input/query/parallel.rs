//! Folding on every core, with exactly the result that a single core would give.
//!
//! The input is taken in blocks of whole records. Workers fold each on its own, and the folds are merged in
//! the order of the file. A block of text with anything but plain rows in it, an error included, goes back
//! to be read record by record.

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

/// The fold of one block, and its times if it is to be indexed.
struct BlockFold<'a>(Fold<'a>, Option<TimeSpan>);

impl Sink for BlockFold<'_> {
    #[inline(always)]
    fn add(&mut self, record: &impl Row) -> Result<(), ReadError> {
        if let Some(span) = &mut self.1 {
            span.note(record.typed(span.column).text);
        }
        self.0.add(record)
    }

    fn needs(&mut self, records: &impl Columns, column: usize) -> bool {
        self.0.needs(records, column)
    }

    #[inline]
    fn add_columns(&mut self, records: &impl Columns, from: usize) -> usize {
        if self.1.is_none() {
            self.0.add_columns(records, from)
        } else {
            0
        }
    }
}

type Folded<'a> = (Block, Result<Option<BlockFold<'a>>, ReadError>);
type BlockToFold<'a> = (Block, BlockFold<'a>, SyncSender<Folded<'a>>);

pub(crate) struct ParallelFold<'a> {
    query: &'a Query<'a>,
    block_index: Option<BlockIndex<'a>>,
    workers: usize,
    /// The memory of finished blocks, to be filled again: fresh memory costs a sixth of the time.
    spares: Vec<Vec<u8>>,
    /// Up to this line, records are read one by one.
    resumes_after: u64,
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
            resumes_after: 0,
            backoff: 0,
        }
    }

    /// Folds blocks for as long as `goes_on` allows. It is asked before each, with the fold so far and whether that has them all.
    pub fn run(
        &mut self,
        files: &mut Files<'_>,
        fold: &mut Fold<'a>,
        goes_on: &mut dyn FnMut(&Files<'_>, &Fold<'a>, bool) -> bool,
    ) -> Result<(), ReadError> {
        if files.has_joined_date(&self.query.columns()) {
            return Ok(());
        }
        let start = files.body.plain_line().map(|line| files.position(line));
        let Some(start) = start.filter(|&line| fold.is_grouped() && line >= self.resumes_after)
        else {
            return Ok(());
        };
        let [mut wanted, numbers] = [self.query.columns(), self.query.number_columns()]
            .map(|columns| files.own_columns(&columns));
        let block_index = self.block_index.as_ref();
        let span = || self.block_index.as_ref().map(BlockIndex::span);
        wanted.extend(
            span()
                .map(|span| span.column)
                .filter(|column| !wanted.contains(column)),
        );
        wanted.sort_unstable();
        let Some(scanner) = files.body.records.scanner(wanted, numbers) else {
            return Ok(());
        };
        let header = files.body.header.clone();
        let column_map = files.column_map();
        let (jobs, queue) = mpsc::channel::<BlockToFold<'a>>();
        let queue = Mutex::new(queue);
        let plain = &PlainRows::under(&header);
        let work = |(mut block, mut fold, result): BlockToFold<'a>| {
            let outcome = Scanner::scan(&scanner, &mut block, plain, &mut fold);
            let _ = result.send((block, outcome.map(|is_plain| is_plain.then_some(fold))));
        };
        thread::scope(|scope| {
            let jobs = jobs;
            let mut pending = VecDeque::<Receiver<Folded<'a>>>::new();
            let mut helpers = 1;
            let mut line = start;
            let mut is_taking = true;
            loop {
                let ready = pending.front().and_then(|result| result.try_recv().ok());
                let idle = block_index.and_then(|block_index| block_index.idle_after(line));
                // A block that is still being folded may go back, so a jump must wait for them all.
                if let Some(idle) = idle.filter(|_| is_taking && pending.is_empty()) {
                    is_taking = files.body.skip(idle)?;
                    line = idle.last_line();
                    continue;
                }
                if ready.is_none()
                    && idle.is_none()
                    && is_taking
                    && pending.len() < BLOCKS_PER_WORKER * self.workers
                {
                    let block = goes_on(files, fold, pending.is_empty()).then(|| {
                        files
                            .body
                            .records
                            .take_block(line, self.spares.pop().unwrap_or_default())
                    });
                    let block = block.transpose()?.flatten();
                    let sibling = block
                        .as_ref()
                        .and_then(|block| fold.sibling(block, column_map.clone()));
                    match block.zip(sibling) {
                        Some((block, sibling)) => {
                            let (sender, result) = mpsc::sync_channel(1);
                            line = block.range.last_line();
                            pending.push_back(result);
                            let _ = jobs.send((block, BlockFold(sibling, span()), sender));
                        }
                        None => is_taking = false,
                    }
                    // If a worker thread cannot be started, this thread folds its blocks.
                    if pending.len() > helpers && helpers < self.workers {
                        let help =
                            || std::iter::from_fn(|| lock(&queue).recv().ok()).for_each(work);
                        let _ = thread::Builder::new().spawn_scoped(scope, help);
                        helpers += 1;
                    }
                    continue;
                }
                let next = |result: &Receiver<Folded<'a>>| loop {
                    match (result.try_recv(), || queue.try_lock().ok()?.try_recv().ok()) {
                        (Ok(folded), _) => return Some(folded),
                        (_, queued) if let Some(job) = queued() => work(job),
                        _ => return result.recv().ok(),
                    }
                };
                let Some((block, outcome)) = pending
                    .pop_front()
                    .and_then(|result| ready.or_else(|| next(&result)))
                else {
                    return Ok(());
                };
                let Some(BlockFold(later, times)) = outcome? else {
                    self.resumes_after = block.range.last_line() + self.backoff * block.range.lines;
                    self.backoff = (2 * self.backoff + 1).min(MAX_BACKOFF);
                    let rest: Vec<_> = pending
                        .iter()
                        .filter_map(next)
                        .map(|(block, _)| block)
                        .collect();
                    for block in rest.into_iter().rev().chain([block]) {
                        files.body.records.give_back(block);
                    }
                    return Ok(());
                };
                fold.merge(later, block.range.last_line())?;
                if let Some((block_index, times)) = block_index.zip(times) {
                    block_index.add(block.range, times);
                }
                files.body.pass(block.range);
                self.backoff = 0;
                self.spares.extend(block.into_spare());
            }
        })
    }
}
