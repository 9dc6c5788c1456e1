//! Every format gives each value as its writer meant it.

use std::io::Write;

use parquet::basic::Compression;
use proptest::prelude::*;

use super::writers::{ods, parquet, xlsx, xlsx_of};
use super::{check, check_with, given, load, refused, summary};
use crate::testing::seeded;
use crate::{ReadOptions, Table};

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

#[test]
fn lines_above_the_first_time_describe_the_columns() {
    let times = "2031-01,1,2\n2031-02,3,4\n2031-03,5,6\n2031-04,7,9\n2031-05,8,1\n";
    let table = "a|b / 2031-01 1 2 / 2031-02 3 4 / 2031-03 5 6 / 2031-04 7 9 / 2031-05 8 1";
    check(
        format!(",a,b\nUnit,kg,kg\nReadings,5,5\nSource,Mill,Yard\n{times}"),
        table,
        "4 lines",
    );
    assert_eq!(
        load(format!(",a,b\nEarlier,5,5\n{times}"), &given(""))
            .table
            .rows(),
        6
    );
}

#[test]
fn a_trailing_separator_moves_no_name_under_a_line_of_headings() {
    check(
        "host,disk,,net,\nk,a,b,c,d\nx,1,2,4,8,\ny,3,5,7,6,\n",
        "a|b|c|d / x 1 2 4 8 / y 3 5 7 6",
        "2 lines",
    );
}

#[test]
fn a_rule_under_the_table_is_no_row() {
    check_with(
        &given("--rows k --count"),
        "k;a;b\nx;1;2\nx;3;4\ny;5;6\n______;;\n",
        "count / x 2 / y 1",
        "1 footer line",
    );
}

#[test]
fn a_record_may_start_with_a_hash() {
    let tickets = "id,c,v,note\n#11,x,1,ok\n#12,x,5,\"printer jams\nagain\"\n#13,y,2,ok\n";
    check_with(&given("--rows c --values v"), tickets, "v / x 6 / y 2", "");
    let table = "a / y 3 / # of users 100 / z 9";
    check("d,a\ny,3\n\"# of users\",100\nz,9\n", table, "");
    check("d,a\ny,3\n# of users,100\nz,9\n", table, "");
    check(xlsx("d|a/y|3/# of users|100/z|9", &[]), table, "");
    check(
        r##"[{"d":"y","a":3},{"d":"# of users","a":100},{"d":"z","a":9}]"##,
        table,
        "",
    );
}

#[test]
fn text_as_it_is_written() {
    let matches =
        "Round,Date,Home,Score\n1,Fri Aug 9 2030,Ash Vale 04,4-1\n1,Sat Aug 10 2030,Elm,0-5\n";
    check_with(
        &given("--rows Home --count"),
        matches,
        "count / Ash Vale 04 1 / Elm 1",
        "",
    );
    for marker in ["ND", "n/e", "(x)", "#DIV/0!"] {
        check(
            format!("k;a\nx;4\ny;{marker}\nz;3\n"),
            "a / x 4 / y 0 / z 3",
            &format!("\"{marker}\" on line 3 as missing"),
        );
    }
    refused(
        &b"k,a\nx,4\ny,closed\nz,3\n"[..],
        &ReadOptions::default(),
        &["line 3", "--missing"],
    );
    check_with(
        &given("--missing closed"),
        "k,a\nx,4\ny,closed\nz,3\n",
        "a / x 4 / y 0 / z 3",
        "missing",
    );
    check(
        "k\ta\nx\t1,310\ny\t980\n",
        "a / x 1310 / y 980",
        "--decimal comma",
    );
    check(
        "k,a\nx,4\ny,5\nz,6,3\nw,2,8\n",
        "a|column 3 / x 4 0 / y 5 0 / z 6 3 / w 2 8",
        "from line 4 on",
    );
}

