//! The file as it is written: a wide table, or a long one. Without auto it is the only chart.

use super::Suggestion;
use super::cube::Cube;
use super::measures;
use super::roles::Role;
use super::sample::Subset;
use crate::input::ReadError;
use crate::input::notice::{Notices, Override, Rank};
use crate::input::query::{Filter, Recipe, Rows};
use crate::input::read::cell::number;
use crate::input::words::Concept;
use crate::support::text::{counted, listed, quoted};

const MOST_KEYS: usize = 24;

struct Table<'r, 's, 'a> {
    records: &'r Subset<'s, 'a>,
    /// Those that vary and are mostly filled in, with one of each set that say the same.
    keys: Vec<usize>,
    measures: Vec<usize>,
}

pub(super) fn suggestion(records: &Subset<'_, '_>, given: &Recipe) -> Result<Suggestion, ReadError> {
    let (options, mut suggestion) = (records.sample.options, Suggestion::of(given.clone()));
    suggestion.are_values_guessed = given.values.is_empty();
    let has_rows = given.rows != Rows::Numbered || options.no_labels;
    let records = &one_unit(records, &mut suggestion, !has_rows && given.values.is_empty());
    if !has_rows {
        Table::of(records, given).choose_rows(&mut suggestion);
    }
    let recipe = &mut suggestion.recipe;
    if recipe.values.is_empty() && !options.count && recipe.streams.is_none() {
        recipe.values = values(records, recipe, &mut suggestion.notices)?;
    }
    Ok(suggestion)
}

/// Where the same things are listed in several units, draws the first, or warns if it may not choose.
fn one_unit<'s, 'a>(records: &Subset<'s, 'a>, suggestion: &mut Suggestion, may_choose: bool) -> Subset<'s, 'a> {
    let (sample, recipe, mut records) = (records.sample, &mut suggestion.recipe, records.clone());
    let keys = Vec::from_iter(sample.with_role(Role::is_key).into_iter().take(MOST_KEYS));
    for &key in keys
        .iter()
        .filter(|&&key| sample.name(key).starts_with(Concept::Series) || sample.name(key).starts_with(Concept::Unit))
    {
        let is_placed = [recipe.rows.column(), recipe.streams].contains(&Some(key))
            || recipe.filters.iter().any(|filter| filter.column == key);
        let others =
            Vec::from_iter(keys.iter().copied().filter(|&other| other != key && !records.determines(other, key)));
        let (units, name) = (Vec::from_iter(records.values(key)), sample.header.reference(key));
        // Beside one other key, a column of measures is simply a long table's streams.
        let is_streams =
            !sample.name(key).has(Concept::Unit) && others.len() < 2 && sample.with_role(Role::is_quantity).len() == 1;
        if is_placed
            || is_streams
            || units.len() < 2
            || others.is_empty()
            || records.is_unique(&others)
            || !Cube::of(&records).is_cube
        {
            continue;
        }
        let overriding = |unit: &str| Override::Where(Filter::keeping(key, [unit]).text(sample.header));
        if may_choose {
            let text = format!(
                "{} mixes {} measures, so only {} is drawn; {} draws another",
                quoted(&name),
                units.len(),
                quoted(units[0]),
                overriding(units[1]).option()
            );
            suggestion.notices.add(Rank::Doubt, text).overridden_by(overriding(units[1]));
            records = records.narrowed(|record| sample.records[record].cell(key) == units[0]);
            recipe.filters.push(Filter::keeping(key, [units[0]]));
        } else {
            let text = format!("{} mixes {}; --where picks one", quoted(&name), listed(units.iter().copied(), 3));
            suggestion.notices.add(Rank::Doubt, text).overridden_by(overriding(units[0]));
        }
    }
    records
}

