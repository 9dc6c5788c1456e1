mod truth;

use proptest::prelude::*;
use ratatui::layout::Rect;

use super::course::LESSONS;
use super::edits::Edits;
use super::record::Thinned;
use super::story::{Interaction, Part, Slide};
use super::*;
use crate::draw::Depth;
use crate::draw::marks::Mark;
use crate::terminal::Screen;
use crate::testing::{Driver, options, random_table, sample, seeded, tables, theme};
use crate::view::View;
use crate::{Options, Table, solve};

fn course(table: Table) -> Driver<Course> {
    let theme = theme(Depth::Plain);
    Driver::new(
        Course::new(&View::new(table), &theme).unwrap(),
        theme,
        Rect::new(0, 0, 80, 24),
    )
}

/// Some steps of each part, the last among them.
fn slides(problem: &Problem, parts: &[Part]) -> Vec<Slide> {
    let edits = Edits::new(problem.clone());
    let steps = parts
        .iter()
        .flat_map(|part| (part.steps.saturating_sub(4)..part.steps).map(move |step| (part, step)));
    steps
        .map(|(part, step)| {
            (part.slide)(step, &Interaction::at(part, &edits), &Control::default()).unwrap()
        })
        .collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_last_step_is_the_ordinary_result(
        table in tables(6, 5),
        max_excess in 0.0..0.2,
    ) {
        for solver in Solver::ALL {
            let options = Options {
                max_excess,
                ..options(solver)
            };
            let problem = Problem::new(table.clone(), &options).unwrap();
            let slides = slides(
                &problem,
                &trace(&problem, solver, &Control::default()).unwrap(),
            );
            prop_assert_eq!(
                &slides.last().unwrap().layout,
                &solve(&table, &options).unwrap().layout
            );
            // Greedy's own steps are unfinished by design.
            for slide in slides.iter().filter(|slide| slide.streams.is_none()) {
                prop_assert_eq!(slide.layout.check(), Ok(()));
            }
        }
    }

    #[test]
    fn every_lesson_can_be_told_of_any_table(
        table in tables(5, 4),
    ) {
        let problem = Problem::new(table, &Options::default()).unwrap();
        for make_story in LESSONS[..7]
            .iter()
            .chain(&LESSONS[8..])
            .map(|lesson| lesson.make_story)
        {
            for Slide { text, .. } in slides(
                &problem,
                &make_story(&problem, &Control::default()).unwrap(),
            ) {
                prop_assert!(!text.contains("NaN") && !text.contains("inf"), "{}", text);
            }
        }
    }
}

#[test]
fn each_lesson_has_its_screen() {
    let steps = ["n n n n", "n n n", "] ]", "n", "] ] n", "G", "] ] ] ] a"];
    for (keys, lesson) in steps.into_iter().zip(1..) {
        let screen = course(sample("cafes"))
            .press(&lesson.to_string())
            .settle()
            .press(keys)
            .settle()
            .text();
        insta::assert_snapshot!(format!("lesson_{lesson}"), screen);
    }
}

#[test]
fn one_key_leads_through_the_whole_course_and_every_step_fits() {
    let mut course = course(sample("cafes"));
    let mut screens = Vec::new();
    // The short course ends in the menu, and each lesson in the next.
    for (keys, steps) in [("k", 20..26), ("j", 60..110)] {
        screens.clear();
        course.press(keys);
        while !course
            .press("Enter")
            .settle()
            .text()
            .contains("eight lessons")
        {
            // A cut would show as an ellipsis, and too many words would shrink the picture.
            assert!(
                !course.text().contains('…')
                    && course
                        .text()
                        .lines()
                        .nth(17)
                        .is_some_and(|line| !line.contains(" the "))
            );
            assert!(!screens.contains(&course.text()));
            screens.push(course.text());
        }
        assert!(steps.contains(&screens.len()), "{} steps", screens.len());
    }
}

