//! Keeping unsaved work when the program is ended from outside, and offering it the next time.

use std::path::PathBuf;

use crate::app::state::prompt::{Prompt, PromptKind};
use crate::app::{App, Mode};
use crate::export::recovery::{KeptChart, Recovery, Shelf};
use crate::terminal::Rescue;

pub(in crate::app) struct Recoveries {
    /// With none, nothing is kept.
    folder: Option<PathBuf>,
    /// This input's file, once the input is known.
    shelf: Option<Shelf>,
    path: Option<PathBuf>,
    /// It was accepted, and waits for the table of its options.
    accepted: Option<Box<Recovery>>,
}

impl Recoveries {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self {
            folder,
            shelf: None,
            path: None,
            accepted: None,
        }
    }
}

impl App {
    /// A file is known by its path, and a pipe by its columns.
    fn identity(&self) -> String {
        let whole = |path: &PathBuf| {
            path.canonicalize()
                .as_ref()
                .unwrap_or(path)
                .display()
                .to_string()
        };
        match (self.input.source.origin.paths(), &self.input.data.survey) {
            (paths @ [_, ..], _) => Vec::from_iter(paths.iter().map(whole)).join("\n"),
            ([], Some(survey)) => (0..survey.header.width())
                .map(|column| survey.header.name(column) + "\n")
                .collect(),
            ([], None) => self.view.stream_labels().iter().collect(),
        }
    }

    pub(in crate::app) fn poll_recovery(&mut self) {
        if let (Some(folder), None, Mode::Chart) =
            (&self.recoveries.folder, &self.recoveries.shelf, &self.mode)
            && self.input.has_chart()
        {
            let shelf = Shelf::new(folder.clone(), &self.identity());
            if let Some((recovery, path)) = shelf.newest() {
                self.recoveries.path = Some(path);
                self.mode = Mode::Prompt(Prompt {
                    kind: PromptKind::Restore(recovery.into()),
                    text: String::new(),
                });
            }
            self.recoveries.shelf = Some(shelf);
        }
        let is_ready =
            self.input.is_drawn() && (self.input.data.is_whole || self.input.source.is_live());
        if let Some(recovery) = self.recoveries.accepted.take_if(|_| is_ready)
            && self.edit("restored", |view| {
                *view = recovery.charts[0].arrangement.lay_on(view.file_table())
            })
        {
            let unwritten = recovery
                .unwritten
                .map(|path| format!("; {} was not written, and w writes it", path.display()));
            self.note(format!(
                "restored the arrangement{}",
                unwritten.unwrap_or_default()
            ));
        }
    }

    /// The file goes, whether it is used or declined.
    pub(in crate::app) fn answer_recovery(&mut self, accepted: Option<Box<Recovery>>) {
        self.recoveries
            .path
            .iter()
            .for_each(|path| _ = std::fs::remove_file(path));
        if let Some(recovery) = accepted
            .as_ref()
            .filter(|it| it.charts[0].options != self.input.data.options)
        {
            self.change_options("restored", recovery.charts[0].options.clone());
        }
        self.recoveries.accepted = accepted;
    }

    /// It costs little until it is run, since views share all their parts.
    pub(in crate::app) fn rescue_work(&self) -> Option<Rescue> {
        let (shelf, data) = (self.recoveries.shelf.clone()?, self.input.data.clone());
        let (view, is_unsaved, unwritten) = (
            self.view.clone(),
            self.history.test_of_unsaved(),
            self.writer.unwritten(),
        );
        Some(Box::new(move || {
            // The work may be on a chart that this one was opened from. The outermost is likeliest to matter.
            let charts = std::iter::successors(Some((&view, &*data)), |(_, data)| {
                Some(data.opened_from.as_ref()?.0.chart())
            });
            let worked = charts.filter(|(view, _)| is_unsaved(view)).last();
            let (options, view) = (
                worked.map_or(&*data, |it| it.1).options.clone(),
                worked.map(|it| it.0.clone()),
            );
            let (view, unwritten) = match unwritten {
                Some((asked, path)) => (view.unwrap_or(asked), Some(path)),
                None if let Some(view) = view => (view, None),
                None => return,
            };
            // There is no screen left to tell of a failure.
            let _ = shelf.add(&Recovery {
                charts: vec![KeptChart {
                    options,
                    arrangement: view.arrangement(),
                }],
                unwritten,
            });
        }))
    }
}
