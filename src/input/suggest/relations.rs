//! Roles that only show beside other columns: factors, copies, shares of a total, figures of a group, running totals.

use super::roles::Role;
use super::sample::{Sample, Subset};

/// More columns than this are one series, and are not compared pair by pair.
const MOST_COLUMNS: usize = 60;
const MOST_KEYS: usize = 12;
const MOST_RECORDS: usize = 2000;
/// Fewer records may fill a grid by chance.
const FEWEST_TRIALS: usize = 12;

impl Sample<'_> {
    /// Corrects the roles that each column was given on its own.
    pub fn with_relations(mut self) -> Self {
        for (column, role) in find(&self.all()) {
            self.columns[column].role = role;
        }
        self
    }
}

/// The columns whose roles change.
fn find(all: &Subset<'_, '_>) -> Vec<(usize, Role)> {
    let sample = all.sample;
    let mut measures = sample.with_role(Role::is_measure);
    measures.retain(|&column| !sample.columns[column].contents.is_in_series);
    let is_decided = !sample.options.values.is_empty() && sample.options.rows.is_some() && !sample.options.auto;
    if !(2..=MOST_COLUMNS).contains(&measures.len()) || is_decided {
        return Vec::new();
    }
    let some = all.first(MOST_RECORDS);
    let numbers = Vec::from_iter(measures.iter().map(|&column| Vec::from_iter(some.numbers(column))));
    let keys = Vec::from_iter(sample.with_role(Role::is_key).into_iter().take(MOST_KEYS));
    let factors = if sample.options.auto { factors(&some, &measures, &keys) } else { Vec::new() };
    let others =
        |own: usize| numbers.iter().enumerate().filter(move |(other, _)| *other != own).map(|(_, values)| values);
    let role = |(place, own): (usize, &Vec<f64>)| {
        if factors.contains(&measures[place]) {
            return Some(Role::Category);
        }
        let is_whole = |values: &[f64]| [1.0, 100.0].iter().any(|whole| (total(values) / whole - 1.0).abs() < 0.01);
        let decimals = |record: &usize| {
            sample.records[*record].cell(measures[place]).rsplit_once(['.', ',']).map_or(0, |(_, digits)| digits.len())
        };
        let rounding = || 0.1_f64.powi(some.records.iter().map(decimals).max().unwrap_or(0).min(20) as i32);
        if own.len() > 2
            && measures.len() <= 8
            && is_whole(own)
            && others(place).any(|other| !is_whole(other) && is_scaled(own, other, rounding()))
        {
            return Some(Role::Share);
        }
        // Of two that are the same, the one with the shorter name stays.
        let outranks =
            |other: usize| (sample.name(measures[other]).len(), other) < (sample.name(measures[place]).len(), place);
        if (0..numbers.len()).any(|other| outranks(other) && is_copy(own, &numbers[other], rounding)) {
            return Some(Role::Copy);
        }
        if is_group_figure(&some, own, &keys) && others(place).any(|other| !is_group_figure(&some, other, &keys)) {
            return Some(Role::GroupFigure);
        }
        is_running_total(own, others(place)).then_some(Role::RunningTotal)
    };
    Vec::from_iter(numbers.iter().enumerate().filter_map(|own| Some((measures[own.0], role(own)?))))
}

/// The columns of numbers that are the settings of an experiment, such as doses or sizes: with the keys, they give
/// nearly every combination once. Amounts would repeat some and miss most.
fn factors(some: &Subset<'_, '_>, measures: &[usize], keys: &[usize]) -> Vec<usize> {
    let has_few_values = |&column: &usize| {
        some.sample.columns[column].contents.repeat() && (2..=some.len() / 3).contains(&some.distinct(&[column]))
    };
    let mut factors = Vec::from_iter(measures.iter().copied().filter(has_few_values));
    if factors.is_empty() || factors.len() == measures.len() || some.len() < FEWEST_TRIALS {
        return Vec::new();
    }
    let cases = some.distinct(keys);
    factors.retain(|&factor| some.distinct(&[keys, &[factor]].concat()) > cases);
    let grid = factors.iter().fold(cases as f64, |grid, &factor| grid * some.distinct(&[factor]) as f64);
    let is_grid = grid <= 1.25 * some.len() as f64 && some.is_unique(&[keys, &factors].concat());
    if is_grid { factors } else { Vec::new() }
}

fn total(values: &[f64]) -> f64 {
    values.iter().filter(|value| !value.is_nan()).sum()
}

