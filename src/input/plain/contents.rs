//! What the cells of one column show, before anything is made of it.

use foldhash::HashSet;

use crate::input::read::cell::durations::Durations;
use crate::input::read::cell::number::{self, Parsed};
use crate::input::read::cell::{Cell, CellType};
use crate::input::read::cell::{missing_words, units};
use crate::input::read::frame::Header;
use crate::input::words::{Concept, Words};
use crate::time;

#[derive(Default)]
pub(crate) struct Contents<'a> {
    pub name: Words,
    pub title: &'a str,
    /// The cells that are not missing.
    pub cells: Vec<&'a str>,
    pub numbers: Vec<f64>,
    pub distinct: usize,
    pub is_numeric: bool,
    pub is_nested: bool,
    pub durations: Option<Durations>,
    /// What most cells are written with, or a percent sign in the name.
    pub unit: Option<&'a str>,

    /// Whether the cells are whole numbers: `7`, pandas' `7.0`, or a year with a footnote mark.
    pub are_digits: bool,
    /// The column is named by a number or a time, such as `2031`.
    pub is_in_series: bool,
}

impl<'a> Contents<'a> {
    pub fn of(header: &'a Header, column: usize, cells: &[Cell<'a>]) -> Self {
        let title = header.given_name(column);
        let is_first = column == 0 && header.width() > 1;
        let mut contents = Self {
            name: Words::of(title),
            title,
            are_digits: true,
            ..Self::default()
        };
        let mut words = contents.read(cells, is_first);

        // A word such as `n/e` stands for a missing value, if the column has no other.
        let is_missing =
            |word: &str| missing_words::is_abbreviation(word) && word.contains(['/', '.', '#']);
        if let Some(&first) = words.first()
            && is_missing(first)
            && words.iter().all(|&word| word == first)
        {
            contents.cells.retain(|&cell| cell != first);
            words.clear();
        }
        contents.distinct = HashSet::from_iter(&contents.cells).len();

        // A column that is mostly words is text. In one that is mostly numbers the words are
        // errors, unless it holds labels.
        let are_labels = is_first
            && !words.is_empty()
            && (words.len() >= contents.numbers.len() || !contents.are_times());
        contents.is_numeric = words.len() <= 3 * contents.numbers.len() && !are_labels;
        if !words.is_empty() {
            let may_be_clock = is_first || !header.exists() || contents.name.has(Concept::Time);
            contents.durations = Durations::of(cells.iter().copied())
                .filter(|found| contents.holds(found, may_be_clock, is_first));
            contents.is_numeric |= contents.durations.is_some();
        }
        contents.is_in_series =
            !is_first && (number::is_number(title) || time::parse(title).is_some());

        let is_percent = title.contains(['%', '‰'])
            && !title.contains(|character: char| character.is_ascii_digit())
            || units::bracketed(title) == Some("%");
        if contents.durations.is_some() {
            contents.unit = Some("hours");
        } else if is_percent {
            contents.unit.get_or_insert("%");
        }
        contents
    }

    /// Takes in the cells, their numbers and their unit. Returns the cells that are words.
    fn read(&mut self, cells: &[Cell<'a>], is_first: bool) -> Vec<&'a str> {
        let mut words = Vec::new();
        let mut written_units = Vec::new();
        for &cell in cells {
            self.is_nested |= cell.kind == CellType::Nested;
            let parsed = match number::of(cell) {
                Parsed::Text if !is_first && let Some((digits, _)) = units::split(cell.text) => {
                    number::parse(digits)
                }
                parsed => parsed,
            };
            match parsed {
                Parsed::Missing => continue,
                Parsed::Text => words.push(cell.text),
                Parsed::Number { marks, .. } => {
                    let is_digits = cell
                        .text
                        .trim_end_matches(".0")
                        .bytes()
                        .all(|byte| byte.is_ascii_digit());
                    self.are_digits &=
                        is_digits || marks.is_flagged && time::parse(cell.text).is_some();
                    self.numbers.extend(number::signed(parsed));
                    if !is_digits {
                        written_units.extend(units::of_cell(cell.text));
                    }
                }
                Parsed::Small | Parsed::Refused(_) => self.numbers.push(0.0),
            }
            self.cells.push(cell.text);
        }
        let amounts = self.numbers.iter().filter(|&&number| number != 0.0).count();
        if 2 * written_units.len() > amounts {
            self.unit = written_units.first().copied();
        }
        words
    }

    /// Returns whether cells that can be read as durations are such, and not times of day or
    /// metres.
    fn holds(&self, durations: &Durations, may_be_clock: bool, is_first: bool) -> bool {
        let is_early = |cell: &&&str| {
            cell.split(':')
                .next()
                .and_then(|hours| hours.parse().ok())
                .is_some_and(|hours: u8| hours < 5)
        };
        let are_short = self.cells.len() > 5
            && 10 * self.cells.iter().filter(is_early).count() > 9 * self.cells.len()
            && !self.cells.is_sorted();
        let is_clock = may_be_clock && !are_short;
        // Spans such as `15s` and `5m` may also name the rows, or the groups of a long table.
        let are_labels =
            durations.is_lettered && (is_first || 2 * self.distinct <= self.cells.len().min(24));
        self.name.has(Concept::Duration)
            || !(durations.is_doubtful() || are_labels || durations.may_be_clock && is_clock)
    }

    pub fn are_times(&self) -> bool {
        let some = self
            .cells
            .iter()
            .step_by(self.cells.len().div_ceil(40).max(1));
        4 * some
            .clone()
            .filter(|cell| time::parse(cell).is_some())
            .count()
            >= 3 * some.count()
    }

    pub fn within(&self, least: f64, most: f64) -> bool {
        self.numbers
            .iter()
            .all(|number| (least..=most).contains(number))
    }

    pub fn are_whole(&self) -> bool {
        self.numbers.iter().all(|number| number.fract() == 0.0)
    }

    pub fn have_one_length(&self) -> bool {
        self.cells
            .iter()
            .all(|cell| cell.len() == self.cells[0].len())
    }

    /// Returns whether the numbers go up or down by one step, as a scale does.
    pub fn are_steps(&self) -> bool {
        let mut steps = self.numbers.windows(2).map(|pair| pair[1] - pair[0]);
        let first = steps
            .next()
            .filter(|&first| first != 0.0 && self.numbers.len() > 2);
        first.is_some_and(|first| steps.all(|step| (step - first).abs() < 1e-9))
    }

    pub fn repeat(&self) -> bool {
        2 * self.distinct <= self.cells.len()
    }

    /// Returns how far apart the least and the greatest are.
    pub fn spread(&self) -> f64 {
        self.numbers.iter().copied().fold(f64::MIN, f64::max)
            - self.numbers.iter().copied().fold(f64::MAX, f64::min)
    }
}
