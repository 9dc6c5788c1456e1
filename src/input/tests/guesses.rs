//! Other files of the kinds in `tests/data/shapes`, and clean ones that look like them.

use std::io::Write;

use super::{check, check_with, load, refused, summary};
use crate::{DateOrder, Negative, Period, ReadOptions};

fn options(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

fn auto() -> ReadOptions {
    options(|options| options.auto = true)
}

#[test]
fn names_alone_make_no_key() {
    check(
        "ward,yes,no\nDock,610,390\nFarm,450,550\n",
        "yes|no / Dock 610 390 / Farm 450 550",
        "",
    );
    check(
        "crop,IA,ID,IL\nrye,5,120,7\noats,9,31,2\n",
        "IA|ID|IL / rye 5 120 7 / oats 9 31 2",
        "",
    );
    check(
        "post,Likes,Shares\na,500,20\nb,900,31\n",
        "Likes|Shares / a 500 20 / b 900 31",
        "",
    );
    check(
        "site,Day,Week,Month\na,5,20,11\nb,9,31,3\n",
        "Day|Week|Month / a 5 20 11 / b 9 31 3",
        "",
    );
    check(
        "k,year,n\na,1950.0,1\na,1951.0,2\nb,1950.0,3\n",
        "1950.0|1951.0 / a 1 2 / b 3 0",
        "long table",
    );
    check(
        "town,sold,zip,lat,lng\na,5,02134,1.5,2.5\nb,9,10001,3.5,-4\n",
        "sold / a 5 / b 9",
        "\"lng\" (a key",
    );
}

#[test]
fn tools_output() {
    check(
        "4\t./a/x\n12\t./a\n8\t./b\n28\t.\n",
        "column 1 / ./a/x 4 / ./b 8",
        "--keep-totals",
    );
    check(
        "  12 a.txt\n 130 b.txt\n 142 total\n",
        "column 1 / a.txt 12 / b.txt 130",
        "\"total\"",
    );
    check(
        "Oslo|1|2\nLima|3|4\n",
        "column 2|column 3 / Oslo 1 2 / Lima 3 4",
        "--header-rows",
    );
    let duckdb = "┌─────────┬───────┐\n│  city   │   n   │\n│ varchar │ int64 │\n├─────────┼───────┤\n│ Oslo    │     3 │\n│ Lima    │     4 │\n└─────────┴───────┘\n";
    check(duckdb, "n / Oslo 3 / Lima 4", "2 lines");
    let sar = "Linux 6.1.0 (box) \t03/14/2031 \t_x86_64_\t(2 CPU)\n\n\
        12:00:01 AM     CPU     %user     %idle\n12:10:01 AM     all      1.50     98.50\n12:20:01 AM     all      2.50     97.50\n\n\
        12:20:01 AM     CPU     %user     %idle\n12:30:01 AM     all      5.00     95.00\nAverage:        all      3.00     97.00\n";
    check(
        sar,
        "%user|%idle / 12:10:01 AM 1.5 98.5 / 12:20:01 AM 2.5 97.5 / 12:30:01 AM 5 95",
        "average",
    );
}

#[test]
fn nothing_is_counted_twice() {
    check(
        "k,a,b\nx,1021,513\ny,2044,377\nN,3065,890\nz,7,9\n",
        "a|b / x 1021 513 / y 2044 377 / z 7 9",
        "\"N\"",
    );
    check(
        "k,a\nDE,5213\nDE1,3101\nDE2,2112\nFR,50\n",
        "a / DE1 3101 / DE2 2112 / FR 50",
        "\"DE\"",
    );
    check(
        "k,a\nAll meat,900\nBeef,300\nPork,200\n",
        "a / All meat 900 / Beef 300 / Pork 200",
        "--drop",
    );
    check(
        "Country,n\nPeru,3\nWorld,80\nChile,2\nEuro area,9\nKosovo,1\n",
        "n / Peru 3 / Chile 2 / Kosovo 1",
        "\"World\", \"Euro area\"",
    );
    check(
        "party,votes,pc\nA,3000,30.0\nB,5000,50.0\nC,2000,20.0\n",
        "votes / A 3000 / B 5000 / C 2000",
        "\"pc\" (a copy or a share",
    );
    check(
        "k,a,b\nx,300,60\ny,500,100\nz,200,40\n",
        "a|b / x 300 60 / y 500 100 / z 200 40",
        "",
    );
    check(
        "Origin,n\nUSA,3\nEurope,8\nJapan,2\n",
        "n / USA 3 / Europe 8 / Japan 2",
        "--where",
    );
    check(
        "k,a,b,c,Annual\nx,410,950,260,540\ny,77,13,300,130\n",
        "a|b|c / x 410 950 260 / y 77 13 300",
        "average",
    );
    check(
        "Team,NOC,n\nGermany,GER,3\nDenmark,DEN,2\nNorway,NOR,9\n",
        "n / Germany 3 / Denmark 2 / Norway 9",
        "NOC",
    );
    let by_year = options(|options| options.rows = Some("year".into()));
    check_with(
        &by_year,
        "year,sex,n\n2031,Total,5\n2031,F,3\n2031,M,2\n",
        "n / 2031 5",
        "\"Total\" in \"sex\"",
    );
}

#[test]
fn negative_values() {
    let input = "k,a,b\nx,1,-2\ny,3,4\n";
    refused(
        input.as_bytes(),
        &ReadOptions::default(),
        &["line 2, column b", "--negative zero"],
    );
    check_with(
        &options(|options| options.negative = Some(Negative::Abs)),
        input,
        "a|b / x 1 2 / y 3 4",
        "--negative abs",
    );
    check("k,a,b\nx,-1,-2\ny,3,4\n", "a|b / y 3 4", "\"x\" (negative");
}

#[test]
fn the_whole_file_decides_the_order_of_day_and_month() {
    let monthly = options(|options| {
        options.rows = Some("d".into());
        options.by = Some(Period::Month);
    });
    let input = "d,n\n03/04/2031,1\n05/04/2031,2\n";
    refused(input.as_bytes(), &monthly, &["03/04/2031", "--date-order"]);
    check_with(
        &ReadOptions {
            date_order: Some(DateOrder::Mdy),
            ..monthly.clone()
        },
        input,
        "n / 2031-03 1 / 2031-05 2",
        "",
    );
    let late = format!("{input}{}25/04/2031,4\n", "01/04/2031,0\n".repeat(21_000));
    check_with(&monthly, late, "n / 2031-04 7", "");
    check_with(
        &options(|options| options.by = Some(Period::Quarter)),
        "k,2031-01,2031-02,2031-04\nx,1,2,4\n",
        "2031-Q1|2031-Q2 / x 3 4",
        "",
    );
}

#[test]
fn conditions() {
    let input = "day,town,n\n2031-01-05,\"Ash, N\",1\n2031-12-31,Elm,20\n2032-01-01,Oak,300\n";
    for (condition, total) in [
        ("day<=2031", 21.0),
        ("day>2031-01", 320.0),
        ("town=Ash, N,Oak", 301.0),
        ("town!=Elm", 301.0),
        ("n>=20", 320.0),
        ("n=1.0", 1.0),
    ] {
        assert_eq!(
            load(
                input,
                &options(|options| options.filters = vec![condition.into()])
            )
            .table
            .total(),
            total,
            "{condition}"
        );
    }
    refused(
        input.as_bytes(),
        &options(|options| options.filters = vec!["town=Yew".into()]),
        &["--where", "3 records"],
    );
    refused(
        input.as_bytes(),
        &options(|options| options.drop = vec!["Yew".into()]),
        &["--drop", "Yew"],
    );
}

#[test]
fn raw_records_are_summed_by_a_period_that_fits_them_all() {
    // The first 10,000 records span a week, and all of them two months.
    let record = |minute: usize| {
        format!(
            "2031-{:02}-{:02}T{:02}:{:02}:{:02}Z,/p/{minute},{},{}\n",
            1 + minute / 40_320,
            1 + minute / 1440 % 28,
            minute / 60 % 24,
            minute % 60,
            minute * minute % 59,
            [200, 200, 404][minute % 3],
            minute % 97
        )
    };
    let log = format!(
        "time,path,status,latency_ms\n{}",
        String::from_iter((0..80_640).map(record))
    );
    let table = load(log, &auto()).table;
    assert_eq!(
        (
            table.rows(),
            table.row_label(0),
            table.column_label(1),
            table.total()
        ),
        (9, "2031-W01", "404", 80_640.0)
    );
    let payments = "id,date,kind,amount\n17,2031-01-05,rent,700\n23,2031-01-09,food,20\n31,2031-01-09,food,5\n48,2031-01-19,rent,700\n";
    assert_eq!(
        summary(&load(payments, &super::given("--auto --gaps skip")).table),
        "rent|food / 2031-01-05 700 0 / 2031-01-09 0 25 / 2031-01-19 700 0"
    );
}

#[test]
fn keys_that_look_alike_get_a_notice() {
    check_with(
        &options(|options| options.rows = Some("k".into())),
        "k,n\nbus,1\nBUS,2\n",
        "n / bus 1 / BUS 2",
        "\"bus\" and \"BUS\"",
    );
}

#[test]
fn a_web_servers_log_is_counted_by_time_and_status() {
    let line = |(hour, minute, status)| {
        format!(
            "10.0.0.1 - - [10/Oct/2031:{hour}:{minute}:36 -0700] \"GET /a HTTP/1.0\" {status} 2326\n"
        )
    };
    let log: String = [(13, 10, 200), (14, 11, 404), (14, 50, 200), (15, 55, 200)]
        .map(line)
        .concat();
    assert_eq!(
        summary(&load(log, &auto()).table),
        "200|404 / 2031-10-10 13:00 1 0 / 2031-10-10 14:00 1 1 / 2031-10-10 15:00 1 0"
    );
}

#[test]
fn one_of_several_tables() {
    let input = "Visits\nDay,Web\nMon,40\nTue,35\n\nTowns\nTown,New,Back\nElm,9,4\n";
    check(input, "Web / Mon 40 / Tue 35", "\"Towns\"");
    for name in ["2", "towns"] {
        assert_eq!(
            summary(&load(input, &options(|options| options.table = Some(name.into()))).table),
            "New|Back / Elm 9 4"
        );
    }
    refused(
        input.as_bytes(),
        &options(|options| options.table = Some("3".into())),
        &["\"Visits\", \"Towns\""],
    );
}

#[test]
fn formats_are_known_by_their_content() {
    let table = "soup|pie / 2031-03-14 12 30.5 / 2031-03-15 18 22";
    check(
        include_bytes!("../../../tests/data/formats/lunch.csv.zst"),
        table,
        "",
    );
    check(
        include_bytes!("../../../tests/data/formats/lunch.xlsx"),
        table,
        "--table",
    );
    check(
        include_bytes!("../../../tests/data/formats/lunch.xls"),
        table,
        "",
    );
    check(
        include_bytes!("../../../tests/data/formats/lunch.ods"),
        table,
        "",
    );
    let gzip = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder
            .write_all(bytes)
            .and_then(|()| encoder.finish())
            .unwrap()
    };
    check(
        [gzip(b"k,a\nx,1\n"), gzip(b"y,2\n")].concat(),
        "a / x 1 / y 2",
        "",
    );
    refused(
        &gzip(&vec![b'7'; 9 << 20])[..],
        &ReadOptions::default(),
        &["line 1", "limit"],
    );
    refused(
        &gzip(b"k,a\nx,1\n")[..20],
        &ReadOptions::default(),
        &["gzip"],
    );
    check(
        encoding_rs::GBK.encode("城市,人口\n北京,1\n").0,
        "人口 / 北京 1",
        "--encoding",
    );
}

