//! A pipe that can be read again: its bytes are kept in a private file that has no name.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::Origin;
use crate::input::Source;
use crate::support::threads::{self, lock};

pub(super) const LIMIT: u64 = 1 << 30;
const CHUNK: usize = 64 << 10;
/// The pipe is emptied no further ahead of its reader than this many chunks.
const AHEAD: usize = 16;

pub(super) struct Spool {
    state: Mutex<State>,
    has_changed: Condvar,
}

struct State {
    arrived: VecDeque<Vec<u8>>,
    end: Option<Result<(), String>>,
    /// The bytes that readers have taken, or why they are gone.
    kept: Result<File, String>,
    length: u64,
    limit: u64,
    /// The number of the newest reader, which alone may read.
    turn: u64,
}

impl State {
    fn keep(&mut self, chunk: &[u8]) {
        self.length += chunk.len() as u64;
        let Ok(file) = &mut self.kept else { return };
        if self.length > self.limit {
            self.kept = Err(format!(
                "the pipe has passed the {} MB that are kept of it",
                self.limit >> 20
            ));
        } else if let Err(error) = file
            .seek(SeekFrom::End(0))
            .and_then(|_| file.write_all(chunk))
        {
            self.kept = Err(no_room(&error));
        }
    }
}

fn no_room(error: &io::Error) -> String {
    format!(
        "there is no room to keep the pipe ({}; TMPDIR sets where)",
        error.kind()
    )
}

impl Spool {
    pub fn open(origin: Origin, limit: u64) -> Arc<Self> {
        let kept = tempfile::tempfile().map_err(|error| no_room(&error));
        let state = State {
            arrived: VecDeque::new(),
            end: None,
            kept,
            length: 0,
            limit,
            turn: 0,
        };
        let spool = Arc::new(Self {
            state: Mutex::new(state),
            has_changed: Condvar::new(),
        });
        let filled = spool.clone();
        if let Err(error) =
            threads::spawn(move || filled.end(origin.bytes(0).and_then(|bytes| filled.pump(bytes))))
        {
            spool.end(Err(error));
        }
        spool
    }

    fn wait_while(&self, condition: impl FnMut(&mut State) -> bool) -> MutexGuard<'_, State> {
        self.has_changed
            .wait_while(lock(&self.state), condition)
            .unwrap_or_else(PoisonError::into_inner)
    }

    fn pump(&self, mut bytes: Box<dyn Read>) -> io::Result<()> {
        let mut chunk = vec![0; CHUNK];
        loop {
            match bytes.read(&mut chunk) {
                Ok(0) => return Ok(()),
                Ok(count) => self
                    .wait_while(|state| state.arrived.len() >= AHEAD)
                    .arrived
                    .push_back(chunk[..count].to_vec()),
                Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error),
                Err(_) => {}
            }
            self.has_changed.notify_all();
        }
    }

    fn end(&self, outcome: io::Result<()>) {
        lock(&self.state).end = Some(outcome.map_err(|error| error.to_string()));
        self.has_changed.notify_all();
    }

    #[cfg(test)]
    pub fn forget(&self) {
        lock(&self.state).kept = Err("the pipe is no longer kept".into());
    }

    pub fn is_open(&self) -> bool {
        lock(&self.state).end.is_none()
    }

    /// Returns why the pipe cannot be read from its start again.
    pub fn loss(&self) -> Option<String> {
        let state = lock(&self.state);
        state
            .kept
            .as_ref()
            .err()
            .filter(|_| state.turn > 0)
            .cloned()
    }

    /// Returns the bytes that have been read so far, and how many they are. This ends no reading.
    pub fn kept(self: &Arc<Self>) -> Result<(Kept, u64), String> {
        let state = lock(&self.state);
        state
            .kept
            .as_ref()
            .map(|_| {
                (
                    Kept {
                        spool: self.clone(),
                        place: 0,
                    },
                    state.length,
                )
            })
            .map_err(String::clone)
    }

    /// Returns a reader from the first byte on. It ends any earlier one.
    pub fn reader(self: &Arc<Self>) -> Result<Reader, String> {
        let mut state = lock(&self.state);
        if let (Err(loss), 1..) = (&state.kept, state.turn) {
            return Err(loss.clone());
        }
        state.turn += 1;
        self.has_changed.notify_all();
        Ok(Reader {
            spool: self.clone(),
            turn: state.turn,
            place: 0,
            chunk: VecDeque::new(),
        })
    }
}

pub(super) struct Kept {
    spool: Arc<Spool>,
    place: u64,
}

impl Kept {
    fn with_file<T>(&mut self, work: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
        let mut state = lock(&self.spool.state);
        let file = state
            .kept
            .as_mut()
            .map_err(|loss| io::Error::other(loss.clone()))?;
        let outcome = file
            .seek(SeekFrom::Start(self.place))
            .and_then(|_| work(file))?;
        self.place = file.stream_position()?;
        Ok(outcome)
    }
}

impl Read for Kept {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.with_file(|file| file.read(buffer))
    }
}

impl Seek for Kept {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.with_file(|file| file.seek(to))
    }
}

pub(super) struct Reader {
    spool: Arc<Spool>,
    turn: u64,
    /// Where `chunk` ends.
    place: u64,
    chunk: VecDeque<u8>,
}

impl Reader {
    fn must_wait(&self, state: &State) -> bool {
        self.chunk.is_empty()
            && state.turn == self.turn
            && self.place == state.length
            && state.arrived.is_empty()
            && state.end.is_none()
    }

    /// Returns whether nothing comes within `timeout`.
    pub fn stays_silent(&self, timeout: Duration) -> bool {
        let waited =
            self.spool
                .has_changed
                .wait_timeout_while(lock(&self.spool.state), timeout, |state| {
                    self.must_wait(state)
                });
        waited.is_ok_and(|(_, wait)| wait.timed_out())
    }
}

impl Source for Reader {
    fn jump(&mut self, offset: u64) -> io::Result<()> {
        self.chunk.clear();
        self.place = offset;
        Ok(())
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.chunk.is_empty() {
            return self.chunk.read(buffer);
        }
        let spool = self.spool.clone();
        let mut state = spool.wait_while(|state| self.must_wait(state));
        if state.turn != self.turn {
            return Err(io::Error::other("another reading has begun"));
        }
        if let (true, Ok(file)) = (self.place < state.length, &mut state.kept) {
            let count = file
                .seek(SeekFrom::Start(self.place))
                .and_then(|_| file.read(buffer))?;
            self.place += count as u64;
            return Ok(count);
        }
        let Some(chunk) = state.arrived.pop_front() else {
            return state
                .end
                .clone()
                .unwrap_or(Ok(()))
                .map(|()| 0)
                .map_err(io::Error::other);
        };
        state.keep(&chunk);
        self.place = state.length;
        self.chunk = chunk.into();
        spool.has_changed.notify_all();
        self.chunk.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_replays_up_to_its_limit_and_past_that_loses_nothing_the_first_time() {
        let whole = io::read_to_string(Origin::Sample.bytes(0).unwrap()).unwrap();
        let [roomy, tight] = [LIMIT, 100].map(|limit| Spool::open(Origin::Sample, limit));
        for spool in [&roomy, &roomy, &tight] {
            assert_eq!(io::read_to_string(spool.reader().unwrap()).unwrap(), whole);
        }
        assert!(
            roomy.loss().is_none()
                && tight
                    .reader()
                    .is_err_and(|loss| loss.contains("kept of it"))
        );
    }
}
