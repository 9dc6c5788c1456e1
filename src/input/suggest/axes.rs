//! The keys that could be a side of a chart, and how its area would spread over each.

use foldhash::{HashMap, HashSet};

use super::cube::Cube;
use super::roles::Role;
use super::sample::Subset;
use super::steps::{self, Times};
use crate::input::query::Recipe;
use crate::input::words::Concept;
use crate::time::{Period, Scope, Step};

const MOST_CATEGORIES: usize = 9;
const MOST_TIMES: usize = 2;
/// A regular series keeps one row for each time up to the first limit, and may keep them up to the second.
const MOST_OWN_TIMES: [usize; 2] = [400, 5000];
/// So many streams stay when there are too many.
pub(super) const FOLDED_TO: usize = 10;

/// A key as one side of a chart.
pub(super) struct Axis {
    pub column: usize,
    pub count: usize,
    /// From 0 to 1: how well it serves as a time axis, and how likely it is to matter as a key.
    pub timeliness: f64,
    pub appeal: f64,
    /// The step that its times are merged by, if they do not keep their own.
    pub step: Option<Step>,
    pub beat: Option<f64>,
    pub is_sorted: bool,
    /// For each record, from 0.
    pub codes: Vec<u32>,
}

/// How the area is spread over one side of a chart.
#[derive(Clone, Copy, Default)]
pub(super) struct Spread {
    pub count: usize,
    pub timeliness: f64,
    pub appeal: f64,
    /// The shares of the largest, and of all but those that stay when it is folded.
    pub largest: f64,
    pub rest: f64,
}

fn renumbered(codes: impl Iterator<Item = i64>) -> (Vec<u32>, usize) {
    let mut known = HashMap::default();
    let codes = Vec::from_iter(codes.map(|code| {
        let next = known.len() as u32;
        *known.entry(code).or_insert(next)
    }));
    (codes, known.len())
}

/// How likely a key is to matter, by its name and the look of its values.
fn appeal(records: &Subset<'_, '_>, key: usize, count: usize) -> f64 {
    let (sample, name) = (records.sample, records.sample.name(key));
    let values = || records.values(key).take(50);
    let is_flag = |value: &str| {
        ["true", "false", "yes", "no", "y", "n", "0", "1", ""].iter().any(|flag| flag.eq_ignore_ascii_case(value))
    };
    let length = values().map(|value| value.chars().count()).sum::<usize>() as f64 / count.clamp(1, 50) as f64;
    let by_kind = match sample.role(key) {
        _ if name.has(Concept::Remark) && count < records.len() || values().all(is_flag) => 0.25,
        Role::Category if name.ends_with(Concept::Kind) || name.len() < 3 && name.has(Concept::Kind) => 1.0,
        Role::Category if length < 1.5 && values().all(|value| value.is_ascii()) => 0.45,
        Role::Category if 2 * values().filter(|value| !value.contains(char::is_alphabetic)).count() > count.min(50) => {
            0.45
        }
        Role::Category if length > 7.0 && values().all(|value| value.bytes().all(|byte| byte.is_ascii_hexdigit())) => {
            0.35
        }
        Role::Category if name.has(Concept::Subject) => 0.8,
        Role::Category => 0.7,
        Role::Identifier => 0.35,
        Role::Time | Role::TimePart => 0.45,
        _ => 0.3,
    };
    let is_missing = |&code: &usize| crate::input::read::cell::number::is_missing(sample.key(key).values[code]);
    let missing = HashSet::from_iter(records.present(key).into_iter().take(200).filter(is_missing));
    let blanks = if missing.is_empty() {
        0.0
    } else {
        records.codes(key).filter(|code| missing.contains(code)).count() as f64 / records.len() as f64
    };
    by_kind * (1.0 - blanks).powi(2) * if length > 50.0 { 0.6 } else { 1.0 } - 0.03 * (key.min(20) as f64).sqrt()
}

