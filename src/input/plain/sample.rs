//! The first records, column by column. What is costly to work out is worked out when it is first asked for.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use super::contents::Contents;
use super::roles::{self, Place, Role};
use crate::input::query::{Draft, Filter, FirstRecords, Recipe};

use crate::input::ReadOptions;
use crate::input::read::format::{Heading, Record, Traits};
use crate::input::read::frame::Header;
use crate::input::words::{Concept, Words};
use crate::time::{self, Calendar, Moment};

/// How many records tell a column's role, and how many cells all the columns' roles.
const JUDGED_RECORDS: usize = 300;
const JUDGED_CELLS: usize = 200_000;

pub(in crate::input) const MOST_KEYS: usize = 16;

/// A column's values as numbers from 0, counted in the order they first appear.
pub(in crate::input) struct Key<'a> {
    pub codes: Vec<u32>,
    pub values: Vec<&'a str>,
}

pub(in crate::input) struct Column<'a> {
    pub role: Role,
    pub contents: Contents<'a>,
    key: OnceCell<Key<'a>>,
    numbers: OnceCell<Vec<f64>>,
    moments: OnceCell<(Vec<Option<Moment>>, Calendar)>,
}

pub(in crate::input) struct Sample<'a> {
    pub(in crate::input) header: &'a Header,
    pub(in crate::input) records: &'a [Record],
    /// Whether these are all the records of the input.
    pub(in crate::input) is_whole: bool,
    pub(in crate::input) delimiter: char,
    pub(in crate::input) options: &'a ReadOptions,
    pub(in crate::input) columns: Vec<Column<'a>>,
}

/// Some of a sample's records, by their places in it.
#[derive(Clone)]
pub(in crate::input) struct Subset<'s, 'a> {
    pub sample: &'s Sample<'a>,
    pub records: Vec<usize>,
}

impl<'a> Sample<'a> {
    pub fn new(
        header: &'a Header,
        traits: &Traits,
        records: &'a [Record],
        is_whole: bool,
        options: &'a ReadOptions,
    ) -> Self {
        let Traits {
            delimiter,
            ref index,
            heading,
            ..
        } = *traits;
        // The first column counts what the others hold, as `uniq -c` prints it.
        let is_counted = heading == Heading::Counts && !header.exists();
        let judged = (JUDGED_CELLS / header.width()).clamp(10, JUDGED_RECORDS);
        // Runs of neighbours, and not every nth record, which could keep step with a repeating key.
        let some = Vec::from_iter(
            records
                .chunks(10)
                .step_by(records.len().div_ceil(judged).max(1))
                .flatten(),
        );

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
            let mut cells = Vec::from_iter(some.iter().map(|record| record.typed(column)));
            // A column that is mostly blank may have nothing in the records that are judged.
            if cells.iter().all(|cell| cell.text.is_empty()) {
                let all = records.iter().map(|record| record.typed(column));
                cells = all
                    .filter(|cell| !cell.text.is_empty())
                    .take(judged)
                    .collect();
            }
            let (contents, is_first) = (
                Contents::of(header, column, &cells),
                column == 0 && header.width() > 1 && index.is_empty(),
            );
            let follows_labels = has_labels && some.len() < 100;
            let role = match roles::judge(
                &contents,
                &Place {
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
            Column {
                role,
                contents,
                key: OnceCell::new(),
                numbers: OnceCell::new(),
                moments: OnceCell::new(),
            }
        };
        Self {
            header,
            records,
            is_whole,
            delimiter,
            options,
            columns: (0..header.width()).map(column).collect(),
        }
    }

    /// Each column's role, and whether it holds numbers.
    pub fn roles(&self) -> Vec<(Role, bool)> {
        self.columns
            .iter()
            .map(|column| (column.role, column.contents.is_numeric))
            .collect()
    }

    pub(in crate::input) fn first(&self) -> FirstRecords<'a> {
        FirstRecords {
            header: self.header,
            records: self.records,
            are_all: self.is_whole,
            delimiter: self.delimiter,
            options: self.options,
            drawn: &[],
        }
    }

    /// As much of a recipe as the options give.
    pub(in crate::input) fn given(&self) -> Result<Recipe, crate::input::ReadError> {
        let has_times = self.columns.iter().any(|column| column.role == Role::Time);
        Recipe::given(self.options, self.header, self.first(), has_times)
    }

