//! Commands that order and hide rows and streams.

use crate::app::App;
use crate::app::state::advisor::Topic;
use crate::order::sort;
use crate::solve::options::Orders;
use crate::support::text::clip;
use crate::table::Dimension;
use crate::table::pick;
use crate::terminal::keymap::stepped;
use crate::view::View;

impl App {
    pub(in crate::app) fn move_row_by(&mut self, step: isize) {
        if !self.cursor.marked.is_empty() {
            return self.move_block_by(step);
        }
        self.move_selected_row_by(step);
    }

    fn move_selected_row_by(&mut self, step: isize) {
        let place = stepped(self.cursor.row, step, self.cursor.rows.len());
        if place == self.cursor.row {
            return self.note(if step > 0 {
                "the row is at the bottom"
            } else {
                "the row is at the top"
            });
        }
        self.checkpoint(if step > 0 { "moved down" } else { "moved up" });
        self.carry_row(place);
    }

    /// No order of the rows can be refused, so this needs none of an edit's checks.
    pub(in crate::app) fn carry_row(&mut self, place: usize) {
        self.view
            .rows
            .move_to(self.cursor.source_row(), self.cursor.rows[place]);
        self.view.settings.lines = Some(self.lines());
        self.cursor.carry_to(place);
        self.engine.request(None, Orders::FILE);
    }

    pub(in crate::app) fn take_advice(&mut self, dimension: Dimension) {
        self.refresh();
        if self.engine.is_busy() {
            return self.note("no advice until the solver has finished");
        }
        match (
            self.advisor
                .wait_for(&self.engine.scene, self.advice_topic(dimension))
                .best,
            dimension,
        ) {
            (Some((place, _)), Dimension::Rows) => {
                self.move_selected_row_by(place as isize - self.cursor.row as isize)
            }
            (Some((place, _)), Dimension::Streams) => {
                self.move_stream(place as isize - self.cursor.stream as isize)
            }
            (None, Dimension::Rows) => {
                self.note("moving this row alone gains nothing; o searches whole orders")
            }
            (None, Dimension::Streams) => {
                self.note("moving this stream alone gains nothing; O searches whole orders")
            }
        }
    }

    pub(in crate::app) fn advice_topic(&self, dimension: Dimension) -> Topic {
        Topic {
            dimension,
            place: if dimension == Dimension::Rows {
                self.cursor.row
            } else {
                self.cursor.stream
            },
            unbroken: self.unbroken,
        }
    }

    pub(in crate::app) fn move_stream(&mut self, step: isize) {
        let (streams, stream) = (&self.cursor.streams, self.cursor.source_stream());
        let other = streams[stepped(self.cursor.stream, step, streams.len())];
        if other == stream {
            return self.note(if step > 0 {
                "the stream is the last"
            } else {
                "the stream is the first"
            });
        }
        self.edit(
            if step > 0 {
                "moved right"
            } else {
                "moved left"
            },
            |view| view.streams.move_to(stream, other),
        );
    }

    fn stream_name(&self) -> String {
        clip(
            self.view.stream_labels().get(self.cursor.source_stream()),
            14,
        )
    }

    pub(in crate::app) fn hide_stream(&mut self) {
        let (stream, source) = (self.cursor.source_stream(), self.view.source());
        if !self
            .cursor
            .streams
            .iter()
            .any(|&other| other != stream && source.column_sum(other) > 0.0)
        {
            return self.note("this is the last stream with any area; X shows all");
        }
        self.edit(&format!("hid {}", self.stream_name()), |view| {
            _ = view.streams.hidden.insert(stream)
        });
    }

    pub(in crate::app) fn show_all(&mut self) {
        if self.view.rows.hidden.is_empty() && self.view.streams.hidden.is_empty() {
            return self.note("nothing is hidden");
        }
        self.edit("showed all", View::show_all);
    }

    fn sort(&mut self, what: &str, order: &[usize]) {
        let rows = pick(&self.cursor.rows, order);
        self.edit(what, |view| view.set_drawn_rows(&rows));
    }

    pub(in crate::app) fn sort_by_stream(&mut self, largest_first: bool) {
        let (source, rows) = (self.view.source(), &self.cursor.rows);
        let shown = |&row: &usize| {
            let sum = || {
                self.cursor
                    .streams
                    .iter()
                    .map(|&stream| source.value(row, stream))
                    .sum::<f64>()
            };
            source.value(row, self.cursor.source_stream())
                / if self.view.settings.shares {
                    sum().max(f64::MIN_POSITIVE)
                } else {
                    1.0
                }
        };
        let mut order = sort::by_value(&Vec::from_iter(rows.iter().map(shown)), largest_first);
        let other = source.row_labels().before_other();
        order.sort_by_key(|&place| rows[place] == other);
        self.sort(&format!("by {}", self.stream_name()), &order);
    }
}
