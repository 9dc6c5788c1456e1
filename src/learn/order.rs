//! The two orders, and why only one of them is easy.

use super::prediction::{Prediction, choices};
use super::story::{Part, Slide, Solving, stream_name};
use crate::draw::marks::Mark;
use crate::layout::Layout;
use crate::order::{self, Ordered};
use crate::solve::control::Control;
use crate::solve::options::{Order, Orders, Solver};
use crate::solve::{Problem, calm, packed};
use crate::support::text::{counted, percent, rounded};

pub(super) fn parts(problem: &Problem, control: &Control) -> Solving<Vec<Part>> {
    let problem = &Problem {
        heights: problem.fit(problem.table.row_sums()),
        max_excess: 0.0,
        ..problem.clone()
    };
    let arranged = |rows: Order, streams: Order| {
        order::arrange(
            problem,
            Orders {
                rows,
                streams,
                unbroken: false,
            },
            Solver::Calm,
            0,
            control,
        )
    };
    let mut slides = both_orders(&arranged)?;
    let prediction = which_gains_more(&slides);
    let searched = slides.split_off(1);
    Ok(vec![
        Part::fixed("two orders", slides),
        prediction.fixed(),
        Part::fixed("rows, streams, both", searched),
        Part::fixed(
            "streams are easy, rows are hard",
            subsets(problem, &arranged(Order::File, Order::MinSplits)?),
        ),
    ])
}

fn slide(ordered: &Ordered, layout: Layout, text: String) -> Slide {
    Slide {
        orders: ordered.orders.clone(),
        ..Slide::new(layout, text)
    }
}

/// Returns the slides are of the table as it stands, with its rows ordered, and with its streams.
fn which_gains_more(slides: &[Slide]) -> Prediction {
    let [given, rows, streams] = [0, 1, 2].map(|index| slides[index].layout.excess_ratio());
    let is_tie = (rows - streams).abs() < 1e-9;
    let question =
        "You may reorder either the rows or the streams. Which will take more off the excess?";
    let why = format!(
        "From {}, the best order of rows gives {}, and that of streams {}. Either way it pays to \
         keep each stream from swinging between adjacent rows.",
        percent(given),
        percent(rows),
        percent(streams)
    );
    Prediction {
        question: Slide {
            text: question.into(),
            ..slides[0].clone()
        },
        choices: choices([
            ("the rows", !is_tie && rows < streams),
            ("the streams", !is_tie && streams < rows),
            ("a tie", is_tie),
        ]),
        answer: Slide {
            text: why,
            ..slides[if streams < rows { 2 } else { 1 }].clone()
        },
    }
}

fn both_orders(arranged: &impl Fn(Order, Order) -> Solving<Ordered>) -> Solving<Vec<Slide>> {
    let steps = [
        (
            Order::File,
            Order::File,
            "With heights by weight every row could fill the box, so all the excess is the price \
             of keeping streams whole. Two orders can lower it. As the table stands",
        ),
        (
            Order::MinArea,
            Order::File,
            "The paper orders the rows: those that are alike go side by side. That is no option \
             when rows are times. With the best row order",
        ),
        (
            Order::File,
            Order::MinArea,
            "Or the rows stay, and streams move, so that one that grows stands beside one that \
             shrinks. With the best stream order",
        ),
        (
            Order::MinArea,
            Order::MinArea,
            "Both, in turn for as long as that gains, are never worse than either alone. With both",
        ),
    ];
    let mut width = None;
    let step = |(rows, streams, words): (Order, Order, &str)| {
        let ordered = arranged(rows, streams)?;
        let layout = calm::layout(&ordered.problem.table, ordered.problem.heights.clone());
        let text = format!("{words} the excess is {}.", percent(layout.excess_ratio()));
        let width = *width.get_or_insert(layout.width());
        Ok(Slide {
            width: Some(width),
            ..slide(&ordered, layout, text)
        })
    };
    steps.into_iter().map(step).collect()
}

fn subsets(problem: &Problem, best: &Ordered) -> Vec<Slide> {
    let table = &problem.table;
    let count = problem.table.columns();
    let watched = 2.min(count - 1);
    let pointing = |order: Vec<usize>, text: String| {
        let layout = packed::layout(&table.select_columns(&order), problem.total_height);
        Slide {
            orders: [Vec::new(), order],
            marks: vec![Mark::Stream(watched)],
            ..Slide::new(layout, text)
        }
    };
    let given: Vec<_> = (0..count).collect();
    let name = stream_name(table, watched);
    let mut swapped = given.clone();
    swapped[..watched].reverse();
    let fewest = packed::layout(&best.problem.table, problem.total_height);
    let splits = [packed::layout(table, problem.total_height), fewest.clone()]
        .map(|layout| layout.measures().splits);
    let orders = (1..=count.min(170))
        .map(|factor| factor as f64)
        .product::<f64>();
    let sets = 2_f64.powi(count.min(1000) as i32);
    let program = format!(
        "So the best way to place a set of streams never depends on what follows. A program over \
         the {} sets, in place of the {} orders, is exact; 20 streams have a million sets. Here \
         it goes from {} to {}.",
        rounded(sets),
        rounded(orders),
        counted(splits[0], "split"),
        splits[1]
    );
    let rows = "A row's splits depend on which row is next to it, so its order is a shortest path \
                through all the rows. The paper proves that NP-hard (lesson 7). A program over \
                sets works there too, but doubles with each row, and tables have hundreds of rows \
                and few streams.";
    vec![
        pointing(
            given,
            format!(
                "Now pack the rows and count splits. Watch {name}: in each row it starts where \
                 the streams to its left end."
            ),
        ),
        pointing(
            swapped,
            format!(
                "Reverse the streams to its left, and {name} does not move. Its place, and so its \
                 splits, depend only on the set of streams to its left."
            ),
        ),
        slide(best, fewest.clone(), program),
        slide(best, fewest, rows.into()),
    ]
}
