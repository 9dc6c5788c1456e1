//! The options that say how to read a file and what to draw from it. Doc comments are the help.

use clap::Args;

use super::values;
use crate::input::{Aggregation, Decimal, Gaps, Negative, ReadOptions, Suffixes};
use crate::time::{DateOrder, ShortDuration, Step};

const SPELLING: &str = "How the file is written";

#[derive(Args)]
#[command(next_help_heading = "Choosing the data (a COLUMN is a name, or a number from 1)")]
pub(super) struct InputArgs {
    /// The Nth of the suggested charts that describe lists; implies --auto
    #[arg(long, value_name = "N", value_parser = values::count, conflicts_with = "plain")]
    chart: Option<usize>,
    /// The column whose values become rows; records that share one are summed
    #[arg(long, value_name = "COLUMN")]
    rows: Option<String>,
    /// The column whose values become streams; it needs --rows, unless auto chooses them
    #[arg(long, value_name = "COLUMN")]
    columns: Option<String>,
    /// The columns to draw, where A..B is a range; with --rows and --columns, the one to sum [default there: count]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    values: Vec<String>,
    /// With --rows, count the records instead of summing any column
    #[arg(long, requires = "rows", conflicts_with = "values")]
    count: bool,
    /// How records that share a cell combine [default: sum]
    #[arg(long, value_name = "HOW", value_parser = values::aggregation())]
    aggregate: Option<Aggregation>,
    /// Combine times by second, minute, hour, day, week, month, quarter, year or decade, or by 10s, 5min, 6h
    #[arg(long, value_name = "PERIOD", value_parser = values::step)]
    by: Option<Step>,
    /// Only the span that ends at the newest record, such as 30s, 10min, 6h or 7d
    #[arg(long, value_name = "SPAN", value_parser = values::span)]
    last: Option<std::time::Duration>,
    /// Whether periods with no records keep their place as empty rows [default: keep where auto aggregates or sorts, else skip]
    #[arg(long, value_name = "WHAT", value_parser = values::gaps())]
    gaps: Option<Gaps>,
    /// Keep the records where COLUMN=A,B; also != < <= > >=, and ~ !~ for text that it holds or lacks. If repeated, all must hold
    #[arg(long = "where", value_name = "CONDITION")]
    filters: Vec<String>,
    /// Keep the N largest streams, or all; the rest become "Other"
    #[arg(long, value_name = "N", value_parser = values::count_or_all)]
    top: Option<usize>,
    /// Keep the N largest rows in their order; the rest become a last row, "Other"
    #[arg(long, value_name = "N", value_parser = values::count_or_all)]
    top_rows: Option<usize>,
    /// Leave out what --top and --top-rows would make "Other"
    #[arg(long)]
    no_other: bool,
    /// Scale each row to 100
    #[arg(long)]
    pub shares: bool,
    /// Questions, a column each: they become the rows, and their answers are counted as the streams
    #[arg(long, value_name = "A,B..F", value_delimiter = ',', conflicts_with_all = ["rows", "columns", "label", "no_labels"])]
    answers: Vec<String>,
    /// Cut a column of numbers into bands: round ones, of a width (age=10), or between edges (rt=0.1,0.5,2). Repeatable
    #[arg(long, value_name = "COLUMN[=BANDS]")]
    bins: Vec<String>,
    /// A cell that lists several values counts for each, as in 'travel=;'. Repeatable
    #[arg(long = "split", value_name = "COLUMN=SEP")]
    splits: Vec<String>,
    /// The column of row labels [default: guessed]
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["no_labels", "rows"])]
    label: Option<String>,
    /// No column holds labels; number the rows
    #[arg(long, conflicts_with = "rows")]
    no_labels: bool,
    /// Swap rows and streams
    #[arg(long)]
    transpose: bool,
    /// Combine these rows or streams under one name; with one, rename it. Repeatable
    #[arg(long = "merge", value_name = "NEW=A,B")]
    merges: Vec<String>,
    /// Leave out the rows and streams with these names
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    drop: Vec<String>,
    /// Where rows are paths, as du prints them, draw the entries directly in this folder
    #[arg(long, value_name = "FOLDER")]
    under: Option<String>,
    /// Keep totals, averages, subtotals, parents and groups of countries
    #[arg(long)]
    keep_totals: bool,
    /// Choose what no option has set: time runs down, records are summed, small streams fold, and
    /// heights fit the screen [default: in the viewer]
    #[arg(long, overrides_with = "plain")]
    auto: bool,
    /// Do not choose: keep the file's rows and streams, with equal heights and greedy
    #[arg(long, overrides_with = "auto")]
    plain: bool,
    /// The character between fields, or tab, or space for aligned columns [default: guessed]
    #[arg(help_heading = SPELLING, short, long, value_name = "CHAR", value_parser = values::delimiter)]
    delimiter: Option<u8>,
    /// The text encoding, such as windows-1252 [default: guessed]
    #[arg(help_heading = SPELLING, long, value_name = "NAME")]
    encoding: Option<String>,
    /// The decimal mark [default: guessed]
    #[arg(help_heading = SPELLING, long, value_name = "MARK", value_parser = values::decimal())]
    decimal: Option<Decimal>,
    /// What K, M, G and B after a number mean [default: 1024, but 1000 after a currency sign]
    #[arg(help_heading = SPELLING, long, value_name = "BASE", value_parser = values::suffixes())]
    suffixes: Option<Suffixes>,
    /// What a negative value becomes [default: error, unless its whole row or table is negative]
    #[arg(help_heading = SPELLING, long, value_name = "WHAT", value_parser = values::negative())]
    negative: Option<Negative>,
    /// For dates that the whole file leaves ambiguous
    #[arg(help_heading = SPELLING, long, value_name = "ORDER", value_parser = values::date_order())]
    date_order: Option<DateOrder>,
    /// Two-digit years lie in the hundred years from this one [default: guessed]
    #[arg(help_heading = SPELLING, long, value_name = "YEAR", value_parser = clap::value_parser!(i16).range(1500..=2200))]
    first_year: Option<i16>,
    /// What a duration such as 12:30 is [default: guessed]
    #[arg(help_heading = SPELLING, long, value_name = "FORM", value_parser = values::short_duration())]
    short_durations: Option<ShortDuration>,
    /// More words that mean "no value" [default: rare markers among numbers]
    #[arg(help_heading = SPELLING, long, value_name = "WORD,...", value_delimiter = ',')]
    missing: Vec<String>,
    /// A workbook's sheet, a list in a JSON object, or one of a file's tables [default: guessed]
    #[arg(help_heading = SPELLING, long, value_name = "N|NAME")]
    table: Option<String>,
    /// How many lines the header has [default: guessed]
    #[arg(help_heading = SPELLING, long, value_name = "N", conflicts_with = "no_header")]
    header_rows: Option<usize>,
    /// The first line holds data, not names
    #[arg(help_heading = SPELLING, long)]
    no_header: bool,
    /// Skip this many lines first
    #[arg(help_heading = SPELLING, long, value_name = "N")]
    skip_rows: Option<usize>,
    /// Skip and count bad records [default: on live input in the viewer]
    #[arg(help_heading = SPELLING, long)]
    skip_bad: bool,
}

