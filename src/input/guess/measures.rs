//! Which columns are drawn.

use crate::input::cell::number;
use crate::input::notice::{Cure, Notices, Rank};
use crate::input::profile::{Kind, Profile};
use crate::input::query::{Recipe, Rows};
use crate::input::{ReadError, ReadOptions};
use crate::support::text::{counted, listed, quoted};

const AMOUNTS: &str = "amount amt duration total sum sales revenue cost spend spent paid payment value quantity qty count units \
    volume fare debit betrag montant importe";
const NOT_ADDITIVE: &str = "bytes age temp temperature length depth height width mass weight score rating price speed latency \
    duration delay distance time ms mag magnitude level ph humidity pressure elevation altitude";

/// The columns that can be added up, or failing those the shares, or the signed ones.
pub(super) fn drawable(profile: &Profile<'_>, used: &[usize], options: &ReadOptions) -> Vec<usize> {
    // With `--negative`, the user expects negative values.
    let is_measure = |kind| kind == Kind::Measure || (kind == Kind::Signed && options.negative.is_some());
    let unused = |mut columns: Vec<usize>| {
        columns.retain(|column| !used.contains(column));
        columns
    };
    let tiers = [
        profile.of_kind(is_measure),
        profile.of_kind(|kind| kind == Kind::Share),
        profile.of_kind(|kind| kind == Kind::Signed),
    ];
    tiers.into_iter().map(unused).find(|columns| !columns.is_empty()).unwrap_or_default()
}

/// The one column that raw records are summed by, if one is plainly an amount.
pub(super) fn amount(profile: &Profile<'_>) -> Option<usize> {
    let quantities = profile.of_kind(|kind| matches!(kind, Kind::Measure | Kind::Signed));
    let named = AMOUNTS
        .split_whitespace()
        .find_map(|word| quantities.iter().copied().find(|&column| profile.name(column).has(word)));
    named.or(match profile.of_kind(|kind| kind == Kind::Measure)[..] {
        [only] if is_additive(profile, only) && (profile.header.exists() || profile.columns.len() < 5) => Some(only),
        _ => None,
    })
}

pub(super) fn is_additive(profile: &Profile<'_>, column: usize) -> bool {
    profile.columns[column].kind == Kind::Measure && !profile.name(column).has(NOT_ADDITIVE)
}

pub(super) fn choose(
    profile: &Profile<'_>,
    recipe: &Recipe,
    options: &ReadOptions,
    notices: &mut Notices,
) -> Result<Vec<usize>, ReadError> {
    let (header, used) = (profile.header, Vec::from_iter(recipe.rows.column()));
    let mut values = drawable(profile, &used, options);
    if options.no_labels
        && profile.columns[0].is_numeric
        && !values.contains(&0)
        && profile.columns[0].kind == Kind::Category
    {
        values.insert(0, 0);
    }
    if values.is_empty()
        && !matches!(recipe.rows, Rows::Grouped(_))
        && profile.of_kind(|kind| kind == Kind::Empty).iter().all(|column| used.contains(column))
    {
        return Err(no_numbers(profile, &used));
    }
    let is_named = |names: &str| values.len() < 20 && values.iter().any(|&column| profile.name(column).has(names));
    if is_named("used") && is_named("free avail available") && !recipe.keep_totals {
        for whole in values.extract_if(.., |column| profile.name(*column).has("size blocks total capacity inodes")) {
            let text = format!(
                "left out the column {}, which holds what is used and free; --keep-totals keeps it",
                quoted(&header.name(whole))
            );
            notices.add(Rank::Dropped, text).cured_by(Cure::KeepTotals);
        }
    }
    // A column that starts blank may fill later.
    if !values.is_empty() || !matches!(recipe.rows, Rows::Grouped(_)) {
        let is_named_blank = |&column: &usize| !header.given_name(column).is_empty() && !used.contains(&column);
        values.extend(profile.of_kind(|kind| kind == Kind::Empty).into_iter().filter(is_named_blank));
        values.sort_unstable();
    }
    if values.is_empty() && !matches!(recipe.rows, Rows::Grouped(_)) {
        return Err(no_numbers(profile, &used));
    }
    report_left_out(profile, &used, &values, matches!(recipe.rows, Rows::Grouped(_)), notices);
    Ok(values)
}

fn report_left_out(profile: &Profile<'_>, used: &[usize], values: &[usize], is_summed: bool, notices: &mut Notices) {
    let header = profile.header;
    let is_left = |column: &usize| !used.contains(column) && values.binary_search(column).is_err();
    let left = profile.of_kind(|kind| !matches!(kind, Kind::Empty | Kind::Measure)).into_iter().filter(is_left);
    let (numeric, mut text): (Vec<usize>, Vec<usize>) = left.partition(|&column| profile.columns[column].is_numeric);
    // A column that always says the same tells no row from another.
    text.retain(|&column| profile.columns[column].distinct > 1 || profile.records.len() == 1);
    if !numeric.is_empty() {
        let why = |&column: &usize| match profile.columns[column].kind {
            Kind::Index => format!("{} (it only numbers the rows)", quoted(&header.name(column))),
            kind => format!("{} ({})", quoted(&header.name(column)), kind.name()),
        };
        let more = if numeric.len() > 6 { format!(" and {} more", numeric.len() - 6) } else { String::new() };
        let text = format!(
            "left out {}{more}; --values picks the columns to draw",
            Vec::from_iter(numeric.iter().take(6).map(why)).join(", ")
        );
        notices
            .add(Rank::Dropped, text)
            .cured_by(Cure::AddValues(numeric.iter().map(|&column| header.reference(column)).collect()));
    }
    if !text.is_empty() && !is_summed {
        let names = Vec::from_iter(text.iter().map(|&column| header.name(column)));
        let text = format!(
            "skipped {}: {}; --label names the rows by one",
            counted(text.len(), "text column"),
            listed(names.iter().map(String::as_str), 5)
        );
        notices.add(Rank::Skipped, text);
    }
}

fn no_numbers(profile: &Profile<'_>, used: &[usize]) -> ReadError {
    let header = profile.header;
    // A lone column with any numbers in it was meant to be drawn, so its first word is the fault.
    if let [column] = Vec::from_iter((0..header.width()).filter(|column| !used.contains(column)))[..]
        && profile.records.iter().any(|record| number::is_number(record.cell(column)))
        && let Some(record) = profile.records.iter().find(|record| !number::is_value(record.cell(column)))
    {
        return ReadError::in_cell(
            record.line,
            &header.name(column),
            format!(
                "{} is not a number; leave the row out with --where, or count records with --rows",
                quoted(record.cell(column))
            ),
        );
    }
    let names = Vec::from_iter((0..header.width()).map(|column| header.name(column)));
    let all = listed(names.iter().map(String::as_str), 60);
    let error = ReadError::new(match &names[..] {
        [first, second, ..] => format!(
            "no column of numbers besides the keys; to count records, name one or two, as in --rows {} --columns {}. The columns are {all}",
            quoted(first),
            quoted(second)
        ),
        _ => format!(
            "no column of numbers, only the text column {all}; count its values with --rows 1, or if it should be several, give --delimiter"
        ),
    });
    error.answered_by([Cure::Choose])
}
