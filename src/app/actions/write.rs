//! `w`: asking for a path, and writing what was on the screen then.

use std::collections::VecDeque;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;

use crate::app::screen::canvas;
use crate::app::state::prompt::{Kind, Prompt, PromptKind, Target};
use crate::app::typed::typed_path;
use crate::app::{App, Mode};
use crate::draw::{Depth, Heading};
use crate::export::{self, Format, Reordered};
use crate::input::Survey;
use crate::solve::control::Control;
use crate::solve::options::Orders;
use crate::source::Stamp;
use crate::svg::Page;
use crate::task::{Lane, TICK, Task};
use crate::view::{Scene, View};

/// A write saves the view as it was when `w` was pressed, whatever keys follow.
struct Pending {
    target: Target,
    view: View,
    orders: Orders,
    /// The engine's request that is solving this view.
    request: u64,
    scene: Option<Arc<Scene>>,
    page: Page,
}

#[derive(Default)]
pub(in crate::app) struct Writer {
    waiting: VecDeque<Pending>,
    running: Option<(Target, Task<Result<View, String>>)>,
    /// The view of the write that is running.
    running_view: Option<View>,
    lane: Lane,
}

impl Writer {
    pub fn is_busy(&self) -> bool {
        !self.waiting.is_empty() || self.running.is_some()
    }

    /// The latest write that is not done: its view and its path.
    pub fn unwritten(&self) -> Option<(View, PathBuf)> {
        let running = || {
            self.running_view
                .clone()
                .zip(self.running.as_ref().map(|(target, _)| target.path.clone()))
        };
        self.waiting
            .back()
            .map(|pending| (pending.view.clone(), pending.target.path.clone()))
            .or_else(running)
    }

    /// Stops any solver that a write is waiting for, which then gives its best so far.
    pub fn hurry(&self) {
        self.running.iter().for_each(|(_, task)| task.stop());
    }
}

impl Pending {
    fn write(self, control: &Control) -> Result<View, String> {
        let solve = || {
            self.view
                .stage()
                .and_then(|stage| stage.solve(self.orders, control))
                .map(Arc::new)
        };
        let scene = self
            .scene
            .map_or_else(solve, Ok)
            .map_err(|error| error.to_string())?;
        let contents = |out: &mut dyn Write| match &self.target.kind {
            Kind::Chart(format) => format.write(out, &scene, &self.page),
            Kind::Source(source) => source.write(out, &scene.view),
        };
        export::write_file(&self.target.path, self.target.read_as, contents, || {})
            .map_err(|error| export::write_failure(&self.target.path, &error))?;
        Ok(scene.view.clone())
    }
}

impl App {
    pub(in crate::app) fn ask_for_path(&mut self) {
        self.mode = Mode::Prompt(Prompt {
            kind: PromptKind::Path { is_source: false },
            text: String::new(),
        });
        if let Err(reason) = self.check_whole() {
            self.mode = Mode::Chart;
            self.alert(reason);
        }
    }

    /// In patterns, as a clipboard holds no colours.
    pub(in crate::app) fn copy(&mut self) {
        self.refresh();
        let (scene, mut theme) = (
            &self.engine.scene,
            self.canvas.theme.for_view(&self.engine.scene.view),
        );
        theme.depth = Depth::Plain;
        let mut heading = Heading::of(
            self.input.data.survey.as_ref().map(Survey::heading),
            &scene.view,
        );
        heading.parts.extend(self.input.progress());
        // The plot keeps its lines, and the measures go under it.
        let area = Rect {
            height: canvas::area(self.area).height + 1,
            ..self.area
        };
        let text = export::text::printed(scene, heading, &theme, self.canvas.look, area, false);
        self.copied = Some(
            text.lines()
                .map(|line| line.trim_end().to_owned() + "\n")
                .collect(),
        );
        self.note("sent the chart to the terminal's clipboard; if it does not paste, allow OSC 52");
    }

    fn check_whole(&self) -> Result<(), String> {
        let partial =
            "the chart is partial, so it is not written; it can be once all of the input is read";
        if self.input.data.is_whole {
            Ok(())
        } else {
            Err(partial.into())
        }
    }

    fn kind(&self, path: &Path, is_source: bool) -> Result<Kind, String> {
        let data = &self.input.data;
        if !is_source {
            let cure =
                "end the name in .csv for the table, .svg for the picture or .json for the view";
            return Format::of(path)
                .map(Kind::Chart)
                .ok_or_else(|| export::conversion(path).unwrap_or(cure.into()));
        }
        let bytes = data.survey.as_ref().map_or(
            Err("a saved view does not hold the file that it came from".into()),
            |_| self.input.source.bytes(data.stamp),
        );
        let source = bytes.and_then(|bytes| Reordered::of(bytes, &data.options, &self.view));
        let source = source.and_then(|source| source.check(&self.view).map(|()| source));
        source
            .map(|source| Kind::Source(source.into()))
            .map_err(|why| format!("{why}; a name that ends in .csv writes the table instead"))
    }

