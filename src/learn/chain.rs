//! Why a layout cannot be narrower, link by link.

use super::prediction::{Prediction, among};
use super::story::{Line, Part, Slide, Solving, cell_name, largest, row_name};
use crate::draw::marks;
use crate::layout::Layout;
use crate::order::advice::{Cost, Mover};
use crate::solve::chain::{self, Link};
use crate::solve::control::Control;
use crate::solve::{Problem, greedy};
use crate::support::text::rounded;
use crate::table::Dimension;

/// This many of the chain's rows are tried for a better place.
const TRIED_ROWS: usize = 8;

/// A longer sum would not fit the screen.
const MOST_TERMS: usize = 6;

pub(super) fn parts(problem: &Problem, control: &Control) -> Solving<Vec<Part>> {
    let layout = greedy::layout(&problem.table, problem.heights.clone());
    let links = chain::critical(&problem.table, &problem.heights);
    let width = rounded(layout.width());
    let widest = problem
        .table
        .row_sums()
        .iter()
        .zip(&problem.heights)
        .map(|(sum, height)| sum / height)
        .fold(0.0, f64::max);
    let question = format!(
        "Greedy's layout is {width} wide, and its fullest row needs {}. Could another method do \
         better with these heights and this order? Follow a chain of touching cells from the left \
         side: each forces the next.",
        rounded(widest)
    );
    let gains: Vec<_> = links
        .iter()
        .map(|link| link.gain)
        .filter(|&gain| gain != 0.0)
        .collect();
    let term = |gain: &f64| {
        format!(
            "{} {} ",
            if *gain < 0.0 { '-' } else { '+' },
            rounded(gain.abs())
        )
    };
    let sum = if gains.len() > MOST_TERMS {
        String::new()
    } else {
        gains.iter().map(term).collect::<String>() + "= "
    };
    let answer = format!(
        "A chain of touching cells runs from side to side. ▶ adds a cell's width, as a row's \
         cells cannot overlap. ◀ takes one away, as a stream need only touch itself. Every layout \
         without a split has this chain, so none is narrower than {}{width}. Only another order \
         or other heights can help.",
        sum.trim_start_matches("+ ")
    );
    let prediction = which_swap_helps(problem, &layout, &links);
    let beats_swap =
        |slide: &Slide| slide.layout.width() < prediction.answer.layout.width() * (1.0 - 1e-9);
    let better = better_order(problem, &layout, &links, control).filter(beats_swap);
    let ending = [
        Part::fixed(
            "the moral",
            vec![with_chain(layout.clone(), &links, answer).at([layout.width()])],
        ),
        prediction.fixed(),
        Part::fixed("a better place", Vec::from_iter(better)),
    ];
    let opening = Part::fixed(
        "the question",
        vec![Slide::new(layout.clone(), question).at([layout.width(), widest])],
    );
    let walk = Part::new("the chain", links.len(), move |step, _, _| {
        let slide = with_chain(
            layout.clone(),
            &links[..=step],
            describe(&layout, &links[..=step]),
        );
        let reached: f64 = links[..=step].iter().map(|link| link.gain).sum();
        Ok(slide
            .at([reached, reached - links[step].gain])
            .selecting(links[step].row, links[step].column))
    });
    Ok([opening, walk].into_iter().chain(ending).collect())
}

/// Returns the layout and its chain, with the rows in another order.
fn reordered(problem: &Problem, order: Vec<usize>) -> Slide {
    let moved = problem.reordered(&order);
    let layout = greedy::layout(&moved.table, moved.heights.clone());
    Slide {
        orders: [order, Vec::new()],
        ..with_chain(
            layout,
            &chain::critical(&moved.table, &moved.heights),
            String::new(),
        )
    }
}

