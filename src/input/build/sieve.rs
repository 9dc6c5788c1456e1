//! Which records are drawn, and an account of those that are not.

use foldhash::HashMap;

use super::Job;
use crate::input::Negative;
use crate::input::ReadError;
use crate::input::cell::number;
use crate::input::format::Record;
use crate::input::guess::{Exclusion, Plan};
use crate::input::notice::{Cure, Notices, Rank};
use crate::support::text::{counted, listed, quoted};

/// Verdicts are remembered for this many keys.
const REMEMBERED: usize = 10_000;

#[derive(Clone, Default)]
struct Verdicts {
    known: HashMap<Box<str>, bool>,
    excluded: Vec<String>,
}

#[derive(Clone, Default)]
pub(super) struct Sieve {
    seen: u64,
    passed: u64,
    verdicts: Vec<Verdicts>,
    negative_rows: usize,
    first_negative: Option<String>,
}

impl Sieve {
    #[inline]
    pub fn passes(&mut self, record: &Record, plan: &Plan) -> Result<bool, ReadError> {
        self.seen += 1;
        for filter in &plan.recipe.filters {
            if !filter.passes(record, plan.spelling)? {
                return Ok(false);
            }
        }
        let passes = (plan.exclusions.is_empty() || !self.excludes(record, plan))
            && !(plan.drops_negative_rows && self.is_negative(record, plan));
        self.passed += u64::from(passes);
        Ok(passes)
    }

    /// Adds the account of later records.
    pub fn absorb(&mut self, later: Self) {
        (self.seen, self.passed, self.negative_rows) =
            (self.seen + later.seen, self.passed + later.passed, self.negative_rows + later.negative_rows);
        self.first_negative = self.first_negative.take().or(later.first_negative);
        self.verdicts.resize_with(self.verdicts.len().max(later.verdicts.len()), Verdicts::default);
        for (verdicts, later) in self.verdicts.iter_mut().zip(later.verdicts) {
            verdicts.excluded.extend(
                later.excluded.into_iter().filter(|key| verdicts.known.insert(key.as_str().into(), true).is_none()),
            );
        }
    }

    fn excludes(&mut self, record: &Record, plan: &Plan) -> bool {
        self.verdicts.resize_with(plan.exclusions.len(), Verdicts::default);
        plan.exclusions.iter().zip(&mut self.verdicts).any(|(exclusion, verdicts)| {
            let key = record.cell(exclusion.column());
            verdicts.known.get(key).copied().unwrap_or_else(|| {
                let excludes = exclusion.excludes(record);
                if verdicts.known.len() < REMEMBERED {
                    verdicts.known.insert(key.into(), excludes);
                    verdicts.excluded.extend(excludes.then(|| key.to_owned()));
                }
                excludes
            })
        })
    }

    /// A row of several negative values and no positive one is a flow the other way, not a slip.
    fn is_negative(&mut self, record: &Record, plan: &Plan) -> bool {
        let values = plan.recipe.values.iter().filter_map(|&column| number::rough(record.cell(column)));
        let is_negative = values.clone().all(|value| value <= 0.0) && values.filter(|&value| value < 0.0).count() > 1;
        if is_negative {
            self.negative_rows += 1;
            let label =
                plan.recipe.rows.column().map(|column| quoted(record.cell(column)) + " on ").unwrap_or_default();
            self.first_negative.get_or_insert(format!("{label}line {}", record.line));
        }
        is_negative
    }

    /// Fails if no record is left.
    pub fn report(&self, job: Job<'_>, notices: &mut Notices) -> Result<(), ReadError> {
        if self.passed == 0 {
            let conditions = Vec::from_iter(job.plan.recipe.filters.iter().map(|filter| filter.text(job.header)));
            let (records, conditions) =
                (counted(self.seen as usize, "record"), listed(conditions.iter().map(String::as_str), 5));
            return Err(ReadError::new(match &job.plan.recipe.filters[..] {
                [] => format!(
                    "nothing to draw: each of {records} is a total or is negative; try --keep-totals or --negative abs"
                ),
                _ => format!(
                    "nothing to draw: none of {records} meets --where {conditions}; streamtable describe shows the columns' values"
                ),
            }));
        }
        for (exclusion, Verdicts { excluded, .. }) in
            job.plan.exclusions.iter().zip(&self.verdicts).filter(|(_, verdicts)| !verdicts.excluded.is_empty())
        {
            let world = excluded.iter().filter(|name| *name == "World");
            let names = listed(world.chain(excluded.iter().filter(|name| *name != "World")).map(String::as_str), 3);
            let text = match exclusion {
                Exclusion::Groups { .. } => format!(
                    "left out {} of countries: {names}; --keep-totals keeps them",
                    counted(excluded.len(), "group")
                ),
                Exclusion::Total { column, .. } => format!(
                    "left out {names} in {}, the sum of the others; --keep-totals keeps it",
                    quoted(&job.header.name(*column))
                ),
            };
            notices.add(Rank::Dropped, text).cured_by(Cure::KeepTotals);
        }
        if let Some(first) = &self.first_negative {
            let text = format!(
                "left out {} of only negative values, from {first}; --negative abs draws their size",
                counted(self.negative_rows, "row")
            );
            notices.add(Rank::Dropped, text).cured_by(Cure::Negative(Negative::Abs));
        }
        Ok(())
    }
}
