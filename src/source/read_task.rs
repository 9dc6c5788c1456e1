//! Reading off the drawing thread, with the table so far handed over now and then.

use std::cell::RefCell;
use std::fs::File;
use std::io::Read;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, Weak};
use std::time::Duration;

use super::memory::Memory;
use super::spool::{self, Spool};
use super::tail::Prefix;
use super::watched::{Follower, InputBytes, SharedInput, WatchedInput};
use super::{Contents, Origin, Replay, Stamp, unreadable};
use crate::input::{self, Input, ReadFailure, ReadOptions, Reading};
use crate::support::threads::{self, lock};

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
    /// Whether to distrust all that an earlier reading has found.
    pub is_afresh: bool,
}

/// An input that can be read any number of times.
pub(crate) struct InputSource {
    pub origin: Origin,
    spool: Option<Arc<Spool>>,
    memory: Memory,
}

#[derive(Default)]
pub(super) struct Mailbox {
    latest: Mutex<Option<Update>>,
    has_mail: Condvar,
    pub bytes: AtomicU64,
}

/// A reading on a thread of its own. Dropping it stops it.
pub(crate) struct ReadTask {
    mailbox: Arc<Mailbox>,
    /// The input's stamp from before the first byte was read.
    pub stamp: Option<Stamp>,
    /// An unfinished last line is left out.
    pub holds_back: bool,
}

impl InputSource {
    pub fn new(origin: Origin) -> Self {
        Self {
            spool: origin
                .is_pipe()
                .then(|| Spool::open(origin.clone(), spool::LIMIT)),
            origin,
            memory: Memory::default(),
        }
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn unread(origin: Origin) -> Self {
        Self {
            origin,
            spool: None,
            memory: Memory::default(),
        }
    }

    /// Drops the pipe's bytes, as if it had passed its limit.
    #[cfg(test)]
    pub fn forget(&self) {
        if let Some(spool) = &self.spool {
            spool.forget();
        }
    }

    /// Returns whether more may yet come through a pipe.
    pub fn is_live(&self) -> bool {
        self.spool.as_ref().is_some_and(|spool| spool.is_open())
    }

    /// Returns why the input cannot be read again.
    pub fn loss(&self) -> Option<String> {
        self.spool.as_ref()?.loss()
    }

    /// Returns a way to read again the input of a chart that was read with this stamp, perhaps
    /// without an unfinished line.
    pub fn replay(&self, stamp: Option<Stamp>, holds_back: bool) -> Replay {
        Replay {
            origin: self.origin.clone(),
            spool: self.spool.clone(),
            stamp,
            holds_back,
            index: self.memory.index_of(stamp),
        }
    }

    /// Opens all the bytes once more. `stamp` is the file's from when it was read.
    pub fn bytes(&self, stamp: Option<Stamp>) -> Result<Vec<u8>, String> {
        if self.origin.paths().len() > 1 {
            return Err(super::SEVERAL.into());
        } else if stamp != self.origin.stamp() {
            return Err("the file has changed since it was read".into());
        }
        let mut source = self.replay(stamp, false).open()?.first;
        let mut bytes = Vec::new();
        source
            .read_to_end(&mut bytes)
            .map(|_| bytes)
            .map_err(|error| error.to_string())
    }

    pub fn task(&mut self, options: &ReadOptions, extent: Extent) -> Result<ReadTask, String> {
        let stamp = self.origin.stamp();
        if extent.is_afresh {
            self.memory = Memory::default();
        }
        let file = if let ([path], Some(stamp)) = (self.origin.paths(), stamp) {
            self.memory.check(path, stamp);
            let size = if extent.whole_lines {
                stamp.size
            } else {
                u64::MAX
            };
            Some(File::open(path).and_then(|file| Prefix::new(file, size, extent.whole_lines)))
        } else {
            None
        };
        let end = file.as_ref().and_then(|file| Some(file.as_ref().ok()?.end));
        let holds_back = end.zip(stamp).is_some_and(|(end, stamp)| end < stamp.size);
        let task = ReadTask {
            mailbox: Arc::default(),
            stamp,
            holds_back,
        };
        let end = end.filter(|_| extent.whole_lines);
        let follower = self.memory.follower.as_ref().zip(end);
        if follower.is_some_and(|(follower, end)| {
            follower.resume(options, end, Arc::downgrade(&task.mailbox))
        }) {
            return Ok(task);
        }
        let following;
        let (follower, its_end) = end.map(|_| Follower::new(options)).unzip();
        self.memory.follower = follower;
        following = its_end;
        let pipe = self.spool.as_ref().map(Spool::reader).transpose()?;
        let index = (pipe.is_some() || file.is_some()).then(|| self.memory.index.clone());
        let origin = self.origin.clone();
        let options = options.clone();
        let mailbox = Arc::downgrade(&task.mailbox);
        let read = move || {
            let open = |file| {
                if extent.whole_lines && stamp.is_some() {
                    origin.whole_lines(file)
                } else {
                    origin.bytes(file)
                }
            };
            let bytes = match (pipe, file) {
                (Some(pipe), _) => Ok(InputBytes::Pipe(pipe)),
                (_, Some(file)) => file.map(InputBytes::File),
                _ => open(0).map(InputBytes::Other),
            };
            let watched = match bytes {
                Ok(bytes) => RefCell::new(WatchedInput::new(
                    bytes, &options, mailbox, extent, following,
                )),
                Err(error) => return post(&mailbox, Update::Done(Err(unreadable(error)))),
            };
            let next = |file| {
                watched.borrow_mut().bytes = InputBytes::Other(open(file)?);
                Ok(Box::new(SharedInput(&watched)) as input::Bytes<'_>)
            };
            let input = Input {
                first: Box::new(SharedInput(&watched)),
                index,
                paths: origin.paths().to_vec(),
                open: Box::new(next),
            };
            let outcome = origin.read(input, &options, &mut SharedInput(&watched));
            post(&watched.borrow().mailbox, Update::Done(outcome));
        };
        threads::spawn(read)
            .map(|()| task)
            .map_err(|error| format!("cannot start a thread to read it: {error}"))
    }
}

impl ReadTask {
    /// Returns the latest update, if one comes within `timeout`.
    pub fn wait(&self, timeout: Duration) -> Option<Update> {
        let waited = self.mailbox.has_mail.wait_timeout_while(
            lock(&self.mailbox.latest),
            timeout,
            |latest| latest.is_none(),
        );
        waited.ok()?.0.take()
    }

    pub fn bytes(&self) -> u64 {
        self.mailbox.bytes.load(Ordering::Relaxed)
    }
}

pub(super) fn post(mailbox: &Weak<Mailbox>, update: Update) {
    if let Some(mailbox) = mailbox.upgrade() {
        *lock(&mailbox.latest) = Some(update);
        mailbox.has_mail.notify_all();
        threads::wake();
    }
}
