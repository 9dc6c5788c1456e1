//! The file as it is written: a wide table, or a long one. Without auto it is the only chart.

use super::judged::MOST_KEYS;
use super::roles::Role;
use super::{columns, series};
use crate::input::ReadError;
use crate::input::notice::{Override, Rank};
use crate::input::plain::subset::Subset;
use crate::input::query::Plan;
use crate::input::query::{Recipe, Rows};
use crate::input::read::cell::number;
use crate::input::read::format::Row;
use crate::support::text::{listed, quoted};

/// The keys of some records, and their columns of numbers.
pub(crate) struct Shape<'r, 's, 'a> {
    records: &'r Subset<'s, 'a>,
    /// The keys that vary and are mostly filled in. Of a name and its code, only one is kept.
    keys: Vec<usize>,
    measures: Vec<usize>,
}

pub(crate) fn plan(records: &Subset<'_, '_>, given: &Recipe) -> Result<Plan, ReadError> {
    let options = records.sample.options;
    let mut plan = Plan::of(given.clone());
    plan.are_values_guessed = given.values.is_empty();
    let has_rows = given.rows != Rows::Numbered || options.no_labels;
    if !has_rows && given.values.is_empty() {
        series::pick_unit(records, &mut plan);
    }
    let records = &records.passing(&plan.recipe.filters[given.filters.len()..]);
    if !has_rows {
        Shape::of(records, given).choose_rows(&mut plan);
    }
    let recipe = &mut plan.recipe;
    let sample = records.sample;
    // Under `--answers`, or `--bins` or `--split` with no values named, records are counted.
    let is_counted = options.count || given.rows.is_grouped() && options.rows.is_none();
    if recipe.values.is_empty() && !is_counted && recipe.streams.is_none() {
        let is_first_drawn =
            options.no_labels && sample.contents(0).is_numeric && sample.role(0) == Role::Category;
        let labels = Vec::from_iter(recipe.rows.column().or(is_first_drawn.then_some(0)));
        recipe.values = columns::drawn(records, &labels, &mut plan.notices);
        recipe.values.splice(..0, is_first_drawn.then_some(0));
        if matches!(recipe.rows, Rows::Grouped(_)) {
            plan.notices.retain(|notice| notice.rank != Rank::Skipped);
            recipe
                .values
                .retain(|&column| sample.role(column) != Role::Empty);
        } else if recipe.values.is_empty() {
            return Err(no_numbers(records, &labels));
        }
    }
    Ok(plan)
}

impl<'r, 's, 'a> Shape<'r, 's, 'a> {
    pub fn of(records: &'r Subset<'s, 'a>, given: &Recipe) -> Self {
        let sample = records.sample;
        let mut keys = Vec::new();
        let is_free = |&key: &usize| !given.values.contains(&key) && !sample.header.is_extra(key);
        for key in sample
            .with_role(Role::is_key)
            .into_iter()
            .filter(is_free)
            .take(MOST_KEYS)
        {
            // A code may be blank where the name is not.
            let says_the_same = |&known: &usize| {
                records.determines(known, key)
                    && (sample.role(key) == Role::Identifier || records.determines(key, known))
                    && !records.is_unique(&[known])
            };
            if records.distinct(&[key]) > 1
                && 2 * records.blanks(key) <= records.len()
                && !keys.iter().any(says_the_same)
            {
                keys.push(key);
            }
        }
        let drawn = |(column, reason): (usize, Option<_>)| {
            (reason.is_none() && sample.role(column).is_quantity()).then_some(column)
        };
        let measures = match &given.values[..] {
            [] => columns::judged(records, &[])
                .into_iter()
                .filter_map(drawn)
                .collect(),
            values => values.to_vec(),
        };
        Self {
            records,
            keys,
            measures,
        }
    }

    /// Returns whether this is a table in shape: a few columns of labels that tell its rows apart,
    /// and then only numbers.
    pub fn needs_no_choice(&self) -> bool {
        let records = self.records;
        let sample = self.records.sample;
        let (Some(&first), Some(label)) = (self.measures.first(), self.own_label()) else {
            return !self.measures.is_empty() && (self.keys.is_empty() || self.is_nested());
        };
        let others: Vec<_> = self
            .keys
            .iter()
            .copied()
            .filter(|&key| key != label)
            .collect();
        let is_late = |&key: &usize| {
            key > first && !(sample.contents(key).is_numeric && records.is_unique(&[key]))
        };
        let groups = |&key: &usize| !records.is_unique(&[key]) || sample.role(key) == Role::Time;
        // With a key that repeats, a column of times or serial numbers means a log, and a single
        // column of numbers a long table.
        let is_list = self.measures.len() > 1 && sample.role(label) == Role::Category;
        !others.iter().any(is_late)
            && others.iter().filter(|key| groups(key)).count() <= if is_list { 2 } else { 0 }
    }

