//! Which column holds the row labels, and whether the file seems to lack labels or a header.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::header::Header;
use super::records::Record;
use super::{ReadError, ReadOptions, number};
use crate::table::Labels;
use crate::text::{counted, quoted};

const KEY_NAMES: [&str; 16] = [
    "", "id", "key", "code", "zip", "no", "#", "index", "label", "name", "year", "month", "week", "day", "hour", "age",
];

pub(super) struct Labelling {
    pub column: Option<usize>,
    /// The first column only numbers the rows, and is neither label nor value.
    pub skips_first: bool,
}

pub(super) fn choose(
    sample: &[Record],
    header: &Header,
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Labelling, ReadError> {
    let rows: Vec<&Record> = sample.iter().filter(|row| !row.is_comment(header.width()) && row.length() > 1).collect();
    let cells = |column: usize| rows.iter().map(move |row| row.cell(column));
    let first = Vec::from_iter(cells(0));
    let counts_rows =
        |start: usize| !first.is_empty() && first.iter().zip(start..).all(|(cell, number)| *cell == number.to_string());
    let is_index = (counts_rows(0) || counts_rows(1)) && is_key_name(header.given_name(0)) && header.record.is_some();
    let labelled = |column: Option<usize>, skips_first: bool| Ok(Labelling { column, skips_first });
    if let Some(label) = &options.label {
        let column = header.column(label, "--label")?;
        let skips_first = is_index && column > 0 && options.values.is_empty();
        notices.extend(
            skips_first
                .then(|| "skipped the first column, which only numbers the rows; --values can name it".to_owned()),
        );
        return labelled(Some(column), skips_first);
    }
    if options.no_labels {
        return labelled(None, false);
    }
    if header.width() == 1 {
        notices.push("there is only one column, so the rows are numbered, as with --no-labels".into());
        return labelled(None, false);
    }
    let is_first_drawn = header.value_columns(&options.values)?.contains(&0);
    let is_numeric =
        first.iter().all(|cell| number::is_value(cell)) && first.iter().any(|cell| number::is_number(cell));
    let is_key = header.record.is_some() && is_key_name(header.given_name(0)) || are_keys(&first);
    if is_first_drawn || is_index || (is_numeric && !is_key) {
        let is_names = |&column: &usize| {
            !cells(column).any(number::is_value) && cells(column).collect::<HashSet<_>>().len() == rows.len()
        };
        // As `uniq -c` prints it: the only numbers come first, and one or two keys follow.
        let is_text = |column: usize| !cells(column).any(number::is_value);
        let keys_follow = !is_index && header.width() <= 3 && (1..header.width()).all(is_text);
        if let Some(column) = (1..header.width()).find(is_names).or(keys_follow.then_some(1)) {
            let why = if is_index { "only numbers the rows, and is skipped" } else { "holds numbers" };
            notices.push(format!(
                "took the labels from {}, as the first column {why}; --label picks another",
                quoted(&header.name(column))
            ));
            return labelled(Some(column), is_index);
        }
    }
    if is_first_drawn {
        return labelled(None, false);
    }
    let is_count = first.len() > 2 && first.iter().any(|cell| *cell != first[0]);
    if is_numeric
        && !(is_key
            && (is_count || is_key_name(header.given_name(0)) || first.iter().all(|cell| number::is_year(cell))))
    {
        notices.push(format!(
            "took the numbers in {} as labels; if they are values, use --no-labels",
            quoted(&header.name(0))
        ));
    }
    labelled(Some(0), false)
}

fn is_key_name(name: &str) -> bool {
    KEY_NAMES.contains(&name.to_lowercase().as_str()) || name.starts_with("Unnamed: ")
}

/// Years, or whole numbers that go up one at a time: numbers that name things.
fn are_keys(cells: &[&str]) -> bool {
    let numbers: Option<Vec<u64>> = cells.iter().map(|cell| cell.parse().ok()).collect();
    let steps_by_one =
        |numbers: Vec<u64>| numbers.len() > 2 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    cells.iter().all(|cell| number::is_year(cell)) || numbers.is_some_and(steps_by_one)
}

/// A notice if the names of the drawn columns look like a row of data.
pub(super) fn doubt_header(header: &Header, drawn: &[usize]) -> Option<String> {
    let names: Vec<&str> = drawn.iter().map(|&column| header.given_name(column)).collect();
    let is_data = names.iter().all(|name| number::is_value(name)) && names.iter().any(|name| number::is_number(name));
    let line = header.record.as_ref()?.line;
    let are_years = names.iter().all(|name| number::is_year(name));
    (is_data && !are_years)
        .then(|| format!("took the numbers on line {line} as column names; if they are data, use --no-header"))
}

/// A notice if some rows share a label.
pub(super) fn repeats(labels: &Labels) -> Option<String> {
    // Sorted hashes take far less room than a set of a million labels.
    let hash = |label: &str| BuildHasherDefault::<DefaultHasher>::default().hash_one(label);
    let mut hashes: Vec<u64> = labels.iter().map(hash).collect();
    hashes.sort_unstable();
    let mut repeated = hashes.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
    let example = repeated.next()?;
    let example = quoted(labels.iter().find(|label| hash(label) == example)?);
    let rows = counted(repeated.count() + 1, "row");
    Some(format!("kept {rows} with a repeated label, such as {example}; --rows and --columns can sum records"))
}
