use proptest::prelude::*;

use super::advice::{self, Gain};
use crate::control::Control;
use crate::solve::{greedy, packed};
use crate::table::pick;
use crate::testing::{options, permutations, random_table, seeded, tables};
use crate::{Heights, Options, Order, Solver, Table, solve};

fn width(table: &Table, heights: &[f64], order: &[usize]) -> f64 {
    greedy::layout(&table.select_rows(order), pick(heights, order)).width()
}

fn splits(table: &Table, order: &[usize]) -> usize {
    packed::layout(&table.select_rows(order), 1.0).measures().splits
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn min_area_matches_brute_force(table in tables(6, 7), heights in prop::collection::vec(0.8..1.25, 6)) {
        let heights: Vec<f64> = table.row_sums().iter().zip(heights).map(|(sum, factor)| sum * factor).collect();
        let found = solve(&table, &Options { order: Order::MinArea, heights: Heights::Explicit(heights.clone()), ..Options::default() }).unwrap();
        let least = permutations(table.rows()).iter().map(|order| width(&table, &heights, order)).fold(f64::INFINITY, f64::min);
        prop_assert!((found.layout.width() / least - 1.0).abs() < 1e-7);
        prop_assert_eq!((found.layout.heights(), found.order_proven), (&pick(&heights, &found.rows)[..], Some(true)));
        let is_tie = width(&table, &heights, &Vec::from_iter(0..table.rows())) <= least * (1.0 + 1e-12);
        prop_assert!(!is_tie || found.rows.is_sorted());
    }

    #[test]
    fn min_splits_matches_brute_force(table in tables(6, 8)) {
        let found = solve(&table, &Options { order: Order::MinSplits, ..options(Solver::Packed) }).unwrap();
        let fewest = permutations(table.rows()).iter().map(|order| splits(&table, order)).min().unwrap();
        prop_assert_eq!((found.layout.measures().splits, found.order_proven), (fewest, Some(true)));
        prop_assert!(splits(&table, &Vec::from_iter(0..table.rows())) > fewest || found.rows.is_sorted());
    }

    #[test]
    fn advice_finds_the_best_place(table in tables(8, 6), row in 0..8_usize, count_splits: bool) {
        let (row, heights) = (row % table.rows(), table.row_sums());
        let cost = |place: usize| {
            let mut order: Vec<usize> = (0..table.rows()).filter(|&other| other != row).collect();
            order.insert(place, row);
            if count_splits { splits(&table, &order) as f64 } else { width(&table, heights, &order) }
        };
        let least = (0..table.rows()).map(cost).fold(f64::INFINITY, f64::min);
        let advice = advice::for_row(&greedy::layout(&table, heights.to_vec()), row, count_splits, &Control::default());
        let (place, gain) = match advice.best {
            Some((place, Gain::Excess(gain))) => (place, gain),
            Some((place, Gain::Splits(gain))) => (place, gain as f64),
            None => (row, 0.0),
        };
        prop_assert!((cost(place) - least).abs() < 1e-8 && (cost(row) - least - gain).abs() < 1e-8);
    }
}

#[test]
fn a_seed_gives_one_answer() {
    let table = random_table(20, 8, 0.0, 3);
    for (order, solver) in [(Order::MinArea, Solver::Greedy), (Order::MinSplits, Solver::Packed)] {
        let run = || {
            solve(&table, &Options { order, seed: 7, heights: Heights::Proportional, ..options(solver) }).unwrap().rows
        };
        let first = run();
        assert!(!first.is_sorted() && first == run());
    }
}

#[test]
fn order_and_heights_together_beat_either_alone() {
    let table = random_table(9, 8, 0.0, 5);
    let excess = |order, solver| {
        solve(&table, &Options { order, heights: Heights::Proportional, ..options(solver) })
            .unwrap()
            .layout
            .excess_ratio()
    };
    let both = excess(Order::MinArea, Solver::Optimal);
    assert!(both < excess(Order::File, Solver::Optimal) && both < excess(Order::MinArea, Solver::Greedy));
}

#[test]
fn sorts_are_natural_and_stable() {
    let sorted = |rows: &[(&str, f64)], order| {
        let table = Table::new(["a"], rows.iter().map(|&(label, value)| (label, [value]))).unwrap();
        solve(&table, &Options { order, ..Options::default() }).unwrap().rows
    };
    let rows = [("row 10", 1.0), ("Zoo", 5.0), ("Row 9", 1.0), ("Étang", 7.0)];
    assert_eq!(sorted(&rows, Order::Label), [3, 2, 0, 1]);
    assert_eq!(sorted(&rows, Order::Total), [3, 1, 0, 2]);
    assert_eq!(sorted(&[("1.5", 1.0), ("-2", 1.0), ("1.25", 1.0)], Order::Label), [1, 2, 0]);
}
