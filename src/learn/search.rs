//! The two solvers that search, `packed` and `integer`, by the better and better layouts they find.

use super::record::{Thinned, record};
use super::story::{Part, Slide, Solving};
use crate::layout::Layout;
use crate::solve::Solved;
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
    let start = greedy::layout(&problem.table, problem.heights.clone());
    let opening = format!(
        "{} This is greedy, with {}.",
        idea(problem, solver),
        score(&start)
    );
    let step = |(index, layout): (usize, Layout)| {
        let text = match solver {
            Solver::Integer => integer_step(&layout, index, found.count),
            _ => packed_step(&layout, index),
        };
        let widened = (solver == Solver::Packed && index > 0).then(|| layout.width());
        Slide::new(layout, text).at(widened)
    };
    let proof = proof(problem, solver, &solved);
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

fn score(layout: &Layout) -> String {
    let splits = counted(layout.measures().splits, "split");
    format!("excess {} and {splits}", percent(layout.excess_ratio()))
}

/// Says how the solver goes about its search.
fn idea(problem: &Problem, solver: Solver) -> String {
    let total = rounded(problem.total_height);
    let budget = percent(problem.max_excess);
    match solver {
        Solver::Integer => format!(
            "integer wants whole heights that sum to {total}, which is NP-hard. It rounds, then \
             passes units of height between rows while that gains. Then it branches on ranges of \
             heights, and drops each range whose relaxation cannot beat the best so far."
        ),
        _ => format!(
            "Greedy splits no stream and pays in excess area. packed does the opposite: heights \
             in proportion to the rows' sums let every row fill the box. Then it may widen the \
             box by a budget, here {budget}, to mend splits, the cheapest first."
        ),
    }
}

fn integer_step(layout: &Layout, index: usize, count: usize) -> String {
    const MOST_HEIGHTS: usize = 24;
    let heights: Vec<_> = layout
        .heights()
        .iter()
        .take(MOST_HEIGHTS)
        .map(f64::to_string)
        .collect();
    let more = if layout.heights().len() > MOST_HEIGHTS {
        " ..."
    } else {
        ""
    };
    format!(
        "Answer {} of {count}, with {}. Heights: {}{more}",
        index + 1,
        score(layout),
        heights.join(" ")
    )
}

fn packed_step(layout: &Layout, index: usize) -> String {
    let score = score(layout);
    if index == 0 {
        return format!(
            "Every row fills the box, which fixes every cell: {score}. × marks the loose ends."
        );
    }
    format!(
        "The box widens to {}, and cells slide to touch again: {score}.",
        rounded(layout.width())
    )
}

/// Says how good the result is known to be.
fn proof(problem: &Problem, solver: Solver, solved: &Solved) -> String {
    if solver == Solver::Packed && problem.max_excess == 0.0 {
        return "With no budget that is all; > in the viewer gives it one.".into();
    }
    match (solved.proven, solved.lower_bound) {
        (true, _) => "That is proven best.".into(),
        (false, Some(bound)) => format!(
            "That is the best found; nothing can go below {}.",
            percent(bound)
        ),
        (false, None) => "That is the best found; there may be better.".into(),
    }
}
