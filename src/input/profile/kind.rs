//! What a column is, by its name and its contents together.

use std::collections::HashSet;

use crate::input::cell::number::{self, Parsed};
use crate::input::words::Words;
use crate::time;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Time,
    Category,
    Identifier,
    /// It only numbers the rows.
    Index,
    Coordinate,
    Measure,
    /// A share, a rate or an average: it cannot be added to counts.
    Share,
    Signed,
    Empty,
    /// JSON objects or arrays, whose own fields have columns.
    Nested,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["time", "category", "identifier", "index", "coordinate", "measure", "share", "signed", "empty", "nested"]
            [self as usize]
    }

    pub fn is_key(self) -> bool {
        matches!(self, Self::Time | Self::Category | Self::Identifier)
    }

    pub fn is_quantity(self) -> bool {
        matches!(self, Self::Measure | Self::Share | Self::Signed)
    }
}

const YEARS: &str = "year yr jahr año ano année annee anno år fy season edition decade 年 год";
const TIMES: &str =
    "date time timestamp ts datetime period epoch month day created updated yyyymm yyyymmdd yearmonth at";
const IDS: &str = "id ids uid uuid pid ppid gid tid fips geoid zip zipcode postcode isbn sku ean upc iso phone rank ranking port inode zone";
const CODES: &str = "code no nr num number key status idx index flight";
const HTTP_STATUSES: &str = "101 200 201 202 204 206 301 302 303 304 307 308 400 401 403 404 405 408 409 410 413 416 422 429 444 499 500 501 502 503 504";
const SHARES: &str =
    "pct percent percentage perc ratio rate share proportion fraction frac per density avg average mean median";
const DIFFERENCES: &str = "diff difference delta growth yoy";
const MAYBE_SIGNED: &str = "change net balance margin profit gain variance anomaly delay swing return trend gd";

/// What the cells of a column say, before its name is heard.
pub(super) struct Contents<'a> {
    cells: Vec<&'a str>,
    numbers: Vec<f64>,
    words: usize,
    percents: usize,
    are_whole: bool,
}

/// What the other columns tell of this one.
pub(super) struct Setting {
    pub is_first: bool,
    pub has_header: bool,
    pub has_both_coordinates: bool,
    /// Its cells run 0, 1, 2 or 1, 2, 3.
    pub counts_rows: bool,
}

impl<'a> Contents<'a> {
    pub fn of(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut this = Self { cells: Vec::new(), numbers: Vec::new(), words: 0, percents: 0, are_whole: true };
        for cell in cells {
            match number::parse(cell) {
                Parsed::Missing => continue,
                Parsed::Text => this.words += 1,
                Parsed::Number { marks, .. } => {
                    this.percents += usize::from(marks.is_percent);
                    // pandas writes whole numbers with `.0` in a column that has a gap.
                    this.are_whole &= cell.strip_suffix(".0").unwrap_or(cell).bytes().all(|byte| byte.is_ascii_digit());
                    this.numbers.extend(number::rough(cell));
                }
                Parsed::Small | Parsed::Refused(_) => this.numbers.push(0.0),
            }
            this.cells.push(cell);
        }
        this
    }

    /// A column with a few numbers among many words is text; with more, the words are mistakes.
    pub fn is_text(&self) -> bool {
        self.words > 3 * self.numbers.len()
    }

    fn are_times(&self) -> bool {
        let some = self.cells.iter().step_by(self.cells.len().div_ceil(60));
        4 * some.clone().filter(|cell| time::parse(cell).is_some()).count() >= 3 * some.count()
    }

    fn within(&self, least: f64, most: f64) -> bool {
        self.numbers.iter().all(|number| (least..=most).contains(number))
    }

    fn distinct(&self) -> usize {
        HashSet::<_>::from_iter(&self.cells).len()
    }

    fn have_one_length(&self) -> bool {
        self.cells.iter().all(|cell| cell.len() == self.cells[0].len())
    }

    /// Numbers that go up or down by one step, or start again: a scale, not amounts.
    fn are_steps(&self) -> bool {
        let steps = Vec::from_iter(self.numbers.windows(2).map(|pair| pair[1] - pair[0]));
        steps.len() > 1 && steps[0] != 0.0 && steps.iter().all(|step| (step - steps[0]).abs() < 1e-9)
    }

    pub fn kind(&self, name: &str, setting: &Setting) -> Kind {
        let words = Words::of(name);
        if self.cells.is_empty() {
            Kind::Empty
        } else if self.is_text()
            || (setting.is_first
                && self.words > 0
                && (self.words >= self.numbers.len() || !self.are_times() && !words.has(IDS)))
        {
            self.text_kind(&words)
        } else {
            // A column that is named by a number or a time is one of a series of measures.
            let is_in_series = !setting.is_first && (number::is_number(name) || time::parse(name).is_some());
            if is_in_series {
                return Kind::Measure;
            }
            self.key_kind(name, &words, setting).unwrap_or_else(|| self.quantity_kind(name, &words))
        }
    }

    fn text_kind(&self, words: &Words) -> Kind {
        let is_code = |cell: &&str| {
            let has_digits = cell.bytes().filter(u8::is_ascii_digit).count() > 2;
            !cell.contains(' ')
                && (has_digits || (cell.len() <= 3 && cell.bytes().all(|byte| byte.is_ascii_uppercase())))
        };
        if self.are_times() {
            Kind::Time
        } else if self.distinct() > 1
            && (words.ends_with(IDS)
                || words.ends_with("code key")
                || (self.have_one_length() && self.cells.iter().all(is_code) && self.distinct() == self.cells.len()))
        {
            Kind::Identifier
        } else {
            Kind::Category
        }
    }