impl<'r, 's, 'a> Table<'r, 's, 'a> {
    fn of(records: &'r Subset<'s, 'a>, given: &Recipe) -> Self {
        let (sample, mut keys) = (records.sample, Vec::new());
        for key in sample.with_role(Role::is_key).into_iter().filter(|key| !given.values.contains(key)).take(MOST_KEYS)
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
        Self {
            records,
            keys,
            measures: if given.values.is_empty() { drawable(records, &[]) } else { given.values.clone() },
        }
    }

    fn choose_rows(&self, suggestion: &mut Suggestion) {
        let (sample, recipe, notices) = (self.records.sample, &mut suggestion.recipe, &mut suggestion.notices);
        let (label, labelled_by) =
            (self.label(recipe), |column: usize| Override::Label(sample.header.reference(column)));
        let is_summed = |&time: &usize| {
            recipe.step.is_some()
                || sample.columns[time].contents.is_numeric && label != Some(time) && recipe.values.is_empty()
        };
        if let Some([rows, streams]) = self.long().filter(|_| recipe.values.is_empty()) {
            (recipe.rows, recipe.streams, recipe.values) = (Rows::Grouped(rows), Some(streams), self.measures.clone());
            suggestion.is_long = self.records.is_unique(&[rows, streams]) || self.keys.len() == 2;
            let [rows_name, streams, values] = [rows, streams, self.measures[0]].map(|column| sample.quoted(column));
            let text =
                format!("read as a long table, as with --rows {rows_name} --columns {streams} --values {values}");
            notices.add(Rank::Choice, text).overridden_by(labelled_by(rows));
        } else if let Some(time) = self.panel_time().filter(is_summed) {
            recipe.rows = Rows::Grouped(time);
            let text = format!(
                "summed the records by {}, which is a key; --where picks some, and --label lists them all",
                sample.quoted(time)
            );
            notices.add(Rank::Choice, text).overridden_by(labelled_by(self.keys[0]));
        } else if let Some(label) = label {
            recipe.rows = Rows::Labelled(label);
            if label > 0 && sample.header.exists() {
                notices
                    .add(Rank::Skipped, format!("took the labels from {}; --label picks another", sample.quoted(label)))
                    .overridden_by(labelled_by(0));
            } else if label == 0 && sample.role(0).is_measure() {
                let text =
                    format!("took the numbers in {} as labels; if they are values, use --no-labels", sample.quoted(0));
                notices.add(Rank::Doubt, text).overridden_by(Override::NoLabels);
            }
        } else if sample.columns.len() == 1 {
            notices.add(Rank::Skipped, "there is only one column, so the rows are numbered, as with --no-labels");
        } else if !recipe.values.contains(&0) {
            notices
                .add(Rank::Doubt, "no column names the rows, so they are numbered; --label picks one")
                .overridden_by(labelled_by(0));
        }
    }

    /// The column that names each record.
    fn label(&self, recipe: &Recipe) -> Option<usize> {
        let (records, sample) = (self.records, self.records.sample);
        let is_first_free = sample.columns.len() > 1 && !recipe.values.contains(&0);
        let unique = self.keys.iter().find(|&&key| records.is_unique(&[key]));
        let leads = self.keys.first().is_none_or(|&key| key == 0) || records.distinct(&[0]) == 1 && unique.is_none();
        if is_first_free && sample.role(0).is_key() && leads {
            return Some(0);
        }
        let constant = || {
            sample.with_role(Role::is_key).into_iter().find(|key| records.len() == 1 && !recipe.values.contains(key))
        };
        // A column that only rises, beside others that do not, is an axis such as depth or age.
        let rises = |column: usize| records.numbers(column).is_sorted_by(|a, b| a < b);
        let is_scale = || records.len() > 3 && rises(0) && !(1..sample.columns.len()).all(rises);
        let is_left = !recipe.values.is_empty() || matches!(sample.role(0), Role::Index | Role::Empty);
        let key = unique.filter(|_| !sample.role(0).is_key() || records.blanks(0) == 0).or(self.keys.first()).copied();
        key.or_else(constant).or_else(|| (is_first_free && (is_left || is_scale())).then_some(0))
    }

