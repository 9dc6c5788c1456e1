//! The views that undo and redo go back to.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::data::Data;
use crate::view::{Scene, View};

/// So many of the latest steps keep their scenes, so that undo need not wait for a solver.
const KEPT_SCENES: usize = 20;

#[derive(Clone)]
pub(in crate::app) struct Checkpoint {
    pub view: View,
    pub scene: Option<Arc<Scene>>,
    pub data: Arc<Data>,
    pub area: Rect,
    /// The edit between this view and the current one.
    pub what: String,
}

impl Checkpoint {
    pub fn chart(&self) -> (&View, &Data) {
        (&self.view, &self.data)
    }
}

#[derive(Clone, Copy)]
pub(in crate::app) enum Direction {
    Back,
    Forth,
}

pub(in crate::app) struct History {
    undone: Vec<Checkpoint>,
    done: Vec<Checkpoint>,
    start: Checkpoint,
    /// As last written, or else as opened.
    pub saved: View,
    /// A search that the command line asked for is part of the start.
    is_starting: bool,
    /// Whether all of the input has been drawn yet, which is when `--order` applies.
    pub has_been_whole: bool,
    /// The latest change of options, should it give no table: its place among the steps, and what could be redone.
    trial: Option<(usize, Vec<Checkpoint>)>,
}

impl History {
    pub fn new(
        view: &View,
        scene: Option<Arc<Scene>>,
        data: Arc<Data>,
        area: Rect,
        is_starting: bool,
    ) -> Self {
        let start = Checkpoint {
            view: view.clone(),
            scene,
            data,
            area,
            what: "reset".into(),
        };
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

    pub fn start(&self) -> &Checkpoint {
        &self.start
    }

    /// Notes what an edit is about to change.
    pub fn push(&mut self, before: Checkpoint) {
        self.done.push(before);
        if let Some(old) = self.done.iter_mut().rev().nth(KEPT_SCENES) {
            old.scene = None;
        }
        self.undone.clear();
        self.is_starting = false;
    }

    pub fn next(&self, direction: Direction) -> Option<&Checkpoint> {
        [&self.done, &self.undone][direction as usize].last()
    }

    /// Goes to the next one in that direction, from which `current` can be reached again.
    pub fn leave(&mut self, direction: Direction, current: Checkpoint) {
        let (from, to) = match direction {
            Direction::Back => (&mut self.done, &mut self.undone),
            Direction::Forth => (&mut self.undone, &mut self.done),
        };
        to.extend(from.pop().map(|_| current));
    }

    /// The next edit is a change of options, which may give no table.
    pub fn begin_trial(&mut self) {
        self.trial = Some((self.done.len(), std::mem::take(&mut self.undone)));
    }

    /// Forgets that edit, and gives the data from before it. Edits that were made meanwhile stay.
    pub fn fail_trial(&mut self) -> Option<Arc<Data>> {
        let (place, undone) = self
            .trial
            .take()
            .filter(|(place, _)| *place < self.done.len())?;
        let data = self.done.remove(place).data;
        self.done[place..]
            .iter_mut()
            .for_each(|later| later.data = data.clone());
        if place == self.done.len() {
            self.undone = undone;
        }
        Some(data)
    }

    /// Whether the user has changed anything.
    pub fn is_begun(&self) -> bool {
        !self.done.is_empty() || !self.undone.is_empty()
    }

    pub fn is_at_start(&self, view: &View) -> bool {
        view.notes == self.start.view.notes
            && view.is_arranged_as(&self.start.view.rebased(view.file_table()))
    }

    pub fn note_search(&mut self, view: &View, is_running: bool) {
        if self.is_starting {
            (self.start.view, self.saved, self.is_starting) =
                (view.clone(), view.clone(), is_running);
        }
    }

    /// A table's file keeps the order of the rows, perhaps that of the streams, and no more.
    pub fn note_orders_saved(&mut self, view: &View, has_streams: bool) {
        let saved = &mut self.saved;
        *saved = saved.rebased(view.file_table());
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
        move |view| {
            safe.iter()
                .all(|other| !view.has_axes_of(&other.rebased(view.file_table())))
        }
    }
}
