//! The chart, drawn once and then copied to the screen for as long as nothing in it changes.

use crate::draw::HeightPattern;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::widgets::Widget;

use super::margin::Margin;
use super::raster::{Glyph, Grain, Ink, Shape};
use super::scale::Scale;
use super::stream_names::Margins;
use super::subject::{Framing, Look, Subject};
use super::theme::{Depth, Theme};
use super::window::{Window, chart_lines};
use super::{put, raster};
use crate::layout::Layout;

use crate::table::Unit;

/// A narrower area has no labels, and one narrower than the second has no room for totals.
const LEAST_LABELLED: u16 = 12;
const LEAST_WITH_TOTALS: u16 = 60;
/// The columns for a row's total, which `Unit::short` writes in at most this many characters.
const TOTAL_WIDTH: u16 = 8;
/// Names gain nothing from more lines than this on one side of the plot.
const MOST_BAND: u16 = 4;

pub(crate) struct Picture {
    pub scale: Scale,
    pub(super) buffer: Buffer,
    pub(super) margin: Margin,
    /// Where each named stream has the first line of its name.
    pub(super) names: Vec<(usize, Rect)>,
    /// Where a stream that is named nowhere has its name while it is selected.
    pub(super) overflow: Rect,

    pub(super) glyphs: Vec<Glyph>,
    /// Whether text or a mark has taken each character of the plot.
    pub(super) written: Vec<bool>,
    /// Each text on the plot, with what it covers, so that a mark can remove it whole.
    pub(super) texts: Vec<(Rect, Vec<Cell>)>,

    /// Whether each line of the plot belongs to a darker stripe.
    pub(super) shaded: Vec<bool>,
}

impl Picture {
    pub fn new(subject: Subject<'_>, framing: &Framing, look: Look) -> Self {
        let Subject { layout, theme, .. } = subject;
        let table = layout.table();
        let (areas, mut margin) = Areas::divide(layout, framing, look);
        let plot = areas.plot;
        let scale = scale_for(layout, framing, plot);
        if !framing.bare {
            margin.fit(layout, &scale);
        }

        let streams = framing.streams.unwrap_or(table.columns());
        let glyphs = raster::glyphs(layout, &scale, streams, grain(theme), look.smooth);
        let has_stripes = look.stripes && scale.rows.len() <= usize::from(plot.height);
        let is_shaded = |line: Rect| has_stripes && scale.row_on_line(layout, line.y) % 2 == 1;
        let shaded = plot.rows().map(is_shaded).collect();
        let mut picture = Self {
            scale,
            buffer: Buffer::empty(framing.area),
            margin,
            names: Vec::new(),
            overflow: Rect::default(),
            written: vec![false; glyphs.len()],
            glyphs,
            texts: Vec::new(),
            shaded,
        };

        picture.paint(subject);
        if !framing.bare && !has_stripes {
            picture.rule_rows(subject);
        }
        if let Some(window) = areas.scrolling {
            picture.draw_scroll_bar(window);
        }
        if framing.splits {
            picture.mark_splits(subject, streams);
        }
        if framing.bare || plot.is_empty() {
            return picture;
        }

        picture
            .margin
            .draw(&mut picture.buffer, layout, &picture.scale);
        if table.columns() == 1 && framing.names {
            picture.write_bar_values(subject);
        } else if look.values {
            picture.write_values(subject, streams);
        }
        if areas.has_totals {
            picture.write_totals(layout, TOTAL_WIDTH - 1);
        }
        let margins = picture.write_heading(layout, framing, &areas);
        picture.name_streams(subject, framing, margins);
        picture
    }