#[test]
fn the_short_course_is_made_of_the_lessons_own_steps_and_asks_four_questions() {
    let course = course(sample("cafes")).screen;
    let steps = |only| {
        course
            .handout(only, &Control::default())
            .unwrap()
            .lessons
            .into_iter()
            .flat_map(|it| it.steps)
    };
    let all: Vec<_> = steps(None).map(|step| step.slide.text).collect();
    let short = Vec::from_iter(steps(Some(SHORT)));
    let (recap, picked) = short.split_last().unwrap();
    assert!(picked.iter().all(|step| all.contains(&step.slide.text)));
    assert!(recap.slide.text.contains("calm"));
    assert_eq!(
        (
            short.len(),
            short
                .iter()
                .filter(|step| !step.slide.choices.is_empty())
                .count()
        ),
        (21, 4)
    );
}

#[test]
fn the_small_program_is_solved_in_whole_numbers_and_the_solver_is_optional() {
    let mut course = course(sample("cafes"));
    course
        .press("4")
        .settle()
        .shows("x + 4 = W")
        .press("n j Enter")
        .settle()
        .shows("Right: W = 8.")
        .shows("slack of 2");
    let constraints = course.press("n n").settle().shows("TIGHT").text();
    assert!(
        !constraints
            .as_bytes()
            .windows(2)
            .any(|pair| pair[0] == b'.' && pair[1].is_ascii_digit()),
        "{constraints}"
    );
    course
        .press("] ] ]")
        .settle()
        .shows("optional: the solver at work")
        .shows("The rest of this lesson is optional");
}

#[test]
fn the_puzzles_can_be_solved_by_hand_or_by_asking() {
    let mut course = course(sample("cafes"));
    let mut press = |keys: &str| course.press(keys).settle().text();
    press("7");
    assert!(press("] ] ] ]").contains("a | b | c-d-e\n 2 splits. Not yet"));
    assert!(press("j J J").contains("a-c-d-b-e\n 0 splits. SOLVED"));
    assert!(press(".").contains("no longer the puzzle") && press("R e").contains("2 splits"));
    assert!(press("] ] ] + j + j +").contains("Not yet"));
    assert!(press("k k - j j j +").contains("SOLVED"));
    assert!(press("k +").contains("Not yet"));
    assert!(press("] ]").contains("BROKEN") && press("a").contains("SOLVED"));
    let flaw = press("]");
    assert!(
        flaw.contains("5-2-3 BROKEN") && flaw.contains("31.25") && flaw.contains("30.75"),
        "{flaw}"
    );
    assert!(press("G").contains("Not yet"));
    assert!(press("a").contains("20 splits. SOLVED"));
}

#[test]
fn a_prediction_is_answered_by_selection_or_skipped() {
    let mut course = course(sample("cafes"));
    course
        .press("6")
        .settle()
        .press("]")
        .settle()
        .shows("▸ Oslo")
        .press("Enter")
        .settle();
    course
        .shows("You chose Oslo. The answer: Pune.")
        .press("Left")
        .settle()
        .press("Right j Enter")
        .settle()
        .shows("Right: Pune.");
    course
        .press("Left")
        .settle()
        .press("Space")
        .settle()
        .shows(" The answer: Pune.")
        .lacks("Right:")
        .lacks("chose");
}

#[test]
fn an_edit_tells_the_same_step_again_and_one_key_restores_it() {
    let mut course = course(sample("cafes"));
    let first = course
        .press("2")
        .settle()
        .press("G")
        .settle()
        .shows("at 24: that is the width")
        .text();
    course
        .press("v 1 2 Enter")
        .settle()
        .shows("edited")
        .shows("right alignment")
        .shows("at 25: that is");
    course
        .press("v x Enter")
        .settle()
        .shows("type a number")
        .press("+ + + +")
        .settle()
        .shows("value 12, height 2");
    let moved = course
        .press("J ,")
        .settle()
        .shows("value 11, height 2")
        .text();
    assert!(moved.find("Lima").unwrap() < moved.find("Oslo").unwrap());
    course
        .press("3")
        .settle()
        .shows("edited")
        .press("R 2")
        .settle()
        .press("G")
        .settle();
    assert_eq!(course.text(), first);
}

