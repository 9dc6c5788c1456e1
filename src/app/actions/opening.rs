//! `.`, `z` and Backspace: opening what is selected, and going back.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use crate::app::commands::{Command, KEYMAP};
use crate::app::screen::list;
use crate::app::screen::pager::Pager;
use crate::app::{App, Overlay};
use crate::input::{Place, Recipe, Survey, Taken};
use crate::support::text::clip;
use crate::table::Dimension;
use crate::terminal::Gesture;

const MOST_BREAKDOWNS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::app) enum Opening {
    By(usize),
    Only(Dimension),
    Without(Dimension),
    Records,
    FinerBands,
    Inside,
}

pub(in crate::app) struct Menu {
    /// Of the cell, as the file's table has it. A live chart may move on under the menu.
    labels: [String; 2],
    entries: Vec<(Opening, String)>,
    pub selected: usize,
}

impl Overlay for Menu {
    fn handle(mut self: Box<Self>, app: &mut App, gesture: Gesture) {
        let (count, before) = (self.entries.len(), self.selected);
        let reply = list::choose(&mut self.selected, count, &gesture, Command::Open);
        // The records are the last entry, and one step up from the first.
        if let Gesture::Key(key) = gesture
            && let Some(Command::Row(step)) = KEYMAP.command(key)
        {
            self.selected = (before + count).wrapping_add_signed(step) % count;
        }
        if let Some(menu) = app.obey(self, reply) {
            let (opening, words) = &menu.entries[menu.selected];
            app.open_cell(*opening, &menu.labels, words)
                .unwrap_or_else(|why| app.note(why));
        }
    }

    fn draw(&self, app: &App, buffer: &mut Buffer) {
        let lines = self
            .entries
            .iter()
            .zip(1..)
            .map(|((_, words), key)| Line::raw(format!("{key} {words}")));
        app.draw_menu(buffer, "Open this cell", lines.collect(), self.selected);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(list::menu_keys())
    }
}

impl App {
    fn selected_labels(&self) -> [String; 2] {
        let source = self.view.source();
        let mut labels = [
            source.row_label(self.cursor.source_row()),
            source.column_label(self.cursor.source_stream()),
        ];
        if self.view.transposed {
            labels.reverse();
        }
        labels.map(String::from)
    }

    /// What is known of the records, or why there are none to go back to.
    fn records_behind(&self) -> Result<Survey, String> {
        let survey = self
            .input
            .data
            .survey
            .clone()
            .filter(|_| self.why_locked().is_none());
        survey.ok_or_else(|| {
            format!(
                "there are no records to open: {}",
                self.why_locked().unwrap_or_default()
            )
        })
    }

    pub(in crate::app) fn open_menu(&mut self) {
        let Ok(survey) = self.records_behind().map_err(|why| self.note(why)) else {
            return;
        };
        let (labels, table) = (self.selected_labels(), self.view.file_table());
        let place = Place {
            table: &table,
            labels: [&labels[0], &labels[1]],
        };
        let (columns, has_bands) = (
            survey.telling_columns(&place),
            survey.finer_bands(&place).is_ok(),
        );
        let by = |column: usize| {
            (
                Opening::By(column),
                format!("break it down by {}", clip(&survey.header.name(column), 40)),
            )
        };
        let mut entries = Vec::from_iter(
            columns
                .into_iter()
                .take(MOST_BREAKDOWNS - usize::from(has_bands))
                .map(by),
        );
        entries.extend(
            has_bands.then(|| (Opening::FinerBands, "open its band into finer ones".into())),
        );
        let sides = Dimension::BOTH
            .into_iter()
            .zip([table.rows(), table.columns()])
            .filter(|&(_, count)| count > 1);
        let named = sides.map(|(dimension, _)| (dimension, clip(&labels[dimension as usize], 40)));
        entries.extend(
            named
                .clone()
                .map(|(dimension, name)| (Opening::Only(dimension), format!("keep only {name}"))),
        );
        entries.extend(
            named.map(|(dimension, name)| {
                (Opening::Without(dimension), format!("leave out {name}"))
            }),
        );
        entries.push((Opening::Records, "show its records".into()));
        self.show(Box::new(Menu {
            labels,
            entries,
            selected: 0,
        }));
    }

    pub(in crate::app) fn go_inside(&mut self) {
        if let Err(why) = self.open_cell(Opening::Inside, &self.selected_labels(), "opened") {
            let why = if self.records_behind().is_ok() {
                why.as_str()
            } else {
                "no records"
            };
            self.note(format!("every row shown has a line of its own, and {why}"));
        }
    }

    fn open_cell(
        &mut self,
        opening: Opening,
        [row, stream]: &[String; 2],
        what: &str,
    ) -> Result<(), String> {
        let (survey, table) = (self.records_behind()?, self.view.file_table());
        let place = Place {
            table: &table,
            labels: [row, stream],
        };
        let recipe: Recipe = match opening {
            Opening::By(column) => survey.broken_down(&place, column),
            Opening::Only(dimension) => survey.only(&place, &[dimension]),
            Opening::Without(dimension) => survey.without(&place, dimension),
            Opening::Records => survey.only(&place, &Dimension::BOTH),
            Opening::FinerBands => survey.finer_bands(&place),
            Opening::Inside => survey.inside(&place),
        }?;
        if opening == Opening::Records {
            let (source, data) = (&self.input.source, &self.input.data);
            let replay = source.replay(data.stamp, data.holds_back);
            let pager = Pager::new(
                format!("{row} · {stream}"),
                survey.files.clone(),
                replay,
                survey.options(&recipe),
            )?;
            self.show(Box::new(pager));
        } else {
            let (left, options) = (
                Arc::new((self.current_step("back"), self.cursor.clone())),
                self.input.data.options.clone(),
            );
            let Taken {
                options: pinned,
                picks,
            } = self.input.data.edited(&survey, &recipe, None);
            self.change_options_then(what, pinned, |data| {
                (data.opened_from, data.picks) = (Some(left), picks)
            });
            let is_taken = self.input.data.options != options;
            self.cursor.seeks_largest = is_taken
                && matches!(
                    opening,
                    Opening::By(_) | Opening::Inside | Opening::FinerBands
                );
        }
        Ok(())
    }

    pub(in crate::app) fn go_back(&mut self) {
        let Some(left) = self.input.data.opened_from.clone() else {
            return self.note("nothing is open; . opens a cell");
        };
        let (step, cursor) = (*left).clone();
        if self.return_to_step(step) {
            self.cursor = cursor;
            self.cursor.follow(&self.view);
        }
    }
}
