//! The chart, drawn once and then copied to the screen for as long as nothing in it changes.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::widgets::Widget;

use super::names::Shared;
use super::raster::{Glyph, Grain, Ink, Shape};
use super::scale::Scale;
use super::stream_names::Margins;
use super::subject::{Framing, Look, Subject};
use super::theme::Depth;
use super::{labels, put, raster};
use crate::layout::Layout;
use crate::support::text;

const MAX_CUT_LABELS: usize = 5000;
/// Names gain nothing from more lines than this on one side of the plot.
const MOST_BAND: u16 = 4;

pub(crate) struct Picture {
    pub scale: Scale,
    pub(super) buffer: Buffer,
    pub(super) labels: Rect,
    /// Where each named stream has the first line of its name.
    pub(super) names: Vec<(usize, Rect)>,
    /// Where a stream that is named nowhere has its name while it is selected.
    pub(super) overflow: Rect,
    /// The date that all the labels share, if it stands above them.
    pub(super) date: Option<String>,
    pub(super) glyphs: Vec<Glyph>,
    /// For each character of the plot, whether text or a mark has taken it.
    pub(super) written: Vec<bool>,
    /// Each text on the plot, with what it covers, so that a mark can remove it whole.
    pub(super) texts: Vec<(Rect, Vec<Cell>)>,
    /// For each line of the plot, the row that labels it.
    pub(super) labelled: Vec<Option<usize>>,
    /// What the labels share, if they are too long for the margin.
    pub(super) shared: Shared,
    /// For each line of the plot, whether it belongs to a darker stripe.
    pub(super) shaded: Vec<bool>,
}

impl Picture {
    pub fn new(subject: Subject<'_>, framing: &Framing, look: Look) -> Self {
        let Subject { layout, theme, .. } = subject;
        let (area, table) = (framing.area, layout.table());
        let rows = framing.rows.clone().unwrap_or(0..table.rows());
        let lines = framing.plot_lines(table.column_labels().iter());
        let grain = match () {
            () if theme.uses_patterns() => Grain::Whole,
            () if theme.console => Grain::Halves,
            () => Grain::Eighths,
        };
        let height = match framing.height {
            _ if framing.bare => lines,
            Some(height) => ((f64::from(lines) * layout.height() / height).round() as u16)
                .clamp(lines.min(1), lines),
            None => whole_lines(
                &layout.heights()[rows.clone()],
                lines,
                least_fill(grain, table.columns()),
            ),
        };
        let heading = framing.heading.as_ref().filter(|_| lines < area.height);
        let top = area.y + u16::from(heading.is_some());
        // Lines that the rows leave over go under the plot, which so keeps its place while heights change.
        let (kept, spare) = (area.bottom() - top - lines, lines - height);
        let above = if framing.names_below {
            kept.div_ceil(2)
        } else {
            kept
        };
        let below = if framing.names_below {
            (kept - above + spare).min(MOST_BAND)
        } else {
            0
        };
        let date = labels::shared_date(table.row_labels())
            .filter(|date| above > 0 && 4 * date.len() <= area.width.into());
        let (label_width, shared) = if framing.bare {
            Default::default()
        } else {
            label_width(layout, area.width, date)
        };
        let (margin, gutter) = if framing.bare || area.width < 12 {
            (0, 0)
        } else {
            (label_width + 2, 1)
        };
        let plot = Rect {
            x: area.x + margin,
            y: top + above,
            width: area.width - margin - gutter,
            height,
        };
        let scale = Scale::new(plot, layout, rows, framing.width.unwrap_or(layout.width()));

        let streams = framing.streams.unwrap_or(table.columns());
        let glyphs = raster::glyphs(layout, &scale, streams, grain, look.smooth);
        let has_stripes = look.stripes && scale.rows.len() <= usize::from(plot.height);
        let shaded = plot
            .rows()
            .map(|line| has_stripes && scale.row_on_line(layout, line.y) % 2 == 1)
            .collect();
        let labels = Rect {
            x: area.x,
            width: margin,
            ..plot
        };
        let written = vec![false; glyphs.len()];
        let labelled = if framing.bare {
            Vec::new()
        } else {
            labels::by_line(layout, &scale)
        };
        let mut picture = Self {
            scale,
            buffer: Buffer::empty(area),
            labels,
            names: Vec::new(),
            overflow: Rect::default(),
            date: date.map(String::from),
            glyphs,
            written,
            texts: Vec::new(),
            labelled,
            shared,
            shaded,
        };
        picture.paint(subject);
        if !framing.bare && !has_stripes {
            picture.rule_rows(subject);
        }
        if framing.splits {
            picture.mark_splits(subject, streams);
        }
        if !framing.bare && !plot.is_empty() {
            picture.write_labels(layout);
            if table.columns() == 1 && framing.names {
                picture.write_bar_values(subject);
            } else if look.values {
                picture.write_values(subject, streams);
            }
            let line = Rect { height: 1, ..area };
            let beside_heading = heading
                .map(|heading| heading.draw(&mut picture.buffer, line, layout, &picture.scale));
            let left = date.map_or(area.x + 1, |date| {
                put(
                    &mut picture.buffer,
                    area.x + 1,
                    plot.y - 1,
                    margin,
                    date,
                    Style::new(),
                ) + 2
            });
            let margins = Margins {
                bands: [above, below],
                beside_heading: beside_heading.unwrap_or_default(),
                left,
            };
            picture.name_streams(subject, framing, margins);
        }
        picture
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

    /// The index of a character of the plot.
    pub(super) fn index(&self, x: u16, y: u16) -> usize {
        let plot = self.scale.plot;
        usize::from(y - plot.y) * usize::from(plot.width) + usize::from(x - plot.x)
    }

    /// The style for text that stands on `ink` in a line of the plot.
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
            let (from, to, width) = (
                self.buffer.index_of(line.x, line.y),
                buffer.index_of(line.x, line.y),
                usize::from(line.width),
            );
            buffer.content[to..to + width]
                .clone_from_slice(&self.buffer.content[from..from + width]);
        }
    }
}

