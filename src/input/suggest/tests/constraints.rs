//! Charts that would be false, each with one like it that is not.

use super::*;

#[test]
fn different_series_are_not_added() {
    none_has(&towns_by("indicator", ["Births", "Houses"]), |it| {
        it.contains("--values") && !it.contains("indicator")
    });
    assert_eq!(
        first(&towns_by("door", ["Front", "Back"])),
        "--rows year --columns town --values value"
    );
}

#[test]
fn areas_are_in_one_unit() {
    let text = towns_by("unit", ["EUR", "USD"]);
    none_has(&text, |it| {
        it.contains("--values") && !it.contains("--where 'unit=")
    });
    let reading = read(&text, "--auto");
    assert!(
        reading
            .notices
            .iter()
            .any(|notice| notice.text.ends_with("--where 'unit=USD' draws another"))
    );
    assert!(
        suggestions(&text)
            .iter()
            .any(|it| options(it).ends_with("'unit=USD'"))
    );
    assert!(
        suggestions(&towns_by("door", ["Front", "Back"]))
            .iter()
            .any(|it| options(it).contains("--columns door"))
    );
}

#[test]
fn rates_are_not_added() {
    let readings = |name: &str| plain(&format!("day,town,{name}"), &days(500), &TOWNS);
    none_has(&readings("temperature"), |it| {
        it.contains("--by") && it.contains("--values") && !it.contains("mean")
    });
    assert_eq!(
        first(&readings("sales")),
        "--rows day --columns town --values sales --by month"
    );
}

#[test]
fn stocks_are_not_added_over_time_but_are_over_things() {
    assert!(first(&plain("day,town,headcount", &days(500), &TOWNS)).contains("--aggregate mean"));
    let text = towns_by("door", ["Front", "Back"]).replace("value", "headcount");
    assert_eq!(
        first(&text),
        "--rows year --columns town --values headcount"
    );
}

#[test]
fn what_adds_up_is_not_averaged_over_things() {
    let text = towns_by("door", ["Front", "Back"]);
    none_has(&text, |it| it.contains("--aggregate"));
    assert!(first(&text.replace("value", "price")).contains("--aggregate mean"));
}

#[test]
fn figures_are_not_counted_but_events_are() {
    let readings = "time,load,jobs\n2031-05-02 09:00,3,8\n2031-05-02 03:00,6,2\n2031-05-03 03:00,4,5\n2031-05-02 15:00,9,1\n";
    none_has(readings, |it| !it.contains("--values"));
    none_has(&plain("year,town,visitors", &YEARS, &TOWNS), |it| {
        !it.contains("--values")
    });
    let events = cube(
        "time,level,id",
        &days(9),
        &["INFO", "INFO", "WARN", "INFO", "ERROR"],
        |day, level, value| {
            format!(
                "{day} {:02}:{:02}:07,{level},{value}",
                value % 24,
                value % 60
            )
        },
    );
    assert_eq!(first(&events), "--rows time --columns level --by day");
}

#[test]
fn streams_divide_the_rows() {
    let text = "month,loans,state\n2031-01,52,final\n2031-02,47,final\n2031-03,61,final\n2031-04,58,draft\n";
    none_has(text, |it| it.contains("--columns state"));
    assert!(
        first(&plain("year,state,loans", &YEARS, &["final", "draft"])).contains("--columns state")
    );
}

#[test]
fn there_is_something_to_compare() {
    none_has("town,open,shut\nAshby,3,0\nBrill,5,0\nCowley,9,0\n", |it| {
        it.ends_with("--values shut")
    });
    assert_eq!(
        first("town,shut\nAshby,1\nBrill,0\nCowley,4\n"),
        "--label town --values shut"
    );
}
