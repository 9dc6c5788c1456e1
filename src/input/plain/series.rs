//! Keys that say what each value measures, or in which unit. Records that differ in those are not
//! added.

use super::judged::MOST_KEYS;
use super::roles::{Role, names_a_rate};
use crate::input::notice::{Override, Rank};
use crate::input::plain::subset::Subset;
use crate::input::query::Plan;
use crate::input::query::{Filter, Recipe};
use crate::input::read::cell::units::bracketed;
use crate::input::words::Concept;
use crate::support::text::{listed, quoted};

pub(crate) struct Series {
    pub key: usize,
    /// The key's values are in different units, so they cannot even be the streams of one chart.
    pub differ_in_unit: bool,
}

/// Returns the keys of series that vary among these records, and that no filter has picked from.
pub(crate) fn all(records: &Subset<'_, '_>, recipe: &Recipe) -> Vec<Series> {
    let sample = records.sample;
    let mut found = Vec::<Series>::new();
    let mut keys = sample.with_role(|role| matches!(role, Role::Category | Role::Identifier));
    keys.retain(|&key| {
        sample.name(key).len() < 4 && recipe.filters.iter().all(|filter| filter.column != key)
    });
    let is_unit = |key: usize| sample.name(key).has(Concept::Unit);
    // Where several columns give units, as for an amount and its conversion, each belongs to the
    // nearest.
    let nearest = recipe.values.first().and_then(|&value| {
        keys.iter()
            .copied()
            .filter(|&key| is_unit(key))
            .min_by_key(|&key| (key.abs_diff(value), key < value))
    });
    keys.retain(|&key| {
        if is_unit(key) {
            nearest.is_none_or(|nearest| nearest == key)
        } else {
            sample.name(key).has(Concept::Series)
        }
    });
    keys.truncate(MOST_KEYS);
    keys.sort_by_key(|&key| std::cmp::Reverse(records.distinct(&[key])));
    for key in keys {
        let names: Vec<_> = records
            .values(key)
            .filter(|name| !name.is_empty())
            .take(200)
            .collect();
        let differ = |unit: &dyn Fn(&str) -> Option<String>| {
            names.iter().any(|name| unit(name) != unit(names[0]))
        };
        let differ_in_unit = is_unit(key)
            || differ(&|name| names_a_rate(name).then(String::new))
            || differ(&|name| bracketed(name).map(String::from))
                && names.iter().all(|name| bracketed(name).is_some());
        // A filter on the series also fixes the unit, as each series has one.
        match found
            .iter_mut()
            .find(|known| records.determines(known.key, key))
        {
            _ if names.len() < 2 || 2 * names.len() > records.len() => {}
            Some(known) => known.differ_in_unit |= differ_in_unit,
            None => found.push(Series {
                key,
                differ_in_unit,
            }),
        }
    }
    found
}

/// Keeps the records with one value of the key. The notice about that offers the next value.
pub(crate) fn pick(records: &Subset<'_, '_>, key: usize, value: &str, plan: &mut Plan) {
    let sample = records.sample;
    let names: Vec<_> = records
        .values(key)
        .filter(|name| !name.is_empty())
        .collect();
    let next = names
        .iter()
        .position(|name| *name == value)
        .map_or(0, |place| (place + 1) % names.len());
    let other = Override::Where(Filter::keeping(key, [names[next]]).text(sample.header));
    let text = format!(
        "{} mixes {} measures, so only {} is drawn; {} draws another",
        sample.quoted(key),
        names.len(),
        quoted(value),
        other.option()
    );
    plan.notices.add(Rank::Warning, text).overridden_by(other);
    plan.recipe.filters.push(Filter::keeping(key, [value]));
}

/// Keeps only the first unit or measure, where the same things are listed in several.
pub(crate) fn pick_unit(records: &Subset<'_, '_>, plan: &mut Plan) {
    for Series {
        key,
        differ_in_unit,
    } in all(records, &plan.recipe)
    {
        let records = records.passing(&plan.recipe.filters);
        let others: Vec<_> = records
            .sample
            .with_role(Role::is_key)
            .into_iter()
            .take(MOST_KEYS)
            .filter(|&other| !records.determines(other, key) && records.distinct(&[other]) > 1)
            .collect();
        // In `year,indicator,value` the indicators are simply the streams, so none has to be
        // picked.
        let is_streams = !differ_in_unit
            && others.len() < 2
            && records.sample.with_role(Role::is_quantity).len() == 1;
        let is_crossed = !others.is_empty()
            && !records.is_unique(&others)
            && records.is_grid(&records.telling_keys());
        if is_crossed
            && !is_streams
            && let Some(first) = records.values(key).find(|name| !name.is_empty())
        {
            pick(&records, key, first, plan);
        }
    }
}

/// Warns of a chart that adds or compares values in different units.
pub(crate) fn warn_of_mixtures(records: &Subset<'_, '_>, plan: &mut Plan) {
    let sample = records.sample;
    let recipe = &plan.recipe;
    for Series {
        key,
        differ_in_unit,
    } in all(records, recipe)
        .into_iter()
        .filter(|_| !recipe.values.is_empty())
    {
        let mut drawn = recipe.key_columns();
        let names: Vec<_> = records
            .values(key)
            .filter(|name| !name.is_empty())
            .collect();
        if !drawn.clone().any(|shown| shown == key)
            && (differ_in_unit || !drawn.any(|shown| records.determines(shown, key)))
        {
            let text = format!(
                "{} mixes {}; --where picks one",
                sample.quoted(key),
                listed(names.iter().copied(), 3)
            );
            let fix = Override::Where(Filter::keeping(key, [names[0]]).text(sample.header));
            plan.notices.add(Rank::Warning, text).overridden_by(fix);
        }
    }
}
