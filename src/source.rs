//! Where a table comes from, and opening it as a table or as a saved view.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::export::saved;
use crate::input::{self, ReadOptions};
use crate::table::Table;
use crate::view::Scene;

const SAMPLE: &str = include_str!("../sample-data/atlantic-storms.csv");
const TEACHING_SAMPLE: &str = include_str!("../sample-data/cafes.csv");

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Origin {
    File(PathBuf),
    StandardInput,
    Sample,
    TeachingSample,
}

#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub origin: Origin,
    pub options: ReadOptions,
}

pub(crate) enum Contents {
    Table(Table),
    Saved(Box<Scene>),
}

/// A file's length and time, which tell when it has changed.
pub(crate) type Stamp = (u64, Option<SystemTime>);

/// What is known of a source from reading it.
pub(crate) struct OpenFile {
    pub source: Source,
    pub notices: Vec<String>,
    /// From before the first byte was read.
    pub stamp: Option<Stamp>,
    pub ends_mid_line: bool,
    pub survey: Option<input::Survey>,
}

impl Source {
    pub fn name(&self) -> String {
        match &self.origin {
            Origin::File(path) => path.display().to_string(),
            Origin::StandardInput => "standard input".into(),
            Origin::Sample | Origin::TeachingSample => "built-in sample".into(),
        }
    }

    /// The path, if it can be read a second time, as a pipe cannot.
    pub fn reloadable_path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) if path.is_file() || !path.exists() => Some(path),
            _ => None,
        }
    }

    pub fn stamp(&self) -> Option<Stamp> {
        let metadata = fs::metadata(self.reloadable_path()?).ok()?;
        Some((metadata.len(), metadata.modified().ok()))
    }

    /// `watch` gets the bytes and their number, if known, and may wrap them to show progress.
    /// Errors start with the name.
    pub fn open(
        &self,
        watch: impl FnOnce(Box<dyn Read>, Option<u64>) -> Box<dyn Read>,
    ) -> Result<(OpenFile, Contents), String> {
        let mut file = OpenFile {
            source: self.clone(),
            notices: Vec::new(),
            stamp: self.stamp(),
            ends_mid_line: false,
            survey: None,
        };
        if self.origin == Origin::Sample {
            file.notices.push("no file given, so this is the built-in sample: Atlantic storms by latitude".into());
        }
        let bytes = self.bytes().map_err(unreadable).map(|bytes| watch(bytes, file.stamp.map(|(size, _)| size)));
        let contents = bytes.and_then(|bytes| self.read(bytes, &mut file));
        contents.map(|contents| (file, contents)).map_err(|error| format!("{}: {error}", self.name()))
    }

    pub fn bytes(&self) -> io::Result<Box<dyn Read>> {
        Ok(match &self.origin {
            Origin::File(path) => Box::new(File::open(path)?),
            Origin::StandardInput => Box::new(io::stdin().lock()),
            Origin::Sample => Box::new(SAMPLE.as_bytes()),
            Origin::TeachingSample => Box::new(TEACHING_SAMPLE.as_bytes()),
        })
    }

    fn read(&self, bytes: Box<dyn Read>, file: &mut OpenFile) -> Result<Contents, String> {
        let (mut bytes, mut start) = (BufReader::new(bytes), Vec::new());
        let is_view = loop {
            let count = bytes.by_ref().take(start.len().max(1) as u64).read_to_end(&mut start).map_err(unreadable)?;
            match input::is_saved_view(&start) {
                Some(is_view) => break is_view,
                None if count == 0 || start.len() > 1 << 20 => break !start.trim_ascii().is_empty(),
                None => {}
            }
        };
        if !is_view {
            let reading = input::read_watched(&mut start.chain(bytes), &self.options, &mut ())
                .map_err(|refusal| refusal.error.to_string())?;
            file.notices.extend(reading.notices.iter().map(|notice| notice.text.clone()));
            (file.ends_mid_line, file.survey) = (reading.ends_mid_line, Some(reading.survey));
            return Ok(Contents::Table(reading.table));
        }
        if !self.options.arguments().is_empty() {
            return Err("input options do not apply to a saved view; leave them out".into());
        }
        let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&start);
        saved::read(text.chain(bytes)).map(|scene| Contents::Saved(Box::new(scene)))
    }
}

pub(crate) fn unreadable(error: io::Error) -> String {
    format!("cannot read it: {error}; check the path")
}

/// Whether standard input ends before its first byte, as `/dev/null` does.
pub(crate) fn is_standard_input_empty() -> bool {
    io::BufRead::fill_buf(&mut io::stdin().lock()).is_ok_and(<[u8]>::is_empty)
}
