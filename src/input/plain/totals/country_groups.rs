//! Groups of countries, such as "World" and "EU27", that stand in a column beside their members.

use crate::input::countries;
use crate::input::notice::{Notices, Override, Rank};
use crate::input::plain::subset::Subset;
use crate::input::query::{Exclusion, Filter};
use crate::input::words::{Concept, Words};
use crate::support::text::listed;

/// Returns the exclusion of the groups, if a key has them among its countries. A short list only
/// gets a warning.
pub(super) fn find(
    records: &Subset<'_, '_>,
    keys: &[usize],
    notices: &mut Notices,
) -> Option<Exclusion> {
    let names = keys
        .iter()
        .copied()
        .filter(|&key| has_groups(records, key))
        .min_by_key(|&key| mostly(records, key, countries::is_code))?;
    let codes = keys
        .iter()
        .copied()
        .find(|&key| key != names && are_codes_of(records, key, names));
    // A short list, such as USA, Europe and Japan, may hold no member of its groups.
    let is_long = records
        .values(names)
        .filter(|name| countries::is_country(name))
        .nth(9)
        .is_some();
    let has_world = || {
        records
            .values(names)
            .any(|name| Words::of(name).is(Concept::Everyone))
    };
    if codes.is_some() || is_long || groups_may_follow(records, names) || has_world() {
        return Some(Exclusion::Groups { names, codes });
    }
    let groups: Vec<&str> = records
        .values(names)
        .filter(|name| countries::is_known_group(name))
        .collect();
    let list = listed(&groups, 3);
    let fix = Override::Also(Filter::dropping(names, groups).text(records.sample.header));
    let text = format!(
        "{list} may hold some of the other countries; {} leaves it out",
        fix.option()
    );
    notices.add(Rank::Warning, text).overridden_by(fix);
    None
}

/// Returns whether at least two fifths of the column's first values pass the test.
fn mostly(records: &Subset<'_, '_>, column: usize, test: fn(&str) -> bool) -> bool {
    let some: Vec<&str> = records.values(column).take(100).collect();
    let passing = some.iter().filter(|value| test(value)).count();
    passing > 1 && 5 * passing >= 2 * some.len()
}

/// Returns whether the sample has only countries here, so that their groups may be yet to come.
fn groups_may_follow(records: &Subset<'_, '_>, column: usize) -> bool {
    !records.sample.is_whole
        && records
            .values(column)
            .take(100)
            .all(countries::is_current_country)
}

fn has_groups(records: &Subset<'_, '_>, column: usize) -> bool {
    // The few cells that were judged come first, as listing all of a column's values is slow.
    let judged = foldhash::HashSet::from_iter(&records.sample.contents(column).cells);
    judged.into_iter().any(|cell| countries::is_country(cell))
        && mostly(records, column, countries::is_country)
        && (records.values(column).any(countries::is_known_group)
            || groups_may_follow(records, column))
}

/// Returns whether one column has the ISO codes of the other's countries. Sports bodies have codes
/// of their own.
fn are_codes_of(records: &Subset<'_, '_>, codes: usize, names: usize) -> bool {
    if !mostly(records, codes, countries::is_code) || !records.determines(names, codes) {
        return false;
    }
    let some = records
        .spread(300)
        .records
        .into_iter()
        .map(|record| &records.sample.records[record]);
    let named = some.filter(|record| {
        countries::is_code(record.cell(names)) || countries::is_current_country(record.cell(names))
    });
    let uncoded = named
        .clone()
        .filter(|record| !countries::is_code(record.cell(codes)));
    20 * uncoded.count() <= named.count()
}
