//! Commands that order and hide rows and streams.

use super::App;
use crate::options::{Order, Solver};
use crate::order::sort;
use crate::table::pick;
use crate::terminal::keymap::stepped;
use crate::text::clip;
use crate::view::{RowHeights, View};

impl App {
    pub(super) fn move_row_by(&mut self, step: isize) {
        let place = stepped(self.cursor.row, step, self.cursor.rows.len());
        if place == self.cursor.row {
            return self.note(if step > 0 { "the row is at the bottom" } else { "the row is at the top" });
        }
        self.checkpoint(if step > 0 { "moved down" } else { "moved up" });
        self.carry_row(place);
    }

    /// No order of the rows can be refused, so this needs none of an edit's checks.
    pub(super) fn carry_row(&mut self, place: usize) {
        self.view.rows.move_to(self.cursor.source_row(), self.cursor.rows[place]);
        (self.view.order_proven, self.view.settings.lines) = (None, Some(self.lines()));
        self.cursor.carry_to(place);
        self.engine.request(None, Order::File);
    }

    pub(super) fn take_advice(&mut self) {
        self.refresh();
        if self.engine.is_busy() {
            return self.note("no advice until the solver has finished");
        }
        match self.advisor.wait_for(&self.engine.scene, self.cursor.row).best {
            Some((place, _)) => self.move_row_by(place as isize - self.cursor.row as isize),
            None => self.note("moving this row alone gains nothing; o searches whole orders"),
        }
    }

    pub(super) fn move_stream(&mut self, step: isize) {
        let (streams, stream) = (&self.cursor.streams, self.cursor.source_stream());
        let other = streams[stepped(self.cursor.stream, step, streams.len())];
        if other == stream {
            return self.note(if step > 0 { "the stream is the last" } else { "the stream is the first" });
        }
        self.edit(if step > 0 { "moved right" } else { "moved left" }, |view| view.streams.move_to(stream, other));
    }

    fn stream_name(&self) -> String {
        clip(self.view.source.column_label(self.cursor.source_stream()), 14)
    }

    pub(super) fn hide_stream(&mut self) {
        let (stream, source) = (self.cursor.source_stream(), &self.view.source);
        if !self.cursor.streams.iter().any(|&other| other != stream && source.column_sum(other) > 0.0) {
            return self.note("this is the last stream with any area; X shows all");
        }
        self.edit(&format!("hid {}", self.stream_name()), |view| _ = view.streams.hidden.insert(stream));
    }

    pub(super) fn show_all(&mut self) {
        if self.view.rows.hidden.is_empty() && self.view.streams.hidden.is_empty() {
            return self.note("nothing is hidden");
        }
        self.edit("showed all", View::show_all);
    }

    fn sort(&mut self, what: &str, order: &[usize]) {
        let rows = pick(&self.cursor.rows, order);
        self.edit(what, |view| view.set_drawn_rows(&rows));
    }

    pub(super) fn sort_by_stream(&mut self, largest_first: bool) {
        let values = pick(self.view.source.column(self.cursor.source_stream()), &self.cursor.rows);
        self.sort(&format!("by {}", self.stream_name()), &sort::by_value(&values, largest_first));
    }

    /// A search also switches to a solver that shows what it gains.
    pub(super) fn order_rows(&mut self, order: Order) {
        self.refresh();
        let (table, solver) = (self.engine.scene.layout().table().clone(), self.view.settings.solver);
        match order {
            Order::File => _ = self.edit("file order", |view| view.rows.order = (0..view.source.rows()).collect()),
            Order::Total => self.sort("by total", &sort::by_value(table.row_sums(), true)),
            Order::Label => match sort::by_label(table.row_labels(), self.view.settings.date_order) {
                Ok(order) => self.sort("by label", &order),
                Err(ambiguity) => self.alert(ambiguity),
            },
            Order::MinSplits if solver != Solver::Packed => {
                self.edit_and_order("min-splits, now packed", order, |view| view.settings.solver = Solver::Packed);
            }
            Order::MinArea if solver == Solver::Packed => {
                self.edit_and_order("min-area, now calm", order, |view| {
                    (view.settings.solver, view.rows.heights) = (Solver::Calm, RowHeights::Proportional);
                });
            }
            Order::MinArea | Order::MinSplits => _ = self.edit_and_order(order.name(), order, |_| {}),
        }
    }
}