    pub(in crate::input) fn all(&self) -> Subset<'_, 'a> {
        Subset {
            sample: self,
            records: (0..self.records.len()).collect(),
        }
    }

    pub(in crate::input) fn role(&self, column: usize) -> Role {
        self.columns[column].role
    }

    /// Gives the kind of quantity that most of the columns are.
    pub(in crate::input) fn usual_role(&self, columns: &[usize]) -> Role {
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

    pub(in crate::input) fn contents(&self, column: usize) -> &Contents<'a> {
        &self.columns[column].contents
    }

    pub(in crate::input) fn name(&self, column: usize) -> &Words {
        &self.columns[column].contents.name
    }

    pub(in crate::input) fn quoted(&self, column: usize) -> String {
        crate::support::text::quoted(&self.header.name(column))
    }

    pub(in crate::input) fn with_role(&self, wanted: impl Fn(Role) -> bool) -> Vec<usize> {
        (0..self.columns.len())
            .filter(|&column| wanted(self.role(column)))
            .collect()
    }

    pub(in crate::input) fn key(&self, column: usize) -> &Key<'a> {
        self.columns[column].key.get_or_init(|| {
            let (mut known, mut values) = (HashMap::default(), Vec::new());
            let code = |record: &'a Record| {
                *known.entry(record.cell(column)).or_insert_with(|| {
                    values.push(record.cell(column));
                    values.len() as u32 - 1
                })
            };
            Key {
                codes: self.records.iter().map(code).collect(),
                values,
            }
        })
    }

    /// Each record's value; NaN where it has none.
    pub(in crate::input) fn numbers(&self, column: usize) -> &[f64] {
        self.columns[column].numbers.get_or_init(|| {
            let format = self.first().format(column);
            // Times of day look like durations, but are no amounts.
            let is_clock = format.durations.is_some() && !self.contents(column).is_numeric;
            let number = |cell| format.value(cell).ok()?.filter(|_| !is_clock);
            self.first()
                .cells(column)
                .map(|cell| number(cell).unwrap_or(f64::NAN))
                .collect()
        })
    }

    /// The time of each of the key's values.
    pub(in crate::input) fn moments(&self, column: usize) -> &(Vec<Option<Moment>>, Calendar) {
        self.columns[column].moments.get_or_init(|| {
            let moments = Vec::from_iter(
                self.key(column)
                    .values
                    .iter()
                    .map(|value| time::parse(value)),
            );
            let calendar = self.options.calendar().learn(moments.iter().flatten());
            (moments, calendar)
        })
    }
}

impl<'s, 'a> Subset<'s, 'a> {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn first(&self, count: usize) -> Self {
        Self {
            records: self.records.iter().copied().take(count).collect(),
            ..*self
        }
    }

    /// About so many, from all over.
    pub fn spread(&self, count: usize) -> Self {
        Self {
            records: self
                .records
                .iter()
                .copied()
                .step_by(self.len().div_ceil(count))
                .collect(),
            ..*self
        }
    }

    /// The records that pass the test, or all of them if none does.
    pub fn narrowed(&self, passes: impl Fn(usize) -> bool) -> Self {
        let records = Vec::from_iter(
            self.records
                .iter()
                .copied()
                .filter(|&record| passes(record)),
        );
        if records.is_empty() {
            self.clone()
        } else {
            Self { records, ..*self }
        }
    }

    pub fn codes(&self, key: usize) -> impl Iterator<Item = usize> + Clone {
        let codes = &self.sample.key(key).codes;
        self.records.iter().map(|&record| codes[record] as usize)
    }

    pub fn numbers(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        let numbers = self.sample.numbers(column);
        self.records.iter().map(|&record| numbers[record])
    }

    /// A key's codes that occur here, in the order they first appear.
    pub fn present(&self, key: usize) -> Vec<usize> {
        let mut is_seen = vec![false; self.sample.key(key).values.len()];
        self.codes(key)
            .filter(|&code| !std::mem::replace(&mut is_seen[code], true))
            .collect()
    }

