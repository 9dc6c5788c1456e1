//! Optimal heights: the substitution, Clarabel's iterations, and the two near misses.

use super::prediction::{Prediction, among};
use super::record::record;
use super::story::{
    Curve, Detail, Exhibit, Part, Slide, Solving, cell_name, change_of_excess, largest, row_name,
};
use crate::draw::marks::{self, Mark};
use crate::layout::Layout;
use crate::solve::control::{Control, Event};
use crate::solve::options::Solver;
use crate::solve::{Problem, Solved, greedy};
use crate::support::text::{counted, percent, rounded, value};

/// The curve of the gap spans this many powers of ten below 1.
const GAP_DIGITS: f64 = 8.0;

/// Returns the steps of the `optimal` and `gp` solvers.
pub(super) fn parts(
    problem: &Problem,
    solver: Solver,
    detail: Detail,
    control: &Control,
) -> Solving<Vec<Part>> {
    let start = greedy::layout(&problem.table, problem.heights.clone());
    let (solved, iterations) = iterations(problem, solver, start.clone(), detail, control)?;
    let result = if solver == Solver::Gp {
        oversized(solved.layout)
    } else {
        optimum(&start, solved)
    };
    Ok(vec![
        Part::fixed("the substitution", substitution(&start)),
        iterations,
        Part::fixed("the result", vec![result]),
    ])
}

/// Returns the lesson: `optimal`, and then how the paper's two methods compare.
pub(super) fn lesson(problem: &Problem, control: &Control) -> Solving<Vec<Part>> {
    let mut parts = parts(problem, Solver::Optimal, Detail::Lesson, control)?;
    let [start, local, best, relaxed] = [
        Solver::Greedy,
        Solver::Heuristic,
        Solver::Optimal,
        Solver::Gp,
    ]
    .map(|solver| problem.solve(solver, control));
    let start = start?.layout;
    let best = best?.layout;
    let local = local?.layout;
    parts.insert(1, which_is_tallest(&start, &best).fixed());
    let start = start.excess_ratio();
    let best = best.excess_ratio();
    let progress = if start - best > 1e-9 {
        let closed = (start - local.excess_ratio()) / (start - best);
        format!(
            "From greedy's {} it closed {} of the distance",
            percent(start),
            percent(closed.min(1.0))
        )
    } else {
        "Here it had nothing to gain".into()
    };
    let text = format!(
        "The paper's local improvement ends here, at {} against the optimum's {}. {progress}, but \
         it cannot tell how far it has still to go.",
        percent(local.excess_ratio()),
        percent(best)
    );
    parts.push(Part::fixed("the heuristic", vec![Slide::new(local, text)]));
    parts.push(Part::fixed(
        "the geometric program",
        vec![oversized(relaxed?.layout)],
    ));
    parts.push(Part::fixed(
        "the solvers side by side",
        vec![side_by_side(problem, control)?],
    ));
    Ok(parts)
}

fn side_by_side(problem: &Problem, control: &Control) -> Solving<Slide> {
    let tile = |solver: Solver| {
        let layout = problem.solve(solver, control)?.layout;
        let excess = percent(layout.excess_ratio());
        let splits = counted(layout.measures().splits, "split");
        Ok((
            format!("{}: excess {excess}, {splits}", solver.name()),
            layout,
        ))
    };
    let solvers = [
        Solver::Greedy,
        Solver::Heuristic,
        Solver::Optimal,
        Solver::Packed,
    ];
    let tiles: Vec<_> = solvers.into_iter().map(tile).collect::<Solving<_>>()?;
    let text = "One table, in boxes of one height: less excess is a narrower box. Greedy and the \
                linear program keep the given heights. The heuristic lowers one row at a time, \
                and optimal finds the best heights of all. Packed has no excess, and pays with \
                splits. To compare them on a file, open it and press c.";
    Ok(Slide {
        exhibit: Exhibit::Several(tiles.clone()),
        ..Slide::new(tiles[0].1.clone(), text)
    })
}

fn which_is_tallest(start: &Layout, best: &Layout) -> Prediction {
    let table = start.table();
    let heights = best.heights();
    let heaviest = largest(table.rows(), |row| table.row_sums()[row]);
    let row = largest(table.rows(), |row| heights[row]);
    let reason = if table.row_sums()[row] == table.row_sums()[heaviest] {
        "It has the largest sum, and a taller row has narrower cells.".into()
    } else {
        format!(
            "{} has a larger sum, but its cells must stay wide enough to reach their neighbours.",
            row_name(table, heaviest)
        )
    };
    let why = format!(
        "{} gets the height {}. {reason}",
        row_name(table, row),
        rounded(heights[row])
    );
    let is_tallest = |other: usize| heights[other] > heights[row] * (1.0 - 1e-4);
    Prediction {
        question: Slide::new(
            start.clone(),
            "The solver may now choose any heights with the same sum. Which row will be the \
             tallest?",
        ),
        choices: among(
            table.rows(),
            Some(row),
            is_tallest,
            |row| row_name(table, row),
            None,
        ),
        answer: Slide {
            width: Some(start.width()),
            marks: vec![Mark::Row(row)],
            ..Slide::new(best.clone(), why)
        },
    }
    .near(row)
}