#[test]
fn a_column_that_only_happens_to_sum_to_a_hundred_is_no_share() {
    let rows = (0..100).map(|row| {
        format!(
            "r{row},{:.3},{:.3}\n",
            0.9 + 0.002 * f64::from(row),
            1.2 + 0.001 * f64::from(row % 7)
        )
    });
    let loaded = load(
        format!("k,a,b\n{}", String::from_iter(rows)),
        &ReadOptions::default(),
    );
    assert_eq!((loaded.table.columns(), loaded.notices), (2, Vec::new()));
}

#[test]
fn figures_for_each_head_are_not_added_to_the_heads() {
    let input = "land,year,lifeExp,pop,gdpPercap\nA,2030,70.5,9,801\nA,2031,70.9,11,850\nB,2030,61.2,4,90\nB,2031,62.0,5,95\n";
    assert_eq!(
        summary(&load(input, &auto()).table),
        "A|B / 2030 9 4 / 2031 11 5"
    );
}

#[test]
fn without_a_header_one_year_on_every_line_is_a_key() {
    let input = "Ash,2029,31,7\nElm,2029,12,4\nOak,2029,55,9\nYew,2029,8,1\n";
    check(
        input,
        "column 3|column 4 / Ash 31 7 / Elm 12 4 / Oak 55 9 / Yew 8 1",
        "\"column 2\" (a key",
    );
}

