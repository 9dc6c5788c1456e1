//! What the rows and the streams are: a wide table, a long one, or raw records.

use super::{Plan, is_time, measures, period};
use crate::input::ReadOptions;
use crate::input::notice::{Cure, Notices, Rank};
use crate::input::profile::{Kind, Profile};
use crate::input::query::{Recipe, Rows};
use crate::support::text::quoted;

/// More streams than this cannot be told apart.
pub(in crate::input) const FEW_VALUES: usize = 20;
/// Fewer records than this can be drawn one by one.
const MANY_RECORDS: usize = 60;
const MOST_KEYS: usize = 24;

/// `uniq -c` prints a count and then what it counted, even if that is a number.
pub(in crate::input) fn take_counted_as_keys(profile: &mut Profile<'_>) {
    profile.set_kind(0, Kind::Measure);
    for column in 1..profile.columns.len() {
        if !profile.columns[column].kind.is_key() {
            profile.set_kind(column, Kind::Category);
        }
    }
}

struct Shape<'a> {
    profile: &'a Profile<'a>,
    /// Those that vary and are mostly filled in, with one of each set that say the same.
    keys: Vec<usize>,
    measures: Vec<usize>,
    records: usize,
}

pub(super) fn choose(profile: &Profile<'_>, plan: &mut Plan, options: &ReadOptions, notices: &mut Notices) {
    let shape = Shape::of(profile, &plan.recipe, options);
    let (recipe, named) = (&mut plan.recipe, |column: usize| quoted(&profile.header.name(column)));
    let (label, long) = (shape.label(recipe), shape.long().filter(|_| plan.are_values_guessed));
    let raw = if options.auto && !long.is_some_and(|keys| shape.is_grid(keys) && !shape.has_timestamps_beside(keys)) {
        shape.raw(recipe)
    } else {
        None
    };
    if let Some((rows, streams)) = raw {
        (recipe.rows, recipe.streams, plan.is_chosen) =
            (Rows::Grouped(shape.name_for(rows)), streams.map(|streams| shape.name_for(streams)), true);
        if recipe.values.is_empty() {
            (recipe.values, plan.are_values_guessed) = (Vec::from_iter(measures::amount(profile)), false);
        }
        plan.is_step_open = true;
    } else if let Some(keys) = long {
        let [rows, streams] = if options.auto { shape.arranged(keys) } else { keys };
        (recipe.rows, recipe.streams, recipe.values) = (Rows::Grouped(rows), Some(streams), shape.measures.clone());
        (plan.is_long, plan.is_chosen) =
            (profile.is_unique(&[rows, streams]) || shape.keys.len() == 2, [rows, streams] != keys);
        if !plan.is_chosen {
            let text = format!(
                "read as a long table, as with --rows {} --columns {} --values {}",
                named(rows),
                named(streams),
                named(shape.measures[0])
            );
            notices.add(Rank::Choice, text).cured_by(Cure::Label(profile.header.reference(rows)));
        }
    } else if let Some(time) = shape.panel_time().filter(|&time| {
        options.auto
            || options.by.is_some()
            || (profile.columns[time].is_numeric && label != Some(time) && plan.are_values_guessed)
    }) {
        (recipe.rows, plan.is_chosen) = (Rows::Grouped(time), options.auto);
        if !options.auto {
            let text = format!(
                "summed the records by {}, which is a key; --where picks some, and --label lists them all",
                named(time)
            );
            notices.add(Rank::Choice, text).cured_by(Cure::Label(profile.header.reference(shape.keys[0])));
        }
    } else if let Some(plain) = label {
        let label =
            if options.auto { shape.time_instead_of(plain).unwrap_or_else(|| shape.name_for(plain)) } else { plain };
        let is_additive =
            !shape.measures.is_empty() && shape.measures.iter().all(|&column| measures::is_additive(profile, column));
        let is_summed = options.auto
            && is_additive
            && profile.columns[label].distinct > 1
            && !profile.is_unique(&[label])
            && profile.of_kind(Kind::is_key).len() > 1;
        (recipe.rows, plan.is_chosen) =
            (if is_summed { Rows::Grouped(label) } else { Rows::Labelled(label) }, is_summed || label != plain);
        if label > 0 && !plan.is_chosen && profile.header.exists() {
            notices
                .add(Rank::Skipped, format!("took the labels from {}; --label picks another", named(label)))
                .cured_by(Cure::Label("1".into()));
        } else if label == 0 && profile.columns[0].kind == Kind::Measure {
            notices
                .add(
                    Rank::Doubt,
                    format!("took the numbers in {} as labels; if they are values, use --no-labels", named(0)),
                )
                .cured_by(Cure::NoLabels);
        }
    } else if profile.columns.len() == 1 {
        notices.add(Rank::Skipped, "there is only one column, so the rows are numbered, as with --no-labels");
    } else if !recipe.values.contains(&0) {
        notices
            .add(Rank::Doubt, "no column names the rows, so they are numbered; --label picks one")
            .cured_by(Cure::Label("1".into()));
    }
}

