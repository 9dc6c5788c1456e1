//! The usual shape: a record of the file is a row of the table.

use std::hash::BuildHasher;

use super::draft::{Draft, Span};
use crate::input::ReadError;
use crate::input::limits::check_size;
use crate::input::notice::{Notices, Rank};
use crate::input::read::format::Row;
use crate::input::read::frame::unguarded;
use crate::support::text::{counted, quoted};
use crate::table::Labels;

#[derive(Clone, Default)]
struct ValueColumn {
    /// The values as read with a decimal point.
    values: Vec<f64>,
    /// The rows that a decimal comma would read otherwise.
    with_comma: Vec<(usize, f64)>,
}

#[derive(Clone)]
pub(super) struct Listed {
    labels: Labels,
    columns: Vec<ValueColumn>,
    spans: Option<Vec<Span>>,
}

impl Listed {
    pub fn new(columns: usize, traces: bool) -> Self {
        Self {
            labels: Labels::default(),
            columns: vec![ValueColumn::default(); columns],
            spans: traces.then(Vec::new),
        }
    }

    #[inline]
    pub fn add(
        &mut self,
        record: &impl Row,
        label: Option<usize>,
        values: impl Iterator<Item = Option<[f64; 2]>>,
    ) -> Result<(), ReadError> {
        let row = self.labels.len();
        check_size(
            row + 1,
            self.columns.len(),
            self.labels.bytes(),
            record.position(),
        )?;
        match label {
            Some(column) => self.labels.push(unguarded(record.typed(column).text)),
            None => self.labels.push(&(row + 1).to_string()),
        }
        for (column, value) in self.columns.iter_mut().zip(values) {
            column
                .values
                .push(value.map_or(f64::NAN, |[point, _]| point));
            column.with_comma.extend(
                value
                    .filter(|[point, comma]| point != comma)
                    .map(|[_, comma]| (row, comma)),
            );
        }
        if let Some(spans) = &mut self.spans {
            spans.push(Some([record.position().line, record.last_line()]));
        }
        Ok(())
    }

    /// Makes the draft from the value columns in the `kept` places, under these names.
    pub fn finish(
        mut self,
        names: Labels,
        kept: &[usize],
        has_comma: bool,
        notices: &mut Notices,
    ) -> Draft {
        let mut values = Vec::with_capacity(self.labels.len() * kept.len());
        for &place in kept {
            let mut column = std::mem::take(&mut self.columns[place]);
            for &(row, value) in column.with_comma.iter().filter(|_| has_comma) {
                column.values[row] = value;
            }
            values.extend(column.values);
        }
        report_repeats(&self.labels, notices);
        let mut draft = Draft::of_values([self.labels, names], values);
        draft.spans = self.spans;
        draft
    }
}

fn report_repeats(labels: &Labels, notices: &mut Notices) {
    // Sorted hashes take far less room than a set of a million labels.
    let hash = |label: &str| foldhash::quality::FixedState::default().hash_one(label);
    let mut hashes: Vec<u64> = labels.iter().map(hash).collect();
    hashes.sort_unstable();
    let repeated: Vec<_> = hashes
        .windows(2)
        .filter(|pair| pair[0] == pair[1])
        .map(|pair| pair[0])
        .collect();
    if !repeated.is_empty()
        && let Some(example) = labels
            .iter()
            .find(|label| repeated.binary_search(&hash(label)).is_ok())
    {
        notices.add(
            Rank::Values,
            format!(
                "kept {} with a repeated label, such as {}; --rows sums them",
                counted(repeated.len(), "row"),
                quoted(example)
            ),
        );
    }
}
