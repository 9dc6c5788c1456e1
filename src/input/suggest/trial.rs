//! Candidate charts, each tried on the sample.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use super::measures::{self, Measure, Nature};
use super::roles::Role;
use super::sample::Subset;
use super::steps::{self, Times};
use super::strata::{self, Dimensions, Series};
use crate::input::Negative;
use crate::input::query::{Aggregation, Filter, Recipe, Relation, Rows};
use crate::input::words::Concept;
use crate::time::{Period, Scope, Step};

const MOST_CATEGORIES: usize = 9;
const MOST_TIMES: usize = 2;
/// A steady series keeps its own times up to so many; any that cannot be added over time, up to the second.
const MOST_OWN_TIMES: [usize; 2] = [400, 5000];
/// So many streams stay when there are too many.
pub(super) const FOLDED_TO: usize = 10;

/// A key as one side of a chart.
pub(super) struct Axis {
    pub column: usize,
    pub count: usize,
    /// From 0 to 1: how much it is a line of time, and how likely it is to matter as a key.
    pub timeliness: f64,
    pub appeal: f64,
    /// The step that its times are merged by, if they do not keep their own.
    pub step: Option<Step>,
    pub beat: Option<f64>,
    pub is_sorted: bool,
    /// For each record, from 0.
    codes: Vec<u32>,
}

