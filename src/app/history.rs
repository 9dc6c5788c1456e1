//! Edits, and undoing them.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{App, Change};
use crate::options::Order;
use crate::table::Table;
use crate::view::{Scene, View};

/// So many of the latest steps keep their scenes, so that undo need not wait for a solver.
const KEPT_SCENES: usize = 20;

#[derive(Clone)]
struct Step {
    view: View,
    scene: Option<Arc<Scene>>,
    area: Rect,
    /// The edit between this view and the current one.
    what: String,
}

pub(super) struct History {
    undone: Vec<Step>,
    done: Vec<Step>,
    start: Step,
    /// As last written, or else as opened.
    pub saved: View,
    /// A search that the command line asked for is part of the start.
    is_starting: bool,
    /// The file's latest table, if it was reloaded: older views are carried over to it on demand.
    pub reloaded: Option<Table>,
    /// The view as it was before a run of reloads with no edit between them.
    before_reloads: Option<View>,
}

impl History {
    pub fn new(view: &View, scene: Option<Arc<Scene>>, area: Rect, is_starting: bool) -> Self {
        let start = Step { view: view.clone(), scene, area, what: "reset".into() };
        Self {
            undone: Vec::new(),
            done: Vec::new(),
            start,
            saved: view.clone(),
            is_starting,
            reloaded: None,
            before_reloads: None,
        }
    }

    pub fn note_search(&mut self, view: &View, is_running: bool) {
        if self.is_starting {
            (self.start.view, self.saved, self.is_starting) = (view.clone(), view.clone(), is_running);
        }
    }

    fn carried_over(&self, view: &View) -> View {
        self.reloaded.as_ref().map_or_else(|| view.clone(), |table| view.rebased(table))
    }

    /// The view for a new version of the file. A row that one version lacked, perhaps because it
    /// was cut short, gets its place and height back with the next.
    pub fn reloading(&mut self, view: &View, table: &Table) -> View {
        let earlier = self.before_reloads.take().filter(|earlier| view.is_arranged_as(&self.carried_over(earlier)));
        self.before_reloads.insert(earlier.unwrap_or_else(|| view.clone())).rebased(table)
    }

    /// A solver is one key away, so only order, heights and hiding count as work to lose.
    pub fn is_unsaved(&self, view: &View) -> bool {
        let differs = |other: &View| !view.has_axes_of(&self.carried_over(other));
        differs(&self.saved) && differs(&self.start.view)
    }
}

impl App {
    fn current_step(&self, what: &str) -> Step {
        Step { view: self.view.clone(), scene: self.engine.keepsake(), area: self.area, what: what.into() }
    }

    fn announce(&mut self, what: String) {
        self.change = Some(Change { what, before: self.engine.settled });
    }

    /// Makes what follows one undo step.
    pub(super) fn checkpoint(&mut self, what: &str) {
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
    pub(super) fn edit(&mut self, what: &str, change: impl FnOnce(&mut View)) -> bool {
        self.edit_and_order(what, Order::File, change)
    }

    pub(super) fn edit_and_order(&mut self, what: &str, order: Order, change: impl FnOnce(&mut View)) -> bool {
        let mut view = self.view.clone();
        change(&mut view);
        view.settings.lines = Some(super::canvas::plot_lines(&view, self.area));
        view.order_proven = None;
        let checked =
            view.stage().and_then(|stage| crate::order::check_size(&stage.problem.table, order).map(|()| stage));
        let Ok(stage) = checked.map_err(|error| self.alert(error)) else { return false };
        if order == Order::File && view.is_arranged_as(&self.view) {
            self.announce(what.into());
        } else {
            self.checkpoint(what);
        }
        self.view = view;
        self.cursor.follow(&self.view);
        self.engine.request(Some(stage), order);
        true
    }

    pub(super) fn undo(&mut self) {
        let Some(step) = self.history.done.pop() else { return self.note("nothing to undo") };
        let current = self.current_step(&step.what);
        self.history.undone.push(current);
        self.announce(format!("undid {}", step.what));
        self.restore(step);
    }

    pub(super) fn redo(&mut self) {
        let Some(step) = self.history.undone.pop() else { return self.note("nothing to redo") };
        let current = self.current_step(&step.what);
        self.history.done.push(current);
        self.announce(format!("redid {}", step.what));
        self.restore(step);
    }

    pub(super) fn reset(&mut self) {
        if self.view.is_arranged_as(&self.history.carried_over(&self.history.start.view)) {
            return self.note("nothing to reset");
        }
        self.checkpoint("reset");
        self.restore(self.history.start.clone());
    }

    fn restore(&mut self, step: Step) {
        self.view = self.history.carried_over(&step.view);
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
            None => self.engine.request(None, Order::File),
        }
    }
}
