//! Getting to a row: finding, zooming and the mouse.

use ratatui::layout::Position;

use crate::app::state::prompt::{Prompt, PromptKind};
use crate::app::typed::folded;
use crate::app::{App, Mode};
use crate::support::text::quoted;
use crate::terminal::Mouse;

impl App {
    pub(in crate::app) fn ask_to_find(&mut self) {
        let carried = if let Mode::Carrying(carried) = self.mode {
            Some(carried)
        } else {
            None
        };
        self.mode = Mode::Prompt(Prompt {
            kind: PromptKind::Find {
                from: self.cursor.row,
                carried,
            },
            text: String::new(),
        });
    }

    /// The first row that passes the test, from `from` on and round the end.
    fn search(&self, from: usize, direction: isize, test: impl Fn(&str) -> bool) -> Option<usize> {
        let rows = &self.cursor.rows;
        let place = |step: usize| {
            (from
                + if direction > 0 {
                    step
                } else {
                    rows.len() - step
                })
                % rows.len()
        };
        (0..rows.len())
            .map(place)
            .find(|&place| test(&folded(self.view.row_labels().get(rows[place]))))
    }

    /// A whole label comes before a part of one, so that every row can be reached by its name.
    pub(in crate::app) fn find(&mut self, query: &str, from: usize) {
        let wanted = folded(query);
        let found = self.search(from, 1, |label| label == wanted && !label.is_empty());
        self.go_to_match(
            found.or_else(|| self.search(from, 1, |label| label.contains(&wanted))),
            query,
        );
    }

    pub(in crate::app) fn find_again(&mut self, direction: isize) {
        if self.query.is_empty() {
            return self.note("nothing to find again; / finds a row");
        }
        let (query, wanted) = (self.query.clone(), folded(&self.query));
        let from = (self.cursor.row + self.cursor.rows.len()).wrapping_add_signed(direction);
        self.go_to_match(
            self.search(from, direction, |label| label.contains(&wanted)),
            &query,
        );
    }

    fn go_to_match(&mut self, found: Option<usize>, query: &str) {
        match found {
            Some(place) => self.cursor.row = place,
            None => self.alert(format!("no row matches {}", quoted(query))),
        }
    }

    /// In halves, down to a row a line, and further only while some row is thinner than a line.
    pub(in crate::app) fn zoom(&mut self, direction: isize) {
        self.refresh();
        self.cursor.scroll_into_view();
        let (shown, lines) = (self.cursor.shown(), usize::from(self.lines()).max(1));
        let heights = &self.engine.scene.layout().heights()[self.cursor.window()];
        let line = heights.iter().sum::<f64>() / lines as f64;
        match direction {
            ..0 if !self.cursor.is_zoomed() => self.note("all rows are shown"),
            ..0 => self.cursor.zoom_to(shown * 2),
            _ if shown > lines => self.cursor.zoom_to(shown.div_ceil(2).max(lines)),
            _ if heights.iter().any(|&height| height < line * 0.999) => {
                self.cursor.zoom_to(shown.div_ceil(2))
            }
            _ => self.go_inside(),
        }
    }

    pub(in crate::app) fn point(&mut self, action: Mouse, position: Position) {
        let (row, stream) = self.canvas.cell_at(position).unzip();
        // The picture may be a frame behind the view.
        let row = row.filter(|&row| row < self.cursor.rows.len());
        match (action, row) {
            (Mouse::Wheel(direction), _) => self.cursor.scroll(direction, self.lines()),
            (Mouse::Press, Some(row)) if self.canvas.has_line(position.y) => {
                self.cursor.row = row;
                if !matches!(self.mode, Mode::Carrying(_)) {
                    self.mode = Mode::Dragging { has_moved: false };
                }
                self.cursor.stream = stream
                    .flatten()
                    .unwrap_or(self.cursor.stream)
                    .min(self.cursor.streams.len() - 1);
            }
            (Mouse::Drag, Some(row)) if row != self.cursor.row => {
                let Mode::Dragging { has_moved } = self.mode else {
                    return;
                };
                if !has_moved {
                    self.has_moved = true;
                    self.checkpoint("dragged");
                }
                self.mode = Mode::Dragging { has_moved: true };
                self.carry_row(row);
            }
            (Mouse::Drag, _) => {}
            (Mouse::Press | Mouse::Release, _) => drop(
                self.mode
                    .leave_if(|mode| matches!(mode, Mode::Dragging { .. })),
            ),
        }
    }
}
