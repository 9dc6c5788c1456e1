//! What the user can say about a file, where guessing is not enough.

use super::{Aggregation, Gaps};
use crate::time::{Calendar, DateOrder, Period, ShortDuration, Step};

/// The mark between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Decimal {
    /// `1,250.5`
    Point,
    /// `1.250,5`
    Comma,
}

/// What a negative value becomes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Negative {
    /// A negative value is refused.
    Error,
    /// A negative value counts as zero.
    Zero,
    /// A negative value counts by its size.
    Abs,
    /// A negative value offsets the others of its cell, and a cell that ends below zero is zero.
    Net,
}

/// What the suffixes `K`, `M`, `G` and `B` mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Suffixes {
    /// Powers of 1024, and bytes.
    Binary,
    /// Powers of 1000, and billions.
    Decimal,
}

/// The settings of [`read`](crate::read). The default guesses everything. A column is given by
/// its name, or by its number counted from 1.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The ASCII character between fields. A space means columns aligned with spaces.
    pub delimiter: Option<u8>,
    /// The name of the text encoding, such as `windows-1252`.
    pub encoding: Option<String>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The first line holds data, not column names.
    pub no_header: bool,
    /// How many lines to skip before the header.
    pub skip_rows: usize,
    /// The column of row labels.
    pub label: Option<String>,
    /// No column holds labels; rows are numbered.
    pub no_labels: bool,
    /// The columns to draw, in order, where `A..B` is a range; with `columns`, the one to sum.
    pub values: Vec<String>,
    /// The column whose values become rows. Records that share one are summed.
    pub rows: Option<String>,
    /// In a long table, the column whose values become streams.
    pub columns: Option<String>,
    /// Swap rows and columns.
    pub transpose: bool,
    /// Keep totals, averages, subtotals, parents, and groups of countries.
    pub keep_totals: bool,
    /// Keep this many of the largest streams, and sum the rest as "Other".
    pub top: Option<usize>,
    /// Keep this many of the largest rows, and sum the rest as "Other".
    pub top_rows: Option<usize>,
    /// With `rows`, count the records instead of summing any column.
    pub count: bool,
    /// Sum a time axis by this period.
    pub by: Option<Period>,
    /// The order of day and month, for dates that the whole file leaves ambiguous.
    pub date_order: Option<DateOrder>,
    /// Conditions that a record must all meet, such as `Entity=Peru,Chile`, `Year>=2000` or
    /// `path~/api`.
    pub filters: Vec<String>,
    /// The names of rows and streams to leave out.
    pub drop: Vec<String>,
    /// What a negative value becomes. By default it is refused, unless its whole row or table is
    /// negative.
    pub negative: Option<Negative>,
    /// What size suffixes mean. By default they are binary, except after a currency sign.
    pub suffixes: Option<Suffixes>,
    /// How many lines the header has.
    pub header_rows: Option<usize>,
    /// A workbook's sheet or one of a file's tables: its name, or its number from 1.
    pub table: Option<String>,
    /// Also choose among right readings: time runs down, names stand for codes, small streams are
    /// folded and raw records are summed. It chooses only what no other field has set.
    pub auto: bool,
    /// Two-digit years lie in the hundred years from this one. By default their column tells.
    pub first_year: Option<i16>,
    /// What a duration such as `12:30` is. By default its column tells.
    pub short_durations: Option<ShortDuration>,
    /// More words that mean "no value". With any, none is guessed from its rarity.
    pub missing: Vec<String>,
    /// How records that share a cell combine. By default they are summed.
    pub aggregate: Option<Aggregation>,
    /// How many periods of `by` make one step: 5 and `Minute` is five minutes.
    pub by_multiple: Option<u32>,
    /// Whether periods with no records keep their place. By default only under `auto`.
    pub gaps: Option<Gaps>,
    /// Keep only the records in this span, to the second, that ends at the newest one.
    pub last: Option<std::time::Duration>,
    /// Rows or streams to combine under one name, each as `NEW=A,B`.
    pub merges: Vec<String>,
    /// Leave out what `top` and `top_rows` would make "Other".
    pub no_other: bool,
    /// Which of the suggested charts to draw, from 1. It implies `auto`.
    pub chart: Option<usize>,
    /// Where rows are paths, as `du` prints them: draw the entries directly in this folder.
    pub under: Option<String>,
    /// Skip and count the records that cannot be read, where the first would be an error.
    pub skip_bad: bool,
    /// The columns that become the rows, with their values as the streams. `A..B` is a range.
    pub answers: Vec<String>,
    /// Keys to cut into bands, each as `COLUMN`, `COLUMN=WIDTH` or `COLUMN=EDGE,EDGE,...`.
    pub bins: Vec<String>,
    /// Keys whose cells list several values, each as `COLUMN=SEPARATOR`.
    pub splits: Vec<String>,
    /// Each record keeps its text as the input has it.
    pub(crate) keeps_text: bool,
    /// There are several files, and so a column that names them.
    pub(crate) has_files: bool,
}