    /// Writes the heading and the margin's date. Returns the room that is left for the streams'
    /// names.
    fn write_heading(&mut self, layout: &Layout, framing: &Framing, areas: &Areas) -> Margins {
        let area = framing.area;
        let plot = areas.plot;
        let mut beside_heading = Rect::default();
        if let Some(heading) = framing.heading.as_ref()
            && areas.has_heading
        {
            let line = Rect { height: 1, ..area };
            let has_ticks = self.margin.has_ticks();
            beside_heading = heading.draw(&mut self.buffer, line, layout, &self.scale, has_ticks);
        }
        let mut left = area.x + 1;
        if let Some(date) = &self.margin.date {
            let end = put(
                &mut self.buffer,
                left,
                plot.y - 1,
                plot.x - area.x,
                date,
                Style::new(),
            );
            left = end + 2;
        }
        Margins {
            bands: areas.bands,
            beside_heading,
            left,
        }
    }

    /// Draws in the last column of the picture.
    fn draw_scroll_bar(&mut self, window: Window) {
        let plot = self.scale.plot;
        let lines = usize::from(plot.height);
        let x = self.buffer.area.right() - 1;
        let length = (lines * lines / window.chart_lines).max(1).min(lines);
        let start = (window.top * (lines - length))
            .div_ceil(window.chart_lines - lines)
            .min(lines - length);
        for (line, y) in (plot.top()..plot.bottom()).enumerate() {
            let (symbol, style) = if (start..start + length).contains(&line) {
                ("┃", Style::new())
            } else {
                ("·", Style::new().dim())
            };
            put(&mut self.buffer, x, y, 1, symbol, style);
        }
    }

    fn paint(&mut self, Subject { hues, theme, .. }: Subject<'_>) {
        let plot = self.scale.plot;
        let has_tint = theme.depth == Depth::Truecolor && !theme.uses_patterns();
        for (position, glyph) in plot.positions().zip(&self.glyphs) {
            let shaded = self.shaded[usize::from(position.y - plot.y)];
            let hue = |stream: u32| hues[stream as usize];
            let colour = |stream: u32| theme.colour(hue(stream), shaded);
            let is_dotted = shaded && (position.x - plot.x) % 4 == 1;
            let cell = &mut self.buffer[position];
            match (glyph.fore, glyph.back) {
                (None, None) if is_dotted => cell.set_char('·').set_style(Modifier::DIM),
                (None, None) => cell,
                (Some(stream), _) if glyph.shape == Shape::Hairline => {
                    cell.set_char(glyph.symbol()).set_fg(colour(stream))
                }
                (Some(stream), _) if theme.uses_patterns() => cell
                    .set_char(theme.fill(hue(stream)))
                    .set_fg(colour(stream)),
                (Some(fore), Some(back)) if fore == back && is_dotted && !has_tint => {
                    cell.set_char('·').set_style(
                        theme
                            .on_stream(hue(back), shaded)
                            .add_modifier(Modifier::DIM),
                    )
                }
                (Some(fore), Some(back)) if fore == back => cell.set_bg(colour(back)),
                (Some(fore), Some(back)) => cell
                    .set_char(glyph.symbol())
                    .set_fg(colour(fore))
                    .set_bg(colour(back)),
                (Some(fore), None) => cell.set_char(glyph.symbol()).set_fg(colour(fore)),
                // The terminal's own background can only be a glyph's colour in reverse video.
                (None, Some(back)) => cell
                    .set_char(glyph.symbol())
                    .set_fg(colour(back))
                    .set_style(Modifier::REVERSED),
            };
        }
    }

    /// Returns the index of a character of the plot.
    pub(super) fn index(&self, x: u16, y: u16) -> usize {
        let plot = self.scale.plot;
        usize::from(y - plot.y) * usize::from(plot.width) + usize::from(x - plot.x)
    }

    /// Returns the style for text that stands on `ink` in a line of the plot.
    pub(super) fn style_on(&self, subject: Subject<'_>, ink: Ink, y: u16) -> Style {
        let shaded = self.shaded[usize::from(y - self.scale.plot.y)];
        ink.map_or(Style::new(), |stream| {
            subject
                .theme
                .on_stream(subject.hues[stream as usize], shaded)
        })
    }
}