/// Among many rows every share is small, so only the digits that are written can excuse a difference.
fn is_scaled(shares: &[f64], counts: &[f64], rounding: f64) -> bool {
    let (whole, all) = (total(shares), total(counts));
    let differs = |(share, count): (&f64, &f64)| {
        (count / all - share / whole).abs() >= ((rounding + 0.01 * share) / whole).min(0.002)
    };
    all > 0.0 && !shares.iter().zip(counts).any(differs)
}

/// Whether one is the other times a fixed factor, over values varied enough that this is no chance.
fn is_copy(own: &[f64], other: &[f64], rounding: impl Fn() -> f64) -> bool {
    let factor = total(own) / total(other);
    let agrees = |leeway: f64| {
        own.iter().zip(other).all(|(own, other)| {
            own.is_nan() == other.is_nan()
                && (own.is_nan() || (own - factor * other).abs() <= leeway + 1e-4 * own.abs())
        })
    };
    if !factor.is_normal() || !agrees(1.0 + factor.abs()) {
        return false;
    }
    let (rounding, mut sorted) = (rounding(), own.to_vec());
    sorted.sort_by(f64::total_cmp);
    sorted.dedup_by(|a, b| a.is_nan() || (*a - *b).abs() < 30.0 * rounding);
    sorted.len() > 3 && agrees(if factor == 1.0 { 0.0 } else { rounding * factor.abs().clamp(0.5, 1.0) })
}

/// Whether it is a figure of a group, repeated on each of its records.
fn is_group_figure(some: &Subset<'_, '_>, values: &[f64], keys: &[usize]) -> bool {
    repeats_in_runs(some, values, keys) || repeats_by_identifier(some, values, keys)
}

/// Whether the records that share these keys share one value, and are several.
fn is_fixed_within(some: &Subset<'_, '_>, values: &[f64], keys: &[usize]) -> bool {
    let mut figures = foldhash::HashMap::default();
    let is_fixed = some
        .combined(keys)
        .into_iter()
        .zip(values)
        .all(|(group, value)| value.is_nan() || *figures.entry(group).or_insert(value) == value);
    is_fixed && 3 * figures.len() <= values.iter().filter(|value| !value.is_nan()).count()
}

/// Neighbours mostly agree, and it is the same on all records or within each value of one or two keys.
fn repeats_in_runs(some: &Subset<'_, '_>, values: &[f64], keys: &[usize]) -> bool {
    let repeats = values.windows(2).filter(|pair| pair[0] == pair[1] && pair[0].abs() > 1.0).count();
    let mut pairs =
        keys.iter().enumerate().flat_map(|(place, &one)| keys[place..].iter().map(move |&other| [one, other]));
    repeats > 2
        && 3 * repeats >= 2 * values.len()
        && (is_fixed_within(some, values, &[]) || pairs.any(|pair| is_fixed_within(some, values, &pair)))
}

/// The lines of one order share its date too, wherever they stand. One customer's equal payments do not.
fn repeats_by_identifier(some: &Subset<'_, '_>, values: &[f64], keys: &[usize]) -> bool {
    let with_role = |role: Role| keys.iter().copied().filter(move |&key| some.sample.role(key) == role);
    let is_parent = |key: usize| {
        is_fixed_within(some, values, &[key]) && with_role(Role::Time).all(|time| some.determines(key, time))
    };
    let figures = values.iter().filter(|value| !value.is_nan()).map(|value| value.to_bits());
    with_role(Role::Time).next().is_some()
        && with_role(Role::Identifier).any(is_parent)
        && foldhash::HashSet::from_iter(figures).len() > 9
}

/// Whether it mostly changes by the value of another column, as a balance does; or never falls, for long.
fn is_running_total<'a>(own: &[f64], others: impl Iterator<Item = &'a Vec<f64>> + Clone) -> bool {
    let changes = Vec::from_iter(
        own.windows(2).map(|pair| pair[1] - pair[0]).enumerate().filter(|(_, change)| change.is_normal()),
    );
    // A statement may have its newest record first.
    let is_explained = |offset: usize| {
        let explained = changes.iter().filter(|(row, change)| {
            others.clone().any(|other| (other[row + offset].abs() - change.abs()).abs() < 1e-6 && change.abs() > 3.0)
        });
        explained.count() * 10 >= changes.len() * 8
    };
    let only_rises = changes.len() > 60 && changes.iter().all(|(_, change)| *change > 0.0);
    changes.len() > 3 && (is_explained(0) || is_explained(1)) || only_rises
}
