//! Candidate charts, each tried on the sample.

use foldhash::HashSet;

use super::axes::{Axis, Spread};
use super::measures::{self, Measure, Nature};
use super::roles::Role;
use super::selections::Selection;
use crate::input::query::{Aggregation, Recipe, Rows};
use crate::input::words::Concept;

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

impl Selection<'_, '_> {
    /// How far each value is from the one before it in its series: little for levels, and more for amounts.
    fn roughness(&self, measure: &Measure, time: &Axis) -> Option<f64> {
        let series = self.records.combined(&Vec::from_iter(
            self.cube.keys.iter().copied().filter(|&key| !self.records.sample.role(key).is_time()),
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
            name.has_any(&[Concept::Unit, Concept::Series])
                && records.values(key).take(20).all(super::units::names_a_rate)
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
        let is_figure = self.cube.is_cube || records.is_unique(&[rows.column]);
        match [Some(rows), streams].into_iter().flatten().find(|axis| axis.step.is_some()) {
            Some(time)
                if is_figure
                    && !is_named
                    && let Some(beat) = time.beat =>
            {
                // Fractional values that come several times a day are usually readings of an instrument.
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
        let cube = Vec::from_iter(self.cube.keys.iter().map(|&key| (key, is_shown_by(key))));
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
                // Records with unique times leave most cells empty only until they are grouped by period, unless the
                // streams follow one another in time.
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
                let hidden = Vec::from_iter(cube.iter().filter(|(_, by)| !is_shown(by)).map(|&(key, _)| key));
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
                        is_table: self.cube.is_cube
                            || !is_log
                                && self.cube.keys.len() < 2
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
