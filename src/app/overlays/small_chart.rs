//! A chart that is drawn once, to be copied onto a tile.

use crate::draw::marks::Mark;
use crate::draw::{Framing, Look, Picture, Subject, Theme, Window, put};
use crate::view::Scene;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;
use std::sync::Arc;

/// A chart on a tile.
pub struct SmallChart {
    pub scene: Arc<Scene>,
    buffer: Buffer,
    /// The column just past the box, if boxes are to be compared. Where rows share lines, no ink
    /// may reach its side.
    edge: Option<Rect>,
    /// What each stream's name is written in.
    pub styles: Vec<(char, Style)>,
}

impl SmallChart {
    /// Returns a bare plot, whose width stands for `width` of the layout, or else for its box.
    pub fn new(scene: Arc<Scene>, plot: Rect, width: Option<f64>, theme: &Theme) -> Self {
        Self::framed(
            scene,
            Framing {
                bare: true,
                width,
                ..Framing::new(plot)
            },
            theme,
        )
    }

    /// Returns a plot with its labels and names. It is as tall as those of `all` the scenes that it
    /// stands among.
    pub fn labelled(
        scene: Arc<Scene>,
        area: Rect,
        width: f64,
        all: &[&Arc<Scene>],
        theme: &Theme,
    ) -> Self {
        let framing = Framing {
            width: Some(width),
            ..Framing::new(area)
        };
        let lines = all
            .iter()
            .map(|scene| framing.plot_lines(scene.view.stream_names()))
            .min()
            .unwrap_or(0);
        let tallest = all
            .iter()
            .map(|scene| scene.chart_lines(lines))
            .max()
            .unwrap_or(0);
        let window = Window {
            chart_lines: tallest.min(lines.into()),
            top: 0,
        };
        Self::framed(
            scene,
            Framing {
                window: Some(window),
                ..framing
            },
            theme,
        )
    }

    fn framed(scene: Arc<Scene>, mut framing: Framing, theme: &Theme) -> Self {
        framing.splits = scene.measures.splits > 0;
        let theme = theme.for_view(&scene.view);
        let hues = scene.hues();
        let subject = Subject {
            layout: scene.layout(),
            hues: &hues,
            theme: &theme,
        };
        let picture = Picture::new(subject, &framing, Look::default());
        let mut buffer = Buffer::empty(framing.area);
        picture.render(framing.area, &mut buffer);
        for &row in &scene.dividers {
            picture.mark(&mut buffer, subject, &Mark::Divider(row));
        }
        let styles = hues
            .iter()
            .take(9)
            .map(|&hue| (theme.fill(hue), theme.name(hue)))
            .collect();
        let plot = picture.scale.plot;
        let side = |width: f64| {
            plot.x + (f64::from(plot.width) * scene.layout().width() / width).round() as u16
        };
        let edge = framing.width.map(|width| Rect {
            x: side(width),
            ..plot
        });
        Self {
            scene,
            buffer,
            edge,
            styles,
        }
    }

    pub fn draw(&self, buffer: &mut Buffer, area: Rect) {
        for from in self.buffer.area.positions() {
            if let Some(cell) = buffer.cell_mut((area.x + from.x, area.y + from.y)) {
                cell.clone_from(&self.buffer[from]);
            }
        }
        if let Some(edge) = self.edge {
            for y in edge.top()..edge.bottom() {
                put(
                    buffer,
                    area.x + edge.x,
                    area.y + y,
                    1,
                    "┊",
                    Style::new().dim(),
                );
            }
        }
    }
}
