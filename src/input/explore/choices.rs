//! The other charts that a file can give, each of which can be tried on the sample before it is
//! taken.

use super::editing::RecipeEdit;
use super::picks::{Picks, Side};
use crate::input::plain::JudgedSample;
use crate::input::plain::review;
use crate::input::query::Plan;
use crate::input::query::{Aggregation, Cut, Recipe};
use crate::input::suggest::{self, counting, ranking};
use crate::input::table_reference;
use crate::input::{Override, ReadError, ReadOptions, Survey};
use crate::table::Table;
use crate::time::Step;

/// The sheet has room for more suggestions than `Tab` goes through.
const MOST_SUGGESTIONS: usize = 9;

/// Only this many columns of a wide table are looked at for cuts.
const MOST_CUTS: usize = 60;

/// A period that would give more rows than this is not offered.
const MOST_PERIODS: f64 = 2000.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Topic {
    Suggestions,
    Other(Side),
    Tables,
}

#[derive(Debug, Clone)]
enum Change {
    /// A suggested chart, with its number if `--chart` reaches it.
    Suggested(Box<Plan>, Option<usize>),
    Rows(usize),
    Period(Option<Step>),
    /// The column becomes that side, cut in this way.
    Cut(Side, usize, Cut),
    /// Rows and streams swap.
    Turn,
    Streams(Option<usize>),
    Values(Vec<usize>, Aggregation),
    Table(usize),
}

#[derive(Debug, Clone)]
pub(crate) struct Choice {
    pub name: String,
    change: Change,
}

/// What taking a choice comes to.
pub(crate) struct Taken {
    pub options: ReadOptions,
    /// What the user has picked; `None` if the options hold nothing else.
    pub picks: Option<Picks>,
}

impl Choice {
    fn new(name: impl Into<String>, change: Change) -> Self {
        Self {
            name: name.into(),
            change,
        }
    }

    /// Returns whether it is of another table, which the survey knows nothing of.
    pub fn is_elsewhere(&self) -> bool {
        matches!(self.change, Change::Table(_))
    }

    pub fn is_suggested(&self) -> bool {
        matches!(self.change, Change::Suggested(..))
    }
}

impl Survey {
    /// Returns whether there is anything to choose: other suggestions or tables, or records that
    /// can be summed otherwise.
    pub fn has_choices(&self) -> bool {
        self.charts > 1 || self.tables.len() > 1 || self.recipe.rows.is_grouped()
    }

    /// Returns the choices on a topic. `picks` are `None` until the user has changed the chart.
    pub fn choices(&self, topic: Topic, picks: Option<&Picks>) -> Vec<Choice> {
        let options = ReadOptions {
            auto: true,
            ..self.given.format_options()
        };
        let side = match topic {
            Topic::Suggestions => {
                let mut all = self.suggestions(picks);
                let place = all.len().min(4);
                all.splice(place..place, self.other_tables());
                return all;
            }
            Topic::Tables => return self.other_tables(),
            Topic::Other(side) => side,
        };
        let sample = self.columns(&options);
        let has_columns_as_rows = self.has_columns_as_rows();
        match side {
            Side::Values => self.other_values(&sample),
            Side::Rows if has_columns_as_rows => self.other_rows(&sample),
            Side::Rows => self.with_cuts(self.other_rows(&sample), side, &options),
            Side::Streams if has_columns_as_rows => self.other_turned_streams(&sample),
            Side::Streams => self.with_cuts(self.other_streams(&sample), side, &options),
        }
    }

    fn other_tables(&self) -> Vec<Choice> {
        let others = self
            .tables
            .iter()
            .enumerate()
            .filter(|&(place, _)| place != self.table);
        others
            .map(|(place, name)| Choice::new(format!("table {name}"), Change::Table(place)))
            .collect()
    }

    /// Returns the choice that swaps rows and streams, if the streams are the file's columns.
    fn turn(&self) -> Option<Choice> {
        let is_wide = self.recipe.streams.is_none() && self.recipe.values.len() > 1;
        is_wide.then(|| Choice::new("rows and streams swapped", Change::Turn))
    }

