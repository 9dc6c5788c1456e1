//! Any number of workers gives what reading record by record gives.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::input::{Watcher, read_watched};
use crate::{Period, ReadOptions};

/// With none, no block is ever at hand.
pub(super) struct Workers(pub usize);

impl Watcher for Workers {
    fn workers(&self) -> Option<usize> {
        Some(self.0)
    }

    fn is_more_at_hand(&self) -> bool {
        self.0 > 0
    }
}

/// About 3 MB of records, with these lines far into them.
fn records(oddities: &[&str], notes: [&str; 4], ending: &str) -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut text = format!("day,kind,note,n{ending}");
    for record in 0..60_000 {
        let kind = random.random_range(0..3 + record / 7000);
        let cents = random.random_range(0..99_999);
        let note = notes[record % 4];
        text += &format!(
            "2031-{:02}-{:02},kind {kind},{note},{}.{:02}{ending}",
            1 + record / 5001,
            1 + record % 28,
            cents / 100,
            cents % 100
        );
        text.extend(
            oddities
                .get((record / 13_000).wrapping_sub(2))
                .filter(|_| record % 13_000 == 0)
                .map(|line| format!("{line}{ending}")),
        );
    }
    text
}

#[test]
fn sums_notices_and_errors_do_not_depend_on_the_workers() {
    let by_month = ReadOptions {
        rows: Some("day".into()),
        columns: Some("kind".into()),
        values: vec!["n".into()],
        by: Some(Period::Month),
        ..ReadOptions::default()
    };
    let some = ReadOptions {
        rows: Some("kind".into()),
        filters: vec!["n>100".into()],
        ..ReadOptions::default()
    };
    for (oddities, ending) in [
        (&[][..], "\n"),
        (&["never,,x,$5", "2031-01-01,new,x,NA"], "\r\n"),
        (
            &[
                "# a comment",
                "2031-01-01,a,\"two\nlines\",1",
                "day,kind,note,n",
            ],
            "\n",
        ),
        (&["", "2031-01-01,a,x,lots"], "\r\n"),
        (&["2031-01-01,a", "2031-01-01,a,x,1,2"], "\n"),
        (&["2031-01-01,a,1\n2031-01-01,a,x,1,2"], "\n"),
        (&["2031-01-01,a,x\r2031-01-01,1"], "\n"),
    ] {
        let filler = "plain words to fill the line";
        let texts = [
            ["\"a, b\"", filler, "", "\"say \"\"so\"\"\""],
            ["é", filler, "", " x "],
        ]
        .map(|notes| records(oddities, notes, ending));
        for (text, options) in texts
            .iter()
            .flat_map(|text| [(text, &by_month), (text, &some)])
        {
            let read = |workers| {
                read_watched(
                    crate::input::Input::of(text.as_bytes()),
                    options,
                    &mut Workers(workers),
                )
                .map(|reading| (reading.table, reading.notices))
                .map_err(|refusal| refusal.error)
            };
            let alone = read(0);
            assert!(
                [1, 3].map(read).iter().all(|outcome| *outcome == alone),
                "{oddities:?}"
            );
        }
    }
}

