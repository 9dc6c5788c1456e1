//! The suggester on invented files.

mod constraints;
mod false_charts;
mod layouts;
mod ranking;
mod roles;
mod sets;
mod tools;
mod totals;
mod whole;

use rand::{RngExt, SeedableRng};

use crate::input::{Reading, read_watched};

fn read(text: &str, arguments: &str) -> Reading {
    let options = crate::cli::read_options(&shlex::split(arguments).unwrap());
    read_watched(crate::input::Input::of(text.as_bytes()), &options, &mut ())
        .unwrap_or_else(|it| panic!("{arguments}: {}", it.error))
}

fn options(reading: &Reading) -> String {
    reading.survey.options(&reading.survey.recipe).arguments()
}

fn suggestions(text: &str) -> Vec<Reading> {
    (1..=read(text, "--auto").survey.charts)
        .map(|number| read(text, &format!("--chart {number}")))
        .collect::<Vec<_>>()
}

fn first(text: &str) -> String {
    options(&read(text, "--auto"))
}

#[track_caller]
fn none_has(text: &str, is_false: impl Fn(&str) -> bool) {
    let all: Vec<_> = suggestions(text).iter().map(options).collect();
    assert!(!all.iter().any(|options| is_false(options)), "{all:#?}");
}

/// A line for each pair of keys, with a value that is the same on every call.
fn cube(
    header: &str,
    ones: &[impl ToString],
    others: &[&str],
    line: impl Fn(String, &str, u32) -> String,
) -> String {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(7);
    let pairs = ones
        .iter()
        .flat_map(|one| others.iter().map(move |other| (one.to_string(), *other)));
    let lines = pairs.map(|(one, other)| line(one, other, random.random_range(1000..9000)) + "\n");
    format!("{header}\n{}", lines.collect::<String>())
}

fn plain(header: &str, ones: &[impl ToString], others: &[&str]) -> String {
    cube(header, ones, others, |one, other, value| {
        format!("{one},{other},{value}")
    })
}

fn days(count: i64) -> Vec<jiff::civil::Date> {
    (0..count)
        .map(|day| jiff::civil::date(2031, 1, 1) + jiff::Span::new().days(day))
        .collect::<Vec<_>>()
}

const YEARS: [u32; 5] = [2031, 2032, 2033, 2034, 2035];
const TOWNS: [&str; 3] = ["Ashby", "Brill", "Cowley"];

fn towns_by(key: &str, [one, other]: [&str; 2]) -> String {
    cube(
        &format!("year,town,{key},value"),
        &YEARS,
        &TOWNS,
        |year, town, value| {
            format!(
                "{year},{town},{one},{value}\n{year},{town},{other},{}",
                value * 7 % 991
            )
        },
    )
}

/// Towns and doors by year, with records that count others again, and the true total.
fn with_overlaps(kind: &str) -> (String, f64) {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(3);
    let mut total = 0;
    let mut text = String::new();
    for (year, town) in YEARS.iter().flat_map(|year| TOWNS.map(|town| (year, town))) {
        let parts = ["Front", "Back", "Side"].map(|door| (door, random.random_range(1000..90_000)));
        let sum: u32 = parts.iter().map(|(_, value)| value).sum();
        total += sum;
        for (door, value) in parts {
            text += &match kind {
                "copy" => format!(
                    "{year},{town},{door},{value},{:.2}\n",
                    f64::from(value) * 1.37
                ),
                "levels" => format!("{year},{town},{door},fine,{value}\n"),
                _ => format!("{year},{town},{door},{value}\n"),
            };
        }
        text += &match kind {
            "total" => format!("{year},{town},Zed,{sum}\n"),
            "blank" => format!("{year},{town},,{sum}\n"),
            "levels" => format!("{year},{town},{town} doors,coarse,{sum}\n"),
            _ => String::new(),
        };
    }
    (text, f64::from(total))
}
