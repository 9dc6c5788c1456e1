//! What a chart's areas could be: the number of records, one column, or a set of columns in one unit.

use foldhash::HashMap;

use super::cube::Cube;
use super::roles::Role;
use super::sample::{Sample, Subset};
use super::steps;
use super::units::{bracketed, quantity_kind};
use crate::input::words::Concept;
use crate::time::{Period, Scope};

const MOST_SINGLES: usize = 5;
const MOST_SETS: usize = 5;
/// Up to so many columns, every subset is tried as the parts of a total.
const FEW_COLUMNS: usize = 9;
const MANY_COLUMNS: usize = 40;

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

/// How surely the columns are in one unit.
fn coherence(records: &Subset<'_, '_>, columns: &[usize]) -> f64 {
    let contents = || columns.iter().map(|&column| &records.sample.columns[column].contents);
    let mut sizes = Vec::from_iter(
        columns
            .iter()
            .take(60)
            .map(|&column| records.weights(&[column]).iter().sum::<f64>())
            .filter(|&size| size > 0.0),
    );
    sizes.sort_by(f64::total_cmp);
    let is_lopsided = matches!(sizes[..], [.., second, largest] if largest > 50.0 * second);
    // Bytes beside percentages: most of the columns could not even be seen.
    let is_scattered = sizes.last().is_some_and(|largest| *largest > 1e5 * sizes[sizes.len() / 2]);
    let wholes = contents().filter(|it| it.are_whole).count();
    let is_mixed = wholes > 0 && wholes < columns.len() && columns.len() < 8;
    0.85 - 0.25 * f64::from(is_lopsided) - 0.2 * f64::from(is_mixed) - 0.4 * f64::from(is_scattered && !is_lopsided)
}

/// The columns that add up to another of them, the most that do.
fn parts_of_a_total(records: &Subset<'_, '_>, columns: &[usize]) -> Option<Vec<usize>> {
    let some = records.narrowed(|record| record <= records.records[records.len().min(200) - 1]);
    let numbers = Vec::from_iter(columns.iter().take(60).map(|&column| some.weights(&[column])));
    let (totals, count) = (Vec::from_iter(numbers.iter().map(|values| values.iter().sum::<f64>())), numbers.len());
    let runs = (0..count).flat_map(|start| (start + 2..=count).map(move |end| Vec::from_iter(start..end)));
    // Counts often alternate with their percentages or margins of error.
    let alternating =
        (0..count.min(4)).map(|start| Vec::from_iter((start..count).step_by(2))).filter(|parts| parts.len() > 2);
    let subsets = (0..1_usize << count.min(FEW_COLUMNS)).filter(|bits| count <= FEW_COLUMNS && bits.count_ones() > 1);
    let subsets = subsets.map(|bits| Vec::from_iter((0..count).filter(|place| bits >> place & 1 == 1)));
    let is_total = |parts: &[usize], whole: usize| {
        // A total that is exact in many rows may hold a little more in the others.
        let is_exact = |&row: &usize| {
            let each = || parts.iter().map(|&part| numbers[part][row]);
            each().all(|part| part > 0.0) && each().sum::<f64>() == numbers[whole][row] && numbers[whole][row] > 50.0
        };
        let is_named = records.sample.name(columns[whole]).has(Concept::Total)
            || 4 * (0..some.len()).filter(is_exact).count() > some.len().max(40);
        let is_close = |sum: f64, whole: f64| (sum - whole).abs() <= if is_named { 0.03 } else { 0.002 } * whole;
        let agrees = |&row: &usize| {
            numbers[whole][row] > 0.0
                && is_close(parts.iter().map(|&part| numbers[part][row]).sum(), numbers[whole][row])
        };
        let carries = |part: &&usize| totals[**part] > 0.002 * totals[whole];
        let filled = numbers[whole].iter().filter(|&&value| value > 0.0).count();
        is_close(parts.iter().map(|&part| totals[part]).sum(), totals[whole])
            && !parts.contains(&whole)
            && parts.iter().filter(carries).count() > 1
            && (is_named || filled > 3)
            && 10 * (0..some.len()).filter(agrees).count() >= 8 * filled
    };
    // The parts of a subtotal are only some of the whole.
    let whole = (0..count).max_by(|&a, &b| totals[a].total_cmp(&totals[b]))?;
    let is_found = |parts: &Vec<usize>| is_total(parts, whole);
    let exactness = |parts: &Vec<usize>| {
        let error = (parts.iter().map(|&part| totals[part]).sum::<f64>() / totals[whole] - 1.0).abs();
        (error < 1e-9, error < 0.002, parts.iter().filter(|&&part| totals[part] > 0.0).count())
    };
    let best =
        runs.chain(alternating).chain(subsets).filter(is_found).max_by_key(|parts| (exactness(parts), parts.len()))?;
    Some(best.into_iter().map(|place| columns[place]).collect())
}

