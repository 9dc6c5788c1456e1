//! Marking rows, and moving, carrying and hiding them together.

use crate::app::commands::Command;
use crate::app::state::cursor::Carried;
use crate::app::{App, Mode};
use crate::support::text::{clip, counted};
use crate::terminal::keymap::stepped;

impl App {
    pub(in crate::app) fn toggle_mark(&mut self) {
        let row = self.cursor.source_row();
        if !self.cursor.marked.remove(&row) {
            self.cursor.marked.insert(row);
        }
    }

    /// The marked rows and the others, both in drawing order.
    fn block(&self) -> (Vec<usize>, Vec<usize>) {
        self.cursor
            .rows
            .iter()
            .partition(|row| self.cursor.marked.contains(row))
    }

    /// Gathers the block after so many of the other rows.
    fn put_block(&mut self, verb: &str, place: usize) -> bool {
        let (block, others) = self.block();
        let rows = [&others[..place], &block, &others[place..]].concat();
        rows != self.cursor.rows
            && self.edit(&format!("{verb} {}", counted(block.len(), "row")), |view| {
                view.set_drawn_rows(&rows)
            })
    }

    /// Marked rows that are apart gather at the one that leads.
    pub(in crate::app) fn move_block_by(&mut self, step: isize) {
        let (rows, marked) = (&self.cursor.rows, &self.cursor.marked);
        let is_marked = |row: &usize| marked.contains(row);
        let leader = if step > 0 {
            rows.iter()
                .rposition(is_marked)
                .map(|last| last + 1 - marked.len())
        } else {
            rows.iter().position(is_marked)
        };
        if !self.put_block(
            "moved",
            stepped(leader.unwrap_or(0), step, rows.len() - marked.len() + 1),
        ) {
            self.note(if step > 0 {
                "the rows are at the bottom"
            } else {
                "the rows are at the top"
            });
        }
    }

    pub(in crate::app) fn pick_up(&mut self) {
        self.mode = Mode::Carrying(Carried {
            were_marked: !self.cursor.marked.is_empty(),
        });
        if self.cursor.marked.is_empty() {
            self.toggle_mark();
        }
    }

    /// Says whether the command was one for the rows being carried. Any but a move of the
    /// selection ends the carrying.
    pub(in crate::app) fn carry(&mut self, command: Command) -> bool {
        use Command::*;
        let Mode::Carrying(carried) = self.mode else {
            return false;
        };
        if matches!(
            command,
            Row(_) | Page(_) | EndRow(_) | Find | FindAgain(_) | Zoom(_) | Stream(_)
        ) {
            return false;
        }
        self.mode = Mode::Chart;
        let first = self
            .cursor
            .rows
            .iter()
            .position(|row| self.cursor.marked.contains(row))
            .filter(|_| command == Carry);
        if let Some(first) = first {
            // The block takes the selected row's place, as if it had been moved there step by step.
            let (row, passed) = (
                self.cursor.rows[first],
                &self.cursor.rows[..self.cursor.row + usize::from(self.cursor.row > first)],
            );
            self.put_block(
                "carried",
                passed
                    .iter()
                    .filter(|row| !self.cursor.marked.contains(row))
                    .count(),
            );
            self.cursor.row = self
                .cursor
                .rows
                .iter()
                .position(|&other| other == row)
                .unwrap_or(0);
        }
        if !carried.were_marked {
            self.cursor.marked.clear();
        }
        matches!(command, Carry | Cancel)
    }

    pub(in crate::app) fn hide_rows(&mut self) {
        let rows = if self.cursor.marked.is_empty() {
            vec![self.cursor.source_row()]
        } else {
            self.block().0
        };
        if rows.len() == self.cursor.rows.len() {
            return self.note("no row would be left; X shows all");
        }
        let what = if let [row] = rows[..] {
            clip(self.view.row_labels().get(row), 14)
        } else {
            counted(rows.len(), "row")
        };
        self.edit(&format!("hid {what}"), |view| view.rows.hidden.extend(rows));
    }
}
