//! The plot as glyphs: each line's share of the layout, handed to the fitter stream by stream.

use std::ops::Range;

use super::fit::{self, Band, Fitter, Glyph, Glyphs};
use super::scale::Scale;
use crate::layout::{Layout, Seam};

/// A smooth line is drawn as this many straight slices.
const SLICES: usize = 16;
/// With more rows than this to a line there is no corner left to smooth.
const MAX_SMOOTH_ROWS_PER_LINE: usize = 4;
/// Lines are shared between two threads from this many cells on.
const PARALLEL_CELLS: usize = 10_000;

/// The glyphs of the plot, line after line, for the first `streams` streams. `earlier` is another
/// layout with its glyphs at the same scale: moving a row leaves most lines as they were.
pub(super) fn glyphs(
    layout: &Layout,
    scale: &Scale,
    streams: usize,
    glyphs: Glyphs,
    smooth: bool,
    earlier: Option<(&Layout, &[Glyph])>,
) -> Vec<Glyph> {
    let smooth = smooth && scale.rows.len() <= MAX_SMOOTH_ROWS_PER_LINE * usize::from(scale.plot.height);
    let draw = |lines: Range<u16>| {
        let mut fitter = Fitter::new(scale.plot.width.into());
        let mut drawn = Vec::with_capacity(scale.plot.area() as usize);
        for line in lines {
            let rows = scale.rows_on(layout, line.into());
            if let Some((_, glyphs)) = earlier.filter(|(earlier, _)| !smooth && layout.is_same_in(earlier, rows)) {
                let width = usize::from(scale.plot.width);
                drawn.extend(&glyphs[usize::from(line) * width..][..width]);
                continue;
            }
            let add_line = if smooth { add_smooth_line } else { add_square_line };
            add_line(layout, scale, streams, line.into(), &mut fitter);
            fitter.take_glyphs(glyphs, &mut drawn);
        }
        drawn
    };
    let lines = scale.plot.height;
    if scale.rows.len() * streams < PARALLEL_CELLS {
        return draw(0..lines);
    }
    std::thread::scope(|scope| {
        let lower = scope.spawn(|| draw(lines / 2..lines));
        let mut drawn = draw(0..lines / 2);
        drawn.extend(lower.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        drawn
    })
}

fn add_square_line(layout: &Layout, scale: &Scale, streams: usize, line: f64, fitter: &mut Fitter) {
    let rows = scale.rows_on(layout, line);
    let band = |row: usize| fit::band(scale.down(layout.top(row)) - line, scale.down(layout.top(row + 1)) - line);
    let bands: Vec<Band> = rows.clone().map(band).collect();
    for stream in 0..streams {
        let cells = layout.spans(stream, rows.clone()).zip(&bands);
        let rectangle =
            |(span, band): (Option<_>, _)| span.map(|(left, right)| (scale.across(left), scale.across(right), band));
        fitter.add_stream(stream as u32, cells.filter_map(rectangle));
    }
}

fn add_smooth_line(layout: &Layout, scale: &Scale, streams: usize, line: f64, fitter: &mut Fitter) {
    let last_row = layout.table().rows() - 1;
    let mut seams: Vec<(usize, Seam)> = Vec::new();
    // For each slice its band, its row, and the seam that it lies in with how deep.
    let mut slices = Vec::with_capacity(SLICES);
    for slice in 0..SLICES {
        let (top, bottom) = (slice as f64 / SLICES as f64, (slice + 1) as f64 / SLICES as f64);
        let (y, row) = (scale.y_at(line + top.midpoint(bottom)), scale.row_at(layout, line + top.midpoint(bottom)));
        let is_in_upper_half = y < layout.top(row).midpoint(layout.top(row + 1));
        let upper = if is_in_upper_half { row.checked_sub(1) } else { Some(row).filter(|&row| row < last_row) };
        let seam = upper.map(|upper| {
            if seams.last().is_none_or(|(known, _)| *known != upper) {
                seams.push((upper, Seam::below(layout, upper)));
            }
            let reach = seams[seams.len() - 1].1.reach;
            (seams.len() - 1, (0.5 + (y - layout.top(upper + 1)) / (2.0 * reach)).clamp(0.0, 1.0))
        });
        slices.push((fit::band(top, bottom), row, seam));
    }
    for stream in 0..streams {
        let rectangles = slices.iter().map(|(band, row, seam)| {
            let (left, right) = match *seam {
                Some((seam, depth)) => {
                    let (left, right) = seams[seam].1.sides(stream);
                    (left.at(depth), right.at(depth))
                }
                None => (layout.left(*row, stream), layout.right(*row, stream)),
            };
            (scale.across(left), scale.across(right), band)
        });
        fitter.add_stream(stream as u32, rectangles);
    }
}