/// The records that a chart is made of, after a choice among series or signs.
pub(super) struct Selection<'s, 'a> {
    pub records: Subset<'s, 'a>,
    pub filters: Vec<Filter>,
    pub negative: Option<Negative>,
    /// What was chosen, in words, if another choice would do as well.
    pub doubt: Option<String>,
    /// 0 for the likeliest choice.
    pub rank: usize,
    /// The series that no filter has picked from.
    pub open_series: Vec<(usize, bool)>,
    pub dimensions: Dimensions,
    pub measures: Vec<Measure>,
    pub axes: Vec<Axis>,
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

/// One chart, and what trying it showed.
#[derive(Clone)]
pub(super) struct Trial<'t> {
    pub selection: usize,
    pub rank: usize,
    pub rows: &'t Axis,
    pub streams: Option<&'t Axis>,
    pub measure: &'t Measure,
    pub nature: Nature,
    /// Only the look of the values suggests that they cannot be added over time, or that they can.
    pub is_nature_in_doubt: bool,
    pub aggregation: Aggregation,
    /// As it is drawn, with any times in the columns' names running down.
    pub down: Spread,
    pub across: Spread,
    pub records: usize,
    /// How many pairs of a row and a stream have records.
    pub cells: usize,
    /// Whether some cell has records of different times, and whether some has several of one time.
    pub merges_times: bool,
    pub merges_things: bool,
    /// Each record is the one figure for its keys.
    pub is_table: bool,
    /// The keys that tell records apart and are not on the chart, and how much the likeliest of them matters.
    pub hidden: (usize, f64),
    /// A key of series that is added over, and one in different units that is drawn.
    pub adds_series: bool,
    pub shows_units: bool,
    /// Each row lies in one stream, which only labels it.
    pub labels_rows: bool,
    pub has_numbers: bool,
    /// Every column of the file is drawn, a record to a row.
    pub is_as_written: bool,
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
    let is_missing = |&code: &usize| crate::input::cell::number::is_missing(sample.key(key).values[code]);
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
    fn of_times(records: &Subset<'_, '_>, column: usize, dimensions: &Dimensions) -> Vec<Self> {
        let (sample, name) = (records.sample, records.sample.name(column));
        let Some((precision, scope)) = steps::precision(records, column) else {
            return vec![Self::of(records, column)];
        };
        let (times, mut own) = (Times::of(records, column), Self::of(records, column));
        let filled = 1.0 - records.blanks(column) as f64 / records.len() as f64;
        own.timeliness = filled.powi(2)
            * if scope == Scope::Calendar { 1.0 } else { 0.7 }
            * if name.has(Concept::End) && !name.has(Concept::Start) { 0.8 } else { 1.0 };
        (own.beat, own.is_sorted) = (times.beat, times.are_sorted || scope != Scope::Calendar);
        let is_figure = own.count == records.len() || dimensions.is_cube;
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
        // In a list of things, a time is only one more fact about each.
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

    fn spread(&self, weights: &[f64]) -> Spread {
        let mut sums = vec![0.0; self.count];
        self.codes.iter().zip(weights).for_each(|(&code, weight)| sums[code as usize] += weight);
        let (spread, mut counts) = (Spread::of(sums), vec![0.0; self.count]);
        self.codes.iter().for_each(|&code| counts[code as usize] += 1.0);
        let largest = if spread.largest > 0.0 { spread.largest.max(Spread::of(counts).largest) } else { 0.0 };
        Spread { count: self.count, timeliness: self.timeliness, appeal: self.appeal, largest, ..spread }
    }
}

impl Spread {
    fn of(mut sums: Vec<f64>) -> Self {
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

/// The keys worth trying: one of each set that say the same, and numbers that take few values.
fn axes(records: &Subset<'_, '_>, given: &Recipe, dimensions: &Dimensions) -> Vec<Axis> {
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
            || dimensions.is_cube && dimensions.keys.contains(&axis.column);
        // A key with as many values as this makes a poor side, however it is called.
        let room =
            MOST_CATEGORIES.saturating_sub(axes.iter().filter(|known| known.count <= 60 || axis.count > 60).count());
        if !axes.iter().any(is_twin) && (room > 0 || is_needed) {
            axes.push(axis);
        }
    }
    let mut times = Vec::from_iter(times.into_iter().take(8).map(|key| Axis::of_times(records, key, dimensions)));
    let worth =
        |forms: &Vec<Axis>| forms.iter().map(|axis| axis.timeliness * axis.count.min(6) as f64).fold(0.0, f64::max);
    times.retain(|forms| forms.iter().any(|axis| axis.count > 1) || records.len() == 1);
    times.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
    axes.extend(times.into_iter().take(MOST_TIMES).flatten());
    for named in given.rows.column().into_iter().chain(given.streams) {
        if !axes.iter().any(|axis| axis.column == named) {
            axes.extend(if sample.role(named) == Role::Time {
                Axis::of_times(records, named, dimensions)
            } else {
                vec![Axis::of(records, named)]
            });
        }
    }
    axes
}

/// All the records; or those of each likely series, or of each sign where most amounts are negative.
pub(super) fn selections<'s, 'a>(records: &Subset<'s, 'a>, given: &Recipe) -> Vec<Selection<'s, 'a>> {
    let sample = records.sample;
    let used = Vec::from_iter(given.rows.column().into_iter().chain(given.streams));
    let main = measures::all(records, &given.values, &used).swap_remove(0).columns;
    let picked = Vec::from_iter(given.filters.iter().map(|filter| filter.column));
    let overlaps = if given.keep_totals {
        Vec::new()
    } else {
        strata::overlaps(records, &main, true, &sample.with_role(Role::is_key), &picked)
    };
    let mut records = records.clone();
    for found in &overlaps {
        let (codes, verdicts) =
            (&sample.key(found.column()).codes, vec![OnceCell::new(); sample.key(found.column()).values.len()]);
        records = records.narrowed(|record| {
            !*verdicts[codes[record] as usize].get_or_init(|| found.excludes(&sample.records[record]))
        });
    }
    let mut series = strata::series(&records, &main, &Dimensions::of(&records), &overlaps);
    series.retain(|series| !picked.contains(&series.key) && !(given.keep_totals && series.are_levels));
    series.truncate(2);
    let select = |filters: Vec<Filter>, negative, doubt, rank| {
        let records = super::passing(&records, &filters);
        let is_open = |series: &&Series| records.distinct(&[series.key]) > 1;
        let (open_series, dimensions) = (
            series.iter().filter(is_open).map(|series| (series.key, series.differ_in_unit)).collect(),
            Dimensions::of(&records),
        );
        let (measures, axes) = (measures::all(&records, &given.values, &used), axes(&records, given, &dimensions));
        Selection { records, filters, negative, doubt, rank, open_series, dimensions, measures, axes }
    };
    if let [amount] = main[..]
        && given.negative.is_none()
        && !picked.contains(&amount)
        && sample.role(amount) != Role::Gauge
        && let [below, above] =
            [-1.0, 1.0].map(|sign| records.numbers(amount).filter(|number| number * sign > 0.0).count())
        && above > 0
        && 3 * below > above + below
    {
        let doubt =
            |sign: &str| Some(format!("{} has both signs, so only its {sign} values are drawn", sample.quoted(amount)));
        let spent = select(
            vec![Filter::new(amount, Relation::Below, "0")],
            Some(Negative::Abs),
            doubt("negative"),
            usize::from(below < above),
        );
        let earned = select(
            vec![Filter::new(amount, Relation::Above, "0")],
            None,
            doubt("positive"),
            usize::from(below >= above),
        );
        let mut selections = vec![spent, earned, select(Vec::new(), None, None, 0)];
        selections[..2].iter_mut().for_each(|signed| signed.measures.retain(|measure| measure.columns == main));
        selections[2].measures.retain(|measure| measure.columns != main);
        return selections;
    }
    let mut selections = vec![select(Vec::new(), None, None, 0)];
    // Each key in turn may stand on the chart, while the others are picked from.
    for shown in std::iter::once(None).chain((0..series.len()).map(Some).filter(|_| series.len() > 1)) {
        let picks = Vec::from_iter(
            series.iter().enumerate().filter(|(place, _)| Some(*place) != shown).map(|(_, series)| series),
        );
        let Some((first, rest)) = picks.split_first() else { continue };
        for (rank, &code) in first.codes.iter().take(if shown.is_none() { 3 } else { 1 }).enumerate() {
            let value = |series: &Series, code: usize| sample.key(series.key).values[code];
            let mut filters = vec![Filter::keeping(first.key, [value(first, code)])];
            let own = records.narrowed(|record| sample.key(first.key).codes[record] as usize == code);
            for series in rest {
                let present = own.present(series.key);
                filters.extend(
                    series
                        .codes
                        .iter()
                        .find(|code| present.contains(code))
                        .map(|&code| Filter::keeping(series.key, [value(series, code)])),
                );
            }
            let what = if first.are_levels { "levels that overlap" } else { "series that may not add up" };
            let doubt = format!(
                "{} has {} {what}, so only {} is drawn",
                sample.quoted(first.key),
                first.codes.len(),
                crate::support::text::quoted(value(first, code))
            );
            selections.push(select(filters, None, Some(doubt), rank));
        }
    }
    selections
}

impl Selection<'_, '_> {
    /// How far each value is from the one before it in its series: little for levels, and more for amounts.
    fn roughness(&self, measure: &Measure, time: &Axis) -> Option<f64> {
        let series = self.records.combined(&Vec::from_iter(
            self.dimensions.keys.iter().copied().filter(|&key| !self.records.sample.role(key).is_time()),
        ));
        let (moments, calendar) = self.records.sample.moments(time.column);
        let mut points = Vec::from_iter(
            series
                .into_iter()
                .zip(self.records.codes(time.column).map(|code| moments[code].map(|moment| calendar.time(&moment))))
                .zip(self.records.weights(&measure.columns)),
        );
        points.retain(|(_, value)| *value > 0.0);
        points.sort_by_key(|(place, _)| *place);
        let pairs = points.windows(2).filter(|pair| pair[0].0.0 == pair[1].0.0);
        let changes = Vec::from_iter(pairs.map(|pair| (pair[0].1 - pair[1].1).abs() / (pair[0].1 + pair[1].1)));
        (changes.len() > 20).then(|| changes.iter().sum::<f64>() / changes.len() as f64)
    }

