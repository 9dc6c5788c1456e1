//! A table that can still be regrouped: its cells keep their aggregates, so that a mean can be
//! merged.

use foldhash::HashMap;

use super::aggregate::{Aggregate, Aggregation};
use crate::table::{Dimension, Labels, Table, Unit, pick};

/// The first and the last line of a record; `None` for a row that is no record.
pub(crate) type Span = Option<[u64; 2]>;

#[derive(Clone, Default)]
pub(crate) struct Draft {
    pub corner: String,
    pub unit: Unit,
    pub aggregation: Aggregation,
    labels: [Labels; 2],
    /// Stream after stream. A blank is NaN, and a value may be negative.
    values: Vec<f64>,
    /// What the cells that are not blank are made of, unless each is one value.
    aggregates: Option<Vec<([u32; 2], Aggregate)>>,
    /// Where each row stands in the file, if that was asked for and rows are records.
    pub spans: Option<Vec<Span>>,
}

impl Draft {
    pub fn of_values(labels: [Labels; 2], values: Vec<f64>) -> Self {
        Self {
            labels,
            values,
            ..Self::default()
        }
    }

    /// Returns the draft with these labels and cells. Aggregates that share a cell are merged.
    pub(super) fn with_cells(
        self,
        labels: [Labels; 2],
        cells: impl Iterator<Item = ([u32; 2], Aggregate)>,
    ) -> Self {
        let mut places = HashMap::default();
        let mut merged = Vec::new();
        for (cell, aggregate) in cells {
            let place = *places.entry(cell).or_insert(merged.len());
            if place == merged.len() {
                merged.push((cell, Aggregate::Empty));
            }
            merged[place].1.merge(aggregate);
        }
        let mut values = vec![f64::NAN; labels[0].len() * labels[1].len()];
        for &([row, stream], aggregate) in &merged {
            values[stream as usize * labels[0].len() + row as usize] = aggregate.value();
        }
        Self {
            labels,
            values,
            aggregates: Some(merged),
            ..self
        }
    }

    pub fn labels(&self, dimension: Dimension) -> &Labels {
        &self.labels[dimension as usize]
    }

    pub fn count(&self, dimension: Dimension) -> usize {
        self.labels(dimension).len()
    }

    /// Returns the cell of that row or stream in that place across it; NaN if it is blank.
    #[inline]
    pub fn value(&self, dimension: Dimension, line: usize, place: usize) -> f64 {
        let (row, stream) = if dimension == Dimension::Rows {
            (line, place)
        } else {
            (place, line)
        };
        self.values[stream * self.labels[0].len() + row]
    }

    pub fn stream(&self, stream: usize) -> &[f64] {
        &self.values[stream * self.count(Dimension::Rows)..][..self.count(Dimension::Rows)]
    }

    /// Returns the area of each row, or of each stream.
    pub fn totals(&self, dimension: Dimension) -> Vec<f64> {
        let streams = (0..self.count(Dimension::Streams))
            .map(|stream| self.stream(stream).iter().map(|value| value.max(0.0)));
        if dimension == Dimension::Streams {
            return streams.map(Iterator::sum).collect();
        }
        let mut totals = vec![0.0; self.count(Dimension::Rows)];
        for values in streams {
            for (total, value) in totals.iter_mut().zip(values) {
                *total += value;
            }
        }
        totals
    }

