//! Input that changes while it is drawn: the chart is true, or says why not.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;

const PIVOT: &str = "--rows k --columns s";

fn options(arguments: &str) -> crate::ReadOptions {
    crate::cli::read_options(&shlex::split(arguments).unwrap())
}

fn append(path: &Path, bytes: impl AsRef<[u8]>) {
    File::options()
        .append(true)
        .open(path)
        .unwrap()
        .write_all(bytes.as_ref())
        .unwrap();
}

fn watched(bytes: impl AsRef<[u8]>, arguments: &str) -> (Viewer, PathBuf, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("live.csv");
    fs::write(&path, bytes).unwrap();
    (
        launch(Start {
            watch: true,
            options: options(arguments),
            ..start_file(&path)
        }),
        path,
        folder,
    )
}

#[cfg(unix)]
fn piped(
    first: &str,
    arguments: &str,
    view_options: ViewOptions,
) -> (Viewer, File, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pipe");
    assert!(
        std::process::Command::new("mkfifo")
            .arg(&path)
            .status()
            .unwrap()
            .success()
    );
    let start = Start {
        options: options(arguments),
        view_options,
        timeout: std::time::Duration::ZERO,
        ..start_file(&path)
    };
    let mut viewer = launch(start);
    let mut pipe = File::options().write(true).open(&path).unwrap();
    pipe.write_all(first.as_bytes()).unwrap();
    viewer.sees("excess");
    (viewer, pipe, folder)
}

#[test]
fn a_rotated_log_is_followed_while_the_new_one_grows() {
    let (mut viewer, path, folder) =
        watched(format!("k,s\n{}", "old,p\nolder,q\n".repeat(300)), PIVOT);
    fs::rename(&path, folder.path().join("live.1"))
        .and_then(|()| fs::write(&path, "k,s\n"))
        .unwrap();
    viewer.sees("stopped").until(|viewer| {
        append(&path, "new,p\n");
        viewer.rows() == "new"
    });
    viewer.shows("live").lacks("stopped");
}

#[test]
fn what_new_records_do_to_the_excess_is_not_put_down_to_the_last_move() {
    let (mut viewer, path, _folder) = watched(
        "k,s,v\na,p,1\na,q,1\nb,p,1\nb,q,1\n",
        &format!("{PIVOT} --values v"),
    );
    viewer.press("J").sees("mismatch stays");
    append(&path, "new,p,9\nnew,q,1\n");
    viewer
        .sees("new")
        .shows("moved down")
        .lacks("→")
        .lacks("stays");
}

#[test]
fn a_bad_record_in_a_growing_file_is_skipped_and_counted() {
    let (mut viewer, path, _folder) =
        watched("k,s,v\na,p,1\nb,q,2\n", &format!("{PIVOT} --values v"));
    append(&path, "a,p,-1\na,p,lots\na,p,1,1\nnew,p,5\n");
    assert_eq!(viewer.sees("3 skipped").layout().table().total(), 8.0);
    assert!(
        viewer
            .press("i")
            .shows("from line 4")
            .screen
            .exit_message()
            .options
            .unwrap()
            .contains("--skip-bad")
    );
}

#[test]
fn growing_utf16_is_followed() {
    let encoded = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let (mut viewer, path, _folder) = watched(encoded("\u{feff}k,s\na,p\nb,q\n"), PIVOT);
    append(&path, &encoded("new,p\nne")[..15]);
    viewer.until(|viewer| viewer.rows() == "a b new");
}

#[test]
fn a_half_written_line_is_never_drawn_however_long_it_rests() {
    let (mut viewer, path, _folder) = watched("k,a,b\nx,100,200\ny,300,4", "");
    assert_eq!(viewer.shows("last line unfinished").rows(), "x");
    append(&path, "00\nz,500,6");
    assert_eq!(
        viewer
            .until(|viewer| viewer.rows() == "x y")
            .layout()
            .table()
            .total(),
        1000.0
    );
    viewer.press("r").until(|viewer| viewer.rows() == "x y z");
}

