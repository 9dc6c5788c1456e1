//! What the mouse does on the chart.

use super::actions::navigate;
use super::commands::Command;
use super::document::Viewport;
use crate::app::App;
use crate::terminal::Mouse;
use ratatui::layout::Position;

#[derive(PartialEq)]
pub(super) enum Drag {
    Pressed,
    Moved,
}

impl App {
    pub(super) fn point(&mut self, action: Mouse, position: Position) {
        let document = &mut self.document;
        // The picture may be a frame behind the view.
        let cell = self
            .canvas
            .cell_at(position)
            .filter(|&(row, _)| row < document.cursor.rows.len());
        match (action, cell) {
            (Mouse::Wheel(direction), _) => navigate::scroll(document, direction, Viewport::wheel),
            (Mouse::Press, Some((row, stream))) if self.canvas.has_line(position.y) => {
                let cursor = &mut document.cursor;
                cursor.row = row;
                cursor.stream = stream
                    .unwrap_or(cursor.stream)
                    .min(cursor.streams.len() - 1);
                self.drag = cursor.carried.is_none().then_some(Drag::Pressed);
            }
            (Mouse::Drag, Some((row, _))) if row != document.cursor.row && self.drag.is_some() => {
                navigate::drag_to(document, row, self.drag == Some(Drag::Pressed));
                self.drag = Some(Drag::Moved);
                self.advisor.note_command(Command::MoveRow(0));
            }
            (Mouse::Drag, _) => {}
            (Mouse::Press | Mouse::Release, _) => self.drag = None,
        }
    }
}
