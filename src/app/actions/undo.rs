//! Edits as undo steps, and going back and forth among them.

use std::sync::Arc;

use crate::app::screen::canvas;
use crate::app::state::data::Data;
use crate::app::state::history::{Checkpoint, Direction};
use crate::app::{App, Change};
use crate::solve::options::Orders;
use crate::view::{Scene, View};

impl App {
    pub(in crate::app) fn current_step(&self, what: &str) -> Checkpoint {
        Checkpoint {
            view: self.view.clone(),
            scene: self.engine.cached_scene(),
            data: self.input.data.clone(),
            area: self.area,
            what: what.into(),
        }
    }

    pub(in crate::app) fn announce(&mut self, what: String) {
        self.change = Some(Change {
            what,
            before: Some(self.engine.settled),
        });
    }

    /// Makes what follows one undo step.
    pub(in crate::app) fn checkpoint(&mut self, what: &str) {
        self.history.push(self.current_step(what));
        self.announce(what.into());
    }

    /// The same for a change of options, which `take_back` can make as if it had never been.
    pub(in crate::app) fn checkpoint_on_trial(&mut self, what: &str) {
        self.history.begin_trial();
        self.checkpoint(what);
    }

    /// Changes the view as one undo step. Says whether it did: a view that cannot be laid out is
    /// refused with the reason.
    pub(in crate::app) fn edit(&mut self, what: &str, change: impl FnOnce(&mut View)) -> bool {
        let mut view = self.view.clone();
        change(&mut view);
        // A search that is under way goes on under another solver.
        let orders = if view.has_axes_of(&self.view) {
            self.engine.order()
        } else {
            Orders::FILE
        };
        self.edit_and_order(what, orders, |old| *old = view)
    }

    pub(in crate::app) fn edit_and_order(
        &mut self,
        what: &str,
        order: Orders,
        change: impl FnOnce(&mut View),
    ) -> bool {
        let mut view = self.view.clone();
        change(&mut view);
        view.settings.lines = Some(canvas::plot_lines(&view, self.area));
        let checked = view.stage().and_then(|stage| {
            crate::order::check_size(&stage.problem.table, order).map(|()| stage)
        });
        let Ok(stage) = checked.map_err(|error| self.alert(error)) else {
            return false;
        };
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
    fn is_out_of_reach(&mut self, data: &Data) -> bool {
        let needs_input = data.options != self.input.data.options && !data.is_whole;
        let loss = self.input.source.loss().filter(|_| needs_input);
        loss.map(|loss| self.alert(format!("the chart cannot change: {loss}")))
            .is_some()
    }

    pub(in crate::app) fn undo(&mut self) {
        self.travel(Direction::Back, ["nothing to undo", "undid"]);
    }

    pub(in crate::app) fn redo(&mut self) {
        self.travel(Direction::Forth, ["nothing to redo", "redid"]);
    }

    fn travel(&mut self, direction: Direction, [nothing, verb]: [&str; 2]) {
        let Some(next) = self.history.next(direction).cloned() else {
            return self.note(nothing);
        };
        if !self.is_out_of_reach(&next.data) {
            self.history.leave(direction, self.current_step(&next.what));
            self.announce(format!("{verb} {}", next.what));
            self.restore(next);
        }
    }

    /// Undoes a change of options that gave no table, and forgets it.
    pub(in crate::app) fn take_back(&mut self) {
        let data = self
            .history
            .fail_trial()
            .unwrap_or_else(|| self.input.data.clone());
        self.return_to(data);
        self.change = None;
    }

    /// Goes back to an earlier step as a new one, and says whether it could.
    pub(in crate::app) fn return_to_step(&mut self, step: Checkpoint) -> bool {
        let is_in_reach = !self.is_out_of_reach(&step.data);
        if is_in_reach {
            self.checkpoint(&step.what);
            self.restore(step);
        }
        is_in_reach
    }

    pub(in crate::app) fn reset(&mut self) {
        let start = self.history.start().clone();
        if start.data.options == self.input.data.options
            && self
                .view
                .is_arranged_as(&start.view.rebased(self.view.file_table()))
        {
            return self.note("nothing to reset");
        }
        self.return_to_step(start);
    }

    fn restore(&mut self, step: Checkpoint) {
        // The same options may have given a newer table since.
        if step.data.options == self.input.data.options {
            self.view = step.view.rebased(self.view.file_table());
            Arc::make_mut(&mut self.input.data)
                .opened_from
                .clone_from(&step.data.opened_from);
        } else {
            self.view = step.view.clone();
            self.return_to(step.data);
        }
        // A saved view keeps the screen height that it was laid out for, until the screen or the table changes.
        if step.area != self.area || !step.view.source().is(self.view.source()) {
            self.view.settings.lines = Some(self.lines());
        }
        self.cursor.follow(&self.view);
        let settings = self.view.settings;
        let still_fits = |scene: &Arc<Scene>| {
            scene.view.source().is(self.view.source())
                && (!settings.lines_in_use().is_some()
                    || scene.view.settings.lines == settings.lines)
        };
        match step.scene.filter(still_fits) {
            Some(scene) => self.engine.adopt(scene),
            None => self.engine.request(None, Orders::FILE),
        }
    }
}