impl Axis {
    fn of(records: &Subset<'_, '_>, column: usize) -> Self {
        let (codes, count) = renumbered(records.codes(column).map(|code| code as i64));
        let timeliness = if records.sample.role(column) == Role::TimePart { 0.4 } else { 0.0 };
        Self {
            column,
            count,
            timeliness,
            appeal: appeal(records, column, count),
            step: None,
            beat: None,
            is_sorted: true,
            codes,
        }
    }

    /// A column of times with its own values, with a fitting step, or both.
    fn of_times(records: &Subset<'_, '_>, column: usize, cube: &Cube) -> Vec<Self> {
        let (sample, name) = (records.sample, records.sample.name(column));
        let Some((precision, scope)) = steps::precision(records, column) else {
            return vec![Self::of(records, column)];
        };
        let (times, mut own) = (Times::of(records, column), Self::of(records, column));
        let moments = &sample.moments(column).0;
        let filled =
            records.codes(column).filter(|&code| moments[code].is_some()).count() as f64 / records.len() as f64;
        own.timeliness = filled.powi(2)
            * if scope == Scope::Calendar { 1.0 } else { 0.7 }
            * if name.has(Concept::End) && !name.has(Concept::Start) { 0.8 } else { 1.0 };
        (own.beat, own.is_sorted) = (times.beat, times.are_sorted || scope != Scope::Calendar);
        let is_figure = own.count == records.len() || cube.is_cube;
        let goes_on = !sample.is_whole && precision <= Period::Day && times.are_sorted;
        let is_short_table = is_figure
            && own.count <= 62
            && records.len() < 400
            && (own.count == records.len() || precision > Period::Day);
        let keeps_own = precision > Period::Week && own.count <= MOST_OWN_TIMES[0]
            || is_short_table
            || times.beat.is_some() && is_figure && own.count <= MOST_OWN_TIMES[0] && !goes_on;
        let step = sample.options.step().or_else(|| {
            steps::fitting_step(&times.moments, records.len(), sample.options.calendar())
                .filter(|step| step.period.suits(precision, scope))
        });
        // In a short list of named things, a date only describes each, and makes a poor axis.
        let is_listing = |&key: &usize| !sample.name(key).has(Concept::Remark) && records.is_unique(&[key]);
        let is_mixed = times.moments.iter().any(|moment| moment.scope != scope);
        let is_labelled = precision > Period::Week
            && records.len() < 20
            && sample
                .with_role(|role| role == Role::Category)
                .first()
                .is_some_and(|key| *key < column && is_listing(key));
        if is_mixed
            || is_labelled
            || scope != Scope::Calendar
                && times.beat.is_none()
                && sample.is_whole
                && records.len() < 20
                && sample.with_role(|role| role == Role::Category).iter().any(is_listing)
        {
            own.timeliness *= 0.1;
        }
        let stepped =
            step.filter(|_| sample.options.by.is_some() || precision <= Period::Week || !keeps_own).map(|step| {
                let (moments, calendar) = sample.moments(column);
                let indices = Vec::from_iter(
                    moments.iter().map(|moment| moment.map_or(i64::MIN, |moment| step.index(calendar.time(&moment)))),
                );
                let (codes, count) = renumbered(records.codes(column).map(|code| indices[code]));
                // The first records of a long log show only its beginning.
                let count = if goes_on { count.max(12) } else { count };
                Self {
                    codes,
                    count,
                    step: Some(step),
                    timeliness: own.timeliness * if keeps_own { 0.95 } else { 1.0 },
                    ..own
                }
            });
        // Unix times make labels that nobody can read.
        let are_counts = sample.columns[column].contents.is_numeric && precision <= Period::Second;
        own.timeliness *= if keeps_own && !are_counts { 1.0 } else { 0.7 };
        let may_keep_own = sample.options.by.is_none()
            && (keeps_own || is_figure && times.beat.is_some() && own.count <= MOST_OWN_TIMES[1] || stepped.is_none());
        may_keep_own.then_some(own).into_iter().chain(stepped).collect()
    }

