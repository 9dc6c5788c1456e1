//! Edits, and undoing them.

use std::sync::Arc;

use ratatui::layout::Rect;

use crate::app::data::Data;
use crate::app::{App, Change};
use crate::solve::options::Orders;

use crate::view::{Scene, View};

/// So many of the latest steps keep their scenes, so that undo need not wait for a solver.
const KEPT_SCENES: usize = 20;

#[derive(Clone)]
pub(in crate::app) struct Step {
    view: View,
    scene: Option<Arc<Scene>>,
    data: Arc<Data>,
    area: Rect,
    /// The edit between this view and the current one.
    what: String,
}

impl Step {
    pub fn chart(&self) -> (&View, &Data) {
        (&self.view, &self.data)
    }
}

pub(in crate::app) struct History {
    undone: Vec<Step>,
    done: Vec<Step>,
    start: Step,
    /// As last written, or else as opened.
    pub saved: View,
    /// A search that the command line asked for is part of the start.
    is_starting: bool,
    /// Whether all of the input has been drawn yet, which is when `--order` applies.
    pub has_been_whole: bool,
    /// The latest change of options, should it give no table: its place among the steps, and what could be redone.
    trial: Option<(usize, Vec<Step>)>,
}

impl History {
    pub fn new(view: &View, scene: Option<Arc<Scene>>, data: Arc<Data>, area: Rect, is_starting: bool) -> Self {
        let start = Step { view: view.clone(), scene, data, area, what: "reset".into() };
        Self {
            undone: Vec::new(),
            done: Vec::new(),
            start,
            saved: view.clone(),
            is_starting,
            has_been_whole: false,
            trial: None,
        }
    }

    /// Whether the user has changed anything.
    pub fn is_begun(&self) -> bool {
        !self.done.is_empty() || !self.undone.is_empty()
    }

    pub fn is_at_start(&self, view: &View) -> bool {
        view.notes == self.start.view.notes && view.is_arranged_as(&self.start.view.rebased(&view.file_table()))
    }

    pub fn note_search(&mut self, view: &View, is_running: bool) {
        if self.is_starting {
            (self.start.view, self.saved, self.is_starting) = (view.clone(), view.clone(), is_running);
        }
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
        self.test_of_unsaved()(view)
    }

    /// The same, to be asked later.
    pub fn test_of_unsaved(&self) -> impl Fn(&View) -> bool + use<> {
        let safe = [self.saved.clone(), self.start.view.clone()];
        move |view| safe.iter().all(|other| !view.has_axes_of(&other.rebased(&view.file_table())))
    }
}

impl App {
    pub(in crate::app) fn current_step(&self, what: &str) -> Step {
        Step {
            view: self.view.clone(),
            scene: self.engine.cached_scene(),
            data: self.input.data.clone(),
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

    /// The same for a change of options, which `take_back` can make as if it had never been.
    pub(in crate::app) fn checkpoint_on_trial(&mut self, what: &str) {
        self.history.trial = Some((self.history.done.len(), std::mem::take(&mut self.history.undone)));
        self.checkpoint(what);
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

    /// Says why not, if the step needs input that can no longer be read again.
    fn is_out_of_reach(&mut self, step: Option<Arc<Data>>) -> bool {
        let needs_input = step.is_some_and(|data| data.options != self.input.data.options && !data.is_whole);
        let loss = self.input.source.loss().filter(|_| needs_input);
        loss.map(|loss| self.alert(format!("the chart cannot change: {loss}"))).is_some()
    }

    pub(in crate::app) fn undo(&mut self) {
        if self.is_out_of_reach(self.history.done.last().map(|step| step.data.clone())) {
            return;
        }
        let Some(step) = self.history.done.pop() else { return self.note("nothing to undo") };
        let current = self.current_step(&step.what);
        self.history.undone.push(current);
        self.announce(format!("undid {}", step.what));
        self.restore(step);
    }

    /// Undoes a step that came to nothing, and forgets it.
    pub(in crate::app) fn take_back(&mut self) {
        let done = &mut self.history.done;
        if let Some((place, undone)) = self.history.trial.take().filter(|(place, _)| *place < done.len()) {
            // Edits that were made meanwhile stay, on the table that they were made of.
            let data = done.remove(place).data;
            done[place..].iter_mut().for_each(|later| later.data = data.clone());
            if place == done.len() {
                self.history.undone = undone;
            }
            self.return_to(data);
        } else {
            self.return_to(self.input.data.clone());
        }
        self.change = None;
    }

    pub(in crate::app) fn redo(&mut self) {
        if self.is_out_of_reach(self.history.undone.last().map(|step| step.data.clone())) {
            return;
        }
        let Some(step) = self.history.undone.pop() else { return self.note("nothing to redo") };
        let current = self.current_step(&step.what);
        self.history.done.push(current);
        self.announce(format!("redid {}", step.what));
        self.restore(step);
    }

    /// Goes back to an earlier step as a new one, and says whether it could.
    pub(in crate::app) fn return_to_step(&mut self, step: Step) -> bool {
        let is_in_reach = !self.is_out_of_reach(Some(step.data.clone()));
        if is_in_reach {
            self.checkpoint(&step.what);
            self.restore(step);
        }
        is_in_reach
    }

    pub(in crate::app) fn reset(&mut self) {
        let start = &self.history.start;
        if start.data.options == self.input.data.options
            && self.view.is_arranged_as(&start.view.rebased(&self.view.file_table()))
        {
            return self.note("nothing to reset");
        }
        self.return_to_step(self.history.start.clone());
    }

    fn restore(&mut self, step: Step) {
        // The same options may have given a newer table since.
        if step.data.options == self.input.data.options {
            self.view = step.view.rebased(&self.view.file_table());
            Arc::make_mut(&mut self.input.data).opened_from.clone_from(&step.data.opened_from);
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
