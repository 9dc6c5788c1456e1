//! After any edits, what a lesson says is true of its pictures, and its answers are those of plain
//! solves.

use proptest::prelude::*;

use super::*;
use crate::layout::Layout;
use crate::support::text::{percent, rounded, value};
use crate::testing::permutations;
use crate::{Heights, Solver};

/// A small table after the keys that a class might press.
fn edited() -> impl Strategy<Value = Edits> {
    (
        2..6_usize,
        1..5_usize,
        any::<u64>(),
        prop::collection::vec((0..4_u8, 0..60_usize, 0..60_usize), 0..8),
    )
        .prop_map(|(rows, columns, seed, keys)| {
            let mut edits = Edits::new(
                Problem::new(random_table(rows, columns, 0.0, seed), &Options::default()).unwrap(),
            );
            for (key, a, b) in keys {
                match key {
                    0 => edits.swap_rows(a % rows, b % rows),
                    1 => edits.change_height(a % rows, if b % 2 == 0 { 1 } else { -1 }),
                    2 => {
                        _ = edits.change_value(
                            a % rows,
                            b % columns,
                            if b % 3 == 0 { 1 } else { -1 },
                        );
                    }
                    _ => {
                        let _ = edits.set_value(a % rows, b % columns, (b / 20 * a) as f64);
                    }
                }
            }
            edits
        })
}

fn told(lesson: usize, edits: &Edits) -> Vec<(String, Slide)> {
    let parts = (LESSONS[lesson + 1].make_story)(&edits.problem, &Control::default()).unwrap();
    let slide = |part: &Part, step| {
        (
            part.title.clone(),
            (part.slide)(step, &Interaction::at(part, edits), &Control::default()).unwrap(),
        )
    };
    parts
        .iter()
        .flat_map(|part| (0..part.steps).map(move |step| slide(part, step)))
        .collect()
}

fn sides(layout: &Layout) -> Vec<f64> {
    let cells = (0..layout.table().rows())
        .flat_map(|row| (0..layout.table().columns()).map(move |stream| (row, stream)));
    cells
        .flat_map(|(row, stream)| [layout.left(row, stream), layout.right(row, stream)])
        .chain([0.0, layout.width()])
        .collect()
}

/// Every number that can be read off the picture, as a lesson would write it.
fn readable(slide: &Slide) -> Vec<String> {
    let layout = &slide.layout;
    let table = slide.layout.table();
    let mut numbers = [
        sides(layout),
        slide.positions.clone(),
        layout.heights().to_vec(),
    ]
    .concat();
    numbers.extend([
        layout.height(),
        layout.height() * layout.width(),
        table.total(),
        layout.measures().excess_area,
        layout.sway(),
    ]);
    for (row, stream) in
        (0..table.rows()).flat_map(|row| (0..table.columns()).map(move |stream| (row, stream)))
    {
        let width = layout.right(row, stream) - layout.left(row, stream);
        numbers.extend([width, width * layout.heights()[row]]);
        numbers.extend((0..=stream).map(|first| {
            (first..=stream)
                .map(|stream| table.value(row, stream))
                .sum::<f64>()
        }));
    }
    let counts = [
        layout.measures().splits,
        table.cells(),
        2 * table.cells() + 1,
    ]
    .map(|count| count.to_string());
    let written = numbers.into_iter().flat_map(|number| {
        [
            rounded(number * (1.0 + 1e-9)),
            rounded(number * (1.0 - 1e-9)),
            value(number),
        ]
    });
    written
        .chain(counts)
        .chain([
            percent(layout.excess_ratio()),
            format!("{}%", rounded((1e6 * layout.excess_ratio()).round() / 1e4)),
        ])
        .collect()
}

/// Those with a point or of two digits; small whole ones count rows and steps.
fn numbers_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text
        .split([' ', '\n'])
        .map(|word| word.trim_end_matches(['.', ',', ':', ';', ')']));
    words.filter(|word| word.len() > 1 && word.starts_with(|first: char| first.is_ascii_digit()))
}

