//! How the table on screen was read.

use std::sync::Arc;

use super::cursor::Cursor;
use super::history::Checkpoint;
use crate::input::{Notices, Picks, ReadOptions, Reading, Recipe, Side, Survey, Taken};
use crate::source::{ReadTask, Stamp};

/// An undo step keeps one beside its view.
#[derive(Clone)]
pub struct Data {
    pub options: ReadOptions,
    /// What the user has picked, once the options say more than that.
    pub picks: Option<Picks>,

    pub notices: Notices,
    /// What is known of the records. A saved view has none.
    pub survey: Option<Survey>,
    /// Whether the table is all that these options give.
    pub is_whole: bool,
    pub stamp: Option<Stamp>,
    pub ends_mid_line: bool,
    /// The last line is left until it is whole.
    pub holds_back: bool,
    /// How many bad records were passed over.
    pub skipped: usize,
    /// The chart, and the selection in it, that this one was opened from.
    pub opened_from: Option<Arc<(Checkpoint, Cursor)>>,
}

impl Data {
    pub fn unread(options: ReadOptions) -> Self {
        Self {
            options,
            picks: None,

            notices: Notices::default(),
            survey: None,
            is_whole: false,
            stamp: None,
            ends_mid_line: false,
            holds_back: false,
            skipped: 0,
            opened_from: None,
        }
    }

    pub fn of(reading: Reading, is_whole: bool, task: &ReadTask) -> Self {
        let Reading {
            notices,
            survey,
            ends_mid_line,
            skipped,
            ..
        } = reading;
        Self {
            options: ReadOptions {
                skip_bad: false,
                ..survey.given.clone()
            },
            picks: None,

            notices,
            survey: Some(survey),
            is_whole,
            stamp: task.stamp,
            ends_mid_line,
            holds_back: task.holds_back,
            opened_from: None,
            skipped,
        }
    }

    /// Returns the data as it stands while other options are being read.
    pub fn with_options(&self, options: ReadOptions) -> Self {
        Self {
            options,
            is_whole: false,
            ..self.clone()
        }
    }

    /// Returns the data as it stands while a chart that was picked is being read.
    pub fn with_chart(&self, taken: Taken) -> Self {
        Self {
            picks: taken.picks,
            ..self.with_options(taken.options)
        }
    }

    /// Returns which of how many suggestions this is, if there are several.
    pub fn suggestion(&self) -> Option<(usize, usize)> {
        let count = self
            .survey
            .as_ref()
            .map(|survey| survey.charts)
            .filter(|&count| count > 1)?;
        Some((self.options.chart.unwrap_or(1), count))
    }

    /// Returns the options for an edit of the chart, and the picks after it.
    pub fn edited(&self, survey: &Survey, recipe: &Recipe, side: Option<Side>) -> Taken {
        let picks = self
            .picks
            .clone()
            .unwrap_or_else(|| Picks::of(&self.options));
        Taken {
            options: survey.pinned(recipe),
            picks: Some(picks.after(survey, recipe, side)),
        }
    }

    /// Returns the options that give this table, with nothing left to choose.
    pub fn arguments(&self) -> String {
        self.survey.as_ref().map_or_else(
            || self.options.arguments(),
            |survey| survey.options(&survey.recipe).arguments(),
        )
    }
}
