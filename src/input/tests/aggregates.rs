//! Aggregates, steps, gaps, windows and merges.

use std::collections::BTreeMap;

use parquet::basic::Compression;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::parallel::Workers;
use super::writers::parquet;
use super::{check_with, given, load, refused, summary};
use crate::input::read_watched;

struct Event {
    second: u32,
    kind: &'static str,
    cents: Option<i64>,
    note: &'static str,
}

impl Event {
    fn time(&self) -> String {
        format!(
            "2031-03-14 {:02}:{:02}:{:02}",
            self.second / 3600,
            self.second / 60 % 60,
            self.second % 60
        )
    }

    fn value(&self) -> Option<f64> {
        self.cents.map(|cents| cents as f64 / 100.0)
    }
}

/// Roughly in time order, and enough for several blocks after the sample.
fn events() -> Vec<Event> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
    let event = |place: u32| Event {
        second: place + random.random_range(0..400),
        kind: ["tea", "pie, hot", "6\" sub", "jam", "é"]
            .choose(&mut random)
            .unwrap(),
        cents: random
            .random_bool(0.9)
            .then(|| random.random_range(-2000..99_999)),
        note: [
            "",
            "two\nlines",
            "a plain note to fill the line",
            "\"so\"\r\n",
        ]
        .choose(&mut random)
        .unwrap(),
    };
    (0..45_000).map(event).collect()
}

fn files(events: &[Event]) -> [Vec<u8>; 3] {
    let mut csv = csv::Writer::from_writer(Vec::new());
    let mut json = String::new();
    csv.write_record(["time", "kind", "note", "n"]).unwrap();
    for event in events {
        let value = event
            .value()
            .map(|value| value.to_string())
            .unwrap_or_default();
        csv.write_record([&event.time(), event.kind, event.note, &value])
            .unwrap();
        json += &format!(
            "{}\n",
            serde_json::json!({"time": event.time(), "kind": event.kind, "note": event.note, "n": event.value()})
        );
    }
    let texts = [
        ("time", events.iter().map(Event::time).collect()),
        (
            "kind",
            events.iter().map(|event| event.kind.into()).collect(),
        ),
    ];
    let numbers = [("n", events.iter().map(Event::value).collect())];
    [
        csv.into_inner().unwrap(),
        json.into_bytes(),
        parquet(&texts, &numbers, 7000, Compression::SNAPPY),
    ]
}

#[test]
fn every_aggregate_agrees_with_a_plain_one_in_every_format_on_any_cores() {
    let newest = events().iter().map(|event| event.second).max().unwrap();
    let events = events();
    let files = files(&events);
    for (aggregation, span) in [
        ("sum", 100_000),
        ("mean", 7200),
        ("max", 100_000),
        ("last", 30_000),
    ] {
        let mut cells = BTreeMap::<(String, &str), Vec<(u32, i64)>>::new();
        for event in events.iter().filter(|event| event.second + span > newest) {
            let row = Event {
                second: event.second / 1800 * 1800,
                ..*event
            }
            .time()[..16]
                .to_owned();
            let stream = if ["jam", "é"].contains(&event.kind) {
                "sweet"
            } else {
                event.kind
            };
            cells
                .entry((row, stream))
                .or_default()
                .extend(event.cents.map(|cents| (event.second, cents)));
        }
        let plain = |values: &[(u32, i64)]| {
            let cents = values.iter().map(|&(_, cents)| cents);
            match aggregation {
                "sum" => cents.sum::<i64>() as f64 / 100.0,
                "mean" => cents.sum::<i64>() as f64 / 100.0 / values.len() as f64,
                "max" => cents.max().unwrap() as f64 / 100.0,
                _ => values.iter().max_by_key(|(second, _)| *second).unwrap().1 as f64 / 100.0,
            }
        };
        let options = given(&format!(
            "--rows time --columns kind --values n --by 30min --negative net --merge sweet=jam,é --aggregate {aggregation} --last {span}s"
        ));
        for (file, workers) in files.iter().zip([3, 2, 3]).chain([(&files[0], 0)]) {
            let table = read_watched(
                crate::input::Input::of(&file[..]),
                &options,
                &mut Workers(workers),
            )
            .unwrap()
            .table;
            assert_eq!(table.cells(), cells.len(), "{aggregation}");
            for (row, stream) in (0..table.rows())
                .flat_map(|row| (0..table.columns()).map(move |stream| (row, stream)))
            {
                let wanted =
                    plain(&cells[&(table.row_label(row).to_owned(), table.column_label(stream))])
                        .max(0.0);
                let leeway = if aggregation == "mean" {
                    1e-12 * wanted
                } else {
                    0.0
                };
                assert!(
                    (table.value(row, stream) - wanted).abs() <= leeway,
                    "{aggregation}: {} for {wanted}",
                    table.value(row, stream)
                );
            }
        }
    }
}

