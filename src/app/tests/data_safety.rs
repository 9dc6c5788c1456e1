//! No write, filter or refused change loses work.

use std::fs;

use super::*;

const SMALL: &str = "name,a,b\nx,1,9\ny,5,3\nz,7,20\n";

impl Viewer {
    fn ask_to_write_source(&mut self, folder: &tempfile::TempDir) -> &mut Self {
        self.press("w Tab")
            .type_in(folder.path().join("t.csv").to_str().unwrap())
            .press("Enter")
    }
}

fn contents(folder: &tempfile::TempDir) -> String {
    fs::read_to_string(folder.path().join("t.csv")).unwrap()
}

#[test]
fn what_is_appended_at_the_question_or_during_a_search_is_not_erased() {
    let mut large = Vec::new();
    crate::generate::write_random(&mut large, 400, 8, 0.0, 1).unwrap();
    for (text, before, answer) in [
        (SMALL.to_owned(), "J", "Space"),
        (String::from_utf8(large).unwrap(), "o 2", "y"),
    ] {
        let (mut viewer, folder) = open_text(&text);
        viewer
            .press(before)
            .ask_to_write_source(&folder)
            .press(answer);
        let grown = format!("{}new,4,4\n", contents(&folder));
        fs::write(folder.path().join("t.csv"), &grown).unwrap();
        viewer.press("y Esc").settle();
        assert_eq!(contents(&folder), grown);
    }
}

#[test]
fn a_row_moves_within_its_group_but_not_under_another_subtotal_or_parent() {
    for text in [
        "city,a,b\nOslo,113,311\nBergen,197,463\nTotal Norway,310,774\nLima,2213,4021\nCusco,3117,5013\nTotal Peru,5330,9034\n",
        "region,a,b\nNorth,30,77\n  N1,11,31\n  N2,19,46\nSouth,532,903\n  S1,221,402\n  S2,311,501\n",
    ] {
        let (mut viewer, folder) = open_text(text);
        viewer
            .press("J J")
            .ask_to_write_source(&folder)
            .shows("would move past")
            .press("Esc K");
        viewer
            .ask_to_write_source(&folder)
            .press("y")
            .settle()
            .shows("wrote");
        assert_ne!(contents(&folder), text);
    }
}

#[test]
fn a_second_write_works_and_the_chart_agrees_with_the_file() {
    for (text, arguments) in [
        (SMALL, ""),
        ("a,b\n1,9\n5,3\n7,20\n", "--no-labels"),
        ("k,a,b\nx,1,9\nx,5,3\nx,7,20\n", "--label k"),
    ] {
        let (mut viewer, folder) = open_with(text, arguments);
        for wanted in [[5.0, 1.0, 7.0], [1.0, 5.0, 7.0]] {
            viewer
                .press("g J")
                .ask_to_write_source(&folder)
                .press("y")
                .settle()
                .shows("wrote");
            let file = crate::read(
                contents(&folder).as_bytes(),
                &viewer.screen.document.data().options,
            )
            .unwrap()
            .table;
            assert_eq!(
                (file.column(0), viewer.layout().table().column(0)),
                (&wanted[..], &wanted[..]),
                "{text}"
            );
        }
        assert!(viewer.press("q").screen.is_quitting);
    }
}

#[test]
fn unticking_drops_that_value_alone_and_the_printed_options_say_so_to_a_shell() {
    for (labels, keys, left) in [
        (["1", "200", "1200", "7"], "Space j Space", "1200 7"),
        (["01", "1", "x1", "1.0"], "Space", "1 x1 1.0"),
        (
            ["Paris", "\"Paris, Texas\"", "Texas", "Rome"],
            "j Space",
            "Paris Texas Rome",
        ),
        (
            ["\"two\nlines\"", "a\tb", "Zürich", "y"],
            "Space j Space j Space",
            "y",
        ),
    ] {
        let text = format!(
            "k,a,b\n{},1,9\n{},5,3\n{},7,20\n{},4,4\n",
            labels[0], labels[1], labels[2], labels[3]
        );
        let (mut viewer, _folder) = open_with(&text, "--label k");
        assert_eq!(viewer.change(&format!("d f {keys}")).rows(), left);
        let printed =
            crate::support::shell::in_ascii(&viewer.screen.exit_message().options.unwrap());
        let Ok(words) = std::process::Command::new("sh")
            .args(["-c", &format!("printf '%s\\n' {printed}")])
            .output()
        else {
            continue;
        };
        let words: Vec<_> = String::from_utf8(words.stdout)
            .unwrap()
            .lines()
            .map(String::from)
            .collect();
        let again = crate::read(text.as_bytes(), &crate::cli::read_options(&words))
            .unwrap()
            .table;
        assert_eq!(&again, viewer.layout().table(), "{printed}");
    }
}