    pub(in crate::app) fn check_path(&mut self, text: String, is_source: bool) {
        let path = typed_path(&text);
        let read_as = self
            .input
            .data
            .stamp
            .filter(|_| self.input.source.origin.is_at(&path));
        match self.kind(&path, is_source) {
            Err(reason) => {
                self.alert(reason);
                self.mode = Mode::Prompt(Prompt {
                    kind: PromptKind::Path { is_source: false },
                    text,
                });
            }
            Ok(kind) if path.symlink_metadata().is_ok() => {
                if let Kind::Chart(format) = kind
                    && self.input.source.origin.is_at(&path)
                {
                    self.refresh();
                    let options = self.input.data.survey.as_ref().map(|survey| &survey.given);
                    let loss = Format::loss(Some(format), &path, &self.view, options);
                    loss.into_iter().for_each(|loss| {
                        self.alert(format!(
                            "That is the input: it would lose {loss}. w then Tab keeps all of it."
                        ))
                    });
                }
                self.mode = Mode::Prompt(Prompt {
                    kind: PromptKind::Overwrite(Target {
                        path,
                        kind,
                        read_as,
                    }),
                    text,
                })
            }
            Ok(kind) => self.write_to(Target {
                path,
                kind,
                read_as,
            }),
        }
    }

    pub(in crate::app) fn write_to(&mut self, target: Target) {
        if let Err(reason) = self.check_whole() {
            return self.alert(reason);
        }
        self.refresh();
        let page = Page::of(
            &self.view,
            self.input.data.survey.as_ref(),
            self.canvas.look,
            &self.canvas.theme,
        );
        let (view, orders, request) =
            (self.view.clone(), self.engine.order(), self.engine.requests);
        self.writer.waiting.push_back(Pending {
            target,
            view,
            orders,
            request,
            scene: None,
            page,
        });
        self.poll_write();
    }

    pub(in crate::app) fn poll_write(&mut self) {
        let (engine, mut timeout) = (&self.engine, Duration::ZERO);
        // A preview is never saved as a solver's result. If the engine has moved on, the write solves for itself.
        for pending in self
            .writer
            .waiting
            .iter_mut()
            .filter(|pending| pending.request == engine.requests && !engine.is_busy())
        {
            pending.scene.get_or_insert_with(|| engine.scene.clone());
        }
        let is_due = |pending: &mut Pending| {
            self.writer.running.is_none()
                && (pending.scene.is_some() || pending.request != engine.requests)
        };
        if let Some(pending) = self.writer.waiting.pop_front_if(is_due) {
            self.writer.running_view = Some(pending.view.clone());
            (self.writer.running, timeout) = (
                Some((
                    pending.target.clone(),
                    self.writer
                        .lane
                        .spawn(move |control| pending.write(control)),
                )),
                4 * TICK,
            );
        }
        let Some((target, task)) = self.writer.running.take() else {
            if let Some(pending) = self.writer.waiting.front() {
                self.note(format!(
                    "{} will be written when the solver ends; Esc stops it",
                    pending.target.path.display()
                ));
            }
            return;
        };
        match task.wait(timeout) {
            Some(Ok(view)) => {
                match target.kind {
                    Kind::Chart(Format::Json) => self.history.saved = view,
                    Kind::Chart(Format::Svg) => {}
                    Kind::Chart(Format::Csv) => self.history.note_orders_saved(&view, true),
                    Kind::Source(ref source)
                        if target.read_as.is_some() && view.source().is(self.view.source()) =>
                    {
                        self.follow_rewrite(&source.places(&view))
                    }
                    Kind::Source(_) => self.history.note_orders_saved(&view, false),
                }
                if let (Kind::Chart(_), Some(_)) = (&target.kind, target.read_as) {
                    Arc::make_mut(&mut self.input.data).stamp = Stamp::of(&target.path);
                }
                self.note(format!("wrote {}", target.path.display()));
            }
            Some(Err(failure)) => {
                self.is_quitting = false;
                self.alert(failure);
            }
            None => {
                self.note(format!(
                    "{} writing {}",
                    task.spinner(),
                    target.path.display()
                ));
                self.writer.running = Some((target, task));
            }
        }
    }
}
