//! The hardness constructions, to be solved by hand: ours for Open Problem 2, and then the paper's
//! three.

use std::sync::Arc;

use super::edits::Edits;
use super::graph::{Drawing, Point};
use super::prediction::{Prediction, choices};
use super::story::{Activity, Interaction, Line, Part, Slide, Solving};
use crate::draw::marks::Mark;
use crate::generate::{self, Construction, EXAMPLE_GRAPH, EXAMPLE_TRIPLES, Graph, Triples};
use crate::layout::Layout;
use crate::solution::solve;
use crate::solve::control::Control;
use crate::solve::options::{Options, Order, Solver};
use crate::solve::{Problem, SolveError, greedy, packed};
use crate::support::text::{counted, rounded};
use crate::table::Table;

const CLIQUE_SIZE: usize = 3;
const ROUNDING: f64 = 1e-9;

pub(super) fn parts(_: &Problem, _: &Control) -> Solving<Vec<Part>> {
    let others = [clique()?, betweenness()?, hamiltonian()?]
        .into_iter()
        .flatten()
        .map(Part::optional);
    Ok([gadget()?, path()?]
        .into_iter()
        .flatten()
        .chain(others)
        .collect())
}

/// The picture of a state of the table, with its measure as text, and whether that solves the
/// puzzle.
type Judge = dyn Fn(&Problem) -> (Slide, bool) + Send + Sync;

struct Puzzle {
    start: Edits,
    judge: Arc<Judge>,
}

impl Puzzle {
    fn new(
        table: Table,
        judge: impl Fn(&Problem) -> (Slide, bool) + Send + Sync + 'static,
    ) -> Solving<Self> {
        Ok(Self {
            start: Edits::new(Problem::new(table, &Options::default())?),
            judge: Arc::new(judge),
        })
    }

    fn own(&self, part: Part) -> Part {
        let told = part.slide;
        let slide = move |step: usize, interaction: &Interaction, control: &Control| {
            let slide = told(step, interaction, control)?;
            let warning = if interaction.edits.has_new_values {
                "With changed values it is no longer the puzzle. "
            } else {
                ""
            };
            Ok(Slide {
                text: format!("{warning}{}", slide.text),
                ..slide
            })
        };
        Part {
            table: Some(self.start.clone()),
            slide: Box::new(slide),
            ..part
        }
    }

    fn explained(&self, title: &str, text: String) -> Part {
        let judge = self.judge.clone();
        self.own(Part::new(title, 1, move |_, interaction, _| {
            Ok(Slide {
                text: text.clone(),
                ..judge(&interaction.edits.problem).0
            })
        }))
    }

    /// Returns the part in which the student solves the puzzle. The solver and the order find its
    /// answer.
    fn turn(&self, name: &str, task: String, options: &Options) -> Solving<Part> {
        let found = solve(&self.start.problem.table, options)?;
        let mut answer = self.start.clone();
        let judge = self.judge.clone();
        answer.reorder(&found.rows);
        answer.set_heights(found.layout.heights().to_vec());
        let slide = move |_, interaction: &Interaction, _: &_| {
            let (slide, is_solved) = judge(&interaction.edits.problem);
            let verdict = if interaction.edits.has_new_values {
                ""
            } else if is_solved {
                "SOLVED."
            } else {
                "Not yet."
            };
            Ok(Slide {
                text: format!("{task}\n{} {verdict}", slide.text),
                ..slide
            })
        };
        Ok(self.own(Part {
            activity: Activity::Solve { answer },
            ..Part::new(format!("{name}: your turn"), 1, slide)
        }))
    }
}

fn ordered(solver: Solver, order: Order) -> Options {
    Options {
        solver,
        order,
        ..Options::default()
    }
}

/// Returns the puzzle's slide. The streams repeat for each edge or triple, and are coloured by
/// their place in that pattern.
fn slide(layout: Layout, pattern: &[usize], text: String) -> Slide {
    let roles = pattern
        .iter()
        .copied()
        .cycle()
        .take(layout.table().columns())
        .collect();
    let heading = |stream: usize| {
        let text = layout
            .table()
            .column_label(stream)
            .strip_suffix(" left")?
            .into();
        Some(Mark::Above {
            x: layout.left(0, stream),
            text,
        })
    };
    let marks = (0..layout.table().columns()).filter_map(heading).collect();
    Slide {
        marks,
        roles: Some(roles),
        values: false,
        ..Slide::new(layout, text)
    }
}

