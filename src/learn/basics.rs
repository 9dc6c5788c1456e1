//! What a StreamTable is: from the numbers to the picture, and its other forms.

use super::prediction::{Prediction, among};
use super::story::{
    Exhibit, Part, Slide, Solving, cell_name, change_of_excess, gaps, largest, row_name,
    stream_name,
};
use crate::layout::Layout;
use crate::order::{self, Ordered};
use crate::solve::control::Control;
use crate::solve::options::{Order, Orders, Solver};
use crate::solve::{Problem, greedy, packed};
use crate::support::text::{counted, percent, rounded, value};

pub(super) fn parts(problem: &Problem, control: &Control) -> Solving<Vec<Part>> {
    let table = &problem.table;
    let given = greedy::layout(table, problem.heights.clone());

    let tight = packed::layout(table, problem.total_height);
    let price = match tight.measures().splits {
        0 => "This table is lucky: no stream is split, that is, cut between two rows.".into(),
        splits => format!(
            "The price is {} (×), where the eye loses a stream. So we want no split, and as \
             little excess as that allows.",
            counted(splits, "split")
        ),
    };
    let packing = format!(
        "Packed: make each row's height proportional to its sum and it fills the box, so the \
         excess {}. {price}",
        change_of_excess(&given, &tight)
    );

    let best = problem.solve(Solver::Optimal, control)?.layout;
    let row = largest(table.rows(), |row| {
        (best.heights()[row] / given.heights()[row]).ln().abs()
    });
    let heights = format!(
        "Other heights: keep every stream whole, but choose the heights. A lower row has wider \
         cells, which reach further. {} was {} high and is now {}, and the excess {}.",
        row_name(table, row),
        rounded(given.heights()[row]),
        rounded(best.heights()[row]),
        change_of_excess(&given, &best)
    );

    let Ordered {
        problem: reordered,
        orders,
        ..
    } = order::arrange(
        problem,
        Orders {
            rows: Order::MinArea,
            ..Orders::FILE
        },
        Solver::Greedy,
        0,
        control,
    )?;
    let sorted = greedy::layout(&reordered.table, reordered.heights);
    let ordering = format!(
        "Another order: back to the first heights, with the rows in the order that lets the \
         streams swing least. The excess {}. Heights and order are the two things to choose; the \
         other lessons show how.",
        change_of_excess(&given, &sorted)
    );
    let smoothing = "Last, the corners can be rounded, as in the paper's figures. Each stream \
                     keeps its area, and cells that only touched at a corner gain a neck.";
    let narrower = |layout, text: &str| Slide {
        width: Some(given.width()),
        ..Slide::new(layout, text)
    };
    let sorted = Slide {
        orders,
        ..narrower(sorted, &ordering)
    };
    let smooth = Slide {
        smooth: true,
        values: false,
        text: smoothing.into(),
        ..sorted.clone()
    };
    Ok(vec![
        Part::fixed("the table", vec![numbers(&given)]),
        Part::fixed("stacked bars", vec![stacked(&given)]),
        Part::fixed("the rules", rules(&given)),
        which_splits(&given, &tight).fixed(),
        Part::fixed("packed", vec![Slide::new(tight, packing)]),
        Part::fixed("other heights", vec![narrower(best, &heights)]),
        Part::fixed("another order", vec![sorted, smooth]),
    ])
}

fn numbers(layout: &Layout) -> Slide {
    let text = "Here is a table. Where is each column large, and how do the rows differ? The \
                numbers say so, but only one at a time. A picture should show both at a glance: \
                each row as a whole, and each column from top to bottom.";
    Slide {
        exhibit: Exhibit::Numbers,
        ..Slide::new(layout.clone(), text)
    }
}

