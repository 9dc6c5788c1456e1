//! Opening a row, a stream or a cell. Each step gives another recipe, whose parts add up to what
//! was opened.

use crate::Gaps;
use std::collections::BTreeSet;

use crate::input::query::folders::OWN_FILES;
use crate::input::query::keys::{BLANK_KEY, NO_TIME};
use crate::input::query::{Cut, Exclusion, Filter, Parts, Recipe, Relation, Rows};
use crate::input::survey::Survey;
use crate::table::Dimension;
use crate::table::{Labels, OTHER, Table};
use crate::time::{self, Period, Scope, Step};

/// A period opens into at most this many rows, or into the days of a month.
const MOST_PARTS: f64 = 24.0;

/// A cell of the table that a recipe gave, by its labels.
pub(crate) struct ChartCell<'a> {
    pub table: &'a Table,
    pub labels: [&'a str; 2],
}

impl ChartCell<'_> {
    fn drawn(&self, dimension: Dimension) -> &Labels {
        if dimension == Dimension::Rows {
            self.table.row_labels()
        } else {
            self.table.column_labels()
        }
    }
}

impl Recipe {
    /// Returns the side of the records that is drawn on this side of the table, or the other way
    /// round.
    fn turned(&self, dimension: Dimension) -> Dimension {
        if self.transpose {
            dimension.other()
        } else {
            dimension
        }
    }

    fn key(&self, dimension: Dimension) -> Option<usize> {
        if self.turned(dimension) == Dimension::Rows {
            self.rows.column()
        } else {
            self.streams
        }
    }

    fn top(&mut self, dimension: Dimension) -> &mut Option<usize> {
        if dimension == Dimension::Rows {
            &mut self.top_rows
        } else {
            &mut self.top
        }
    }

    fn is_timed(&self, dimension: Dimension) -> bool {
        self.step.is_some() && self.key(dimension).is_some() && self.key(dimension) == self.time
    }

    /// Returns the values that are drawn under these labels.
    fn values_under<'a>(&self, labels: impl Iterator<Item = &'a str>) -> BTreeSet<String> {
        let mut values = BTreeSet::new();
        for label in labels {
            let merged = self
                .merges
                .iter()
                .filter(|merge| merge.name == label)
                .flat_map(|merge| merge.parts());
            values.extend(merged.chain([label]).map(String::from));
        }
        // Blanks share their label with any key that is spelt like it.
        if values.contains(BLANK_KEY) {
            values.insert(String::new());
        }
        values
    }
}

impl Survey {
    /// Returns the recipe with its automatic exclusions written as filters, since a subset of the
    /// records may not reveal them.
    fn spelt_out(&self) -> Recipe {
        let mut recipe = self.recipe.clone();
        // `--last` would end at the cell's own newest record, so it becomes a fixed filter.
        if let (Some(_), Some(time), Some(since)) = (recipe.last.take(), recipe.time, self.since) {
            let scope = self
                .values(time)
                .iter()
                .find_map(|(value, _)| time::parse(value))
                .map_or(Scope::Calendar, |moment| moment.scope);
            recipe.filters.push(Filter::new(
                time,
                Relation::AtLeast,
                &Period::Second.label(time::at_second(since), scope),
            ));
        }
        for exclusion in &self.recipe.exclusions {
            recipe.filters.extend(match exclusion {
                // No condition can spare some records, so the opened chart finds such totals again.
                Exclusion::Totals {
                    childless: Some(_), ..
                } => None,
                Exclusion::Totals { column, values, .. } => Some(Filter::dropping(*column, values)),
                Exclusion::Parts { column, whole } => Some(Filter::keeping(*column, [whole])),
                Exclusion::Groups { .. } => None,
            });
        }
        for dimension in Dimension::BOTH {
            let left_out = &self.left_out[recipe.turned(dimension) as usize];
            recipe.filters.extend(
                recipe
                    .key(dimension)
                    .filter(|_| !left_out.is_empty())
                    .map(|key| Filter::dropping(key, left_out)),
            );
        }
        recipe.keep_totals = !recipe
            .exclusions
            .iter()
            .any(|exclusion| matches!(exclusion, Exclusion::Groups { .. }));
        recipe
    }

