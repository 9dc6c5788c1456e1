//! The keys that could be a side of a chart.

use crate::input::plain::subset::Subset;
use foldhash::HashMap;

use crate::input::plain::roles::Role;
use crate::input::plain::steps::{self, Times};
use crate::input::query::{Cut, Recipe};
use crate::input::read::cell::number;
use crate::input::words::Concept;
use crate::time::{Period, Scope, Step};

const MOST_CATEGORIES: usize = 9;
const MOST_TIMES: usize = 2;
/// A regular series keeps a row for each of this many times.
const MOST_OWN_TIMES: usize = 400;

pub(super) struct Axis {
    pub column: usize,
    pub count: usize,
    /// How well it serves as a time axis, from 0 to 1. `appeal` is how likely it is to matter as a
    /// key.
    pub timeliness: f64,
    pub appeal: f64,
    /// The step that its times are merged by, if they do not keep their own.
    pub step: Option<Step>,
    /// The seconds between its times, if they come at a steady beat.
    pub beat: Option<f64>,
    /// Each record's place along the axis, from 0.
    pub codes: Vec<u32>,
}

fn renumbered(codes: impl Iterator<Item = i64>) -> (Vec<u32>, usize) {
    let mut known = HashMap::default();
    let codes: Vec<_> = codes
        .map(|code| {
            let next = known.len() as u32;
            *known.entry(code).or_insert(next)
        })
        .collect();
    (codes, known.len())
}

/// Returns how likely a key is to matter, by its name and the look of its values.
fn appeal(records: &Subset<'_, '_>, key: usize) -> f64 {
    let sample = records.sample;
    let name = records.sample.name(key);
    let values: Vec<_> = records.values(key).take(50).collect();
    let by_kind = match sample.role(key) {
        _ if name.has(Concept::Remark) => 0.25,
        Role::Category if name.ends_with(Concept::Kind) => 1.0,
        Role::Category
            if !values
                .iter()
                .any(|value| value.contains(char::is_alphabetic)) =>
        {
            0.45
        }

        Role::Category => 0.7,
        Role::Time | Role::TimePart => 0.45,
        _ => 0.35,
    };
    let some = records.spread(300).records;
    let filled = some
        .iter()
        .filter(|&&record| !number::is_missing(sample.records[record].cell(key)))
        .count();
    by_kind * (filled as f64 / some.len() as f64).powi(2) - 0.03 * (key.min(20) as f64).sqrt()
}

impl Axis {
    fn of(records: &Subset<'_, '_>, column: usize) -> Self {
        let (codes, count) = renumbered(records.codes(column).map(|code| code as i64));
        let timeliness = if records.sample.role(column) == Role::TimePart {
            0.4
        } else {
            0.0
        };
        Self {
            column,
            count,
            timeliness,
            appeal: appeal(records, column),
            step: None,
            beat: None,
            codes,
        }
    }

    /// Returns the axis with its numbers in bands, if the recipe cuts them so.
    pub fn cut_by(self, records: &Subset<'_, '_>, recipe: &Recipe) -> Self {
        let Cut::Bands(bands) = recipe.cut(self.column) else {
            return self;
        };
        let (codes, count) = renumbered(
            records
                .numbers(self.column)
                .map(|number| bands.index(number)),
        );
        Self {
            codes,
            count: count.max(2),
            timeliness: 0.0,
            step: None,
            ..self
        }
    }

    /// Returns a column with its own values, or if they are many times with a fitting step.
    pub fn fitting(records: &Subset<'_, '_>, column: usize, is_grid: bool) -> Self {
        let sample = records.sample;
        let own = Self::of(records, column);
        let Some((precision, scope)) =
            steps::precision(records, column).filter(|_| sample.role(column) == Role::Time)
        else {
            return own;
        };
        let times = Times::of(records, column);
        let (moments, calendar) = sample.moments(column);
        let filled = records
            .codes(column)
            .filter(|&code| moments[code].is_some())
            .count() as f64
            / records.len() as f64;
        let timeliness = filled.powi(2) * if scope == Scope::Calendar { 1.0 } else { 0.7 };
        let own = Self {
            timeliness,
            beat: times.beat,
            ..own
        };
        // The first records of a long log show only its beginning.
        let goes_on = !sample.is_whole && precision <= Period::Day && times.are_sorted;
        let has_figures = (own.count == records.len() || is_grid)
            && !sample.with_role(Role::is_quantity).is_empty();
        let is_series = has_figures && times.beat.is_some() && !goes_on;
        let is_readable = !sample.contents(column).is_numeric || precision > Period::Second;
        let keeps_own =
            own.count <= MOST_OWN_TIMES && is_readable && (precision > Period::Week || is_series);
        let fitting =
            || steps::fitting_step(&times.moments, records.len(), sample.options.calendar());
        let step = sample
            .options
            .step()
            .or_else(|| fitting().filter(|step| !keeps_own && step.period.suits(precision, scope)));
        let Some(step) = step else { return own };
        let indices: Vec<_> = moments
            .iter()
            .map(|moment| moment.map_or(i64::MIN, |moment| step.index(calendar.time(&moment))))
            .collect();
        let (codes, count) = renumbered(records.codes(column).map(|code| indices[code]));
        Self {
            codes,
            count: if goes_on { count.max(12) } else { count },
            step: Some(step),
            ..own
        }
    }
}

/// Returns the keys worth trying, without those that group the records just as another does.
pub(super) fn all(records: &Subset<'_, '_>, is_grid: bool) -> Vec<Axis> {
    let sample = records.sample;
    let keys = sample
        .with_role(|role| role.is_key() || role == Role::Index)
        .into_iter()
        .take(60);
    // The parts of a date say less than the whole does.
    let parts = sample
        .header
        .split_date
        .as_ref()
        .map_or(0..0, |date| date.parts.clone());
    let keys = keys.filter(|key| !parts.contains(key));
    let mut all: Vec<_> = keys
        .map(|key| Axis::fitting(records, key, is_grid))
        .filter(|axis| axis.count > 1)
        .collect();
    let worth = |axis: &Axis| axis.timeliness * axis.count.min(6) as f64 + axis.appeal;
    all.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
    let mut axes: Vec<Axis> = Vec::new();
    for axis in all {
        let is_time = |axis: &Axis| sample.role(axis.column) == Role::Time;
        // Keys with very many values must not crowd the others out of the list.
        let rivals = axes.iter().filter(|known| {
            is_time(known) == is_time(&axis) && (known.count <= 60 || axis.count > 60)
        });
        let has_room = rivals.count()
            < if is_time(&axis) {
                MOST_TIMES
            } else {
                MOST_CATEGORIES
            };
        if has_room && axes.iter().all(|known| known.codes != axis.codes) {
            axes.push(axis);
        }
    }
    axes
}
