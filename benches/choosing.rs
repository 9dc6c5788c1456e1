//! How many keys lead to the wanted chart of each file in a folder: `cargo bench --features
//! internals --bench choosing -- FOLDER`.
//!
//! The folder's `answers.json` maps each file's name to its `charts`, any of which will do.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use streamtable::Table;
use streamtable::internals::{are_times, fewest_keys};

const MOST_KEYS: usize = 7;

#[derive(Deserialize)]
struct Answer {
    charts: Vec<Chart>,
}

#[derive(Deserialize)]
struct Chart {
    /// The sum of the cells, or any of several, within 0.1%.
    total: Option<Totals>,
    /// Either way round.
    axes: [Axis; 2],
    max_cell: Option<f64>,
    other_at_most: Option<f64>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Totals {
    One(f64),
    Any(Vec<f64>),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Axis {
    /// `"time"`, or `"one"` for a single label.
    Kind(String),
    /// Each is part of some label.
    Parts(Vec<String>),
}

impl Axis {
    fn is(&self, labels: &[&str]) -> bool {
        match self {
            Self::Kind(kind) if kind == "one" => labels.len() == 1,
            Self::Kind(_) => labels.len() >= 3 && are_times(labels),
            Self::Parts(parts) => parts.iter().all(|part| {
                labels
                    .iter()
                    .any(|it| it.to_lowercase().contains(&part.to_lowercase()))
            }),
        }
    }
}

impl Chart {
    fn is(&self, table: &Table) -> bool {
        let rows: Vec<_> = (0..table.rows()).map(|row| table.row_label(row)).collect();
        let streams: Vec<_> = (0..table.columns())
            .map(|stream| table.column_label(stream))
            .collect();
        let cells =
            || (0..rows.len()).flat_map(|row| (0..streams.len()).map(move |stream| (row, stream)));
        let value = |(row, stream): (usize, usize)| table.value(row, stream);
        let sum: f64 = cells().map(value).sum();
        let other: f64 = cells()
            .filter(|&(row, stream)| [rows[row], streams[stream]].contains(&"Other"))
            .map(value)
            .sum();
        let is_near = |total: &f64| (sum - total).abs() <= 1e-3 * total;
        let [one, two] = &self.axes;
        (one.is(&rows) && two.is(&streams) || two.is(&rows) && one.is(&streams))
            && cells().all(|cell| value(cell) <= self.max_cell.unwrap_or(f64::INFINITY))
            && other <= self.other_at_most.unwrap_or(1.0) * sum
            && match &self.total {
                Some(Totals::One(total)) => is_near(total),
                Some(Totals::Any(totals)) => totals.iter().any(is_near),
                None => true,
            }
    }
}

fn main() {
    let Some(folder) = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
    else {
        return println!("give a folder with an answers.json");
    };
    let answers =
        std::fs::read_to_string(Path::new(&folder).join("answers.json")).expect("answers.json");
    let answers: BTreeMap<String, Answer> = serde_json::from_str(&answers).expect("the answers");
    let mut counts = Vec::new();
    for (name, answer) in &answers {
        let keys = fewest_keys(&Path::new(&folder).join(name), MOST_KEYS, &|table| {
            answer.charts.iter().any(|it| it.is(table))
        });
        println!("{:8} {name}", keys.as_deref().unwrap_or("-"));
        counts.push(keys.map_or(usize::MAX, |keys| keys.chars().count()));
    }
    counts.sort_unstable();
    let first = counts.partition_point(|&it| it == 0);
    let found = counts.partition_point(|&it| it <= MOST_KEYS);
    let median = counts
        .get(first.midpoint(counts.len()))
        .filter(|&&it| it <= MOST_KEYS)
        .map_or("none".into(), usize::to_string);
    println!(
        "of {}: {first} first, {found} within {MOST_KEYS} keys; median of the rest {median}",
        counts.len()
    );
}
