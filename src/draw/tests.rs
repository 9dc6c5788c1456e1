use proptest::prelude::*;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::{Depth, Framing, Look, Picture, Subject, Theme, ansi, ascii};
use crate::support::text;
use crate::testing::options;
use crate::testing::{random_table, seeded, table};
use crate::{Layout, Options, Solver, Table, solve};

fn draw(layout: &Layout, framing: &Framing, theme: &Theme, look: Look) -> Buffer {
    Picture::new(
        Subject {
            layout,
            hues: &(0..layout.table().columns()).collect::<Vec<_>>(),
            theme,
        },
        framing,
        look,
    )
    .buffer
}

fn plain_text(layout: &Layout, width: u16, height: u16, look: Look) -> String {
    ansi::lines(
        &draw(
            layout,
            &Framing::new(Rect::new(0, 0, width, height)),
            &Theme::new(Depth::Plain, Vec::new()),
            look,
        ),
        false,
    )
}

/// Each stream's area on the screen and in truth, in characters.
fn areas(layout: &Layout, width: u16, height: u16, look: Look) -> Vec<(f64, f64)> {
    let theme = Theme::new(Depth::Truecolor, Vec::new());
    let table = layout.table();
    let buffer = draw(
        layout,
        &Framing {
            bare: true,
            ..Framing::new(Rect::new(0, 0, width, height))
        },
        &theme,
        look,
    );
    let area = |stream: usize| {
        let share = |cell: &Cell| {
            let eighths = ["▏▎▍▌▋▊▉", "▁▂▃▄▅▆▇"]
                .iter()
                .find_map(|glyphs| glyphs.find(cell.symbol()))
                .map_or(0, |byte| byte / 3 + 1);
            let (ink, paper) = if cell.modifier.contains(Modifier::REVERSED) {
                (cell.bg, cell.fg)
            } else {
                (cell.fg, cell.bg)
            };
            let colour = theme.colour(stream, false);
            (usize::from(ink == colour) * eighths + usize::from(paper == colour) * (8 - eighths))
                as f64
                / 8.0
        };
        (
            buffer.content.iter().map(share).sum(),
            table.column_sum(stream) / (layout.width() * layout.height())
                * f64::from(width * height),
        )
    };
    (0..table.columns()).map(area).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_stream_is_drawn_with_its_area(
        rows in 4..60_usize,
        sizes in prop::collection::vec(-2.5..0.0_f64, 1..14), seed: u64,
        solver in prop::sample::select(&[Solver::Greedy, Solver::Calm, Solver::Packed][..]), smooth: bool,
    ) {
        let even = random_table(rows, sizes.len(), 0.1, seed);
        let table = table(&Vec::from_iter((0..rows).map(|row| {
            even.row(row)
                .zip(&sizes)
                .map(|(value, size)| value * 10_f64.powf(*size))
                .collect()
        })));
        let areas = areas(
            &solve(&table, &options(solver)).unwrap().layout,
            68,
            19,
            Look {
                smooth,
                ..Look::default()
            },
        );
        prop_assert!(
            areas
                .iter()
                .all(|(drawn, truth)| (drawn - truth).abs() <= (0.05 * truth).max(1.0)),
            "{:?}",
            areas
        );
        let [error, ink] = [
            areas
                .iter()
                .map(|(drawn, truth)| (drawn - truth).abs())
                .sum::<f64>(),
            areas.iter().map(|area| area.1).sum(),
        ];
        prop_assert!(error <= 0.02 * ink, "{:?}", areas);
    }
}

#[test]
fn a_thin_stream_is_an_unbroken_hairline() {
    let layout = solve(
        &table(&vec![vec![300.0, 1.0, 300.0]; 19]),
        &options(Solver::Calm),
    )
    .unwrap()
    .layout;
    let framing = Framing {
        bare: true,
        ..Framing::new(Rect::new(0, 0, 68, 19))
    };
    for depth in [Depth::Truecolor, Depth::Plain] {
        let theme = Theme::new(depth, Vec::new());
        let shows = |cell: &Cell| {
            if depth == Depth::Plain {
                cell.symbol() == "│"
            } else {
                [cell.fg, cell.bg].contains(&theme.colour(1, false))
            }
        };
        assert!(
            draw(&layout, &framing, &theme, Look::default())
                .content
                .chunks(68)
                .all(|line| line.iter().any(shows))
        );
    }
}

