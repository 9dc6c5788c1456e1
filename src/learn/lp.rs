//! The linear program: its variables, one cell's constraints, and its choice among equal widths.

use super::heights::iterations;
use super::prediction::{Prediction, among};
use super::story::{
    Activity, Detail, Part, Slide, Solving, cell_name, largest, row_name, stream_name,
};
use crate::draw::marks::{self, Mark};
use crate::layout::Layout;
use crate::solve::control::Control;
use crate::solve::options::Solver;
use crate::solve::{Problem, chain, greedy};
use crate::support::text::{rounded, value};

/// A constraint with less slack than this share of the width is tight.
const TIGHT: f64 = 1e-5;

pub(super) fn parts(problem: &Problem, detail: Detail, control: &Control) -> Solving<Vec<Part>> {
    let table = &problem.table;
    let leftmost = greedy::layout(table, problem.heights.clone());
    let (solved, iterations) = iterations(problem, Solver::Lp, leftmost.clone(), detail, control)?;
    let layout = solved.layout;
    // A cell of the chain has tight constraints to show.
    let links = chain::critical(table, &problem.heights);
    let (row, stream) = links
        .get(links.len() / 2)
        .map_or((0, 0), |link| (link.row, link.column));
    let variables = format!(
        "The whole table as a linear program. Each cell has two variables, its left side a and \
         its right side b; with the width W that makes 2 x {} + 1 = {}. The heights are given, so \
         every rule is linear. The goal: the least W.",
        table.cells(),
        2 * table.cells() + 1
    );
    // Greedy's optimum has whole numbers wherever the table has.
    let sides = sides(&leftmost, row, stream);
    let shown = leftmost.clone();
    let opening = Slide {
        marks: sides,
        focus: Some((row, 1)),
        ..Slide::new(leftmost.clone(), variables)
    };
    let many = format!(
        "Only W counts, so cells with slack may stand anywhere: there are many best layouts. This \
         is greedy's, {} wide, with everything pushed left. Down the streams, the cells' centres \
         swing sideways by {} in all.",
        rounded(leftmost.width()),
        rounded(leftmost.sway())
    );
    let calm = format!(
        "The solver lp runs a second program: keep the width, {}, and minimise that swing. It \
         comes to {}. Same area, no split, calmer streams.",
        rounded(layout.width()),
        rounded(layout.sway())
    );
    let prediction = (detail == Detail::Lesson).then(|| which_slides(&leftmost).fixed());
    let optima = [(leftmost, many), (layout.clone(), calm)]
        .map(|(best, text)| Slide::new(best, text).at([layout.width()]));
    let choice = Part::fixed("many optima", optima.into());
    let cell = Part {
        activity: Activity::Select {
            start: (row, stream),
        },
        ..Part::new("a cell's constraints", 1, move |_, interaction, _| {
            Ok(constraints(&shown, interaction.row, interaction.stream)
                .selecting(interaction.row, interaction.stream))
        })
    };
    let opening = Part::fixed("the variables", vec![opening]);
    let Some(prediction) = prediction else {
        return Ok(vec![opening, cell, iterations, choice]);
    };
    let rest = [
        opening,
        cell,
        prediction,
        choice,
        iterations.optional(),
        super::calm::part(problem).optional(),
    ];
    Ok(super::small_program::parts()?
        .into_iter()
        .chain(rest)
        .collect())
}

