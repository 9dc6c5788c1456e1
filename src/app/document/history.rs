//! The views that undo and redo go back to, and whether the present one is saved.

use std::sync::Arc;

use super::Data;
use crate::view::{RowHeights, View};

#[derive(Clone)]
pub struct Checkpoint {
    pub view: View,
    pub data: Arc<Data>,
    /// The edit between this view and the current one.
    pub what: String,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Undo,
    Redo,
}

impl Direction {
    pub fn verb(self) -> &'static str {
        match self {
            Self::Undo => "undid",
            Self::Redo => "redid",
        }
    }
}

pub struct History {
    done: Vec<Checkpoint>,
    undone: Vec<Checkpoint>,
    pub start: Checkpoint,
    /// The view as it was last written, or else as it was opened.
    pub saved: View,
    /// A search that the command line asked for is part of the start.
    is_starting: bool,
    /// The latest change of options: its place among the steps, and what could be redone before it.
    trial: Option<(usize, Vec<Checkpoint>)>,
}

impl History {
    pub fn new(view: &View, data: Arc<Data>, is_starting: bool) -> Self {
        Self {
            done: Vec::new(),
            undone: Vec::new(),
            start: Checkpoint {
                view: view.clone(),
                data,
                what: "reset".into(),
            },
            saved: view.clone(),
            is_starting,
            trial: None,
        }
    }

    /// Notes what an edit is about to change.
    pub(super) fn push(&mut self, before: Checkpoint) {
        self.done.push(before);
        self.undone.clear();
        self.is_starting = false;
    }

    /// Notes a change of options, which `fail_trial` forgets if they give no table.
    pub(super) fn push_on_trial(&mut self, before: Checkpoint) {
        self.trial = Some((self.done.len(), std::mem::take(&mut self.undone)));
        self.push(before);
    }

    /// Forgets the latest change of options, and returns the data from before it. Later edits stay.
    pub fn fail_trial(&mut self) -> Option<Arc<Data>> {
        let (place, undone) = self
            .trial
            .take()
            .filter(|(place, _)| *place < self.done.len())?;
        let data = self.done.remove(place).data;
        for later in &mut self.done[place..] {
            later.data = data.clone();
        }
        if place == self.done.len() {
            self.undone = undone;
        }
        Some(data)
    }

    pub fn next(&self, direction: Direction) -> Option<&Checkpoint> {
        match direction {
            Direction::Undo => self.done.last(),
            Direction::Redo => self.undone.last(),
        }
    }

    /// Drops the next checkpoint in that direction, and makes `current` the way back.
    pub(super) fn travel(&mut self, direction: Direction, current: Checkpoint) {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.done, &mut self.undone),
            Direction::Redo => (&mut self.undone, &mut self.done),
        };
        from.pop();
        to.push(current);
    }

    /// Replaces the heights that auto chose for one screen by those for another, wherever they
    /// stand.
    pub(super) fn refit(&mut self, old: &RowHeights, new: &RowHeights) {
        let steps = self
            .done
            .iter_mut()
            .chain(&mut self.undone)
            .chain([&mut self.start]);
        for view in steps.map(|step| &mut step.view).chain([&mut self.saved]) {
            if view.rows.heights == *old {
                view.rows.heights = new.clone();
            }
        }
    }

    /// Returns whether the user has changed anything.
    pub fn is_begun(&self) -> bool {
        !self.done.is_empty() || !self.undone.is_empty()
    }

    pub fn is_at_start(&self, view: &View) -> bool {
        view.notes == self.start.view.notes
            && view.is_arranged_as(&self.start.view.rebased(view.file_table()))
    }

    pub(super) fn note_search(&mut self, view: &View, is_running: bool) {
        if self.is_starting {
            self.start.view = view.clone();
            self.saved = view.clone();
            self.is_starting = is_running;
        }
    }

    /// Notes that the table was written. A table's file keeps the order of the rows, perhaps that
    /// of the streams, and no more.
    pub fn note_orders_saved(&mut self, view: &View, has_streams: bool) {
        self.saved = self.saved.rebased(view.file_table());
        if self.saved.transposed != view.transposed {
            self.saved.transpose();
        }
        self.saved.rows.order = view.rows.order.clone();
        if has_streams {
            self.saved.streams.order = view.streams.order.clone();
        }
    }

    pub fn is_unsaved(&self, view: &View) -> bool {
        self.unsaved_test()(view)
    }

    /// Returns `is_unsaved` as a closure, for the signal thread. A solver is one key away, so only
    /// order, heights and hiding count as work to lose.
    pub fn unsaved_test(&self) -> impl Fn(&View) -> bool + use<> {
        let safe = [self.saved.clone(), self.start.view.clone()];
        move |view| {
            safe.iter()
                .all(|other| !view.has_axes_of(&other.rebased(view.file_table())))
        }
    }
}
