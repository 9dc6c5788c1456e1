//! The chart as lines of text, with its title above, and its measures and caption below.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;

use crate::draw::marks::Mark;
use crate::draw::{
    Depth, Framing, Heading, Look, MoreLines, Picture, Subject, Theme, Window, ansi, ascii, panel,
    put, put_line,
};
use crate::support::text;
use crate::view::status;
use crate::view::{Notes, Scene};

/// Text grows to at most this many lines to hold its rows.
const MOST_LINES: u16 = 200;

/// Returns the chart's own part of a printed area. A short area has no title, caption or measures.
pub(crate) fn framing(area: Rect, notes: &Notes, bare: bool) -> Framing {
    if bare {
        return Framing {
            bare,
            ..Framing::new(area)
        };
    }
    let status = u16::from(area.height > 2);
    let caption = (caption(notes, area.width).len() as u16).min(area.height / 5);
    Framing::headed(Rect {
        height: area.height - status - caption,
        ..area
    })
}

fn caption(notes: &Notes, width: u16) -> Vec<ratatui::text::Line<'static>> {
    notes
        .caption
        .iter()
        .flat_map(|caption| panel::wrap(&text::printable(caption), width.saturating_sub(2)))
        .collect()
}

/// Returns the area with more lines, if the chart needs them, up to a limit.
pub(crate) fn grown(scene: &Scene, mut area: Rect) -> Rect {
    let lines =
        |area: Rect| framing(area, &scene.view.notes, false).plot_lines(scene.view.stream_names());
    let wanted = scene.chart_lines(lines(area));
    while usize::from(lines(area)) < wanted && area.height < MOST_LINES {
        area.height += 1;
    }
    area
}

pub(crate) fn printed(
    scene: &Scene,
    heading: Heading,
    theme: &Theme,
    look: Look,
    area: Rect,
    bare: bool,
) -> String {
    let mut buffer = Buffer::empty(area);
    let notes = &scene.view.notes;
    let titled = notes.title.clone().map(|title| Heading {
        parts: vec![title],
        ..Heading::default()
    });
    let mut framing = framing(area, notes, bare);
    framing.splits = scene.measures.splits > 0;
    if !bare {
        let lines = framing.plot_lines(scene.view.stream_names());
        // Text cannot scroll. Bars are cut off where the lines end, and any other chart is
        // squeezed.
        let is_bar_chart = scene.layout().table().columns() == 1;
        let chart_lines = scene.chart_lines(lines);
        let chart_lines = if is_bar_chart {
            chart_lines
        } else {
            chart_lines.min(lines.into())
        };
        framing.window = Some(Window {
            chart_lines,
            top: 0,
        });
        framing.heading = Some(Heading {
            more_lines: Some(MoreLines {
                key: "--size",
                does: "gives more lines",
            }),
            is_largest_first: scene.is_largest_first && !is_bar_chart,
            is_printed: true,
            ..titled.unwrap_or(heading)
        });
    }
    let subject = Subject {
        layout: scene.layout(),
        hues: &scene.hues(),
        theme,
    };
    let picture = Picture::new(subject, &framing, look);
    picture.render(area, &mut buffer);
    for &row in &scene.dividers {
        picture.mark(&mut buffer, subject, &Mark::Divider(row));
    }

    write_footer(&mut buffer, framing.area.bottom(), scene, &picture);
    ascii::restrict(&mut buffer, theme);
    ansi::lines(&buffer, theme.depth != Depth::Plain)
}

/// Writes the figures, what a character is worth and the caption, from line `y` down.
fn write_footer(buffer: &mut Buffer, y: u16, scene: &Scene, picture: &Picture) {
    let area = buffer.area;
    let notes = &scene.view.notes;
    let width = usize::from(area.width);
    let end = put(
        buffer,
        1,
        y,
        area.width,
        &status::summary(scene, width.saturating_sub(1)),
        Style::new(),
    );
    let fits = |worth: &&String| usize::from(end) + text::width(worth) + 4 <= width;
    if let Some(worth) = status::worth(&picture.scale).iter().find(fits) {
        put(
            buffer,
            area.width - 1 - text::width(worth) as u16,
            y,
            area.width,
            worth,
            Style::new(),
        );
    }
    for (y, line) in (y + 1..area.height).zip(caption(notes, area.width)) {
        put_line(buffer, Rect::new(1, y, area.width, 1), &line);
    }
}
