//! Solvers, heights and searches.

use super::*;
use crate::testing::{options, random_table};
use crate::{Solver, solve};

#[test]
fn each_number_shows_what_the_library_gives() {
    let mut viewer = cafes();
    for (solver, key) in Solver::ALL.into_iter().zip(0..) {
        let total_height = (solver == Solver::Integer).then_some(19.0);
        let expected = solve(
            &sample("cafes"),
            &crate::Options {
                total_height,
                ..options(solver)
            },
        )
        .unwrap();
        assert_eq!(
            viewer
                .press(&key.to_string())
                .solved()
                .shows(&format!(" {} · ", solver.name()))
                .layout(),
            &expected.layout
        );
    }
    viewer
        .press("s")
        .shows(" calm · ")
        .press("S S")
        .solved()
        .shows("cells oversized by");
}

#[test]
fn changing_a_chosen_height_adopts_them_all() {
    let mut viewer = cafes();
    let chosen = viewer
        .press("5")
        .solved()
        .shows("proven")
        .layout()
        .heights()
        .to_vec();
    viewer
        .press("+")
        .shows(" calm · ")
        .shows("optimal chooses its own heights");
    for (row, height) in viewer.layout().heights().iter().enumerate() {
        let lines = chosen[row] * 19.0 / 4.0 + if row == 0 { 1.0 } else { 0.0 };
        assert!((height - lines).abs() < 1e-9);
    }
}

#[test]
fn the_budget_runs_from_no_excess_to_no_split() {
    let mut viewer = open(sample("atlantic-storms"));
    let mut splits = viewer
        .press("4")
        .shows("excess 0.0%")
        .shows("splits 14")
        .shows("×")
        .layout()
        .measures()
        .splits;
    for _ in 0..10 {
        let now = viewer.press(">").solved().layout().measures().splits;
        assert!(now <= std::mem::replace(&mut splits, now));
    }
    viewer
        .shows("splits 0")
        .shows("no split is left")
        .press("< < < < < < < < <")
        .shows("splits 14");
}

#[test]
fn integer_and_the_floor_follow_the_lines() {
    let mut viewer = open(sample("crimea-deaths"));
    assert_eq!(
        viewer.press("7").solved().shows("┃").layout().height(),
        48.0
    );
    viewer.resize(80, 40);
    assert_eq!(viewer.solved().layout().height(), 34.0);
    let layout = viewer.press("5 f").solved().layout();
    assert!(
        layout
            .heights()
            .iter()
            .all(|height| height / layout.height() * 34.0 > 0.999)
    );
    assert!(
        viewer
            .press("f")
            .solved()
            .layout()
            .heights()
            .iter()
            .any(|&height| height < 0.5)
    );
}

#[test]
fn a_search_is_one_step_and_says_whether_it_is_proven() {
    let mut viewer = open(sample("atlantic-storms"));
    let start = viewer.layout().clone();
    viewer
        .press("o b 3")
        .solved()
        .shows(" packed · ")
        .shows("splits 9")
        .shows("order ");
    assert_eq!(viewer.press("u").layout(), &start);
    cafes()
        .press("o Enter")
        .solved()
        .shows("excess 20.5%")
        .shows("order proven")
        .press("K j K")
        .lacks("order proven");
}

#[test]
fn an_order_from_the_command_line_is_the_start() {
    let mut viewer = launch(Start {
        view_options: ViewOptions {
            order: Some(Order::MinArea),
            ..ViewOptions::default()
        },
        ..start_sample("cafes")
    });
    viewer
        .solved()
        .shows("excess 20.5%")
        .press("J R")
        .shows("excess 20.5%");
    assert!(viewer.press("q").screen.is_quitting);
}

#[test]
fn keys_answer_during_a_solve_whose_result_is_then_dropped_or_stopped() {
    let mut viewer = open(random_table(300, 20, 0.0, 1));
    viewer.screen.document.edit("no hurry", |view| {
        view.settings.time_limit = Some(std::time::Duration::from_secs(3600));
    });
    let greedy = viewer.layout().clone();
    viewer
        .press("7")
        .shows("so far")
        .press("j j")
        .shows("r3 · c1")
        .shows("so far");
    assert_eq!(viewer.press("1").settle().lacks("so far").layout(), &greedy);
    viewer
        .press("7")
        .until(|viewer| viewer.text().contains("branch") || viewer.text().contains("iteration"));
    viewer
        .press("Esc")
        .solved()
        .shows("best found")
        .layout()
        .check()
        .unwrap();
}

#[test]
fn a_solver_that_cannot_take_the_table_names_one_that_can() {
    let mut viewer = open(random_table(20_001, 10, 0.0, 1));
    viewer
        .press("5")
        .shows("use heuristic")
        .shows(" greedy · ")
        .press("o 2")
        .shows("order by total or label");
    viewer.press("u").shows("nothing to undo");
}

