//! Totals among the records, in a key that the chart sums away. Its values become the rows of a
//! table, for the detector.

use crate::input::plain::subset::Subset;
use crate::input::total_sieve::TotalSieve;
use foldhash::HashMap;

use super::sums::{MAX_ROUNDING, Sums};
use super::{Findings, SURE_BITS};
use crate::input::notice::{Notices, Override, Rank};
use crate::input::omission::{Part, Reason, leave_out};
use crate::input::plain::judged::MOST_KEYS;
use crate::input::plain::{Role, steps};
use crate::input::query::Plan;
use crate::input::query::{
    Aggregation, Draft, Exclusion, Filter, Fold, MOST_WATCHED, Recipe, Relation, Rows,
};
use crate::input::read::frame::Header;
use crate::input::words::says_total;
use crate::support::text::{listed, quoted};
use crate::table::Dimension;
use crate::time::Period;

/// The table that stands for the records has at most this many cells, and this many columns.
const MOST_CELLS: usize = 200_000;
const MOST_PLACES: usize = 120;

/// More records than this are events, and no outline of parents and children.
const MOST_REPEATS: usize = 300;

/// Returns whether totals can stand among the records. They cannot among events, which have clock
/// times.
pub(crate) fn may_hold_totals(records: &Subset<'_, '_>) -> bool {
    let has_clock = |&column: &usize| {
        steps::precision(records, column).is_some_and(|(period, _)| period < Period::Hour)
    };
    records.sample.is_whole || !records.sample.times().iter().any(has_clock)
}

/// Adds the exclusions that the sample proves, and notes the keys in which later records may yet
/// show one.
pub(crate) fn among_records(records: &Subset<'_, '_>, plan: &mut Plan) {
    let sample = records.sample;
    let Plan {
        recipe,
        notices,
        watched,
        identifiers,
        ..
    } = plan;
    let is_picked = |key: &usize| {
        recipe
            .filters
            .iter()
            .any(|filter| filter.column == *key && filter.relation == Relation::Is)
    };
    let is_text = |&key: &usize| !sample.contents(key).is_numeric && !is_picked(&key);
    let keys: Vec<_> = sample
        .with_role(Role::is_key)
        .into_iter()
        .filter(is_text)
        .take(MOST_KEYS)
        .collect();
    recipe.exclusions = Vec::from_iter(super::country_groups::find(records, &keys, notices));
    if !matches!(recipe.rows, Rows::Grouped(_))
        || recipe.values.is_empty()
        || !may_hold_totals(records)
    {
        return;
    }
    recipe
        .exclusions
        .extend(parents_of_repeats(records, recipe));
    // Totals among the rows and the streams are found in the finished table.
    let drawn = Vec::from_iter(recipe.key_columns());
    let hidden: Vec<_> = keys
        .into_iter()
        .filter(|key| !drawn.contains(key))
        .collect();
    recipe.exclusions.extend(
        hidden
            .iter()
            .filter(|&&key| !sample.role(key).is_time())
            .find_map(|&key| levels(records, key, &recipe.values)),
    );
    for &key in &hidden {
        let kept = records.narrowed(|record| {
            !recipe
                .exclusions
                .iter()
                .any(|exclusion| exclusion.may_exclude(&sample.records[record]))
        });
        let may_hold = !sample.role(key).is_time() || kept.values(key).any(says_total);
        if may_hold
            && kept.distinct(&[key]) > 1
            && !drawn.iter().any(|&shown| kept.determines(shown, key))
        {
            recipe
                .exclusions
                .extend(overlap(&kept, key, &recipe.values, notices));
        }
    }
    if !sample.is_whole && recipe.aggregation == Aggregation::Sum && recipe.last.is_none() {
        *watched = hidden.into_iter().take(MOST_WATCHED).collect();
        let is_identifier = |&key: &usize| 10 * records.distinct(&[key]) > 9 * records.len();
        *identifiers = watched.iter().copied().filter(is_identifier).collect();
    }
}