#[cfg(unix)]
#[test]
fn a_pipe_goes_on_past_a_bad_record_and_a_passing_fault_leaves_no_trace() {
    let (mut viewer, mut pipe, _folder) =
        piped("k,s,n\naa,p,x\nbb,q,y\n", PIVOT, ViewOptions::default());
    pipe.write_all(b"aa,p,\"l\n").unwrap();
    viewer.sees("1 skipped");
    pipe.write_all(b"m\"\ncc,q,z\n").unwrap();
    viewer.sees("cc").lacks("never closed").lacks("skipped");
    pipe.write_all(b"bad,1,2,3,4\nlate,p,x\n").unwrap();
    viewer
        .sees("late")
        .press("j")
        .shows("live")
        .shows("1 skipped");
    drop(pipe);
    viewer
        .until(|viewer| !viewer.screen.reader.is_reading())
        .shows("1 skipped");
}

#[cfg(unix)]
#[test]
fn live_json_is_followed_however_long_its_records_are_and_past_a_broken_one() {
    let record = |key: &str| {
        format!(
            "{{\"k\":\"{key}\",\"s\":\"p\",\"{}\":1}}\n",
            "n".repeat(3000)
        )
    };
    let (mut viewer, mut pipe, _folder) = piped(&record("early"), PIVOT, ViewOptions::default());
    pipe.write_all(
        [
            record("early").repeat(800),
            "{\"k\":\n".into(),
            record("late"),
            record("late"),
        ]
        .concat()
        .as_bytes(),
    )
    .unwrap();
    assert_eq!(
        viewer
            .sees("late")
            .shows("1 skipped")
            .layout()
            .table()
            .total(),
        803.0
    );
}

#[cfg(unix)]
#[test]
fn a_late_value_of_a_live_pipe_can_be_kept_alone() {
    let text = format!(
        "k,s\n{}{}",
        "aa,p\nbb,q\n".repeat(150_000),
        "late,p\n".repeat(9)
    );
    let (mut viewer, _pipe, _folder) = piped(&text, PIVOT, ViewOptions::default());
    viewer
        .until(|viewer| viewer.layout().table().total() == 300_009.0)
        .press("d f /")
        .type_in("late")
        .press("Enter o");
    viewer
        .until(|viewer| viewer.rows() == "late")
        .lacks("none of");
}

#[cfg(unix)]
#[test]
fn an_undo_that_needs_a_pipe_that_is_no_longer_kept_is_refused() {
    let (mut viewer, mut pipe, _folder) = piped("k,s\na,p\nb,q\n", PIVOT, ViewOptions::default());
    viewer
        .press("d T q")
        .until(|viewer| viewer.rows() == "p q")
        .screen
        .reader
        .source
        .forget();
    viewer.press("u").shows("cannot change");
    pipe.write_all(b"a,late\n").unwrap();
    viewer
        .until(|viewer| viewer.rows() == "p q late")
        .lacks("stopped");
}

#[cfg(unix)]
#[test]
fn an_order_that_comes_too_late_is_said_to_be_left_out() {
    let (mut viewer, pipe, _folder) = piped(
        "k,a,b\nx,1,9\ny,5,30\n",
        "",
        ViewOptions {
            order: Some(Order::Total),
            ..ViewOptions::default()
        },
    );
    viewer.press("L");
    drop(pipe);
    viewer.sees("--order was left out");
}

/// The cells by their labels, which no arrangement changes.
fn cells(table: &Table) -> std::collections::BTreeMap<(String, String), u64> {
    let places =
        (0..table.rows()).flat_map(|row| (0..table.columns()).map(move |column| (row, column)));
    let cell = |(row, column)| {
        (
            (
                table.row_label(row).into(),
                table.column_label(column).into(),
            ),
            table.value(row, column) as u64,
        )
    };
    places.map(cell).filter(|(_, value)| *value > 0).collect()
}

