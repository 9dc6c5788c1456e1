//! What the viewer edits: a view with its history, its selection and its latest scene.
//!
//! Every change of the view goes through [`Document::commit`], which checks it, makes it an undo
//! step and hands it to the worker. [`Document::receive`] takes in what the worker has made of it.

mod cursor;
mod data;
mod heading;
mod history;
mod messages;
mod viewport;
mod warnings;
mod worker;

use std::sync::Arc;

use ratatui::layout::Rect;

pub use self::cursor::{Carried, Cursor};
pub use self::data::Data;
pub use self::history::{Checkpoint, Direction, History};
pub use self::messages::{Figures, LastAction, Message};
pub use self::viewport::{Viewport, Zoom};
use self::worker::{Answer, Worker};
use super::areas;
use crate::solve::SolveError;
use crate::solve::options::{Orders, Solver};
use crate::table::Dimension;
use crate::task::Turn;
use crate::view::{Scene, View};

pub struct Document {
    view: View,
    data: Arc<Data>,
    /// The layout of the view. A large table's may still be that of an earlier view.
    scene: Arc<Scene>,
    /// The measures of the last scene that was finished.
    settled: Figures,
    worker: Worker,
    screen: Rect,
    /// A saved view keeps the lines that it was laid out for, until the screen changes.
    saved_lines: Option<u16>,
    /// The warnings that the user has chosen to keep the chart in spite of.
    dismissed: Vec<String>,

    /// Holds the worker back until the scene has been drawn.
    pub turn: Option<Turn>,
    pub history: History,
    pub cursor: Cursor,
    pub message: Option<Message>,
    pub change: Option<LastAction>,
    /// Whether searches and advice keep from adding breaks.
    pub unbroken: bool,
    /// The text last searched for, and whether it was found in a row or in a stream.
    pub query: String,
    pub found_in: Dimension,
    /// Whether `%` found the heights as auto had fitted them.
    pub were_heights_fitted: bool,
}

/// What the document is to become.
pub struct Edit {
    pub view: View,
    pub data: Arc<Data>,
    /// The searches to run before the solver.
    pub search: Orders,
    pub step: UndoStep,
}

/// An edit's place in the history, with its name for the status bar.
pub enum UndoStep {
    New(String),
    /// A change of options, which is forgotten if they give no table.
    Trial(String),
    /// An undo or a redo.
    Travel(Direction, String),
    /// More of the latest step: the rest of a drag, more input, or another screen size.
    Same,
}

impl Document {
    /// Returns a document with no rows and no streams, until `open` gives it some.
    pub fn empty(data: Data, screen: Rect) -> Self {
        let scene = Scene::empty();
        let data = Arc::new(data);
        Self {
            history: History::new(&scene.view, data.clone(), false),
            cursor: Cursor::new(&scene.view),
            view: scene.view.clone(),
            data,
            settled: Figures::of(&scene),
            scene: Arc::new(scene),
            worker: Worker::new(),
            screen,
            saved_lines: None,
            dismissed: Vec::new(),
            turn: None,
            message: None,
            change: None,
            unbroken: true,
            query: String::new(),
            found_in: Dimension::Rows,
            were_heights_fitted: true,
        }
    }

    /// Makes this view the start of the history. `saved` is its layout, if it came with one.
    pub fn open(
        &mut self,
        view: View,
        data: Data,
        search: Orders,
        saved: Option<Scene>,
    ) -> Result<(), SolveError> {
        // A large view is not looked at closely by `commit`, and there may be no chart to fall back
        // on.
        view.request()?;
        let is_first = !self.has_chart();
        if let Some(scene) = saved {
            self.keep_saved(scene);
        }
        self.commit(Edit {
            view,
            data: Arc::new(data),
            search,
            step: UndoStep::Same,
        })?;
        self.history = History::new(&self.view, self.data.clone(), search.search().is_some());
        // Until the user selects something, the selection is the first cell with a value.
        if self.cursor.is_untouched || is_first {
            self.cursor = Cursor::new(&self.view);
            self.cursor.viewport.lines = self.lines();
        }
        if is_first {
            self.worker.wait_for_scene();
            self.receive();
        }
        Ok(())
    }

    /// Lets a saved view be shown as it was saved, without solving.
    pub fn keep_saved(&mut self, scene: Scene) {
        self.saved_lines = scene.view.settings.lines;
        self.worker.pin(Arc::new(scene));
    }

