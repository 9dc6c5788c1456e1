//! Logs and reports that only auto reads as their writer meant them.

use super::*;

#[test]
fn a_programs_log_is_counted_by_time_and_level() {
    let text = cube(
        "",
        &days(6),
        &["INFO", "WARN", "INFO"],
        |day, level, value| {
            let trace = if level == "WARN" {
                "\n    at main, line 3"
            } else {
                ""
            };
            format!(
                "{day} {:02}:15:01,250 {level} [db] {}done{trace}",
                value % 24,
                "not, ".repeat(value as usize % 3)
            )
        },
    );
    let reading = read(text.trim_start(), "--auto");
    assert_eq!(
        (options(&reading).as_str(), reading.table.total()),
        ("--rows time --columns level --by day", 18.0)
    );
}

#[test]
fn only_a_last_column_of_text_takes_the_fields_beyond_the_header() {
    let text = "who,a,b,task\nAnn,1,2,sweep\nBo,3,5,wash, dry\n";
    assert_eq!(
        ["--auto", "--plain"].map(|mode| read(text, mode).table.total()),
        [11.0; 2]
    );
    let shifted = "who,a,b,task\nAnn,1,2,sweep\nBo, Jr,3,5,wash\n";
    assert!(
        crate::read(shifted.as_bytes(), &Default::default())
            .unwrap_err()
            .to_string()
            .contains("line 3: 5 fields")
    );
}

#[test]
fn each_question_of_a_crosstab_is_a_table() {
    let text = "Pupils,,Town,Country\nHow do you get to school?,,,\n,Bus,12,31\n,Foot,44,7\n,Car,9,26\n\
                And home?,,,\n,Bus,15,30\n,Foot,40,3\n,Car,11,29\nSource: a poll of our own,,,\n";
    let first_row = |reading: &Reading| [0, 1].map(|column| reading.table.value(0, column));
    let first = read(text, "--auto");
    assert_eq!(
        first.survey.tables,
        ["How do you get to school?", "And home?"]
    );
    assert_eq!((first.table.rows(), first_row(&first)), (3, [12.0, 31.0]));
    assert_eq!(read(text, &options(&first)).table, first.table);
    assert_eq!(
        first_row(&read(text, "--auto --table 'And home?'")),
        [15.0, 30.0]
    );
    assert_eq!(
        read(text.trim_start_matches("Pupils"), "--auto").table,
        first.table
    );
    // A remark among rows that are not indented heads nothing.
    let remarked = "way,Town,Country\nAll figures are for one week,,\nBus,12,31\nFoot,44,7\nThese were asked a day later,,\nCar,9,26\n";
    assert_eq!(read(remarked, "--auto").table.rows(), 3);
}

#[test]
fn the_same_rows_under_another_title_are_another_table_and_a_new_page_is_not() {
    let stacked = |label: &str| {
        format!(
            "Area sown\ntown,oats,rye\nAshby,12,31\nBrill,44,7\nSource: our own\nTonnes reaped\n\
             town,oats,rye\n{label},150,300\nDenby,400,30\n"
        )
    };
    let text = stacked("Ashby");
    let page = stacked("Cowley");
    let first = read(&text, "--auto");
    assert_eq!(
        (first.table.total(), first.survey.tables[1].as_str()),
        (94.0, "Tonnes reaped")
    );
    assert_eq!(read(&text, &options(&first)).table, first.table);
    assert_eq!(read(&text, "--table 2").table.total(), 880.0);
    assert_eq!(read(&page, "--auto").table.total(), 974.0);
}

#[test]
fn a_log_is_known_under_an_opening_line_and_with_messages_of_one_length() {
    let log = cube(
        "-- Journal begins --",
        &[11, 12, 13, 14, 15],
        &["cron", "mail", "cron"],
        |day, program, value| {
            format!(
                "Mar {day} {:02}:15:01 {program}[{value}]: job done",
                value % 24
            )
        },
    );
    let reading = read(&log, "--auto");
    assert_eq!(
        (options(&reading).as_str(), reading.table.total()),
        ("--rows time --columns source --by day", 15.0)
    );
}
