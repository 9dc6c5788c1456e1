mod aggregates;
mod arrival;
mod binary_formats;
mod counting;
mod guesses;
mod index;
mod logs;
mod notations;
mod opening;
mod parallel;
mod properties;
mod sources;
mod text_formats;
mod times;
mod workbooks;
mod writers;

use std::io::Read;

use crate::{Decimal, Loaded, ReadOptions, Table, read};

/// `columns / label values / label values`.
fn summary(table: &Table) -> String {
    let row = |row: usize| {
        format!(
            "{} {}",
            table.row_label(row),
            Vec::from_iter(table.row(row).map(|value| value.to_string())).join(" ")
        )
    };
    let header = table.column_labels().iter().collect::<Vec<_>>().join("|");
    std::iter::once(header)
        .chain((0..table.rows()).map(row))
        .collect::<Vec<_>>()
        .join(" / ")
}

/// The options that these arguments give.
fn given(arguments: &str) -> ReadOptions {
    crate::cli::read_options(&shlex::split(arguments).unwrap())
}

fn load(input: impl AsRef<[u8]>, options: &ReadOptions) -> Loaded {
    read(input.as_ref(), options)
        .unwrap_or_else(|error| panic!("{:?}: {error}", String::from_utf8_lossy(input.as_ref())))
}

/// A blank `notice` means that there must be none.
#[track_caller]
fn check_with(options: &ReadOptions, input: impl AsRef<[u8]>, table: &str, notice: &str) {
    let loaded = load(&input, options);
    let input = String::from_utf8_lossy(input.as_ref());
    let notices = loaded.notices.join("\n");
    assert_eq!(summary(&loaded.table), table, "{input:?}\n{notices}");
    assert!(
        notices.contains(notice) && notices.is_empty() == notice.is_empty(),
        "{input:?} gave {notices:?}"
    );
}

#[track_caller]
fn check(input: impl AsRef<[u8]>, table: &str, notice: &str) {
    check_with(&ReadOptions::default(), input, table, notice);
}

