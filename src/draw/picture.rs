//! The chart, drawn once and then copied to the screen for as long as nothing in it changes.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::widgets::Widget;

use super::fit::{Glyph, Glyphs, Ink};
use super::scale::Scale;
use super::theme::{Depth, Theme};
use super::{legend, raster};
use crate::layout::Layout;
use crate::text;

/// Rows get whole lines only if that leaves the plot this share of its room.
const LEAST_FILL: f64 = 0.7;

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
}

/// Where the chart goes, and how much of the layout it shows.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Framing {
    pub area: Rect,
    /// The plot alone, filling the area.
    pub bare: bool,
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
            max_legend_lines: (area.height + 3) / 8,
            names: true,
            splits: true,
            rows: None,
            streams: None,
            width: None,
            height: None,
        }
    }

    /// The lines left for the plot under a legend of these stream names.
    pub fn plot_lines<'a>(&self, names: impl Iterator<Item = &'a str>) -> u16 {
        let most = if self.bare { 0 } else { self.max_legend_lines };
        self.area.height.saturating_sub(legend::lines_needed(names, self.area.width, most))
    }
}

pub(crate) struct Picture {
    pub scale: Scale,
    pub(super) buffer: Buffer,
    pub(super) labels: Rect,
    /// Where the legend has each stream's name.
    pub(super) legend: Vec<(usize, Rect)>,
    pub(super) glyphs: Vec<Glyph>,
    /// For each character of the plot, whether text or a mark has taken it.
    pub(super) written: Vec<bool>,
    /// For each line of the plot, whether it belongs to a darker stripe.
    pub(super) shaded: Vec<bool>,
}

impl Picture {
    pub fn new(subject: Subject<'_>, framing: &Framing, look: Look) -> Self {
        Self::after(None, subject, framing, look)
    }

    /// As `new`, but keeps what it can of an earlier layout's picture in the same theme and look.
    pub fn after(earlier: Option<(&Layout, &Self)>, subject: Subject<'_>, framing: &Framing, look: Look) -> Self {
        let Subject { layout, theme, .. } = subject;
        let (area, table) = (framing.area, layout.table());
        let rows = framing.rows.clone().unwrap_or(0..table.rows());
        let lines = framing.plot_lines(table.column_labels().iter());
        let legend = Rect { height: area.height - lines, ..area };
        let (margin, gutter) =
            if framing.bare || area.width < 12 { (0, 0) } else { (label_width(layout, area.width) + 2, 1) };
        let height = match framing.height {
            _ if framing.bare => lines,
            Some(height) => ((f64::from(lines) * layout.height() / height).round() as u16).clamp(lines.min(1), lines),
            None => whole_lines(&layout.heights()[rows.clone()], lines),
        };
        let plot = Rect { x: area.x + margin, y: legend.bottom(), width: area.width - margin - gutter, height };
        let scale = Scale::new(plot, layout, rows, framing.width.unwrap_or(layout.width()));

        let repertoire = match () {
            () if theme.uses_patterns() => Glyphs::Whole,
            () if theme.console => Glyphs::Halves,
            () => Glyphs::All,
        };
        let streams = framing.streams.unwrap_or(table.columns());
        let earlier = earlier.filter(|(_, old)| old.scale == scale).map(|(layout, old)| (layout, &old.glyphs[..]));
        let glyphs = raster::glyphs(layout, &scale, streams, repertoire, look.smooth, earlier);
        let has_stripes = look.stripes && scale.rows.len() <= usize::from(plot.height);
        let shaded = plot.rows().map(|line| has_stripes && scale.row_on_line(layout, line.y) % 2 == 1).collect();
        let labels = Rect { x: area.x, width: margin, ..plot };
        let written = vec![false; glyphs.len()];
        let mut picture =
            Self { scale, buffer: Buffer::empty(area), labels, legend: Vec::new(), glyphs, written, shaded };
        picture.paint(subject);
        if framing.splits {
            picture.mark_splits(subject, streams);
        }
        if !framing.bare {
            picture.write_labels(layout);
            if look.values {
                picture.write_values(subject, streams);
            }
            let named =
                if framing.names { picture.write_names(subject, look.values) } else { vec![false; table.columns()] };
            picture.legend = legend::draw(&mut picture.buffer, legend, subject, &named);
        }
        picture
    }

