//! Greedy, column by column. Each slide runs the solver again and listens for its column.

use std::sync::Arc;

use super::prediction::{Prediction, among, choices};
use super::record::record;
use super::story::{
    Detail, Interaction, Part, Slide, Solving, cell_name, largest, row_name, stream_name,
};
use crate::draw::marks::{self, Mark};
use crate::layout::Layout;
use crate::solve::Problem;
use crate::solve::control::{Control, Event};
use crate::solve::options::Solver;
use crate::support::text::{counted, percent, rounded, value};

const CODE: [&str; 7] = [
    "first stream: left = 0",
    "for each next stream:",
    "  down: touch above",
    "  up: touch below",
    "  left = max(down, up)",
    "W = the furthest right",
    "slide last stream to W",
];

/// The left sides that the two sweeps give one column, by row.
#[derive(Default)]
struct Sweeps {
    edge: Vec<f64>,
    down: Vec<f64>,
    up: Vec<f64>,
    merged: Vec<f64>,
}

fn swept(problem: &Problem, column: usize, control: &Control) -> Solving<(Layout, Sweeps)> {
    let (solved, sweeps) = record(
        problem,
        Solver::Greedy,
        control,
        move |sweeps: &mut Sweeps, event| {
            if let Event::Sweeps {
                column: swept,
                edge,
                down,
                up,
                merged,
            } = *event
                && swept == column
            {
                // A zero cell has no place of its own.
                let placed = |lefts: &[f64]| {
                    lefts
                        .iter()
                        .zip(edge)
                        .map(|(left, edge)| left.max(*edge))
                        .collect()
                };
                *sweeps = Sweeps {
                    edge: edge.into(),
                    down: placed(down),
                    up: placed(up),
                    merged: merged.into(),
                };
            }
        },
    )?;
    Ok((solved.layout, sweeps))
}

pub(super) fn parts(problem: &Problem, detail: Detail) -> Solving<Vec<Part>> {
    let columns = problem.table.columns();
    let problem = Arc::new(problem.clone());
    let part =
        |title: String, column: usize, steps: &'static [fn(Layout, usize, &Sweeps) -> Slide]| {
            let problem = problem.clone();
            Part::new(title, steps.len(), move |step, _, control| {
                swept(&problem, column, control)
                    .map(|(layout, sweeps)| steps[step](layout, column, &sweeps))
            })
        };
    let title = |column: usize| format!("column {} of {columns}", column + 1);
    let further = (1..columns).map(|column| part(title(column), column, &[downward, both, merge]));
    let last = part("right alignment".into(), columns - 1, &[alignment]);
    let mut parts: Vec<_> = std::iter::once(part(title(0), 0, &[first]))
        .chain(further)
        .chain([last])
        .collect();
    if detail == Detail::Lesson {
        // Once the class has seen one stream swept, if there is another.
        let column = 2.min(columns - 1);
        parts.insert(
            column,
            Prediction::part(move |Interaction { edits, .. }, control| {
                let (layout, sweeps) = swept(&edits.problem, column, control)?;
                // The original table decides which cell is asked about, so that an edit shows what
                // it does to that one.
                let asked = most_held(&edits.original, column, control)?;
                let row = edits.rows.iter().position(|&row| row == asked).unwrap_or(0);
                Ok(if column == 0 {
                    which_is_widest(layout)
                } else {
                    which_holds(layout, row, column, &sweeps)
                })
            }),
        );
    }
    Ok(parts)
}

/// Asks which cell is widest. This is the question for a lone stream, which nothing holds back.
fn which_is_widest(layout: Layout) -> Prediction {
    let table = layout.table();
    let row = largest(table.rows(), |row| layout.right(row, 0));
    let is_widest = |other: usize| layout.right(other, 0) == layout.right(row, 0);
    let why = format!(
        "Its value over its height is the largest, so it ends at {}.",
        rounded(layout.width())
    );
    Prediction {
        question: Slide::new(
            layout.clone(),
            "There is only one stream. Which row sets the width of the box?",
        ),
        choices: among(
            table.rows(),
            Some(row),
            is_widest,
            |row| row_name(table, row),
            None,
        ),
        answer: Slide::new(layout.clone(), why)
            .at([layout.width()])
            .selecting(row, 0),
    }
}

