//! Moving, hiding and sorting rows and streams, by key and by mouse.

use ratatui::layout::Position;

use super::*;
use crate::terminal::{Gesture, Mouse, Screen};
use crate::testing::table;

#[test]
fn rows_move_and_the_status_bar_says_what_that_changed() {
    let mut viewer = cafes();
    viewer
        .shows("greedy · excess 31.5% (23) · splits 0")
        .press("j j J");
    assert_eq!(viewer.rows(), "Oslo Lima Rome Pune");
    viewer
        .shows("excess 20.5%")
        .shows("31.5% → 20.5% · mismatch 29.4% → 29.8%")
        .shows("▸Pune");
    viewer.press("J").shows("at the bottom");
    assert_eq!(viewer.press("{").rows(), "Pune Oslo Lima Rome");
    assert_eq!(viewer.press("j } Shift-Up").rows(), "Pune Lima Oslo Rome");
}

#[test]
fn undo_redo_and_reset_walk_the_history() {
    let mut viewer = cafes();
    viewer.press("u").shows("nothing to undo").press("J + L");
    let edited = viewer.layout().clone();
    assert_eq!(viewer.press("u u").rows(), "Lima Oslo Pune Rome");
    assert_eq!(viewer.layout().heights(), [1.0; 4]);
    assert_eq!(viewer.press("U Ctrl-R").layout(), &edited);
    assert_eq!(viewer.press("R").layout(), cafes().layout());
    assert_eq!(viewer.press("u").layout(), &edited);
}

#[test]
fn heights_travel_with_their_rows() {
    let mut viewer = cafes();
    assert_eq!(
        viewer.press("+ = J j -").layout().heights(),
        [4.0, 6.0, 3.0, 4.0]
    );
    assert_eq!(viewer.press("e").layout().heights(), [1.0; 4]);
    let heights = viewer.press("e").layout().heights();
    assert!((heights[0] / heights[1] - 19.0 / 17.0).abs() < 1e-12);
}

#[test]
fn streams_move_hide_and_transpose_under_the_selection() {
    let mut viewer = cafes();
    assert_eq!(viewer.press("j L").streams(), "Tea Coffee Cocoa Juice");
    viewer
        .shows("Lima · Coffee: 8 · 4 lines  42.1% of row, 33.3% of stream")
        .press("T")
        .shows("Coffee · Lima: 8");
    assert_eq!(viewer.rows(), "Tea Coffee Cocoa Juice");
    assert_eq!(viewer.press("T x x x x").streams(), "Tea");
    viewer.shows("last stream").shows("3 hidden");
    assert_eq!(viewer.press("X").streams(), "Tea Coffee Cocoa Juice");
}

#[test]
fn a_row_left_without_area_comes_back_in_its_place() {
    let mut viewer = open(table(&[vec![1.0, 1.0], vec![2.0, 0.0], vec![1.0, 3.0]]));
    assert_eq!(viewer.press("j x").rows(), "r0 r2");
    assert_eq!(viewer.press("X").rows(), "r0 r1 r2");
}

#[test]
fn sorts_are_one_step_each() {
    let mut viewer = cafes();
    assert_eq!(viewer.press("l ]").rows(), "Pune Lima Oslo Rome");
    assert_eq!(viewer.press("[").rows(), "Oslo Rome Lima Pune");
    assert_eq!(viewer.press("o 5").rows(), "Lima Oslo Pune Rome");
    assert_eq!(viewer.press("o j j Enter").rows(), "Pune Lima Oslo Rome");
    assert_eq!(viewer.press("o 1").rows(), "Oslo Lima Pune Rome");
    assert_eq!(viewer.press("u u").rows(), "Lima Oslo Pune Rome");
}

#[test]
fn advice_promises_what_taking_it_gains() {
    let mut viewer = cafes();
    viewer.resize(100, 24);
    viewer.press("j j").settle().lacks("down 1").lacks("◂");
    viewer
        .press("J K")
        .settle()
        .shows("down 1 for 20.5% excess")
        .shows("◂");
    viewer
        .press("a")
        .shows("31.5% → 20.5%")
        .settle()
        .shows("Pune sets the width");
}

#[test]
fn names_are_not_cut_to_say_that_no_move_helps() {
    let (mut viewer, _folder) =
        open_text("k,Wholesale and retail,b\nNorthern Territory,1,1\ny,1,1\n");
    viewer
        .press("Esc")
        .settle()
        .shows("» Northern Territory · Wholesale and retail: 1");
}

