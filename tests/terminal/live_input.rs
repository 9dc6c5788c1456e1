//! Choosing what to draw, and drawing while the input arrives.

use std::fs::File;
use std::io::Write;
use std::process::Command;

use super::Terminal;

/// The viewer on a pipe that the test writes to.
fn on_pipe(prefix: &str, options: &str) -> (Terminal, File, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pipe");
    assert!(
        Command::new("mkfifo")
            .arg(&path)
            .status()
            .unwrap()
            .success()
    );
    let terminal = Terminal::run(&format!(
        "{prefix} exec \"$ST\" {options} < {}",
        path.display()
    ));
    (
        terminal,
        File::options().write(true).open(path).unwrap(),
        folder,
    )
}

#[test]
fn raw_records_become_three_charts_that_the_printed_options_give_again() {
    let folder = tempfile::tempdir().unwrap();
    for (index, (keys, options)) in [
        ("pjs", "--rows departure --columns carrier --by quarter"),
        (
            "jrjsjjv",
            "--rows carrier --columns origin --values distance",
        ),
        (
            "jjfojjqjs",
            "--rows departure --columns dest --by month --top 20 --where 'origin=EWR'",
        ),
    ]
    .into_iter()
    .enumerate()
    {
        let path = folder.path().join(format!("{index}.csv"));
        let mut terminal =
            Terminal::run("cat sample-data/flights.csv | \"$ST\" --count --rows departure");
        terminal
            .sees("2013-06")
            .send("d")
            .sees("Column 1 of 6")
            .send(keys)
            .sees(options)
            .until(|terminal| !terminal.text().contains("partial"));
        assert!(
            terminal
                .send(&format!("dw{}\r", path.display()))
                .sees("wrote")
                .send("q")
                .end()
                .success()
        );
        let printed = terminal.text();
        let printed = shlex::split(
            printed
                .split_once("options: ")
                .unwrap()
                .1
                .replace('\n', "")
                .trim(),
        )
        .unwrap();
        let again = Command::new(env!("CARGO_BIN_EXE_streamtable"))
            .args(["render", "sample-data/flights.csv", "--format", "csv"])
            .args(printed)
            .output()
            .unwrap();
        assert_eq!(
            String::from_utf8(again.stdout).unwrap(),
            std::fs::read_to_string(path).unwrap()
        );
    }
}

#[test]
fn a_slow_pipe_is_a_live_chart_that_keeps_its_arrangement() {
    let (mut terminal, mut pipe, _folder) = on_pipe("", "--rows time --columns status --by minute");
    pipe.write_all(b"time,status\n").unwrap();
    terminal.sees("No chart yet");
    pipe.write_all(b"2031-03-14T09:30:01,200\n2031-03-14T09:31:01,200\n")
        .unwrap();
    terminal
        .sees("live, partial")
        .sees("09:31")
        .send("Jw")
        .sees("not written")
        .send("l")
        .sees("09:30 · 200: 1");
    pipe.write_all(b"2031-03-14T09:30:09,404\n2031-03-14T09:30:10,200\n2031-03-14T09:3")
        .unwrap();
    terminal.sees("09:30 · 200: 2").sees("404");
    assert!(terminal.text().find("09:31") < terminal.text().find("09:30"));
    pipe.write_all(b"2:00,200\n").map(|()| drop(pipe)).unwrap();
    terminal
        .sees("09:32")
        .until(|terminal| !terminal.text().contains("partial"));
    assert!(terminal.send("\x03").end().success());
}

#[test]
fn an_endless_pipe_is_drawn_and_can_be_left() {
    let mut terminal = Terminal::run("(echo k,s; yes 'a,x\nb,y') | \"$ST\" --rows k --columns s");
    assert!(
        terminal
            .sees("live, partial")
            .send("jl")
            .sees("b · y")
            .send("q")
            .end()
            .success()
    );
}

#[test]
fn a_late_error_leaves_the_chart_marked_and_is_the_exit_status() {
    let (mut terminal, mut pipe, _folder) = on_pipe("", "");
    pipe.write_all(b"k,a\nx,1\ny,2\n").unwrap();
    terminal.sees("live, partial");
    pipe.write_all(b"z,3,4\n").map(|()| drop(pipe)).unwrap();
    assert_eq!(
        terminal
            .sees("partial, stopped")
            .sees("line 4")
            .send("q")
            .end()
            .exit_code(),
        1
    );
    terminal.sees("error: standard input: line 4");
}

#[test]
fn with_no_room_for_the_pipe_the_chart_stays_and_the_panel_says_why() {
    let (mut terminal, mut pipe, _folder) = on_pipe("TMPDIR=/nowhere", "");
    pipe.write_all(b"k,a,b\nx,1,5\ny,2,1\n")
        .map(|()| drop(pipe))
        .unwrap();
    terminal
        .sees("x · a: 1")
        .send("djv")
        .sees("cannot change")
        .sees("no room")
        .send("d")
        .sees("x · a: 1")
        .send("q")
        .end();
}

#[test]
fn a_command_that_waits_for_input_says_so() {
    let (mut terminal, mut pipe, _folder) = on_pipe("", "render");
    terminal.sees("waiting for input");
    pipe.write_all(b"k,a\nx,1\n").map(|()| drop(pipe)).unwrap();
    assert!(terminal.sees("excess").end().success());
    Terminal::run("SSH_CONNECTION=1 \"$ST\" sample-data/cafes.csv > /dev/null")
        .sees("ssh -t")
        .end();
}
