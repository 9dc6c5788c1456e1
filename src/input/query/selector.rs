//! Selects the records to draw, and counts the others for the notices.

use foldhash::HashMap;

use super::{Query, Recipe};
use crate::input::notice::Notices;
use crate::input::omission::{Part, Reason, leave_out};

use crate::input::read::format::Row;
use crate::input::{ReadError, countries};
use crate::support::text::{counted, listed};

/// Results are cached for this many keys.
const REMEMBERED: usize = 10_000;

/// Records that are totals of others, recognised by the value of one key.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Exclusion {
    /// Groups of countries, known by name or by what that column has for their code.
    Groups { names: usize, codes: Option<usize> },
    /// Values that hold the others. `childless` is another column, with the values in it whose
    /// records are spared.
    Totals {
        column: usize,
        values: Vec<String>,
        childless: Option<(usize, Vec<String>)>,
    },
    /// Every value but `whole`. Each is another level of a hierarchy, with the same sum.
    Parts { column: usize, whole: String },
}

impl Exclusion {
    pub fn column(&self) -> usize {
        let (Self::Groups { names: column, .. }
        | Self::Totals { column, .. }
        | Self::Parts { column, .. }) = self;
        *column
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> + use<> {
        let other = match self {
            Self::Groups { codes, .. } => *codes,
            Self::Totals { childless, .. } => childless.as_ref().map(|(column, _)| *column),
            Self::Parts { .. } => None,
        };
        other.into_iter().chain([self.column()])
    }

    fn spares(&self, record: &impl Row) -> bool {
        let Self::Totals {
            childless: Some((column, names)),
            ..
        } = self
        else {
            return false;
        };
        names.iter().any(|name| name == record.typed(*column).text)
    }

    /// Works as `excludes`, but returns false for groups of countries, which are slow to recognise.
    pub fn may_exclude(&self, record: &impl Row) -> bool {
        !matches!(self, Self::Groups { .. }) && !self.spares(record) && self.excludes(record)
    }

    pub fn excludes(&self, record: &impl Row) -> bool {
        let key = record.typed(self.column()).text;
        match self {
            Self::Groups {
                codes: Some(codes), ..
            } => !countries::is_code(record.typed(*codes).text) && !countries::is_country(key),
            Self::Groups { .. } => countries::is_known_group(key),
            Self::Totals { values, .. } => values.iter().any(|value| value == key),
            Self::Parts { whole, .. } => key != whole,
        }
    }
}

#[derive(Clone, Default)]
struct FilterCache {
    known: HashMap<Box<str>, bool>,
    excluded: Vec<String>,
}

#[derive(Clone, Default)]
pub(crate) struct Selector {
    pub(super) seen: u64,
    passed: u64,
    verdicts: Vec<FilterCache>,
    /// The labels of the first rows that have only negative values.
    negative_rows: Vec<String>,
}

impl Selector {
    #[inline(always)]
    pub fn passes(&mut self, record: &impl Row, query: &Query<'_>) -> Result<bool, ReadError> {
        self.seen += 1;
        let recipe = &query.recipe;
        if !query.conditions.pass(record)? {
            return Ok(false);
        }
        let passes = (recipe.exclusions.is_empty() || !self.excludes(record, recipe))
            && !(recipe.skips_negative_rows && self.is_negative(record, query));
        self.passed += u64::from(passes);
        Ok(passes)
    }

    /// Counts records that needed no test.
    pub fn pass(&mut self, count: u64) {
        self.seen += count;
        self.passed += count;
    }

    /// Takes back the last record that passed, which is not drawn after all.
    pub fn withdraw(&mut self) {
        self.passed -= 1;
    }

    /// Adds the counts of later records.
    pub fn merge(&mut self, later: Self) {
        self.seen += later.seen;
        self.passed += later.passed;
        self.negative_rows.extend(
            later
                .negative_rows
                .into_iter()
                .take(REMEMBERED - self.negative_rows.len()),
        );
        self.verdicts.resize_with(
            self.verdicts.len().max(later.verdicts.len()),
            FilterCache::default,
        );
        for (verdicts, later) in self.verdicts.iter_mut().zip(later.verdicts) {
            verdicts.excluded.extend(
                later
                    .excluded
                    .into_iter()
                    .filter(|key| verdicts.known.insert(key.as_str().into(), true).is_none()),
            );
        }
    }

    fn excludes(&mut self, record: &impl Row, recipe: &Recipe) -> bool {
        self.verdicts
            .resize_with(recipe.exclusions.len(), FilterCache::default);
        recipe
            .exclusions
            .iter()
            .zip(&mut self.verdicts)
            .any(|(exclusion, verdicts)| {
                if exclusion.spares(record) {
                    return false;
                }
                let key = record.typed(exclusion.column()).text;
                verdicts.known.get(key).copied().unwrap_or_else(|| {
                    let excludes = exclusion.excludes(record);
                    if verdicts.known.len() < REMEMBERED {
                        verdicts.known.insert(key.into(), excludes);
                        if excludes {
                            verdicts.excluded.push(key.to_owned());
                        }
                    }
                    excludes
                })
            })
    }

    /// Returns whether the row has several negative values and no positive one. That is an outflow,
    /// such as exports, and no typing error.
    fn is_negative(&mut self, record: &impl Row, query: &Query<'_>) -> bool {
        let recipe = &query.recipe;
        let columns = recipe.values.iter().zip(&query.tallies);
        let values =
            columns.filter_map(|(&column, tally)| tally.format.value(record.typed(column)).ok()?);
        let is_negative = values.clone().all(|value| value <= 0.0)
            && values.filter(|&value| value < 0.0).count() > 1;
        if is_negative && self.negative_rows.len() < REMEMBERED {
            let label = recipe
                .rows
                .column()
                .map(|column| record.typed(column).text.to_owned());
            self.negative_rows
                .push(label.unwrap_or_else(|| record.position().to_string()));
        }
        is_negative
    }

    /// Fails if no record is left.
    pub fn report(&self, query: &Query<'_>, notices: &mut Notices) -> Result<(), ReadError> {
        if self.passed == 0 {
            let conditions: Vec<_> = query
                .recipe
                .filters
                .iter()
                .map(|filter| filter.text(query.header))
                .collect();
            let records = counted(self.seen as usize, "record");
            let conditions = listed(&conditions, 5);
            return Err(ReadError::new(match &query.recipe.filters[..] {
                [] if !query.recipe.answers.is_empty() => {
                    format!("nothing to draw: {records} have no answer; check --answers")
                }
                [] => format!(
                    "nothing to draw: each of {records} is a total or is negative; try \
                     --keep-totals or --negative abs"
                ),
                _ => format!(
                    "nothing to draw: none of {records} meets --where {conditions}; streamtable \
                     describe shows the columns' values"
                ),
            }));
        }
        for (exclusion, FilterCache { excluded, .. }) in
            query.recipe.exclusions.iter().zip(&self.verdicts)
        {
            let reason = match exclusion {
                Exclusion::Groups { .. } => Reason::GroupOfCountries,
                Exclusion::Totals { .. } => Reason::Total,
                Exclusion::Parts { .. } => Reason::Level,
            };
            let part = Part::Records(&query.header.name(exclusion.column()));
            leave_out(
                excluded.iter().map(|value| (value, Some(reason))),
                part,
                |value| value.to_string(),
                notices,
            );
        }
        let negative = self
            .negative_rows
            .iter()
            .map(|label| (label, Some(Reason::Negative)));
        leave_out(negative, Part::Row, |label| label.to_string(), notices);
        Ok(())
    }
}