fn stacked(given: &Layout) -> Slide {
    let table = given.table();
    let heights = given.heights();
    let mut ends = vec![0.0; table.rows()];
    let mut lefts = Vec::new();
    for stream in 0..table.columns() {
        lefts.extend(&ends);
        for (end, width) in ends
            .iter_mut()
            .zip(greedy::cell_widths(table, heights, stream))
        {
            *end += width;
        }
    }
    let bars = Layout::new(
        table.clone(),
        heights.into(),
        lefts,
        ends.into_iter().fold(0.0, f64::max),
    );
    let mut splits = vec![0; table.columns()];
    bars.for_each_split(0..table.rows(), |_, stream| splits[stream] += 1);
    let worst = largest(table.columns(), |stream| f64::from(splits[stream]));
    let fault = match splits[worst] {
        0 => "Here the pieces of each column still touch, but in most tables they drift apart."
            .into(),
        _ => format!(
            "But try to follow {} down: it jumps sideways. Where a piece does not touch the next, \
             the column has a split (× marks the loose ends).",
            stream_name(table, worst)
        ),
    };
    let text = format!("As stacked bars, each row is easy to read. {fault}");
    Slide {
        width: Some(given.width()),
        ..Slide::new(bars, text)
    }
}

fn which_splits(given: &Layout, tight: &Layout) -> Prediction {
    let table = given.table();
    let mut rows = vec![None; given.table().columns()];
    tight.for_each_split(0..table.rows(), |row, stream| {
        rows[stream].get_or_insert(row);
    });
    let first = rows
        .iter()
        .enumerate()
        .find_map(|(stream, row)| Some((stream, (*row)?)));
    let question = "To be rid of the gaps, give each row the height at which it fills the box. A \
                    cell's place is then its share of its row. Which stream will come apart \
                    between two rows?";
    let answer = match first {
        None => Slide::new(
            tight.clone(),
            "Each cell still touches the next one of its stream.",
        ),
        Some((stream, upper)) => {
            let is_upper_first = tight.left(upper, stream) < tight.left(upper + 1, stream);
            let [left, right] = if is_upper_first {
                [upper, upper + 1]
            } else {
                [upper + 1, upper]
            };
            let end = tight.right(left, stream);
            let start = tight.left(right, stream);
            let why = format!(
                "{} ends at {}, and {} only starts at {}. That is a split.",
                cell_name(table, left, stream),
                rounded(end),
                cell_name(table, right, stream),
                rounded(start)
            );
            Slide {
                focus: Some((upper, 1)),
                ..Slide::new(tight.clone(), why).at([end, start])
            }
        }
    };
    let right = first.map(|(stream, _)| stream);
    let name = |stream: usize| stream_name(table, stream);
    Prediction {
        question: Slide::new(given.clone(), question),
        choices: among(
            table.columns(),
            right,
            |stream| rows[stream].is_some(),
            name,
            Some("none"),
        ),
        answer,
    }
}

fn rules(layout: &Layout) -> Vec<Slide> {
    let table = layout.table();
    let measures = layout.measures();
    let stream = largest(table.columns(), |stream| table.value(0, stream));
    let area = format!(
        "A StreamTable slides the cells until no column is split. Each row is a stripe, and each \
         column a stream that flows down through the stripes. A cell's area is its value: {} is \
         {}, so it is {} high and {} wide.",
        cell_name(table, 0, stream),
        value(table.value(0, stream)),
        rounded(layout.heights()[0]),
        rounded(table.value(0, stream) / layout.heights()[0])
    );
    let last = match table.columns() - 1 {
        0 => String::new(),
        last => format!(
            " and the last, {}, with the right",
            stream_name(table, last)
        ),
    };
    let alignment = format!(
        "The first stream, {}, is aligned with the left side of the box{last}. In each row the \
         cells keep their order, and each touches the next cell of its stream, if only at a \
         corner.",
        stream_name(table, 0)
    );
    let excess = format!(
        "That can leave gaps (dotted). The box is {} wide and {} high, an area of {}, and the \
         values sum to {}. The other {} is the excess area: {} of the values.",
        rounded(layout.width()),
        rounded(layout.height()),
        rounded(layout.width() * layout.height()),
        rounded(table.total()),
        rounded(measures.excess_area),
        percent(measures.excess_ratio)
    );
    let dots = (0..table.rows())
        .flat_map(|row| gaps(layout, row))
        .collect();
    vec![
        Slide::new(layout.clone(), area).selecting(0, stream),
        Slide::new(layout.clone(), alignment),
        Slide {
            marks: dots,
            ..Slide::new(layout.clone(), excess).at([layout.width()])
        },
    ]
}
