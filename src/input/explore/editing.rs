//! The changes that the data panel makes to a recipe. Each leaves one that can be built.

use super::picks::Side;
use crate::input::Negative;
use crate::input::plain::Role;
use crate::input::query::filter::Operand;
use crate::input::query::{Aggregation, Cut, Filter, Gaps, Merge, Recipe, Relation, Rows};
use crate::input::suggest::counting;
use crate::input::survey::Survey;

/// The spans that `--last` is offered with, in seconds.
const SPANS: [u64; 7] = [60, 600, 3600, 6 * 3600, 86_400, 7 * 86_400, 30 * 86_400];
/// How many rows or streams stay when they are first folded.
const FIRST_TOP: usize = 10;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Edit {
    Rows(usize),
    Streams(usize),
    Value(usize),
    /// Cuts the column into bands, or no longer. If it is no key, it becomes one.
    Bands(usize),
    /// Splits the column into the items of its lists, or no longer. If it is no key, it becomes
    /// one.
    Split(usize),
    /// Draws it as a question with those that have its answers; after that, adds it or takes it away.
    Question(usize),
    /// Draws these columns in place of all others. With none, records are counted.
    Values(Vec<usize>, Aggregation),
    /// The next longer or shorter.
    Period(isize),
    /// Keeps one more or one fewer of the largest streams. `drawn` is how many there are now.
    Top {
        step: isize,
        drawn: usize,
    },
    TopRows {
        step: isize,
        drawn: usize,
    },
    Transpose,
    /// Each of these four goes on to its next choice.
    Aggregation,
    Gaps,
    Last,
    Negative,
    /// Returns a row or a stream a new name, which it may share with others.
    Merge(String, String),
    /// Drops a column's value, or keeps it again.
    Toggle(usize, String),
    Only(usize, String),
    KeepAll(usize),
}

impl Edit {
    /// Returns the side of the chart that it picks.
    pub fn side(&self) -> Option<Side> {
        match self {
            Self::Rows(_) | Self::Period(_) | Self::Question(_) => Some(Side::Rows),
            Self::Streams(_) => Some(Side::Streams),
            Self::Value(_) | Self::Values(..) | Self::Aggregation => Some(Side::Values),
            _ => None,
        }
    }
}

impl Recipe {
    /// Returns what the column is used for.
    pub fn role(&self, column: usize) -> &'static str {
        let [down, across] = if self.transpose {
            ["streams", "rows"]
        } else {
            ["rows", "streams"]
        };
        if self.rows.column() == Some(column) {
            down
        } else if self.streams == Some(column) {
            across
        } else if self.answers.contains(&column) {
            "question"
        } else if self.values.contains(&column) {
            "value"
        } else {
            ""
        }
    }

    /// Returns the recipe with one of its keys cut in this way.
    pub(crate) fn with_cut(mut self, column: usize, cut: Cut) -> Self {
        self.cuts.retain(|(own, _)| *own != column);
        self.cuts.push((column, cut));
        if self.rows == Rows::Labelled(column) {
            self.rows = Rows::Grouped(column);
        }
        self.step.take_if(|_| self.time == Some(column));
        Self {
            top: None,
            top_rows: None,
            no_other: false,
            ..self
        }
    }

    fn keep_all(&mut self, column: usize) {
        self.filters
            .retain(|filter| filter.column != column || !filter.is_list());
    }

    /// Adds a value to the column's set of kept or of dropped ones.
    fn list(&mut self, column: usize, relation: Relation, value: &str) {
        let set = self
            .filters
            .iter_mut()
            .filter(|filter| filter.column == column && filter.relation == relation)
            .find_map(|filter| match &mut filter.operand {
                Operand::Values(values) => Some(values),
                _ => None,
            });
        match set {
            Some(values) => {
                values.insert(value.into());
            }
            None => self.filters.push(Filter {
                relation,
                ..Filter::keeping(column, [value])
            }),
        }
    }

    fn rename(&mut self, old: &str, new: &str) {
        let mut parts = std::collections::BTreeSet::from([old.to_owned()]);
        for merge in self
            .merges
            .extract_if(.., |merge| merge.name == new || merge.takes(old))
            .collect::<Vec<_>>()
        {
            let others = merge
                .parts()
                .into_iter()
                .filter(|&part| part != old)
                .map(String::from);
            if merge.name == new {
                parts.extend(others);
            } else if others.clone().next().is_some() {
                self.merges.push(Merge::new(&merge.name, others.collect()));
            }
        }
        if !new.is_empty() {
            self.merges.push(Merge::new(new, parts));
        }
    }

    fn sum_rows(&mut self) -> Result<(), &'static str> {
        if self.rows != Rows::Questions {
            self.rows = Rows::Grouped(
                self.rows
                    .column()
                    .ok_or("first make a column the rows, with r")?,
            );
        }
        Ok(())
    }
}

