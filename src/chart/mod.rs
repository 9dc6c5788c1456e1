//! Drawing a layout from another program.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use ratatui::widgets::Widget;

use crate::draw::{Depth, Framing, Heading, Look, Picture, Subject, Theme, ansi};
use crate::layout::Layout;
use crate::support::text::percent;
use crate::svg::{self, Content, Page};

/// A [`Layout`] with its labels and its streams' names: as SVG, as text, or as a [ratatui] widget.
///
/// ```
/// use streamtable::{Chart, Options, Table, solve};
///
/// let table = Table::new(["Coffee", "Tea"], [("Oslo", [1.0, 3.0]), ("Lima", [2.0, 1.0])])?;
/// let layout = solve(&table, &Options::default())?.layout;
/// let chart = Chart::new(&layout).title("Cups sold");
/// assert!(chart.to_text(40, 8).contains("Oslo █"));
/// assert!(chart.to_svg(800, 450).contains("<title>Oslo, Tea: 3</title>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// In a ratatui 0.30 program, `frame.render_widget(&chart, area)` draws it, in 256 colours unless
/// told a [`depth`](Self::depth).
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct Chart<'a> {
    layout: &'a Layout,
    title: Option<&'a str>,
    look: Look,
    depth: Depth,
}

impl<'a> Chart<'a> {
    /// Makes a chart with square corners, and no title or values.
    pub fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            title: None,
            look: Look::default(),
            depth: Depth::Indexed,
        }
    }

    /// Puts a title above the plot.
    pub fn title(self, title: &'a str) -> Self {
        Self {
            title: Some(title),
            ..self
        }
    }

    /// Returns whether the streams have curved sides.
    pub fn smooth(self, smooth: bool) -> Self {
        Self {
            look: Look {
                smooth,
                ..self.look
            },
            ..self
        }
    }

    /// Returns whether cells that have room show their values.
    pub fn values(self, values: bool) -> Self {
        Self {
            look: Look {
                values,
                ..self.look
            },
            ..self
        }
    }

    /// Returns whether an SVG gives the excess and marks the splits.
    pub fn measures(self, measures: bool) -> Self {
        Self {
            look: Look {
                measures,
                ..self.look
            },
            ..self
        }
    }

    /// Sets the colours that the widget uses.
    pub fn depth(self, depth: Depth) -> Self {
        Self { depth, ..self }
    }

    /// Returns a whole SVG document of this many pixels, and at least 300 by 200.
    pub fn to_svg(&self, width: u16, height: u16) -> String {
        let measures = self.layout.measures();
        let mut svg = Vec::new();
        let measures = format!(
            "excess {} · splits {}",
            percent(measures.excess_ratio),
            measures.splits
        );
        let page = Page {
            size: Some((width.max(300), height.max(200))),
            heading: Vec::new(),
            caption: None,
            noun: None,
            title: self.title.map(String::from),
            look: self.look,
            theme: self.theme(Depth::Truecolor),
        };
        let measures = self.look.measures.then_some(&*measures);
        // Writing to memory cannot fail.
        let _ = svg::write(
            &mut svg,
            Content {
                layout: self.layout,
                hues: &self.hues(),
                dividers: &[],
                measures,
                unscaled: None,
            },
            &page,
        );
        String::from_utf8_lossy(&svg).into_owned()
    }

    /// Returns lines with no escape codes, in which fill patterns tell the streams apart. Neither
    /// side is longer than 2,000.
    pub fn to_text(&self, columns: u16, lines: u16) -> String {
        let [columns, lines] = [columns, lines].map(|side| side.min(crate::draw::MAX_SIDE));
        let mut buffer = Buffer::empty(Rect::new(0, 0, columns, lines));
        self.draw(buffer.area, &mut buffer, Depth::Plain);
        ansi::lines(&buffer, false)
    }

    fn hues(&self) -> Vec<usize> {
        (0..self.layout.table().columns()).collect()
    }

    fn theme(&self, depth: Depth) -> Theme {
        Theme::new(depth, Vec::new()).suited_to(self.layout.table().column_labels())
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, depth: Depth) {
        let area = area.intersection(buffer.area);
        let heading = self.title.map(|title| Heading {
            parts: vec![title.into()],
            ..Heading::default()
        });
        let subject = Subject {
            layout: self.layout,
            hues: &self.hues(),
            theme: &self.theme(depth),
        };
        Picture::new(
            subject,
            &Framing {
                heading,
                ..Framing::new(area)
            },
            self.look,
        )
        .render(area, buffer);
    }
}

