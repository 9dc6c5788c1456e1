//! Where a table comes from, and opening it as a table or as a saved view.

mod memory;
mod read_task;
mod replay;
mod spool;
mod tail;
#[cfg(test)]
mod tests;
mod watched;

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use same_file::Handle;

pub(crate) use read_task::{Extent, InputSource, ReadTask, Update};

pub(crate) use replay::Replay;

use crate::export::saved;
use crate::input::{
    self, Bytes, InOrder, Input, Peeked, Rank, ReadError, ReadFailure, ReadOptions, Reading,
    Watcher,
};
pub(crate) use crate::support::stamp::Stamp;
use crate::view::Scene;

/// Why the input cannot be written with its records reordered.
pub(crate) const SEVERAL: &str = "the input is several files, so there is no one file to reorder";

const SAMPLE: &str = include_str!("../../sample-data/atlantic-storms.csv");
const TEACHING_SAMPLE: &str = include_str!("../../sample-data/cafes.csv");

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Origin {
    File(PathBuf),
    /// Two or more, none of which is a pipe.
    Files(Vec<PathBuf>),
    StandardInput,
    Sample,
    TeachingSample,
}

pub(crate) enum Contents {
    Table(Box<Reading>),
    Saved(Box<Scene>),
}

impl Origin {
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Files(paths) => format!("{} files", paths.len()),
            Self::StandardInput => "standard input".into(),
            Self::Sample | Self::TeachingSample => "built-in sample".into(),
        }
    }

    pub fn short_name(&self) -> String {
        match self {
            Self::File(path) => path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            _ => self.name(),
        }
    }

    /// Returns the paths that can be read a second time, as a pipe cannot.
    pub fn paths(&self) -> &[PathBuf] {
        match self {
            Self::File(path) if path.is_file() || !path.exists() => std::slice::from_ref(path),
            Self::Files(paths) => paths,
            _ => &[],
        }
    }

    pub fn is_pipe(&self) -> bool {
        matches!(self, Self::File(_) | Self::StandardInput) && self.paths().is_empty()
    }

    /// Returns whether the path names this very file or one of these, by any name or through
    /// standard input.
    pub fn is_at(&self, path: &Path) -> bool {
        let standard = (*self == Self::StandardInput).then(Handle::stdin);
        let mut own = self
            .paths()
            .iter()
            .map(Handle::from_path)
            .chain(standard)
            .flatten();
        path.is_file() && Handle::from_path(path).is_ok_and(|other| own.any(|own| own == other))
    }

    /// Returns the input's stamp. That of several files changes with any of them.
    pub fn stamp(&self) -> Option<Stamp> {
        let stamps: Vec<Stamp> = self
            .paths()
            .iter()
            .map(|path| Stamp::of(path))
            .collect::<Option<_>>()?;
        stamps.into_iter().reduce(Stamp::joined)
    }

    /// Opens the file in that place, or the only source.
    pub fn bytes(&self, file: usize) -> io::Result<Bytes<'static>> {
        Ok(match self {
            Self::File(path) => Box::new(InOrder(File::open(path)?)),
            Self::Files(paths) => Box::new(InOrder(File::open(&paths[file])?)),
            Self::StandardInput => Box::new(InOrder(io::stdin().lock())),
            Self::Sample => Box::new(InOrder(SAMPLE.as_bytes())),
            Self::TeachingSample => Box::new(InOrder(TEACHING_SAMPLE.as_bytes())),
        })
    }

    /// Opens the bytes as `bytes` does, but only up to the last line ending if the file may still
    /// be growing. Of several files, only the newest may.
    fn whole_lines(&self, file: usize) -> io::Result<Bytes<'static>> {
        let modified = |path: &PathBuf| Stamp::of(path)?.modified;
        let path = &self.paths()[file];
        if self
            .paths()
            .iter()
            .any(|other| modified(other) > modified(path))
        {
            return self.bytes(file);
        }
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        Ok(Box::new(tail::Prefix::new(file, size, true)?))
    }

    /// Reads the origin's bytes as a table or as a saved view.
    pub fn read(
        &self,
        mut input: Input<'_>,
        options: &ReadOptions,
        watcher: &mut dyn Watcher,
    ) -> Result<Contents, ReadFailure> {
        let mut start = Vec::new();
        if input.paths.len() > 1
            || !is_saved_view(&mut input.first, &mut start).map_err(unreadable)?
        {
            let first = Box::new(Peeked(start.into(), input.first));
            let mut reading = input::read_watched(Input { first, ..input }, options, watcher)?;
            if *self == Self::Sample {
                reading.survey.name = Some("atlantic storms".into());
                reading.notices.add(
                    Rank::Values,
                    "no file given, so this is the built-in sample: Atlantic storms by latitude",
                );
            }
            return Ok(Contents::Table(reading.into()));
        }
        if !options.arguments().is_empty() {
            return Err(ReadError::new(
                "input options do not apply to a saved view; leave them out",
            )
            .into());
        }
        let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&start);
        Ok(Contents::Saved(
            saved::read(io::BufReader::new(text.chain(input.first)))
                .map_err(ReadError::new)?
                .into(),
        ))
    }
}

/// Takes no more than has arrived, so that a live pipe is not kept waiting.
fn is_saved_view(bytes: &mut impl Read, start: &mut Vec<u8>) -> io::Result<bool> {
    let mut arrived = [0; 8 << 10];
    loop {
        let count = bytes.read(&mut arrived)?;
        start.extend(&arrived[..count]);
        match input::is_saved_view(start).filter(|_| start.len() > 3 || count == 0) {
            Some(is_view) => return Ok(is_view),
            None if count == 0 || start.len() > 256 << 10 => return Ok(input::is_cut_view(start)),
            None => {}
        }
    }
}

/// Returns a pipe's bytes in a private file that has no name.
pub(crate) fn copied(pipe: impl Read) -> Result<File, ReadFailure> {
    let refusal = |why: String| {
        ReadFailure::from(ReadError::new(format!(
            "{why}; give it as a file, or only its start"
        )))
    };
    let no_room = |error: io::Error| refusal(format!("cannot keep a copy of the pipe: {error}"));
    let mut file = tempfile::tempfile().map_err(no_room)?;
    match io::copy(&mut pipe.take(spool::LIMIT + 1), &mut file).map_err(no_room)? {
        ..=spool::LIMIT => Ok(file),
        _ => Err(refusal(format!(
            "the pipe passes the {} MB that are kept of it",
            spool::LIMIT >> 20
        ))),
    }
}

pub(crate) fn unreadable(error: io::Error) -> ReadFailure {
    ReadError::new(format!("cannot read it: {error}; check the path")).into()
}

/// Returns whether standard input has ended before its first byte, as `/dev/null` has. A pipe that
/// is still silent has not.
pub(crate) fn is_standard_input_empty() -> bool {
    let (sender, answer) = std::sync::mpsc::channel();
    let _ = crate::support::threads::spawn(move || {
        let is_empty = io::stdin().lock().fill_buf().is_ok_and(<[u8]>::is_empty);
        let _ = sender.send(is_empty);
    });
    answer.recv_timeout(std::time::Duration::from_millis(100)) == Ok(true)
}

/// Keeps what it reads.
pub(crate) struct Recorder<'a, R> {
    pub source: R,
    pub bytes: &'a mut Vec<u8>,
}

impl<R: Read> Read for Recorder<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.bytes.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
