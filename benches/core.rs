//! The library's and the viewer's main paths, for comparing one commit with another.

use criterion::Criterion;
use streamtable::internals::{Viewer, random_csv};
use streamtable::{Heights, Options, Order, Solver, Table, read, solve};

fn table(rows: usize) -> Table {
    read(&random_csv(rows, 20)[..], &Default::default())
        .expect("a generated table")
        .table
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let text = random_csv(100_000, 20);
    criterion.bench_function("read/100000", |bench| {
        bench.iter(|| read(&text[..], &Default::default()));
    });
    for (solver, order, rows) in [
        (Solver::Greedy, Order::File, 1000),
        (Solver::Greedy, Order::File, 100_000),
        (Solver::Lp, Order::File, 200),
        (Solver::Heuristic, Order::File, 1000),
        (Solver::Optimal, Order::File, 200),
        (Solver::Gp, Order::File, 200),
        (Solver::Greedy, Order::MinArea, 30),
        (Solver::Packed, Order::MinSplits, 122),
    ] {
        let table = table(rows);
        let mut options = Options::default();
        options.solver = solver;
        options.order = order;
        options.heights = Heights::Proportional;
        let name = format!("{}/{}/{rows}", solver.name(), order.name());
        criterion.bench_function(&name, |bench| bench.iter(|| solve(&table, &options)));
    }
    for (name, keys) in [("select", ["j", "k"]), ("move and undo", ["J", "u"])] {
        for rows in [1000, 100_000] {
            let mut viewer = Viewer::new(table(rows));
            criterion.bench_function(&format!("{name}/{rows}"), |bench| {
                bench.iter(|| keys.map(|key| viewer.press(key)));
            });
        }
    }
    criterion.final_summary();
}