/// Asks which cell can slide. Greedy and its mirror image give each cell's two extremes among the
/// narrowest layouts.
fn which_slides(leftmost: &Layout) -> Prediction {
    let table = leftmost.table();
    let rightmost = greedy::mirrored(table, leftmost.heights().to_vec());
    let stream = (table.columns() - 1) / 2;
    let room = |row: usize| {
        if table.value(row, stream) > 0.0 {
            rightmost.left(row, stream) - leftmost.left(row, stream)
        } else {
            0.0
        }
    };
    let row = largest(table.rows(), room);
    let tolerance = TIGHT * leftmost.width();
    let right = Some(row).filter(|&row| room(row) > tolerance);
    let is_right = |other: usize| right.is_some() && room(other) > room(row) - tolerance;
    let question = format!(
        "Here every stream but the last is as far left as it can go. Keep the width and split \
         nothing, but let the other cells make way. In which row can {} slide furthest to the \
         right?",
        stream_name(table, stream)
    );
    let places = [leftmost, &rightmost].map(|layout| layout.left(row, stream));
    let answer = match right {
        Some(_) => {
            let why = format!(
                "With everything pushed right, {} starts at {} in place of {}. It has that much \
                 room once the others make way.",
                cell_name(table, row, stream),
                rounded(places[1]),
                rounded(places[0])
            );
            Slide::new(rightmost.clone(), why)
                .at(places)
                .selecting(row, stream)
        }
        None => Slide::new(
            rightmost.clone(),
            "With everything pushed right, it has not moved: tight constraints hold it.",
        ),
    };
    Prediction {
        question: Slide {
            marks: vec![Mark::Stream(stream)],
            ..Slide::new(leftmost.clone(), question)
        },
        choices: among(
            table.rows(),
            right,
            is_right,
            |row| row_name(table, row),
            Some("in none"),
        ),
        answer,
    }
    .near(row)
}

fn sides(layout: &Layout, row: usize, stream: usize) -> Vec<Mark> {
    let inset = layout.width() / 100.0;
    let places = [
        (layout.left(row, stream) + inset, "a"),
        (layout.right(row, stream) - inset, "b"),
    ];
    places
        .map(|(x, name)| Mark::Text {
            row,
            x,
            part: marks::Part::Middle,
            text: name.into(),
        })
        .into()
}

fn constraints(layout: &Layout, row: usize, stream: usize) -> Slide {
    let table = layout.table();
    let tolerance = TIGHT * layout.width();
    let number = |x: f64| rounded(if x.abs() < tolerance { 0.0 } else { x });
    let a = layout.left(row, stream);
    let b = layout.right(row, stream);
    let rule = |rule: &str, bound: f64, slack: f64| {
        let state = if slack < tolerance {
            "TIGHT".into()
        } else {
            format!("slack {}", rounded(slack))
        };
        format!("{rule} {}: {state}", number(bound))
    };
    let name = cell_name(table, row, stream);
    if table.value(row, stream) == 0.0 {
        let text = format!(
            "{name} is zero. It draws nothing and binds nothing: the stream may resume anywhere."
        );
        return Slide::new(layout.clone(), text);
    }
    let left = match stream {
        0 => "a = 0, the left side".into(),
        _ => rule(
            "a >=",
            layout.right(row, stream - 1),
            a - layout.right(row, stream - 1),
        ),
    };
    let right = match stream + 1 {
        next if next < table.columns() => {
            rule("b <=", layout.left(row, next), layout.left(row, next) - b)
        }
        1 => rule("b <= W =", layout.width(), layout.width() - b),
        _ => format!("b = W = {}", number(layout.width())),
    };
    let line = |why: &str, first: &str, second: &str| format!("\n  {first:<25} {second:<25} {why}");
    let mut text = format!(
        "{name}: a = {}, b = {}. A TIGHT rule holds the cell in place.",
        number(a),
        number(b)
    );
    let area = format!(
        "b - a = {} / {}",
        value(table.value(row, stream)),
        rounded(layout.heights()[row])
    );
    text += &line("area is value", &area, "");
    text += &line("order in the row", &left, &right);
    for other in [row.wrapping_sub(1), row + 1]
        .into_iter()
        .filter(|&other| other < table.rows())
    {
        let start = layout.left(other, stream);
        let end = layout.right(other, stream);
        text += &match table.value(other, stream) {
            0.0 => format!(
                "\n  {} has no {} to touch",
                row_name(table, other),
                stream_name(table, stream)
            ),
            _ => line(
                &format!("touch {}", row_name(table, other)),
                &rule("a <=", end, end - a),
                &rule("b >=", start, b - start),
            ),
        };
    }
    Slide::new(layout.clone(), text).at([a, b].map(|x| if x < tolerance { 0.0 } else { x }))
}
