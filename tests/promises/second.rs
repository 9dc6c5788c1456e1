//! What `44905f7` added. This file passes against that release too.

use std::collections::HashSet;
use std::error::Error;

use assert_cmd::Command;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;
use serde_json::Value;
use streamtable::{
    Chart, DateOrder, Measures, Negative, Options, Order, Period, ReadOptions, Solution, Solver, Suffixes, Table, read,
    solve,
};

fn is_small<T: std::fmt::Debug + Copy + Eq + Send + Sync + 'static>() {}

fn cells(text: &str, set: impl FnOnce(&mut ReadOptions)) -> String {
    let mut options = ReadOptions::default();
    set(&mut options);
    let table = read(text.as_bytes(), &options).unwrap().table;
    let values = |row: usize| String::from_iter((0..table.columns()).map(|at| format!(" {}", table.value(row, at))));
    Vec::from_iter((0..table.rows()).map(|row| table.row_label(row).to_owned() + &values(row))).join(", ")
}

#[test]
fn its_types_and_reading_options_work() {
    let _: [fn(); 4] = [is_small::<Period>, is_small::<DateOrder>, is_small::<Negative>, is_small::<Suffixes>];
    let periods = {
        use Period::*;
        [Minute, Hour, Day, Week, Month, Quarter, Year, Decade]
    };
    assert_eq!(periods.map(Period::name), ["minute", "hour", "day", "week", "month", "quarter", "year", "decade"]);
    assert!(
        periods.is_sorted()
            && HashSet::from(periods).len() == 8
            && periods.map(|it| it as usize) == [0, 1, 2, 3, 4, 5, 6, 7]
    );
    // These two could be matched with no other arm.
    let _ = |order: DateOrder, suffixes: Suffixes| match (order, suffixes) {
        (DateOrder::Dmy | DateOrder::Mdy, Suffixes::Binary | Suffixes::Decimal) => HashSet::from([order]),
    };

    let log = "day,kind,n\n01/02/2031,a,1\n03/02/2031,b,2\n05/03/2031,a,4\n05/03/2031,c,8\n";
    let by_month = |options: &mut ReadOptions| {
        (options.rows, options.by, options.date_order) =
            (Some("day".into()), Some(Period::Month), Some(DateOrder::Dmy));
    };
    assert_eq!(cells(log, by_month), "2031-02 3, 2031-03 12");
    let counted = cells(log, |options| {
        by_month(options);
        (options.count, options.filters) = (true, vec!["kind!=c".into()]);
    });
    assert_eq!(counted, "2031-02 2, 2031-03 1");
    let shops = "k,a,b\nx,1,-2\ny,30,4\nz,5,7\n";
    assert_eq!(cells(shops, |it| (it.negative, it.drop) = (Some(Negative::Abs), vec!["z".into()])), "x 1 2, y 30 4");
    assert_eq!(cells(shops, |it| (it.negative, it.top_rows) = (Some(Negative::Zero), Some(1))), "y 30 4, Other 6 7");
    let mut strict = ReadOptions::default();
    strict.negative = Some(Negative::Error);
    assert_eq!(read(shops.as_bytes(), &strict).unwrap_err().line(), Some(2));
    let sizes =
        [Suffixes::Binary, Suffixes::Decimal].map(|base| cells("k,a\nx,1K\ny,2K\n", |it| it.suffixes = Some(base)));
    assert_eq!(sizes, ["x 1024, y 2048", "x 1000, y 2000"]);
    assert_eq!(cells("k,a\nx,1\ny,2\n", |it| (it.header_rows, it.auto) = (Some(1), true)), "x 1, y 2");
    assert_eq!(cells("k,a\nx,1\ny,2\n\nj,b\np,5\nq,7\n", |it| it.table = Some("2".into())), "p 5, q 7");
}

