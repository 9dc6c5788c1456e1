//! A recipe written as options, and in words.

use super::{Aggregation, Cut};
use crate::input::ReadOptions;
use crate::input::Recipe;
use crate::input::query::Rows;
use crate::input::read::frame::Header;
use crate::support::text::quoted;
use crate::time::Step;

impl Recipe {
    /// Returns the options that give this recipe again. Those about the file's format come from
    /// `format_options`.
    pub fn options(&self, header: &Header, format_options: &ReadOptions) -> ReadOptions {
        let named = |column: usize| header.reference(column);
        // Four or more adjacent columns become `first..last`, if that reads back as the same
        // columns.
        let range_or_names = |run: &[usize]| {
            if let [first, _, _, .., last] = *run {
                let range = vec![format!("{}..{}", named(first), named(last))];
                if header
                    .columns(&range, "")
                    .is_ok_and(|columns| columns == run)
                {
                    return range;
                }
            }
            run.iter().copied().map(named).collect()
        };
        let is_grouped = matches!(self.rows, Rows::Grouped(_));
        let mut tidied = self.clone();
        tidied.tidy();
        let cuts = |text: fn(&Cut) -> Option<String>| {
            tidied
                .cuts
                .iter()
                .filter_map(|(column, cut)| Some(format!("{}={}", named(*column), text(cut)?)))
                .collect::<Vec<_>>()
        };
        ReadOptions {
            answers: tidied
                .answers
                .chunk_by(|a, b| a + 1 == *b)
                .flat_map(range_or_names)
                .collect(),
            bins: cuts(|cut| {
                if let Cut::Bands(bands) = cut {
                    Some(bands.text())
                } else {
                    None
                }
            }),
            splits: cuts(|cut| {
                if let Cut::List(separator) = cut {
                    Some(separator.clone())
                } else {
                    None
                }
            }),
            label: self.rows.column().filter(|_| !is_grouped).map(named),
            no_labels: self.rows == Rows::Numbered,
            rows: self.rows.column().filter(|_| is_grouped).map(named),
            columns: self.streams.map(named),
            values: self
                .values
                .chunk_by(|a, b| a + 1 == *b)
                .flat_map(range_or_names)
                .collect(),
            count: self.values.is_empty() && self.streams.is_none() && is_grouped,
            aggregate: Some(self.aggregation)
                .filter(|&aggregation| aggregation != Aggregation::Sum),
            negative: self.negative,
            by: self.step.map(|step| step.period),
            by_multiple: self.step.map(|step| step.count).filter(|&count| count > 1),
            gaps: self.gaps,
            last: self.last.map(std::time::Duration::from_secs),
            filters: self
                .filters
                .iter()
                .map(|filter| filter.text(header))
                .collect(),
            merges: self
                .merges
                .iter()
                .map(|merge| format!("{}={}", merge.name, merge.list))
                .collect(),
            under: self.under.clone(),
            drop: self.drop.clone(),
            keep_totals: self.keep_totals,
            transpose: self.transpose,
            top: self.top,
            top_rows: self.top_rows,
            no_other: self.no_other,
            auto: false,
            chart: None,
            ..format_options.clone()
        }
    }

    /// Describes the recipe, as in `the sum of "cost" by month of "when" and by "kind"`.
    pub fn summary(&self, header: &Header) -> String {
        let named = |column: usize| match self.cut(column) {
            Cut::Bands(_) if self.has_key(column) => {
                format!("bands of {}", quoted(&header.name(column)))
            }
            Cut::List(_) => format!("each item of {}", quoted(&header.name(column))),
            _ => quoted(&header.name(column)),
        };
        let values = match self.values[..] {
            [] => "the number of records".into(),
            [value] => named(value),
            [first, second] => format!("{} and {}", named(first), named(second)),
            _ => format!("{} columns", self.values.len()),
        };
        let aggregation = match self.rows {
            Rows::Grouped(_) if !self.values.is_empty() => {
                format!("the {} of ", self.aggregation.name())
            }
            _ => String::new(),
        };
        // "by month of month" would say it twice.
        let step = self.step.map(Step::name).filter(|step| {
            self.rows
                .column()
                .is_none_or(|column| !header.name(column).eq_ignore_ascii_case(step))
        });
        let step = step.map(|step| format!("{step} of ")).unwrap_or_default();
        let rows = match self.rows {
            Rows::Numbered => "for each record".into(),
            Rows::Questions => {
                format!(
                    "by their answers to {}",
                    crate::support::text::counted(self.answers.len(), "question")
                )
            }
            Rows::Labelled(column) if self.step.is_none() => format!("for each {}", named(column)),
            Rows::Labelled(column) | Rows::Grouped(column) => format!("by {step}{}", named(column)),
        };
        format!(
            "{aggregation}{values} {rows}{}",
            self.streams
                .map(|column| format!(" and by {}", named(column)))
                .unwrap_or_default()
        )
    }
}
