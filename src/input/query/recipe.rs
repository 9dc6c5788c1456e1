//! What to draw from a file, as plain data: suggested, given as options, or edited in the viewer.

use crate::input::read::sample::Sample;
use std::collections::BTreeSet;

use super::{Aggregation, Bands, Cut, Exclusion, Filter, Gaps, cut};
use crate::input::list;

use crate::input::read::frame::Header;
use crate::input::{Negative, ReadError, ReadOptions};
use crate::support::text::quoted;
use crate::time::Step;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Rows {
    /// A row for each record.
    #[default]
    Numbered,
    /// A row for each record, named by this column.
    Labelled(usize),
    /// A row for each value of this column.
    Grouped(usize),
    /// A row for each of the recipe's `answers`, and a stream for each value that they hold.
    Questions,
}

impl Rows {
    pub fn is_grouped(self) -> bool {
        matches!(self, Self::Grouped(_) | Self::Questions)
    }

    pub fn column(self) -> Option<usize> {
        if let Self::Labelled(column) | Self::Grouped(column) = self {
            Some(column)
        } else {
            None
        }
    }
}

/// Rows or streams that go by one name.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Merge {
    pub name: String,
    /// The list of parts as it was typed.
    list: String,
    exact: Option<BTreeSet<String>>,
}

impl Merge {
    pub fn new(name: &str, parts: BTreeSet<String>) -> Self {
        Self {
            name: name.into(),
            list: list::written(&parts),
            exact: Some(parts),
        }
    }

    fn parse(text: &str) -> Result<Self, ReadError> {
        match text
            .split_once('=')
            .map(|(name, list)| (name.trim(), list.trim()))
        {
            Some((name, list)) if !name.is_empty() && !list.is_empty() => Ok(Self {
                name: name.into(),
                list: list.into(),
                exact: list::exact(list),
            }),
            _ => Err(ReadError::new(format!(
                "--merge {}: write the new name and what it takes in, as in 'Fruit=Apples,Pears'",
                quoted(text)
            ))),
        }
    }

    pub fn takes(&self, label: &str) -> bool {
        self.exact.as_ref().map_or_else(
            || list::is_listed(&self.list, label),
            |parts| parts.contains(label),
        )
    }

    pub fn parts(&self) -> Vec<&str> {
        self.exact.as_ref().map_or_else(
            || self.list.split(',').map(str::trim).collect(),
            |parts| parts.iter().map(String::as_str).collect(),
        )
    }
}

/// Columns are counted from 0.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Recipe {
    pub rows: Rows,
    /// The column whose values become streams. Without it, the value columns are the streams.
    pub streams: Option<usize>,
    /// The columns that are the questions.
    pub answers: Vec<usize>,
    /// The columns that are cut into bands or split. Each is a key, or if it is split it may be filtered instead.
    pub cuts: Vec<(usize, Cut)>,
    /// The columns whose numbers are drawn. With none, records are counted.
    pub values: Vec<usize>,
    pub aggregation: Aggregation,
    pub negative: Option<Negative>,
    /// The column that says when each record is. Without it a step applies to the value columns' names.
    pub time: Option<usize>,
    pub step: Option<Step>,
    pub gaps: Option<Gaps>,
    /// The span of `--last` in seconds, up to the newest record.
    pub last: Option<u64>,
    pub filters: Vec<Filter>,
    /// The folder whose entries are the rows.
    pub under: Option<String>,
    pub merges: Vec<Merge>,
    pub drop: Vec<String>,
    pub transpose: bool,
    pub top: Option<usize>,
    pub top_rows: Option<usize>,
    pub no_other: bool,
    pub keep_totals: bool,
    /// This field and the next are never printed as options. Every reading finds them again, unless
    /// it keeps totals or is told what to do with negative values.
    pub(crate) exclusions: Vec<Exclusion>,
    pub(crate) skips_negative_rows: bool,
}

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
                    "--answers gives both the rows and the streams; leave out --rows, --columns and --label, and name at most one column of weights with --values",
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
                        "that column gives neither rows nor streams; name it with --rows or --columns",
                    ));
                }
            }
            self.cuts.push((column, cut));
        }
        Ok(())
    }

    /// Returns whether cutting the column so would change the chart.
    fn uses(&self, column: usize, cut: &Cut) -> bool {
        let is_read = || {
            self.filters.iter().any(|filter| filter.column == column)
                || self.answers.contains(&column)
        };
        self.has_key(column) || matches!(cut, Cut::List(_)) && is_read()
    }

    /// Drops the cuts and questions that the rows, streams and filters have left behind.
    pub(crate) fn tidy(&mut self) {
        if self.rows != Rows::Questions {
            self.answers.clear();
        }
        let cuts = std::mem::take(&mut self.cuts);
        self.cuts = cuts
            .into_iter()
            .filter(|(column, cut)| self.uses(*column, cut))
            .collect();
    }

    /// Returns the columns of the rows and of the streams.
    pub fn keys(&self) -> [Option<usize>; 2] {
        [self.rows.column(), self.streams]
    }

    /// Returns the columns of the rows and of the streams, where there are such.
    pub fn key_columns(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        self.keys().into_iter().flatten()
    }

    /// Returns whether the column gives the rows or the streams.
    pub fn has_key(&self, column: usize) -> bool {
        self.keys().contains(&Some(column))
    }

    /// Returns how the column is cut if it is a key.
    pub fn cut(&self, column: usize) -> Cut {
        let period = || {
            self.step
                .filter(|_| self.time == Some(column))
                .map(Cut::Period)
        };
        self.cuts
            .iter()
            .find(|(own, _)| *own == column)
            .map(|(_, cut)| cut.clone())
            .or_else(period)
            .unwrap_or_default()
    }

    /// Returns whether the rows, and whether the streams, are bands. This is before any swap.
    pub fn banded(&self) -> [bool; 2] {
        self.keys()
            .map(|key| key.is_some_and(|column| matches!(self.cut(column), Cut::Bands(_))))
    }

    /// Returns whether a row can stand for several records.
    pub fn merges_rows(&self) -> bool {
        self.rows.is_grouped() || self.top_rows.is_some() || !self.merges.is_empty()
    }

    /// Returns the options that say all of it. `spelling` gives those that say how the file is
    /// written.
    pub fn options(&self, header: &Header, format_options: &ReadOptions) -> ReadOptions {
        let named = |column: usize| header.reference(column);
        let run = |run: &[usize]| match run {
            [first, _, _, .., last]
                if header
                    .columns(&[format!("{}..{}", named(*first), named(*last))], "")
                    .is_ok_and(|range| range == run) =>
            {
                vec![format!("{}..{}", named(*first), named(*last))]
            }
            _ => run.iter().copied().map(named).collect(),
        };
        let is_grouped = matches!(self.rows, Rows::Grouped(_));
        let mut used = self.clone();
        used.tidy();
        let cuts = |text: fn(&Cut) -> Option<String>| {
            used.cuts
                .iter()
                .filter_map(|(column, cut)| Some(format!("{}={}", named(*column), text(cut)?)))
                .collect::<Vec<_>>()
        };
        ReadOptions {
            answers: used
                .answers
                .chunk_by(|a, b| a + 1 == *b)
                .flat_map(run)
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
                .flat_map(run)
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
