//! Any bytes give a table that can be laid out, or an error that is safe to print.
#![no_main]

use streamtable::{Options, Period, ReadOptions, read, solve};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the options, so that real files serve as seeds.
    let mut options = ReadOptions::default();
    options.auto = bytes.len() % 2 == 1;
    match bytes.len() % 15 {
        0 => options.delimiter = Some(b' '),
        1 => (options.rows, options.columns) = (Some("1".into()), Some("2".into())),
        2 => (options.no_header, options.no_labels) = (true, true),
        3 => (options.transpose, options.top) = (true, Some(2)),
        4 => (options.rows, options.by) = (Some("1".into()), Some(Period::Week)),
        5 => options.filters = vec!["1>=2031-03".into(), "2!=a,b".into()],
        6 => (options.header_rows, options.top_rows) = (Some(2), Some(1)),
        7 => options.table = Some("2".into()),
        _ => {}
    }
    match read(bytes, &options) {
        Ok(loaded) => solve(&loaded.table, &Options::default())
            .unwrap()
            .layout
            .check()
            .unwrap(),
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});
