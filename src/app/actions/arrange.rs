//! Commands that move, sort, hide and highlight rows and streams.

use std::sync::Arc;

use crate::app::document::Document;
use crate::order::sort;
use crate::support::text::{clip, quoted};
use crate::table::pick;
use crate::terminal::keymap::stepped;
use crate::view::View;

/// Moves the selected row by this many places, or as far as it goes.
pub fn move_row(document: &mut Document, step: isize) {
    let cursor = &document.cursor;
    let row = cursor.source_row();
    let other = cursor.rows[stepped(cursor.row, step, cursor.rows.len())];
    if other == row {
        return document.note(if step > 0 {
            "the row is at the bottom"
        } else {
            "the row is at the top"
        });
    }
    document.edit(if step > 0 { "moved down" } else { "moved up" }, |view| {
        view.rows.move_to(row, other);
    });
}

pub fn move_stream(document: &mut Document, step: isize) {
    let cursor = &document.cursor;
    let stream = cursor.source_stream();
    let other = cursor.streams[stepped(cursor.stream, step, cursor.streams.len())];
    if other == stream {
        return document.note(if step > 0 {
            "the stream is the last"
        } else {
            "the stream is the first"
        });
    }
    document.edit(
        if step > 0 {
            "moved right"
        } else {
            "moved left"
        },
        |view| view.streams.move_to(stream, other),
    );
}

fn stream_name(document: &Document) -> &str {
    document
        .view()
        .stream_labels()
        .get(document.cursor.source_stream())
}

pub fn hide_stream(document: &mut Document) {
    let mut hiding = document.view().clone();
    hiding
        .streams
        .hidden
        .insert(document.cursor.source_stream());
    if !hiding.has_area() {
        return document.note("this is the last stream with any area; X shows all");
    }
    let what = format!("hid {}", clip(stream_name(document), 14));
    document.edit(&what, |view| *view = hiding);
}

pub fn show_all(document: &mut Document) {
    let view = document.view();
    if view.rows.hidden.is_empty() && view.streams.hidden.is_empty() {
        return document.note("nothing is hidden");
    }
    document.edit("showed all", View::show_all);
}

pub fn sort_by_stream(document: &mut Document, largest_first: bool) {
    let view = document.view();
    let cursor = &document.cursor;
    let drawn_value = |&row: &usize| {
        let value = view.value(row, cursor.source_stream());
        if !view.settings.shares || value == 0.0 {
            return value;
        }
        value
            / cursor
                .streams
                .iter()
                .map(|&stream| view.value(row, stream))
                .sum::<f64>()
    };
    let values: Vec<f64> = cursor.rows.iter().map(drawn_value).collect();
    let mut rows = pick(&cursor.rows, &sort::by_value(&values, largest_first));
    let other = view.row_labels().before_other();
    rows.sort_by_key(|&row| row == other);
    let what = format!("by {}", clip(stream_name(document), 14));
    document.edit(&what, |view| view.set_drawn_rows(&rows));
}

pub fn toggle_highlight(document: &mut Document) {
    let name = stream_name(document).to_owned();
    let was_on = document.view().notes.highlight.contains(&name);
    document.note(format!(
        "{} is {} highlighted",
        quoted(&name),
        if was_on { "no longer" } else { "now" }
    ));
    document.edit(
        if was_on {
            "highlight off"
        } else {
            "highlighted"
        },
        |view| {
            let highlight = &mut Arc::make_mut(&mut view.notes).highlight;
            if !highlight.remove(&name) {
                highlight.insert(name);
            }
        },
    );
    document.change = None;
}
