//! The words for a layout's measures, shared by the status bar, `render`, the SVG and lessons.

use crate::layout::Measures;
use crate::options::Solver;
use crate::solution::Solution;
use crate::text::{percent, rounded};

/// The solver and both measures, and then whatever else fits in `room` columns.
pub(crate) fn summary(solver: Solver, solution: &Solution, measures: &Measures, room: usize) -> String {
    let (name, excess, splits) = (solver.name(), percent(measures.excess_ratio), measures.splits);
    let oversize = if solver == Solver::Gp {
        format!(" · cells oversized by {}", percent(measures.oversize_ratio))
    } else {
        String::new()
    };
    let area = format!(" ({})", rounded(measures.excess_area));
    let mut proof = match (solution.proven, solution.lower_bound) {
        (true, _) if solver.keeps_heights() || solver == Solver::Packed && measures.excess_ratio == 0.0 => {
            String::new()
        }
        (true, _) => " · proven".into(),
        (false, None) => " · best found".into(),
        (false, Some(bound)) => format!(" · best found, bound {}", percent(bound)),
    };
    proof.extend(solution.order_proven.map(|proven| if proven { " · order proven" } else { " · order best found" }));
    let forms = [(&area[..], &proof[..]), ("", &proof), ("", "")];
    let mut texts = forms
        .into_iter()
        .map(|(area, proof)| format!("{name} · excess {excess}{area} · splits {splits}{oversize}{proof}"));
    texts
        .find(|text| text.chars().count() <= room)
        .unwrap_or_else(|| format!("{name} excess {excess} splits {splits}{oversize}"))
}
