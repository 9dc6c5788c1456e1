//! Aggregating about 200 MB of raw records in each format, beside the data tools.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::{medians, timed};

const BYTES: usize = 200_000_000;
const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers.py");

/// A payment of 16 fields: each one's name, its value, and whether that is text.
fn payment(id: i64, random: &mut Xoshiro256PlusPlus) -> Vec<(String, String, bool)> {
    let time =
        jiff::civil::datetime(2031, 1, 1, 0, 0, 0, 0) + jiff::SignedDuration::from_secs(10 * id);
    let [region, kind, cents] = [20, 8, 100_000].map(|count| random.random_range(0..count));
    let named = [
        ("id", id.to_string(), false),
        ("time", time.to_string(), true),
        ("region", format!("region{region}"), true),
        ("kind", format!("kind{kind}"), true),
        (
            "amount",
            format!("{}.{:02}", cents / 100, cents % 100),
            false,
        ),
    ];
    let filler = |field: usize| match field % 2 {
        0 => (
            format!("f{field}"),
            random.random_range(0..10_000).to_string(),
            false,
        ),
        _ => (
            format!("f{field}"),
            ["abc", "north", "x", "paid", "hello"]
                .choose(random)
                .unwrap_or(&"")
                .to_string(),
            true,
        ),
    };
    named
        .map(|(name, value, is_text)| (name.into(), value, is_text))
        .into_iter()
        .chain((0..11).map(filler))
        .collect()
}

/// A trip with no clock time, so that its text columns are watched for late totals. It has one that
/// the chart does not use, or three, of which one is unique.
fn trip(name: &str, id: i64, random: &mut Xoshiro256PlusPlus) -> String {
    let has_more_text = name.starts_with("texts");
    if id == 0 {
        let more = if has_more_text { ",driver,ticket" } else { "" };
        return format!("region,kind,amount,town{more}");
    }
    let [region, kind, cents, town, driver] =
        [20, 8, 100_000, 4000, 300].map(|count| random.random_range(0..count));
    let mut line = format!(
        "region{region},kind{kind},{}.{:02},Town {town}",
        cents / 100,
        cents % 100
    );
    if has_more_text {
        line += &format!(",Driver {driver},K{:08x}-{id}", random.random::<u32>());
    }
    line
}

/// The file's name says its shape and its format.
fn line(name: &str, id: i64, random: &mut Xoshiro256PlusPlus) -> String {
    if name.starts_with("towns") || name.starts_with("texts") {
        return trip(name, id, random);
    }
    if name.ends_with(".log") {
        let time = jiff::civil::datetime(2031, 3, 14, 0, 0, 0, 0)
            + jiff::SignedDuration::from_secs(id / 5);
        let [client, item, bytes] =
            [250_u32, 1000, 50_000].map(|count| random.random_range(0..count));
        let time = time.strftime("%d/%b/%Y:%T");
        let status = [200, 200, 200, 304, 404, 500]
            .choose(random)
            .unwrap_or(&200);
        let browser = "\"https://example.com/shop/\" \"Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko)\"";
        return format!(
            "192.0.2.{client} - - [{time} +0000] \"GET /shop/item/{item}?ref=home HTTP/1.1\" {status} {bytes} {browser} rt={:.3}",
            f64::from(bytes) / 1e4
        );
    }
    let field = |(key, value, is_text): (String, String, bool)| {
        let value = if is_text && name != "plain.csv" {
            format!("\"{value}\"")
        } else {
            value
        };
        match name.ends_with(".jsonl") {
            true => format!("\"{key}\":{value}"),
            false if id == 0 => key,
            false => value,
        }
    };
    let fields = payment(id, random)
        .into_iter()
        .map(field)
        .collect::<Vec<_>>()
        .join(",");
    if name.ends_with(".jsonl") {
        format!("{{{fields}}}")
    } else {
        fields
    }
}

