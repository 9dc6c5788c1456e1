//! `layout` against answers computed elsewhere; tests/data/README.md says by what.

use serde_json::Value;

use super::run;

/// Calls `check(wanted, layout)` for each table that has a reference value under `key`.
fn each(key: &str, options: &str, check: impl Fn(f64, &Value) -> bool) {
    let expected: Value = serde_json::from_str(include_str!("../data/expected.json")).unwrap();
    let tables: Vec<_> = expected
        .as_object()
        .unwrap()
        .iter()
        .filter(|(_, values)| !values[key].is_null())
        .collect();
    assert!(!tables.is_empty());
    for (file, values) in tables {
        let options = options.replace("TOTAL", &values["integer_total"].to_string());
        let mut layout = run(&format!("layout sample-data/{file} {options}")).json();
        layout["rows"].take();
        assert!(
            check(values[key].as_f64().unwrap(), &layout),
            "{file} {key}: wanted {}, got {layout}",
            values[key]
        );
    }
}

fn excess(layout: &Value) -> f64 {
    layout["excess_ratio"].as_f64().unwrap()
}

fn splits(layout: &Value) -> f64 {
    layout["splits"].as_f64().unwrap()
}

#[test]
fn given_heights() {
    for (solver, heights) in [
        ("greedy", "uniform"),
        ("greedy", "proportional"),
        ("lp", "uniform"),
        ("lp", "proportional"),
    ] {
        each(
            heights,
            &format!("--solver {solver} --heights {heights}"),
            |wanted, layout| (excess(layout) - wanted).abs() < 1e-6 && splits(layout) == 0.0,
        );
    }
}

#[test]
fn chosen_heights_are_proven() {
    for (solver, more) in [
        ("optimal", ""),
        ("gp", ""),
        ("integer", "--total-height TOTAL"),
    ] {
        each(
            solver,
            &format!("--solver {solver} {more}"),
            |wanted, layout| {
                let bound = layout["lower_bound"].as_f64().unwrap();
                (excess(layout) - wanted).abs() < 1e-5
                    && (bound - wanted).abs() < 1e-5
                    && splits(layout) == 0.0
                    && layout["proven"] == true
            },
        );
    }
}

#[test]
fn the_heuristic_closes_four_fifths_of_the_distance() {
    let expected: Value = serde_json::from_str(include_str!("../data/expected.json")).unwrap();
    for (file, values) in expected.as_object().unwrap() {
        let [start, best] = ["uniform", "optimal"].map(|key| values[key].as_f64().unwrap());
        let layout = run(&format!("layout sample-data/{file} --solver heuristic")).json();
        assert!(
            start - excess(&layout) >= 0.8 * (start - best) && splits(&layout) == 0.0,
            "{file}"
        );
    }
}

#[test]
fn splits_with_and_without_a_budget() {
    each("packed_splits", "--solver packed", |wanted, layout| {
        splits(layout) == wanted && excess(layout) == 0.0
    });
    each(
        "splits_within_10_percent",
        "--solver packed --max-excess 10",
        |wanted, layout| {
            splits(layout) <= wanted + (wanted / 10.0).max(1.0) && excess(layout) <= 0.1 + 1e-9
        },
    );
}

#[test]
fn best_orders() {
    each(
        "fewest_splits",
        "--solver packed --order min-splits",
        |wanted, layout| splits(layout) == wanted,
    );
    for heights in ["uniform", "proportional"] {
        each(
            &format!("best_order_{heights}"),
            &format!("--heights {heights} --order min-area"),
            |wanted, layout| {
                excess(layout) <= wanted + 0.002 && layout["order_proven"].is_boolean()
            },
        );
    }
}

#[test]
fn the_constructions_reach_their_figures() {
    let solved = |kind: &str, options: &str| {
        super::run_with(
            &format!("layout - {options}"),
            run(&format!("generate {kind}")).text().as_bytes(),
        )
        .json()
    };
    for (graph, wanted) in [("prism", 20.0), ("petersen", 36.0)] {
        assert_eq!(
            splits(&solved(
                &format!("hamiltonian --graph {graph}"),
                "--solver packed --order min-splits"
            )),
            wanted
        );
    }
    assert!(
        (solved("betweenness", "--order min-area")["excess_area"]
            .as_f64()
            .unwrap()
            - 30.75)
            .abs()
            < 1e-9
    );
    assert!(
        run("generate clique")
            .err
            .contains("a width of 30.2; try --plain --solver integer --total-height 8")
    );
    assert!(
        solved("clique", "--solver integer --total-height 8")["width"]
            .as_f64()
            .unwrap()
            <= 30.2
    );
}
