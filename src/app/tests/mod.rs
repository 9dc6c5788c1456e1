//! Each test reads as state, keys, state.

mod appearance;
mod arranging;
mod counting;
mod data_panel;
mod data_safety;
mod files;
mod live_input;
mod messages;
mod move_feedback;
mod opened_cells;
mod random_keys;
mod recovery;
mod round_trips;
mod rows;
mod shares;
mod sheet;
mod solving;

use ratatui::layout::Rect;

use super::{App, Start};
use crate::draw::Depth;
use crate::source::{InputSource, Origin};
use crate::testing::{Driver, sample, theme};
use crate::view::ViewOptions;
use crate::{Order, Table};

type Viewer = Driver<App>;

const SCREEN: Rect = Rect::new(0, 0, 80, 24);

fn start_file(path: &std::path::Path) -> Start {
    let source = InputSource::new(Origin::File(path.into()));
    let theme = theme(Depth::Indexed);
    Start {
        source,
        options: Default::default(),
        view_options: Default::default(),
        watch: false,
        theme,
        look: Default::default(),
        timeout: std::time::Duration::MAX,
        recoveries: None,
    }
}

fn start_sample(name: &str) -> Start {
    start_file(format!("{}/sample-data/{name}.csv", env!("CARGO_MANIFEST_DIR")).as_ref())
}

/// As `streamtable FILE` opens this text. The folder must outlive the viewer.
fn open_text(text: &str) -> (Viewer, tempfile::TempDir) {
    open_with(text, "")
}

fn open_with(text: &str, arguments: &str) -> (Viewer, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), text).unwrap();
    let mut start = start_file(&folder.path().join("t.csv"));
    start.options =
        crate::cli::read_options(&shlex::split(&format!("--auto {arguments}")).unwrap());
    (launch(start), folder)
}

/// Starts as `streamtable PATH ARGUMENTS` does, and keeps recoveries beside the file.
fn start_command(path: &std::path::Path, arguments: &str) -> Start {
    let (options, view_options) = crate::cli::viewer_options(&shlex::split(arguments).unwrap());
    Start {
        options,
        view_options,
        recoveries: Some(path.with_extension("state")),
        ..start_file(path)
    }
}

fn launch(start: Start) -> Viewer {
    let theme = start.theme.clone();
    Driver::new(App::new(start, SCREEN), theme, SCREEN)
}

fn open_in(table: Table, depth: Depth) -> Viewer {
    Driver::new(
        App::of_table(table, theme(depth), SCREEN).unwrap(),
        theme(depth),
        SCREEN,
    )
}

fn open(table: Table) -> Viewer {
    open_in(table, Depth::Indexed)
}

fn cafes() -> Viewer {
    open(sample("cafes"))
}

impl Viewer {
    fn layout(&self) -> &crate::Layout {
        self.screen.document.scene().layout()
    }

    fn rows(&self) -> String {
        self.layout()
            .table()
            .row_labels()
            .iter()
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn streams(&self) -> String {
        self.layout()
            .table()
            .column_labels()
            .iter()
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// Each key waits for its table.
    fn change(&mut self, keys: &str) -> &mut Self {
        keys.split(' ')
            .fold(self, |viewer, key| viewer.press(key).settle())
    }

    /// Ends the viewer as a dropped connection does.
    fn hang_up(&self) {
        crate::terminal::Screen::rescue(&self.screen).unwrap()();
    }

    fn sees(&mut self, words: &str) -> &mut Self {
        self.until(|viewer| viewer.text().contains(words))
    }

    fn solved(&mut self) -> &mut Self {
        self.until(|viewer| !viewer.screen.document.is_busy())
    }
}