    /// Returns an edit that changes nothing yet.
    pub fn draft(&self, step: UndoStep) -> Edit {
        Edit {
            view: self.view.clone(),
            data: self.data.clone(),
            search: Orders::FILE,
            step,
        }
    }

    /// Changes the view as one undo step, and returns whether it could.
    pub fn edit(&mut self, what: &str, change: impl FnOnce(&mut View)) -> bool {
        let mut edit = self.draft(UndoStep::New(what.into()));
        change(&mut edit.view);
        self.commit_or_alert(edit)
    }

    pub fn commit_or_alert(&mut self, edit: Edit) -> bool {
        self.commit(edit).map_err(|error| self.alert(error)).is_ok()
    }

    /// Makes the edit, unless its view cannot be laid out. This never waits for a layout.
    pub fn commit(&mut self, edit: Edit) -> Result<(), SolveError> {
        let Edit {
            mut view,
            data,
            mut search,
            step,
        } = edit;
        view.settings.lines = Some(self.lines_for(&view, &data));
        let rows = if view.draws_rows_of(&self.view) {
            self.cursor.rows.clone()
        } else {
            Arc::new(view.drawn_rows())
        };
        let streams = view.shown_streams();
        view.check(rows.len(), streams.len(), search)?;

        let needs_layout = search.search().is_some() || !view.has_layout_of(&self.view);
        let is_changed =
            needs_layout || view.notes != self.view.notes || !Arc::ptr_eq(&data, &self.data);
        self.record(step, is_changed, &view, search);
        if needs_layout && search.search().is_none() {
            search = self.search_that_goes_on(&view);
        }

        self.cursor.follow(&self.view, &view, rows, streams);
        self.view = view;
        self.data = data;
        if needs_layout {
            self.worker.submit(&self.view, search, &self.scene);
        } else if !self.is_behind() {
            self.show(self.scene.clone());
        }
        Ok(())
    }

    /// Notes the present state in the history and the status bar, just before it changes.
    fn record(&mut self, step: UndoStep, is_changed: bool, view: &View, search: Orders) {
        let what = match step {
            UndoStep::Same => return,
            UndoStep::New(what) if !is_changed => what,
            UndoStep::New(what) => {
                self.history.push(self.checkpoint(&what));
                what
            }
            UndoStep::Trial(what) => {
                self.history.push_on_trial(self.checkpoint(&what));
                what
            }
            UndoStep::Travel(direction, what) => {
                self.history.travel(direction, self.checkpoint(&what));
                format!("{} {what}", direction.verb())
            }
        };
        let has_switched_solver = view.settings.solver != self.view.settings.solver;
        if has_switched_solver {
            self.message.get_or_insert(Message::Solver);
        }
        let moved = if !view.has_source_of(&self.view) {
            None
        } else if search.rows.is_search() || !view.rows.has_order_of(&self.view.rows) {
            Some(Dimension::Rows)
        } else {
            (search.streams.is_search() || !view.streams.has_order_of(&self.view.streams))
                .then_some(Dimension::Streams)
        };
        self.change = Some(LastAction {
            what,
            before: Some(self.settled),
            moved,
            has_switched_solver,
        });
    }

    /// Names something that was no edit in the status bar, beside what it does to the measures.
    pub fn announce(&mut self, what: String) {
        self.change = Some(LastAction {
            what,
            before: Some(self.settled),
            moved: None,
            has_switched_solver: false,
        });
    }

    /// Returns the search that goes on after this edit. A running search goes on under another
    /// solver or screen size, and any other edit ends it.
    fn search_that_goes_on(&mut self, view: &View) -> Orders {
        let running = self.worker.search();
        if let Some(order) = running.search()
            && !(view.has_source_of(&self.view) && view.has_axes_of(&self.view))
        {
            self.note(format!(
                "this stopped the {} search; o starts it again",
                order.name()
            ));
            return Orders::FILE;
        }
        running
    }

    /// Takes in what the worker has done since the last call.
    pub fn receive(&mut self) {
        // A small table is waited for, so nothing may hold its layout back.
        if !self.view.is_large() {
            self.turn = None;
        }
        while let Some(answer) = self.worker.next_answer() {
            match answer {
                Answer::Progress(_) => {}

                Answer::Outdated(scene, turn) => {
                    self.scene = scene;
                    self.turn = self.view.is_large().then_some(turn);
                }
                Answer::Draft(scene) | Answer::Better(scene) => self.show(scene),
                Answer::Reordered(scene) => self.take_order(scene, true),
                Answer::Done(scene) => {
                    self.settled = Figures::of(&scene);
                    self.take_order(scene, false);
                }
                Answer::Failed(error) => self.fall_back(&error),
            }
        }
        self.show_selection();
    }

