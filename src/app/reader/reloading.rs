//! `r` and `--watch`: reading the file again, and keeping the arrangement.

use std::time::{Duration, Instant};

use super::{Purpose, Reader};
use crate::app::document::{Data, Document, UndoStep};
use crate::input::{ReadError, ReadFailure};
use crate::source::Stamp;
use crate::support::text::counted;

pub const WATCH_INTERVAL: Duration = Duration::from_millis(200);

pub struct Watch {
    looked: Instant,
    /// The file as it was last read, well or not.
    pub tried: Option<Stamp>,
}

impl Watch {
    pub fn new() -> Self {
        Self {
            looked: Instant::now(),
            tried: None,
        }
    }
}

impl Reader {
    pub fn reload(&mut self, document: &mut Document) {
        let origin = &self.source.origin;
        if origin.paths().is_empty() {
            return document.note(format!(
                "{} cannot be read again for new data; only a file can",
                origin.name()
            ));
        }
        let is_insistent = std::mem::take(&mut self.was_half_written) || document.data().holds_back;
        self.read_again(document, Purpose::Reload { is_insistent });
    }

    fn read_again(&mut self, document: &mut Document, purpose: Purpose) {
        let purpose = if document.data().is_whole {
            purpose
        } else {
            Purpose::Follow
        };
        if let Err(reason) = self.start(document.data(), purpose) {
            document.alert(reason);
        }
    }

    /// Follows the viewer's own writing of the input. `places` says where each row now stands in
    /// it.
    pub fn follow_rewrite(&mut self, document: &mut Document, places: &[usize]) {
        let mut edit = document.draft(UndoStep::Same);
        edit.view = edit.view.renumbered(places);
        document.commit_or_alert(edit);
        self.read_again(document, Purpose::Rewritten);
    }

    /// Reads a watched file again if it has changed. Like `tail -F`, this goes by the name.
    pub fn watch(&mut self, document: &mut Document) {
        let is_due = |watch: &&mut Watch| {
            self.state.task().is_none() && watch.looked.elapsed() >= WATCH_INTERVAL
        };
        let Some(watch) = self.watch.as_mut().filter(is_due) else {
            return;
        };
        watch.looked = Instant::now();
        let stamp = self.source.origin.stamp();
        if stamp != watch.tried {
            let is_append = stamp
                .zip(watch.tried)
                .is_some_and(|(now, then)| now.has_grown_from(then));
            self.read_again(document, Purpose::Watch { is_append });
        }
    }

    /// Refuses a reloaded file that was probably cut short, as it used to end in a line break and
    /// now does not.
    pub(super) fn refuse_half_written(
        &mut self,
        old: &Data,
        new: &Data,
        purpose: Purpose,
    ) -> Result<(), ReadFailure> {
        let is_cut = new.ends_mid_line && !old.ends_mid_line;
        let is_changing = new.stamp != self.source.origin.stamp() && self.watch.is_none();
        self.was_half_written = (is_cut || is_changing)
            && purpose
                == Purpose::Reload {
                    is_insistent: false,
                };
        if self.was_half_written {
            return Err(ReadError::new("it looks half-written (r takes it as it is)").into());
        }
        Ok(())
    }
}

pub fn note_reloaded(document: &mut Document) {
    let rows = counted(document.cursor.rows.len(), "row");
    let streams = counted(document.cursor.streams.len(), "stream");
    let notices = match document.data().notices.len() {
        0 => String::new(),
        count => format!("; {} (i)", counted(count, "notice")),
    };
    document.note(format!("reloaded: {rows}, {streams}{notices}"));
}
