//! The chart's part of the screen. The picture is kept, so moving the selection only marks it anew.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use ratatui::widgets::Widget;

use super::numbers::Numbers;
use crate::app::areas;
use crate::app::document::{Cursor, Document};
use crate::draw::marks::{self, Mark};
use crate::draw::{Depth, Framing, Heading, Look, Picture, Scale, Subject, Theme};
use crate::export;
use crate::input::Survey;
use crate::solve::chain;
use crate::task::{Pool, Task};
use crate::view::Scene;

/// No screen has more lines than this.
const MAX_MARKS: usize = 2000;

pub struct Canvas {
    pub theme: Theme,
    pub look: Look,

    shows_chain: bool,
    /// If the table is shown in place of the picture.
    numbers: Option<Numbers>,
    drawn: Option<Drawn>,
    drawing: Option<Task<Drawn>>,
}

struct Drawn {
    scene: Arc<Scene>,
    settings: (Framing, Look, bool),
    picture: Picture,
    theme: Theme,
    hues: Vec<usize>,
    chain: Vec<Mark>,
}

impl Drawn {
    fn new(scene: Arc<Scene>, settings: (Framing, Look, bool), theme: &Theme) -> Self {
        let (layout, (framing, look, shows_chain)) = (scene.layout(), &settings);
        let has_chain = *shows_chain && scene.solver().has_chain();
        let links = if has_chain {
            chain::critical(layout.table(), layout.heights())
        } else {
            Vec::new()
        };
        let (theme, hues) = (theme.for_view(&scene.view), scene.hues());
        let picture = Picture::new(
            Subject {
                layout,
                hues: &hues,
                theme: &theme,
            },
            framing,
            *look,
        );
        Self {
            chain: marks::chain(layout, &links),
            scene,
            settings,
            picture,
            theme,
            hues,
        }
    }
}

impl Canvas {
    pub fn new(theme: Theme, look: Look) -> Self {
        Self {
            theme,
            look,

            shows_chain: false,
            numbers: None,
            drawn: None,
            drawing: None,
        }
    }

    pub fn toggle_values(&mut self, document: &mut Document) {
        self.look.values = !self.look.values;
        if self.look.values {
            note_if_crowded(document, "values");
        }
    }

    pub fn toggle_stripes(&mut self, document: &mut Document) {
        self.look.stripes = !self.look.stripes;
        if self.look.stripes {
            note_if_crowded(document, "stripes");
        }
    }

    pub fn toggle_chain(&mut self, document: &mut Document) {
        self.shows_chain = !self.shows_chain;
        let solver = document.view().settings.solver;
        if self.shows_chain && solver.has_chain() {
            document.note("this chain of touching cells fixes the width: move one of its rows");
        } else if self.shows_chain {
            document.note(format!(
                "no chain fixes the width under {}; it shows under calm",
                solver.name()
            ));
        }
    }

    /// Gives the chart as text, in patterns since a clipboard holds no colours. `progress` says if it is partial.
    pub fn copy(&self, document: &mut Document, progress: Option<String>) -> String {
        document
            .note("sent the chart to the terminal's clipboard; if it does not paste, allow OSC 52");
        let scene = document.scene();
        let mut theme = self.theme.for_view(&scene.view);
        theme.depth = Depth::Plain;
        let mut heading = Heading::of(
            document.data().survey.as_ref().map(Survey::heading),
            &scene.view,
        );
        heading.parts.extend(progress);
        // The plot keeps its lines, and the measures go under it.
        let mut area = areas::above_bars(document.screen());
        area.height += 1;
        let area = export::text::grown(scene, area);
        let text = export::text::printed(scene, heading, &theme, self.look, area, false);
        text.lines()
            .map(|line| line.trim_end().to_owned() + "\n")
            .collect()
    }

    pub fn toggle_numbers(&mut self) {
        self.numbers = self.numbers.is_none().then(Numbers::default);
    }

    pub fn scale(&self) -> Option<&Scale> {
        self.drawn
            .as_ref()
            .filter(|_| self.numbers.is_none())
            .map(|drawn| &drawn.picture.scale)
    }

    /// Whether the picture is of an earlier scene, or of earlier settings.
    pub fn is_behind(&self) -> bool {
        self.drawing.is_some()
    }