impl Survey {
    /// Returns the recipe after the edit, or why it cannot be made.
    pub fn edited(&self, edit: &Edit) -> Result<Recipe, &'static str> {
        let mut recipe = self.recipe.clone();
        match *edit {
            // The chart then crosses this column with one of the questions.
            Edit::Rows(column) | Edit::Streams(column) if recipe.rows == Rows::Questions => {
                let question = recipe
                    .answers
                    .iter()
                    .copied()
                    .find(|&answer| answer != column);
                (recipe.rows, recipe.streams) = match (edit, question) {
                    (Edit::Streams(_), Some(question)) => (Rows::Grouped(question), Some(column)),
                    _ => (Rows::Grouped(column), question),
                };
            }
            Edit::Bands(column) | Edit::Split(column) => {
                return self.with_cut(column, matches!(edit, Edit::Bands(_)));
            }
            Edit::Question(column) if recipe.answers == [column] => {
                return Err("one question must stay");
            }
            Edit::Question(column) if recipe.answers.contains(&column) => {
                recipe.answers.retain(|&answer| answer != column);
            }
            Edit::Question(column) if recipe.rows == Rows::Questions => recipe.answers.insert(
                recipe.answers.partition_point(|&answer| answer < column),
                column,
            ),
            Edit::Question(column) => {
                recipe.answers = counting::questions_like(&self.columns(&self.given), column);
                recipe.rows = Rows::Questions;
                recipe.streams = None;
                recipe.values = Vec::new();
                self.follow_keys(&mut recipe);
            }
            Edit::Values(ref columns, _) if columns.len() > 1 && recipe.rows == Rows::Questions => {
                return Err("answers take one column of weights");
            }
            Edit::Rows(column) => {
                let repeats = self.values(column).iter().any(|&(_, count)| count > 1)
                    || !self.is_sample_whole;
                recipe.values.retain(|&value| value != column);
                recipe.streams = if recipe.streams == Some(column) {
                    recipe.rows.column()
                } else {
                    recipe.streams
                };
                let can_list = recipe.streams.is_none() && !recipe.values.is_empty();
                let lists = can_list
                    && if recipe.rows.column() == Some(column) && !recipe.transpose {
                        recipe.rows == Rows::Grouped(column)
                    } else {
                        !repeats
                    };
                recipe.rows = if lists {
                    Rows::Labelled(column)
                } else {
                    Rows::Grouped(column)
                };
            }
            Edit::Streams(column) if recipe.streams == Some(column) && !recipe.transpose => {
                recipe.streams = None;
            }
            Edit::Streams(column) => {
                if recipe.rows.column() == Some(column) {
                    recipe.rows = Rows::Grouped(
                        recipe
                            .streams
                            .ok_or("this column is the rows; T swaps rows and streams")?,
                    );
                }
                recipe.sum_rows()?;
                recipe.values.retain(|&value| value != column);
                recipe.values.truncate(1);
                recipe.streams = Some(column);
            }
            Edit::Value(column) if recipe.values.contains(&column) => {
                recipe.values.retain(|&value| value != column);
                if recipe.values.is_empty() {
                    recipe.sum_rows()?;
                }
            }
            Edit::Value(column) if !self.holds_numbers[column] => {
                return Err("this column holds no numbers; r or s counts records by it");
            }
            Edit::Value(column) if recipe.streams.is_some() || recipe.rows == Rows::Questions => {
                recipe.values = vec![column];
            }
            Edit::Value(column) => recipe.values.insert(
                recipe.values.partition_point(|&value| value < column),
                column,
            ),
            Edit::Values(ref columns, how) => {
                if columns.is_empty() || how != Aggregation::Sum {
                    recipe.sum_rows()?;
                }
                if columns.len() > 1 || recipe.streams.is_none() {
                    recipe.step = recipe.step.filter(|_| recipe.time.is_some());
                    recipe.streams = None;
                    recipe.transpose = false;
                    recipe.top = None;
                }
                recipe.values = columns.clone();
                recipe.aggregation = how;
                recipe.no_other = false;
            }
            Edit::Period(step) => {
                let periods: Vec<_> = std::iter::once(None)
                    .chain(self.steps(&recipe).0.into_iter().map(Some))
                    .collect();
                let place = periods
                    .iter()
                    .position(|&period| period == recipe.step)
                    .filter(|_| periods.len() > 1)
                    .ok_or("a period needs times as the rows")?;
                recipe.step = *periods
                    .get(place.wrapping_add_signed(step))
                    .ok_or("there is no further period")?;
            }
            Edit::Top { step, drawn } => recipe.top = Some(stepped(recipe.top, step, drawn)?),
            Edit::TopRows { step, drawn } => {
                recipe.top_rows = Some(stepped(recipe.top_rows, step, drawn)?);
            }
            Edit::Transpose => {
                recipe.transpose = !recipe.transpose;
                recipe.top = None;
                recipe.top_rows = None;
            }
            Edit::Aggregation if recipe.values.is_empty() => {
                return Err("records are counted; v draws a column's values");
            }
            Edit::Aggregation => {
                recipe.aggregation = after(&Aggregation::ALL, recipe.aggregation);
                recipe.sum_rows()?;
            }
            Edit::Gaps if self.steps(&recipe).0.is_empty() => {
                return Err("empty periods need times as the rows");
            }
            Edit::Gaps => {
                recipe.gaps = Some(if recipe.gaps == Some(Gaps::Keep) {
                    Gaps::Skip
                } else {
                    Gaps::Keep
                });
            }
            Edit::Last if !self.roles.contains(&Role::Time) => {
                return Err("a last span needs a column of times");
            }
            Edit::Last => recipe.last = SPANS.into_iter().find(|&span| Some(span) > recipe.last),
            Edit::Negative => {
                recipe.negative = after(
                    &[
                        None,
                        Some(Negative::Net),
                        Some(Negative::Zero),
                        Some(Negative::Abs),
                    ],
                    recipe.negative,
                );
            }
            Edit::Merge(ref old, ref new) => recipe.rename(old, new.trim()),
            Edit::Toggle(column, ref value) => self.toggle(&mut recipe, column, value)?,
            Edit::Only(column, ref value) => {
                recipe.keep_all(column);
                recipe.list(column, Relation::Is, value);
            }
            Edit::KeepAll(column) => recipe.keep_all(column),
        }
        if recipe.values.is_empty() {
            recipe.aggregation = Aggregation::Sum;
        }
        if matches!(edit, Edit::Rows(_) | Edit::Streams(_)) {
            self.follow_keys(&mut recipe);
        }
        Ok(recipe)
    }

    fn with_cut(&self, column: usize, is_bands: bool) -> Result<Recipe, &'static str> {
        let old = self.recipe.cut(column);
        let mut recipe = self.recipe.clone();
        recipe.cuts.retain(|(own, _)| *own != column);
        if matches!(
            (old, is_bands),
            (Cut::Bands(_), true) | (Cut::List(_), false)
        ) {
            return Ok(recipe);
        }
        let cut = if is_bands {
            Cut::Bands(
                self.sample()
                    .bands(column, &recipe.filters)
                    .ok_or("this column holds no numbers")?,
            )
        } else {
            let separator = crate::input::query::cut::usual_separator(
                self.sample.iter().map(|record| record.cell(column)),
            );
            Cut::List(
                    separator
                        .ok_or("no cell here lists values between ; | or commas; --split takes any separator")?
                        .into(),
                )
        };
        let is_drawn = recipe.has_key(column) || !is_bands && recipe.answers.contains(&column);
        match recipe.rows {
            _ if is_drawn => Ok(recipe.with_cut(column, cut)),
            Rows::Grouped(_) => Ok(self.edited(&Edit::Streams(column))?.with_cut(column, cut)),
            _ => Ok(self.edited(&Edit::Rows(column))?.with_cut(column, cut)),
        }
    }

    /// Changes whether that one value is kept, and nothing for any other.
    fn toggle(&self, recipe: &mut Recipe, column: usize, value: &str) -> Result<(), &'static str> {
        let is_kept = self.keeps(&recipe.filters, column)(value);
        for filter in recipe
            .filters
            .iter_mut()
            .filter(|filter| filter.column == column && filter.is_list())
        {
            let is_listed = |text: &str| {
                self.keeps(std::slice::from_ref(filter), column)(text)
                    == (filter.relation == Relation::Is)
            };
            // A list that the user typed may name values that the sample does not have.
            if let Operand::Typed {
                text,
                number: None,
                time: None,
            } = &filter.operand
                && !is_kept
            {
                let seen = self
                    .values(column)
                    .into_iter()
                    .map(|(value, _)| value)
                    .filter(|value| is_listed(value));
                let values = seen
                    .chain(text.split(',').map(str::trim))
                    .map(String::from)
                    .collect();
                filter.operand = Operand::Values(values);
            }
            match (&mut filter.operand, filter.relation == Relation::Is) {
                (Operand::Values(values), true) if !is_kept => {
                    values.insert(value.into());
                }
                (Operand::Values(values), keeps)
                    if keeps == is_kept && (!keeps || values.len() > 1) =>
                {
                    _ = values.remove(value);
                }
                _ => {}
            }
        }
        recipe.filters.retain(
            |filter| !matches!(&filter.operand, Operand::Values(values) if values.is_empty()),
        );
        let is_kept_now = self.keeps(&recipe.filters, column)(value);
        match (is_kept, is_kept_now) {
            (true, true) => recipe.list(column, Relation::IsNot, value),
            (false, false) => {
                return Err("a condition leaves it out with others; a keeps all that are listed");
            }
            _ => {}
        }
        Ok(())
    }

    /// Drops what was chosen for other rows and streams.
    fn follow_keys(&self, recipe: &mut Recipe) {
        let is_listed = matches!(recipe.rows, Rows::Labelled(_));
        if self.time_key(recipe) != self.time_key(&self.recipe) || is_listed {
            let is_fine = |column: usize| !is_listed && self.values(column).len() > 62;
            recipe.step = self
                .steps(recipe)
                .1
                .filter(|_| self.time_key(recipe).is_some_and(is_fine));
        }
        recipe.transpose = false;
        recipe.top = None;
        recipe.top_rows = None;
        recipe.gaps = self.given.gaps;
        recipe.under = None;
        recipe.drop.clear();
        recipe.tidy();
        recipe.merges.clear();
    }
}

/// Returns how many rows or streams stay after one step. `drawn` counts "Other" too, if there is
/// one.
fn stepped(top: Option<usize>, step: isize, drawn: usize) -> Result<usize, &'static str> {
    match top.filter(|&top| top < drawn) {
        Some(1) if step < 0 => Err("one must stay"),
        Some(top) => Ok(top.saturating_add_signed(step)),
        None if step > 0 => Err("all are drawn"),
        None if drawn < 3 => Err("there are too few to fold"),
        None => Ok((drawn - 2).min(FIRST_TOP)),
    }
}

/// Returns the choice that follows, round the end.
fn after<T: Copy + PartialEq>(choices: &[T], current: T) -> T {
    choices[choices
        .iter()
        .position(|&choice| choice == current)
        .map_or(0, |place| (place + 1) % choices.len())]
}
