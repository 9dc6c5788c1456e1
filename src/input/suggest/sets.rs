//! Sets of columns that could be a chart's streams: those in one unit, of one family, or the parts of a whole.

use foldhash::HashMap;

use super::roles::Role;
use super::sample::{Sample, Subset};
use super::units::{bracketed, quantity_kind};
use crate::input::words::Concept;

pub(super) const MOST_SETS: usize = 5;
/// Up to so many columns, every subset is tried as the parts of a total.
pub(super) const FEW_COLUMNS: usize = 9;
const MANY_COLUMNS: usize = 40;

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
pub(super) fn parts_of_a_total(records: &Subset<'_, '_>, columns: &[usize]) -> Option<Vec<usize>> {
    let some = records.first(200);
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
    let some = records.first(50);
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
    // No tie may be left to the map, whose order differs from run to run.
    families.sort_by(|one, other| other.len().cmp(&one.len()).then_with(|| one.cmp(other)));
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
pub(super) fn all(records: &Subset<'_, '_>, quantities: &[usize]) -> Vec<(Vec<usize>, f64)> {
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
