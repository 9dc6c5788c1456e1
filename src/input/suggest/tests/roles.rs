//! What a column is taken for.

use super::*;
use crate::input::suggest::Role;

/// That of a column of plain numbers with this name.
fn role(name: &str) -> Role {
    read(&plain(&format!("day,who,{name}"), &days(9), &TOWNS), "--auto").survey.kinds[2]
}

#[test]
fn a_balance_gives_way_to_the_amounts_beside_it() {
    let text = cube("date,kind,amount,balance", &days(9), &["Food", "Pay"], |day, kind, value| {
        format!("{day},{kind},{}${value},${}", if kind == "Pay" { "" } else { "-" }, value * 13 % 7919)
    });
    assert!(first(&text).contains("--values amount"), "{}", first(&text));
}

#[test]
fn serial_numbers_and_marks_are_not_summed() {
    let line = |place: usize| {
        format!("{},2031-03-{:02},{}\n", 2 * place + place % 2, 1 + place / 3, ["Ada", "Bo", "Cy"][place % 3])
    };
    none_has(&format!("number,opened,author\n{}", String::from_iter((1..80).map(line))), |options| {
        options.contains("--values number")
    });
    let text = cube("day,team,How was it?", &days(20), &["Red", "Blue"], |day, team, value| {
        format!("{day},{team},{}", 1 + value % 5)
    });
    assert!(read(&text, "--auto").survey.kinds.contains(&Role::Gauge));
}

#[test]
fn an_amount_in_mixed_units_gives_way() {
    let text = cube("day,kind,pack amount,pack unit,paid", &days(20), &["Milk", "Rice", "Eggs"], |day, kind, value| {
        format!("{day},{kind},{value},{},{}.5", ["ml", "g", "piece"][value as usize % 3], value % 17)
    });
    assert!(first(&text).contains("--values paid"), "{}", first(&text));
}

#[test]
fn minutes_are_no_minimum_and_a_run_is_no_running_total() {
    for name in ["Duration (min)", "Sleep [min]", "time_min", "Running duration"] {
        assert_eq!(role(name), Role::Amount, "{name}");
    }
    for name in ["Max weight (kg)", "flow_min", "Minimum daily flow"] {
        assert_eq!(role(name), Role::Gauge, "{name}");
    }
    assert_eq!(role("Running total"), Role::RunningTotal);
}

#[test]
fn numbers_that_complete_a_grid_are_a_key_and_numbers_that_only_repeat_are_not() {
    let plants = ["Oat", "Rye", "Pea", "Flax"];
    let trial = cube("plant,water,yield", &plants, &["5", "20", "80", "320"], |plant, water, value| {
        format!("{plant},{water},{value}")
    });
    assert!(first(&trial).ends_with("--values yield") && first(&trial).contains("water"), "{}", first(&trial));
    let orders = cube("plant,bags,yield", &plants, &["5", "20", "5", "320"], |plant, bags, value| {
        format!("{plant},{bags},{value}")
    });
    assert_eq!(read(&orders, "--auto").survey.kinds[1], Role::Amount);
}

#[test]
fn an_orders_figure_is_not_summed_over_its_lines_but_a_members_equal_fees_are() {
    let role = |is_order: bool| {
        let line = |line: usize| {
            let (id, day) = (line % 20, 1 + if is_order { line % 20 } else { line % 27 });
            format!("A{id},2031-03-{day:02},{},{}\n", 300 + id * id * 13 % 701, 1 + line * line % 23)
        };
        read(&format!("ref id,day,paid,pieces\n{}", String::from_iter((0..80).map(line))), "--auto").survey.kinds[2]
    };
    assert_eq!([true, false].map(role), [Role::GroupFigure, Role::Amount]);
}

#[test]
fn a_year_with_a_footnote_mark_is_a_year() {
    let text = plain("town,jaar,n", &TOWNS, &["2031", "2032", "2033", "2034*"]);
    assert_eq!(first(&text), "--rows jaar --columns town --values n");
    assert_eq!(read(&text, "--auto").survey.kinds[1], Role::Time);
}

#[test]
fn an_identifier_may_say_its_length_but_a_gas_is_no_number_two() {
    assert_eq!(["ISBN13", "zip4", "NO2"].map(role), [Role::Identifier, Role::Identifier, Role::Amount]);
}

#[test]
fn what_is_used_is_a_stock_beside_what_is_free() {
    let text = |other: &str| {
        cube(&format!("day,disk,used,{other}"), &days(500), &TOWNS, |day, disk, used| {
            format!("{day},{disk},{used},{}", used * 7 % 991)
        })
    };
    assert_eq!(["free", "sold"].map(|other| read(&text(other), "--auto").survey.kinds[2]), [Role::Stock, Role::Amount]);
}

#[test]
fn a_column_that_is_mostly_blank_is_no_figure_of_a_group() {
    let line = |visit: usize| {
        let pike = if visit.is_multiple_of(5) { (3 + visit * 7 % 41).to_string() } else { String::new() };
        format!("V{visit},2031-03-{:02},{},{pike}\n", 1 + visit % 28, 1 + visit * visit % 23)
    };
    let text = format!("visit id,day,perch,pike\n{}", String::from_iter((0..90).map(line)));
    assert_eq!(read(&text, "--auto").survey.kinds[3], Role::Amount);
}
