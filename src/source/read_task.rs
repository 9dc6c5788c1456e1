//! Reading off the drawing thread, with the table so far handed over now and then.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, Weak};
use std::time::{Duration, Instant};

use super::memory::Memory;
use super::spool::{self, Spool};
use super::tail::{self, Prefix};
use super::{Contents, Origin, Replay, Stamp, unreadable};
use crate::input::{self, Input, ReadFailure, ReadOptions, Reading, Source, Watcher};
use crate::support::task::{self, lock};

/// A reading that is over by then shows no partial table.
const FIRST_UPDATE: Duration = Duration::from_millis(50);
const UPDATE_GAP: Duration = Duration::from_millis(250);
/// A large table is handed over less often, since each update costs the drawing thread about this much a cell.
const COST_PER_CELL: Duration = Duration::from_nanos(600);
/// Until a pipe has given enough to guess from, its bytes so far are read afresh for each update.
const MAX_PREVIEW_BYTES: usize = 256 << 20;

pub(crate) enum Update {
    Partial(Result<Box<Reading>, ReadFailure>),
    Done(Result<Contents, ReadFailure>),
}

/// How much of the input is read, and what is handed over.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Extent {
    /// Partial tables come on the way.
    pub is_gradual: bool,
    /// A file that may be being written is read up to its last line ending.
    pub whole_lines: bool,
    /// Nothing that an earlier reading has found is trusted.
    pub is_afresh: bool,
}

/// An input that can be read any number of times.
pub(crate) struct InputSource {
    pub origin: Origin,
    spool: Option<Arc<Spool>>,
    memory: Memory,
}

#[derive(Default)]
struct Mailbox {
    latest: Mutex<Option<Update>>,
    has_mail: Condvar,
    bytes: AtomicU64,
}

/// One reading. Dropping it stops it.
pub(crate) struct ReadTask {
    mailbox: Arc<Mailbox>,
    /// From before the first byte was read.
    pub stamp: Option<Stamp>,
    /// An unfinished last line is left out.
    pub holds_back: bool,
}

