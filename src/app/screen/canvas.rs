//! The chart's part of the screen. The picture is kept, so moving the selection only marks it anew.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use ratatui::widgets::Widget;

use super::hints;
use super::numbers::Numbers;
use crate::app::advisor::Advisor;
use crate::app::areas;
use crate::app::document::{Cursor, Document};
use crate::draw::marks::{self, Mark};
use crate::draw::{Depth, Framing, Heading, Look, Picture, Scale, Subject, Theme};
use crate::export;
use crate::input::Survey;
use crate::order::mismatch::Shares;
use crate::solve::chain;
use crate::table::Dimension;
use crate::task::{Pool, Task};
use crate::view::{Diagnosis, Scene};

/// mosh cuts a copy at 16 KiB of base64.
const MOSH_CLIPBOARD_BYTES: usize = 12_000;

/// No screen has more lines than this.
const MAX_MARKS: usize = 2000;
const MOST_SEAMS: usize = 3;

pub struct Canvas {
    pub theme: Theme,
    pub look: Look,

    pub shows_chain: bool,
    /// The table as numbers, while that is shown in place of the picture.
    numbers: Option<Numbers>,
    rendering: Option<Rendering>,
    drawing: Option<Task<Rendering>>,
}

/// All that a picture depends on, besides its scene.
#[derive(PartialEq)]
struct PictureSettings {
    framing: Framing,
    look: Look,
    shows_chain: bool,
}

/// A picture, with what is needed to mark it.
struct Rendering {
    scene: Arc<Scene>,
    settings: PictureSettings,
    picture: Picture,
    theme: Theme,
    hues: Vec<usize>,
    chain: Vec<Mark>,
    /// Where the rows in sight differ most from their neighbours.
    seams: Vec<Mark>,
}

impl Rendering {
    fn new(scene: Arc<Scene>, settings: PictureSettings, theme: &Theme) -> Self {
        let layout = scene.layout();
        let PictureSettings {
            framing,
            look,
            shows_chain,
        } = &settings;
        let has_chain = *shows_chain && scene.solver().has_chain();
        let links = if has_chain {
            chain::critical(layout.table(), layout.heights())
        } else {
            Vec::new()
        };
        let theme = theme.for_view(&scene.view);
        let hues = scene.hues();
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
            seams: seams(&scene, &picture),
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
            rendering: None,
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

    /// Shows or hides the chain. `diagnosis` is the advisor's, if it has one yet.
    pub fn toggle_chain(&mut self, document: &mut Document, diagnosis: Option<Diagnosis>) {
        self.shows_chain = !self.shows_chain;
        let scene = document.scene();
        if self.shows_chain && scene.solver().has_chain() {
            let untried = || Diagnosis {
                widest_row: scene.row_that_sets_the_width(),
                is_taller_better: false,
                remedy: None,
            };
            let cause = hints::cause(scene, diagnosis.unwrap_or_else(untried)).remove(0);
            document.note(format!(
                "the chain of touching cells spans the box. {cause}"
            ));
        } else if self.shows_chain {
            document.note(format!(
                "no chain fixes the width under {}; it shows under calm",
                scene.solver().name()
            ));
        }
    }

    /// Returns the chart as text, in patterns since a clipboard holds no colours. `progress` says
    /// if it is partial.
    pub fn copy(&self, document: &mut Document, progress: Option<String>) -> String {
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
        let text: String = text
            .lines()
            .map(|line| line.trim_end().to_owned() + "\n")
            .collect();
        document.note(if text.len() > MOSH_CLIPBOARD_BYTES {
            format!(
                "sent the chart to the terminal's clipboard; mosh would cut its {} KB",
                text.len() / 1000
            )
        } else {
            "sent the chart to the terminal's clipboard; if it does not paste, allow OSC 52".into()
        });
        text
    }

    pub fn toggle_numbers(&mut self) {
        self.numbers = self.numbers.is_none().then(Numbers::default);
    }

    pub fn scale(&self) -> Option<&Scale> {
        self.rendering
            .as_ref()
            .filter(|_| self.numbers.is_none())
            .map(|rendering| &rendering.picture.scale)
    }

    /// Returns whether the picture is of an earlier scene, or of earlier settings.
    pub fn is_behind(&self) -> bool {
        self.drawing.is_some()
    }

    /// Returns whether the picture is of another scene than this one.
    pub fn lacks(&self, scene: &Arc<Scene>) -> bool {
        self.is_behind()
            && self
                .rendering
                .as_ref()
                .is_some_and(|rendering| !Arc::ptr_eq(&rendering.scene, scene))
    }

    /// Draws the picture anew if its scene or settings have changed. A large scene is drawn by a
    /// task, while the last picture stays.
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
        if let Some(rendering) = self.drawing.as_ref().and_then(Task::poll) {
            self.rendering = Some(rendering);
            self.drawing = None;
        }

        let framing = Framing {
            heading: Some(heading),
            window: Some(cursor.viewport.window),
            splits: scene.measures.splits > 0,
            ..Framing::new(area)
        };
        let settings = PictureSettings {
            framing,
            look: self.look,
            shows_chain: self.shows_chain,
        };
        if self.rendering.as_ref().is_some_and(|rendering| {
            Arc::ptr_eq(&rendering.scene, scene) && rendering.settings == settings
        }) {
            self.drawing = None;
            return;
        }
        let can_stay = self.rendering.as_ref().is_some_and(|rendering| {
            rendering.scene.view.is_large() && rendering.settings.framing.area == area
        });
        if !scene.view.is_large() || !can_stay {
            self.rendering = Some(Rendering::new(scene.clone(), settings, &self.theme));
            self.drawing = None;
        } else if self.drawing.is_none() {
            let scene = scene.clone();
            let theme = self.theme.clone();
            self.drawing =
                Some(Pool::default().spawn(move |_| Rendering::new(scene, settings, &theme)));
        }
    }

