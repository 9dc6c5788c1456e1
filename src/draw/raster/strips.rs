//! The plot cut into horizontal strips, with each stream's width and centre in each.

use std::ops::Range;

use crate::draw::scale::Scale;
use crate::layout::{Layout, Seam};

/// A smooth line is measured in this many straight slices.
const SLICES: usize = 16;
/// With more rows than this to a line there is no corner left to smooth.
const MAX_SMOOTH_ROWS_PER_LINE: usize = 4;
/// A stream this near to a side of the box, in characters, touches it.
const FLUSH: f64 = 0.125;

/// A stream within a strip, in characters.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Patch {
    pub stream: u32,
    pub width: f64,
    pub centre: f64,
    /// Whether it touches the box's left side, and its right, all down the strip.
    pub is_flush: [bool; 2],
}

#[derive(Debug, Clone)]
pub(crate) struct Strip {
    /// The height in lines.
    pub height: f64,
    pub patches: Vec<Patch>,
}

/// What a line shows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Shown {
    Strip(usize),
    /// `Cut(strip, eighths)`: `strip` fills the top of the line, and the next strip its bottom
    /// `eighths`.
    Cut(usize, usize),
}

pub(crate) struct Strips {
    pub strips: Vec<Strip>,
    pub lines: Vec<Shown>,
}

/// How a plot is cut.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cutting {
    /// A tall row is one strip, so that its sides are straight, and may end inside a line.
    ByRow,
    /// One strip for each row, except that a line that holds a border is a strip of its own.
    ByRowInWholeLines,
    ByLine,
    Smooth,
}

impl Strips {
    pub fn of(layout: &Layout, scale: &Scale, streams: usize, cutting: Cutting) -> Self {
        let is_smooth = cutting == Cutting::Smooth
            && scale.rows.len() <= MAX_SMOOTH_ROWS_PER_LINE * usize::from(scale.plot.height);
        let mut this = Self {
            strips: Vec::new(),
            lines: Vec::new(),
        };
        // The last strip's row, while later lines may still add to that strip.
        let mut open_row = None;
        // In a full plot, summing two rows would push their streams out of place.
        let is_full = layout.excess_ratio() < 0.01;
        for line in (0..scale.plot.height).map(f64::from) {
            let rows = scale.rows_on(layout, line);
            let share = |row: usize| scale.share(layout, row, line);
            let are_tall = || rows.clone().all(|row| scale.lines_tall(layout, row) >= 1.0);
            let keeps_rows_apart = match (rows.len(), cutting) {
                (1, Cutting::ByRow | Cutting::ByRowInWholeLines) => true,
                (2, Cutting::ByRow) => is_full || are_tall(),
                _ => false,
            };
            if keeps_rows_apart {
                for row in rows.clone() {
                    if open_row != Some(row) {
                        let patches = patches(layout, scale, streams, row..row + 1, &[1.0]);
                        this.strips.push(Strip {
                            height: 0.0,
                            patches,
                        });
                        open_row = Some(row);
                    }
                    if let Some(strip) = this.strips.last_mut() {
                        strip.height += share(row);
                    }
                }
            } else {
                let shares: Vec<_> = rows.clone().map(share).collect();
                let patches = if is_smooth {
                    smooth_patches(layout, scale, streams, line)
                } else {
                    patches(layout, scale, streams, rows.clone(), &shares)
                };
                this.strips.push(Strip {
                    height: 1.0,
                    patches,
                });
                open_row = None;
            }
            let last = this.strips.len() - 1;
            let has_border = keeps_rows_apart && rows.len() == 2;
            let lower_eighths = (8.0 * share(rows.end - 1)).round() as usize;
            this.lines.push(match lower_eighths {
                0 if has_border => Shown::Strip(last - 1),
                1..8 if has_border => Shown::Cut(last - 1, lower_eighths),
                _ => Shown::Strip(last),
            });
        }
        this
    }
}

/// A stream's cells within a strip, added up.
#[derive(Clone, Copy)]
struct Sums {
    /// How much of the strip's height has the stream.
    share: f64,
    width: f64,
    moment: f64,
    /// The furthest that a cell stays from the left side, and the least that one reaches to the
    /// right.
    inner: (f64, f64),
}

impl Sums {
    const NONE: Self = Self {
        share: 0.0,
        width: 0.0,
        moment: 0.0,
        inner: (0.0, f64::INFINITY),
    };

