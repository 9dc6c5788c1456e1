//! A file that changes gives, at every moment, what a first reading of it would.

use std::io::{Seek, Write};
use std::time::Duration;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::cli::read_options;

/// The table and its notices, and how far the reading got in bytes.
fn read(source: &mut InputSource, arguments: &str) -> (String, u64) {
    let extent = Extent {
        is_gradual: false,
        whole_lines: true,
        is_afresh: false,
    };
    let task = source
        .task(&read_options(&shlex::split(arguments).unwrap()), extent)
        .unwrap();
    let outcome = match task.wait(Duration::from_secs(600)) {
        Some(Update::Done(Ok(Contents::Table(reading)))) => {
            format!("{:?}", (reading.table, reading.notices))
        }
        Some(Update::Done(Err(failure))) => failure.error.to_string(),
        _ => panic!("no table"),
    };
    (outcome, task.bytes())
}

fn first_reading(path: &Path, arguments: &str) -> String {
    read(&mut InputSource::new(Origin::File(path.into())), arguments).0
}

/// About 200 bytes, a second after the one before.
fn record(format: &str, n: usize) -> String {
    let path = ["/Москва", "/東京", "/a"][n % 3];
    let pad = "x".repeat(170);
    let time =
        jiff::civil::datetime(2031, 3, 14, 0, 0, 0, 0) + jiff::SignedDuration::from_secs(n as i64);
    match format {
        "csv" if n == 0 => "time,path,bytes,note\n".into(),
        "csv" if n > 90_000 && n.is_multiple_of(7) => {
            format!("{time},{path},{n},\"two\nlines\"\r\n")
        }
        "csv" => format!("{time},{path},{n},{pad}\n"),
        "jsonl" => format!(
            "{{\"time\":\"{time}\",\"path\":\"{path}\",\"bytes\":{n},\"note\":\"{pad}\"}}\n"
        ),
        _ => format!(
            "10.0.0.1 - - [{} +0000] \"GET {path} HTTP/1.1\" 200 {n} \"-\" \"{pad}\"\n",
            time.strftime("%d/%b/%Y:%T")
        ),
    }
}

#[test]
fn appends_cut_anywhere_are_read_alone_and_give_the_table_of_the_whole() {
    let folder = tempfile::tempdir().unwrap();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for (format, arguments) in [
        ("csv", "--rows time --by hour --columns path --values bytes"),
        (
            "jsonl",
            "--rows time --by minute --columns path --last 5min",
        ),
        ("log", "--auto"),
    ] {
        let path = folder.path().join(format);
        std::fs::write(
            &path,
            (0..90_000).map(|n| record(format, n)).collect::<String>(),
        )
        .unwrap();
        let later: String = (90_000..93_000).map(|n| record(format, n)).collect();
        let mut source = InputSource::new(Origin::File(path.clone()));
        let mut rest = later.as_bytes();
        let mut file = File::options().append(true).open(&path).unwrap();
        let mut followed = 0;
        read(&mut source, arguments);
        for most in [3, 300, 300, 5000, 300, 400_000, 300, 5000] {
            file.write_all(rest.split_off(..random.random_range(1..most)).unwrap())
                .unwrap();
            let (table, bytes) = read(&mut source, arguments);
            assert_eq!(table, first_reading(&path, arguments), "{format}");
            followed += usize::from(bytes < most as u64 + 1000);
        }
        // Only a cut inside a record of several lines costs a new reading.
        assert!(
            followed >= if format == "csv" { 5 } else { 8 },
            "{format}: {followed}"
        );
    }
}

#[test]
fn a_file_that_is_edited_cut_or_replaced_is_read_anew() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = "--rows path --values bytes";
    let path = folder.path().join("a.csv");
    let other = folder.path().join("b.csv");
    let text: String = (0..90_000).map(|n| record("csv", n)).collect();
    std::fs::write(&path, &text).unwrap();
    let overwrite = |at: usize, with: &str| {
        let mut file = File::options().write(true).open(&path).unwrap();
        file.seek(io::SeekFrom::Start(at as u64))
            .and_then(|_| file.write_all(with.as_bytes()))
            .unwrap();
    };
    let changes: [&dyn Fn(); 4] = [
        &|| overwrite(text.find(",45001,").unwrap(), ",99999,"),
        &|| overwrite(0, &text.replace("/a,", "/abc,")),
        &|| {
            std::fs::write(&other, text.replace("/a,", "/abcd,"))
                .and_then(|()| std::fs::rename(&other, &path))
                .unwrap();
        },
        &|| std::fs::write(&path, &text[..text.find(",88001,").unwrap()]).unwrap(),
    ];
    let mut source = InputSource::new(Origin::File(path.clone()));
    let mut before = read(&mut source, arguments).0;
    for change in changes {
        change();
        let after = read(&mut source, arguments).0;
        assert!(
            after != before && after == first_reading(&path, arguments),
            "{after}"
        );
        before = after;
    }
}
