//! Whether records are the cells of a data cube, as in statistics, or events.

use super::roles::Role;
use super::sample::Subset;
use crate::input::words::Concept;

pub(super) const MOST_KEYS: usize = 16;

/// The keys that tell records apart, without those that only describe or number them.
pub(super) struct Cube {
    pub keys: Vec<usize>,
    /// Each record is the one figure for its keys, as in a table of statistics. Else records are events.
    pub is_cube: bool,
}

impl Cube {
    pub fn of(records: &Subset<'_, '_>) -> Self {
        let sample = records.sample;
        let counts = Vec::from_iter(
            sample.with_role(Role::is_key).into_iter().take(MOST_KEYS).map(|key| (key, records.distinct(&[key]))),
        );
        let repeating = counts.iter().filter(|&&(_, count)| count > 1 && 10 * count <= 9 * records.len());
        let mut keys = Vec::from_iter(repeating.map(|&(key, _)| key));
        // Those that are likeliest to be redundant are tried first.
        let mut by_doubt = keys.clone();
        by_doubt.sort_by_key(|&key| {
            (!sample.name(key).has(Concept::Remark), sample.role(key) != Role::Identifier, std::cmp::Reverse(key))
        });
        let distinct = records.distinct(&keys);
        for key in by_doubt {
            let others = Vec::from_iter(keys.iter().copied().filter(|&other| other != key));
            if records.distinct(&others) == distinct {
                keys = others;
            }
        }
        let room: f64 = keys.iter().map(|&key| records.distinct(&[key]) as f64).product();
        let is_dense = keys.len() > 1 && room <= 8_f64.powi(keys.len().min(4) as i32 - 1) * records.len() as f64 / 2.0;
        Self { keys, is_cube: is_dense && 100 * distinct >= 99 * records.len() }
    }

    /// Those that do not say the same as the key.
    pub fn besides(&self, records: &Subset<'_, '_>, key: usize) -> Vec<usize> {
        self.keys.iter().copied().filter(|&other| other != key && !records.determines(other, key)).collect()
    }
}