#[test]
fn squeezed_names_get_no_label_and_squeezed_times_get_round_ticks() {
    let screen = |label: &dyn Fn(usize) -> String| {
        let table = Table::new(
            ["a"],
            (0..100).map(|row| (label(row), [if row == 41 { 9.0 } else { 1.0 }])),
        )
        .unwrap();
        plain_text(
            &solve(&table, &Options::default()).unwrap().layout,
            40,
            12,
            Look::default(),
        )
    };
    let names = screen(&|row| format!("r{row}"));
    assert!(
        !names.contains("r4") && names.matches('┊').count() > 9,
        "{names}"
    );
    let years = screen(&|row| (1903 + row).to_string());
    assert!(
        (1920..2000)
            .step_by(10)
            .all(|year| years.contains(&year.to_string()))
            && !years.contains("1944"),
        "{years}"
    );
}

#[test]
fn names_that_are_cut_keep_what_tells_them_apart() {
    let names = (0..10).map(|level| {
        format!(
            "Apprenticeships in {} at level {level} (thousands)",
            ["care", "trade"][level % 2]
        )
    });
    let table = Table::new(names, [("r", [1.0; 10])]).unwrap();
    let screen = plain_text(
        &solve(&table, &Options::default()).unwrap().layout,
        80,
        21,
        Look::default(),
    );
    assert!(
        (0..10).all(|level| screen.contains(&level.to_string())) && !screen.contains("Apprenti"),
        "{screen}"
    );
}

#[test]
fn a_frame_never_cuts_a_name() {
    let table = Table::new(["Construction", "b"], [("r", [13.0, 23.0])]).unwrap();
    let layout = solve(&table, &Options::default()).unwrap().layout;
    let theme = Theme::new(Depth::Truecolor, Vec::new());
    let subject = Subject {
        layout: &layout,
        hues: &[0, 1],
        theme: &theme,
    };
    let picture = Picture::new(
        subject,
        &Framing {
            max_name_lines: 0,
            ..Framing::new(Rect::new(0, 0, 40, 1))
        },
        Look::default(),
    );
    let mut buffer = picture.buffer.clone();
    assert!(ansi::lines(&buffer, false).contains("Construction"));
    picture.mark(
        &mut buffer,
        subject,
        &super::marks::Mark::Cell { row: 0, stream: 0 },
    );
    let screen = ansi::lines(&buffer, false);
    assert!(
        screen.contains("Construction") || !screen.contains("struct"),
        "{screen}"
    );
}

#[test]
fn numbers_are_written_for_people() {
    assert_eq!(
        [122_949_576.0, 1970.0, 12_345.5].map(text::value),
        ["122,949,576", "1970", "12,345.5"]
    );
    assert_eq!(
        [122_949_576.0, 2.01e10, 999_999.0, 0.25].map(text::short),
        ["123M", "20.1B", "1M", "0.25"]
    );
}

#[test]
fn labels_line_up_by_display_width_and_stay_text() {
    let labels = [
        "東京",
        "e\u{301}tang",
        "👩‍🔬 lab",
        "\x1b[2Jx",
        "a very long label that must be cut",
    ];
    let table = Table::new(["a"], labels.map(|label| (label, [1.0]))).unwrap();
    let screen = plain_text(
        &solve(&table, &Options::default()).unwrap().layout,
        40,
        6,
        Look::default(),
    );
    for line in screen.lines().skip(1) {
        assert_eq!(
            (
                text::width(line.split('█').next().unwrap()),
                text::width(line)
            ),
            (12, 40),
            "{line}"
        );
    }
    assert!(screen.contains("東京") && screen.contains("a very lo…") && !screen.contains('\x1b'));
}

