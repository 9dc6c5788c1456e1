//! A log of four hours in the viewer: the time and the bytes that an append or a look into it
//! costs.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::time::Duration;

use super::binary::BINARY;
use super::session::Session;

const SECONDS: usize = 4 * 3600;

fn line(second: usize, item: usize, status: usize) -> String {
    let time = format!(
        "{:02}:{:02}:{:02}",
        8 + second / 3600,
        second / 60 % 60,
        second % 60
    );
    let client = item % 250;
    let browser = "\"https://example.com/shop/\" \"Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko)\"";
    format!(
        "192.0.2.{client} - - [14/Mar/2031:{time} +0000] \"GET /shop/item/{item} HTTP/1.1\" {status} 512 {browser}\n"
    )
}

fn is_settled(screen: &str) -> bool {
    screen.contains("excess") && !screen.contains("partial") && !screen.contains("reading")
}

pub fn run() {
    let folder = tempfile::tempdir().expect("a folder");
    let path = folder.path().join("access.log");
    for records in [1_600_000, 16_000_000] {
        let mut file = BufWriter::new(File::create(&path).expect("the log"));
        let mut append = |lines: &mut dyn Iterator<Item = String>| {
            for line in lines {
                file.write_all(line.as_bytes()).expect("a line");
            }
            file.flush().expect("the log");
        };
        append(&mut (0..records).map(|n| {
            line(
                n * SECONDS / records,
                n * 7 % 1000,
                [200, 200, 200, 304, 404][n % 5],
            )
        }));
        let name = path.to_str().expect("a plain path");
        let size = path.metadata().expect("the log").len() / 1_000_000;
        let start = |more: &[&str]| {
            Session::start(
                BINARY,
                &[&[name, "--rows", "time", "--columns", "status"], more].concat(),
            )
        };
        let step = |viewer: &mut Session, what: &str, keys: &str, test: &dyn Fn(&str) -> bool| {
            let before = if keys.is_empty() && what.starts_with("first") {
                0.0
            } else {
                viewer.megabytes_read()
            };
            let time = viewer.send(keys).until(test);
            let read = viewer.megabytes_read() - before;
            println!(
                "{size} MB, {what}: {time:.0?}, {read:.2} MB read, {:.1}%",
                read * 100.0 / size as f64
            );
        };
        let mut viewer = start(&["--by", "5min"]);
        step(&mut viewer, "first reading", "", &|screen| {
            is_settled(screen) && screen.contains("11:55")
        });
        viewer
            .send("Gkz")
            .until(|screen| screen.contains("11:50 · ") && !screen.contains("48 rows"));
        step(&mut viewer, "five minutes opened", "z", &|screen| {
            screen.contains("11:54")
        });
        viewer.until(is_settled);
        step(&mut viewer, "their first records", ".k\r", &|screen| {
            screen.contains("HTTP/1.1")
        });
        for (more, status) in [
            (&["--watch"][..], 500),
            (&["--watch", "--last", "10min"], 503),
        ] {
            let mut viewer = start(more);
            viewer.until(|screen| is_settled(screen) && screen.contains("live"));
            let used = viewer.milliseconds_used();
            let read = viewer.megabytes_read();
            std::thread::sleep(Duration::from_secs(2));
            let idle = viewer.milliseconds_used();
            append(&mut (0..5000).map(|n| line(SECONDS + status - 500, n, status)));
            viewer.sees(&status.to_string());
            let busy = viewer.milliseconds_used() - idle;
            let read = viewer.megabytes_read() - read;
            println!(
                "{size} MB, {more:?}: idle for 2 s {:.1} ms; 1 MB appended {busy:.0} ms, {read:.2} MB read",
                idle - used
            );
        }
    }
}