/// Returns the row whose cell is pushed furthest; one with two neighbours makes the better
/// question.
fn most_held(problem: &Problem, column: usize, control: &Control) -> Solving<usize> {
    let (layout, Sweeps { edge, merged, .. }) = swept(problem, column, control)?;
    let interest = |row: usize| match (
        problem.table.value(row, column) > 0.0,
        merged[row] - edge[row],
    ) {
        (false, _) => -1.0,
        (true, push) => {
            push + if (1..edge.len() - 1).contains(&row) {
                push.min(1.0) * layout.width()
            } else {
                0.0
            }
        }
    };
    Ok(largest(edge.len(), interest))
}

fn which_holds(
    layout: Layout,
    row: usize,
    column: usize,
    Sweeps {
        edge,
        down,
        up,
        merged,
    }: &Sweeps,
) -> Prediction {
    let layout = layout.with_lefts(column, merged);
    let table = layout.table();
    let name = cell_name(table, row, column);
    let end = layout.right(row, column);
    let question = format!(
        "Next comes {}, which is not drawn yet. {name} is {} wide, and its row is free from {}. \
         It must touch its stream in the rows above and below. Will one of those cells pull it \
         further right?",
        stream_name(table, column),
        rounded(table.value(row, column) / layout.heights()[row]),
        rounded(edge[row])
    );
    let is_held = table.value(row, column) > 0.0 && merged[row] > edge[row];
    let [above, below] = [down, up].map(|sweep| is_held && sweep[row] >= merged[row]);
    let exists = [row.wrapping_sub(1), row + 1]
        .map(|other| other < table.rows() && table.value(other, column) > 0.0);
    let exists = [exists[0], exists[1], true];
    let answer = if is_held {
        let parent = cell_name(table, if above { row - 1 } else { row + 1 }, column);
        let why = format!(
            "{parent} starts at {}, so {name} must move to {} to reach it.",
            rounded(end),
            rounded(merged[row])
        );
        Slide::new(layout.clone(), why).at([end, merged[row]])
    } else {
        let why = format!(
            "{name} starts where its row is free, at {}.",
            rounded(edge[row])
        );
        Slide::new(layout.clone(), why).at([edge[row]])
    };
    let question = Slide::new(layout.clone(), question)
        .at([edge[row]])
        .running(&CODE, 1);
    Prediction {
        question: Slide {
            streams: Some(column),
            marks: vec![Mark::Row(row)],
            focus: Some((row, 2)),
            ..question
        },
        choices: choices([
            ("the one above", above),
            ("the one below", below),
            ("no", !is_held),
        ])
        .into_iter()
        .zip(exists)
        .filter_map(|(choice, exists)| exists.then_some(choice))
        .collect(),
        answer: Slide {
            streams: Some(column + 1),
            ..answer.running(&CODE, 4).selecting(row, column)
        },
    }
}

fn first(layout: Layout, _: usize, _: &Sweeps) -> Slide {
    let table = layout.table();
    let row = largest(table.rows(), |row| layout.right(row, 0));
    let text = format!(
        "Greedy places one stream at a time, each as far left as it can go without a split. The \
         first, {}, simply starts at the left side. A cell's width is its value over its row's \
         height: {} is {} / {} = {} wide.",
        stream_name(table, 0),
        cell_name(table, row, 0),
        value(table.value(row, 0)),
        rounded(layout.heights()[row]),
        rounded(layout.right(row, 0))
    );
    let end = layout.right(row, 0);
    Slide {
        streams: Some(1),
        ..Slide::new(layout, text).at([end]).running(&CODE, 0)
    }
}

fn downward(layout: Layout, column: usize, Sweeps { edge, down, up, .. }: &Sweeps) -> Slide {
    let table = layout.table();
    let row = largest(table.rows(), |row| down[row] - edge[row]);
    let example = if down[row] > edge[row] {
        let name = row_name(table, row);
        let above = row_name(table, row - 1);
        let width = table.value(row, column) / layout.heights()[row];
        let [free, width, reach, start] = [edge[row], width, down[row - 1], down[row]].map(rounded);
        format!(
            "{name} is free from {free}, but {above}'s starts at {reach}: {reach} - {width} = \
             {start}."
        )
    } else {
        "Here no cell has to move.".into()
    };
    let is_split = down
        .iter()
        .zip(up)
        .any(|(down, up)| up - down > 1e-9 * layout.width());
    let text = format!(
        "The downward sweep of {}: each cell starts where its row is free, or further right if it \
         must reach the cell above. {example}{}",
        stream_name(table, column),
        if is_split {
            " A cell below may still be out of reach (×)."
        } else {
            ""
        }
    );
    let named = [edge[row], down[row]]
        .into_iter()
        .filter(|_| down[row] > edge[row]);
    let slide = Slide::new(layout.with_lefts(column, down), text)
        .at(named)
        .running(&CODE, 2);
    Slide {
        streams: Some(column + 1),
        focus: Some((row, 2)),
        ..slide
    }
}

