//! The whole binary, from the start of its process.

use std::process::{Command, Stdio};
use std::time::Duration;

use streamtable::internals::random_csv;

use super::session::Session;
use super::{medians, timed};

pub const BINARY: &str = env!("CARGO_BIN_EXE_streamtable");
/// The argument that makes this program the baseline for loading.
pub const BARE_LOOP: &str = "bare-loop";

fn until_shown(program: &str, file: &str, words: &str) -> Duration {
    Session::start(program, &[file]).sees(words)
}

pub fn first_frame() {
    let file = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/sample-data/unemployment-monthly.csv"
    );
    // The name is the last word of the frame. echo shows what starting any process costs.
    let [ours, floor] = medians(
        41,
        [
            &mut || until_shown(BINARY, file, "monthly.csv"),
            &mut || until_shown("echo", file, "monthly.csv"),
        ],
    );
    println!("first frame: {ours:.2} ms; echo {floor:.2} ms");
}

/// The time from the start of the process to a first chart of a file that takes far longer to read.
pub fn first_chart(path: &str) {
    let megabytes = std::fs::metadata(path).expect("the records").len() / 1_000_000;
    let [first] = medians(11, [&mut || until_shown(BINARY, path, "excess")]);
    let piped = format!("cat '{path}' | '{BINARY}'");
    let sheet = |program: &str, arguments: &[&str]| {
        let mut viewer = Session::start(program, arguments);
        viewer.until(|screen| screen.contains("excess") && !screen.contains("partial"));
        viewer
            .send("C")
            .until(|screen| screen.contains("▸1 ") && !screen.contains("drawing…"))
    };
    let [of_file, of_pipe] = medians(
        5,
        [&mut || sheet(BINARY, &[path]), &mut || {
            sheet("sh", &["-c", &piped])
        }],
    );
    println!(
        "{megabytes} MB: first chart {first:.0} ms; sheet of nine {of_file:.0} ms, from a pipe {of_pipe:.0} ms"
    );
}

pub fn bare_loop(path: &str) {
    let mut reader = csv::Reader::from_path(path).expect("the file");
    let mut record = csv::StringRecord::new();
    let mut sum = 0.0;
    while reader.read_record(&mut record).expect("a record") {
        sum += record
            .iter()
            .skip(1)
            .map(|field| field.parse::<f64>().expect("a number"))
            .sum::<f64>();
    }
    println!("{sum}");
}

pub fn load() {
    let folder = tempfile::tempdir().expect("a folder");
    for (rows, columns) in [(100_000, 20), (1_000_000, 10)] {
        let path = folder.path().join("table.csv");
        std::fs::write(&path, random_csv(rows, columns)).expect("the table");
        let path = path.to_str().expect("a plain path");
        let run = |command: &mut Command| {
            timed(|| {
                assert!(
                    command
                        .stdout(Stdio::null())
                        .status()
                        .expect("a run")
                        .success()
                );
            })
        };
        let [ours, bare] = medians(
            11,
            [
                &mut || {
                    run(Command::new(BINARY)
                        .args(["render", path, "--size", "200x50", "--color", "256"]))
                },
                &mut || {
                    run(Command::new(std::env::current_exe().expect("this program"))
                        .args([BARE_LOOP, path]))
                },
            ],
        );
        let mut viewer = Session::start(BINARY, &[path]);
        viewer.until(|screen| {
            screen.contains("excess") && !screen.contains("partial") && !screen.contains("drawing")
        });
        viewer.send("J").until(|screen| {
            [
                " helps",
                " moves it ",
                "to move this row",
                "no better place",
            ]
            .iter()
            .any(|advice| screen.contains(advice))
        });
        let cells = (rows * columns) as f64;
        let peak = viewer.peak_megabytes();
        println!(
            "load {rows}x{columns}: {ours:.0} ms, bare loop {bare:.0} ms, {:.2} times, {:.1} ns a cell; \
             viewer's peak {peak:.0} MB for {:.0} MB of values, {:.1} bytes a cell",
            ours / bare,
            ours * 1e6 / cells,
            cells * 8.0 / 1e6,
            peak * 1e6 / cells
        );
    }
}
