//! Each of several files has its own decimal mark.

use super::cell::CellType;
use super::cell::tally::{Tallies, Tally};
use super::frame::Body;
use crate::input::notice::{Notices, Rank};
use crate::input::read::sample::Sample;
use crate::input::{Decimal, ReadError, ReadOptions};

/// This many of a file's first records show its mark.
const TELLING_RECORDS: usize = 200;

/// What the first records of one file show of its decimal mark.
pub(super) struct FileMark {
    delimiter: char,
    /// The mark that the file has if it is read alone, or the question that it then raises.
    alone: Result<Decimal, ReadError>,
    /// What is said of that mark.
    notices: Notices,
    /// Whether a number proves that mark.
    is_proven: bool,
    has_ambiguous_numbers: bool,
    /// Whether each column holds numbers.
    are_numbers: Vec<bool>,
}

impl FileMark {
    /// Returns nothing if an option names the mark, or the format has true numbers.
    pub fn of(body: &mut Body<'_>, options: &ReadOptions) -> Result<Option<Self>, ReadError> {
        if options.decimal.is_some() || !body.records.is_laid_out() || body.records.has_keys() {
            return Ok(None);
        }
        let delimiter = body.records.delimiter();
        let records = body.records.peek(TELLING_RECORDS)?;
        let sample = Sample {
            header: &body.header,
            records,
            is_whole: false,
            delimiter,
            options,
            drawn: &[],
        };
        let tallies: Vec<Tally> = (0..body.header.width())
            .map(|column| sample.tally(column))
            .collect();
        let holds_numbers = |tally: &Tally| !tally.is_text() && tally.format.durations.is_none();
        let numeric = Tallies(
            tallies
                .iter()
                .filter(|tally| holds_numbers(tally))
                .collect(),
        );
        let mut notices = Notices::default();
        Ok(Some(Self {
            delimiter,
            alone: numeric.decimal(delimiter, &mut notices),
            notices,
            is_proven: numeric.0.iter().any(|tally| tally.mark().is_some()),
            has_ambiguous_numbers: numeric.0.iter().any(|tally| tally.has_ambiguous_numbers()),
            are_numbers: tallies.iter().map(holds_numbers).collect(),
        }))
    }

    /// Returns the type of each column of a later file, if it is not written as the first one is.
    /// Files that are written alike settle their mark together, as the parts of one file would.
    pub fn own_types(&self, first: &Self, notices: &mut Notices) -> Vec<CellType> {
        let has_other_delimiter = self.delimiter != first.delimiter;
        let is_contrary = self.is_proven && first.is_proven && self.alone != first.alone;
        let has_marks = self.is_proven || self.has_ambiguous_numbers;
        match &self.alone {
            Ok(mark) if is_contrary || has_other_delimiter && has_marks => {
                notices.join(&self.notices);
                let kind = |&is_number: &bool| {
                    if is_number {
                        CellType::Written(*mark)
                    } else {
                        CellType::Text
                    }
                };
                self.are_numbers.iter().map(kind).collect()
            }
            Err(question) if has_other_delimiter && self.has_ambiguous_numbers => {
                notices.add(
                    Rank::Warning,
                    format!("read its numbers as in the other files, though {question}"),
                );
                Vec::new()
            }
            _ => Vec::new(),
        }
    }
}
