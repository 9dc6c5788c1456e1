//! Times and durations have the values that their writer meant.

use super::writers::{ods, xlsx};
use super::{check, check_with, given, load, refused, summary};
use crate::ReadOptions;

#[test]
fn times_of_day_and_weeks() {
    let hourly = given("--rows t --values v --by hour");
    let input = "t,v\n3/25/2024 2:30 a.m.,1\n3/25/2024 2:30 p.m.,10\n3/25/2024 12:30 a.m.,100\n";
    check_with(
        &hourly,
        input,
        "v / 2024-03-25 00:00 100 / 2024-03-25 02:00 1 / 2024-03-25 14:00 10",
        "",
    );
    for [early, late] in [
        [
            "2024-03-25 02:30:00 America/New_York",
            "2024-03-25 14:30:00 America/New_York",
        ],
        [
            "\"3/25/2024, 2:30:00\u{202f}AM\"",
            "\"3/25/2024, 2:30:00\u{202f}PM\"",
        ],
        ["2024032502", "2024032514"],
    ] {
        check_with(
            &hourly,
            format!("t,v\n{early},1\n{late},10\n"),
            "v / 2024-03-25 02:00 1 / 2024-03-25 14:00 10",
            "",
        );
    }
    let weeks: String = (1..54).map(|week| format!("2020-W{week:02},1\n")).collect();
    check_with(
        &given("--by year"),
        format!("week,a\n{weeks}"),
        "a / 2020 53",
        "",
    );
}

#[test]
fn seasons_and_short_years() {
    let seasons = "season,pts\n2000-01,3\n1998-99,1\n1999-00,2\n";
    check_with(
        &given("--rows season"),
        seasons,
        "pts / 1998-99 1 / 1999-00 2 / 2000-01 3",
        "",
    );
    let months = "m,v\nJan '24,40\nJan '23,1\nFeb '23,2\n";
    check_with(
        &given("--rows m"),
        months,
        "v / Jan '23 1 / Feb '23 2 / Jan '24 40",
        "",
    );
    check_with(
        &given("--by quarter"),
        months,
        "v / 2023-Q1 3 / 2024-Q1 40",
        "",
    );
    let old = "m,v\nJan-68,2\nJan-69,5\n";
    check_with(
        &given("--by year"),
        old,
        "v / 1968 2 / 1969 5",
        "1968 to 1969; --first-year",
    );
    check_with(
        &given("--by year --first-year 2000"),
        old,
        "v / 2068 2 / 2069 5",
        "",
    );
}

#[test]
fn unix_times_in_any_unit_are_times() {
    let table = |unit: &str| {
        let record = |n: u64| {
            format!(
                "{}{unit},{},{}\n",
                1_709_649_000 + n * 977,
                ["a", "b"][usize::from(n.is_multiple_of(3))],
                n % 17 + 1
            )
        };
        load(
            format!(
                "ts,kind,amount\n{}",
                String::from_iter((0..300).map(record))
            ),
            &given("--auto"),
        )
        .table
    };
    assert!(table("").row_label(0).starts_with("2024-03-05") && table("").column_label(0) == "b");
    assert!(
        ["000", "000000", "000000000", ".25"]
            .iter()
            .all(|unit| table(unit) == table(""))
    );
    check_with(
        &given("--rows date --values v --by month"),
        "date,v\n915148800000,1\n918604800000,2\n",
        "v / 1999-01 1 / 1999-02 2",
        "",
    );
}

#[test]
fn durations_are_hours() {
    for [long, short] in [
        ["26:15:00", "0:30:00"],
        ["1-02:15:00", "30:00"],
        ["26h 15m", "30m"],
        ["PT26H15M", "PT1800S"],
    ] {
        let loaded = load(
            format!("job,worked\nkiln,{long}\nloom,{short}\n"),
            &ReadOptions::default(),
        );
        assert_eq!(summary(&loaded.table), "worked / kiln 26.25 / loom 0.5");
        assert_eq!(loaded.table.unit().full(26.25), "26:15:00");
    }
    let short = "job,duration\nkiln,1:30\nloom,0:45\n";
    check(
        short,
        "duration / kiln 1.5 / loom 0.75",
        "--short-durations m:ss",
    );
    check_with(
        &given("--short-durations m:ss"),
        short,
        "duration / kiln 0.025 / loom 0.0125",
        "",
    );
    refused(
        &b"k,duration\na,1h\nb,2h\nc,3h\nd,4h\ne,7\n"[..],
        &ReadOptions::default(),
        &["line 6", "no unit"],
    );
    check(
        xlsx(
            "d|a|b/x|1.25@duration|0.0625@duration/y|0.125@duration|0.5@duration",
            &[],
        ),
        "a|b / x 30 1.5 / y 3 12",
        "",
    );
    check(
        ods("d|a|b/x|PT30H00M00S|PT01H30M00S/y|PT03H00M00S|PT07H15M00S"),
        "a|b / x 30 1.5 / y 3 7.25",
        "",
    );
    check_with(
        &given("--values hours"),
        include_bytes!("../../../tests/data/formats/typed.xls"),
        "hours / North 30 / North 1.5 / South 3",
        "repeated",
    );
}
