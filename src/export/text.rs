//! The chart as lines of text, with its title above, and its measures and caption below.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;

use crate::draw::{
    Depth, Framing, Heading, Look, Picture, Subject, Theme, ansi, ascii, panel, put, put_line,
};
use crate::support::text;
use crate::view::status;
use crate::view::{Notes, Scene};

/// The chart's own part of a printed area. A short area has no title, caption or measures.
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

pub(crate) fn printed(
    scene: &Scene,
    heading: Heading,
    theme: &Theme,
    look: Look,
    area: Rect,
    bare: bool,
) -> String {
    let (mut buffer, notes) = (Buffer::empty(area), &scene.view.notes);
    let titled = notes.title.clone().map(|title| Heading {
        parts: vec![title],
        ..Heading::default()
    });
    let heading = Some(Heading {
        zoom: Some("--size"),
        ..titled.unwrap_or(heading)
    })
    .filter(|_| !bare);
    let framing = Framing {
        heading,
        splits: scene.measures.splits > 0,
        ..framing(area, notes, bare)
    };
    let picture = Picture::new(
        Subject {
            layout: scene.layout(),
            hues: &scene.hues(),
            theme,
        },
        &framing,
        look,
    );
    picture.render(area, &mut buffer);

    let (y, width) = (framing.area.bottom(), usize::from(area.width));
    let end = put(
        &mut buffer,
        1,
        y,
        area.width,
        &status::summary(scene, width.saturating_sub(1)),
        Style::new(),
    );
    let fits = |worth: &&String| usize::from(end) + text::width(worth) + 4 <= width;
    if let Some(worth) = status::worth(&picture.scale).iter().find(fits) {
        put(
            &mut buffer,
            area.width - 1 - text::width(worth) as u16,
            y,
            area.width,
            worth,
            Style::new(),
        );
    }
    for (y, line) in (y + 1..area.height).zip(caption(notes, area.width)) {
        put_line(&mut buffer, Rect::new(1, y, area.width, 1), &line);
    }
    ascii::restrict(&mut buffer, theme);
    ansi::lines(&buffer, theme.depth != Depth::Plain)
}
