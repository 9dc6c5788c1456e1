//! The recipe that options give.

use super::{Bands, Cut, Filter, cut};
use crate::input::ReadError;
use crate::input::Recipe;
use crate::input::query::Merge;
use crate::input::query::Rows;
use crate::input::read::sample::Sample;
use crate::support::text::quoted;
use std::collections::BTreeSet;

impl Recipe {
    /// Returns the part of a recipe that the options give. `has_times` says whether the file has a
    /// column of times.
    pub(crate) fn given(sample: Sample<'_>, has_times: bool) -> Result<Self, ReadError> {
        let Sample {
            options, header, ..
        } = sample;
        let named = |name: &Option<String>, option| {
            name.as_ref()
                .map(|name| header.column(name, option))
                .transpose()
        };
        let rows = named(&options.rows, "--rows")?;
        let label = named(&options.label, "--label")?;
        let mut recipe = Self {
            rows: rows
                .map(Rows::Grouped)
                .or(label.map(Rows::Labelled))
                .unwrap_or_default(),
            streams: named(&options.columns, "--columns")?,
            answers: header.columns(&options.answers, "--answers")?,
            values: header.columns(&options.values, "--values")?,
            aggregation: options.aggregate.unwrap_or_default(),
            negative: options.negative,
            step: options.step(),
            gaps: options.gaps,
            last: options.last.map(|span| span.as_secs().max(1)),
            filters: options
                .filters
                .iter()
                .map(|text| Filter::parse(text, header))
                .collect::<Result<_, _>>()?,
            merges: options
                .merges
                .iter()
                .map(|text| Merge::parse(text))
                .collect::<Result<_, _>>()?,
            under: options.under.clone(),
            drop: options.drop.clone(),
            keep_totals: options.keep_totals,
            transpose: options.transpose,
            top: options.top,
            top_rows: options.top_rows,
            no_other: options.no_other,
            ..Self::default()
        };
        if !recipe.answers.is_empty() {
            if recipe.rows != Rows::Numbered
                || recipe.streams.is_some()
                || options.no_labels
                || recipe.values.len() > 1
            {
                return Err(ReadError::new(
                    "--answers gives both the rows and the streams; leave out --rows, --columns \
                     and --label, and name at most one column of weights with --values",
                ));
            }
            let mut seen = BTreeSet::new();
            recipe.answers.retain(|&column| seen.insert(column));
            recipe.rows = Rows::Questions;
        }
        recipe.take_cuts(sample, has_times)?;
        match (
            Some(recipe.rows).filter(|rows| rows.is_grouped()),
            recipe.streams,
        ) {
            (None, Some(_)) if !options.auto || options.no_labels || label.is_some() => Err(
                ReadError::new("--columns needs --rows, or --auto to choose them"),
            ),
            (_, Some(_)) if recipe.values.len() > 1 => Err(ReadError::new(
                "with --rows and --columns, --values names the one column to sum",
            )),
            _ => Ok(recipe),
        }
    }

    fn take_cuts(&mut self, sample: Sample<'_>, has_times: bool) -> Result<(), ReadError> {
        let Sample {
            options, header, ..
        } = sample;
        let splits = options.splits.iter().map(|text| ("--split", text));
        for (option, text) in splits.chain(options.bins.iter().map(|text| ("--bins", text))) {
            let (column, rest) = cut::column_and_rest(text, header, option)?;
            let refusal = |why: &str| ReadError::new(format!("{option} {}: {why}", quoted(text)));
            let cut = match rest {
                _ if self.cuts.iter().any(|(other, _)| *other == column) => {
                    return Err(refusal("that column is cut already; give it once"));
                }
                _ if option == "--split" => Cut::list(
                    &header.reference(column),
                    rest,
                    sample.records.iter().map(|record| record.cell(column)),
                )?,
                Some(rest) => Cut::Bands(Bands::parse(rest).map_err(refusal)?),
                None => Cut::Bands(sample.bands(column, &self.filters).ok_or_else(|| {
                    refusal("its first values are no numbers; name a column of numbers")
                })?),
            };
            if let Cut::Bands(bands) = &cut {
                let seen = sample
                    .values(column, &self.filters)
                    .into_iter()
                    .map(|value| bands.index(value));
                bands.check([seen.clone().min().unwrap_or(0), seen.max().unwrap_or(0)])?;
            }
            let has_free_streams =
                self.streams.is_none() && self.values.len() < 2 && self.rows != Rows::Questions;
            match self.rows {
                Rows::Labelled(label) if label == column => self.rows = Rows::Grouped(column),
                _ if self.uses(column, &cut) => {}
                Rows::Numbered
                    if has_free_streams && options.auto && has_times && option == "--bins" =>
                {
                    self.streams = Some(column);
                }
                Rows::Numbered if !options.no_labels => self.rows = Rows::Grouped(column),
                Rows::Grouped(_) if has_free_streams => self.streams = Some(column),
                _ => {
                    return Err(refusal(
                        "that column gives neither rows nor streams; name it with --rows or \
                         --columns",
                    ));
                }
            }
            self.cuts.push((column, cut));
        }
        Ok(())
    }
}
