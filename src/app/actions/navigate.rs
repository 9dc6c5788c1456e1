//! Getting to a row: finding, zooming and the mouse.

use crate::app::document::{Document, UndoStep, Viewport};
use crate::app::typed::folded;
use crate::support::text::quoted;
use crate::table::Dimension;
use crate::view::Scene;

/// Returns the first row or stream whose folded label passes the test, from `from` on and round the
/// end.
fn search(
    document: &Document,
    dimension: Dimension,
    from: usize,
    direction: isize,
    test: impl Fn(&str) -> bool,
) -> Option<(Dimension, usize)> {
    let items = [&document.cursor.rows, &document.cursor.streams][dimension as usize];
    let labels = document.view().labels(dimension);
    let place = |step: usize| {
        (from
            + if direction > 0 {
                step
            } else {
                items.len() - step
            })
            % items.len()
    };
    let found = (0..items.len())
        .map(place)
        .find(|&place| test(&folded(labels.get(items[place]))))?;
    Some((dimension, found))
}

/// Looks from the places of a row and a stream. A whole label comes before a part of one, so that
/// each can be reached by its name, and a row before a stream.
pub fn find(document: &mut Document, query: &str, from: [usize; 2]) {
    let wanted = folded(query);
    let among_both = |test: &dyn Fn(&str) -> bool| {
        Dimension::BOTH
            .into_iter()
            .find_map(|side| search(document, side, from[side as usize], 1, test))
    };
    let whole = among_both(&|label| label == wanted && !label.is_empty());
    let found = whole.or_else(|| among_both(&|label| label.contains(&wanted)));
    if found.is_some() {
        document.cursor.select(from);
    }
    go_to(document, found, query);
}

pub fn find_again(document: &mut Document, direction: isize) {
    let query = document.query.clone();
    if query.is_empty() {
        return document.note("nothing to find again; / finds a row or a stream");
    }
    let wanted = folded(&query);
    let dimension = document.found_in;
    let count = [document.cursor.rows.len(), document.cursor.streams.len()][dimension as usize];
    let from = (document.cursor.place(dimension) + count).wrapping_add_signed(direction);
    let found = search(document, dimension, from, direction, |label| {
        label.contains(&wanted)
    });
    go_to(document, found, &query);
}

fn go_to(document: &mut Document, found: Option<(Dimension, usize)>, query: &str) {
    let Some((dimension, place)) = found else {
        return document.alert(format!("no row or stream matches {}", quoted(query)));
    };
    document.found_in = dimension;
    match dimension {
        Dimension::Rows => document.cursor.row = place,
        Dimension::Streams => document.cursor.stream = place,
    }
}

/// Returns whether there was anything to gain.
pub fn zoom_in(document: &mut Document) -> bool {
    let scene = document.scene().clone();
    document.cursor.viewport.zoom_in(&scene)
}

/// Turns a page or the wheel, by one of the viewport's methods.
pub fn scroll(
    document: &mut Document,
    direction: isize,
    by: fn(&mut Viewport, &Scene, usize, isize) -> usize,
) {
    let scene = document.scene().clone();
    let cursor = &mut document.cursor;
    if let Some((row, _)) = cursor.place_in(&scene) {
        cursor.row = by(&mut cursor.viewport, &scene, row, direction).min(cursor.rows.len() - 1);
    }
}

pub fn zoom_out(document: &mut Document) {
    let scene = document.scene().clone();
    if !document.cursor.viewport.zoom_out(&scene) {
        let is_inside = document.data().opened_from.is_some();
        document.note(if is_inside {
            "all rows are shown; Backspace goes back out"
        } else {
            "all rows are shown"
        });
    }
}

/// Drags the selected row to a place. A whole drag is one undo step, which its first move begins.
pub fn drag_to(document: &mut Document, place: usize, is_first: bool) {
    let mut edit = document.draft(if is_first {
        UndoStep::New("dragged".into())
    } else {
        UndoStep::Same
    });
    edit.view
        .rows
        .move_to(document.cursor.source_row(), document.cursor.rows[place]);
    document.commit_or_alert(edit);
}
