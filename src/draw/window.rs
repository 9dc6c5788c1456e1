//! A chart has a height of its own, in lines, and the plot is a window on it.

use std::ops::Range;

use crate::layout::Layout;

/// The tolerance for rounding, in lines: a border this near to a line's edge counts as on it.
pub(super) const HAIR: f64 = 1e-7;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Window {
    /// The height of the whole chart.
    pub chart_lines: usize,
    /// The first of its lines that is in sight.
    pub top: usize,
}

impl Window {
    pub fn lines_per_unit(self, layout: &Layout) -> f64 {
        self.chart_lines as f64 / layout.height()
    }

    /// Returns the lines of the chart that a row reaches into.
    pub fn lines_of(self, layout: &Layout, row: usize) -> Range<usize> {
        let start = (layout.top(row) * self.lines_per_unit(layout) + HAIR) as usize;
        let end = (layout.top(row + 1) * self.lines_per_unit(layout) - HAIR).ceil() as usize;
        start..end.max(start + 1)
    }

    /// Returns the row at the middle of a line of the chart.
    pub fn row_on(self, layout: &Layout, line: usize) -> usize {
        layout.row_at((line as f64 + 0.5) / self.lines_per_unit(layout))
    }
}

/// What a layout's heights have in common. Finding it takes a pass over the rows, so it is kept.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum HeightPattern {
    Equal,
    Whole,
    Uneven,
}

impl HeightPattern {
    pub fn of(layout: &Layout) -> Self {
        let heights = layout.heights();
        if heights.iter().all(|&height| height == heights[0]) {
            Self::Equal
        } else if heights.iter().all(|height| height.fract() == 0.0) {
            Self::Whole
        } else {
            Self::Uneven
        }
    }
}

/// Returns the height that a chart takes where the plot has so many lines.
///
/// Rows of equal or whole heights get whole lines, even if that leaves some of the plot empty. If
/// they do not fit, the chart grows taller than the plot if `scroll` is set, and is else squeezed
/// into it.
pub(crate) fn chart_lines(
    layout: &Layout,
    pattern: HeightPattern,
    lines: u16,
    scroll: bool,
) -> usize {
    let lines = usize::from(lines);
    let rows = layout.heights().len();
    let total = layout.height().round() as usize;
    // Whole heights that sum to much more than this were not meant as lines.
    let most_lines = 2 * rows.max(lines);
    let fewest_whole_lines = match pattern {
        HeightPattern::Equal => Some(rows),
        HeightPattern::Whole if total <= most_lines => Some(total),
        _ => None,
    };
    match fewest_whole_lines {
        Some(least) if least <= lines => lines / least * least,
        Some(least) if scroll => least,
        None if scroll && rows > lines => total.clamp(rows, most_lines),
        _ => lines,
    }
}
