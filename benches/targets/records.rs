//! Summing a large file of raw records, beside the data tools.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::{medians, timed};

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
    let packed = folder.path().join("records.csv.gz");
    let mut encoder =
        flate2::write::GzEncoder::new(File::create(&packed).expect("a file"), flate2::Compression::default());
    std::io::copy(&mut File::open(&path).expect("the records"), &mut encoder)
        .and_then(|_| encoder.finish())
        .expect("gzip");
    let [path, packed] = [&path, &packed].map(|path| path.to_str().expect("a plain path"));
    super::binary::first_chart(path);
    for (work, file, rows) in
        [("two keys", path, "region"), ("by month", path, "time"), ("from gzip", packed, "region")]
    {
        let mut ours = Command::new(super::binary::BINARY);
        ours.args(["render", file, "--rows", rows, "--columns", "kind", "--values", "amount", "--format", "csv"])
            .stdout(Stdio::null());
        ours.args(["--by", "month"].iter().filter(|_| rows == "time"));
        let [ours, duckdb, polars] = medians(
            5,
            [
                &mut || timed(|| assert!(ours.status().expect("a run").success())),
                &mut || peer("duckdb", file, rows),
                &mut || peer("polars", file, rows),
            ],
        );
        println!(
            "sum {work}: {ours:.0} ms; DuckDB {duckdb:.0} ms, {:.2} times; Polars {polars:.0} ms, {:.2} times",
            ours / duckdb,
            ours / polars
        );
    }
}

/// The time of the query alone, without starting Python.
fn peer(name: &str, file: &str, rows: &str) -> Duration {
    let output = Command::new("python3")
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers.py"), name, file, rows])
        .output()
        .expect("Python");
    Duration::from_secs_f64(
        String::from_utf8_lossy(&output.stdout).trim().parse().expect("the peers: pip install duckdb polars"),
    )
}
