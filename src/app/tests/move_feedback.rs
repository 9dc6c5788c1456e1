//! What the screen says of a move, and whether following it leads anywhere.

use proptest::prelude::*;

use super::*;
use crate::Solver;
use crate::testing::{permutations, random_table, seeded, tables};

/// Mismatch by its definition, for a table with no empty row.
fn mismatch(table: &Table, order: &[usize]) -> f64 {
    let share = |row: usize, stream: usize| table.value(row, stream) / table.row_sums()[row];
    let difference = |pair: &[usize]| -> f64 {
        (0..table.columns())
            .map(|stream| (share(pair[0], stream) - share(pair[1], stream)).abs() / 2.0)
            .sum()
    };
    order.windows(2).map(difference).sum::<f64>() / (order.len().max(2) - 1) as f64
}

/// Zeros become small values, so that no move adds a break.
fn named(table: &Table) -> Table {
    const NAMES: [&str; 12] = [
        "Oslo", "Lima", "東京", "Accra", "Київ", "Perth", "Quito", "Hanoi", "Cork", "Pune", "Fez",
        "Graz",
    ];
    let values = |row: usize| {
        (0..table.columns())
            .map(|stream| table.value(row, stream).max(0.5))
            .collect::<Vec<_>>()
    };
    let streams = ["tea", "jam", "ale", "rye", "oil", "fig"];
    Table::new(
        &streams[..table.columns()],
        (0..table.rows()).map(|row| (NAMES[row], values(row))),
    )
    .unwrap()
}

impl Viewer {
    fn order(&self) -> Vec<usize> {
        self.screen.document.scene().solution.rows.clone()
    }

    fn go_to_row(&mut self, place: usize) -> &mut Self {
        (0..place).fold(self.press("g"), |viewer, _| viewer.press("j"))
    }

