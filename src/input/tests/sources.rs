//! Each number is what its writer meant, and each fix that a message offers works.

use super::{given, load, summary};

#[track_caller]
fn gives(input: impl AsRef<[u8]>, arguments: &str, table: &str) {
    assert_eq!(summary(&load(input, &given(arguments)).table), table);
}

fn written(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/tests/data/writers/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

#[test]
fn parquet_is_read_with_its_index_periods_durations_and_zones() {
    gives(
        written("pandas-index.parquet"),
        "--auto",
        "a|b / Oslo 1 4 / Pune 3 9",
    );
    gives(
        written("pandas-range.parquet"),
        "--auto",
        "a|b / 2019 1 4 / 2020 2 7 / 2021 3 9",
    );
    gives(
        written("pandas-periods.parquet"),
        "--label month --values a",
        "a / 2031-01 1 / 2031-02 2",
    );
    gives(
        written("pandas-periods.parquet"),
        "--label quarter --values a",
        "a / 2031-Q1 1 / 2031-Q2 2",
    );
    gives(
        written("pandas-periods.parquet"),
        "--label week --values a",
        "a / 2031-W11 1 / 2031-W12 2",
    );
    gives(
        written("polars.parquet"),
        "--rows time --by month --values took",
        "took / 2031-01 26 / 2031-02 0.5",
    );
    gives(
        written("duckdb.parquet"),
        "--values took",
        "took / 9999-12-31 24 / 2031-03-14 1.5",
    );
    gives(
        written("pyarrow-decimal.parquet"),
        "--negative abs",
        "a / x 1.5 / y 256",
    );
}

#[test]
fn a_sheet_tells_of_hidden_rows_and_stale_formulas_and_keeps_short_durations() {
    let sheet = written("xlsxwriter.xlsx");
    let notices = load(&sheet, &given("")).notices.join("\n");
    assert!(
        notices.contains("1 hidden row") && notices.contains("never calculated"),
        "{notices}"
    );
    gives(
        &sheet,
        "--table times --values shift",
        "shift / x 12 / y 27",
    );
    gives(
        &sheet,
        "--table times --values mixed",
        "mixed / x 12 / y 50",
    );
    let laps = load(&sheet, &given("--table times --values lap")).table;
    assert_eq!(
        [0, 1].map(|row| laps.unit().full(laps.value(row, 0))),
        ["0:00:09.58", "0:00:00.4"]
    );
}

#[test]
fn json_split_in_its_forms() {
    gives(
        r#"{"columns":["k","a"],"data":[["x",1]],"totals":[["all",4],["more",5]]}"#,
        "",
        "a / x 1",
    );
    gives(
        r#"{"columns":[2019,2020],"index":["x","y"],"data":[[10,4],[20,5]]}"#,
        "",
        "2019|2020 / x 10 4 / y 20 5",
    );
    gives(
        r#"{"name":"n","index":["x","y"],"data":[11,2]}"#,
        "",
        "n / x 11 / y 2",
    );
}

#[test]
fn logs_as_servers_and_libraries_write_them() {
    let syslog =
        "Dec 31 23:50:01 box cron[9]: job done\nJan  1 03:20:01 box cron[9]: job begun again\n";
    gives(syslog, "--rows source --count --last 1h", "count / cron 1");
    let hosted = "a.example:443 10.0.0.1 - bot[x] [14/Mar/2031:21:30:00 +0100] \"GET /a HTTP/1.1\" 200 12 \"-\" \"UA\"\n";
    gives(
        hosted,
        "--rows client --columns vhost",
        "a.example:443 / 10.0.0.1 1",
    );
    let traced = format!(
        "[2031-03-04 10:01:15] app.ERROR: Oven failed, door open\n{}",
        "#0 oven.php(10): run()\n".repeat(9)
    );
    let by_level = "--rows source --columns level";
    gives(traced.repeat(3), by_level, "ERROR / app 3");
    gives(
        "2031-03-14 08:00:01,123 INFO train: epoch 1, ok\n".repeat(3),
        by_level,
        "INFO / train 3",
    );
    gives(
        "[Fri Mar 14 08:00:01.123456 2031] [core:error] [pid 12] no file\n".repeat(2),
        by_level,
        "error / core 2",
    );
}

#[test]
fn text_as_tools_write_it() {
    gives(
        "title\ta\n\"Weird Al\t1\nthe 12\"\t5\n",
        "",
        "a / \"Weird Al 1 / the 12\" 5",
    );
    gives(
        "Ann\tBob\t\nDishes\t30\t5\nRepairs\t1\t4\n",
        "",
        "Ann|Bob / Dishes 30 5 / Repairs 1 4",
    );
    gives(
        " query  | calls\n--------+------\n a || b |    45\n c      |     8\n",
        "",
        "calls / a || b 45 / c 8",
    );
    gives(
        "lamp,power\nx,12.5 W\ny,80 W\n",
        "",
        "power / x 12.5 / y 80",
    );
    gives(
        "k;a\nx;-1 day, 23:00:00\ny;3:30:00\n",
        "--values a --negative abs",
        "a / x 1 / y 3.5",
    );
    gives(
        "k;a\ny;3:30\nz;1 day, 2:15\n",
        "--values a",
        "a / y 3.5 / z 26.25",
    );
    gives(
        "day,n\n20310101,1\n20320101,4\n",
        "--where day>=2032",
        "n / 20320101 4",
    );
    for time in [
        "Fri Mar 14 21:30:07 2031 +0100",
        "20310314T213007.123Z",
        "2031W115",
    ] {
        gives(
            format!("t\tn\n{time}\t1\n{time}\t3\n"),
            "--rows t --by day",
            "n / 2031-03-14 4",
        );
    }
    assert!(
        load("week,n\n2031-01,24\n2031-02,15\n", &given("--by quarter")).notices[0]
            .contains("called weeks")
    );
    for (start, name) in [
        ("<?xml version=\"1.0\"?><a/>", "XML"),
        ("<!DOCTYPE html>", "HTML"),
        ("%PDF-1.7\n", "PDF"),
    ] {
        super::refused(start.as_bytes(), &given(""), &[name]);
    }
}

#[test]
fn each_cure_that_a_message_offers_works() {
    let log = "10.0.0.1 - - [14/Mar/2031:21:30:00 +0100] \"GET /a HTTP/1.1\" 200 12\n".repeat(3)
        + "panic\n";
    let cases: [(&[u8], &str, &[&str]); 13] = [
        (
            b"k,a\nx,1\ny,lots\n",
            "",
            &["--missing lots", "--where k=x"],
        ),
        (
            b"k,a\nx,1\ny,-2\n",
            "",
            &["--negative zero", "--negative abs", "--negative net"],
        ),
        (
            b"k;a\nx;1.250\n",
            "",
            &["--decimal point", "--decimal comma"],
        ),
        (b"k,a,b\nx,1,inf\ny,2,3\n", "", &["--where k=y", "--drop b"]),
        (b"k,a\nx,1.5B\n", "", &["--suffixes 1000"]),
        (b"k,a\nx,5 kg\ny,300 g\n", "", &["--skip-bad"]),
        (b"k,a\nx,1\n\"y,2\n", "", &["--skip-bad"]),
        (b"k,a\nx,1\ny\0,2\n", "", &["--skip-bad"]),
        (
            b"k,a\n\xc3\xa9\xc3\xa9,1\nx\xe9,2\n",
            "",
            &["--encoding windows-1252", "--skip-bad"],
        ),
        (
            b"d,n\n03/04/2031,1\n05/04/2031,2\n",
            "--by month",
            &["--date-order dmy", "--date-order mdy"],
        ),
        (b"k,j\nx,p\ny,q\n", "", &["--rows k --columns j"]),
        (
            b"k,j\nx,p\ny,q\nx,q\ny,q\n",
            "--columns j",
            &["--rows k", "--auto"],
        ),
        (log.as_bytes(), "--rows client --count", &["--skip-bad"]),
    ];
    for (input, arguments, fixes) in cases {
        let message = crate::read(input, &given(arguments))
            .unwrap_err()
            .to_string();
        for fix in fixes {
            assert!(
                message.contains(fix.split(' ').next().unwrap()),
                "{message}"
            );
            assert!(
                load(input, &given(&format!("{arguments} {fix}")))
                    .table
                    .total()
                    > 0.0
            );
        }
    }
}

#[test]
fn conditions_read_units_durations_and_lists_of_times() {
    gives(
        "k,a\nx,12.5 W\ny,7 W\nz,30 W\n",
        "--where a>10",
        "a / x 12.5 / z 30",
    );
    gives(
        "k,a,n\nx,30 s,1\ny,900 ms,2\nz,1200 ms,4\n",
        "--values n --where a>1s",
        "n / x 1 / z 4",
    );
    let days = "day,n\n2030-02-01,1\n2031-02-01,2\n2032-03-01,4\n";
    gives(
        days,
        "--where day=2031,2032",
        "n / 2031-02-01 2 / 2032-03-01 4",
    );
    gives(days, "--where day!=2030-02,2032-03", "n / 2031-02-01 2");
}

#[test]
fn a_letter_after_a_number_is_never_dropped() {
    gives("k,a\nx,$2.5m\ny,$700k\n", "", "a / x 2500000 / y 700000");
    gives("k,a\nx,1800 s\ny,900 s\n", "", "a / x 0.5 / y 0.25");
    assert!(crate::read("k,a\nx,250m\ny,2\nz,1\n".as_bytes(), &given("")).is_err());
}

#[test]
fn a_log_without_years_has_no_leap_day_unless_it_says_so() {
    let log = "Feb 28 23:59:58 web cron[1]: a\nFeb 28 23:59:59 web cron[1]: b\nMar  1 00:10:01 web cron[1]: c\n";
    assert_eq!(
        load(
            log,
            &given("--rows time --columns source --by day --last 2h")
        )
        .table
        .total(),
        3.0
    );
}

#[test]
fn counts_of_records_that_happen_to_add_up_are_no_total() {
    let jobs = ["poll", "poll", "mail", "sync"].into_iter().cycle();
    let records = (1..=12)
        .flat_map(|hour| vec![hour; 400 + 52 * hour])
        .zip(jobs);
    let text: String = records
        .map(|(hour, job)| format!("h{hour},{job}\n"))
        .collect();
    let table = load(
        format!("hour,job\n{text}"),
        &given("--rows hour --columns job"),
    )
    .table;
    assert_eq!(
        (table.columns(), table.total()),
        (3, text.lines().count() as f64)
    );
}

#[test]
fn minutes_and_seconds_in_one_letter_are_durations_where_the_table_says_so() {
    gives(
        "job,a,b\nx,1h 30m,15m\ny,2h,45m\n",
        "--auto",
        "a|b / x 1.5 0.25 / y 2 0.75",
    );
    gives(
        "job,a,b\nx,45s,9s\ny,225s,18s\n",
        "--auto",
        "a|b / x 0.0125 0.0025 / y 0.0625 0.005",
    );
    gives(
        "job,a,n\nw,45s,1\nx,100s,2\ny,2m,4\nz,1m,8\n",
        "--values n --where a>90s",
        "n / x 2 / y 4",
    );
    gives("span,a,b\n15s,1,2\n5m,3,5\n", "", "a|b / 15s 1 2 / 5m 3 5");
    let mixed = load("job,a,b\nx,1h 30m,20 kg\ny,2h,50 kg\n", &given(""));
    assert_eq!(
        (
            mixed.table.columns(),
            mixed.notices.concat().contains("another unit")
        ),
        (1, true)
    );
}
