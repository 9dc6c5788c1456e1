//! What is drawn, and how it is framed.

use std::ops::Range;

use ratatui::layout::Rect;

use super::legend;
use super::theme::Theme;
use super::window::Window;
use crate::layout::Layout;

/// With fewer lines than this the heading takes the names' line; for each this many more, the names
/// get a spare one.
const CRAMPED: u16 = 10;
const ROOMY: u16 = 30;

/// What is drawn.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub layout: &'a Layout,
    /// The place in the palette that stays with each stream.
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

impl Look {
    /// Returns the options that give this look, as they would be typed.
    pub fn arguments(self) -> String {
        let flags = [
            (self.smooth, "--smooth"),
            (self.values, "--show-values"),
            (self.stripes, "--stripes"),
            (self.measures, "--show-measures"),
        ];
        flags
            .into_iter()
            .filter(|flag| flag.0)
            .map(|flag| flag.1)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// Where the chart goes, and how much of the layout it shows.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Framing {
    pub area: Rect,
    /// The plot alone, filling the area.
    pub bare: bool,
    pub heading: Option<super::Heading>,
    /// The most lines that the streams' names may take around the plot.
    pub max_name_lines: u16,
    /// Whether names may stand within the plot, and under it.
    pub names: bool,
    pub names_below: bool,
    /// Whether the rows' totals go with their values, if there is room.
    pub totals: bool,
    /// False spares the search for splits to mark, when it is known that there is none.
    pub splits: bool,
    /// The part of the chart to show. With neither this nor `rows`, all of it is fitted into the
    /// plot.
    pub window: Option<Window>,
    /// The rows to fit into the plot, if not all.
    pub rows: Option<Range<usize>>,
    /// The number of streams to draw, from the left, if not all.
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
            max_name_lines: (area.height + 3) / 8,
            names: true,
            names_below: true,
            totals: true,
            splits: true,
            window: None,
            rows: None,
            streams: None,
            width: None,
            height: None,
        }
    }

    /// Returns this framing under an empty heading, for a caller that only counts its lines.
    pub fn headed(area: Rect) -> Self {
        Self {
            heading: Some(super::Heading::default()),
            ..Self::new(area)
        }
    }

    /// Returns the lines left for the plot beside the heading and these stream names.
    pub fn plot_lines<'a>(&self, names: impl Iterator<Item = &'a str>) -> u16 {
        let Rect { width, height, .. } = self.area;
        let for_names =
            (legend::lines_needed(names, width) + height / ROOMY).min(self.max_name_lines);
        let for_heading = u16::from(self.heading.is_some() && height >= CRAMPED);
        if self.bare {
            height
        } else {
            height.saturating_sub(for_names + for_heading)
        }
    }
}
