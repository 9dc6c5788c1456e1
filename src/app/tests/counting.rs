//! From files that nobody has counted yet to a chart, key by key.

use super::*;

fn form() -> String {
    std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/sample-data/staff-form.csv"
    ))
    .unwrap()
}

/// Six hours of requests, of which the reports are slow.
fn log(from: usize) -> String {
    let line = |n: usize| {
        let (path, took) = [
            ("/product", 20),
            ("/cart", 45),
            ("/product", 30),
            ("/report", 900),
            ("/product", 25),
        ][n % 5];
        let time = format!(
            "{:02}:{:02}:{:02}",
            8 + n / 360,
            n / 6 % 60,
            n % 6 * 10 + n % 7
        );
        let rt = took + n * 37 % took;
        format!(
            "10.0.0.{} - - [14/Mar/2031:{time} +0000] \"GET {path}/{n} HTTP/1.1\" 200 512 rt={}\n",
            n % 9,
            rt as f64 / 1e3
        )
    };
    (from..from + 1080).map(line).collect()
}

#[test]
fn a_raw_survey_becomes_a_figure_in_twelve_keys() {
    let (mut viewer, folder) = open_text(&form());
    let path = folder.path().join("a.svg");
    viewer
        .sees("Answers by question")
        .change("% o 7 v w")
        .type_in(path.to_str().unwrap())
        .press("Enter")
        .sees("wrote");
    assert_eq!(
        viewer.streams(),
        "Strongly agree Agree Neutral Disagree Strongly disagree"
    );
    assert!(
        std::fs::read_to_string(path)
            .unwrap()
            .contains("paid fairly")
    );
}

#[test]
fn the_panel_cuts_keys_and_z_opens_a_band() {
    let (mut viewer, _folder) = open_with(&form(), "--rows Team --count --plain");
    viewer
        .change("d j b")
        .shows("--columns Age --bins 'Age=5'")
        .change("r")
        .shows("Records by band of Age and Team");
    viewer.change("Esc j z").shows("25 <= Age < 30");
    assert_eq!(viewer.rows(), "25 26 27 28 29");
    viewer
        .change("Backspace d j S")
        .shows("--split")
        .shows("a record may count more")
        .change("j Q")
        .shows("--answers");
    assert_eq!(viewer.layout().table().rows(), 7);
    assert_eq!(viewer.change("Q").layout().table().rows(), 6);
}

#[test]
fn two_logs_lead_to_their_slowest_route_and_its_lines() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["access.log.1", "access.log"].map(|name| folder.path().join(name));
    for (path, from) in paths.iter().zip([0, 1080]) {
        std::fs::write(path, log(from)).unwrap();
    }
    let mut start = start_file(&paths[0]);
    start.source = InputSource::new(Origin::Files(paths.into()));
    start.options.auto = true;
    let mut viewer = launch(start);
    viewer
        .change("C s /")
        .type_in("rt in")
        .change("Enter")
        .shows("band of rt");
    viewer
        .change("G l l l l l l l l l .")
        .shows("1 break it down by route")
        .change("1");
    assert_eq!(viewer.streams(), "/report/:id");
    viewer
        .change(". k Enter")
        .sees("access.log:")
        .shows("GET /report/");
    viewer.change("q w Tab x Enter").shows("several files");
}
