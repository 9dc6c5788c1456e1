use proptest::prelude::*;

use crate::solve::{greedy, packed};
use crate::table::pick;
use crate::testing::{options, permutations, random_table, seeded, tables};
use crate::{Heights, Options, Order, Solver, Table, solve};

fn width(table: &Table, heights: &[f64], order: &[usize]) -> f64 {
    greedy::layout(&table.select_rows(order), pick(heights, order)).width()
}

fn splits(table: &Table, order: &[usize]) -> usize {
    packed::layout(&table.select_rows(order), 1.0)
        .measures()
        .splits
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn min_area_matches_brute_force(
        table in tables(6, 7),
        heights in prop::collection::vec(0.8..1.25, 6),
    ) {
        let heights: Vec<f64> = table
            .row_sums()
            .iter()
            .zip(heights)
            .map(|(sum, factor)| sum * factor)
            .collect();
        let found = solve(
            &table,
            &Options {
                order: Order::MinArea,
                heights: Heights::Explicit(heights.clone()),
                ..Options::default()
            },
        )
        .unwrap();
        let least = permutations(table.rows())
            .iter()
            .map(|order| width(&table, &heights, order))
            .fold(f64::INFINITY, f64::min);
        prop_assert!((found.layout.width() / least - 1.0).abs() < 1e-7);
        prop_assert_eq!(
            (found.layout.heights(), found.order_proven),
            (&pick(&heights, &found.rows)[..], Some(true))
        );
        let is_tie =
            width(&table, &heights, &Vec::from_iter(0..table.rows())) <= least * (1.0 + 1e-12);
        prop_assert!(!is_tie || found.rows.is_sorted());
    }

    #[test]
    fn min_splits_matches_brute_force(
        table in tables(6, 8),
    ) {
        let found = solve(
            &table,
            &Options {
                order: Order::MinSplits,
                ..options(Solver::Packed)
            },
        )
        .unwrap();
        let fewest = permutations(table.rows())
            .iter()
            .map(|order| splits(&table, order))
            .min()
            .unwrap();
        prop_assert_eq!(
            (found.layout.measures().splits, found.order_proven),
            (fewest, Some(true))
        );
        prop_assert!(
            splits(&table, &Vec::from_iter(0..table.rows())) > fewest || found.rows.is_sorted()
        );
    }
}

fn swaps(order: &[usize]) -> usize {
    (0..order.len())
        .flat_map(|a| (0..a).map(move |b| (a, b)))
        .filter(|&(a, b)| order[b] > order[a])
        .count()
}

/// By the geometry, with heights by weight.
fn cost(table: &Table, order: Order) -> f64 {
    let rows: Vec<_> = (0..table.rows()).collect();
    if order == Order::MinSplits {
        splits(table, &rows) as f64
    } else {
        width(table, table.row_sums(), &rows)
    }
}

fn searching(order: Order) -> Options {
    Options {
        heights: Heights::Proportional,
        ..options(if order == Order::MinSplits {
            Solver::Packed
        } else {
            Solver::Calm
        })
    }
}

fn searches() -> impl Strategy<Value = Order> {
    prop::sample::select(&[Order::MinArea, Order::MinSplits][..])
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_stream_order_is_the_nearest_of_the_best(
        table in tables(7, 6),
        order in searches(),
    ) {
        let found = solve(
            &table,
            &Options {
                stream_order: order,
                ..searching(order)
            },
        )
        .unwrap();
        let all = Vec::from_iter(permutations(table.columns()).into_iter().map(|streams| {
            (
                cost(&table.select_columns(&streams), order),
                swaps(&streams),
            )
        }));
        let least = all.iter().map(|one| one.0).fold(f64::INFINITY, f64::min);
        let nearest = all
            .iter()
            .filter(|one| one.0 < least + 1e-10)
            .map(|one| one.1)
            .min()
            .unwrap();
        prop_assert!(cost(found.layout.table(), order) < least + 1e-9);
        prop_assert_eq!(
            (swaps(&found.streams), found.stream_order_proven),
            (nearest, Some(true))
        );
    }

    #[test]
    fn an_unbroken_order_is_the_best_that_adds_no_break(
        table in tables(6, 7),
        order in searches(),
    ) {
        let found = solve(
            &table,
            &Options {
                order,
                unbroken: true,
                ..searching(order)
            },
        )
        .unwrap();
        let allowed = permutations(table.rows())
            .into_iter()
            .map(|rows| table.select_rows(&rows))
            .filter(|other| other.breaks() <= table.breaks());
        let least = allowed
            .map(|other| cost(&other, order))
            .fold(f64::INFINITY, f64::min);
        prop_assert!(
            found.layout.measures().breaks <= table.breaks() && found.order_proven == Some(true)
        );
        prop_assert!((cost(found.layout.table(), order) - least).abs() < 1e-7);
    }

    #[test]
    fn both_orders_are_never_worse_than_either(
        table in tables(5, 5),
        order in searches(),
    ) {
        let [rows, streams, both] = [(order, Order::File), (Order::File, order), (order, order)]
            .map(|(rows, stream_order)| {
                cost(
                    solve(
                        &table,
                        &Options {
                            order: rows,
                            stream_order,
                            ..searching(order)
                        },
                    )
                    .unwrap()
                    .layout
                    .table(),
                    order,
                )
            });
        prop_assert!(both <= rows.min(streams) + 1e-9);
    }
}