impl InputArgs {
    /// Turns auto on, unless `--plain` was given.
    pub fn prefer_auto(&mut self) {
        self.auto = !self.plain;
    }

    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            delimiter: self.delimiter,
            encoding: self.encoding.clone(),
            decimal: self.decimal,
            no_header: self.no_header,
            skip_rows: self.skip_rows.unwrap_or(0),
            label: self.label.clone(),
            no_labels: self.no_labels,
            values: self.values.clone(),
            rows: self.rows.clone(),
            columns: self.columns.clone(),
            answers: self.answers.clone(),
            bins: self.bins.clone(),
            splits: self.splits.clone(),
            transpose: self.transpose,
            keep_totals: self.keep_totals,
            top: self.top,
            top_rows: self.top_rows,
            count: self.count,
            by: self.by.map(|step| step.period),
            by_multiple: self.by.map(|step| step.count).filter(|&count| count > 1),
            aggregate: self.aggregate,
            gaps: self.gaps,
            last: self.last,
            merges: self.merges.clone(),
            no_other: self.no_other,
            keeps_text: false,
            has_files: false,
            skip_bad: self.skip_bad,
            under: self.under.clone(),
            date_order: self.date_order,
            filters: self.filters.clone(),
            drop: self.drop.clone(),
            negative: self.negative,
            suffixes: self.suffixes,
            header_rows: self.header_rows,
            table: self.table.clone(),
            auto: self.auto || self.chart.is_some(),
            chart: self.chart,
            first_year: self.first_year,
            short_durations: self.short_durations,
            missing: self.missing.clone(),
        }
    }
}
