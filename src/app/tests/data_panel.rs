//! The data panel, questions, and fixes.

use super::*;
use crate::terminal::Screen;

const SALES: &str = "day,shop,kind,n\n2031-01-05,Ash,tea,1\n2031-01-06,Ash,pie,2\n2031-02-01,Elm,tea,4\n2031-02-01,Oak,pie,8\n";

fn sales() -> (Viewer, tempfile::TempDir) {
    open_with(SALES, "--rows day --columns shop --values n")
}

#[test]
fn each_change_is_one_undo_step_and_keeps_the_arrangement_by_label() {
    let (mut viewer, _folder) = sales();
    let first = viewer.layout().clone();
    assert_eq!(
        viewer
            .change("d j r j s")
            .shows("--rows shop --columns kind --values n")
            .rows(),
        "Ash Elm Oak"
    );
    assert_eq!(viewer.change("Esc g J d").rows(), "Elm Ash Oak");
    assert_eq!(
        viewer
            .change("f / o Enter Space")
            .shows("--where 'shop!=Oak'")
            .rows(),
        "Elm Ash"
    );
    assert_eq!(viewer.change("u").lacks("--where").rows(), "Elm Ash Oak");
    assert_eq!(viewer.change("Esc T").streams(), "Elm Ash Oak");
    assert_eq!(viewer.change("Esc u u u u").layout(), &first);
    assert_eq!(viewer.screen.exit_message(), Default::default());
}

#[test]
fn a_change_that_gives_no_table_is_taken_back() {
    let (mut viewer, _folder) = sales();
    let first = viewer.layout().clone();
    assert_eq!(
        viewer
            .change("d j f / z Enter o")
            .shows("--where")
            .shows("none of 4 records")
            .layout(),
        &first
    );
    viewer.change("u").shows("nothing to undo");
}

#[test]
fn a_question_is_asked_and_its_answer_is_printed() {
    let (mut viewer, _folder) = open_text("k,a,b\nx,1,-2\ny,3,4\n");
    assert_eq!(
        viewer
            .shows("line 2, column b")
            .shows("--negative abs")
            .change("2")
            .layout()
            .table()
            .total(),
        10.0
    );
    assert!(
        viewer
            .screen
            .exit_message()
            .options
            .unwrap()
            .contains("--negative abs")
    );
    let (mut viewer, _folder) = open_text("k;a\nx;1.250\n");
    assert!(viewer.shows("1.250,5").press("Esc").screen.is_done());
    assert!(
        viewer
            .screen
            .exit_message()
            .failure
            .unwrap()
            .contains("--decimal")
    );
}

#[test]
fn a_suggestion_that_keeps_no_cell_is_passed_over() {
    let (mut viewer, _folder) = open_with(include_str!("../../../sample-data/cafes.csv"), "");
    viewer
        .change("d G v")
        .change("Q")
        .change("s")
        .change("d Tab")
        .change("C")
        .shows("take");
}

#[test]
fn a_file_without_numbers_opens_the_panel() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), "a,b\nx,p\ny,q\nx,q\n").unwrap();
    let mut viewer = launch(start_file(&folder.path().join("t.csv")));
    assert_eq!(
        viewer
            .shows("no column of numbers")
            .change("r j s")
            .shows("excess")
            .streams(),
        "p q"
    );
}

#[test]
fn a_notice_is_overruled_by_its_number() {
    let (mut viewer, _folder) = open_text("k,a\nx,1\ny,2\nTotal,3\n");
    assert_eq!(
        viewer
            .change("i")
            .shows("1 to change this: --keep-totals")
            .change("1")
            .rows(),
        "Total y x"
    );
    assert_eq!(viewer.change("u").rows(), "y x");
}

#[test]
fn a_unfolds_and_turns_back_what_auto_chose() {
    let rows: String = (0..45)
        .map(|place| format!("p{place},{},7\n", place * place + 100))
        .collect();
    let (mut viewer, _folder) = open_text(&format!("place,2031,2032\n{rows}"));
    let auto = viewer.layout().clone();
    assert_eq!(
        (
            auto.table().rows(),
            auto.table().column_label(auto.table().columns() - 1)
        ),
        (2, "Other")
    );
    assert_eq!(
        viewer.change("A").shows(" greedy · ").streams(),
        "2031 2032"
    );
    assert_eq!(viewer.change("A").layout(), &auto);
}

