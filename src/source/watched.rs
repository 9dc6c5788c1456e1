//! An input that is watched while it is read: it posts partial tables, and waits at the end of a
//! file that may grow.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use super::read_task::{Extent, Mailbox, Update, post};
use super::tail::{self, Prefix};
use super::{Contents, spool, unreadable};
use crate::input::{self, Input, ReadFailure, ReadOptions, Reading, Source, Watcher};

/// A reading that is over by then shows no partial table.
const FIRST_UPDATE: Duration = Duration::from_millis(50);
const UPDATE_GAP: Duration = Duration::from_millis(250);
/// A large table is handed over less often, since each update costs the drawing thread about this
/// much a cell.
const COST_PER_CELL: Duration = Duration::from_nanos(600);
/// The most bytes that a preview reads. Until a pipe has given enough to guess from, its bytes so
/// far are read afresh for each update.
const MAX_PREVIEW_BYTES: usize = 256 << 20;

/// How far the file now goes, and where its table is wanted.
type ResumeRequest = (u64, Weak<Mailbox>);

/// The handle on a reading that follows a file.
pub(super) struct Follower {
    options: ReadOptions,
    is_resting: Arc<AtomicBool>,
    calls: Sender<ResumeRequest>,
}

/// The reading's own end of a `Follower`.
pub(super) struct FollowerEnd {
    is_resting: Arc<AtomicBool>,
    calls: Receiver<ResumeRequest>,
}

impl Follower {
    pub fn new(options: &ReadOptions) -> (Self, FollowerEnd) {
        let (sender, receiver) = mpsc::channel();
        let is_resting = Arc::<AtomicBool>::default();
        (
            Self {
                options: options.clone(),
                is_resting: is_resting.clone(),
                calls: sender,
            },
            FollowerEnd {
                is_resting,
                calls: receiver,
            },
        )
    }

    /// Asks the reading to go on to byte `end`, if it has these options and has come to the file's
    /// end. Returns whether it will.
    pub fn resume(&self, options: &ReadOptions, end: u64, mailbox: Weak<Mailbox>) -> bool {
        self.options == *options
            && self.is_resting.swap(false, Ordering::AcqRel)
            && self.calls.send((end, mailbox)).is_ok()
    }
}

pub(super) enum InputBytes {
    Pipe(spool::Reader),
    File(Prefix<File>),
    Other(input::Bytes<'static>),
}

impl InputBytes {
    fn source(&mut self) -> &mut dyn Source {
        match self {
            Self::Pipe(pipe) => pipe,
            Self::File(file) => file,
            Self::Other(bytes) => &mut **bytes,
        }
    }
}

pub(super) struct WatchedInput<'a> {
    pub bytes: InputBytes,
    options: &'a ReadOptions,
    pub mailbox: Weak<Mailbox>,
    following: Option<FollowerEnd>,
    /// The time at which the next partial table may go, if any is wanted.
    due: Option<Instant>,
    /// All the bytes so far, until the reader has a table of its own to offer.
    start: Option<Vec<u8>>,
    /// Whether bytes have come since the last update.
    is_fresh: bool,
}

impl<'a> WatchedInput<'a> {
    pub fn new(
        bytes: InputBytes,
        options: &'a ReadOptions,
        mailbox: Weak<Mailbox>,
        extent: Extent,
        following: Option<FollowerEnd>,
    ) -> Self {
        let due = extent.is_gradual.then(|| Instant::now() + FIRST_UPDATE);
        let start = matches!(bytes, InputBytes::Pipe(_)).then(Vec::new);
        Self {
            bytes,
            options,
            mailbox,
            following,
            due,
            start,
            is_fresh: false,
        }
    }

    /// Returns whether it is time for an update. A silent pipe is waited for until then, so that
    /// its last records are not left unshown.
    fn is_due(&self, may_wait: bool) -> bool {
        let Some(left) = self
            .due
            .filter(|_| self.is_fresh)
            .map(|due| due.saturating_duration_since(Instant::now()))
        else {
            return false;
        };
        left.is_zero() || may_wait && self.stays_silent(left)
    }

