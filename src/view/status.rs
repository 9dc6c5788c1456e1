//! The words for a layout's measures, shared by the status bar, `render`, the SVG and lessons.

use crate::layout::Measures;
use crate::solution::Solution;
use crate::solve::options::{Order, Solver};
use crate::support::text::{percent, value};
use crate::table::Unit;
use crate::view::{Claim, Scene};

pub(crate) fn measures(solver: Solver, measures: &Measures) -> String {
    format!(
        "{} · excess {} · splits {}",
        solver.name(),
        percent(measures.excess_ratio),
        measures.splits
    )
}

/// Returns what one character of the plot stands for, from the fullest form to the shortest.
pub(crate) fn worth(scale: &crate::draw::Scale) -> Vec<String> {
    let forms = ["one character of area", "1 character", "1 char"]
        .into_iter()
        .filter(|_| !scale.plot.is_empty());
    forms
        .map(|name| format!("{name} = {}", scale.unit.short(scale.worth())))
        .collect()
}

/// Returns how far a result can be trusted, or nothing where the solver has no choice to make.
pub(crate) fn proof(scene: &Scene) -> Option<String> {
    let Solution {
        proven,
        lower_bound,
        ..
    } = *scene.solution;
    let is_forced = scene.solver() == Solver::Packed && scene.view.settings.max_excess == 0.0;
    match (proven, lower_bound) {
        (true, _) if scene.solver().keeps_heights() || is_forced => None,
        (true, _) if scene.solver() == Solver::Packed => Some("proven fewest".into()),
        (true, _) => Some("proven best".into()),
        (false, None) => Some("best found".into()),
        (false, Some(bound)) => Some(format!("best found, bound {}", percent(bound))),
    }
}

pub(crate) fn oversize(scene: &Scene) -> Option<String> {
    (scene.solver() == Solver::Gp).then(|| {
        format!(
            "cells oversized by {}",
            percent(scene.measures.oversize_ratio)
        )
    })
}

/// Returns what the searches have shown, and of which measure.
fn order_proof(scene: &Scene) -> Option<String> {
    let Claim { proven, goal } = scene.view.claim();
    let (what, order) = match proven {
        [None, None] => return None,
        [Some(_), None] => ("order", goal.map(|goal| goal.rows)),
        [None, Some(_)] => ("stream order", goal.map(|goal| goal.streams)),
        [Some(_), Some(_)] => ("orders", goal.map(|goal| goal.rows)),
    };
    if proven.contains(&Some(false)) {
        return Some(format!("best {what} found"));
    }
    let measure = match (order, scene.solver() == Solver::Packed) {
        _ if !proven.contains(&None) && goal.is_some_and(|goal| goal.rows != goal.streams) => {
            "each for its measure"
        }
        (Some(Order::Similar), _) => "for likeness",
        (Some(Order::MinArea), false) => "for excess",
        (Some(Order::MinArea), true) => "for unsplit area",
        (Some(_), true) => "for splits",
        (Some(_), false) => "for splits if packed",
        (None, _) => "when saved",
    };
    let is_bound = proven[0].is_some()
        && goal.is_some_and(|goal| goal.unbroken)
        && scene.layout().table().has_zeros();
    Some(format!(
        "{what} proven best {measure}{}",
        if is_bound { ", adding no gaps" } else { "" }
    ))
}

/// Returns what follows the measures, the weightiest first.
fn details(scene: &Scene) -> Vec<String> {
    let budget = scene.view.settings.max_excess;
    let details = [
        (scene.measures.breaks != scene.file_breaks).then(|| {
            format!(
                "stream gaps {}, was {}",
                scene.measures.breaks, scene.file_breaks
            )
        }),
        oversize(scene),
        (scene.solver() == Solver::Packed && budget > 0.0)
            .then(|| format!("budget {}%", value(100.0 * budget))),
        proof(scene),
        order_proof(scene),
    ];
    details
        .into_iter()
        .flatten()
        .map(|detail| format!(" · {detail}"))
        .collect()
}

pub(crate) fn summary_without_area(scene: &Scene) -> String {
    measures(scene.solver(), &scene.measures) + &details(scene).concat()
}

/// Returns the solver and both measures, and then whatever else fits in `room` columns.
pub(crate) fn summary(scene: &Scene, room: usize) -> String {
    let core = measures(scene.solver(), &scene.measures);
    let details = details(scene);
    // The area of shares would read as a second percentage.
    let unit = Some(scene.layout().table().unit())
        .filter(|&unit| unit != Unit::Percent)
        .unwrap_or_default();
    let area = format!("% ({})", unit.short(scene.measures.excess_area));
    let shorter = (0..=details.len())
        .rev()
        .map(|count| core.clone() + &details[..count].concat());
    let mut forms =
        std::iter::once(summary_without_area(scene).replacen('%', &area, 1)).chain(shorter);
    forms
        .find(|text| text.chars().count() <= room)
        .unwrap_or_else(|| core.replace(" · ", " "))
}
