//! Rows and their lines: labels, heights, scrolling and zoom.

use proptest::prelude::*;
use ratatui::style::Color;

use super::*;
use crate::testing::{random_table, seeded};

const FRUIT: [&str; 6] = ["fig", "plum", "pear", "lime", "kiwi", "date"];

/// Each row has one cell, in a stream of its own, so a colour on screen tells which row it is of.
fn diagonal(values: &[f64]) -> Table {
    let row = |(row, &value): (usize, &f64)| {
        let mut cells = vec![0.0; values.len()];
        cells[row] = value;
        (format!("row{row}"), cells)
    };
    Table::new(
        (0..values.len()).map(|stream| format!("s{stream}")),
        values.iter().enumerate().map(row),
    )
    .unwrap()
}

/// How many characters of a line each row's colour covers. A row's red is its number.
fn ink(
    viewer: &Viewer,
    y: u16,
    columns: std::ops::Range<u16>,
) -> std::collections::BTreeMap<usize, f64> {
    let mut ink = std::collections::BTreeMap::new();
    for x in columns {
        let cell = &viewer.frames.shown[(x, y)];
        let eighths = |blocks: &str| {
            blocks
                .chars()
                .position(|block| cell.symbol().starts_with(block))
                .map(|at| at + 1)
        };
        let mut fore = eighths("▏▎▍▌▋▊▉█").or(eighths("▁▂▃▄▅▆▇")).unwrap_or(0) as f64 / 8.0;
        let is_reversed = cell.modifier.contains(ratatui::style::Modifier::REVERSED);
        if is_reversed {
            fore = 1.0 - fore;
        }
        for (colour, area) in [(cell.fg, fore), (cell.bg, 1.0 - fore)] {
            if let Color::Rgb(row, 200, 100) = colour
                && area > 0.0
            {
                *ink.entry(usize::from(row)).or_insert(0.0) += area;
            }
        }
    }
    ink
}

