//! Records that must not be added to the others, as they count them again.
//!
//! The records are split into strata by the values of one key. Two strata overlap if their sums agree, group by
//! group of the other keys, in more digits than chance gives.

use foldhash::HashMap;

use super::cube::{Cube, MOST_KEYS};
use super::roles::Role;
use super::sample::{Sample, Subset};
use super::totals;
use crate::input::countries;
use crate::input::query::{Draft, Exclusion};
use crate::input::words::{Concept, Words};
use crate::table::Dimension;

/// One chance in a million; a name or a blank lowers that to one in sixteen.
const SURE_BITS: [f64; 2] = [20.0, 4.0];
pub(super) const MOST_LEVELS: usize = 8;
const MOST_PIVOTED: usize = 300;

/// What agreement of two sums is worth, in bits; `None` if they differ by more than rounding.
fn agreement(whole: f64, parts: f64, count: usize) -> Option<f64> {
    let error = (whole - parts).abs();
    let grain = if whole.fract() == 0.0 && parts.fract() == 0.0 { 1.0 } else { 0.01 };
    (error <= 0.002 * whole).then(|| if count > 1 { (whole / (grain + 2.0 * error)).log2().max(0.0) } else { 0.0 })
}

/// One value of a key against all the others.
#[derive(Default)]
struct Comparison {
    /// Groups that have both, those of them that agree, and those in which the one is no less than any other.
    groups: usize,
    agreeing: usize,
    covering: usize,
    /// Groups that have only the one.
    alone: usize,
    bits: f64,
    own: f64,
    others: f64,
}

fn compare(
    records: &Subset<'_, '_>,
    weights: &[f64],
    key: usize,
    code: usize,
    left_out: &[usize],
    by: &[usize],
) -> Comparison {
    // For each group: the one's sum; and the others' sum, count and largest.
    let mut groups = HashMap::<u64, (f64, f64, usize, f64)>::default();
    for ((group, own), &weight) in records.combined(by).into_iter().zip(records.codes(key)).zip(weights) {
        let (sum, others, count, largest) = groups.entry(group).or_default();
        if own == code {
            *sum += weight;
        } else if weight > 0.0 && !left_out.contains(&own) {
            (*others, *count, *largest) = (*others + weight, *count + 1, largest.max(weight));
        }
    }
    let mut comparison = Comparison::default();
    for (own, others, count, largest) in groups.into_values() {
        (comparison.own, comparison.others) = (comparison.own + own, comparison.others + others);
        comparison.alone += usize::from(own > 0.0 && count == 0);
        if own > 0.0 && count > 0 {
            // Where the others are several levels of a hierarchy, each level adds up to it.
            let levels = (others / own).round().clamp(1.0, 4.0);
            // Parts that each equal the whole are the same thing again, such as one meal eaten thrice.
            let bits = agreement(own * levels, others, if largest < own { count } else { count / levels as usize });
            (comparison.groups, comparison.agreeing) =
                (comparison.groups + 1, comparison.agreeing + usize::from(bits.is_some()));
            (comparison.covering, comparison.bits) =
                (comparison.covering + usize::from(own >= largest && count > 1), comparison.bits + bits.unwrap_or(0.0));
        }
    }
    comparison
}

fn says_total(value: &str) -> bool {
    let words = Words::of(value);
    words.is(Concept::Everyone) || words.starts_with(Concept::Total) || words.ends_with(Concept::Total)
}