    fn other_rows(&self, sample: &JudgedSample<'_>) -> Vec<Choice> {
        let recipe = &self.recipe;
        let turn = self.turn();
        let mut columns = ranking::rows(sample, recipe);
        columns.retain(|&column| {
            Some(column) != recipe.rows.column() || recipe.transpose && turn.is_none()
        });
        let mut columns = columns
            .into_iter()
            .map(|column| Choice::new(self.header.name(column), Change::Rows(column)));
        let mut periods = self.periods().into_iter();
        // The first page shows the best of each kind.
        let mut all: Vec<Choice> = columns.by_ref().take(4).collect();
        all.extend(periods.by_ref().take(2));
        all.extend(turn);
        all.extend(columns);
        all.extend(periods);
        all
    }

    fn streams_by(&self, column: usize) -> Choice {
        Choice::new(self.header.name(column), Change::Streams(Some(column)))
    }

    fn other_streams(&self, sample: &JudgedSample<'_>) -> Vec<Choice> {
        let recipe = &self.recipe;
        let mut columns = ranking::streams(sample, recipe);
        columns.retain(|&column| {
            Some(column) != recipe.streams
                && (Some(column) != recipe.rows.column() || recipe.streams.is_some())
        });
        let mut all: Vec<Choice> = columns
            .into_iter()
            .map(|column| self.streams_by(column))
            .collect();
        let none = recipe
            .streams
            .map(|_| Choice::new("no streams", Change::Streams(None)));
        let place = all.len().min(5);
        all.splice(place..place, none.into_iter().chain(self.turn()));
        all
    }

    /// Returns other streams for a turned table, whose streams are the rows of its records.
    fn other_turned_streams(&self, sample: &JudgedSample<'_>) -> Vec<Choice> {
        let recipe = &self.recipe;
        let mut columns = ranking::rows(sample, recipe);
        columns.retain(|&column| {
            Some(column) != recipe.rows.column() && !recipe.values.contains(&column)
        });
        columns
            .into_iter()
            .map(|column| self.streams_by(column))
            .chain(self.turn())
            .collect()
    }

    fn other_values(&self, sample: &JudgedSample<'_>) -> Vec<Choice> {
        let choice = |(columns, how): (Vec<usize>, Aggregation)| {
            Choice::new(
                self.values_name(&columns, how),
                Change::Values(columns, how),
            )
        };
        ranking::values(sample, &self.recipe)
            .into_iter()
            .map(choice)
            .collect()
    }

    /// Offers each column of lists or of many numbers in its cut form. The uncut column moves to
    /// the end.
    fn with_cuts(&self, choices: Vec<Choice>, side: Side, options: &ReadOptions) -> Vec<Choice> {
        let sample = self.columns(options);
        let mut uncut = Vec::new();
        let cut = |column: usize| {
            let cut = counting::suiting_cut(&sample, column, &self.recipe)?;
            let name = format!(
                "{} {}",
                self.header.name(column),
                if matches!(cut, Cut::List(_)) {
                    "split"
                } else {
                    "in bands"
                }
            );
            Some(Choice::new(name, Change::Cut(side, column, cut)))
        };
        let own = self.recipe.keys()[usize::from(side == Side::Streams)];
        let mut all = Vec::from_iter(
            own.filter(|&key| self.recipe.cut(key) == Cut::Whole)
                .and_then(cut),
        );
        for (place, choice) in choices.into_iter().enumerate() {
            match choice.change {
                Change::Rows(column) | Change::Streams(Some(column))
                    if place < MOST_CUTS
                        && let Some(cut) = cut(column) =>
                {
                    all.push(cut);
                    uncut.push(choice);
                }
                _ => all.push(choice),
            }
        }
        all.extend(uncut);
        all
    }

    /// Returns whether the file's columns are drawn as rows, as where it has a column for each
    /// year.
    fn has_columns_as_rows(&self) -> bool {
        self.recipe.transpose && self.recipe.streams.is_none() && self.recipe.values.len() > 1
    }

    fn values_name(&self, columns: &[usize], how: Aggregation) -> String {
        let names = match *columns {
            [] => return "number of records".into(),
            [first, _, _, .., last] => {
                format!("{} … {}", self.header.name(first), self.header.name(last))
            }
            _ => self.header.names_of(columns).join(", "),
        };
        if how == Aggregation::Sum {
            names
        } else {
            format!("{} of {names}", how.name())
        }
    }