#[test]
fn a_question_stays_with_its_cell_through_edits() {
    let mut course = course(sample("cafes"));
    course
        .press("2")
        .settle()
        .press("] ]")
        .settle()
        .shows("Lima's Cocoa is 2 wide")
        .shows("the one above");
    course
        .press("e j l l v 9 Enter")
        .settle()
        .shows("Lima's Cocoa is 9 wide");
    course
        .press("K")
        .settle()
        .shows("Lima's Cocoa is 9 wide")
        .lacks("the one above");
}

#[test]
fn the_page_holds_every_lesson_and_labels_stay_text() {
    let labels = ["<script>a</script>", "\"&amp;", "</svg><b>"];
    let table = Table::new(
        labels,
        labels
            .into_iter()
            .zip([[1.0, 5.0, 2.0], [7.0, 1.0, 1.0], [2.0, 2.0, 6.0]]),
    )
    .unwrap();
    let handout = course(table)
        .screen
        .handout(None, &Control::default())
        .unwrap();
    let mut page = Vec::new();
    handout.write_page(&mut page, "<i>").unwrap();
    let page = String::from_utf8(page).unwrap();
    let document =
        roxmltree::Document::parse(page.strip_prefix("<!DOCTYPE html>").unwrap()).unwrap();
    let has =
        |node: roxmltree::Node, tag: &str| node.descendants().any(|inner| inner.has_tag_name(tag));
    let lessons = document
        .descendants()
        .filter(|node| node.has_tag_name("article"));
    assert_eq!(
        lessons
            .filter(|&lesson| has(lesson, "details") && has(lesson, "svg"))
            .count(),
        8
    );
    assert!(
        !["script", "b", "i", "link", "img"]
            .iter()
            .any(|tag| has(document.root(), tag))
            && !page.contains("http")
    );
    assert!(
        document
            .descendants()
            .any(|node| node.text() == Some(labels[0]))
    );
}

#[test]
fn steps_jump_and_play_to_the_end() {
    let mut course = course(sample("cafes"));
    course
        .press("2")
        .settle()
        .press("] ] ] Right [")
        .settle()
        .shows("column 3 of 4")
        .shows("downward sweep of Cocoa");
    course
        .press("] > > > >")
        .shows("▶ 0.2 s")
        .settle()
        .shows("step 13 of 13")
        .lacks("▶");
    assert!(course.press("q").shows("eight").press("q").screen.is_done());
}

#[test]
fn lessons_take_every_small_size() {
    let mut course = course(sample("cafes"));
    for keys in [
        "j", "1", "6 G", "2 n n", "4 n", "5 n", "5 ] ]", "7 n", "0", "2 e", "v", "Esc ?",
    ] {
        course.press(keys).settle();
        for (width, height) in (1..=14)
            .chain([49, 50, 70])
            .flat_map(|width| (1..=14).map(move |height| (width, height)))
        {
            course.resize(width, height);
            assert_eq!(course.text().lines().count(), usize::from(height));
        }
    }
}

#[test]
fn a_large_table_is_shown_a_few_rows_at_a_time() {
    let mut course = course(random_table(3000, 6, 0.0, 1));
    let before = course
        .press("5")
        .settle()
        .press("] ] ] n n n")
        .settle()
        .shows("round 2")
        .shows("rows ")
        .text();
    assert_ne!(course.press("j").settle().text(), before);
}

#[test]
fn thinning_keeps_evenly_spaced_items() {
    let mut thinned = Thinned::default();
    for item in 0..100 {
        thinned.offer(5, || item);
    }
    assert_eq!(
        (thinned.kept, thinned.count),
        (vec![(0, 0), (32, 32), (64, 64), (96, 96)], 100)
    );
}

#[test]
fn the_teachers_page_has_the_command_table() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/teaching.md")).unwrap();
    let table = super::keys::KEYMAP.markdown();
    assert!(
        page.contains(&table),
        "docs/teaching.md should hold:\n{table}"
    );
}