/// Returns which of the named elements each row is.
fn order_of(problem: &Problem, names: &[String]) -> Vec<usize> {
    problem
        .table
        .row_labels()
        .iter()
        .filter_map(|label| names.iter().position(|name| name == label))
        .collect()
}

/// Returns the puzzle for a Hamiltonian path. Both of its constructions count the splits of packed
/// rows.
fn path_puzzle(graph: Graph, built: Construction, places: &'static [Point]) -> Solving<Puzzle> {
    Puzzle::new(built.table, move |problem| {
        let layout = packed::layout(&problem.table, problem.total_height);
        let order = order_of(problem, &graph.names);
        let are_beside = |edge: [usize; 2]| {
            order
                .windows(2)
                .any(|pair| pair.iter().all(|row| edge.contains(row)))
        };
        let step = |pair: &[usize]| {
            format!(
                "{}{}",
                if graph.has_edge(pair[0], pair[1]) {
                    "-"
                } else {
                    " | "
                },
                graph.names[pair[1]]
            )
        };
        let splits = layout.measures().splits;
        let edges = graph
            .groups
            .iter()
            .map(|edge| graph.label(edge))
            .collect::<Vec<_>>()
            .join(" ");
        let text = format!(
            "Edges: {edges}\nThe order, with | where no edge joins two rows: {}{}\n{}.",
            graph.names[order[0]],
            String::from_iter(order.windows(2).map(step)),
            counted(splits, "split")
        );
        let drawing = Drawing::new(
            &graph,
            places,
            are_beside,
            |_| false,
            "thick: adjacent rows",
        );
        let mut slide = Slide {
            graph: Some(drawing),
            ..slide(layout, &[0, 1, 2], text)
        };
        for mark in &mut slide.marks {
            if let Mark::Above { text, .. } = mark
                && !edges.split(' ').any(|edge| edge == text)
            {
                *text = format!("no {text}");
            }
        }
        (slide, splits as f64 <= built.threshold)
    })
}

/// Returns the paper's gadget for three vertices, with one edge missing.
fn gadget() -> Solving<Vec<Part>> {
    let graph = Graph::named_or_listed("a-c,b-c").map_err(SolveError::Failed)?;
    let told = |title: &str, order: [usize; 3], text: &str| {
        let built = generate::path(&graph).map_err(SolveError::Failed)?;
        let built = Construction {
            table: built.table.select_rows(&order),
            ..built
        };
        Ok(
            path_puzzle(graph.clone(), built, &[(2, 9), (20, 9), (11, 2)])?
                .explained(title, text.into()),
        )
    };
    let split = "Nobody knows a fast way to find a path through all the points of a graph. A \
                 table can pose that problem, so ordering its rows is as hard. Each point is a \
                 row. No edge joins a and b, so they get a gadget: three streams, of which the \
                 middle one splits (×) if a is next to b.";
    let whole = "In every other row the middle stream is wide, and reaches both. So with c \
                 between a and b, nothing splits. The gadget forbids just one thing: that these \
                 two rows, which no edge joins, are adjacent.";
    Ok(vec![
        told("a gadget", [0, 1, 2], split)?,
        told("the gadget at rest", [0, 2, 1], whole)?,
    ])
}

