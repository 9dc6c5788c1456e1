//! The fields and routes of logs, and several files as one.

use std::io::Write;
use std::path::PathBuf;

use super::parallel::Workers;
use super::{check_with, given, refused, summary};
use crate::input::{Bytes, Input, read_watched};

fn request(path: &str, tail: &str) -> String {
    format!(
        "10.0.0.1 - - [14/Mar/2031:08:00:00 +0000] \"GET {path} HTTP/1.1\" 200 5 \"-\" \"Bot (a=b)\" {tail}\n"
    )
}

#[test]
fn an_access_log_has_routes_and_fields_after_its_released_columns() {
    let uuid = "/u/123e4567-e89b-12d3-a456-426614174000/cafe/deadbeef0123?x=1";
    let log = [
        ("/p/344", "rt=0.5"),
        ("/p/1958", "rt=\"1.5\""),
        (uuid, "rt=2 status=slow"),
        ("/v2/", "rt=4"),
    ];
    let log: String = log.map(|(path, tail)| request(path, tail)).concat();
    check_with(
        &given("--rows route --values rt"),
        &log,
        "rt / /p/:id 2 / /u/:id/cafe/:id 2 / /v2/ 4",
        "",
    );
    check_with(
        &given("--rows 12 --values bytes --where path~/P/ --where 'path!~19'"),
        &log,
        "bytes / GET 5",
        "",
    );
    check_with(
        &given("--rows field.status --count --where 'rt>1.5' --where rt<4"),
        &log,
        "count / slow 1",
        "",
    );
    refused(
        log.as_bytes(),
        &given("--rows a"),
        &["no column \"a\"", "\"route\", \"rt\""],
    );
}

#[test]
fn programs_log_fields_in_prose_or_as_logfmt() {
    let prose = "2031-03-14 08:00:09 INFO db: done (user=ann, rows=3)\n2031-03-14 08:00:10 WARN db: slow user=\"b \\\"o\\\"\" rows=4\n";
    check_with(
        &given("--rows user --values rows"),
        prose,
        "rows / ann 3 / b \"o\" 4",
        "",
    );
    check_with(&given("--rows level"), prose, "count / INFO 1 / WARN 1", "");
    let logfmt = "at=info path=/ took=12ms\npanic: oops\n  at main\nat=error msg=\"a b=c\" took=1s\nat=info took=3ms\n";
    check_with(
        &given("--rows at --bins took=0.01,1 --gaps skip"),
        logfmt,
        "<0.01s|0.01-1s|1s+ / info 1 1 0 / error 0 0 1",
        "",
    );
    let wide: String = (0..600)
        .map(|line| format!("a{line}=1 b{line}=2\n"))
        .collect();
    refused(
        wide.as_bytes(),
        &given(""),
        &["more than 1000 different fields"],
    );
}

#[test]
fn a_field_that_comes_late_can_be_asked_for_and_is_never_missed() {
    let lines: [fn(usize, bool) -> String; 3] = [
        |n, is_late| {
            request(
                &format!("/{}", n % 2),
                if is_late { "rt=1 late=2" } else { "rt=1" },
            )
        },
        |n, is_late| {
            format!(
                "path=/{} rt=1{}\n",
                n % 2,
                if is_late { " late=2" } else { "" }
            )
        },
        |n, is_late| {
            format!(
                "{{\"path\":\"/{}\"{}}}\n",
                n % 2,
                if is_late { ",\"late\":2" } else { "" }
            )
        },
    ];
    for (line, workers) in lines.into_iter().flat_map(|line| [(line, 0), (line, 2)]) {
        let text: String = (0..40_000).map(|n| line(n, n >= 12_000)).collect();
        let read = |arguments| {
            read_watched(
                Input::of(text.as_bytes()),
                &given(arguments),
                &mut Workers(workers),
            )
        };
        assert_eq!(
            summary(&read("--rows path --values late").unwrap().table),
            "late / /0 28000 / /1 28000"
        );
        assert!(
            read("--rows path --values never")
                .unwrap_err()
                .error
                .to_string()
                .contains("no column \"never\"")
        );
    }
}

fn read_files(files: &[(&str, Vec<u8>)], arguments: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let paths = Vec::<PathBuf>::from_iter(files.iter().map(|(name, _)| folder.path().join(name)));
    for (path, (_, bytes)) in paths.iter().zip(files) {
        std::fs::write(path, bytes).unwrap();
    }
    let input = Input::new(&paths, |file| {
        Ok(Box::new(crate::input::InOrder(&files[file].1[..])) as Bytes<'_>)
    })
    .unwrap();
    let reading = read_watched(input, &given(arguments), &mut Workers(2));
    reading
        .map(|it| summary(&it.table))
        .map_err(|it| it.error.to_string())
}

#[test]
fn several_files_are_one_table_by_the_names_of_their_columns() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed
        .write_all(format!("n;town\n{}", "2;Лима\n1;Oslo\n".repeat(30_000)).as_bytes())
        .unwrap();
    let plain = format!("town,n\n{}", "Oslo,1\n".repeat(50_000)).into_bytes();
    let mut files = vec![
        ("empty", Vec::new()),
        ("a.csv", plain.clone()),
        ("b.gz", packed.finish().unwrap()),
        ("c.csv", plain),
    ];
    assert_eq!(
        read_files(&files, "--rows town").unwrap(),
        "n / Oslo 130000 / Лима 60000"
    );
    let by_file = read_files(&files, "--rows file --columns town --values n");
    assert_eq!(
        by_file.unwrap(),
        "Oslo|Лима / a.csv 50000 0 / b.gz 30000 60000 / c.csv 50000 0"
    );
    for (text, words) in [
        ("town,m\nOslo,1\n", "d.csv: it lacks the column \"n\""),
        ("town,n,m\nOslo,1,2\n", "d.csv: it has a column \"m\""),
        ("town,n\nOslo,1\nOslo,-1\n", "d.csv: line 3, column n"),
        ("town,n\nOslo,1\n\"Oslo,1\n", "d.csv: line 3: a quote"),
    ] {
        files.splice(4.., [("d.csv", text.into())]);
        let error = read_files(&files, "--rows town").unwrap_err();
        assert!(error.starts_with(words), "{error}");
    }
}

#[test]
fn a_log_may_be_one_line_or_begin_inside_an_entry() {
    let entry = |user| format!("2031-03-14 08:00:01 INFO login user={user} n=1\n");
    check_with(
        &given("--rows user --count"),
        entry("Bo"),
        "count / Bo 1",
        "",
    );
    let cut = format!(
        "    at main(App.java:1)\n{}{}",
        entry("'Ann Lee'"),
        entry("'Ann Wu'")
    );
    assert_eq!(
        summary(&super::load(cut, &given("--rows user --count")).table),
        "count / Ann Lee 1 / Ann Wu 1"
    );
}
