//! `r` and `--watch`: reading the file again, and keeping the arrangement.

use std::time::{Duration, Instant};

use super::following::PATIENCE;
use super::{Data, Purpose};
use crate::app::{App, Confirmation};
use crate::input::{ReadError, Refusal};
use crate::source::Stamp;
use crate::support::text::counted;

pub(super) const WATCH_INTERVAL: Duration = Duration::from_millis(200);

pub(super) struct Watch {
    looked: Instant,
    seen: Option<Stamp>,
    /// What was last read to its end, well or not.
    tried: Option<Stamp>,
}

impl Watch {
    pub fn new(stamp: Option<Stamp>) -> Self {
        Self { looked: Instant::now(), seen: stamp, tried: stamp }
    }

    /// A changed file is read once it has come to rest, and one that keeps growing meanwhile too.
    fn look(&mut self, stamp: Option<Stamp>, drawn: Option<Stamp>) -> Option<Purpose> {
        self.looked = Instant::now();
        let size = |stamp: Option<Stamp>| stamp.map_or(0, |(size, _)| size);
        match std::mem::replace(&mut self.seen, stamp) {
            seen if seen == stamp => {
                (std::mem::replace(&mut self.tried, stamp) != stamp).then_some(Purpose::Reload { is_insistent: false })
            }
            seen => (seen != self.tried && size(stamp) > size(seen).max(size(drawn))).then_some(Purpose::Append),
        }
    }
}

impl App {
    pub(in crate::app) fn reload(&mut self, is_insistent: bool) {
        let origin = &self.inflow.supply.origin;
        if origin.reloadable_path().is_none() {
            return self.note(format!("{} cannot be read again for new data; only a file can", origin.name()));
        }
        self.read_again(Purpose::Reload { is_insistent });
        self.poll_feed(PATIENCE);
    }

    fn read_again(&mut self, purpose: Purpose) {
        let options = self.inflow.data.options.clone();
        let purpose = if self.inflow.data.is_whole { purpose } else { Purpose::Follow };
        self.start_reading(&options, purpose).unwrap_or_else(|reason| self.alert(reason));
    }

    pub(in crate::app) fn poll_input(&mut self) {
        let inflow = &mut self.inflow;
        let watch =
            inflow.watch.as_mut().filter(|watch| watch.looked.elapsed() >= WATCH_INTERVAL && inflow.running.is_none());
        if let Some(purpose) = watch.and_then(|watch| watch.look(inflow.supply.origin.stamp(), inflow.data.stamp)) {
            self.read_again(purpose);
        }
        if let Some((_, Purpose::Reload { .. })) = self.inflow.running {
            self.note(format!("reading {}", self.inflow.supply.origin.short_name()));
        }
        self.poll_feed(Duration::ZERO);
    }

    /// A file that used to end in a line break and now does not was probably cut short.
    pub(super) fn refuse_half_written(&mut self, data: &Data, purpose: Purpose) -> Result<(), Refusal> {
        let origin = &self.inflow.supply.origin;
        let is_cut = data.ends_mid_line && !self.inflow.data.ends_mid_line || data.stamp != origin.stamp();
        if is_cut && purpose == (Purpose::Reload { is_insistent: false }) {
            self.confirmation = Some(Confirmation::Reload);
            return Err(ReadError::new("it looks half-written (r takes it as it is)").into());
        }
        Ok(())
    }

    pub(super) fn note_reloaded(&mut self) {
        let (rows, streams) = (counted(self.cursor.rows.len(), "row"), counted(self.cursor.streams.len(), "stream"));
        let notices = match self.inflow.data.notices.len() {
            0 => String::new(),
            count => format!("; {} (i)", counted(count, "notice")),
        };
        self.note(format!("reloaded: {rows}, {streams}{notices}"));
    }
}