#[test]
fn many_streams_overflow_the_legend() {
    let screen = plain_text(
        &solve(&random_table(200, 65, 0.0, 1), &Options::default())
            .unwrap()
            .layout,
        80,
        21,
        Look::default(),
    );

    assert!(screen.contains(" more"), "{screen}");
}

#[test]
fn splits_names_and_values_are_written_on_the_streams() {
    let table = Table::new(
        ["Coffee", "Tea", "Cocoa"],
        [("Oslo", [6.0, 1.0, 3.0]), ("Lima", [1.5, 1.0, 7.5])],
    )
    .unwrap();
    let screen = plain_text(
        &solve(&table, &options(Solver::Packed)).unwrap().layout,
        60,
        9,
        Look {
            values: true,
            ..Look::default()
        },
    );
    assert_eq!(screen.matches('×').count(), 2);
    insta::assert_snapshot!(screen);
}

fn changes(old: &Buffer, new: &Buffer) -> String {
    let mut codes = String::new();
    let width = usize::from(new.area.width);
    for (y, (old, new)) in old
        .content
        .chunks(width)
        .zip(new.content.chunks(width))
        .enumerate()
    {
        ansi::line_changes(old, new, y, &mut codes);
    }
    codes
}

#[test]
fn changes_bring_a_terminal_to_the_new_screen() {
    let theme = Theme::new(Depth::Indexed, Vec::new());
    let area = Rect::new(0, 0, 30, 6);
    let screens = [["東京都", "ab"], ["a東京", "東b"], ["abcde", "é"]].map(|labels| {
        let table = Table::new(
            ["x", "y"],
            labels.map(|label| (label, [label.len() as f64, 2.0])),
        )
        .unwrap();
        draw(
            &solve(&table, &Options::default()).unwrap().layout,
            &Framing::new(area),
            &theme,
            Look::default(),
        )
    });
    let terminal = || vt100::Parser::new(7.try_into().unwrap(), 30.try_into().unwrap(), 0);
    let mut patched = terminal();
    let mut shown = Buffer::empty(area);
    for screen in screens {
        patched.process(changes(&shown, &screen).as_bytes());
        let mut fresh = terminal();
        fresh.process(ansi::lines(&screen, true).replace('\n', "\r\n").as_bytes());
        for place in area.positions() {
            let [patched, fresh] =
                [&patched, &fresh].map(|parser| parser.screen().cell(place.y, place.x).unwrap());
            assert_eq!(
                (patched.contents().trim(), patched.bgcolor()),
                (fresh.contents().trim(), fresh.bgcolor()),
                "{place}"
            );
            if !fresh.contents().trim().is_empty() {
                assert_eq!(patched.fgcolor(), fresh.fgcolor(), "{place}");
            }
        }
        assert_eq!(changes(&screen, &screen), "");
        shown = screen;
    }
}

#[test]
fn ascii_keeps_every_column_in_place() {
    let mut theme = Theme::new(Depth::Plain, Vec::new());
    theme.ascii = true;
    let table = Table::new(["Café"], [("東京", [1.0]), ("São Paulo", [2.0])]).unwrap();
    let mut buffer = draw(
        &solve(&table, &Options::default()).unwrap().layout,
        &Framing::new(Rect::new(0, 0, 40, 9)),
        &theme,
        Look::default(),
    );
    ascii::restrict(&mut buffer, &theme);
    let screen = ansi::lines(&buffer, false);
    assert!(
        screen.is_ascii()
            && screen.lines().all(|line| line.len() == 40)
            && screen.contains("Sao Paulo #"),
        "{screen}"
    );
}

