//! Views that the releases saved.

use assert_cmd::Command;
use serde_json::Value;

/// Whether `new` has all that `old` has. It may have more fields.
fn holds(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old
            .iter()
            .all(|(key, old)| new.get(key).is_some_and(|new| holds(new, old))),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn every_view_that_a_release_saved_opens_whole() {
    let views = Vec::from_iter(
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/released")).unwrap(),
    );
    assert_eq!(views.len(), 13);
    for path in views.into_iter().map(|entry| entry.unwrap().path()) {
        let output = Command::new(env!("CARGO_BIN_EXE_streamtable"))
            .arg("layout")
            .arg(&path)
            .assert()
            .success();
        let [new, old] = [
            output.get_output().stdout.clone(),
            std::fs::read(&path).unwrap(),
        ]
        .map(|bytes| serde_json::from_slice(&bytes).unwrap());
        assert!(holds(&new, &old), "{path:?}");
    }
}