#[test]
fn no_other_change_discards_a_filter() {
    let text = format!(
        "k,s,v\n{}LATE,p,99999\n",
        "a,p,1\nb,q,1\nc,p,1\n".repeat(8000)
    );
    let (mut viewer, _folder) = open_with(&text, "--rows k --columns s --values v --where k!=LATE");
    assert_eq!(viewer.change("d f Space").rows(), "b c");
    let (mut viewer, _folder) = open_with(
        "day,a,b\n2020-01-01,1,9\n2020-02-01,5,3\n2021-01-01,7,20\n",
        "--where day=2020",
    );
    viewer
        .press("d f")
        .shows("[x] 2020-01-01")
        .shows("[ ] 2021-01-01");
    let (mut viewer, _folder) = open_with(
        "id,name,a,b\n1,x,1,9\n2,y,5,3\n3,z,7,20\n4,q,1,1\n",
        "--where name!=z --values a",
    );
    assert!(
        viewer
            .change("i 1")
            .screen
            .document
            .data()
            .arguments()
            .contains("--where")
    );
}

#[test]
fn order_heights_and_hiding_return_with_their_rows_and_stay_unsaved() {
    let (mut viewer, _folder) = open_text("k,a,b\nant,1,9\nbee,5,3\ncat,7,20\ndog,2,2\n");
    let arranged = viewer.change("J J + G D").layout().clone();
    assert_eq!(viewer.change("d f j o").rows(), "bee");
    assert_eq!(viewer.change("a q q").layout(), &arranged);
    viewer.press("q").shows("unsaved");
}

#[test]
fn an_arrangement_outlives_any_run_of_partial_tables() {
    use rand::SeedableRng;
    use rand::seq::SliceRandom;
    let whole = crate::testing::random_table(9, 3, 0.0, 4);
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..200 {
        let mut view = crate::view::View::new(whole.clone());
        let mut rows: Vec<_> = (0..9).collect();
        rows.shuffle(&mut random);
        view.set_drawn_rows(&rows);
        view.rows.hidden.insert(rows[0]);
        view.rows.heights =
            crate::view::RowHeights::Explicit(rows.iter().map(|&row| 1.0 + row as f64).collect());
        let partial = (2..6).fold(view.clone(), |view, count| {
            rows.shuffle(&mut random);
            view.rebased(&whole.select(&rows[..count], &[0, 1, 2]))
        });
        assert!(partial.rebased(&whole).has_axes_of(&view));
    }
}

#[test]
fn a_saved_view_reopens_in_its_colours() {
    let (mut viewer, folder) = open_text("k,a,b,c\nx,1,9,4\ny,5,3,8\nz,7,20,1\n");
    let path = folder.path().join("v.json");
    viewer
        .change("d j v q")
        .press("w")
        .type_in(path.to_str().unwrap())
        .press("Enter")
        .settle();
    assert_eq!(
        launch(start_file(&path)).screen.document.scene().hues(),
        [1, 2]
    );
}

#[test]
fn a_refused_change_leaves_redo_alone() {
    let (mut viewer, _folder) = open_text(SMALL);
    assert_eq!(
        viewer
            .change("J u d f / q Enter o")
            .shows("none of")
            .change("U")
            .rows(),
        "y x z"
    );
}

#[test]
fn tables_that_are_named_by_numbers_can_be_reached() {
    let (mut viewer, _folder) = open_text("2\nk,a,b\nx,1,2\ny,3,9\n\n1\nj,c,d\np,5,1\nq,33,4\n");
    assert_eq!(viewer.change("d ]").rows(), "p q");
}

#[test]
fn json_lines_may_begin_with_a_long_record() {
    let record = |key: &str| {
        format!(
            "{{\"k\":\"{key}\",\"a\":1,\"b\":2,\"note\":\"{}\"}}\n",
            "x".repeat(300_000)
        )
    };
    assert_eq!(
        open_text(&["x", "y", "z"].map(record).concat()).0.rows(),
        "x y z"
    );
}