fn plainly(problem: &Problem, order: &[usize], solver: Solver) -> Layout {
    let heights = Heights::Explicit(crate::table::pick(&problem.heights, order));
    solve(
        &problem.table.select_rows(order),
        &Options {
            heights,
            ..options(solver)
        },
    )
    .unwrap()
    .layout
}

fn check_numbers(edits: Edits) {
    for lesson in [0, 1, 2, 3, 4, 5, 7] {
        let slides = told(lesson, &edits);
        let known = std::collections::HashSet::<String>::from_iter(
            slides.iter().flat_map(|(_, slide)| readable(slide)),
        );
        for (title, slide) in &slides {
            // Slack, spans and lost height are differences within the one picture.
            let edges = [
                sides(&slide.layout),
                slides
                    .iter()
                    .flat_map(|(_, other)| other.layout.heights().to_vec())
                    .collect(),
            ];
            let is_difference = |number: &str| {
                let number: f64 = number.replace(',', "").parse().unwrap_or(f64::NAN);
                edges.iter().any(|edges| {
                    edges
                        .iter()
                        .any(|a| edges.iter().any(|b| ((a - b) / number - 1.0).abs() < 6e-4))
                })
            };
            let has_differences = title.starts_with("round") || title.contains("constraints");
            // These tell of the solver's run, or count orders.
            let is_about_the_run =
                ["the solver at work", "streams are easy, rows are hard"].contains(&&**title);
            for number in numbers_in(
                slide
                    .text
                    .split(" it closed ")
                    .next()
                    .unwrap()
                    .rsplit(" it ends: ")
                    .next()
                    .unwrap(),
            ) {
                let is_true = known.contains(number) || has_differences && is_difference(number);
                assert!(
                    is_true || is_about_the_run,
                    "{} in {}: {}",
                    number,
                    title,
                    slide.text
                );
            }
            for &position in &slide.positions {
                let is_near = |side: &f64| (side - position).abs() < 1e-6 * slide.layout.width();
                let marked = slide.marks.iter().filter_map(|mark| {
                    if let Mark::Fill { span, .. } = mark {
                        Some(span.0)
                    } else {
                        None
                    }
                });
                let is_a_side = slides
                    .iter()
                    .flat_map(|(_, other)| sides(&other.layout))
                    .chain(marked)
                    .any(|side| is_near(&side));
                assert!(
                    is_a_side || title == "the question",
                    "{} in {}: {}",
                    position,
                    title,
                    slide.text
                );
            }
        }
    }
}

