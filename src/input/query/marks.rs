//! Marks on the records that may be totals. A fold keeps such records apart until the whole file
//! has been seen.
//!
//! A record is marked if a watched column is blank in it, or holds the name of a total. Searching
//! every cell for such a name would cost as much as the sums do, so a block of text is only skimmed
//! until a first name has come.

use crate::input::total_sieve::TotalSieve;
use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::input::read::format::{Row, trimmed};
use crate::input::words::says_total;

/// Each watched column has two bits of a mark: one for the name of a total, and one for a blank.
pub(crate) const MOST_WATCHED: usize = u16::BITS as usize / 2;
/// The most texts whose verdicts are kept.
const REMEMBERED: usize = 10_000;
/// A longer text is no name of a total.
const LONGEST_NAME: usize = 59;
/// A skimmed block is searched in at least one of this many lines.
const SKIMMED_LINES: u64 = 64;

/// Returns the bit of the watched column in this place.
pub(super) fn bit(place: usize, is_named: bool) -> u16 {
    1 << (2 * place + usize::from(is_named))
}

/// The records that one column has marked in one way.
pub(crate) struct Marked {
    pub column: usize,
    /// The texts that marked them.
    pub values: Vec<String>,
    /// The texts are names of totals, and not blanks.
    pub is_named: bool,
    pub(super) bit: u16,
}

/// What is looked for in each cell of a watched column.
#[derive(Clone, Copy, PartialEq)]
enum Search {
    BlanksAndNames,
    /// Names are left to the skimming.
    Blanks,
    /// The format has shown that no record of this block is marked.
    Nothing,
}

#[derive(Clone)]
pub(super) struct TotalMarker {
    watched: Vec<(usize, Search)>,
    sieve: TotalSieve,
    /// Whether each text that the sieve let through names a total.
    verdicts: HashMap<Box<str>, bool>,
    /// The values that have marked a record, by their bit.
    values: BTreeSet<(u16, String)>,
    /// The last line of the block, if that is skimmed.
    last_line: Option<u64>,
    /// The largest value in the present run of `SKIMMED_LINES`.
    largest: f64,
}

impl TotalMarker {
    pub fn new(watched: &[usize]) -> Self {
        Self {
            watched: watched
                .iter()
                .map(|&column| (column, Search::BlanksAndNames))
                .collect(),
            sieve: TotalSieve::default(),
            verdicts: HashMap::default(),
            values: BTreeSet::new(),
            last_line: None,
            largest: 0.0,
        }
    }

    /// Skims the block that ends at this line, in the columns where `earlier` has met no name yet.
    pub fn skim(&mut self, earlier: &Self, last_line: u64) {
        for (place, (_, search)) in self.watched.iter_mut().enumerate() {
            if !earlier
                .values
                .iter()
                .any(|(own, _)| *own == bit(place, true))
            {
                *search = Search::Blanks;
                self.last_line = Some(last_line);
            }
        }
    }

    /// Returns the record's mark, which is 0 if it cannot be a total.
    #[inline(always)]
    pub fn mark(&mut self, record: &impl Row) -> u16 {
        let mut mark = 0;
        for place in 0..self.watched.len() {
            let (column, search) = self.watched[place];
            let is_marked = match search {
                Search::BlanksAndNames => self.is_marking(trimmed(record.padded(column))),
                Search::Blanks => {
                    !record.opening(column).is_ascii_alphanumeric()
                        && record.typed(column).text.is_empty()
                }
                Search::Nothing => false,
            };
            if is_marked {
                mark |= self.note(place, record.typed(column).text);
            }
        }
        mark
    }

    /// Returns whether skimming finds the name of a total in this record. The block must then be
    /// read again.
    ///
    /// Totals that come late either fill a run of lines, or are larger than the records before
    /// them. So a record is searched if it begins a run of `SKIMMED_LINES`, or is the largest of
    /// its run so far. The runs are counted from the end, so that the start of totals that go on in
    /// the next block is seen.
    #[inline(always)]
    pub fn skims_total(&mut self, record: &impl Row, value: f64) -> bool {
        let Some(last_line) = self.last_line else {
            return false;
        };
        let begins_run = last_line
            .wrapping_sub(record.last_line())
            .is_multiple_of(SKIMMED_LINES);
        if !begins_run && value <= self.largest {
            return false;
        }
        self.largest = value;
        (0..self.watched.len()).any(|place| {
            let (column, search) = self.watched[place];
            search == Search::Blanks && self.names_total(record.typed(column).text)
        })
    }

    #[inline(always)]
    pub fn is_marking(&mut self, text: &str) -> bool {
        text.is_empty() || self.names_total(text)
    }

    #[inline(always)]
    fn names_total(&mut self, text: &str) -> bool {
        text.len() <= LONGEST_NAME && self.sieve.passes(text) && self.verdict(text)
    }

    #[inline(never)]
    fn verdict(&mut self, text: &str) -> bool {
        if let Some(&verdict) = self.verdicts.get(text) {
            return verdict;
        }
        let verdict = says_total(text);
        if self.verdicts.len() < REMEMBERED {
            self.verdicts.insert(text.into(), verdict);
        }
        verdict
    }

    #[cold]
    fn note(&mut self, place: usize, text: &str) -> u16 {
        let bit = bit(place, !text.is_empty());
        if self.values.len() < REMEMBERED {
            self.values.insert((bit, text.into()));
        }
        bit
    }

    /// Stops watching a column that is known to mark no record of this block.
    pub fn ignore(&mut self, column: usize) {
        if let Some((_, search)) = self.watched.iter_mut().find(|(own, _)| *own == column) {
            *search = Search::Nothing;
        }
    }

    /// Returns the watched columns that may still mark a record.
    pub fn suspects(&self) -> Vec<usize> {
        let searched = self
            .watched
            .iter()
            .filter(|(_, search)| *search != Search::Nothing);
        searched.map(|&(column, _)| column).collect()
    }

    pub fn merge(&mut self, later: Self) {
        self.values.extend(later.values);
    }

    /// Returns the values that have set this bit.
    pub fn values(&self, bit: u16) -> Vec<String> {
        let own = self.values.iter().filter(|(own, _)| *own == bit);
        own.map(|(_, value)| value.clone()).collect()
    }
}