    pub fn values(&self, key: usize) -> impl Iterator<Item = &'a str> + Clone + use<'s, 'a> {
        let values = &self.sample.key(key).values;
        self.present(key).into_iter().map(|code| values[code])
    }

    pub fn blanks(&self, key: usize) -> usize {
        let blank = self
            .sample
            .key(key)
            .values
            .iter()
            .position(|value| value.is_empty());
        blank.map_or(0, |blank| {
            self.codes(key).filter(|&code| code == blank).count()
        })
    }

    /// For each record, a number that stands for its values of all these keys.
    pub fn combined(&self, keys: &[usize]) -> Vec<u64> {
        let mut mixed = vec![1_u64; self.len()];
        for &key in keys {
            let mix = |(mixed, code): (&mut u64, usize)| {
                *mixed = (*mixed ^ code as u64)
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                    .rotate_left(29)
            };
            mixed.iter_mut().zip(self.codes(key)).for_each(mix);
        }
        mixed
    }

    /// How many different sets of values these keys take.
    pub fn distinct(&self, keys: &[usize]) -> usize {
        if let [key] = keys {
            self.present(*key).len()
        } else {
            HashSet::from_iter(self.combined(keys)).len()
        }
    }

    pub fn is_unique(&self, keys: &[usize]) -> bool {
        self.distinct(keys) == self.len()
    }

    /// Whether each value of `key` goes with one value of `other`.
    pub fn determines(&self, key: usize, other: usize) -> bool {
        let mut partners = vec![None; self.sample.key(key).values.len()];
        self.codes(key)
            .zip(self.codes(other))
            .all(|(code, other)| *partners[code].get_or_insert(other) == other)
    }

    /// The keys that tell records apart, without those that only describe or number them.
    pub fn telling_keys(&self) -> Vec<usize> {
        let repeats = |&key: &usize| (2..=self.len() * 9 / 10).contains(&self.distinct(&[key]));
        let mut keys = Vec::from_iter(
            self.sample
                .with_role(Role::is_key)
                .into_iter()
                .take(MOST_KEYS)
                .filter(repeats),
        );
        // Try dropping remarks and codes first, as they often repeat another key.
        let mut by_doubt = keys.clone();
        by_doubt.sort_by_key(|&key| {
            (
                !self.sample.name(key).has(Concept::Remark),
                self.sample.role(key) != Role::Identifier,
                std::cmp::Reverse(key),
            )
        });
        let distinct = self.distinct(&keys);
        for key in by_doubt {
            let others = Vec::from_iter(keys.iter().copied().filter(|&other| other != key));
            if self.distinct(&others) == distinct {
                keys = others;
            }
        }
        keys
    }

    /// Whether each record is the one figure for these keys, as in a table of statistics. Else records are events.
    pub fn is_grid(&self, keys: &[usize]) -> bool {
        let room: f64 = keys
            .iter()
            .map(|&key| self.distinct(&[key]) as f64)
            .product();
        let is_dense = keys.len() > 1
            && room <= 8_f64.powi(keys.len().min(4) as i32 - 1) * self.len() as f64 / 2.0;
        is_dense && 100 * self.distinct(keys) >= 99 * self.len()
    }

    /// Those that pass the filters.
    pub fn passing(&self, filters: &[Filter]) -> Self {
        let records = self.sample.records;
        let filters = Vec::from_iter(
            filters
                .iter()
                .map(|filter| (filter, filter.notation(self.sample.first()))),
        );
        self.narrowed(|record| {
            filters.iter().all(|(it, notation)| {
                it.passes(records[record].typed(it.column), notation)
                    .unwrap_or(true)
            })
        })
    }

    /// These columns as a table, a row for each record.
    pub fn draft(&self, columns: &[usize]) -> Draft {
        let labels = [
            self.records.iter().map(|_| "").collect(),
            columns
                .iter()
                .map(|&it| self.sample.header.name(it))
                .collect(),
        ];
        Draft::of_values(
            labels,
            columns
                .iter()
                .flat_map(|&column| self.numbers(column))
                .collect(),
        )
    }

    /// Each record's size in these columns, or 1 if there are none.
    pub fn weights(&self, columns: &[usize]) -> Vec<f64> {
        let mut weights = vec![f64::from(columns.is_empty()); self.len()];
        for &column in columns.iter().step_by(columns.len().div_ceil(24).max(1)) {
            let sizes = self
                .numbers(column)
                .map(|number| if number.is_nan() { 0.0 } else { number.abs() });
            weights
                .iter_mut()
                .zip(sizes)
                .for_each(|(weight, size)| *weight += size);
        }
        weights
    }
}
