//! Parquet and compressed files give each value as its writer meant it.

use std::io::Write;

use parquet::basic::Compression;
use proptest::prelude::*;

use super::writers::{parquet, xlsx};
use super::{check, given, load, refused, summary};
use crate::testing::seeded;
use crate::{ReadOptions, Table};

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
        let value = |thousandths: Option<u32>| {
            thousandths.map(|thousandths| f64::from(thousandths) / 1000.0)
        };
        let text = |thousandths| {
            value(thousandths)
                .map(|value| value.to_string())
                .unwrap_or_default()
        };
        let lines = |line: &dyn Fn(&str, String, String) -> String| {
            String::from_iter(
                rows.iter()
                    .map(|(label, [a, b])| line(label, text(*a), text(*b))),
            )
        };
        let column =
            |place: usize| Vec::from_iter(rows.iter().map(|(_, values)| value(values[place])));
        let files = [
            format!(
                "k,a,b\n{}",
                lines(&|label, a, b| format!("\"{label}\",{a},{b}\n"))
            )
            .into_bytes(),
            lines(&|label, a, b| {
                format!(
                    "{{\"k\":\"{label}\",\"a\":{},\"b\":{b}}}\n",
                    if a.is_empty() { "null" } else { &a }
                )
            })
            .into_bytes(),
            xlsx(
                &format!("k|a|b{}", lines(&|label, a, b| format!("/{label}|{a}|{b}"))),
                &[],
            ),
            parquet(
                &[("k", rows.iter().map(|(label, _)| label.clone()).collect())],
                &[("a", column(0)), ("b", column(1))],
                5,
                Compression::SNAPPY,
            ),
        ];
        let wanted = Table::new(
            ["a", "b"],
            rows.iter()
                .map(|(label, values)| (label, values.map(|cell| value(cell).unwrap_or(0.0)))),
        )
        .unwrap();
        for file in files {
            prop_assert_eq!(
                summary(&load(file, &given("--values a,b --keep-totals")).table),
                summary(&wanted)
            );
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
