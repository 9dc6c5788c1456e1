//! The paper's three hardness constructions, to be solved by hand.

use std::sync::Arc;

use super::story::{Hand, Part, Play, Slide, Told};
use crate::draw::marks::Mark;
use crate::generate::{self, Construction, EXAMPLE_TRIPLES, Graph, Triples};
use crate::layout::Layout;
use crate::solve::control::Control;
use crate::solve::options::{Options, Order, Solver};
use crate::solve::solution::{Solution, solve};
use crate::solve::{Problem, SolveError, greedy, packed};
use crate::support::text::rounded;
use crate::table::Table;

const CLIQUE_SIZE: usize = 3;
const ROUNDING: f64 = 1e-9;

pub(super) fn parts(_: &Problem, _: &Control) -> Told<Vec<Part>> {
    Ok([clique()?, betweenness()?, hamiltonian()?].into_iter().flatten().collect())
}

fn answer(table: &Table, solver: Solver, order: Order, total_height: Option<f64>) -> Told<Solution> {
    solve(table, &Options { solver, order, total_height, ..Options::default() })
}

/// The streams repeat for each edge or triple, and are coloured by their place in that pattern.
fn slide(layout: Layout, pattern: &[usize], text: String) -> Slide {
    let roles = pattern.iter().copied().cycle().take(layout.table().columns()).collect();
    let heading = |stream: usize| {
        let text = layout.table().column_label(stream).strip_suffix(" left")?.into();
        Some(Mark::Above { x: layout.left(0, stream), text })
    };
    let marks = (0..layout.table().columns()).filter_map(heading).collect();
    Slide { marks, roles: Some(roles), values: false, ..Slide::new(layout, text) }
}

fn held(mut slide: Slide, hand: &Hand) -> Slide {
    slide.marks.push(Mark::Row(hand.row));
    Slide { focus: Some((hand.row, 1)), ..slide }
}

fn edges(graph: &Graph) -> String {
    Vec::from_iter(graph.groups.iter().map(|edge| graph.label(edge))).join(" ")
}

fn verdict(is_solved: bool) -> &'static str {
    if is_solved { "SOLVED." } else { "Not yet." }
}

fn clique() -> Told<Vec<Part>> {
    const PATTERN: [usize; 3] = [7, 0, 1];
    let graph = Graph::named_or_listed("kite").map_err(SolveError::Failed)?;
    let Construction { table, threshold } = generate::clique(&graph, CLIQUE_SIZE).map_err(SolveError::Failed)?;
    let (rows, edges) = (table.rows(), edges(&graph));
    let total = (rows + CLIQUE_SIZE) as f64;
    let answer = answer(&table, Solver::Integer, Order::File, Some(total))?.layout.heights().to_vec();
    let opening = format!(
        "Whole heights are NP-hard, as they can find a clique. Each row is a vertex, and each edge ({edges}) is a pair \
         of streams that is wide in the rows of its two ends. An edge narrows only if both of those rows are taller, \
         and with {CLIQUE_SIZE} rows to raise, a triangle narrows the most edges."
    );
    let flat = greedy::layout(&table, vec![1.0; rows]);
    let (width, opening) = (flat.width(), slide(flat, &PATTERN, opening));
    let puzzle = Part::new("clique: your turn", 1, move |_, hand, _| {
        let layout = greedy::layout(&table, hand.heights.clone());
        let heights =
            Vec::from_iter(graph.names.iter().zip(&hand.heights).map(|(name, height)| format!("{name}={height}")));
        let text = format!(
            "Change heights with + and -: reach a width of {} with heights that sum to {total}.\nEdges: {edges}\n\
             Heights: {}, sum {}\nWidth {}. {}",
            rounded(threshold),
            heights.join(" "),
            layout.height(),
            rounded(layout.width()),
            verdict(layout.height() <= total && layout.width() <= threshold + ROUNDING)
        );
        Ok(held(Slide { width: Some(width), ..slide(layout, &PATTERN, text) }, hand))
    });
    Ok(vec![
        Part::fixed("clique", vec![opening]),
        Part { play: Play::Heights { start: vec![1.0; rows], answer }, ..puzzle },
    ])
}

