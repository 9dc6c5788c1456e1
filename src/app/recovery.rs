//! Keeping unsaved work when the program is ended from outside, and restoring it the next time.

use std::path::{Path, PathBuf};

use super::actions::charts;
use super::document::Document;
use super::reader::Reader;
use crate::export::recovery::{KeptChart, Recovery, RecoveryStore};
use crate::input::ReadError;
use crate::terminal::Rescue;

pub struct Recoveries {
    /// Where work is kept, until the input is known and `store` takes over. With neither, nothing
    /// is kept.
    folder: Option<PathBuf>,
    store: Option<RecoveryStore>,
    /// What was found for this input, and its file.
    found: Option<(Recovery, PathBuf)>,
    /// How far the restoring has come, once the user has asked for it.
    progress: Option<Progress>,
}

#[derive(Default)]
struct Progress {
    /// The place among the recovery's charts of the next one.
    chart: usize,
    /// Whether that chart's options have been given to the reader.
    is_read: bool,
}

/// Returns what an input is known by: a file by its path, and a pipe by its columns.
fn identity(document: &Document, reader: &Reader) -> String {
    let whole = |path: &PathBuf| {
        path.canonicalize()
            .as_ref()
            .unwrap_or(path)
            .display()
            .to_string()
    };
    match (reader.source.origin.paths(), &document.data().survey) {
        ([], Some(survey)) => (0..survey.header.width())
            .map(|column| survey.header.name(column) + "\n")
            .collect(),
        ([], None) => document.view().stream_labels().iter().collect(),
        (paths, _) => paths.iter().map(whole).collect::<Vec<_>>().join("\n"),
    }
}

impl Recoveries {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self {
            folder,
            store: None,
            found: None,
            progress: None,
        }
    }

    /// Looks once for work that was left unsaved, and returns whether there is any to offer.
    pub fn look(&mut self, document: &Document, reader: &Reader) -> bool {
        let Some(folder) = self.folder.take() else {
            return false;
        };
        let store = self
            .store
            .insert(RecoveryStore::new(folder, &identity(document, reader)));
        self.found = store.newest();
        self.found.is_some()
    }

    pub fn accept(&mut self) {
        self.progress = Some(Progress::default());
    }

    pub fn discard(&mut self) {
        self.progress = None;
        if let Some((_, path)) = self.found.take() {
            // Another viewer may have removed it already.
            let _ = std::fs::remove_file(path);
        }
    }

    /// Tells of a reading that failed, if it was for the restoring. The file stays for another
    /// time.
    pub fn fail(&mut self, document: &mut Document, error: &ReadError) -> bool {
        let was_restoring = self.progress.take().is_some();
        if was_restoring {
            document.alert(format!(
                "not restored, as its options no longer fit: {error}"
            ));
        }
        was_restoring
    }

    pub fn is_restoring(&self) -> bool {
        self.progress.is_some()
    }

    /// Takes the next step of the restoring, once the reader is ready for it.
    pub fn advance(&mut self, document: &mut Document, reader: &mut Reader) {
        let (Some((recovery, _)), Some(progress)) = (&self.found, &mut self.progress) else {
            return;
        };
        if !reader.is_drawn() || !(document.data().is_whole || reader.source.is_live()) {
            return;
        }
        let Some(KeptChart {
            options,
            arrangement,
        }) = recovery.charts.get(progress.chart)
        else {
            return self.discard();
        };
        let is_going = if !progress.is_read && *options != document.data().options {
            progress.is_read = true;
            let data = document.data().with_options(options.clone());
            match progress.chart {
                0 => reader.change(document, "restored", data),
                _ => charts::open_inside(document, reader, "restored", data),
            }
        } else if let Some(view) = arrangement.lay_on_if_shared(document.view().file_table()) {
            *progress = Progress {
                chart: progress.chart + 1,
                is_read: false,
            };
            document.edit("restored", |old| *old = view)
        } else {
            document.alert("not restored, as the input no longer has any of its rows or streams");
            false
        };
        if !is_going {
            self.progress = None;
        } else if progress.chart == recovery.charts.len() {
            let unwritten = recovery
                .unwritten
                .as_ref()
                .map(|path| format!("; {} was not written, and w writes it", path.display()));
            document.note(format!(
                "restored the arrangement{}",
                unwritten.unwrap_or_default()
            ));
            self.discard();
        }
    }

    /// Returns what keeps the work. It costs little until it is run, since views share all their
    /// parts.
    pub fn rescue(&self, document: &Document, unwritten: Option<&Path>) -> Option<Rescue> {
        let store = self.store.clone()?;
        let present = document.checkpoint("");
        let is_unsaved = document.history.unsaved_test();
        let unwritten = unwritten.map(Path::to_owned);
        Some(Box::new(move || {
            // The present chart, and then each one that it was opened from.
            let path = std::iter::successors(Some(&present), |chart| {
                Some(&chart.data.opened_from.as_ref()?.0)
            });
            if unwritten.is_none() && !path.clone().any(|chart| is_unsaved(&chart.view)) {
                return;
            }
            let mut charts = Vec::new();
            for chart in path {
                charts.insert(
                    0,
                    KeptChart {
                        options: chart.data.options.clone(),
                        arrangement: chart.view.arrangement(),
                    },
                );
            }
            // There is no screen left to tell of a failure.
            let _ = store.add(&Recovery { charts, unwritten });
        }))
    }
}
