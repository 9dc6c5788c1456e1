//! The public items.

use std::collections::HashSet;
use std::error::Error;
use std::fmt::Debug;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;
use streamtable::{
    Aggregation, Chart, DateOrder, Decimal, Gaps, Heights, Layout, Loaded, Measures, Negative,
    Options, Order, Period, ReadError, ReadOptions, ShortDuration, Solution, SolveError, Solver,
    Suffixes, Table, TableError, Violation, read, solve,
};

fn is_value<T: Debug + Clone + PartialEq + Send + Sync + std::panic::RefUnwindSafe + 'static>() {}
fn is_error<T: Error + Clone + PartialEq + Send + Sync + 'static>() {}

#[test]
fn tables_are_built_read_and_solved() -> Result<(), Box<dyn Error>> {
    let _: [fn(); 11] = [
        is_value::<Table>,
        is_value::<Layout>,
        is_value::<Measures>,
        is_value::<Options>,
        is_value::<ReadOptions>,
        is_value::<Loaded>,
        is_value::<Solution>,
        is_value::<Heights>,
        is_value::<Order>,
        is_value::<Solver>,
        is_value::<Decimal>,
    ];
    let _: [fn(); 4] = [
        is_error::<ReadError>,
        is_error::<SolveError>,
        is_error::<TableError>,
        is_error::<Violation>,
    ];

    let table = Table::new(["a", "b"], [("x", [1.0, 3.0]), ("y", [2.0, 1.0])])?;
    assert_eq!(
        (
            table.rows(),
            table.columns(),
            table.row_label(1),
            table.column_label(1),
            table.value(0, 1),
            table.total()
        ),
        (2, 2, "y", "b", 3.0, 7.0)
    );
    assert!(matches!(
        Table::new(["a"], Vec::<(&str, [f64; 1])>::new()),
        Err(TableError::Empty)
    ));
    assert!(
        matches!(Table::new(["a"], [("x", [1.0, 2.0])]), Err(TableError::Ragged { row, found: 2, expected: 1 }) if row == "x")
    );
    assert!(
        matches!(Table::new(["a"], [("x", [-1.0])]), Err(TableError::Weight { row, column, value: -1.0 }) if row == "x" && column == "a")
    );

    let mut reading = ReadOptions::default();
    reading.delimiter = Some(b';');
    reading.encoding = Some("utf-8".into());
    reading.decimal = Some(Decimal::Comma);
    reading.no_header = false;
    reading.skip_rows = 1;
    reading.label = None;
    reading.no_labels = false;
    reading.rows = Some("k".into());
    reading.columns = Some("s".into());
    reading.values = vec!["n".into()];
    reading.transpose = true;
    reading.keep_totals = true;
    reading.top = Some(5);
    let Loaded {
        table: long,
        notices,
        ..
    } = read(
        "title\ns;k;n\nx;a;1\nx;b;3\ny;a;2\ny;b;1\n".as_bytes(),
        &reading,
    )?;
    let notices: Vec<String> = notices;
    assert_eq!((long, notices.len()), (table.clone(), 0));
    assert_eq!(
        read("k,a\nx,lots\ny,1\n".as_bytes(), &ReadOptions::default())
            .unwrap_err()
            .line(),
        Some(2)
    );
    assert!(matches!(Decimal::Point, Decimal::Point | Decimal::Comma));

    let Solution {
        layout,
        rows,
        proven,
        order_proven,
        lower_bound,
        ..
    } = solve(&table, &Options::default())?;
    let Measures {
        excess_area,
        excess_ratio,
        splits,
        oversize_ratio,
        ..
    } = layout.measures();
    assert_eq!(
        (rows, proven, order_proven, lower_bound),
        (vec![0, 1], true, None, None)
    );
    assert_eq!(
        (
            layout.table(),
            layout.width(),
            layout.height(),
            layout.heights()
        ),
        (&table, 4.0, 2.0, &[1.0, 1.0][..])
    );
    assert_eq!(
        (layout.left(1, 1), layout.right(1, 1), layout.check()),
        (3.0, 4.0, Ok(()))
    );
    assert_eq!(
        (excess_area, excess_ratio, splits, oversize_ratio),
        (1.0, 1.0 / 7.0, 0, 0.0)
    );

    let solvers = [
        Solver::Greedy,
        Solver::Lp,
        Solver::Heuristic,
        Solver::Packed,
        Solver::Optimal,
        Solver::Gp,
        Solver::Integer,
    ];
    let orders = [
        Order::File,
        Order::MinArea,
        Order::MinSplits,
        Order::Total,
        Order::Label,
    ];
    assert_eq!(
        solvers.map(Solver::name),
        [
            "greedy",
            "lp",
            "heuristic",
            "packed",
            "optimal",
            "gp",
            "integer"
        ]
    );
    assert_eq!(
        orders.map(Order::name),
        ["file", "min-area", "min-splits", "total", "label"]
    );
    assert_eq!(
        (
            HashSet::from(solvers).len(),
            HashSet::from(orders).len(),
            Solver::default(),
            Order::default()
        ),
        (7, 5, Solver::Greedy, Order::File)
    );
    assert_eq!(
        serde_json::from_str::<Solver>(&serde_json::to_string(&Solver::Gp)?)?,
        Solver::Gp
    );
    let heights = [
        Heights::Uniform,
        Heights::Proportional,
        Heights::Explicit(vec![1.0, 2.0]),
    ];
    for ((solver, order), heights) in solvers
        .into_iter()
        .zip(orders.into_iter().cycle())
        .zip(heights.into_iter().cycle())
    {
        let mut options = Options::default();
        options.solver = solver;
        options.order = order;
        options.heights = heights;
        options.seed = 1;
        options.total_height = Some(6.0);
        options.min_height = Some(1.0);
        options.max_excess = 0.1;
        options.time_limit = Some(Duration::from_secs(9));
        assert!((solve(&table, &options)?.layout.height() - 6.0).abs() < 1e-9);
    }
    let kind = |error| match error {
        SolveError::AllZero => String::new(),
        SolveError::Options(message)
        | SolveError::TooLarge(message)
        | SolveError::Failed(message) => message,
        _ => "new".into(),
    };
    assert_eq!(
        solve(&Table::new(["a"], [("x", [0.0])])?, &Options::default()).map_err(kind),
        Err(String::new())
    );
    Ok(())
}

