//! A refusal, with its place.

/// Why some input gives no table. The message names the cause and the cure.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{place}{message}")]
pub struct ReadError {
    line: Option<u64>,
    place: String,
    message: String,
}

impl ReadError {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { line: None, place: String::new(), message: message.into() }
    }

    pub(super) fn on_line(line: u64, message: impl Into<String>) -> Self {
        Self { line: Some(line), place: format!("line {line}: "), message: message.into() }
    }

    pub(super) fn in_cell(line: u64, column: &str, message: impl Into<String>) -> Self {
        let name = crate::text::clip(column.strip_prefix("column ").unwrap_or(column), 40);
        let place = format!("line {line}, column {name}: ");
        Self { line: Some(line), place, message: message.into() }
    }

    /// The line at fault, counted from 1, if there is one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }
}