    /// Returns the key that tells the rows apart, a name rather than a code. A lone key may repeat
    /// a few, as a budget does "Other".
    fn own_label(&self) -> Option<usize> {
        let least = if self.keys.len() == 1 && self.measures.len() > 1 {
            self.records.len() * 3 / 4 + 1
        } else {
            self.records.len()
        };
        let own = self
            .keys
            .iter()
            .copied()
            .filter(|&key| self.records.distinct(&[key]) >= least);
        own.min_by_key(|&key| self.records.sample.role(key) == Role::Identifier)
    }

    /// Returns whether two columns of text tell the rows apart together, and several columns of
    /// numbers follow.
    fn is_nested(&self) -> bool {
        let sample = self.records.sample;
        let is_label = |&key: &usize| key < self.measures[0] && sample.role(key) == Role::Category;
        let is_count = |&column: &usize| {
            sample.contents(column).are_whole() && !sample.contents(column).is_in_series
        };
        self.keys.len() == 2
            && self.measures.len() > 1
            && self.keys.iter().all(is_label)
            && self.measures.iter().all(is_count)
            && self.records.is_unique(&self.keys)
    }

    fn choose_rows(&self, plan: &mut Plan) {
        let sample = self.records.sample;
        let recipe = &mut plan.recipe;
        let notices = &mut plan.notices;
        let label = self.label(recipe);
        let labelled_by = |column: usize| Override::Label(sample.header.reference(column));
        let is_summed = |&time: &usize| {
            recipe.step.is_some()
                || sample.contents(time).is_numeric
                    && label != Some(time)
                    && recipe.values.is_empty()
        };
        if let Some([rows, streams]) = self.long()
            && recipe.values.is_empty()
        {
            recipe.rows = Rows::Grouped(rows);
            recipe.streams = Some(streams);
            recipe.values = self.measures.clone();
            plan.is_long = self.records.is_unique(&[rows, streams]) || self.keys.len() == 2;
            let [rows_name, streams, values] =
                [rows, streams, self.measures[0]].map(|column| sample.quoted(column));
            let text = format!(
                "read as a long table, as with --rows {rows_name} --columns {streams} --values \
                 {values}"
            );
            notices
                .add(Rank::Choice, text)
                .overridden_by(labelled_by(rows));
        } else if let Some(time) = self.panel_time().filter(is_summed) {
            recipe.rows = Rows::Grouped(time);
            let text = format!(
                "summed the records by {}, which is a key; --where picks some, and --label lists \
                 them all",
                sample.quoted(time)
            );
            notices
                .add(Rank::Choice, text)
                .overridden_by(labelled_by(self.keys[0]));
        } else if let Some(label) = label {
            recipe.rows = Rows::Labelled(label);
            if label > 0 && sample.header.exists() {
                let text = format!(
                    "took the labels from {}; --label picks another",
                    sample.quoted(label)
                );
                notices
                    .add(Rank::Skipped, text)
                    .overridden_by(labelled_by(0));
            } else if label == 0 && sample.role(0).is_quantity() {
                let text = format!(
                    "took the numbers in {} as labels; if they are values, use --no-labels",
                    sample.quoted(0)
                );
                notices
                    .add(Rank::Warning, text)
                    .overridden_by(Override::NoLabels);
            }
        } else if sample.columns.len() == 1 {
            notices.add(
                Rank::Skipped,
                "there is only one column, so the rows are numbered, as with --no-labels",
            );
        } else if !recipe.values.contains(&0) && self.records.len() > 1 {
            let text = "no column names the rows, so they are numbered; --label picks one";
            notices
                .add(Rank::Warning, text)
                .overridden_by(labelled_by(0));
        }
    }

