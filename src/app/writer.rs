//! `w`: writes the view as it was when the key was pressed, whatever keys follow.

use std::collections::VecDeque;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::Document;
use super::reader::Reader;
use crate::export::{self, Format, Reordered};
use crate::solve::control::Control;
use crate::solve::options::Orders;
use crate::source::Stamp;
use crate::svg::Page;
use crate::task::{Pool, Task};
use crate::view::{Scene, View};

pub const PARTIAL: &str =
    "the chart is partial, so it is not written; it can be once all of the input is read";

/// Where to write, and what.
#[derive(Clone)]
pub struct Target {
    pub path: PathBuf,
    pub kind: Output,
    /// The file's stamp from when it was read, if the path is the input.
    read_as: Option<Stamp>,
}

#[derive(Clone)]
pub enum Output {
    Chart(Format),
    /// The input's own bytes with the records moved.
    Source(Arc<Reordered>),
}

impl Target {
    pub fn new(
        path: PathBuf,
        is_source: bool,
        document: &Document,
        reader: &Reader,
    ) -> Result<Self, String> {
        let kind = if is_source {
            let source = reordered(document, reader);
            Output::Source(source.map_err(|why| {
                format!("{why}; a name that ends in .csv writes the table instead")
            })?)
        } else {
            let fix =
                "end the name in .csv for the table, .svg for the picture or .json for the view";
            Output::Chart(
                Format::of(&path).ok_or_else(|| export::conversion(&path).unwrap_or(fix.into()))?,
            )
        };
        let read_as = document
            .data()
            .stamp
            .filter(|_| reader.source.origin.is_at(&path));
        Ok(Self {
            path,
            kind,
            read_as,
        })
    }
}

fn reordered(document: &Document, reader: &Reader) -> Result<Arc<Reordered>, String> {
    let data = document.data();
    if data.survey.is_none() {
        return Err("a saved view does not hold the file that it came from".into());
    }
    let source = Reordered::of(
        reader.source.bytes(data.stamp)?,
        &data.options,
        document.view(),
    )?;
    source.check(document.view())?;
    Ok(Arc::new(source))
}

struct PendingWrite {
    target: Target,
    view: View,
    search: Orders,
    /// The number of the worker's request that is solving this view.
    request: u64,
    scene: Option<Arc<Scene>>,
    page: Page,
}

impl PendingWrite {
    /// Returns the view that was written.
    fn write(self, control: &Control) -> Result<View, String> {
        let solve = || {
            self.view
                .request()?
                .solve(self.search, control)
                .map(Arc::new)
        };
        let scene = self
            .scene
            .map_or_else(solve, Ok)
            .map_err(|error| error.to_string())?;
        let Target {
            path,
            kind,
            read_as,
        } = &self.target;
        let contents = |out: &mut dyn Write| match kind {
            Output::Chart(format) => format.write(out, &scene, &self.page),
            Output::Source(source) => source.write(out, &scene.view),
        };
        export::write_file(path, *read_as, contents, || {})
            .map_err(|error| export::write_failure(path, &error))?;
        Ok(scene.view.clone())
    }
}

#[derive(Default)]
pub struct Writer {
    waiting: VecDeque<PendingWrite>,
    running: Option<(Target, Task<Result<View, String>>)>,
    pool: Pool,
}

impl Writer {
    pub fn add(&mut self, target: Target, page: Page, document: &mut Document) {
        if !document.data().is_whole {
            return document.alert(PARTIAL);
        }
        self.waiting.push_back(PendingWrite {
            target,
            view: document.view().clone(),
            search: document.worker().search(),
            request: document.worker().requests,
            scene: None,
            page,
        });
        self.start_next(document);
    }

    pub fn is_busy(&self) -> bool {
        self.unwritten().is_some()
    }

    /// Returns the path of the latest write that is not done.
    pub fn unwritten(&self) -> Option<&Path> {
        let running = self.running.as_ref().map(|(target, _)| target);
        let target = self
            .waiting
            .back()
            .map(|pending| &pending.target)
            .or(running)?;
        Some(&target.path)
    }

    /// Stops any solver that a write is waiting for, which then gives its best so far.
    pub fn hurry(&self) {
        if let Some((_, task)) = &self.running {
            task.stop();
        }
    }

    /// Starts the next write once its layout is there. A draft is never saved as a solver's result.
    /// If the worker has moved on, the write solves for itself.
    fn start_next(&mut self, document: &Document) {
        let latest = document.worker().requests;
        for pending in &mut self.waiting {
            if pending.request == latest && !document.is_busy() {
                pending
                    .scene
                    .get_or_insert_with(|| document.scene().clone());
            }
        }
        let is_due =
            |pending: &mut PendingWrite| pending.scene.is_some() || pending.request != latest;
        if self.running.is_none()
            && let Some(pending) = self.waiting.pop_front_if(is_due)
        {
            self.running = Some((
                pending.target.clone(),
                self.pool.spawn(move |control| pending.write(control)),
            ));
        }
    }

    /// Carries the writes on and tells of them. Gives the reason if one has failed.
    pub fn poll(&mut self, document: &mut Document, reader: &mut Reader) -> Result<(), String> {
        self.start_next(document);
        let Some((target, task)) = self.running.take() else {
            if let Some(path) = self.unwritten() {
                document.note(format!(
                    "{} will be written when the solver ends; Esc stops it",
                    path.display()
                ));
            }
            return Ok(());
        };
        let Some(written) = task.poll() else {
            document.note(format!(
                "{} writing {}",
                task.spinner(),
                target.path.display()
            ));
            self.running = Some((target, task));
            return Ok(());
        };
        let view = written?;
        let is_input = target.read_as.is_some();
        match &target.kind {
            Output::Chart(Format::Json) => document.history.saved = view,
            Output::Chart(Format::Svg) => {}
            Output::Chart(Format::Csv) => document.history.note_orders_saved(&view, true),
            Output::Source(source) if is_input && view.has_source_of(document.view()) => {
                reader.follow_rewrite(document, &source.places(&view));
            }
            Output::Source(_) => document.history.note_orders_saved(&view, false),
        }
        if is_input && matches!(target.kind, Output::Chart(_)) {
            document.data_mut().stamp = Stamp::of(&target.path);
        }
        document.note(format!("wrote {}", target.path.display()));
        Ok(())
    }
}
