//! What is being asked on the last line.

use std::path::PathBuf;
use std::sync::Arc;

use crate::app::state::cursor::Carried;
use crate::export::{Format, Reordered};
use crate::source::Stamp;

pub(in crate::app) struct Prompt {
    pub kind: PromptKind,
    pub text: String,
}

pub(in crate::app) enum PromptKind {
    /// `from` is the row to go back to, and rows that were being carried still are afterwards.
    Find {
        from: usize,
        carried: Option<Carried>,
    },
    /// `is_source` asks for the input's own bytes with the records moved.
    Path {
        is_source: bool,
    },
    Overwrite(Target),
    Restore(Box<crate::export::recovery::Recovery>),
}

/// Where to write, and what.
#[derive(Clone)]
pub(in crate::app) struct Target {
    pub path: PathBuf,
    pub kind: Kind,
    /// If it is the input, that file as it was read.
    pub read_as: Option<Stamp>,
}

#[derive(Clone)]
pub(in crate::app) enum Kind {
    Chart(Format),
    Source(Arc<Reordered>),
}