#[track_caller]
fn refused(input: impl Read, options: &ReadOptions, parts: &[&str]) {
    let message = read(input, options)
        .map(|loaded| summary(&loaded.table))
        .unwrap_err()
        .to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

const PLAIN: &str = "A|B / Oslo 1 2 / New York 30 4";

#[test]
fn dialects() {
    for input in [
        "City|A|B\nOslo|1|2\nNew York|30|4",
        "City\tA\tB\r\r\nOslo\t1\t2\r\r\nNew York\t30\t4\r\r\n\x1a",
        "\"City\", \"A\" , \"B\"\n\"Oslo\", 1, 2\n \"New York\", \"30\", 4\n",
        "\"sep=:\"\nCity:A:B\nOslo:1:2\nNew York:30:4\n",
        "City | A | B\n:-- | --: | --:\n**Oslo** | 1 | 2\nNew York | 30 | 4\n",
        "+----------+----+---+\n| City     | A  | B |\n+----------+----+---+\n| Oslo     |  1 | 2 |\n| New York | 30 | 4 |\n+----------+----+---+\n",
        "City       A  B\nOslo       1  2\nNew York  30  4\n",
        "City      A   B\n--------  --  -\nOslo      1   2\nNew York  30  4\n",
        "           A B\nOslo       1 2\nNew York  30 4\n",
        "City A B\nOslo 1 2\nNew York 30 4\n",
        "City A B\nOslo 1 2\n\"New York\" 30 4\n",
        ",A,B\nOslo,1,2\n\nNew York,30,4,,\n",
    ] {
        check(input, PLAIN, "");
    }
    check(
        "City;A;B\nOslo, N;1,5;2,5\nLima, P;3,5;4,5\n",
        "A|B / Oslo, N 1.5 2.5 / Lima, P 3.5 4.5",
        "decimal comma",
    );
    check(
        "City,A\n\"a\nb \"\"c\"\"\",1\n\"Al\" B,2\n5\" nail,3\n",
        "A / a\nb \"c\" 1 / \"Al\" B 2 / 5\" nail 3",
        "",
    );
    check(
        "City       A   B\nOslo           2\nNew York  30   4\n",
        "A|B / Oslo 0 2 / New York 30 4",
        "1 blank",
    );
    check(
        "City      Sales\nOslo    1,250.5\nLima   22,000.0\n",
        "Sales / Oslo 1250.5 / Lima 22000",
        "",
    );
}

#[test]
fn shell_output() {
    let df = "Filesystem     1K-blocks   Used Available Use% Mounted on\n/dev/vda       264212084 112233  83000000  13% /\ntmpfs              65536      0     65536   0% /dev/shm\n";
    check(
        df,
        "Used|Available / /dev/vda 112233 83000000 / tmpfs 0 65536",
        "\"Mounted on\"",
    );
    let ps = "USER  RSS %CPU COMMAND\nann    12  0.5 sh\nbob 1234567 10.0 sleep 100 200\ncy      7  0.0 vi a b\n";
    check(ps, "RSS / ann 12 / bob 1234567 / cy 7", "\"COMMAND\"");
    let counts = "     12 apple\n      3 pear\n    140 fig\n";
    check(counts, "column 1 / apple 12 / pear 3 / fig 140", "");
    check_with(
        &ReadOptions {
            no_header: true,
            ..ReadOptions::default()
        },
        counts,
        "column 1 / apple 12 / pear 3 / fig 140",
        "",
    );
}

#[test]
fn shapes() {
    let body = "Oslo,1,2\nNew York,30,4\n";
    check(
        format!("Sales, by city\nPrinted,2024\n\nCity,A,B\n{body}"),
        PLAIN,
        "2 lines above the header",
    );
    check(
        format!("# one, \"two\n# three\nCity,A,B\n# four\n{body}"),
        PLAIN,
        "1 comment line",
    );
    check(format!("# City,A,B\n{body}"), PLAIN, "");
    check(format!("A,B\n{body}"), PLAIN, "as R writes");
    check(
        format!("City,A,B\n{body}Source: census, 2020\n* provisional\n"),
        PLAIN,
        "2 footer lines",
    );
    check(
        "City,A,B\nOslo,1,2\n\u{feff}City,A,B\nNew York,30,4\n",
        PLAIN,
        "repeated header",
    );
    check(
        ",City,A,B\n0,Oslo,1,2\n1,New York,30,4\n",
        PLAIN,
        "numbers the rows",
    );
    check(
        "Report\nCity,2019,2020\nOslo,1999,2001\nLima,3,4\n",
        "2019|2020 / Oslo 1999 2001 / Lima 3 4",
        "above the header",
    );
    check("When,A\n2020,1\n2019,2\n", "A / 2020 1 / 2019 2", "");
    check(
        "City,A,B\nOslo,1\nLima,3,4\n",
        "A|B / Oslo 1 0 / Lima 3 4",
        "1 short row",
    );
    check(
        "City,A,B\nOslo,1,2\nLima,,\n",
        "A|B / Oslo 1 2 / Lima 0 0",
        "only zeros: \"Lima\"",
    );
    check(
        "City,A\nOslo,1\nOslo,2\n#1,3\n",
        "A / Oslo 1 / Oslo 2 / #1 3",
        "repeated label",
    );
    check(
        "Oslo,1,2\nLima,3,4\n",
        "column 2|column 3 / Oslo 1 2 / Lima 3 4",
        "--header-rows 1",
    );
    check("City,1,2\nLima,3,4\n", "1|2 / Lima 3 4", "--no-header");
    check("A,B\n1.5,2\n3,4\n", "A|B / 1 1.5 2 / 2 3 4", "--label");
    check("Sales\n1,5\n2\n", "Sales / 1 1.5 / 2 2", "one column");
}

#[test]
fn totals_go_only_if_they_are_sums() {
    check(
        "c,Total,A,B\nGrand Total,37,31,6\nOslo,3,1,2\nNew York,34,30,4\n",
        PLAIN,
        "--keep-totals",
    );
    check(
        "c,A,B,Sum\nx,33.3,66.6,100\n",
        "A|B / x 33.3 66.6",
        "\"Sum\"",
    );
    check(
        "c,A,B,Total\nx,1,2,4\n",
        "A|B|Total / x 1 2 4",
        "do not prove",
    );
    check("c,A,B,C\nx,1,2,3\n", "A|B|C / x 1 2 3", "");
    check_with(
        &ReadOptions {
            keep_totals: true,
            ..ReadOptions::default()
        },
        "c,A,B,Total\nx,1,2,3\n",
        "A|B|Total / x 1 2 3",
        "",
    );
}

#[test]
fn the_decimal_mark_is_decided_by_the_whole_file() {
    let early = "x;1.250;2\n".repeat(500);
    assert_eq!(
        load(format!("c;A;B\n{early}y;7;0,5\n"), &ReadOptions::default())
            .table
            .value(0, 0),
        1250.0
    );
    assert_eq!(
        load(format!("c;A;B\n{early}y;7;0.5\n"), &ReadOptions::default())
            .table
            .value(0, 0),
        1.25
    );
    check("c,A\nx,\"1,250\"\n", "A / x 1250", "--decimal");
    check("c,A\nx,1.250\n", "A / x 1.25", "");
    check_with(
        &ReadOptions {
            decimal: Some(Decimal::Point),
            ..ReadOptions::default()
        },
        "c;A\nx;1,250\n",
        "A / x 1250",
        "",
    );
    refused(
        &b"c;A\nx;1.250\n"[..],
        &ReadOptions::default(),
        &["line 2", "--decimal"],
    );
    refused(
        &b"c;A;B\nx;1,5;2,5\ny;3.5;4\n"[..],
        &ReadOptions::default(),
        &["line 3, column A", "3.5"],
    );
}

#[test]
fn options_pick_and_reshape() {
    let input = "id,City,A,B,C\n7,Oslo,1,20,3\n9,Lima,4,50,6\n";
    let city = ReadOptions {
        label: Some("city".into()),
        values: vec!["C".into(), "3".into(), "B".into()],
        ..ReadOptions::default()
    };
    check_with(&city, input, "C|A|B / Oslo 3 1 20 / Lima 6 4 50", "");
    check_with(
        &ReadOptions {
            top: Some(1),
            ..city.clone()
        },
        input,
        "B|Other / Oslo 20 4 / Lima 50 10",
        "2 streams",
    );
    check_with(
        &ReadOptions {
            transpose: true,
            ..city
        },
        input,
        "Oslo|Lima / C 3 6 / A 1 4 / B 20 50",
        "",
    );
    check_with(
        &ReadOptions {
            skip_rows: 1,
            no_labels: true,
            ..ReadOptions::default()
        },
        "x,y\nA,B\n1,2\n",
        "A|B / 1 1 2",
        "",
    );
    refused(
        input.as_bytes(),
        &ReadOptions {
            label: Some("Town".into()),
            ..ReadOptions::default()
        },
        &["\"Town\"", "\"id\", \"City\""],
    );
}

#[test]
fn records_are_counted_or_summed() {
    let input = "Year,Team,Medal,Points\n1924,NOR,Gold,3\n1924,NOR,Silver,2\n1928,USA,Gold,3\n\nSOURCE,IOC\nLINK,http://example.org/";
    let keys = ReadOptions {
        rows: Some("Year".into()),
        columns: Some("Team".into()),
        ..ReadOptions::default()
    };
    check_with(
        &keys,
        input,
        "NOR|USA / 1924 2 0 / 1928 0 1",
        "2 footer lines",
    );
    check_with(
        &ReadOptions {
            values: vec!["Points".into()],
            ..keys
        },
        input,
        "NOR|USA / 1924 5 0 / 1928 0 3",
        "footer",
    );
    refused(
        &b"Year,Team,Medal\n1924,NOR,Gold\n1924,USA,Gold\n"[..],
        &ReadOptions::default(),
        &["--rows", "--columns"],
    );
    check(
        "Team,Year,n\nNOR,1924,1\nNOR,1928,2\nUSA,1924,3\n",
        "1924|1928 / NOR 1 2 / USA 3 0",
        "long table",
    );
}

#[test]
fn a_long_table_is_found_in_any_column_order() {
    for input in [
        "city,kind,n\nOslo,A,1\nOslo,B,2\nNew York,A,30\nNew\u{a0}York,B,4\n",
        "city,n,kind\nOslo,1,A\nOslo,2,B\nNew York,30,A\nNew York,4,B\n",
        "n,city,kind\n1,Oslo,A\n2,Oslo,B\n30,New York,A\n4,New York,B\n",
        "city,kind,n\nOslo,A,1\nOslo,B,2\nNew York,A,30\nNew York,B,4\nTotal,,37\n",
    ] {
        check(
            input,
            PLAIN,
            "--rows \"city\" --columns \"kind\" --values \"n\"",
        );
    }
}

#[test]
fn encodings() {
    let late = [
        b"City,A\n",
        &b"x,1\n".repeat(40_000)[..],
        b"Z\xfcrich caf\xe9,2\n",
    ]
    .concat();
    assert_eq!(
        load(late, &ReadOptions::default()).table.row_label(40_000),
        "Zürich café"
    );
    check(
        "c,A\né,1\n"
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect::<Vec<_>>(),
        "A / é 1",
        "UTF-16BE",
    );
    check(
        encoding_rs::SHIFT_JIS.encode("都市,人口\nとうきょう,1\n").0,
        "人口 / とうきょう 1",
        "Shift_JIS",
    );
    check_with(
        &ReadOptions {
            encoding: Some("cp1251".into()),
            ..ReadOptions::default()
        },
        b"c,A\n\xff,1\n",
        "A / я 1",
        "",
    );
    refused(
        &b"c,A\n\xc3\xa9\xc3\xa9,1\nx\xe9,2\n"[..],
        &ReadOptions::default(),
        &["line 3", "--encoding"],
    );
}

#[test]
fn input_that_trickles_in_reads_the_same() {
    struct Trickle<'a>(&'a [u8]);
    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            (&mut self.0).take(1).read(buffer)
        }
    }
    let input = "\u{feff}c;A\r\nZürich;1,5\r\n".as_bytes();
    assert_eq!(
        read(Trickle(input), &ReadOptions::default()),
        read(input, &ReadOptions::default())
    );
}

#[test]
fn what_is_no_table_is_refused() {
    let plain = ReadOptions::default();
    refused(&b"PK\x03\x04rest"[..], &plain, &["workbook"]);
    refused(std::io::repeat(0), &plain, &["binary"]);
    refused(std::io::repeat(b'7'), &plain, &["line 1", "limit"]);
    refused(std::io::repeat(b'\n'), &plain, &["blank lines"]);
    refused(
        b"c,A\n\"".chain(std::io::repeat(b'\n')),
        &plain,
        &["line 2", "quote"],
    );
    refused(&b""[..], &plain, &["empty"]);
    refused(
        &b"c,A\nx,1\n\"Lima,3\n\"Pune\",7\n"[..],
        &plain,
        &["line 3", "quote"],
    );
    refused(
        &b"c,A,B,\nx,1,2,\ny,1,250,5,\nz,1,2,\n"[..],
        &plain,
        &["line 3", "4 fields"],
    );
    refused(
        &b"c,A\nOslo,lots\nLima,3\n"[..],
        &plain,
        &["line 2, column A", "lots"],
    );
    refused(
        &b"c,A\r\"two\rlines\",1\r\rLima,(3)\r"[..],
        &plain,
        &["line 5, column A", "negative"],
    );
}
