//! Delimited text, JSON and logs give each value as its writer meant it.

use super::writers::xlsx;
use super::{check, check_with, given, load, refused};
use crate::ReadOptions;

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