/// The run of columns that comes to 1 or to 100 in nearly every record, the most exactly.
fn parts_of_a_whole(records: &Subset<'_, '_>, columns: &[usize]) -> Option<Vec<usize>> {
    let some = records.narrowed(|record| record <= records.records[records.len().min(50) - 1]);
    let numbers = Vec::from_iter(columns.iter().take(60).map(|&column| some.weights(&[column])));
    let mut found = Vec::new();
    for start in (0..numbers.len()).take_while(|_| some.len() > 4) {
        let mut sums = vec![0.0; some.len()];
        for (end, values) in numbers.iter().enumerate().skip(start) {
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
            for whole in [1.0, 100.0] {
                let errors = || sums.iter().map(|sum| (sum / whole - 1.0).abs());
                // A small neighbour must not pass for rounding, but noise in the last digit is no error.
                let error = (errors().sum::<f64>() * 1e6) as u64;
                let is_whole = end > start + 1 && 10 * errors().filter(|&error| error < 0.025).count() > 9 * sums.len();
                found.extend(is_whole.then_some((error, start..=end)));
            }
        }
    }
    let (_, run) = found.into_iter().min_by_key(|(error, run)| (*error, std::cmp::Reverse(run.end() - run.start())))?;
    // One column that is always 1, or nearly 100, makes a whole of any small neighbours.
    let varies = |&column: &usize| records.sample.columns[column].contents.distinct > 1;
    Some(columns[run].to_vec()).filter(|parts| parts.iter().filter(|part| varies(part)).count() > 2)
}

/// Those whose names share a beginning or an end that the others lack, and those under one heading.
fn kin(sample: &Sample<'_>, columns: &[usize]) -> Vec<Vec<usize>> {
    let mut families = HashMap::<(bool, &[String]), Vec<usize>>::default();
    for &column in columns {
        let name = sample.name(column);
        for length in (1..=2).filter(|&length| name.len() > length) {
            families.entry((false, &name[..length])).or_default().push(column);
            families.entry((true, &name[name.len() - length..])).or_default().push(column);
        }
    }
    let heading = |column: &usize| sample.header.heading_start(*column);
    let headed = columns.chunk_by(|one, next| heading(one).is_some() && heading(one) == heading(next)).map(Vec::from);
    let mut families = Vec::from_iter(families.into_values().chain(headed).filter(|family| family.len() > 1));
    families.sort_by_key(|family| (std::cmp::Reverse(family.len()), family[0]));
    families.dedup();
    families.truncate(MOST_SETS);
    families
}

/// The first columns, if the later ones have the same names again in turn, as for adjusted figures after raw ones.
fn first_round(sample: &Sample<'_>, columns: &[usize]) -> Option<Vec<usize>> {
    let names = Vec::from_iter(columns.iter().map(|&column| sample.header.given_name(column)));
    let length = 1 + names[1..].iter().position(|name| *name == names[0])?;
    (length > 2 && names.chunks(length).all(|round| round == &names[..length])).then(|| columns[..length].to_vec())
}

fn unit_of<'a>(sample: &Sample<'a>, column: usize) -> (Option<Concept>, Option<&'a str>) {
    let quantity_kind = quantity_kind(&sample.columns[column].contents).filter(|&word| word != Concept::Count);
    (quantity_kind, bracketed(sample.header.given_name(column)).filter(|unit| unit.len() < 12))
}

/// The columns parted by what their names and signs say of their units. A few that say nothing go with the rest.
fn by_unit(sample: &Sample<'_>, columns: &[usize]) -> Vec<Vec<usize>> {
    // Among so many columns, words in brackets say which thing is meant, as in "Salem (town)".
    let is_remark =
        |text: &str| columns.len() >= MANY_COLUMNS && text.chars().all(|it| it.is_alphabetic() || it == ' ');
    let unit = |column: usize| {
        let (kind, bracketed) = unit_of(sample, column);
        (kind, bracketed.filter(|text| !is_remark(text)))
    };
    let mut sets: Vec<(_, Vec<usize>)> = Vec::new();
    for &column in columns {
        match sets.iter().take(50).position(|(known, _)| *known == unit(column)) {
            Some(place) => sets[place].1.push(column),
            None => sets.push((unit(column), vec![column])),
        }
    }
    // Among many kinds of thing, one may happen to be called `Credit` or `Rainfall`.
    let plain = sets.iter().find(|(unit, _)| *unit == (None, None)).map_or(0, |(_, set)| set.len());
    let is_one_unit = |set: &Vec<usize>| {
        sets.len() == 2 && plain > 0 && 2 * set.len() >= columns.len() && set.len() > 2 && set.len() != plain
    };
    if plain >= 5 && 4 * plain >= 3 * columns.len() || sets.iter().any(|(_, set)| is_one_unit(set)) {
        return vec![columns.to_vec()];
    }
    sets.into_iter().map(|(_, set)| set).collect()
}

