//! How the screen is shared between the chart and the bars under it.

use ratatui::layout::Rect;

use crate::draw::Framing;
use crate::view::View;

/// Returns the number of bars. A short screen gives up the hints first and the status last.
pub fn bar_lines(screen: Rect) -> u16 {
    (screen.height / 3).clamp(1, 3).min(screen.height)
}

pub fn above_bars(screen: Rect) -> Rect {
    Rect {
        height: screen.height - bar_lines(screen),
        ..screen
    }
}

/// Returns the chart's area, and that of a panel under it which wants this many lines.
pub fn split_above_bars(screen: Rect, wanted: u16) -> (Rect, Rect) {
    let area = above_bars(screen);
    let below = wanted.min(area.height * 9 / 20);
    let above = area.height - below;
    (
        Rect {
            height: above,
            ..area
        },
        Rect {
            y: above,
            height: below,
            ..area
        },
    )
}

/// Returns the lines that the viewer has for the view's rows on such a screen.
pub(crate) fn plot_lines(view: &View, screen: Rect) -> u16 {
    Framing::headed(above_bars(screen)).plot_lines(view.stream_names())
}