fn is_small<T: std::fmt::Debug + Copy + Eq + Send + Sync + 'static>() {}

fn cells(text: &str, set: impl FnOnce(&mut ReadOptions)) -> String {
    let mut options = ReadOptions::default();
    set(&mut options);
    let table = read(text.as_bytes(), &options).unwrap().table;
    let values = |row: usize| {
        (0..table.columns())
            .map(|at| format!(" {}", table.value(row, at)))
            .collect::<String>()
    };
    (0..table.rows())
        .map(|row| table.row_label(row).to_owned() + &values(row))
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn periods_filters_and_spellings_are_read() {
    let _: [fn(); 4] = [
        is_small::<Period>,
        is_small::<DateOrder>,
        is_small::<Negative>,
        is_small::<Suffixes>,
    ];
    let periods = {
        use Period::*;
        [Minute, Hour, Day, Week, Month, Quarter, Year, Decade]
    };
    assert_eq!(
        periods.map(Period::name),
        [
            "minute", "hour", "day", "week", "month", "quarter", "year", "decade"
        ]
    );
    assert!(
        periods.is_sorted()
            && HashSet::from(periods).len() == 8
            && periods.map(|it| it as usize) == [0, 1, 2, 3, 4, 5, 6, 7]
    );
    // These two could be matched with no other arm.
    let _ = |order: DateOrder, suffixes: Suffixes| match (order, suffixes) {
        (DateOrder::Dmy | DateOrder::Mdy, Suffixes::Binary | Suffixes::Decimal) => {
            HashSet::from([order])
        }
    };

    let log = "day,kind,n\n01/02/2031,a,1\n03/02/2031,b,2\n05/03/2031,a,4\n05/03/2031,c,8\n";
    let by_month = |options: &mut ReadOptions| {
        options.rows = Some("day".into());
        options.by = Some(Period::Month);
        options.date_order = Some(DateOrder::Dmy);
    };
    assert_eq!(cells(log, by_month), "2031-02 3, 2031-03 12");
    let counted = cells(log, |options| {
        by_month(options);
        options.count = true;
        options.filters = vec!["kind!=c".into()];
    });
    assert_eq!(counted, "2031-02 2, 2031-03 1");
    let shops = "k,a,b\nx,1,-2\ny,30,4\nz,5,7\n";
    assert_eq!(
        cells(shops, |it| (it.negative, it.drop) =
            (Some(Negative::Abs), vec!["z".into()])),
        "x 1 2, y 30 4"
    );
    assert_eq!(
        cells(shops, |it| (it.negative, it.top_rows) =
            (Some(Negative::Zero), Some(1))),
        "y 30 4, Other 6 7"
    );
    let mut strict = ReadOptions::default();
    strict.negative = Some(Negative::Error);
    assert_eq!(read(shops.as_bytes(), &strict).unwrap_err().line(), Some(2));
    let sizes = [Suffixes::Binary, Suffixes::Decimal]
        .map(|base| cells("k,a\nx,1K\ny,2K\n", |it| it.suffixes = Some(base)));
    assert_eq!(sizes, ["x 1024, y 2048", "x 1000, y 2000"]);
    assert_eq!(
        cells("k,a\nx,1\ny,2\n", |it| (it.header_rows, it.auto) =
            (Some(1), true)),
        "x 1, y 2"
    );
    assert_eq!(
        cells("k,a\nx,1\ny,2\n\nj,b\np,5\nq,7\n", |it| it.table =
            Some("2".into())),
        "p 5, q 7"
    );
}

#[test]
fn streams_are_ordered_and_charts_drawn() -> Result<(), Box<dyn Error>> {
    let table = Table::new(
        ["a", "b"],
        [("x", [1.0, 3.0]), ("y", [0.0, 4.0]), ("z", [2.0, 1.0])],
    )?;
    let mut options = Options::default();
    options.solver = Solver::Calm;
    options.stream_order = Order::Total;
    options.unbroken = true;
    options.date_order = Some(DateOrder::Mdy);
    let Solution {
        layout,
        streams,
        stream_order_proven,
        ..
    } = solve(&table, &options)?;
    let Measures { breaks, .. } = layout.measures();
    assert_eq!(
        (streams, stream_order_proven, breaks, Solver::Calm.name()),
        (vec![1, 0], None, 1, "calm")
    );
    assert_eq!(
        serde_json::from_str::<Order>(&serde_json::to_string(&Order::MinArea)?)?,
        Order::MinArea
    );

    let chart: Chart<'_> = Chart::new(&layout).title("Cups").smooth(false).values(true);
    let svg: String = chart.to_svg(800, 450);
    let text: String = chart.to_text(40, 9);
    assert!(
        svg.contains(r#"width="800" height="450""#)
            && svg.contains("<title>x, b: 3</title>")
            && svg.contains("Cups")
    );
    assert!(
        text.lines().count() == 9 && text.contains("Cups") && format!("{chart:?}").contains("Cups")
    );
    let area = Rect::new(0, 0, 40, 9);
    let [mut by_reference, mut by_value] = [Buffer::empty(area), Buffer::empty(area)];
    (&chart).render(area, &mut by_reference);
    Widget::render(chart, area, &mut by_value);
    assert!(by_value == by_reference && by_value != Buffer::empty(area));
    Ok(())
}

#[test]
fn records_are_aggregated_merged_and_cut_short() {
    let _: [fn(); 3] = [
        is_small::<Aggregation>,
        is_small::<Gaps>,
        is_small::<ShortDuration>,
    ];
    let log = "t,k,n\n2031-01-01 08:01,a,5\n2031-01-01 08:02,a,1\n2031-01-01 08:11,b,4\n";
    let by_key = |set: &dyn Fn(&mut ReadOptions)| {
        cells(log, |options| {
            options.rows = Some("k".into());
            options.values = vec!["n".into()];
            set(options);
        })
    };
    let all = [
        Aggregation::Sum,
        Aggregation::Mean,
        Aggregation::Max,
        Aggregation::Last,
    ];
    assert_eq!(all.map(Aggregation::name), ["sum", "mean", "max", "last"]);
    assert_eq!(
        all.map(|how| by_key(&|it| it.aggregate = Some(how))),
        ["a 6, b 4", "a 3, b 4", "a 5, b 4", "a 1, b 4"]
    );
    assert_eq!(by_key(&|it| it.last = Some(Duration::from_secs(60))), "b 4");
    assert_eq!(by_key(&|it| it.merges = vec!["c=a,b".into()]), "c 10");
    assert_eq!(
        by_key(&|it| (it.top_rows, it.no_other) = (Some(1), true)),
        "a 6"
    );
    let steps = [Gaps::Keep, Gaps::Skip].map(|gaps| {
        by_key(&|it| {
            it.rows = Some("t".into());
            it.by = Some(Period::Minute);
            it.by_multiple = Some(5);
            it.gaps = Some(gaps);
        })
    });
    assert_eq!(steps.map(|rows| rows.split(", ").count()), [3, 2]);
    assert_eq!(
        cells(log, |it| it.chart = Some(1)),
        cells(log, |it| it.auto = true)
    );
    assert_eq!(
        cells("size,path\n4,a/b\n9,a/c\n", |it| (it.label, it.under) =
            (Some("path".into()), Some("a".into())))
        .split(", ")
        .count(),
        2
    );
}

#[test]
fn durations_years_and_bad_records_are_read_as_told() {
    let durations = "k,took\na,1:30\nb,45:00\n";
    assert_eq!(
        cells(durations, |it| it.short_durations =
            Some(ShortDuration::HoursMinutes)),
        "a 1.5, b 45"
    );
    assert_eq!(
        cells(durations, |it| it.short_durations =
            Some(ShortDuration::MinutesSeconds)),
        "a 0.025, b 0.75"
    );
    let years = "day,n\n25/01/31,1\n25/01/32,2\n";
    assert_eq!(
        cells(years, |it| (it.first_year, it.by) =
            (Some(1900), Some(Period::Year))),
        "1931 1, 1932 2"
    );
    let flawed = "k,n\na,1\nb,lots\nc,3\n";
    assert_eq!(
        cells(flawed, |it| it.missing = vec!["lots".into()]),
        "a 1, b 0, c 3"
    );
    assert_eq!(cells(flawed, |it| it.skip_bad = true), "a 1, c 3");
}

#[test]
fn rows_are_ordered_by_likeness_and_a_figure_gives_its_measures() -> Result<(), Box<dyn Error>> {
    let table = Table::new(
        ["a", "b"],
        [("x", [9.0, 1.0]), ("y", [1.0, 9.0]), ("z", [5.0, 5.0])],
    )?;
    let mut options = Options::default();
    options.order = Order::Similar;
    options.date_order = Some(DateOrder::Dmy);
    let Solution { layout, rows, .. } = solve(&table, &options)?;
    assert_eq!(rows[1], 2);
    assert!(
        Chart::new(&layout)
            .measures(true)
            .to_svg(800, 450)
            .contains("excess 0.0%")
    );
    Ok(())
}
