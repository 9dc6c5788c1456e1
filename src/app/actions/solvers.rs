//! Commands that choose the solver and its budget.

use crate::app::document::Document;
use crate::solve::options::Solver;

/// The budgets that `<` and `>` step through, in percent. Beyond these the budget doubles.
const BUDGETS: [f64; 11] = [
    0.0, 1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 50.0, 75.0, 100.0,
];

/// Returns whether the solver takes the table.
pub fn choose(document: &mut Document, solver: Solver) -> bool {
    document.edit(&format!("to {}", solver.name()), |view| {
        view.settings.solver = solver;
    })
}

/// Passes over the solvers that refuse the table, whose reason stays on screen.
pub fn cycle(document: &mut Document, step: isize) {
    let count = Solver::ALL.len() as isize;
    let current = document.view().settings.solver.place() as isize;
    for turn in 1..count {
        let place = (current + turn * step).rem_euclid(count);
        if choose(document, Solver::ALL[place as usize]) {
            break;
        }
    }
}

pub fn change_budget(document: &mut Document, direction: isize) {
    let is_packed = document.view().settings.solver == Solver::Packed;
    let now = document.view().settings.max_excess;
    let doublings = (1..30).map(|power| 100.0 * 2_f64.powi(power));
    let mut budgets = BUDGETS
        .into_iter()
        .chain(doublings)
        .map(|percent| percent / 100.0);
    let next = if direction > 0 {
        budgets.find(|&budget| budget > now)
    } else {
        budgets.rfind(|&budget| budget < now)
    };
    if is_packed && direction > 0 && !document.is_busy() && document.scene().measures.splits == 0 {
        return document.note("no split is left, so more excess area would gain nothing");
    }
    if is_packed && next.is_none() {
        let note = if direction > 0 {
            "the excess budget is at its largest"
        } else {
            "the excess budget is already 0; > allows excess area, for fewer splits"
        };
        return document.note(note);
    }
    let what = match direction {
        _ if !is_packed => "to packed",
        1.. => "more budget",
        _ => "less budget",
    };
    if !is_packed {
        document
            .note("only packed has a budget of excess to spend on splits, so this is now packed");
    }
    document.edit(what, |view| {
        view.settings.solver = Solver::Packed;
        view.settings.max_excess = next.unwrap_or(now);
    });
}
