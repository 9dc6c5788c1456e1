//! The table that was given is drawn, and only proof removes any of it.

use rand::seq::IndexedRandom;

use super::*;
use crate::input::Rank;
use crate::input::words::WORDS;

fn warnings(reading: &Reading) -> String {
    reading
        .notices
        .iter()
        .filter(|it| it.rank == Rank::Warning)
        .map(|it| it.text.as_str())
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn no_name_of_a_column_changes_a_table_of_counts() {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(11);
    let words: Vec<_> = WORDS
        .iter()
        .flat_map(|words| words.split_whitespace())
        .collect();
    for (turn, word) in words.iter().enumerate() {
        let rows = random.random_range(3..9);
        let columns = random.random_range(2..6);
        let sizes = [5..60, 10..1000, 1000..90_000][turn % 3].clone();
        let cells: Vec<_> = (0..rows * columns)
            .map(|_| random.random_range::<u32, _>(sizes.clone()))
            .collect();
        // The word stands among other known ones, or among plain ones.
        let mut names: Vec<_> = (0..columns)
            .map(|place| match turn % 2 {
                0 => format!(
                    "{} {}",
                    words.choose(&mut random).unwrap(),
                    ["oak", "ash", "elm", "yew", "fir"][place]
                ),
                _ => ["oak", "ash", "elm", "yew", "fir"][place].into(),
            })
            .collect();
        names[turn % columns] = word.to_string();
        let line = |(row, cells): (usize, &[u32])| {
            format!(
                "plot {row}{}\n",
                String::from_iter(cells.iter().map(|it| format!(",{it}")))
            )
        };
        let text = format!(
            "plot,{}\n{}",
            names.join(","),
            String::from_iter(cells.chunks(columns).enumerate().map(line))
        );
        for mode in ["--auto", "--plain"] {
            let table = read(&text, mode).table;
            assert_eq!(
                (table.rows(), table.columns(), table.total()),
                (rows, columns, cells.iter().sum::<u32>().into()),
                "{mode}\n{text}"
            );
        }
    }
}

#[test]
fn chance_takes_nothing_from_a_clean_table() {
    for (text, total) in [
        (
            "month,Rent,Food\nm1,2000,407\nm2,2000,428\nm3,2000,463\nm4,2000,422\nm5,2050,485\nm6,2050,472\nm7,2050,473\nm8,2050,400\n",
            19_750.0,
        ),
        (
            "plant,A,B,C,D\nfern,1,0,0,1\nmoss,0,1,0,1\nreed,0,0,1,0\nsedge,1,0,0,0\nrush,0,1,0,1\nheath,0,0,1,1\n",
            10.0,
        ),
        (
            "{\"test_heats\": 5.5, \"test_percent_done\": 9.5, \"test_rate_limit\": 4.25}",
            19.25,
        ),
    ] {
        let reading = read(text, "--auto");
        assert_eq!(
            (
                reading.table.total(),
                reading.survey.charts,
                reading.table.rows() > 2
            ),
            (total, 1, true),
            "{text}"
        );
    }
    let peers = cube(
        "owner,month,paid",
        &["Ann", "Bob", "Cy"],
        &["Jan", "Jan", "Feb", "Feb"],
        |who, month, _| format!("{who},{month},400"),
    );
    assert_eq!(
        read(&peers, "--rows month --columns owner --values paid")
            .table
            .total(),
        4800.0
    );
}

#[test]
fn what_is_only_suspected_stays_as_a_doubt_whose_cure_works() {
    let votes = "ward,electorate,valid,Red,Blue,Green\nAu,1510,1003,420,371,212\nBerg,1733,1226,305,640,281\nDorf,980,695,350,222,123\n";
    let hours = "task,Mon,Tue,Wed,Thu\nShift,31,43,26,38\nMixing,13,14,12,15\nBaking,11,13,6,12\nPacking,7,16,10,11\n";
    let money = cube(
        "day,amount,currency",
        &days(4),
        &["usd", "jpy"],
        |day, unit, _| format!("{day},10,{unit}"),
    );
    for (text, given, suspect, kept, cured) in [
        (votes, "", "electorate", 7147.0, 2924.0),
        (hours, "", "Shift", 278.0, 140.0),
        (&money, "--rows day --values amount", "currency", 80.0, 40.0),
    ] {
        let reading = read(text, given);
        assert!(
            warnings(&reading).contains(suspect) && reading.table.total() == kept,
            "{:?}",
            reading.notices
        );
        let after = read(
            text,
            &format!(
                "{given} {}",
                reading.notices[0].overriding.as_ref().unwrap().option()
            ),
        );
        assert_eq!(
            (after.table.total(), warnings(&after)),
            (cured, String::new())
        );
    }
}

#[test]
fn totals_past_the_sample_are_found_too() {
    let value = |place: usize| 1 + place * 7919 % 1009;
    let lines = (0..24_000).map(|place| {
        format!(
            "{},{},item {},{}\n",
            YEARS[place % 5],
            TOWNS[place % 3],
            place / 15,
            value(place)
        )
    });
    let text = format!("year,town,item,n\n{}", String::from_iter(lines));
    let total = (0..24_000).map(value).sum::<usize>() as f64;
    let with_totals = |name: &str, factor: usize| {
        let sum = |cell: usize| factor * (cell..24_000).step_by(15).map(value).sum::<usize>();
        let totals = (0..15).map(|cell| {
            format!(
                "{},{},{name},{}\n",
                YEARS[cell % 5],
                TOWNS[cell % 3],
                sum(cell)
            )
        });
        read(
            &(text.clone() + &String::from_iter(totals)),
            "--rows year --columns town --values n",
        )
    };
    assert_eq!(
        ["Total", ""].map(|name| with_totals(name, 1).table.total()),
        [total; 2]
    );
    let unproved = with_totals("Total", 2);
    assert!(
        unproved.table.total() == 3.0 * total
            && warnings(&unproved).contains("\"Total\" in \"item\"")
    );
}

#[test]
fn a_filter_does_not_change_how_values_are_read() {
    let text = "year;town;n\n2031;Ash;1.250\n2031;Elm;secret\n2032;Ash;2,5\n2032;Elm;secret\n2033;Elm;secret\n";
    let text = format!("{text}{}", "2033;Ash;4\n".repeat(9));
    assert_eq!(
        read(&text, "--rows town --values n --where year=2031")
            .table
            .total(),
        1250.0
    );
}

#[test]
fn every_suggestion_for_random_records_draws_and_its_options_give_it_again() {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(5);
    let kinds: [(&str, &dyn Fn(u32) -> String); 9] = [
        ("day", &|n| {
            format!("2031-{:02}-{:02}", 1 + n % 12, 1 + n % 28)
        }),
        ("year", &|n| (2031 + n % 4).to_string()),
        ("город", &|n| {
            ["Москва", "東京", "Total", ""][n as usize % 4].into()
        }),
        ("kind", &|n| ["a", "b", "c"][n as usize % 3].into()),
        ("unit", &|n| ["kg", "t"][n as usize % 2].into()),
        ("code", &|n| ["-x", "1", "Other"][n as usize % 3].into()),
        ("amount", &|n| n.to_string()),
        ("rate", &|n| format!("{}.5", n % 90)),
        ("change", &|n| (i64::from(n) - 300).to_string()),
    ];
    for _ in 0..150 {
        let width = random.random_range(2..6);
        let columns = Vec::from_iter(kinds.sample(&mut random, width));
        let mut text = columns
            .iter()
            .map(|(name, _)| *name)
            .collect::<Vec<_>>()
            .join(",");
        for _ in 0..random.random_range(3..60) {
            text += &format!(
                "\n{}",
                Vec::from_iter(
                    columns
                        .iter()
                        .map(|(_, cell)| cell(random.random_range(1..999)))
                )
                .join(",")
            );
        }
        let first = read_watched(
            crate::input::Input::of(text.as_bytes()),
            &crate::cli::read_options(&["--auto".into()]),
            &mut (),
        );
        for reading in first.iter().flat_map(|_| suggestions(&text)) {
            assert!(
                read(&text, &format!("--plain {}", options(&reading))).table == reading.table,
                "{}\n{text}",
                options(&reading)
            );
        }
    }
}

#[test]
fn columns_alone_has_its_rows_chosen() {
    assert_eq!(
        options(&read(
            &plain("year,town,n", &YEARS, &TOWNS),
            "--auto --columns town"
        )),
        "--rows year --columns town --values n"
    );
}

#[test]
fn a_total_needs_no_name_and_a_tax_is_no_copy() {
    for (text, total) in [
        (
            "day,town,n\n2031-01-01,N,123\n2031-01-01,S,457\n2031-01-02,N,311\n2031-01-02,S,268\n,,1159\n",
            1159.0,
        ),
        (
            "shop,Jan,Feb,Mar,Q1\nx,112,223,441,776\ny,111,334,58,503\nz,55,99,17,171\n",
            1450.0,
        ),
        (
            "item,cost\nRent,1200\nFood,435\nCar,310\nFun,95\n,2040\n",
            2040.0,
        ),
        (
            "bill,Net,VAT\nA,125,25\nB,340,68\nC,585,117\nD,910,182\n",
            2352.0,
        ),
        ("who,Mon,Tue\nAnn,7:30,8:00\nBob,6:15,7:45\n", 29.5),
    ] {
        assert_eq!(
            ["--auto", "--plain"].map(|mode| read(text, mode).table.total()),
            [total; 2],
            "{text}"
        );
    }
}
