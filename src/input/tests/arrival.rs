//! The table does not depend on how the bytes arrive, and a bad record costs that record alone.

use std::io::Read;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::parallel::Workers;
use super::{given, summary};
use crate::input::{Reading, read_watched};

const TOWNS: [&str; 6] = ["Москва", "Лима", "東京", "Αθήνα", "Zürich", "𝄞 hall"];

/// Gives its bytes in pieces of random sizes up to the second field, as a pipe does.
struct Pieces<'a>(&'a [u8], usize, Xoshiro256PlusPlus);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0)
            .take(self.2.random_range(1..=self.1) as u64)
            .read(buffer)
    }
}

/// The reading under several sizes of read and numbers of workers, which must all agree.
fn however_it_arrives(bytes: &[u8], arguments: &str) -> Reading {
    let read = |source: &mut dyn Read, workers| {
        read_watched(
            crate::input::Input::of(source),
            &given(arguments),
            &mut Workers(workers),
        )
        .unwrap_or_else(|it| panic!("{}", it.error))
    };
    let whole = read(&mut &bytes[..], 0);
    for (largest, workers) in [(7, 0), (5000, 1), (300_000, 3)] {
        let other = read(
            &mut Pieces(
                bytes,
                largest,
                Xoshiro256PlusPlus::seed_from_u64(largest as u64),
            ),
            workers,
        );
        assert_eq!(
            (summary(&other.table), &other.notices),
            (summary(&whole.table), &whole.notices),
            "{largest}"
        );
    }
    whole
}

/// Past every buffer and the sample. Record `n` has the value `n % 10`.
const RECORDS: usize = 45_000;

fn csv(record: usize) -> String {
    format!(
        "{},{},{}\n",
        TOWNS[record % 6],
        ["а", "б"][record / 7 % 2],
        record % 10
    )
}

fn json(record: usize) -> String {
    format!(
        "{{\"town\":\"{}\",\"kind\":\"{}\",\"n\":{}}}\n",
        TOWNS[record % 6],
        ["а", "б"][record / 7 % 2],
        record % 10
    )
}

const SUMS: &str = "--rows town --columns kind --values n";

#[test]
fn text_in_any_script_and_encoding_reads_the_same_in_any_pieces() {
    let text = format!("town,kind,n\n{}", String::from_iter((0..RECORDS).map(csv)));
    let utf16: Vec<_> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let lines: String = (0..RECORDS).map(json).collect();
    for bytes in [
        text.as_bytes(),
        text.replace('\n', "\r\n").as_bytes(),
        &utf16,
        lines.as_bytes(),
    ] {
        let table = however_it_arrives(bytes, SUMS).table;
        assert_eq!(
            (Vec::from_iter(table.row_labels().iter()), table.total()),
            (TOWNS.to_vec(), 4.5 * RECORDS as f64)
        );
    }
}

#[test]
fn a_bad_record_costs_that_record_alone_and_is_counted() {
    let long = [&b"x".repeat(9 << 20)[..], b",a,1\n"].concat();
    let in_text: [&[u8]; 5] = [
        b"Li\0ma,a,1\n",
        b"Lima,\xff\xfe,1\n",
        b"\"Lima,a,1\n",
        b"Lima,a,1,2,3\n",
        &long,
    ];
    let in_json: [&[u8]; 4] = [
        b"{\"town\":\"\0\",\"n\":1}\n",
        b"{\"town\":\"\xff\",\"n\":1}\n",
        b"{\"town\":\"Li\n",
        b"\0\0\0\n",
    ];
    for (header, line, faults) in [
        ("town,kind,n\n", csv as fn(usize) -> String, &in_text[..]),
        ("", json, &in_json),
    ] {
        for &fault in faults {
            // Among the lines that are sniffed, in the sample, two in a row past it, and at the
            // very end.
            let places = if fault.len() > 99 {
                &[30_001][..]
            } else {
                &[3, 9000, 30_000, 30_001, RECORDS - 1]
            };
            let record = |at: usize| {
                [
                    line(at).as_bytes(),
                    if places.contains(&at) { fault } else { b"" },
                ]
                .concat()
            };
            let bytes: Vec<_> = header
                .bytes()
                .chain((0..RECORDS).flat_map(record))
                .collect();
            let reading = however_it_arrives(&bytes, &format!("{SUMS} --skip-bad"));
            let said = String::from_utf8_lossy(&fault[..fault.len().min(30)]);
            assert_eq!(
                (reading.table.total(), reading.skipped),
                (4.5 * RECORDS as f64, places.len()),
                "{said}"
            );
            let error = crate::read(&bytes[..], &given(SUMS)).unwrap_err();
            assert_eq!(
                error.line(),
                Some((places[0] + 2 + header.lines().count()) as u64),
                "{said}: {error}"
            );
        }
    }
}
