//! Keys whose values are drawn one at a time: series in different units, and levels of a hierarchy.

use super::cube::{Cube, MOST_KEYS};
use super::roles::Role;
use super::sample::Subset;
use super::strata::{MOST_LEVELS, levels};
use super::units::{bracketed, names_a_rate};
use crate::input::query::Exclusion;
use crate::input::words::Concept;

/// A key whose values must be drawn one at a time.
pub(super) struct Series {
    pub key: usize,
    /// The likeliest first.
    pub codes: Vec<usize>,
    /// Its values are in different units, so they cannot even be streams of one chart.
    pub differ_in_unit: bool,
    pub are_levels: bool,
}

/// The keys that say what each value measures, or at which level.
pub(super) fn all(records: &Subset<'_, '_>, values: &[usize], cube: &Cube, overlaps: &[Exclusion]) -> Vec<Series> {
    let sample = records.sample;
    let is_generic = values.iter().take(9).all(|&column| {
        sample.name(column).has_any(&[Concept::Value, Concept::Total]) || sample.columns[column].contents.is_in_series
    });
    let has_total = |key: usize| overlaps.iter().any(|found| found.column() == key);
    let weights = records.weights(values);
    let judge = |key: usize| {
        if let Some(codes) = levels(records, values, key, cube) {
            return Some(Series { key, codes, differ_in_unit: true, are_levels: true });
        }
        let (name, mut codes, texts) = (sample.name(key), records.present(key), &sample.key(key).values);
        // Levels that are numbered as such overlap, even where the deeper ones are given only in part.
        let is_numbered = |&code: &usize| texts[code].ends_with(|last: char| last.is_ascii_digit());
        if name.is(Concept::Tier)
            && cube.is_cube
            && !cube.keys.contains(&key)
            && (2..=MOST_LEVELS).contains(&codes.len())
            && codes.iter().all(is_numbered)
        {
            codes.sort_by_key(|&code| texts[code]);
            return Some(Series { key, codes, differ_in_unit: true, are_levels: true });
        }
        codes.retain(|&code| !texts[code].is_empty());
        let repeats = codes.len() > 1 && 2 * codes.len() <= records.len() && !has_total(key);
        let is_crossed = repeats && cube.is_cube && !cube.besides(records, key).is_empty();
        let rates = codes.iter().take(200).filter(|&&code| names_a_rate(texts[code])).count();
        let units = foldhash::HashSet::from_iter(codes.iter().take(200).map(|&code| bracketed(texts[code])));
        let is_named = name.has(Concept::Series) && !name.has(Concept::Kind);
        let differ_in_unit = name.ends_with(Concept::Unit) && name.len() < 3
            || name.starts_with(Concept::Unit) && name.len() < 4
            || is_named && (units.len() > 1 && !units.contains(&None) || rates > 0 && rates < codes.len());
        // If a table gives totals over all its keys but one, that one is not meant to be added up.
        let lacks_total = codes.len() <= 4
            && cube.keys.contains(&key)
            && overlaps.iter().filter(|found| cube.keys.contains(&found.column())).count() > 1;
        let is_series = is_crossed && (differ_in_unit || is_named || is_generic && lacks_total)
            || repeats && is_generic && (differ_in_unit || is_named);
        let mut filled = vec![0_usize; texts.len()];
        records.codes(key).zip(&weights).for_each(|(code, &weight)| filled[code] += usize::from(weight > 0.0));
        let fullest = filled.iter().copied().max().unwrap_or(0);
        codes.truncate(200);
        codes.sort_by_key(|&code| (2 * filled[code] < fullest, names_a_rate(texts[code])));
        is_series.then_some(Series { key, codes, differ_in_unit, are_levels: false })
    };
    let mut found: Vec<Series> = Vec::new();
    let mut keys = Vec::from_iter(
        sample.with_role(|role| matches!(role, Role::Category | Role::Identifier)).into_iter().take(MOST_KEYS),
    );
    keys.sort_by_key(|&key| std::cmp::Reverse(records.distinct(&[key])));
    for series in keys.into_iter().filter(|_| !values.is_empty()).filter_map(judge) {
        // Picking a series picks its unit too.
        match found.iter_mut().find(|known| records.determines(known.key, series.key)) {
            Some(known) => known.differ_in_unit |= series.differ_in_unit,
            None => found.push(series),
        }
    }
    found
}