impl<'a> Shape<'a> {
    fn of(profile: &'a Profile<'a>, recipe: &Recipe, options: &ReadOptions) -> Self {
        let records = profile.records.len();
        let mut keys: Vec<usize> = Vec::new();
        for key in profile.of_kind(Kind::is_key).into_iter().filter(|key| !recipe.values.contains(key)).take(MOST_KEYS)
        {
            let column = &profile.columns[key];
            // A code may be blank where the name is not.
            let repeats_one = || {
                keys.iter().any(|&known| {
                    profile.determines(known, key)
                        && (column.kind == Kind::Identifier || profile.determines(key, known))
                        && profile.columns[known].distinct < records
                })
            };
            if column.distinct > 1 && 2 * column.blanks <= records && !repeats_one() {
                keys.push(key);
            }
        }
        let measures =
            if recipe.values.is_empty() { measures::drawable(profile, &[], options) } else { recipe.values.clone() };
        Self { profile, keys, measures, records }
    }

    fn distinct(&self, key: usize) -> usize {
        self.profile.columns[key].distinct
    }

    fn kind(&self, column: usize) -> Kind {
        self.profile.columns[column].kind
    }

    /// The column that names each record.
    fn label(&self, recipe: &Recipe) -> Option<usize> {
        let first = &self.profile.columns[0];
        let is_first_free = self.profile.columns.len() > 1 && !recipe.values.contains(&0);
        let is_usable = first.kind.is_key()
            && (self.keys.first().is_none_or(|&key| key == 0)
                || (first.distinct == 1 && !self.keys.iter().any(|&key| self.profile.is_unique(&[key]))));
        if is_first_free && is_usable {
            return Some(0);
        }
        let unique = self.keys.iter().find(|&&key| self.profile.is_unique(&[key]) && first.blanks == 0);
        let constant = || {
            self.profile.of_kind(Kind::is_key).into_iter().find(|key| self.records == 1 && !recipe.values.contains(key))
        };
        // Numbers that only rise, beside others that do not, are a scale.
        let rises = |column: usize| {
            self.profile
                .records
                .iter()
                .map(|record| crate::input::cell::number::rough(record.cell(column)))
                .is_sorted_by(|a, b| a < b)
        };
        let is_scale = || self.records > 3 && rises(0) && !(1..self.profile.columns.len()).all(rises);
        let is_left = !recipe.values.is_empty() || matches!(first.kind, Kind::Index | Kind::Empty);
        unique
            .or(self.keys.first())
            .copied()
            .or_else(constant)
            .or_else(|| (is_first_free && (is_left || is_scale())).then_some(0))
    }

    /// A time that names each record, where the label only sorts them into a few kinds.
    fn time_instead_of(&self, label: usize) -> Option<usize> {
        let is_series = |&key: &usize| {
            is_time(self.profile, key) && self.distinct(key) == self.records && period::is_regular(self.profile, key)
        };
        self.keys.iter().copied().find(is_series).filter(|_| 2 * self.distinct(label) <= self.records)
    }

    /// A column of names that says the same as a column of codes.
    fn name_for(&self, code: usize) -> usize {
        let says_the_same = |&name: &usize| {
            self.profile.determines(code, name)
                && 10 * self.distinct(name) >= 9 * self.distinct(code)
                && self.profile.columns[name].blanks == 0
        };
        let names = self.profile.of_kind(|kind| kind == Kind::Category);
        names
            .into_iter()
            .take(MOST_KEYS)
            .filter(|_| matches!(self.kind(code), Kind::Identifier))
            .find(says_the_same)
            .unwrap_or(code)
    }

    fn repeating(&self) -> Vec<usize> {
        self.keys.iter().copied().filter(|&key| self.distinct(key) < self.records).collect()
    }

    /// The two keys of a table with one value for each pair of them.
    fn long(&self) -> Option<[usize; 2]> {
        let keys = self.repeating();
        if self.measures.len() != 1 || keys.first() != self.keys.first() {
            return None;
        }
        let pairs =
            keys.iter().enumerate().flat_map(|(place, &one)| keys[place + 1..].iter().map(move |&other| [one, other]));
        let is_bare = self.profile.columns.len() == 3;
        let unique = pairs.into_iter().find(|&pair| is_bare || self.is_grid(pair));
        // Further keys are summed away, if the first is a time that would be drawn as a stream.
        let wider = || {
            let time =
                keys.iter().copied().find(|&key| is_time(self.profile, key) && self.profile.columns[key].is_numeric)?;
            let other = keys.iter().copied().find(|&key| !is_time(self.profile, key))?;
            self.profile.is_unique(&keys).then_some([time.min(other), time.max(other)])
        };
        unique.or_else(wider)
    }

    /// Whether no two records share both keys, and each key's values come round again.
    fn is_grid(&self, pair: [usize; 2]) -> bool {
        self.profile.is_unique(&pair) && pair.iter().all(|&key| 4 * self.distinct(key) <= 3 * self.records)
    }

