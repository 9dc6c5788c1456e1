//! An opened cell has just its own records, however its labels came about.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::given;
use crate::input::{ChartCell, ReadOptions, Reading, list_records, read_watched};
use crate::table::Dimension;

fn read(text: &str, options: &ReadOptions) -> Reading {
    read_watched(crate::input::Input::of(text.as_bytes()), options, &mut ())
        .unwrap_or_else(|it| panic!("{}: {}", options.arguments(), it.error))
}

#[test]
fn parts_add_up_under_every_period_spelling_and_span_and_for_blank_keys() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    let clocks = ["minute", "15min", "hour", "6h", "day"];
    let days = ["day", "week", "month", "quarter", "year", "decade"];
    for (spelling, reach, steps, span) in [
        ("%F %T", 200_000, &clocks[..], "30h"),
        ("%s", 200_000, &clocks, "30h"),
        ("%s", 90_000_000, &days, "400d"),
        ("%b %e %T", 200_000, &clocks, "30h"),
        ("%F", 90_000_000, &days, "400d"),
        ("%Y%m%d", 90_000_000, &days, "400d"),
        ("%d.%m.%Y", 90_000_000, &days, "400d"),
    ] {
        let mut text = String::from("when,town,shop,n\n");
        for _ in 0..60 {
            // From the last day of a year on.
            let time = jiff::Timestamp::from_second(1_924_900_000 + random.random_range(0..reach))
                .unwrap();
            let time = if random.random_bool(0.05) {
                String::new()
            } else {
                time.strftime(spelling).to_string()
            };
            let town = [
                "Oslo",
                "",
                "(blank)",
                "New\u{a0}York",
                "New York",
                "'=Лима",
                "007",
            ]
            .choose(&mut random)
            .unwrap();
            text += &format!(
                "{time},{town},{},{}\n",
                ["x", "y"].choose(&mut random).unwrap(),
                random.random_range(1..99)
            );
        }
        for (step, last) in steps
            .iter()
            .flat_map(|step| [(step, String::new()), (step, format!("--last {span}"))])
        {
            let Reading { table, survey, .. } = read(
                &text,
                &given(&format!(
                    "--rows when --by {step} --columns town --values n --keep-totals {last}"
                )),
            );
            let cells = (0..table.rows())
                .flat_map(|row| (0..table.columns()).map(move |stream| (row, stream)));
            let cells: Vec<_> = cells
                .filter(|&(row, stream)| table.value(row, stream) > 0.0)
                .collect();
            for &(row, stream) in cells
                .sample(&mut random, 5)
                .chain(cells.first())
                .chain(cells.last())
            {
                let place = ChartCell {
                    table: &table,
                    labels: [table.row_label(row), table.column_label(stream)],
                };
                let own = survey.options(&survey.only(&place, &Dimension::BOTH).unwrap());
                let mut sum = 0.0;
                let mut add = |line: Option<crate::input::Position>, text: &str| {
                    sum += line.map_or(0.0, |_| text.rsplit(',').next().unwrap().parse().unwrap());
                    true
                };
                list_records(crate::input::Input::of(text.as_bytes()), &own, &mut add).unwrap();
                let parts = read(
                    &text,
                    &survey.options(&survey.broken_down(&place, 2).unwrap()),
                )
                .table
                .total();
                assert_eq!(
                    [sum, parts],
                    [table.value(row, stream); 2],
                    "{spelling} {:?}: {}",
                    place.labels,
                    own.arguments()
                );
            }
        }
    }
}

#[test]
fn the_column_that_differs_most_breaks_a_cell_down_first() {
    let line = |n: usize| {
        let fails = n.is_multiple_of(20);
        let method = if n % 37 == 1 { "POST" } else { "GET" };
        format!(
            "{},{method},c{},web\n",
            if fails { "bad" } else { "good" },
            if fails && n.is_multiple_of(3) {
                7
            } else {
                n * 7919 % 211
            }
        )
    };
    let text = format!(
        "status,method,client,site\n{}",
        String::from_iter((0..3000).map(line))
    );
    let Reading { table, survey, .. } = read(&text, &given("--rows status --columns site"));
    assert_eq!(
        survey.telling_columns(&ChartCell {
            table: &table,
            labels: ["bad", "web"]
        }),
        [2, 1]
    );
}
