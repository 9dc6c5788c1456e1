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
/// In a ratatui 0.30 program, `frame.render_widget(&chart, area)` draws it in 256 colours.
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct Chart<'a> {
    layout: &'a Layout,
    title: Option<&'a str>,
    look: Look,
}

impl<'a> Chart<'a> {
    /// With square corners, and no title or values.
    pub fn new(layout: &'a Layout) -> Self {
        Self { layout, title: None, look: Look::default() }
    }

    /// Puts a title above the plot.
    pub fn title(self, title: &'a str) -> Self {
        Self { title: Some(title), ..self }
    }

    /// Whether the streams have curved sides.
    pub fn smooth(self, smooth: bool) -> Self {
        Self { look: Look { smooth, ..self.look }, ..self }
    }

    /// Whether cells that have room show their values.
    pub fn values(self, values: bool) -> Self {
        Self { look: Look { values, ..self.look }, ..self }
    }

    /// Whether an SVG gives the excess and marks the splits.
    pub fn measures(self, measures: bool) -> Self {
        Self { look: Look { measures, ..self.look }, ..self }
    }

    /// A whole SVG document of so many pixels, and at least 300 by 200.
    pub fn to_svg(&self, width: u16, height: u16) -> String {
        let (measures, mut svg) = (self.layout.measures(), Vec::new());
        let measures = format!("excess {} · splits {}", percent(measures.excess_ratio), measures.splits);
        let page = Page {
            size: Some((width.max(300), height.max(200))),
            caption: None,
            noun: None,
            title: self.title.map(String::from),
            look: self.look,
            theme: self.theme(Depth::Truecolor),
        };
        let measures = self.look.measures.then_some(&*measures);
        // Writing to memory cannot fail.
        let _ =
            svg::write(&mut svg, Content { layout: self.layout, hues: &self.hues(), measures, unscaled: None }, &page);
        String::from_utf8_lossy(&svg).into_owned()
    }

    /// Lines with no escape codes, in which fill patterns tell the streams apart. Neither side is
    /// longer than 2,000.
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
        let heading = self.title.map(|title| Heading { parts: vec![title.into()], ..Heading::default() });
        let subject = Subject { layout: self.layout, hues: &self.hues(), theme: &self.theme(depth) };
        Picture::new(subject, &Framing { heading, ..Framing::new(area) }, self.look).render(area, buffer);
    }
}

impl Widget for &Chart<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        self.draw(area, buffer, Depth::Indexed);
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
    use crate::support::testing::sample;

    #[test]
    fn the_widget_fills_its_area_and_no_more() {
        let layout = crate::solve(&sample("cafes"), &Default::default()).unwrap().layout;
        for area in [Rect::new(5, 3, 30, 9), Rect::new(45, 10, 90, 90), Rect::new(2, 2, 1, 1), Rect::new(7, 7, 0, 0)] {
            let mut buffer = Buffer::filled(Rect::new(0, 0, 60, 20), Cell::new("~"));
            Chart::new(&layout).values(true).render(area, &mut buffer);
            assert!(
                buffer.area.positions().all(|place| (buffer[place].symbol() == "~") != area.contains(place)),
                "{area}"
            );
        }
    }
}
