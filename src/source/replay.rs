//! The bytes that a chart was made of, once more, without disturbing a reading that is under way.

use std::io::{Read, Seek};
use std::sync::Arc;

use super::spool::Spool;
use super::{Origin, Stamp, tail};

#[derive(Clone)]
pub(crate) struct Replay {
    pub(super) origin: Origin,
    pub(super) spool: Option<Arc<Spool>>,
    /// A file's, from when it was read.
    pub(super) stamp: Option<Stamp>,
    /// An unfinished last line was no part of the chart.
    pub(super) holds_back: bool,
}

impl Replay {
    pub fn open(&self) -> Result<Box<dyn Read>, String> {
        let is_same = |then: Stamp| self.origin.stamp().is_some_and(|now| now == then || now.has_grown_from(then));
        match (&self.spool, self.origin.reloadable_path().zip(self.stamp)) {
            (Some(spool), _) => {
                let (is_open, (kept, length)) = (spool.is_open(), spool.kept()?);
                first_bytes(kept, length, is_open)
            }
            (_, Some((path, stamp))) if is_same(stamp) => {
                std::fs::File::open(path).and_then(|file| first_bytes(file, stamp.size, self.holds_back))
            }
            (_, Some(_)) => return Err("the file has changed since it was read; r reads it again".into()),
            _ => self.origin.bytes(),
        }
        .map_err(|error| error.to_string())
    }
}

fn first_bytes(mut source: impl Read + Seek + 'static, size: u64, whole_lines: bool) -> std::io::Result<Box<dyn Read>> {
    let length = if whole_lines { tail::whole_length(&mut source, size)? } else { size };
    source.rewind()?;
    Ok(Box::new(source.take(length)))
}