    /// Scrolls to the selected row.
    pub fn show_selection(&mut self) {
        if self.has_chart() && !self.scene.solution.rows.is_empty() {
            let (row, _) = self.cursor.place_in(&self.scene).unwrap_or_default();
            self.cursor.viewport.show(&self.scene, row);
        }
    }

    /// Shows a scene of the present view, whose highlights may have changed since it was asked for.
    fn show(&mut self, scene: Arc<Scene>) {
        self.scene = if scene.view.notes == self.view.notes {
            scene
        } else {
            Arc::new(scene.annotated(&self.view.notes))
        };
    }

    /// Shows a scene, and takes over the order that a search gave it.
    fn take_order(&mut self, scene: Arc<Scene>, is_searching: bool) {
        self.show(scene);
        let mut view = self.scene.view.clone();
        view.settings.lines = self.view.settings.lines;
        if !view.has_axes_of(&self.view) {
            self.cursor.follow(
                &self.view,
                &view,
                view.drawn_rows().into(),
                view.shown_streams(),
            );
        }
        self.history.note_search(&view, is_searching);
        self.view = view;
    }

    /// Returns to calm after a solver has failed, or else to the last scene, so that the view
    /// matches the screen.
    fn fall_back(&mut self, error: &SolveError) {
        let mut edit = self.draft(UndoStep::Same);
        edit.view = match self.view.settings.solver {
            Solver::Calm => self.scene.view.clone(),
            _ => self.view.with_solver(Solver::Calm),
        };
        self.commit_or_alert(edit);
        self.change = None;
        self.alert(error);
    }

    /// Fits the view to the screen, and to any warning that has come or gone. Heights that are
    /// still as auto chose them are chosen anew.
    pub fn fit_to(&mut self, screen: Rect) {
        if screen != self.screen {
            self.screen = screen;
            self.saved_lines = None;
        }
        let lines = self.lines_for(&self.view, &self.data);
        let Some(old_lines) = self.view.settings.lines.filter(|&old| old != lines) else {
            return;
        };
        let mut edit = self.draft(UndoStep::Same);
        let is_auto = self.data.options.auto && self.data.survey.is_some() && !self.view.is_large();
        if is_auto
            && self.view.rows.heights.listed().is_some()
            && self.view.rows.heights == self.view.fitting_heights(old_lines)
        {
            edit.view.rows.heights = self.view.fitting_heights(lines);
            self.history
                .refit(&self.view.rows.heights, &edit.view.rows.heights);
        }
        self.commit_or_alert(edit);
    }

    fn lines_for(&self, view: &View, data: &Data) -> u16 {
        self.saved_lines
            .unwrap_or_else(|| areas::plot_lines(view, self.screen_beside(data)))
    }

    /// Returns the lines that the plot has on screen.
    pub fn lines(&self) -> u16 {
        areas::plot_lines(&self.view, self.screen_beside(&self.data))
    }

    pub fn screen(&self) -> Rect {
        self.screen
    }

    pub fn view(&self) -> &View {
        &self.view
    }

    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    pub fn data(&self) -> &Arc<Data> {
        &self.data
    }

    /// Gives access to what is learnt about the input without a change of the table.
    pub fn data_mut(&mut self) -> &mut Data {
        Arc::make_mut(&mut self.data)
    }

    pub fn worker(&self) -> &Worker {
        &self.worker
    }

    /// Keeps a scene that was solved elsewhere, in case its view is committed.
    pub fn remember(&mut self, scene: Arc<Scene>) {
        self.worker.remember(scene);
    }

    /// Asks the solver or the search for the best that it has so far.
    pub fn stop(&mut self) {
        self.worker.stop();
    }

    pub fn has_chart(&self) -> bool {
        !self.view.rows.order.is_empty()
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Returns whether the scene is still that of an earlier view.
    pub fn is_behind(&self) -> bool {
        self.worker.is_behind()
    }

    pub fn checkpoint(&self, what: &str) -> Checkpoint {
        Checkpoint {
            view: self.view.clone(),
            data: self.data.clone(),
            what: what.into(),
        }
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.message = Some(Message::Note(text.into()));
    }

    pub fn alert(&mut self, text: impl ToString) {
        self.message = Some(Message::Alert(text.to_string()));
    }
}