fn which_swap_helps(problem: &Problem, layout: &Layout, links: &[Link]) -> Prediction {
    let table = &problem.table;
    let width = layout.width();
    let rows = problem.table.rows();
    let first = links[links.len() / 2].row.saturating_sub(TRIED_ROWS / 2);
    let uppers: Vec<_> = (first..rows - 1).take(TRIED_ROWS).collect();
    let swapped = |&upper: &usize| {
        let mut order: Vec<_> = (0..rows).collect();
        order.swap(upper, upper + 1);
        reordered(problem, order)
    };
    let slides: Vec<_> = uppers.iter().map(swapped).collect();
    let helps = |swap: usize| slides[swap].layout.width() < width * (1.0 - 1e-9);
    let best = Some(largest(slides.len(), |swap| -slides[swap].layout.width()))
        .filter(|&swap| rows > 1 && helps(swap));
    let name = |swap: usize| {
        format!(
            "{} with {}",
            row_name(table, uppers[swap]),
            row_name(table, uppers[swap] + 1)
        )
    };
    let answer = match best {
        Some(swap) => {
            let new = slides[swap].layout.width();
            let text = format!(
                "Swap {}, and the old chain is broken. This one takes over, and the width falls \
                 from {} to {}.",
                name(swap),
                rounded(width),
                rounded(new)
            );
            Slide {
                text,
                width: Some(width),
                ..slides[swap].clone()
            }
            .at([new, width])
        }
        None => {
            let why = format!(
                "After each swap this chain, or another, is still {} long or more.",
                rounded(width)
            );
            with_chain(layout.clone(), links, why).at([width])
        }
    };
    let question = "Two adjacent rows may change places. Which swap makes the box narrower?";
    Prediction {
        question: with_chain(layout.clone(), links, question.into()),
        choices: among(slides.len(), best, helps, name, Some("none of them")),
        answer,
    }
    .near(first + best.unwrap_or(0))
}

/// Returns the chain's arrows cover the cells' values, so the widths that it adds up are listed
/// beside the plot.
fn with_chain(layout: Layout, links: &[Link], text: String) -> Slide {
    let term = |link: &Link| {
        let sign = if link.gain < 0.0 { "◀ -" } else { "▶ +" };
        let name = cell_name(layout.table(), link.row, link.column);
        Line::plain(format!("{sign}{} {name}", rounded(link.gain.abs())))
    };
    let terms: Vec<_> = links
        .iter()
        .filter(|link| link.gain != 0.0)
        .map(term)
        .collect();
    Slide {
        marks: marks::chain(&layout, links),
        values: false,
        aside: if terms.len() > MOST_TERMS {
            Vec::new()
        } else {
            terms
        },
        ..Slide::new(layout, text)
    }
}

/// Returns the last of the links.
fn describe(layout: &Layout, links: &[Link]) -> String {
    let Link {
        row,
        column,
        gain,
        leaves_right,
    } = links[links.len() - 1];
    let reached: f64 = links.iter().map(|link| link.gain).sum();
    let name = cell_name(layout.table(), row, column);
    let width = rounded(gain.abs());
    let before = rounded(reached - gain);
    let after = rounded(reached);
    match gain {
        _ if gain > 0.0 => {
            format!(
                "▶ {name} cannot start before {before} and is {width} wide, so it ends at {after} \
                 or later."
            )
        }
        _ if gain < 0.0 => format!(
            "◀ {name} must reach {before} to touch that cell. It is {width} wide, so it starts at \
             {after} or later: here the chain runs backwards."
        ),
        _ if leaves_right => format!(
            "● {name} must reach {after} to touch that cell, or the stream would split. So the \
             rest of its row starts at {after} or later."
        ),
        _ => format!(
            "● {name} cannot start before {after}. The chain turns here, and follows the stream \
             into the next row."
        ),
    }
}

fn better_order(
    problem: &Problem,
    layout: &Layout,
    links: &[Link],
    control: &Control,
) -> Option<Slide> {
    let mut rows: Vec<_> = links.iter().map(|link| link.row).collect();
    rows.dedup();
    let advised = |&row: &usize| {
        let mover = Mover {
            layout,
            dimension: Dimension::Rows,
            place: row,
            unbroken: false,
            dividers: &[],
        };
        let advice = mover.advise(Cost::Excess, control);
        let narrower = advice.best.filter(|best| best.cost < advice.cost - 1e-9)?;
        Some((row, narrower.place))
    };
    let (row, place) = rows
        .iter()
        .take(TRIED_ROWS)
        .filter_map(advised)
        .find(|(row, place)| row.abs_diff(*place) > 1)?;
    let mut order: Vec<_> = (0..problem.table.rows())
        .filter(|&other| other != row)
        .collect();
    order.insert(place, row);
    let slide = reordered(problem, order);
    let widths = [slide.layout.width(), layout.width()];
    let text = format!(
        "A row can also go further. From the first order, move {} to place {}: a shorter chain \
         takes over, and the width falls from {} to {}.",
        row_name(&problem.table, row),
        place + 1,
        rounded(widths[1]),
        rounded(widths[0])
    );
    Some(
        Slide {
            text,
            width: Some(layout.width()),
            ..slide
        }
        .at(widths),
    )
}