/// The values of a key whose records hold the others', and whether they hold more than the others do.
fn wholes(records: &Subset<'_, '_>, weights: &[f64], key: usize, cube: &Cube) -> (Vec<usize>, bool) {
    let (sample, present) = (records.sample, records.present(key));
    let (values, mut sums) = (&sample.key(key).values, vec![0.0; sample.key(key).values.len()]);
    records.codes(key).zip(weights).for_each(|(code, weight)| sums[code] += weight);
    let is_time = sample.role(key).is_time();
    let is_hinted = |code: usize| values[code].is_empty() || values[code].len() < 60 && says_total(values[code]);
    let mut suspects = present.clone();
    suspects.sort_by(|&a, &b| sums[b].total_cmp(&sums[a]));
    let largest = suspects.iter().copied().take(usize::from(!is_time && present.len() > 2));
    let mut suspects =
        Vec::from_iter(largest.chain(suspects.iter().copied().take(60).filter(|&code| is_hinted(code)).take(4)));
    suspects.dedup();
    if suspects.is_empty() {
        return (Vec::new(), false);
    }
    let others = cube.besides(records, key);
    let all_times =
        Vec::from_iter(cube.keys.iter().copied().filter(|&other| other != key && sample.role(other).is_time()));
    let times = Vec::from_iter(all_times.iter().copied().filter(|time| others.contains(time)));
    let (mut wholes, mut hold_more) = (Vec::new(), false);
    for code in suspects {
        let words = Words::of(values[code]);
        let is_plain_total =
            words.has(Concept::Total) && words.len() <= 2 || words.is(Concept::Everyone) && values[code].len() > 1;
        // What mostly has its times to itself is a kind of its own, so a longer name with "total" in it is no hint.
        let by_time = (is_hinted(code) && !words.is(Concept::Total))
            .then(|| compare(records, weights, key, code, &wholes, &all_times));
        let stands_apart = by_time.is_some_and(|it| it.alone > 10 * it.groups.max(1));
        let is_whole = |it: &Comparison| {
            if stands_apart && it.bits < SURE_BITS[0] {
                return false;
            }
            let is_proved = 2 * it.agreeing > it.groups
                && (is_hinted(code) || 5.0 * it.own >= it.others)
                && it.bits >= SURE_BITS[usize::from(is_hinted(code))];
            is_proved
                || is_hinted(code) && it.agreeing > 0 && it.agreeing == it.groups && !values[code].is_empty()
                || is_plain_total && cube.is_cube && 10 * it.covering > 9 * it.groups
        };
        let groupings = [&others[..], &times, &[]].into_iter().take(if is_hinted(code) { 3 } else { 1 });
        if let Some(found) = groupings.map(|by| compare(records, weights, key, code, &wholes, by)).find(is_whole) {
            hold_more = wholes.is_empty() && found.own > 1.0001 * found.others;
            wholes.push(code);
        }
    }
    (wholes, hold_more)
}

/// The values that are subtotals of some others, by the test that a finished table's rows get.
fn subtotals(records: &Subset<'_, '_>, weights: &[f64], key: usize, wholes: &[usize], cube: &Cube) -> Vec<usize> {
    let values = &records.sample.key(key).values;
    let lines = Vec::from_iter(records.present(key).into_iter().filter(|code| !wholes.contains(code)));
    if !cube.is_cube || !(3..=MOST_PIVOTED).contains(&lines.len()) || records.sample.role(key).is_time() {
        return Vec::new();
    }
    let (mut places, mut cells) = (HashMap::default(), Vec::new());
    let line_of = HashMap::from_iter(lines.iter().copied().zip(0..));
    for ((group, code), weight) in
        records.combined(&cube.besides(records, key)).into_iter().zip(records.codes(key)).zip(weights)
    {
        let count = places.len();
        if let (Some(line), true) = (line_of.get(&code), count < 24 || places.contains_key(&group)) {
            let place = *places.entry(group).or_insert(count);
            cells.resize(places.len() * lines.len(), 0.0);
            cells[place * lines.len() + line] += weight;
        }
    }
    let draft = Draft::of_values(
        [lines.iter().map(|&code| values[code]).collect(), (0..places.len()).map(|_| "").collect()],
        cells,
    );
    let kept = totals::kept(&draft, Dimension::Rows, false, &mut Default::default());
    (0..lines.len())
        .filter(|line| places.len() > 2 && kept.binary_search(line).is_err())
        .map(|line| lines[line])
        .collect()
}

/// The values, called totals, whose records each add up the run of records above or below them.
fn named_subtotals(records: &Subset<'_, '_>, weights: &[f64], keys: &[usize]) -> Vec<Exclusion> {
    let sample = records.sample;
    let named =
        |key: usize| Vec::from_iter(sample.key(key).values.iter().map(|value| value.len() < 60 && says_total(value)));
    let names = Vec::from_iter(keys.iter().map(|&key| (key, named(key))).filter(|(_, named)| named.contains(&true)));
    let is_named =
        |place: usize| names.iter().any(|(key, named)| named[sample.key(*key).codes[records.records[place]] as usize]);
    let sums_run = |place: usize, run: &mut dyn Iterator<Item = usize>| {
        let mut sums = run.take(MOST_PIVOTED).filter(|&other| !is_named(other)).scan(0.0, |sum, other| {
            *sum += weights[other];
            Some(*sum)
        });
        weights[place] == 0.0 || sums.any(|sum| (sum - weights[place]).abs() <= 1e-4 * sum)
    };
    let found = |(key, named): &(usize, Vec<bool>)| {
        let mut is_total = named.clone();
        for (place, code) in records.codes(*key).enumerate() {
            is_total[code] = is_total[code]
                && (sums_run(place, &mut (0..place).rev()) || sums_run(place, &mut (place + 1..records.len())));
        }
        let values = Vec::from_iter(
            records
                .present(*key)
                .into_iter()
                .filter(|&code| is_total[code])
                .map(|code| sample.key(*key).values[code].to_owned()),
        );
        // Small sums agree by chance, and "Total" may begin a name.
        let bits: f64 = records
            .codes(*key)
            .zip(weights)
            .filter(|(code, _)| is_total[*code])
            .map(|(_, weight)| weight.max(1.0).log2())
            .sum();
        let are_most = 4 * values.len() >= 3 * named.iter().filter(|&&is_named| is_named).count();
        (values.len() > 1 && are_most && bits >= SURE_BITS[0]).then_some(Exclusion::Totals { column: *key, values })
    };
    names.iter().filter_map(found).collect()
}