    fn stays_silent(&self, timeout: Duration) -> bool {
        matches!(&self.bytes, InputBytes::Pipe(pipe) if pipe.stays_silent(timeout))
    }

    /// Posts a partial table. `is_settled` says that the table has every record that was read.
    fn hand_over(
        &mut self,
        is_settled: bool,
        read: impl FnOnce(&Self) -> Result<Reading, ReadFailure>,
    ) {
        let start = Instant::now();
        let outcome = read(self);
        let cells = outcome.as_ref().map_or(0, |reading| reading.table.cells());
        let gap = UPDATE_GAP
            .max(COST_PER_CELL * cells as u32)
            .max(2 * start.elapsed());
        // If the records so far give no table, those that are already waiting may, so no error is
        // sent yet.
        let is_early = outcome.as_ref().is_err_and(|ReadFailure { error, .. }| {
            error.line().is_none()
                && error.answers().is_empty()
                && !(is_settled && self.stays_silent(Duration::from_millis(20)))
        });
        self.due = Some(Instant::now() + gap);
        self.is_fresh = !is_settled || is_early;
        if !is_early {
            post(&self.mailbox, Update::Partial(outcome.map(Box::new)));
        }
    }

    fn preview(&mut self) {
        if self
            .start
            .as_ref()
            .is_some_and(|start| self.is_due(true) && input::is_saved_view(start) == Some(false))
        {
            self.hand_over(true, |watched| {
                let start = watched.start.as_deref().unwrap_or_default();
                let length = tail::whole_length(&mut io::Cursor::new(start), start.len() as u64)
                    .map_err(unreadable)?;
                input::read_watched(
                    Input::of(&start[..length as usize]),
                    watched.options,
                    &mut (),
                )
            });
        }
    }
}

/// The reader uses the input both as its source and as its watcher, never at once.
pub(super) struct SharedInput<'a, 'b>(pub &'a RefCell<WatchedInput<'b>>);

impl Read for SharedInput<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let watched = &mut *self.0.borrow_mut();
        watched.preview();
        let count = watched.bytes.source().read(buffer)?;
        watched
            .mailbox
            .upgrade()
            .ok_or_else(|| io::Error::other("nobody is waiting for it"))?
            .bytes
            .fetch_add(count as u64, Ordering::Relaxed);
        watched
            .start
            .take_if(|start| start.len() > MAX_PREVIEW_BYTES);
        if let Some(start) = &mut watched.start {
            start.extend(&buffer[..count]);
        }
        watched.is_fresh = true;
        Ok(count)
    }
}

impl Source for SharedInput<'_, '_> {
    fn jump(&mut self, offset: u64) -> io::Result<()> {
        let watched = &mut *self.0.borrow_mut();
        if let Some(mailbox) = &watched.mailbox.upgrade() {
            mailbox.bytes.store(offset, Ordering::Relaxed);
        }
        watched.bytes.source().jump(offset)
    }
}

impl Watcher for SharedInput<'_, '_> {
    fn is_more_at_hand(&self) -> bool {
        !self.0.borrow().stays_silent(Duration::from_millis(2))
    }

    fn follows(&self) -> bool {
        self.0.borrow().following.is_some()
    }

    fn rest(&mut self, whole: Result<Reading, ReadFailure>) -> bool {
        let WatchedInput {
            following: Some(following),
            bytes: InputBytes::File(file),
            mailbox,
            due,
            ..
        } = &mut *self.0.borrow_mut()
        else {
            return false;
        };
        following.is_resting.store(true, Ordering::Release);
        post(
            &std::mem::take(mailbox),
            Update::Done(whole.map(|reading| Contents::Table(reading.into()))),
        );
        let Ok(call) = following.calls.recv() else {
            return false;
        };
        (file.end, *mailbox) = call;
        *due = None;
        true
    }

    fn pause(&mut self, is_settled: bool, so_far: &dyn Fn() -> Result<Reading, ReadFailure>) {
        let watched = &mut *self.0.borrow_mut();
        // Records that the reader had read ahead have only now reached its table.
        watched.is_fresh |= watched.start.take().is_some();
        if watched.is_due(is_settled) {
            watched.hand_over(is_settled, |_| so_far());
        }
    }
}
