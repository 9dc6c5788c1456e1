//! Column names from a header of several lines.

use std::collections::HashSet;

use super::header::unguarded;
use crate::input::read::cell::number;
use crate::input::read::format::Record;
use crate::input::words::{Concept, Words};
use crate::time;

/// The first rows of data, which tell what each column holds.
pub(super) struct FirstRows<'a>(pub Vec<&'a Record>);

impl FirstRows<'_> {
    /// Returns whether most of the column's cells that are not blank pass the test.
    pub fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let cells = self
            .0
            .iter()
            .map(|row| row.cell(column))
            .filter(|cell| !cell.is_empty());
        2 * cells.clone().filter(|cell| test(cell)).count() > cells.count()
    }

    pub fn value_columns(&self, width: usize) -> Vec<usize> {
        (1..width)
            .filter(|&column| self.mostly(column, number::is_number))
            .collect()
    }
}

/// Returns whether the line gives each of the columns a name of its own.
pub(super) fn names_all(line: &Record, columns: &[usize]) -> bool {
    let mut seen = HashSet::from([""]);
    columns.iter().all(|&column| seen.insert(line.cell(column)))
}

/// Returns whether the line gives units, types, tags or ids, and not names.
fn is_about_columns(line: &Record, rows: &FirstRows<'_>) -> bool {
    let is_unit = |cell: &str| cell.starts_with(['(', '[', '#']) && !number::is_value(cell);
    let is_type =
        |cell: &str| Words::of(cell.split('(').next().unwrap_or(cell)).is(Concept::DataType);
    let is_over_times = || rows.mostly(0, |cell| time::parse(cell).is_some());
    let is_tagged = Words::of(line.cell(0)).is(Concept::AboutColumns)
        && (!line.has_number() || is_over_times());
    let is_id = |cell: &str| {
        cell.len() > 2 && cell.starts_with('0') && cell.bytes().all(|byte| byte.is_ascii_digit())
    };
    let all =
        |test: &dyn Fn(&str) -> bool| line.filled().next().is_some() && line.filled().all(test);
    is_tagged
        || holds_json(line)
        || all(&is_unit)
        || (all(&is_type) && is_type(line.cell(0)))
        || (all(&is_id) && time::parse(line.cell(0)).is_none() && is_over_times())
}

/// Returns whether each cell is a JSON object, as in the last header line that Qualtrics writes.
fn holds_json(line: &Record) -> bool {
    line.cells().all(|cell| cell.starts_with("{\""))
}

/// Returns whether the line names the items of questions that span several columns, as SurveyMonkey
/// writes them. It is blank under the first names, and fills every column that has none.
fn names_items(questions: &Record, line: &Record) -> bool {
    let mut unnamed = (1..line.length())
        .filter(|&column| questions.cell(column).is_empty())
        .peekable();
    let starts_blank =
        (0..2).all(|column| line.cell(column).is_empty() && !questions.cell(column).is_empty());
    starts_blank
        && !line.has_number()
        && unnamed.peek().is_some()
        && unnamed.all(|column| !line.cell(column).is_empty())
}

fn filled_in<'a>(line: &'a Record, columns: &[usize]) -> impl Iterator<Item = &'a str> {
    columns
        .iter()
        .map(|&column| line.cell(column))
        .filter(|cell| !cell.is_empty())
}

