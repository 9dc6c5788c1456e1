//! From a profile to a recipe. Options are taken as given; small rules fill in the rest, and each
//! gives its reason and its cure.

mod countries;
mod measures;
mod overlaps;
mod period;
mod shape;
mod units;

pub(super) use overlaps::Exclusion;
pub(super) use period::fitting_period;
pub(super) use shape::{FEW_VALUES, take_counted_as_keys};

use super::filter::{Filter, Spelling};
use super::format::Record;
use super::notice::Notices;
use super::profile::{Kind, Profile};
use super::recipe::{Recipe, Rows};
use super::{ReadError, ReadOptions};

/// A recipe, and what follows from it for this file.
#[derive(Debug, Clone)]
pub(super) struct Plan {
    pub recipe: Recipe,
    pub spelling: Spelling,
    pub exclusions: Vec<Exclusion>,
    /// No option named the values, so a column that turns out to be text is left out.
    pub are_values_guessed: bool,
    /// Each record was taken to have keys of its own.
    pub is_long: bool,
    /// The period was chosen from the first records, and is to be fitted to them all.
    pub is_period_open: bool,
    /// The column of times, and the period that they are gathered by while reading.
    pub gathering: Option<(usize, crate::time::Period)>,
    pub drops_negative_rows: bool,
    /// Auto chose something that would be otherwise without it.
    pub is_chosen: bool,
}

impl Plan {
    /// All that are read.
    pub fn columns(&self) -> Vec<usize> {
        let Recipe { rows, streams, values, filters, .. } = &self.recipe;
        let excluding = self.exclusions.iter().flat_map(|exclusion| match *exclusion {
            Exclusion::Groups { names, codes } => [Some(names), codes],
            Exclusion::Total { column, .. } => [Some(column), None],
        });
        let keys = [rows.column(), *streams].into_iter().chain(excluding).flatten();
        keys.chain(values.iter().copied()).chain(filters.iter().map(|filter| filter.column)).collect()
    }
}

pub(super) fn plan(
    profile: &mut Profile<'_>,
    sample: &[Record],
    options: &ReadOptions,
    notices: &mut Notices,
) -> Result<Plan, ReadError> {
    let header = profile.header;
    let named = |name: &Option<String>, option| name.as_ref().map(|name| header.column(name, option)).transpose();
    let (rows, label) = (named(&options.rows, "--rows")?, named(&options.label, "--label")?);
    let recipe = Recipe {
        rows: rows.map(Rows::Summed).or(label.map(Rows::Labelled)).unwrap_or_default(),
        streams: named(&options.columns, "--columns")?,
        values: header.value_columns(&options.values)?,
        period: options.by,
        filters: options.filters.iter().map(|text| Filter::parse(text, header)).collect::<Result<_, _>>()?,
        drop: options.drop.clone(),
        keep_totals: options.keep_totals,
        transpose: options.transpose,
        top: options.top,
        top_rows: options.top_rows,
    };
    match (rows, recipe.streams) {
        (None, Some(_)) => return Err(ReadError::new("--columns needs --rows; give both")),
        (_, Some(_)) if recipe.values.len() > 1 => {
            return Err(ReadError::new("with --rows and --columns, --values names the one column to sum"));
        }
        _ => {}
    }
    let spelling = Spelling::of(&recipe.filters, sample, options);
    profile.narrow(|record| recipe.filters.iter().all(|filter| filter.passes(record, spelling).unwrap_or(true)));
    let are_values_guessed = recipe.values.is_empty();
    let mut plan = Plan {
        recipe,
        spelling,
        exclusions: Vec::new(),
        are_values_guessed,
        is_long: false,
        is_period_open: false,
        gathering: None,
        drops_negative_rows: false,
        is_chosen: false,
    };
    let has_rows = plan.recipe.rows != Rows::Numbered || options.no_labels;
    let is_free = !has_rows && are_values_guessed;
    overlaps::keep_one_unit(profile, &mut plan.recipe, is_free, notices);
    if !has_rows {
        shape::choose(profile, &mut plan, options, notices);
    }
    let counts = options.count || plan.recipe.streams.is_some() || (plan.is_chosen && !plan.are_values_guessed);
    if plan.recipe.values.is_empty() && !counts {
        plan.recipe.values = measures::choose(profile, &plan.recipe, options, notices)?;
        units::doubt_mixed(profile, &plan.recipe.values, notices);
    }
    period::settle(profile, &mut plan, options)?;
    if !options.keep_totals {
        plan.exclusions = overlaps::exclusions(profile, &plan.recipe, notices);
    }
    let is_positive = |record: &&Record| {
        plan.recipe.values.iter().any(|&column| super::cell::number::rough(record.cell(column)) > Some(0.0))
    };
    plan.drops_negative_rows =
        options.negative.is_none() && plan.recipe.values.len() > 1 && profile.records.iter().take(200).any(is_positive);
    Ok(plan)
}

fn is_time(profile: &Profile<'_>, column: usize) -> bool {
    profile.columns[column].kind == Kind::Time
}
