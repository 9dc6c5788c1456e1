//! The sheet of charts, picks, and the fixes of a refusal.

use proptest::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use ratatui::layout::Position;

use super::*;
use crate::input::{self, Side, Topic};
use crate::terminal::{Gesture, Mouse, Screen};
use crate::testing::seeded;

/// Orders over the years from 2031 on, in the order of time.
fn orders(count: usize, seed: u64) -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let line = |at: usize| {
        let day = jiff::civil::date(2031, 1, 1) + jiff::Span::new().days((730 * at / count) as i64);
        let [shop, kind, paid] = [
            &["Ash", "Elm", "Ива", "松"][..],
            &["tea", "pie", "jam"],
            &["card", "cash"],
        ]
        .map(|names| names[random.random_range(0..names.len())]);
        format!(
            "{day},{shop},{kind},{paid},{},{}\n",
            random.random_range(1..90),
            random.random_range(1..2000)
        )
    };
    std::iter::once("day,shop,kind,paid,amount,grams\n".into())
        .chain((0..count).map(line))
        .collect()
}

#[test]
fn the_sheet_shows_six_charts_and_a_pick_stays_for_tab() {
    let (mut viewer, _folder) = open_text(&orders(400, 1));
    let first = viewer.shows("C charts").layout().clone();
    viewer
        .change("C")
        .shows("Suggested charts")
        .shows("▸1 ")
        .shows(" 6 ")
        .lacks(" 7 ");
    viewer
        .change("s")
        .shows("Other streams")
        .shows("no streams")
        .change("/")
        .type_in("paid")
        .change("Enter");
    let picked = viewer.layout().clone();
    for _ in 0..4 {
        assert!(
            ["card cash", "cash card"].contains(&viewer.change("Tab").streams().as_str()),
            "{}",
            viewer.text()
        );
    }
    viewer.change("C").shows("around your picks").change("Esc");
    assert_eq!(viewer.change("u u u u").layout(), &picked);
    assert_eq!(viewer.change("u").layout(), &first);
}

#[test]
fn filters_and_the_panels_picks_stay_too() {
    let (mut viewer, _folder) = open_text(&orders(400, 2));
    viewer.change("d / k i n Enter r j f o Esc Esc");
    for _ in 0..3 {
        viewer.change("Tab").shows("paid = ");
        assert!(viewer.rows().contains("jam"), "{}", viewer.text());
    }
}

#[test]
fn values_and_periods_are_offered_and_keys_may_run_ahead() {
    let (mut viewer, _folder) = open_text(&orders(400, 3));
    viewer
        .change("C v")
        .shows("number of records")
        .shows("mean of ")
        .change("r")
        .shows("day by ")
        .change("Esc");
    for key in "Cv/records".chars() {
        viewer
            .screen
            .handle(Gesture::Key(crate::terminal::Key::Char(key)));
    }
    assert_eq!(viewer.change("Enter").layout().table().total(), 400.0);
}

#[test]
fn the_sheet_works_by_mouse_and_as_a_list() {
    let (mut viewer, _folder) = open_text(&orders(400, 4));
    let second = viewer.change("Tab").layout().table().clone();
    viewer
        .change("u C")
        .screen
        .handle(Gesture::Mouse(Mouse::Press, Position::new(35, 5)));
    viewer.frame();
    assert_eq!(viewer.settle().layout().table(), &second);
    viewer.change("C").resize(30, 9);
    viewer.settle().shows("▸1 ").shows("\n 6 ").resize(120, 40);
    viewer.settle().shows(" 9 ");
}

#[test]
fn a_large_files_tiles_are_drawn_from_all_over_it() {
    let (mut viewer, _folder) = open_text(&orders(120_000, 5));
    viewer
        .settle()
        .change("C")
        .shows("sample: 2031")
        .shows("… 2032")
        .resize(160, 40);
    viewer.settle().shows("▸1 Sum of amount by month");
}

#[test]
fn other_tables_are_on_the_sheet_and_a_table_in_shape_has_no_hint() {
    let (mut viewer, _folder) =
        open_text("Fruit\nk,a,b\nx,1,2\ny,3,4\n\nNuts\nk,c,d\nx,5,6\ny,7,8\n");
    assert_eq!(
        viewer
            .change("C")
            .shows("table Nuts")
            .change("t 1")
            .streams(),
        "c d"
    );
    open_text("k,a,b\nx,1,2\ny,3,4\n").0.lacks("C charts");
}

#[test]
fn a_separator_that_splits_nothing_is_no_cure() {
    let (mut viewer, _folder) = open_with(
        "shop,a,b\nOslo,10,19\nLima,1,200,34\nRome,31,75\nBern,5,6\n",
        "",
    );
    assert!(
        !viewer
            .shows("--skip-bad")
            .text()
            .contains("another separator")
    );
}

#[test]
fn a_refusal_shows_its_line_and_only_cures_that_work() {
    let text = "town,a,b\nAsh,1,2\nElm,ask the clerk,4\nOak,5,6\nYew,7,8\n";
    let (mut viewer, _folder) = open_with(text, "--values a,b");
    viewer
        .settle()
        .shows("3 │ Elm,ask the clerk,4")
        .shows("1 take it as missing")
        .shows("2 skip bad lines")
        .lacks("separator");
    assert_eq!(viewer.change("1").layout().table().total(), 33.0);
    assert_eq!(
        open_with(text, "--values a,b")
            .0
            .settle()
            .change("2")
            .layout()
            .table()
            .total(),
        29.0
    );
    assert!(
        open_with(text, "--values nowhere")
            .0
            .until(|viewer| viewer.screen.is_done())
            .screen
            .exit_message()
            .failure
            .is_some()
    );
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_tile_is_the_chart_that_taking_it_gives(
        count in 5..300_usize, seed: u64,
        path in prop::collection::vec((0..4_usize, 0..9_usize), 3),
    ) {
        let text = orders(count, seed);
        let read = |options: &crate::ReadOptions| {
            input::read_watched(crate::input::Input::of(text.as_bytes()), options, &mut ())
        };
        let (mut survey, mut picks) = (
            read(&crate::ReadOptions {
                auto: true,
                ..Default::default()
            })
            .unwrap()
            .survey,
            None,
        );
        for (topic, place) in path {
            let topic = [Side::Rows, Side::Streams, Side::Values]
                .get(topic)
                .map_or(Topic::Suggestions, |&side| Topic::Other(side));
            let mut next = None;
            for (index, choice) in survey
                .choices(topic, picks.as_ref())
                .iter()
                .enumerate()
                .take(12)
            {
                let Ok(taken) = survey.take(choice, picks.as_ref()) else {
                    continue;
                };
                let (tile, reading) =
                    (survey.preview(choice, &taken.options), read(&taken.options));
                prop_assert_eq!(
                    tile.ok().map(|it| it.0),
                    reading.as_ref().ok().map(|it| it.table.clone()),
                    "{}",
                    choice.name
                );
                next = reading
                    .ok()
                    .filter(|_| index <= place)
                    .map(|it| (it.survey, taken.picks))
                    .or(next);
            }
            (survey, picks) = next.unwrap_or((survey, picks));
        }
    }
}