    fn is_folded(&self, cell: &ChartCell<'_>, dimension: Dimension) -> bool {
        cell.labels[dimension as usize] == OTHER && self.recipe.clone().top(dimension).is_some()
    }

    /// Keeps only what is drawn in the cell's row, or in its stream.
    fn narrow(
        &self,
        recipe: &mut Recipe,
        cell: &ChartCell<'_>,
        dimension: Dimension,
    ) -> Result<(), &'static str> {
        let label = cell.labels[dimension as usize];
        let is_folded = self.is_folded(cell, dimension);
        let others = cell
            .drawn(dimension)
            .iter()
            .filter(|&other| other != OTHER)
            .chain(self.recipe.drop.iter().map(String::as_str));
        let values = if is_folded {
            recipe.values_under(others)
        } else {
            recipe.values_under([label].into_iter())
        };
        *recipe.top(dimension) = None;
        match recipe.key(dimension) {
            None if recipe.turned(dimension) == Dimension::Rows => {
                return Err("the rows are only numbered; d names them by a column");
            }
            None if recipe.values.is_empty() => {}
            None => self.keep_columns(recipe, |name| values.contains(name) != is_folded),
            Some(_) if recipe.is_timed(dimension) && (is_folded || label == NO_TIME) => {
                return Err("it is not a single period");
            }
            Some(key)
                if recipe.is_timed(dimension)
                    && let Some(bounds) = self.bounds(key, label) =>
            {
                recipe.filters.extend(bounds);
            }
            Some(key) if let Cut::Bands(bands) = recipe.cut(key) => {
                if is_folded || recipe.merges.iter().any(|merge| merge.name == label) {
                    return Err("it is not a single band");
                }
                let format = &self.sample().format(key);
                match bands.labelled(label, format) {
                    Some(band) => recipe.filters.extend(bands.filters(band, key, format)),
                    None => recipe.filters.push(Filter::keeping(key, values)),
                }
                if recipe.step.is_none() {
                    recipe.gaps = Some(Gaps::Skip);
                }
            }
            Some(key)
                if recipe.turned(dimension) == Dimension::Rows && recipe.under.take().is_some() =>
            {
                recipe.filters.push(Filter::keeping(
                    key,
                    [label.strip_suffix(OWN_FILES).unwrap_or(label)],
                ));
                if is_folded || label.ends_with(OWN_FILES) {
                    return Err(
                        "it is what the listed entries leave over, and has no line of its own",
                    );
                }
            }
            Some(key) if is_folded => recipe.filters.push(Filter::dropping(key, values)),
            Some(key) => {
                if recipe.is_timed(dimension) {
                    recipe.step = None;
                    recipe.gaps = None;
                }
                recipe.filters.push(Filter::keeping(key, values));
            }
        }
        Ok(())
    }

    /// Keeps the value columns whose labels pass the test. Under a step, a column's label is its
    /// period.
    fn keep_columns(&self, recipe: &mut Recipe, is_kept: impl Fn(&str) -> bool) {
        let step = recipe.step.filter(|_| recipe.time.is_none());
        let label = |column: usize| match (step, time::parse(self.header.given_name(column))) {
            (Some(step), Some(moment)) => {
                let start = step.start(self.given.calendar().time(&moment));
                step.period.label(start, moment.scope)
            }
            _ => self.header.name(column),
        };
        recipe.values.retain(|&column| is_kept(&label(column)));
    }

    /// Returns the filters that keep the period with this label.
    fn bounds(&self, column: usize, label: &str) -> Option<Vec<Filter>> {
        let (step, moment) = self.recipe.step.zip(time::parse(label))?;
        let calendar = self.sample().calendar(column, Some(moment));
        let from = Filter::new(column, Relation::AtLeast, label);
        let next = step.period.label(
            step.start_of(step.index(calendar.time(&moment)) + 1),
            moment.scope,
        );
        // Times of day and weekdays wrap round, so the last one has no upper bound.
        let goes_on =
            time::parse(&next).is_some_and(|next| calendar.time(&next) > calendar.time(&moment));
        Some(
            std::iter::once(from)
                .chain(goes_on.then(|| Filter::new(column, Relation::Below, &next)))
                .collect(),
        )
    }

    /// Returns the step that one of the recipe's own opens into.
    pub(super) fn finer_step(&self) -> Option<Step> {
        let own = self.recipe.step?;
        let parts = |step: &Step| own.seconds() / step.seconds();
        let fits = |step: &Step| {
            parts(step) > 1.5
                && step.period != Period::Week
                && parts(step)
                    <= if step.period == Period::Day {
                        31.0
                    } else {
                        MOST_PARTS
                    }
        };
        let steps: Vec<_> = self
            .steps(&self.recipe)
            .0
            .into_iter()
            .filter(fits)
            .collect();
        let is_weekday = |column| {
            self.values(column)
                .iter()
                .filter_map(|(value, _)| time::parse(value))
                .any(|moment| moment.scope == Scope::Week)
        };
        let plain = steps
            .iter()
            .find(|step| step.count == 1 && parts(step) >= 5.0);
        plain
            .or(steps.first())
            .copied()
            .filter(|_| !self.recipe.time.is_some_and(is_weekday))
    }

    /// Returns the recipe for only the cell's row, only its stream, or with both sides only the
    /// cell.
    pub fn only(&self, cell: &ChartCell<'_>, sides: &[Dimension]) -> Result<Recipe, &'static str> {
        let mut recipe = self.spelt_out();
        if recipe.rows == Rows::Questions {
            return self.only_answers(recipe, cell, sides);
        }
        sides
            .iter()
            .try_for_each(|&dimension| self.narrow(&mut recipe, cell, dimension))
            .map(|()| recipe)
    }

    /// Narrows a chart of questions. One answer to one question is a condition on that question's
    /// column.
    fn only_answers(
        &self,
        mut recipe: Recipe,
        cell: &ChartCell<'_>,
        sides: &[Dimension],
    ) -> Result<Recipe, &'static str> {
        let [questions, answers] = Dimension::BOTH.map(|side| recipe.turned(side));
        if sides.contains(&questions) {
            let wanted = recipe.values_under([cell.labels[questions as usize]].into_iter());
            let all = Parts::of(&recipe, &self.header, &[]).questions;
            recipe.answers = all
                .into_iter()
                .filter(|(_, name, _)| wanted.contains(name))
                .map(|(column, ..)| column)
                .collect();
            *recipe.top(questions) = None;
        }
        match recipe.answers[..] {
            [] => return Err("it is not a single question"),
            _ if !sides.contains(&answers) => {}
            [question] => {
                // The answers stay on their side of the chart, but are now the rows of the records.
                recipe.rows = Rows::Grouped(question);
                recipe.transpose = answers == Dimension::Streams;
                let blanks = self
                    .given
                    .missing
                    .iter()
                    .map(|word| word.trim())
                    .chain([""]);
                let blanks = self
                    .is_folded(cell, answers)
                    .then(|| Filter::dropping(question, blanks));
                recipe.filters.extend(blanks);
                self.narrow(&mut recipe, cell, answers)?;
            }
            _ if sides.len() > 1 => return Err("it is not a single question"),
            _ => {
                let label = cell.labels[answers as usize];
                let is_folded = self.is_folded(cell, answers);
                let others = cell
                    .drawn(answers)
                    .iter()
                    .filter(|&other| other != label && other != OTHER);
                recipe.drop.extend(others.map(String::from));
                recipe.no_other = !is_folded;
                *recipe.top(answers) = recipe.top(answers).filter(|_| !is_folded).map(|_| 1);
            }
        }
        Ok(recipe)
    }

    /// Returns the cell's band, in finer ones.
    pub fn finer_bands(&self, cell: &ChartCell<'_>) -> Result<Recipe, &'static str> {
        let banded = |dimension: Dimension| match self
            .recipe
            .key(dimension)
            .map(|key| (key, self.recipe.cut(key)))
        {
            Some((key, Cut::Bands(bands))) => Some((dimension, key, bands)),
            _ => None,
        };
        let (dimension, key, bands) = Dimension::BOTH
            .into_iter()
            .find_map(banded)
            .ok_or("it is not a band")?;
        let band = bands.labelled(cell.labels[dimension as usize], &self.sample().format(key));
        let band = band.ok_or("it is not a band")?;
        let mut part = self.only(cell, &[dimension])?;
        let are_whole = self
            .sample()
            .values(key, &[])
            .iter()
            .all(|value| value.fract() == 0.0);
        let mut values = self.sample().values(key, &part.filters);
        values.retain(|&value| bands.index(value) == band);
        let finer = match bands.filters(band, key, &Default::default()).len() {
            1 => crate::input::query::Bands::fitting(values, self.is_sample_whole),
            _ => bands.within(band, are_whole),
        };
        part.cuts.retain(|(column, _)| *column != key);
        part.cuts.push((
            key,
            Cut::Bands(finer.ok_or("its values cannot be split any finer")?),
        ));
        Ok(Recipe {
            gaps: self.recipe.gaps,
            ..part
        })
    }

    /// Returns the recipe without the cell's row, or without its stream.
    pub fn without(
        &self,
        cell: &ChartCell<'_>,
        dimension: Dimension,
    ) -> Result<Recipe, &'static str> {
        let mut recipe = self.spelt_out();
        let label = cell.labels[dimension as usize];
        match recipe.key(dimension) {
            _ if self.is_folded(cell, dimension) => recipe.no_other = true,
            Some(key)
                if matches!(recipe.cut(key), Cut::Whole | Cut::List(_))
                    && recipe.under.is_none() =>
            {
                recipe.filters.push(Filter::dropping(
                    key,
                    recipe.values_under([label].into_iter()),
                ));
            }
            _ if cell.drawn(dimension).len() == 1 => return Err("nothing would be left"),
            _ => recipe.drop.push(label.into()),
        }
        Ok(recipe)
    }

    /// Returns the members of "Other", the entries of a folder, or the parts of a period or a band.
    pub fn inside(&self, cell: &ChartCell<'_>) -> Result<Recipe, &'static str> {
        if let Some(&dimension) = [Dimension::Streams, Dimension::Rows]
            .iter()
            .find(|&&dimension| self.is_folded(cell, dimension))
        {
            return self.only(cell, &[dimension]);
        }
        if self.recipe.under.is_some() {
            let folder = cell.labels[self.recipe.turned(Dimension::Rows) as usize];
            let paths = self
                .recipe
                .rows
                .column()
                .map(|key| self.values(key))
                .unwrap_or_default();
            let is_folder = !self.is_sample_whole
                || paths
                    .iter()
                    .any(|(path, _)| crate::input::query::folders::entry(path, folder).is_some());
            return if is_folder {
                Ok(Recipe {
                    under: Some(folder.into()),
                    ..self.recipe.clone()
                })
            } else {
                Err("nothing is listed in it")
            };
        }
        let timed = Dimension::BOTH
            .into_iter()
            .find(|&dimension| self.recipe.is_timed(dimension));
        if self.recipe.banded().contains(&true) && (timed.is_none() || self.finer_step().is_none())
        {
            return self.finer_bands(cell);
        }
        let dimension = timed.ok_or("it is not a period, band, folder or \"Other\"")?;
        let step = self
            .finer_step()
            .ok_or("its times cannot be split any finer")?;
        let part = self.only(cell, &[dimension])?;
        Ok(Recipe {
            step: Some(
                part.step
                    .and(Some(step))
                    .ok_or("it is not a single period")?,
            ),
            ..part
        })
    }
}
