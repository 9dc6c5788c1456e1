//! Records that would be counted twice, or added to others in another unit.

use crate::input::cell::number;
use crate::input::countries;

use crate::input::notice::{Cure, Notices, Rank};
use crate::input::profile::{Kind, Profile};
use crate::input::query::{Exclusion, Filter, Recipe, Relation, Rows};
use crate::input::words::Words;
use crate::support::text::{listed, quoted};

const UNITS: &str =
    "unit units uom measure unitmeasure unitofmeasure indicator indicatorname seriesname element naitem";

/// Where the same things are listed in several units, draws the first, or warns if it may not choose.
pub(super) fn keep_one_unit(profile: &mut Profile<'_>, recipe: &mut Recipe, may_choose: bool, notices: &mut Notices) {
    let keys = profile.of_kind(Kind::is_key);
    for &column in keys.iter().take(24) {
        let others =
            Vec::from_iter(keys.iter().copied().filter(|&key| key != column && !profile.determines(key, column)));
        let is_placed = [recipe.rows.column(), recipe.streams].contains(&Some(column))
            || recipe.filters.iter().any(|filter| filter.column == column);
        if is_placed
            || !profile.name(column).is(UNITS)
            || profile.columns[column].distinct < 2
            || others.is_empty()
            || profile.is_unique(&others)
        {
            continue;
        }
        // Beside one other key, a column of measures is simply a long table's streams.
        let is_unit = profile.name(column).has("unit units uom");
        if !is_unit && others.len() < 2 && profile.of_kind(Kind::is_quantity).len() == 1 {
            continue;
        }
        let (units, name) = (Vec::from_iter(profile.values(column)), profile.header.reference(column));
        let (first, second) = (units[0].to_owned(), units[1].to_owned());
        if may_choose {
            let text = format!(
                "{} mixes {} measures, so only {} is drawn; --where {} draws another",
                quoted(&name),
                units.len(),
                quoted(&first),
                quoted(&format!("{name}={second}")).replace('"', "'")
            );
            notices.add(Rank::Doubt, text).cured_by(Cure::Where(name, second));
            let filter = Filter::keeping(column, [&first]);
            profile.narrow(|record| record.cell(column) == first);
            recipe.filters.push(filter);
        } else {
            let text = format!("{} mixes {}; --where picks one", quoted(&name), listed(units, 3));
            notices.add(Rank::Doubt, text).cured_by(Cure::Where(name, first));
        }
    }
}

pub(super) fn exclusions(profile: &Profile<'_>, recipe: &Recipe, notices: &mut Notices) -> Vec<Exclusion> {
    let is_picked =
        |column: usize| recipe.filters.iter().any(|filter| filter.column == column && filter.relation == Relation::Is);
    let keys =
        Vec::from_iter(profile.of_kind(|kind| matches!(kind, Kind::Category | Kind::Identifier)).into_iter().take(24));
    let groups = groups(profile, &keys).filter(|groups| {
        !is_picked(groups.column())
            && !matches!(groups, Exclusion::Groups { codes: Some(codes), .. } if is_picked(*codes))
    });
    let groups = groups.filter(|groups| surely_overlap(profile, groups, notices));
    // Totals among the rows and the streams are found in the finished table.
    let is_summed_away = |&column: &usize| {
        matches!(recipe.rows, Rows::Grouped(rows) if rows != column)
            && recipe.streams != Some(column)
            && !is_picked(column)
    };
    groups
        .into_iter()
        .chain(keys.iter().copied().filter(is_summed_away).filter_map(|column| total(profile, recipe, column)))
        .collect()
}

/// Whether the sample has only countries there, by name, so that their groups may be yet to come.
fn starts_with_countries(profile: &Profile<'_>, column: usize) -> bool {
    let is_named = |name: &str| countries::is_country(name) && !countries::is_code(name);
    !profile.is_whole && profile.columns[column].distinct > 2 && profile.values(column).take(100).all(is_named)
}

fn groups(profile: &Profile<'_>, keys: &[usize]) -> Option<Exclusion> {
    let mostly = |column: usize, test: fn(&str) -> bool| {
        let some = Vec::from_iter(profile.values(column).take(100));
        let passing = some.iter().filter(|value| test(value)).count();
        passing > 1 && 5 * passing >= 2 * some.len()
    };
    let names = keys.iter().copied().filter(|&column| {
        (mostly(column, countries::is_country) && profile.values(column).any(countries::is_known_group))
            || starts_with_countries(profile, column)
    });
    let names = names.min_by_key(|&column| mostly(column, countries::is_code))?;
    // Sports bodies have codes of their own, which only partly agree with ISO's.
    let are_iso = |codes: usize| {
        let named = profile
            .records
            .iter()
            .step_by(profile.records.len().div_ceil(300))
            .filter(|record| countries::is_country(record.cell(names)));
        20 * named.clone().filter(|record| !countries::is_code(record.cell(codes))).count() <= named.count()
    };
    let codes = keys.iter().copied().find(|&codes| {
        codes != names && mostly(codes, countries::is_code) && profile.determines(names, codes) && are_iso(codes)
    });
    Some(Exclusion::Groups { names, codes })
}

/// A short list, such as USA, Europe and Japan, may hold no member of its groups.
fn surely_overlap(profile: &Profile<'_>, groups: &Exclusion, notices: &mut Notices) -> bool {
    let names = || profile.values(groups.column());
    let is_sure = matches!(groups, Exclusion::Groups { codes: Some(_), .. })
        || names().filter(|name| countries::is_country(name)).nth(9).is_some()
        || names().any(|name| Words::of(name).is("world"))
        || starts_with_countries(profile, groups.column());
    if let Some(group) = names().find(|name| countries::is_known_group(name)).filter(|_| !is_sure) {
        let text = format!(
            "kept {}, a group of countries; if it holds any of the others, --drop leaves it out",
            quoted(group)
        );
        notices.add(Rank::Doubt, text).cured_by(Cure::Drop(group.into()));
    }
    is_sure
}

/// The value of a key whose records add up to all the others.
fn total(profile: &Profile<'_>, recipe: &Recipe, column: usize) -> Option<Exclusion> {
    let mut sums = foldhash::HashMap::<&str, f64>::default();
    for record in &profile.records {
        *sums.entry(record.cell(column)).or_default() +=
            recipe.values.iter().take(20).filter_map(|&value| number::rough(record.cell(value))).sum::<f64>();
    }
    let all: f64 = profile.values(column).map(|value| sums[value]).sum();
    let is_total = |value: &&str| {
        let (sum, words) = (sums[value], Words::of(value));
        let is_named = words.says_total() || words.is("t both bothsexes persons world");
        let error = (all - 2.0 * sum).abs();
        sum > 0.0 && if is_named { error <= 0.05 * sum } else { sums.len() > 2 && sum > 1e3 && error <= 1e-6 * sum }
    };
    profile.values(column).find(is_total).map(|value| Exclusion::Total { column, value: value.to_owned() })
}
