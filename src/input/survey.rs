//! What a reading learnt of a file besides the table: enough to describe it, or to choose anew.

use super::read::cell::{Cell, CellType};
use crate::input::query::Conditions;
use crate::input::read::sample::Sample;
use foldhash::HashMap;

use super::ReadOptions;
use super::query::{Cut, Filter, Recipe, cut};
use super::read::format::{FormatFacts, Record};
use super::read::frame::Header;
use crate::input::plain::{JudgedSample, Role};
use crate::time::{self, Step};

#[derive(Debug, Clone)]
pub(crate) struct Survey {
    /// The file's name without its extensions.
    pub name: Option<String>,
    /// The names of the files, if there are several.
    pub files: Vec<String>,
    pub header: Header,
    pub(super) facts: FormatFacts,
    pub roles: Vec<Role>,
    pub(super) holds_numbers: Vec<bool>,
    pub recipe: Recipe,
    /// How many charts are suggested, and what each score gave this one.
    pub charts: usize,
    pub scores: Vec<(&'static str, f64)>,
    /// How many other columns of numbers auto could have drawn.
    pub passed_over: usize,
    /// The labels of the rows and of the streams that were found to be totals.
    pub(super) left_out: [Vec<String>; 2],
    /// The first second that is drawn, under `--last`.
    pub(super) since: Option<i64>,
    /// The options that it was read with.
    pub given: ReadOptions,
    /// The names of the file's tables or sheets, and the place of this one.
    pub tables: Vec<String>,
    pub table: usize,
    pub(super) sample: std::sync::Arc<Vec<Record>>,
    /// The sample holds every record.
    pub is_sample_whole: bool,
}

impl Survey {
    /// Returns the sample by columns, to be judged under these options.
    pub(super) fn columns<'a>(&'a self, options: &'a ReadOptions) -> JudgedSample<'a> {
        JudgedSample::new(
            Sample {
                options,
                drawn: &[],
                ..self.sample()
            },
            &self.facts,
        )
    }

    pub(super) fn sample(&self) -> Sample<'_> {
        Sample {
            header: &self.header,
            records: &self.sample,
            is_whole: self.is_sample_whole,
            delimiter: self.facts.delimiter,
            options: &self.given,
            drawn: &self.recipe.values,
        }
    }

    /// Returns the options that give `recipe` from this file, with nothing left to choose.
    pub fn options(&self, recipe: &Recipe) -> ReadOptions {
        recipe.options(&self.header, &self.given)
    }

    /// Returns the options that give `recipe`, keeping auto if that was given. Auto may then fit a
    /// step or fold streams, but not aggregate otherwise.
    pub fn pinned(&self, recipe: &Recipe) -> ReadOptions {
        let aggregate =
            (!recipe.values.is_empty() && recipe.merges_rows()).then_some(recipe.aggregation);
        ReadOptions {
            auto: self.given.auto,
            aggregate,
            ..self.options(recipe)
        }
    }

    /// Returns a column's values in the first records, as they first appear, and how often each
    /// does.
    pub fn values(&self, column: usize) -> Vec<(&str, usize)> {
        let mut places = HashMap::default();
        let mut values = Vec::new();
        let cells = self.sample.iter().map(|record| record.cell(column));
        let cells: Vec<&str> = match self.recipe.cut(column) {
            Cut::List(separator) => cells
                .flat_map(|cell| cut::items(cell, &separator))
                .collect(),
            _ => cells.collect(),
        };
        for cell in cells {
            let place = *places.entry(cell).or_insert(values.len());
            if place == values.len() {
                values.push((cell, 0));
            }
            values[place].1 += 1;
        }
        values
    }

    /// Returns the test of whether a value of the column passes these filters.
    pub fn keeps(&self, filters: &[Filter], column: usize) -> impl Fn(&str) -> bool + use<> {
        let own = filters.iter().filter(|filter| filter.column == column);
        let Conditions(conditions) = Conditions::new(own, self.sample());
        move |text| {
            let cell = Cell {
                text,
                kind: CellType::Text,
            };
            conditions
                .iter()
                .all(|(filter, notation)| filter.passes(cell, notation).unwrap_or(true))
        }
    }

    /// Returns the first of the recipe's keys that holds times.
    pub(super) fn time_key(&self, recipe: &Recipe) -> Option<usize> {
        recipe
            .key_columns()
            .find(|&column| self.roles[column] == Role::Time)
    }

    /// Returns the steps that the recipe's times can be aggregated by, and the one that suits them
    /// best.
    pub fn steps(&self, recipe: &Recipe) -> (Vec<Step>, Option<Step>) {
        let timed = self.time_key(recipe);
        let moments = match timed {
            Some(column) => self
                .values(column)
                .into_iter()
                .filter_map(|(cell, _)| time::parse(cell))
                .collect::<Vec<_>>(),
            None => recipe
                .values
                .iter()
                .filter_map(|&column| time::parse(self.header.given_name(column)))
                .collect(),
        };
        let finest = moments.iter().min_by_key(|moment| moment.precision);
        let suits = |step: &Step| {
            finest.is_some_and(|finest| {
                step.period >= finest.precision && step.period.suits(finest.precision, finest.scope)
            })
        };
        let fitting =
            super::plain::fitting_step(&moments, self.sample.len(), self.given.calendar());
        (
            Step::usual().filter(suits).collect(),
            fitting.filter(|_| timed.is_some()),
        )
    }

    /// Returns a few of a column's values.
    pub fn examples(&self, column: usize) -> String {
        let mut seen = Vec::new();
        for cell in self
            .sample
            .iter()
            .take(500)
            .map(|record| record.cell(column))
        {
            if seen.len() < 4 && !cell.is_empty() && !seen.contains(&cell) {
                seen.push(cell);
            }
        }
        seen.join(", ")
    }
}
