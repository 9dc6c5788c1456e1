//! Any text in a cell is read or refused, and what Rust reads as a weight is read the same.
#![no_main]

use streamtable::{Decimal, ReadOptions, read};

libfuzzer_sys::fuzz_target!(|cell: &str| {
    let text = format!(
        "key;a;b\nx;1;2\ny;\"{}\";3\nz;4;5\n",
        cell.replace('"', "\"\"")
    );
    for decimal in [None, Some(Decimal::Comma), Some(Decimal::Point)] {
        let mut options = ReadOptions::default();
        (options.delimiter, options.decimal) = (Some(b';'), decimal);
        let loaded = read(text.as_bytes(), &options);
        let plain = cell
            .parse::<f64>()
            .ok()
            .filter(|weight| (1e-100..=1e100).contains(weight));
        if let (Some(weight), Some(Decimal::Point)) = (plain, decimal) {
            assert_eq!(loaded.unwrap().table.value(1, 0), weight);
        }
    }
});
