//! The commands, their flags, and the fields of their JSON.

use serde_json::Value;

use super::run;

#[test]
fn the_commands_take_their_flags() {
    let cafes = "sample-data/cafes.csv";
    let flights = "sample-data/flights.csv";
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
    for (command, flags) in ["render", "layout", ""].iter().flat_map(|it| {
        layouts
            .iter()
            .chain(&readings)
            .map(move |flags| (it, flags))
    }) {
        assert!(
            run(format!("{command} {cafes} {flags}").trim()).contains("Tea")
                || flags.contains("--no-header")
        );
    }
    assert!(
        readings
            .iter()
            .all(|flags| run(&format!("describe {cafes} {flags}")).contains("options:"))
    );
    let counted = run(&format!(
        "render {flights} --rows departure --columns origin --by year --where origin=EWR --format csv"
    ));
    assert_eq!(counted, "departure,EWR\n2013,564\n");
    assert_eq!(
        run(&format!(
            "render {flights} --rows origin --count --top-rows 1 --format csv"
        ))
        .lines()
        .count(),
        3
    );
    assert_eq!(
        run(&format!(
            "render {cafes} --size 30x5 --bare --format text -o -"
        ))
        .lines()
        .count(),
        5
    );
    assert!(
        run(&format!("render {cafes} --format svg --size 400x300"))
            .contains(r#"width="400" height="300""#)
    );
    assert!(
        run(&format!("render {cafes} --format source --order total"))
            .starts_with("Café,Coffee,Tea,Cocoa,Juice\nPune")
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
    assert!(
        ["completions bash", "man", "--version", "learn --help"]
            .iter()
            .all(|it| run(it).contains("streamtable"))
    );
}

#[test]
fn the_json_fields_stand() {
    let json: Value = serde_json::from_str(&run(
        "layout sample-data/cafes.csv --auto --size 80x24 --order min-area",
    ))
    .unwrap();
    let axis = ["order", "hidden", "heights", "undrawn"];
    let fields = "version solver width height total_weight excess_area excess_ratio splits breaks oversize_ratio proven \
        order_proven stream_order_proven lower_bound columns/0 rows/0/label rows/0/height rows/0/cells/0/value \
        rows/0/cells/0/left rows/0/cells/0/right view/corner view/transposed view/max_excess view/total_height \
        view/min_height view/line_floor view/lines view/searched/rows view/searched/streams view/searched/unbroken";
    let of_axes = ["rows", "columns"]
        .iter()
        .flat_map(|side| axis.map(|field| format!("view/{side}/{field}")));
    for field in fields.split_whitespace().map(String::from).chain(of_axes) {
        assert!(json.pointer(&format!("/{field}")).is_some(), "{field}");
    }
    assert_eq!(
        (&json["version"], &json["solver"]),
        (&2.into(), &"calm".into())
    );
}

#[test]
fn records_are_aggregated_and_figures_annotated_by_flags() {
    let cafes = |flags: &str| run(&format!("render sample-data/cafes.csv {flags}"));
    assert!(
        cafes("--merge Hot=Coffee,Tea --top 1 --no-other --format csv")
            .starts_with("Café,Hot\nOslo,6\n")
    );
    assert!(cafes("--shares --size 80x24").contains("shares of each row"));
    assert!(
        cafes("--missing none --skip-bad --first-year 1950 --short-durations m:ss --chart 1")
            .contains("Oslo")
    );
    let figure = cafes(
        "--format svg --show-measures --highlight Tea --caption Invented --order similar --stream-order similar",
    );
    assert!(
        ["excess", "Invented", "#cccccc"]
            .iter()
            .all(|words| figure.contains(words))
    );
    let flights = |flags: &str| {
        run(&format!(
            "render sample-data/flights.csv --format csv --rows departure --count {flags}"
        ))
    };
    let [kept, skipped] = ["keep", "skip"].map(|gaps| {
        flights(&format!("--by 30min --last 7d --gaps {gaps}"))
            .lines()
            .count()
    });
    assert!(kept > skipped && kept < 7 * 48 + 3, "{kept} {skipped}");
    assert!(
        run("render sample-data/cafes.csv --rows Coffee --values Tea --aggregate max --format csv")
            .contains("\n8,9\n")
    );
    assert!(run("render --help").contains("--under"));
    assert_eq!(run("generate path --graph a-b,b-c").lines().count(), 4);
    assert!(run("learn 2 -o -").contains("Greedy"));
}

#[test]
fn the_json_fields_of_shares_and_notes_stand() {
    let saved = run(
        "layout sample-data/cafes.csv --order similar --shares --title Cups --caption Invented --highlight Tea",
    );
    let json: Value = serde_json::from_str(&saved).unwrap();
    let old: Value =
        serde_json::from_str(include_str!("../data/released/v3-shares-notes.json")).unwrap();
    assert!(
        old["view"]
            .as_object()
            .unwrap()
            .keys()
            .all(|field| json["view"].get(field).is_some()),
        "{saved}"
    );
    assert_eq!(
        (&json["version"], &json["view"]["notes"]["title"]),
        (&3.into(), &"Cups".into())
    );
    let mut values = json["view"]["values"].as_array().unwrap().iter();
    assert!(
        values.any(|row| *row == serde_json::json!([4.0, 2.0, 2.0, 9.0])),
        "Oslo's real values are kept"
    );
}

#[test]
fn keys_are_cut_into_bands_items_and_answers_by_flags() {
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["staff.csv", "out.csv"].map(|name| folder.path().join(name));
    std::fs::write(
        &input,
        "age,travel,calm,fair\n23,bus;tram,yes,no\n27,bus,yes,yes\n41,bike,no,yes\n",
    )
    .unwrap();
    for (flags, table) in [
        ("--rows age --bins age=20 --count", "20-39,2\n40-59,1\n"),
        ("--rows travel --split travel=; --count", "bus,2\n"),
        ("--answers calm,fair", "calm,2,1\nfair,2,1\n"),
    ] {
        run(&format!(
            "render {} {flags} --format csv --output {}",
            input.display(),
            output.display()
        ));
        let written = std::fs::read_to_string(&output).unwrap();
        assert!(written.contains(table), "{flags}: {written}");
    }
}