fn betweenness() -> Told<Vec<Part>> {
    const PATTERN: [usize; 4] = [7, 0, 1, 2];
    /// The paper's own solution, and an order that breaks a triple at less excess.
    const ORDERS: [[usize; 5]; 2] = [[2, 0, 3, 1, 4], [2, 0, 3, 4, 1]];
    let triples = Arc::new(Triples::parse(EXAMPLE_TRIPLES).map_err(SolveError::Failed)?);
    let Construction { table, threshold } = generate::betweenness(&triples);
    let answer = answer(&table, Solver::Greedy, Order::MinArea, None)?.rows;
    let (all, rows) = (triples.clone(), table.rows());
    // The layout of an order, and the triples that it keeps and that it breaks.
    let judge = move |order: &[usize]| {
        let layout = greedy::layout(&table.select_rows(order), vec![1.0; rows]);
        let list = |kept: bool| {
            let triples = all.groups.iter().filter(|triple| generate::is_between(triple, order) == kept);
            Some(Vec::from_iter(triples.map(|triple| all.label(triple))).join(" ")).filter(|list| !list.is_empty())
        };
        (layout.measures().excess_area, layout, list(true), list(false))
    };
    let opening = format!(
        "Order for least area: the paper reduces from betweenness. Each row is an element, and each triple, such as {}, \
         wants its middle somewhere between its ends. A triple has three streams that bulge left, middle and right in \
         its three rows, so a left row next to a right row wastes area.",
        triples.label(&triples.groups[0])
    );
    let opening = slide(judge(&Vec::from_iter(0..rows)).1, &PATTERN, opening);
    let [(paper, ..), (excess, layout, _, broken)] = ORDERS.map(|order| judge(&order));
    let flaw = format!(
        "An order that keeps every triple stays within {threshold}: the paper's has {}. The paper also claims the \
         converse, but this order breaks {} and has only {}, as two neutral rows bridge a left and a right one. That \
         faults the construction, not necessarily the theorem.",
        rounded(paper),
        broken.unwrap_or_default(),
        rounded(excess)
    );
    let puzzle = Part::new("betweenness: your turn", 1, move |_, hand, _| {
        let (excess, layout, kept, broken) = judge(&hand.order);
        let is_solved = excess <= threshold + ROUNDING;
        let surprise = if is_solved && broken.is_some() { " Yet a triple is broken: see the next step." } else { "" };
        let [kept, broken] = [kept, broken].map(|list| list.unwrap_or_else(|| "none".into()));
        let text = format!(
            "Move rows with J and K: reach an excess area of {threshold} or less.\nTriples kept: {kept}\n\
             Triples broken: {broken}\nExcess area {}. {}{surprise}",
            rounded(excess),
            verdict(is_solved)
        );
        Ok(held(slide(layout, &PATTERN, text), hand))
    });
    Ok(vec![
        Part::fixed("betweenness", vec![opening]),
        Part { play: Play::Order { answer }, ..puzzle },
        Part::fixed("betweenness: a flaw", vec![slide(layout, &PATTERN, flaw)]),
    ])
}

fn hamiltonian() -> Told<Vec<Part>> {
    const PATTERN: [usize; 3] = [0, 1, 2];
    let graph = Graph::named_or_listed("prism").map_err(SolveError::Failed)?;
    let Construction { table, threshold } = generate::hamiltonian(&graph).map_err(SolveError::Failed)?;
    let (rows, edges) = (table.rows(), edges(&graph));
    let answer = answer(&table, Solver::Packed, Order::MinSplits, None)?.rows;
    let opening = format!(
        "Order for fewest splits is NP-hard, as it can find a Hamiltonian path. Each row is a vertex with three edges. \
         Each edge has a thin stream that stands further right in the rows of its two ends. Two adjacent rows have 4 \
         splits (×) if an edge joins them and 6 if not, so only a path gives 4 x {} = {threshold}.",
        rows - 1
    );
    let opening = slide(packed::layout(&table, rows as f64), &PATTERN, opening);
    let puzzle = Part::new("Hamiltonian path: your turn", 1, move |_, hand, _| {
        let layout = packed::layout(&table.select_rows(&hand.order), rows as f64);
        let splits = layout.measures().splits;
        let step = |pair: &[usize]| {
            let is_edge = graph.groups.iter().any(|edge| pair.iter().all(|vertex| edge.contains(vertex)));
            format!("{}{}", if is_edge { "-" } else { " | " }, graph.names[pair[1]])
        };
        let text = format!(
            "Move rows with J and K: reach {threshold} splits.\nEdges: {edges}\n\
             Your order (| where no edge joins two rows): {}{}\n{splits} splits. {}",
            graph.names[hand.order[0]],
            String::from_iter(hand.order.windows(2).map(step)),
            verdict(splits as f64 <= threshold)
        );
        Ok(held(slide(layout, &PATTERN, text), hand))
    });
    Ok(vec![Part::fixed("Hamiltonian path", vec![opening]), Part { play: Play::Order { answer }, ..puzzle }])
}