fn path() -> Solving<Vec<Part>> {
    let graph = Graph::named_or_listed(EXAMPLE_GRAPH).map_err(SolveError::Failed)?;
    let built = generate::path(&graph).map_err(SolveError::Failed)?;
    let puzzle = path_puzzle(graph, built, &[(1, 6), (21, 6), (8, 6), (14, 1), (14, 11)])?;
    let opening = "A larger graph gets one gadget for each pair with no edge, side by side. Each \
                   adds a split just where its two rows are adjacent. So an order has no split \
                   if, and only if, an edge joins each row to the next: a path through all the \
                   vertices.";
    let moral = "An order with no split and no excess is a path through all the vertices, which \
                 is NP-hard to find. A method that always came within some factor of the best \
                 would have to find that zero. So unless P = NP, none does, for splits or for \
                 excess. That is our answer to the paper's second open problem.";
    let judge = puzzle.judge.clone();
    let prediction = Prediction::part(move |interaction, _| {
        let mut swapped = interaction.edits.clone();
        let table = &interaction.edits.problem.table;
        swapped.swap_rows(1, 2);
        let [before, after] = [&interaction.edits, &swapped].map(|edits| judge(&edits.problem).0);
        let [old, new] = [&before, &after].map(|slide| slide.layout.measures().splits);
        let question = format!(
            "{}\nRows {} and {} are about to change places. What will happen to the {}?",
            before.text.lines().next().unwrap_or_default(),
            table.row_label(1),
            table.row_label(2),
            counted(old, "split")
        );
        Ok(Prediction {
            question: Slide {
                text: question,
                ..before
            },
            choices: choices([
                ("fewer", new < old),
                ("as many", new == old),
                ("more", new > old),
            ]),
            answer: Slide {
                text: format!("Only adjacent rows count.\n{}", after.text),
                ..after
            },
        })
    });
    let task = "Each pair with no edge has a gadget, so an order with no split is a path.".into();
    Ok(vec![
        puzzle.explained("the graph", opening.into()),
        puzzle.own(prediction),
        puzzle.turn("a path", task, &ordered(Solver::Packed, Order::MinSplits))?,
        puzzle.explained("no approximation", moral.into()),
    ])
}

fn clique() -> Solving<Vec<Part>> {
    const PLACES: [Point; 4] = [(1, 6), (10, 6), (19, 1), (19, 11)];
    let graph = Graph::named_or_listed("a-b,b-c,b-d,c-d").map_err(SolveError::Failed)?;
    let Construction { table, threshold } =
        generate::clique(&graph, CLIQUE_SIZE).map_err(SolveError::Failed)?;
    let total = (table.rows() + CLIQUE_SIZE) as f64;
    let first_width = greedy::layout(&table, vec![1.0; table.rows()]).width();
    let mut puzzle = Puzzle::new(table, move |problem| {
        let layout = greedy::layout(&problem.table, problem.heights.clone());
        let order = order_of(problem, &graph.names);
        let is_raised = |vertex: usize| {
            order
                .iter()
                .zip(&problem.heights)
                .any(|(&row, &h)| row == vertex && h > 1.0)
        };
        let drawing = Drawing::new(
            &graph,
            &PLACES,
            |edge| edge.into_iter().all(is_raised),
            is_raised,
            "[ ]: a taller row",
        );
        let heights = problem
            .table
            .row_labels()
            .iter()
            .zip(&problem.heights)
            .map(|(name, h)| format!("{name}={h}"));
        let width = layout.width();
        let height = layout.height();
        let text = format!(
            "Heights: {}, sum {height}\nWidth {}.",
            Vec::from_iter(heights).join(" "),
            rounded(width)
        );
        let slide = slide(layout, &[5, 0, 1], text).at([threshold, width]);
        let slide = Slide {
            width: Some(first_width),
            graph: Some(drawing),
            ..slide
        };
        (slide, height <= total && width <= threshold + ROUNDING)
    })?;
    puzzle.start = puzzle.start.in_whole_heights();
    let opening = format!(
        "Whole heights are NP-hard, as they can find a clique. Each row is a vertex, and each \
         edge is a pair of streams that is wide in the rows of its two ends. An edge narrows only \
         if both of those rows are taller, and with {CLIQUE_SIZE} rows to raise, a triangle \
         narrows the most edges."
    );
    let task = format!(
        "Find whole heights that sum to {total} and give a width of {}.",
        rounded(threshold)
    );
    let whole = Options {
        total_height: Some(total),
        ..ordered(Solver::Integer, Order::File)
    };
    Ok(vec![
        puzzle.explained("clique", opening),
        puzzle.turn("clique", task, &whole)?,
    ])
}