/// Returns a row for each of the key's values, and a column for each value column in each group of
/// the keys `by`.
fn pivot(records: &Subset<'_, '_>, key: usize, by: &[usize], values: &[usize]) -> Draft {
    let lines = HashMap::from_iter(records.present(key).into_iter().zip(0..));
    let values = &values[values.len().saturating_sub(6)..];
    let groups = records.combined(by);
    let mut places = HashMap::default();
    let mut cells = Vec::new();
    let most = (MOST_CELLS / lines.len()).clamp(1, MOST_PLACES);
    for (at, (group, code)) in groups.into_iter().zip(records.codes(key)).enumerate() {
        for &column in values {
            let count = places.len();
            let value = records.sample.numbers(column)[records.records[at]];
            if value > 0.0 && (count < most || places.contains_key(&(group, column))) {
                let place = *places.entry((group, column)).or_insert(count);
                cells.resize(places.len() * lines.len(), 0.0);
                cells[place * lines.len() + lines[&code]] += value;
            }
        }
    }
    Draft::of_values(
        [
            records.values(key).collect(),
            (0..places.len()).map(|_| "").collect(),
        ],
        cells,
    )
}

/// Returns the values of the key that are totals of its other values.
fn overlap(
    records: &Subset<'_, '_>,
    key: usize,
    values: &[usize],
    notices: &mut Notices,
) -> Option<Exclusion> {
    let sample = records.sample;
    let keys = records.telling_keys();
    let others: Vec<_> = keys
        .iter()
        .copied()
        .filter(|&other| other != key && !records.determines(other, key))
        .collect();
    let times: Vec<_> = others
        .iter()
        .copied()
        .filter(|&other| sample.role(other).is_time())
        .collect();
    let is_grid = records.is_grid(&keys);
    // A log has so many groups that one may equal the sum of the others by chance, so there a total
    // needs its name.
    let sieve = TotalSieve::default();
    let may_be_total =
        |name: &str| is_grid || name.is_empty() || sieve.passes(name) && says_total(name);
    if !records.values(key).any(may_be_total) {
        return None;
    }
    let mut suspects = Vec::new();
    // A total's other keys may be blank, so records are matched by their times alone.
    for by in [others, times] {
        let draft = pivot(records, key, &by, values);
        let lines = Sums::new(&draft, Dimension::Rows);
        let name = |line: usize| draft.labels(Dimension::Rows).get(line).to_owned();
        let found = Findings::of(&lines, false);
        let proved = found.proved().into_iter().map(name);
        let totals: Vec<String> = proved.filter(|name| may_be_total(name)).collect();
        if !totals.is_empty() {
            let childless = childless(records, key).filter(|_| totals == [""]);
            return Some(Exclusion::Totals {
                column: key,
                values: totals,
                childless,
            });
        }
        suspects = found
            .suspects()
            .into_iter()
            .map(name)
            .filter(|name| says_total(name))
            .collect();
    }
    if sample.is_whole {
        warn_of_suspects(sample.header, key, &suspects, notices);
    }
    None
}

/// Returns the column of parents, and the parents that have no children, where a blank in the key
/// marks a parent's own record. Their records are no totals: a region with no provinces has only a
/// record with the province left blank.
fn childless(records: &Subset<'_, '_>, key: usize) -> Option<(usize, Vec<String>)> {
    let sample = records.sample;
    let children = records.narrowed(|record| !sample.records[record].cell(key).is_empty());
    let is_parent = |&other: &usize| {
        other != key
            && children.distinct(&[other]) > 1
            && children.determines(key, other)
            && !children.determines(other, key)
    };
    let parent = sample
        .with_role(|role| role == Role::Category)
        .into_iter()
        .take(MOST_KEYS)
        .find(is_parent)?;
    let with_children = foldhash::HashSet::from_iter(children.values(parent));
    let alone = records
        .values(parent)
        .filter(|name| !name.is_empty() && !says_total(name) && !with_children.contains(name));
    Some((parent, alone.map(String::from).collect()))
        .filter(|(_, names): &(_, Vec<_>)| !names.is_empty())
}