impl Widget for &Chart<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        self.draw(area, buffer, self.depth);
    }
}

impl Widget for Chart<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        (&self).render(area, buffer);
    }
}

#[cfg(test)]
mod tests {
    use ratatui::buffer::Cell;

    use super::*;
    use crate::testing::sample;

    #[test]
    fn the_widget_keeps_to_its_depth() {
        use ratatui::style::Color;
        let layout = crate::solve(&sample("cafes"), &Default::default())
            .unwrap()
            .layout;
        let colours = |depth| {
            let mut buffer = Buffer::empty(Rect::new(0, 0, 40, 10));
            Chart::new(&layout)
                .depth(depth)
                .render(buffer.area, &mut buffer);
            buffer
                .content
                .iter()
                .flat_map(|cell| [cell.fg, cell.bg])
                .filter(|&colour| colour != Color::Reset)
                .collect::<Vec<_>>()
        };
        assert!(
            colours(Depth::Truecolor)
                .iter()
                .any(|colour| matches!(colour, Color::Rgb(..)))
        );
        assert!(
            colours(Depth::Basic)
                .iter()
                .all(|colour| !matches!(colour, Color::Rgb(..) | Color::Indexed(16..)))
        );
        assert!(!colours(Depth::Basic).is_empty() && colours(Depth::Plain).is_empty());
    }

    #[test]
    fn a_kept_gap_reaches_the_chart_unless_heights_or_order_are_chosen() {
        use crate::{Gaps, Heights, Options, Order, ReadOptions, Solver};
        let reading = ReadOptions {
            gaps: Some(Gaps::Keep),
            ..ReadOptions::default()
        };
        let table = crate::read(
            "year,a,b\n2031,1,2\n2032,2,2\n2034,3,1\n".as_bytes(),
            &reading,
        )
        .unwrap()
        .table;
        let drawn = |options: Options| {
            Chart::new(&crate::solve(&table, &options).unwrap().layout).to_text(40, 12)
        };
        let plain = Options::default();
        assert!(drawn(plain.clone()).contains("2033"));
        assert!(
            drawn(Options {
                heights: Heights::Proportional,
                ..plain.clone()
            })
            .contains("2031")
        );
        assert!(
            !drawn(Options {
                solver: Solver::Optimal,
                ..plain.clone()
            })
            .contains("2033")
        );
        assert!(
            !drawn(Options {
                order: Order::Total,
                ..plain.clone()
            })
            .contains("2033")
        );
        assert!(
            !drawn(Options {
                heights: Heights::Explicit(vec![1.0; 3]),
                ..plain
            })
            .contains("2033")
        );
    }

    #[test]
    fn the_widget_fills_its_area_and_no_more() {
        let layout = crate::solve(&sample("cafes"), &Default::default())
            .unwrap()
            .layout;
        for area in [
            Rect::new(5, 3, 30, 9),
            Rect::new(45, 10, 90, 90),
            Rect::new(2, 2, 1, 1),
            Rect::new(7, 7, 0, 0),
        ] {
            let mut buffer = Buffer::filled(Rect::new(0, 0, 60, 20), Cell::new("~"));
            Chart::new(&layout).values(true).render(area, &mut buffer);
            assert!(
                buffer
                    .area
                    .positions()
                    .all(|place| (buffer[place].symbol() == "~") != area.contains(place)),
                "{area}"
            );
        }
    }
}
