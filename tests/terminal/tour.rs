//! Replays docs/tour.md: each command, and then each row of the table under it.

use super::Terminal;

#[test]
fn the_tour_is_true() {
    let root = env!("CARGO_MANIFEST_DIR");
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(
        format!("{root}/sample-data"),
        folder.path().join("sample-data"),
    )
    .unwrap();
    let tour = std::fs::read_to_string(format!("{root}/docs/tour.md")).unwrap();
    for walk in tour.split("```sh\nstreamtable").skip(1) {
        let arguments = walk.lines().next().unwrap();
        let mut terminal = Terminal::run(&format!(
            "cd '{}' && exec \"$ST\"{arguments}",
            folder.path().display()
        ));
        for row in walk.lines().filter(|line| line.starts_with('|')).skip(2) {
            let cells: Vec<_> = row
                .split('|')
                .map(|cell| cell.trim().trim_matches('`'))
                .collect();
            terminal.send(&cells[1].replace('⏎', "\r")).sees(cells[3]);
            terminal.until(|terminal| {
                !["partial", "so far"]
                    .iter()
                    .any(|busy| terminal.text().contains(busy))
            });
        }
        assert!(terminal.end().success(), "{arguments}");
    }
    for (file, words) in [
        ("survey.svg", "Source: made up"),
        ("unhappy.svg", "#cccccc"),
        ("greedy.html", "<details>"),
    ] {
        assert!(
            std::fs::read_to_string(folder.path().join(file))
                .unwrap()
                .contains(words),
            "{file}"
        );
    }
}
