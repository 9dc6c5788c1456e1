//! Where a table comes from, and opening it as a table or as a saved view.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use crate::export::{Format, saved};
use crate::input::{self, Loaded, ReadOptions};
use crate::view::Scene;

const SAMPLE: &str = include_str!("../sample-data/atlantic-storms.csv");

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Origin {
    File(PathBuf),
    StandardInput,
    Sample,
}

#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub origin: Origin,
    pub options: ReadOptions,
}

pub(crate) enum Opened {
    Table(Loaded),
    Saved(Box<Scene>),
}

impl Source {
    pub fn name(&self) -> String {
        match &self.origin {
            Origin::File(path) => path.display().to_string(),
            Origin::StandardInput => "standard input".into(),
            Origin::Sample => "built-in sample".into(),
        }
    }

    /// The path, if it can be read a second time, as a pipe cannot.
    pub fn reloadable_path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) if path.is_file() || !path.exists() => Some(path),
            _ => None,
        }
    }

    /// `watch` may wrap the bytes on their way, to show progress. Errors start with the name.
    pub fn open(&self, watch: impl FnOnce(Box<dyn Read>) -> Box<dyn Read>) -> Result<Opened, String> {
        self.read(watch).map_err(|error| format!("{}: {error}", self.name()))
    }

    fn read(&self, watch: impl FnOnce(Box<dyn Read>) -> Box<dyn Read>) -> Result<Opened, String> {
        let unreadable = |error: std::io::Error| format!("cannot read it: {error}; check the path");
        let mut bytes = BufReader::new(watch(match &self.origin {
            Origin::File(path) => Box::new(File::open(path).map_err(unreadable)?),
            Origin::StandardInput => Box::new(std::io::stdin().lock()),
            Origin::Sample => Box::new(SAMPLE.as_bytes()),
        }));
        let mut start = Vec::new();
        bytes.by_ref().take(64).read_to_end(&mut start).map_err(unreadable)?;
        let is_named_json = matches!(&self.origin, Origin::File(path) if Format::of(path) == Some(Format::Json));
        let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&start);
        let looks_like_json =
            text.trim_ascii_start().strip_prefix(b"{").is_some_and(|rest| rest.trim_ascii_start().starts_with(b"\""));
        if !is_named_json && !looks_like_json {
            return input::read(start.chain(bytes), &self.options)
                .map(Opened::Table)
                .map_err(|error| error.to_string());
        }
        if self.options != ReadOptions::default() {
            return Err("input options do not apply to a saved view; leave them out".into());
        }
        saved::read(text.chain(bytes)).map(|scene| Opened::Saved(Box::new(scene)))
    }
}

/// Whether standard input ends before its first byte.
pub(crate) fn is_standard_input_empty() -> bool {
    std::io::stdin().lock().fill_buf().is_ok_and(<[u8]>::is_empty)
}