    /// Returns the other periods of the rows, those that give about a screenful first.
    fn periods(&self) -> Vec<Choice> {
        let (mut steps, fitting) = self.steps(&self.recipe);
        let Some(usual) = fitting.or(self.recipe.step).or(steps.first().copied()) else {
            return Vec::new();
        };
        steps.retain(|&step| {
            Some(step) != self.recipe.step && 20.0 * usual.seconds() / step.seconds() < MOST_PERIODS
        });
        let distance =
            |step: &Step| (step.seconds() / usual.seconds()).ln().abs() + f64::from(step.count > 1);
        steps.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let time = self
            .recipe
            .time
            .map_or("columns".into(), |column| self.header.name(column));
        let choice = |step: Option<Step>| Choice {
            name: format!(
                "{time} {}",
                step.map_or("as written".into(), |step| format!("by {}", step.name()))
            ),
            change: Change::Period(step),
        };
        steps
            .into_iter()
            .map(Some)
            .chain(self.recipe.step.map(|_| None))
            .map(choice)
            .collect()
    }

    fn suggestions(&self, picks: Option<&Picks>) -> Vec<Choice> {
        let own = picks.cloned().unwrap_or_else(|| Picks::of(&self.given));
        let charts =
            suggest::charts(&self.columns(&own.options), MOST_SUGGESTIONS).unwrap_or_default();
        let charts = charts
            .into_iter()
            .zip(1..)
            .filter_map(|(plan, number)| Some((plan.ok()?, number)));
        let mut charts: Vec<_> = charts.filter(|(plan, _)| own.allow(&plan.recipe)).collect();
        let is_timed = |recipe: &Recipe| {
            self.time_key(recipe).is_some()
                || recipe.values.len() > 1
                    && crate::time::parse(self.header.given_name(recipe.values[0])).is_some()
        };
        // Charts by time could fill the first page, so one without time is moved up.
        let timeless = charts.iter().position(|(plan, _)| !is_timed(&plan.recipe));
        if let Some(place @ 6..) = timeless {
            charts[5..=place].rotate_right(1);
        }
        let choice = |(plan, number): (Plan, usize)| Choice {
            name: Self {
                recipe: plan.recipe.clone(),
                ..self.clone()
            }
            .heading()
            .join(" · "),
            change: Change::Suggested(
                plan.into(),
                (picks.is_none() && number <= suggest::MOST_SUGGESTIONS).then_some(number),
            ),
        };
        let mut all: Vec<_> = charts.into_iter().map(choice).collect();
        if timeless.is_none() && self.charts > 0 && own.options.rows.is_none() {
            let is_key =
                |&column: &usize| self.roles[column].is_key() && !self.roles[column].is_time();
            let (name, change) = match ranking::rows(&self.columns(&own.options), &self.recipe)
                .into_iter()
                .find(is_key)
            {
                Some(key) if !self.has_columns_as_rows() => {
                    (format!("By {}", self.header.name(key)), Change::Rows(key))
                }
                _ => ("Rows and streams swapped".into(), Change::Turn),
            };
            all.insert(all.len().min(5), Choice { name, change });
        }
        all
    }

    /// Returns the suggestion this many steps from this chart, among those that keep the picks;
    /// with its place and their count.
    pub fn next_suggestion(&self, picks: &Picks, step: isize) -> Option<(Taken, usize, usize)> {
        let mut all = self.suggestions(Some(picks));
        all.retain(Choice::is_suggested);
        let sides = |other: &Recipe| {
            (
                other.keys(),
                other.values.clone(),
                other.filters.clone(),
                other.cuts.len(),
                other.answers.clone(),
            )
        };
        let is_shown = |choice: &Choice| match &choice.change {
            Change::Suggested(plan, _) => sides(&plan.recipe) == sides(&self.recipe),
            _ => false,
        };
        let shown = all.iter().position(is_shown);
        let place = shown
            .map_or(step.min(0), |shown| shown as isize + step)
            .checked_rem_euclid(all.len() as isize)? as usize;
        let taken = self.take(&all[place], Some(picks)).ok()?;
        if Some(place) == shown {
            return None;
        }
        Some((taken, place + 1, all.len()))
    }