#[test]
fn its_solver_orders_and_chart_work() -> Result<(), Box<dyn Error>> {
    let table = Table::new(["a", "b"], [("x", [1.0, 3.0]), ("y", [0.0, 4.0]), ("z", [2.0, 1.0])])?;
    let mut options = Options::default();
    (options.solver, options.stream_order, options.unbroken) = (Solver::Calm, Order::Total, true);
    options.date_order = Some(DateOrder::Mdy);
    let Solution { layout, streams, stream_order_proven, .. } = solve(&table, &options)?;
    let Measures { breaks, .. } = layout.measures();
    assert_eq!((streams, stream_order_proven, breaks, Solver::Calm.name()), (vec![1, 0], None, 1, "calm"));
    assert_eq!(serde_json::from_str::<Order>(&serde_json::to_string(&Order::MinArea)?)?, Order::MinArea);

    let chart: Chart<'_> = Chart::new(&layout).title("Cups").smooth(false).values(true);
    let (svg, text): (String, String) = (chart.to_svg(800, 450), chart.to_text(40, 9));
    assert!(
        svg.contains(r#"width="800" height="450""#) && svg.contains("<title>x, b: 3</title>") && svg.contains("Cups")
    );
    assert!(text.lines().count() == 9 && text.contains("Cups") && format!("{chart:?}").contains("Cups"));
    let area = Rect::new(0, 0, 40, 9);
    let [mut by_reference, mut by_value] = [Buffer::empty(area), Buffer::empty(area)];
    (&chart).render(area, &mut by_reference);
    Widget::render(chart, area, &mut by_value);
    assert!(by_value == by_reference && by_value != Buffer::empty(area));
    Ok(())
}

fn run(arguments: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_streamtable"));
    let done = command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments.split(' ')).assert().success();
    String::from_utf8(done.get_output().stdout.clone()).unwrap()
}

#[test]
fn its_commands_take_its_flags() {
    let (cafes, flights) = ("sample-data/cafes.csv", "sample-data/flights.csv");
    let layouts = [
        "--solver calm --heights proportional --total-height 8 --min-height 0.5 --order min-area --unbroken",
        "--solver packed --max-excess 5 --stream-order min-splits --time-limit 9 --seed 1",
        "--color 256 --palette #ff0000,#0000ff --ascii --smooth --show-values --title Cups --stripes",
    ];
    let readings = [
        "-d , --encoding utf-8 --decimal point --suffixes 1000 --negative zero --date-order dmy --table 1 --header-rows 1",
        "--delimiter , --no-header --skip-rows 1 --no-labels --values 2..4 --keep-totals --plain",
        "--label Café --values Tea,Juice --drop Rome --transpose --top 2 --top-rows all --auto",
    ];
    for (command, flags) in
        ["render", "layout", ""].iter().flat_map(|it| layouts.iter().chain(&readings).map(move |flags| (it, flags)))
    {
        assert!(run(format!("{command} {cafes} {flags}").trim()).contains("Tea") || flags.contains("--no-header"));
    }
    assert!(readings.iter().all(|flags| run(&format!("describe {cafes} {flags}")).contains("options:")));
    let counted =
        run(&format!("render {flights} --rows departure --columns origin --by year --where origin=EWR --format csv"));
    assert_eq!(counted, "departure,EWR\n2013,564\n");
    assert_eq!(run(&format!("render {flights} --rows origin --count --top-rows 1 --format csv")).lines().count(), 3);
    assert_eq!(run(&format!("render {cafes} --size 30x5 --bare --format text -o -")).lines().count(), 5);
    assert!(run(&format!("render {cafes} --format svg --size 400x300")).contains(r#"width="400" height="300""#));
    assert!(
        run(&format!("render {cafes} --format source --order total")).starts_with("Café,Coffee,Tea,Cocoa,Juice\nPune")
    );
    assert!(run(&format!("{cafes} --watch --no-mouse")).contains("Oslo"));
    for (kind, lines) in [
        ("random --rows 3 --columns 2 --zeros 10 --seed 1", 4),
        ("clique --graph kite --size 3", 6),
        ("betweenness --triples a-b-c", 4),
        ("hamiltonian --graph petersen", 11),
    ] {
        assert_eq!(run(&format!("generate {kind}")).lines().count(), lines);
    }
    assert!(["completions bash", "man", "--version", "learn --help"].iter().all(|it| run(it).contains("streamtable")));
}

#[test]
fn its_json_fields_stand() {
    let json: Value =
        serde_json::from_str(&run("layout sample-data/cafes.csv --auto --size 80x24 --order min-area")).unwrap();
    let axis = ["order", "hidden", "heights", "undrawn"];
    let fields = "version solver width height total_weight excess_area excess_ratio splits breaks oversize_ratio proven \
        order_proven stream_order_proven lower_bound columns/0 rows/0/label rows/0/height rows/0/cells/0/value \
        rows/0/cells/0/left rows/0/cells/0/right view/corner view/transposed view/max_excess view/total_height \
        view/min_height view/line_floor view/lines view/searched/rows view/searched/streams view/searched/unbroken";
    let of_axes = ["rows", "columns"].iter().flat_map(|side| axis.map(|field| format!("view/{side}/{field}")));
    for field in fields.split_whitespace().map(String::from).chain(of_axes) {
        assert!(json.pointer(&format!("/{field}")).is_some(), "{field}");
    }
    assert_eq!((&json["version"], &json["solver"]), (&2.into(), &"calm".into()));
}
