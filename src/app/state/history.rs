//! Edits, and undoing them.

use std::sync::Arc;

use ratatui::layout::Rect;

use crate::app::data::Data;
use crate::app::{App, Change};
use crate::solve::options::Orders;
use crate::table::Table;
use crate::view::{Scene, View};

/// So many of the latest steps keep their scenes, so that undo need not wait for a solver.
const KEPT_SCENES: usize = 20;

#[derive(Clone)]
struct Step {
    view: View,
    scene: Option<Arc<Scene>>,
    data: Arc<Data>,
    area: Rect,
    /// The edit between this view and the current one.
    what: String,
}

pub(in crate::app) struct History {
    undone: Vec<Step>,
    done: Vec<Step>,
    start: Step,
    /// As last written, or else as opened.
    pub saved: View,
    /// A search that the command line asked for is part of the start.
    is_starting: bool,
    /// The view as it was before a run of new tables with no edit between them.
    anchor: Option<View>,
}

impl History {
    pub fn new(view: &View, scene: Option<Arc<Scene>>, data: Arc<Data>, area: Rect, is_starting: bool) -> Self {
        let start = Step { view: view.clone(), scene, data, area, what: "reset".into() };
        Self { undone: Vec::new(), done: Vec::new(), start, saved: view.clone(), is_starting, anchor: None }
    }

    /// Whether the user has changed anything.
    pub fn is_begun(&self) -> bool {
        !self.done.is_empty() || !self.undone.is_empty()
    }

    pub fn note_search(&mut self, view: &View, is_running: bool) {
        if self.is_starting {
            (self.start.view, self.saved, self.is_starting) = (view.clone(), view.clone(), is_running);
        }
    }

    /// The view for a new version of the file. A row that one version lacked, perhaps because it
    /// was cut short, gets its place and height back with the next.
    pub fn carried_on(&mut self, view: &View, table: &Table) -> View {
        let anchor = self.anchor.take().filter(|anchor| view.is_arranged_as(&anchor.rebased(&view.file_table())));
        let mut carried = self.anchor.insert(anchor.unwrap_or_else(|| view.clone())).rebased(table);
        carried.streams.hues = view.rebased(table).streams.hues;
        carried
    }

    /// A table's file keeps the order of the rows, perhaps that of the streams, and no more.
    pub fn note_orders_saved(&mut self, view: &View, has_streams: bool) {
        let saved = &mut self.saved;
        *saved = saved.rebased(&view.file_table());
        if saved.transposed != view.transposed {
            saved.transpose();
        }
        saved.rows.order = view.rows.order.clone();
        if has_streams {
            saved.streams.order = view.streams.order.clone();
        }
    }

    /// A solver is one key away, so only order, heights and hiding count as work to lose.
    pub fn is_unsaved(&self, view: &View) -> bool {
        let differs = |other: &View| !view.has_axes_of(&other.rebased(&view.file_table()));
        differs(&self.saved) && differs(&self.start.view)
    }
}

impl App {
    fn current_step(&self, what: &str) -> Step {
        Step {
            view: self.view.clone(),
            scene: self.engine.keepsake(),
            data: self.inflow.data.clone(),
            area: self.area,
            what: what.into(),
        }
    }

    fn announce(&mut self, what: String) {
        self.change = Some(Change { what, before: self.engine.settled });
    }

    /// Makes what follows one undo step.
    pub(in crate::app) fn checkpoint(&mut self, what: &str) {
        let step = self.current_step(what);
        let History { done, undone, is_starting, .. } = &mut self.history;
        done.push(step);
        if let Some(old) = done.iter_mut().rev().nth(KEPT_SCENES) {
            old.scene = None;
        }
        undone.clear();
        *is_starting = false;
        self.announce(what.into());
    }

    /// Changes the view as one undo step. Says whether it did: a view that cannot be laid out is
    /// refused with the reason.
    pub(in crate::app) fn edit(&mut self, what: &str, change: impl FnOnce(&mut View)) -> bool {
        let mut view = self.view.clone();
        change(&mut view);
        // A search that is under way goes on under another solver.
        let orders = if view.has_axes_of(&self.view) { self.engine.order() } else { Orders::FILE };
        self.edit_and_order(what, orders, |old| *old = view)
    }

    pub(in crate::app) fn edit_and_order(&mut self, what: &str, order: Orders, change: impl FnOnce(&mut View)) -> bool {
        let mut view = self.view.clone();
        change(&mut view);
        view.settings.lines = Some(crate::app::screen::canvas::plot_lines(&view, self.area));
        let checked =
            view.stage().and_then(|stage| crate::order::check_size(&stage.problem.table, order).map(|()| stage));
        let Ok(stage) = checked.map_err(|error| self.alert(error)) else { return false };
        if order.search().is_none() && view.is_arranged_as(&self.view) {
            self.announce(what.into());
        } else {
            self.checkpoint(what);
        }
        self.view = view;
        self.cursor.follow(&self.view);
        self.engine.request(Some(stage), order);
        true
    }

    pub(in crate::app) fn undo(&mut self) {
        let Some(step) = self.history.done.pop() else { return self.note("nothing to undo") };
        let current = self.current_step(&step.what);
        self.history.undone.push(current);
        self.announce(format!("undid {}", step.what));
        self.restore(step);
    }

    /// Undoes a step that came to nothing, and forgets it.
    pub(in crate::app) fn take_back(&mut self) {
        if let Some(step) = self.history.done.pop() {
            self.restore(step);
        }
        self.change = None;
    }

    pub(in crate::app) fn redo(&mut self) {
        let Some(step) = self.history.undone.pop() else { return self.note("nothing to redo") };
        let current = self.current_step(&step.what);
        self.history.done.push(current);
        self.announce(format!("redid {}", step.what));
        self.restore(step);
    }

    pub(in crate::app) fn reset(&mut self) {
        let start = &self.history.start;
        if start.data.options == self.inflow.data.options
            && self.view.is_arranged_as(&start.view.rebased(&self.view.file_table()))
        {
            return self.note("nothing to reset");
        }
        self.checkpoint("reset");
        self.restore(self.history.start.clone());
    }

    fn restore(&mut self, step: Step) {
        // The same options may have given a newer table since.
        if step.data.options == self.inflow.data.options {
            self.view = step.view.rebased(&self.view.file_table());
        } else {
            self.view = step.view.clone();
            self.return_to(step.data);
        }
        // A saved view comes with lines of its own, which it keeps while nothing else has changed.
        if step.area != self.area || !step.view.source.is(&self.view.source) {
            self.view.settings.lines = Some(self.lines());
        }
        self.cursor.follow(&self.view);
        let settings = self.view.settings;
        let still_fits = |scene: &Arc<Scene>| {
            scene.view.source.is(&self.view.source)
                && (!settings.follows_lines() || scene.view.settings.lines == settings.lines)
        };
        match step.scene.filter(still_fits) {
            Some(scene) => self.engine.adopt(scene),
            None => self.engine.request(None, Orders::FILE),
        }
    }
}
