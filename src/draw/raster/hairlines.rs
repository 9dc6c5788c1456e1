//! Widening what is thinner than an eighth, as far as true areas allow.
//!
//! Left to rounding, a thin stream would be a row of dashes. Instead it gets an eighth in its
//! widest strips, in as many as it can pay for, and nothing in the rest.

use super::strips::Strip;

const EIGHTH: f64 = 0.125;
/// What one stream may gain, in characters, and what all may, as a share of the ink.
const OWN_ALLOWANCE: f64 = 0.7;
const SHARED_ALLOWANCE: f64 = 0.008;
/// A stream's wider parts give up at most this share of their area for its thin ones.
const LENT: f64 = 0.03;

/// Widens the thinnest streams. `areas` are the streams' own, and become what each should now be
/// drawn with.
pub(super) fn widen(strips: &mut [Strip], areas: &mut [f64]) {
    // For each stream, the width and the height of its thin parts.
    let mut thin = vec![Vec::new(); areas.len()];
    for strip in &*strips {
        for patch in strip.patches.iter().filter(|patch| patch.width < EIGHTH) {
            thin[patch.stream as usize].push((patch.width, strip.height));
        }
    }
    let count = thin.iter().filter(|parts| !parts.is_empty()).count();
    let allowance = OWN_ALLOWANCE.min(SHARED_ALLOWANCE * areas.iter().sum::<f64>() / count as f64);
    let mut rules = vec![(0.0, 1.0); areas.len()];
    for ((parts, area), rule) in thin
        .iter_mut()
        .zip(areas)
        .zip(&mut rules)
        .filter(|((parts, _), _)| !parts.is_empty())
    {
        parts.sort_by(|a, b| b.0.total_cmp(&a.0));
        let own: f64 = parts.iter().map(|(width, height)| width * height).sum();
        let wide = (*area - own).max(0.0);
        let mut spent = 0.0;
        let mut least = EIGHTH;
        for &(width, height) in &*parts {
            if spent + EIGHTH * height > own + LENT * wide + allowance.max(EIGHTH * height / 2.0) {
                break;
            }
            spent += EIGHTH * height;
            least = width;
        }
        let lent = (spent - own).clamp(-LENT * wide, LENT * wide);
        *area = wide - lent + spent;
        *rule = (least, if wide > 0.0 { 1.0 - lent / wide } else { 1.0 });
    }
    for strip in strips {
        strip.patches.retain_mut(|patch| {
            let (least, factor) = rules[patch.stream as usize];
            let is_kept = patch.width >= least;
            patch.width = if patch.width < EIGHTH {
                EIGHTH
            } else {
                patch.width * factor
            };
            is_kept
        });
    }
}
