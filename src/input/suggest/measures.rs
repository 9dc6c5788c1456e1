//! What a chart's areas could be: the number of records, one column, or a set of columns in one
//! unit.

use crate::input::plain::judged::JudgedSample;
use crate::input::plain::roles::{Role, is_padded};
use crate::input::plain::subset::Subset;
use crate::input::plain::{columns, steps, totals, trends};

use crate::input::words::Concept;
use crate::time;

/// The most single columns that are tried, and the most sets.
const MOST_TRIED: usize = 5;
/// This many streams are named in plain sight, and need no warning.
const FEW_COLUMNS: usize = 3;

#[derive(Debug, Clone)]
pub(super) struct Measure {
    /// The columns that are drawn. With none, records are counted.
    pub columns: Vec<usize>,
    /// How likely it is what the file is about, from 0 to 1.
    pub appeal: f64,
    /// Neither a total nor their names show that its columns belong in one stack.
    pub is_loose: bool,
}

impl Measure {
    /// Returns whether most of the first columns are named by times.
    pub fn is_series(&self, sample: &JudgedSample<'_>) -> bool {
        let some = self.columns.iter().take(40);
        let times = some
            .clone()
            .filter(|&&column| time::parse(sample.header.given_name(column)).is_some());
        self.columns.len() > 1 && 4 * times.count() >= 3 * some.count()
    }
}

/// Returns whether the values alone show the column to be an amount. If nothing does, a count of
/// records is safer.
fn looks_like_amounts(records: &Subset<'_, '_>, column: usize) -> bool {
    let contents = records.sample.contents(column);
    let is_scale = contents.within(0.0, 10.0) && contents.repeat();
    // Amounts scatter widely for their size, where codes, years and readings lie close together.
    let least = contents
        .numbers
        .iter()
        .copied()
        .fold(f64::INFINITY, f64::min);
    let scatters = contents.spread() > least.abs();
    contents.unit.is_some()
        || scatters && !is_scale
        || records.is_grid(&records.telling_keys()) && !is_scale
}

fn appeal(records: &Subset<'_, '_>, column: usize, quantities: &[usize]) -> f64 {
    use Concept::*;
    let sample = records.sample;
    let contents = records.sample.contents(column);
    let name = &contents.name;
    let is_alone = quantities.len() == 1;
    let by_kind = match sample.role(column) {
        _ if name.has_any(&[Id, TimePart]) && contents.are_digits => 0.1,
        _ if contents.cells.iter().any(|cell| is_padded(cell)) => 0.1,
        _ if name.has(Size) => 0.3,
        Role::Rate if is_alone => 0.7,
        Role::Rate => 0.35,
        _ if name.has(Main) || contents.durations.is_some() => 1.0,
        _ if name.has(Total) => 0.9,
        _ if name.has_any(&[Duration, Stock])
            || is_alone && looks_like_amounts(records, column) =>
        {
            0.8
        }
        _ if contents.within(0.0, 10.0) && contents.repeat() => 0.2,

        _ => 0.5,
    };
    let filled = records
        .numbers(column)
        .filter(|number| number.is_normal())
        .count() as f64
        / records.len() as f64;
    let is_constant = contents.distinct < 2 && records.len() > 3;
    let fill_factor = (0.1 + 1.8 * filled).min(1.0);
    let constant_factor = if is_constant { 0.3 } else { 1.0 };
    // `sales` is likelier to be the main figure than `sales last year`.
    let name_penalty = 0.01 * name.len().min(6) as f64;
    by_kind * fill_factor * constant_factor - name_penalty
}

fn share_a_word(sample: &JudgedSample<'_>, columns: &[usize]) -> bool {
    let is_shared = |word: &String| {
        columns
            .iter()
            .all(|&column| sample.name(column).contains(word))
    };
    sample.name(columns[0]).iter().any(is_shared)
}