fn write(folder: &Path, name: &str, size: usize) -> std::io::Result<()> {
    if name.ends_with(".parquet") {
        return Command::new("python3")
            .args([PEERS, "parquet", &name.replace(".parquet", ".csv"), name])
            .current_dir(folder)
            .status()
            .map(drop);
    }
    let mut out = BufWriter::new(File::create(folder.join(name))?);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut id = 0;
    let mut bytes = 0;
    while bytes < size {
        let line = line(name, id, &mut random);
        writeln!(out, "{line}")?;
        id += 1;
        bytes = bytes + line.len() + 1;
    }
    out.flush()
}

/// Each file with its peers. A Parquet file is made from the CSV of its name.
type Files = &'static [(&'static str, &'static [&'static str])];

const FORMATS: Files = &[
    ("plain.csv", &["polars", "duckdb"]),
    ("quoted.csv", &["polars", "duckdb"]),
    ("lines.jsonl", &["polars", "duckdb"]),
    ("access.log", &["duckdb"]),
    ("plain.parquet", &["duckdb"]),
];
const SHAPES: Files = &[
    ("plain.csv", &["polars"]),
    ("plain.parquet", &["duckdb"]),
    ("towns.csv", &["polars"]),
    ("towns.parquet", &["duckdb"]),
    ("texts.csv", &["polars"]),
    ("texts.parquet", &["duckdb"]),
];

pub fn run() {
    sum(FORMATS, BYTES, 5);
}

pub fn run_large() {
    sum(FORMATS, 10 * BYTES, 3);
}

pub fn shapes() {
    sum(SHAPES, BYTES / 2, 5);
}

fn sum(files: Files, size: usize, runs: usize) {
    let folder = tempfile::tempdir().expect("a folder");
    for &(name, peers) in files {
        write(folder.path(), name, size).expect("the records");
        let path = folder.path().join(name);
        let file = path.to_str().expect("a plain path");
        if size == BYTES {
            super::binary::first_chart(file);
        }
        let work = match name {
            "access.log" => ["--rows", "time", "--columns", "status", "--by", "hour"],
            _ => [
                "--rows",
                "region",
                "--columns",
                "kind",
                "--values",
                "amount",
            ],
        };
        let mut ours = Command::new(super::binary::BINARY);
        ours.args(["render", file, "--format", "csv"])
            .args(work)
            .stdout(Stdio::null());
        for name_of_peer in peers {
            let [ours, theirs] = medians(
                runs,
                [
                    &mut || timed(|| assert!(ours.status().expect("a run").success())),
                    &mut || peer(name_of_peer, file),
                ],
            );
            println!(
                "{name}: {ours:.0} ms; {name_of_peer} {theirs:.0} ms, {:.2} times",
                ours / theirs
            );
        }
    }
}

/// A key that is cut or derived, beside a plain one.
pub fn cuts() {
    let folder = tempfile::tempdir().expect("a folder");
    for (name, plain, cut) in [
        (
            "plain.csv",
            "--rows region --columns kind",
            "--rows region --bins amount",
        ),
        (
            "access.log",
            "--rows time --by hour --columns status",
            "--rows time --by hour --columns route",
        ),
        (
            "access.log",
            "--rows time --by hour --columns status",
            "--rows time --by hour --bins rt",
        ),
    ] {
        write(folder.path(), name, BYTES).expect("the records");
        let run = |work: &str| {
            let mut ours = Command::new(super::binary::BINARY);
            ours.args(["render", name, "--format", "csv"])
                .args(work.split(' '))
                .current_dir(&folder);
            timed(|| {
                assert!(
                    ours.stdout(Stdio::null())
                        .status()
                        .expect("a run")
                        .success()
                );
            })
        };
        let [plain, time] = medians(7, [&mut || run(plain), &mut || run(cut)]);
        println!(
            "{name} {cut}: {time:.0} ms, a plain key {plain:.0} ms, {:.2} times",
            time / plain
        );
    }
}

/// The time of the query alone, without starting Python.
fn peer(name: &str, file: &str) -> Duration {
    let output = Command::new("python3")
        .args([PEERS, name, file])
        .output()
        .expect("Python");
    Duration::from_secs_f64(
        String::from_utf8_lossy(&output.stdout)
            .trim()
            .parse()
            .expect("the peers: pip install duckdb polars"),
    )
}
