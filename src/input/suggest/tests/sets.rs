//! Which columns are drawn together.

use super::*;
use crate::input::suggest::Role;

#[test]
fn a_total_that_is_exact_in_many_rows_is_not_drawn_beside_its_parts() {
    let line = |(index, day): (usize, &jiff::civil::Date)| {
        let (driving, loading) = (200 + index * 37 % 190, 20 + index * 11 % 40);
        format!("{day},{driving},{loading},{},{}\n", 1 + index % 4, driving + loading + index % 2 * 5)
    };
    let text =
        format!("day,driving,loading,stops,on duty\n{}", String::from_iter(days(28).iter().enumerate().map(line)));
    assert!(!first(&text).contains("on duty"), "{}", first(&text));
}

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
        text +=
            &format!("\n{year}{}", String::from_iter((0..45).map(|_| format!(",{}", random.random_range(20..3000)))));
    }
    let survey = read(&text, "--auto").survey;
    assert_eq!((survey.recipe.values.len(), survey.kinds[0]), (45, Role::Time));
}

#[test]
fn counts_that_alternate_with_their_shares_are_drawn_alone() {
    let line = |year: usize| {
        let counts = Vec::from_iter((1..=6).map(|mode| 900 + year * mode * mode * 37 % 5000));
        let total: usize = counts.iter().sum();
        let pairs = counts.iter().map(|&count| format!(",{count},{:.1}", 100.0 * count as f64 / total as f64));
        format!("{year},{total}{}\n", String::from_iter(pairs))
    };
    let text = format!("year,t,a,ap,b,bp,c,cp,d,dp,e,ep,f,fp\n{}", String::from_iter((2020..2027).map(line)));
    assert!(first(&text).contains("--values a,b,c,d,e,f"), "{}", first(&text));
}

#[test]
fn one_part_of_a_total_is_not_drawn_alone() {
    let months = ["January", "February", "March", "April", "May", "June"];
    let text = cube("year,part,boys,girls,total", &YEARS, &months, |year, month, boys| {
        let girls = 1000 + boys * 7 % 8000;
        format!("{year},{month},{boys},{girls},{}", boys + girls)
    });
    assert!(!first(&text).contains("boys") || first(&text).contains("boys,girls"), "{}", first(&text));
}

/// Twelve numbers under each name, times that name's factor.
fn columns(top: &str, factors: &[u64]) -> String {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(5);
    let mut cell = |factor: &u64| format!(",{}", factor * random.random_range(100..900) + random.random_range(0..9));
    let lines = (2020..2032).map(|year| format!("{year}{}\n", String::from_iter(factors.iter().map(&mut cell))));
    format!("{top}\n{}", String::from_iter(lines))
}

#[test]
fn columns_under_one_heading_are_drawn_where_all_would_mix_units() {
    let top = "host,store,,work,,\nyear,kept,lent,own,lease,wait";
    let mixed = first(&columns(top, &[10_000_000, 10_000_000, 1, 1, 1]));
    assert!(mixed.contains("kept") != mixed.contains("wait") && mixed.contains(','), "{mixed}");
    assert_eq!(read(&columns(top, &[3, 2, 1, 1, 1]), "--auto").table.columns(), 5);
}

#[test]
fn a_second_round_of_the_same_names_is_not_added_to_the_first() {
    assert_eq!(read(&columns("year,oak,ash,elm,oak,ash,elm", &[1; 6]), "--auto").table.columns(), 3);
    assert_eq!(read(&columns("year,oak,oak,oak,ash,ash,ash", &[1; 6]), "--auto").table.columns(), 6);
}

#[test]
fn a_misspelt_month_stays_in_its_series() {
    let text = "item,Jan,Feb,Mar,Aprl,May,Jun\nTea,31,45,27,39,52,18\nJam,12,9,33,21,14,40\n";
    assert_eq!(read(text, "--auto").table.total(), 341.0);
}

#[test]
fn columns_that_make_up_a_whole_are_drawn_without_their_neighbours() {
    let line = |plot: usize| {
        let (sand, silt) = (10 + plot * 7 % 40, 5 + plot * 11 % 30);
        format!("P{plot},{},{sand},{silt},{},{}\n", 3 + plot * 5 % 9, 100 - sand - silt, 20 + plot * 13 % 50)
    };
    let text = format!("plot,acid,sand,silt,clay,worms\n{}", String::from_iter((0..20).map(line)));
    assert_eq!(first(&text), "--label plot --values sand,silt,clay");
}

#[test]
fn families_that_tie_are_offered_in_one_order() {
    let text = columns("year,North rye,North oats,South rye,South oats", &[1; 4]);
    let all = || Vec::from_iter(suggestions(&text).iter().map(options));
    let once = all();
    assert!(once.len() > 2, "{once:?}");
    (0..12).for_each(|_| assert_eq!(all(), once));
}
