//! Where moving one row, or one stream, would help most.

use super::breaks::Breaks;
use super::min_splits::PackedRows;
use super::streams;
use super::widths::Widths;
use crate::layout::Layout;
use crate::solve::control::Control;
use crate::solve::sweep::Sweep;

/// About how many cells one piece of advice may visit; a large table gets the nearest places only.
const WORK: usize = 60_000_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Gain {
    /// The drop in the excess ratio, with no split and the same heights.
    Excess(f64),
    /// The drop in splits at zero excess.
    Splits(usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Advice {
    /// The place that the row should have, and what that gains; `None` if no place tried gains.
    pub best: Option<(usize, Gain)>,
    pub tried_everywhere: bool,
}

pub(crate) fn for_row(
    layout: &Layout,
    row: usize,
    count_splits: bool,
    unbroken: bool,
    control: &Control,
) -> Advice {
    let table = layout.table();
    let rows = table.rows();
    let reach = if count_splits {
        rows
    } else {
        (WORK / table.cells() / 2).max(1)
    };
    let mut places: Vec<usize> = (row.saturating_sub(reach)..rows.min(row + reach + 1)).collect();
    places.sort_by_key(|place| place.abs_diff(row));
    let others: Vec<usize> = (0..rows).filter(|&other| other != row).collect();
    let tried_everywhere = places.len() == rows;
    if unbroken {
        let breaks = Breaks::of(table);
        let added = |place: usize| {
            let [above, below] = [place.wrapping_sub(1), place]
                .map(|other| others.get(other).copied().unwrap_or(rows));
            breaks.between(above, row) + breaks.between(row, below) - breaks.between(above, below)
        };
        places.retain(|&place| added(place) <= added(row));
    }
    // The nearest of the best places, and how far it is below the row's own, which comes first.
    let cheapest = |cost: &mut dyn FnMut(usize) -> f64| {
        let here = cost(row);
        let costs = places[1..]
            .iter()
            .take_while(|_| !control.is_stopped())
            .map(|&place| (place, here - cost(place)));
        costs.fold((row, 0.0), |best, other| {
            if other.1 > best.1 + 1e-9 { other } else { best }
        })
    };
    let (place, gain) = if count_splits {
        let packed = PackedRows::new(table);
        let splits = |a: Option<&usize>, b: Option<&usize>| {
            a.zip(b).map_or(0.0, |(&a, &b)| packed.splits(a, b) as f64)
        };
        let (place, saved) = cheapest(&mut |place| {
            let (above, below) = (others.get(place.wrapping_sub(1)), others.get(place));
            splits(above, Some(&row)) + splits(Some(&row), below) - splits(above, below)
        });
        (place, Gain::Splits(saved as usize))
    } else {
        let (widths, mut sweep) = (Widths::new(table, layout.heights()), Sweep::default());
        let (place, saved) = cheapest(&mut |place| {
            widths.excess_ratio(widths.of(
                &[&others[..place], &[row], &others[place..]].concat(),
                &mut sweep,
            ))
        });
        (place, Gain::Excess(saved))
    };
    Advice {
        best: (place != row).then_some((place, gain)),
        tried_everywhere,
    }
}

pub(crate) fn for_stream(layout: &Layout, stream: usize, count_splits: bool) -> Advice {
    let (table, movable) = (layout.table(), streams::movable(layout.table()));
    let costs = streams::by_place(
        table,
        Some(layout.heights()).filter(|_| !count_splits),
        stream,
    );
    let mut places = Vec::from_iter((0..movable).filter(|_| stream < movable));
    places.sort_by_key(|place| place.abs_diff(stream));
    let place = places.into_iter().fold(stream, |best, place| {
        if costs[place] < costs[best] - 1e-9 {
            place
        } else {
            best
        }
    });
    let saved = costs[stream] - costs[place];
    let gain = if count_splits {
        Gain::Splits(saved as usize)
    } else {
        Gain::Excess(saved)
    };
    Advice {
        best: (place != stream).then_some((place, gain)),
        tried_everywhere: true,
    }
}
