use super::*;

fn label(text: &str, period: Period) -> String {
    let moment = parse(text).unwrap_or_else(|| panic!("{text}"));
    period.label(moment.floor(period).nearest(DateOrder::Dmy), moment.scope)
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
    ] {
        assert_eq!(label(text, Period::Minute), "2031-03-14 21:30", "{text}");
    }
    for text in ["2031-03", "03/2031", "2031M03", "Mar 2031", "2031 March", "Mar-31", "203103", "20310314", "2031-W11"]
    {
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
        ["2031-03-14 09:30", "2031-03-14 09:00", "2031-03-14", "2031-W11", "2031-03", "2031-Q1", "2031", "2030s"]
    );
    assert_eq!(label("2021-01-03", Period::Week), "2020-W53");
    assert_eq!([label("Mar 14 09:30:01", Period::Hour), label("12:10:01 AM", Period::Hour)], ["Mar 14 09:00", "00:00"]);
}

#[test]
fn near_misses_are_no_times() {
    for text in
        ["", "10-20", "1.5", "2031.03", "10.0.0.1", "2031-13-01", "31/31/2031", "Marble", "12", "3:1", "x", "25:00"]
    {
        assert_eq!(parse(text), None, "{text}");
    }
}

#[test]
fn the_order_of_day_and_month_is_asked_only_where_it_matters() {
    let order = |dates: &str, order| {
        let labels: Labels = dates.split(' ').collect();
        sorted(&labels, &of_labels(&labels).unwrap(), order)
    };
    assert!(order("01/02/2031 02/01/2031", None).unwrap_err().contains("--date-order"));
    assert_eq!(order("01/02/2031 02/01/2031", Some(DateOrder::Dmy)), Ok(vec![1, 0]));
    assert_eq!(order("02/01/2031 01/02/2031 01/13/2031", None), Ok(vec![1, 2, 0]));
    assert_eq!(order("01/03/2031 01/02/2031", None), Ok(vec![1, 0]));
}