#[test]
fn the_panel_picks_another_table() {
    let (mut viewer, _folder) = open_text("Day,Web\nMon,40\nTue,35\n\nTown,New,Back\nElm,9,4\n");
    assert_eq!(
        viewer.change("d ]").shows("table 2 of 2").streams(),
        "New Back"
    );
    assert_eq!(viewer.change("]").streams(), "Web");
}

#[test]
fn the_panel_sets_the_aggregate_gaps_span_shares_and_names() {
    let (mut viewer, _folder) = sales();
    assert_eq!(
        viewer
            .change("d p")
            .shows("--gaps keep")
            .layout()
            .table()
            .rows(),
        28
    );
    assert_eq!(
        viewer
            .change("e")
            .shows("--gaps skip")
            .layout()
            .table()
            .rows(),
        3
    );
    assert_eq!(
        viewer
            .change("p p A")
            .shows("--aggregate mean --by month")
            .layout()
            .table()
            .total(),
        13.5
    );
    assert_eq!(
        viewer.change("j f m N Enter j m N Enter").streams(),
        "N Oak"
    );
    assert_eq!(
        viewer.change("Esc l").shows("--last minute").rows(),
        "2031-02"
    );
    assert_eq!(
        viewer
            .change("%")
            .shows("--shares")
            .layout()
            .table()
            .total(),
        100.0
    );
}

#[test]
fn empty_periods_are_drawn_under_given_heights_and_are_saved() {
    let (mut viewer, folder) = sales();
    for (keys, rows) in [
        ("d p Esc 1", 28),
        ("2", 28),
        ("e", 28),
        ("5", 3),
        ("4", 3),
        ("0", 28),
        ("d % Esc", 28),
    ] {
        assert_eq!(
            (
                viewer.change(keys).layout().table().rows(),
                viewer.layout().check()
            ),
            (rows, Ok(())),
            "{keys}"
        );
    }
    let path = folder.path().join("v.json");
    viewer
        .press("w")
        .type_in(path.to_str().unwrap())
        .press("Enter")
        .settle();
    let reopened = launch(start_file(&path));
    assert!(
        std::fs::read_to_string(path)
            .unwrap()
            .contains("\"version\": 3")
    );
    assert_eq!(
        (reopened.layout(), reopened.screen.document.view().source()),
        (viewer.layout(), viewer.screen.document.view().source())
    );
    assert_eq!(viewer.change("o 3").layout().table().rows(), 3);
}

#[test]
fn tab_goes_through_the_suggestions_an_undo_step_at_a_time() {
    let record = |n: usize| {
        format!(
            "{},{},{},{}\n",
            2031 + n % 4,
            ["tea", "jam", "ale"][n % 3],
            ["in", "out"][n / 12],
            7 + n * n % 31
        )
    };
    let (mut viewer, _folder) = open_text(&format!(
        "year,kind,door,amount\n{}",
        (0..24).map(record).collect::<String>()
    ));
    assert_eq!(viewer.shows("1 of 4").streams(), "tea jam ale");
    assert_eq!(viewer.press("Tab").shows("2 of 4").streams(), "in out");
    viewer
        .press("Shift-Tab Shift-Tab")
        .shows("4 of 4")
        .press("u u")
        .shows("2 of 4");
}

#[test]
fn a_doubt_stays_in_sight_until_it_is_cured_or_let_be() {
    let (mut viewer, _folder) = open_text("k,tea,jam,Total\nx,10,20,45\ny,30,50,99\n");
    let doubt = "\"Total\" may overlap";
    viewer
        .shows(doubt)
        .press("j l J")
        .shows(doubt)
        .shows("! leaves out");
    assert_eq!(viewer.change("!").lacks(doubt).streams(), "tea jam");
    assert_eq!(
        viewer
            .change("u")
            .shows(doubt)
            .press("Esc")
            .lacks(doubt)
            .streams(),
        "tea jam Total"
    );
}
