//! `r` and `--watch`: reading the file again, and keeping the arrangement.

use std::time::{Duration, Instant};

use super::following::KEY_WAIT;
use super::{Data, Purpose};
use crate::app::App;
use crate::input::{ReadError, ReadFailure};
use crate::source::Stamp;
use crate::support::text::counted;

pub(super) const WATCH_INTERVAL: Duration = Duration::from_millis(200);
const HALF_WRITTEN: &str = "it looks half-written (r takes it as it is)";

pub(super) struct Watch {
    pub looked: Instant,
    /// What was last read, well or not.
    pub tried: Option<Stamp>,
}

impl App {
    pub(in crate::app) fn reload(&mut self) {
        let input = &self.input;
        if input.source.origin.paths().is_empty() {
            return self.note(format!(
                "{} cannot be read again for new data; only a file can",
                input.source.origin.name()
            ));
        }
        let is_insistent =
            input.data.holds_back || input.fault().is_some_and(|why| why.ends_with(HALF_WRITTEN));
        self.read_again(Purpose::Reload { is_insistent });
        self.poll_reading(KEY_WAIT);
    }

    fn read_again(&mut self, purpose: Purpose) {
        let options = self.input.data.options.clone();
        let purpose = if self.input.data.is_whole {
            purpose
        } else {
            Purpose::Follow
        };
        self.input
            .start(&options, purpose)
            .unwrap_or_else(|reason| self.alert(reason));
    }

    /// The viewer has written the input, and `places` says where each row now stands in it.
    pub(in crate::app) fn follow_rewrite(&mut self, places: &[usize]) {
        self.view = self.view.renumbered(places);
        self.cursor.follow(&self.view);
        self.engine
            .request(None, crate::solve::options::Orders::FILE);
        self.read_again(Purpose::Rewritten);
        self.poll_reading(KEY_WAIT);
    }

    /// Like `tail -F`, it goes by the name, whichever file has that now.
    pub(in crate::app) fn poll_input(&mut self) {
        let is_idle = self.input.state.task().is_none() && !self.writer.is_busy();
        if let Some(watch) = self
            .input
            .watch
            .as_mut()
            .filter(|watch| is_idle && watch.looked.elapsed() >= WATCH_INTERVAL)
        {
            let stamp = self.input.source.origin.stamp();
            watch.looked = Instant::now();
            if stamp != watch.tried {
                let is_append = stamp
                    .zip(watch.tried)
                    .is_some_and(|(now, then)| now.has_grown_from(then));
                self.read_again(Purpose::Watch { is_append });
            }
        }
        if self
            .input
            .state
            .task()
            .is_some_and(|(_, purpose)| purpose.rules().is_asked)
        {
            self.note(format!("reading {}", self.input.source.origin.short_name()));
        }
        self.poll_reading(Duration::ZERO);
    }

    /// A file that used to end in a line break and now does not was probably cut short.
    pub(super) fn refuse_half_written(
        &self,
        data: &Data,
        purpose: Purpose,
    ) -> Result<(), ReadFailure> {
        let is_cut = data.ends_mid_line && !self.input.data.ends_mid_line
            || data.stamp != self.input.source.origin.stamp() && self.input.watch.is_none();
        if is_cut
            && purpose
                == (Purpose::Reload {
                    is_insistent: false,
                })
        {
            return Err(ReadError::new(HALF_WRITTEN).into());
        }
        Ok(())
    }

    pub(super) fn note_reloaded(&mut self) {
        let (rows, streams) = (
            counted(self.cursor.rows.len(), "row"),
            counted(self.cursor.streams.len(), "stream"),
        );
        let notices = match self.input.data.notices.len() {
            0 => String::new(),
            count => format!("; {} (i)", counted(count, "notice")),
        };
        self.note(format!("reloaded: {rows}, {streams}{notices}"));
    }
}
