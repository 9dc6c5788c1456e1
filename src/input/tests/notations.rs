//! A cell has one value, whether it is drawn, compared or put in a band.

use crate::input::total_sieve::TotalSieve;
use proptest::prelude::*;

use super::*;
use crate::input::words::{WORDS, says_total};
use crate::testing::seeded;

/// Writes a whole number of thousands and a rest in one of the ways that people do, and returns its
/// value.
fn written(notation: usize, thousands: u32, rest: u32) -> (String, f64) {
    let whole = f64::from(1000 * thousands + rest);
    let grouped = |mark: &str| match thousands {
        0 => rest.to_string(),
        _ => format!("{thousands}{mark}{rest:03}"),
    };
    match notation {
        0 => (grouped("."), whole),
        1 => (grouped(","), whole),
        2 => (format!("{},5", grouped(".")), whole + 0.5),
        3 => (format!("{} kg", grouped(" ")), whole),
        4 => (
            format!("${}K", thousands + rest),
            f64::from(thousands + rest) * 1000.0,
        ),
        5 => (
            format!("{}K", thousands + rest),
            f64::from(thousands + rest) * 1024.0,
        ),
        6 => (format!("{} p", grouped("'")), whole),
        _ => (format!("{}.25 €", grouped(",")), whole + 0.25),
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn conditions_and_bands_go_by_the_drawn_value(
        notation in 0..8_usize,
        numbers in prop::collection::vec((0..9_u32, 1..1000_u32), 3..9),
        pick in 0..3_usize,
    ) {
        // A value in the hundreds shows that `1.250` is thousands.
        let numbers = numbers.into_iter().chain([(0, 375)]);
        let cells =
            Vec::from_iter(numbers.map(|(thousands, rest)| written(notation, thousands, rest)));
        let lines = cells
            .iter()
            .zip('a'..)
            .map(|((text, _), key)| format!("{key};{text};1\n"));
        let text = format!("k;v;n\n{}", lines.collect::<String>());
        let table =
            |arguments: &str| load(&text, &given(&format!("--keep-totals {arguments}"))).table;

        let drawn = table("--rows k --values v");
        prop_assert_eq!(
            drawn.row_sums(),
            Vec::from_iter(cells.iter().map(|cell| cell.1))
        );
        let bound = cells[pick].1;
        let passing = cells.iter().filter(|cell| cell.1 >= bound).count() as f64;
        prop_assert_eq!(
            table(&format!("--rows k --values n --where v>={bound}")).total(),
            passing
        );
        let bands = table(&format!("--values n --bins v=0,{bound},1e9"));
        prop_assert_eq!(bands.row_sums(), [cells.len() as f64 - passing, passing]);
    }
}

#[test]
fn units_and_missing_words_bind_conditions_too() {
    let jobs = "job,took,n\na,45s,1\nb,1990s,2\nc,2000s,3\nd,3456s,4\n";
    check_with(
        &given("--rows job --values n --where took>=2000s"),
        jobs,
        "n / c 3 / d 4",
        "",
    );
    let money = "k,a,n\nx,$2M,1\ny,$3M,2\n";
    check_with(
        &given("--rows k --values n --where a<=2M"),
        money,
        "n / x 1",
        "",
    );
    check_with(
        &given("--missing 999"),
        "k,a,b\nx,999,1\ny,5,999.0\n",
        "a|b / x 0 1 / y 5 0",
        "2 blank or missing",
    );

    let weights = "weight,n\n5 kg,1\n15 kg,2\n900 g,4\n";
    check_with(
        &given("--bins weight=0,10,20 --values n"),
        weights,
        "n / 0-9 1 / 10-19 2 / 900 g 4",
        "",
    );
    refused(
        weights.as_bytes(),
        &given("--rows weight --values n --where weight>10"),
        &["900 g", "another unit"],
    );
    refused(
        &b"kg;n\n1,250;1\n2,500;1\n"[..],
        &given("--bins kg --values n"),
        &["--decimal"],
    );
}

#[test]
fn too_many_bands_are_refused() {
    refused(
        &b"x,y\n1,1\n9999,9999\n"[..],
        &given("--bins x=1 --bins y=1"),
        &["25000000 cells"],
    );
    let late = format!(
        "x\n{}{}",
        "1\n".repeat(20_001),
        String::from_iter((0..10_002).map(|x| format!("{x}\n")))
    );
    refused(
        late.as_bytes(),
        &given("--bins x=1 --gaps skip"),
        &["10000 bands"],
    );
}

#[test]
fn bad_records_on_one_line_are_each_skipped() {
    let json = r#"[{"k":"a","n":1},{"k":"b","n":"lots"},{"k":"c","n":"heaps"},{"k":"d","n":2}]"#;
    check_with(
        &given("--rows k --values n --skip-bad"),
        json,
        "n / a 1 / d 2",
        "skipped 2 bad records",
    );
    check_with(
        &given("--skip-rows 1"),
        r#"[{"k":"a","n":1},{"k":"b","n":2}]"#,
        "n / a 1 / b 2",
        "--skip-rows does nothing",
    );
}

#[test]
fn the_sieve_passes_every_name_of_a_total() {
    let words = WORDS.iter().flat_map(|words| words.split_whitespace());
    let spellings = words.flat_map(|word| {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        [
            word.to_owned(),
            format!("({})", word.to_uppercase()),
            format!("2031 {}{rest}", first.to_uppercase()),
        ]
    });
    let totals: Vec<_> = spellings.filter(|label| says_total(label)).collect();
    assert!(totals.len() > 90);
    for label in totals {
        assert!(TotalSieve::default().passes(&label), "{label}");
    }
    assert!(!TotalSieve::default().passes("Oslo"));
}

#[test]
fn colons_are_compared_as_durations_and_a_missing_number_may_have_a_decimal_comma() {
    let hours = "who,worked\na,8:30\nb,26:15\nc,7:45\n";
    assert_eq!(
        summary(&load(hours, &given("--values worked --where worked>8:00")).table),
        "worked / a 8.5 / b 26.25"
    );
    let readings = "k;v\na;1,5\nb;99,9\nc;9\n";
    assert_eq!(load(readings, &given("--missing 99,9")).table.total(), 10.5);
}
