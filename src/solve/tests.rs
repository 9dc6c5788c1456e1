use proptest::prelude::*;

use super::{chain, greedy};
use crate::solve::control::Control;
use crate::testing::{extreme_tables, options, random_table, seeded, table, tables};
use crate::{Heights, Layout, Options, Solution, SolveError, Solver, Table, solve};

fn layout(table: &Table, solver: Solver) -> Layout {
    solve(table, &options(solver)).unwrap().layout
}

fn area(layout: &Layout) -> f64 {
    1.0 + layout.excess_ratio()
}

fn assert_sound(table: &Table, options: &Options) -> Solution {
    let solution = solve(table, options).unwrap();
    let layout = &solution.layout;
    let measures = solution.layout.measures();
    assert_eq!(layout.check(), Ok(()), "{options:?}");
    assert!(
        options.solver == Solver::Packed || measures.splits == 0,
        "{options:?}"
    );
    assert!(options.solver != Solver::Packed || measures.excess_ratio <= options.max_excess + 1e-9);
    assert!(options.solver == Solver::Gp || measures.oversize_ratio == 0.0);
    assert!(
        solution
            .lower_bound
            .is_none_or(|bound| bound <= measures.excess_ratio + 1e-9)
    );
    solution
}

/// Every way to write `total` as `parts` positive whole numbers.
fn compositions(total: usize, parts: usize) -> Vec<Vec<f64>> {
    if parts == 1 {
        return vec![vec![total as f64]];
    }
    let with_last = |last: usize| {
        compositions(total - last, parts - 1)
            .into_iter()
            .map(move |rest| [rest, vec![last as f64]].concat())
    };
    (1..=total + 1 - parts).flat_map(with_last).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_solver_gives_a_valid_layout(
        table in prop_oneof![tables(7, 6), extreme_tables(7, 6)], proportional: bool,
        max_excess in 0.0..0.3,
    ) {
        let heights = if proportional {
            Heights::Proportional
        } else {
            Heights::Uniform
        };
        for solver in Solver::ALL {
            let max_excess = if proportional { max_excess } else { 0.0 };
            assert_sound(
                &table,
                &Options {
                    heights: heights.clone(),
                    max_excess,
                    ..options(solver)
                },
            );
        }
    }

    #[test]
    fn lp_is_as_wide_as_greedy_and_no_less_calm(
        table in tables(9, 7),
    ) {
        let (greedy, lp) = (
            layout(&table, Solver::Greedy),
            solve(&table, &options(Solver::Lp)).unwrap(),
        );
        prop_assert!((lp.layout.width() / greedy.width() - 1.0).abs() < 1e-7 && lp.proven);
        // The bound is the program's own dual value, untouched by any sweep.
        prop_assert!(((1.0 + lp.lower_bound.unwrap()) / area(&greedy) - 1.0).abs() < 1e-6);
        prop_assert!(lp.layout.sway() <= greedy.sway() + 1e-4 * greedy.width());
    }

    #[test]
    fn greedy_ignores_scale_and_direction(
        table in tables(12, 7),
        factor in 1e-6..1e6,
    ) {
        let rows: Vec<Vec<f64>> = (0..table.rows())
            .rev()
            .map(|row| table.row(row).map(|value| value * factor).collect())
            .collect();
        let changed = layout(&crate::testing::table(&rows), Solver::Greedy);
        prop_assert!((area(&changed) / area(&layout(&table, Solver::Greedy)) - 1.0).abs() < 1e-12);
    }

    #[test]
    fn the_solvers_rank_as_the_theory_says(
        table in prop_oneof![tables(8, 6), extreme_tables(6, 5)],
    ) {
        let [gp, optimal, heuristic, greedy, integer] = [
            Solver::Gp,
            Solver::Optimal,
            Solver::Heuristic,
            Solver::Greedy,
            Solver::Integer,
        ]
        .map(|solver| area(&layout(&table, solver)));
        let slack = 1.0 + 2e-6;
        prop_assert!(
            gp <= optimal * slack && optimal <= heuristic * slack && heuristic <= greedy,
            "{gp} {optimal} {heuristic} {greedy}"
        );
        prop_assert!(optimal <= integer * slack);
    }

    #[test]
    fn no_heights_beat_optimal(
        table in tables(8, 6),
        nudges in prop::collection::vec(-1.0..1.0_f64, 8),
        size in 0.001..2.0,
    ) {
        let best = solve(&table, &options(Solver::Optimal)).unwrap();
        let heights = best
            .layout
            .heights()
            .iter()
            .zip(nudges)
            .map(|(height, nudge)| height * f64::exp(nudge * size))
            .collect();
        prop_assert!(best.proven);
        prop_assert!(area(&greedy::layout(&table, heights)) >= area(&best.layout) - 1e-6);
    }

    #[test]
    fn total_and_least_height_are_honoured(
        table in tables(7, 5),
        least in 1.0..4.0,
    ) {
        for solver in Solver::ALL
            .into_iter()
            .filter(|&solver| solver != Solver::Packed)
        {
            let asked = Options {
                heights: Heights::Proportional,
                total_height: Some(28.0),
                min_height: Some(least),
                ..options(solver)
            };
            let layout = assert_sound(&table, &asked).layout;
            prop_assert!(
                (layout.height() - 28.0).abs() < 1e-9
                    && layout.heights().iter().all(|&height| height >= least)
            );
        }
    }

    #[test]
    fn integer_matches_brute_force(
        table in tables(5, 7),
        spare in 0..14_usize,
    ) {
        let total = table.rows() + spare;
        let widths = compositions(total, table.rows())
            .into_iter()
            .map(|heights| greedy::layout(&table, heights).width());
        let found = assert_sound(
            &table,
            &Options {
                total_height: Some(total as f64),
                ..options(Solver::Integer)
            },
        );
        prop_assert!(
            (found.layout.width() / widths.fold(f64::INFINITY, f64::min) - 1.0).abs() < 1e-6
                && found.proven
        );
        prop_assert!(
            found.layout.height() == total as f64
                && found
                    .layout
                    .heights()
                    .iter()
                    .all(|height| height.fract() == 0.0)
        );
    }

    #[test]
    fn the_critical_chain_is_connected_and_spans_the_width(
        table in tables(9, 7),
    ) {
        let layout = layout(&table, Solver::Greedy);
        let chain = chain::critical(&table, layout.heights());
        prop_assert!(
            (chain.iter().map(|link| link.gain).sum::<f64>() / layout.width() - 1.0).abs() < 1e-9
        );
        for pair in chain.windows(2) {
            let along_row = pair[0].row == pair[1].row && pair[0].column < pair[1].column;
            prop_assert!(
                along_row
                    || (pair[0].column == pair[1].column && pair[0].row.abs_diff(pair[1].row) == 1)
            );
        }
    }
}

