//! `w`: asking for a path, and writing the scene there.

use std::collections::VecDeque;
use std::io;
use std::path::PathBuf;

use super::App;
use super::prompt::{Prompt, Question};
use crate::export::{self, Format, Page};
use crate::task::{Lane, TICK, Task};
use crate::view::View;

const PARTIAL: &str = "the chart is partial, so it is not written; it can be once all of the input is read";

#[derive(Default)]
pub(super) struct Writer {
    /// Paths wait for the solver, so that a preview is never saved as its result.
    waiting: VecDeque<PathBuf>,
    running: Option<(PathBuf, View, Task<io::Result<()>>)>,
    lane: Lane,
    title: Option<String>,
}

impl Writer {
    pub fn new(title: Option<String>) -> Self {
        Self { title, ..Self::default() }
    }

    pub fn is_busy(&self) -> bool {
        !self.waiting.is_empty() || self.running.is_some()
    }
}

impl App {
    pub(super) fn ask_for_path(&mut self) {
        if !self.inflow.data.is_whole {
            return self.alert(PARTIAL);
        }
        self.prompt = Some(Prompt { question: Question::Path, text: String::new() });
    }

    pub(super) fn check_path(&mut self, text: String) {
        let path = match (text.trim().strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => PathBuf::from(text.trim()),
        };
        if Format::of(&path).is_none() {
            self.alert("end the name in .csv for the table, .svg for the picture or .json for the view");
            self.prompt = Some(Prompt { question: Question::Path, text });
        } else if path.symlink_metadata().is_ok() {
            self.prompt = Some(Prompt { question: Question::Overwrite(path), text });
        } else {
            self.write_to(path);
        }
    }

    pub(super) fn write_to(&mut self, path: PathBuf) {
        self.writer.waiting.push_back(path);
        // At once, so that the keys that follow cannot change what is written.
        self.refresh();
        self.poll_write();
    }

    pub(super) fn poll_write(&mut self) {
        if !self.inflow.data.is_whole && !std::mem::take(&mut self.writer.waiting).is_empty() {
            self.alert(PARTIAL);
        }
        let mut patience = std::time::Duration::ZERO;
        if self.writer.running.is_none()
            && let Some(path) = self.writer.waiting.pop_front_if(|_| !self.engine.is_busy())
            && let Some(format) = Format::of(&path)
        {
            let scene = self.engine.scene.clone();
            let theme = self.canvas.theme.suited_to(scene.view.hue_owners());
            let page =
                Page { size: Page::SIZE, title: self.writer.title.clone(), smooth: self.canvas.look.smooth, theme };
            let target = path.clone();
            let write = move |_: &_| export::write_file(&target, |out| format.write(out, &scene, &page));
            (self.writer.running, patience) =
                (Some((path, self.view.clone(), self.writer.lane.spawn(write))), 4 * TICK);
        }
        let Some((path, view, task)) = self.writer.running.take() else {
            if let Some(path) = self.writer.waiting.front() {
                self.note(format!("{} will be written when the solver ends; Esc stops it", path.display()));
            }
            return;
        };
        match task.wait(patience) {
            Some(Ok(())) => {
                self.history.saved = view;
                self.note(format!("wrote {}", path.display()));
            }
            Some(Err(error)) => {
                self.is_quitting = false;
                self.alert(export::write_failure(&path, &error));
            }
            None => {
                self.note(format!("{} writing {}", task.spinner(), path.display()));
                self.writer.running = Some((path, view, task));
            }
        }
    }
}
