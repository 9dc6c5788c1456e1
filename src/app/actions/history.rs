//! Going back to an earlier state: undo, redo, reset, and leaving an opened cell.

use std::sync::Arc;

use crate::app::document::{Checkpoint, Direction, Document, UndoStep};
use crate::app::reader::Reader;

pub fn travel(document: &mut Document, reader: &mut Reader, direction: Direction) {
    match (document.history.next(direction).cloned(), direction) {
        (Some(next), _) => {
            let step = UndoStep::Travel(direction, next.what.clone());
            return_to(document, reader, next, step);
        }
        (None, Direction::Undo) => document.note("nothing to undo"),
        (None, Direction::Redo) => document.note("nothing to redo"),
    }
}

pub fn reset(document: &mut Document, reader: &mut Reader) {
    let start = document.history.start.clone();
    if start.data.options == document.data().options
        && document.history.is_at_start(document.view())
    {
        return document.note("nothing to reset");
    }
    return_to(document, reader, start, UndoStep::New("reset".into()));
}

pub fn leave_cell(document: &mut Document, reader: &mut Reader) {
    let Some(left) = document.data().opened_from.clone() else {
        return document.note("nothing is open; . opens a cell");
    };
    let (checkpoint, mut cursor) = Arc::unwrap_or_clone(left);
    let left_view = checkpoint.view.clone();
    if return_to(document, reader, checkpoint, UndoStep::New("back".into())) {
        cursor.follow(
            &left_view,
            document.view(),
            document.cursor.rows.clone(),
            document.cursor.streams.clone(),
        );
        document.cursor = cursor;
    }
}

/// Returns whether the checkpoint could be reached. It cannot if it needs input that is no longer
/// kept.
fn return_to(
    document: &mut Document,
    reader: &mut Reader,
    checkpoint: Checkpoint,
    step: UndoStep,
) -> bool {
    let mut edit = document.draft(step);
    if checkpoint.data.options == edit.data.options {
        // The same options may have given a newer table since.
        edit.view = checkpoint.view.rebased(edit.view.file_table());
        Arc::make_mut(&mut edit.data)
            .opened_from
            .clone_from(&checkpoint.data.opened_from);
        return document.commit_or_alert(edit);
    }
    if let Some(loss) = reader.source.loss()
        && !checkpoint.data.is_whole
    {
        document.alert(format!("the chart cannot change: {loss}"));
        return false;
    }
    edit.view = checkpoint.view;
    edit.data = checkpoint.data;
    let is_reached = document.commit_or_alert(edit);
    if is_reached {
        reader.resume(document.data());
    }
    is_reached
}
