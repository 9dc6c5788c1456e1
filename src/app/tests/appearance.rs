//! What the screen looks like: colours, help, looks and small sizes.

use std::sync::Arc;

use ratatui::buffer::Cell;

use super::super::commands::KEYMAP;
use super::*;
use crate::testing::random_table;

#[test]
fn the_first_screen_without_colour() {
    let mut viewer = open_in(sample("atlantic-storms"), Depth::Plain);
    insta::assert_snapshot!(viewer.press("j j j j j j j j l l").settle().text());
}

#[test]
fn the_help_fits_the_screen_and_no_key_has_two_meanings() {
    cafes()
        .press("?")
        .shows("find any command")
        .lacks("more ·")
        .press("Space")
        .shows("quit, quit at once")
        .press("Space")
        .shows("undo, redo, reset")
        .shows("Ctrl-R (U)")
        .press("Space")
        .shows("the scroll bar")
        .lacks("more ·")
        .press("?")
        .lacks("Keys");
    let keys: Vec<_> = KEYMAP
        .pairs()
        .map(|(key, _)| crate::terminal::Key::named(key).unwrap())
        .collect();
    assert_eq!(
        keys.len(),
        std::collections::HashSet::<_>::from_iter(&keys).len()
    );
}

#[test]
fn the_keys_page_is_the_command_table() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md")).unwrap();
    for table in [
        KEYMAP.markdown(),
        crate::app::overlays::data_panel::KEYMAP.markdown(),
        crate::app::overlays::sheet::KEYMAP.markdown(),
    ] {
        assert!(page.contains(&table), "docs/keys.md should hold:\n{table}");
    }
}

#[test]
fn a_stream_keeps_its_colour_when_it_moves() {
    let mut viewer = cafes();
    let colour_at = |viewer: &Viewer, x: u16| viewer.frames.shown[(x, 16)].bg;
    let coffee = colour_at(&viewer, 7);
    let tea = colour_at(viewer.press("L"), 7);
    assert_ne!(coffee, tea);
    assert_eq!(
        colour_at(viewer.press("l l L L H H H H").press("R"), 7),
        coffee
    );
    assert_eq!(colour_at(viewer.press("h h h x"), 7), tea);
}

#[test]
fn selecting_does_no_layout_and_sends_little() {
    let names = [
        "cafes",
        "atlantic-storms",
        "unemployment-monthly",
        "world-phones",
    ];
    let tables = names
        .map(sample)
        .into_iter()
        .chain([random_table(2, 2, 0.0, 1), random_table(15, 45, 0.3, 1)]);
    for table in tables {
        let mut viewer = open_in(table, Depth::Truecolor);
        let scene = viewer.screen.document.scene().clone();
        for key in "j l j j l k h G l g".split(' ') {
            crate::terminal::Screen::handle(
                &mut viewer.screen,
                crate::terminal::Gesture::Key(crate::terminal::Key::named(key).unwrap()),
            );
            let bytes = viewer.frame().len();
            assert!(
                bytes < 1600,
                "{bytes} bytes for {key} in\n{}",
                viewer.text()
            );
        }
        assert!(Arc::ptr_eq(&scene, viewer.screen.document.scene()));
        assert_eq!(viewer.settle().frame(), "");
    }
}

#[test]
fn lines_kept_from_the_last_picture_are_those_of_a_fresh_one() {
    let mut viewer = open(random_table(70, 5, 0.1, 1));
    for key in "J J j j J } u + J - L x X e J 4 J 1 z J".split(' ') {
        let kept = viewer.press(key).frames.shown.content[..80 * 21].to_vec();
        // A change of look starts the picture afresh.
        viewer.press("m m");
        let is_same =
            |(a, b): (&Cell, &Cell)| a == b || [a, b].iter().any(|cell| cell.symbol() == "◂");
        assert!(
            kept.iter().zip(&viewer.frames.shown.content).all(is_same),
            "{key}"
        );
    }
}

#[test]
fn zoom_find_and_paging_reach_any_row() {
    let mut viewer = open(random_table(5000, 3, 0.0, 1));
    viewer
        .press("Z /")
        .type_in("R432")
        .press("Enter")
        .shows("~r432▸")
        .shows("row 432 of 5000");
    viewer
        .press("n")
        .shows("~r4320")
        .press("N N")
        .shows("~r4329");
    viewer
        .press("z z")
        .shows("a line of its own")
        .shows("rows 4320-4338 of 5000")
        .shows(" r4338");
    viewer
        .press("PgDn")
        .shows("rows 4339-4357")
        .press("G")
        .shows("rows 4982-5000");
    viewer
        .press("/")
        .type_in("r77")
        .shows("▸r77 ")
        .type_in("x")
        .shows("no row or stream matches")
        .press("Esc")
        .shows("▸r5000");
}

#[test]
fn each_look_can_be_switched_on_and_off() {
    for key in ["m", "v", "b", "y"] {
        let mut viewer = cafes();
        let chart = |viewer: &Viewer| viewer.frames.shown.content[..80 * 21].to_vec();
        let plain = chart(viewer.settle());
        assert_ne!(chart(viewer.press(key)), plain, "{key}");
        assert_eq!(chart(viewer.press(key)), plain, "{key}");
    }
}

#[test]
fn notices_can_be_read_again() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/data/messy/same-totals.csv"
    );
    launch(start_file(path.as_ref()))
        .shows("(i)")
        .press("j")
        .lacks("--keep-totals")
        .press("i")
        .shows("--keep-totals");
}

#[test]
fn every_screen_takes_every_small_size_and_ascii_stays_ascii() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/messy/labels.csv");
    for keys in [
        "j",
        "4 y v b m",
        "?",
        "i",
        "o",
        "c",
        "t Right Right",
        "3 t Right",
        "w a",
        "/ ?",
        "J q",
        "6",
    ] {
        let mut start = start_file(path.as_ref());
        start.theme.ascii = true;
        let mut viewer = launch(start);
        assert!(
            viewer.press(keys).settle().text().is_ascii(),
            "{}",
            viewer.text()
        );
        for (width, height) in (1..=16)
            .chain([25, 49, 60])
            .flat_map(|width| (1..=12).map(move |height| (width, height)))
        {
            viewer.resize(width, height);
            assert!(
                viewer
                    .text()
                    .chars()
                    .all(|symbol| symbol == '\n' || (' '..='~').contains(&symbol))
            );
        }
    }
}
