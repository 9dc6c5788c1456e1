//! The bytes that a chart was made of, once more, without disturbing a reading that is under way.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::sync::Arc;

use super::spool::Spool;
use super::{Origin, Stamp, tail};
use crate::input::{Index, Input};

/// Many short pieces, so that each period of a log gets its share. Each costs a seek.
const PIECES: usize = 1000;
const LINES_IN_PIECE: usize = 4;
const MOST_BYTES: usize = 1 << 20;

#[derive(Clone)]
pub(crate) struct Replay {
    pub(super) origin: Origin,
    pub(super) spool: Option<Arc<Spool>>,
    /// A file's, from when it was read.
    pub(super) stamp: Option<Stamp>,
    /// An unfinished last line was no part of the chart.
    pub(super) holds_back: bool,
    pub(super) index: Option<Arc<Index>>,
}

impl Replay {
    /// Returns the lines up to that one, and then a few from each of many places. `record` is the
    /// size of a usual line.
    pub fn pieces(&self, first_line: u64, record: usize) -> Option<Vec<u8>> {
        match (&self.spool, self.origin.paths(), self.stamp) {
            (Some(spool), ..) => spool
                .kept()
                .ok()
                .and_then(|(kept, length)| pieces(kept, length, first_line, record).ok()),
            (_, [path], Some(stamp)) => File::open(path)
                .and_then(|file| pieces(file, stamp.size, first_line, record))
                .ok(),
            _ => None,
        }
    }

    /// Opens the input. Several files are read as they are now, as their stamp does not tell which
    /// has grown.
    pub fn open(&self) -> Result<Input<'static>, String> {
        let is_same = |then: Stamp| {
            self.origin
                .stamp()
                .is_some_and(|now| now == then || now.has_grown_from(then))
        };
        let origin = self.origin.clone();
        let paths = self.origin.paths();
        let index = self.index.clone();
        match (&self.spool, paths, self.stamp) {
            (Some(spool), ..) => {
                let is_open = spool.is_open();
                let (kept, length) = spool.kept()?;
                tail::Prefix::new(kept, length, is_open).map(|bytes| Input {
                    index,
                    ..Input::one(bytes)
                })
            }
            (.., Some(stamp)) if !is_same(stamp) => {
                return Err("the file has changed since it was read; r reads it again".into());
            }
            (_, [path], Some(stamp)) => File::open(path)
                .and_then(|file| tail::Prefix::new(file, stamp.size, self.holds_back))
                .map(|bytes| Input {
                    paths: paths.to_vec(),
                    index,
                    ..Input::one(bytes)
                }),
            _ if self.stamp != origin.stamp() => {
                Input::new(paths, move |file| origin.whole_lines(file))
            }
            _ => Input::new(paths, move |file| origin.bytes(file)),
        }
        .map_err(|error| error.to_string())
    }
}

fn pieces(
    source: impl Read + Seek,
    size: u64,
    first_line: u64,
    record: usize,
) -> std::io::Result<Vec<u8>> {
    let mut source = BufReader::with_capacity((2 * LINES_IN_PIECE * record).max(1024), source);
    let mut bytes = Vec::new();
    source.rewind()?;
    (0..first_line).try_for_each(|_| source.read_until(b'\n', &mut bytes).map(drop))?;
    let start = bytes.len() as u64;
    let count = PIECES
        .min(MOST_BYTES / (LINES_IN_PIECE * record).max(1))
        .max(1) as u64;
    for piece in 0..count {
        source.seek(SeekFrom::Start(
            start + size.saturating_sub(start) * piece / count,
        ))?;
        source.skip_until(b'\n')?;
        (0..LINES_IN_PIECE).try_for_each(|_| source.read_until(b'\n', &mut bytes).map(drop))?;
        bytes.truncate(memchr::memrchr(b'\n', &bytes).map_or(0, |last| last + 1));
    }
    Ok(bytes)
}
