//! Shares, the table as numbers, highlights, and what a saved view keeps of them.

use ratatui::style::Color;

use super::*;

const SURVEY: &str = "team,Disagree,Strongly agree,Agree,Strongly disagree\nSales,10,500,300,190\nLab,1,2,3,4\nDesk,2,5,2,1\n";

#[test]
fn shares_get_even_rows_and_the_cell_keeps_its_value() {
    let (mut viewer, _folder) = open_text(SURVEY);
    assert_eq!(
        viewer.streams(),
        "Strongly agree Agree Disagree Strongly disagree"
    );
    viewer.resize(120, 24);
    let before = viewer.layout().clone();
    viewer
        .change("%")
        .shows("shares of each row")
        .shows(": 500")
        .shows("50.0% of row");
    assert_eq!(
        (
            viewer.layout().heights(),
            viewer.layout().table().value(1, 0)
        ),
        (&[1.0; 3][..], 20.0)
    );
    assert_eq!(viewer.change("o 7").rows(), "Lab Sales Desk");
    assert_eq!(viewer.change("u %").layout(), &before);
}

#[test]
fn rows_move_in_the_numbers_too() {
    let mut viewer = cafes();
    let line = |viewer: &Viewer, line: usize| {
        viewer
            .text()
            .lines()
            .nth(line)
            .unwrap()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    viewer.change("V J L");
    assert_eq!(
        [1, 2, 3, 6].map(|at| line(&viewer, at)),
        [
            "Café Tea Coffee Cocoa Juice Total",
            "Lima 3 8 2 6 19",
            "▸Oslo 2 4 2 9 17",
            "Total 16 24 13 20 73"
        ]
    );
    viewer.change("V").lacks("Total").shows("Oslo · Coffee: 4");
}

#[test]
fn the_numbers_scroll_to_any_cell_at_any_size() {
    let table = crate::testing::random_table(90, 40, 0.0, 1);
    let mut viewer = open(table);
    viewer
        .change("V G")
        .press(&["l"; 39].join(" "))
        .shows("▸r90")
        .shows("c40")
        .lacks("c1 ");
    for (width, height) in (1..30).flat_map(|width| (1..9).map(move |height| (width, height))) {
        viewer.resize(width, height);
        assert_eq!(viewer.text().lines().count(), usize::from(height));
    }
}

#[test]
fn a_highlight_mutes_the_rest_and_is_saved() {
    let (mut viewer, folder) = open_text(SURVEY);
    let colourful = |viewer: &Viewer| {
        let cube = viewer
            .frames
            .shown
            .content
            .iter()
            .filter(|cell| matches!(cell.bg, Color::Indexed(17..=230)));
        std::collections::HashSet::<Color>::from_iter(cube.map(|cell| cell.bg)).len()
    };
    assert_eq!(
        [
            colourful(&viewer),
            colourful(viewer.change("*")),
            colourful(viewer.change("l *"))
        ],
        [4, 1, 2]
    );
    let path = folder.path().join("view.json");
    viewer
        .change("u w")
        .type_in(path.to_str().unwrap())
        .change("Enter")
        .shows("wrote");
    assert_eq!(colourful(launch(start_file(&path)).settle()), 1);
}

#[test]
fn under_shares_a_sort_goes_by_what_it_names_and_a_table_sums_to_100() {
    let (mut viewer, _folder) = open_text(SURVEY);
    assert_eq!(viewer.change("% l l ]").rows(), "Desk Lab Sales");
    assert_eq!(viewer.change("o 4").rows(), "Sales Desk Lab");
    viewer.change("x").shows("without Disagree · shares");
    assert!(
        viewer
            .screen
            .document
            .view()
            .arranged_table()
            .row_sums()
            .iter()
            .all(|sum| (sum - 100.0).abs() < 1e-9)
    );
}

#[test]
fn a_highlight_stays_with_its_stream_when_the_table_is_turned() {
    let (mut viewer, _folder) = open_text("hair,Brown,Blue\nBrown,1,2\nRed,3,4\n");
    assert!(
        viewer
            .change("* T")
            .screen
            .document
            .view()
            .notes
            .highlight
            .is_empty()
    );
    assert!(
        viewer
            .change("T")
            .screen
            .document
            .view()
            .notes
            .highlight
            .contains("Brown")
    );
}
