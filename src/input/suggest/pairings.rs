//! Every chart of some records: each key for the rows, with each for the streams, and each measure.

use crate::input::plain::subset::Subset;
use foldhash::HashSet;

use super::axes::{self, Axis};
use super::candidates::{Spread, scores};
use super::measures::{self, Measure};
use crate::input::notice::Rank;
use crate::input::plain::review::FEW_STREAMS;
use crate::input::plain::roles::{Role, names_a_rate};
use crate::input::plain::series::{self, Series};
use crate::input::plain::totals;
use crate::input::query::Plan;
use crate::input::query::{Aggregation, Recipe, Rows};
use crate::input::words::Concept;

/// What is known of the records before any key is chosen.
struct Choices<'r, 's, 'a> {
    records: &'r Subset<'s, 'a>,
    start: &'r Plan,
    /// The likeliest comes first.
    measures: Vec<Measure>,
    axes: Vec<Axis>,
    /// The keys that tell the records apart, and whether each record is the one figure for them.
    keys: Vec<usize>,
    is_grid: bool,
    series: Vec<Series>,
}

/// A key for the rows and perhaps one for the streams, with what a chart by them sums away.
struct Pairing<'c> {
    rows: &'c Axis,
    streams: Option<&'c Axis>,
    /// How many cells have records.
    cells: usize,
    /// Each record has a cell to itself, before any times are merged by a period.
    is_complete: bool,
    hidden_keys: usize,
    merges_times: bool,
    merges_things: bool,
    mixes_units: bool,
}

/// Returns every chart that agrees with the start's recipe and adds only what can be added.
pub(super) fn charts(records: &Subset<'_, '_>, start: &Plan) -> Vec<Plan> {
    let choices = Choices::new(records, start);
    let spreads: Vec<_> = choices
        .measures
        .iter()
        .map(|measure| choices.spreads(measure))
        .collect();
    let roles: Vec<_> = choices
        .measures
        .iter()
        .map(|measure| role(records, measure))
        .collect();
    let mut charts = Vec::new();
    for down in 0..choices.axes.len() {
        // The place after the last axis stands for no key: the measure's own columns are the
        // streams.
        for across in (0..=choices.axes.len()).filter(|&across| across != down) {
            let Some(pairing) = choices.pair(&choices.axes[down], choices.axes.get(across)) else {
                continue;
            };
            for (place, measure) in choices.measures.iter().enumerate() {
                let sides = [spreads[place][down], spreads[place][across]];
                charts.extend(choices.chart(&pairing, measure, roles[place], sides));
            }
        }
    }
    charts
}

impl<'r, 's, 'a> Choices<'r, 's, 'a> {
    fn new(records: &'r Subset<'s, 'a>, start: &'r Plan) -> Self {
        let given = &start.recipe;
        let used = Vec::from_iter(given.key_columns());
        let measures = if given.values.is_empty() && !records.sample.options.count {
            measures::all(records, &used)
        } else {
            vec![Measure {
                columns: given.values.clone(),
                appeal: 1.0,
                is_loose: false,
            }]
        };
        let likeliest = &measures[0].columns;
        let keys = records.telling_keys();
        let is_grid = records.is_grid(&keys);

        let mut axes = axes::all(records, is_grid);
        axes.retain(|axis| !used.contains(&axis.column) && !given.values.contains(&axis.column));
        // The levels of a hierarchy all have the same sum, so they are no side of a chart.
        axes.retain(|axis| {
            axis.timeliness > 0.0 || totals::levels(records, axis.column, likeliest).is_none()
        });
        axes.extend(
            used.iter()
                .map(|&column| Axis::fitting(records, column, is_grid).cut_by(records, given)),
        );

        let series = series::all(
            records,
            &Recipe {
                values: likeliest.clone(),
                ..given.clone()
            },
        );
        Self {
            records,
            start,
            measures,
            axes,
            keys,
            is_grid,
            series,
        }
    }

    /// Returns how the measure is spread along each axis, and last over its own columns.
    fn spreads(&self, measure: &Measure) -> Vec<Spread> {
        let records = self.records;
        let size = |&column: &usize| records.first(500).weights(&[column]).iter().sum();
        let sizes = measure.columns.iter().take(400).map(size).collect();
        let timeliness = f64::from(measure.is_series(records.sample));
        let own = Spread::of(sizes, measure.columns.len().max(1), timeliness, 0.75);
        let weights = records.weights(&measure.columns);
        self.axes
            .iter()
            .map(|axis| Spread::along(axis, &weights))
            .chain([own])
            .collect()
    }

    /// Returns whether the options allow these keys, and time does not run across.
    fn allows(&self, rows: &Axis, streams: Option<&Axis>) -> bool {
        let given = &self.start.recipe;
        let may_flow = |axis: &Axis| {
            axis.step.is_none()
                && axis.timeliness <= rows.timeliness.max(0.4)
                && !matches!(given.rows, Rows::Labelled(_))
        };
        let allows_streams = match given.streams {
            Some(wanted) => streams.is_some_and(|axis| axis.column == wanted),
            None => streams.is_none_or(may_flow),
        };
        allows_streams
            && given
                .rows
                .column()
                .is_none_or(|wanted| wanted == rows.column)
    }

    /// Returns whether each row would have one cell only, as countries by continent have.
    fn only_labels(&self, rows: &Axis, streams: &Axis, cells: usize) -> bool {
        if rows.step.is_none() {
            return cells <= streams.count.max(rows.count);
        }
        let comes_in_runs = streams.codes.chunk_by(|a, b| a == b).count() <= streams.count;
        streams.count == self.records.len()
            || rows.beat.is_some() && comes_in_runs && self.records.is_unique(&[rows.column])
    }