#[test]
fn json_in_its_usual_forms() {
    assert!(crate::read(&br#"{"data":[[]]}"#[..], &ReadOptions::default()).is_err());
    let table = "a|b / x 1 2 / y 3 5";
    for input in [
        r#"{"count":2,"tags":["p"],"data":[{"k":"x","a":1,"b":2},{"k":"y","a":3,"b":5}],"next":{"to":null}}"#,
        r#"{"reply":{"rows":[{"k":"x","a":1,"b":2},{"k":"y","a":3,"b":5}]},"version":1}"#,
        r#"{"columns":["a","b"],"index":["x","y"],"data":[[1,2],[3,5]]}"#,
        r#"{"a":{"x":1,"y":3},"b":{"x":2,"y":5}}"#,
        r#"{"k":["x","y"],"a":[1,3],"b":[2,5]}"#,
        "[\"k\",\"a\",\"b\"]\n[\"x\",1,2]\n[\"y\",3,5]\n",
    ] {
        check(input, table, "");
    }
    check(
        r#"{"x":{"n":"p","a":1},"y":{"n":"q","a":3}}"#,
        "a / x 1 / y 3",
        "\"n\"",
    );
    check(
        "[\"x\",10,20]\n[\"y\",30,50]\n",
        "column 2|column 3 / x 10 20 / y 30 50",
        "as data",
    );
    let described = r#"{"schema":{"fields":[{"name":"k","type":"string"},{"name":"a","type":"number"}]},"data":[{"k":"x","a":1}]}"#;
    check(described, "a / x 1", "table 2 of 2");
    let pages = "{\"p\":[{\"k\":\"w\",\"a\":9}],\"q\":[{\"k\":\"x\",\"a\":1}]}\n{\"q\":[{\"k\":\"y\",\"a\":3}]}";
    check_with(&given("--table q"), pages, "a / x 1 / y 3", "");
    check(
        r#"[{"d":"x","a":NaN,"b":2},{"d":"y","a":1,"b":5}]"#,
        "a|b / x 0 2 / y 1 5",
        "missing",
    );
    check(
        r#"[{"d":"x\ud83d","a":1},{"d":"y\ud83d\ude00\"","a":5}]"#,
        "a / x\u{fffd} 1 / y😀\" 5",
        "",
    );
}

#[test]
fn nested_keys_have_dotted_names_after_the_records_own() {
    let log = "{\"http\":{\"status\":\"ok\",\"n\":2},\"host\":\"a\"}\n{\"host\":\"b\",\"http\":{\"n\":3,\"status\":\"bad\"}}\n";
    for options in [
        "--rows host --columns http.status --values http.n",
        "--rows 2 --columns 3 --values 4",
    ] {
        check_with(&given(options), log, "ok|bad / a 2 0 / b 0 3", "");
    }
    refused(
        format!("[{}", "[".repeat(100)).as_bytes(),
        &ReadOptions::default(),
        &["nested", "limit of 64"],
    );
    refused(
        &b"{\"k\":\"x\",\"a\":1}\n{\"k\":\"y\" \"a\":1}\n"[..],
        &ReadOptions::default(),
        &["line 2", "no place"],
    );
}

#[test]
fn a_key_that_first_comes_late_is_named_and_can_be_drawn() {
    let log =
        "{\"k\":\"x\",\"a\":1}\n".repeat(21_000) + "{\"k\":\"y\",\"a\":1,\"more\":{\"b\":7}}\n";
    check_with(
        &given("--rows k"),
        &log,
        "a / x 21000 / y 1",
        "\"more\", which first comes on line 21001",
    );
    check_with(
        &given("--rows k --values more.b"),
        &log,
        "more.b / x 0 / y 7",
        "blank",
    );
    refused(
        log.as_bytes(),
        &given("--rows k --values c"),
        &["no column \"c\""],
    );
}

#[test]
fn an_access_log_has_names_and_keeps_its_numbers() {
    let common =
        "10.0.0.1 - ann lee [10/Oct/2031:13:55:36 -0700] \"GET /a?b=\\\"c\\\" HTTP/1.0\" 200 2326";
    for (tail, path) in [("", "10"), (" \"-\" \"Agent (x; y)\"", "12")] {
        let log = format!(
            "{common}{tail}\n{}{tail}\n",
            common.replace("200 2326", "404 -").replace("GET", "PUT")
        );
        for options in [
            "--rows path --columns status".into(),
            format!("--rows {path} --columns 7"),
        ] {
            check_with(&given(&options), &log, "200|404 / /a 1 1", "");
        }
        check_with(
            &given("--rows method --values bytes --where user='ann lee'"),
            &log,
            "bytes / GET 2326 / PUT 0",
            "missing",
        );
        check_with(
            &given("--rows 'column 4' --count --by hour"),
            &log,
            "count / 2031-10-10 13:00 2",
            "",
        );
        refused(
            format!("{log}panic: oh no\n").as_bytes(),
            &given("--rows path --count"),
            &["line 3", "access log"],
        );
    }
}

#[test]
fn parquet_types_nulls_and_codecs() {
    for file in [
        &include_bytes!("../../../tests/data/formats/typed.parquet")[..],
        include_bytes!("../../../tests/data/formats/typed-int96.parquet"),
    ] {
        let table = |options| summary(&load(file, &given(options)).table);
        assert_eq!(
            table("--label day --values price,wide,n,small"),
            "price|wide|n|small / 2031-03-14 1.125 12.5 4000000000 0.1 / 2031-03-15 0 0.25 0 0"
        );
        assert_eq!(
            table("--rows at --columns shop.name --by minute"),
            "Ash|Elm / 2031-03-14 09:30 1 0 / 2031-03-15 23:59 0 1"
        );
    }
    let gzip = Compression::GZIP(Default::default());
    let zstd = Compression::ZSTD(Default::default());
    for codec in [
        Compression::SNAPPY,
        gzip,
        zstd,
        Compression::LZ4,
        Compression::LZ4_RAW,
    ] {
        let file = parquet(
            &[("k", vec!["x".into(), "y".into()])],
            &[("a", vec![Some(1.125), None])],
            1,
            codec,
        );
        check(&file, "a / x 1.125 / y 0", "blank");
        refused(
            &file[..file.len() - 9],
            &ReadOptions::default(),
            &["Parquet"],
        );
    }
}

#[test]
fn packed_files() {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let gzip = encoder
        .write_all(b"d,a\nx,1\ny,3\n")
        .and_then(|()| encoder.finish())
        .unwrap();
    check([gzip, vec![0; 512]].concat(), "a / x 1 / y 3", "");
    refused(&b"BZh51AY&SY"[..], &ReadOptions::default(), &["bzcat"]);
    refused(
        &b"\x28\xb5\x2f\xfd\x00\x58\x61\x00\x00d,a\nx,"[..],
        &ReadOptions::default(),
        &["cut short or damaged"],
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn one_table_reads_back_the_same_from_every_format(
        rows in prop::collection::vec(("[G-M#][a-zé東 ,]{0,6}q", [prop::option::weighted(0.9, 1..9_000_000_u32).boxed(), (1..9000_u32).prop_map(Some).boxed()]), 2..12),
    ) {
        let value = |thousandths: Option<u32>| thousandths.map(|thousandths| f64::from(thousandths) / 1000.0);
        let text = |thousandths| value(thousandths).map(|value| value.to_string()).unwrap_or_default();
        let lines = |line: &dyn Fn(&str, String, String) -> String| String::from_iter(rows.iter().map(|(label, [a, b])| line(label, text(*a), text(*b))));
        let column = |place: usize| Vec::from_iter(rows.iter().map(|(_, values)| value(values[place])));
        let files = [
            format!("k,a,b\n{}", lines(&|label, a, b| format!("\"{label}\",{a},{b}\n"))).into_bytes(),
            lines(&|label, a, b| format!("{{\"k\":\"{label}\",\"a\":{},\"b\":{b}}}\n", if a.is_empty() { "null" } else { &a })).into_bytes(),
            xlsx(&format!("k|a|b{}", lines(&|label, a, b| format!("/{label}|{a}|{b}"))), &[]),
            parquet(&[("k", rows.iter().map(|(label, _)| label.clone()).collect())], &[("a", column(0)), ("b", column(1))], 5, Compression::SNAPPY),
        ];
        let wanted = Table::new(["a", "b"], rows.iter().map(|(label, values)| (label, values.map(|cell| value(cell).unwrap_or(0.0))))).unwrap();
        for file in files {
            prop_assert_eq!(summary(&load(file, &given("--values a,b --keep-totals")).table), summary(&wanted));
        }
    }
}

#[test]
fn parquet_text_may_outgrow_its_dictionary() {
    let names: Vec<_> = (0..40_000)
        .map(|place| format!("a rather long name for number {place}"))
        .collect();
    let file = parquet(
        &[("k", names.clone())],
        &[("a", vec![Some(1.0); names.len()])],
        names.len(),
        Compression::UNCOMPRESSED,
    );
    assert!(
        load(file, &given("--rows k --values a"))
            .table
            .row_labels()
            .iter()
            .eq(names.iter().map(String::as_str))
    );
}

#[test]
fn each_row_group_has_a_dictionary_of_its_own() {
    let keys: Vec<_> = (0..60_000)
        .map(|place| ["x", "", "y", "z"][(place / 7000 + place % 3) % 4].to_owned())
        .collect();
    let values: Vec<_> = (0..keys.len())
        .map(|place| Some((place % 11) as f64))
        .collect();
    let lines = keys
        .iter()
        .zip(values.iter().flatten())
        .map(|(key, value)| format!("{key},{value}\n"));
    let options = given("--rows k --values a");
    let text = load(format!("k,a\n{}", String::from_iter(lines)), &options);
    let columns = load(
        parquet(
            &[("k", keys)],
            &[("a", values)],
            7000,
            Compression::UNCOMPRESSED,
        ),
        &options,
    );
    assert_eq!(
        (summary(&columns.table), columns.notices),
        (summary(&text.table), text.notices)
    );
}

#[test]
fn parquet_past_the_sample_has_its_file_column_and_its_late_totals() {
    let count = 30_000;
    let text = |names: &[&str], last: [&str; 2]| {
        (0..count)
            .map(|place| names[place % names.len()])
            .chain(last)
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let amount = |place: usize| (place % 97) as f64 + 1.0;
    let sums = [0, 1].map(|shop| (shop..count).step_by(2).map(amount).sum::<f64>());
    let keys = [
        ("shop", text(&["north", "south"], ["north", "south"])),
        ("kind", text(&["tea"], ["tea", "tea"])),
        ("clerk", text(&["Ann", "Bo", "Cy"], ["Total", "Total"])),
    ];
    let values: Vec<_> = (0..count).map(amount).chain(sums).map(Some).collect();
    let file = parquet(&keys, &[("sales", values)], 7000, Compression::UNCOMPRESSED);
    let table = load(&file, &given("--rows shop --columns kind --values sales")).table;
    assert_eq!(table.row_sums(), sums);

    let folder = tempfile::tempdir().unwrap();
    let paths = ["a.parquet", "b.parquet"].map(|name| folder.path().join(name));
    for path in &paths {
        std::fs::write(path, &file).unwrap();
    }
    let origin = crate::source::Origin::Files(paths.into());
    let input = crate::input::Input::new(origin.paths(), |file| origin.bytes(file)).unwrap();
    let options = given("--rows shop --columns file --values sales --keep-totals");
    let table = crate::input::read_watched(input, &options, &mut ())
        .unwrap()
        .table;
    assert_eq!(table.row_sums(), sums.map(|sum| 4.0 * sum));
}