impl InputSource {
    pub fn new(origin: Origin) -> Self {
        Self {
            spool: origin.is_pipe().then(|| Spool::open(origin.clone(), spool::LIMIT)),
            origin,
            memory: Memory::default(),
        }
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn unread(origin: Origin) -> Self {
        Self { origin, spool: None, memory: Memory::default() }
    }

    /// As if the pipe had passed its limit.
    #[cfg(test)]
    pub fn forget(&self) {
        self.spool.iter().for_each(|spool| spool.forget());
    }

    /// Whether more may yet come through a pipe.
    pub fn is_live(&self) -> bool {
        self.spool.as_ref().is_some_and(|spool| spool.is_open())
    }

    /// Why it cannot be read again.
    pub fn loss(&self) -> Option<String> {
        self.spool.as_ref()?.loss()
    }

    /// For a chart that was read with this stamp, and perhaps without an unfinished line.
    pub fn replay(&self, stamp: Option<Stamp>, holds_back: bool) -> Replay {
        Replay {
            origin: self.origin.clone(),
            spool: self.spool.clone(),
            stamp,
            holds_back,
            index: self.memory.index_of(stamp),
        }
    }

    /// All the bytes once more. `stamp` is the file's from when it was read.
    pub fn bytes(&self, stamp: Option<Stamp>) -> Result<Vec<u8>, String> {
        if self.origin.paths().len() > 1 {
            return Err(super::SEVERAL.into());
        } else if stamp != self.origin.stamp() {
            return Err("the file has changed since it was read".into());
        }
        let (mut source, mut bytes) = (self.replay(stamp, false).open()?.first, Vec::new());
        source.read_to_end(&mut bytes).map(|_| bytes).map_err(|error| error.to_string())
    }

    pub fn task(&mut self, options: &ReadOptions, extent: Extent) -> Result<ReadTask, String> {
        let stamp = self.origin.stamp();
        if extent.is_afresh {
            self.memory = Memory::default();
        }
        let file = if let ([path], Some(stamp)) = (self.origin.paths(), stamp) {
            self.memory.check(path, stamp);
            let size = if extent.whole_lines { stamp.size } else { u64::MAX };
            Some(File::open(path).and_then(|file| Prefix::new(file, size, extent.whole_lines)))
        } else {
            None
        };
        let end = file.as_ref().and_then(|file| Some(file.as_ref().ok()?.end));
        let holds_back = end.zip(stamp).is_some_and(|(end, stamp)| end < stamp.size);
        let task = ReadTask { mailbox: Arc::default(), stamp, holds_back };
        let pipe = self.spool.as_ref().map(Spool::reader).transpose()?;
        let index = (pipe.is_some() || file.is_some()).then(|| self.memory.index.clone());
        let (origin, options, mailbox) = (self.origin.clone(), options.clone(), Arc::downgrade(&task.mailbox));
        let read = move || {
            let open = |file| {
                if extent.whole_lines && stamp.is_some() { origin.whole_lines(file) } else { origin.bytes(file) }
            };
            let bytes = match (pipe, file) {
                (Some(pipe), _) => Ok(Bytes::Pipe(pipe)),
                (_, Some(file)) => file.map(Bytes::File),
                _ => open(0).map(Bytes::Other),
            };
            let tap = match bytes {
                Ok(bytes) => RefCell::new(Tap::new(bytes, &options, mailbox, extent)),
                Err(error) => return post(&mailbox, Update::Done(Err(unreadable(error)))),
            };
            let next = |file| {
                tap.borrow_mut().bytes = Bytes::Other(open(file)?);
                Ok(Box::new(Shared(&tap)) as input::Bytes<'_>)
            };
            let input =
                Input { first: Box::new(Shared(&tap)), index, paths: origin.paths().to_vec(), open: Box::new(next) };
            let outcome = origin.read(input, &options, &mut Shared(&tap));
            post(&tap.borrow().mailbox, Update::Done(outcome));
        };
        task::spawn(read).map(|()| task).map_err(|error| format!("cannot start a thread to read it: {error}"))
    }
}

impl ReadTask {
    /// The latest update, if one comes within `timeout`.
    pub fn wait(&self, timeout: Duration) -> Option<Update> {
        let waited =
            self.mailbox.has_mail.wait_timeout_while(lock(&self.mailbox.latest), timeout, |latest| latest.is_none());
        waited.ok()?.0.take()
    }

    pub fn bytes(&self) -> u64 {
        self.mailbox.bytes.load(Ordering::Relaxed)
    }
}

fn post(mailbox: &Weak<Mailbox>, update: Update) {
    if let Some(mailbox) = mailbox.upgrade() {
        *lock(&mailbox.latest) = Some(update);
        mailbox.has_mail.notify_all();
        task::wake();
    }
}

enum Bytes {
    Pipe(spool::Reader),
    File(Prefix<File>),
    Other(input::Bytes<'static>),
}

impl Bytes {
    fn source(&mut self) -> &mut dyn Source {
        match self {
            Self::Pipe(pipe) => pipe,
            Self::File(file) => file,
            Self::Other(bytes) => &mut **bytes,
        }
    }
}

/// Stands between the input and the reader, and decides when to hand the table over.
struct Tap<'a> {
    bytes: Bytes,
    options: &'a ReadOptions,
    mailbox: Weak<Mailbox>,
    /// When the next partial table may go, if any is wanted.
    due: Option<Instant>,
    /// All the bytes so far, until the reader has a table of its own to offer.
    start: Option<Vec<u8>>,
    /// Bytes have come since the last update.
    is_fresh: bool,
}

impl<'a> Tap<'a> {
    fn new(bytes: Bytes, options: &'a ReadOptions, mailbox: Weak<Mailbox>, extent: Extent) -> Self {
        let (due, start) =
            (extent.is_gradual.then(|| Instant::now() + FIRST_UPDATE), matches!(bytes, Bytes::Pipe(_)).then(Vec::new));
        Self { bytes, options, mailbox, due, start, is_fresh: false }
    }

    /// A silent pipe is waited for until then, so that its last records are not left unshown.
    fn is_due(&self, may_wait: bool) -> bool {
        let Some(left) = self.due.filter(|_| self.is_fresh).map(|due| due.saturating_duration_since(Instant::now()))
        else {
            return false;
        };
        left.is_zero() || may_wait && self.stays_silent(left)
    }

    fn stays_silent(&self, timeout: Duration) -> bool {
        matches!(&self.bytes, Bytes::Pipe(pipe) if pipe.stays_silent(timeout))
    }

    /// `is_settled` says that the table has every record that was read.
    fn hand_over(&mut self, is_settled: bool, read: impl FnOnce(&Self) -> Result<Reading, ReadFailure>) {
        let (start, outcome) = (Instant::now(), read(self));
        let cells = outcome.as_ref().map_or(0, |reading| reading.table.cells());
        let gap = UPDATE_GAP.max(COST_PER_CELL * cells as u32).max(2 * start.elapsed());
        // If the records so far give no table, those that are already waiting may, so no error is sent yet.
        let is_early = outcome.as_ref().is_err_and(|ReadFailure { error, .. }| {
            error.line().is_none()
                && error.answers().is_empty()
                && !(is_settled && self.stays_silent(Duration::from_millis(20)))
        });
        (self.due, self.is_fresh) = (Some(Instant::now() + gap), !is_settled || is_early);
        if !is_early {
            post(&self.mailbox, Update::Partial(outcome.map(Box::new)));
        }
    }

    fn preview(&mut self) {
        if self.start.as_ref().is_some_and(|start| self.is_due(true) && input::is_saved_view(start) == Some(false)) {
            self.hand_over(true, |tap| {
                let start = tap.start.as_deref().unwrap_or_default();
                let length = tail::whole_length(&mut io::Cursor::new(start), start.len() as u64).map_err(unreadable)?;
                input::read_watched(Input::of(&start[..length as usize]), tap.options, &mut ())
            });
        }
    }
}

/// The reader uses the tap both as its source and as its watcher, never at once.
struct Shared<'a, 'b>(&'a RefCell<Tap<'b>>);

impl Read for Shared<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let tap = &mut *self.0.borrow_mut();
        tap.preview();
        let count = tap.bytes.source().read(buffer)?;
        tap.mailbox
            .upgrade()
            .ok_or_else(|| io::Error::other("nobody is waiting for it"))?
            .bytes
            .fetch_add(count as u64, Ordering::Relaxed);
        tap.start.take_if(|start| start.len() > MAX_PREVIEW_BYTES);
        tap.start.iter_mut().for_each(|start| start.extend(&buffer[..count]));
        tap.is_fresh = true;
        Ok(count)
    }
}

impl Source for Shared<'_, '_> {
    fn jump(&mut self, offset: u64) -> io::Result<()> {
        let tap = &mut *self.0.borrow_mut();
        tap.mailbox.upgrade().iter().for_each(|mailbox| mailbox.bytes.store(offset, Ordering::Relaxed));
        tap.bytes.source().jump(offset)
    }
}

impl Watcher for Shared<'_, '_> {
    fn is_more_at_hand(&self) -> bool {
        !self.0.borrow().stays_silent(Duration::from_millis(2))
    }

    fn pause(&mut self, is_settled: bool, so_far: &dyn Fn() -> Result<Reading, ReadFailure>) {
        let tap = &mut *self.0.borrow_mut();
        // Records that the reader had read ahead have only now reached its table.
        tap.is_fresh |= tap.start.take().is_some();
        if tap.is_due(is_settled) {
            tap.hand_over(is_settled, |_| so_far());
        }
    }
}
