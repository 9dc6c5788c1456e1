//! What there is to read: one source of bytes, or several files that are opened in turn.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use crate::input::Index;

pub(crate) type Bytes<'a> = Box<dyn Source + 'a>;

pub(crate) trait Source: Read {
    /// Goes on from this byte. Only a source that has an index is asked to.
    fn jump(&mut self, _offset: u64) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// A source that can only be read from start to end.
pub(crate) struct InOrder<R>(pub R);

impl<R: Read> Read for InOrder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R: Read> Source for InOrder<R> {}

/// A source whose first bytes were looked at, and are given again.
pub(crate) struct Peeked<'a>(pub VecDeque<u8>, pub Bytes<'a>);

impl Read for Peeked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() {
            self.1.read(buffer)
        } else {
            self.0.read(buffer)
        }
    }
}

impl Source for Peeked<'_> {
    fn jump(&mut self, offset: u64) -> io::Result<()> {
        self.0.clear();
        self.1.jump(offset)
    }
}

pub(crate) struct Input<'a> {
    /// The bytes of the first file, or of the only source.
    pub first: Bytes<'a>,
    /// The index that earlier readings of these very bytes have made, if the source can jump.
    pub index: Option<Arc<Index>>,
    /// The files' paths. A pipe has none.
    pub paths: Vec<PathBuf>,
    /// Opens a later file, by its place.
    pub open: Box<dyn FnMut(usize) -> io::Result<Bytes<'a>> + 'a>,
}

impl<'a> Input<'a> {
    pub fn of(source: impl Read + 'a) -> Self {
        Self::one(InOrder(source))
    }

    pub fn one(source: impl Source + 'a) -> Self {
        Self {
            first: Box::new(source),
            index: None,
            paths: Vec::new(),
            open: Box::new(|_| Err(io::ErrorKind::NotFound.into())),
        }
    }

    /// Opens the first source. `open` is given each file's place, or 0 for a source that has no
    /// path.
    pub fn new(
        paths: &[PathBuf],
        mut open: impl FnMut(usize) -> io::Result<Bytes<'a>> + 'a,
    ) -> io::Result<Self> {
        Ok(Self {
            first: open(0)?,
            index: None,
            paths: paths.to_vec(),
            open: Box::new(open),
        })
    }
}
