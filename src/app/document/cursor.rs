//! The selected cell, and the marked rows.

use std::collections::BTreeSet;

use std::sync::Arc;

use super::viewport::{Viewport, Zoom};
use crate::table::{Dimension, Labels};
use crate::terminal::keymap::stepped;
use crate::view::{Scene, View};

#[derive(Clone)]
pub struct Cursor {
    /// The source's index of each drawn row, and of each shown stream.
    pub rows: Arc<Vec<usize>>,
    pub streams: Vec<usize>,
    /// The selection, as places in those two.
    pub row: usize,
    pub stream: usize,
    pub viewport: Viewport,
    /// Rows of the source that move together.
    pub marked: BTreeSet<usize>,
    pub carried: Option<Carried>,
    /// A chart has been opened, whose largest cell is selected once it is there.
    pub seeks_largest: bool,
    /// No key has been pressed yet.
    pub is_untouched: bool,

    transposed: bool,
}

/// Rows that have been picked up, and wait for a place.
#[derive(Clone, Copy)]
pub struct Carried {
    /// Whether they were marked before, and so stay marked.
    pub were_marked: bool,
}

impl Cursor {
    /// Selects the first cell with a value.
    pub fn new(view: &View) -> Self {
        let rows = Arc::new(view.drawn_rows());
        let streams = view.shown_streams();
        let first_in = |row: usize| {
            streams
                .iter()
                .position(|&stream| view.value(rows[row], stream) > 0.0)
        };
        let (row, stream) = (0..rows.len())
            .find_map(|row| Some((row, first_in(row)?)))
            .unwrap_or_default();
        Self {
            rows,
            streams,
            row,
            stream,
            viewport: Viewport::default(),
            marked: BTreeSet::new(),
            carried: None,
            seeks_largest: false,
            is_untouched: true,

            transposed: view.transposed,
        }
    }

    /// Returns the place of the selected row, or of the selected stream.
    pub fn place(&self, dimension: Dimension) -> usize {
        match dimension {
            Dimension::Rows => self.row,
            Dimension::Streams => self.stream,
        }
    }

    pub fn source_row(&self) -> usize {
        self.rows[self.row]
    }

    /// Returns the marked rows of the source, or else the selected one.
    pub fn chosen_rows(&self) -> Vec<usize> {
        if self.marked.is_empty() {
            vec![self.source_row()]
        } else {
            self.marked.iter().copied().collect()
        }
    }

    pub fn source_stream(&self) -> usize {
        self.streams[self.stream]
    }

    /// Returns the selection's row and stream in a scene, which may be of an earlier view.
    pub fn place_in(&self, scene: &Scene) -> Option<(usize, usize)> {
        let find = |items: &[usize], place: usize, item: usize| {
            if items.get(place) == Some(&item) {
                Some(place)
            } else {
                items.iter().position(|&other| other == item)
            }
        };
        let row = find(&scene.solution.rows, self.row, self.source_row());
        let stream = find(&scene.solution.streams, self.stream, self.source_stream());
        row.zip(stream)
            .filter(|_| scene.view.transposed == self.transposed)
    }

    /// Stays with the selected cell from one view to the next, or else at its place. `rows` and
    /// `streams` are those that the new view draws.
    pub fn follow(&mut self, old: &View, new: &View, rows: Arc<Vec<usize>>, streams: Vec<usize>) {
        if !self.rows.is_empty() {
            let mut row = (self.row, self.source_row(), old.row_labels());
            let mut stream = (self.stream, self.source_stream(), old.stream_labels());
            if old.transposed != new.transposed {
                std::mem::swap(&mut row, &mut stream);
            }
            self.row = new_place(row, new.row_labels(), &rows);
            self.stream = new_place(stream, new.stream_labels(), &streams);
        }
        if !self.marked.is_empty() {
            if !old.has_source_of(new) {
                let indices = old.row_labels().find_in(new.row_labels());
                self.marked = self.marked.iter().filter_map(|&row| indices[row]).collect();
            }
            self.marked = rows
                .iter()
                .copied()
                .filter(|row| self.marked.contains(row))
                .collect();
        }
        self.rows = rows;
        self.streams = streams;
        self.transposed = new.transposed;
    }

    pub fn select_largest(&mut self, view: &View) {
        let cells = (0..self.rows.len())
            .flat_map(|row| (0..self.streams.len()).map(move |stream| (row, stream)));
        let value =
            |&(row, stream): &(usize, usize)| view.value(self.rows[row], self.streams[stream]);
        (self.row, self.stream) = cells
            .rev()
            .max_by(|a, b| value(a).total_cmp(&value(b)))
            .unwrap_or_default();
        self.viewport.zoom = Zoom::Natural;
    }

    /// Selects the row and the stream in these places, or the nearest.
    pub fn select(&mut self, [row, stream]: [usize; 2]) {
        self.row = row.min(self.rows.len() - 1);
        self.stream = stream.min(self.streams.len() - 1);
    }

    pub fn select_by(&mut self, step: isize) {
        self.row = stepped(self.row, step, self.rows.len());
    }

    pub fn select_stream_by(&mut self, step: isize) {
        self.stream = stepped(self.stream, step, self.streams.len());
    }
}

/// Finds an item among the new `items`, given its old place, its old index and the old labels.
fn new_place((place, item, old): (usize, usize, &Labels), new: &Labels, items: &[usize]) -> usize {
    let is_unmoved = old.len() == new.len() && old.get(item) == new.get(item);
    let item = if is_unmoved {
        Some(item)
    } else {
        old.find_in(new)[item]
    };
    // Most edits leave the item in its place, which spares looking for it.
    if items.get(place).copied() == item && item.is_some() {
        return place;
    }
    items
        .iter()
        .position(|&other| Some(other) == item)
        .unwrap_or(place.min(items.len() - 1))
}
