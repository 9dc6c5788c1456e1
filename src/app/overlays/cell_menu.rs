//! `.` and `z`: opening what is selected.

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use super::menu::{self, Menu};
use super::pager::Pager;
use super::{Context, Outcome, Overlay};
use crate::app::actions::charts;
use crate::app::commands::{Command, KEYMAP};
use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::input::{ChartCell, Survey};
use crate::support::text::clip;
use crate::table::Dimension;
use crate::terminal::Gesture;

const MOST_BREAKDOWNS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Opening {
    By(usize),
    Only(Dimension),
    Without(Dimension),
    Records,
    FinerBands,
    Inside,
}

struct CellMenu {
    /// The cell's row and column in the file's table. A live chart may move on under the menu.
    labels: [String; 2],
    menu: Menu<(Opening, String)>,
}

fn selected_labels(document: &Document) -> [String; 2] {
    let view = document.view();
    let row = view
        .row_labels()
        .get(document.cursor.source_row())
        .to_owned();
    let stream = view
        .stream_labels()
        .get(document.cursor.source_stream())
        .to_owned();
    if view.transposed {
        [stream, row]
    } else {
        [row, stream]
    }
}

/// Returns what is known of the records, or why there are none to go back to.
fn records_behind(document: &Document, reader: &Reader) -> Result<Survey, String> {
    match (&document.data().survey, reader.why_locked(document.data())) {
        (Some(survey), None) => Ok(survey.clone()),
        (_, why) => Err(format!(
            "there are no records to open: {}",
            why.unwrap_or_default()
        )),
    }
}

pub fn open(document: &mut Document, reader: &Reader) -> Option<Box<dyn Overlay>> {
    let survey = records_behind(document, reader)
        .map_err(|why| document.note(why))
        .ok()?;
    let labels = selected_labels(document);
    let table = document.view().file_table();
    let place = ChartCell {
        table,
        labels: [&labels[0], &labels[1]],
    };
    let mut menu = Menu::new(Command::Open);
    let mut add = |opening: Opening, words: String| menu.add((opening, words.clone()), words);

    let has_bands = survey.finer_bands(&place).is_ok();
    for column in survey
        .telling_columns(&place)
        .into_iter()
        .take(MOST_BREAKDOWNS - usize::from(has_bands))
    {
        add(
            Opening::By(column),
            format!("break it down by {}", clip(&survey.header.name(column), 40)),
        );
    }
    if has_bands {
        add(Opening::FinerBands, "open its band into finer ones".into());
    }
    let counts = [table.rows(), table.columns()];
    let sides = Dimension::BOTH
        .into_iter()
        .filter(|&side| counts[side as usize] > 1);
    let name = |side: Dimension| {
        let name = clip(&labels[side as usize], 40);
        let is_row = (side == Dimension::Rows) != document.view().transposed;
        match (labels[0] == labels[1], is_row) {
            (false, _) => name,
            (true, true) => format!("the row {name}"),
            (true, false) => format!("the stream {name}"),
        }
    };
    for side in sides.clone() {
        add(Opening::Only(side), format!("keep only {}", name(side)));
    }
    for side in sides {
        add(Opening::Without(side), format!("leave out {}", name(side)));
    }
    add(Opening::Records, "show its records".into());
    Some(Box::new(CellMenu { labels, menu }))
}

/// Goes into the selected row if it is a folder with something in it, and returns whether it was.
pub fn enter_folder(document: &mut Document, reader: &mut Reader) -> bool {
    let lists_folders = document
        .data()
        .survey
        .as_ref()
        .is_some_and(|survey| survey.recipe.under.is_some());
    lists_folders
        && open_cell(
            document,
            reader,
            Opening::Inside,
            &selected_labels(document),
            "opened",
        )
        .is_ok()
}

/// Goes into the selected period, band, folder or "Other".
pub fn go_inside(document: &mut Document, reader: &mut Reader) {
    let labels = selected_labels(document);
    if let Err(why) = open_cell(document, reader, Opening::Inside, &labels, "opened") {
        let why = if records_behind(document, reader).is_ok() {
            &why
        } else {
            "no records"
        };
        document.note(format!("every row shown has a line of its own, and {why}"));
    }
}

fn open_cell(
    document: &mut Document,
    reader: &mut Reader,
    opening: Opening,
    [row, stream]: &[String; 2],
    what: &str,
) -> Result<Outcome, String> {
    let survey = records_behind(document, reader)?;
    let data = document.data().clone();
    let place = ChartCell {
        table: document.view().file_table(),
        labels: [row, stream],
    };
    let recipe = match opening {
        Opening::By(column) => survey.broken_down(&place, column),
        Opening::Only(dimension) => survey.only(&place, &[dimension]),
        Opening::Without(dimension) => survey.without(&place, dimension),
        Opening::Records => survey.only(&place, &Dimension::BOTH),
        Opening::FinerBands => survey.finer_bands(&place),
        Opening::Inside => survey.inside(&place),
    }?;
    if opening == Opening::Records {
        let replay = reader.source.replay(data.stamp, data.holds_back);
        let pager = Pager::new(
            format!("{row} · {stream}"),
            survey.files.clone(),
            replay,
            survey.options(&recipe),
        )?;
        return Ok(Outcome::Open(Box::new(pager)));
    }
    let is_begun = charts::open_inside(
        document,
        reader,
        what,
        data.with_chart(data.edited(&survey, &recipe, None)),
    );
    document.cursor.seeks_largest =
        is_begun && !matches!(opening, Opening::Only(_) | Opening::Without(_));
    Ok(Outcome::Close)
}

impl Overlay for CellMenu {
    fn handle(
        &mut self,
        gesture: Gesture,
        document: &mut Document,
        reader: &mut Reader,
    ) -> Outcome {
        // This menu runs round, so that the records, which are last, are one step up from the first
        // entry.
        if let Some(Command::Row(step)) = KEYMAP.command_of(&gesture) {
            let count = self.menu.entries.len();
            self.menu.selected = (self.menu.selected + count).wrapping_add_signed(step) % count;
            return Outcome::Stay;
        }
        match self.menu.handle(&gesture) {
            Ok((opening, words)) => open_cell(document, reader, *opening, &self.labels, words)
                .unwrap_or_else(|why| {
                    document.note(why);
                    Outcome::Close
                }),
            Err(outcome) => outcome,
        }
    }

    fn draw(&self, _: Context<'_>, buffer: &mut Buffer) {
        self.menu.draw(buffer, menu::frame("Open this cell"), &[]);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(menu::keys())
    }
}
