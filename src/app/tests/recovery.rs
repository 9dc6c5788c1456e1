//! Work that a dropped connection would lose.

use std::path::PathBuf;

use super::*;

const CITIES: &str = "city,a,b,c\nOslo,1,9,3\nLima,8,2,4\nRome,3,3,9\n";

fn file(text: &str) -> (PathBuf, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), text).unwrap();
    (folder.path().join("t.csv"), folder)
}

#[test]
fn two_viewers_of_one_file_both_keep_their_work() {
    let (path, _folder) = file(CITIES);
    let [mut one, mut other] = [(); 2].map(|()| launch(start_command(&path, "")));
    one.press("J").hang_up();
    other.press("x").hang_up();
    let mut charts = [(); 2].map(|()| {
        let mut viewer = launch(start_command(&path, ""));
        viewer.shows("Restore").change("y").shows("restored");
        format!("{} / {}", viewer.rows(), viewer.streams())
    });
    charts.sort();
    assert_eq!(charts, ["Lima Oslo Rome / a b c", "Oslo Lima Rome / b c"]);
    launch(start_command(&path, "")).lacks("Restore");
}

#[test]
fn moves_inside_an_opened_cell_come_back_with_the_chart_around_it() {
    let line = |n: usize| {
        format!(
            "{},{},{},{}\n",
            ["A", "B", "C", "D"][n % 4],
            ["x", "y", "z"][n % 3],
            ["P", "Q"][n / 5 % 2],
            n % 7 + 1
        )
    };
    let (path, _folder) = file(&format!(
        "city,kind,shop,n\n{}",
        (0..60).map(line).collect::<String>()
    ));
    let mut viewer = launch(start_command(&path, ""));
    let outer = viewer.change("J").layout().clone();
    viewer.change(". 1 g J").hang_up();
    let mut restored = launch(start_command(&path, ""));
    assert_eq!(restored.change("y").layout(), viewer.layout());
    assert_eq!(restored.change("Backspace").layout(), &outer);
}

#[test]
fn a_recovery_that_no_longer_fits_says_why_and_is_kept() {
    let (path, _folder) = file(CITIES);
    launch(start_command(&path, "--rows city --values a,b"))
        .press("J")
        .hang_up();
    std::fs::write(&path, CITIES.replace(",b,", ",bee,")).unwrap();
    launch(start_command(&path, ""))
        .change("y")
        .shows("not restored")
        .shows("\"b\"");
    std::fs::write(&path, CITIES).unwrap();
    assert_eq!(
        launch(start_command(&path, "")).change("y").rows(),
        "Lima Oslo Rome"
    );
}
