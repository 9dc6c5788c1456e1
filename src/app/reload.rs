//! `r` and `--watch`: reading the file again, and keeping the arrangement.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{App, Change};
use crate::options::Order;
use crate::source::{Contents, OpenFile, Origin, Stamp};
use crate::task::{Lane, TICK, Task};
use crate::text::counted;

/// A changed file is read once it has stayed the same from one look to the next.
const WATCH_INTERVAL: Duration = Duration::from_millis(200);

type Reading = Result<(OpenFile, Contents), String>;

pub(super) struct Reloader {
    pub file: OpenFile,
    watch: Option<Watch>,
    /// The reading, and whether to take it even if it looks half-written.
    running: Option<(Task<Reading>, bool)>,
    lane: Lane,
}

struct Watch {
    looked: Instant,
    seen: Option<Stamp>,
    /// What was last read, well or not.
    tried: Option<Stamp>,
}

impl Reloader {
    pub fn new(file: OpenFile, watch: bool) -> Self {
        let watch = watch.then(|| Watch { looked: Instant::now(), seen: file.stamp, tried: file.stamp });
        Self { file, watch, running: None, lane: Lane::default() }
    }

    pub fn short_name(&self) -> String {
        match &self.file.source.origin {
            Origin::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            _ => self.file.source.name(),
        }
    }

    pub fn next_tick(&self) -> Option<Duration> {
        if self.running.is_some() { Some(TICK) } else { self.watch.as_ref().map(|_| WATCH_INTERVAL) }
    }

    fn has_settled_change(&mut self) -> bool {
        let is_due = |watch: &&mut Watch| watch.looked.elapsed() >= WATCH_INTERVAL && self.running.is_none();
        let Some(watch) = self.watch.as_mut().filter(is_due) else { return false };
        let stamp = self.file.source.stamp();
        watch.looked = Instant::now();
        std::mem::replace(&mut watch.seen, stamp) == stamp && std::mem::replace(&mut watch.tried, stamp) != stamp
    }
}

impl App {
    pub(super) fn reload(&mut self, is_insistent: bool) {
        let source = self.reloader.file.source.clone();
        if source.reloadable_path().is_none() {
            return self.note(format!("{} cannot be read again; only a file can", source.name()));
        }
        let task = self.reloader.lane.spawn(move |_| source.open(|bytes, _| bytes));
        self.reloader.running = Some((task, is_insistent));
        self.finish_reload(4 * TICK);
    }

    pub(super) fn poll_reload(&mut self) {
        if self.reloader.has_settled_change() {
            self.reload(false);
        }
        self.finish_reload(Duration::ZERO);
    }

    fn finish_reload(&mut self, patience: Duration) {
        let Some((task, is_insistent)) = &self.reloader.running else { return };
        let (Some(reading), is_insistent) = (task.wait(patience), *is_insistent) else {
            return self.note(format!("{} reading {}", task.spinner(), self.reloader.short_name()));
        };
        self.reloader.running = None;
        let taken = reading.and_then(|(file, contents)| {
            // A file that used to end in a line break and now does not was probably cut short.
            let is_cut = file.ends_mid_line && !self.reloader.file.ends_mid_line || file.stamp != file.source.stamp();
            if is_cut && !is_insistent {
                return Err(format!("{} looks half-written (r twice takes it as it is)", self.reloader.short_name()));
            }
            self.take(contents)?;
            Ok(file)
        });
        match taken {
            Ok(file) => {
                let (rows, streams) =
                    (counted(self.cursor.rows.len(), "row"), counted(self.cursor.streams.len(), "stream"));
                let notices = match file.notices.len() {
                    0 => String::new(),
                    count => format!("; {} (i)", counted(count, "notice")),
                };
                self.note(format!("reloaded: {rows}, {streams}{notices}"));
                // Only a refusal is overruled by the next `r`.
                (self.reloader.file, self.previous) =
                    (file, self.previous.filter(|&last| last != super::Command::Reload));
            }
            Err(reason) => self.alert(format!("kept the last good chart: {reason}")),
        }
    }

    fn take(&mut self, contents: Contents) -> Result<(), String> {
        match contents {
            Contents::Table(table) if table == self.view.file_table() => {}
            Contents::Table(table) => {
                let mut view = self.history.reloading(&self.view, &table);
                view.settings.lines = Some(super::canvas::plot_lines(&view, self.area));
                let stage = view.stage().map_err(|error| error.to_string())?;
                self.change = Some(Change { what: "reloaded".into(), before: self.engine.settled });
                (self.view, self.history.reloaded) = (view, Some(table));
                self.engine.request(Some(stage), Order::File);
            }
            Contents::Saved(scene) => {
                self.checkpoint("reloaded");
                (self.view, self.history.saved) = (scene.view.clone(), scene.view.clone());
                self.history.reloaded = Some(scene.view.file_table());
                self.engine.adopt(Arc::new(*scene));
            }
        }
        self.cursor.follow(&self.view);
        Ok(())
    }
}