    #[inline]
    fn with(self, (left, right): (f64, f64), share: f64) -> Self {
        let area = share * (right - left);
        let inner = (self.inner.0.max(left), self.inner.1.min(right));
        Self {
            share: self.share + share,
            width: self.width + area,
            moment: self.moment + area * (left + right) / 2.0,
            inner,
        }
    }

    fn patch(self, layout: &Layout, scale: &Scale, stream: usize) -> Option<Patch> {
        (self.width > 0.0).then(|| Patch {
            stream: stream as u32,
            width: scale.across(self.width),
            centre: scale.across(self.moment / self.width),
            is_flush: [self.inner.0, layout.width() - self.inner.1]
                .map(|gap| self.share > 0.99 && scale.across(gap) < FLUSH),
        })
    }
}

/// Returns one patch for each stream. `shares` are the rows' parts of the strip's height.
fn patches(
    layout: &Layout,
    scale: &Scale,
    streams: usize,
    rows: Range<usize>,
    shares: &[f64],
) -> Vec<Patch> {
    let sums = |stream: usize| {
        let cells = layout
            .spans(stream, rows.clone())
            .zip(shares)
            .filter_map(|(span, share)| span.zip(Some(share)));
        cells.fold(Sums::NONE, |sums, (span, &share)| sums.with(span, share))
    };
    (0..streams)
        .filter_map(|stream| sums(stream).patch(layout, scale, stream))
        .collect()
}

fn smooth_patches(layout: &Layout, scale: &Scale, streams: usize, line: f64) -> Vec<Patch> {
    let mut sums = vec![Sums::NONE; streams];
    let mut known: Option<(usize, Seam)> = None;
    for row in scale.rows_on(layout, line) {
        let top = scale.down(layout.top(row)).max(line);
        let share = scale.share(layout, row, line);
        let slices = (share * SLICES as f64).ceil();
        for y in (0..slices as usize)
            .map(|slice| scale.y_at(top + share * (slice as f64 + 0.5) / slices))
        {
            let is_in_upper_half = y < layout.top(row).midpoint(layout.top(row + 1));
            // The row above the nearest border, unless that border is the chart's top or bottom.
            let upper = if is_in_upper_half {
                row.checked_sub(1)
            } else {
                Some(row).filter(|&row| row + 1 < layout.table().rows())
            };
            if upper != known.as_ref().map(|(upper, _)| *upper) {
                known = upper.map(|upper| (upper, Seam::below(layout, upper)));
            }
            for (stream, sums) in sums
                .iter_mut()
                .enumerate()
                .filter(|(stream, _)| layout.table().value(row, *stream) > 0.0)
            {
                let span = known.as_ref().map_or(
                    (layout.left(row, stream), layout.right(row, stream)),
                    |(upper, seam)| {
                        let depth = (0.5 + (y - layout.top(upper + 1)) / (2.0 * seam.reach))
                            .clamp(0.0, 1.0);
                        let (left, right) = seam.sides(stream);
                        (left.at(depth), right.at(depth))
                    },
                );
                *sums = sums.with(span, share / slices);
            }
        }
    }
    sums.into_iter()
        .enumerate()
        .filter_map(|(stream, sums)| sums.patch(layout, scale, stream))
        .collect()
}

/// Returns one patch for each `room` of the strip, where there are more than can be shown. Of those
/// that fall together, the one with the greatest `claim` takes the width of all.
pub(crate) fn thinned(patches: &[Patch], room: f64, claim: impl Fn(&Patch) -> f64) -> Vec<Patch> {
    let together = patches.chunk_by(|a, b| (a.centre / room) as u32 == (b.centre / room) as u32);
    let merged = |patches: &[Patch]| {
        let width: f64 = patches.iter().map(|patch| patch.width).sum();
        let centre = patches
            .iter()
            .map(|patch| patch.width * patch.centre)
            .sum::<f64>()
            / width;
        patches
            .iter()
            .max_by(|a, b| claim(a).total_cmp(&claim(b)))
            .map(|patch| Patch {
                stream: patch.stream,
                width,
                centre,
                is_flush: [0, 1].map(|side| patches.iter().any(|patch| patch.is_flush[side])),
            })
    };
    together.filter_map(merged).collect()
}
