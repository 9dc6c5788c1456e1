//! What a chart's areas could be: the number of records, one column, or a set of columns in one unit.

use super::cube::Cube;
use super::roles::Role;
use super::sample::{Sample, Subset};
use super::sets::{self, FEW_COLUMNS, MOST_SETS, parts_of_a_total};
use super::steps;
use super::units::quantity_kind;
use crate::input::words::Concept;
use crate::time::{Period, Scope};

const MOST_SINGLES: usize = 5;

/// Over what a quantity can be added up.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Nature {
    /// Over anything.
    Flow,
    /// Over things, but not over time.
    Stock,
    /// The same, and its latest value stands for a period.
    Running,
    /// Over nothing.
    Rate,
}

#[derive(Debug, Clone)]
pub(super) struct Measure {
    /// With none, records are counted.
    pub columns: Vec<usize>,
    pub nature: Nature,
    /// From 0 to 1: how likely it is what the file is about.
    pub appeal: f64,
    /// The columns are named by times.
    pub is_series: bool,
}

fn nature(role: Role) -> Nature {
    match role {
        Role::Share | Role::Gauge | Role::GroupFigure => Nature::Rate,
        Role::Stock => Nature::Stock,
        Role::RunningTotal => Nature::Running,
        _ => Nature::Flow,
    }
}

/// That of the columns, which is a rate if any is.
pub(super) fn nature_of(sample: &Sample<'_>, columns: &[usize]) -> Nature {
    let share = |wanted: Nature| columns.iter().filter(|&&column| nature(sample.role(column)) == wanted).count();
    [Nature::Rate, Nature::Running, Nature::Stock]
        .into_iter()
        .find(|&nature| 2 * share(nature) > columns.len())
        .unwrap_or(Nature::Flow)
}

fn are_measurements(sample: &Sample<'_>) -> bool {
    let gauges = sample.with_role(|role| role == Role::Gauge).len();
    gauges > 2 && 3 * gauges > sample.with_role(Role::is_quantity).len()
}

/// Whether the column beside it gives each record's unit, and those differ.
fn has_mixed_units(records: &Subset<'_, '_>, column: usize) -> bool {
    let sample = records.sample;
    let gives_units = |other: usize| {
        other < sample.columns.len()
            && sample.role(other) == Role::Category
            && sample.name(other).ends_with(Concept::Unit)
            && records.distinct(&[other]) > 2
    };
    // A unit follows its amount, or shares a word with it.
    let shares_word = |other: usize| sample.name(other).iter().any(|word| sample.name(column).contains(word));
    let is_named = |other: usize| sample.name(other).len() > 1;
    !sample.name(column).has(Concept::Value)
        && (gives_units(column + 1) && (!is_named(column + 1) || shares_word(column + 1))
            || column > 0 && gives_units(column - 1) && shares_word(column - 1))
}

fn appeal(records: &Subset<'_, '_>, column: usize, rivals: usize) -> f64 {
    use Concept::*;
    let (sample, contents) = (records.sample, &records.sample.columns[column].contents);
    let (name, role) = (&contents.name, sample.role(column));
    let by_kind = match role {
        Role::Copy | Role::GroupFigure => 0.05,
        _ if rivals > 0 && has_mixed_units(records, column) => 0.2,
        // A balance only accumulates the amounts beside it, so they are the better measure.
        Role::Stock if name.has(MaybeSigned) && rivals > 0 => 0.2,
        _ if name.has(Size)
            || name.has(Difference)
            || name.ends_with(Code) && name.len() > 1 && !name.starts_with(Count) =>
        {
            0.3
        }
        Role::Share | Role::Gauge | Role::RunningTotal if rivals == 0 => 0.7,
        Role::Share | Role::Gauge | Role::RunningTotal => 0.35,
        _ if name.has(Money) && !name.has(MaybeSigned) || contents.are_money || contents.durations.is_some() => 1.0,
        _ if name.has_any(&[Value, Total, Duration]) => 0.9,
        Role::Signed if rivals > 0 => 0.45,
        _ if name.has_any(&[Count, Stock, Distance]) || rivals == 0 => 0.8,
        // The main figure tends to come first, unless the file is one of measurements.
        _ if are_measurements(sample) => 0.4,
        _ if !contents.are_small() && (0..column).all(|earlier| !sample.role(earlier).is_quantity()) => 0.78,
        _ => 0.5,
    } - 0.05 * f64::from(name.iter().any(|word| word == "subtotal"));
    let filled = records.numbers(column).filter(|number| number.is_normal()).count() as f64 / records.len() as f64;
    let is_constant = contents.distinct < 2 && records.len() > 3;
    // A plain name is likelier the main figure than one that qualifies it.
    by_kind * (0.1 + filled * 1.8).min(1.0) * if is_constant { 0.3 } else { 1.0 }
        - 0.01 * name.len().min(6) as f64 * f64::from(filled > 0.0)
}

/// Whether the records are events at most minutes apart, for which a count is the natural chart.
pub(super) fn is_log(records: &Subset<'_, '_>) -> bool {
    let is_fast = |&column: &usize| {
        let is_fine = steps::precision(records, column)
            .is_some_and(|(precision, scope)| precision <= Period::Second && !matches!(scope, Scope::Day));
        is_fine
            && Some(steps::Times::of(records, column)).is_some_and(|times| {
                times.usual_gap.is_some_and(|gap| gap < 300.0)
                    && (times.beat.is_none() || 2 * times.moments.len() < records.len() && !Cube::of(records).is_cube)
            })
    };
    records.len() > 30 && records.sample.with_role(|role| role == Role::Time).iter().take(2).any(is_fast)
}

