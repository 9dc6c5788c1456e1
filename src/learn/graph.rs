//! A small graph beside a puzzle, with some of its edges and vertices marked.

use std::io::{self, Write};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::symbols::Marker;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Canvas};

use crate::draw::{Theme, put};
use crate::generate::Graph;
use crate::svg::escaped;

/// The columns and lines that a graph is drawn in.
pub(super) const SIZE: (u16, u16) = (23, 13);

/// A column and a line.
pub(super) type Point = (u16, u16);

#[derive(Clone)]
pub(super) struct Drawing {
    /// Each one's name, in brackets if it is marked.
    vertices: Vec<(Point, String)>,
    /// The edges. Marked ones are drawn thick.
    edges: Vec<([Point; 2], bool)>,
    /// What the marks mean.
    key: &'static str,
}

impl Drawing {
    pub fn new(
        graph: &Graph,
        places: &[Point],
        is_thick: impl Fn([usize; 2]) -> bool,
        is_raised: impl Fn(usize) -> bool,
        key: &'static str,
    ) -> Self {
        let vertex = |(vertex, name)| {
            (
                places[vertex],
                if is_raised(vertex) {
                    format!("[{name}]")
                } else {
                    format!(" {name} ")
                },
            )
        };
        let edge = |&edge: &[usize; 2]| (edge.map(|vertex| places[vertex]), is_thick(edge));
        Self {
            vertices: graph.names.iter().enumerate().map(vertex).collect(),
            edges: graph.groups.iter().map(edge).collect(),
            key,
        }
    }

    /// Draws the graph, with its key on the line below.
    pub fn draw(&self, buffer: &mut Buffer, (left, top): Point, theme: &Theme) {
        let area = Rect::new(left, top, SIZE.0, SIZE.1);
        let has_braille = !theme.ascii && !theme.console;
        for thick in [false, true] {
            let style = if thick {
                Style::new().bold()
            } else {
                Style::new()
            };
            for &([from, to], _) in self.edges.iter().filter(|edge| edge.1 == thick) {
                let line = line(area, [from, to], thick, has_braille);
                let stroke = stroke(from, to, thick);
                for place in area
                    .positions()
                    .filter(|&place| line[place].symbol() != " ")
                {
                    put(
                        buffer,
                        place.x,
                        place.y,
                        1,
                        if has_braille {
                            line[place].symbol()
                        } else {
                            stroke
                        },
                        style,
                    );
                }
            }
        }
        for ((x, y), name) in &self.vertices {
            put(buffer, left + x - 1, top + y, 3, name, Style::new().bold());
        }
        put(
            buffer,
            left,
            area.bottom() + 1,
            SIZE.0,
            self.key,
            Style::new().dim(),
        );
    }

    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let at = |(x, y): Point| (8 * x + 8, 15 * y + 14);
        writeln!(
            out,
            r#"<svg width="200" height="230" font-family="Helvetica, Arial, sans-serif" text-anchor="middle">"#
        )?;
        for &(ends, is_thick) in &self.edges {
            let [(x1, y1), (x2, y2)] = ends.map(at);
            let width = if is_thick { 5 } else { 1 };
            writeln!(
                out,
                r##"<path d="M{x1} {y1}L{x2} {y2}" stroke="#222222" stroke-width="{width}"/>"##
            )?;
        }
        for (place, name) in &self.vertices {
            let (x, y) = at(*place);
            let name = escaped(name.trim());
            writeln!(
                out,
                r##"<circle cx="{x}" cy="{y}" r="12" fill="#ffffff" stroke="#222222"/>"##
            )?;
            writeln!(
                out,
                r#"<text x="{x}" y="{y}" dy="4" font-size="14">{name}</text>"#
            )?;
        }
        writeln!(
            out,
            r#"<text x="100" y="224" font-size="12">{}</text></svg>"#,
            self.key
        )
    }
}

/// Draws one edge. A braille character has two dots across and four down.
fn line(area: Rect, ends: [Point; 2], is_thick: bool, has_braille: bool) -> Buffer {
    let (marker, across, down) = if has_braille {
        (Marker::Braille, 2, 4)
    } else {
        (Marker::Dot, 1, 1)
    };
    let [(x1, y1), (x2, y2)] =
        ends.map(|(x, y)| (f64::from(x * across), -f64::from(y * down + down / 4)));
    let shifts = [
        (0.0, 0.0),
        (1.0, 0.0),
        (0.0, 1.0),
        (1.0, 1.0),
        (0.0, -1.0),
        (1.0, -1.0),
    ];
    let paint = |context: &mut canvas::Context<'_>| {
        for (x, y) in shifts.into_iter().take(if is_thick && has_braille {
            shifts.len()
        } else {
            1
        }) {
            context.draw(&canvas::Line::new(
                x1 + x,
                y1 + y,
                x2 + x,
                y2 + y,
                Color::White,
            ));
        }
    };
    let right = f64::from(area.width * across - 1);
    let bottom = -f64::from(area.height * down - 1);
    let mut buffer = Buffer::empty(area);
    Canvas::default()
        .marker(marker)
        .x_bounds([0.0, right])
        .y_bounds([bottom, 0.0])
        .paint(paint)
        .render(area, &mut buffer);
    buffer
}

/// Returns the character that an edge is made of where there is no braille.
fn stroke(from: Point, to: Point, is_thick: bool) -> &'static str {
    if is_thick {
        "#"
    } else if 3 * from.1.abs_diff(to.1) <= from.0.abs_diff(to.0) {
        "-"
    } else if from.0 == to.0 {
        "|"
    } else if (from.0 < to.0) == (from.1 < to.1) {
        "\\"
    } else {
        "/"
    }
}