/// Returns whether `line` belongs to the header that stands above it.
pub(super) fn continues(
    above: &[Record],
    line: &Record,
    rows: &FirstRows<'_>,
    width: usize,
) -> bool {
    let columns = rows.value_columns(width);
    let first = line.cell(0);
    if columns.is_empty() || line.follows_blank {
        return false;
    }
    if line.filled().next().is_none() {
        return above.len() > 1 && line.fields.len() >= width && time::parse(first).is_none();
    }
    let cells = || filled_in(line, &columns);
    let has_only_words = |line: &Record| {
        filled_in(line, &columns).next().is_some()
            && !filled_in(line, &columns).any(number::is_value)
    };
    let are_words = has_only_words(line);
    let is_named = above.iter().any(|names| names_all(names, &columns));
    let are_years = !is_named && cells().count() > 1 && cells().all(number::is_year);
    let has_no_label = (first.is_empty() || first == above[0].cell(0))
        && rows.0.iter().all(|row| row.cell(0) != first);
    let is_no_time =
        time::parse(first).is_none() && rows.mostly(0, |cell| time::parse(cell).is_some());
    // Above the first time, a line of numbers describes the columns if a line of words still
    // follows it.
    let mut untimed = rows
        .0
        .iter()
        .take_while(|row| time::parse(row.cell(0)).is_none());
    is_about_columns(line, rows)
        || matches!(above, [questions] if names_items(questions, line))
        || (is_no_time && untimed.any(|row| has_only_words(row)))
        || (are_words && (has_no_label || is_no_time || !is_named))
        || (are_years && (has_no_label || is_no_time || Words::of(first).is(Concept::Year)))
}

/// Returns whether `line` spans the columns of the header below it, as a title does not.
pub(super) fn spans(line: &Record, below: &Record, width: usize) -> bool {
    let is_name = |cell: &str| !number::is_number(cell) || number::is_year(cell);
    let spanned = line.filled().count() + usize::from(line.cell(0).is_empty());
    !below.follows_blank
        && line.fields.len() + 1 >= width
        && spanned >= 2
        && line.filled().all(is_name)
        && !line.is_comment(width)
}

/// Returns the topmost line that names every column of values, or else the lines joined. `joins`
/// asks for the latter.
pub(super) fn of(lines: &[Record], rows: &FirstRows<'_>, joins: bool) -> Vec<String> {
    let width = lines
        .iter()
        .map(|line| line.fields.len())
        .max()
        .unwrap_or(0);
    let columns = rows.value_columns(width);
    // A line between two header lines is part of the header.
    let about: Vec<_> = (1..lines.len())
        .filter(|&place| is_about_columns(&lines[place], rows))
        .collect();
    let is_about = |place: &usize| {
        about.first().is_some_and(|first| first <= place) && about.last() >= Some(place)
    };
    let naming: Vec<_> = (0..lines.len())
        .filter(|place| !is_about(place))
        .map(|place| &lines[place])
        .collect();
    let lowest = |column: usize| {
        naming
            .iter()
            .rev()
            .map(|line| line.cell(column))
            .find(|cell| !cell.is_empty())
            .unwrap_or_default()
    };
    let spanning: Vec<_> = naming
        .iter()
        .copied()
        .filter(|line| line.filled().next().is_some())
        .collect();
    let whole = spanning
        .iter()
        .find(|line| spanning.len() == 1 || (!joins && names_all(line, &columns)));
    let joined = |column: usize| {
        let mut parts: Vec<_> = spanning
            .iter()
            .enumerate()
            .filter_map(|(place, line)| {
                // A merged cell is written in its first column only.
                let from = if place + 1 < spanning.len() {
                    1
                } else {
                    column
                };
                (from..=column)
                    .rev()
                    .map(|column| line.cell(column))
                    .find(|cell| !cell.is_empty() && !cell.starts_with("Unnamed: "))
            })
            .collect();
        parts.dedup();
        parts.join(" ")
    };
    let names_first = lines.iter().any(holds_json);
    let is_item = |column: usize| {
        let [questions, items] = lines else {
            return false;
        };
        names_items(questions, items)
            && questions.cell(column + 1).is_empty()
            && !items.cell(column + 1).is_empty()
    };
    let name = |column: usize| match whole.map(|line| line.cell(column)) {
        Some(_) if is_item(column) => unguarded(lowest(column)).to_owned(),
        Some(name) if (column > 0 || names_first) && !name.is_empty() => unguarded(name).to_owned(),
        None if columns.binary_search(&column).is_ok() => joined(column),
        _ => unguarded(lowest(column)).to_owned(),
    };
    (0..width).map(name).collect()
}
