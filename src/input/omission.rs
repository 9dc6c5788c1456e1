//! Leaving data out. Whatever is in the table and not in the chart passes `leave_out`, with its
//! reason.

use super::Negative;
use super::notice::{Notices, Override, Rank};
use crate::support::text::{counted, listed};

/// Why something is not drawn. A name alone is never a reason.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Reason {
    /// An option says so, and the heading repeats it.
    Asked,
    Total,
    /// A folder, which holds the paths that are named after it and more.
    Folder,
    /// Another level of a hierarchy than the one that is drawn.
    Level,
    Average,
    /// Another column times a fixed factor, as its shares are.
    Multiple,
    RunningSum,
    RowNumbers,
    FollowsTime,
    /// The totals of the other columns do not hold in it.
    DoesNotAddUp,
    /// A time, an identifier or a coordinate.
    Key,
    RateAmongCounts,
    OtherUnit,
    GroupOfCountries,
    /// The table of known tools lists it as no amount to stack.
    KnownTool,
    /// The values are negative, and an area cannot be.
    Negative,
    Text,
    Empty,
}

/// What kind of thing is left out.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Row,
    Stream,
    /// A column of the file, before any is drawn.
    Column,
    /// The records that have some values in the column of this name.
    Records(&'a str),
}

impl Reason {
    fn words(self) -> &'static str {
        match self {
            Self::Asked | Self::Empty => "",
            Self::Total => "the sum of others",
            Self::Folder => "a folder of others",
            Self::Level => "the same sums at another level",
            Self::Average => "the average of the others",
            Self::Multiple => "a copy or a share of another",
            Self::RunningSum => "the running sum of another",
            Self::RowNumbers => "it only numbers the rows",
            Self::FollowsTime => "it only follows the time",
            Self::DoesNotAddUp => "it does not add up as the others do",
            Self::Key => "a key and no amount",
            Self::RateAmongCounts => "a rate among counts",
            Self::OtherUnit => "in another unit",
            Self::GroupOfCountries => "a group of countries",
            Self::KnownTool => "no amount to stack, in this tool's output",
            Self::Negative => "negative values",
            Self::Text => "text",
        }
    }
}

/// Returns the items that have no reason to go, and tells of the others in one notice for each
/// reason.
pub(super) fn leave_out<T>(
    items: impl IntoIterator<Item = (T, Option<Reason>)>,
    part: Part<'_>,
    name: impl Fn(&T) -> String,
    notices: &mut Notices,
) -> Vec<T> {
    let mut kept = Vec::new();
    let mut gone = Vec::<(Reason, Vec<String>)>::new();
    for (item, reason) in items {
        match (
            reason,
            gone.iter_mut().find(|(known, _)| Some(*known) == reason),
        ) {
            (None, _) => kept.push(item),
            (Some(Reason::Asked | Reason::Empty), _) => {}
            (_, Some((_, names))) => names.push(name(&item)),
            (Some(reason), None) => gone.push((reason, vec![name(&item)])),
        }
    }
    for (reason, names) in gone {
        let list = listed(
            names
                .iter()
                .map(|name| if name.is_empty() { "(blank)" } else { name }),
            3,
        );
        let lines = |noun: &str| match names.len() {
            1 => format!("the {noun} {list}"),
            count => format!("{}, {list}", counted(count, noun)),
        };
        let what = match part {
            Part::Row => lines("row"),
            Part::Stream | Part::Column => lines("column"),
            Part::Records(column) => format!("{list} in {}", crate::support::text::quoted(column)),
        };
        let (rank, remedy, overriding) = match (part, reason) {
            (_, Reason::Text) => (Rank::Skipped, "--label names the rows by one", None),
            (Part::Column, _) => (
                Rank::Dropped,
                "--values picks the columns",
                Some(Override::AddValues(names)),
            ),
            (_, Reason::Negative) => (
                Rank::Dropped,
                "--negative abs draws their size",
                Some(Override::Negative(Negative::Abs)),
            ),
            _ => (
                Rank::Dropped,
                "--keep-totals keeps all",
                Some(Override::KeepTotals),
            ),
        };
        notices
            .add(
                rank,
                format!("left out {what} ({}); {remedy}", reason.words()),
            )
            .overriding = overriding;
    }
    kept
}
