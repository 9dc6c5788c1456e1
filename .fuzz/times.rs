//! Any text as a time or as a duration is read or refused, by every period.
#![no_main]

use streamtable::{Period, ReadOptions, read};

libfuzzer_sys::fuzz_target!(|cell: &str| {
    let cell = cell.replace('"', "\"\"");
    let text = format!(
        "time;duration\n\"{cell}\";1h\n\"{cell}\";2h\n2031-03-14 09:30:05;3h\n2031-03-14;4h\n2031;\"{cell}\"\n"
    );
    let mut options = ReadOptions::default();
    let periods = [
        Period::Second,
        Period::Hour,
        Period::Week,
        Period::Quarter,
        Period::Decade,
    ];
    (options.delimiter, options.rows, options.by) = (
        Some(b';'),
        Some("time".into()),
        Some(periods[cell.len() % 5]),
    );
    if let Ok(loaded) = read(text.as_bytes(), &options) {
        assert!(loaded.table.total().is_finite());
    }
});
