//! The columns of numbers that a table is drawn with, and the proof against the others.

use super::judged::JudgedSample;
use super::roles::Role;
use crate::input::notice::{Notices, Override, Rank};
use crate::input::omission::{Part, Reason, leave_out};
use crate::input::plain::subset::Subset;
use crate::input::read::cell::units;
use crate::input::words::Concept;

/// More columns than this are one series, and are not compared pair by pair.
const MOST_COMPARED: usize = 60;

/// Returns all the columns but `labels`, each with the reason why it cannot be drawn, if there is
/// one.
pub(crate) fn judged(records: &Subset<'_, '_>, labels: &[usize]) -> Vec<(usize, Option<Reason>)> {
    let sample = records.sample;
    let ignored = crate::input::read::tools::ignored(sample.header);
    let own = |column: usize| match sample.role(column) {
        _ if sample.header.is_extra(column) => Some(Reason::Empty),
        _ if !sample.options.keep_totals && ignored.contains(&sample.header.given_name(column)) => {
            Some(Reason::KnownTool)
        }
        // A column that starts blank may fill later, and an empty period keeps its place.
        Role::Empty
            if sample.contents(column).is_in_series
                || !sample.is_whole && !sample.header.given_name(column).is_empty() =>
        {
            None
        }
        Role::Empty | Role::Nested => Some(Reason::Empty),
        Role::Index => Some(Reason::RowNumbers),
        role if role.is_quantity() => None,
        _ if sample.contents(column).is_numeric => Some(Reason::Key),
        // A constant column is no use as a label.
        _ if records.len() > 1 && records.distinct(&[column]) == 1 => Some(Reason::Empty),
        _ => Some(Reason::Text),
    };
    let columns = (0..sample.columns.len()).filter(|column| !labels.contains(column));
    let mut judged: Vec<_> = columns.map(|column| (column, own(column))).collect();
    for prove in [other_units, negatives, counters, copies, rates] {
        let left = judged
            .iter()
            .filter(|(column, reason)| reason.is_none() && sample.role(*column).is_quantity());
        let left: Vec<_> = left.map(|&(column, _)| column).collect();
        let proved = prove(records, &left);
        for &(column, reason) in proved.iter().filter(|_| proved.len() < left.len()) {
            let place = judged.partition_point(|&(earlier, _)| earlier < column);
            judged[place].1 = Some(reason);
        }
    }
    judged
}

/// Returns the columns to draw, with a notice of the others.
pub(crate) fn drawn(
    records: &Subset<'_, '_>,
    labels: &[usize],
    notices: &mut Notices,
) -> Vec<usize> {
    let sample = records.sample;
    let kept = leave_out(
        judged(records, labels),
        Part::Column,
        |&column| sample.header.name(column),
        notices,
    );
    let (odd, plain): (Vec<usize>, Vec<usize>) = kept
        .iter()
        .partition(|&&column| seems_no_amount(sample, column));
    if !odd.is_empty() && !plain.is_empty() && kept.len() <= 20 {
        let names = sample.header.names_of(&odd);
        let list = crate::support::text::listed(&names, 3);
        let text =
            format!("{list} may be no amount like the other columns; --drop leaves a column out");
        notices
            .add(Rank::Warning, text)
            .overridden_by(Override::Drop(names));
    }
    kept
}

/// Returns whether the name is that of a key or a reading, though the values do not prove it.
pub(crate) fn seems_no_amount(sample: &JudgedSample<'_>, column: usize) -> bool {
    let contents = sample.contents(column);
    let is_key = contents.name.ends_with(Concept::Id)
        && (contents.name.len() > 1 || contents.have_one_length())
        || contents.name.is(Concept::TimePart) && contents.within(0.0, 59.0) && contents.repeat();
    contents.are_digits && is_key || contents.name.ends_with(Concept::Gauge)
}