/// Sets of columns that could be the streams, each with its appeal.
fn sets(records: &Subset<'_, '_>, quantities: &[usize]) -> Vec<(Vec<usize>, f64)> {
    let sample = records.sample;
    let has = |word: Concept| quantities.iter().any(|&column| sample.name(column).has(word));
    let is_capacity =
        |column: usize| has(Concept::Used) && has(Concept::Free) && sample.name(column).has(Concept::Size);
    let mut usable = quantities.to_vec();
    usable.retain(|&column| {
        !(matches!(sample.role(column), Role::Copy | Role::GroupFigure) || quantities.len() < 20 && is_capacity(column))
    });
    let class = |column: usize| match sample.role(column) {
        Role::Share => 1,
        Role::Gauge => 2,
        Role::Signed => 3,
        _ if sample.columns[column].contents.are_mostly_negative() => 3,
        Role::RunningTotal => 4,
        Role::Stock if sample.name(column).has(Concept::MaybeSigned) => 4,
        _ => 0,
    };
    // Among many kinds of thing, one may happen to be called `Index`.
    let amounts = usable.iter().filter(|&&column| class(column) == 0).count();
    let class = |column: usize| {
        if class(column) == 2 && amounts >= 8 && 8 * amounts >= 7 * usable.len() { 0 } else { class(column) }
    };
    // Columns that name no unit are unlikely to share one where others name several, or most columns are text.
    let kinds =
        foldhash::HashSet::from_iter(usable.iter().take(60).map(|&column| (class(column), unit_of(sample, column))));
    let is_motley = kinds.iter().filter(|&&kind| kind != (0, (None, None))).count() > 1
        || sample.with_role(Role::is_key).len() > usable.len().max(10);
    let mut sets = Vec::new();
    for (kind, weight) in [1.0, if amounts == 0 { 0.95 } else { 0.6 }, if amounts == 0 { 0.85 } else { 0.6 }, 0.4, 0.6]
        .into_iter()
        .enumerate()
    {
        let columns = Vec::from_iter(usable.iter().copied().filter(|&column| class(column) == kind));
        let units = by_unit(sample, &columns);
        // Columns that add up to another are in one unit, whatever they are called.
        if units.len() > 1 {
            let is_most = |parts: &Vec<usize>| 2 * parts.len() >= columns.len();
            sets.extend(parts_of_a_total(records, &columns).filter(is_most).map(|parts| (parts, weight)));
        }
        for set in units.into_iter().filter(|set| set.len() > 1).take(MOST_SETS) {
            // Among many columns, a few share a word by chance.
            let least = if columns.len() >= MANY_COLUMNS { 0.2 } else { 0.55 };
            let coverage =
                |part: &[usize]| least + (1.0 - least) * (1.4 * part.len() as f64 / columns.len() as f64).min(1.0);
            let parts = parts_of_a_total(records, &set)
                .filter(|parts| parts.len() + 1 < set.len() && 2 * parts.len() + 1 >= set.len());
            let families = kin(sample, &set);
            let is_family = families.first() == Some(&set)
                || set.iter().all(|&column| sample.name(column).has_any(&[Concept::Used, Concept::Free]));
            let is_unmarked = !is_family && set.iter().any(|&column| unit_of(sample, column) == (None, None));
            let whole = (coherence(records, &set) + 0.1 * f64::from(is_family)
                - 0.35 * f64::from(is_unmarked && is_motley))
                * coverage(&set);
            let is_parted = set.len() < 12
                && families.first().is_some_and(|family| family.len() < set.len() && 3 * family.len() >= 2 * set.len());
            let total_apart = |family: &Vec<usize>| family.len() + 1 == set.len() && is_parted;
            let parts = parts.or_else(|| parts_of_a_whole(records, &set).filter(|parts| parts.len() < set.len()));
            sets.extend(parts.map(|parts| (parts, weight)));
            sets.extend(families.iter().filter(|family| family.len() < set.len()).map(|family| {
                (
                    family.clone(),
                    weight
                        * (coherence(records, family) + 0.1 * f64::from(total_apart(family)))
                        * coverage(family)
                        * if is_parted { 1.0 } else { 0.85 },
                )
            }));
            let round = first_round(sample, &set);
            let is_repeated = round.is_some();
            sets.extend(round.map(|round| (round, weight * whole)));
            sets.push((set, weight * whole * if is_repeated { 0.4 } else { 1.0 }));
        }
    }
    sets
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
    let mut sets = sets(records, &others);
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
