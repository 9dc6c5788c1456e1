//! The heading over the document's chart.

use crate::app::Document;
use crate::app::document::Zoom;
use crate::draw::{Heading, MoreLines};
use crate::input::Survey;
use crate::solve::options::Solver;

impl Document {
    pub fn heading(&self) -> Heading {
        let is_opened = self.data.opened_from.is_some();
        let mut heading = Heading::of(self.data.survey.as_ref().map(Survey::heading), &self.view);
        // A title cannot know what has been opened or scaled since.
        if let Some(title) = &self.view.notes.title {
            let conditions = heading
                .parts
                .into_iter()
                .skip(1)
                .filter(|part| is_opened || part == Heading::SHARES);
            heading.parts = std::iter::once(title.clone()).chain(conditions).collect();
        }
        heading.suggestion = self.data.suggestion().filter(|_| !is_opened);
        heading.is_path = is_opened;
        heading.passed_over = self
            .data
            .survey
            .as_ref()
            .map_or(0, |survey| survey.passed_over);
        let viewport = &self.cursor.viewport;
        heading.is_largest_first =
            self.scene.is_largest_first && viewport.scrolls() && self.cursor.streams.len() > 1;
        heading.more_lines = Some(self.more_lines());
        heading
    }

    /// Returns the key that does most for rows that are too thin to label.
    fn more_lines(&self) -> MoreLines {
        let viewport = &self.cursor.viewport;
        let settings = &self.scene.view.settings;
        let can_floor = settings.solver != Solver::Packed && !settings.line_floor;
        let is_uneven = self.scene.has_named_rows || !settings.solver.keeps_heights();
        if can_floor && is_uneven && viewport.zoom == Zoom::Natural {
            MoreLines {
                key: "f",
                does: "keeps each a line tall",
            }
        } else if viewport.is_a_step_from_lines(&self.scene) {
            MoreLines {
                key: "z",
                does: "gives each a line",
            }
        } else {
            MoreLines {
                key: "z",
                does: "zooms in",
            }
        }
    }
}
