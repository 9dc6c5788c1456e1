//! Whatever keys were pressed, every way back to a chart gives that chart.

use std::path::PathBuf;

use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

const NAMES: [&str; 8] = [
    "Oslo",
    "Zürich",
    "東京",
    "Paris",
    "\"Paris, Texas\"",
    "Texas",
    "Київ",
    "القاهرة",
];
const KEYS: [&str; 26] = [
    "j", "j", "l", "J", "K", "}", "L", "H", "+", "-", "e", "x", "D", "T", "%", "*", "f", ">", "s",
    "3", "7", "o 4", "O 5", "]", "u", "A",
];

/// A wide table. With `warns`, a last column is called a total but is none, which gets a warning.
fn wide(rows: &[[u8; 3]], warns: bool) -> String {
    let mut text = format!("town,tea,jam,ale{}\n", if warns { ",Total" } else { "" });
    for (name, [a, b, c]) in NAMES.iter().zip(rows) {
        let total = if warns {
            format!(
                ",{}",
                2 * (u32::from(*a) + u32::from(*b) + u32::from(*c)) - 1
            )
        } else {
            String::new()
        };
        text += &format!("{name},{a},{b},{c}{total}\n");
    }
    text
}

/// Records of days with gaps between them, and of rates, which auto would average.
fn records(rows: &[[u8; 3]]) -> String {
    let line = |[day, kind, rate]: &[u8; 3]| {
        format!(
            "2031-03-{:02},{},0.{}\n",
            1 + day % 9,
            NAMES[usize::from(kind % 3)],
            10 + rate
        )
    };
    format!(
        "day,kind,rate\n{}",
        rows.iter().chain(rows).map(line).collect::<String>()
    )
}

fn rows() -> impl Strategy<Value = Vec<[u8; 3]>> {
    prop::collection::vec([1..60_u8, 1..60_u8, 1..60_u8], 3..=8)
}

/// A file and the arguments to open it with.
fn inputs() -> impl Strategy<Value = (String, &'static str)> {
    prop_oneof![
        (rows(), any::<bool>()).prop_map(|(rows, warns)| (wide(&rows, warns), "")),
        rows().prop_map(|rows| (wide(&rows, false), "--plain")),
        rows().prop_map(|rows| (
            records(&rows),
            "--rows day --by day --columns kind --values rate --aggregate sum"
        )),
    ]
}

fn keys() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(&KEYS[..]), 1..8).prop_map(|keys| keys.join(" "))
}

fn written(text: &str) -> (PathBuf, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), text).unwrap();
    (folder.path().join("t.csv"), folder)
}

/// The layout's labels, values and geometry, to nine digits, and the highlights.
fn chart(viewer: &Viewer) -> String {
    let layout = viewer.layout();
    let mut text = format!(
        "{} / {} {:?}",
        viewer.rows(),
        viewer.streams(),
        viewer.screen.document.view().notes.highlight
    );
    for row in 0..layout.table().rows() {
        for stream in 0..layout.table().columns() {
            let value = layout.table().value(row, stream);
            let left = layout.left(row, stream);
            text += &format!(
                "\n{value:.6} {:.4} {:.4}",
                left / layout.width(),
                layout.heights()[row] / layout.height()
            );
        }
    }
    text
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_key_and_its_opposite_restore_the_view_and_its_measures(
        rows in rows(),
    ) {
        for warns in [false, true] {
            let (mut viewer, _folder) = open_text(&wide(&rows, warns));
            prop_assert_eq!(viewer.text().contains("Esc keeps"), warns);
            for solver in 0..8 {
                let before = viewer
                    .press(&format!("g {solver}"))
                    .solved()
                    .screen
                    .document
                    .scene()
                    .clone();
                for pair in [
                    "J K", "L H", "x X", "D X g", "T T", "% %", "* *", "f f", "s S", "+ u", "e u",
                    "} u",
                ] {
                    for key in pair.split(' ') {
                        viewer.press(key).solved();
                    }
                    let after = viewer.press("g h h h").screen.document.scene();
                    prop_assert!(
                        after.view.has_layout_of(&before.view),
                        "{pair} under {solver}"
                    );
                    prop_assert_eq!(after.measures, before.measures, "{} under {}", pair, solver);
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_printed_options_give_the_chart_or_say_that_they_cannot(
        (text, arguments) in inputs(),
        keys in keys(),
    ) {
        let (path, _folder) = written(&text);
        let mut viewer = launch(start_command(&path, arguments));
        let message = viewer.change(&keys).screen.exit_message();
        if let Some(remark) = message.remark {
            // Only these keys make something that options may be unable to say.
            prop_assert!(
                remark.contains("only w")
                    && keys.contains(['J', 'K', '}', 'L', 'H', ']', 'f', 'x', 'D', 'T']),
                "{}",
                remark
            );
        } else {
            let options = message.options.unwrap_or(arguments.into());
            prop_assert_eq!(
                chart(launch(start_command(&path, &options)).settle()),
                chart(&viewer),
                "{}",
                options
            );
        }
    }

    #[test]
    fn a_recovery_and_a_saved_view_give_the_chart(
        (text, arguments) in inputs(),
        keys in keys(),
    ) {
        let (path, _folder) = written(&text);
        let mut viewer = launch(start_command(&path, arguments));
        viewer.change(&keys).change("g J");
        prop_assume!(
            viewer
                .screen
                .document
                .history
                .is_unsaved(viewer.screen.document.view())
        );
        viewer.hang_up();
        let mut restored = launch(start_command(&path, arguments));
        prop_assert_eq!(chart(restored.shows("Restore").change("y")), chart(&viewer));

        let saved = path.with_extension("json");
        viewer
            .press("w")
            .type_in(saved.to_str().unwrap())
            .change("Enter");
        let mut reopened = launch(start_command(&saved, ""));
        prop_assert_eq!(chart(&reopened), chart(&viewer));
        prop_assert_eq!(
            chart(reopened.change("X g J")),
            chart(viewer.change("X g J"))
        );
    }
}

#[test]
fn a_sum_stays_a_sum_and_a_name_with_a_comma_hides_no_other() {
    let (path, _folder) = written("city,kind,rate\nA,x,0.5\nA,y,0.25\nB,x,0.1\nB,y,0.3\nA,x,0.2\n");
    let mut viewer = launch(start_command(
        &path,
        "--rows city --values rate --aggregate sum",
    ));
    let options = viewer.change("v").screen.exit_message().options.unwrap();
    assert_eq!(
        launch(start_command(&path, &options)).layout(),
        viewer.layout()
    );

    let (mut viewer, _folder) =
        open_text("k,Paris,Texas,\"Paris, Texas\",Rome\na,1,2,7,4\nb,4,5,6,1\n");
    let message = viewer.change("l l x").screen.exit_message();
    assert!(
        !message.options.unwrap().contains("--drop") && message.remark.unwrap().contains("hiding")
    );

    let (mut viewer, _folder) =
        open_with("a,t\nx,\"p\nq\"\ny,\"q\nr\"\n", "--rows a --split 't=\n'");
    assert!(
        viewer
            .change("v")
            .screen
            .exit_message()
            .remark
            .unwrap()
            .contains("line break")
    );
}
