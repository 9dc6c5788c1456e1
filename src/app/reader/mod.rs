//! Reads the input for the document, and reads it again when the options or the file change.

mod reloading;
mod state;
mod tables;

use std::time::Duration;

use self::reloading::{WATCH_INTERVAL, Watch};
use self::state::{Purpose, ReadState, Rules};
pub use self::tables::{News, Refusal};
use super::document::{Data, Document, UndoStep};
use crate::input::ReadOptions;
use crate::source::{Extent, InputSource};
use crate::task::TICK;
use crate::view::ViewOptions;

/// A small file is read while the key waits, so that the chart follows it at once.
const KEY_WAIT: Duration = Duration::from_millis(100);

pub struct Reader {
    pub source: InputSource,
    /// The layout options, for the first whole table.
    pub view_options: ViewOptions,
    state: ReadState,
    watch: Option<Watch>,
    /// Once live input has had a bad record, every later reading skips bad records.
    skips_bad: bool,
    /// Whether all of the input has been drawn yet, which is when `--order` applies.
    has_been_whole: bool,
    /// `r` refused the file as half-written, so the next `r` takes it as it is.
    was_half_written: bool,
    /// How long the next `poll` waits for the reading.
    pub patience: Duration,
}

impl Reader {
    pub fn new(
        source: InputSource,
        view_options: ViewOptions,
        watch: bool,
        skips_bad: bool,
    ) -> Self {
        Self {
            source,
            view_options,
            state: ReadState::Complete,
            watch: watch.then(Watch::new),
            skips_bad,
            has_been_whole: false,
            was_half_written: false,
            patience: Duration::ZERO,
        }
    }

    /// Starts to read with the data's options. This ends any reading that is under way, unless it
    /// fails.
    fn start(&mut self, data: &Data, purpose: Purpose) -> Result<(), String> {
        let Rules {
            is_gradual,
            is_asked,
            whole_lines,
            ..
        } = purpose.rules();
        let whole_lines = whole_lines.unwrap_or(self.watch.is_some() && !data.ends_mid_line);
        let extent = Extent {
            is_gradual,
            whole_lines,
            is_afresh: is_asked,
        };
        self.skips_bad |= data.options.skip_bad;
        let options = ReadOptions {
            skip_bad: self.skips_bad,
            ..data.options.clone()
        };
        let task = self.source.task(&options, extent)?;
        if let Some(watch) = &mut self.watch {
            watch.tried = task.stamp;
        }
        // A fault stays on screen until a chart has taken its place.
        self.state = match (self.fault(), purpose) {
            (Some(why), Purpose::Watch { .. }) => ReadState::Stalled(task, purpose, why.into()),
            _ => ReadState::Reading(task, purpose),
        };
        if !matches!(purpose, Purpose::Follow | Purpose::Watch { .. }) {
            self.patience = KEY_WAIT;
        }
        Ok(())
    }

    /// Reads whatever this data lacks: all of it at the start, or after an undo what has come
    /// since.
    pub fn resume(&mut self, data: &Data) {
        self.state = ReadState::Complete;
        let is_current = data.is_whole && data.stamp == self.source.origin.stamp();
        if !is_current && let Err(why) = self.start(data, Purpose::Follow) {
            self.state = ReadState::Stopped(why);
        }
    }

    /// Says why the options cannot be changed, if they cannot.
    pub fn why_locked(&self, data: &Data) -> Option<String> {
        let is_saved_view = data.is_whole && data.survey.is_none();
        self.source
            .loss()
            .or(is_saved_view
                .then(|| "a saved view holds its table, not the records behind it".into()))
    }

    /// Draws from the input with this data's options, as one undo step. Returns whether it could
    /// begin.
    pub fn change(&mut self, document: &mut Document, what: &str, data: Data) -> bool {
        let started = match self.why_locked(document.data()) {
            Some(reason) => Err(reason),
            None => self.start(&data, Purpose::Change),
        };
        if let Err(reason) = started {
            document.alert(format!("the chart cannot change: {reason}"));
            return false;
        }
        if !document.has_chart() {
            *document.data_mut() = data;
            return true;
        }
        let mut edit = document.draft(UndoStep::Trial(what.into()));
        edit.data = data.into();
        document.commit_or_alert(edit)
    }

    /// Lets the reading follow `A`, as part of the same undo step.
    pub fn switch_auto(&mut self, data: &Data, auto: bool) {
        let options = ReadOptions {
            auto,
            chart: None,
            ..data.options.clone()
        };
        if options != data.options && data.survey.is_some() {
            // If the input cannot be read again, only the layout switches.
            let _ = self.start(&data.with_options(options), Purpose::Switch);
        }
    }

    pub fn is_reading(&self) -> bool {
        self.state.task().is_some()
    }

    /// Returns whether the table on screen is of the latest options.
    pub fn is_drawn(&self) -> bool {
        !matches!(self.state.task(), Some((_, Purpose::Change)))
    }

    /// Says why the chart is not what the input now holds.
    pub fn fault(&self) -> Option<&str> {
        self.state.fault()
    }

    /// Returns how much has been read, while there is a reading.
    pub fn bytes_read(&self) -> Option<indicatif::DecimalBytes> {
        self.state
            .task()
            .map(|(task, _)| indicatif::DecimalBytes(task.bytes()))
    }

    /// Returns what the status bar says first, unless the chart is simply all of the input.
    pub fn progress(&self, data: &Data) -> Option<String> {
        let state = match &self.state {
            ReadState::Stopped(_) | ReadState::Stalled(..) if data.is_whole => {
                return Some("stopped".into());
            }
            ReadState::Stopped(_) | ReadState::Stalled(..) => {
                return Some("partial, stopped".into());
            }
            ReadState::Reading(..) if self.source.is_live() => {
                Some(format!("live, partial {}", self.bytes_read()?))
            }
            ReadState::Reading(task, _) if !data.is_whole => Some(match task.stamp {
                // Parquet is not read from start to end.
                Some(stamp) if 100 * task.bytes() < stamp.size => "partial".into(),
                Some(stamp) => format!(
                    "partial {}%",
                    (100 * task.bytes() / stamp.size.max(1)).min(99)
                ),
                None => format!("partial {}", self.bytes_read()?),
            }),
            _ if self.watch.is_none() => None,
            _ if data.holds_back => Some("live, last line unfinished (r)".into()),
            _ => Some("live".into()),
        };
        let skipped = (data.skipped > 0).then(|| format!("{} skipped (i)", data.skipped));
        state
            .into_iter()
            .chain(skipped)
            .reduce(|state, skipped| format!("{state}, {skipped}"))
    }

    /// Returns when to look at the input again. An open pipe wakes the screen itself, and so costs
    /// nothing while it is silent.
    pub fn next_tick(&self) -> Option<Duration> {
        if self.is_reading() && !self.source.is_live() {
            return Some(4 * TICK);
        }
        self.watch.as_ref().map(|_| WATCH_INTERVAL)
    }
}