#[test]
fn decimal_sums_are_exact() {
    let tenths = format!("k,n\n{}", "a,0.1\n".repeat(300_003));
    for workers in [0, 1, 3] {
        let reading = read_watched(
            crate::input::Input::of(tenths.as_bytes()),
            &given("--rows k"),
            &mut Workers(workers),
        )
        .unwrap();
        assert_eq!(summary(&reading.table), "n / a 30000.3");
    }
    check_with(
        &given("--top 1"),
        "k,a,b,c\nx,9,0.1,0.2\n",
        "a|Other / x 9 0.3",
        "summed 2 streams",
    );
    check_with(
        &given("--rows k --aggregate mean"),
        "k,n\na,0.1\na,0.1\na,0.1\nb,1e-30\nc,1e30\nc,3e30\n",
        &format!("n / a 0.1 / b {} / c {}", 1e-30, 2e30),
        "",
    );
}

#[test]
fn a_mean_is_of_records_and_never_of_means() {
    let input = "t,k,n\n2031-01-01,a,1\n2031-01-01,a,1\n2031-01-01,a,\n2031-01-02,a,7\n2031-01-02,b,20\n2031-01-02,c,2\n";
    let options = "--rows t --columns k --values n --aggregate mean --by month";
    check_with(
        &given(options),
        input,
        "a|b|c / 2031-01 3 20 2",
        "out of the mean",
    );
    check_with(
        &given(&format!("{options} --top 1")),
        input,
        "b|Other / 2031-01 20 2.75",
        "took the mean of 2 streams",
    );
    check_with(
        &given(&format!("{options} --top 1 --no-other")),
        input,
        "b / 2031-01 20",
        "left out the smallest 2 streams",
    );
    let wide = "k,2031-02,2031-01,2031-04\nx,5,,4\n";
    check_with(
        &given("--by quarter --aggregate mean"),
        wide,
        "2031-Q1|2031-Q2 / x 5 4",
        "blank",
    );
    check_with(
        &given("--by year --aggregate last"),
        "k,2031-02,2031-04,2031-01\nx,5,6,4\n",
        "2031 / x 6",
        "",
    );
    check_with(
        &given("--rows k --aggregate last"),
        "k,n\na,5\na,3\n",
        "n / a 3",
        "",
    );
    refused(
        input.as_bytes(),
        &given("--rows t --columns k --aggregate max"),
        &["--values"],
    );
}

#[test]
fn empty_periods_keep_their_place() {
    let input = "t,n\n2031-03-14 09:00:05,1\n2031-03-14 09:00:07,2\n2031-03-14 09:00:31,4\n";
    let first = "n / 2031-03-14 09:00:00 3";
    let last = "2031-03-14 09:00:30 4";
    check_with(&given("--by 15s"), input, &format!("{first} / {last}"), "");
    check_with(
        &given("--by 15s --auto --gaps skip"),
        input,
        &format!("{first} / {last}"),
        "",
    );
    for (options, notice) in [("--by 15s --gaps keep", ""), ("--by 15s --auto", "")] {
        check_with(
            &given(options),
            input,
            &format!("{first} / 2031-03-14 09:00:15 0 / {last}"),
            notice,
        );
    }
    check_with(
        &given("--gaps keep"),
        "year,n\n1990,1\n2000,2\n2020,4\n",
        "n / 1990 1 / 2000 2 / 2010 0 / 2020 4",
        "",
    );
    let stray = format!("{input}1970-01-01 00:00:00,8\n");
    let table = "n / 1970-01-01 00:00 8 / 1970-01-01 00:01 0 / 2031-03-14 09:00 7";
    check_with(
        &given("--by minute --gaps keep"),
        stray,
        table,
        "cut 1 long gap",
    );
}

#[test]
fn one_stray_date_does_not_choose_the_step() {
    let log: String = (0..600)
        .map(|n| {
            format!(
                "2031-03-14 09:{:02}:{:02},{}\n",
                n / 60,
                n % 60,
                ["ok", "bad"][n * n % 3]
            )
        })
        .collect();
    let table = load(
        format!("time,status\n{log}1970-01-01 00:00:00,ok\n"),
        &given("--auto"),
    )
    .table;
    assert_eq!(
        (table.rows(), table.row_label(2), table.total()),
        (12, "2031-03-14 09:00", 601.0)
    );
}

#[test]
fn negatives_offset_their_cell_and_names_merge() {
    let bill = "k,s,n\nx,a,5\nx,a,-2\nx,b,1\nx,b,-4\ny,c,2\n";
    let options = "--rows k --columns s --values n --negative net";
    check_with(
        &given(options),
        bill,
        "a|b|c / x 3 0 0 / y 0 0 2",
        "1 cell that ended below zero as zero, from \"b\" in \"x\"",
    );
    let wide = "k,a,b,c\nx,1,2,4\ny,8,16,33\n";
    check_with(
        &given("--merge ends=a,c --merge Y=y"),
        wide,
        "ends|b / x 5 2 / Y 41 16",
        "",
    );
    check_with(
        &given("--merge b=c --merge both=x,y"),
        wide,
        "a|b / both 9 55",
        "",
    );
    refused(
        wide.as_bytes(),
        &given("--merge n=a,d"),
        &["--merge", "\"d\""],
    );
}