#[test]
fn a_count_every_five_years_is_not_summed_by_decade() {
    let years = (1950..=2100).step_by(5);
    let lines = years.flat_map(|year| {
        ["N,f", "N,m", "S,f", "S,m"].map(|keys| format!("{year},{keys},0-4,{}\n", year % 97))
    });
    assert_eq!(
        load(
            format!("year,area,sex,band,value\n{}", String::from_iter(lines)),
            &auto()
        )
        .table
        .rows(),
        31
    );
}

#[test]
fn a_series_runs_down_whichever_key_stands_first() {
    let input = "era,year,coal,gas\nold,2028,9,1\nold,2029,8,3\nnew,2030,5,4\nnew,2031,2,7\n";
    assert_eq!(
        summary(&load(input, &auto()).table),
        "coal|gas / 2028 9 1 / 2029 8 3 / 2030 5 4 / 2031 2 7"
    );
}

#[test]
fn columns_in_different_units_are_doubted() {
    check(
        "car,mpg,weight\na,31,900\nb,22,1400\n",
        "mpg|weight / a 31 900 / b 22 1400",
        "no amount like",
    );

    check(
        "box,length,width\na,31,9\nb,22,14\n",
        "length|width / a 31 9 / b 22 14",
        "",
    );

    check(
        "gym,Weight loss,Yoga\na,31,9\nb,22,14\n",
        "Weight loss|Yoga / a 31 9 / b 22 14",
        "",
    );
    check(
        "town,Age 0-64,Age 65+,Unknown\na,31,9,1\nb,22,14,2\n",
        "Age 0-64|Age 65+|Unknown / a 31 9 1 / b 22 14 2",
        "",
    );
}

