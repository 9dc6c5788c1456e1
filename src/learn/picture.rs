//! A slide's picture in characters: the plot with its ruler, and what stands beside it.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::style::Style;
use ratatui::widgets::Widget;

use super::graph;
use super::story::{self, Curve, Exhibit, Slide};
use crate::draw::marks::Mark;
use crate::draw::{Framing, Look, Picture, RULER_LINES, Subject, Theme, put};
use crate::layout::Layout;
use crate::support::text;
use crate::table::Table;
use crate::view::SolveRequest;

const CURVE_WIDTH: u16 = 24;
const LEAST_CURVE_HEIGHT: u16 = 5;
/// What stands beside a plot must leave it this many columns.
const LEAST_PLOT_WIDTH: u16 = 44;
/// A curve starts out with room for this many points.
pub(super) const FIRST_POINTS: usize = 10;

/// How a lesson's streams look.
#[derive(Clone)]
pub(super) struct SlideColours {
    pub theme: Theme,
    pub hues: Vec<usize>,
}

impl SlideColours {
    pub fn for_request(SolveRequest { view, streams, .. }: &SolveRequest, theme: &Theme) -> Self {
        Self {
            theme: theme.for_view(view),
            hues: streams.iter().map(|&stream| view.hue(stream)).collect(),
        }
    }

    /// Returns the colours for the streams as a slide has them.
    pub fn of(&self, slide: &Slide) -> Self {
        match (&slide.roles, &slide.orders[1][..]) {
            (Some(roles), _) => Self {
                theme: self.theme.suited_to(&Default::default()),
                hues: roles.clone(),
            },
            (None, []) => self.clone(),
            (None, order) => Self {
                theme: self.theme.clone(),
                hues: crate::table::pick(&self.hues, order),
            },
        }
    }
}

/// Returns the rows to show before any scrolling: all, unless the slide needs room for each.
pub(super) fn window(slide: &Slide, area: Rect) -> Range<usize> {
    let rows = slide.layout.table().rows();
    let Some((focus, lines_per_row)) = slide.focus else {
        return 0..rows;
    };
    let lines = area
        .height
        .saturating_sub(RULER_LINES + Framing::new(area).max_name_lines.min(2));
    let shown = usize::from(lines / lines_per_row).clamp(1, rows);
    let top = focus.saturating_sub(shown / 2).min(rows - shown);
    top..top + shown
}

pub(super) fn draw(
    buffer: &mut Buffer,
    area: Rect,
    slide: &Slide,
    rows: Range<usize>,
    colours: &SlideColours,
) {
    match &slide.exhibit {
        Exhibit::Plot => draw_plot(buffer, area, slide, rows, colours),
        Exhibit::Numbers => draw_numbers(buffer, area, slide.layout.table()),
        Exhibit::Several(layouts) => draw_several(buffer, area, layouts, colours),
    }
}

/// Draws as many rows and columns of values as fit, centred.
fn draw_numbers(buffer: &mut Buffer, area: Rect, table: &Table) {
    let spacing = if 2 * table.rows() + 2 < area.height.into() {
        2
    } else {
        1
    };
    let cells = story::written(
        table,
        usize::from(area.height).saturating_sub(2),
        usize::from(area.width),
    );
    let width = |column: usize| {
        cells
            .iter()
            .map(|line| text::width(&line[column]) as u16 + 4)
            .max()
            .unwrap_or(0)
    };
    let mut widths: Vec<_> = (0..cells[0].len()).map(width).collect();
    while widths.iter().sum::<u16>() > area.width {
        widths.pop();
    }
    let place = area.centered(
        Constraint::Length(widths.iter().sum()),
        Constraint::Length(spacing * cells.len() as u16),
    );
    for (y, line) in (place.top()..place.bottom())
        .step_by(spacing.into())
        .zip(&cells)
    {
        let mut right = place.x;
        for (column, (cell, width)) in line.iter().zip(&widths).enumerate() {
            let style = if y == place.y || column == 0 {
                Style::new().bold()
            } else {
                Style::new()
            };
            right += width;
            put(
                buffer,
                if column == 0 {
                    place.x
                } else {
                    right - text::width(cell) as u16
                },
                y,
                *width,
                cell,
                style,
            );
        }
    }
}

fn draw_several(
    buffer: &mut Buffer,
    area: Rect,
    layouts: &[(String, Layout)],
    SlideColours { theme, hues }: &SlideColours,
) {
    let widest = layouts
        .iter()
        .map(|(_, layout)| layout.width())
        .fold(0.0, f64::max);
    let width = area.width / 2;
    let height = area.height / layouts.len().div_ceil(2) as u16;
    for (place, (caption, layout)) in (0..).zip(layouts).filter(|_| width > 4 && height > 2) {
        let x = area.x + place % 2 * width + 1;
        let y = area.y + place / 2 * height + 1;
        put(buffer, x, y, width - 1, caption, Style::new().bold());
        let plot = Rect::new(x, y + 1, width - 3, height - 2);
        let framing = Framing {
            bare: true,
            width: Some(widest),
            ..Framing::new(plot)
        };
        (&Picture::new(
            Subject {
                layout,
                hues,
                theme,
            },
            &framing,
            Look::default(),
        ))
            .render(plot, buffer);
    }
}