/// Returns the columns parted by their written units, the largest set first. A name need not say
/// the unit that another says.
pub(crate) fn by_unit(sample: &JudgedSample<'_>, columns: &[usize]) -> Vec<Vec<usize>> {
    let is_zero = |column: usize| {
        sample.contents(column).durations.is_none() && sample.contents(column).within(0.0, 0.0)
    };
    let has_durations = columns
        .iter()
        .any(|&column| sample.contents(column).durations.is_some());
    // Beside durations, `20m` is minutes.
    let written = |column: usize| {
        sample.contents(column).unit.map(|unit| {
            if unit == "m" && has_durations {
                "hours"
            } else {
                unit
            }
        })
    };
    let named = |column: usize| units::of_name(sample.header.given_name(column));
    let first_named = columns.iter().find_map(|&column| named(column));
    let unit =
        |column: usize| written(column).or(named(column).filter(|&unit| Some(unit) != first_named));
    let (zeros, others): (Vec<usize>, Vec<usize>) =
        columns.iter().partition(|&&column| is_zero(column));
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for column in others {
        match sets
            .iter_mut()
            .take(MOST_COMPARED)
            .find(|set| unit(set[0]) == unit(column))
        {
            Some(set) => set.push(column),
            None => sets.push(vec![column]),
        }
    }
    sets.sort_by_key(|set| (std::cmp::Reverse(set.len()), unit(set[0]) == Some("%")));
    sets.resize(sets.len().max(1), Vec::new());
    sets[0].extend(zeros);
    sets[0].sort_unstable();
    sets
}

type Proved = Vec<(usize, Reason)>;

fn other_units(records: &Subset<'_, '_>, columns: &[usize]) -> Proved {
    by_unit(records.sample, columns)[1..]
        .iter()
        .flatten()
        .map(|&column| (column, Reason::OtherUnit))
        .collect()
}

/// Finds the columns with many negative values. Without auto, more than a few are enough, as they
/// would be an error.
fn negatives(records: &Subset<'_, '_>, columns: &[usize]) -> Proved {
    let sample = records.sample;
    let options = records.sample.options;
    let has_several = |column: usize| {
        // A row of only negative values is left out by itself.
        let is_mixed = |record: usize| {
            columns
                .iter()
                .take(MOST_COMPARED)
                .any(|&other| sample.numbers(other)[record] > 0.0)
        };
        let is_stray = |&&record: &&usize| sample.numbers(column)[record] < 0.0 && is_mixed(record);
        let count = records.records.iter().filter(is_stray).count();
        count > 2 && 20 * count > records.len()
    };
    let is_strict = !options.auto && !options.skip_bad && columns.len() <= MOST_COMPARED;
    let is_signed = |&column: &usize| {
        options.negative.is_none()
            && (sample.role(column) == Role::Signed || is_strict && has_several(column))
    };
    columns
        .iter()
        .copied()
        .filter(is_signed)
        .map(|column| (column, Reason::Negative))
        .collect()
}

fn counters(records: &Subset<'_, '_>, columns: &[usize]) -> Proved {
    let columns = if records.sample.options.auto {
        columns
    } else {
        &[]
    };
    super::trends::following_time(records, columns)
        .into_iter()
        .map(|column| (column, Reason::FollowsTime))
        .collect()
}

/// Finds the columns of fractions that are named as rates, beside at least as many columns of whole
/// numbers.
fn rates(records: &Subset<'_, '_>, columns: &[usize]) -> Proved {
    let sample = records.sample;
    let fractional: Vec<_> = columns
        .iter()
        .copied()
        .filter(|&column| !sample.contents(column).are_whole())
        .collect();
    let are_rates = 2 * fractional.len() <= columns.len()
        && fractional
            .iter()
            .all(|&column| sample.role(column) == Role::Rate);
    fractional
        .into_iter()
        .filter(|_| are_rates)
        .map(|column| (column, Reason::RateAmongCounts))
        .collect()
}

fn copies(records: &Subset<'_, '_>, columns: &[usize]) -> Proved {
    derived(records, columns, false)
}

