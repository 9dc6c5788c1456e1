//! The suggestions as a list: their keys, and the options that give them.

use super::*;

#[test]
fn the_options_of_each_suggestion_give_it_again_and_no_two_are_alike() {
    let overlaps =
        ["total", "blank"].map(|kind| format!("year,town,door,visits\n{}", with_overlaps(kind).0));
    let ledger = cube(
        "date,kind,amount",
        &days(90),
        &["Food", "Rent", "Pay"],
        |day, kind, value| {
            format!(
                "{day},{kind},{}{value}",
                if kind == "Pay" { "" } else { "-" }
            )
        },
    );
    let others = [
        towns_by("unit", ["EUR", "USD"]),
        plain("day,town,temperature", &days(500), &TOWNS),
        ledger,
    ];
    for text in overlaps.iter().chain(&others) {
        let all = suggestions(text);
        assert!((2..=5).contains(&all.len()), "{}", all.len());
        for (place, reading) in all.iter().enumerate() {
            assert!(
                read(text, &format!("--plain {}", options(reading))).table == reading.table,
                "{}",
                options(reading)
            );
            assert!(
                all[..place]
                    .iter()
                    .all(|earlier| earlier.table != reading.table),
                "{}",
                options(reading)
            );
        }
    }
}

#[test]
fn an_option_binds_every_suggestion() {
    let text = towns_by("door", ["Front", "Back"]);
    let given = "--where town!=Brill --rows town";
    let count = read(&text, &format!("--auto {given}")).survey.charts;
    assert!(count > 1);
    for number in 1..=count {
        let table = read(&text, &format!("--chart {number} {given}")).table;
        assert_eq!(
            Vec::from_iter(table.row_labels().iter()),
            ["Ashby", "Cowley"]
        );
    }
}

#[test]
fn records_without_time_or_value_are_no_period() {
    let text = plain("year,fuel,n", &[2031, 2032, 2033, 2034], &["Coal", "Gas"]) + ",Coal,\n";
    assert_eq!(
        read(&text, "--rows year --columns fuel --values n --gaps keep")
            .table
            .rows(),
        4
    );
}

#[test]
fn a_column_of_times_that_are_mostly_missing_is_no_axis() {
    let date = |row: usize| {
        if row.is_multiple_of(4) {
            format!("{}/3/2031", 1 + row % 11)
        } else {
            "NA".into()
        }
    };
    let line = |row: usize| {
        format!(
            "Plot {row},{},{},{}\n",
            20 + row * 37 % 90,
            9 + row * 11 % 70,
            date(row)
        )
    };
    assert_eq!(
        read(
            &format!(
                "plot,oak,ash,seen\n{}",
                String::from_iter((0..90).map(line))
            ),
            "--auto"
        )
        .table
        .rows(),
        90
    );
}