    /// What the measure can be added over here, and whether that is in doubt.
    fn nature(&self, measure: &Measure, rows: &Axis, streams: Option<&Axis>) -> (Nature, bool) {
        let (sample, records) = (self.records.sample, &self.records);
        let is_generic = measure.is_series
            || measure.columns.iter().take(9).all(|&column| sample.name(column).has(Concept::Value))
            || measure.columns.len() > 4;
        let describes = |&key: &usize| {
            let name = sample.name(key);
            name.has_any(&[Concept::Unit, Concept::Series]) && records.values(key).take(20).all(measures::names_a_rate)
        };
        if measure.columns.is_empty() || measure.nature != Nature::Flow {
            return (measure.nature, false);
        } else if is_generic && sample.with_role(|role| role == Role::Category).iter().take(20).any(describes) {
            return (Nature::Rate, false);
        }
        let is_named = measure.columns.iter().take(9).any(|&column| {
            sample.name(column).has_any(&[Concept::Money, Concept::Count, Concept::Duration])
                || sample.columns[column].contents.durations.is_some()
        });
        let is_figure = self.dimensions.is_cube || records.is_unique(&[rows.column]);
        match [Some(rows), streams].into_iter().flatten().find(|axis| axis.step.is_some()) {
            Some(time)
                if is_figure
                    && !is_named
                    && let Some(beat) = time.beat =>
            {
                // Within a day, what is not counted in whole numbers is usually read off an instrument.
                let is_counted =
                    measure.columns.iter().take(9).all(|&column| sample.columns[column].contents.are_whole);
                let roughest = match (beat < 86_400.0, is_counted) {
                    (true, false) => f64::INFINITY,
                    (true, true) => 0.15,
                    (false, _) => 0.012,
                };
                (
                    if self.roughness(measure, time).unwrap_or(0.1) < roughest { Nature::Stock } else { Nature::Flow },
                    true,
                )
            }
            _ => (Nature::Flow, false),
        }
    }