    /// Events have them, and the cells of a table do not.
    fn has_timestamps_beside(&self, pair: [usize; 2]) -> bool {
        let is_fine = |key: usize| {
            period::precision(self.profile, key).is_some_and(|(precision, _)| precision <= crate::Period::Minute)
        };
        self.keys.iter().any(|&key| !pair.contains(&key) && is_time(self.profile, key) && is_fine(key))
    }

    /// Time runs down, and the streams are few and named.
    fn arranged(&self, [first, second]: [usize; 2]) -> [usize; 2] {
        let is_crowded = self.distinct(second) > FEW_VALUES.max(self.distinct(first));
        let turns = !is_time(self.profile, first) && (is_time(self.profile, second) || is_crowded);
        let [rows, streams] = if turns { [second, first] } else { [first, second] };
        let is_coarser = |&key: &usize| {
            key != rows
                && self.distinct(streams) > FEW_VALUES
                && self.distinct(key) <= FEW_VALUES
                && self.profile.determines(streams, key)
                && self.profile.columns[key].blanks == 0
        };
        [self.name_for(rows), self.keys.iter().copied().find(is_coarser).unwrap_or_else(|| self.name_for(streams))]
    }

    /// The time of a table with several values for each time and each place.
    fn panel_time(&self) -> Option<usize> {
        let keys = self.repeating();
        let time = keys.iter().copied().find(|&key| is_time(self.profile, key))?;
        let is_beside_key = keys.iter().any(|&key| !is_time(self.profile, key));
        (is_beside_key
            && !self.measures.is_empty()
            && keys.first() == self.keys.first()
            && self.profile.is_unique(&keys))
        .then_some(time)
    }

    /// The keys to sum raw records by: events or things, one a line, that are no table yet.
    fn raw(&self, recipe: &Recipe) -> Option<(usize, Option<usize>)> {
        let is_named = self
            .keys
            .first()
            .is_some_and(|&key| self.kind(key) == Kind::Category && self.distinct(key) == self.records);
        if recipe.values.len() > 1 || (is_named && !self.measures.is_empty()) {
            return None;
        }
        let categories = Vec::from_iter(self.repeating().into_iter().filter(|&key| self.kind(key) != Kind::Time));
        let fewness = |&key: &usize| {
            let (distinct, is_kind) =
                (self.distinct(key), self.profile.name(key).has("status category type kind level class severity"));
            (
                distinct > FEW_VALUES,
                !is_kind || distinct > FEW_VALUES,
                if (3..=12).contains(&distinct) { 0 } else { distinct },
            )
        };
        let fewest = |except: usize| {
            categories
                .iter()
                .copied()
                .filter(|&key| key != except && 3 * self.distinct(key) <= 2 * self.records + 2)
                .min_by_key(fewness)
        };
        let times = self.keys.iter().copied().filter(|&key| is_time(self.profile, key));
        let time = times.min_by_key(|&key| {
            period::precision(self.profile, key).map_or(2, |(precision, scope)| {
                u8::from(precision > crate::Period::Day || scope != crate::time::Scope::Calendar)
            })
        });
        let is_countable = self.measures.is_empty()
            || !self.measures.iter().all(|&column| measures::is_additive(self.profile, column));
        let Some(time) = time else {
            let gathers = |key: &&usize| 3 * self.distinct(**key) <= 2 * self.records;
            let rows = categories
                .iter()
                .find(gathers)
                .or(self.keys.first())
                .copied()
                .filter(|_| self.measures.is_empty() || self.records > MANY_RECORDS)?;
            let streams = fewest(rows).filter(|&streams| !self.profile.determines(rows, streams));
            let is_anonymous =
                categories.len() > 2 && categories.len() == self.keys.len() && measures::amount(self.profile).is_some();
            let has_one_amount = (self.measures.len() == 1 || is_anonymous) && streams.is_some();
            return ((is_countable
                && measures::amount(self.profile).is_none()
                && (streams.is_some() || self.measures.is_empty()))
                || has_one_amount)
                .then_some((rows, streams));
        };
        let is_panel = categories.iter().any(|&key| {
            self.is_grid([time, key]) && 2 * self.records > self.distinct(time) * self.distinct(key).min(8)
        });
        let is_series = self.distinct(time) == self.records && period::is_regular(self.profile, time);
        let streams = fewest(time);
        let are_events =
            self.records > 10 * MANY_RECORDS && (categories.len() > 1 || measures::amount(self.profile).is_some());
        let is_few = self.records <= MANY_RECORDS
            && (streams.is_none() || (self.measures.len() > 1 && measures::amount(self.profile).is_none()));
        let is_table = is_few
            || (is_series && (self.measures.len() > 1 && !are_events || streams.is_none()))
            || (self.measures.len() > 1 && (is_panel || streams.is_none()));
        (self.measures.is_empty() || !is_table).then_some((time, streams))
    }
}
