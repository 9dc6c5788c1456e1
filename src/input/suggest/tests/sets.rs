//! Which columns are drawn together.

use super::*;
use crate::input::plain::Role;

#[test]
fn many_towns_are_one_unit_whatever_stands_in_their_brackets() {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(3);
    let name = |town: u8| {
        format!(
            ",{}{}by ({})",
            char::from(b'A' + town % 26),
            char::from(b'a' + town / 26),
            ["town", "village"][usize::from(!town.is_multiple_of(3))]
        )
    };
    let mut text = format!("tid{}", String::from_iter((0..45).map(name)));
    for year in 1980..2025 {
        text += &format!(
            "\n{year}{}",
            String::from_iter((0..45).map(|_| format!(",{}", random.random_range(20..3000))))
        );
    }
    let survey = read(&text, "--auto").survey;
    assert_eq!(
        (survey.recipe.values.len(), survey.roles[0]),
        (45, Role::Time)
    );
}

#[test]
fn one_part_of_a_total_is_not_drawn_alone() {
    let months = ["January", "February", "March", "April", "May", "June"];
    let text = cube(
        "year,part,boys,girls,total",
        &YEARS,
        &months,
        |year, month, boys| {
            let girls = 1000 + boys * 7 % 8000;
            format!("{year},{month},{boys},{girls},{}", boys + girls)
        },
    );
    assert!(
        !first(&text).contains("boys") || first(&text).contains("boys,girls"),
        "{}",
        first(&text)
    );
}

#[test]
fn a_misspelt_month_stays_in_its_series() {
    let text = "item,Jan,Feb,Mar,Aprl,May,Jun\nTea,31,45,27,39,52,18\nJam,12,9,33,21,14,40\n";
    assert_eq!(read(text, "--auto").table.total(), 341.0);
}
