//! Helpers that the unit tests share.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use ratatui::layout::Rect;

use crate::draw::{Depth, Theme, ansi};
use crate::terminal::{Frames, Gesture, Screen};
use crate::{Options, Solver, Table};

/// Returns the settings for a property test. The seed is fixed, so that a failure is the same
/// failure everywhere.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2024),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn options(solver: Solver) -> Options {
    Options {
        solver,
        ..Options::default()
    }
}

pub fn table(rows: &[Vec<f64>]) -> Table {
    let columns = (0..rows[0].len()).map(|column| format!("c{column}"));
    Table::new(
        columns,
        rows.iter()
            .enumerate()
            .map(|(row, values)| (format!("r{row}"), values)),
    )
    .unwrap()
}

/// Generates tables with zeros, ties and fractions, and no row of only zeros.
pub fn tables(rows: usize, columns: usize) -> impl Strategy<Value = Table> {
    tables_of(
        rows,
        columns,
        prop_oneof![1 => Just(0.0), 3 => (1..8).prop_map(f64::from), 3 => 0.1..100.0].boxed(),
    )
}

/// Generates such tables with weights from 1e-9 to 1e12.
pub fn extreme_tables(rows: usize, columns: usize) -> impl Strategy<Value = Table> {
    tables_of(
        rows,
        columns,
        prop_oneof![1 => Just(0.0), 6 => (-9.0..12.0).prop_map(|power| 10_f64.powf(power))].boxed(),
    )
}

fn tables_of(
    rows: usize,
    columns: usize,
    value: BoxedStrategy<f64>,
) -> impl Strategy<Value = Table> {
    (1..=columns).prop_flat_map(move |columns| {
        let row = prop::collection::vec(value.clone(), columns)
            .prop_filter("all zero", |row| row.iter().any(|&value| value > 0.0));
        prop::collection::vec(row, 1..=rows).prop_map(|rows| table(&rows))
    })
}

pub fn permutations(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |shorter, item| {
        let insert =
            |order: &Vec<usize>, place: usize| [&order[..place], &[item], &order[place..]].concat();
        shorter
            .iter()
            .flat_map(|order| (0..=item).map(move |place| insert(order, place)))
            .collect()
    })
}

/// Returns what `generate random` prints, read back.
pub fn random_table(rows: usize, columns: usize, zeros: f64, seed: u64) -> Table {
    let mut text = Vec::new();
    crate::generate::write_random(&mut text, rows, columns, zeros, seed).unwrap();
    crate::read(&text[..], &Default::default()).unwrap().table
}

pub fn sample(name: &str) -> Table {
    let file = std::fs::File::open(format!(
        "{}/sample-data/{name}.csv",
        env!("CARGO_MANIFEST_DIR")
    ));
    crate::read(file.unwrap(), &Default::default())
        .unwrap()
        .table
}

pub fn theme(depth: Depth) -> Theme {
    Theme::new(depth, Vec::new())
}

/// Runs a screen as the event loop does, with the keys given by the test.
pub struct Driver<S> {
    pub screen: S,
    pub frames: Frames,
    theme: Theme,
}

impl<S: Screen> Driver<S> {
    pub fn new(screen: S, theme: Theme, area: Rect) -> Self {
        let mut driver = Self {
            screen,
            frames: Frames::blank(area),
            theme,
        };
        driver.frame();
        driver
    }

    /// Returns the codes that the terminal would be sent.
    pub fn frame(&mut self) -> String {
        self.frames.advance(&mut self.screen, &self.theme)
    }

    pub fn resize(&mut self, width: u16, height: u16) {
        self.frames = Frames::blank(Rect::new(0, 0, width, height));
        self.frame();
    }

    /// Presses the keys, whose names have spaces between them, and draws a frame after each.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.split(' ') {
            self.screen
                .handle(Gesture::Key(crate::terminal::Key::named(key).unwrap()));
            self.frame();
        }
        self
    }

    pub fn type_in(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |driver, key| {
            driver.press(&if key == ' ' {
                "Space".into()
            } else {
                key.to_string()
            })
        })
    }

    /// Lets the clock run until the condition holds.
    pub fn until(&mut self, condition: impl Fn(&Self) -> bool) -> &mut Self {
        for _ in 0..12_000 {
            if condition(self) {
                return self;
            }
            std::thread::sleep(std::time::Duration::from_millis(5));
            self.frame();
        }
        panic!("it never happened:\n{}", self.text());
    }

    pub fn settle(&mut self) -> &mut Self {
        self.until(|driver| driver.screen.next_tick().is_none())
    }

    pub fn text(&self) -> String {
        ansi::lines(&self.frames.shown, false)
            .lines()
            .map(|line| format!("{}\n", line.trim_end()))
            .collect()
    }

    #[track_caller]
    pub fn shows(&mut self, words: &str) -> &mut Self {
        assert!(
            self.text().contains(words),
            "no {words:?} in:\n{}",
            self.text()
        );
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, words: &str) -> &mut Self {
        assert!(
            !self.text().contains(words),
            "{words:?} in:\n{}",
            self.text()
        );
        self
    }
}