#[test]
fn compare_draws_every_solver_to_one_scale_and_picks() {
    let mut viewer = open_in(sample("cafes"), Depth::Plain);
    viewer
        .press("c")
        .settle()
        .shows("5 optimal")
        .shows("excess 9.9%")
        .shows("3 splits");
    // The first line of the upper charts: calm, lp and packed, whose boxes are 1.315, 1.315 and 1
    // times the values.
    let line: Vec<_> = viewer.text().lines().nth(2).unwrap().chars().collect();
    let width = |tile: usize| {
        line[1 + 20 * tile..]
            .iter()
            .position(|&it| it == '┊')
            .unwrap()
    };
    assert_eq!(width(0), width(1));
    assert!(
        (width(0) as f64 / width(2) as f64 - 1.315).abs() < 0.08,
        "{}",
        viewer.text()
    );
    viewer
        .press("j j j j Enter")
        .lacks("Solvers")
        .shows(" optimal · excess 9.9%");
    viewer
        .press("c h Enter")
        .solved()
        .shows(" heuristic · ")
        .press("c 4")
        .solved()
        .shows(" packed · ");
}

#[test]
fn compare_says_why_a_proven_integer_can_lose_to_greedy() {
    let mut viewer = open(crate::testing::table(&vec![vec![2.0, 3.0]; 4]));
    viewer
        .press("c G")
        .settle()
        .shows("best only among whole lines");
}

#[test]
fn t_steps_through_the_users_own_arrangement() {
    let mut viewer = cafes();
    viewer
        .press("j j J t")
        .settle()
        .shows("Steps of greedy")
        .press("G")
        .settle()
        .shows("excess is 20.5%");
    viewer.press("Esc").shows("31.5% → 20.5%");
}

#[test]
fn the_first_screen_is_fitted_once_and_a_switches_to_the_plain_one() {
    let lopsided = crate::testing::table(&[
        vec![90.0, 60.0],
        vec![2.0, 3.0],
        vec![4.0, 1.0],
        vec![9.0, 9.0],
    ]);
    let mut viewer = open(lopsided);
    let plain = viewer.shows(" greedy · ").layout().clone();
    let heights = viewer
        .press("A")
        .shows(" calm · ")
        .layout()
        .heights()
        .to_vec();
    assert!(viewer.layout().excess_ratio() < 1.0 && plain.excess_ratio() > 2.0);
    assert!(
        heights.iter().all(|height| height.fract() == 0.0) && heights.iter().sum::<f64>() == 19.0
    );
    assert_eq!(
        viewer.press("J").layout().heights(),
        [heights[1], heights[0], heights[2], heights[3]]
    );
    assert_eq!(viewer.press("K A").layout(), &plain);
}

#[test]
fn a_proof_goes_when_a_resize_changes_the_problem() {
    let mut viewer = open(crate::testing::table(&[
        vec![2.0, 2.0, 1.0],
        vec![9.0, 5.0, 2.0],
        vec![20.0, 1.0, 20.0],
        vec![20.0, 3.0, 40.0],
    ]));
    viewer.resize(100, 40);
    viewer.press("e f o 2").solved().shows("order proven");
    viewer.resize(100, 10);
    viewer.solved().lacks("proven");
}

#[test]
fn an_order_from_the_command_line_outlasts_an_early_change_of_solver() {
    let view_options = ViewOptions {
        order: Some(Order::Total),
        solver: Some(Solver::Optimal),
        ..ViewOptions::default()
    };
    let mut viewer = launch(Start {
        view_options,
        ..start_sample("unemployment-monthly")
    });
    assert!(
        viewer
            .press("1")
            .solved()
            .layout()
            .table()
            .row_sums()
            .iter()
            .rev()
            .is_sorted()
    );
}

#[test]
fn a_row_cannot_be_made_absurdly_tall() {
    let mut viewer = cafes();
    (0..200).for_each(|_| _ = viewer.press("+"));
    assert!(viewer.shows("as tall as").layout().heights()[0] <= 100.0);
}

#[test]
fn a_large_table_answers_keys_while_it_is_drawn_and_ends_as_if_each_had_waited() {
    let table = random_table(30_000, 9, 0.1, 1);
    let mut hurried = open(table.clone());
    let mut patient = open(table);
    hurried.press("J").shows("drawing…").lacks("excess");
    patient
        .press("J")
        .settle()
        .lacks("drawing…")
        .shows("excess");
    for key in "j Space j J z T l x 0 T D + u 4 G m Esc".split(' ') {
        hurried.press(key);
        patient
            .press(key)
            .until(|viewer| !viewer.screen.is_behind());
    }
    assert_eq!(hurried.settle().layout(), patient.settle().layout());
    let chart = |viewer: &Viewer| {
        viewer
            .text()
            .lines()
            .take(22)
            .map(String::from)
            .collect::<Vec<_>>()
    };
    assert_eq!(chart(&hurried), chart(&patient));
}

#[test]
fn an_edit_that_ends_a_search_says_so_and_another_solver_does_not_end_it() {
    let mut viewer = open(random_table(400, 12, 0.0, 1));
    viewer
        .press("e o 2")
        .shows("so far")
        .press("0")
        .shows("min-area")
        .lacks("stopped");
    viewer
        .press("J")
        .shows("stopped the min-area search")
        .solved()
        .lacks("so far");
}
