//! What the cells of one column show, before anything is made of it.

use foldhash::HashSet;

use crate::input::read::cell::durations::Durations;
use crate::input::read::cell::markers;
use crate::input::read::cell::number::{self, Parsed};
use crate::input::read::format::{Record, Type};
use crate::input::read::frame::Header;
use crate::input::words::{Concept, Words};
use crate::time;

/// What some cells of a column show, and what it is called.
#[derive(Default)]
pub(super) struct Contents<'a> {
    pub name: Words,
    pub title: &'a str,
    pub is_first: bool,
    pub has_header: bool,
    /// Those that are not missing.
    pub cells: Vec<&'a str>,
    pub numbers: Vec<f64>,
    pub distinct: usize,
    pub is_numeric: bool,
    pub is_nested: bool,
    pub durations: Option<Durations>,
    pub are_percentages: bool,
    pub are_money: bool,
    pub has_decimal_comma: bool,
    /// Digits alone, but for the `.0` that pandas writes in a column with a gap, and a year's footnote mark.
    pub are_whole: bool,
    /// Over all the records, its cells run 0, 1, 2 or 1, 2, 3.
    pub counts_rows: bool,
    /// Its name is a number or a time, as in a series of measures.
    pub is_in_series: bool,
}

impl<'a> Contents<'a> {
    pub fn of(header: &'a Header, column: usize, some: &[&'a Record], all: &'a [Record]) -> Self {
        let (title, is_first) = (header.given_name(column), column == 0 && header.width() > 1);
        let mut this = Self {
            name: Words::of(title),
            title,
            is_first,
            has_header: header.exists(),
            are_whole: true,
            ..Self::default()
        };
        // A column that is mostly blank may have nothing in the records that are judged.
        let is_sparse = some.len() < all.len() && some.iter().all(|record| record.cell(column).is_empty());
        let rest =
            all.iter().take_while(|_| is_sparse).filter(|record| !record.cell(column).is_empty()).take(some.len());
        let cells = Vec::from_iter(some.iter().copied().chain(rest).map(|record| record.typed(column)));
        let (mut words, mut markers, mut percentages, mut money) = (0, HashSet::default(), 0, 0);
        for &cell in &cells {
            this.is_nested |= cell.kind == Type::Nested;
            match number::of(cell) {
                Parsed::Missing => continue,
                Parsed::Text => {
                    words += 1;
                    markers.insert(
                        Some(cell.text).filter(|word| markers::is_abbreviation(word) && word.contains(['/', '.', '#'])),
                    );
                }
                parsed @ Parsed::Number { marks, point, .. } => {
                    (percentages, money) =
                        (percentages + usize::from(marks.is_percent), money + usize::from(marks.is_money));
                    this.are_whole &=
                        cell.text.strip_suffix(".0").unwrap_or(cell.text).bytes().all(|byte| byte.is_ascii_digit())
                            || marks.is_flagged && time::parse(cell.text).is_some();
                    this.has_decimal_comma |= point.is_none();
                    this.numbers.extend(number::signed(parsed, false));
                }
                Parsed::Small | Parsed::Refused(_) => this.numbers.push(0.0),
            }
            this.cells.push(cell.text);
        }
        if markers.len() == 1 && !markers.contains(&None) {
            (words, this.cells) = (0, this.cells.into_iter().filter(|cell| number::is_value(cell)).collect());
        }
        this.distinct = HashSet::from_iter(&this.cells).len();
        (this.are_percentages, this.are_money) = (2 * percentages > this.numbers.len(), 2 * money > this.numbers.len());
        // A column that is mostly words is text. In one that is mostly numbers the words are errors, unless it holds labels.
        let are_labels =
            is_first && words > 0 && (words >= this.numbers.len() || !this.are_times() && !this.name.has(Concept::Id));
        this.is_numeric = words <= 3 * this.numbers.len() && !are_labels;
        if words > 0 {
            this.durations = Durations::of(cells.iter().copied()).filter(|durations| this.holds(durations));
            this.is_numeric |= this.durations.is_some();
        }
        let counts_from = |start: usize| all.iter().zip(start..).all(|(row, number)| row.cell(0).parse() == Ok(number));
        this.counts_rows = column == 0 && (counts_from(0) || counts_from(1));
        this.is_in_series =
            !is_first && (number::is_number(title) && !title.ends_with('%') || time::parse(title).is_some());
        this
    }

    /// Whether cells that can be read as durations are such, and not times of day or metres.
    fn holds(&self, durations: &Durations) -> bool {
        let is_early = |cell: &&&str| {
            cell.split(':').next().and_then(|hours| hours.parse::<u8>().ok()).is_some_and(|hours| hours < 5)
        };
        let are_short =
            10 * self.cells.iter().filter(is_early).count() > 9 * self.cells.len() && !self.cells.is_sorted();
        let is_clock = self.name.has_any(&[Concept::Start, Concept::End])
            || (self.is_first || !self.has_header || self.name.has(Concept::Time))
                && !(are_short && self.cells.len() > 5);
        self.name.has(Concept::Duration) || !(durations.is_lettered || durations.may_be_clock && is_clock)
    }

    pub fn are_times(&self) -> bool {
        let some = self.cells.iter().step_by(self.cells.len().div_ceil(40).max(1));
        4 * some.clone().filter(|cell| time::parse(cell).is_some()).count() >= 3 * some.count()
    }

    pub fn within(&self, least: f64, most: f64) -> bool {
        self.numbers.iter().all(|number| (least..=most).contains(number))
    }

    pub fn have_one_length(&self) -> bool {
        self.cells.iter().all(|cell| cell.len() == self.cells[0].len())
    }

    /// Numbers that go up or down by one step: a scale, not amounts.
    pub fn are_steps(&self) -> bool {
        let mut steps = self.numbers.windows(2).map(|pair| pair[1] - pair[0]);
        let first = steps.next().filter(|&first| first != 0.0 && self.numbers.len() > 2);
        first.is_some_and(|first| steps.all(|step| (step - first).abs() < 1e-9))
    }

    pub fn are_ordered(&self) -> bool {
        self.numbers.len() > 3 && (self.numbers.is_sorted() || self.numbers.iter().rev().is_sorted())
    }

    pub fn repeat(&self) -> bool {
        2 * self.distinct <= self.cells.len()
    }

    pub fn are_distinct(&self) -> bool {
        self.distinct == self.cells.len() && self.distinct > 3
    }

    /// How far apart the least and the greatest are.
    pub fn spread(&self) -> f64 {
        self.numbers.iter().copied().fold(f64::MIN, f64::max) - self.numbers.iter().copied().fold(f64::MAX, f64::min)
    }

    pub fn are_small(&self) -> bool {
        self.within(0.0, 10.0)
    }

    pub fn are_all_different(&self) -> bool {
        10 * self.distinct > 9 * self.cells.len()
    }

    pub fn are_years(&self) -> bool {
        self.are_whole && self.within(1500.0, 2200.0)
    }

    pub fn are_stamps(&self) -> bool {
        self.cells.iter().all(|cell| cell.len() > 5) && self.are_times()
    }

    pub fn is_unnamed(&self) -> bool {
        self.title.is_empty() || self.title.starts_with("Unnamed: ") || self.title == "#"
    }

    pub fn is_named_part_of_time(&self) -> bool {
        use Concept::*;
        let parts = [(Month, 12.0), (Quarter, 4.0), (Week, 53.0), (Day, 31.0), (Hour, 24.0), (Minute, 59.0)];
        let most = parts.iter().filter(|(part, _)| self.name.has(*part)).map(|&(_, most)| most).reduce(f64::max);
        let is_only_that = self.name.are_all(&[Month, Quarter, Week, Day, Hour, Minute, Year, Filler]);
        let most = most.filter(|_| is_only_that).map(|most| if self.name.len() > 1 { most.max(31.0) } else { most });
        self.are_whole && most.is_some_and(|most| self.within(0.0, most))
    }

    pub fn are_http_statuses(&self) -> bool {
        let is_status =
            |cell: &&str| matches!(cell.as_bytes(), [b'1'..=b'5', b'0' | b'1' | b'2' | b'4' | b'9', b'0'..=b'9']);
        self.cells.len() > 2 && self.cells.contains(&"200") && self.cells.iter().all(is_status)
    }

    pub fn are_mostly_negative(&self) -> bool {
        2 * self.numbers.iter().filter(|&&number| number < 0.0).count() > self.numbers.len()
    }

    pub fn are_mixed_in_sign(&self) -> bool {
        self.numbers.iter().any(|&number| number < 0.0) && self.numbers.iter().any(|&number| number > 0.0)
    }
}
