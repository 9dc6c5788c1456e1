//! The two solvers that search, `packed` and `integer`, by the better and better layouts they find.

use super::record::{Thinned, record};
use super::story::{Part, Slide, Solving};
use crate::layout::Layout;
use crate::solve::control::{Control, Event};
use crate::solve::options::Solver;
use crate::solve::{Problem, greedy};
use crate::support::text::{counted, percent, rounded};

/// Layouts are kept up to this many, and this many cells in all.
const MAX_KEPT: usize = 40;
const MAX_KEPT_CELLS: usize = 2_000_000;

pub(super) fn parts(problem: &Problem, solver: Solver, control: &Control) -> Solving<Vec<Part>> {
    let most = (MAX_KEPT_CELLS / problem.table.cells()).clamp(1, MAX_KEPT);
    let (solved, found) = record(
        problem,
        solver,
        control,
        move |found: &mut Thinned<Layout>, event| {
            if let Event::Best { layout, .. } = event {
                found.offer(most, layout);
            }
        },
    )?;
    let score = |layout: &Layout| {
        format!(
            "excess {} and {}",
            percent(layout.excess_ratio()),
            counted(layout.measures().splits, "split")
        )
    };
    let total = rounded(problem.total_height);
    let budget = percent(problem.max_excess);
    let opening = match solver {
        Solver::Integer => format!(
            "integer wants whole heights that sum to {total}, which is NP-hard. It rounds, then passes units of height \
             between rows while that gains. Then it branches on ranges of heights, and drops each range whose \
             relaxation cannot beat the best so far."
        ),
        _ => format!(
            "Greedy splits no stream and pays in excess area. packed does the opposite: heights in proportion to the \
             rows' sums let every row fill the box. Then it may widen the box by a budget, here {budget}, to mend \
             splits, the cheapest first."
        ),
    };
    let start = greedy::layout(&problem.table, problem.heights.clone());
    let opening = format!("{opening} This is greedy, with {}.", score(&start));
    let step = |(index, layout): (usize, Layout)| {
        let text = match (solver, index) {
            (Solver::Integer, _) => {
                let heights = layout
                    .heights()
                    .iter()
                    .take(24)
                    .map(f64::to_string)
                    .collect::<Vec<_>>()
                    .join(" ");
                let more = if layout.heights().len() > 24 {
                    " ..."
                } else {
                    ""
                };
                format!(
                    "Answer {} of {}, with {}. Heights: {heights}{more}",
                    index + 1,
                    found.count,
                    score(&layout)
                )
            }
            (_, 0) => {
                format!(
                    "Every row fills the box, which fixes every cell: {}. × marks the loose ends.",
                    score(&layout)
                )
            }
            _ => format!(
                "The box widens to {}, and cells slide to touch again: {}.",
                rounded(layout.width()),
                score(&layout)
            ),
        };
        let widened = (solver == Solver::Packed && index > 0).then(|| layout.width());
        Slide::new(layout, text).at(widened)
    };
    let proof = match (solved.proven, solved.lower_bound) {
        _ if solver == Solver::Packed && problem.max_excess == 0.0 => {
            "With no budget that is all; > in the viewer gives it one.".into()
        }
        (true, _) => "That is proven best.".into(),
        (false, Some(bound)) => format!(
            "That is the best found; nothing can go below {}.",
            percent(bound)
        ),
        (false, None) => "That is the best found; there may be better.".into(),
    };
    let ending = format!("The result has {}. {proof}", score(&solved.layout));
    Ok(vec![
        Part::fixed("the idea", vec![Slide::new(start, opening)]),
        Part::fixed(
            "better and better",
            found.kept.into_iter().map(step).collect(),
        ),
        Part::fixed("the result", vec![Slide::new(solved.layout, ending)]),
    ])
}
