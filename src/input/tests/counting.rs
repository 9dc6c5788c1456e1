//! Bands, lists and answers, each against a plain second computation.

use std::collections::BTreeMap;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::parallel::Workers;
use super::{check_with, given, refused};
use crate::input::{ChartCell, Input, ReadOptions, Reading, list_records, read_watched};
use crate::table::{Dimension, Table};

const ANSWERS: [&str; 5] = ["Agree", "Disagree", "Neutral", "Не знаю", ""];

struct Person {
    team: &'static str,
    tenths: i64,
    ways: Vec<&'static str>,
    answers: [&'static str; 3],
}

fn people(count: usize) -> (Vec<Person>, String) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(count as u64);
    let people: Vec<_> = (0..count)
        .map(|_| Person {
            team: ["Sales", "営業", "Paid"].choose(&mut random).unwrap(),
            tenths: random.random_range(-25..70),
            ways: (0..random.random_range(0..4))
                .map(|_| *["bus", "vélo", "on foot"].choose(&mut random).unwrap())
                .collect(),
            answers: [(); 3].map(|()| *ANSWERS.choose(&mut random).unwrap()),
        })
        .collect();
    let line = |it: &Person| {
        format!(
            "{},{:.1},{},{}\n",
            it.team,
            it.tenths as f64 / 10.0,
            it.ways.join("; "),
            it.answers.join(",")
        )
    };
    let text = format!(
        "team,score,ways,Quiet,Clean,Cheap\n{}",
        String::from_iter(people.iter().map(line))
    );
    (people, text)
}

fn read(text: &str, options: &ReadOptions) -> Reading {
    read_watched(Input::of(text.as_bytes()), options, &mut Workers(2))
        .unwrap_or_else(|it| panic!("{}: {}", options.arguments(), it.error))
}

fn cells(table: &Table) -> BTreeMap<[String; 2], f64> {
    let all =
        (0..table.rows()).flat_map(|row| (0..table.columns()).map(move |stream| (row, stream)));
    let cell = |(row, stream)| {
        (
            [table.row_label(row), table.column_label(stream)].map(String::from),
            table.value(row, stream),
        )
    };
    all.map(cell).filter(|(_, value)| *value > 0.0).collect()
}

#[test]
fn each_cut_counts_as_a_plain_loop_does() {
    type Labels = fn(&Person) -> Vec<[String; 2]>;
    let width: Labels = |it| {
        let [low, high] = [0, 3].map(|more| (it.tenths.div_euclid(3) * 3 + more) as f64 / 10.0);
        vec![[
            format!("{low}{}{high}", if low < 0.0 { " to " } else { "-" }),
            it.team.into(),
        ]]
    };
    let edges: Labels = |it| {
        let band = ["<0.1", "0.1-0.5", "0.5-2", "2+"]
            [[1, 5, 20].iter().filter(|&&edge| it.tenths >= edge).count()];
        vec![[it.team.into(), band.into()]]
    };
    let items: Labels = |it| {
        let ways = std::collections::BTreeSet::from_iter(
            it.ways
                .iter()
                .copied()
                .chain(it.ways.is_empty().then_some("(blank)")),
        );
        ways.into_iter()
            .map(|way| [way.into(), it.team.into()])
            .collect()
    };
    let answers: Labels = |it| {
        let pairs = ["Quiet", "Clean", "Cheap"]
            .into_iter()
            .zip(it.answers)
            .filter(|(_, answer)| !answer.is_empty());
        pairs
            .map(|(question, answer)| [question.into(), answer.into()])
            .collect()
    };
    for count in [40, 45_000] {
        let (people, text) = people(count);
        for (arguments, labels) in [
            ("--rows score --columns team --bins score=0.3", width),
            ("--rows team --bins score=0.1,0.5,2", edges),
            ("--split 'ways=;' --columns team", items),
            ("--answers Quiet..Cheap", answers),
        ] {
            let mut wanted = BTreeMap::new();
            for cell in people.iter().flat_map(labels) {
                *wanted.entry(cell).or_insert(0.0) += 1.0;
            }
            let Reading { table, survey, .. } = read(&text, &given(arguments));
            assert_eq!(cells(&table), wanted, "{arguments}");
            let printed = survey.options(&survey.recipe).arguments();
            assert_eq!(read(&text, &given(&printed)).table, table, "{printed}");
        }
    }
}

