//! Commands, options and exit codes.

use std::process::{Command, Stdio};

use unicode_width::UnicodeWidthStr;

use super::{run, run_with};

#[test]
fn without_a_terminal_the_viewer_renders_and_without_input_it_uses_the_sample() {
    let sample = run("");
    assert!(sample.err.contains("built-in sample"));
    assert_eq!(
        sample.text(),
        run("render --auto sample-data/atlantic-storms.csv").text()
    );
    run("render -").fails(1, &["standard input", "empty"]);
}

#[test]
fn render_fills_exactly_its_size() {
    for (options, width, height) in [
        ("", 33, 9),
        ("--bare", 33, 9),
        ("--bare", 1, 1),
        ("", 1, 1),
        ("--smooth", 200, 3),
    ] {
        let text = run(&format!(
            "render tests/data/messy/labels.csv --size {width}x{height} {options}"
        ))
        .text();
        assert_eq!(
            Vec::from_iter(text.lines().map(UnicodeWidthStr::width)),
            vec![width; height],
            "{text}"
        );
    }
}

#[test]
fn render_uses_the_colours_asked_for() {
    let render = |options: &str| {
        run_with(
            &format!("render --bare --size 4x1 {options}"),
            b"k,a,b\nx,1,3\n",
        )
        .text()
    };
    assert_eq!(
        render("--color truecolor --palette #ff0000,#0000ff"),
        "\x1b[48;2;255;0;0m \x1b[48;2;0;0;255m   \x1b[0m\n"
    );
    assert_eq!(
        render("--color 256 --palette #ff0000,#0000ff"),
        "\x1b[48;5;196m \x1b[48;5;21m   \x1b[0m\n"
    );
    assert_eq!([render(""), render("--ascii")], ["█░░░\n", "#:::\n"]);
}

#[test]
fn bad_usage_is_2_and_a_failed_operation_is_1() {
    for options in [
        "--solver best",
        "--size 0x5",
        "--heights 1,-2",
        "--palette red",
        "--count",
        "--top 0",
        "--max-excess nan",
    ] {
        run(&format!("render sample-data/cafes.csv {options}")).fails(2, &["--"]);
    }
    run("layout sample-data/cafes.csv --heights 1,2").fails(1, &["2 heights for 4 rows"]);
    run("layout sample-data/cafes.csv --solver integer --total-height 3")
        .fails(1, &["--total-height"]);
    run("layout missing.csv").fails(1, &["missing.csv"]);
    run("learn 9").fails(1, &["from 1 to 8"]);
}

#[test]
fn a_time_limit_still_gives_a_layout() {
    let table = run("generate random --rows 150 --columns 12").text();
    for solver in ["lp", "heuristic", "optimal", "gp", "integer"] {
        let layout = run_with(
            &format!("layout --solver {solver} --order min-area --time-limit 0"),
            table.as_bytes(),
        )
        .json();
        assert_eq!(
            (&layout["proven"], &layout["splits"]),
            (&false.into(), &0.into()),
            "{solver}"
        );
    }
}

#[test]
fn random_tables_follow_their_seed() {
    let [one, again, other] = [1, 1, 2].map(|seed| {
        run(&format!(
            "generate random --rows 7 --columns 3 --seed {seed}"
        ))
        .text()
    });
    assert!(one == again && one != other);
    assert_eq!(
        Vec::from_iter(one.lines().map(|line| line.split(',').count())),
        [4; 8]
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in [
        "generate random --rows 1000000",
        "render --size 900x900 sample-data/cafes.csv",
        "man",
        "completions zsh",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_streamtable"));
        let output = command
            .args(arguments.split(' '))
            .stdin(Stdio::null())
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &b""[..]),
            "{arguments}"
        );
    }
}

#[test]
fn help_manual_and_completions_know_the_options() {
    assert!(run("--help").text().contains("Examples:"));
    assert_eq!(
        run("--version").text(),
        format!("streamtable {}\n", env!("CARGO_PKG_VERSION"))
    );
    for command in [
        "man",
        "completions bash",
        "completions zsh",
        "completions fish",
    ] {
        let text = run(command).text().replace("\\-", "-");
        assert!(
            ["max-excess", "bare", "triples"]
                .iter()
                .all(|option| text.contains(option)),
            "{command}"
        );
    }
}

#[test]
fn the_lessons_print_as_text_or_as_a_page() {
    let text = run("learn 2 sample-data/cafes.csv").text();
    assert!(
        text.contains("Lima's Cocoa is 2 wide")
            && text.contains("The answer: the one")
            && !text.contains("1. What")
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lesson.html");
    assert_eq!(run(&format!("learn 7 -o {}", path.display())).text(), "");
    assert_eq!(
        std::fs::read_to_string(path)
            .unwrap()
            .matches("SOLVED")
            .count(),
        4
    );
    assert!(
        run("learn --short")
            .text()
            .contains("The short course · Greedy: column 2 of 4")
    );
    run("learn --short 2").fails(1, &["give it or a lesson's number"]);
    run("learn -o lesson.pdf").fails(1, &[".html"]);
}

#[test]
fn the_short_help_fits_a_screen_and_names_only_real_options() {
    let short = run("-h").text();
    let long = run("--help").text();
    assert!(
        short.lines().count() < 24 && short.lines().all(|line| line.len() < 80),
        "{short}"
    );
    assert!(
        short
            .split_whitespace()
            .filter(|word| word.starts_with("--"))
            .all(|option| long.contains(option))
    );
    assert!(long.contains("--first-year") && !run("render -h").text().contains("--first-year"));
}

#[test]
fn a_named_colour_follows_its_stream_between_files() {
    for table in ["k,Reds,Blues\na,1,2\n", "k,Greens,Blues,reds\na,1,2,3\n"] {
        let svg = run_with(
            "render - --format svg --palette Reds=#d00000",
            table.as_bytes(),
        )
        .text();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let red = document
            .descendants()
            .filter(|node| node.attribute("fill") == Some("#d00000"));
        let words: String = red
            .flat_map(|node| node.descendants())
            .filter_map(|node| node.text())
            .collect();
        assert!(
            words.to_lowercase().contains("reds") && !words.contains("Blues"),
            "{svg}"
        );
    }
}

#[test]
fn a_png_is_refused_with_the_command_that_makes_one() {
    run("render sample-data/cafes.csv -o x.png").fails(1, &["rsvg-convert", "x.svg"]);
}