impl ReadOptions {
    /// Returns the options that say how the file is written, without any that choose among its
    /// columns.
    pub(crate) fn format_options(&self) -> Self {
        Self {
            encoding: self.encoding.clone(),
            table: self.table.clone(),
            missing: self.missing.clone(),
            label: None,
            no_labels: false,
            values: Vec::new(),
            answers: Vec::new(),
            bins: Vec::new(),
            splits: Vec::new(),
            rows: None,
            columns: None,
            count: false,
            by: None,
            by_multiple: None,
            chart: None,
            under: None,
            aggregate: None,
            gaps: None,
            last: None,
            merges: Vec::new(),
            filters: Vec::new(),
            drop: Vec::new(),
            transpose: false,
            ..*self
        }
    }

    /// Returns every word that is meant as the name of one column.
    pub(super) fn column_names(&self) -> impl Iterator<Item = &str> {
        let sign = |filter: &str| {
            filter
                .find(['!', '<', '>', '='])
                .or(filter.find('~'))
                .unwrap_or(filter.len())
        };
        let filtered = self
            .filters
            .iter()
            .map(move |filter| &filter[..sign(filter)]);
        let named = self
            .values
            .iter()
            .chain(&self.label)
            .chain(&self.rows)
            .chain(&self.columns)
            .map(String::as_str);
        let cut = self
            .bins
            .iter()
            .chain(&self.splits)
            .filter_map(|cut| cut.split('=').next());
        named
            .chain(self.answers.iter().map(String::as_str))
            .chain(cut)
            .chain(filtered)
            .map(str::trim)
            .filter(|name| !(name.contains("..") || self.has_files && *name == "file"))
    }

    pub(crate) fn step(&self) -> Option<Step> {
        self.by
            .map(|period| Step::new(period, self.by_multiple.unwrap_or(1)))
    }

    pub(crate) fn calendar(&self) -> Calendar {
        Calendar::given(self.date_order, self.first_year)
    }

    /// Returns the options as they would be typed in a shell, `auto` aside.
    pub(crate) fn arguments(&self) -> String {
        let text = |value: &str| Some(value.to_owned());
        let flag = |is_set: bool| is_set.then(String::new);
        let list = |items: &[String]| Some(items.join(",")).filter(|_| !items.is_empty());
        let count = |count: usize| {
            if count == usize::MAX {
                "all".into()
            } else {
                count.to_string()
            }
        };
        let delimiter = |byte: u8| match byte {
            b'\t' => "tab".into(),
            b' ' => "space".into(),
            _ => char::from(byte).to_string(),
        };
        let options = [
            ("delimiter", self.delimiter.map(delimiter)),
            ("encoding", self.encoding.clone()),
            ("table", self.table.clone()),
            (
                "skip-rows",
                Some(self.skip_rows).filter(|&lines| lines > 0).map(count),
            ),
            ("header-rows", self.header_rows.map(count)),
            ("no-header", flag(self.no_header)),
            (
                "decimal",
                self.decimal
                    .and_then(|mark| text(["point", "comma"][mark as usize])),
            ),
            (
                "suffixes",
                self.suffixes
                    .and_then(|base| text(["1024", "1000"][base as usize])),
            ),
            (
                "negative",
                self.negative
                    .and_then(|policy| text(["error", "zero", "abs", "net"][policy as usize])),
            ),
            (
                "date-order",
                self.date_order.and_then(|order| text(order.name())),
            ),
            ("first-year", self.first_year.map(|year| year.to_string())),
            (
                "short-durations",
                self.short_durations
                    .and_then(|short| text(["h:mm", "m:ss"][short as usize])),
            ),
            ("missing", list(&self.missing)),
            ("skip-bad", flag(self.skip_bad)),
            ("label", self.label.clone()),
            ("no-labels", flag(self.no_labels)),
            ("rows", self.rows.clone()),
            ("columns", self.columns.clone()),
            ("answers", list(&self.answers)),
            ("values", list(&self.values)),
            ("count", flag(self.count)),
            (
                "aggregate",
                self.aggregate
                    .and_then(|aggregation| text(aggregation.name())),
            ),
            ("by", self.step().map(Step::name)),
            (
                "gaps",
                self.gaps
                    .and_then(|gaps| text(["keep", "skip"][gaps as usize])),
            ),
            (
                "last",
                self.last
                    .map(|span| Step::of_seconds(span.as_secs()).name()),
            ),
            ("under", self.under.clone()),
            ("drop", list(&self.drop)),
            ("keep-totals", flag(self.keep_totals)),
            ("transpose", flag(self.transpose)),
            ("top", self.top.map(count)),
            ("top-rows", self.top_rows.map(count)),
            ("no-other", flag(self.no_other)),
            ("chart", self.chart.map(count)),
        ];
        let repeated = [
            ("bins", &self.bins),
            ("split", &self.splits),
            ("where", &self.filters),
            ("merge", &self.merges),
        ];
        let repeated = repeated
            .into_iter()
            .flat_map(|(name, all)| all.iter().map(move |one| (name, Some(one.clone()))));
        crate::support::shell::options(options.into_iter().chain(repeated))
    }
}