/// The row that is named beside a line, unless it is marked as too thin to own it.
fn label(line: &str) -> Option<usize> {
    let number = line
        .trim_start()
        .trim_start_matches('▸')
        .strip_prefix("row")?;
    number
        .split(|letter: char| !letter.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

fn check_labels(viewer: &Viewer) -> Result<(), TestCaseError> {
    let plot = viewer.screen.canvas.scale().unwrap().plot;
    let layout = viewer.layout();
    let window = viewer.screen.document.cursor.viewport.window;
    let lines_tall = |place: usize| layout.heights()[place] * window.lines_per_unit(layout);
    let are_whole = (0..layout.table().rows())
        .all(|place| (lines_tall(place) - lines_tall(place).round()).abs() < 1e-9);
    let text = viewer.text();
    for y in plot.top()..plot.bottom() {
        let ink = ink(viewer, y, plot.left()..plot.right());
        prop_assert!(
            !are_whole || ink.len() <= 1,
            "line {} mixes rows:\n{}",
            y,
            text
        );
        let Some(row) = label(text.lines().nth(y.into()).unwrap()) else {
            continue;
        };
        let place = layout
            .table()
            .row_labels()
            .iter()
            .position(|label| label == format!("row{row}"))
            .unwrap();
        let width = layout.table().row_sums()[place] / layout.heights()[place] / layout.width()
            * f64::from(plot.width);
        // Rounding may cost a cell a character or two of its width.
        let own = ink.get(&row).copied().unwrap_or(0.0);
        prop_assert!(
            own >= 0.42 * width - 2.0,
            "row{} has {} of {} on line {}:\n{}",
            row,
            own,
            width,
            y,
            text
        );
    }
    let labels = text.lines().filter_map(label).count();
    prop_assert!(
        !are_whole || window.chart_lines > plot.height.into() || labels == layout.table().rows(),
        "{}",
        text
    );
    Ok(())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_label_stands_only_beside_its_own_rows_ink(
        rows in prop::collection::vec((1.0..30.0, prop_oneof![Just(1.0), Just(2.0), 0.05..4.0]), 2..30), has_heights: bool,
        size in (50..130_u16, 12..45_u16),
        keys in prop::collection::vec(prop::sample::select( &["j", "j", "G", "PgDn", "J", "{", "+", "+", "-", "e", "f", "z", "Z", "Space", "u", "0", "1", "3", "4", "5", "y"][..] ), 12),
    ) {
        let (values, heights): (Vec<f64>, Vec<f64>) = rows.into_iter().unzip();
        let palette = (0..values.len())
            .map(|row| format!("#{row:02x}c864").parse().unwrap())
            .collect();
        let theme = crate::draw::Theme::new(Depth::Truecolor, palette);
        let screen = Rect::new(0, 0, size.0, size.1);
        let mut viewer = Driver::new(
            App::of_table(diagonal(&values), theme.clone(), screen).unwrap(),
            theme,
            screen,
        );
        if has_heights {
            viewer.screen.document.edit("heights", |view| {
                view.set_heights(&crate::Heights::Explicit(heights))
                    .unwrap()
            });
        }
        for key in keys {
            viewer.press(key).solved();
            // A long message covers the chart, so a key that does nothing clears it.
            viewer.press("Ctrl-A");
            check_labels(&viewer)?;
        }
    }
}

/// The lines that each row has on screen.
fn lines(viewer: &Viewer) -> Vec<f64> {
    let document = &viewer.screen.document;
    let tall =
        |row| (1e6 * document.cursor.viewport.lines_tall(document.scene(), row)).round() / 1e6;
    (0..viewer.layout().table().rows()).map(tall).collect()
}

#[test]
fn plus_and_minus_give_and_take_one_line_and_leave_the_other_rows_alone() {
    let mut viewer = cafes();
    assert_eq!(lines(viewer.shows("· 4 lines")), [4.0; 4]);
    assert_eq!(
        lines(viewer.press("+").shows("· 5 lines")),
        [5.0, 4.0, 4.0, 4.0]
    );
    assert_eq!(
        lines(viewer.press("+ + + + j Space j Space - -")),
        [9.0, 2.0, 2.0, 4.0]
    );
    assert_eq!(
        lines(viewer.press("- -").shows("as short as")),
        [9.0, 1.0, 1.0, 4.0]
    );
    assert_eq!(
        lines(viewer.press("Esc g - - - - - - - - G - - -")),
        [1.0; 4]
    );
    let before = lines(viewer.press("5").solved());
    let after = lines(viewer.press("+"));
    assert_eq!(
        (&after[..3], after[3] - 1.0 - before[3] < 1e-5),
        (&before[..3], true)
    );
}

#[test]
fn a_step_is_a_ratio_where_rows_are_squeezed() {
    let mut viewer = open(sample("unemployment-monthly"));
    assert_eq!(viewer.press("+").layout().heights()[..2], [1.25, 1.0]);
    assert_eq!(lines(viewer.press("u z +"))[..2], [2.0, 1.0]);
}

#[test]
fn e_goes_from_the_opening_heights_through_even_and_by_weight() {
    let (mut viewer, _folder) = open_text("k,a,b\nfig,90,60\nplum,2,3\npear,4,1\nlime,9,9\n");
    let opened = lines(&viewer);
    assert!(opened[0] > 10.0 && opened.iter().all(|lines| lines.fract() == 0.0));
    assert_eq!(lines(viewer.press("e")), [4.0; 4]);
    let by_weight = lines(viewer.press("e"));
    assert!((by_weight[0] / by_weight[1] - 150.0 / 5.0).abs() < 1e-3);
    assert_eq!(lines(viewer.press("e").shows("as opened")), opened);
}

#[test]
fn named_rows_scroll_and_z_returns_from_the_overview() {
    let mut viewer = open(random_table(106, 3, 0.0, 1));
    viewer
        .shows("rows 1-19 of 106")
        .shows("┃")
        .shows(" r19 ")
        .press("G")
        .shows("rows 88-106")
        .shows("c3");
    viewer
        .press("Z")
        .shows("106 rows: z gives each a line")
        .lacks(" r88 ")
        .shows("~r106");
    viewer
        .press("z")
        .shows("rows 88-106")
        .press("PgUp")
        .shows("rows 69-87");
}

#[test]
fn a_long_alphabetical_list_opens_largest_first_and_a_sequence_does_not() {
    let text = |name: &dyn Fn(usize) -> String| -> String {
        (0..70).fold("k,a,b\n".into(), |text: String, row| {
            text + &format!("{},{},7\n", name(row), 100 + row * 37 % 70)
        })
    };
    let (mut viewer, _folder) = open_text(&text(&|row| {
        format!(
            "{}{}",
            char::from(b'a' + row as u8 / 6),
            char::from(b'a' + row as u8 % 6)
        )
    }));
    assert!(
        viewer
            .shows("largest first")
            .layout()
            .table()
            .row_sums()
            .iter()
            .rev()
            .is_sorted()
    );
    assert!(
        open_text(&text(&|row| format!("shelf {row}")))
            .0
            .lacks("largest first")
            .rows()
            .starts_with("shelf 0 shelf 1 ")
    );
}

#[test]
fn thin_rows_are_counted_and_f_gives_each_a_line_also_where_the_chart_scrolls() {
    for count in [6, 40] {
        let line = |row: usize| {
            format!(
                "{}{row},{},{}\n",
                FRUIT[row % 6],
                if row.is_multiple_of(3) { 900 } else { 2 },
                3 + row % 4
            )
        };
        let (mut viewer, _folder) = open_text(&format!(
            "k,a,b\n{}",
            (0..count).map(line).collect::<String>()
        ));
        viewer
            .press("5")
            .solved()
            .shows("too thin to label: f keeps each a line tall")
            .shows("┊");
        assert!(
            lines(viewer.press("f").solved().lacks("too thin"))
                .iter()
                .all(|&lines| lines > 0.999)
        );
    }
}

#[test]
fn auto_fits_its_heights_to_a_new_screen_and_that_is_no_work_to_save() {
    let (mut viewer, _folder) = open_text("k,a,b\nfig,90,60\nplum,2,3\npear,4,1\nlime,9,9\n");
    viewer.resize(80, 40);
    assert_eq!(lines(&viewer).iter().sum::<f64>(), 34.0);
    assert!(viewer.press("q").screen.is_quitting);
}

#[test]
fn sizes_are_sizes_and_a_full_stop_goes_into_a_folder() {
    let (mut viewer, _folder) =
        open_text("3.8G\t./video/raw\n3.9G\t./video\n657M\t./mail\n4.6G\t.\n");
    viewer.shows("3.9 GiB").shows("657 MiB").lacks("4.19B");
    assert!(viewer.change(".").rows().starts_with("./video/raw"));
}

#[test]
fn times_drop_what_all_repeat_and_v_gives_totals() {
    let (mut viewer, _folder) = open_text(
        "m,a,b\n2029-01-01 00:00:00,58,27\n2029-02-01 00:00:00,4,9\n2029-03-01 00:00:00,7,7\n",
    );
    viewer
        .shows(" 2029-02 ")
        .lacks("2029-02-01")
        .press("v")
        .shows(" 85\n");
}

#[test]
fn streams_of_one_name_are_explained() {
    open_text("k,a,a,b\nx,1,2,3\ny,4,5,7\n")
        .0
        .shows("several streams called \"a\"");
}