    pub fn has_line(&self, line: u16) -> bool {
        let plot = self
            .rendering
            .as_ref()
            .map(|rendering| rendering.picture.scale.plot)
            .unwrap_or_default();
        self.numbers
            .as_ref()
            .map_or((plot.top()..plot.bottom()).contains(&line), |numbers| {
                numbers.has_line(line)
            })
    }

    /// Returns the row nearest to a place on the screen, and the stream unless that is among the
    /// labels.
    pub fn cell_at(&self, position: Position) -> Option<(usize, Option<usize>)> {
        if let Some(numbers) = &self.numbers {
            return numbers.cell_at(position);
        }
        let Rendering { scene, picture, .. } = self.rendering.as_ref()?;
        let row = picture.scale.row_on_line(scene.layout(), position.y);
        Some((
            row,
            picture.scale.stream_near(scene.layout(), row, position.x),
        ))
    }

    pub fn draw(&self, buffer: &mut Buffer, cursor: &Cursor, advisor: &Advisor) {
        if let Some(numbers) = &self.numbers {
            return numbers.draw(buffer, cursor);
        }
        let Some(Rendering {
            scene,
            picture,
            chain,
            seams,
            theme,
            hues,
            ..
        }) = &self.rendering
        else {
            return;
        };
        picture.render(buffer.area, buffer);
        let Some((row, stream)) = cursor.place_in(scene) else {
            return;
        };

        // Later marks cover earlier ones.
        let mut marks = chain.clone();
        if advisor.has_moved && advisor.dimension == Dimension::Rows {
            marks.extend_from_slice(seams);
        }
        if !self.is_behind() {
            let widest = advisor
                .diagnosis()
                .and_then(|diagnosis| diagnosis.widest_row);
            marks.extend(widest.map(|row| Mark::Sign { row, symbol: "↔" }));
            let best = advisor
                .advice()
                .and_then(|advice| advice.advice.best)
                .filter(|_| advisor.dimension == Dimension::Rows);
            marks.extend(best.map(|best| Mark::Beside {
                row: best.place,
                symbol: '◂',
            }));
        }
        marks.extend([
            Mark::Row(row),
            Mark::Stream(stream),
            Mark::Cell { row, stream },
        ]);
        if !cursor.marked.is_empty() {
            let marked = picture
                .scale
                .rows
                .clone()
                .filter(|&row| cursor.marked.contains(&scene.solution.rows[row]));
            marks.extend(
                marked
                    .take(MAX_MARKS)
                    .map(|row| Mark::Sign { row, symbol: "●" }),
            );
        }
        marks.extend(scene.dividers.iter().map(|&row| Mark::Divider(row)));
        for mark in &marks {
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

/// Marks the few neighbours in sight that differ most, and by more than the mean. Times and scales
/// get none.
fn seams(scene: &Scene, picture: &Picture) -> Vec<Mark> {
    let rows = picture.scale.rows.clone();
    if !scene.has_named_rows || rows.len() > 2 * usize::from(picture.scale.plot.height) {
        return Vec::new();
    }
    let shares = Shares::new(scene.layout().table(), Dimension::Rows);
    let can_meet = |&row: &usize| {
        !shares.is_empty(row - 1) && !shares.is_empty(row) && !scene.dividers.contains(&row)
    };
    let mut seams: Vec<(usize, f64)> = rows
        .skip(1)
        .filter(can_meet)
        .map(|row| (row, shares.difference(row - 1, row)))
        .collect();
    seams.retain(|&(_, difference)| difference > scene.mismatch[0] + 1e-9);
    seams.sort_by(|one, other| other.1.total_cmp(&one.1));
    seams
        .iter()
        .take(MOST_SEAMS)
        .map(|&(row, _)| Mark::Seam(row))
        .collect()
}
