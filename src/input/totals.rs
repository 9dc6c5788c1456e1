//! Leaving out a total row or column, which would take half of the picture.

use crate::table::{Labels, Table};
use crate::text::quoted;

const TOTAL_WORDS: [&str; 22] = [
    "total",
    "totals",
    "sum",
    "all",
    "overall",
    "totale",
    "totaal",
    "totalt",
    "gesamt",
    "insgesamt",
    "summe",
    "summa",
    "suma",
    "razem",
    "итого",
    "всего",
    "合計",
    "合计",
    "总计",
    "総計",
    "計",
    "합계",
];
/// Rounding may put a total off by half of the last digit for each part, but by no more than this.
const MAX_ROUNDING: f64 = 0.005;
/// Each candidate costs a pass over the table.
const MAX_CANDIDATES: usize = 4;

pub(super) fn remove(table: Table, notices: &mut Vec<String>) -> Table {
    let table = remove_total_record(table, notices);
    let rows = keep(table.row_labels(), "row", notices, |row| {
        (0..table.columns()).all(|column| is_sum(table.column(column).iter().copied(), row))
    });
    let columns = keep(table.column_labels(), "column", notices, |column| {
        (0..table.rows()).all(|row| is_sum(table.row(row), column))
    });
    table.select(&rows, &columns)
}

/// A long table's last line may be its grand total, which has a row and a column to itself.
fn remove_total_record(table: Table, notices: &mut Vec<String>) -> Table {
    let (row, column) = (table.rows() - 1, table.columns() - 1);
    let is_alone = [table.row_sums()[row], table.column_sum(column)] == [table.value(row, column); 2];
    let name = [table.row_label(row), table.column_label(column)].into_iter().find(|label| is_called_total(label));
    match name.filter(|_| is_alone && row > 0 && column > 0 && is_sum(table.row_sums().iter().copied(), row)) {
        Some(name) => {
            notices
                .push(format!("left out the record {}, the sum of the others; --keep-totals keeps it", quoted(name)));
            table.select(&Vec::from_iter(0..row), &Vec::from_iter(0..column))
        }
        None => table,
    }
}

/// The indices to keep: all but the last that is called a total and is one.
fn keep(labels: &Labels, kind: &str, notices: &mut Vec<String>, is_total: impl Fn(usize) -> bool) -> Vec<usize> {
    let named = (0..labels.len()).rev().filter(|&index| labels.len() > 1 && is_called_total(labels.get(index)));
    let candidates: Vec<usize> = named.take(MAX_CANDIDATES).collect();
    let total = candidates.iter().copied().find(|&index| is_total(index));
    if let Some(index) = total {
        notices.push(format!(
            "left out the {kind} {}, the sum of the others; --keep-totals keeps it",
            quoted(labels.get(index))
        ));
    } else if let Some(label) =
        candidates.iter().map(|&index| labels.get(index)).find(|label| label.eq_ignore_ascii_case("total"))
    {
        notices.push(format!("kept the {kind} {}, as it is not the sum of the others", quoted(label)));
    }
    (0..labels.len()).filter(|&index| Some(index) != total).collect()
}

fn is_called_total(label: &str) -> bool {
    let is_total_word = |word: &str| {
        TOTAL_WORDS.iter().any(|total| total.eq_ignore_ascii_case(word))
            || (!word.is_ascii() && TOTAL_WORDS.contains(&&*word.to_lowercase()))
    };
    label.split(|character: char| !character.is_alphabetic()).filter(|word| word.len() > 2).any(is_total_word)
}

fn is_sum(values: impl Iterator<Item = f64> + Clone, index: usize) -> bool {
    let total = values.clone().nth(index).unwrap_or(0.0);
    let (sum, count) = values.clone().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    let error = (sum - 2.0 * total).abs();
    let is_multiple = |unit: &f64| values.clone().all(|value| (value / unit - (value / unit).round()).abs() < 1e-6);
    let last_digit = || (0..7).map(|decimals| 0.1_f64.powi(decimals)).find(is_multiple).unwrap_or(1e-7);
    error <= 1e-9 * total || (error <= MAX_ROUNDING * total && error <= 0.5 * count * last_digit())
}
