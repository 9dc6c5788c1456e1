//! Why input cannot be read, and where.

use super::notice::Override;
use crate::input::Position;

/// Why some input gives no table. The message names the cause and the remedy.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{place}{message}")]
pub struct ReadError {
    position: Option<Position>,
    place: String,
    message: String,
    /// Where the reading stopped on a question, the options that answer it.
    answers: Vec<Override>,
    /// The text that stands where a number should.
    word: Option<Box<str>>,
}

impl ReadError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            position: None,
            place: String::new(),
            message: message.into(),
            answers: Vec::new(),
            word: None,
        }
    }

    pub(super) fn on_line(at: impl Into<Position>, message: impl Into<String>) -> Self {
        let position = at.into();
        Self {
            position: Some(position),
            place: format!("line {}: ", position.line),
            ..Self::new(message)
        }
    }

    pub(super) fn in_cell(position: Position, column: &str, message: impl Into<String>) -> Self {
        let name = crate::support::text::clip(column.strip_prefix("column ").unwrap_or(column), 40);
        let place = format!("line {}, column {name}: ", position.line);
        Self {
            position: Some(position),
            place,
            ..Self::new(message)
        }
    }

    pub(super) fn empty_input() -> Self {
        Self::new("nothing to draw: the input is empty")
    }

    pub(super) fn unreadable(error: std::io::Error) -> Self {
        let is_damage = matches!(
            error.kind(),
            std::io::ErrorKind::UnexpectedEof
                | std::io::ErrorKind::InvalidInput
                | std::io::ErrorKind::InvalidData
        );
        let remedy = if is_damage {
            "; if it is packed with gzip or zstd, it is cut short or damaged, so fetch it again"
        } else {
            ""
        };
        Self::new(format!("cannot read it: {error}{remedy}"))
    }

    pub(super) fn ambiguous_dates(message: String) -> Self {
        Self::new(message)
            .answered_by([crate::DateOrder::Dmy, crate::DateOrder::Mdy].map(Override::DateOrder))
    }

    pub(super) fn moved_to(self, line: u64) -> Self {
        if self.position.is_some() {
            Self::on_line(line, self.message)
        } else {
            self
        }
    }

    pub(super) fn in_file(self, name: &str) -> Self {
        Self {
            place: format!("{name}: {}", self.place),
            ..self
        }
    }

    /// Adds the name of the error's file, if its position tells which of these that is.
    pub(super) fn among(self, names: &[String]) -> Self {
        match self
            .position
            .and_then(|position| position.file)
            .and_then(|file| names.get(file))
        {
            Some(name) => self.in_file(name),
            None => self,
        }
    }

    pub(super) fn position(&self) -> Option<Position> {
        self.position
    }

    pub(super) fn about(self, word: &str) -> Self {
        Self {
            word: Some(word.into()),
            ..self
        }
    }

    pub(super) fn word(&self) -> Option<&str> {
        self.word.as_deref()
    }

    pub(super) fn answered_by(self, answers: impl IntoIterator<Item = Override>) -> Self {
        Self {
            answers: answers.into_iter().collect(),
            ..self
        }
    }

    /// Returns whether one cell is at fault, or leaves a question open.
    pub(super) fn is_about_a_cell(&self) -> bool {
        self.position.is_some() || !self.answers.is_empty()
    }

    pub(crate) fn answers(&self) -> &[Override] {
        &self.answers
    }

    /// Returns the line at fault, counted from 1, if there is one.
    pub fn line(&self) -> Option<u64> {
        self.position.map(|position| position.line)
    }
}