    pub fn spread(&self, weights: &[f64]) -> Spread {
        let mut sums = vec![0.0; self.count];
        self.codes.iter().zip(weights).for_each(|(&code, weight)| sums[code as usize] += weight);
        let (spread, mut counts) = (Spread::of(sums), vec![0.0; self.count]);
        self.codes.iter().for_each(|&code| counts[code as usize] += 1.0);
        let largest = if spread.largest > 0.0 { spread.largest.max(Spread::of(counts).largest) } else { 0.0 };
        Spread { count: self.count, timeliness: self.timeliness, appeal: self.appeal, largest, ..spread }
    }
}

impl Spread {
    pub fn of(mut sums: Vec<f64>) -> Self {
        let (count, total) = (sums.len(), sums.iter().sum::<f64>().max(f64::MIN_POSITIVE));
        if count > FOLDED_TO {
            sums.select_nth_unstable_by(FOLDED_TO, |a, b| b.total_cmp(a));
        }
        let kept = &sums[..count.min(FOLDED_TO)];
        Self {
            count,
            largest: kept.iter().copied().fold(0.0, f64::max) / total,
            rest: 1.0 - kept.iter().sum::<f64>() / total,
            ..Self::default()
        }
    }
}

/// Whether one key gives short names in words where the other gives codes.
fn spells_out(records: &Subset<'_, '_>, names: usize, codes: usize) -> bool {
    let is_worded = |value: &str| value.contains(char::is_lowercase);
    let is_code = |value: &str| value.is_ascii() && !is_worded(value) && !value.contains(' ');
    records.values(codes).take(50).all(is_code)
        && records.values(names).take(50).all(|value| is_worded(value) && value.chars().count() <= 80)
}

/// The keys worth trying, without those that group the records just as another does. Numbers with few values count.
pub(super) fn axes(records: &Subset<'_, '_>, given: &Recipe, cube: &Cube) -> Vec<Axis> {
    let sample = records.sample;
    let is_few = |&column: &usize| {
        let contents = &sample.columns[column].contents;
        contents.are_whole
            && contents.distinct <= 7
            && records.len() >= 30
            && !contents.is_in_series
            && contents.are_small()
    };
    let numbered = sample.with_role(Role::is_measure).into_iter().take(40).filter(is_few);
    let keys = sample.with_role(|role| role.is_key() || role == Role::Index).into_iter().take(60).chain(numbered);
    let (times, others): (Vec<usize>, Vec<usize>) =
        keys.filter(|key| !given.values.contains(key)).partition(|&key| sample.role(key) == Role::Time);
    let mut categories = Vec::from_iter(
        others.into_iter().map(|key| Axis::of(records, key)).filter(|axis| axis.count > 1 || records.len() == 1),
    );
    categories.sort_by(|a, b| b.appeal.total_cmp(&a.appeal));
    let mut axes: Vec<Axis> = Vec::new();
    for axis in categories {
        let is_twin = |known: &Axis| known.codes == axis.codes;
        let is_needed = axis.count == records.len() && !axes.iter().any(|known| known.count == records.len())
            || cube.is_cube && cube.keys.contains(&axis.column);
        // A key with as many values as this makes a poor side, however it is called.
        let room =
            MOST_CATEGORIES.saturating_sub(axes.iter().filter(|known| known.count <= 60 || axis.count > 60).count());
        match axes.iter().position(is_twin) {
            Some(twin) if spells_out(records, axis.column, axes[twin].column) => axes[twin].column = axis.column,
            None if room > 0 || is_needed => axes.push(axis),
            _ => {}
        }
    }
    let mut times = Vec::from_iter(times.into_iter().take(8).map(|key| Axis::of_times(records, key, cube)));
    let worth =
        |forms: &Vec<Axis>| forms.iter().map(|axis| axis.timeliness * axis.count.min(6) as f64).fold(0.0, f64::max);
    times.retain(|forms| forms.iter().any(|axis| axis.count > 1) || records.len() == 1);
    times.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
    axes.extend(times.into_iter().take(MOST_TIMES).flatten());
    for named in given.rows.column().into_iter().chain(given.streams) {
        if !axes.iter().any(|axis| axis.column == named) {
            axes.extend(if sample.role(named) == Role::Time {
                Axis::of_times(records, named, cube)
            } else {
                vec![Axis::of(records, named)]
            });
        }
    }
    axes
}