    /// Whether the picture is of another scene than this one.
    pub fn lacks(&self, scene: &Arc<Scene>) -> bool {
        self.is_behind()
            && self
                .drawn
                .as_ref()
                .is_some_and(|drawn| !Arc::ptr_eq(&drawn.scene, scene))
    }

    /// A large scene is drawn by a task, while the last picture stays.
    pub fn update(&mut self, document: &Document, area: Rect) {
        let scene = document.scene();
        let cursor = &document.cursor;
        let heading = document.heading();
        if let Some(numbers) = &mut self.numbers {
            self.drawing = None;
            return numbers.update(
                scene,
                cursor,
                area,
                heading,
                self.theme.for_view(&scene.view),
            );
        }
        if let Some(drawn) = self.drawing.as_ref().and_then(Task::poll) {
            (self.drawn, self.drawing) = (Some(drawn), None);
        }

        let framing = Framing {
            heading: Some(heading),
            window: Some(cursor.viewport.window),
            splits: scene.measures.splits > 0,
            ..Framing::new(area)
        };
        let settings = (framing, self.look, self.shows_chain);
        if self
            .drawn
            .as_ref()
            .is_some_and(|drawn| Arc::ptr_eq(&drawn.scene, scene) && drawn.settings == settings)
        {
            return self.drawing = None;
        }
        let can_stay = self
            .drawn
            .as_ref()
            .is_some_and(|drawn| drawn.scene.view.is_large() && drawn.settings.0.area == area);
        if !scene.view.is_large() || !can_stay {
            self.drawn = Some(Drawn::new(scene.clone(), settings, &self.theme));
            self.drawing = None;
        } else if self.drawing.is_none() {
            let scene = scene.clone();
            let theme = self.theme.clone();
            self.drawing =
                Some(Pool::default().spawn(move |_| Drawn::new(scene, settings, &theme)));
        }
    }

    pub fn has_line(&self, line: u16) -> bool {
        let plot = self
            .drawn
            .as_ref()
            .map(|drawn| drawn.picture.scale.plot)
            .unwrap_or_default();
        self.numbers
            .as_ref()
            .map_or((plot.top()..plot.bottom()).contains(&line), |numbers| {
                numbers.has_line(line)
            })
    }

    /// The row nearest to a place on the screen, and the stream unless that is among the labels.
    pub fn cell_at(&self, position: Position) -> Option<(usize, Option<usize>)> {
        if let Some(numbers) = &self.numbers {
            return numbers.cell_at(position);
        }
        let Drawn { scene, picture, .. } = self.drawn.as_ref()?;
        let row = picture.scale.row_on_line(scene.layout(), position.y);
        Some((
            row,
            picture.scale.stream_near(scene.layout(), row, position.x),
        ))
    }

    pub fn draw(&self, buffer: &mut Buffer, cursor: &Cursor, advised: Option<usize>) {
        if let Some(numbers) = &self.numbers {
            return numbers.draw(buffer, cursor);
        }
        let Some(Drawn {
            scene,
            picture,
            chain,
            theme,
            hues,
            ..
        }) = &self.drawn
        else {
            return;
        };
        picture.render(buffer.area, buffer);

        let Some((row, stream)) = cursor.place_in(scene) else {
            return;
        };
        let selection = [
            Mark::Row(row),
            Mark::Stream(stream),
            Mark::Cell { row, stream },
        ];
        let advice = advised
            .filter(|_| !self.is_behind())
            .map(|row| Mark::Beside { row, symbol: '◂' });
        let is_marked = |&row: &usize| {
            !cursor.marked.is_empty() && cursor.marked.contains(&scene.solution.rows[row])
        };
        let marked = picture.scale.rows.clone().filter(is_marked);
        let marked = Vec::from_iter(marked.take(MAX_MARKS).map(Mark::Marked));
        for mark in chain.iter().chain(&selection).chain(&marked).chain(&advice) {
            picture.mark(
                buffer,
                Subject {
                    layout: scene.layout(),
                    hues,
                    theme,
                },
                mark,
            );
        }
    }
}

fn note_if_crowded(document: &mut Document, what: &str) {
    if document.cursor.viewport.is_squeezed(document.scene()) {
        document.note(format!("{what} need rows a line tall; z zooms in"));
    }
}
