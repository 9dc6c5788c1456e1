//! Private parts that the benchmarks need. Nothing here is promised.

use ratatui::layout::Rect;

use crate::app::App;
use crate::draw::{Depth, Theme};
use crate::table::Table;
use crate::terminal::{Frames, Input, Screen};

/// What `streamtable generate random` prints.
pub fn random_csv(rows: usize, columns: usize) -> Vec<u8> {
    let mut text = Vec::new();
    crate::generate::write_random(&mut text, rows, columns, 0.0, 1).expect("memory takes any bytes");
    text
}

/// The viewer at 200x50 in 256 colours, without a terminal.
pub struct Viewer {
    app: App,
    frames: Frames,
    theme: Theme,
}

impl Viewer {
    /// Opens the table and draws the first frame.
    pub fn new(table: Table) -> Self {
        let (theme, area) = (Theme::new(Depth::Indexed, Vec::new()), Rect::new(0, 0, 200, 50));
        let app = App::of_table(table, theme.clone(), area).expect("greedy takes any table");
        let mut viewer = Self { app, frames: Frames::blank(area), theme };
        viewer.press("Esc");
        viewer
    }

    /// The codes of the frame that answers the key.
    pub fn press(&mut self, key: &str) -> String {
        crate::terminal::Key::named(key).into_iter().for_each(|key| self.app.handle(Input::Key(key)));
        self.frames.advance(&mut self.app, &self.theme)
    }

    /// Draws frames until the chart has caught up with the keys.
    pub fn catch_up(&mut self) {
        while self.app.is_behind() {
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.frames.advance(&mut self.app, &self.theme);
        }
    }
}
