//! The figures of docs/performance.md, each beside its baseline. Arguments pick sections by name.

mod binary;
mod direct_model;
mod growing;
mod plain_annealing;
mod records;
mod session;

use std::hint::black_box;
use std::time::{Duration, Instant};

use streamtable::internals::{Viewer, random_csv};
use streamtable::{Heights, Options, Order, Solver, Table, read, solve};

fn main() {
    let arguments: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    if let [command, path] = &arguments[..]
        && command == binary::BARE_LOOP
    {
        return binary::bare_loop(path);
    }
    let sections: [(&str, fn()); 13] = [
        ("start", binary::first_frame),
        ("greedy", greedy),
        ("load", binary::load),
        ("records", records::run),
        ("records-large", records::run_large),
        ("shapes", records::shapes),
        ("cuts", records::cuts),
        ("growing", growing::run),
        ("keys", keys),
        ("large", large),
        ("million", million),
        ("optimal", optimal),
        ("min-area", min_area),
    ];
    for (name, run) in sections {
        if arguments.is_empty() || arguments.iter().any(|wanted| wanted == name) {
            run();
        }
    }
}

fn table(rows: usize, columns: usize) -> Table {
    read(&random_csv(rows, columns)[..], &Default::default())
        .expect("a generated table")
        .table
}

fn options(solver: Solver) -> Options {
    let mut options = Options::default();
    options.solver = solver;
    options
}

fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    black_box(work());
    start.elapsed()
}

/// The median of each measurement in milliseconds. They take turns, so that all see the same
/// machine.
fn medians<const N: usize>(
    runs: usize,
    mut measurements: [&mut dyn FnMut() -> Duration; N],
) -> [f64; N] {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..runs {
        for (times, measure) in times.iter_mut().zip(&mut measurements) {
            times.push(measure());
        }
    }
    times.map(|mut times| times.select_nth_unstable(runs / 2).1.as_secs_f64() * 1e3)
}

fn greedy() {
    for (rows, runs) in [(1000, 1001), (100_000, 31)] {
        let table = table(rows, 20);
        let cells: Vec<_> = (0..rows * 20)
            .map(|cell| table.value(cell / 20, cell % 20))
            .collect();
        let mut sums = vec![0.0; cells.len()];
        let mut running_sum = || {
            black_box(&cells)
                .iter()
                .zip(&mut sums)
                .fold(0.0, |before, (cell, sum)| {
                    *sum = before + cell;
                    *sum
                });
            black_box(&sums).len()
        };
        let [ours, sum, calm] = medians(
            runs,
            [
                &mut || timed(|| solve(&table, &Options::default())),
                &mut || timed(&mut running_sum),
                &mut || timed(|| solve(&table, &options(Solver::Calm))),
            ],
        );
        println!(
            "calm {rows}x20: {calm:.3} ms, {:.1} times greedy",
            calm / ours
        );
        println!(
            "greedy {rows}x20: {ours:.3} ms, running sum {sum:.3} ms, {:.1} times",
            ours / sum
        );
        if rows == 1000 {
            let [lp] = medians(3, [&mut || timed(|| solve(&table, &options(Solver::Lp)))]);
            println!("lp {rows}x20: {lp:.0} ms, {:.0} times greedy", lp / ours);
        }
    }
}

fn keys() {
    for (rows, runs) in [(1000, 501), (100_000, 31)] {
        let mut viewer = Viewer::new(table(rows, 20));
        let [moving, undo, select, heights] = ["J", "u", "j", "e"].map(|key| {
            medians(
                runs,
                [&mut || timed(|| (viewer.press(key), viewer.catch_up()))],
            )[0]
        });
        println!(
            "key to frame {rows}x20: move {moving:.2} ms, undo {undo:.2} ms, select {select:.2} ms, all heights {heights:.2} ms"
        );
    }
}