/// Returns the labels that only subtotals have, where rows repeat their labels under different
/// parents. Once such rows are summed by label, no sum shows any more.
fn parents_of_repeats(records: &Subset<'_, '_>, recipe: &Recipe) -> Option<Exclusion> {
    let column = recipe.rows.column()?;
    let is_wide = recipe.streams.is_none()
        && recipe.values.len() > 1
        && records.sample.is_whole
        && records.len() <= MOST_REPEATS;
    if !is_wide || records.is_unique(&[column]) || records.sample.role(column).is_time() {
        return None;
    }
    let totals = super::columns::subtotals(&records.draft(&recipe.values));
    let label = |place: usize| records.sample.records[records.records[place]].cell(column);
    let is_only_total = |name: &&str| {
        (0..records.len()).all(|place| label(place) != *name || totals.contains(&place))
    };
    let values: Vec<_> = totals
        .iter()
        .map(|&place| label(place))
        .filter(is_only_total)
        .map(String::from)
        .collect();
    (values.len() > 1).then_some(Exclusion::Totals {
        column,
        values,
        childless: None,
    })
}

fn warn_of_suspects(header: &Header, key: usize, suspects: &[String], notices: &mut Notices) {
    if !suspects.is_empty() {
        let list = listed(suspects, 3);
        let fix = Override::Also(Filter::dropping(key, suspects).text(header));
        let text = format!(
            "{list} in {} is added to the others, but may hold them; {} leaves it out",
            quoted(&header.name(key)),
            fix.option()
        );
        notices.add(Rank::Warning, text).overridden_by(fix);
    }
}

/// Excludes all levels of a hierarchy but the one with the most records, if the key's values are
/// such levels. Two levels have the same sums beyond chance, from different numbers of records.
pub(crate) fn levels(records: &Subset<'_, '_>, key: usize, values: &[usize]) -> Option<Exclusion> {
    let present = Some(records.present(key))
        .filter(|codes| (2..=8).contains(&codes.len()) && !values.is_empty())?;
    let counts: Vec<_> = present
        .iter()
        .map(|&code| records.codes(key).filter(|&own| own == code).count())
        .collect();
    let draft = pivot(
        records,
        key,
        &records.sample.with_role(Role::is_time),
        values,
    );
    let lines = Sums::new(&draft, Dimension::Rows);

    let is_coarser = |coarse: usize, fine: usize| {
        let (bits, places) = lines.agreement(coarse, &[fine], MAX_ROUNDING / 10.0);
        5 * counts[coarse] <= 4 * counts[fine]
            && bits.len() == places
            && bits.iter().sum::<f64>() >= 1.3 * SURE_BITS
    };
    let finest = (0..counts.len()).max_by_key(|&line| counts[line])?;
    if !(0..counts.len()).all(|line| line == finest || is_coarser(line, finest)) {
        return None;
    }
    Some(Exclusion::Parts {
        column: key,
        whole: lines.labels().get(finest).into(),
    })
}

/// Judges the records that the fold has kept apart for being called totals, and leaves them out if
/// they are.
pub(crate) fn among_late_records(
    fold: &mut Fold<'_>,
    header: &Header,
    recipe: &mut Recipe,
    notices: &mut Notices,
) {
    for marked in fold.marked() {
        // These sums lack the totals that were dropped just before.
        let draft = fold.sums_beside(&marked);
        let column = marked.column;
        let is_named = marked.is_named;
        let values = marked.values.clone();
        let (bits, places) = Sums::new(&draft, Dimension::Rows).agreement(0, &[1], MAX_ROUNDING);

        if 3 * bits.len() >= 2 * places
            && bits.iter().sum::<f64>() >= if is_named { 1.0 } else { 2.0 } * SURE_BITS
        {
            fold.drop_marked(&marked);
            leave_out(
                values.iter().map(|value| (value, Some(Reason::Total))),
                Part::Records(&header.name(column)),
                |value| value.to_string(),
                notices,
            );
            recipe.exclusions.push(Exclusion::Totals {
                column,
                values,
                childless: None,
            });
        } else if is_named && places > 0 {
            warn_of_suspects(header, column, &values, notices);
        }
    }
}