fn both(layout: Layout, column: usize, Sweeps { down, up, .. }: &Sweeps) -> Slide {
    let table = layout.table();
    let row = largest(table.rows(), |row| (down[row] - up[row]).abs());
    let example = match down.iter().zip(up).filter(|(down, up)| down != up).count() {
        0 => "Here the two agree in every row.".into(),
        rows => format!(
            "They differ in {}: in {}, ↓ starts at {} and ↑ at {}.",
            counted(rows, "row"),
            row_name(table, row),
            rounded(down[row]),
            rounded(up[row])
        ),
    };
    let text = format!(
        "The upward sweep starts afresh from the bottom, so that each cell reaches the one below. \
         Each stripe shows both: downward (↓) in its upper half, upward (↑) in its lower. \
         {example}"
    );
    let halves = |row: usize| {
        let width = table.value(row, column) / layout.heights()[row];
        [
            (down[row], marks::Part::Upper, '↓'),
            (up[row], marks::Part::Lower, '↑'),
        ]
        .map(|(left, part, symbol)| Mark::Fill {
            row,
            span: (left, left + width),
            part,
            symbol,
            stream: Some(column),
        })
    };
    let marks = (0..table.rows())
        .filter(|&row| table.value(row, column) > 0.0)
        .flat_map(halves)
        .collect();
    let named = [down[row], up[row]]
        .into_iter()
        .filter(|_| down[row] != up[row]);
    Slide {
        marks,
        streams: Some(column),
        focus: Some((row, 2)),
        ..Slide::new(layout, text).at(named).running(&CODE, 3)
    }
}

fn merge(
    layout: Layout,
    column: usize,
    Sweeps {
        edge,
        down,
        up,
        merged,
    }: &Sweeps,
) -> Slide {
    let layout = layout.with_lefts(column, merged);
    let table = layout.table();
    let row = largest(table.rows(), |row| merged[row] - edge[row]);
    let is_root = |row: usize| merged[row] <= edge[row];
    let example = if is_root(row) {
        "Here every cell is a root.".into()
    } else {
        let parent = row_name(
            table,
            if down[row] >= up[row] {
                row - 1
            } else {
                row + 1
            },
        );
        format!(
            "{}'s parent is {parent}: they meet at {}.",
            row_name(table, row),
            rounded(layout.right(row, column))
        )
    };
    let text = format!(
        "The merge takes the further right of the two, so each cell touches both neighbours. A \
         root (●) starts where its row is free. Any other cell is held by a parent above (▲) or \
         below (▼), and ends just where that starts. {example}"
    );
    let mark = |row: usize| {
        let symbol = if is_root(row) {
            "●"
        } else if down[row] >= up[row] {
            "▲"
        } else {
            "▼"
        };
        Mark::Text {
            row,
            x: layout.centre(row, column),
            part: marks::Part::Upper,
            text: symbol.into(),
        }
    };
    let marks = (0..table.rows())
        .filter(|&row| table.value(row, column) > 0.0)
        .map(mark)
        .collect();
    let named = (!is_root(row)).then(|| layout.right(row, column));
    let slide = Slide::new(layout, text).at(named).running(&CODE, 4);
    Slide {
        marks,
        streams: Some(column + 1),
        focus: Some((row, 2)),
        ..slide
    }
}

fn alignment(layout: Layout, last: usize, Sweeps { merged, .. }: &Sweeps) -> Slide {
    let table = layout.table();
    let row = largest(table.rows(), |row| {
        merged[row] + table.value(row, last) / layout.heights()[row]
    });
    let slide = match last {
        0 => "A lone stream stays on the left.".into(),
        _ => format!(
            "Every cell of {} slides right to that side, which splits nothing.",
            stream_name(table, last)
        ),
    };
    let text = format!(
        "{} ends furthest right, at {}: that is the width, once every stream has had its sweeps. \
         {slide} The excess is {}, the least for these heights and this order.",
        row_name(table, row),
        rounded(layout.width()),
        percent(layout.excess_ratio())
    );
    let width = layout.width();
    Slide::new(layout, text).at([width]).running(&CODE, 6)
}
