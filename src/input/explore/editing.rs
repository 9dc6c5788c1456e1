//! The changes that the data panel makes to a recipe. Each leaves one that can be built.

use super::picks::Side;
use crate::input::Negative;
use crate::input::plain::Role;
use crate::input::query::{Aggregation, Cut, Gaps, Merge, Recipe, Relation, Rows};
use crate::input::suggest::counting;
use crate::input::survey::Survey;
use crate::time::Step;

/// The spans that `--last` is offered with, in seconds.
const SPANS: [u64; 7] = [60, 600, 3600, 6 * 3600, 86_400, 7 * 86_400, 30 * 86_400];
/// How many rows or streams stay when they are first folded.
const FIRST_TOP: usize = 10;
/// What negative values can become, in the order that the panel offers.
const NEGATIVES: [Option<Negative>; 4] = [
    None,
    Some(Negative::Net),
    Some(Negative::Zero),
    Some(Negative::Abs),
];

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum RecipeEdit {
    Rows(usize),
    Streams(usize),
    Value(usize),
    /// Cuts the column into bands, or no longer. If it is no key, it becomes one.
    Bands(usize),
    /// Splits the column into the items of its lists, or no longer. If it is no key, it becomes
    /// one.
    Split(usize),
    /// Draws it as a question with those that have its answers; after that, adds it or takes it
    /// away.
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

impl RecipeEdit {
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

    /// Crosses the column with one of the questions, as the streams or else as the rows.
    fn cross_with_question(&mut self, column: usize, as_streams: bool) {
        let question = self
            .answers
            .iter()
            .copied()
            .find(|&answer| answer != column);
        if as_streams && let Some(question) = question {
            self.rows = Rows::Grouped(question);
            self.streams = Some(column);
        } else {
            self.rows = Rows::Grouped(column);
            self.streams = question;
        }
    }

    fn toggle_streams(&mut self, column: usize) -> Result<(), &'static str> {
        if self.streams == Some(column) && !self.transpose {
            self.streams = None;
            return Ok(());
        }
        if self.rows.column() == Some(column) {
            let streams = self
                .streams
                .ok_or("this column is the rows; T swaps rows and streams")?;
            self.rows = Rows::Grouped(streams);
        }
        self.sum_rows()?;
        self.values.retain(|&value| value != column);
        self.values.truncate(1);
        self.streams = Some(column);
        Ok(())
    }

    fn set_values(&mut self, columns: &[usize], how: Aggregation) -> Result<(), &'static str> {
        if columns.len() > 1 && self.rows == Rows::Questions {
            return Err("answers take one column of weights");
        }
        if columns.is_empty() || how != Aggregation::Sum {
            self.sum_rows()?;
        }
        if columns.len() > 1 || self.streams.is_none() {
            self.step = self.step.filter(|_| self.time.is_some());
            self.streams = None;
            self.transpose = false;
            self.top = None;
        }
        self.values = columns.to_vec();
        self.aggregation = how;
        self.no_other = false;
        Ok(())
    }

    /// Makes records that share a label one row.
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
    pub fn edited(&self, edit: &RecipeEdit) -> Result<Recipe, &'static str> {
        let mut recipe = self.recipe.clone();
        match *edit {
            RecipeEdit::Rows(column) | RecipeEdit::Streams(column)
                if recipe.rows == Rows::Questions =>
            {
                recipe.cross_with_question(column, matches!(edit, RecipeEdit::Streams(_)))
            }
            RecipeEdit::Rows(column) => self.set_rows(&mut recipe, column),
            RecipeEdit::Streams(column) => recipe.toggle_streams(column)?,
            RecipeEdit::Bands(column) => return self.with_cut(column, true),
            RecipeEdit::Split(column) => return self.with_cut(column, false),
            RecipeEdit::Question(column) => self.toggle_question(&mut recipe, column)?,
            RecipeEdit::Value(column) => self.toggle_value(&mut recipe, column)?,
            RecipeEdit::Values(ref columns, how) => recipe.set_values(columns, how)?,
            RecipeEdit::Period(step) => recipe.step = self.next_period(step)?,
            RecipeEdit::Top { step, drawn } => recipe.top = Some(stepped(recipe.top, step, drawn)?),
            RecipeEdit::TopRows { step, drawn } => {
                recipe.top_rows = Some(stepped(recipe.top_rows, step, drawn)?)
            }
            RecipeEdit::Transpose => {
                recipe.transpose = !recipe.transpose;
                recipe.top = None;
                recipe.top_rows = None;
            }
            RecipeEdit::Aggregation if recipe.values.is_empty() => {
                return Err("records are counted; v draws a column's values");
            }
            RecipeEdit::Aggregation => {
                recipe.aggregation = after(&Aggregation::ALL, recipe.aggregation);
                recipe.sum_rows()?;
            }
            RecipeEdit::Gaps if self.steps(&recipe).0.is_empty() => {
                return Err("empty periods need times as the rows");
            }
            RecipeEdit::Gaps if recipe.gaps == Some(Gaps::Keep) => recipe.gaps = Some(Gaps::Skip),
            RecipeEdit::Gaps => recipe.gaps = Some(Gaps::Keep),
            RecipeEdit::Last if !self.roles.contains(&Role::Time) => {
                return Err("a last span needs a column of times");
            }
            RecipeEdit::Last => {
                recipe.last = SPANS.into_iter().find(|&span| Some(span) > recipe.last)
            }
            RecipeEdit::Negative => recipe.negative = after(&NEGATIVES, recipe.negative),
            RecipeEdit::Merge(ref old, ref new) => recipe.rename(old, new.trim()),
            RecipeEdit::Toggle(column, ref value) => self.toggle(&mut recipe, column, value)?,
            RecipeEdit::Only(column, ref value) => {
                recipe.keep_all(column);
                recipe.list(column, Relation::Is, value);
            }
            RecipeEdit::KeepAll(column) => recipe.keep_all(column),
        }
        if recipe.values.is_empty() {
            recipe.aggregation = Aggregation::Sum;
        }
        if matches!(edit, RecipeEdit::Rows(_) | RecipeEdit::Streams(_)) {
            self.follow_keys(&mut recipe);
        }
        Ok(recipe)
    }

    /// Makes the column the rows. If it is the rows already, switches between listing and summing
    /// its records.
    fn set_rows(&self, recipe: &mut Recipe, column: usize) {
        recipe.values.retain(|&value| value != column);
        if recipe.streams == Some(column) {
            recipe.streams = recipe.rows.column();
        }
        let can_list = recipe.streams.is_none() && !recipe.values.is_empty();
        let should_list = if recipe.rows.column() == Some(column) && !recipe.transpose {
            recipe.rows == Rows::Grouped(column)
        } else {
            self.is_sample_whole && self.values(column).iter().all(|&(_, count)| count == 1)
        };
        recipe.rows = if can_list && should_list {
            Rows::Labelled(column)
        } else {
            Rows::Grouped(column)
        };
    }

    fn toggle_question(&self, recipe: &mut Recipe, column: usize) -> Result<(), &'static str> {
        if recipe.answers == [column] {
            return Err("one question must stay");
        }
        if recipe.answers.contains(&column) {
            recipe.answers.retain(|&answer| answer != column);
        } else if recipe.rows == Rows::Questions {
            insert_in_order(&mut recipe.answers, column);
        } else {
            recipe.answers = counting::questions_like(&self.columns(&self.given), column);
            recipe.rows = Rows::Questions;
            recipe.streams = None;
            recipe.values.clear();
            self.follow_keys(recipe);
        }
        Ok(())
    }

    fn toggle_value(&self, recipe: &mut Recipe, column: usize) -> Result<(), &'static str> {
        if recipe.values.contains(&column) {
            recipe.values.retain(|&value| value != column);
            if recipe.values.is_empty() {
                recipe.sum_rows()?;
            }
        } else if !self.holds_numbers[column] {
            return Err("this column holds no numbers; r or s counts records by it");
        } else if recipe.streams.is_some() || recipe.rows == Rows::Questions {
            recipe.values = vec![column];
        } else {
            insert_in_order(&mut recipe.values, column);
        }
        Ok(())
    }

    /// Returns the next longer or shorter period. The shortest is none, which leaves times as they
    /// are written.
    fn next_period(&self, step: isize) -> Result<Option<Step>, &'static str> {
        let (steps, _) = self.steps(&self.recipe);
        let mut periods = vec![None];
        periods.extend(steps.into_iter().map(Some));
        let place = periods
            .iter()
            .position(|&period| period == self.recipe.step);
        let place = place
            .filter(|_| periods.len() > 1)
            .ok_or("a period needs times as the rows")?;
        periods
            .get(place.wrapping_add_signed(step))
            .copied()
            .ok_or("there is no further period")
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
                    .ok_or(
                        "no cell here lists values between ; | or commas; --split takes any \
                         separator",
                    )?
                    .into(),
            )
        };
        let is_drawn = recipe.has_key(column) || !is_bands && recipe.answers.contains(&column);
        match recipe.rows {
            _ if is_drawn => Ok(recipe.with_cut(column, cut)),
            Rows::Grouped(_) => Ok(self
                .edited(&RecipeEdit::Streams(column))?
                .with_cut(column, cut)),
            _ => Ok(self
                .edited(&RecipeEdit::Rows(column))?
                .with_cut(column, cut)),
        }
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

fn insert_in_order(columns: &mut Vec<usize>, column: usize) {
    let place = columns.partition_point(|&other| other < column);
    columns.insert(place, column);
}
