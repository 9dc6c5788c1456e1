//! Some of a sample's records, and what can be counted in them.

use super::judged::{JudgedSample, MOST_KEYS};
use crate::input::plain::Role;
use crate::input::query::Conditions;
use crate::input::query::Draft;
use crate::input::query::Filter;
use crate::input::words::Concept;
use foldhash::HashSet;

/// Some of a sample's records, by their places in it.
#[derive(Clone)]
pub(crate) struct Subset<'s, 'a> {
    pub sample: &'s JudgedSample<'a>,
    pub records: Vec<usize>,
}

impl<'s, 'a> Subset<'s, 'a> {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn first(&self, count: usize) -> Self {
        Self {
            records: self.records.iter().copied().take(count).collect(),
            ..*self
        }
    }

    /// Returns about this many records, taken from all over the subset.
    pub fn spread(&self, count: usize) -> Self {
        Self {
            records: self
                .records
                .iter()
                .copied()
                .step_by(self.len().div_ceil(count))
                .collect(),
            ..*self
        }
    }

    /// Returns the records that pass the test, or all of them if none does.
    pub fn narrowed(&self, passes: impl Fn(usize) -> bool) -> Self {
        let records: Vec<_> = self
            .records
            .iter()
            .copied()
            .filter(|&record| passes(record))
            .collect();
        if records.is_empty() {
            self.clone()
        } else {
            Self { records, ..*self }
        }
    }

    pub fn codes(&self, key: usize) -> impl Iterator<Item = usize> + Clone {
        let codes = &self.sample.key(key).codes;
        self.records.iter().map(|&record| codes[record] as usize)
    }

    pub fn numbers(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        let numbers = self.sample.numbers(column);
        self.records.iter().map(|&record| numbers[record])
    }

    /// Returns a key's codes that occur here, in the order they first appear.
    pub fn present(&self, key: usize) -> Vec<usize> {
        let mut is_seen = vec![false; self.sample.key(key).values.len()];
        self.codes(key)
            .filter(|&code| !std::mem::replace(&mut is_seen[code], true))
            .collect()
    }

    pub fn values(&self, key: usize) -> impl Iterator<Item = &'a str> + Clone + use<'s, 'a> {
        let values = &self.sample.key(key).values;
        self.present(key).into_iter().map(|code| values[code])
    }

    pub fn blanks(&self, key: usize) -> usize {
        let blank = self
            .sample
            .key(key)
            .values
            .iter()
            .position(|value| value.is_empty());
        blank.map_or(0, |blank| {
            self.codes(key).filter(|&code| code == blank).count()
        })
    }

    /// Returns a number for each record that stands for its values of all these keys.
    pub fn combined(&self, keys: &[usize]) -> Vec<u64> {
        let mut mixed = vec![1_u64; self.len()];
        for &key in keys {
            let mix = |(mixed, code): (&mut u64, usize)| {
                *mixed = (*mixed ^ code as u64)
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                    .rotate_left(29);
            };
            mixed.iter_mut().zip(self.codes(key)).for_each(mix);
        }
        mixed
    }

    /// Returns how many different sets of values these keys take.
    pub fn distinct(&self, keys: &[usize]) -> usize {
        if let [key] = keys {
            self.present(*key).len()
        } else {
            HashSet::from_iter(self.combined(keys)).len()
        }
    }

    pub fn is_unique(&self, keys: &[usize]) -> bool {
        self.distinct(keys) == self.len()
    }

    /// Returns whether each value of `key` goes with one value of `other`.
    pub fn determines(&self, key: usize, other: usize) -> bool {
        let mut partners = vec![None; self.sample.key(key).values.len()];
        self.codes(key)
            .zip(self.codes(other))
            .all(|(code, other)| *partners[code].get_or_insert(other) == other)
    }

    /// Returns the keys that tell records apart, without those that only describe or number them.
    pub fn telling_keys(&self) -> Vec<usize> {
        let repeats = |&key: &usize| (2..=self.len() * 9 / 10).contains(&self.distinct(&[key]));
        let mut keys: Vec<_> = self
            .sample
            .with_role(Role::is_key)
            .into_iter()
            .take(MOST_KEYS)
            .filter(repeats)
            .collect();
        // Try dropping remarks and codes first, as they often repeat another key.
        let mut by_doubt = keys.clone();
        by_doubt.sort_by_key(|&key| {
            (
                !self.sample.name(key).has(Concept::Remark),
                self.sample.role(key) != Role::Identifier,
                std::cmp::Reverse(key),
            )
        });
        let distinct = self.distinct(&keys);
        for key in by_doubt {
            let others: Vec<_> = keys.iter().copied().filter(|&other| other != key).collect();
            if self.distinct(&others) == distinct {
                keys = others;
            }
        }
        keys
    }

    /// Returns whether each record is the one figure for these keys, as in a table of statistics.
    /// Else records are events.
    pub fn is_grid(&self, keys: &[usize]) -> bool {
        let room: f64 = keys
            .iter()
            .map(|&key| self.distinct(&[key]) as f64)
            .product();
        let is_dense = keys.len() > 1
            && room <= 8_f64.powi(keys.len().min(4) as i32 - 1) * self.len() as f64 / 2.0;
        is_dense && 100 * self.distinct(keys) >= 99 * self.len()
    }

    /// Returns the records that pass the filters, or all of them if none does.
    pub fn passing(&self, filters: &[Filter]) -> Self {
        let conditions = Conditions::new(filters, **self.sample);
        self.narrowed(|record| {
            conditions
                .pass(&self.sample.records[record])
                .unwrap_or(true)
        })
    }

    /// Returns these columns as a table, a row for each record.
    pub fn draft(&self, columns: &[usize]) -> Draft {
        let labels = [
            self.records.iter().map(|_| "").collect(),
            columns
                .iter()
                .map(|&column| self.sample.header.name(column))
                .collect(),
        ];
        Draft::of_values(
            labels,
            columns
                .iter()
                .flat_map(|&column| self.numbers(column))
                .collect(),
        )
    }

    /// Returns each record's size in these columns, or 1 if there are none.
    pub fn weights(&self, columns: &[usize]) -> Vec<f64> {
        let mut weights = vec![f64::from(columns.is_empty()); self.len()];
        for &column in columns.iter().step_by(columns.len().div_ceil(24).max(1)) {
            let sizes = self
                .numbers(column)
                .map(|number| if number.is_nan() { 0.0 } else { number.abs() });
            for (weight, size) in weights.iter_mut().zip(sizes) {
                *weight += size;
            }
        }
        weights
    }
}
