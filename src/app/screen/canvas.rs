//! The chart's part of the screen. The picture is kept, so moving the selection only marks it anew.

use std::ops::Range;
use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;
use ratatui::widgets::Widget;

use super::bars;
use crate::app::state::cursor::Cursor;
use crate::draw::marks::{self, Mark};
use crate::draw::{Framing, Look, Picture, Scale, Subject, Theme};
use crate::solve::chain;
use crate::view::{Scene, View};

/// More than a screen has lines.
const MAX_MARKS: usize = 2000;

pub(in crate::app) struct Canvas {
    pub theme: Theme,
    pub look: Look,
    pub shows_chain: bool,
    drawn: Option<Drawn>,
}

struct Drawn {
    scene: Arc<Scene>,
    settings: (Framing, Look, bool),
    picture: Picture,
    theme: Theme,
    hues: Vec<usize>,
    chain: Vec<Mark>,
}

/// The screen without its bars.
pub(in crate::app) fn area(screen: Rect) -> Rect {
    Rect { height: screen.height - bars::lines(screen), ..screen }
}

pub(crate) fn plot_lines(view: &View, screen: Rect) -> u16 {
    Framing::new(area(screen)).plot_lines(view.stream_names())
}

impl Canvas {
    pub fn new(theme: Theme, look: Look) -> Self {
        Self { theme, look, shows_chain: false, drawn: None }
    }

    pub fn scale(&self) -> Option<&Scale> {
        self.drawn.as_ref().map(|drawn| &drawn.picture.scale)
    }

    pub fn update(&mut self, scene: &Arc<Scene>, rows: Range<usize>, area: Rect) {
        let settings = (
            Framing { rows: Some(rows), splits: scene.measures.splits > 0, ..Framing::new(area) },
            self.look,
            self.shows_chain,
        );
        if self.drawn.as_ref().is_some_and(|drawn| Arc::ptr_eq(&drawn.scene, scene) && drawn.settings == settings) {
            return;
        }
        let layout = scene.layout();
        let has_chain = self.shows_chain && scene.solver().has_chain();
        let links = if has_chain { chain::critical(layout.table(), layout.heights()) } else { Vec::new() };
        let (theme, hues) = (self.theme.suited_to(scene.view.hue_owners()), scene.hues());
        let picture = Picture::new(Subject { layout, hues: &hues, theme: &theme }, &settings.0, self.look);
        self.drawn =
            Some(Drawn { scene: scene.clone(), settings, picture, theme, hues, chain: marks::chain(layout, &links) });
    }

    pub fn has_line(&self, line: u16) -> bool {
        let plot = self.drawn.as_ref().map(|drawn| drawn.picture.scale.plot).unwrap_or_default();
        (plot.top()..plot.bottom()).contains(&line)
    }

    /// The row nearest to a place on the screen, and the stream unless that is among the labels.
    pub fn cell_at(&self, position: Position) -> Option<(usize, Option<usize>)> {
        let Drawn { scene, picture, .. } = self.drawn.as_ref()?;
        let row = picture.scale.row_on_line(scene.layout(), position.y);
        Some((row, picture.scale.stream_near(scene.layout(), row, position.x)))
    }

    pub fn draw(&self, buffer: &mut Buffer, cursor: &Cursor, advised: Option<usize>) {
        let Some(Drawn { scene, picture, chain, theme, hues, .. }) = &self.drawn else { return };
        picture.render(buffer.area, buffer);
        if cursor.is_zoomed() {
            draw_scroll_bar(buffer, picture.scale.plot, cursor);
        }
        let (row, stream) = (cursor.row, cursor.stream);
        let selection = [Mark::Row(row), Mark::Stream(stream), Mark::Cell { row, stream }];
        let advice = advised.map(|row| Mark::Beside { row, symbol: '◂' });
        let marked =
            cursor.window().filter(|&row| !cursor.marked.is_empty() && cursor.marked.contains(&cursor.rows[row]));
        let marked = Vec::from_iter(marked.take(MAX_MARKS).map(Mark::Marked));
        for mark in [Mark::Trace(row)].iter().chain(chain).chain(&selection).chain(&marked).chain(&advice) {
            picture.mark(buffer, Subject { layout: scene.layout(), hues, theme }, mark);
        }
    }
}

/// In the gutter right of the plot, around any split marks there.
fn draw_scroll_bar(buffer: &mut Buffer, plot: Rect, cursor: &Cursor) {
    let line = |row: usize| plot.y + (row * usize::from(plot.height) / cursor.rows.len()) as u16;
    let thumb = line(cursor.window().start)..=line(cursor.window().end - 1);
    for y in plot.top()..plot.bottom() {
        match buffer.cell_mut((plot.right(), y)).filter(|cell| cell.symbol() == " ") {
            Some(cell) if thumb.contains(&y) => _ = cell.set_char('┃'),
            Some(cell) => _ = cell.set_char('·').set_style(Modifier::DIM),
            None => {}
        }
    }
}
