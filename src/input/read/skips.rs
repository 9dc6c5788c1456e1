//! The bad records that `--skip-bad` has passed over.

use crate::input::ReadError;
use crate::input::notice::{Notices, Rank};
use crate::support::text::counted;

#[derive(Clone, Default)]
pub(crate) struct Skips {
    pub count: usize,
    first: Option<ReadError>,
    last_line: u64,
}

impl Skips {
    /// Returns the error back if it is no one record's, or if the reader has not got past the last.
    pub fn add(&mut self, error: ReadError) -> Result<(), ReadError> {
        let Some(line) = error.line().filter(|&line| line != self.last_line) else {
            return Err(error);
        };
        self.merge(Self {
            count: 1,
            first: Some(error),
            last_line: line,
        });
        Ok(())
    }

    /// Counts a record that the reader has got past. A line may hold several.
    pub fn count_record(&mut self, error: ReadError) {
        self.merge(Self {
            count: 1,
            first: Some(error),
            last_line: 0,
        });
    }

    pub fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.last_line = other.last_line;
        self.first = self
            .first
            .take()
            .into_iter()
            .chain(other.first)
            .min_by_key(ReadError::position);
    }

    pub fn placed(self, place: impl FnOnce(ReadError) -> ReadError) -> Self {
        Self {
            first: self.first.map(place),
            ..self
        }
    }

    pub fn report(&self, notices: &mut Notices) {
        if let Some(first) = &self.first {
            notices.add(
                Rank::Dropped,
                format!(
                    "skipped {}, from {first}",
                    counted(self.count, "bad record")
                ),
            );
        }
    }
}
