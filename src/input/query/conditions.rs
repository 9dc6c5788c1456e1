//! The filters of a recipe, each with the notation of its column in one file.

use super::{Filter, Notation};
use crate::input::ReadError;
use crate::input::read::format::Row;
use crate::input::read::sample::Sample;

pub(crate) struct Conditions(pub Vec<(Filter, Notation)>);

impl Conditions {
    pub fn new<'f>(filters: impl IntoIterator<Item = &'f Filter>, sample: Sample<'_>) -> Self {
        let with_notation = |filter: &Filter| (filter.clone(), filter.notation(sample));
        Self(filters.into_iter().map(with_notation).collect())
    }

    /// Returns whether the record meets them all.
    #[inline(always)]
    pub fn pass(&self, record: &impl Row) -> Result<bool, ReadError> {
        for (filter, notation) in &self.0 {
            if !filter.passes(record.typed(filter.column), notation)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