impl Widget for &Picture {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        for line in self
            .buffer
            .area
            .intersection(area)
            .intersection(buffer.area)
            .rows()
            .filter(|line| !line.is_empty())
        {
            let to = buffer.index_of(line.x, line.y);
            let width = usize::from(line.width);
            let from = self.buffer.index_of(line.x, line.y);
            buffer.content[to..to + width]
                .clone_from_slice(&self.buffer.content[from..from + width]);
        }
    }
}

fn grain(theme: &Theme) -> Grain {
    if theme.uses_patterns() {
        Grain::Whole
    } else if theme.console {
        Grain::Halves
    } else {
        Grain::Eighths
    }
}

/// Returns how many of the plot's lines the chart takes.
fn plot_height(layout: &Layout, framing: &Framing, lines: u16) -> u16 {
    let wanted = match (framing.height, framing.window, &framing.rows) {
        _ if framing.bare => return lines,
        (Some(height), ..) => (f64::from(lines) * layout.height() / height).round() as usize,
        (_, Some(window), _) => window.chart_lines,
        (_, _, Some(rows)) if rows.len() < layout.table().rows() => return lines,
        _ => chart_lines(layout, HeightPattern::of(layout), lines, false),
    };
    wanted.max(1).min(lines.into()) as u16
}

/// How a picture's area is divided.
struct Areas {
    plot: Rect,
    /// The lines for the streams' names above the plot, and below it.
    bands: [u16; 2],
    has_heading: bool,
    has_totals: bool,
    /// The window, if the chart is taller than it and so needs a scroll bar.
    scrolling: Option<Window>,
}

impl Areas {
    /// Divides the area, and returns the margin for the rows' labels too.
    fn divide(layout: &Layout, framing: &Framing, look: Look) -> (Self, Margin) {
        let area = framing.area;
        let table = layout.table();

        // The lines go to the heading, the streams' names and the plot.
        let lines = framing.plot_lines(table.column_labels().iter());
        let height = plot_height(layout, framing, lines);
        let has_heading = framing.heading.is_some() && lines < area.height;
        let top = area.y + u16::from(has_heading);
        let for_names = area.bottom() - top - lines;
        let above = if framing.names_below {
            for_names.div_ceil(2)
        } else {
            for_names
        };
        // Lines that the rows leave over go under the plot, which so keeps its place while heights
        // change.
        let below = if framing.names_below {
            (for_names - above + lines - height).min(MOST_BAND)
        } else {
            0
        };

        // The columns go to the labels, the plot, and the gutter to its right.
        let has_labels = !framing.bare && area.width >= LEAST_LABELLED;
        let margin = if has_labels {
            Margin::new(layout, area, above > 0)
        } else {
            Margin::default()
        };
        let has_totals = has_labels
            && look.values
            && framing.totals
            && area.width >= LEAST_WITH_TOTALS
            && table.columns() > 1
            && table.unit() != Unit::Percent;
        let scrolling = framing
            .window
            .filter(|window| has_labels && window.chart_lines > height.into());
        let gutter = u16::from(has_labels)
            + u16::from(scrolling.is_some())
            + if has_totals { TOTAL_WIDTH } else { 0 };
        let plot = Rect {
            x: area.x + margin.area.width,
            y: top + above,
            width: area.width - margin.area.width - gutter,
            height,
        };

        let areas = Self {
            plot,
            bands: [above, below],
            has_heading,
            has_totals,
            scrolling,
        };
        (areas, margin)
    }
}

fn scale_for(layout: &Layout, framing: &Framing, plot: Rect) -> Scale {
    let width = framing.width.unwrap_or(layout.width());
    if let Some(window) = framing.window {
        return Scale::of_window(plot, layout, window, width);
    }
    let rows = framing.rows.clone().unwrap_or(0..layout.table().rows());
    Scale::new(plot, layout, rows, width)
}
