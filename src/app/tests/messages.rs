//! What the screen and the parting line say of the data.

use super::*;

const PARTIES: &str = "town,Reds,Blues,Greens\nAsh,5,3,0\nElm,2,8,1\nOak,9,9,4\n";

#[test]
fn the_first_screen_gives_no_advice_and_opens_on_a_value() {
    let (mut viewer, _folder) = open_text("town,Reds,Blues\nAsh,0,3\nElm,2,8\nOak,9,1\n");
    viewer
        .settle()
        .shows("Ash · Blues: 3")
        .lacks("move of")
        .lacks("partial")
        .lacks("Values by");
    viewer
        .shows("J/K move  +/- height  s solver  q quit")
        .shows("? help");
    open_text("town,Reds,Blues\nAsh,1,3\nElm,1,3\n")
        .0
        .change("J")
        .shows("mismatch stays 0.0%");
}

#[test]
fn rows_that_share_lines_and_time_that_is_not_to_scale_are_told() {
    open(sample("unemployment-monthly")).shows("122 rows: z gives each a line");
    let (mut viewer, _folder) = open_text("year,a,b\n2001,5,4\n2002,6,4\n2003,7,4\n2004,5,5\n");
    viewer
        .lacks("not to scale")
        .change("+ + +")
        .shows("time not to scale");
}

#[test]
fn one_stream_is_bars_in_order_unless_the_rows_have_their_own() {
    let (mut viewer, _folder) = open_text("fruit,kg\nFig,12\nPlum,340\nPear,75\n");
    assert_eq!(viewer.shows(" 75").rows(), "Plum Pear Fig");
    assert_eq!(viewer.layout().heights(), [1.0; 3]);
    assert_eq!(
        open_text("year,kg\n2001,12\n2002,340\n2003,75\n").0.rows(),
        "2001 2002 2003"
    );
}

#[test]
fn the_parting_line_gives_the_chart_again_or_says_what_it_misses() {
    let (mut viewer, _folder) = open_text(PARTIES);
    assert_eq!(viewer.screen.exit_message().options, None);
    let parting = viewer.change("l x m o 4").screen.exit_message();
    let options = parting.options.unwrap();
    assert!(
        ["--drop Blues", "--order total", "--smooth"]
            .iter()
            .all(|it| options.contains(it)),
        "{options}"
    );
    assert_eq!(parting.remark, None);
    assert!(
        viewer
            .change("G K K J")
            .screen
            .exit_message()
            .remark
            .is_some_and(|it| it.contains("only w"))
    );
}

#[test]
fn every_panel_has_help_and_comes_back_from_it() {
    let (mut viewer, _folder) = open_text(PARTIES);
    viewer.change("?").shows("area is its value").change("Esc");
    for opener in ["d", "o", ".", "i", "c"] {
        let panel = viewer.change(opener).text();
        assert_eq!(viewer.change("?").shows("Keys").change("Esc").text(), panel);
        viewer.change("Esc");
    }
}

#[test]
fn a_move_of_the_selection_is_cheap_and_names_hold_still() {
    let mut viewer = open(sample("atlantic-storms"));
    let top = |viewer: &Viewer| {
        viewer
            .text()
            .lines()
            .take(2)
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let names = top(viewer.settle());
    let mut costs: Vec<_> = "jjjljjljjjljj"
        .chars()
        .map(|key| {
            crate::terminal::Screen::handle(
                &mut viewer.screen,
                crate::terminal::Gesture::Key(crate::terminal::Key::Char(key)),
            );
            viewer.frame().len()
        })
        .collect();
    costs.sort_unstable();
    assert!(costs[costs.len() / 2] < 200, "{costs:?}");
    assert_eq!(top(&viewer), names);
}