#[test]
fn the_mouse_selects_and_a_whole_drag_is_one_step() {
    let mut viewer = cafes();
    for (action, x, y) in [
        (Mouse::Press, 77, 2),
        (Mouse::Drag, 70, 8),
        (Mouse::Drag, 70, 13),
        (Mouse::Release, 70, 13),
    ] {
        viewer
            .screen
            .handle(Gesture::Mouse(action, Position::new(x, y)));
        viewer.frame();
    }
    assert_eq!(
        viewer.shows("Oslo · Juice: 9").rows(),
        "Lima Pune Oslo Rome"
    );
    assert_eq!(viewer.press("u").rows(), "Oslo Lima Pune Rome");
}

#[test]
fn a_key_lets_go_of_a_dragged_row() {
    let mut viewer = cafes();
    let point = |viewer: &mut Viewer, action, y| {
        viewer
            .screen
            .handle(Gesture::Mouse(action, Position::new(70, y)));
    };
    point(&mut viewer, Mouse::Press, 2);
    point(&mut viewer, Mouse::Drag, 8);
    point(viewer.press("u"), Mouse::Drag, 13);
    assert_eq!(viewer.press("u").rows(), "Oslo Lima Pune Rome");
}

#[test]
fn quitting_asks_once_and_only_about_unsaved_work() {
    for (keys, quits) in [
        ("q", true),
        ("2 q", true),
        ("J u q", true),
        ("J q", false),
        ("J q q", true),
        ("J q y", true),
    ] {
        assert_eq!(cafes().press(keys).screen.is_done(), quits, "{keys}");
    }
    assert!(!cafes().press("J q Esc j").screen.is_done());
    assert!(cafes().press("J w Ctrl-C").screen.is_done());
}

#[test]
fn marked_rows_move_and_hide_as_a_block_in_one_step_each() {
    let mut viewer = open(crate::testing::random_table(6, 3, 0.0, 1));
    assert_eq!(
        viewer
            .press("Space j j Space")
            .shows("2 marked")
            .shows("Esc unmark")
            .press("J")
            .rows(),
        "r2 r4 r1 r3 r5 r6"
    );
    assert_eq!(viewer.press("}").rows(), "r2 r4 r5 r6 r1 r3");
    assert_eq!(
        viewer.press("K D").shows("2 hidden").lacks("marked").rows(),
        "r2 r4 r5 r6"
    );
    assert_eq!(viewer.press("X").rows(), "r2 r4 r5 r1 r3 r6");
    assert_eq!(viewer.press("u u u u").rows(), "r2 r4 r1 r3 r5 r6");
}

#[test]
fn a_row_is_carried_to_where_a_search_or_a_page_leads() {
    let mut viewer = open(crate::testing::random_table(6, 3, 0.0, 1));
    assert_eq!(
        viewer
            .press("Enter")
            .shows("drop here")
            .press("/ r 5 Enter Enter")
            .shows("» r1")
            .rows(),
        "r2 r3 r4 r5 r1 r6"
    );
    assert_eq!(
        viewer.press("Space j Space Enter g Enter").rows(),
        "r1 r6 r2 r3 r4 r5"
    );
    assert_eq!(
        viewer.press("Esc Enter G Esc u").lacks("carried 1").rows(),
        "r2 r3 r4 r5 r1 r6"
    );
}

#[test]
fn streams_are_ordered_with_their_colours_and_get_advice() {
    let mut viewer = open(sample("atlantic-storms"));
    let before = viewer.press("e l l").settle().layout().excess_ratio();
    assert!(viewer.press("p").layout().excess_ratio() < before);
    viewer
        .press("O 2")
        .solved()
        .shows("excess 2.4%")
        .shows("stream order proven best for excess");
    assert_eq!(
        viewer.screen.document.scene().hues(),
        viewer.screen.document.scene().solution.streams
    );
    assert!(viewer.press("O 4").streams().starts_with("tropical storm"));
}

#[test]
fn the_menu_adds_no_break_until_that_is_lifted_and_everything_leaves_time_in_order() {
    let mut viewer = open(sample("atlantic-storms"));
    viewer
        .press("e o")
        .shows("[x] add no gaps")
        .press("2")
        .solved()
        .lacks("stream gap");
    viewer
        .press("o b")
        .shows("[ ] add no gaps")
        .press("2")
        .solved()
        .shows("stream gaps ");
    let mut viewer = open(sample("crimea-deaths"));
    let months = viewer.rows();
    assert_eq!(
        viewer
            .press("o 6")
            .solved()
            .shows("optimal · excess 0.0%")
            .rows(),
        months
    );
}
