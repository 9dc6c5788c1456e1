//! A linear program of two rows and two streams, which a class can solve by eye.

use super::edits::Edits;
use super::prediction::Prediction;
use super::story::{Choice, Line, Part, Slide, Solving, row_name};
use crate::draw::marks::{self, Mark};
use crate::layout::Layout;
use crate::solve::options::Options;
use crate::solve::{Problem, SolveError, greedy};
use crate::support::text::rounded;
use crate::table::Table;

const VARIABLES: [&str; 2] = ["x", "y"];
/// The amount by which the first picture is wider than the optimum.
const SPARE_WIDTH: f64 = 3.0;

pub(super) fn parts() -> Solving<[Part; 2]> {
    let table = Table::new(
        ["Coffee", "Tea"],
        [("Oslo", [2.0, 4.0]), ("Lima", [5.0, 3.0])],
    );
    let table = table.map_err(|error| SolveError::Failed(error.to_string()))?;
    let edits = Edits::new(Problem::new(table, &Options::default())?);
    let opening = Part::new("a small program", 1, |_, interaction, _| {
        let text = "A linear program has variables, linear rules and a goal. Here W is the width \
                    of the box, and x and y are where Tea starts in each row. The rules say that \
                    Tea starts after Coffee ends, ends at the right side, and touches itself. The \
                    goal is the least W.";
        Ok(slide(&interaction.edits.problem, SPARE_WIDTH, text.into()))
    });
    let question = Prediction::part(|interaction, _| Ok(least_width(&interaction.edits.problem)));
    Ok([
        opening,
        Part {
            title: "solve it by eye".into(),
            ..question
        },
    ]
    .map(|part| Part {
        table: Some(edits.clone()),
        ..part
    }))
}

/// Returns the widths of each row's two cells.
fn widths(problem: &Problem) -> [[f64; 2]; 2] {
    [0, 1].map(|row| [0, 1].map(|stream| problem.table.value(row, stream) / problem.heights[row]))
}

/// Returns the program, beside a solution that is `spare` wider than the best.
fn slide(problem: &Problem, spare: f64, text: String) -> Slide {
    let table = &problem.table;
    let heights = problem.heights.clone();
    let width = greedy::layout(table, heights.clone()).width() + spare;
    let layout = Layout::new(table.clone(), heights, vec![0.0; table.cells()], width).aligned();
    let [[coffee_x, tea_x], [coffee_y, tea_y]] = widths(problem).map(|row| row.map(rounded));
    let program = [
        "least W, such that".into(),
        String::new(),
        "after Coffee:".into(),
        format!("  x >= {coffee_x}"),
        format!("  y >= {coffee_y}"),
        "at the side:".into(),
        format!("  x + {tea_x} = W"),
        format!("  y + {tea_y} = W"),
        "no split:".into(),
        format!("  x <= y + {tea_y}"),
        format!("  y <= x + {tea_x}"),
    ];
    let start = |row: usize| layout.left(row, 1);
    // The frame is the same on every slide, whatever `spare` is.
    let frame_width = width - spare + SPARE_WIDTH;
    let inset = frame_width / 40.0;
    let text_mark = |row: usize, x: f64, text: &str| Mark::Text {
        row,
        x,
        part: marks::Part::Middle,
        text: text.into(),
    };
    let variable = |row: usize| text_mark(row, start(row) + inset, VARIABLES[row]);
    let name = |stream: usize| Mark::Above {
        x: layout.left(0, stream),
        text: table.column_label(stream).into(),
    };
    let marks = vec![
        variable(0),
        variable(1),
        text_mark(0, width - inset, "W"),
        name(0),
        name(1),
    ];
    let positions = vec![start(0), start(1), width];
    let aside = program.map(Line::plain).into();
    Slide {
        marks,
        positions,
        aside,
        roles: Some(vec![0, 1]),
        width: Some(frame_width),
        ..Slide::new(layout, text)
    }
}

fn least_width(problem: &Problem) -> Prediction {
    let needs = widths(problem).map(|[coffee, tea]| coffee + tea);
    let (tight, slack) = if needs[0] > needs[1] { (0, 1) } else { (1, 0) };
    let question = "Here is a smaller table, with new numbers. A linear program states its layout \
                    as rules: W is the box's width, and Tea starts at x and y. The picture keeps \
                    every rule, but wastes room. What is the least W?";
    let why = format!(
        "{} needs {}. Its {} is just where Coffee ends: that rule is tight. {} has room to spare, \
         a slack of {}: that is the gap. A larger table only has more such rules, and its least W \
         is greedy's.",
        row_name(&problem.table, tight),
        rounded(needs[tight]),
        VARIABLES[tight],
        VARIABLES[slack],
        rounded(needs[tight] - needs[slack])
    );
    let mut offered = vec![needs[slack], needs[tight], needs[tight] + 1.0];
    // Both rows may need the same width.
    offered.dedup();
    let choice = |width: f64| Choice {
        words: format!("W = {}", rounded(width)),
        is_right: width == needs[tight],
    };
    Prediction {
        question: slide(problem, SPARE_WIDTH, question.into()),
        choices: offered.into_iter().map(choice).collect(),
        answer: slide(problem, 0.0, why),
    }
}
