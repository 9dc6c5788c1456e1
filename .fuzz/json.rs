//! Any JSON, sound or not, gives a table or an error; what serde_json takes for records has no syntax error.
#![no_main]

use streamtable::{ReadOptions, read};

libfuzzer_sys::fuzz_target!(|value: &str| {
    let mut options = ReadOptions::default();
    options.auto = value.len() % 2 == 1;
    let records = format!("{{\"k\":\"x\",\"n\":1,\"v\":{value}}}\n{{\"k\":\"y\",\"n\":2}}\n");
    let is_sound = serde_json::from_str::<serde_json::Value>(value).is_ok();
    if let Err(error) = read(records.as_bytes(), &options) {
        assert!(
            !(is_sound && error.to_string().contains("the JSON")),
            "{error}"
        );
    }
    let _ = read(format!("{{\"data\":{value}}}").as_bytes(), &options);
});
