//! `--format source`.

use std::fs;

use assert_cmd::Command;

use super::run_with;

fn reordered(input: &[u8], order: &str) -> Option<Vec<u8>> {
    let output = Command::new(env!("CARGO_BIN_EXE_streamtable"))
        .args(["render", "--format", "source", "--order", order])
        .write_stdin(input)
        .output()
        .unwrap();
    output.status.success().then_some(output.stdout)
}

fn sorted_lines(bytes: &[u8]) -> Vec<Vec<u8>> {
    let text = encoding_rs::WINDOWS_1252.decode(bytes).0;
    let mut lines: Vec<_> = text
        .split(['\n', '\r'])
        .map(|line| line.as_bytes().to_vec())
        .collect();
    lines.sort();
    lines
}

#[test]
fn every_messy_file_comes_back_as_it_was_or_with_its_records_moved() {
    let mut applied = 0;
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/messy")).unwrap() {
        let path = entry.unwrap().path();
        let table = |bytes: &[u8], order: &str| {
            run_with(&format!("render --format csv --order {order}"), bytes).text()
        };
        let input = fs::read(&path).unwrap();
        let Some(same) = reordered(&input, "file") else {
            continue;
        };
        assert!(same == input, "{path:?}");
        for order in ["total", "label", "min-area"] {
            let moved = reordered(&input, order).unwrap();
            assert_eq!(
                (sorted_lines(&moved), table(&moved, "file")),
                (sorted_lines(&input), table(&input, order)),
                "{path:?}"
            );
        }
        applied += 1;
    }
    assert!(applied >= 18, "{applied}");
}

#[test]
fn all_but_the_drawn_records_stay_in_place() {
    let input = "Title\n\nk,note,a\r\nx,\"two\nlines\",\"1,000.0\"\r\nnone,,0\r\ny,,2000\r\nTotal,,3000\r\nSource: us";
    let moved = "Title\n\nk,note,a\r\ny,,2000\r\nnone,,0\r\nx,\"two\nlines\",\"1,000.0\"\r\nTotal,,3000\r\nSource: us";
    assert_eq!(
        reordered(input.as_bytes(), "total").unwrap(),
        moved.as_bytes()
    );
    assert_eq!(
        reordered(b"{\"k\":\"x\",\"a\":1}\n{\"k\":\"y\",\"a\":2}", "total").unwrap(),
        b"{\"k\":\"y\",\"a\":2}\n{\"k\":\"x\",\"a\":1}"
    );
}

#[test]
fn rows_that_are_no_records_are_refused_with_the_offer_of_csv() {
    for (options, input, why) in [
        ("--rows k", "k,a\nx,1\nx,2\n", "sums"),
        ("--transpose", "k,a\nx,1\n", "turned"),
        (
            "",
            "[{\"k\":\"x\",\"a\":1},\n{\"k\":\"y\",\"a\":2}]",
            "JSON array",
        ),
    ] {
        run_with(
            &format!("render --format source {options}"),
            input.as_bytes(),
        )
        .fails(1, &[why, "--format csv"]);
    }
}

#[cfg(unix)]
#[test]
fn rewriting_a_file_keeps_its_extended_attributes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "k,a,b\nx,1,2\nz,3,5\n").unwrap();
    // Some file systems have none, and then there are none to lose.
    let note = xattr::set(&file, "user.note", b"hi")
        .ok()
        .map(|()| b"hi".to_vec());
    let path = file.path().display();
    let arguments = format!("render {path} --order total --format source -o {path}");
    assert_cmd::Command::new(env!("CARGO_BIN_EXE_streamtable"))
        .args(arguments.split(' '))
        .assert()
        .success();
    assert_eq!(xattr::get(&file, "user.note").ok().flatten(), note);
}
