//! Selects the records to draw, and counts the others for the notices.

use foldhash::HashMap;

use super::{Query, Recipe};
use crate::input::notice::{Notices, Override, Rank};
use crate::input::read::cell::number;
use crate::input::read::format::Row;
use crate::input::{Negative, ReadError, countries};
use crate::support::text::{counted, listed, quoted};

/// Results are cached for this many keys.
const REMEMBERED: usize = 10_000;

/// Records that would count others again, known by the value of one key.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::input) enum Exclusion {
    /// Groups of countries, known by name or by what that column has for their code. Unless it is sure that they
    /// hold other rows, they stay.
    Groups { names: usize, codes: Option<usize>, is_sure: bool },
    /// These values hold the others.
    Totals { column: usize, values: Vec<String> },
    /// All values but this one, which holds them.
    Parts { column: usize, whole: String },
}

impl Exclusion {
    pub fn column(&self) -> usize {
        let (Self::Groups { names: column, .. } | Self::Totals { column, .. } | Self::Parts { column, .. }) = self;
        *column
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> + use<> {
        let codes = if let Self::Groups { codes, .. } = self { *codes } else { None };
        codes.into_iter().chain([self.column()])
    }

    pub fn excludes(&self, record: &impl Row) -> bool {
        let key = record.typed(self.column()).text;
        match self {
            Self::Groups { is_sure: false, .. } => false,
            Self::Groups { codes: Some(codes), .. } => {
                !countries::is_code(record.typed(*codes).text) && !countries::is_country(key)
            }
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
pub(in crate::input) struct Selector {
    seen: u64,
    passed: u64,
    verdicts: Vec<FilterCache>,
    negative_rows: usize,
    first_negative: Option<String>,
}

impl Selector {
    #[inline(always)]
    pub fn passes(&mut self, record: &impl Row, query: &Query<'_>) -> Result<bool, ReadError> {
        self.seen += 1;
        let recipe = &query.recipe;
        for (filter, &notation) in recipe.filters.iter().zip(&query.notations) {
            if !filter.passes(record.typed(filter.column), notation)? {
                return Ok(false);
            }
        }
        let passes = (recipe.exclusions.is_empty() || !self.excludes(record, recipe))
            && !(recipe.skips_negative_rows && self.is_negative(record, recipe));
        self.passed += u64::from(passes);
        Ok(passes)
    }

    /// The last record that passed is not drawn after all.
    pub fn withdraw(&mut self) {
        self.passed -= 1;
    }

    /// Adds the counts of later records.
    pub fn merge(&mut self, later: Self) {
        (self.seen, self.passed, self.negative_rows) =
            (self.seen + later.seen, self.passed + later.passed, self.negative_rows + later.negative_rows);
        self.first_negative = self.first_negative.take().or(later.first_negative);
        self.verdicts.resize_with(self.verdicts.len().max(later.verdicts.len()), FilterCache::default);
        for (verdicts, later) in self.verdicts.iter_mut().zip(later.verdicts) {
            verdicts.excluded.extend(
                later.excluded.into_iter().filter(|key| verdicts.known.insert(key.as_str().into(), true).is_none()),
            );
        }
    }

    fn excludes(&mut self, record: &impl Row, recipe: &Recipe) -> bool {
        self.verdicts.resize_with(recipe.exclusions.len(), FilterCache::default);
        recipe.exclusions.iter().zip(&mut self.verdicts).any(|(exclusion, verdicts)| {
            let key = record.typed(exclusion.column()).text;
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

    /// A row of several negative values and no positive one is an outflow, such as exports, and no typing error.
    fn is_negative(&mut self, record: &impl Row, recipe: &Recipe) -> bool {
        let values = recipe.values.iter().filter_map(|&column| number::rough(record.typed(column).text));
        let is_negative = values.clone().all(|value| value <= 0.0) && values.filter(|&value| value < 0.0).count() > 1;
        if is_negative {
            self.negative_rows += 1;
            let label =
                recipe.rows.column().map(|column| quoted(record.typed(column).text) + " on ").unwrap_or_default();
            self.first_negative.get_or_insert(format!("{label}line {}", record.lines()[0]));
        }
        is_negative
    }

    /// Fails if no record is left.
    pub fn report(&self, query: &Query<'_>, notices: &mut Notices) -> Result<(), ReadError> {
        if self.passed == 0 {
            let conditions = Vec::from_iter(query.recipe.filters.iter().map(|filter| filter.text(query.header)));
            let (records, conditions) =
                (counted(self.seen as usize, "record"), listed(conditions.iter().map(String::as_str), 5));
            return Err(ReadError::new(match &query.recipe.filters[..] {
                [] => format!(
                    "nothing to draw: each of {records} is a total or is negative; try --keep-totals or --negative abs"
                ),
                _ => format!(
                    "nothing to draw: none of {records} meets --where {conditions}; streamtable describe shows the columns' values"
                ),
            }));
        }
        for (exclusion, FilterCache { excluded, .. }) in
            query.recipe.exclusions.iter().zip(&self.verdicts).filter(|(_, verdicts)| !verdicts.excluded.is_empty())
        {
            let world = excluded.iter().filter(|name| *name == "World");
            let names = listed(world.chain(excluded.iter().filter(|name| *name != "World")).map(String::as_str), 3);
            let text = match exclusion {
                Exclusion::Groups { .. } => format!(
                    "left out {} of countries: {names}; --keep-totals keeps them",
                    counted(excluded.len(), "group")
                ),
                Exclusion::Totals { column, .. } => {
                    let names = if excluded[..] == [""] { "the blanks".into() } else { names };
                    let why = match excluded.len() {
                        1 => "the sum of the others; --keep-totals keeps it",
                        _ => "each the sum of others; --keep-totals keeps them",
                    };
                    format!("left out {names} in {}, {why}", quoted(&query.header.name(*column)))
                }
                Exclusion::Parts { column, whole } => {
                    let whole = if whole.is_empty() { "the blanks".into() } else { quoted(whole) };
                    format!(
                        "drew only {whole} in {}, as the others count the same again; --keep-totals keeps them",
                        quoted(&query.header.name(*column))
                    )
                }
            };
            notices.add(Rank::Dropped, text).overridden_by(Override::KeepTotals);
        }
        if let Some(first) = &self.first_negative {
            let text = format!(
                "left out {} of only negative values, from {first}; --negative abs draws their size",
                counted(self.negative_rows, "row")
            );
            notices.add(Rank::Dropped, text).overridden_by(Override::Negative(Negative::Abs));
        }
        Ok(())
    }
}
