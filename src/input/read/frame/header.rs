//! The columns' names, and how options refer to them.

use foldhash::HashMap;

use crate::input::ReadError;
use crate::input::read::format::Record;
use crate::input::read::split_date::SplitDate;
use crate::support::text::{listed, needs_guard, quoted};

#[derive(Debug, Clone, Default)]
pub(crate) struct Header {
    /// A name for each field of a row, blank where the file gives none.
    pub(super) names: Vec<String>,
    /// The lines that it was made of; none if the file has no header.
    pub(crate) lines: Vec<Record>,
    /// The line just above them, if it is the band of groups that `vmstat` repeats with its header.
    pub(super) band: Option<Record>,
    /// How many keys the first field holds, parted by commas, as Eurostat writes them.
    pub(super) packed_keys: usize,
    /// The format gives the names, as for an access log.
    pub(super) is_derived: bool,
    /// The columns from this one on are extras, such as a log's fields.
    pub(crate) first_extra: Option<usize>,
    /// Where a date has a column for each of its parts, these and the one that joins them.
    pub(crate) split_date: Option<SplitDate>,
    /// The first column with each name, as it is and in lower case.
    pub(super) places: std::sync::OnceLock<[HashMap<String, usize>; 2]>,
}

impl Header {
    pub fn width(&self) -> usize {
        self.names.len()
    }

    pub fn exists(&self) -> bool {
        self.is_derived || !self.lines.is_empty()
    }

    pub(crate) fn is_log(&self) -> bool {
        self.is_derived
    }

    /// Returns whether the column is no part of the table as it is written, and is drawn only by
    /// choice.
    pub fn is_extra(&self, column: usize) -> bool {
        self.first_extra.is_some_and(|first| column >= first)
    }

    /// Returns the name as the file has it, which may be blank.
    pub fn given_name(&self, column: usize) -> &str {
        &self.names[column]
    }

    pub fn name(&self, column: usize) -> String {
        if self.names[column].is_empty() {
            format!("column {}", column + 1)
        } else {
            self.names[column].clone()
        }
    }

    pub fn all_names(&self) -> Vec<String> {
        (0..self.width()).map(|column| self.name(column)).collect()
    }

    pub fn names_of(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.name(column)).collect()
    }

    pub(super) fn find(&self, wanted: &str) -> Option<usize> {
        let wanted = wanted.trim();
        let number = wanted
            .strip_prefix("column ")
            .unwrap_or(wanted)
            .parse::<usize>()
            .ok();
        let [exact, loose] = self.places.get_or_init(|| {
            let names = || self.names.iter().enumerate().rev();
            [
                names()
                    .map(|(column, name)| (name.clone(), column))
                    .collect(),
                names()
                    .map(|(column, name)| (loosely(name), column))
                    .collect(),
            ]
        });
        let named = exact
            .get(wanted)
            .or_else(|| loose.get(&loosely(wanted)))
            .copied();
        named.or(number
            .filter(|number| (1..=self.width()).contains(number))
            .map(|number| number - 1))
    }

    /// Adds a column, which may have no name.
    pub(super) fn push(&mut self, name: &str) {
        self.names.push(name.into());
        self.places.take();
    }

    /// Returns the column that the user means: by name, by name in another case, or by number.
    pub fn column(&self, wanted: &str, option: &str) -> Result<usize, ReadError> {
        self.find(wanted).ok_or_else(|| {
            let real = listed(self.all_names(), 60);
            ReadError::new(format!(
                "{option}: there is no column {}; the columns are {real}",
                quoted(wanted.trim())
            ))
        })
    }

    /// Returns the header with one more column, which is drawn only by choice.
    fn with_extra(&self, name: &str) -> Self {
        let mut header = self.clone();
        header.first_extra.get_or_insert(self.width());
        header.push(name);
        header
    }

    /// Returns the header with a column for the file that a record comes from.
    pub(crate) fn with_file_column(&self) -> Self {
        self.with_extra(if self.find("file").is_some() {
            "input file"
        } else {
            "file"
        })
    }

    /// Returns the header with one more column, for a date that is joined from its parts.
    pub(crate) fn with_date_column(&self, date: SplitDate) -> Self {
        let mut header = self.with_extra(&date.name(self));
        header.split_date = Some(date);
        header
    }

    /// Returns the error for a column that was expected, and that no record has had.
    pub fn lack(&self, column: usize) -> ReadError {
        let real = listed(&self.all_names()[..column], 60);
        ReadError::new(format!(
            "there is no column {}; the columns are {real}",
            quoted(&self.name(column))
        ))
    }

    /// Returns what an option must say to mean this column.
    pub fn reference(&self, column: usize) -> String {
        let means_it = |text: &String| {
            !text.is_empty()
                && text.len() <= 40
                && !text.contains([',', '=', '<', '>', '!'])
                && !text.contains(char::is_control)
                && self.find(text) == Some(column)
        };
        [self.names[column].clone(), (column + 1).to_string()]
            .into_iter()
            .find(means_it)
            .unwrap_or_else(|| format!("column {}", column + 1))
    }

    /// Returns the columns of a list such as `--values`, where `A..B` is a range and a name may
    /// hold commas.
    pub fn columns(&self, values: &[String], option: &str) -> Result<Vec<usize>, ReadError> {
        let mut columns = Vec::new();
        let mut rest = values;
        while let [first, ..] = rest {
            let joined = |count: usize| {
                self.find(&rest[..count].join(","))
                    .map(|column| (count, column))
            };
            let (count, column) = (2..=rest.len().min(8)).rev().find_map(joined).unzip();
            let ends =
                |(at, _): (usize, &str)| self.find(&first[..at]).zip(self.find(&first[at + 2..]));
            match (
                column.or_else(|| self.find(first)),
                first.match_indices("..").find_map(ends),
            ) {
                (Some(column), _) => columns.push(column),
                (None, Some((from, to))) if from <= to => columns.extend(from..=to),
                (None, Some((from, to))) => columns.extend((to..=from).rev()),
                (None, None) => first
                    .split("..")
                    .chain([first.as_str()])
                    .try_for_each(|end| self.column(end, option).map(drop))?,
            }
            rest = &rest[count.unwrap_or(1)..];
        }
        Ok(columns)
    }
}

/// Returns a name as it may be typed: in any case, and with plain spaces.
fn loosely(name: &str) -> String {
    name.to_lowercase().replace('\u{a0}', " ")
}

/// Returns a label without the apostrophe that keeps a spreadsheet from running it.
pub(crate) fn unguarded(label: &str) -> &str {
    label
        .strip_prefix('\'')
        .filter(|rest| needs_guard(rest))
        .unwrap_or(label)
}