    fn cost(&self) -> f64 {
        let scene = self.screen.document.scene();
        if scene.solver() == Solver::Packed {
            scene.measures.splits as f64
        } else {
            scene.measures.excess_ratio
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn advice_takes_the_best_place_under_every_solver(
        table in tables(5, 4),
        solver in 0..8_u8,
        from in 0..5_usize,
    ) {
        let (table, from) = (named(&table), from % table.rows());
        let mut viewer = open(table.clone());
        viewer.change(&solver.to_string());
        // Every place is tried by hand.
        viewer.go_to_row(from).change("{");
        let mut places = Vec::new();
        for _ in 0..table.rows() {
            places.push((viewer.cost(), mismatch(&table, &viewer.order())));
            viewer.change("J");
        }
        for _ in from + 1..table.rows() {
            viewer.change("K");
        }
        let promise = viewer
            .screen
            .advisor
            .advice()
            .map(|it| it.advice.best.map_or(it.advice.cost, |best| best.cost));
        viewer.change("a");
        let least = places
            .iter()
            .map(|place| place.0)
            .fold(f64::INFINITY, f64::min);
        prop_assert!(
            viewer.cost() < least + 1e-3,
            "{} of {places:?}",
            viewer.cost()
        );
        prop_assert!(
            promise.is_none_or(|cost| (cost - viewer.cost()).abs() < 1e-6),
            "{promise:?} {}",
            viewer.cost()
        );
        let now = mismatch(&table, &viewer.order());
        prop_assert!((viewer.screen.document.scene().mismatch[0] - now).abs() < 1e-9);
        prop_assert!(
            places
                .iter()
                .all(|place| place.0 > viewer.cost() + 1e-12 || place.1 > now - 1e-9),
            "{now} of {places:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn searches_find_the_best_order_within_sections(
        table in tables(6, 5),
        dividers in prop::collection::btree_set(1..6_usize, 1..3),
    ) {
        use crate::Order::{MinArea, MinSplits, Similar};
        use crate::solve::{control::Control, greedy, options::Orders, packed};

        let rows = table.rows();
        let dividers = Vec::from_iter(dividers.into_iter().filter(|&place| place < rows));
        let section = |place: usize| dividers.iter().filter(|&&divider| divider <= place).count();
        let keeps_sections = |order: &[usize]| {
            order
                .iter()
                .enumerate()
                .all(|(place, &row)| section(place) == section(row))
        };
        let mut view = crate::view::View::new(table.clone());
        view.rows.heights = crate::view::RowHeights::Proportional;
        for &place in &dividers {
            view.rows.toggle_divider(place - 1, place);
        }
        for search in [MinArea, MinSplits, Similar] {
            let cost = |order: &[usize]| {
                let ordered = table.select_rows(order);
                match search {
                    MinArea => greedy::layout(&ordered, ordered.row_sums().to_vec()).width(),
                    MinSplits => packed::layout(&ordered, 1.0).measures().splits as f64,
                    _ => mismatch(&table, order),
                }
            };
            let view = view.with_solver(if search == MinSplits {
                Solver::Packed
            } else {
                Solver::Greedy
            });
            let scene = view
                .request()
                .unwrap()
                .solve(
                    Orders {
                        rows: search,
                        ..Orders::FILE
                    },
                    &Control::default(),
                )
                .unwrap();
            let allowed = permutations(rows)
                .into_iter()
                .filter(|order| keeps_sections(order));
            let least = allowed
                .map(|order| cost(&order))
                .fold(f64::INFINITY, f64::min);
            prop_assert!(keeps_sections(&scene.solution.rows), "{search:?}");
            prop_assert!(cost(&scene.solution.rows) < least + 1e-7, "{search:?}");
            prop_assert_eq!(
                (&scene.dividers, scene.solution.order_proven),
                (&dividers, Some(true))
            );
        }
    }
}

#[test]
fn a_shuffled_dozen_is_put_in_order_by_hand() {
    // The mix drifts from row to row, and one row is so wide that no order changes the excess.
    let rows = [7, 2, 10, 0, 5, 11, 3, 8, 1, 6, 9, 4].map(|step| {
        let size = if step == 5 { 9.0 } else { 1.0 };
        [2 + 3 * step, 20 + step % 3, 40 - 3 * step, 9]
            .map(|value| size * f64::from(value))
            .to_vec()
    });
    let table = named(&crate::testing::table(&rows));
    let best = crate::solve(
        &table,
        &crate::Options {
            order: Order::Similar,
            ..Default::default()
        },
    )
    .unwrap();
    let least = mismatch(&table, &best.rows);
    let mut viewer = open(table.clone());
    viewer.change("J").shows("mismatch").shows("(best");
    assert!(mismatch(&table, &viewer.order()) > 3.0 * least);
    for row in (0..12).cycle().take(36) {
        let place = viewer.order().iter().position(|&it| it == row).unwrap();
        viewer.go_to_row(place).change("a");
    }
    assert!(
        mismatch(&table, &viewer.order()) <= 1.1 * least,
        "{}",
        viewer.text()
    );
}

#[test]
fn following_the_hints_lowers_the_excess() {
    let mut viewer = open(sample("commutes"));
    let opened = viewer.settle().cost();
    viewer.shows("Northfield").shows("↔");

    viewer
        .press("/")
        .type_in("northf")
        .change("Enter")
        .shows("+ on it")
        .change("+");
    assert!(viewer.cost() < opened - 0.02);
    viewer.change("3").shows("changes the heights");
    assert!(viewer.cost() < opened / 2.0);
}

#[test]
fn times_get_no_advice_and_no_gutter() {
    let mut viewer = open(sample("iowa-electricity"));
    viewer
        .change("J")
        .shows("mismatch")
        .lacks("(best")
        .lacks("╮")
        .lacks("press a");
    open(named(&random_table(9, 4, 0.0, 1)))
        .change("J")
        .shows("╮");
}

#[test]
fn before_and_after_has_three_figures_for_each() {
    let mut viewer = open(sample("commutes"));
    viewer
        .change("J 3 B")
        .shows("as it opened")
        .shows("as it is");
    for figure in ["excess", "split", "mismatch"] {
        assert!(
            viewer.text().matches(figure).count() >= 2,
            "{}",
            viewer.text()
        );
    }
}

#[test]
fn find_selects_a_stream() {
    let mut viewer = open(sample("commutes"));
    viewer
        .press("/")
        .type_in("bike")
        .change("Enter")
        .shows("· bike:");
}

const MAY: &str = "town,tea,jam\nOslo,1,9\nLima,8,2\nCork,3,7\nPune,9,1\nGraz,2,9\n";

#[test]
fn a_divider_is_undone_crossed_and_kept_through_a_reload() {
    let (mut viewer, folder) = open_text(MAY);
    let dividers = |viewer: &Viewer| viewer.screen.document.scene().dividers.clone();
    assert_eq!(dividers(viewer.settle().change("j _")), [2]);
    assert_eq!(dividers(viewer.change("u")), [0; 0]);
    assert_eq!(dividers(viewer.change("U J")), [1]);
    assert_eq!(viewer.rows(), "Oslo Lima Cork Pune Graz");
    std::fs::write(
        folder.path().join("t.csv"),
        "town,tea,jam\nGraz,2,9\nPune,9,1\nCork,3,7\nLima,8,2\nOslo,1,9\n",
    )
    .unwrap();
    assert_eq!(dividers(viewer.change("r")), [1]);
    assert!(viewer.rows().starts_with("Oslo "));
}

#[test]
fn a_grouped_order_is_lent_to_next_months_file() {
    let (mut viewer, folder) = open_text(MAY);
    let save = |viewer: &mut Viewer, name: &str| -> serde_json::Value {
        let path = folder.path().join(name);
        viewer
            .press("w Ctrl-U")
            .type_in(path.to_str().unwrap())
            .change("Enter");
        serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
    };
    assert_eq!(
        save(viewer.settle().change("L"), "plain.json")["version"],
        2
    );
    viewer.change("j Space j j Space _ g");
    assert_eq!(viewer.rows(), "Oslo Lima Pune Cork Graz");
    let saved = save(&mut viewer, "may.json");
    assert_eq!(
        (&saved["version"], &saved["view"]["rows"]["dividers"]),
        (&4.into(), &serde_json::json!([1, 3]))
    );

    let june = folder.path().join("june.csv");
    std::fs::write(
        &june,
        "town,ale,tea,jam\nFez,1,1,1\nCork,2,4,7\nPune,3,7,1\nLima,1,8,3\nOslo,5,2,9\n",
    )
    .unwrap();
    let like = format!("--like {}", folder.path().join("may.json").display());
    let mut next = launch(start_command(&june, &like));
    assert_eq!(
        (next.settle().rows(), next.streams()),
        ("Oslo Lima Pune Cork Fez".into(), "jam tea ale".into())
    );
    assert_eq!(next.screen.document.scene().dividers, [1, 3]);
    next.shows("1 new row put last").shows("1 row missing");
}
