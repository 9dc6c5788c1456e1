//! Marking rows, and moving, carrying and hiding them together.

use super::arrange;
use crate::app::document::{Carried, Cursor, Document};
use crate::support::text::{clip, counted};
use crate::terminal::keymap::stepped;

pub fn toggle(cursor: &mut Cursor) {
    let row = cursor.source_row();
    if !cursor.marked.remove(&row) {
        cursor.marked.insert(row);
    }
}

/// Gathers the marked rows after this many of the others, in the section of the row `host`. Returns
/// whether that changed anything.
fn gather(document: &mut Document, verb: &str, place: usize, host: usize) -> bool {
    let cursor = &document.cursor;
    let (marked, others): (Vec<usize>, Vec<usize>) = cursor
        .rows
        .iter()
        .partition(|row| cursor.marked.contains(row));
    let mut view = document.view().clone();
    view.rows.join(&marked, host);
    view.set_drawn_rows(&[&others[..place], &marked, &others[place..]].concat());
    let what = format!("{verb} {}", counted(marked.len(), "row"));
    !view.has_axes_of(document.view()) && document.edit(&what, |old| *old = view)
}

/// Moves the marked rows, or else the selected one. Marked rows that are apart gather at the one
/// that leads.
pub fn move_rows(document: &mut Document, step: isize) {
    let Cursor {
        rows, marked, row, ..
    } = &document.cursor;
    let is_marked = |row: &usize| marked.contains(row);
    let leader = if marked.is_empty() {
        None
    } else if step > 0 {
        rows.iter().rposition(is_marked)
    } else {
        rows.iter().position(is_marked)
    };
    let leader = leader.unwrap_or(*row);
    let host = rows[stepped(leader, step, rows.len())];
    // Crossing a divider is a step of its own.
    let sections = document.view().rows.sections();
    if step.abs() == 1 && sections.is_some_and(|sections| sections[rows[leader]] != sections[host])
    {
        let moved: Vec<usize> = document.cursor.chosen_rows();
        document.edit("crossed the divider", |view| view.rows.join(&moved, host));
        return document.note("crossed the divider, into the section beside it");
    }
    if marked.is_empty() {
        return arrange::move_row(document, step);
    }
    let start = if step > 0 {
        leader + 1 - marked.len()
    } else {
        leader
    };
    let place = stepped(start, step, rows.len() - marked.len() + 1);
    if !gather(document, "moved", place, host) {
        document.note(if step > 0 {
            "the rows are at the bottom"
        } else {
            "the rows are at the top"
        });
    }
}

/// Makes the marked rows a section. With none, puts a divider under the selected row or takes it
/// away.
pub fn divide(document: &mut Document) {
    let cursor = &document.cursor;
    let marked: Vec<usize> = cursor
        .rows
        .iter()
        .copied()
        .filter(|row| cursor.marked.contains(row))
        .collect();
    let mut rows = document.view().rows.clone();
    let what = if !marked.is_empty() {
        rows.make_section(&marked);
        "made a section"
    } else if let Some(&below) = cursor.rows.get(cursor.row + 1) {
        if rows.toggle_divider(cursor.source_row(), below) {
            "added a divider"
        } else {
            "removed the divider"
        }
    } else {
        return document.note("a divider goes under the selected row, and this is the last");
    };
    let has_dividers = !rows.dividers.is_empty();
    document.edit(what, |view| view.rows = rows);
    document.cursor.marked.clear();
    if has_dividers {
        document.note(format!("{what}; searches now keep each row in its section"));
    }
}

pub fn pick_up(cursor: &mut Cursor) {
    cursor.carried = Some(Carried {
        were_marked: !cursor.marked.is_empty(),
    });
    if cursor.marked.is_empty() {
        toggle(cursor);
    }
}

/// Puts the carried rows in the selected row's place, as if they had been moved there step by step.
pub fn put_down(document: &mut Document) {
    let cursor = &document.cursor;
    if let Some(first) = cursor
        .rows
        .iter()
        .position(|row| cursor.marked.contains(row))
    {
        let first_row = cursor.rows[first];
        let passed = &cursor.rows[..cursor.row + usize::from(cursor.row > first)];
        let place = passed
            .iter()
            .filter(|row| !cursor.marked.contains(row))
            .count();
        gather(document, "carried", place, cursor.source_row());
        document.cursor.row = document
            .cursor
            .rows
            .iter()
            .position(|&row| row == first_row)
            .unwrap_or(0);
    }
    let_go(&mut document.cursor);
}

/// Ends the carrying, if there is any, and leaves the rows where they are.
pub fn let_go(cursor: &mut Cursor) {
    if cursor
        .carried
        .take()
        .is_some_and(|carried| !carried.were_marked)
    {
        cursor.marked.clear();
    }
}

pub fn hide_rows(document: &mut Document) {
    let rows = document.cursor.chosen_rows();
    if rows.len() == document.cursor.rows.len() {
        return document.note("no row would be left; X shows all");
    }
    let name = match rows[..] {
        [row] => clip(document.view().row_labels().get(row), 14),
        _ => counted(rows.len(), "row"),
    };
    document.edit(&format!("hid {name}"), |view| view.rows.hidden.extend(rows));
}
