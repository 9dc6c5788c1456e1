use super::*;

fn label(text: &str, period: Period) -> String {
    let moment = parse(text).unwrap_or_else(|| panic!("{text}"));
    period.label(
        period.start(Calendar::of([&moment]).time(&moment)),
        moment.scope,
    )
}

#[test]
fn spellings_of_one_time_agree() {
    for text in [
        "2031-03-14T21:30:00Z",
        "2031-03-14 21:30:07.25+01:00",
        "2031-03-14 21:30:07,250",
        "2031-03-14 21:30:07 UTC",
        "2031/3/14 21:30",
        "14.03.2031 21:30",
        "3/14/31 9:30 PM",
        "[14/Mar/2031:21:30:00 +0000]",
        "Fri, 14 Mar 2031 21:30:00 GMT",
        "Fri Mar 14 21:30:00 UTC 2031",
        "March 14th, 2031 9:30pm",
        "1931290200",
        "1931290200.25",
        "1931290200000",
        "1931290200000000",
        "1931290200000000000",
        "3/14/2031 9:30 p.m.",
        "14/03/2031 9:30 p. m.",
        "3/14/2031, 9:30:00\u{202f}PM",
        "3/14/2031 9:30p",
        "9:30 PM, March 14, 2031",
        "2031-03-14 21:30:00 America/New_York",
        "2031-03-14T21:30:00+01:00[Europe/Paris]",
        "2031-03-14 21:30 Pacific Standard Time",
        "Fri Mar 14 2031 21:30:00 GMT+0100 (Central European Time)",
        "14.03.2031 21:30 - 14.03.2031 22:30 (CET/CEST)",
        "203103142130",
        "20310314213000",
        "20310314T213000Z",
        "14/mar/31 9:30 PM",
        "14 de marzo de 2031 21:30",
        "Freitag, 14. März 2031 um 21:30",
        "14 марта 2031 г., 21:30",
        "2031年3月14日 午後9:30",
        "2031년 3월 14일 21:30",
        "2031-W11-5 21:30",
    ] {
        assert_eq!(label(text, Period::Minute), "2031-03-14 21:30", "{text}");
    }
    for text in [
        "2031-03",
        "03/2031",
        "2031M03",
        "Mar 2031",
        "2031 March",
        "Mar-31",
        "203103",
        "20310314",
        "2031-W11",
        "Mar '31",
        "2031年3月",
        "mars 2031",
        "maart 2031",
        "2031031409",
    ] {
        assert_eq!(label(text, Period::Month), "2031-03", "{text}");
    }
    for text in ["Q4 2031", "2031-Q4", "2031Q4", "4Q2031"] {
        assert_eq!(label(text, Period::Month), "2031-10", "{text}");
    }
}

#[test]
fn each_period_has_its_label() {
    assert_eq!(
        Period::ALL.map(|period| label("2031-03-14T09:30:59", period)),
        [
            "2031-03-14 09:30:59",
            "2031-03-14 09:30",
            "2031-03-14 09:00",
            "2031-03-14",
            "2031-W11",
            "2031-03",
            "2031-Q1",
            "2031",
            "2030s"
        ]
    );
    assert_eq!(label("2021-01-03", Period::Week), "2020-W53");
    assert_eq!(
        [
            label("Mar 14 09:30:01", Period::Hour),
            label("12:10:01 AM", Period::Hour)
        ],
        ["Mar 14 09:00", "00:00"]
    );
}

#[test]
fn a_date_may_have_a_footnote_mark_and_a_clock_may_not() {
    assert_eq!(
        ["2031*", "2031 Q2 (p)", "May 2031†"].map(|text| label(text, Period::Year)),
        ["2031"; 3]
    );
    assert_eq!(["2:30 (p)", "2031 (BC)", "*"].map(parse), [None; 3]);
}

#[test]
fn near_misses_are_no_times() {
    for text in [
        "",
        "10-20",
        "1.5",
        "2031.03",
        "10.0.0.1",
        "2031-13-01",
        "31/31/2031",
        "Marble",
        "12",
        "3:1",
        "x",
        "25:00",
        "14:30 late",
        "10:00 OUT",
        "2031-03-14 09:30 amber",
        "13:30 am",
        "Gen 2",
        "Do",
        "9:30 (rain)",
        "2031 [a]",
        "3a",
        "1:2:3",
    ] {
        assert_eq!(parse(text), None, "{text}");
    }
}