/// Returns the sets of columns that could be the streams, and adds to `all_parts` those that make
/// up a total.
fn sets(
    records: &Subset<'_, '_>,
    quantities: &[usize],
    all_parts: &mut Vec<usize>,
) -> Vec<Measure> {
    let sample = records.sample;
    let (series, named): (Vec<usize>, Vec<usize>) = quantities
        .iter()
        .partition(|&&column| sample.contents(column).is_in_series);
    if series.len() > named.len() {
        let is_dated = |&column: &usize| {
            sample.contents(column).is_in_series
                || column > series[0] && sample.role(column) == Role::Amount
                || sample
                    .name(column)
                    .iter()
                    .any(|word| time::parse(word).is_some())
        };
        return vec![Measure {
            columns: quantities.iter().copied().filter(is_dated).collect(),
            appeal: 1.0,
            is_loose: false,
        }];
    }
    // The amounts make sets, and so do the rates.
    let is_amount = |&column: &usize| {
        matches!(sample.role(column), Role::Amount | Role::Stock)
            && !columns::seems_no_amount(sample, column)
            && (sample.contents(column).distinct > 1 || sample.contents(column).within(0.0, 0.0))
            && !sample.name(column).has(Concept::Size)
    };
    let amounts: Vec<_> = quantities.iter().copied().filter(is_amount).collect();
    let rates: Vec<_> = quantities
        .iter()
        .copied()
        .filter(|&column| sample.role(column) == Role::Rate)
        .collect();
    let mut sets = Vec::new();
    for (kind, weight) in [
        (&amounts, 1.0),
        (&rates, if amounts.is_empty() { 0.9 } else { 0.6 }),
    ] {
        for set in columns::by_unit(sample, kind)
            .into_iter()
            .filter(|set| set.len() > 1)
            .take(MOST_TRIED)
        {
            // The parts of a total are in one unit, whatever they are called.
            let parts = totals::parts(&records.spread(200).draft(&set[..set.len().min(60)]));
            all_parts.extend(
                parts
                    .iter()
                    .flat_map(|(_, parts)| crate::table::pick(&set, parts)),
            );
            sets.extend(parts.map(|(whole, parts)| {
                // A sum with a name of its own, such as "Sales", may matter more than its parts.
                let appeal = weight
                    * if sample.name(set[whole]).has(Concept::Main) {
                        0.7
                    } else {
                        1.0
                    };
                Measure {
                    columns: crate::table::pick(&set, &parts),
                    appeal,
                    is_loose: false,
                }
            }));
            sets.push(Measure {
                appeal: weight * (0.4 + 0.4 * set.len() as f64 / quantities.len() as f64),
                is_loose: set.len() > FEW_COLUMNS && !share_a_word(sample, &set),
                columns: set,
            });
        }
    }
    sets
}

/// Returns the measures that are worth trying, the likeliest first. `used` are the columns that are
/// keys already.
pub(super) fn all(records: &Subset<'_, '_>, used: &[usize]) -> Vec<Measure> {
    let mut quantities = records.sample.with_role(Role::is_quantity);
    quantities.retain(|column| !used.contains(column));
    let derived = columns::derived(records, &quantities, true);
    quantities.retain(|column| derived.iter().all(|(other, _)| other != column));
    let counters = trends::following_time(records, &quantities);
    quantities.retain(|column| !counters.contains(column));
    let mut parts = Vec::new();
    let mut sets = sets(records, &quantities, &mut parts);
    // One column of a set that belongs together says less than the set.
    let has_certain_set = sets.iter().any(|set| set.appeal == 1.0);
    let factor = if has_certain_set { 0.7 } else { 1.0 };
    let single = |&column: &usize| Measure {
        columns: vec![column],
        is_loose: false,
        // A part of a total says less than the total.
        appeal: factor
            * appeal(records, column, &quantities)
            * if parts.contains(&column) { 0.8 } else { 1.0 },
    };
    let mut singles: Vec<_> = quantities
        .iter()
        .filter(|&&column| {
            !records.sample.contents(column).is_in_series || Some(&column) == quantities.last()
        })
        .take(60)
        .map(single)
        .collect();
    let by_appeal = |a: &Measure, b: &Measure| b.appeal.total_cmp(&a.appeal);
    for found in [&mut singles, &mut sets] {
        found.sort_by(by_appeal);
        found.truncate(MOST_TRIED);
    }
    let count = Measure {
        columns: Vec::new(),
        is_loose: false,
        appeal: if steps::is_log(records) { 0.95 } else { 0.55 },
    };
    let mut all: Vec<_> = sets.into_iter().chain(singles).chain([count]).collect();
    all.sort_by(by_appeal);
    all
}
