//! Calm: from greedy's layout and its mirror image to straight streams.

use super::story::{Part, Slide};
use crate::layout::Layout;
use crate::solve::{Problem, calm, greedy};
use crate::support::text::rounded;

pub(super) fn part(problem: &Problem) -> Part {
    let problem = problem.clone();
    Part::new("calm", 4, move |step, _, _| {
        let table = &problem.table;
        let heights = problem.heights.clone();
        let (layout, words): (Layout, &str) = match step {
            0 => (
                greedy::layout(table, heights),
                "The solver calm gets close to lp with no program, in linear time. It starts from \
                 greedy's layout, which leans to the left.",
            ),
            1 => (
                greedy::mirrored(table, heights),
                "Greedy in a mirror puts every cell as far right as it can go, in the same width.",
            ),
            2 => (
                calm::spread(table, heights),
                "Any blend of a stream's two places keeps its cells in touch. A blend that leans \
                 further right from stream to stream keeps their order too, and gives each some \
                 room.",
            ),
            _ => (
                calm::layout(table, heights),
                "Now each stream in turn is made as straight as it can be: it bends only where a \
                 neighbour is in its way. Two rounds of that, and this is calm.",
            ),
        };
        let text = format!(
            "{words} Width {}, swing {}.",
            rounded(layout.width()),
            rounded(layout.sway())
        );
        let width = layout.width();
        Ok(Slide::new(layout, text).at([width]))
    })
}
