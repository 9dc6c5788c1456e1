//! The words for what an action did and for what to try next. Each comes in several forms, the
//! fullest first.

use crate::app::document::LastAction;
use crate::draw::names::told_apart;
use crate::order::advice::{Advice, Limit};
use crate::solve::options::Solver;
use crate::support::text::{counted, percent};
use crate::table::Dimension;
use crate::view::{Diagnosis, Remedy, Scene};

/// Returns a change of a ratio, with as many decimals as it takes to show.
fn from_to(before: f64, after: f64) -> Option<String> {
    let written = |decimals: usize| {
        [before, after].map(|ratio| format!("{:.decimals$}%", 100.0 * ratio.max(0.0)))
    };
    (1..=3)
        .map(written)
        .find(|[before, after]| before != after)
        .map(|both| both.join(" → "))
}

/// Says what the last action did. `least_mismatch` is the best that is known, of whichever it
/// moved.
pub fn change(change: &LastAction, scene: &Scene, least_mismatch: Option<f64>) -> Vec<String> {
    let what = change.what.clone();
    let Some(before) = &change.before else {
        return vec![what];
    };
    let now = &scene.measures;
    let excess = from_to(before.measures.excess_ratio, now.excess_ratio);
    let splits = (now.splits != before.measures.splits).then(|| {
        format!(
            "{} → {}",
            before.measures.splits,
            counted(now.splits, "split")
        )
    });
    let figures = excess
        .into_iter()
        .chain(splits)
        .reduce(|excess, splits| format!("{excess}, {splits}"));

    let Some(moved) = change.moved else {
        let figures = figures.unwrap_or_else(|| "excess is the same".into());
        let whole = format!("{what}: {figures}");
        // A switch of solver matters more than its figures.
        return if change.has_switched_solver {
            vec![whole, what, figures]
        } else {
            vec![whole, figures, what]
        };
    };
    let now = scene.mismatch[moved as usize];
    let mismatch = from_to(before.mismatch[moved as usize], now)
        .unwrap_or_else(|| format!("stays {}", percent(now)));
    let mismatch = format!("mismatch {mismatch}");
    let best = least_mismatch
        .map(|least| format!(" (best {})", percent(least.min(now))))
        .unwrap_or_default();
    let figures = figures
        .map(|figures| format!("{figures} · "))
        .unwrap_or_default();
    vec![
        format!("{what}: {figures}{mismatch}{best}"),
        format!("{figures}{mismatch}{best}"),
        format!("{figures}{mismatch}"),
        format!("{mismatch}{best}"),
        mismatch,
        format!("mismatch {}", percent(now)),
    ]
}

/// Says what the scene's solver has done.
pub fn solver(scene: &Scene) -> String {
    let solver = scene.solver();
    format!("now {}: {}", solver.name(), solver.effect())
}

/// Says what causes the excess, and which keys are known to lower it.
pub fn cause(scene: &Scene, diagnosis: Diagnosis) -> Vec<String> {
    let key = diagnosis.remedy.map(|remedy| match remedy {
        Remedy::Solver(solver) => format!("key {}", solver.place()),
        Remedy::Search(Dimension::Rows) => "o Enter".into(),
        Remedy::Search(Dimension::Streams) => "O Enter".into(),
    });
    let help = match (diagnosis.is_taller_better, &key) {
        (true, Some(key)) => format!(": + on it, or {key}, helps"),
        (true, None) => ": + on it helps".into(),
        (false, Some(key)) => format!(": {key} helps"),
        (false, None) => String::new(),
    };
    let short_help = match (diagnosis.is_taller_better, &key) {
        (true, _) => ": + on it".into(),
        (false, Some(key)) => format!(": try {key}"),
        (false, None) => String::new(),
    };
    let mut forms = match diagnosis.widest_row {
        Some(row) => {
            let name = |room: usize| told_apart(scene.layout().table().row_labels(), row, room);
            vec![
                format!("{} sets the width{help}", name(30)),
                format!("{} is widest{help}", name(16)),
                format!("{} is widest{short_help}", name(14)),
            ]
        }
        None => vec![
            format!("the order sets the width{help}"),
            format!("the order costs space{help}"),
        ],
    };
    forms.extend(key.map(|key| format!("{key} lowers the excess")));
    forms
}

/// Says where the row or stream in the place `from` would be best, and what that gives.
pub fn best_place(
    scene: &Scene,
    advice: &Advice,
    dimension: Dimension,
    from: usize,
) -> Vec<String> {
    let (key, noun, ways) = match dimension {
        Dimension::Rows => ('a', "row", ["up", "down"]),
        Dimension::Streams => ('p', "stream", ["left", "right"]),
    };
    let Some(best) = advice.best else {
        let kind = match advice.limit {
            None => "",
            Some(Limit::Distance) => " nearby",
            Some(Limit::Breaks) => " without adding gaps",
            Some(Limit::Section) => " in its section",
        };
        return vec![
            format!("no move of this {noun} helps{kind}"),
            format!("no better place{kind}"),
        ];
    };
    let way = ways[usize::from(best.place > from)];
    let steps = best.place.abs_diff(from);
    let result = if scene.solver() == Solver::Packed && best.cost < advice.cost {
        counted(best.cost as usize, "split")
    } else if scene.solver() != Solver::Packed && percent(best.cost) != percent(advice.cost)
        || best.added_mismatch >= 0.0
    {
        format!("{} excess", percent(best.cost))
    } else {
        format!(
            "{} mismatch",
            percent((scene.mismatch[dimension as usize] + best.added_mismatch).max(0.0))
        )
    };
    vec![
        format!("press {key} to move this {noun} {way} {steps} for {result}"),
        format!("{key} moves it {way} {steps} for {result}"),
        format!("{key}: {way} {steps} for {result}"),
        format!("{key}: {noun} {way} {steps}"),
    ]
}