/// The values of a key whose records each add up a run of their neighbours in several columns. Grouping would hide
/// that where it merges two of the parts for having one name.
fn listed_subtotals(records: &Subset<'_, '_>, values: &[usize], key: usize) -> Option<Exclusion> {
    if values.len() < 2 || records.len() > MOST_PIVOTED || records.is_unique(&[key]) {
        return None;
    }
    let (texts, codes) = (&records.sample.key(key).values, Vec::from_iter(records.codes(key)));
    let values = &values[..values.len().min(24)];
    let draft = Draft::of_values(
        [codes.iter().map(|&code| texts[code]).collect(), values.iter().map(|_| "").collect()],
        values.iter().flat_map(|&column| records.numbers(column)).collect(),
    );
    let mut is_part = vec![false; texts.len()];
    totals::kept(&draft, Dimension::Rows, false, &mut Default::default())
        .into_iter()
        .for_each(|record| is_part[codes[record]] = true);
    let totals = records.present(key).into_iter().filter(|&code| !is_part[code]);
    let values = Vec::from_iter(totals.map(|code| texts[code].to_owned()));
    (!values.is_empty()).then_some(Exclusion::Totals { column: key, values })
}

/// The column of countries, if groups of them stand in it too, and any column of their codes.
fn country_groups(records: &Subset<'_, '_>, keys: &[usize]) -> Option<Exclusion> {
    let mostly = |column: usize, test: fn(&str) -> bool| {
        let some = Vec::from_iter(records.values(column).take(100));
        let passing = some.iter().filter(|value| test(value)).count();
        passing > 1 && 5 * passing >= 2 * some.len()
    };
    // Where the first records have only countries, their groups may be yet to come.
    let starts_with_countries = |column: usize| {
        let is_named = |name: &str| countries::is_country(name) && !countries::is_code(name);
        !records.sample.is_whole && records.distinct(&[column]) > 2 && records.values(column).take(100).all(is_named)
    };
    let has_groups = |&column: &usize| {
        // The judged cells are at hand, where all of a column's values take a pass over the sample.
        let judged = foldhash::HashSet::from_iter(&records.sample.columns[column].contents.cells);
        judged.into_iter().any(|cell| countries::is_country(cell))
            && (mostly(column, countries::is_country) && records.values(column).any(countries::is_known_group)
                || starts_with_countries(column))
    };
    let names = keys.iter().copied().filter(has_groups).min_by_key(|&column| mostly(column, countries::is_code))?;
    // Sports bodies have codes of their own, which only partly agree with ISO's.
    let are_iso = |codes: usize| {
        let some =
            records.records.iter().step_by(records.len().div_ceil(300)).map(|&record| &records.sample.records[record]);
        let named = some.filter(|record| {
            countries::is_code(record.cell(names)) || countries::is_current_country(record.cell(names))
        });
        20 * named.clone().filter(|record| !countries::is_code(record.cell(codes))).count() <= named.count()
    };
    let codes = keys.iter().copied().find(|&codes| {
        codes != names && mostly(codes, countries::is_code) && records.determines(names, codes) && are_iso(codes)
    });
    // A short list, such as USA, Europe and Japan, may hold no member of its groups.
    let is_sure = codes.is_some()
        || records.values(names).filter(|name| countries::is_country(name)).nth(9).is_some()
        || records.values(names).any(|name| Words::of(name).is(Concept::Everyone))
        || starts_with_countries(names);
    Some(Exclusion::Groups { names, codes, is_sure })
}

