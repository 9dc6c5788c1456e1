//! What there is to read: one source of bytes, or several files that are opened in turn.

use std::io::{self, Read};
use std::path::PathBuf;

pub(crate) type Bytes<'a> = Box<dyn Read + 'a>;

pub(crate) struct Input<'a> {
    /// Those of the first file, or of the only source.
    pub first: Bytes<'a>,
    /// None for a pipe.
    pub paths: Vec<PathBuf>,
    /// Opens a later file, by its place.
    pub open: Box<dyn FnMut(usize) -> io::Result<Bytes<'a>> + 'a>,
}

impl<'a> Input<'a> {
    pub fn of(source: impl Read + 'a) -> Self {
        Self { first: Box::new(source), paths: Vec::new(), open: Box::new(|_| Err(io::ErrorKind::NotFound.into())) }
    }

    /// `open` is given each file's place, or 0 for a source that has no path.
    pub fn new(paths: &[PathBuf], mut open: impl FnMut(usize) -> io::Result<Bytes<'a>> + 'a) -> io::Result<Self> {
        Ok(Self { first: open(0)?, paths: paths.to_vec(), open: Box::new(open) })
    }
}
