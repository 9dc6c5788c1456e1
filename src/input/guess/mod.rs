//! From a profile to a recipe. Options are taken as given; small rules fill in the rest, and each
//! gives its reason and its cure.

mod measures;
mod overlaps;
mod period;
pub(super) mod review;
mod shape;
mod units;

pub(super) use period::fitting_step;
pub(super) use shape::{FEW_VALUES, take_counted_as_keys};

use super::format::Record;
use super::notice::Notices;
use super::profile::{Kind, Profile};
use super::query::{Recipe, Rows};
use super::{ReadError, ReadOptions};

/// A recipe, and what follows from it for this file.
#[derive(Debug, Clone)]
pub(super) struct Plan {
    pub recipe: Recipe,

    /// No option named the values, so a column that turns out to be text is left out.
    pub are_values_guessed: bool,
    /// Each record was taken to have keys of its own.
    pub is_long: bool,
    /// The period was chosen from the first records, and is to be fitted to them all.
    pub is_step_open: bool,
    /// Auto chose something that would be otherwise without it.
    pub is_chosen: bool,
}

pub(super) fn plan(
    profile: &mut Profile<'_>,
    sample: &[Record],
    options: &ReadOptions,
    notices: &mut Notices,
) -> Result<Plan, ReadError> {
    let recipe = Recipe::given(options, profile.header)?;
    let filters = Vec::from_iter(recipe.filters.iter().map(|filter| (filter, filter.notation(sample, options))));
    profile.narrow(|record| {
        filters.iter().all(|&(filter, notation)| filter.passes(record.typed(filter.column), notation).unwrap_or(true))
    });
    let are_values_guessed = recipe.values.is_empty();
    let mut plan = Plan { recipe, are_values_guessed, is_long: false, is_step_open: false, is_chosen: false };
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
        plan.recipe.exclusions = overlaps::exclusions(profile, &plan.recipe, notices);
    }
    let is_positive = |record: &&Record| {
        plan.recipe.values.iter().any(|&column| super::cell::number::rough(record.cell(column)) > Some(0.0))
    };
    plan.recipe.skips_negative_rows =
        options.negative.is_none() && plan.recipe.values.len() > 1 && profile.records.iter().take(200).any(is_positive);
    Ok(plan)
}

fn is_time(profile: &Profile<'_>, column: usize) -> bool {
    profile.columns[column].kind == Kind::Time
}