/// All that would be counted twice when these columns are added up. `drawn` are the keys on the chart, and
/// `picked` those that an option has picked values of.
pub(super) fn overlaps(
    records: &Subset<'_, '_>,
    values: &[usize],
    is_grouped: bool,
    drawn: &[usize],
    picked: &[usize],
) -> Vec<Exclusion> {
    let sample = records.sample;
    let keys = Vec::from_iter(sample.with_role(Role::is_key).into_iter().take(MOST_KEYS));
    let is_free = |key: &usize| !picked.contains(key);
    let names = Vec::from_iter(
        keys.iter().copied().filter(|&key| !sample.role(key).is_time() && !sample.columns[key].contents.is_numeric),
    );
    let mut found =
        Vec::from_iter(country_groups(records, &names).filter(|groups| groups.columns().all(|key| is_free(&key))));
    if !is_grouped || values.is_empty() || !may_overlap(sample) {
        return found;
    }
    let (weights, cube) = (records.weights(values), Cube::of(records));
    if sample.is_whole {
        found.extend(named_subtotals(records, &weights, &Vec::from_iter(names.iter().copied().filter(is_free))));
        let label = names.iter().copied().filter(is_free).max_by_key(|&key| records.distinct(&[key]));
        let label = label.filter(|&label| found.iter().all(|known| known.column() != label));
        found.extend(label.and_then(|label| listed_subtotals(records, values, label)));
    }
    let is_taken = |key: usize, found: &[Exclusion]| {
        found.iter().any(|known| {
            known.column() == key || records.determines(key, known.column()) && records.determines(known.column(), key)
        })
    };
    let mut by_interest =
        Vec::from_iter(keys.iter().copied().filter(is_free).filter(|&key| records.distinct(&[key]) > 1));
    by_interest.sort_by_key(|key| !drawn.contains(key));
    for key in by_interest {
        if is_taken(key, &found) {
            continue;
        }
        let (mut codes, hold_more) = wholes(records, &weights, key, &cube);
        let is_shown = drawn.iter().any(|&shown| records.determines(shown, key));
        let texts = |codes: &[usize]| Vec::from_iter(codes.iter().map(|&code| sample.key(key).values[code].to_owned()));
        if hold_more && !is_shown {
            found.push(Exclusion::Parts { column: key, whole: texts(&codes).swap_remove(0) });
            continue;
        }
        // Those among the rows and the streams are found in the finished table.
        if !is_shown && cube.keys.contains(&key) {
            codes.extend(subtotals(records, &weights, key, &codes, &cube));
        }
        match levels(records, values, key, &cube).filter(|_| codes.is_empty() && !drawn.contains(&key)) {
            Some(levels) => {
                found.push(Exclusion::Parts { column: key, whole: texts(&levels[levels.len() - 1..]).swap_remove(0) })
            }
            None => found.extend((!codes.is_empty()).then(|| Exclusion::Totals { column: key, values: texts(&codes) })),
        }
    }
    found
}

/// A long run of events, each with a time or a number of its own, has no totals among it unless one is named.
pub(super) fn may_overlap(sample: &Sample<'_>) -> bool {
    let is_own = |&time: &usize| sample.columns[time].contents.are_all_different();
    sample.is_whole || !sample.with_role(|role| role == Role::Time).iter().any(is_own)
}

/// The values of a key that each hold everything, as the levels of a hierarchy do; the coarsest first.
pub(super) fn levels(records: &Subset<'_, '_>, values: &[usize], key: usize, cube: &Cube) -> Option<Vec<usize>> {
    let (sample, mut strata) = (records.sample, records.present(key));
    if !(2..=MOST_LEVELS).contains(&strata.len()) || sample.role(key).is_time() || values.is_empty() {
        return None;
    }
    let times = Vec::from_iter(cube.keys.iter().copied().filter(|&other| sample.role(other).is_time()));
    let (mut sums, mut counts) = (HashMap::<(u64, usize), [f64; MOST_LEVELS]>::default(), [0_usize; MOST_LEVELS]);
    let stratum = |code: usize| strata.iter().position(|&known| known == code).unwrap_or(0);
    records.codes(key).for_each(|code| counts[stratum(code)] += 1);
    for &column in values.iter().rev().take(6) {
        for ((group, code), weight) in
            records.combined(&times).into_iter().zip(records.codes(key)).zip(records.weights(&[column]))
        {
            sums.entry((group, column)).or_default()[stratum(code)] += weight;
        }
    }
    let overlap = |one: usize, other: usize| {
        let bits = Vec::from_iter(
            sums.values().filter(|sums| sums[one] > 0.0).map(|sums| agreement(sums[one], sums[other], 2)),
        );
        let is_share = sums.values().all(|sums| (sums[one] - 100.0).abs() < 1.0 || (sums[one] - 1.0).abs() < 0.01);
        3 * counts[one] <= 2 * counts[other]
            && !is_share
            && 2 * bits.iter().flatten().count() > bits.len()
            && bits.iter().flatten().sum::<f64>() >= SURE_BITS[0] - 2.0
    };
    let mut places = Vec::from_iter(
        (0..strata.len()).filter(|&one| (0..strata.len()).any(|other| overlap(one, other) || overlap(other, one))),
    );
    // Subtotals agree in pairs, where levels all agree.
    let size = |place: usize| sums.values().map(|sums| sums[place]).sum::<f64>();
    let largest = places.iter().map(|&place| size(place)).fold(0.0, f64::max);
    if places.iter().any(|&place| size(place) < 0.5 * largest) {
        return None;
    }
    places.sort_by_key(|&place| counts[place]);
    strata = places.into_iter().map(|place| strata[place]).collect();
    (!strata.is_empty()).then_some(strata)
}
