//! What the first records show of each column.

mod kind;

use foldhash::{HashMap, HashSet};

pub(crate) use kind::Kind;

use self::kind::{Contents, Setting};
use super::cell::number;
use super::format::Record;
use super::frame::Header;
use super::words::Words;

/// How many records tell a column's kind, and how many cells all the columns' kinds.
const JUDGED_RECORDS: usize = 200;
const JUDGED_CELLS: usize = 200_000;

#[derive(Debug, Clone)]
pub(crate) struct Column {
    pub kind: Kind,
    pub is_numeric: bool,
    /// For a key, each record's value as a number, counted in the order they first appear.
    codes: Vec<u32>,
    pub distinct: usize,
    pub blanks: usize,
}

pub(super) struct Profile<'a> {
    pub header: &'a Header,
    pub columns: Vec<Column>,
    /// The sample's records that pass the filters.
    pub records: Vec<&'a Record>,
    /// Whether the sample holds all of the input.
    pub is_whole: bool,
}

impl<'a> Profile<'a> {
    pub fn new(header: &'a Header, sample: &'a [Record], is_whole: bool) -> Self {
        let judged = (JUDGED_CELLS / header.width()).clamp(10, JUDGED_RECORDS);
        // Runs of neighbours, and not every nth record, which could keep step with a repeating key.
        let stride = sample.len().div_ceil(judged).max(1);
        let some = Vec::from_iter(sample.chunks(10).step_by(stride).flatten());
        let is_named =
            |names: &str| (0..header.width().min(200)).any(|column| Words::of(header.given_name(column)).has(names));
        let has_both_coordinates = is_named("lat latitude") && is_named("lon long lng longitude");
        let counts_from =
            |start: usize| sample.iter().zip(start..).all(|(row, number)| row.cell(0).parse() == Ok(number));
        let column = |column: usize| {
            let cells = Contents::of(some.iter().map(|record| record.cell(column)));
            let typed = || some.iter().map(|record| record.typed(column));
            let (name, is_nested) =
                (Words::of(header.given_name(column)), typed().any(|cell| cell.kind == super::format::Type::Nested));
            let is_clock = column == 0 || !header.exists() || name.has("time start end stop begin at in out from to");
            let is_duration = super::cell::durations::Durations::of(typed()).is_some_and(|durations| {
                name.has("duration elapsed spent") || !durations.is_lettered && !(durations.may_be_clock && is_clock)
            });
            if is_duration || is_nested {
                let kind = if is_nested { Kind::Nested } else { Kind::Measure };
                return Column { kind, is_numeric: !is_nested, codes: Vec::new(), distinct: 0, blanks: 0 };
            }
            let setting = Setting {
                is_first: column == 0 && header.width() > 1,
                has_header: header.exists(),
                has_both_coordinates,
                counts_rows: column == 0 && (counts_from(0) || counts_from(1)),
            };
            Column {
                kind: cells.kind(header.given_name(column), &setting),
                is_numeric: !cells.is_text(),
                codes: Vec::new(),
                distinct: 0,
                blanks: 0,
            }
        };
        let mut profile = Self {
            header,
            columns: (0..header.width()).map(column).collect(),
            records: sample.iter().collect(),
            is_whole,
        };
        profile.count_keys();
        profile.find_shares_of_totals();
        profile
    }

    /// Whatever it is called, a column that is another scaled to 1 or to 100 is a share.
    fn find_shares_of_totals(&mut self) {
        let measures = self.of_kind(|kind| kind == Kind::Measure);
        if !(2..=8).contains(&measures.len()) || !(3..=JUDGED_RECORDS).contains(&self.records.len()) {
            return;
        }
        let numbers = |&column: &usize| {
            Vec::from_iter(self.records.iter().map(|record| number::rough(record.cell(column)).unwrap_or(0.0)))
        };
        let columns = Vec::from_iter(measures.iter().map(numbers).map(|values| (values.iter().sum::<f64>(), values)));
        let is_whole = |sum: f64| [1.0, 100.0].iter().any(|whole| (sum / whole - 1.0).abs() < 0.01);
        for (&column, (sum, values)) in measures.iter().zip(&columns).filter(|(_, (sum, _))| is_whole(*sum)) {
            // Among many rows every share is small, so only the digits that are written can excuse a difference.
            let decimals =
                |record: &&Record| record.cell(column).rsplit_once(['.', ',']).map_or(0, |(_, digits)| digits.len());
            let rounding = 0.1_f64.powi(self.records.iter().map(decimals).max().unwrap_or(0).min(20) as i32);
            let leeway = |value: f64| ((rounding + 0.01 * value) / sum).min(0.002);
            let is_scaled = |(total, counts): &(f64, Vec<f64>)| {
                !is_whole(*total)
                    && counts
                        .iter()
                        .zip(values)
                        .all(|(count, &value)| (count / total - value / sum).abs() < leeway(value))
            };
            if columns.iter().any(is_scaled) {
                self.columns[column].kind = Kind::Share;
            }
        }
    }

    /// Keeps the records that pass, unless none does.
    pub fn narrow(&mut self, passes: impl Fn(&Record) -> bool) {
        let kept = Vec::from_iter(self.records.iter().copied().filter(|record| passes(record)));
        if (1..self.records.len()).contains(&kept.len()) {
            self.records = kept;
            self.count_keys();
        }
    }

    pub fn set_kind(&mut self, column: usize, kind: Kind) {
        self.columns[column].kind = kind;
        self.count_keys();
    }

    fn count_keys(&mut self) {
        for (field, column) in self.columns.iter_mut().enumerate().filter(|(_, column)| column.kind.is_key()) {
            let mut codes = HashMap::<&str, u32>::default();
            column.codes = Vec::from_iter(self.records.iter().map(|record| {
                let next = codes.len() as u32;
                *codes.entry(record.cell(field)).or_insert(next)
            }));
            column.distinct = codes.len();
            column.blanks = self.records.iter().filter(|record| record.cell(field).is_empty()).count();
        }
    }

    pub fn name(&self, column: usize) -> Words {
        Words::of(self.header.given_name(column))
    }

    pub fn of_kind(&self, wanted: impl Fn(Kind) -> bool) -> Vec<usize> {
        (0..self.columns.len()).filter(|&column| wanted(self.columns[column].kind)).collect()
    }

    /// A key's values, in the order they first appear.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &'a str> {
        let mut seen = HashSet::default();
        self.records.iter().map(move |record| record.cell(column)).filter(move |cell| seen.insert(*cell))
    }

    /// How many different sets of values these keys take.
    pub fn distinct(&self, keys: &[usize]) -> usize {
        let mix =
            |mixed: u64, &code: &u32| (mixed ^ u64::from(code)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        let mixed = |record: usize| keys.iter().filter_map(|&key| self.columns[key].codes.get(record)).fold(1, mix);
        HashSet::from_iter((0..self.records.len()).map(mixed)).len()
    }

    pub fn is_unique(&self, keys: &[usize]) -> bool {
        self.distinct(keys) == self.records.len()
    }

    /// Whether each value of `key` goes with one value of `other`.
    pub fn determines(&self, key: usize, other: usize) -> bool {
        self.distinct(&[key, other]) == self.columns[key].distinct
    }
}
