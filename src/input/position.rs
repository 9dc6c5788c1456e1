//! Where a record stands in the input.

use std::fmt;

/// A line, and its file if there are several. Positions sort in the order of the input.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    /// The file's place among the files, from 0.
    pub file: Option<usize>,
    /// The line, counted from 1.
    pub line: u64,
}

impl From<u64> for Position {
    fn from(line: u64) -> Self {
        Self { file: None, line }
    }
}

/// Writes `line 5`, or `line 5 of file 2`.
impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.file {
            Some(file) => write!(out, "line {} of file {}", self.line, file + 1),
            None => write!(out, "line {}", self.line),
        }
    }
}
