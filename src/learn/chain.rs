//! Why a layout cannot be narrower, link by link.

use super::story::{Part, Slide, Told, cell_name, row_name};
use crate::draw::marks;
use crate::layout::Layout;
use crate::order::advice;
use crate::solve::chain::{self, Link};
use crate::solve::control::Control;
use crate::solve::{Problem, greedy};
use crate::support::text::rounded;

/// So many of the chain's rows are tried for a better place.
const TRIED_ROWS: usize = 8;

pub(super) fn parts(problem: &Problem, control: &Control) -> Told<Vec<Part>> {
    let layout = greedy::layout(&problem.table, problem.heights.clone());
    let links = chain::critical(&problem.table, &problem.heights);
    let width = rounded(layout.width());
    let widest =
        problem.table.row_sums().iter().zip(&problem.heights).map(|(sum, height)| sum / height).fold(0.0, f64::max);
    let question = format!(
        "Greedy's layout is {width} wide, and its fullest row needs {}. Could another method do better with these \
         heights and this order? Follow a chain of touching cells from the left side: each forces the next.",
        rounded(widest)
    );
    let answer = format!(
        "The chain has reached the right side at {width}. Every link holds in any layout without a split, so none is \
         narrower. Only moving one of the chain's rows, putting a row between two of them, or changing their \
         heights can help. In the viewer, y shows this chain."
    );
    let mut ending = vec![with_chain(layout.clone(), &links, answer)];
    ending.extend(better_order(problem, &layout, &links, control));
    let opening = Part::fixed("the question", vec![Slide::new(layout.clone(), question)]);
    let walk = Part::new("the chain", links.len(), move |step, _, _| {
        let slide = with_chain(layout.clone(), &links[..=step], describe(&layout, &links[..=step]));
        Ok(slide.selecting(links[step].row, links[step].column))
    });
    Ok(vec![opening, walk, Part::fixed("the moral", ending)])
}

fn with_chain(layout: Layout, links: &[Link], text: String) -> Slide {
    Slide { marks: marks::chain(&layout, links), values: false, ..Slide::new(layout, text) }
}

/// The last of the links.
fn describe(layout: &Layout, links: &[Link]) -> String {
    let Link { row, column, gain, leaves_right } = links[links.len() - 1];
    let reached: f64 = links.iter().map(|link| link.gain).sum();
    let (name, width) = (cell_name(layout.table(), row, column), rounded(gain.abs()));
    let (before, after) = (rounded(reached - gain), rounded(reached));
    match gain {
        _ if gain > 0.0 => {
            format!("▶ {name} cannot start before {before} and is {width} wide, so it ends at {after} or later.")
        }
        _ if gain < 0.0 => format!(
            "◀ {name} must reach {before} to touch that cell. It is {width} wide, so it starts at {after} or later: \
             here the chain runs backwards."
        ),
        _ if leaves_right => format!(
            "● {name} must reach {after} to touch that cell, or the stream would split. So the rest of its row \
             starts at {after} or later."
        ),
        _ => format!(
            "● {name} cannot start before {after}. The chain turns here, and follows the stream into the next row."
        ),
    }
}

fn better_order(problem: &Problem, layout: &Layout, links: &[Link], control: &Control) -> Option<Slide> {
    let mut rows = Vec::from_iter(links.iter().map(|link| link.row));
    rows.dedup();
    let advised = |&row: &usize| Some((row, advice::for_row(layout, row, false, false, control).best?.0));
    let (row, place) = rows.iter().take(TRIED_ROWS).find_map(advised)?;
    let mut order = Vec::from_iter((0..problem.table.rows()).filter(|&other| other != row));
    order.insert(place, row);
    let moved = problem.reordered(&order);
    let narrower = greedy::layout(&moved.table, moved.heights.clone());
    let text = format!(
        "Move {} to place {} and that chain is broken. A shorter one takes over, and the width falls from {} to {}.",
        row_name(&problem.table, row),
        place + 1,
        rounded(layout.width()),
        rounded(narrower.width())
    );
    Some(Slide {
        width: Some(layout.width()),
        ..with_chain(narrower, &chain::critical(&moved.table, &moved.heights), text)
    })
}