    fn key_kind(&self, name: &str, words: &Words, setting: &Setting) -> Option<Kind> {
        let (count, distinct) = (self.cells.len(), self.distinct());
        let is_unnamed = name.is_empty() || name.starts_with("Unnamed: ") || name == "#";
        let is_ordered = self.numbers.is_sorted() || self.numbers.iter().rev().is_sorted();
        let are_years = self.are_whole && self.within(1500.0, 2200.0);
        let is_clock = [
            ("month mo monat mes", 12.0),
            ("quarter qtr", 4.0),
            ("week wk isoweek", 53.0),
            ("day dayofmonth dayofweek weekday dow", 31.0),
            ("hour hr", 24.0),
            ("minute", 59.0),
        ]
        .iter()
        .any(|&(names, most)| {
            words.is(names)
                && self.are_whole
                && self.within(0.0, most)
                && (setting.is_first || self.are_steps() || 2 * distinct <= count || is_ordered && count > 3)
        });
        let is_named_time = (are_years && words.has(YEARS))
            || (self.are_whole
                && words.has(TIMES)
                && self.have_one_length()
                && (self.cells[0].len() > 4 || are_years && words.len() == 1 && is_ordered)
                && self.are_times());
        let is_epoch = self.cells.iter().all(|cell| cell.len() > 8) && words.has(TIMES) && self.are_times();
        let is_http_status = count > 2
            && self.cells.contains(&"200")
            && self.cells.iter().all(|cell| HTTP_STATUSES.split(' ').any(|status| status == *cell));
        let is_padded = self.are_whole
            && self.have_one_length()
            && self.cells.iter().any(|cell| cell.len() > 1 && cell.starts_with('0'));
        let is_code = words.ends_with(CODES)
            && !words.has("of")
            && self.are_whole
            && (self.are_steps() && count > 3
                || (self.have_one_length()
                    && self.cells[0].len() > 2
                    && (words.len() > 1 || count > 4)
                    && !words.is("no")));
        // `ID` among `IA` and `IL` is Idaho: an id does not stand late, with values of any size.
        let is_id = (self.are_whole || words.is("zone"))
            && (words.ends_with(IDS) || words.has("postal zip iso fips"))
            && (!words.is("id")
                || setting.is_first
                || self.have_one_length() && distinct == count
                || (is_ordered && distinct == count && count > 3)
                || self.are_steps());
        Some(match () {
            () if is_named_time || is_clock || is_epoch => Kind::Time,
            () if setting.is_first
                && setting.has_header
                && setting.counts_rows
                && (is_unnamed || words.is("id index idx no n row key")) =>
            {
                Kind::Index
            }
            () if are_years
                && (setting.is_first
                    || !setting.has_header && distinct == 1 && count > 3 && self.within(1900.0, 2100.0)
                    || self.are_steps()
                        && count > 3
                        && distinct == count
                        && (self.numbers[1] - self.numbers[0]).abs() == 1.0) =>
            {
                Kind::Time
            }
            () if is_http_status && (!setting.has_header || words.has("code response http")) => Kind::Category,
            () if words.is("time t step round generation")
                && 2 * distinct <= count
                && self.are_whole
                && self.within(0.0, 1e4) =>
            {
                Kind::Time
            }
            () if words.has("easting northing")
                || (words.ends_with("x y")
                    && !self.are_whole
                    && !self.within(-1e4, 1e4)
                    && words.len() < 3
                    && self.have_one_length()) =>
            {
                Kind::Coordinate
            }
            () if words.has("status") && self.are_whole && self.within(0.0, 999.0) => Kind::Category,
            () if is_id || is_code || is_padded => Kind::Identifier,
            () if words.ends_with("latitude longitude")
                || (setting.has_both_coordinates && words.has("lat lon long lng")) =>
            {
                Kind::Coordinate
            }
            () if !setting.is_first => return None,
            () if (is_unnamed && setting.has_header)
                || words.is("key code no index label name year month week day hour age time date")
                || self.are_steps() =>
            {
                Kind::Category
            }
            () => return None,
        })
    }

    fn quantity_kind(&self, name: &str, words: &Words) -> Kind {
        let negatives = self.numbers.iter().filter(|&&number| number < 0.0).count();
        let is_mixed = negatives > 0 && self.numbers.iter().any(|&number| number > 0.0);
        let is_named_share = name.contains(['%', '‰'])
            || words.has("percap percapita capita expectancy")
            || words.is("lifeexp")
            || (words.has(SHARES)
                && (!self.are_whole
                    || words.len() > 1 && self.within(0.0, 100.0)
                    || words.has("pct percent percentage per")));
        if 2 * self.percents > self.numbers.len() || is_named_share {
            Kind::Share
        } else if words.has(DIFFERENCES) && (is_mixed || words.has("diff difference"))
            || (is_mixed && (words.has(MAYBE_SIGNED) || (negatives > 2 && 4 * negatives > self.numbers.len())))
        {
            Kind::Signed
        } else {
            Kind::Measure
        }
    }
}