    fn paint(&mut self, Subject { hues, theme, .. }: Subject<'_>) {
        let plot = self.scale.plot;
        let palette = |shaded| Vec::from_iter((0..theme.palette.len().max(12)).map(|hue| theme.colour(hue, shaded)));
        let (palettes, has_tint) =
            ([palette(false), palette(true)], theme.depth == Depth::Truecolor && !theme.uses_patterns());
        for (position, glyph) in plot.positions().zip(&self.glyphs) {
            let shaded = self.shaded[usize::from(position.y - plot.y)];
            let hue = |stream: u32| hues[stream as usize];
            let colour = |stream: u32| {
                palettes[usize::from(shaded)]
                    .get(hue(stream))
                    .copied()
                    .unwrap_or_else(|| theme.colour(hue(stream), shaded))
            };
            let is_dotted = shaded && (position.x - plot.x) % 4 == 1;
            let cell = &mut self.buffer[position];
            match (glyph.fore, glyph.back) {
                (None, None) if is_dotted => cell.set_char('·').set_style(Modifier::DIM),
                (None, None) => cell,
                (Some(stream), _) if theme.uses_patterns() => {
                    cell.set_char(theme.fill(hue(stream))).set_fg(colour(stream))
                }
                (Some(fore), Some(back)) if fore == back && is_dotted && !has_tint => {
                    cell.set_char('·').set_style(theme.on_stream(hue(back), shaded).add_modifier(Modifier::DIM))
                }
                (Some(fore), Some(back)) if fore == back => cell.set_bg(colour(back)),
                (Some(fore), Some(back)) => cell.set_char(glyph.symbol).set_fg(colour(fore)).set_bg(colour(back)),
                (Some(fore), None) => cell.set_char(glyph.symbol).set_fg(colour(fore)),
                // The terminal's own background can only be a glyph's colour in reverse video.
                (None, Some(back)) => cell.set_char(glyph.symbol).set_fg(colour(back)).set_style(Modifier::REVERSED),
            };
        }
    }

    /// The index of a character of the plot.
    pub(super) fn index(&self, x: u16, y: u16) -> usize {
        let plot = self.scale.plot;
        usize::from(y - plot.y) * usize::from(plot.width) + usize::from(x - plot.x)
    }

    /// The style for text that stands on `ink` in a line of the plot.
    pub(super) fn style_on(&self, subject: Subject<'_>, ink: Ink, y: u16) -> Style {
        let shaded = self.shaded[usize::from(y - self.scale.plot.y)];
        ink.map_or(Style::new(), |stream| subject.theme.on_stream(subject.hues[stream as usize], shaded))
    }
}

impl Widget for &Picture {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        for line in self.buffer.area.intersection(area).intersection(buffer.area).rows().filter(|line| !line.is_empty())
        {
            let (from, to, width) =
                (self.buffer.index_of(line.x, line.y), buffer.index_of(line.x, line.y), usize::from(line.width));
            buffer.content[to..to + width].clone_from_slice(&self.buffer.content[from..from + width]);
        }
    }
}

fn label_width(layout: &Layout, area_width: u16) -> u16 {
    let most = usize::from(area_width / 4).min(40);
    let width = |label: &str| if label.is_ascii() { label.len() } else { text::width(label) };
    // No label is wider than its bytes, which spares measuring most of them.
    let labels = layout.table().row_labels().iter();
    labels
        .fold(0, |widest, label| if label.len() > widest && widest < most { widest.max(width(label)) } else { widest })
        .min(most) as u16
}

/// The lines to use, so that rows of equal or of whole heights each get whole lines if they can.
fn whole_lines(heights: &[f64], lines: u16) -> u16 {
    if heights.len() > usize::from(lines) {
        return lines;
    }
    let units = match () {
        () if heights.iter().all(|&height| height == heights[0]) => heights.len() as f64,
        () if heights.iter().all(|height| height.fract() == 0.0) => heights.iter().sum(),
        () => return lines,
    };
    let used = (f64::from(lines) / units).floor() * units;
    if used >= LEAST_FILL * f64::from(lines) { used as u16 } else { lines }
}
