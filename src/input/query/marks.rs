//! Marks on the records that may be totals, by which a fold keeps them apart until the whole file has been seen.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::input::read::format::{Columns, Row, trimmed};
use crate::input::words::{TotalSieve, says_total};

/// Each watched column has two bits of a mark: for the name of a total, and for a blank.
pub(in crate::input) const MOST_WATCHED: usize = u16::BITS as usize / 2;
/// Verdicts are kept for so many values.
const REMEMBERED: usize = 10_000;
/// A longer text is no name of a total.
const LONGEST_NAME: usize = 59;

pub(super) fn bit(place: usize, is_named: bool) -> u16 {
    1 << (2 * place + usize::from(is_named))
}

#[derive(Clone, Default)]
pub(super) struct Marker {
    sieve: TotalSieve,
    /// For the texts that the sieve let through, whether each names a total.
    verdicts: HashMap<Box<str>, bool>,
    /// For the columns that have a dictionary, whether none of its words marks a record.
    clean_dictionaries: HashMap<usize, bool>,
    /// The values that have marked a record, by their bit.
    values: BTreeSet<(u16, String)>,
}

impl Marker {
    #[inline(always)]
    pub fn mark(&mut self, record: &impl Row, watched: &[usize]) -> u16 {
        let mut mark = 0;
        for (place, &column) in watched.iter().enumerate() {
            let text = trimmed(record.padded(column));
            if self.is_marking(text) {
                mark |= self.note(place, text);
            }
        }
        mark
    }

    /// Whether a record with this text in a watched column may be a total.
    #[inline(always)]
    pub fn is_marking(&mut self, text: &str) -> bool {
        text.is_empty()
            || text.len() <= LONGEST_NAME && self.sieve.passes(text) && self.names_total(text)
    }

    #[inline(never)]
    fn names_total(&mut self, text: &str) -> bool {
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

    /// Whether the column's dictionary proves that it marks none of these records.
    pub fn is_clean(&mut self, records: &impl Columns, column: usize) -> bool {
        let Some(words) = records.dictionary(column) else {
            return false;
        };
        if let Some(&is_clean) = self.clean_dictionaries.get(&column) {
            return is_clean;
        }
        let is_clean = !words.iter().any(|word| self.is_marking(trimmed(word)));
        self.clean_dictionaries.insert(column, is_clean);
        is_clean
    }

    pub fn merge(&mut self, later: Self) {
        self.values.extend(later.values);
    }

    pub fn values(&self, bit: u16) -> Vec<String> {
        self.values
            .iter()
            .filter(|(own, _)| *own == bit)
            .map(|(_, value)| value.clone())
            .collect()
    }
}