    /// Returns the column that names each record.
    fn label(&self, recipe: &Recipe) -> Option<usize> {
        let records = self.records;
        let sample = self.records.sample;
        if sample.options.auto && self.needs_no_choice() && self.own_label().is_some() {
            return self.own_label();
        }
        let is_first_free = sample.columns.len() > 1 && !recipe.values.contains(&0);
        let unique = self.keys.iter().find(|&&key| records.is_unique(&[key]));
        let leads = self.keys.first().is_none_or(|&key| key == 0)
            || records.distinct(&[0]) == 1 && unique.is_none();
        if is_first_free && sample.role(0).is_key() && leads {
            return Some(0);
        }
        let constant = || {
            sample
                .with_role(Role::is_key)
                .into_iter()
                .find(|key| records.len() == 1 && !recipe.values.contains(key))
        };
        // A column that only rises, beside others that do not, is an axis such as depth or age.
        let rises = |column: usize| records.numbers(column).is_sorted_by(|a, b| a < b);
        let is_scale = || records.len() > 3 && rises(0) && !(1..sample.columns.len()).all(rises);
        let is_left =
            !recipe.values.is_empty() || matches!(sample.role(0), Role::Index | Role::Empty);
        let key = unique
            .filter(|_| !sample.role(0).is_key() || records.blanks(0) == 0)
            .or(self.keys.first())
            .copied();
        key.or_else(constant)
            .or_else(|| (is_first_free && (is_left || is_scale())).then_some(0))
    }

    /// Returns the keys whose values repeat; none if those of the first key are all different.
    fn repeating(&self) -> Vec<usize> {
        let keys: Vec<_> = self
            .keys
            .iter()
            .copied()
            .filter(|&key| !self.records.is_unique(&[key]))
            .collect();
        if keys.first() == self.keys.first() {
            keys
        } else {
            Vec::new()
        }
    }

    /// Returns the two keys of a table with one value for each pair of them.
    fn long(&self) -> Option<[usize; 2]> {
        let records = self.records;
        let sample = self.records.sample;
        let keys = if self.measures.len() == 1 {
            self.repeating()
        } else {
            return None;
        };
        let is_grid = |pair: &[usize; 2]| {
            records.is_unique(pair)
                && pair
                    .iter()
                    .all(|&key| 4 * records.distinct(&[key]) <= 3 * records.len())
        };
        let mut pairs = keys
            .iter()
            .enumerate()
            .flat_map(|(place, &one)| keys[place + 1..].iter().map(move |&other| [one, other]));
        // If the first key is a time, extra keys are summed away, or the time would end up as a
        // stream.
        let wider = || {
            let time = keys
                .iter()
                .copied()
                .find(|&key| sample.role(key).is_time() && sample.contents(key).is_numeric)?;
            let other = keys
                .iter()
                .copied()
                .find(|&key| !sample.role(key).is_time())?;
            records
                .is_unique(&keys)
                .then_some([time.min(other), time.max(other)])
        };
        pairs
            .find(|pair| sample.columns.len() == 3 || is_grid(pair))
            .or_else(wider)
    }

    /// Returns the time of a table with several values for each time and each place.
    fn panel_time(&self) -> Option<usize> {
        let keys = self.repeating();
        let is_time = |key: &usize| self.records.sample.role(*key).is_time();
        let is_panel =
            !keys.iter().all(is_time) && !self.measures.is_empty() && self.records.is_unique(&keys);
        keys.iter().copied().find(is_time).filter(|_| is_panel)
    }
}

fn no_numbers(records: &Subset<'_, '_>, used: &[usize]) -> ReadError {
    let header = records.sample.header;
    let all = records.sample.records;
    // A lone column with any numbers in it was meant to be drawn, so the error names its first cell
    // of text.
    if let [column] = (0..header.width())
        .filter(|column| !used.contains(column))
        .collect::<Vec<_>>()[..]
        && all
            .iter()
            .any(|record| number::is_number(record.cell(column)))
        && let Some(record) = all
            .iter()
            .find(|record| !number::is_value(record.cell(column)))
    {
        let text = format!(
            "{} is not a number; leave the row out with --where, or count records with --rows",
            quoted(record.cell(column))
        );
        return ReadError::in_cell(record.position(), &header.name(column), text);
    }
    let names = header.all_names();
    let all = listed(&names, 60);
    let error = ReadError::new(match &names[..] {
        [first, second, ..] => format!(
            "no column of numbers besides the keys; to count records, name one or two, as in \
             --rows {} --columns {}. The columns are {all}",
            quoted(first),
            quoted(second)
        ),
        _ => format!(
            "no column of numbers, only the text column {all}; count its values with --rows 1, or \
             if it should be several, give --delimiter"
        ),
    });
    error.answered_by([Override::Choose])
}
