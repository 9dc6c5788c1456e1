//! Writing files, and reloading.

use std::fs;
use std::io::Write;
use std::path::Path;

use super::*;

const TABLE: &str = "city,a,b\nOslo,1,3\nLima,2,1\nPune,4,4\n";

fn write<'a>(viewer: &'a mut Viewer, path: &Path) -> &'a mut Viewer {
    viewer
        .press("w")
        .type_in(path.to_str().unwrap())
        .press("Enter")
        .settle()
}

#[test]
fn a_written_view_opens_as_it_was_left() {
    let folder = tempfile::tempdir().unwrap();
    let mut viewer = cafes();
    let path = folder.path().join("my view.json");
    write(viewer.press("J + l x L 2"), &path).shows("wrote");
    let mut reopened = launch(start_file(&path));
    assert_eq!(
        reopened.shows(" lp · ").shows("1 hidden").layout(),
        viewer.layout()
    );
    assert_eq!(
        reopened.press("X").solved().layout(),
        viewer.press("X").solved().layout()
    );
    assert!(viewer.press("u q").screen.is_quitting);
}

#[test]
fn undo_returns_to_a_view_that_was_saved_in_another_window() {
    let folder = tempfile::tempdir().unwrap();
    let mut viewer = cafes();
    let path = folder.path().join("tall.json");
    viewer.resize(80, 41);
    write(viewer.press("7"), &path);
    assert_eq!(
        launch(start_file(&path)).press("J u").solved().layout(),
        viewer.layout()
    );
}

#[test]
fn writing_asks_before_it_overwrites_and_a_failure_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut viewer = cafes();
    let path = folder.path().join("old.csv");
    fs::write(&path, "old").unwrap();
    write(viewer.press("J x"), &path)
        .shows("Overwrite")
        .press("n");
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    write(&mut viewer, &folder.path().join("nowhere/new.csv"))
        .shows("cannot write")
        .press("q")
        .shows("unsaved");
    write(&mut viewer, Path::new("picture.png"))
        .shows("rsvg-convert")
        .press("Esc");
    write(&mut viewer, &path).press("y").settle();
    assert!(
        fs::read_to_string(&path)
            .unwrap()
            .starts_with("Café,Coffee,Tea,Cocoa,Juice\nLima,8,3,2,6\nOslo,")
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn reloading_keeps_order_heights_and_selection_by_label() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("live.csv");
    fs::write(&path, TABLE).unwrap();
    let mut viewer = launch(start_file(&path));
    viewer.press("} + l");
    fs::write(&path, "city,new,b\nRome,1,1\nOslo,1,7\nPune,4,4\n").unwrap();
    assert_eq!(viewer.press("r").settle().rows(), "Pune Oslo Rome");
    assert_eq!(viewer.layout().heights()[..2], [6.0, 7.0]);
    assert_eq!(
        viewer.press("u u").shows("Oslo · b: 7").rows(),
        "Rome Oslo Pune"
    );
}

#[test]
fn a_row_that_is_missing_for_a_while_gets_its_place_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("live.csv");
    fs::write(&path, TABLE).unwrap();
    let mut viewer = launch(start_file(&path));
    let arranged = viewer.press("G + {").layout().clone();
    for text in ["city,a,b\nOslo,1,3\n", TABLE] {
        fs::write(&path, text).unwrap();
        viewer.press("r").settle().shows("reloaded");
    }
    assert_eq!(viewer.layout(), &arranged);
}

#[test]
fn a_broken_or_half_written_file_leaves_the_last_good_chart() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("live.csv");
    fs::write(&path, TABLE).unwrap();
    let mut viewer = launch(start_file(&path));
    let good = viewer.layout().clone();
    for (text, reason) in [
        ("city,a,b\nOslo,1,-3\n", "line 2"),
        ("", "empty"),
        ("city,a,b\nOslo,1,3\nLima,2,1", "half-written"),
    ] {
        fs::write(&path, text).unwrap();
        assert_eq!(
            viewer
                .press("r")
                .sees(reason)
                .press("j")
                .shows("stopped")
                .shows(reason)
                .layout(),
            &good
        );
    }
    viewer
        .press("r")
        .until(|viewer| viewer.rows() == "Oslo Lima")
        .lacks("stopped");
}

#[test]
fn a_watched_file_that_never_rests_is_drawn_up_to_its_last_whole_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("live.csv");
    fs::write(&path, TABLE).unwrap();
    let mut viewer = launch(Start {
        watch: true,
        ..start_file(&path)
    });
    let mut file = fs::File::options().append(true).open(&path).unwrap();
    file.write_all(b"Rome,1,1\nunfinished").unwrap();
    viewer
        .until(|viewer| (&file).write_all(b"x").is_ok() && viewer.rows() == "Oslo Lima Pune Rome");
}

#[test]
fn tab_writes_the_file_itself_reordered_unless_it_has_changed() {
    let (mut viewer, folder) = open_text("Title\n\nk,note,a\nx,p,$3\ny,q,$2\n");
    let path = folder.path().join("out.txt");
    viewer
        .press("J w Tab")
        .type_in(path.to_str().unwrap())
        .press("Enter")
        .settle()
        .shows("wrote");
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        "Title\n\nk,note,a\ny,q,$2\nx,p,$3\n"
    );
    fs::write(folder.path().join("t.csv"), TABLE).unwrap();
    viewer
        .press("w Tab x Enter")
        .shows("has changed")
        .shows(".csv");
}

#[test]
fn only_what_a_file_holds_counts_as_saved() {
    let folder = tempfile::tempdir().unwrap();
    for (keys, name, asks) in [
        ("J + x", "a.svg", true),
        ("J + x", "b.csv", true),
        ("J", "c.svg", true),
        ("J L", "d.csv", false),
        ("J + x", "e.json", false),
    ] {
        assert_eq!(
            write(cafes().press(keys), &folder.path().join(name))
                .press("q")
                .text()
                .contains("unsaved"),
            asks,
            "{keys} {name}"
        );
    }
}

#[test]
fn a_write_keeps_the_solver_that_it_was_asked_of() {
    let folder = tempfile::tempdir().unwrap();
    let mut viewer = open(crate::testing::random_table(200, 20, 0.0, 1));
    let path = folder.path().join("w.json");
    viewer
        .press("5 w")
        .type_in(path.to_str().unwrap())
        .press("Enter 1")
        .settle()
        .shows(" greedy · ");
    launch(start_file(&path))
        .shows(" optimal · ")
        .shows(" · proven best");
}

#[test]
fn writing_over_the_input_says_what_is_lost_and_a_turned_table_stays_turned() {
    let (mut viewer, folder) = open_text("k,a,b,c\nx,1,2,3\ny,4,1,1\nz,1,1,7\n");
    write(viewer.press("T"), &folder.path().join("t.csv"))
        .shows("would lose \"k\" on line 1")
        .press("y")
        .settle();
    assert_eq!(viewer.press("r").settle().shows("reloaded").rows(), "a b c");
}
