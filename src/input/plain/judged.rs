//! The first records, column by column. What is costly to work out is worked out when it is first
//! asked for.

use crate::input::plain::subset::Subset;
use crate::input::read::sample::Sample;
use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use super::contents::Contents;
use super::roles::{self, ColumnContext, Role};
use crate::input::query::Recipe;

use crate::input::read::format::{FormatFacts, HeaderHint, Record};
use crate::input::words::Words;
use crate::time::{self, Calendar, Moment};

/// How many records tell a column's role, and how many cells all the columns' roles.
const JUDGED_RECORDS: usize = 300;
const JUDGED_CELLS: usize = 200_000;

pub(crate) const MOST_KEYS: usize = 16;

/// A column's values as numbers from 0, counted in the order they first appear.
pub(crate) struct CodedKey<'a> {
    pub codes: Vec<u32>,
    pub values: Vec<&'a str>,
}

pub(crate) struct JudgedColumn<'a> {
    pub role: Role,
    pub contents: Contents<'a>,
    key: OnceCell<CodedKey<'a>>,
    numbers: OnceCell<Vec<f64>>,
    moments: OnceCell<(Vec<Option<Moment>>, Calendar)>,
}

/// A sample, with a role for each of its columns.
pub(crate) struct JudgedSample<'a> {
    sample: Sample<'a>,
    pub columns: Vec<JudgedColumn<'a>>,
}

impl<'a> std::ops::Deref for JudgedSample<'a> {
    type Target = Sample<'a>;
    fn deref(&self) -> &Sample<'a> {
        &self.sample
    }
}

impl<'a> JudgedSample<'a> {
    pub fn new(sample: Sample<'a>, facts: &FormatFacts) -> Self {
        let Sample {
            header, records, ..
        } = sample;
        let FormatFacts {
            ref index, heading, ..
        } = *facts;
        // The first column counts what the others hold, as `uniq -c` prints it.
        let is_counted = heading == HeaderHint::Counts && !header.exists();
        let judged = (JUDGED_CELLS / header.width()).clamp(10, JUDGED_RECORDS);
        // Runs of neighbours, and not every nth record, which could keep step with a repeating key.
        let some: Vec<_> = records
            .chunks(10)
            .step_by(records.len().div_ceil(judged).max(1))
            .flatten()
            .collect();

        let counts_from = |start: usize| {
            records
                .iter()
                .zip(start..)
                .all(|(row, number)| row.cell(0).parse() == Ok(number))
        };
        let counts_rows = counts_from(0) || counts_from(1);
        let has_labels = HashSet::from_iter(some.iter().map(|record| record.cell(0))).len()
            == some.len()
            && !counts_rows;
        let column = |column: usize| {
            let mut cells: Vec<_> = some.iter().map(|record| record.typed(column)).collect();
            // A column that is mostly blank may have nothing in the records that are judged.
            if cells.iter().all(|cell| cell.text.is_empty()) {
                let all = records.iter().map(|record| record.typed(column));
                cells = all
                    .filter(|cell| !cell.text.is_empty())
                    .take(judged)
                    .collect();
            }
            let contents = Contents::of(header, column, &cells);
            let is_first = column == 0 && header.width() > 1 && index.is_empty();
            let follows_labels = has_labels && some.len() < 100;
            let role = match roles::judge(
                &contents,
                &ColumnContext {
                    is_first,
                    has_header: header.exists(),
                    counts_rows,
                    follows_labels,
                },
            ) {
                _ if is_counted && column == 0 => Role::Amount,
                _ if header
                    .split_date
                    .as_ref()
                    .is_some_and(|date| date.parts.contains(&column)) =>
                {
                    Role::TimePart
                }
                role if index.contains(&column) && !role.is_key() && contents.title.is_empty() => {
                    Role::Identifier
                }
                role if (is_counted || index.contains(&column)) && !role.is_key() => Role::Category,
                role => role,
            };
            JudgedColumn {
                role,
                contents,
                key: OnceCell::new(),
                numbers: OnceCell::new(),
                moments: OnceCell::new(),
            }
        };
        Self {
            sample,
            columns: (0..header.width()).map(column).collect(),
        }
    }

    /// Returns each column's role, and whether it holds numbers.
    pub fn roles(&self) -> Vec<(Role, bool)> {
        self.columns
            .iter()
            .map(|column| (column.role, column.contents.is_numeric))
            .collect()
    }

    /// Returns the part of a recipe that the options give.
    pub(crate) fn given(&self) -> Result<Recipe, crate::input::ReadError> {
        let has_times = self.columns.iter().any(|column| column.role == Role::Time);
        Recipe::given(self.sample, has_times)
    }

    pub(crate) fn all(&self) -> Subset<'_, 'a> {
        Subset {
            sample: self,
            records: (0..self.records.len()).collect(),
        }
    }

    pub(crate) fn role(&self, column: usize) -> Role {
        self.columns[column].role
    }

    /// Returns the kind of quantity that most of the columns are.
    pub(crate) fn usual_role(&self, columns: &[usize]) -> Role {
        let is_most = |&role: &Role| {
            2 * columns
                .iter()
                .filter(|&&column| self.role(column) == role)
                .count()
                > columns.len()
        };
        [Role::Rate, Role::Stock]
            .into_iter()
            .find(is_most)
            .unwrap_or(Role::Amount)
    }

    pub(crate) fn contents(&self, column: usize) -> &Contents<'a> {
        &self.columns[column].contents
    }

    pub(crate) fn name(&self, column: usize) -> &Words {
        &self.columns[column].contents.name
    }

    pub(crate) fn quoted(&self, column: usize) -> String {
        crate::support::text::quoted(&self.header.name(column))
    }

    pub(crate) fn with_role(&self, wanted: impl Fn(Role) -> bool) -> Vec<usize> {
        (0..self.columns.len())
            .filter(|&column| wanted(self.role(column)))
            .collect()
    }

    /// Returns the columns of times.
    pub(crate) fn times(&self) -> Vec<usize> {
        self.with_role(|role| role == Role::Time)
    }

    pub(crate) fn key(&self, column: usize) -> &CodedKey<'a> {
        self.columns[column].key.get_or_init(|| {
            let mut known = HashMap::default();
            let mut values = Vec::new();
            let code = |record: &'a Record| {
                *known.entry(record.cell(column)).or_insert_with(|| {
                    values.push(record.cell(column));
                    values.len() as u32 - 1
                })
            };
            CodedKey {
                codes: self.records.iter().map(code).collect(),
                values,
            }
        })
    }

    /// Returns each record's value; NaN where it has none.
    pub(crate) fn numbers(&self, column: usize) -> &[f64] {
        self.columns[column].numbers.get_or_init(|| {
            let format = self.format(column);
            // Times of day look like durations, but are no amounts.
            let is_clock = format.durations.is_some() && !self.contents(column).is_numeric;
            let number = |cell| format.value(cell).ok()?.filter(|_| !is_clock);
            self.cells(column)
                .map(|cell| number(cell).unwrap_or(f64::NAN))
                .collect()
        })
    }

    /// Returns the time of each of the key's values.
    pub(crate) fn moments(&self, column: usize) -> &(Vec<Option<Moment>>, Calendar) {
        self.columns[column].moments.get_or_init(|| {
            let moments: Vec<_> = self
                .key(column)
                .values
                .iter()
                .map(|value| time::parse(value))
                .collect();
            let calendar = self.options.calendar().learn(moments.iter().flatten());
            (moments, calendar)
        })
    }
}
