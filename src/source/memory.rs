//! What is remembered of an input from one reading to the next, for as long as the input only
//! grows.

use std::fs::File;
use std::hash::BuildHasher;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

use super::Stamp;
use super::watched::Follower;
use crate::input::Index;

/// A smaller file that has changed is read whole, which takes a few hundredths of a second and
/// misses no edit.
const LEAST_BYTES: u64 = 16 << 20;
const PIECES: u64 = 32;
const PIECE_BYTES: u64 = 1024;

#[derive(Default)]
pub(super) struct Memory {
    /// The file as it was last read, and a hash of pieces of it from its first byte to its last.
    seen: Option<(Stamp, u64)>,
    pub index: Arc<Index>,
    /// The last reading, if it may go on from where it ended. Dropping this ends it.
    pub follower: Option<Follower>,
}

fn fingerprint(path: &Path, size: u64) -> io::Result<u64> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    for piece in 0..PIECES {
        file.seek(SeekFrom::Start(
            size.saturating_sub(PIECE_BYTES) * piece / (PIECES - 1),
        ))?;
        (&mut file)
            .take(PIECE_BYTES.min(size))
            .read_to_end(&mut bytes)?;
    }
    Ok(foldhash::quality::FixedState::default().hash_one(bytes))
}

impl Memory {
    /// Forgets all unless the file is as it was, or has only been added to.
    pub fn check(&mut self, path: &Path, now: Stamp) {
        let has_grown = |&(then, print): &(Stamp, u64)| {
            then.size >= LEAST_BYTES
                && now.has_grown_from(then)
                && fingerprint(path, then.size).ok() == Some(print)
        };
        if self.seen.is_some_and(|(then, _)| then == now) {
            return;
        } else if !self.seen.as_ref().is_some_and(has_grown) {
            *self = Self::default();
        }
        let print = if now.size < LEAST_BYTES {
            Ok(0)
        } else {
            fingerprint(path, now.size)
        };
        self.seen = print.ok().map(|print| (now, print));
    }

    /// Returns the index, if it is of the input with this stamp.
    pub fn index_of(&self, stamp: Option<Stamp>) -> Option<Arc<Index>> {
        (self.seen.map(|(then, _)| then) == stamp).then(|| self.index.clone())
    }
}