    /// Every chart of these records that the options allow. `place` is this selection's own.
    pub fn trials(&self, place: usize, given: &Recipe) -> Vec<Trial<'_>> {
        let (sample, records) = (self.records.sample, &self.records);
        let weights = Vec::from_iter(self.measures.iter().map(|measure| records.weights(&measure.columns)));
        let spreads = Vec::from_iter(
            weights.iter().map(|weights| Vec::from_iter(self.axes.iter().map(|axis| axis.spread(weights)))),
        );
        let of_columns = |measure: &Measure| {
            let sums =
                measure.columns.iter().take(400).map(|&column| {
                    records.numbers(column).take(500).filter(|number| !number.is_nan()).map(f64::abs).sum()
                });
            Spread {
                count: measure.columns.len().max(1),
                timeliness: f64::from(measure.is_series),
                appeal: 0.75,
                ..Spread::of(sums.collect())
            }
        };
        let column_spreads = Vec::from_iter(self.measures.iter().map(of_columns));
        let (has_numbers, unused) = (
            self.measures.len() > 1,
            sample.with_role(|role| !matches!(role, Role::Empty | Role::Nested | Role::Index)).len(),
        );
        let is_shown_by = |key: usize| {
            Vec::from_iter(self.axes.iter().map(|axis| axis.column == key || records.determines(axis.column, key)))
        };
        let dimensions = Vec::from_iter(self.dimensions.keys.iter().map(|&key| (key, is_shown_by(key))));
        let series = Vec::from_iter(self.open_series.iter().map(|&(key, differ)| (differ, is_shown_by(key))));
        let may_be_rows = |axis: &Axis| given.rows.column().is_none_or(|rows| rows == axis.column);
        let may_be_streams = |axis: Option<&Axis>| {
            given.streams.is_none_or(|streams| axis.is_some_and(|axis| axis.column == streams && axis.step.is_none()))
        };
        let likeliest_set = self.measures.iter().find(|it| it.columns.len() > 1).map_or(0.0, |it| it.appeal);
        let (is_log, mut trials) = (measures::is_log(records), Vec::new());
        for (down, rows) in self.axes.iter().enumerate().filter(|(_, axis)| may_be_rows(axis)) {
            let is_other = |&across: &usize| {
                self.axes[across].column != rows.column
                    && self.axes[across].step.is_none()
                    && self.axes[across].timeliness <= rows.timeliness.max(0.4)
                    && self.axes[across].count < records.len()
            };
            for across in (0..self.axes.len())
                .filter(|across| is_other(across) || given.streams == Some(self.axes[*across].column))
                .map(Some)
                .chain([None])
            {
                let streams = across.map(|across| &self.axes[across]);
                if !may_be_streams(streams) || streams.is_some() && matches!(given.rows, Rows::Labelled(_)) {
                    continue;
                }
                let count_cells = |codes: &mut dyn Iterator<Item = usize>| match streams {
                    Some(streams) => HashSet::from_iter(
                        codes.zip(&streams.codes).map(|(row, &stream)| (row as u64) << 32 | u64::from(stream)),
                    )
                    .len(),
                    None => HashSet::from_iter(codes).len(),
                };
                let cells = count_cells(&mut rows.codes.iter().map(|&code| code as usize));
                let own_cells = if rows.step.is_some() { count_cells(&mut records.codes(rows.column)) } else { cells };
                // Records with a time of their own fill their rows once those are periods, unless each stream is one run.
                let labels_rows = given.streams.is_none()
                    && streams.is_some_and(|streams| match rows.step {
                        Some(_) => {
                            rows.beat.is_some()
                                && streams.codes.chunk_by(|a, b| a == b).count() <= streams.count
                                && records.is_unique(&[rows.column])
                        }
                        None => cells <= rows.count.max(streams.count),
                    });
                let is_shown = |by: &[bool]| by[down] || across.is_some_and(|across| by[across]);
                let hidden = Vec::from_iter(dimensions.iter().filter(|(_, by)| !is_shown(by)).map(|&(key, _)| key));
                let is_time_hidden = own_cells < records.len() && hidden.iter().any(|&key| sample.role(key).is_time());
                let hidden_appeal = self
                    .axes
                    .iter()
                    .filter(|axis| hidden.contains(&axis.column))
                    .map(|axis| axis.appeal)
                    .fold(0.0, f64::max);
                for (index, measure) in self.measures.iter().enumerate() {
                    let is_key = |column: &usize| {
                        *column == rows.column || streams.is_some_and(|streams| streams.column == *column)
                    };
                    if streams.is_some() && measure.columns.len() > 1 || measure.columns.iter().take(60).any(is_key) {
                        continue;
                    }
                    let sides =
                        [spreads[index][down], across.map_or(column_spreads[index], |across| spreads[index][across])];
                    let [down, across] =
                        if sides[1].timeliness > sides[0].timeliness.max(0.4) { [sides[1], sides[0]] } else { sides };
                    let (nature, is_nature_in_doubt) = self.nature(measure, rows, streams);
                    let trial = Trial {
                        selection: place,
                        rank: self.rank,
                        rows,
                        streams,
                        measure,
                        nature,
                        is_nature_in_doubt,
                        aggregation: Aggregation::Sum,
                        down,
                        across,
                        records: records.len(),
                        cells,
                        merges_times: cells < own_cells || is_time_hidden,
                        merges_things: own_cells < records.len() && !(is_time_hidden && hidden.len() == 1),
                        is_table: self.dimensions.is_cube
                            || !is_log
                                && self.dimensions.keys.len() < 2
                                && self.axes.iter().any(|axis| {
                                    axis.count == records.len() && (axis.timeliness == 0.0 || axis.beat.is_some())
                                }),
                        hidden: (if cells < records.len() { hidden.len() } else { 0 }, hidden_appeal),
                        adds_series: series.iter().any(|(_, by)| !is_shown(by)),
                        shows_units: series.iter().any(|(differ, by)| *differ && is_shown(by)),
                        labels_rows,
                        has_numbers,
                        is_as_written: streams.is_none()
                            && measure.appeal > likeliest_set - 0.12
                            && rows.step.is_none()
                            && !(sample.columns[rows.column].contents.is_numeric
                                && (0.5..0.75).contains(&rows.timeliness))
                            && cells == records.len()
                            && self.filters.is_empty()
                            && measure.columns.len() + 1 == unused,
                    };
                    let tried: &[Aggregation] = match sample.options.aggregate {
                        Some(given) => &[given],
                        None if cells == records.len() || measure.columns.is_empty() => &[Aggregation::Sum],
                        None => &[Aggregation::Sum, Aggregation::Mean, Aggregation::Last],
                    };
                    trials.extend(tried.iter().map(|&aggregation| Trial { aggregation, ..trial.clone() }));
                }
            }
        }
        trials
    }
}