    /// The keys whose values repeat; none if those of the first key are all different.
    fn repeating(&self) -> Vec<usize> {
        let keys = Vec::from_iter(self.keys.iter().copied().filter(|&key| !self.records.is_unique(&[key])));
        if keys.first() == self.keys.first() { keys } else { Vec::new() }
    }

    /// The two keys of a table with one value for each pair of them.
    fn long(&self) -> Option<[usize; 2]> {
        let (records, sample) = (self.records, self.records.sample);
        let keys = if self.measures.len() == 1 { self.repeating() } else { return None };
        let is_grid = |pair: &[usize; 2]| {
            records.is_unique(pair) && pair.iter().all(|&key| 4 * records.distinct(&[key]) <= 3 * records.len())
        };
        let mut pairs =
            keys.iter().enumerate().flat_map(|(place, &one)| keys[place + 1..].iter().map(move |&other| [one, other]));
        // Further keys are summed away, if the first is a time that would be drawn as a stream.
        let wider = || {
            let time = keys
                .iter()
                .copied()
                .find(|&key| sample.role(key).is_time() && sample.columns[key].contents.is_numeric)?;
            let other = keys.iter().copied().find(|&key| !sample.role(key).is_time())?;
            records.is_unique(&keys).then_some([time.min(other), time.max(other)])
        };
        pairs.find(|pair| sample.columns.len() == 3 || is_grid(pair)).or_else(wider)
    }

    /// The time of a table with several values for each time and each place.
    fn panel_time(&self) -> Option<usize> {
        let (keys, is_time) = (self.repeating(), |key: &usize| self.records.sample.role(*key).is_time());
        let is_panel = !keys.iter().all(is_time) && !self.measures.is_empty() && self.records.is_unique(&keys);
        keys.iter().copied().find(is_time).filter(|_| is_panel)
    }
}

/// The columns that can be added up, or failing those the shares, or the signed ones.
fn drawable(records: &Subset<'_, '_>, used: &[usize]) -> Vec<usize> {
    // With `--negative`, the user expects negative values.
    let is_measure =
        |role: Role| role.is_measure() || role == Role::Signed && records.sample.options.negative.is_some();
    let tiers: [&dyn Fn(Role) -> bool; 3] = [&is_measure, &|role| role == Role::Share, &|role| role == Role::Signed];
    let unused =
        |tier| Vec::from_iter(records.sample.with_role(tier).into_iter().filter(|column| !used.contains(column)));
    tiers.into_iter().map(unused).find(|columns| !columns.is_empty()).unwrap_or_default()
}

fn values(records: &Subset<'_, '_>, recipe: &Recipe, notices: &mut Notices) -> Result<Vec<usize>, ReadError> {
    let (sample, used) = (records.sample, Vec::from_iter(recipe.rows.column()));
    let (mut values, is_grouped) = (drawable(records, &used), matches!(recipe.rows, Rows::Grouped(_)));
    if sample.options.no_labels && sample.columns[0].contents.is_numeric && sample.role(0) == Role::Category {
        values.insert(0, 0);
    }
    let is_named = |word: Concept| values.len() < 20 && values.iter().any(|&column| sample.name(column).has(word));
    if is_named(Concept::Used) && is_named(Concept::Free) && !recipe.keep_totals {
        for whole in values.extract_if(.., |column| {
            sample.name(*column).has_any(&[Concept::Size, Concept::Total])
                && !sample.name(*column).has_any(&[Concept::Used, Concept::Free])
        }) {
            let text = format!(
                "left out the column {}, which holds what is used and free; --keep-totals keeps it",
                sample.quoted(whole)
            );
            notices.add(Rank::Dropped, text).overridden_by(Override::KeepTotals);
        }
    }
    // A column that starts blank may fill later. One before the labels only held headings.
    if !values.is_empty() || !is_grouped {
        let is_margin = |column: usize| sample.options.auto && sample.is_whole && used.first() > Some(&column);
        let is_named_blank = |&column: &usize| {
            !sample.header.given_name(column).is_empty() && !used.contains(&column) && !is_margin(column)
        };
        values.extend(sample.with_role(|role| role == Role::Empty).into_iter().filter(is_named_blank));
        values.sort_unstable();
    }
    if values.is_empty() && !is_grouped {
        return Err(no_numbers(records, &used));
    }
    report_left_out(records, &used, &values, is_grouped, notices);
    if let Some([first, second]) = measures::differing(sample, &values) {
        let (first, second) = (sample.quoted(first), sample.quoted(second));
        let text = format!(
            "{first} and {second} seem to be in different units, so their areas do not compare; --values picks the columns to draw"
        );
        notices.add(Rank::Doubt, text).overridden_by(Override::OnlyValue(sample.header.reference(values[0])));
    }
    Ok(values)
}

