//! Orders that need no search. Ties keep the order they had.

use crate::table::Labels;
use crate::time::{self, DateOrder};

pub(crate) fn by_value(values: &[f64], largest_first: bool) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    let sign = if largest_first { -1.0 } else { 1.0 };
    order.sort_by(|&a, &b| (sign * values[a]).total_cmp(&(sign * values[b])));
    order
}

/// Sorts numbers by size and times in time order. Anything else goes in natural order: case and
/// accents aside, with "row 9" before "row 10". Fails on dates that can be ordered in two ways.
pub(crate) fn by_label(
    labels: &Labels,
    date_order: Option<DateOrder>,
) -> Result<Vec<usize>, String> {
    if let Ok(numbers) = labels
        .iter()
        .map(str::parse)
        .collect::<Result<Vec<f64>, _>>()
    {
        return Ok(by_value(&numbers, false));
    }
    if let Some(moments) = time::of_labels(labels) {
        return time::sorted(labels, &moments, date_order);
    }
    let mut order: Vec<usize> = (0..labels.len()).collect();
    order.sort_by_cached_key(|&index| natural_key(labels.get(index)));
    Ok(order)
}

/// Returns the label with each run of digits preceded by its length, so that plain comparison
/// works.
fn natural_key(label: &str) -> Vec<u8> {
    let plain = deunicode::deunicode(label).to_ascii_lowercase();
    let mut key = Vec::with_capacity(plain.len() + 4);
    for run in plain
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
    {
        if run[0].is_ascii_digit() {
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            // The `0` sorts the run as a digit against other text, and the length puts 9 before 10.
            key.extend([b'0', digits.len().min(255) as u8]);
            key.extend(digits);
        } else {
            key.extend(run);
        }
    }
    key
}