fn check_answers(edits: Edits) {
    let problem = &*edits.problem;
    let table = &edits.problem.table;
    let given: Vec<_> = (0..table.rows()).collect();
    let streams: Vec<_> = (0..table.columns()).collect();
    let greedy = plainly(problem, &given, Solver::Greedy);
    let row = |name: &str| table.row_labels().iter().position(|label| label == name);
    for lesson in [0, 1, 2, 3, 4, 5, 7] {
        let slides = told(lesson, &edits);
        let place = slides
            .iter()
            .rposition(|(_, slide)| !slide.choices.is_empty())
            .unwrap();
        let question = &slides[place].1;
        let answer = &slides[place + 1].1;
        assert!(question.choices.iter().any(|choice| choice.is_right));
        let most = |key: &dyn Fn(usize) -> f64, words: &str| {
            let best = given.iter().map(|&row| key(row)).fold(0.0, f64::max);
            row(words).map_or(best < 1e-3, |row| {
                best >= 1e-3 && key(row) > best * (1.0 - 1e-4)
            })
        };
        for choice in &question.choices {
            let words = &*choice.words;
            let is_right = match lesson {
                0 => {
                    let packed = plainly(problem, &given, Solver::Packed);
                    let splits = |stream: usize| {
                        given.windows(2).any(|pair| {
                            let [a, b] = [pair[0], pair[1]]
                                .map(|row| (packed.left(row, stream), packed.right(row, stream)));
                            pair.iter().all(|&row| table.value(row, stream) > 0.0)
                                && a.0.max(b.0) > a.1.min(b.1) + 1e-7
                        })
                    };
                    table
                        .column_labels()
                        .iter()
                        .position(|name| name == words)
                        .map_or(packed.measures().splits == 0, splits)
                }
                1 if table.columns() == 1 => most(&|row| greedy.right(row, 0), words),
                1 => {
                    let (Mark::Row(row), stream, placed) = (
                        question.marks[0].clone(),
                        question.streams.unwrap(),
                        &answer.layout,
                    ) else {
                        panic!()
                    };
                    let is_free = placed.left(row, stream) < placed.right(row, stream - 1) + 1e-9;
                    let holds = |other: usize| {
                        other < table.rows()
                            && table.value(other, stream) > 0.0
                            && (placed.left(other, stream) - placed.right(row, stream)).abs() < 1e-9
                    };
                    match words {
                        "no" => is_free || table.value(row, stream) == 0.0,
                        _ => {
                            !is_free
                                && table.value(row, stream) > 0.0
                                && holds(if words.ends_with("above") {
                                    row.wrapping_sub(1)
                                } else {
                                    row + 1
                                })
                        }
                    }
                }
                2 => {
                    let helps = |upper: usize| {
                        let mut order = given.clone();
                        order.swap(upper, upper + 1);
                        plainly(problem, &order, Solver::Greedy).width() < greedy.width() - 1e-7
                    };
                    row(words.split(' ').next().unwrap())
                        .map_or(!(0..table.rows() - 1).any(helps), helps)
                }
                3 => {
                    // The same table with its streams reversed, seen in a mirror.
                    let stream = (table.columns() - 1) / 2;
                    let last = table.columns() - 1;
                    let reversed = Problem {
                        table: table
                            .select_columns(&streams.iter().rev().copied().collect::<Vec<_>>()),
                        ..problem.clone()
                    };
                    let mirror = plainly(&reversed, &given, Solver::Greedy);
                    let room = |row: usize| {
                        mirror.width() - mirror.right(row, last - stream) - greedy.left(row, stream)
                    };
                    most(
                        &|row| {
                            if last > 0 && table.value(row, stream) > 0.0 {
                                room(row)
                            } else {
                                0.0
                            }
                        },
                        words,
                    )
                }
                4 => {
                    let after = slides.iter().rfind(|(title, _)| {
                        slides
                            .get(place + 2)
                            .is_some_and(|first| first.0 == *title && title.starts_with("round"))
                    });
                    let first = &slides[place + 2].1.layout;
                    most(
                        &|row| {
                            after.map_or(0.0, |(_, after)| {
                                1e3 * (first.heights()[row] - after.layout.heights()[row])
                            })
                        },
                        words,
                    )
                }
                5 => most(
                    &|row| plainly(problem, &given, Solver::Optimal).heights()[row],
                    words,
                ),
                _ => {
                    let excess = |table: Table| {
                        solve(
                            &table,
                            &Options {
                                heights: Heights::Proportional,
                                ..Options::default()
                            },
                        )
                        .unwrap()
                        .layout
                        .excess_ratio()
                    };
                    let by_rows = permutations(table.rows())
                        .iter()
                        .map(|order| excess(table.select_rows(order)))
                        .fold(f64::INFINITY, f64::min);
                    let by_streams = permutations(table.columns())
                        .iter()
                        .map(|order| excess(table.select_columns(order)))
                        .fold(f64::INFINITY, f64::min);
                    words
                        == if (by_rows - by_streams).abs() < 1e-9 {
                            "a tie"
                        } else if by_rows < by_streams {
                            "the rows"
                        } else {
                            "the streams"
                        }
                }
            };
            assert_eq!(
                choice.is_right,
                is_right,
                "lesson {}, {}: {}",
                lesson + 1,
                words,
                answer.text
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_number_can_be_read_off_a_picture_of_its_lesson(
        edits in edited(),
    ) {
        check_numbers(edits);
    }

    #[test]
    fn every_lesson_asks_and_its_answer_is_that_of_a_plain_solve(
        edits in edited(),
    ) {
        check_answers(edits);
    }
}
