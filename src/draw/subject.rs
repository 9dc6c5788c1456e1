//! What is drawn, and how it is framed.

use std::ops::Range;

use ratatui::layout::Rect;

use super::entries;
use super::theme::Theme;
use crate::layout::Layout;

/// What is drawn.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub layout: &'a Layout,
    /// For each stream, the place in the palette that stays with it.
    pub hues: &'a [usize],
    pub theme: &'a Theme,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Look {
    pub smooth: bool,
    pub values: bool,
    pub stripes: bool,
    /// Excess and splits in a figure. Text always has them.
    pub measures: bool,
}

/// Where the chart goes, and how much of the layout it shows.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Framing {
    pub area: Rect,
    /// The plot alone, filling the area.
    pub bare: bool,
    pub heading: Option<super::Heading>,
    /// The heading is among these.
    pub max_legend_lines: u16,
    /// Whether names stand on their streams, as well as in the legend.
    pub names: bool,
    /// False spares the search for splits to mark, when it is known that there is none.
    pub splits: bool,
    pub rows: Option<Range<usize>>,
    /// Only so many streams, from the left.
    pub streams: Option<usize>,
    /// The x-coordinate at the plot's right side, if not the layout's width.
    pub width: Option<f64>,
    /// The y-coordinate at the plot's bottom, if below the layout's.
    pub height: Option<f64>,
}

impl Framing {
    pub fn new(area: Rect) -> Self {
        Self {
            area,
            bare: false,
            heading: None,
            max_legend_lines: (area.height + 3) / 8,
            names: true,
            splits: true,
            rows: None,
            streams: None,
            width: None,
            height: None,
        }
    }

    /// The lines above the plot. A heading gets one of its own if the plot has some to `spare`.
    pub(super) fn legend_lines<'a>(&self, names: impl Iterator<Item = &'a str> + Clone, spare: u16) -> u16 {
        let least = self.area.height - self.plot_lines(names.clone());
        match self.heading {
            Some(_) if least > 0 => {
                (1 + entries::lines_needed(names, self.area.width, least + spare)).min(least + spare)
            }
            _ => least,
        }
    }

    /// The lines left for the plot under a legend of these stream names.
    pub fn plot_lines<'a>(&self, names: impl Iterator<Item = &'a str>) -> u16 {
        let most = if self.bare { 0 } else { self.max_legend_lines };
        self.area.height.saturating_sub(entries::lines_needed(names, self.area.width, most))
    }
}
