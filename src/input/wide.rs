//! The usual shape: a row of the file is a row of the table.

use std::collections::HashSet;

use super::header::{Header, unguarded};
use super::limits::check_size;
use super::pivot::Pivot;
use super::records::Records;
use super::tally::{self, Tally};
use super::{Decimal, ReadError, ReadOptions, body, labelling, number};
use crate::table::{Labels, Table};
use crate::text::{counted, listed, quoted};

struct Column {
    field: usize,
    tally: Tally,
    /// As read with a decimal point.
    values: Vec<f64>,
    /// The rows that a decimal comma would read otherwise.
    with_comma: Vec<(usize, f64)>,
}

impl Column {
    fn into_values(mut self, decimal: Decimal) -> Vec<f64> {
        if decimal == Decimal::Comma {
            self.with_comma.iter().for_each(|&(row, value)| self.values[row] = value);
        }
        self.values
    }
}

pub(super) fn read(
    records: &mut Records<'_>,
    header: &Header,
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Table, ReadError> {
    let labelling = labelling::choose(records.sample.make_contiguous(), header, options, notices)?;
    let is_chosen = !options.values.is_empty();
    let fields = if is_chosen {
        header.value_columns(&options.values)?
    } else {
        (usize::from(labelling.skips_first)..header.width()).filter(|&field| Some(field) != labelling.column).collect()
    };
    let new_column =
        |field| Column { field, tally: Tally::new(&header.name(field)), values: Vec::new(), with_comma: Vec::new() };
    let mut columns: Vec<Column> = fields.into_iter().map(new_column).collect();
    // Three columns may turn out to be two keys and a value, so the likelier key is kept as text too.
    let may_be_long = header.width() == 3 && columns.len() == 2 && !is_chosen && options.label.is_none();
    let numbers = |field: usize| records.sample.iter().filter(|row| number::is_number(row.cell(field))).count();
    let key = usize::from(may_be_long && numbers(columns[1].field) == 0);
    let (mut labels, mut second_keys) = (Labels::default(), Labels::default());

    body::for_each_row(records, header, notices, |record| {
        let row = labels.len();
        check_size(row + 1, columns.len(), labels.bytes() + second_keys.bytes(), record.line)?;
        match labelling.column {
            Some(column) => labels.push(unguarded(record.cell(column))),
            None => labels.push(&(row + 1).to_string()),
        }
        if may_be_long {
            second_keys.push(record.cell(columns[key].field));
        }
        for column in &mut columns {
            let [point, comma] = column.tally.read(record.cell(column.field), record.line, options.decimal);
            column.values.push(point);
            if comma != point {
                column.with_comma.push((row, comma));
            }
        }
        Ok(())
    })?;

    if let Some(label) = labelling.column.filter(|_| may_be_long)
        && is_long(&labels, &second_keys, &columns[key], &columns[1 - key])
    {
        let (fields, column) = ([label, columns[key].field, columns[1 - key].field], columns.remove(1 - key));
        let decimal = tally::conclude(&[&column.tally], records.delimiter(), notices)?;
        let [rows, streams, values] = fields.map(|field| quoted(&header.name(field)));
        notices.push(format!("read as a long table, as with --rows {rows} --columns {streams} --values {values}"));
        let mut pivot = Pivot::default();
        for ((row, stream), value) in labels.iter().zip(second_keys.iter()).zip(column.into_values(decimal)) {
            pivot.add(row, stream, [value; 2], 1)?;
        }
        return Ok(pivot.into_table(header.given_name(label), decimal, true, notices));
    }

    let is_unused = |column: &Column| {
        header.given_name(column.field).is_empty() && !column.tally.has_numbers() && !column.tally.is_text()
    };
    columns.retain(|column| is_chosen || !is_unused(column));
    let (text, columns): (Vec<Column>, Vec<Column>) =
        columns.into_iter().partition(|column| !is_chosen && column.tally.is_text());
    if columns.is_empty() || (!text.is_empty() && !columns.iter().any(|column| column.tally.has_numbers())) {
        return Err(no_numbers(header, &text, records.delimiter()));
    }
    let decimal =
        tally::conclude(&Vec::from_iter(columns.iter().map(|column| &column.tally)), records.delimiter(), notices)?;
    if !text.is_empty() {
        let names = listed(text.iter().map(|column| column.tally.name.as_str()), 5);
        notices.push(format!("skipped {}: {names}", counted(text.len(), "text column")));
        notices.extend(text.iter().filter_map(|column| column.tally.lost_numbers()).take(5));
    }
    notices.extend(labelling::doubt_header(header, &Vec::from_iter(columns.iter().map(|column| column.field))));
    notices.extend(labelling::repeats(&labels));

    let names = columns.iter().map(|column| &column.tally.name).collect();
    let mut values = Vec::with_capacity(labels.len() * columns.len());
    columns.into_iter().for_each(|column| values.extend(column.into_values(decimal)));
    let corner = labelling.column.map_or("", |column| header.given_name(column));
    Ok(Table::from_columns(corner.to_owned(), labels, names, values))
}

/// Two columns of keys that both repeat, and one of numbers.
fn is_long(first: &Labels, second: &Labels, keys: &Column, values: &Column) -> bool {
    if !(keys.tally.is_text() || second.iter().all(number::is_year))
        || values.tally.is_text()
        || !values.tally.has_numbers()
    {
        return false;
    }
    let distinct = |keys: &Labels| keys.iter().collect::<HashSet<_>>().len();
    (2..second.len()).contains(&distinct(second)) && distinct(first) < first.len()
}

fn no_numbers(header: &Header, text: &[Column], delimiter: char) -> ReadError {
    // A column with any numbers in it was meant to be drawn, so its first word is the fault.
    let mixed: Vec<&Tally> =
        text.iter().map(|column| &column.tally).filter(|tally| tally.has_numbers() && text.len() == 1).collect();
    if let Err(error) = tally::conclude(&mixed, delimiter, &mut Vec::new()) {
        return error;
    }
    let names: Vec<String> = (0..header.width()).map(|field| header.name(field)).collect();
    let all = listed(names.iter().map(String::as_str), 60);
    ReadError::new(match &names[..] {
        [first, second, ..] => format!(
            "no column of numbers besides the labels; to count records, name two keys, as in --rows {} --columns {}. The columns are {all}",
            quoted(first),
            quoted(second)
        ),
        _ => format!("no column of numbers, only the text column {all}; if it should be several, give --delimiter"),
    })
}