#[test]
fn streams_that_touch_are_drawn_with_no_gap_between() {
    let layout = solve(
        &crate::testing::sample("cafes"),
        &Options {
            stream_order: crate::Order::MinSplits,
            ..options(Solver::Packed)
        },
    )
    .unwrap()
    .layout;
    for width in 60..80 {
        let ink: f64 = areas(&layout, width, 16, Look::default())
            .iter()
            .map(|(drawn, _)| drawn)
            .sum();
        assert!(f64::from(width * 16) - ink < 2.0, "{width}: {ink}");
    }
}

fn check_rectangles(heights: Vec<f64>, seed: u64, is_packed: bool) {
    let values = random_table(heights.len(), 4, 0.0, seed);
    let table = table(
        &(0..heights.len())
            .map(|row| values.row(row).map(|value| 100.0 + value).collect())
            .collect::<Vec<_>>(),
    );
    let solver = if is_packed {
        Solver::Packed
    } else {
        Solver::Calm
    };
    let layout = solve(
        &table,
        &Options {
            heights: crate::Heights::Explicit(heights),
            ..options(solver)
        },
    )
    .unwrap()
    .layout;
    let theme = Theme::new(Depth::Truecolor, Vec::new());
    let framing = Framing {
        bare: true,
        ..Framing::new(Rect::new(0, 0, 68, 19))
    };
    let buffer = draw(&layout, &framing, &theme, Look::default());
    let pixel = |x: usize, y: usize| {
        let cell = &buffer[((x / 8) as u16, (y / 8) as u16)];
        let eighths = |glyphs: &str| glyphs.find(cell.symbol()).map_or(0, |byte| byte / 3 + 1);
        let is_ink = x % 8 < eighths("▏▎▍▌▋▊▉") || 7 - y % 8 < eighths("▁▂▃▄▅▆▇");
        if is_ink != cell.modifier.contains(Modifier::REVERSED) {
            cell.fg
        } else {
            cell.bg
        }
    };
    for row in 0..table.rows() {
        let [top, bottom] =
            [row, row + 1].map(|row| (layout.top(row) / layout.height() * 152.0).round() as usize);
        assert!(
            (top + 1..bottom - 1).all(|y| (0..544).all(|x| pixel(x, y) == pixel(x, top + 1))),
            "row {}",
            row
        );
    }
}

fn check_labels(powers: &[f64]) {
    let heights =
        crate::Heights::Explicit(powers.iter().map(|power| 10_f64.powf(*power)).collect());
    let table = table(&vec![vec![1.0]; powers.len()]);
    let screen = plain_text(
        &solve(
            &table,
            &Options {
                heights,
                ..Options::default()
            },
        )
        .unwrap()
        .layout,
        60,
        21,
        Look::default(),
    );
    // The one stream's name takes the first of the lines.
    let heights: Vec<_> = powers.iter().map(|power| 10_f64.powf(*power)).collect();
    let line = heights.iter().sum::<f64>() / 20.0;
    let mut top = 0.0;
    for (row, height) in heights.iter().enumerate() {
        let is_label =
            |text: &str| text.trim_start().split([' ', '┊']).next() == Some(&format!("r{row}"));
        match screen.lines().skip(1).position(is_label) {
            Some(at) => {
                let share =
                    ((top + height) / line).min(at as f64 + 1.0) - (top / line).max(at as f64);
                assert!(share > 0.499, "r{row} has {share} of its line in\n{screen}");
            }
            None => assert!(height / line < 1.0, "r{row} has no label in\n{screen}"),
        }
        top += height;
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    /// Down each row, every eighth of a line that lies inside it must show the same colours in the
    /// same places.
    #[test]
    fn cells_are_rectangles_wherever_rows_end(
        heights in prop::collection::vec(1.0..1.9_f64, 3..10), seed: u64, is_packed: bool,
    ) {
        check_rectangles(heights, seed, is_packed);
    }

    #[test]
    fn a_row_is_labelled_if_it_is_a_line_tall_and_only_where_it_has_half_a_line(
        powers in prop::collection::vec(-3.0..0.0_f64, 1..=20),
    ) {
        check_labels(&powers);
    }
}