    /// Returns the options that give the choice, or why it gives no chart.
    pub fn take(&self, choice: &Choice, picks: Option<&Picks>) -> Result<Taken, &'static str> {
        let own = picks.cloned().unwrap_or_else(|| Picks::of(&self.given));
        let (mut recipe, side) = match choice.change {
            Change::Suggested(ref plan, number) => {
                return Ok(self.take_suggestion(plan, number, own));
            }
            Change::Table(place) => return Ok(self.take_table(place, own)),
            Change::Rows(column) => (self.edited(&RecipeEdit::Rows(column))?, Some(Side::Rows)),
            Change::Cut(side, column, ref cut) => {
                let recipe = self.with_key(side, column)?;
                (recipe.with_cut(column, cut.clone()), Some(side))
            }
            Change::Period(step) => {
                let recipe = Recipe {
                    step,
                    gaps: self.given.gaps,
                    ..self.recipe.clone()
                };
                (recipe, Some(Side::Rows))
            }
            Change::Turn => (self.edited(&RecipeEdit::Transpose)?, None),
            Change::Streams(Some(column)) if self.has_columns_as_rows() => {
                let recipe = Recipe {
                    transpose: true,
                    step: self.recipe.step,
                    ..self.edited(&RecipeEdit::Rows(column))?
                };
                (recipe, Some(Side::Rows))
            }
            Change::Streams(Some(column)) => (
                self.edited(&RecipeEdit::Streams(column))?,
                Some(Side::Streams),
            ),
            Change::Streams(None) => {
                let recipe = Recipe {
                    streams: None,
                    top: None,
                    transpose: false,
                    ..self.recipe.clone()
                };
                (recipe, Some(Side::Streams))
            }
            Change::Values(ref columns, how) => {
                let edit = RecipeEdit::Values(columns.clone(), how);
                (self.edited(&edit)?, Some(Side::Values))
            }
        };
        // A filter that a suggestion put on the new key would leave a single row or stream.
        let keys = recipe.keys();
        recipe.filters.retain(|filter| {
            !keys.contains(&Some(filter.column))
                || own.options.filters.contains(&filter.text(&self.header))
        });
        recipe.no_other &= recipe.top.is_some() || recipe.top_rows.is_some();
        Ok(Taken {
            options: self.pinned(&recipe),
            picks: Some(own.after(self, &recipe, side)),
        })
    }

    /// Returns the recipe in which this column gives the rows, or the streams.
    fn with_key(&self, side: Side, column: usize) -> Result<Recipe, &'static str> {
        match side {
            Side::Rows if self.recipe.rows.column() != Some(column) => {
                self.edited(&RecipeEdit::Rows(column))
            }
            Side::Streams if self.recipe.streams != Some(column) => {
                self.edited(&RecipeEdit::Streams(column))
            }
            _ => Ok(self.recipe.clone()),
        }
    }

    /// Takes a suggestion by its number if it has one, and else by options that spell it out.
    fn take_suggestion(&self, plan: &Plan, number: Option<usize>, picks: Picks) -> Taken {
        if let Some(number) = number {
            let options = ReadOptions {
                chart: (number > 1).then_some(number),
                ..picks.options
            };
            return Taken {
                options,
                picks: None,
            };
        }
        let survey = Self {
            given: picks.options.clone(),
            ..self.clone()
        };
        let mut options = survey.pinned(&plan.recipe);
        // A period that was fitted to the first records is fitted again to them all.
        if plan.is_step_open {
            options.by = None;
            options.by_multiple = None;
        }
        Taken {
            options,
            picks: Some(picks),
        }
    }

    fn take_table(&self, place: usize, picks: Picks) -> Taken {
        let mut options = ReadOptions {
            top: None,
            top_rows: None,
            ..picks.options
        };
        Override::Table(table_reference(place, &self.tables)).apply(&mut options);
        Taken {
            options,
            picks: None,
        }
    }

    /// Returns what the options draw of the sample, with its heading. A suggestion is not chosen
    /// anew.
    pub fn preview(
        &self,
        choice: &Choice,
        options: &ReadOptions,
    ) -> Result<(Table, Vec<String>), ReadError> {
        let sample = self.columns(options);
        let plan = match &choice.change {
            Change::Suggested(plan, Some(_)) => (**plan).clone(),
            _ => suggest::choose(&sample)?.0,
        };
        let drawn = review::trial(&plan, &sample, usize::MAX)?;
        Ok((
            drawn.table,
            Self {
                recipe: drawn.recipe,
                ..self.clone()
            }
            .heading(),
        ))
    }

    /// Returns the line of the first record and the bytes of a usual one, if pieces from all over
    /// the file can be read.
    pub fn piece_size(&self) -> Option<(u64, usize)> {
        let bytes = self
            .sample
            .iter()
            .map(|record| record.fields.bytes())
            .sum::<usize>()
            / self.sample.len();
        (self.facts.has_lines && self.tables.len() == 1).then(|| (self.sample[0].line, bytes))
    }
}
