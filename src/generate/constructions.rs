//! The tables that prove problems NP-hard: the paper's three, and ours for its Open Problem 2.

use super::instances::{Graph, Groups, Triples};
use crate::input::limits::{MAX_CELLS, MAX_COLUMNS};
use crate::table::{Labels, Table};

/// The weight of one edge's or one triple's three cells.
const BETWEENNESS_WEIGHT: f64 = 15.0;

pub(crate) struct Construction {
    pub table: Table,
    /// What a layout must not exceed: a width, an excess area or a number of splits.
    pub threshold: f64,
}

/// Builds the table for a clique. With whole heights that sum to `vertices + size`, the width
/// reaches the threshold exactly if the graph has a clique of `size` vertices.
pub(crate) fn clique(graph: &Graph, size: usize) -> Result<Construction, String> {
    let vertices = graph.names.len();
    let edges = graph.groups.len() as f64;
    if !(2..vertices).contains(&size) {
        return Err(format!(
            "the clique size must be at least 2 and below the number of vertices, {vertices}"
        ));
    }
    let line = 1.0 / (vertices as f64 * (edges + 1.0));
    let table = build(graph, Some(line), ["left", "right"], |edge, vertex| {
        [2.0, if edge.contains(&vertex) { 4.0 } else { 2.0 }]
    });
    Ok(Construction {
        table,
        threshold: 6.0 * edges - (size * (size - 1)) as f64 + (edges + 1.0) * line,
    })
}

/// Builds the table for betweenness. With rows 1 high, an order that puts each triple's middle
/// between its ends keeps the excess area within the threshold. The converse, which the paper also
/// claims, does not hold.
pub(crate) fn betweenness(triples: &Triples) -> Construction {
    let rows = triples.names.len() as f64;
    let count = triples.groups.len() as f64;
    let table = build(
        triples,
        Some(1.0 / (rows * (count + 1.0))),
        ["left", "middle", "right"],
        |triple, element| {
            let twelfths = match triple.iter().position(|&member| member == element) {
                Some(0) => [8.0, 2.0, 2.0],
                Some(1) => [2.0, 8.0, 2.0],
                Some(_) => [2.0, 2.0, 8.0],
                None => [5.0, 2.0, 5.0],
            };
            twelfths.map(|share| share * BETWEENNESS_WEIGHT / 12.0)
        },
    );
    Construction {
        table,
        threshold: rows * count * BETWEENNESS_WEIGHT / 12.0,
    }
}

/// Returns whether the triple's middle lies between its ends in the order.
pub(crate) fn is_between(triple: &[usize; 3], order: &[usize]) -> bool {
    let [a, b, c] = triple.map(|row| order.iter().position(|&other| other == row));
    (a < b) == (b < c)
}

/// Builds the paper's table for a Hamiltonian path. At zero excess, an order's splits reach the
/// threshold exactly if it is a Hamiltonian path.
pub(crate) fn hamiltonian(graph: &Graph) -> Result<Construction, String> {
    let mut degrees = vec![0; graph.names.len()];
    for &vertex in graph.groups.iter().flatten() {
        degrees[vertex] += 1;
    }
    if let Some((name, degree)) = graph
        .names
        .iter()
        .zip(degrees)
        .find(|(_, degree)| *degree != 3)
    {
        return Err(format!(
            "the construction needs 3 edges at every vertex, and {name:?} has {degree}"
        ));
    }
    let cells = |edge: &[usize; 2], vertex: usize| {
        if edge.contains(&vertex) {
            [7.0, 1.0, 4.0]
        } else {
            [4.0, 1.0, 7.0]
        }
    };
    let table = build(graph, None, ["left", "middle", "right"], cells);
    Ok(Construction {
        table,
        threshold: 4.0 * (graph.names.len() - 1) as f64,
    })
}