#[test]
fn more_budget_never_gives_more_splits() {
    for seed in 0..3 {
        let table = random_table(7, 6, 0.1, seed);
        let enough = greedy::layout(&table, table.row_sums().to_vec()).excess_ratio();
        let packed = |step: i32| Options {
            max_excess: enough * f64::from(step) / 9.0,
            ..options(Solver::Packed)
        };
        let splits: Vec<usize> = (0..=9)
            .map(|step| assert_sound(&table, &packed(step)).layout.measures().splits)
            .collect();
        assert!(
            splits.is_sorted_by(|a, b| a >= b) && splits[0] > 0 && splits[9] == 0,
            "{splits:?}"
        );
    }
}

#[test]
fn the_heuristic_closes_most_of_the_gap_on_random_tables() {
    for seed in 0..40 {
        let table = random_table(4 + seed as usize, 3 + seed as usize % 9, 0.1, seed);
        let [start, found, best] = [Solver::Greedy, Solver::Heuristic, Solver::Optimal]
            .map(|solver| area(&layout(&table, solver)));
        assert!(
            start - found >= 0.8 * (start - best),
            "seed {seed}: {start} {found} {best}"
        );
    }
}

#[test]
fn a_zero_binds_nothing() {
    let gap = table(&[
        vec![8.0, 1.0, 1.0],
        vec![5.0, 0.0, 5.0],
        vec![1.0, 1.0, 8.0],
    ]);
    assert_eq!(layout(&gap, Solver::Greedy).width(), 10.0);
    assert_eq!(layout(&gap, Solver::Packed).measures().splits, 0);
}

#[test]
fn a_corner_is_no_split_but_a_gap_is() {
    let splits = |first: f64| {
        layout(
            &table(&[vec![first, 1.0, 6.0 - first], vec![1.0, 1.0, 5.0]]),
            Solver::Packed,
        )
        .measures()
        .splits
    };
    assert_eq!((splits(2.0), splits(2.001)), (0, 1));
}

#[test]
fn a_stopped_solver_still_gives_a_valid_layout() {
    let table = random_table(30, 8, 0.1, 1);
    let control = Control::default();
    control.stop();
    for solver in Solver::ALL {
        let problem = super::Problem::new(
            table.clone(),
            &Options {
                max_excess: 0.02,
                ..options(solver)
            },
        )
        .unwrap();
        let solved = problem.solve(solver, &control).unwrap();
        assert_eq!(
            (solved.layout.check(), solved.proven),
            (Ok(()), matches!(solver, Solver::Greedy | Solver::Calm)),
            "{solver:?}"
        );
    }
}

#[test]
fn impossible_requests_name_the_cure() {
    let error = |table: &Table, options: Options| solve(table, &options).unwrap_err().to_string();
    let small = random_table(5, 3, 0.0, 1);
    assert!(
        error(
            &small,
            Options {
                total_height: Some(4.0),
                ..options(Solver::Integer)
            }
        )
        .contains("--total-height to 5")
    );
    assert!(
        error(
            &small,
            Options {
                total_height: Some(7.5),
                ..options(Solver::Integer)
            }
        )
        .contains("whole")
    );
    assert!(
        error(
            &small,
            Options {
                heights: Heights::Explicit(vec![1.0]),
                ..Options::default()
            }
        )
        .contains("1 heights for 5 rows")
    );
    assert!(
        error(&random_table(20_001, 10, 0.0, 1), options(Solver::Optimal))
            .contains("use heuristic")
    );
    assert_eq!(
        solve(&table(&[vec![0.0]]), &Options::default()),
        Err(SolveError::AllZero)
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_fast_greedy_places_every_cell_as_the_plain_one_does(
        table in prop_oneof![tables(13, 8), extreme_tables(7, 6)],
        heights in prop::collection::vec(0.1..10.0, 13),
    ) {
        let heights = &heights[..table.rows()];
        let (lefts, width) = greedy::plain(&table, heights);
        let fast = greedy::layout(&table, heights.to_vec());
        prop_assert!((fast.width() - width).abs() <= 1e-12 * width);
        for (column, lefts) in lefts.iter().enumerate() {
            for (row, left) in lefts.iter().enumerate() {
                prop_assert!((fast.left(row, column) - left).abs() <= 1e-12 * width);
            }
        }
    }
}
