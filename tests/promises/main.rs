//! What the releases promised, used as an outside program would. Nothing here may be changed
//! to make it pass.

mod second;

use std::collections::HashSet;
use std::error::Error;
use std::fmt::Debug;
use std::time::Duration;

use assert_cmd::Command;
use serde_json::Value;
use streamtable::{
    Decimal, Heights, Layout, Loaded, Measures, Options, Order, ReadError, ReadOptions, Solution, SolveError, Solver,
    Table, TableError, Violation, read, solve,
};

fn is_value<T: Debug + Clone + PartialEq + Send + Sync + std::panic::RefUnwindSafe + 'static>() {}
fn is_error<T: Error + Clone + PartialEq + Send + Sync + 'static>() {}

#[test]
fn every_public_item_of_the_first_release_works() -> Result<(), Box<dyn Error>> {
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
    let _: [fn(); 4] = [is_error::<ReadError>, is_error::<SolveError>, is_error::<TableError>, is_error::<Violation>];

    let table = Table::new(["a", "b"], [("x", [1.0, 3.0]), ("y", [2.0, 1.0])])?;
    assert_eq!(
        (table.rows(), table.columns(), table.row_label(1), table.column_label(1), table.value(0, 1), table.total()),
        (2, 2, "y", "b", 3.0, 7.0)
    );
    assert!(matches!(Table::new(["a"], Vec::<(&str, [f64; 1])>::new()), Err(TableError::Empty)));
    assert!(
        matches!(Table::new(["a"], [("x", [1.0, 2.0])]), Err(TableError::Ragged { row, found: 2, expected: 1 }) if row == "x")
    );
    assert!(
        matches!(Table::new(["a"], [("x", [-1.0])]), Err(TableError::Weight { row, column, value: -1.0 }) if row == "x" && column == "a")
    );

    let mut reading = ReadOptions::default();
    (reading.delimiter, reading.encoding, reading.decimal) = (Some(b';'), Some("utf-8".into()), Some(Decimal::Comma));
    (reading.no_header, reading.skip_rows, reading.label, reading.no_labels) = (false, 1, None, false);
    (reading.rows, reading.columns, reading.values) = (Some("k".into()), Some("s".into()), vec!["n".into()]);
    (reading.transpose, reading.keep_totals, reading.top) = (true, true, Some(5));
    let Loaded { table: long, notices, .. } = read("title\ns;k;n\nx;a;1\nx;b;3\ny;a;2\ny;b;1\n".as_bytes(), &reading)?;
    let notices: Vec<String> = notices;
    assert_eq!((long, notices.len()), (table.clone(), 0));
    assert_eq!(read("k,a\nx,lots\ny,1\n".as_bytes(), &ReadOptions::default()).unwrap_err().line(), Some(2));
    assert!(matches!(Decimal::Point, Decimal::Point | Decimal::Comma));

    let Solution { layout, rows, proven, order_proven, lower_bound, .. } = solve(&table, &Options::default())?;
    let Measures { excess_area, excess_ratio, splits, oversize_ratio, .. } = layout.measures();
    assert_eq!((rows, proven, order_proven, lower_bound), (vec![0, 1], true, None, None));
    assert_eq!(
        (layout.table(), layout.width(), layout.height(), layout.heights()),
        (&table, 4.0, 2.0, &[1.0, 1.0][..])
    );
    assert_eq!((layout.left(1, 1), layout.right(1, 1), layout.check()), (3.0, 4.0, Ok(())));
    assert_eq!((excess_area, excess_ratio, splits, oversize_ratio), (1.0, 1.0 / 7.0, 0, 0.0));

    let solvers =
        [Solver::Greedy, Solver::Lp, Solver::Heuristic, Solver::Packed, Solver::Optimal, Solver::Gp, Solver::Integer];
    let orders = [Order::File, Order::MinArea, Order::MinSplits, Order::Total, Order::Label];
    assert_eq!(solvers.map(Solver::name), ["greedy", "lp", "heuristic", "packed", "optimal", "gp", "integer"]);
    assert_eq!(orders.map(Order::name), ["file", "min-area", "min-splits", "total", "label"]);
    assert_eq!(
        (HashSet::from(solvers).len(), HashSet::from(orders).len(), Solver::default(), Order::default()),
        (7, 5, Solver::Greedy, Order::File)
    );
    assert_eq!(serde_json::from_str::<Solver>(&serde_json::to_string(&Solver::Gp)?)?, Solver::Gp);
    let heights = [Heights::Uniform, Heights::Proportional, Heights::Explicit(vec![1.0, 2.0])];
    for ((solver, order), heights) in
        solvers.into_iter().zip(orders.into_iter().cycle()).zip(heights.into_iter().cycle())
    {
        let mut options = Options::default();
        (options.solver, options.order, options.heights, options.seed) = (solver, order, heights, 1);
        (options.total_height, options.min_height, options.max_excess, options.time_limit) =
            (Some(6.0), Some(1.0), 0.1, Some(Duration::from_secs(9)));
        assert!((solve(&table, &options)?.layout.height() - 6.0).abs() < 1e-9);
    }
    let kind = |error| match error {
        SolveError::AllZero => String::new(),
        SolveError::Options(message) | SolveError::TooLarge(message) | SolveError::Failed(message) => message,
        _ => "new".into(),
    };
    assert_eq!(solve(&Table::new(["a"], [("x", [0.0])])?, &Options::default()).map_err(kind), Err(String::new()));
    Ok(())
}

/// Whether `new` has all that `old` has. It may have more fields.
fn holds(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| holds(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn every_view_that_a_release_saved_opens_whole() {
    let views = Vec::from_iter(std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/released")).unwrap());
    assert_eq!(views.len(), 9);
    for path in views.into_iter().map(|entry| entry.unwrap().path()) {
        let output = Command::new(env!("CARGO_BIN_EXE_streamtable")).arg("layout").arg(&path).assert().success();
        let [new, old] = [output.get_output().stdout.clone(), std::fs::read(&path).unwrap()]
            .map(|bytes| serde_json::from_slice(&bytes).unwrap());
        assert!(holds(&new, &old), "{path:?}");
    }
}
