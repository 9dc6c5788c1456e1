//! Checking heights, and scaling them to a total and a least height.

/// Whole heights are exact in `f64` and in `u32` up to here.
const MAX_WHOLE_TOTAL: f64 = 1e9;

pub(crate) fn scaled(shares: &[f64], total: f64) -> Vec<f64> {
    let sum: f64 = shares.iter().sum();
    if sum == total {
        shares.to_vec()
    } else {
        shares.iter().map(|share| share / sum * total).collect()
    }
}

/// Returns heights that sum to `total`: in proportion to `shares`, except that none is under
/// `least`.
pub(crate) fn fitted(shares: &[f64], total: f64, least: f64) -> Vec<f64> {
    let heights = scaled(shares, total);
    if heights.iter().all(|&height| height >= least) {
        return heights;
    }
    let mut tallest_first = heights.clone();
    tallest_first.sort_by(|a, b| b.total_cmp(a));
    // Free ever more of the tallest rows from the floor, while the newest one stays above it.
    let mut free_sum = 0.0;
    let mut factor = 0.0;
    for (index, height) in tallest_first.iter().enumerate() {
        free_sum += height;
        let room = total - least * (heights.len() - index - 1) as f64;
        if height * room / free_sum < least {
            break;
        }
        factor = room / free_sum;
    }
    heights
        .iter()
        .map(|height| (height * factor).max(least))
        .collect()
}

pub(super) fn check(given: &[f64], total: f64, least: f64, whole: bool) -> Result<(), String> {
    let rows = given.len();
    let is_length = |length: f64| length.is_finite() && length > 0.0;
    if let Some(index) = given.iter().position(|&height| !is_length(height)) {
        return Err(format!(
            "height {} is {}; heights must be positive",
            index + 1,
            given[index]
        ));
    }
    if !is_length(total) || !(least == 0.0 || is_length(least)) {
        return Err("--total-height and --min-height must be positive".into());
    }
    if whole && (total.fract() != 0.0 || total > MAX_WHOLE_TOTAL) {
        return Err(format!(
            "integer needs a whole --total-height of at most {MAX_WHOLE_TOTAL}, not {total}"
        ));
    }
    let least = if whole { least.ceil().max(1.0) } else { least };
    let needed = least * rows as f64;
    if needed > total * (1.0 + 1e-12) {
        return Err(format!(
            "{rows} rows at least {least} high do not fit in a total height of {total}; raise \
             --total-height to {needed} or more"
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::fitted;

    #[test]
    fn short_rows_rise_to_the_floor_and_the_rest_keep_their_proportions() {
        assert_eq!(
            fitted(&[1.0, 10.0, 20.0, 1.0], 8.0, 1.0),
            [1.0, 2.0, 4.0, 1.0]
        );
        assert_eq!(fitted(&[1.0, 7.0], 4.0, 2.0), [2.0, 2.0]);
    }
}