/// Builds a simpler table for a Hamiltonian path. At zero excess an order's splits are its steps
/// that are no edge, so only a Hamiltonian path has none.
pub(crate) fn path(graph: &Graph) -> Result<Construction, String> {
    let vertices = graph.names.len();
    let columns = 3 * (vertices * (vertices - 1) / 2 - graph.groups.len());
    if columns > MAX_COLUMNS || columns * vertices > MAX_CELLS {
        return Err(format!(
            "{vertices} rows by {columns} columns could not be read back; take fewer vertices"
        ));
    }
    let edges = std::collections::HashSet::<_>::from_iter(
        graph.groups.iter().map(|&[a, b]| [a.min(b), a.max(b)]),
    );
    let pairs = (0..vertices).flat_map(|a| (a + 1..vertices).map(move |b| [a, b]));
    let missing = Graph {
        names: graph.names.clone(),
        groups: pairs.filter(|pair| !edges.contains(pair)).collect(),
    };
    let table = if missing.groups.is_empty() {
        Table::from_columns(
            "element".into(),
            graph.names.iter().collect(),
            Labels::from_iter(["plain"]),
            vec![5.0; vertices],
        )
    } else {
        build(
            &missing,
            None,
            ["left", "middle", "right"],
            |&[u, v], vertex| match vertex {
                _ if vertex == u => [1.0, 1.0, 3.0],
                _ if vertex == v => [3.0, 1.0, 1.0],
                _ => [1.0, 3.0, 1.0],
            },
        )
    };
    Ok(Construction {
        table,
        threshold: 0.0,
    })
}

