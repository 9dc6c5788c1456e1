//! Finding the header among titles and comments, or finding that there is none.

use super::header::Header;
use super::names::{self, FirstRows};
use super::tables::opens_table;
use crate::input::notice::{Notices, Override, Rank};
use crate::input::read::cell::number;
use crate::input::read::format::{HeaderHint, Record, Records};
use crate::input::words::{Concept, Words};
use crate::input::{ReadError, ReadOptions};
use crate::support::text::{counted, quoted};
use crate::time::{self, Period};

use std::ops::Range;

const SEARCHED_RECORDS: usize = 100;
const MOST_LINES: usize = 12;
/// Takes the header, and all that comes before it, off the front of the records.
pub(super) fn take(
    records: &mut Records<'_>,
    options: &ReadOptions,
    notices: &mut Notices,
) -> Result<Header, ReadError> {
    let hint = records.heading();
    if let Some(log) = records.log() {
        return Ok(Header {
            names: log.names.clone(),
            is_derived: true,
            first_extra: Some(log.own_columns()),
            ..Header::default()
        });
    }
    let sample = first_table(records.peek(SEARCHED_RECORDS)?);
    if sample.is_empty() {
        return Err(ReadError::empty_input());
    }
    if hint == HeaderHint::Names && !options.no_header && options.header_rows.is_none() {
        let header = Header {
            names: sample[0].cells().map(String::from).collect(),
            lines: vec![sample[0].clone()],
            ..Header::default()
        };
        records.ahead.pop_front();
        return Ok(header);
    }

    // A JSON record may have no cell at all, but a table has a column.
    let width = usual_length(sample).max(1);
    let is_counted = hint == HeaderHint::Counts && options.header_rows.is_none();
    if options.no_header || options.header_rows == Some(0) || is_counted {
        return Ok(unnamed(sample, width));
    }

    let is_placed =
        hint == HeaderHint::Names || (options.skip_rows > 0 && !sample[0].is_comment(width));
    let main_line = if is_placed {
        0
    } else {
        header_index(sample, width)
    };
    let is_guessed = hint == HeaderHint::Unknown && options.header_rows.is_none();
    let search = HeaderSearch {
        sample,
        width,
        main_line,
        is_guessed,
    };
    let lines = search.lines(options);
    search.report(&lines, notices);
    let mut header = if lines.is_empty() {
        unnamed(&sample[main_line..], width)
    } else {
        let names = names::of(
            &sample[lines.clone()],
            &search.rows_from(lines.end),
            !is_guessed,
        );
        fitted(
            names,
            &sample[lines.clone()],
            &sample[lines.end..],
            width,
            notices,
        )
    };
    let above = sample[..lines.start].last();
    header.band = above
        .filter(|line| line.cells().any(|cell| cell.contains("---")))
        .cloned();
    records.ahead.drain(..lines.end);
    Ok(header)
}

/// Returns a header with no names, as wide as the longest record.
fn unnamed(sample: &[Record], width: usize) -> Header {
    let longest = sample
        .iter()
        .filter(|record| !record.is_comment(width))
        .map(Record::length)
        .max();
    Header {
        names: vec![String::new(); longest.unwrap_or(1).max(1)],
        ..Header::default()
    }
}

/// The search for the header's lines among the first records.
struct HeaderSearch<'a> {
    sample: &'a [Record],
    width: usize,
    /// The line that is likeliest to name the columns.
    main_line: usize,
    /// Neither the format nor an option says how many lines the header has.
    is_guessed: bool,
}

