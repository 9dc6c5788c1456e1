//! The input side of the viewer: what is drawn from the file, and following it as it is read.

mod asking;
mod following;
pub(super) mod panel;
mod panel_drawing;
mod reloading;

use std::sync::Arc;

pub(super) use asking::Question;

use self::reloading::Watch;
use crate::input::{Notices, ReadOptions, Reading, Survey};
use crate::source::{Feed, Stamp, Supply};
use crate::table::Table;
use crate::view::Choices;

/// A table and how it was read. An undo step keeps one beside its view.
#[derive(Clone)]
pub(super) struct Data {
    pub options: ReadOptions,
    /// `None` until there is anything to draw.
    pub table: Option<Table>,
    pub notices: Notices,
    /// `None` for a saved view.
    pub survey: Option<Survey>,
    /// Whether the table is all that these options give.
    pub is_whole: bool,
    pub stamp: Option<Stamp>,
    pub ends_mid_line: bool,
}

impl Data {
    pub fn unread(options: ReadOptions) -> Self {
        Self {
            options,
            table: None,
            notices: Notices::default(),
            survey: None,
            is_whole: false,
            stamp: None,
            ends_mid_line: false,
        }
    }

    fn of(reading: Reading, is_whole: bool, stamp: Option<Stamp>) -> Self {
        let Reading { table, notices, survey, ends_mid_line, .. } = reading;
        Self {
            options: survey.given.clone(),
            table: Some(table),
            notices,
            survey: Some(survey),
            is_whole,
            stamp,
            ends_mid_line,
        }
    }

    /// Which of how many suggestions this is, if there are several.
    pub fn suggestion(&self) -> Option<(usize, usize)> {
        let count = self.survey.as_ref().map(|survey| survey.charts).filter(|&count| count > 1)?;
        Some((self.options.chart.unwrap_or(1), count))
    }

    /// The options that give this table, with nothing left to choose.
    pub fn arguments(&self) -> String {
        self.survey
            .as_ref()
            .map_or_else(|| self.options.arguments(), |survey| survey.options(&survey.recipe).arguments())
    }
}

/// Why the input is being read, which decides what is done with the result.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// For the table that is due: the first, or the rest of one that is partly drawn.
    Follow,
    /// The options have changed as an undo step, which is taken back if they give no table.
    Change,
    /// `A` has switched auto, which the layout has followed already.
    Switch,
    /// An insistent one takes a file even if it looks half-written.
    Reload { is_insistent: bool },
    /// The file is still being appended to.
    Append,
}

pub(super) struct Inflow {
    pub supply: Supply,
    pub data: Arc<Data>,
    /// The layout options, for the first whole table.
    choices: Choices,
    running: Option<(Feed, Purpose)>,
    watch: Option<Watch>,
    /// Why the table is not whole, and will not be.
    pub failure: Option<String>,
    first_options: ReadOptions,
}

impl Inflow {
    pub fn new(supply: Supply, options: ReadOptions, choices: Choices, watch: bool) -> Self {
        let (data, watch) = (Arc::new(Data::unread(options.clone())), watch.then(|| Watch::new(supply.origin.stamp())));
        Self { supply, data, choices, running: None, watch, failure: None, first_options: options }
    }

    pub fn has_chart(&self) -> bool {
        self.data.table.is_some()
    }

    /// Whether the chart has other options than it was opened with.
    pub fn are_options_changed(&self, shares: bool) -> bool {
        let is_changed =
            self.data.options.arguments() != self.first_options.arguments() || shares != self.choices.shares;
        is_changed && self.data.survey.is_some() && self.has_chart()
    }

    /// How far the reading is, while the table is not whole.
    pub fn progress(&self) -> Option<String> {
        let Some((feed, _)) = self.running.as_ref().filter(|_| !self.data.is_whole) else {
            return (!self.data.is_whole).then(|| "partial, stopped".into());
        };
        let read = indicatif::DecimalBytes(feed.bytes());
        Some(match feed.stamp {
            Some((size, _)) => format!("partial {}%", (100 * feed.bytes() / size.max(1)).min(99)),
            None if self.supply.is_live() => format!("live, partial {read}"),
            None => format!("partial {read}"),
        })
    }

    /// An open pipe wakes the screen itself, and so costs nothing while it is silent.
    pub fn next_tick(&self) -> Option<std::time::Duration> {
        let is_reading = self.running.is_some() && !self.supply.is_live();
        is_reading.then_some(4 * crate::support::task::TICK).or(self.watch.as_ref().map(|_| reloading::WATCH_INTERVAL))
    }
}
