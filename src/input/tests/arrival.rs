//! The table does not depend on how the bytes arrive, and a bad record costs that record alone.

use std::io::Read;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::bulk::Workers;
use super::{given, summary};
use crate::input::{Reading, read_watched};

const TOWNS: [&str; 6] = ["Москва", "Лима", "東京", "Αθήνα", "Zürich", "𝄞 hall"];

/// Gives its bytes in pieces of random sizes up to the second field, as a pipe does.
struct Pieces<'a>(&'a [u8], usize, Xoshiro256PlusPlus);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(self.2.random_range(1..=self.1) as u64).read(buffer)
    }
}

/// The reading under several sizes of read and numbers of workers, which must all agree.
fn however_it_arrives(bytes: &[u8], arguments: &str) -> Reading {
    let read = |source: &mut dyn Read, workers| {
        read_watched(source, None, &given(arguments), &mut Workers(workers)).unwrap_or_else(|it| panic!("{}", it.error))
    };
    let whole = read(&mut &bytes[..], 0);
    for (largest, workers) in [(7, 0), (5000, 1), (300_000, 3)] {
        let other = read(&mut Pieces(bytes, largest, Xoshiro256PlusPlus::seed_from_u64(largest as u64)), workers);
        assert_eq!((summary(&other.table), &other.notices), (summary(&whole.table), &whole.notices), "{largest}");
    }
    whole
}

/// Past every buffer and the sample. Record `n` has the value `n % 10`.
const RECORDS: usize = 45_000;

fn csv(record: usize) -> String {
    format!("{},{},{}\n", TOWNS[record % 6], ["а", "б"][record / 7 % 2], record % 10)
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
    let utf16 = Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    let lines = String::from_iter((0..RECORDS).map(json));
    for bytes in [text.as_bytes(), text.replace('\n', "\r\n").as_bytes(), &utf16, lines.as_bytes()] {
        let table = however_it_arrives(bytes, SUMS).table;
        assert_eq!((Vec::from_iter(table.row_labels().iter()), table.total()), (TOWNS.to_vec(), 4.5 * RECORDS as f64));
    }
}
