//! Getting to a row: finding, zooming and the mouse.

use crate::app::document::{Document, Step, Viewport};
use crate::app::typed::folded;
use crate::support::text::quoted;
use crate::view::Scene;

/// Gives the first row whose folded label passes the test, from `from` on and round the end.
fn search(
    document: &Document,
    from: usize,
    direction: isize,
    test: impl Fn(&str) -> bool,
) -> Option<usize> {
    let rows = &document.cursor.rows;
    let labels = document.view().row_labels();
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
        .find(|&place| test(&folded(labels.get(rows[place]))))
}

/// A whole label comes before a part of one, so that every row can be reached by its name.
pub fn find(document: &mut Document, query: &str, from: usize) {
    let wanted = folded(query);
    let whole = search(document, from, 1, |label| {
        label == wanted && !label.is_empty()
    });
    let found = whole.or_else(|| search(document, from, 1, |label| label.contains(&wanted)));
    go_to(document, found, query);
}

pub fn find_again(document: &mut Document, direction: isize) {
    let query = document.query.clone();
    if query.is_empty() {
        return document.note("nothing to find again; / finds a row");
    }
    let wanted = folded(&query);
    let from = (document.cursor.row + document.cursor.rows.len()).wrapping_add_signed(direction);
    let found = search(document, from, direction, |label| label.contains(&wanted));
    go_to(document, found, &query);
}

fn go_to(document: &mut Document, found: Option<usize>, query: &str) {
    match found {
        Some(place) => document.cursor.row = place,
        None => document.alert(format!("no row matches {}", quoted(query))),
    }
}

/// Says whether there was anything to gain.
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
        document.note("all rows are shown");
    }
}

/// Drags the selected row to a place. A whole drag is one undo step, which its first move begins.
pub fn drag_to(document: &mut Document, place: usize, is_first: bool) {
    let mut edit = document.draft(if is_first {
        Step::New("dragged".into())
    } else {
        Step::Same
    });
    edit.view
        .rows
        .move_to(document.cursor.source_row(), document.cursor.rows[place]);
    document.commit_or_alert(edit);
}
