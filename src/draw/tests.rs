use std::collections::HashMap;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};

use super::{Depth, Framing, Look, Picture, Subject, Theme, ansi, ascii};
use crate::testing::options;
use crate::testing::{random_table, sample};
use crate::{Heights, Layout, Options, Solver, Table, solve, text};

fn draw(layout: &Layout, framing: &Framing, theme: &Theme, look: Look) -> Buffer {
    Picture::new(Subject { layout, hues: &Vec::from_iter(0..layout.table().columns()), theme }, framing, look).buffer
}

fn plain_text(layout: &Layout, width: u16, height: u16, look: Look) -> String {
    ansi::lines(
        &draw(layout, &Framing::new(Rect::new(0, 0, width, height)), &Theme::new(Depth::Plain, Vec::new()), look),
        false,
    )
}

/// Whether a glyph paints the point, where the character runs from 0 to 1 both ways.
fn paints(symbol: char, x: f64, y: f64) -> bool {
    let eighths = |glyphs: &str| glyphs.chars().position(|glyph| glyph == symbol).map(|index| (index + 1) as f64 / 8.0);
    match (eighths("▏▎▍▌▋▊▉"), eighths("▁▂▃▄▅▆▇"), symbol) {
        (Some(width), ..) => x < width,
        (_, Some(height), _) => y > 1.0 - height,
        (.., '▘') => x < 0.5 && y < 0.5,
        (.., '▝') => x > 0.5 && y < 0.5,
        (.., '▖') => x < 0.5 && y > 0.5,
        (.., '▗') => x > 0.5 && y > 0.5,
        (.., '▚') => (x < 0.5) == (y < 0.5),
        _ => false,
    }
}

/// The points drawn in the wrong colour, and the fewest that any glyph and colours would give.
fn misplaced(layout: &Layout, width: u16, height: u16) -> (usize, usize) {
    let theme = Theme::new(Depth::Truecolor, Vec::new());
    let buffer =
        draw(layout, &Framing { bare: true, ..Framing::new(Rect::new(0, 0, width, height)) }, &theme, Look::default());
    let steps = || (0..24).map(|step| (f64::from(step) + 0.5) / 24.0);
    let (mut wrong, mut fewest) = (0, 0);
    for place in buffer.area.positions() {
        let truth = |x: f64, y: f64| {
            let row = layout.row_at((f64::from(place.y) + y) / f64::from(height) * layout.height());
            let x = (f64::from(place.x) + x) / f64::from(width) * layout.width();
            let stream = (0..layout.table().columns())
                .find(|&stream| (layout.left(row, stream)..layout.right(row, stream)).contains(&x));
            stream.map_or(Color::Reset, |stream| theme.colour(stream, false))
        };
        let points: Vec<(f64, f64, Color)> = steps().flat_map(|y| steps().map(move |x| (x, y, truth(x, y)))).collect();
        let cell = &buffer[place];
        let (symbol, reversed) = (cell.symbol().chars().next().unwrap(), cell.modifier.contains(Modifier::REVERSED));
        wrong += points
            .iter()
            .filter(|&&(x, y, colour)| colour != if paints(symbol, x, y) != reversed { cell.fg } else { cell.bg })
            .count();
        let most_right = |symbol: char| {
            let mut counts = [HashMap::new(), HashMap::new()];
            points
                .iter()
                .for_each(|&(x, y, colour)| *counts[usize::from(paints(symbol, x, y))].entry(colour).or_insert(0) += 1);
            counts.iter().map(|counts| counts.values().copied().max().unwrap_or(0)).sum::<usize>()
        };
        if points.iter().any(|point| point.2 != points[0].2) {
            fewest += points.len() - "▏▎▍▌▋▊▉▁▂▃▄▅▆▇▘▝▖▗▚".chars().map(most_right).max().unwrap();
        }
    }
    (wrong, fewest)
}