impl HeaderSearch<'_> {
    fn rows_from(&self, line: usize) -> FirstRows<'_> {
        let rows = self
            .sample
            .iter()
            .skip(line)
            .filter(|row| row.length() > 1 && !row.is_comment(self.width));
        FirstRows(rows.take(40).collect())
    }

    /// Returns the header's lines. There are none if the main line is a row like the others.
    fn lines(&self, options: &ReadOptions) -> Range<usize> {
        let Self {
            sample,
            width,
            main_line,
            is_guessed,
        } = *self;
        if is_guessed
            && !is_named_by(options, &sample[main_line])
            && is_row(&sample[main_line], &self.rows_from(main_line + 1), width)
        {
            return main_line..main_line;
        }
        let mut lines = main_line..main_line + 1;
        while lines.start > 0
            && lines.len() < 4
            && names::spans(&sample[lines.start - 1], &sample[lines.start], width)
        {
            lines.start -= 1;
        }
        let continues = |end: usize| {
            names::continues(
                &sample[main_line..end],
                &sample[end],
                &self.rows_from(end + 1),
                width,
            )
        };
        while is_guessed
            && lines.len() < MOST_LINES
            && lines.end < sample.len()
            && continues(lines.end)
        {
            lines.end += 1;
        }
        if let Some(count) = options.header_rows {
            lines.end = lines.start.saturating_add(count).min(sample.len());
        }
        lines
    }

    /// Tells what was guessed about the header.
    fn report(&self, lines: &Range<usize>, notices: &mut Notices) {
        if lines.start > 0 {
            let count = counted(lines.start, "line");
            let first = quoted(self.sample[0].cell(0));
            notices.add(
                Rank::Skipped,
                format!(
                    "skipped {count} above the header, from {first}; --skip-rows sets how many"
                ),
            );
        }
        if !self.is_guessed {
            return;
        }
        let line = self.sample[lines.start].line;
        let names = &self.sample[self.main_line];
        let is_value = |name: &str| number::is_value(name) && !number::is_year(name);
        if lines.is_empty() {
            let text = format!(
                "read line {line} as data, since it is like the rest; if it names the columns, \
                 use --header-rows 1"
            );
            notices
                .add(Rank::Values, text)
                .overridden_by(Override::HeaderRows(1));
        } else if lines.len() > 1 {
            let text = format!(
                "read {} from line {line} as the header; --header-rows sets how many",
                counted(lines.len(), "line")
            );
            notices
                .add(Rank::Skipped, text)
                .overridden_by(Override::HeaderRows(1));
        } else if names.has_number() && names.filled().all(is_value) {
            let text = format!(
                "took the numbers on line {line} as column names; if they are data, use \
                 --no-header"
            );
            notices
                .add(Rank::Values, text)
                .overridden_by(Override::HeaderRows(0));
        }
    }
}

fn first_table(sample: &[Record]) -> &[Record] {
    let sample = &sample[..sample
        .iter()
        .skip(1)
        .position(|record| record.starts_table)
        .map_or(sample.len(), |last| last + 1)];
    let data = sample
        .windows(2)
        .position(|pair| pair[1].has_number() && !pair[1].follows_blank && pair[0].length() > 1);
    let ends = |&end: &usize| sample[end].follows_blank && opens_table(&sample[end..]).is_some();
    // A few lines of two cells are a preamble, such as "Printed,2024".
    let end = data.and_then(|data| {
        (data + 2..sample.len()).find(ends).filter(|&end| {
            sample[data].length() > 2 || !is_preamble(&sample[..end], &sample[end..])
        })
    });
    &sample[..end.unwrap_or(sample.len())]
}

fn is_preamble(lines: &[Record], rest: &[Record]) -> bool {
    let pairs: Vec<_> = lines.iter().filter(|line| line.length() > 1).collect();
    rest.iter().any(|line| line.length() > 2)
        && (pairs.len() < 3 || !pairs[1..].iter().all(|line| line.has_number()))
}

/// Returns whether an option names a column by one of the line's cells.
fn is_named_by(options: &ReadOptions, line: &Record) -> bool {
    let mut given = options
        .values
        .iter()
        .chain(&options.label)
        .chain(&options.rows)
        .chain(&options.columns);
    given.any(|name| {
        line.cells().any(|cell| cell == name)
            && !name
                .parse()
                .is_ok_and(|place: usize| (1..=line.length()).contains(&place))
    })
}

/// Returns whether the line is one more row like those below it, and no header.
fn is_row(line: &Record, rows: &FirstRows<'_>, width: usize) -> bool {
    let is_date = |cell: &str| {
        !number::is_number(cell)
            && time::parse(cell).is_some_and(|time| {
                time.precision <= Period::Day && time.scope != time::Scope::Week
            })
    };
    let numeric: Vec<_> = (0..width.min(200))
        .filter(|&column| rows.mostly(column, number::is_number))
        .collect();
    let dated: Vec<_> = (0..width.min(200))
        .filter(|&column| rows.mostly(column, is_date))
        .collect();
    let is_alike = numeric
        .iter()
        .all(|&column| number::is_value(line.cell(column)))
        && dated.iter().all(|&column| is_date(line.cell(column)));
    let numbers = |row: &Record| {
        numeric
            .iter()
            .filter(|&&column| column > 0)
            .filter_map(|&column| number::rough(row.cell(column)))
            .collect::<Vec<_>>()
    };
    let own = numbers(line);
    if !is_alike || !dated.is_empty() || line.is_comment(width) {
        return is_alike && !dated.is_empty() && !line.is_comment(width);
    }
    let first = line.cell(0);
    let rises = |numbers: &[f64]| numbers.len() > 2 && numbers.is_sorted_by(|a, b| a < b);
    let steps_evenly = own
        .windows(3)
        .all(|three| three[1] - three[0] == three[2] - three[1]);
    let is_scale = rises(&own)
        && (steps_evenly && own.len() > 3
            || !rows.0.iter().any(|row| rises(&numbers(row))) && (steps_evenly || own.len() > 3));
    let are_years = !own.is_empty()
        && line
            .filled()
            .all(|cell| number::is_year(cell) || !number::is_number(cell));
    let is_over_years = numeric
        .iter()
        .any(|&column| column > 0 && rows.0.iter().all(|row| number::is_year(row.cell(column))));
    let has_numbers = line.cells().any(number::is_number);
    has_numbers
        && !numeric.is_empty()
        && !first.is_empty()
        && !Words::of(first).is(Concept::Label)
        && !is_scale
        && (!are_years || is_over_years && own.len() == 1)
}