    /// Moves each row, or each stream, to its place among the new labels or leaves it out. Those
    /// that meet are aggregated. `times` are theirs, if the records had none.
    pub(super) fn regrouped(
        mut self,
        dimension: Dimension,
        labels: Labels,
        places: &[Option<usize>],
        times: Option<&[i64]>,
    ) -> Self {
        let mut sources = vec![Vec::new(); labels.len()];
        for (line, place) in places.iter().enumerate() {
            if let Some(place) = *place {
                sources[place].push(line);
            }
        }
        let spans = self.spans.take().and_then(|spans| match dimension {
            Dimension::Rows if sources.iter().any(|lines| lines.len() > 1) => None,
            Dimension::Rows => Some(sources.iter().map(|lines| spans[*lines.first()?]).collect()),
            Dimension::Streams => Some(spans),
        });
        let mut all_labels = self.labels.clone();
        all_labels[dimension as usize] = labels;
        let time = |line: usize, aggregate: Aggregate| {
            times.map_or(aggregate, |times| aggregate.at(times[line]))
        };
        if let Some(aggregates) = self.aggregates.take() {
            let moved = aggregates.into_iter().filter_map(|(mut cell, aggregate)| {
                let line = cell[dimension as usize] as usize;
                cell[dimension as usize] = places[line]? as u32;
                Some((cell, time(line, aggregate)))
            });
            return Self { spans, ..self }.with_cells(all_labels, moved);
        }
        let aggregate = |line: usize, place: usize| {
            let value = self.value(dimension, line, place);
            let row = if dimension == Dimension::Rows {
                line
            } else {
                place
            };
            if value.is_nan() {
                Aggregate::Empty
            } else {
                time(
                    line,
                    Aggregate::of(self.aggregation, value, (i64::MIN, (row as u64).into())),
                )
            }
        };
        let merged = |[row, stream]: [usize; 2]| {
            let (line, place) = if dimension == Dimension::Rows {
                (row, stream)
            } else {
                (stream, row)
            };
            sources[line]
                .iter()
                .fold(Aggregate::Empty, |mut all, &source| {
                    all.merge(aggregate(source, place));
                    all
                })
        };
        let [rows, streams] = all_labels.each_ref().map(Labels::len);
        let cells = (0..streams).flat_map(|stream| (0..rows).map(move |row| [row, stream]));
        if !self.aggregation.has_state() {
            let values = cells.map(|cell| merged(cell).value()).collect();
            return Self {
                labels: all_labels,
                values,
                spans,
                ..self
            };
        }
        let cells: Vec<_> = cells
            .map(|cell| (cell.map(|index| index as u32), merged(cell)))
            .collect();
        Self { spans, ..self }.with_cells(all_labels, cells.into_iter())
    }

    /// Returns these rows, or these streams, in this order.
    pub fn select(mut self, dimension: Dimension, lines: &[usize]) -> Self {
        if lines.iter().copied().eq(0..self.count(dimension)) {
            return self;
        }
        let labels = self.labels(dimension).select(lines);
        if self.aggregates.is_some() {
            let mut places = vec![None; self.count(dimension)];
            for (place, &line) in lines.iter().enumerate() {
                places[line] = Some(place);
            }
            return self.regrouped(dimension, labels, &places, None);
        }
        self.values = match dimension {
            Dimension::Rows => (0..self.count(Dimension::Streams))
                .flat_map(|stream| pick(self.stream(stream), lines))
                .collect(),
            Dimension::Streams => lines
                .iter()
                .flat_map(|&stream| self.stream(stream))
                .copied()
                .collect(),
        };
        self.spans = self.spans.map(|spans| {
            if dimension == Dimension::Rows {
                pick(&spans, lines)
            } else {
                spans
            }
        });
        self.labels[dimension as usize] = labels;
        self
    }

    pub(super) fn transposed(mut self) -> Self {
        let rows = self.count(Dimension::Rows);
        let values = &self.values;
        self.values = (0..rows)
            .flat_map(|row| values[row..].iter().step_by(rows))
            .copied()
            .collect();
        self.labels.swap(0, 1);
        for (cell, _) in self.aggregates.iter_mut().flatten() {
            cell.swap(0, 1);
        }
        Self {
            corner: String::new(),
            spans: None,
            ..self
        }
    }

    /// Returns how many cells are below zero, and the row and stream of the first.
    pub(super) fn negatives(&self) -> Option<(usize, [&str; 2])> {
        let first = self.values.iter().position(|&value| value < 0.0)?;
        let rows = self.count(Dimension::Rows);
        let count = self.values.iter().filter(|&&value| value < 0.0).count();
        Some((
            count,
            [
                self.labels[0].get(first % rows),
                self.labels[1].get(first / rows),
            ],
        ))
    }

    /// Makes the table, in which blanks and cells below zero are zero.
    pub(super) fn into_table(self) -> (Table, Option<Vec<Span>>) {
        let Self {
            corner,
            unit,
            labels: [rows, streams],
            mut values,
            spans,
            ..
        } = self;
        for value in &mut values {
            *value = if *value >= *crate::table::WEIGHT_RANGE.start() {
                *value
            } else {
                0.0
            };
        }
        (
            Table::from_columns(corner, rows, streams, values).with_unit(unit),
            spans,
        )
    }
}