/// Returns the betweenness puzzle with its rows in this order, and its threshold.
fn betweenness_puzzle(triples: &str, order: &[usize]) -> Solving<(Puzzle, f64)> {
    let triples = Triples::parse(triples).map_err(SolveError::Failed)?;
    let Construction { table, threshold } = generate::betweenness(&triples);
    let puzzle = Puzzle::new(table.select_rows(order), move |problem| {
        let layout = greedy::layout(&problem.table, problem.heights.clone());
        let order = order_of(problem, &triples.names);
        let excess = layout.measures().excess_area;
        let is_kept = |triple: &[usize; 3]| generate::is_between(triple, &order);
        let line = |triple: &[usize; 3]| {
            Line::plain(format!(
                "{} {}",
                triples.label(triple),
                if is_kept(triple) { "kept" } else { "BROKEN" }
            ))
        };
        let aside = [Line::plain("The triples"), Line::plain("")]
            .into_iter()
            .chain(triples.groups.iter().map(line));
        let kept = triples
            .groups
            .iter()
            .filter(|triple| is_kept(triple))
            .count();
        let text = format!(
            "It keeps {kept} of the {} triples.\nExcess area {}.",
            triples.groups.len(),
            rounded(excess)
        );
        let are_even = problem.heights.iter().all(|&height| height == 1.0);
        (
            Slide {
                aside: aside.collect(),
                ..slide(layout, &[5, 0, 1, 2], text)
            },
            are_even && excess <= threshold + ROUNDING,
        )
    })?;
    Ok((puzzle, threshold))
}

fn betweenness() -> Solving<Vec<Part>> {
    let (puzzle, threshold) = betweenness_puzzle("b-a-c,a-c-d,b-c-d", &[0, 3, 1, 2])?;
    let opening = "Order for least area: the paper reduces from betweenness. Each row is an \
                   element, and each triple wants its middle somewhere between its ends. A triple \
                   has three streams that bulge left, middle and right in its three rows, so a \
                   left row next to a right row wastes area.";
    let task =
        format!("With rows 1 high, find an order with an excess area of {threshold} or less.");
    let (flawed, bound) = betweenness_puzzle(EXAMPLE_TRIPLES, &[2, 0, 3, 4, 1])?;
    let judge = flawed.judge.clone();
    let flaw = Part::new("betweenness: a flaw", 1, move |_, interaction, _| {
        let slide = judge(&interaction.edits.problem).0;
        let text = format!(
            "In the paper's own example, an order that keeps every triple stays within {bound}. \
             The paper also claims the converse, but two neutral rows can bridge a left and a \
             right one. The theorem stands, by our first puzzle. Take this order: {}",
            slide
                .text
                .replace('\n', " ")
                .to_lowercase()
                .replace(". excess area", ", with an excess area of")
        );
        Ok(Slide { text, ..slide })
    });
    Ok(vec![
        puzzle.explained("betweenness", opening.into()),
        puzzle.turn(
            "betweenness",
            task,
            &ordered(Solver::Greedy, Order::MinArea),
        )?,
        flawed.own(flaw),
    ])
}

fn hamiltonian() -> Solving<Vec<Part>> {
    let graph = Graph::named_or_listed("prism").map_err(SolveError::Failed)?;
    let built = generate::hamiltonian(&graph).map_err(SolveError::Failed)?;
    let steps = graph.names.len() - 1;
    let threshold = built.threshold;
    let puzzle = path_puzzle(
        graph,
        built,
        &[(11, 0), (15, 9), (1, 12), (11, 5), (21, 12), (7, 9)],
    )?;
    let opening = format!(
        "The paper's own proof for splits takes a graph with three edges at each vertex. Each \
         edge has a thin stream that stands further right in the rows of its two ends. Two \
         adjacent rows have 4 splits (×) if an edge joins them and 6 if not, so only a path gives \
         4 x {steps} = {threshold}."
    );
    let task = format!("Find an order of the rows with {threshold} splits.");
    Ok(vec![
        puzzle.explained("splits", opening),
        puzzle.turn("splits", task, &ordered(Solver::Packed, Order::MinSplits))?,
    ])
}
