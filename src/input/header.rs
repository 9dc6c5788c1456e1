//! Finding the line of column names among titles and comments.

use super::records::{Record, Records};
use super::{ReadError, ReadOptions, number};
use crate::text::{counted, listed, needs_guard, quoted};

pub(super) struct Header {
    /// One for each field of a row; blank where the file gives none.
    names: Vec<String>,
    /// `None` under `--no-header`.
    pub record: Option<Record>,
}

impl Header {
    pub fn width(&self) -> usize {
        self.names.len()
    }

    /// The name as the file has it, which may be blank.
    pub fn given_name(&self, column: usize) -> &str {
        &self.names[column]
    }

    pub fn name(&self, column: usize) -> String {
        if self.names[column].is_empty() { format!("column {}", column + 1) } else { self.names[column].clone() }
    }

    /// The column that the user means: by name, by name in another case, or by number.
    pub fn column(&self, wanted: &str, option: &str) -> Result<usize, ReadError> {
        let wanted = wanted.trim();
        let names: Vec<String> = (0..self.width()).map(|column| self.name(column)).collect();
        let exact = names.iter().position(|name| name == wanted);
        let loose = || names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
        let numbered =
            || wanted.parse().ok().filter(|number| (1..=self.width()).contains(number)).map(|number: usize| number - 1);
        exact.or_else(loose).or_else(numbered).ok_or_else(|| {
            let real = listed(names.iter().map(String::as_str), 60);
            ReadError::new(format!("{option}: there is no column {}; the columns are {real}", quoted(wanted)))
        })
    }

    /// The columns of `--values`, where a name that holds a comma may be given whole.
    pub fn value_columns(&self, values: &[String]) -> Result<Vec<usize>, ReadError> {
        match self.column(&values.join(","), "--values") {
            Ok(column) if values.len() > 1 => Ok(vec![column]),
            _ => values.iter().map(|name| self.column(name, "--values")).collect(),
        }
    }
}

/// A label without the apostrophe that keeps a spreadsheet from running it.
pub(super) fn unguarded(label: &str) -> &str {
    label.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(label)
}

/// Takes the header, and all that comes before it, off the front of the records.
pub(super) fn find(
    records: &mut Records<'_>,
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Header, ReadError> {
    let sample = records.sample.make_contiguous();
    if sample.is_empty() {
        return Err(ReadError::new("nothing to draw: the input is empty"));
    }
    let width = usual_length(sample);
    if options.no_header {
        let longest = sample.iter().filter(|record| !record.is_comment(width)).map(Record::length).max();
        return Ok(Header { names: vec![String::new(); longest.unwrap_or(1)], record: None });
    }
    let index = if options.skip_rows > 0 && !sample[0].is_comment(width) { 0 } else { header_index(sample, width) };
    if index > 0 {
        let (lines, first) = (counted(index, "line"), quoted(sample[0].cell(0)));
        notices.push(format!("skipped {lines} above the header, from {first}; --skip-rows sets how many"));
    }
    let record = sample[index].clone();
    let rows: Vec<&Record> =
        sample[index + 1..].iter().filter(|row| row.has_number() && !row.is_comment(width)).collect();
    let mut names: Vec<String> = record.cells().map(|name| unguarded(name).to_owned()).collect();
    if record.is_comment(width) {
        names[0] = names[0].trim_start_matches(['#', '/', ' ']).to_owned();
    }
    let is_one_short =
        rows.iter().all(|row| row.fields() == names.len() + 1) && rows.iter().any(|row| row.length() > record.length());
    if is_one_short {
        notices.push("the header is one name short, as R writes it; took the unnamed first column as labels".into());
        names.insert(0, String::new());
    }
    // A blank name at the end is a trailing separator, unless most rows have something under it.
    let is_used = |length: usize| 2 * rows.iter().filter(|row| row.length() >= length).count() > rows.len();
    while names.len() > 1 && names[names.len() - 1].is_empty() && !is_used(names.len()) {
        names.pop();
    }
    records.sample.drain(..=index);
    Ok(Header { names, record: Some(record) })
}

/// How many cells the table's rows fill: the upper quartile, since blanks shorten rows.
fn usual_length(sample: &[Record]) -> usize {
    let has_numbers = sample.iter().any(Record::has_number);
    let rows = sample.iter().filter(|record| !record.is_comment(0) && (record.has_number() || !has_numbers));
    let mut lengths: Vec<usize> = rows.map(Record::length).collect();
    lengths.sort_unstable();
    lengths
        .get(lengths.len() * 3 / 4)
        .copied()
        .unwrap_or(1)
        .min(lengths.iter().rev().nth(1).copied().filter(|_| !has_numbers).unwrap_or(usize::MAX))
}

/// The fullest line above the first full row of data.
fn header_index(sample: &[Record], width: usize) -> usize {
    let filled = |record: &Record| record.cells().skip(1).filter(|cell| !cell.is_empty()).count();
    let is_data = |record: &Record| {
        let years = record.cells().skip(1).filter(|cell| number::is_year(cell)).count();
        let values = record
            .cells()
            .skip(usize::from(width > 1))
            .filter(|cell| !cell.is_empty() && number::is_value(cell))
            .count();
        record.length() >= width && values > years && !record.is_comment(width)
    };
    let data = sample.iter().position(is_data);
    let above = &sample[..data.unwrap_or(sample.len())];
    let rank = |&(index, record): &(usize, &Record)| {
        // Among equals a blank line sets the header off from what is above it; else the first wins.
        let is_set_off = data.is_some() && record.follows_blank && (!record.has_number() || filled(record) > 1);
        let is_set_off = is_set_off && !sample.get(index + 1).is_some_and(|next| next.follows_blank);
        (record.length().min(width), filled(record).min(width - 1), is_set_off, std::cmp::Reverse(index))
    };
    let fullest = above.iter().enumerate().filter(|(_, record)| !record.is_comment(width)).max_by_key(rank);
    let Some(data) = data else { return fullest.map_or(0, |(index, _)| index) };
    let is_title = |&(index, record): &(usize, &Record)| {
        let is_set_apart = sample[index + 1].follows_blank && record.length() < width;
        is_set_apart || (record.length() == 1 && width > 2)
    };
    match fullest.filter(|fullest| !is_title(fullest)) {
        Some((index, _)) => index,
        None if above.last().is_some_and(|comment| comment.length() == width) => data - 1,
        None => data,
    }
}
