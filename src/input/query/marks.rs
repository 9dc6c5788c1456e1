//! Marks on the records that may be totals, by which a fold keeps them apart until the whole file has been seen.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::input::read::format::Row;
use crate::input::words::says_total;

/// Each watched column has two bits of a mark: for the name of a total, and for a blank.
pub(in crate::input) const MOST_WATCHED: usize = u16::BITS as usize / 2;
/// Verdicts are kept for so many values.
const REMEMBERED: usize = 10_000;

pub(super) fn bit(place: usize, is_named: bool) -> u16 {
    1 << (2 * place + usize::from(is_named))
}

#[derive(Clone, Default)]
pub(super) struct Marker {
    verdicts: HashMap<Box<str>, bool>,
    /// The values that have marked a record, by their bit.
    values: BTreeSet<(u16, String)>,
}

impl Marker {
    pub fn mark(&mut self, record: &impl Row, watched: &[usize]) -> u16 {
        let mut mark = 0;
        for (place, &column) in watched.iter().enumerate() {
            let text = record.typed(column).text;
            let is_marked = self.verdicts.get(text).copied().unwrap_or_else(|| {
                let is_marked = text.is_empty() || text.len() < 60 && says_total(text);
                self.verdicts
                    .extend((self.verdicts.len() < REMEMBERED).then(|| (text.into(), is_marked)));
                is_marked
            });
            if is_marked {
                mark |= bit(place, !text.is_empty());
                self.values.extend(
                    (self.values.len() < REMEMBERED)
                        .then(|| (bit(place, !text.is_empty()), text.into())),
                );
            }
        }
        mark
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