#[test]
fn the_parts_of_a_cut_cell_add_up() {
    let (_, text) = people(150);
    for arguments in [
        "--rows score --columns team --bins score",
        "--rows score --columns Quiet --bins score=0.7 --transpose",
        "--rows ways --split 'ways=;' --bins score=-1,0,2.5",
        "--answers Quiet..Cheap",
        "--answers Quiet..Cheap --top 2",
        "--answers ways,Quiet --split 'ways=;' --transpose",
    ] {
        let Reading { table, survey, .. } = read(&text, &given(arguments));
        for ([row, stream], value) in cells(&table) {
            let place = ChartCell {
                table: &table,
                labels: [&row, &stream],
            };
            let total = |recipe| read(&text, &survey.options(&recipe)).table.total();
            let own = survey.options(&survey.only(&place, &Dimension::BOTH).unwrap());
            let mut records = 0.0;
            let mut count = |line: Option<crate::input::Position>, _: &str| {
                records += f64::from(line.is_some());
                true
            };
            list_records(Input::of(text.as_bytes()), &own, &mut count).unwrap();
            assert_eq!(
                [records, total(survey.broken_down(&place, 5).unwrap())],
                [value; 2],
                "{}",
                own.arguments()
            );
            for (side, label) in Dimension::BOTH.into_iter().zip([&row, &stream]) {
                let line = cells(&table)
                    .into_iter()
                    .filter(|(labels, _)| labels[side as usize] == *label);
                let sum: f64 = line.map(|(_, value)| value).sum();
                assert_eq!(
                    total(survey.only(&place, &[side]).unwrap()),
                    sum,
                    "{arguments}: {label}"
                );
                if survey.recipe.banded()[side as usize ^ usize::from(survey.recipe.transpose)] {
                    assert_eq!(
                        total(survey.finer_bands(&place).unwrap()),
                        sum,
                        "{arguments}: {label}"
                    );
                }
            }
        }
    }
}

#[test]
fn bands_are_round_in_order_and_keep_their_empty_places() {
    check_with(
        &given("--bins age=10"),
        "age\n47\n20\n29\n",
        "count / 20-29 2 / 30-39 0 / 40-49 1",
        "",
    );
    check_with(
        &given("--bins age=10 --gaps skip"),
        "age\n47\n20\nold\n",
        "count / 20-29 1 / 40-49 1 / old 1",
        "",
    );
    check_with(
        &given("--bins took=10ms,1s"),
        "k,took\na,9ms\nb,10ms\nc,1.5s\n",
        "count / <0.01s 1 / 0.01-1s 1 / 1s+ 1",
        "",
    );
    let bins = |values: &mut dyn Iterator<Item = f64>| {
        let survey = read(
            &format!(
                "x\n{}",
                String::from_iter(values.map(|it| format!("{it:.4}\n")))
            ),
            &given("--bins x"),
        )
        .survey;
        survey.options(&survey.recipe).bins.concat()
    };
    assert_eq!(bins(&mut (18..75).map(f64::from)), "x=10");
    assert_eq!(
        bins(&mut (0..60).map(|step| 0.003 * 1.1_f64.powi(step))),
        "x=0.002,0.005,0.01,0.02,0.05,0.1,0.2,0.5"
    );
}

#[test]
fn bad_cuts_are_refused_by_name() {
    for (arguments, words) in [
        ("--bins n=3,2", "each edge must be above"),
        ("--bins n=0", "above 0"),
        ("--bins n=wide", "as numbers"),
        ("--bins n=0.0001", "more than 10000 bands"),
        ("--bins k", "no numbers"),
        ("--bins nope", "no column \"nope\""),
        ("--rows k --columns j --bins n", "neither rows nor streams"),
        ("--split k", "--split 'k=;'"),
    ] {
        refused(&b"k,j,n\na,x,1\nb,y,900\n"[..], &given(arguments), &[words]);
    }
}

#[test]
fn auto_counts_worded_answers_and_lists_and_only_suggests_codes() {
    let charts = |text: &str| {
        let options = |number| read(text, &given(&format!("--chart {number}"))).survey;
        (1..=options(1).charts)
            .map(options)
            .map(|it| it.options(&it.recipe).arguments())
            .collect::<Vec<_>>()
    };
    let (_, text) = people(60);
    assert_eq!(charts(&text)[0], "--answers Quiet,Clean,Cheap");
    let codes = charts(
        &text
            .replace("Disagree", "1")
            .replace("Neutral", "2")
            .replace("Agree", "3")
            .replace("Не знаю", "4"),
    );
    assert!(
        codes
            .iter()
            .position(|it| it.starts_with("--answers"))
            .is_some_and(|place| place > 0),
        "{codes:?}"
    );
    let ways: String = text
        .lines()
        .map(|it| {
            format!(
                "{}\n",
                Vec::from_iter(it.split(',').step_by(2).take(2)).join(",")
            )
        })
        .collect();
    assert!(
        charts(&ways)[0].contains("--split 'ways=;'"),
        "{:?}",
        charts(&ways)
    );
    let towns = "k,town\n".to_owned()
        + &"a,\"Paris, Texas\"\nb,\"Lima, Ohio\"\na,\"Lima, Ohio\"\nb,\"Austin, Texas\"\n"
            .repeat(5);
    assert!(charts(&towns).iter().all(|it| !it.contains("--split")));
}

#[test]
fn lists_lose_their_brackets_and_one_that_is_not_drawn_is_told_of() {
    let text = "{\"by\":\"x\",\"tags\":[\"a\",\"b\"]}\n{\"by\":\"x\",\"tags\":\"['b']\"}\n";
    super::check_with(
        &given("--rows tags --split tags=, --count"),
        text,
        "count / a 1 / b 2",
        "",
    );
    super::check_with(
        &given("--rows by --split tags=, --where tags!=c --count"),
        text,
        "count / x 3",
        "once for each of its items",
    );
}
