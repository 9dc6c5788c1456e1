//! The twenty-minute class: some steps of the lessons, as they stand there, and a recap.

use super::course::LESSONS;
use super::story::{Part, Slide, Solving};
use crate::solve::control::Control;
use crate::solve::{Problem, calm};

const ALL: usize = usize::MAX;

/// A lesson, what the class calls it, and some of its parts: how each one's title begins, and how
/// many steps it gives.
type Pick = (usize, &'static str, &'static [(&'static str, usize)]);

const PICKS: [Pick; 7] = [
    (
        1,
        "Why",
        &[
            ("the table", ALL),
            ("stacked bars", ALL),
            ("the rules", ALL),
            ("packed", ALL),
        ],
    ),
    (
        2,
        "Greedy",
        &[
            ("column 1 ", ALL),
            ("column 2 ", ALL),
            ("predict", ALL),
            ("right alignment", ALL),
        ],
    ),
    (
        3,
        "Nothing is narrower",
        &[("the moral", ALL), ("predict", ALL)],
    ),
    (4, "The linear program", &[("solve it by eye", ALL)]),
    (
        5,
        "The heuristic lowers rows",
        &[("the start", ALL), ("predict", ALL)],
    ),
    (6, "All", &[("the solvers side by side", ALL)]),
    (
        7,
        "Order is hard",
        &[("a gadget", ALL), ("a path: your turn", ALL)],
    ),
];

/// Returns the parts of the short class. A part is left out where the table is too plain for it.
pub(super) fn parts(problem: &Problem, control: &Control) -> Solving<Vec<Part>> {
    let mut picked = Vec::new();
    for (lesson, name, wanted) in PICKS {
        let mut parts = (LESSONS[lesson].make_story)(problem, control)?;
        for (title, steps) in wanted {
            let part = parts
                .iter()
                .position(|part| part.title.starts_with(title))
                .map(|place| parts.remove(place));
            picked.extend(part.map(|part| Part {
                title: format!("{name}: {}", part.title),
                steps: part.steps.min(*steps),
                ..part
            }));
        }
    }
    picked.push(recap(problem));
    Ok(picked)
}

fn recap(problem: &Problem) -> Part {
    let layout = calm::layout(&problem.table, problem.heights.clone());
    let text = "The viewer opens with calm: greedy's least width, with straighter streams. In \
                most real tables one row sets the width, so heights matter far more than order. \
                Try it: run streamtable FILE, then press + on the widest row, J to move it, and 3 \
                for the heuristic.";
    Part::fixed("Recap", vec![Slide::new(layout, text)])
}
