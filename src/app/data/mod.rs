//! The input side of the viewer: what is drawn from the file, and following it as it is read.

mod asking;
mod doubts;
mod following;
mod notices;
pub(super) mod panel;
mod panel_drawing;
mod previews;
mod reloading;
pub(super) mod sheet;
mod state;

use std::sync::Arc;
use std::time::Instant;

pub(super) use notices::NoticeList;

pub(super) use state::Status;

use self::reloading::Watch;
use self::state::{Purpose, Rules, State};
use crate::app::state::data::Data;
use crate::input::ReadOptions;
use crate::source::{Extent, InputSource, ReadTask};
use crate::view::ViewOptions;

pub(super) struct InputState {
    pub source: InputSource,
    pub data: Arc<Data>,
    /// The layout options, for the first whole table.
    pub view_options: ViewOptions,
    state: State,
    watch: Option<Watch>,
    /// Once live input has had a bad record, every later reading skips bad records.
    skips_bad: bool,
    first_options: ReadOptions,
    /// The doubts that the user has let be.
    accepted: Vec<String>,
}

impl InputState {
    pub fn new(
        source: InputSource,
        mut options: ReadOptions,
        view_options: ViewOptions,
        watch: bool,
    ) -> Self {
        let (skips_bad, watch) = (
            std::mem::take(&mut options.skip_bad),
            watch.then(|| Watch {
                looked: Instant::now(),
                tried: None,
            }),
        );
        let data = Arc::new(Data::unread(options.clone()));
        Self {
            source,
            data,
            view_options,
            state: State::Complete,
            watch,
            skips_bad,
            first_options: options,
            accepted: Vec::new(),
        }
    }

    /// Ends any reading that is under way, unless no other can begin.
    fn start(&mut self, options: &ReadOptions, purpose: Purpose) -> Result<(), String> {
        let Rules {
            is_gradual,
            is_asked,
            whole_lines,
            ..
        } = purpose.rules();
        let whole_lines = whole_lines.unwrap_or(self.watch.is_some() && !self.data.ends_mid_line);
        let extent = Extent {
            is_gradual,
            whole_lines,
            is_afresh: is_asked,
        };
        self.skips_bad |= options.skip_bad;
        let task = self.source.task(
            &ReadOptions {
                skip_bad: self.skips_bad,
                ..options.clone()
            },
            extent,
        )?;
        self.watch
            .iter_mut()
            .for_each(|watch| watch.tried = task.stamp);
        // A fault stays on screen until a chart has taken its place.
        self.state = match self
            .fault()
            .filter(|_| matches!(purpose, Purpose::Watch { .. }))
        {
            Some(why) => State::Stalled(task, purpose, why.into()),
            None => State::Reading(task, purpose),
        };
        Ok(())
    }

    /// The same, where there is nothing to go back to.
    fn follow(&mut self) {
        if let Err(why) = self.start(&self.data.options.clone(), Purpose::Follow) {
            self.state = State::Stopped(why);
        }
    }

    /// Whether the table on screen is of the latest options.
    pub fn is_drawn(&self) -> bool {
        !matches!(self.state.task(), Some((_, Purpose::Change)))
    }

    /// Why the chart is not what the input now holds.
    pub fn fault(&self) -> Option<&str> {
        self.state.fault()
    }

    pub fn has_chart(&self) -> bool {
        self.data.table.is_some()
    }

    /// Whether the chart has other options than it was opened with.
    pub fn are_options_changed(&self, shares: bool) -> bool {
        let is_changed = self.data.options.arguments() != self.first_options.arguments()
            || shares != self.view_options.shares
            || self.data.skipped > 0;
        is_changed && self.data.survey.is_some() && self.has_chart()
    }

    pub fn status(&self) -> Status {
        let read = |task: &ReadTask| indicatif::DecimalBytes(task.bytes());
        match &self.state {
            State::Stopped(_) | State::Stalled(..) => Status::Stopped,
            State::Reading(task, _) if self.source.is_live() => {
                Status::Live(Some(format!("partial {}", read(task))))
            }
            State::Reading(task, _) if !self.data.is_whole => Status::Reading(match task.stamp {
                // Parquet is not read from start to end.
                Some(stamp) if 100 * task.bytes() < stamp.size => "partial".into(),
                Some(stamp) => format!(
                    "partial {}%",
                    (100 * task.bytes() / stamp.size.max(1)).min(99)
                ),
                None => format!("partial {}", read(task)),
            }),
            _ if self.watch.is_some() => Status::Live(
                self.data
                    .holds_back
                    .then(|| "last line unfinished (r)".into()),
            ),
            _ => Status::Complete,
        }
    }

    /// What the status bar says first, unless the chart is simply all of the input.
    pub fn progress(&self) -> Option<String> {
        let state = match self.status() {
            Status::Stopped => {
                return Some(
                    if self.data.is_whole {
                        "stopped"
                    } else {
                        "partial, stopped"
                    }
                    .into(),
                );
            }
            Status::Reading(progress) => Some(progress),
            Status::Live(progress) => {
                Some(progress.map_or("live".into(), |progress| format!("live, {progress}")))
            }
            Status::Complete => None,
        };
        let skipped = (self.data.skipped > 0).then(|| format!("{} skipped (i)", self.data.skipped));
        state
            .into_iter()
            .chain(skipped)
            .reduce(|state, skipped| format!("{state}, {skipped}"))
    }

    /// An open pipe wakes the screen itself, and so costs nothing while it is silent.
    pub fn next_tick(&self) -> Option<std::time::Duration> {
        let is_reading = self.state.task().is_some() && !self.source.is_live();
        is_reading
            .then_some(4 * crate::task::TICK)
            .or(self.watch.as_ref().map(|_| reloading::WATCH_INTERVAL))
    }
}
