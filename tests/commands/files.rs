//! What is written reads back.

use super::{run, run_with};

#[test]
fn layout_gives_the_promised_fields() {
    let layout = run_with("layout", b"City,Coffee,Tea\nOslo,1,3\nLima,2,1\n").json();
    let promised = serde_json::json!({
        "version": 1, "solver": "greedy", "width": 4.0, "height": 2.0, "total_weight": 7.0, "excess_area": 1.0,
        "excess_ratio": 1.0 / 7.0, "splits": 0, "proven": true, "order_proven": null, "lower_bound": null,
        "columns": ["Coffee", "Tea"],
    });
    for (field, value) in promised.as_object().unwrap() {
        assert_eq!(layout.get(field), Some(value), "{field}");
    }
    let cells = [[2.0, 0.0, 2.0], [1.0, 3.0, 4.0]].map(
        |[value, left, right]| serde_json::json!({"value": value, "left": left, "right": right}),
    );
    assert_eq!(
        layout["rows"][1],
        serde_json::json!({"label": "Lima", "height": 1.0, "cells": cells})
    );
}

#[test]
fn csv_and_json_round_trip() {
    for file in [
        "tests/data/messy/labels.csv",
        "tests/data/messy/clean.csv",
        "sample-data/unemployment-yearly.csv",
    ] {
        let [json, csv] = ["json", "csv"]
            .map(|format| run(&format!("render {file} --order total --format {format}")).text());
        assert_eq!(run_with("layout", json.as_bytes()).text(), json, "{file}");
        assert_eq!(
            run_with("render --format csv", json.as_bytes()).text(),
            csv,
            "{file}"
        );
        assert_eq!(
            run_with("layout", csv.as_bytes()).json()["rows"],
            run_with("layout", json.as_bytes()).json()["rows"],
            "{file}"
        );
    }
}

#[test]
fn a_version_1_view_opens_whole() {
    let file = "tests/data/view-v1.json";
    let table =
        "Café,Coffee,Tea,Juice,Cocoa\nLima,8,3,6,2\nOslo,4,2,9,2\nPune,8,9,2,3\nRome,4,2,3,6\n";
    assert_eq!(run(&format!("render {file} --format csv")).text(), table);
    // An option makes it solve again, from the saved order, heights, solver and hidden stream.
    for options in ["", "--seed 1"] {
        let view = run(&format!("layout {file} {options}")).json();
        assert_eq!(
            (&view["solver"], &view["columns"]),
            (&"lp".into(), &["Coffee", "Juice", "Cocoa"].into())
        );
        assert_eq!(
            (&view["rows"][1]["label"], &view["rows"][1]["height"]),
            (&"Oslo".into(), &1.25.into())
        );
    }
}

#[test]
fn damaged_and_newer_views_are_refused() {
    let view = include_str!("../data/view-v1.json");
    run_with("layout", &view.as_bytes()[..200]).fails(1, &["damaged"]);
    run_with(
        "layout",
        view.replace("\"version\": 1", "\"version\": 5").as_bytes(),
    )
    .fails(1, &["newer", "update"]);
}

#[test]
fn the_extension_picks_the_format() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let path = |name: &str| folder.path().join(name);
    let render = |name: &str| {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_streamtable"));
        command
            .args(["render", "--smooth", "-o"])
            .arg(path(name))
            .write_stdin("k,a,b\nx,1,2\n")
            .assert()
    };
    for (name, sign) in [
        ("a.svg", "<svg"),
        ("a.CSV", "x,1,2"),
        ("a.json", "\"version\""),
        ("a.txt", "excess 0.0%"),
    ] {
        render(name).success().stdout("");
        assert!(
            std::fs::read_to_string(path(name)).unwrap().contains(sign),
            "{name}"
        );
    }
    render("a.png").code(1);
    render("missing/a.svg").code(1);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 4);
}

#[test]
fn a_saved_view_keeps_what_its_figure_says() {
    let options =
        "sample-data/cafes.csv --shares --title Cups --caption <Invented> --highlight Tea,Juice";
    let view = run(&format!("layout {options}")).text();
    for format in ["svg", "text"] {
        let figure = run_with(&format!("render - --format {format}"), view.as_bytes()).text();
        assert_eq!(
            figure,
            run(&format!("render {options} --format {format}")).text()
        );
        assert!(
            figure.contains("Cups")
                && figure.contains(if format == "svg" {
                    "&lt;Invented&gt;"
                } else {
                    "<Invented>"
                })
        );
    }
    run("render sample-data/cafes.csv --highlight Tea,Milk").fails(1, &["\"Milk\"", "\"Coffee\""]);
}

#[test]
fn several_files_keep_their_own_decimal_marks_and_may_be_empty() {
    let folder = tempfile::tempdir().unwrap();
    let empty_gzip = b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x03\0\0\0\0\0\0\0\0\0";
    let files: [(&str, &[u8]); 3] = [
        ("a.csv", b"k,v\nx,1.5\n"),
        ("b.gz", empty_gzip),
        ("c.csv", b"k;v\nx;2,5\ny;1.250\n"),
    ];
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_streamtable"));
    command
        .current_dir(&folder)
        .args("render --rows k --values v --format csv".split(' '));
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        command.arg(name);
    }
    command.assert().success().stdout("k,v\nx,4\ny,1250\n");
}