#[test]
fn sums_are_found_apart_from_their_parts() {
    let row = |seed: u32| {
        let [ore, mills, shops, banks, state] =
            [3, 5, 7, 11, 13].map(|factor| 1000 + seed * seed * factor * 97 % 8191);
        let goods = ore + mills;
        let services = shops + banks + state;
        format!(
            "r{seed},{},{},{goods},{services},{ore},{mills},{shops},{banks},{state}\n",
            goods + services,
            goods + shops + banks
        )
    };
    let header = "k,jobs,private,goods,services,ore,mills,shops,banks,state\n";
    let loaded = load(
        format!("{header}{}", String::from_iter((1..9).map(row))),
        &ReadOptions::default(),
    );
    assert!(
        summary(&loaded.table).starts_with("ore|mills|shops|banks|state / "),
        "{}",
        summary(&loaded.table)
    );
}

#[test]
fn groups_are_left_out_even_if_the_sample_have_none() {
    let places = [
        "Chile",
        "Peru",
        "South Africa",
        "Nepal",
        "World",
        "South-Eastern Asia",
        "Less developed regions",
    ];
    let lines = places
        .iter()
        .flat_map(|place| (0..6000).map(move |age| format!("{place},a{age},2\n")));
    let by_place = options(|options| options.rows = Some("place".into()));
    let table = "n / Chile 12000 / Peru 12000 / South Africa 12000 / Nepal 12000";
    check_with(
        &by_place,
        format!("place,age,n\n{}", String::from_iter(lines)),
        table,
        "a group of countries",
    );
}