/// Random keys against random events. The model is the sum of the good records whose lines are
/// whole.
fn follow_at_random(seed: u64, is_pipe: bool) {
    const START: &str = "k,s,v\nra,p,1\nrb,q,2\n";
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let arguments = format!("{PIVOT} --values v");
    let (mut viewer, mut file, path, _folder) = match is_pipe {
        #[cfg(unix)]
        true => Some(piped(START, &arguments, ViewOptions::default()))
            .map(|(viewer, pipe, folder)| (viewer, pipe, PathBuf::new(), folder))
            .unwrap(),
        _ => Some(watched(START, &arguments))
            .map(|(viewer, path, folder)| {
                (
                    viewer,
                    File::options().append(true).open(&path).unwrap(),
                    path,
                    folder,
                )
            })
            .unwrap(),
    };
    let mut text = String::from(START);
    let model = |text: &str| {
        let mut sums = std::collections::BTreeMap::new();
        for line in text[..text.rfind('\n').map_or(0, |last| last + 1)].lines() {
            if let [row, stream, value] = line.split(',').collect::<Vec<_>>()[..]
                && let Ok(value) = value.parse::<u64>()
            {
                *sums.entry((row.to_owned(), stream.to_owned())).or_insert(0) += value;
            }
        }
        sums
    };
    for _ in 0..14 {
        let record = format!(
            "r{},{},{}",
            ["a", "b", "c", "d"].choose(&mut random).unwrap(),
            ["p", "q"][random.random_range(0..2)],
            random.random_range(1..9)
        );
        let ending = if text.ends_with('\n') { "" } else { "7\n" };
        let more = match random.random_range(0..if is_pipe { 4 } else { 6 }) {
            0 | 1 => format!("{ending}{record}\n"),
            2 => format!("{ending}{record}"),
            3 => format!(
                "{ending}{}\n{record}\n",
                ["ra,p,-4", "ra,p,oops", "ra,p,1,2,3"]
                    .choose(&mut random)
                    .unwrap()
            ),
            event => {
                if event == 4 {
                    fs::rename(&path, path.with_extension("1")).unwrap();
                }
                file = File::create(&path).unwrap();
                text.clear();
                if random.random_bool(0.3) {
                    "k,s,v\n".into()
                } else {
                    format!("k,s,v\n{record}\n")
                }
            }
        };
        file.write_all(more.as_bytes()).unwrap();
        text += &more;
        for _ in 0..4 {
            viewer.press(
                [
                    "j", "J", "K", "l", "L", "x", "D", "X", "+", "u", "U", "T", "s",
                ]
                .choose(&mut random)
                .unwrap(),
            );
        }
        let wanted = model(&text);
        viewer.until(|viewer| {
            if wanted.is_empty() {
                viewer.text().contains("stopped")
            } else {
                cells(viewer.screen.document.view().file_table()) == wanted
                    && viewer.screen.reader.fault().is_none()
            }
        });
    }
    if is_pipe {
        drop(file);
        viewer.until(|viewer| !viewer.screen.reader.is_reading());
        assert_eq!(
            cells(viewer.screen.document.view().file_table()),
            model(&format!("{text}\n"))
        );
    }
}

#[test]
fn the_chart_of_a_watched_file_is_what_its_bytes_hold_or_says_why_not() {
    std::thread::scope(|scope| {
        for seed in 0..4 {
            drop(scope.spawn(move || follow_at_random(seed, false)));
        }
    });
}

#[cfg(unix)]
#[test]
fn the_chart_of_a_pipe_is_what_its_bytes_hold() {
    std::thread::scope(|scope| {
        for seed in 0..4 {
            drop(scope.spawn(move || follow_at_random(seed, true)));
        }
    });
}
