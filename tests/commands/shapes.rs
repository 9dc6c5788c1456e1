//! Each file of `tests/data/shapes` gives the table that its owner expects.

use std::fs;

use assert_cmd::Command;

fn output(arguments: &[&str], more: &[String]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_streamtable"))
        .args(arguments)
        .args(more)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{arguments:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The cells, with a blank corner.
fn grid(text: &str) -> Vec<Vec<&str>> {
    let mut grid: Vec<_> = text
        .lines()
        .map(|line| line.split(',').collect::<Vec<_>>())
        .collect();
    grid[0][0] = "";
    grid
}

fn turned<'a>(grid: &[Vec<&'a str>]) -> Vec<Vec<&'a str>> {
    (0..grid[0].len())
        .map(|column| grid.iter().map(|row| row[column]).collect())
        .collect()
}

#[test]
fn every_shape_reads_as_wanted_and_its_described_options_say_the_same() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/shapes");
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path().display().to_string());
    let inputs: Vec<_> = paths
        .filter(|path| !path.ends_with(".want.csv") && !path.ends_with(".args"))
        .collect();
    assert_eq!(inputs.len(), 38);
    for input in &inputs {
        let stem = input.rsplit_once('.').unwrap().0;
        let options =
            shlex::split(&fs::read_to_string(format!("{stem}.args")).unwrap_or_default()).unwrap();
        let want = fs::read_to_string(format!("{stem}.want.csv")).unwrap();
        let table = |mode: &str, options: &[String]| {
            // Auto sorts bars, which is no part of reading.
            let order: &[&str] = if options.iter().any(|it| it == "--order") {
                &[]
            } else {
                &["--order", "file"]
            };
            output(
                &[&["render", input, "--format", "csv", mode], order].concat(),
                options,
            )
        };
        let want = grid(&want);
        let auto = table("--auto", &options);
        let plain = table("--plain", &options);
        let has_time_across = ["2031", "Jan", "jan"].contains(&want[0][1]);
        let filled: Vec<_> = grid(&auto)
            .into_iter()
            .filter(|row| want.contains(row) || row[1..].iter().any(|cell| *cell != "0"))
            .collect();
        assert_eq!(
            filled,
            if has_time_across {
                turned(&want)
            } else {
                want.clone()
            },
            "{input}"
        );
        assert!(
            grid(&plain) == want
                || turned(&grid(&plain)) == want
                || stem.ends_with("code-as-label"),
            "{input}: {plain}"
        );
        // The order of the rows is no part of reading.
        let (order, options) =
            options.split_at(if options.first().is_some_and(|first| first == "--order") {
                2
            } else {
                0
            });
        let described = output(&["describe", input], options);
        let pasted = shlex::split(described.rsplit_once("options: ").unwrap().1).unwrap();
        assert_eq!(
            table("--plain", &[order, &pasted].concat()),
            auto,
            "{described}"
        );
    }
}