fn draw_plot(
    buffer: &mut Buffer,
    area: Rect,
    slide: &Slide,
    rows: Range<usize>,
    colours: &SlideColours,
) {
    let mut area = Rect {
        width: area.width - draw_aside(buffer, area, slide, &colours.theme),
        ..area
    };
    if slide.roles.is_some() {
        area = Rect {
            y: area.y + 1,
            height: area.height.saturating_sub(1),
            ..area
        };
    }
    let has_ruler =
        area.height > 3 * RULER_LINES && (slide.roles.is_none() || !slide.positions.is_empty());
    area.height -= if has_ruler { RULER_LINES } else { 0 };
    let Slide {
        layout,
        streams,
        width,
        height,
        ..
    } = slide;
    let is_whole = rows.len() == layout.table().rows();
    let mut framing = Framing {
        rows: Some(rows),
        streams: *streams,
        names_below: false,
        totals: false,
        ..Framing::new(area)
    };
    framing.width = width.filter(|&width| width > layout.width());
    framing.height = height.filter(|_| is_whole);
    let SlideColours { theme, hues } = &colours.of(slide);
    let subject = Subject {
        layout,
        hues,
        theme,
    };
    framing.max_name_lines *= u16::from(slide.roles.is_none());
    // Names would get in the way of signs on the cells.
    framing.names = slide.roles.is_none()
        && !slide
            .marks
            .iter()
            .any(|mark| matches!(mark, Mark::Text { .. }));
    let picture = Picture::new(
        subject,
        &framing,
        Look {
            smooth: slide.smooth,
            values: slide.values,
            ..Look::default()
        },
    );
    (&picture).render(area, buffer);
    for mark in &slide.marks {
        picture.mark(buffer, subject, mark);
    }
    if has_ruler {
        picture.scale.draw_ruler(buffer, &slide.positions);
    }
}

/// Returns the slide's graph, or its lines and its curve under them, as far as there is room. Gives
/// the columns that they take.
fn draw_aside(buffer: &mut Buffer, area: Rect, slide: &Slide, theme: &Theme) -> u16 {
    let fits =
        |width: u16, lines: u16| area.width >= width + LEAST_PLOT_WIDTH && area.height > lines;
    if let Some(drawing) = slide.graph.as_ref()
        && fits(graph::SIZE.0 + 2, graph::SIZE.1 + 2)
    {
        drawing.draw(
            buffer,
            (area.right() - graph::SIZE.0 - 1, area.y + 1),
            theme,
        );
        return graph::SIZE.0 + 2;
    }
    let widest = slide
        .aside
        .iter()
        .map(|line| text::width(&line.text) as u16 + 3)
        .max()
        .unwrap_or(0);
    let lines = if fits(widest, slide.aside.len() as u16) {
        &slide.aside[..]
    } else {
        &[]
    };
    let above = if lines.is_empty() {
        0
    } else {
        lines.len() as u16 + 2
    };
    let curve = slide
        .curve
        .as_ref()
        .filter(|_| fits(CURVE_WIDTH, above + LEAST_CURVE_HEIGHT));
    let width = curve
        .map_or(0, |_| CURVE_WIDTH)
        .max(if lines.is_empty() { 0 } else { widest });
    let left = area.right() - width;
    for (y, line) in (area.y + 1..).zip(lines) {
        let (sign, style) = if line.is_current {
            ('▸', Style::new().bold().reversed())
        } else {
            (' ', Style::new())
        };
        put(
            buffer,
            left + 1,
            y,
            width,
            &format!("{sign}{}", line.text),
            style,
        );
    }
    if let Some(curve) = curve {
        draw_curve(
            buffer,
            Rect {
                x: left,
                y: area.y + above,
                width,
                height: area.height - above,
            },
            curve,
        );
    }
    width
}

fn draw_curve(buffer: &mut Buffer, area: Rect, curve: &Curve) {
    let dim = Style::new().dim();
    let margin = curve.top.len().max(curve.bottom.len()).min(8) as u16 + 1;
    let plot = Rect {
        x: area.x + margin + 1,
        y: area.y + 1,
        width: area.width - margin - 2,
        height: area.height - 2,
    };
    put(
        buffer,
        area.x + 1,
        area.y,
        area.width,
        curve.title,
        Style::new(),
    );
    for y in plot.top()..plot.bottom() {
        put(buffer, plot.x - 1, y, 1, "│", dim);
    }
    put(
        buffer,
        plot.x - 1,
        plot.bottom(),
        area.width,
        &format!("└{}", "─".repeat(plot.width.into())),
        dim,
    );
    for (y, label) in [(plot.y, &curve.top), (plot.bottom() - 1, &curve.bottom)] {
        put(
            buffer,
            area.x,
            y,
            margin,
            &format!("{label:>0$}", usize::from(margin)),
            dim,
        );
    }
    let last = curve.points.len().max(FIRST_POINTS) - 1;
    for (index, point) in curve.points.iter().enumerate() {
        let x = plot.x + (index * usize::from(plot.width - 1) / last) as u16;
        let y =
            plot.y + ((1.0 - point.clamp(0.0, 1.0)) * f64::from(plot.height - 1)).round() as u16;
        put(
            buffer,
            x,
            y,
            1,
            if index + 1 == curve.points.len() {
                "●"
            } else {
                "○"
            },
            Style::new(),
        );
    }
}
