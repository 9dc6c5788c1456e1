//! Workbooks give each value as its writer meant it.

use super::writers::{ods, xlsx, xlsx_of};
use super::{check, check_with, given, load, refused, summary};
use crate::ReadOptions;

#[test]
fn a_merged_key_belongs_to_each_of_its_rows() {
    let by_region = given("--rows Region --values Sales");
    let rows = "Region|Product|Sales/North|a|10/|b|20/|c|35/South|a|41/|b|50/|c|67";
    for file in [
        xlsx(rows, &["A2:A4", "A5:A7"]),
        ods(&rows.replace("th|", "th@3|")),
    ] {
        check_with(&by_region, &file, "Sales / North 65 / South 158", "");
        assert_eq!(
            load(&file, &given("--where Region=North")).table.total(),
            65.0
        );
    }
    check_with(
        &by_region,
        include_bytes!("../../../tests/data/formats/typed.xls"),
        "Sales / North 30 / South 41",
        "",
    );
    check_with(
        &by_region,
        xlsx("Region|Sales|n/North|10|1/South||2", &["B2:B3"]),
        "Sales / North 10 / South 0",
        "blank",
    );
}

#[test]
fn workbook_times_are_rounded() {
    let times =
        std::iter::successors(Some(45292.0_f64), |time| Some(time + 1.0 / 24.0)).take(24 * 365);
    let file = xlsx(
        &format!(
            "time|n{}",
            String::from_iter(times.map(|time| format!("/{time}@time|1")))
        ),
        &[],
    );
    let days = load(&file, &given("--by day")).table;
    assert!(days.rows() == 365 && days.column(0).iter().all(|&hours| hours == 24.0));
    assert!(
        load(&file, &ReadOptions::default())
            .table
            .row_labels()
            .iter()
            .all(|label| !label.contains(":59"))
    );
}

#[test]
fn percentages_are_known_by_their_format() {
    let rows = "d|a|b|Margin/x|25|75|0.2@percent/y|40|61|0.07@percent";
    for file in [xlsx(rows, &[]), ods(&rows.replace("@percent", "%"))] {
        check(
            &file,
            "a|b / x 25 75 / y 40 61",
            "\"Margin\" (in another unit)",
        );
        assert_eq!(
            summary(&load(&file, &given("--values Margin")).table),
            "Margin / x 20 / y 7"
        );
    }
    let old = include_bytes!("../../../tests/data/formats/typed.xls");
    assert_eq!(
        load(old, &given("--values Margin")).table.column(0),
        [20.0, 7.0, 50.0]
    );
}

#[test]
fn true_numbers_have_no_decimal_mark() {
    let table = "a|b / x 1.125 2.5 / y 3.375 5";
    check(
        xlsx("d|a|b/x|1.125|2,5/y|3.375|5", &[]),
        table,
        "decimal comma",
    );
    check(
        r#"[{"d":"x","a":1.125,"b":"2,5"},{"d":"y","a":3.375,"b":5}]"#,
        table,
        "decimal comma",
    );
    check_with(
        &given("--decimal comma"),
        xlsx("d|a|b/x|1.5|2,5/y|3.25|5", &[]),
        "a|b / x 1.5 2.5 / y 3.25 5",
        "decimal comma",
    );
    check_with(
        &given("--label temp"),
        xlsx("temp|a/-5|1/-10|3", &[]),
        "a / -5 1 / -10 3",
        "",
    );
}

#[test]
fn what_stands_around_a_sheets_table() {
    check(
        xlsx("d|a|b/x|1|2/y|3|5|||check this/z|4|9", &[]),
        "a|b / x 1 2 / y 3 5 / z 4 9",
        "\"check this\" in F3",
    );
    for file in [
        xlsx("d|a|b/x|1|=B2*20/y|3|=B3*20", &[]),
        ods("d|a|b/x|1|=/y|3|="),
    ] {
        assert!(
            load(file, &ReadOptions::default()).notices[0]
                .contains("2 formulas that were never calculated, from C2")
        );
    }
    check(
        xlsx_of(
            &[("List", "Topic|No/Use|1/Price|2"), ("1", "k|a/x|5/y|7")],
            &[],
        ),
        "a / x 5 / y 7",
        "table 2 of 2",
    );
    let levels = "|North||South|/year|Rye|Oats|Rye|Oats/2030|1|2|4|8/2031|3|5|7|9";
    check(
        xlsx(levels, &["B1:C1", "D1:E1"]),
        "North Rye|North Oats|South Rye|South Oats / 2030 1 2 4 8 / 2031 3 5 7 9",
        "2 lines",
    );
    check(
        xlsx("k|a/x|1||Spent|7/y|2/z|4", &[]),
        "a / x 1 / y 2 / z 4",
        "2 notes beside the table",
    );
    check(
        xlsx("k|a/x|1/y|2|2/z|4", &[]),
        "a / x 1 / y 2 / z 4",
        "1 note beside the table, from \"2\" in C3",
    );
    check(
        xlsx("k|a|b/x|1/y|2|2/z|4", &[]),
        "a|b / x 1 0 / y 2 2 / z 4 0",
        "2 blank",
    );
    for blocks in ["k|a||j|b/x|1||p|5/y|2||q|7", "k|a/x|1/y|2//j|b/p|5/q|7"] {
        check(
            xlsx(blocks, &[]),
            "a / x 1 / y 2",
            "--table picks another: \"S:2\"",
        );
        check_with(
            &given("--table S:2"),
            xlsx(blocks, &[]),
            "b / p 5 / q 7",
            "",
        );
        refused(&xlsx(blocks, &[])[..], &given("--table S:3"), &["2 blocks"]);
    }
    check(xlsx("k|a||b/x|1||5/y|2||7", &[]), "a|b / x 1 5 / y 2 7", "");
}
