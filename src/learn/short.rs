//! The twenty-minute class: some steps of the lessons, as they stand there.

use super::course::LESSONS;
use super::story::{Part, Solving};
use crate::solve::Problem;
use crate::solve::control::Control;

const ALL: usize = usize::MAX;

/// A lesson, what the class calls it, and some of its parts: how each one's title begins, and how many steps it gives.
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
    (5, "The heuristic lowers rows", &[("round", 2)]),
    (6, "All", &[("the solvers side by side", ALL)]),
    (
        7,
        "Order is hard",
        &[("a gadget", ALL), ("a path: your turn", ALL)],
    ),
];

/// A table that is too plain for some part goes without it.
pub(super) fn parts(problem: &Problem, control: &Control) -> Solving<Vec<Part>> {
    let mut picked = Vec::new();
    for (lesson, name, wanted) in PICKS {
        let mut parts = (LESSONS[lesson].tell)(problem, control)?;
        for (title, steps) in wanted {
            let part = parts
                .iter()
                .position(|part| part.title.starts_with(title))
                .map(|place| parts.remove(place));
            picked.extend(part.map(|it| Part {
                title: format!("{name}: {}", it.title),
                steps: it.steps.min(*steps),
                ..it
            }));
        }
    }
    Ok(picked)
}
