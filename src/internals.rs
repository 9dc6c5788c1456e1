//! Private parts that the benchmarks need. Nothing here is promised.

use std::fs::File;
use std::path::Path;

use ratatui::layout::Rect;

use crate::app::App;
use crate::draw::{Depth, Theme};
use crate::input::{ReadOptions, Side, Taken, Topic, read_watched};
use crate::table::Table;
use crate::terminal::{Frames, Gesture, Screen};

/// Returns what `streamtable generate random` prints.
pub fn random_csv(rows: usize, columns: usize) -> Vec<u8> {
    let mut text = Vec::new();
    crate::generate::write_random(&mut text, rows, columns, 0.0, 1)
        .expect("memory takes any bytes");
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
        let theme = Theme::new(Depth::Indexed, Vec::new());
        let area = Rect::new(0, 0, 200, 50);
        let app = App::of_table(table, theme.clone(), area).expect("greedy takes any table");
        let mut viewer = Self {
            app,
            frames: Frames::blank(area),
            theme,
        };
        viewer.press("Esc");
        viewer
    }

    /// Presses a key, and returns the codes of the frame that answers it.
    pub fn press(&mut self, key: &str) -> String {
        if let Some(key) = crate::terminal::Key::named(key) {
            self.app.handle(Gesture::Key(key));
        }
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

/// Returns the fewest keys, up to `most`, that lead through the sheet at 80x24 from the file's
/// first chart to a wanted one.
pub fn fewest_keys(path: &Path, most: usize, is_wanted: &dyn Fn(&Table) -> bool) -> Option<String> {
    const PER_PAGE: usize = 6;
    let topics = [
        ("C", Topic::Suggestions),
        ("Ct", Topic::Tables),
        ("Cr", Topic::Other(Side::Rows)),
        ("Cs", Topic::Other(Side::Streams)),
        ("Cv", Topic::Other(Side::Values)),
    ];
    let first = Taken {
        options: ReadOptions {
            auto: true,
            ..ReadOptions::default()
        },
        picks: None,
    };
    let mut by_length: Vec<_> = (0..=most).map(|_| Vec::new()).collect();
    let mut seen = Vec::new();
    by_length[0].push((String::new(), first));
    for length in 0..=most {
        for (keys, Taken { options, picks }) in std::mem::take(&mut by_length[length]) {
            let state = (options.clone(), picks.clone().filter(|_| length < most));
            if seen.contains(&state) {
                continue;
            }
            seen.push(state);
            let survey = match read_watched(
                crate::input::Input::of(File::open(path).ok()?),
                &options,
                &mut (),
            ) {
                Ok(reading) if is_wanted(&reading.table) => return Some(keys),
                Ok(reading) => reading.survey,
                // The viewer takes back a pick that gives no chart.
                Err(failure) if length == 0 => *failure.survey?,
                Err(_) => continue,
            };
            let tab = picks
                .as_ref()
                .filter(|_| length < most)
                .and_then(|picks| survey.next_suggestion(picks, 1));
            for (next, (taken, ..)) in by_length.get_mut(length + 1).into_iter().zip(tab) {
                next.push((format!("{keys}⇥"), taken));
            }
            for (opener, topic) in topics
                .into_iter()
                .filter(|(opener, _)| length + opener.len() < most)
            {
                for (place, choice) in survey.choices(topic, picks.as_ref()).iter().enumerate() {
                    let keys = format!(
                        "{keys}{opener}{}{}",
                        "␣".repeat(place / PER_PAGE),
                        place % PER_PAGE + 1
                    );
                    let Some(next) = by_length.get_mut(keys.chars().count()) else {
                        break;
                    };
                    next.extend(
                        survey
                            .take(choice, picks.as_ref())
                            .ok()
                            .map(|taken| (keys, taken)),
                    );
                }
            }
        }
    }
    None
}

/// Returns whether all the labels are times.
pub fn are_times(labels: &[&str]) -> bool {
    labels
        .iter()
        .all(|label| crate::time::parse(label).is_some())
}