#[test]
fn the_order_of_day_and_month_is_asked_only_where_it_matters() {
    let order = |dates: &str, order| {
        let labels: Labels = dates.split(' ').collect();
        sorted(&labels, &of_labels(&labels).unwrap(), order)
    };
    assert!(
        order("01/02/2031 02/01/2031", None)
            .unwrap_err()
            .contains("--date-order")
    );
    assert_eq!(
        order("01/02/2031 02/01/2031", Some(DateOrder::Dmy)),
        Ok(vec![1, 0])
    );
    assert_eq!(
        order("02/01/2031 01/02/2031 01/13/2031", None),
        Ok(vec![1, 2, 0])
    );
    assert_eq!(order("01/03/2031 01/02/2031", None), Ok(vec![1, 0]));
}

fn column(texts: &str, given: Calendar, period: Period) -> String {
    let moments: Vec<_> = texts.split(' ').map(|text| parse(text).unwrap()).collect();
    let calendar = given.learn(&moments);
    let label = |moment: &Moment| {
        period.label(
            period.start(calendar.time(&moment.floor(period.into()))),
            moment.scope,
        )
    };
    moments.iter().map(label).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_column_settles_what_one_cell_leaves_open() {
    for (texts, period, labels) in [
        (
            "Jan-67 Jan-68 Jan-69 Jan-70",
            Period::Year,
            "1967 1968 1969 1970",
        ),
        ("1/1/48 1/1/49 1/1/51", Period::Year, "1948 1949 1951"),
        ("Dec-98 Dec-03 Dec-31", Period::Year, "1998 2003 2031"),
        ("1/1/45 1/1/55", Period::Week, "1945-W01 1954-W52"),
        (
            "1999-00 2000-01 2001-02",
            Period::Month,
            "1999-01 2000-01 2001-01",
        ),
        ("2001-01 2001-02", Period::Month, "2001-01 2001-02"),
        (
            "2024030514 2024030614",
            Period::Day,
            "2024-03-05 2024-03-06",
        ),
        ("2024030514 2024039999", Period::Year, "2034 2034"),
        ("915148800000 918604800", Period::Month, "1999-01 1999-02"),
        ("2020-W01 2020-W53 2015-W01", Period::Year, "2020 2020 2015"),
    ] {
        assert_eq!(
            column(texts, Calendar::default(), period),
            labels,
            "{texts}"
        );
    }
    assert_eq!(
        column(
            "Jan-67 Jan-70",
            Calendar::given(None, Some(2000)),
            Period::Year
        ),
        "2067 2070"
    );
    assert_eq!(
        ["12:30 a.m.", "12 PM", "2pm"].map(|text| label(text, Period::Minute)),
        ["00:30", "12:00", "14:00"]
    );
}

#[test]
fn spellings_of_one_duration_agree() {
    let hours =
        |text| duration::parse(text).map(|duration| duration.hours(ShortDuration::HoursMinutes));
    for text in [
        "26:15:00",
        "26:15",
        "1-02:15:00",
        "1.02:15:00",
        "1 day, 2:15:00",
        "1 days 02:15:00",
        "26h 15m",
        "26h15",
        "1d2h15m",
        "26H 15M",
        "26 hours and 15 minutes",
        "26,25 h",
        "1575 min",
        "PT26H15M",
        "P1DT2H15M0S",
        "P0Y0M1DT2.25H",
        "1575:00.0",
    ] {
        assert_eq!(hours(text), Some(26.25), "{text}");
    }
    for text in [
        "26",
        "5M",
        "1:2",
        "1:75",
        "15m 26h",
        "P",
        "P1M",
        "Paris",
        "2031-03-14 09:30",
        "5 km",
        "1,250 h",
    ] {
        assert_eq!(hours(text), None, "{text}");
    }
    assert_eq!(
        [94_500.0, -0.25].map(crate::support::text::clock_time),
        ["26:15:00", "-0:00:00.25"]
    );
}