/// Returns a row for each element and some columns for each group, with thin `line` columns around
/// them.
fn build<const N: usize, const PARTS: usize>(
    instance: &Groups<N>,
    line: Option<f64>,
    parts: [&str; PARTS],
    cells: impl Fn(&[usize; N], usize) -> [f64; PARTS],
) -> Table {
    let rows = instance.names.len();
    let mut columns = Labels::default();
    let mut values = Vec::new();
    for index in 0..=instance.groups.len() {
        if let Some(line) = line {
            columns.push(&format!("line {}", index + 1));
            values.extend(std::iter::repeat_n(line, rows));
        }
        let Some(group) = instance.groups.get(index) else {
            break;
        };
        for (part, name) in parts.iter().enumerate() {
            columns.push(&format!("{} {name}", instance.label(group)));
            values.extend((0..rows).map(|row| cells(group, row)[part]));
        }
    }
    Table::from_columns(
        "element".into(),
        instance.names.iter().collect(),
        columns,
        values,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::EXAMPLE_TRIPLES;
    use crate::solve::greedy;
    use crate::testing::{options, permutations};
    use crate::{Options, Order, Solver, solve};
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    #[test]
    fn the_prism_and_the_petersen_graph_reach_their_thresholds() {
        for (name, splits) in [("prism", 20), ("petersen", 36)] {
            let built = hamiltonian(&Graph::named_or_listed(name).unwrap()).unwrap();
            let solution = solve(
                &built.table,
                &Options {
                    order: Order::MinSplits,
                    ..options(Solver::Packed)
                },
            )
            .unwrap();
            assert_eq!(
                (solution.layout.measures().splits, built.threshold),
                (splits, splits as f64)
            );
        }
    }

    #[test]
    fn only_a_hamiltonian_path_has_no_split_and_no_excess_in_every_graph_of_up_to_five_vertices() {
        let mut with_path = Vec::new();
        for vertices in 2..=5_usize {
            let pairs: Vec<_> = (0..vertices)
                .flat_map(|a| (0..a).map(move |b| [a, b]))
                .collect();
            let orders = permutations(vertices);
            let has_path = |edges: &usize| {
                let groups = pairs
                    .iter()
                    .enumerate()
                    .filter(|(pair, _)| edges >> pair & 1 == 1)
                    .map(|(_, &pair)| pair);
                let graph = Graph {
                    names: (1..=vertices).map(|vertex| vertex.to_string()).collect(),
                    groups: groups.collect(),
                };
                let jumps = |order: &[usize]| {
                    order
                        .windows(2)
                        .filter(|step| !graph.has_edge(step[0], step[1]))
                        .count()
                };
                // As `generate` prints it, and another command reads it.
                let built = path(&graph).unwrap().table;
                let mut text = Vec::new();
                crate::export::write_csv(&mut text, &built).unwrap();
                let table = crate::read(&text[..], &Default::default()).unwrap().table;
                assert_eq!(table, built);
                for order in orders
                    .iter()
                    .filter(|order| order[0] <= order[vertices - 1])
                {
                    let table = table.select_rows(order);
                    assert_eq!(
                        crate::solve::packed::layout(&table, 1.0).measures().splits,
                        jumps(order)
                    );
                    assert_eq!(
                        greedy::layout(&table, vec![1.0; vertices]).excess_ratio() < 1e-9,
                        jumps(order) == 0
                    );
                }
                // Free heights do not help the best of the orders that are no path.
                let best = orders.iter().min_by_key(|order| jumps(order)).unwrap();
                let free = solve(&table.select_rows(best), &options(Solver::Optimal)).unwrap();
                assert!(if jumps(best) == 0 {
                    free.layout.excess_ratio() < 1e-6
                } else {
                    free.lower_bound.unwrap() > 1e-3
                });
                jumps(best) == 0
            };
            with_path.push((0..1 << pairs.len()).filter(has_path).count());
        }
        // The labelled graphs with a Hamiltonian path, counted apart from any table.
        assert_eq!(with_path, [1, 4, 34, 633]);
    }

    #[test]
    fn betweenness_holds_one_way_only() {
        let triples = Triples::parse(EXAMPLE_TRIPLES).unwrap();
        let built = betweenness(&triples);
        let excess = |order: &[usize]| {
            greedy::layout(&built.table.select_rows(order), vec![1.0; 5])
                .measures()
                .excess_area
        };
        let satisfies = |order: &[usize]| {
            triples
                .groups
                .iter()
                .all(|triple| is_between(triple, order))
        };
        assert_eq!(built.threshold, 31.25);
        assert!((excess(&[2, 0, 3, 1, 4]) - 30.9167).abs() < 1e-4 && satisfies(&[2, 0, 3, 1, 4]));
        assert!((excess(&[2, 0, 3, 4, 1]) - 30.75).abs() < 1e-9 && !satisfies(&[2, 0, 3, 4, 1]));
        assert!(
            permutations(5)
                .iter()
                .filter(|order| satisfies(order))
                .all(|order| excess(order) <= built.threshold)
        );
    }

    #[test]
    fn whole_heights_reach_the_threshold_exactly_when_there_is_a_clique() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut outcomes = [0; 2];
        for round in 0..40 {
            let vertices = 5 + round % 3;
            let size = 3 + round % 2;
            let pairs = (0..vertices).flat_map(|a| (0..a).map(move |b| [a, b]));
            let groups: Vec<[usize; 2]> = pairs
                .filter(|[a, b]| a - b == 1 || random.random_bool(0.4))
                .collect();
            let inside = |set: u32| {
                groups
                    .iter()
                    .filter(|edge| edge.iter().all(|vertex| set >> vertex & 1 == 1))
                    .count()
            };
            let has_clique = (0..1_u32 << vertices).any(|set| {
                set.count_ones() as usize == size && inside(set) == size * (size - 1) / 2
            });
            let built = clique(
                &Graph {
                    names: (0..vertices).map(|vertex| vertex.to_string()).collect(),
                    groups,
                },
                size,
            )
            .unwrap();
            let whole = Options {
                total_height: Some((vertices + size) as f64),
                ..options(Solver::Integer)
            };
            assert_eq!(
                solve(&built.table, &whole).unwrap().layout.width() <= built.threshold + 1e-9,
                has_clique
            );
            outcomes[usize::from(has_clique)] += 1;
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0);
    }

    #[test]
    fn bad_instances_say_what_is_wrong() {
        let error = |text: &str| {
            Graph::named_or_listed(text)
                .and_then(|graph| hamiltonian(&graph))
                .err()
                .unwrap()
        };
        assert!(error("a-b,c").contains("\"c\" is not 2 different names"));
        assert!(error("a-a").contains("different"));
        assert!(error("a-b,b-a").contains("twice"));
        assert!(error("kite").contains("\"a\" has 1"));
    }
}
