//! Any bytes give a table that can be laid out, or an error that is safe to print.
#![no_main]

use streamtable::{Options, ReadOptions, read, solve};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the options, so that real files serve as seeds.
    let mut options = ReadOptions::default();
    match bytes.len() % 12 {
        0 => options.delimiter = Some(b' '),
        1 => (options.rows, options.columns) = (Some("1".into()), Some("2".into())),
        2 => (options.no_header, options.no_labels) = (true, true),
        3 => (options.transpose, options.top) = (true, Some(2)),
        _ => {}
    }
    match read(bytes, &options) {
        Ok(loaded) => solve(&loaded.table, &Options::default()).unwrap().layout.check().unwrap(),
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});
