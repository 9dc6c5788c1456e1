//! Files as people save them.

use super::{run, run_with};

const FOLDER: &str = "tests/data/messy";

/// The table as it was read, without the label column's heading.
fn table(arguments: &str) -> String {
    run(&format!("render --format csv {arguments}"))
        .text()
        .split_once(',')
        .unwrap()
        .1
        .into()
}

#[test]
fn every_same_file_reads_as_the_clean_one() {
    let names = std::fs::read_dir(format!("{}/{FOLDER}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let names = names.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let same: Vec<_> = names.filter(|name| name.starts_with("same-")).collect();
    assert_eq!(same.len(), 17);
    for name in same {
        assert_eq!(
            table(&format!("{FOLDER}/{name}")),
            table(&format!("{FOLDER}/clean.csv")),
            "{name}"
        );
    }
}

#[test]
fn refusals_name_the_place_and_the_cause() {
    for (name, words) in [
        ("negative", &["line 3", "Coffee", "negative"][..]),
        ("stray-word", &["line 3", "Coffee", "not a number"]),
        ("infinite", &["line 3", "Coffee", "inf"]),
        ("extra-field", &["line 3", "fields"]),
        ("open-quote", &["line 3", "quote"]),
        ("ambiguous-comma", &["1,250", "--decimal"]),
        ("header-only", &["nothing to draw", "header"]),
        ("all-zero", &["nothing to draw", "zero"]),
    ] {
        run(&format!("layout {FOLDER}/refuse-{name}.csv")).fails(1, words);
    }
}

#[test]
fn a_long_table_is_summed_with_or_without_options() {
    let long = format!("{FOLDER}/iowa-electricity-long.csv");
    let wide = table("sample-data/iowa-electricity.csv");
    let values = |table: &str| {
        table
            .lines()
            .skip(1)
            .map(|line| line.split_once(',').unwrap().1.to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        values(&table(&format!(
            "{long} --rows year --columns source --values net_generation"
        ))),
        values(&wide)
    );
    assert_eq!(values(&table(&long)), values(&wide));
    assert!(run(&format!("layout {long}")).err.contains("--rows"));
    run(&format!("layout {long} --rows yaer --columns source"))
        .fails(1, &["yaer", "net_generation"]);
}

#[test]
fn raw_records_are_counted_once_the_columns_are_named() {
    let records = b"Year,City,Team,Medal\n1924,Ch,NOR,Gold\n1924,Ch,FIN,Gold\n1924,Ch,NOR,Silver\n1928,SM,NOR,Gold\n";
    run_with("layout", records).fails(1, &["--rows", "--columns"]);
    assert_eq!(
        run_with("render --format csv --rows Year --columns Team", records).text(),
        "Year,NOR,FIN\n1924,2,1\n1928,1,0\n"
    );
}

#[test]
fn no_label_or_file_name_acts_on_the_terminal() {
    let is_safe = |text: &str| !text.contains(|symbol: char| symbol.is_control() && symbol != '\n');
    for command in ["render", "layout", "render --format svg"] {
        assert!(
            is_safe(&run(&format!("{command} {FOLDER}/labels.csv")).text()),
            "{command}"
        );
    }
    for failing in [
        "render no\x1b[2Jfile.csv",
        "render --solver \x1b]0;x\x07\u{9b}",
        "generate clique --graph \x1b",
    ] {
        let run = run(failing);
        assert!(run.code > 0 && is_safe(&run.err), "{}", run.err);
    }
}
