use proptest::prelude::*;
use ratatui::layout::Rect;

use crate::draw::raster::{Glyph, Shape};
use crate::draw::{Depth, Framing, Look, Picture, Subject, Theme, ansi};
use crate::testing::{options, random_table, sample, seeded};
use crate::{Layout, Solver, Table, solve};

const NAMES: [&str; 9] = [
    "Oats",
    "Winter barley",
    "Рожь",
    "米",
    "Maize and millet",
    "Hops",
    "Flax/linseed",
    "Épeautre",
    "Soy",
];

fn picture(layout: &Layout, size: (u16, u16), depth: Depth) -> Picture {
    let hues: Vec<_> = (0..layout.table().columns()).collect();
    let theme = Theme::new(depth, Vec::new());
    Picture::new(
        Subject {
            layout,
            hues: &hues,
            theme: &theme,
        },
        &Framing::headed(Rect::new(0, 0, size.0, size.1)),
        Look::default(),
    )
}

fn check(table: &Table, solver: Solver, size: (u16, u16), depth: Depth) {
    let layout = solve(table, &options(solver)).unwrap().layout;
    let picture = picture(&layout, size, depth);
    let screen = ansi::lines(&picture.buffer, false);
    let plot = picture.scale.plot;
    for (stream, name) in table.column_labels().iter().enumerate() {
        // A name that another had overwritten would lack a part.
        let is_cut =
            screen.contains('…') && screen.contains(&name.chars().take(4).collect::<String>());
        assert!(
            is_cut || name.split([' ', '/']).all(|word| screen.contains(word)),
            "{name}\n{screen}"
        );
        let (_, place) = picture
            .names
            .iter()
            .find(|(named, _)| *named == stream)
            .unwrap();
        for at in place.intersection(plot).positions() {
            let under = picture.glyphs[picture.index(at.x, at.y)];
            assert!(
                [None, Some(stream as u32)]
                    .map(Glyph::solid)
                    .contains(&under),
                "{name}\n{screen}"
            );
        }
    }
    for (line, glyphs) in picture
        .glyphs
        .chunks(plot.width.into())
        .enumerate()
        .filter(|_| !table.has_zeros())
    {
        let first = glyphs[0];
        let last = glyphs[glyphs.len() - 1];
        let right = if matches!(last.shape, Shape::Left(_)) {
            last.back
        } else {
            last.fore
        };
        assert!(
            first.fore.is_some() && right.is_some(),
            "line {line}\n{screen}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_stream_is_named_on_no_other_and_the_sides_are_straight(
        rows in 1..50_usize,
        streams in 2..=9_usize,
        zeros in prop::sample::select(&[0.0, 0.3][..]), seed: u64,
        solver in prop::sample::select(&[Solver::Greedy, Solver::Calm, Solver::Packed][..]),
        size in (80..130_u16, 21..40_u16),
        depth in prop::sample::select(&[Depth::Indexed, Depth::Plain][..]),
    ) {
        let values = random_table(rows, streams, zeros, seed);
        let row = |row: usize| {
            Vec::from_iter(
                values
                    .row(row)
                    .map(|value| if value > 0.0 { 20.0 + value } else { 0.0 }),
            )
        };
        let table = Table::new(
            &NAMES[..streams],
            (0..rows).map(|at| (format!("r{at}"), row(at))),
        )
        .unwrap();
        prop_assume!(table.row_sums().iter().all(|&sum| sum > 0.0));
        check(&table, solver, size, depth);
    }
}

#[test]
fn a_stream_that_is_zero_at_the_top_has_no_heading_there() {
    let table = Table::new(
        ["Early", "Late"],
        [("a", [9.0, 0.0]), ("b", [5.0, 4.0]), ("c", [2.0, 7.0])],
    )
    .unwrap();
    let picture = picture(
        &solve(&table, &options(Solver::Calm)).unwrap().layout,
        (60, 14),
        Depth::Plain,
    );
    let screen = ansi::lines(&picture.buffer, false);
    assert_eq!(
        screen.lines().nth(1).map(str::trim),
        Some("Early"),
        "{screen}"
    );
    assert!(screen.contains("Late"));
}

#[test]
fn a_legend_holds_only_what_has_no_place() {
    let layout = solve(&sample("cafes"), &options(Solver::Calm))
        .unwrap()
        .layout;
    let entries = |width: u16| {
        ansi::lines(&picture(&layout, (width, 21), Depth::Indexed).buffer, false)
            .matches("██")
            .count()
    };
    assert_eq!(entries(80), 0);
    let table = Table::new(["Here", "Never"], [("a", [9.0, 0.0]), ("b", [5.0, 0.0])]).unwrap();
    let picture = picture(
        &solve(&table, &options(Solver::Calm)).unwrap().layout,
        (60, 14),
        Depth::Indexed,
    );
    let screen = ansi::lines(&picture.buffer, false);
    assert!(
        screen.contains("██ Never") && !screen.contains("██ Here"),
        "{screen}"
    );
}