/// Tables that are far larger than a screen.
fn large() {
    let [narrow, wide] = [100, 1000].map(|columns| table(10, columns));
    let lp = |table: &Table| timed(|| solve(table, &options(Solver::Lp)));
    let [narrow, wide] = medians(5, [&mut || lp(&narrow), &mut || lp(&wide)]);
    println!(
        "lp 10x100: {narrow:.0} ms; 10x1000: {wide:.0} ms, {:.1} times",
        wide / narrow
    );
    for (rows, columns, keys) in [
        (10, 100_000, &["J", "+", "L", "x", "0", "J", "u", "A"][..]),
        (100_000, 20, &["T", "0", "J", "A"]),
    ] {
        let viewer = std::cell::RefCell::new(Viewer::new(table(rows, columns)));
        let times = keys.iter().map(|key| {
            // Every other `A` goes back to plain, which chooses no heights and is not the one to
            // time.
            let mut answer = || {
                if *key == "A" {
                    viewer.borrow_mut().press(key);
                }
                timed(|| viewer.borrow_mut().press(key))
            };
            let [answer, chart] = medians(
                5,
                [&mut answer, &mut || {
                    timed(|| viewer.borrow_mut().catch_up())
                }],
            );
            format!("{key} {answer:.0} + {chart:.0} ms")
        });
        println!(
            "key to answer + to chart {rows}x{columns}: {}",
            Vec::from_iter(times).join(", ")
        );
    }
}

/// The slowest answer to any key of each run, on a million rows. The chart is not waited for within
/// a run.
fn million() {
    let mut viewer = Viewer::new(table(1_000_000, 10));
    viewer.press("0");
    viewer.catch_up();
    let times = [
        "J",
        "J z",
        "J *",
        "J a",
        "s",
        "+",
        "L",
        "T",
        "x",
        "s + L T x",
        "J K",
    ]
    .map(|keys| {
        let mut slowest = || {
            let slowest = keys.split(' ').map(|key| timed(|| viewer.press(key))).max();
            for key in ["R", "0", "Z", "Z"] {
                viewer.press(key);
            }
            viewer.catch_up();
            slowest.unwrap_or_default()
        };
        let [time] = medians(3, [&mut slowest]);
        format!("{keys} {time:.0} ms")
    });
    println!("key to answer 1000000x10: {}", times.join(", "));
}

fn optimal() {
    for rows in [200, 1000] {
        let table = table(rows, 20);
        let mut found = 0.0;
        let mut direct = 0.0;
        let excess = || {
            solve(&table, &options(Solver::Optimal))
                .expect("an optimum")
                .layout
                .measures()
                .excess_ratio
        };
        let [ours, theirs] = medians(
            5,
            [&mut || timed(|| found = excess()), &mut || {
                timed(|| direct = direct_model::excess_ratio(&table))
            }],
        );
        let ratio = theirs / ours;
        println!(
            "optimal {rows}x20: {found:.6} in {ours:.0} ms, direct {direct:.6} in {theirs:.0} ms, {ratio:.1} times faster"
        );
    }
}

fn min_area() {
    let annealing_time = Duration::from_secs(5);
    for (rows, heights) in [122, 250]
        .into_iter()
        .flat_map(|rows| [(rows, Heights::Uniform), (rows, Heights::Proportional)])
    {
        let table = table(rows, 20);
        let mut options = Options::default();
        options.heights = heights.clone();
        let given = solve(&table, &options)
            .expect("a layout")
            .layout
            .heights()
            .to_vec();
        // The baseline gets its best of three temperatures.
        let plain = [0.01, 0.002, 0.0003]
            .map(|heat| plain_annealing::excess_ratio(&table, &given, heat, annealing_time));
        options.order = Order::MinArea;
        options.time_limit = Some(annealing_time / 5);
        let mut found = 0.0;
        let time = timed(|| {
            found = solve(&table, &options)
                .expect("a layout")
                .layout
                .measures()
                .excess_ratio;
        });
        let plain = plain.into_iter().fold(f64::INFINITY, f64::min);
        println!(
            "min-area {rows}x20 {heights:?}: {found:.4} in {time:.2?}, plain annealing {plain:.4} in {annealing_time:?}"
        );
    }
}
