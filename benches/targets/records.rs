//! A large file of raw records.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// 3 million payments over a year, of 16 fields and about 300 MB.
fn write(path: &Path) -> std::io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), Xoshiro256PlusPlus::seed_from_u64(1));
    writeln!(out, "id,time,region,kind,amount,{}", Vec::from_iter((0..11).map(|field| format!("f{field}"))).join(","))?;
    for id in 0..3_000_000 {
        let time = jiff::civil::datetime(2031, 1, 1, 0, 0, 0, 0) + jiff::SignedDuration::from_secs(10 * id);
        let [region, kind, cents] = [20, 8, 100_000].map(|count| random.random_range(0..count));
        write!(out, "{id},{time},region{region},kind{kind},{}.{:02}", cents / 100, cents % 100)?;
        for field in 0..11 {
            match field % 2 {
                0 => write!(out, ",{}", random.random_range(0..10_000))?,
                _ => write!(out, ",{}", ["abc", "north", "x", "paid", "hello"].choose(&mut random).unwrap_or(&""))?,
            }
        }
        writeln!(out)?;
    }
    out.flush()
}

pub fn run() {
    let folder = tempfile::tempdir().expect("a folder");
    let path = folder.path().join("records.csv");
    write(&path).expect("the records");
    super::binary::first_chart(path.to_str().expect("a plain path"));
}