/// Finds copies, shares and running sums of other columns. Any other multiple may be a conversion,
/// but also a real amount such as a tax, so it counts only with `any_factor`.
pub(crate) fn derived(records: &Subset<'_, '_>, columns: &[usize], any_factor: bool) -> Proved {
    let sample = records.sample;
    let some = records.first(2000);
    let columns: Vec<_> = columns
        .iter()
        .copied()
        .filter(|&column| !sample.contents(column).is_in_series)
        .collect();
    if columns.len() > MOST_COMPARED {
        return Vec::new();
    }
    let numbers: Vec<_> = columns
        .iter()
        .map(|&column| some.numbers(column).collect::<Vec<_>>())
        .collect();
    let reason = |place: usize| {
        let decimals = |cell: &&str| {
            cell.rsplit_once(['.', ','])
                .map_or(0, |(_, digits)| digits.len().min(20))
        };
        let digit = 0.1_f64.powi(
            sample
                .contents(columns[place])
                .cells
                .iter()
                .map(decimals)
                .max()
                .unwrap_or(0) as i32,
        );
        let own = &numbers[place];
        let others = (0..columns.len()).filter(|&other| other != place);
        let is_shares = |place: usize| {
            sample
                .contents(columns[place])
                .cells
                .iter()
                .any(|cell| cell.contains(['.', ',']))
                && is_whole(&numbers[place])
        };
        // Of two that are the same, the counts stay, or else the first.
        let is_original = |&other: &usize| {
            (is_shares(other), other) < (is_shares(place), place)
                && (any_factor || is_shares(place) || total(own) == total(&numbers[other]))
        };
        let least_values = if is_shares(place) { 3 } else { 4 };
        if others
            .clone()
            .filter(is_original)
            .any(|other| is_multiple(own, &numbers[other], digit, least_values))
        {
            return Some((columns[place], Reason::Multiple));
        }
        is_running_sum(own, others.map(|other| &numbers[other]))
            .then_some((columns[place], Reason::RunningSum))
    };
    (0..columns.len()).filter_map(reason).collect()
}

fn total(values: &[f64]) -> f64 {
    values.iter().filter(|value| !value.is_nan()).sum()
}

fn is_whole(values: &[f64]) -> bool {
    [1.0, 100.0]
        .iter()
        .any(|whole| (total(values) / whole - 1.0).abs() < 0.01)
}

/// Returns whether one is the other times a fixed factor, in this many values that lie too far
/// apart for this to be chance.
fn is_multiple(own: &[f64], other: &[f64], digit: f64, least_values: usize) -> bool {
    let factor = total(own) / total(other);
    let leeway = if factor == 1.0 { 0.0 } else { digit };
    let agrees = |(own, other): (&f64, &f64)| {
        own.is_nan() && other.is_nan() || (own - factor * other).abs() <= leeway + 1e-4 * own.abs()
    };
    if !factor.is_normal() || !own.iter().zip(other).all(agrees) {
        return false;
    }
    let mut sorted = own.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.dedup_by(|a, b| a.is_nan() || (*a - *b).abs() < 30.0 * digit);
    sorted.len() >= least_values
}

/// Returns whether it mostly changes by the value of another column, as a balance does.
fn is_running_sum<'a>(own: &[f64], others: impl Iterator<Item = &'a Vec<f64>> + Clone) -> bool {
    let changes = own.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let changes: Vec<_> = changes
        .enumerate()
        .filter(|(_, change)| change.is_normal())
        .collect();
    // A statement may have its newest record first.
    let is_explained = |offset: usize| {
        let explained = changes.iter().filter(|(row, change)| {
            others
                .clone()
                .any(|other| (other[row + offset].abs() - change).abs() < 1e-6)
        });
        // A small change is likely to be found in some column by chance.
        let bits: f64 = explained
            .clone()
            .map(|(_, change)| (change / others.clone().count() as f64).log2().max(0.0))
            .sum();
        10 * explained.count() >= 8 * changes.len() && bits >= 16.0
    };
    changes.len() > 3 && (is_explained(0) || is_explained(1))
}
