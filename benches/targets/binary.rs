//! The whole binary, from the start of its process.

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use streamtable::internals::random_csv;

use super::{medians, timed};

pub const BINARY: &str = env!("CARGO_BIN_EXE_streamtable");
/// The argument that makes this program the baseline for loading.
pub const BARE_LOOP: &str = "bare-loop";

/// Runs a viewer on a terminal until it has written `sign`. Gives the time, and on Linux the peak
/// memory in MB.
fn until_shown(program: &str, file: &str, sign: &str) -> (Duration, Option<f64>) {
    let pair = native_pty_system().openpty(PtySize { rows: 50, cols: 200, ..PtySize::default() }).expect("a terminal");
    let mut command = CommandBuilder::new(program);
    command.arg(file);
    command.env("TERM", "xterm-256color");
    let (mut reader, mut writer) =
        (pair.master.try_clone_reader().expect("output"), pair.master.take_writer().expect("input"));
    let start = Instant::now();
    let mut child = pair.slave.spawn_command(command).expect("the viewer");
    drop(pair.slave);
    let (mut output, mut chunk) = (Vec::new(), [0; 1 << 16]);
    while memchr::memmem::find(&output, sign.as_bytes()).is_none() {
        let count = reader.read(&mut chunk).expect("a frame");
        assert!(count > 0, "{program} ended without a frame");
        output.extend(&chunk[..count]);
        // A program that asks what the terminal is must not be left to wait for the answer.
        if memchr::memmem::find(&chunk[..count], b"\x1b[c").is_some() {
            writer.write_all(b"\x1b[?62c").expect("an answer");
        }
    }
    let time = start.elapsed();
    let peak = child.process_id().and_then(|id| {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
        status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()
    });
    child.kill().and_then(|()| child.wait()).expect("its end");
    (time, peak.map(|kibibytes| kibibytes * 1024.0 / 1e6))
}

pub fn first_frame() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/sample-data/unemployment-monthly.csv");
    if Command::new("csvlens").arg("--version").output().is_err() {
        return println!("first frame: needs csvlens on the PATH (cargo install csvlens)");
    }
    // The signs are the last words of each program's frame; echo shows what starting any process costs.
    let [ours, theirs, floor] = medians(
        41,
        [
            &mut || until_shown(BINARY, file, "monthly.csv").0,
            &mut || until_shown("csvlens", file, "monthly.csv").0,
            &mut || until_shown("echo", file, "monthly.csv").0,
        ],
    );
    println!("first frame: {ours:.2} ms, csvlens {theirs:.2} ms, ratio {:.3}; echo {floor:.2} ms", ours / theirs);
}

/// The time from the start of the process to a first chart of a file that takes far longer to read.
pub fn first_chart(path: &str) {
    let megabytes = std::fs::metadata(path).expect("the records").len() / 1_000_000;
    let [first] = medians(11, [&mut || until_shown(BINARY, path, "excess").0]);
    println!("first chart of {megabytes} MB: {first:.0} ms");
}

pub fn bare_loop(path: &str) {
    let (mut reader, mut record, mut sum) =
        (csv::Reader::from_path(path).expect("the file"), csv::StringRecord::new(), 0.0);
    while reader.read_record(&mut record).expect("a record") {
        sum += record.iter().skip(1).map(|field| field.parse::<f64>().expect("a number")).sum::<f64>();
    }
    println!("{sum}");
}

pub fn load() {
    let folder = tempfile::tempdir().expect("a folder");
    for (rows, columns) in [(100_000, 20), (1_000_000, 10)] {
        let path = folder.path().join("table.csv");
        std::fs::write(&path, random_csv(rows, columns)).expect("the table");
        let path = path.to_str().expect("a plain path");
        let run =
            |command: &mut Command| timed(|| assert!(command.stdout(Stdio::null()).status().expect("a run").success()));
        let [ours, bare] = medians(
            11,
            [
                &mut || run(Command::new(BINARY).args(["render", path, "--size", "200x50", "--color", "256"])),
                &mut || run(Command::new(std::env::current_exe().expect("this program")).args([BARE_LOOP, path])),
            ],
        );
        let (cells, peak) = ((rows * columns) as f64, until_shown(BINARY, path, " helps").1.unwrap_or(f64::NAN));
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
