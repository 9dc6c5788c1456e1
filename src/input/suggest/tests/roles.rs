//! What a column is taken for.

use super::*;
use crate::input::plain::Role;

/// That of a column of plain numbers with this name.
fn role(name: &str) -> Role {
    read(
        &plain(&format!("day,who,{name}"), &days(9), &TOWNS),
        "--auto",
    )
    .survey
    .roles[2]
}

#[test]
fn a_name_tells_kinds_of_amount_apart_and_makes_no_key() {
    assert_eq!(
        ["Duration (min)", "Max weight (kg)", "headcount"].map(role),
        [Role::Amount, Role::Rate, Role::Stock]
    );
    assert_eq!(
        ["zip", "year", "latitude", "status"].map(role),
        [Role::Amount; 4]
    );
}

#[test]
fn serial_numbers_are_not_summed() {
    let line = |place: usize| {
        format!(
            "{},2031-03-{:02},{}\n",
            ["Ada", "Bo", "Cy"][place % 3],
            1 + place / 3,
            7000 + 2 * place
        )
    };
    none_has(
        &format!(
            "author,opened,ticket id\n{}",
            String::from_iter((1..80).map(line))
        ),
        |it| it.contains("--values"),
    );
}

#[test]
fn a_year_with_a_footnote_mark_is_a_year() {
    let text = plain("town,jaar,n", &TOWNS, &["2031", "2032", "2033", "2034*"]);
    assert_eq!(first(&text), "--rows jaar --columns town --values n");
    assert_eq!(read(&text, "--auto").survey.roles[1], Role::Time);
}
