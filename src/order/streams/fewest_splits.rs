//! The order of streams with the fewest splits at zero excess.
//!
//! A packed stream's place in a row depends only on the set of streams to its left, and so do its
//! splits. That makes the best order a shortest path through the subsets.

use super::insertion::{Measure, Score};
use crate::layout::TOUCH;
use crate::order::Found;
use crate::solve::control::{Control, Event};
use crate::table::Table;

const MAX_EXACT_STREAMS: usize = 22;
/// Subsets times streams times rows.
const MAX_EXACT_WORK: usize = 40_000_000_000;

/// What one stream is at each border between two rows, in shares of the box's width.
struct Stream {
    /// How much further right it pushes later streams above the border than below.
    lean: Vec<f64>,
    /// The stream splits where the lean of the streams before it is outside this range.
    least: Vec<f64>,
    most: Vec<f64>,
}

pub(super) struct Splits(Vec<Stream>);

fn add(leans: &mut [f64], stream: &Stream) {
    for (lean, own) in leans.iter_mut().zip(&stream.lean) {
        *lean += own;
    }
}

impl Stream {
    fn splits(&self, leans: impl Iterator<Item = f64>) -> usize {
        leans
            .zip(self.least.iter().zip(&self.most))
            .map(|(lean, (&least, &most))| usize::from((lean < least) | (lean > most)))
            .sum()
    }
}

impl Splits {
    pub fn new(table: &Table) -> Self {
        let stream = |column: usize| {
            let shares: Vec<_> = table
                .column(column)
                .iter()
                .zip(table.row_sums())
                .map(|(value, sum)| value / sum)
                .collect();
            let reach = |side: usize, sign: f64| {
                shares
                    .windows(2)
                    .map(|pair| {
                        sign * if pair[0] > 0.0 && pair[1] > 0.0 {
                            pair[side] + TOUCH
                        } else {
                            f64::INFINITY
                        }
                    })
                    .collect()
            };
            Stream {
                lean: shares.windows(2).map(|pair| pair[0] - pair[1]).collect(),
                least: reach(0, -1.0),
                most: reach(1, 1.0),
            }
        };
        Self((0..table.columns()).map(stream).collect())
    }

    /// Returns the leans of each subset of these streams, one after another.
    fn subset_leans(&self, streams: std::ops::Range<usize>) -> Vec<Vec<f64>> {
        streams.fold(vec![vec![0.0; self.rows()]], |mut subsets, stream| {
            subsets.extend_from_within(..);
            let half = subsets.len() / 2;
            for leans in &mut subsets[half..] {
                add(leans, &self.0[stream]);
            }
            subsets
        })
    }

    /// Returns the exact order, and the nearest among equals, if there are few enough streams. What
    /// the search found lets the program pass over most subsets.
    pub fn proved(
        &self,
        (found, order): (f64, Vec<usize>),
        movable: usize,
        control: &Control,
    ) -> Found {
        let is_small =
            movable <= MAX_EXACT_STREAMS && (movable * self.rows()) << movable <= MAX_EXACT_WORK;
        let is_present = found == 0.0 && order.is_sorted();
        match (is_small && !is_present)
            .then(|| self.exact(movable, found as usize, control))
            .flatten()
        {
            Some(order) => Found {
                order,
                proven: true,
            },
            None => Found {
                order,
                proven: found == 0.0,
            },
        }
    }

    fn exact(&self, movable: usize, most: usize, control: &Control) -> Option<Vec<usize>> {
        control.report(Event::Progress(format_args!(
            "all {} subsets",
            1 << movable
        )));
        let half = movable / 2;
        let lows = self.subset_leans(0..half);
        let highs = self.subset_leans(half..movable);
        // For each set on the left: its splits, its distance from the present order, and its last
        // stream.
        let mut best = vec![(u32::MAX, 0_u16, 0_u8); 1 << movable];
        best[0].0 = 0;
        let mut leans = vec![0.0; self.rows()];
        for set in 0..best.len() {
            if set % 4096 == 0 && control.is_stopped() {
                return None;
            }
            let (splits, distance, _) = best[set];
            if splits as usize > most {
                continue;
            }
            for ((lean, low), high) in leans
                .iter_mut()
                .zip(&lows[set % (1 << half)])
                .zip(&highs[set >> half])
            {
                *lean = low + high;
            }
            for stream in (0..movable).filter(|stream| set >> stream & 1 == 0) {
                let next = &mut best[set | 1 << stream];
                if splits <= next.0 {
                    let own = self.0[stream].splits(leans.iter().copied()) as u32;
                    *next = (*next).min((
                        splits + own,
                        distance + (set >> stream).count_ones() as u16,
                        stream as u8,
                    ));
                }
            }
        }
        let sets = std::iter::successors(Some(best.len() - 1), |&set| Some(set ^ 1 << best[set].2))
            .take(movable);
        let mut order: Vec<_> = sets.map(|set| usize::from(best[set].2)).collect();
        order.reverse();
        (best[best.len() - 1].0 as usize <= most)
            .then(|| order.into_iter().chain(movable..self.0.len()).collect())
    }
}

impl Measure for Splits {
    /// Returns the number of borders between rows.
    fn rows(&self) -> usize {
        self.0[0].lean.len()
    }

    fn by_place(&self, others: &[usize], stream: usize) -> Vec<Score> {
        let moved = &self.0[stream];
        let mut leans = vec![0.0; self.rows()];
        // The splits of the others so far with the stream after them, and before them.
        let mut before = 0.0;
        let mut after = 0.0;
        let mut partial = Vec::new();
        for place in 0..=others.len() {
            partial.push(before - after + moved.splits(leans.iter().copied()) as f64);
            if let Some(other) = others.get(place).map(|&other| &self.0[other]) {
                before += other.splits(leans.iter().copied()) as f64;
                after += other.splits(leans.iter().zip(&moved.lean).map(|(lean, own)| lean + own))
                    as f64;
                add(&mut leans, other);
            }
        }
        partial
            .into_iter()
            .map(|partial| Score {
                value: partial + after,
                guide: partial + after,
            })
            .collect()
    }
}
