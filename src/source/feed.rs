//! Reading off the drawing thread, with the table so far handed over now and then.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, Weak};
use std::time::{Duration, Instant};

use super::spool::{self, Spool};
use super::{Contents, Origin, Stamp, unreadable};
use crate::input::{self, ReadOptions, Reading, Refusal, Watcher};
use crate::support::task::{self, lock};

/// A reading that is over by then shows no partial table.
const FIRST_UPDATE: Duration = Duration::from_millis(50);
const UPDATE_GAP: Duration = Duration::from_millis(250);
/// A large table is handed over less often, for each costs the drawing thread about this much a cell.
const COST_PER_CELL: Duration = Duration::from_nanos(600);
/// Until a pipe has given enough to guess from, its bytes so far are read afresh for each update.
const MAX_PREVIEW_BYTES: usize = 2 << 20;

pub(crate) enum Update {
    Partial(Result<Box<Reading>, Refusal>),
    Done(Result<Contents, Refusal>),
}

/// How much of the input is read, and what is handed over.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    /// All of it, with partial tables on the way.
    Gradual,
    Whole,
    /// Up to the last line ending, for a file that is being appended to.
    WholeLines,
}

/// An input that can be read any number of times.
pub(crate) struct Supply {
    pub origin: Origin,
    spool: Option<Arc<Spool>>,
}

#[derive(Default)]
struct Mailbox {
    latest: Mutex<Option<Update>>,
    has_mail: Condvar,
    bytes: AtomicU64,
}

/// One reading. Dropping it stops it.
pub(crate) struct Feed {
    mailbox: Arc<Mailbox>,
    /// From before the first byte was read.
    pub stamp: Option<Stamp>,
}

impl Supply {
    pub fn new(origin: Origin) -> Self {
        Self { spool: origin.is_pipe().then(|| Spool::open(origin.clone(), spool::LIMIT)), origin }
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn unread(origin: Origin) -> Self {
        Self { origin, spool: None }
    }

    /// Whether more may yet come through a pipe.
    pub fn is_live(&self) -> bool {
        self.spool.as_ref().is_some_and(|spool| spool.is_open())
    }

    /// Why it cannot be read again.
    pub fn loss(&self) -> Option<String> {
        self.spool.as_ref()?.loss()
    }

    /// All the bytes once more. `stamp` is the file's from when it was read.
    pub fn bytes(&self, stamp: Option<Stamp>) -> Result<Vec<u8>, String> {
        let (mut source, mut bytes): (Box<dyn Read>, _) = match &self.spool {
            _ if stamp != self.origin.stamp() => return Err("the file has changed since it was read".into()),
            Some(spool) => (Box::new(spool.reader()?), Vec::new()),
            None => (self.origin.bytes().map_err(|error| error.to_string())?, Vec::new()),
        };
        source.read_to_end(&mut bytes).map(|_| bytes).map_err(|error| error.to_string())
    }

    pub fn feed(&self, options: &ReadOptions, extent: Extent) -> Result<Feed, String> {
        let feed = Feed { mailbox: Arc::default(), stamp: self.origin.stamp() };
        let pipe = self.spool.as_ref().map(Spool::reader).transpose()?;
        let (origin, options, mailbox) = (self.origin.clone(), options.clone(), Arc::downgrade(&feed.mailbox));
        let read = move || {
            let bytes = match (pipe, origin.reloadable_path()) {
                (Some(pipe), _) => Ok(Bytes::Pipe(pipe)),
                (_, Some(path)) if extent == Extent::WholeLines => {
                    File::open(path).and_then(whole_lines).map(Bytes::Other)
                }
                _ => origin.bytes().map(Bytes::Other),
            };
            let outcome = bytes.map_err(unreadable).and_then(|bytes| {
                let due = (extent == Extent::Gradual).then(|| Instant::now() + FIRST_UPDATE);
                let tap = RefCell::new(Tap {
                    bytes,
                    options: &options,
                    mailbox: mailbox.clone(),
                    due,
                    start: Some(Vec::new()),
                    is_fresh: false,
                });
                origin.read(&mut Shared(&tap), &options, &mut Shared(&tap))
            });
            post(&mailbox, Update::Done(outcome));
        };
        task::spawn(read).map(|()| feed).map_err(|error| format!("cannot start a thread to read it: {error}"))
    }
}

impl Feed {
    /// The latest update, if one comes within `patience`.
    pub fn wait(&self, patience: Duration) -> Option<Update> {
        let waited =
            self.mailbox.has_mail.wait_timeout_while(lock(&self.mailbox.latest), patience, |latest| latest.is_none());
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

fn whole_lines(mut file: File) -> io::Result<Box<dyn Read>> {
    let (from, mut tail) = (file.metadata()?.len().saturating_sub(1 << 16), Vec::new());
    file.seek(SeekFrom::Start(from)).and_then(|_| (&file).take(1 << 16).read_to_end(&mut tail))?;
    file.rewind()?;
    Ok(Box::new(file.take(from + memchr::memrchr(b'\n', &tail).map_or(0, |last| last + 1) as u64)))
}

enum Bytes {
    Pipe(spool::Reader),
    Other(Box<dyn Read>),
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

impl Tap<'_> {
    /// A silent pipe is waited for until then, so that its last records are not left unshown.
    fn is_due(&self) -> bool {
        let Some(left) = self.due.filter(|_| self.is_fresh).map(|due| due.saturating_duration_since(Instant::now()))
        else {
            return false;
        };
        left.is_zero() || matches!(&self.bytes, Bytes::Pipe(pipe) if pipe.stays_silent(left))
    }

    fn hand_over(&mut self, outcome: Result<Reading, Refusal>) {
        let cells = outcome.as_ref().map_or(0, |reading| reading.table.cells());
        (self.due, self.is_fresh) = (Some(Instant::now() + UPDATE_GAP.max(COST_PER_CELL * cells as u32)), false);
        post(&self.mailbox, Update::Partial(outcome.map(Box::new)));
    }

    fn preview(&mut self) {
        let Some(start) = self.start.as_ref().filter(|_| matches!(self.bytes, Bytes::Pipe(_)) && self.is_due()) else {
            return;
        };
        let mut lines = &start[..memchr::memrchr(b'\n', start).map_or(0, |last| last + 1)];
        if input::is_saved_view(start) == Some(false) {
            let outcome = input::read_watched(&mut lines, None, self.options, &mut ());
            self.hand_over(outcome);
        }
    }
}

/// The tap is the reader's source and its watcher by turns.
struct Shared<'a, 'b>(&'a RefCell<Tap<'b>>);

impl Read for Shared<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let tap = &mut *self.0.borrow_mut();
        tap.preview();
        let count = match &mut tap.bytes {
            Bytes::Pipe(pipe) => pipe.read(buffer)?,
            Bytes::Other(bytes) => bytes.read(buffer)?,
        };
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

impl Watcher for Shared<'_, '_> {
    fn is_more_at_hand(&self) -> bool {
        !matches!(&self.0.borrow().bytes, Bytes::Pipe(pipe) if pipe.stays_silent(Duration::from_millis(2)))
    }

    fn pause(&mut self, so_far: &dyn Fn() -> Result<Reading, Refusal>) {
        let tap = &mut *self.0.borrow_mut();
        // Records that the reader had read ahead have only now reached its table.
        tap.is_fresh |= tap.start.take().is_some();
        if tap.is_due() {
            tap.hand_over(so_far());
        }
    }
}
