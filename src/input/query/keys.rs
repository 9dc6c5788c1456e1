//! The distinct values of a key, in the order they first appear.

use foldhash::HashMap;

use super::Cut;
use crate::input::ReadError;
use crate::input::read::cell::format::ColumnFormat;
use crate::input::read::cell::{Cell, CellType};
use crate::input::read::format::{Row, trimmed};
use crate::input::read::frame::unguarded;
use crate::input::words::{Concept, Words};
use crate::table::Labels;
use crate::time::{self, DateOrder, Moment, Scope, Step};

pub(crate) const BLANK_KEY: &str = "(blank)";
pub(crate) const NO_TIME: &str = "(no time)";

/// Returns the label that a key is drawn under. Keys that look alike belong together.
pub(super) fn label(key: &str) -> std::borrow::Cow<'_, str> {
    let key = unguarded(key);
    if key.contains('\u{a0}') {
        key.replace('\u{a0}', " ").into()
    } else {
        key.into()
    }
}

/// A key of up to 16 bytes, as its length and two words that cover it, and its index.
#[derive(Clone, Copy, Default)]
struct Short {
    length: u32,
    index: u32,
    words: [u64; 2],
}

const SHORT_SLOTS: usize = 256;

#[inline(always)]
fn piece(key: &[u8], start: usize) -> Option<u64> {
    let bytes = key.get(start..)?.first_chunk()?;
    Some(u32::from_le_bytes(*bytes).into())
}

/// Returns two words that cover a key of up to 16 bytes.
#[inline(always)]
fn words(key: &[u8]) -> Option<[u64; 2]> {
    let length = key.len();
    match length {
        // Four pieces that may overlap cover each of these lengths, with no branch to mispredict.
        4..=16 => {
            let inset = length / 8 * 4;
            let first = piece(key, 0)? << 32 | piece(key, inset)?;
            let last = piece(key, length - 4)? << 32 | piece(key, length - 4 - inset)?;
            Some([first, last])
        }
        1..4 => {
            let first = u64::from(key[0]) << 8 | u64::from(key[length / 2]);
            Some([first, key[length - 1].into()])
        }
        _ => None,
    }
}