#[test]
fn logs_and_json_report_the_same_lines_on_any_cores() {
    let log = |n: usize| {
        format!(
            "10.0.0.1 - - [14/Mar/2031:{:02}:00:00 +0000] \"GET /{} HTTP/1.1\" 200 {n}\n",
            n / 2000,
            n % 7
        )
    };
    let json = |n: usize| {
        format!(
            "{{\"path\":\"/{}\",\"time\":\"2031-03-14 {:02}:00\",\"bytes\":{n}}}\n",
            n % 7,
            n / 2000
        )
    };
    let options = super::given("--rows time --by hour --columns path --values bytes");
    for (line, oddity, said) in [
        (&log as &dyn Fn(usize) -> String, log(1), "2031-03-14 19:00"),
        (&log, "panic\n".into(), "line 30001"),
        (&log, log(1).replace(" 1\n", " lots\n"), "line 30001"),
        (&json, "{\"path\":\"/1\",\"new\":1}\n".into(), "line 30001"),
        (
            &json,
            "{\"path\":\"/1\",\"bytes\":-1}\n".into(),
            "line 30001",
        ),
        (&json, "{\"path\":\"/1\n".into(), "line 30001"),
    ] {
        let text: String = (0..30_000)
            .map(line)
            .chain([oddity])
            .chain((30_000..40_000).map(line))
            .collect();
        let read = |workers| {
            let outcome = read_watched(
                crate::input::Input::of(text.as_bytes()),
                &options,
                &mut Workers(workers),
            );
            format!(
                "{:?}",
                outcome
                    .map(|reading| (reading.table, reading.notices))
                    .map_err(|refusal| refusal.error)
            )
        };
        assert!(
            read(0).contains(said) && read(0) == read(3),
            "{said}: {}",
            read(3)
        );
    }
}

/// Blocks are only skimmed for totals, so these stand where that could miss them.
#[test]
fn late_totals_are_found_wherever_they_stand() {
    let amount = |record: usize| (1 + record * 7919 % 1009) as f64;
    // The first cell has large values, and hides the totals of the others among them.
    let scale = |cell: usize| if cell == 0 { 1e7 } else { 1.0 };
    let cell_of = |record: usize| record % 6;
    let line = |cell: usize, ticket: &str, value: f64| {
        format!(
            "{},{},{ticket},{value}\n",
            ["Oslo", "Lima"][cell % 2],
            ["tea", "milk", "rum"][cell % 3]
        )
    };
    for (count, at) in [
        (60_000, 60_000),
        (60_001, 41_234),
        (70_313, 25_007),
        (50_000, 49_990),
    ] {
        let value = |record: usize| amount(record) * scale(cell_of(record));
        let mut text = String::from("town,drink,ticket,n\n");
        for record in 0..=count {
            for cell in (0..6).rev().filter(|_| record == at) {
                let sum: f64 = (cell..count).step_by(6).map(value).sum();
                text += &line(cell, "Total", sum);
            }
            if record < count {
                text += &line(cell_of(record), &format!("K{record}"), value(record));
            }
        }
        let table = super::load(
            &text,
            &super::given("--rows town --columns drink --values n"),
        )
        .table;
        assert_eq!(
            table.total(),
            (0..count).map(value).sum::<f64>(),
            "totals after record {at}"
        );
    }
}

#[test]
fn a_late_total_among_parquet_identifiers_is_found() {
    let count = 40_000;
    let amount = |record: usize| (record % 97 + 1) as f64;
    let sums = [0, 1].map(|shop| (shop..count).step_by(2).map(amount).sum::<f64>());
    for name in ["Total", ""] {
        let shops = (0..count + 2).map(|record| ["north", "south"][record % 2].to_owned());
        let tickets = (0..count)
            .map(|record| format!("K{record}"))
            .chain([name.into(), name.into()]);
        let keys = [("shop", shops.collect()), ("ticket", tickets.collect())];
        let values = (0..count).map(amount).chain(sums).map(Some).collect();
        let file = super::writers::parquet(
            &keys,
            &[("n", values)],
            7000,
            parquet::basic::Compression::UNCOMPRESSED,
        );
        let table = super::load(&file, &super::given("--rows shop --values n")).table;
        assert_eq!(table.row_sums(), sums, "{name:?}");
    }
}

#[test]
fn one_late_total_among_many_groups_is_found() {
    let amount = |record: usize| 1000 + record * 7919 % 1009;
    let line = |record: usize| format!("R{}x,S{record}x,{}\n", record / 10, amount(record));
    let records: String = (0..24_000).map(line).collect();
    let last: usize = (23_990..24_000).map(amount).sum();
    let text = format!("region,store,n\n{records}R2399x,Total,{last}\n");
    let table = super::load(text, &super::given("--rows region --values n")).table;
    assert_eq!(table.total(), (0..24_000).map(amount).sum::<usize>() as f64);
}