/// Names the columns that are not drawn: those of numbers, and of text unless the records are grouped.
pub(super) fn report_left_out(
    records: &Subset<'_, '_>,
    used: &[usize],
    values: &[usize],
    is_grouped: bool,
    notices: &mut Notices,
) {
    let (sample, header) = (records.sample, records.sample.header);
    let is_left = |column: &usize| !used.contains(column) && values.binary_search(column).is_err();
    let is_named =
        |role: Role| !matches!(role, Role::Empty | Role::Nested) && (sample.options.auto || !role.is_measure());
    let (numeric, mut text): (Vec<usize>, Vec<usize>) = sample
        .with_role(is_named)
        .into_iter()
        .filter(is_left)
        .partition(|&column| sample.columns[column].contents.is_numeric);
    // A column that always says the same tells no row from another.
    text.retain(|&column| !is_grouped && (records.distinct(&[column]) > 1 || records.len() == 1));
    if !numeric.is_empty() {
        let why = |&column: &usize| match sample.role(column) {
            Role::Index => format!("{} (it only numbers the rows)", sample.quoted(column)),
            role => format!("{} ({})", sample.quoted(column), role.name()),
        };
        let more = if numeric.len() > 6 { format!(" and {} more", numeric.len() - 6) } else { String::new() };
        let text = format!(
            "left out {}{more}; --values picks the columns to draw",
            Vec::from_iter(numeric.iter().take(6).map(why)).join(", ")
        );
        notices.add(Rank::Dropped, text).overridden_by(Override::AddValues(header.references(&numeric)));
    }
    if !text.is_empty() {
        let names = Vec::from_iter(text.iter().map(|&column| header.name(column)));
        let (columns, names) = (counted(text.len(), "text column"), listed(names.iter().map(String::as_str), 5));
        notices.add(Rank::Skipped, format!("skipped {columns}: {names}; --label names the rows by one"));
    }
}

fn no_numbers(records: &Subset<'_, '_>, used: &[usize]) -> ReadError {
    let (header, all) = (records.sample.header, records.sample.records);
    // A lone column with any numbers in it was meant to be drawn, so the error names its first cell of text.
    if let [column] = Vec::from_iter((0..header.width()).filter(|column| !used.contains(column)))[..]
        && all.iter().any(|record| number::is_number(record.cell(column)))
        && let Some(record) = all.iter().find(|record| !number::is_value(record.cell(column)))
    {
        let text = format!(
            "{} is not a number; leave the row out with --where, or count records with --rows",
            quoted(record.cell(column))
        );
        return ReadError::in_cell(record.line, &header.name(column), text);
    }
    let names = Vec::from_iter((0..header.width()).map(|column| header.name(column)));
    let all = listed(names.iter().map(String::as_str), 60);
    let error = ReadError::new(match &names[..] {
        [first, second, ..] => format!(
            "no column of numbers besides the keys; to count records, name one or two, as in --rows {} --columns {}. The columns are {all}",
            quoted(first),
            quoted(second)
        ),
        _ => format!(
            "no column of numbers, only the text column {all}; count its values with --rows 1, or if it should be several, give --delimiter"
        ),
    });
    error.answered_by([Override::Choose])
}