#[inline(always)]
fn slot([first, last]: [u64; 2]) -> usize {
    ((first ^ last.rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        >> (64 - SHORT_SLOTS.ilog2())) as usize
}

#[derive(Clone, Default)]
pub(super) struct Keys {
    /// The label of each key. For a period or a band it is the first value in it, as that is spelt.
    pub labels: Labels,
    by_text: HashMap<Box<str>, u32>,
    /// The latest two in each slot: comparing words is much quicker than looking texts up.
    recent: Vec<[Short; 2]>,
    /// The index of each code of a Parquet dictionary. Only a fold of one block is given such
    /// records.
    by_code: Vec<Option<u32>>,
    by_time: HashMap<Moment, u32>,
    last_time: Option<(Moment, u32)>,
    by_band: HashMap<i64, u32>,
    /// The band of each key that is one, by its index.
    bands: HashMap<u32, i64>,
    pub cut: Cut,
    pub format: ColumnFormat,
    /// Whether a value in a band was not whole.
    pub has_fractions: bool,
    /// How many values were blank, and how many were no time though one was needed.
    pub blanks: usize,
    pub timeless: usize,
}

impl Keys {
    pub fn new(cut: Cut, format: ColumnFormat) -> Self {
        Self {
            cut,
            format,
            ..Self::default()
        }
    }

    /// Returns empty keys that are cut in the same way.
    pub fn sibling(&self) -> Self {
        Self::new(self.cut.clone(), self.format.clone())
    }

    pub fn step(&self) -> Option<Step> {
        if let Cut::Period(step) = self.cut {
            Some(step)
        } else {
            None
        }
    }

    pub fn band(&self, index: usize) -> Option<i64> {
        self.bands.get(&(index as u32)).copied()
    }

    /// Refuses more bands than can be drawn, before they fill the memory.
    pub fn check_bands(&self) -> Result<(), ReadError> {
        match &self.cut {
            Cut::Bands(bands @ super::Bands::Width { .. }) => {
                bands.check([1, self.bands.len() as i64])
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn index_of_band(&mut self, band: i64, key: &str) -> u32 {
        *self.by_band.entry(band).or_insert_with(|| {
            let index = self.labels.len() as u32;
            self.labels.push(key);
            self.bands.insert(index, band);
            index
        })
    }

    #[inline(always)]
    pub fn index_in(&mut self, record: &impl Row, column: usize) -> u32 {
        let Some(code) = record.code(column) else {
            return self.index(record.padded(column), record.kind(column));
        };
        self.index_of_code(code)
            .unwrap_or_else(|| self.learn_code(code, record.padded(column)))
    }

    #[inline(always)]
    pub fn index_of_code(&self, code: usize) -> Option<u32> {
        *self.by_code.get(code)?
    }

    #[inline(never)]
    fn learn_code(&mut self, code: usize, key: &str) -> u32 {
        let counts = (self.blanks, self.timeless);
        let index = self.index(key, CellType::Text);
        // Blank and timeless keys are counted each time.
        if counts == (self.blanks, self.timeless) {
            self.by_code.resize(self.by_code.len().max(code + 1), None);
            self.by_code[code] = Some(index);
        }
        index
    }

    /// Returns the index of a key, which may have space around it.
    #[inline(always)]
    fn index(&mut self, key: &str, kind: CellType) -> u32 {
        if let Some(words) = words(key.as_bytes())
            && let Some(recent) = self.recent.get(slot(words))
        {
            for short in recent {
                if short.length as usize == key.len() && short.words == words {
                    return short.index;
                }
            }
        }
        self.look_up(key, kind)
    }

    #[inline(never)]
    fn look_up(&mut self, padded: &str, kind: CellType) -> u32 {
        let key = trimmed(padded);
        let index = match self.cut {
            _ if key.is_empty() => {
                self.blanks += 1;
                return self.index_of_text(BLANK_KEY);
            }
            Cut::Bands(ref bands)
                if let Ok(Some(value)) = self.format.comparable(Cell { text: key, kind }) =>
            {
                self.has_fractions |= value != value as i64 as f64;
                // Numbers seldom repeat, so they are not worth a place among the recent keys.
                return self.index_of_band(bands.index(value), key);
            }
            Cut::Whole | Cut::List(_) | Cut::Bands(_) => self.index_of_text(&label(key)),
            Cut::Period(step) if let Some(moment) = time::parse(key) => {
                self.index_of_time(moment.floor(step), key)
            }
            // `Total` in a column of times keeps its name, so that the detector of totals can find
            // it.
            Cut::Period(_) if Words::of(key).has(Concept::Total) => self.index_of_text(key),
            Cut::Period(_) => {
                self.timeless += 1;
                return self.index_of_text(NO_TIME);
            }
        };
        if let Some(words) = words(padded.as_bytes()) {
            self.recent.resize(SHORT_SLOTS, Default::default());
            let slot = &mut self.recent[slot(words)];
            *slot = [
                Short {
                    length: padded.len() as u32,
                    index,
                    words,
                },
                slot[0],
            ];
        }
        index
    }

    #[inline]
    fn index_of_time(&mut self, moment: Moment, key: &str) -> u32 {
        if let Some((_, index)) = self.last_time.filter(|(last, _)| *last == moment) {
            return index;
        }
        let index = *self.by_time.entry(moment).or_insert_with(|| {
            self.labels.push(key);
            self.labels.len() as u32 - 1
        });
        self.last_time = Some((moment, index));
        index
    }

    pub fn index_of_text(&mut self, key: &str) -> u32 {
        self.by_text.get(key).copied().unwrap_or_else(|| {
            self.by_text.insert(key.into(), self.labels.len() as u32);
            self.labels.push(key);
            self.labels.len() as u32 - 1
        })
    }

    /// Returns the index here of a key of `other`, whose periods must fit into ours.
    pub fn adopt(&mut self, other: &Self, index: usize) -> u32 {
        let label = other.labels.get(index);
        if let Some(band) = other.band(index) {
            self.index_of_band(band, label)
        } else if self.step().is_some() && ![BLANK_KEY, NO_TIME].contains(&label) {
            self.index(label, CellType::Text)
        } else {
            self.index_of_text(label)
        }
    }

    /// Returns two keys that differ only in case, accents or a full stop.
    pub fn look_alikes(&self) -> Option<(&str, &str)> {
        let mut plain = HashMap::default();
        self.labels.iter().take(2000).find_map(|label| {
            Some((
                plain.insert(
                    deunicode::deunicode(label)
                        .trim_end_matches(".0")
                        .trim_end_matches('.')
                        .to_lowercase(),
                    label,
                )?,
                label,
            ))
        })
    }
}

/// Returns the order to draw labels in: times by time, numbers by size if `sorts_numbers`, and
/// anything else as it came.
pub(super) fn order(
    labels: &Labels,
    sorts_numbers: bool,
    date_order: Option<DateOrder>,
) -> Result<Vec<usize>, ReadError> {
    let mut indices: Vec<_> = (0..labels.len()).collect();
    let number = |label: &str| {
        if label == BLANK_KEY {
            Some(f64::INFINITY)
        } else {
            label.parse().ok().filter(|number: &f64| number.is_finite())
        }
    };
    if sorts_numbers && let Some(numbers) = labels.iter().map(number).collect::<Option<Vec<f64>>>()
    {
        indices.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
    } else if let Some(moments) = time::of_labels(labels) {
        let sorted =
            time::sorted(labels, &moments, date_order).map_err(ReadError::ambiguous_dates)?;
        // A week may begin on Sunday, a year in October, and a night run past midnight.
        let goes_round = moments
            .iter()
            .all(|moment| moment.is_some_and(|moment| moment.scope != Scope::Calendar));
        let is_rotation = sorted.len() > 3
            && sorted
                .windows(2)
                .all(|pair| (pair[0] + 1) % sorted.len() == pair[1]);
        if !(goes_round && is_rotation) {
            indices = sorted;
        }
    }
    Ok(indices)
}
