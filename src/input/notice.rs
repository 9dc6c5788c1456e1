//! Notices about the guesses made in reading. Each carries the option that overrides it, for the
//! viewer to offer.

use super::{Decimal, Negative, ReadOptions, Suffixes};
use crate::time::DateOrder;

/// How much a guess changes the chart, from most to least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// The chart may be wrong. The viewer keeps such a notice in sight until it is answered.
    Warning,
    /// What was chosen to be drawn, which the heading says too.
    Choice,
    Dropped,
    Values,
    Skipped,
    Notation,
}

/// An option that overrules a guess, or answers a question.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Override {
    KeepTotals,
    /// Draw these columns too.
    AddValues(Vec<String>),

    Label(String),
    NoLabels,
    /// A condition that replaces any other on the same column.
    Where(String),
    /// One more condition.
    Also(String),
    Drop(Vec<String>),
    Aggregate(super::Aggregation),
    Negative(Negative),
    Decimal(Decimal),
    DateOrder(DateOrder),
    Suffixes(Suffixes),
    ShortDurations(crate::ShortDuration),
    Encoding(&'static str),
    HeaderRows(usize),
    Missing(Vec<String>),
    SkipBad,
    Delimiter(u8),
    Table(String),
    AllStreams,
    AllRows,
    /// No single option will do; the user must pick columns in the data panel.
    Choose,
}

impl Override {
    pub fn apply(&self, options: &mut ReadOptions) {
        match self.clone() {
            Self::KeepTotals => options.keep_totals = true,
            Self::AddValues(names) => options.values.extend(names),

            Self::Label(name) => {
                *options = ReadOptions {
                    label: Some(name),
                    filters: options.filters.clone(),
                    ..options.format_options()
                }
            }
            Self::NoLabels => {
                *options = ReadOptions {
                    no_labels: true,
                    filters: options.filters.clone(),
                    ..options.format_options()
                }
            }
            Self::Where(condition) => {
                let column =
                    |condition: &str| condition.split(['=', '<', '>']).next().map(String::from);
                options
                    .filters
                    .retain(|filter| column(filter) != column(&condition));
                options.filters.push(condition);
            }
            Self::Also(condition) => options.filters.push(condition),
            Self::Drop(names) => options.drop.extend(names),
            Self::Aggregate(aggregation) => options.aggregate = Some(aggregation),
            Self::Negative(negative) => options.negative = Some(negative),
            Self::Decimal(decimal) => options.decimal = Some(decimal),
            Self::DateOrder(order) => options.date_order = Some(order),
            Self::Suffixes(suffixes) => options.suffixes = Some(suffixes),
            Self::ShortDurations(short) => options.short_durations = Some(short),
            Self::Encoding(name) => options.encoding = Some(name.into()),
            Self::HeaderRows(lines) => {
                *options = ReadOptions {
                    header_rows: Some(lines),
                    no_header: false,
                    ..options.format_options()
                }
            }

            Self::Table(name) => {
                *options = ReadOptions {
                    table: Some(name),
                    ..options.format_options()
                }
            }
            Self::Missing(words) => options.missing.extend(words),
            Self::SkipBad => options.skip_bad = true,
            Self::Delimiter(byte) => options.delimiter = Some(byte),
            Self::AllStreams => options.top = Some(usize::MAX),
            Self::AllRows => options.top_rows = Some(usize::MAX),

            Self::Choose => {}
        }
    }

    /// Returns what it does in a few words, where the option's name does not say.
    pub fn meaning(&self) -> &'static str {
        match self {
            Self::Negative(Negative::Zero) => "count it as 0",
            Self::Negative(Negative::Abs) => "draw its size",
            Self::Negative(Negative::Net) => "offset the others",
            Self::Missing(_) => "take it as missing",
            Self::SkipBad => "skip bad lines",
            Self::Delimiter(_) => "another separator",
            Self::Table(_) => "another table",
            Self::Decimal(Decimal::Point) => "1,250.5",
            Self::Decimal(Decimal::Comma) => "1.250,5",
            Self::DateOrder(DateOrder::Dmy) => "03/04 is 3 April",
            Self::DateOrder(DateOrder::Mdy) => "03/04 is March 4",
            _ => "",
        }
    }

    /// Returns the option as it would be typed.
    pub fn option(&self) -> String {
        let mut options = ReadOptions::default();
        self.apply(&mut options);
        options.arguments()
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Notice {
    pub rank: Rank,
    /// What was done, where, and which option overrules it.
    pub text: String,
    pub overriding: Option<Override>,
}

impl Notice {
    /// Returns the text without its advice.
    pub fn what(&self) -> &str {
        self.text
            .rsplit_once("; ")
            .map_or(&self.text, |(what, _)| what)
    }

    /// Returns whether the viewer shows it unasked, once: it has no line of its own, and the
    /// heading does not say it.
    pub fn is_news(&self) -> bool {
        let is_in_heading = matches!(
            self.overriding,
            Some(Override::AllRows | Override::AllStreams)
        );
        !matches!(self.rank, Rank::Warning | Rank::Choice) && !is_in_heading
    }

    pub fn overridden_by(&mut self, overriding: Override) {
        self.overriding = Some(overriding);
    }
}

/// Always in the order of their ranks.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Notices(Vec<Notice>);

impl Notices {
    pub fn add(&mut self, rank: Rank, text: impl Into<String>) -> &mut Notice {
        let place = self.0.partition_point(|notice| notice.rank <= rank);
        self.0.insert(
            place,
            Notice {
                rank,
                text: text.into(),
                overriding: None,
            },
        );
        &mut self.0[place]
    }

    pub fn retain(&mut self, keeps: impl FnMut(&Notice) -> bool) {
        self.0.retain(keeps);
    }

    /// Takes away the warnings about rows and streams that are all dropped.
    pub fn drop_settled_warnings(&mut self, dropped: &[String]) {
        let dropped = dropped.join(",");
        let is_gone = |name: &String| crate::input::list::is_listed(&dropped, name);
        self.retain(|notice| match &notice.overriding {
            Some(Override::Drop(names)) => !names.iter().all(is_gone),
            _ => true,
        });
    }

    /// Adds those of one file among several.
    pub fn join_as(&mut self, file: &str, others: &Self) {
        let named = |other: &Notice| Notice {
            text: format!("{file}: {}", other.text),
            ..other.clone()
        };
        self.join(&Self(others.iter().map(named).collect()));
    }

    pub fn join(&mut self, others: &Self) {
        for other in others.iter() {
            self.add(other.rank, &other.text)
                .overriding
                .clone_from(&other.overriding);
        }
    }
}

impl std::ops::Deref for Notices {
    type Target = [Notice];

    fn deref(&self) -> &[Notice] {
        &self.0
    }
}
