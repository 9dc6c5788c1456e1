//! `--split` and `--answers`: one record that counts as several, each with one item of a list or
//! one answer.

use super::cut::{self, Cut};
use super::keys;
use super::recipe::{Recipe, Rows};
use crate::input::Position;
use crate::input::ReadError;
use crate::input::read::cell::CellType;
use crate::input::read::format::Row;
use crate::input::read::frame::Header;
use crate::table::{Labels, answers};

const MOST_PARTS: usize = 1000;

type Visit<'v> = &'v mut dyn FnMut(&Amended<'_>) -> Result<(), ReadError>;

/// A record with other text in some of its cells.
pub(crate) struct Amended<'a> {
    record: &'a dyn Row,
    cells: &'a [(usize, &'a str)],
}

impl Amended<'_> {
    fn own(&self, column: usize) -> Option<&str> {
        self.cells
            .iter()
            .find(|(own, _)| *own == column)
            .map(|(_, text)| *text)
    }
}

impl Row for Amended<'_> {
    fn padded(&self, column: usize) -> &str {
        self.own(column)
            .unwrap_or_else(|| self.record.padded(column))
    }

    fn kind(&self, column: usize) -> CellType {
        if self.own(column).is_some() {
            CellType::Text
        } else {
            self.record.kind(column)
        }
    }

    fn number(&self, column: usize) -> Option<f64> {
        if self.own(column).is_some() {
            None
        } else {
            self.record.number(column)
        }
    }

    fn position(&self) -> Position {
        self.record.position()
    }

    fn last_line(&self) -> u64 {
        self.record.last_line()
    }
}

#[derive(Default)]
pub(crate) struct Parts {
    /// The columns to split, other than questions, with their separators.
    lists: Vec<(usize, String)>,
    /// Each one's column, its label, and the separator of its answers if it takes several.
    pub(crate) questions: Vec<(usize, String, Option<String>)>,
    /// A part has its question and its answer in these columns, past the file's own.
    pub(super) columns: [usize; 2],
    missing: Vec<String>,
}

impl Parts {
    pub fn of(recipe: &Recipe, header: &Header, missing: &[String]) -> Self {
        let asked = if recipe.rows == Rows::Questions {
            &recipe.answers[..]
        } else {
            &[]
        };
        let separator = |column: usize| {
            if let Cut::List(it) = recipe.cut(column) {
                Some(it)
            } else {
                None
            }
        };
        let question = |&column: &usize| {
            let name = keys::label(&header.name(column)).into_owned();
            let is_shared = asked.iter().any(|&other| {
                other != column && header.given_name(other) == header.given_name(column)
            });
            let label = if is_shared {
                format!("{name} ({})", column + 1)
            } else {
                name
            };
            (column, label, separator(column))
        };
        let others = recipe
            .cuts
            .iter()
            .map(|(column, _)| *column)
            .filter(|column| !asked.contains(column));
        Self {
            lists: others
                .filter_map(|column| Some((column, separator(column)?)))
                .collect(),
            questions: asked.iter().map(question).collect(),
            columns: [header.width(), header.width() + 1],
            missing: missing.iter().map(|word| word.trim().into()).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.lists.is_empty() && self.questions.is_empty()
    }

    /// Returns the columns that are split though they are no key, so that the chart does not show
    /// why a record counts twice.
    pub fn unseen_lists(&self, recipe: &Recipe) -> impl Iterator<Item = usize> {
        let keys = recipe.keys();
        self.lists
            .iter()
            .map(|(column, _)| *column)
            .filter(move |&column| !keys.contains(&Some(column)))
    }

    /// Visits each part of the record. If nothing parts it, that is the record itself.
    pub fn each(&self, record: &dyn Row, visit: Visit<'_>) -> Result<(), ReadError> {
        if self.is_empty() {
            return visit(&Amended { record, cells: &[] });
        }
        let mut parts = vec![Vec::new()];
        for (column, separator) in &self.lists {
            let items = distinct(record, *column, Some(separator));
            if parts.len() * items.len() > MOST_PARTS {
                return Err(too_many(record));
            }
            let with = |cells: Vec<_>| {
                items
                    .iter()
                    .map(move |&item| [&cells[..], &[(*column, item)]].concat())
            };
            parts = parts.into_iter().flat_map(with).collect();
        }
        parts.into_iter().try_for_each(|cells| {
            if self.questions.is_empty() {
                visit(&Amended {
                    record,
                    cells: &cells,
                })
            } else {
                self.each_answer(record, cells, visit)
            }
        })
    }

    fn each_answer<'a>(
        &'a self,
        record: &'a dyn Row,
        mut cells: Vec<(usize, &'a str)>,
        visit: Visit<'_>,
    ) -> Result<(), ReadError> {
        let shared = cells.len();
        for (column, question, separator) in &self.questions {
            let answers = distinct(record, *column, separator.as_deref());
            if answers.len() > MOST_PARTS {
                return Err(too_many(record));
            }
            for answer in answers
                .into_iter()
                .filter(|answer| !answer.is_empty() && !self.missing.iter().any(|no| no == answer))
            {
                cells.truncate(shared);
                cells.extend([
                    (self.columns[0], question.as_str()),
                    (self.columns[1], answer),
                    (*column, answer),
                ]);
                visit(&Amended {
                    record,
                    cells: &cells,
                })?;
            }
        }
        Ok(())
    }
}

/// Returns the items of a cell, each once, up to one past the limit. A cell with none has one that
/// is blank.
fn distinct<'a>(record: &'a dyn Row, column: usize, separator: Option<&str>) -> Vec<&'a str> {
    let text = record.typed(column).text;
    let mut items = Vec::new();
    let Some(separator) = separator else {
        return vec![text];
    };
    for item in cut::items(text, separator) {
        if items.len() <= MOST_PARTS && !items.contains(&item) {
            items.push(item);
        }
    }
    if items.is_empty() { vec![""] } else { items }
}

fn too_many(record: &dyn Row) -> ReadError {
    let text = format!(
        "--split makes more than {MOST_PARTS} parts of this record; check the column and the \
         separator"
    );
    ReadError::on_line(record.position(), text)
}

/// Orders answers: a known scale from agreeing to disagreeing, else by the numbers that they begin
/// with, else as they came.
pub(super) fn answer_order(labels: &Labels) -> Vec<usize> {
    let mut order: Vec<_> = (0..labels.len()).collect();
    let leading = |label: &str| {
        label
            .split([' ', ')', ':', '='])
            .next()?
            .trim_end_matches('.')
            .parse::<f64>()
            .ok()
    };
    let numbers: Vec<_> = labels.iter().map(leading).collect();
    if let Some(places) = answers::places(labels.iter()) {
        order.sort_by_key(|&line| std::cmp::Reverse(places[line]));
    } else if 2 * numbers.iter().flatten().count() > numbers.len() {
        order.sort_by(|&a, &b| {
            numbers[a]
                .unwrap_or(f64::MAX)
                .total_cmp(&numbers[b].unwrap_or(f64::MAX))
        });
    } else {
        order.sort_by_key(|&line| answers::is_no_answer(labels.get(line)));
    }
    order
}