    fn pair<'c>(&self, rows: &'c Axis, streams: Option<&'c Axis>) -> Option<Pairing<'c>> {
        let records = self.records;
        if !self.allows(rows, streams) {
            return None;
        }
        let cells = count_cells(rows.codes.iter().copied(), streams);
        if self.start.recipe.streams.is_none()
            && streams.is_some_and(|axis| self.only_labels(rows, axis, cells))
        {
            return None;
        }
        let unmerged_cells =
            count_cells(records.codes(rows.column).map(|code| code as u32), streams);
        let is_complete = unmerged_cells == records.len();
        let is_shown = |key: usize| {
            streams
                .into_iter()
                .chain([rows])
                .any(|axis| records.determines(axis.column, key))
        };
        let hidden: Vec<_> = self
            .keys
            .iter()
            .filter(|&&key| !is_complete && !is_shown(key))
            .collect();
        let hides_time = hidden
            .iter()
            .any(|&&key| records.sample.role(key).is_time());
        Some(Pairing {
            rows,
            streams,
            cells,
            is_complete,
            hidden_keys: hidden.len(),
            merges_times: cells < unmerged_cells || hides_time,
            merges_things: !(is_complete || hides_time && hidden.len() == 1),
            mixes_units: self
                .series
                .iter()
                .any(|series| series.differ_in_unit || !is_shown(series.key)),
        })
    }

    /// Returns whether the measure says anything by these keys.
    fn suits(&self, pairing: &Pairing<'_>, measure: &Measure) -> bool {
        let likeliest = &self.measures[0];
        match measure.columns[..] {
            // In a table of statistics every cell would count one record.
            [] => {
                let is_table = self.is_grid && pairing.hidden_keys < 2;
                let counts_ones = pairing.cells == self.records.len()
                    && (pairing.rows.step.is_none() || pairing.streams.is_none());
                self.measures.len() == 1 || !(is_table || counts_ones)
            }
            _ if pairing.mixes_units => false,
            // Nobody wants one stream of the likeliest chart alone.
            [column] => {
                let is_part = likeliest.columns.len() > 1
                    && likeliest.appeal > 0.75
                    && likeliest.columns.contains(&column);
                pairing.streams.is_some() || !is_part
            }
            _ => pairing.streams.is_none(),
        }
    }

    fn aggregation(&self, pairing: &Pairing<'_>, role: Role) -> Option<Aggregation> {
        let fitting = match (role, pairing.merges_times, pairing.merges_things) {
            // A population is summed over places but averaged over time, and one aggregate cannot
            // do both.
            (Role::Stock, true, true) => None,
            (Role::Stock | Role::Rate, true, _) | (Role::Rate, _, true) => Some(Aggregation::Mean),
            _ => Some(Aggregation::Sum),
        };
        self.records.sample.options.aggregate.or(fitting)
    }

    fn chart(
        &self,
        pairing: &Pairing<'_>,
        measure: &Measure,
        role: Role,
        [down, across]: [Spread; 2],
    ) -> Option<Plan> {
        if !self.suits(pairing, measure) || down.count * across.count < 2 {
            return None;
        }
        let Pairing {
            rows,
            streams,
            cells,
            ..
        } = *pairing;
        let given = &self.start.recipe;
        let is_whole = self.records.sample.is_whole;
        let is_plain_key = rows.step.is_none() && rows.timeliness == 0.0;
        let is_listed = is_whole
            && is_plain_key
            && streams.is_none()
            && cells == self.records.len()
            && !measure.columns.is_empty();
        let recipe = Recipe {
            rows: match given.rows {
                Rows::Numbered if is_listed => Rows::Labelled(rows.column),
                Rows::Numbered => Rows::Grouped(rows.column),
                given => given,
            },
            streams: streams.map(|axis| axis.column),
            values: measure.columns.clone(),
            aggregation: self.aggregation(pairing, role)?,
            step: rows.step.or(given.step),
            ..given.clone()
        };
        let filled = streams.map_or(1.0, |axis| {
            cells as f64 / (rows.count * axis.count.min(FEW_STREAMS)) as f64
        });
        // A chart whose streams are times is turned.
        let is_turned = across.timeliness > down.timeliness.max(0.4);
        let [down, across] = if is_turned {
            [across, down]
        } else {
            [down, across]
        };
        let mut notices = self.start.notices.clone();
        if measure.is_loose {
            let count = measure.columns.len();
            notices.add(
                Rank::Warning,
                format!(
                    "stacked {count} columns that may measure different things; --values picks \
                     some"
                ),
            );
        }
        Some(Plan {
            recipe,
            notices,
            is_step_open: rows.step.is_some() && given.step.is_none() && !is_whole,
            are_values_guessed: given.values.is_empty(),
            is_rate: role == Role::Rate,
            scores: scores(down, across, filled, measure, pairing.is_complete),
            ..self.start.clone()
        })
    }
}

fn count_cells(rows: impl Iterator<Item = u32>, streams: Option<&Axis>) -> usize {
    let cell = |(record, row): (usize, u32)| (row, streams.map(|axis| axis.codes[record]));
    HashSet::from_iter(rows.enumerate().map(cell)).len()
}

/// Returns what the measure can be added over. A column of units or series may say that it holds
/// rates.
fn role(records: &Subset<'_, '_>, measure: &Measure) -> Role {
    let sample = records.sample;
    let names_rates = |&key: &usize| {
        sample.name(key).has_any(&[Concept::Unit, Concept::Series])
            && records.values(key).take(20).all(names_a_rate)
    };
    let are_rates = !measure.columns.is_empty()
        && sample
            .with_role(|role| role == Role::Category)
            .iter()
            .any(names_rates);
    if are_rates {
        Role::Rate
    } else {
        sample.usual_role(&measure.columns)
    }
}
