//! Commands that set the rows' heights.

use imbl::Vector;

use crate::app::document::{Document, Zoom};
use crate::app::reader::Reader;
use crate::solve::options::Solver;
use crate::view::RowHeights;

const HEIGHT_STEP: f64 = 1.25;
/// Keys make a row at most this many times as tall as the others, or as short.
const MAX_UNEVENNESS: f64 = 100.0;
/// Keys make a row at most this many lines tall.
const MAX_LINES: f64 = 100.0;

/// Returns the present height of each row of the source, scaled so that those that are drawn sum to
/// `wanted`.
fn heights_summing_to(document: &Document, wanted: f64) -> Vector<f64> {
    let view = document.view();
    let scene = document.scene();
    let viewport = &document.cursor.viewport;
    let count = view.row_labels().len();
    let (heights, total) = match &view.rows.heights {
        RowHeights::Explicit(heights) if view.settings.solver.keeps_heights() => {
            // A large table's scene may be some keys behind, but heights that are lines need no
            // scene.
            let are_lines = view.settings.heights_are_lines && viewport.zoom == Zoom::Natural;
            (
                heights.clone(),
                scene.given_height.filter(|_| !are_lines).unwrap_or(wanted),
            )
        }
        _ if !scene.view.has_source_of(view) => return RowHeights::repeated(1.0, count),
        RowHeights::Uniform if view.settings.solver.keeps_heights() => {
            return RowHeights::repeated(wanted / scene.solution.rows.len() as f64, count);
        }
        _ => (scene.heights_by_row().into(), scene.layout().height()),
    };
    if total == wanted {
        return heights;
    }
    // A height that rounding has left just off a whole number is that number.
    let scaled = |height: &f64| {
        let lines = height * wanted / total;
        if lines > 0.5 && (lines - lines.round()).abs() < 1e-6 {
            lines.round()
        } else {
            lines
        }
    };
    heights.iter().map(scaled).collect()
}

/// Gives a line to the marked rows or the selected one, or takes one. Where rows are squeezed, a
/// step is a ratio.
pub fn change(document: &mut Document, direction: isize) {
    let is_squeezed = document.cursor.viewport.is_squeezed(document.scene());
    // A ratio keeps the heights at their own scale, and so the chart at its own height.
    let scene = document.scene();
    let total = if is_squeezed {
        scene.given_height.unwrap_or(scene.layout().height())
    } else {
        document.cursor.viewport.window.chart_lines as f64
    };
    let mut heights = heights_summing_to(document, total);
    let mean = total / document.cursor.rows.len() as f64;
    let chosen = document.cursor.chosen_rows();
    let mut changed = 0;
    for &row in &chosen {
        let old = heights[row];
        let (new, is_in_range) = if is_squeezed {
            let new = old * HEIGHT_STEP.powi(direction as i32);
            (new, (new / mean).powi(direction as i32) <= MAX_UNEVENNESS)
        } else {
            let new = (old + direction as f64).max(old.min(1.0));
            (new, new <= MAX_LINES.max(old))
        };
        if is_in_range && new != old {
            heights[row] = new;
            changed += 1;
        }
    }
    let extreme = if direction > 0 { "tall" } else { "short" };
    if changed == 0 {
        return document.note(format!(
            "the row is as {extreme} as it can be made; e evens the heights"
        ));
    }
    if changed < chosen.len() {
        let others = chosen.len() - changed;
        document.note(format!(
            "{others} of the marked rows stayed: as {extreme} as a row can be"
        ));
    }
    let solver = document.view().settings.solver;
    let keeps_heights = solver.keeps_heights();
    if !keeps_heights {
        document.note(format!(
            "{} chooses its own heights, so this is now calm, starting from those",
            solver.name()
        ));
    }
    let what = if direction > 0 { "taller" } else { "shorter" };
    let is_done = document.edit(what, |view| {
        view.rows.heights = RowHeights::Explicit(heights);
        view.settings.heights_are_lines = !is_squeezed;
        if !keeps_heights {
            view.settings.solver = Solver::Calm;
        }
    });
    if is_done && !is_squeezed {
        document.cursor.viewport.zoom = Zoom::Natural;
    }
}

/// Returns the heights that the chart opened with, or would open with if it is another chart by
/// now.
fn as_opened(document: &Document) -> RowHeights {
    let start = &document.history.start.view;
    if start.has_source_of(document.view()) {
        start.rows.heights.clone()
    } else if document.data().options.auto {
        document.view().fitting_heights(document.lines())
    } else {
        RowHeights::Uniform
    }
}

/// Goes from even heights to heights by weight, to those that the chart opened with, and round
/// again.
pub fn cycle_preset(document: &mut Document) {
    let (heights, name) = match document.view().rows.heights {
        RowHeights::Uniform => (RowHeights::Proportional, "heights by weight"),
        RowHeights::Proportional if let opened @ RowHeights::Explicit(_) = as_opened(document) => {
            (opened, "heights as opened")
        }
        _ => (RowHeights::Uniform, "even heights"),
    };

    let solver = document.view().settings.solver;
    let uses_them = solver.keeps_heights() || solver == Solver::Heuristic;
    if !uses_them {
        document.note(format!(
            "{} chooses its own heights, so this is now calm",
            solver.name()
        ));
    }
    document.edit(name, |view| {
        view.rows.heights = heights;
        view.settings.heights_are_lines = false;
        if !uses_them {
            view.settings.solver = Solver::Calm;
        }
    });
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
        view.settings.heights_are_lines = false;

        view.rows.heights = heights;
    });
    if has_switched {
        reader.switch_auto(document.data(), is_plain);
    }
}

/// Switches between values and shares. Heights that auto fitted to the values are fitted to the
/// shares, and back.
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
    document.cursor.viewport.zoom = Zoom::Natural;
    document.edit(what, |view| {
        view.settings.line_floor = !settings.line_floor;
        view.settings.heights_are_lines &= !settings.line_floor;
    });
}