#[test]
fn breaks_are_counted_and_a_large_search_adds_none() {
    assert_eq!(
        crate::testing::table(&[
            vec![1.0, 0.0],
            vec![0.0, 2.0],
            vec![0.0, 1.0],
            vec![3.0, 0.0],
            vec![0.0, 1.0]
        ])
        .breaks(),
        2
    );
    let table = crate::testing::sample("atlantic-storms");
    for order in [Order::MinArea, Order::MinSplits] {
        let time_limit = Some(std::time::Duration::from_millis(500));
        let found = solve(
            &table,
            &Options {
                order,
                unbroken: true,
                time_limit,
                ..searching(order)
            },
        )
        .unwrap();
        assert!(found.layout.measures().breaks <= table.breaks());
    }
}

#[test]
fn other_stays_last() {
    let table = Table::new(
        ["b", "a", "Other"],
        [
            ("x", [1.0, 9.0, 50.0]),
            ("y", [9.0, 1.0, 20.0]),
            ("z", [30.0, 2.0, 1.0]),
        ],
    )
    .unwrap();
    for stream_order in Order::ALL {
        assert_eq!(
            solve(
                &table,
                &Options {
                    stream_order,
                    ..Options::default()
                }
            )
            .unwrap()
            .streams[2],
            2
        );
    }
}

#[test]
fn a_search_for_fewer_splits_adds_none_within_a_budget() {
    let table = crate::testing::table(&[
        vec![9.0, 5.0, 5.0, 2.0, 1.0],
        vec![1.0, 5.0, 5.0, 5.0, 5.0],
        vec![9.0, 2.0, 2.0, 2.0, 9.0],
    ]);
    let found = solve(
        &table,
        &Options {
            order: Order::MinSplits,
            max_excess: 0.2,
            ..options(Solver::Packed)
        },
    )
    .unwrap();
    assert_eq!(found.layout.measures().splits, 0);
}

#[test]
fn a_seed_gives_one_answer() {
    let table = random_table(20, 8, 0.0, 3);
    for (order, solver) in [
        (Order::MinArea, Solver::Greedy),
        (Order::MinSplits, Solver::Packed),
    ] {
        let run = || {
            solve(
                &table,
                &Options {
                    order,
                    seed: 7,
                    heights: Heights::Proportional,
                    ..options(solver)
                },
            )
            .unwrap()
            .rows
        };
        let first = run();
        assert!(!first.is_sorted() && first == run());
    }
}

#[test]
fn order_and_heights_together_beat_either_alone() {
    let table = random_table(9, 8, 0.0, 5);
    let excess = |order, solver| {
        solve(
            &table,
            &Options {
                order,
                heights: Heights::Proportional,
                ..options(solver)
            },
        )
        .unwrap()
        .layout
        .excess_ratio()
    };
    let both = excess(Order::MinArea, Solver::Optimal);
    assert!(
        both < excess(Order::File, Solver::Optimal)
            && both < excess(Order::MinArea, Solver::Greedy)
    );
}

#[test]
fn sorts_are_natural_and_stable() {
    let sorted = |rows: &[(&str, f64)], order| {
        let table = Table::new(["a"], rows.iter().map(|&(label, value)| (label, [value]))).unwrap();
        solve(
            &table,
            &Options {
                order,
                ..Options::default()
            },
        )
        .unwrap()
        .rows
    };
    let rows = [
        ("row 10", 1.0),
        ("Zoo", 5.0),
        ("Row 9", 1.0),
        ("Étang", 7.0),
    ];
    assert_eq!(sorted(&rows, Order::Label), [3, 2, 0, 1]);
    assert_eq!(sorted(&rows, Order::Total), [3, 1, 0, 2]);
    assert_eq!(
        sorted(&[("1.5", 1.0), ("-2", 1.0), ("1.25", 1.0)], Order::Label),
        [1, 2, 0]
    );
}

fn path_length(table: &Table, order: &[usize]) -> f64 {
    let share =
        |row: usize, column: usize| table.value(row, column) / table.row_sums()[row].max(1e-300);
    let apart = |pair: &[usize]| {
        (0..table.columns())
            .map(|at| (share(pair[0], at) - share(pair[1], at)).abs())
            .sum::<f64>()
    };
    order.windows(2).map(apart).sum()
}

fn check_similar(table: Table, has_other: bool) {
    let label = |row: usize| {
        if has_other && row + 1 == table.rows() {
            "Other"
        } else {
            table.row_label(row)
        }
    };
    let rows = (0..table.rows()).map(|row| (label(row), Vec::from_iter(table.row(row))));
    let table = Table::new(table.column_labels().iter(), rows).unwrap();
    let found = solve(
        &table,
        &Options {
            order: Order::Similar,
            stream_order: Order::Similar,
            ..Options::default()
        },
    )
    .unwrap();
    assert_eq!(
        (found.order_proven, found.stream_order_proven),
        (Some(true), Some(true))
    );
    for (table, order, is_pinned) in [
        (&table, &found.rows, has_other),
        (&table.transposed(), &found.streams, false),
    ] {
        let is_allowed =
            |order: &Vec<usize>| !is_pinned || order.last() == Some(&(table.rows() - 1));
        let all = permutations(table.rows()).into_iter().filter(is_allowed);
        let least = all
            .map(|order| path_length(table, &order))
            .fold(f64::INFINITY, f64::min);
        assert!(is_allowed(order) && path_length(table, order) < least + 1e-6);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn similar_is_the_shortest_path_on_both_sides(
        table in tables(7, 6), has_other: bool,
    ) {
        check_similar(table, has_other);
    }
}

#[test]
fn other_stays_last_in_a_sort() {
    let table = Table::new(
        ["a"],
        [("Pears", [1.0]), ("Apples", [2.0]), ("Other", [9.0])],
    )
    .unwrap();
    for order in [Order::Total, Order::Label] {
        assert_eq!(
            solve(
                &table,
                &Options {
                    order,
                    ..Options::default()
                }
            )
            .unwrap()
            .rows,
            [1, 0, 2]
        );
    }
}