/// The margin's width, and what must be cut from the labels for it.
fn label_width(layout: &Layout, area_width: u16, date: Option<&str>) -> (u16, Shared) {
    let (most, labels) = (
        usize::from(area_width / 4).min(40),
        layout.table().row_labels(),
    );
    let widest = |cut: &dyn Fn(&str) -> usize| {
        // No label is wider than its bytes, which spares measuring most of them.
        labels.iter().fold(0, |widest, label| {
            if label.len() > widest && widest <= most {
                widest.max(cut(label))
            } else {
                widest
            }
        })
    };
    let whole = widest(&|label| {
        if label.is_ascii() {
            label.len()
        } else {
            text::width(label)
        }
    });
    if let Some(date) = date {
        return (
            widest(&|label| text::width(&label[date.len() + 1..]))
                .max(text::width(date))
                .min(most) as u16,
            Shared::default(),
        );
    } else if whole <= most || labels.len() > MAX_CUT_LABELS {
        return (whole.min(most) as u16, Shared::default());
    }
    // In a fixed order, so that the margin stays as it is while rows move.
    let mut sorted = Vec::from_iter(labels.iter());
    sorted.sort_unstable();
    let shared = Shared::among(sorted.iter().copied().step_by(sorted.len().div_ceil(60)));
    (
        widest(&|label| text::width(&shared.cut_from(label))).min(most) as u16,
        shared,
    )
}

/// Rows get whole lines only if that leaves the plot this share of its room. Only eighths can end a row inside
/// a line cleanly, so without them a larger margin is worth it. Bars must always look equally thick.
fn least_fill(grain: Grain, streams: usize) -> f64 {
    match grain {
        _ if streams == 1 => 0.0,
        Grain::Eighths => 0.8,
        _ => 0.7,
    }
}

/// The lines to use, so that rows of equal or of whole heights each get whole lines if they can.
fn whole_lines(heights: &[f64], lines: u16, least: f64) -> u16 {
    if heights.len() > usize::from(lines) {
        return lines;
    }
    let units = match () {
        () if heights.iter().all(|&height| height == heights[0]) => heights.len() as f64,
        () if heights.iter().all(|height| height.fract() == 0.0) => heights.iter().sum(),
        () => return lines,
    };
    let used = (f64::from(lines) / units).floor() * units;

    if used >= least * f64::from(lines) {
        used as u16
    } else {
        lines
    }
}