/// Returns the header with as many names as the rows have fields.
fn fitted(
    mut names: Vec<String>,
    lines: &[Record],
    below: &[Record],
    width: usize,
    notices: &mut Notices,
) -> Header {
    let rows: Vec<_> = below
        .iter()
        .filter(|row| row.has_number() && !row.is_comment(width))
        .collect();
    if lines[0].is_comment(0) && !names[0].starts_with("# of ") {
        names[0] = names[0].trim_start_matches(['#', '/', ' ']).to_owned();
    }
    let named = lines.iter().map(Record::length).max().unwrap_or(0);
    // The short header may end in a separator, and then has as many fields as the rows.
    let is_labelled = |row: &&Record| {
        row.length() == named + 1
            && !number::is_value(row.cell(0))
            && row.filled().all(number::is_value)
    };
    if named > 1
        && names.len() == named + 1
        && !names[0].is_empty()
        && rows.len() > 1
        && rows.iter().all(is_labelled)
        && !Words::of(&names[0]).is(Concept::Label)
    {
        names.pop();
    }
    if rows.iter().all(|row| row.fields.len() == names.len() + 1)
        && rows.iter().any(|row| row.length() > named)
    {
        notices.add(
            Rank::Notation,
            "the header is one name short, as R writes it; took the unnamed first column as labels",
        );
        names.insert(0, String::new());
    }
    names.resize(names.len().max(1), String::new());
    // A blank name at the end is a trailing separator, unless most rows have something under it.
    let is_used =
        |length: usize| 2 * rows.iter().filter(|row| row.length() >= length).count() > rows.len();
    while names.len() > 1 && names[names.len() - 1].is_empty() && !is_used(names.len()) {
        names.pop();
    }
    let keys: Vec<_> = names[0]
        .split('\\')
        .next()
        .unwrap_or_default()
        .split(',')
        .map(String::from)
        .collect();
    let is_packed = names[0].contains('\\') || (keys.len() > 2 && !names[0].contains(' '));
    let is_packed = is_packed
        && keys.len() > 1
        && rows
            .iter()
            .all(|row| row.cell(0).split(',').count() == keys.len());
    let packed_keys = if is_packed { keys.len() } else { 0 };
    if is_packed {
        names.splice(..1, keys);
    }
    Header {
        names,
        lines: lines.to_vec(),
        packed_keys,
        ..Header::default()
    }
}

/// Returns how many cells the table's rows fill: the upper quartile, since blanks shorten rows.
fn usual_length(sample: &[Record]) -> usize {
    let has_numbers = sample.iter().any(Record::has_number);
    let rows = sample
        .iter()
        .filter(|record| !record.is_comment(0) && (record.has_number() || !has_numbers));
    let mut lengths: Vec<usize> = rows.map(Record::length).collect();
    lengths.sort_unstable();
    lengths
        .get(lengths.len() * 3 / 4)
        .copied()
        .unwrap_or(1)
        .min(
            lengths
                .iter()
                .rev()
                .nth(1)
                .copied()
                .filter(|_| !has_numbers)
                .unwrap_or(usize::MAX),
        )
}

/// Returns the fullest line above the first full row of data.
fn header_index(sample: &[Record], width: usize) -> usize {
    let filled = |record: &Record| {
        record
            .cells()
            .skip(1)
            .filter(|cell| !cell.is_empty())
            .count()
    };
    let is_data = |record: &Record| {
        let years = record
            .cells()
            .skip(1)
            .filter(|cell| number::is_year(cell))
            .count();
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
        let is_set_off =
            data.is_some() && record.follows_blank && (!record.has_number() || filled(record) > 1);
        let is_set_off =
            is_set_off && !sample.get(index + 1).is_some_and(|next| next.follows_blank);
        (
            record.length().min(width),
            filled(record).min(width - 1),
            is_set_off,
            std::cmp::Reverse(index),
        )
    };
    let fullest = above
        .iter()
        .enumerate()
        .filter(|(_, record)| !record.is_comment(width))
        .max_by_key(rank);
    let Some(data) = data else {
        return fullest.map_or(0, |(index, _)| index);
    };
    let is_title = |&(index, record): &(usize, &Record)| {
        let is_set_apart = sample[index + 1].follows_blank && record.length() < width;
        is_set_apart || (record.length() == 1 && width > 2)
    };
    match fullest.filter(|fullest| !is_title(fullest)) {
        Some((index, _)) => index,
        None if above
            .last()
            .is_some_and(|comment| comment.length() == width) =>
        {
            data - 1
        }
        None => data,
    }
}