#[test]
fn glyphs_misplace_nearly_the_least_that_two_colours_allow() {
    let tables = [
        sample("atlantic-storms"),
        sample("iowa-electricity"),
        sample("unemployment-monthly"),
        random_table(20, 45, 0.3, 1),
    ];
    for (table, heights) in tables.iter().zip([Heights::Uniform, Heights::Proportional].into_iter().cycle()) {
        let (wrong, fewest) =
            misplaced(&solve(table, &Options { heights, ..Options::default() }).unwrap().layout, 72, 21);
        println!("{wrong} against {fewest}: {:.3}", wrong as f64 / fewest as f64);
        assert!(wrong >= fewest && wrong as f64 <= 1.15 * fewest as f64, "{wrong} against {fewest}");
    }
}

#[test]
fn labels_line_up_by_display_width_and_stay_text() {
    let labels = ["東京", "e\u{301}tang", "👩‍🔬 lab", "\x1b[2Jx", "a very long label that must be cut"];
    let table = Table::new(["a"], labels.map(|label| (label, [1.0]))).unwrap();
    let screen = plain_text(&solve(&table, &Options::default()).unwrap().layout, 40, 6, Look::default());
    for line in screen.lines().skip(1) {
        assert_eq!((text::width(line.split('█').next().unwrap()), text::width(line)), (12, 40), "{line}");
    }
    assert!(screen.contains("東京") && screen.contains("a very lo…") && !screen.contains('\x1b'));
}

#[test]
fn thin_rows_share_labels_and_many_streams_overflow_the_legend() {
    let screen = plain_text(
        &solve(&random_table(200, 45, 0.0, 1), &Options::default()).unwrap().layout,
        80,
        21,
        Look::default(),
    );
    assert_eq!(screen.lines().filter(|line| line.trim_start().starts_with('r')).count(), 18);
    assert!(screen.lines().nth(2).unwrap().contains(" more"), "{screen}");
}

#[test]
fn splits_names_and_values_are_written_on_the_streams() {
    let table = Table::new(["Coffee", "Tea", "Cocoa"], [("Oslo", [6.0, 1.0, 3.0]), ("Lima", [1.5, 1.0, 7.5])]).unwrap();
    let screen = plain_text(
        &solve(&table, &options(Solver::Packed)).unwrap().layout,
        60,
        9,
        Look { values: true, ..Look::default() },
    );
    assert_eq!(screen.matches('×').count(), 2);
    insta::assert_snapshot!(screen);
}

#[test]
fn changes_bring_a_terminal_to_the_new_screen() {
    let (theme, area) = (Theme::new(Depth::Indexed, Vec::new()), Rect::new(0, 0, 30, 6));
    let screens = [["東京都", "ab"], ["a東京", "東b"], ["abcde", "é"]].map(|labels| {
        let table = Table::new(["x", "y"], labels.map(|label| (label, [label.len() as f64, 2.0]))).unwrap();
        draw(&solve(&table, &Options::default()).unwrap().layout, &Framing::new(area), &theme, Look::default())
    });
    let terminal = || vt100::Parser::new(7.try_into().unwrap(), 30.try_into().unwrap(), 0);
    let (mut patched, mut shown) = (terminal(), Buffer::empty(area));
    for screen in screens {
        patched.process(ansi::changes(&shown, &screen).as_bytes());
        let mut fresh = terminal();
        fresh.process(ansi::lines(&screen, true).replace('\n', "\r\n").as_bytes());
        for place in area.positions() {
            let [patched, fresh] = [&patched, &fresh].map(|parser| parser.screen().cell(place.y, place.x).unwrap());
            assert_eq!(
                (patched.contents().trim(), patched.bgcolor()),
                (fresh.contents().trim(), fresh.bgcolor()),
                "{place}"
            );
        }
        assert_eq!(ansi::changes(&screen, &screen), "");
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
        screen.is_ascii() && screen.lines().all(|line| line.len() == 40) && screen.contains("Sao Paulo #"),
        "{screen}"
    );
}