/// All that are worth trying, the likeliest first. `given` are the columns that an option has named.
pub(super) fn all(records: &Subset<'_, '_>, given: &[usize], used: &[usize]) -> Vec<Measure> {
    let sample = records.sample;
    let measure = |columns: Vec<usize>, appeal: f64| {
        let is_time = |&column: &usize| crate::time::parse(sample.header.given_name(column)).is_some();
        let is_series = columns.len() > 1
            && 4 * columns.iter().take(40).filter(|column| is_time(column)).count() >= 3 * columns.len().min(40);
        Measure { nature: nature_of(sample, &columns), columns, appeal, is_series }
    };
    if !given.is_empty() || sample.options.count {
        return vec![measure(given.to_vec(), 1.0)];
    }
    let mut quantities = sample.with_role(Role::is_quantity);
    quantities.retain(|column| !used.contains(column));
    let (series, others): (Vec<usize>, Vec<usize>) =
        quantities.iter().partition(|&&column| sample.columns[column].contents.is_in_series);
    let rivals = |column: usize| {
        quantities
            .iter()
            .take(9)
            .filter(|&&other| other != column && !matches!(sample.role(other), Role::Copy | Role::GroupFigure))
            .count()
    };
    let mut singles = Vec::from_iter(
        others
            .iter()
            .chain(series.last())
            .take(60)
            .map(|&column| (vec![column], appeal(records, column, rivals(column)))),
    );
    let mut sets = sets::all(records, &others);
    // The parts together say all that their total does, and more. One of them alone says less.
    if let Some(parts) =
        Some(&others).filter(|others| others.len() <= FEW_COLUMNS).and_then(|others| parts_of_a_total(records, others))
    {
        let is_total = |column: usize| sample.name(column).is(Concept::Total) && !parts.contains(&column);
        let says_less =
            |column: usize| is_total(column) || parts.contains(&column) && others.iter().any(|&other| is_total(other));
        singles.iter_mut().filter(|(columns, _)| says_less(columns[0])).for_each(|(_, appeal)| *appeal *= 0.7);
    }
    if series.len() > 1 {
        sets.iter_mut().chain(&mut singles).for_each(|(_, appeal)| *appeal *= 0.8);
        // Names such as `Budget 2014` beside `2015` belong to the series, and so does a misspelt month within it.
        let is_within = |column: usize| {
            (series[0]..series[series.len() - 1]).contains(&column)
                && 5 * others.len() <= series.len()
                && !sample.name(column).has_any(&[Concept::Total, Concept::Average])
        };
        let is_dated = |&column: &usize| {
            (is_within(column)
                || sample.name(column).iter().any(|word| crate::input::read::cell::number::is_year(word)))
                && sample.role(column) == Role::Amount
        };
        let mut columns = Vec::from_iter(series.iter().copied().chain(others.iter().copied().filter(is_dated)));
        columns.sort_unstable();
        let are_times = measure(series.clone(), 0.0).is_series;
        sets.push(if are_times {
            (columns, 1.0)
        } else {
            (quantities.iter().copied().filter(|&column| sample.role(column) == Role::Amount).collect(), 0.85)
        });
    }
    for (found, most) in [(&mut singles, MOST_SINGLES), (&mut sets, MOST_SETS)] {
        found.sort_by(|a, b| b.1.total_cmp(&a.1));
        found.truncate(most);
    }
    // Where nearly all columns are text, the few numbers are seldom the point.
    let is_catalogue = sample.with_role(Role::is_key).len() > 10.max(2 * quantities.len());
    // Measurements of specimens are best counted. With one record a day, every count would be 1.
    let is_diary = sample
        .with_role(|role| role == Role::Time)
        .iter()
        .any(|&time| sample.columns[time].contents.are_all_different());
    let mut all = Vec::from_iter(
        sets.into_iter()
            .chain(singles)
            .chain([(
                Vec::new(),
                if is_log(records) {
                    0.95
                } else if are_measurements(sample) && !is_diary || is_catalogue {
                    0.8
                } else {
                    0.55
                },
            )])
            .map(|(columns, appeal)| measure(columns, appeal)),
    );
    all.sort_by(|a, b| b.appeal.total_cmp(&a.appeal));
    all
}

/// Two of the columns whose names say that they measure different things.
pub(super) fn differing(sample: &Sample<'_>, columns: &[usize]) -> Option<[usize; 2]> {
    let is_physical = |word: &Concept| !matches!(word, Concept::Money | Concept::Count | Concept::Size);
    let unit = |column: usize| quantity_kind(&sample.columns[column].contents).filter(is_physical);
    let differs = |one: usize, other: usize| match (unit(one), unit(other)) {
        (Some(one), Some(other)) => one != other,
        // "Weight" is a quantity, where "Weight loss" may be a category like its neighbours.
        (Some(_), None) => sample.name(one).len() == 1,
        (None, _) => false,
    };
    let few = if columns.len() > 30 { &[] } else { columns };
    few.iter()
        .find_map(|&one| few.iter().find(|&&other| differs(one, other)).map(|&other| [one.min(other), one.max(other)]))
}
