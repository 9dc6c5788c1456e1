//! Commands that set the rows' heights.

use imbl::Vector;

use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::solve::options::Solver;
use crate::view::RowHeights;

const HEIGHT_STEP: f64 = 1.25;
/// Keys make a row at most so many times as tall as the others, or as short.
const MAX_UNEVENNESS: f64 = 100.0;

/// Gives the height that each row of the source has now.
fn present(document: &Document) -> Vector<f64> {
    let view = document.view();
    let scene = document.scene();
    match &view.rows.heights {
        RowHeights::Explicit(heights) if view.settings.solver.keeps_heights() => heights.clone(),
        RowHeights::Uniform if view.settings.solver.keeps_heights() => {
            RowHeights::repeated(1.0, view.row_labels().len())
        }
        _ if scene.view.has_source_of(view) => scene.heights_by_row().into(),
        _ => RowHeights::repeated(1.0, view.row_labels().len()),
    }
}

pub fn change(document: &mut Document, direction: isize) {
    let row = document.cursor.source_row();
    let mut heights = present(document);
    heights[row] *= HEIGHT_STEP.powi(direction as i32);
    let others = heights.leaves().flatten().sum::<f64>() - heights[row];
    let mean = if heights.len() > 1 {
        others / (heights.len() - 1) as f64
    } else {
        1.0
    };
    if (heights[row] / mean).powi(direction as i32) > MAX_UNEVENNESS {
        let extreme = if direction > 0 { "tall" } else { "short" };
        return document.note(format!(
            "the row is as {extreme} as it can be made; e evens the heights"
        ));
    }
    let keeps_heights = document.view().settings.solver.keeps_heights();
    let what = match direction {
        _ if !keeps_heights => "adopted heights, now calm",
        1.. => "taller",
        _ => "shorter",
    };
    document.edit(what, |view| {
        view.rows.heights = RowHeights::Explicit(heights);
        if !keeps_heights {
            view.settings.solver = Solver::Calm;
        }
    });
}

pub fn cycle_preset(document: &mut Document) {
    let (heights, name) = match document.view().rows.heights {
        RowHeights::Uniform => (RowHeights::Proportional, "proportional"),
        _ => (RowHeights::Uniform, "uniform"),
    };
    let solver = document.view().settings.solver;
    let uses_them = solver.keeps_heights() || solver == Solver::Heuristic;
    document.edit(
        &format!("{name}{}", if uses_them { "" } else { ", now calm" }),
        |view| {
            view.rows.heights = heights;
            if !uses_them {
                view.settings.solver = Solver::Calm;
            }
        },
    );
}

pub fn toggle_auto(document: &mut Document, reader: &mut Reader) {
    let view = document.view();
    let is_plain =
        view.settings.solver == Solver::Greedy && view.rows.heights == RowHeights::Uniform;
    let (what, solver, heights) = if is_plain {
        (
            "automatic",
            Solver::Calm,
            view.fitting_heights(document.lines()),
        )
    } else {
        ("plain", Solver::Greedy, RowHeights::Uniform)
    };
    let has_switched = document.edit(what, |view| {
        view.settings.solver = solver;
        view.rows.heights = heights;
    });
    if has_switched {
        reader.switch_auto(document.data(), is_plain);
    }
}

/// Heights that auto fitted to the values are fitted to the shares, and back.
pub fn toggle_shares(document: &mut Document) {
    let view = document.view();
    let lines = document.lines();
    let had_shares = view.settings.shares;
    let are_fitted = view.settings.solver == Solver::Calm
        && view.rows.heights == view.fitting_heights(lines)
        && (document.were_heights_fitted || !had_shares);
    document.were_heights_fitted = are_fitted;
    document.edit(if had_shares { "values" } else { "shares" }, |view| {
        view.settings.shares = !had_shares;
        if are_fitted {
            view.rows.heights = view.fitting_heights(lines);
        }
    });
}

pub fn toggle_line_floor(document: &mut Document) {
    let settings = document.view().settings;
    if settings.solver == Solver::Packed {
        return document
            .note("packed cannot keep rows a line tall: zero excess forces its heights");
    }
    let what = if settings.line_floor {
        "any height"
    } else {
        "a line at least"
    };
    document.edit(what, |view| view.settings.line_floor = !settings.line_floor);
}