fn substitution(layout: &Layout) -> Vec<Slide> {
    let table = layout.table();
    let stream = largest(table.columns(), |stream| table.value(0, stream));
    let name = cell_name(table, 0, stream);
    let weight = value(table.value(0, stream));
    let trouble = format!(
        "Now let the heights be variables too. {name} must have (b - a) x h = {weight}, where a \
         and b are its sides and h is its row's height. A product of variables is not linear, nor \
         even convex, and the paper leaves the best heights as an open problem."
    );
    let trick = format!(
        "Put u = 1 / h for each row. Then {name} has b - a = {weight} x u, which is linear, like \
         every other rule of the linear program. One rule is left: the heights, 1 / u, sum to at \
         most {}. As 1 / u is convex, so is the whole problem, and any local optimum is the \
         global one.",
        rounded(layout.height())
    );
    [trouble, trick]
        .map(|text| Slide::new(layout.clone(), text).selecting(0, stream))
        .into()
}

/// Runs a solver that is built on Clarabel. Its iterates are no layouts, so `picture` stays up.
pub(super) fn iterations(
    problem: &Problem,
    solver: Solver,
    picture: Layout,
    detail: Detail,
    control: &Control,
) -> Solving<(Solved, Part)> {
    let (solved, heard) = record(
        problem,
        solver,
        control,
        |heard: &mut Vec<(u32, f64, f64)>, event| {
            if let Event::Iteration {
                number,
                primal,
                dual,
            } = *event
            {
                heard.push((number, primal, dual));
            }
        },
    )?;
    let part = Part::new("the solver at work", heard.len(), move |step, _, _| {
        let (number, primal, dual) = heard[step];
        let level =
            |&(_, primal, dual): &(u32, f64, f64)| 1.0 + (primal - dual).abs().log10() / GAP_DIGITS;
        let points = heard[..=step].iter().map(level).collect();
        let curve = Curve {
            title: "the gap, log scale",
            points,
            top: "1".into(),
            bottom: format!("1e-{GAP_DIGITS}"),
        };
        let text = format!(
            "Iteration {number} of Clarabel, an interior-point solver. It estimates the least \
             excess twice: {:.4}% from the program, and {:.4}% from its dual, which ends as a \
             lower bound. The plot shows the gap between the two closing: where they meet, the \
             optimum is proven.",
            100.0 * primal,
            100.0 * dual
        );
        Ok(Slide {
            curve: Some(curve),
            ..Slide::new(picture.clone(), text)
        })
    });
    Ok((
        solved,
        if detail == Detail::Lesson {
            part.last_step_only()
        } else {
            part
        },
    ))
}

fn optimum(
    start: &Layout,
    Solved {
        layout,
        proven,
        lower_bound,
    }: Solved,
) -> Slide {
    let table = layout.table();
    let heights = layout.heights();
    let [tallest, lowest] =
        [1.0, -1.0].map(|sign| largest(table.rows(), |row| sign * heights[row]));
    let proof = match lower_bound {
        Some(bound) if proven => format!(
            "The lower bound is {} too, so no heights do better.",
            percent(bound)
        ),
        _ => "The solver stopped short of a proof, so this is only the best found.".into(),
    };
    let text = format!(
        "The best heights run from {} for {} to {} for {}. Greedy places the cells for them, and \
         the excess {}. {proof}",
        rounded(heights[lowest]),
        row_name(table, lowest),
        rounded(heights[tallest]),
        row_name(table, tallest),
        change_of_excess(start, &layout)
    );
    Slide::new(layout, text)
}

fn oversized(layout: Layout) -> Slide {
    let table = layout.table();
    let area = |row: usize, stream: usize| {
        (layout.right(row, stream) - layout.left(row, stream)) * layout.heights()[row]
    };
    let cell = |index: usize| (index % table.rows(), index / table.rows());
    let extra = |(row, stream)| area(row, stream) - table.value(row, stream);
    let stretched: Vec<_> = (0..table.cells())
        .map(cell)
        .filter(|&cell| extra(cell) > 1e-6 * table.total())
        .collect();
    let (row, stream) = cell(largest(table.cells(), |index| extra(cell(index))));
    let price = match stretched.len() {
        0 => "Here no cell has to stretch, so nothing is given away.".into(),
        count => format!(
            "But areas are no longer true: + fills the surplus in {}. {} has the value {} and the \
             area {}.",
            counted(count, "cell"),
            cell_name(table, row, stream),
            value(table.value(row, stream)),
            rounded(area(row, stream))
        ),
    };
    let text = format!(
        "The paper's geometric program lets a cell be larger than its value, b - a >= value x u, \
         so it can stretch to reach a neighbour. The excess is {}, never more than optimal's. \
         {price}",
        percent(layout.excess_ratio())
    );
    let mark = |&(row, stream): &_| {
        let right = layout.right(row, stream);
        let span = (right - extra((row, stream)) / layout.heights()[row], right);
        Mark::Fill {
            row,
            span,
            part: marks::Part::Lower,
            symbol: '+',
            stream: Some(stream),
        }
    };
    let marks = stretched.iter().map(mark).collect();
    Slide {
        marks,
        ..Slide::new(layout, text)
    }
}
