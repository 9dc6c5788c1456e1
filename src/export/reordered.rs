//! The input's own bytes, with only its records moved.

use std::io::{self, Write};
use std::ops::Range;

use crate::input::{self, Input, ReadOptions, Watcher};
use crate::view::View;

struct Tracer;

impl Watcher for Tracer {
    fn traces(&self) -> bool {
        true
    }
}

/// A file, and where in it each row of a view stands.
pub(crate) struct Reordered {
    bytes: Vec<u8>,
    /// Each row's record, or `None` for a row that is no record.
    records: Vec<Option<Range<usize>>>,
    /// The byte offset and line number of each subtotal or parent that is not drawn.
    totals: Vec<(usize, u64)>,
}

impl Reordered {
    /// Fails with the reason if the view's rows are not the records that these bytes hold.
    pub fn of(bytes: Vec<u8>, options: &ReadOptions, view: &View) -> Result<Self, String> {
        let changed = || "the file has changed since it was read".to_owned();
        let reading = input::read_watched(Input::of(&bytes[..]), options, &mut Tracer)
            .map_err(|_| changed())?;
        let spans = match reading.spans {
            _ if view.transposed || reading.survey.recipe.transpose => {
                return Err("the table is turned, so its rows are not the file's records".into());
            }
            _ if reading.table != *view.source() => return Err(changed()),
            Some(spans) => spans,
            None if reading.survey.recipe.merges_rows() => {
                return Err("the rows are sums, not the file's records".into());
            }
            None => {
                return Err(
                    "a workbook, a packed file or a JSON array has no lines of its own to move"
                        .into(),
                );
            }
        };
        let lines = lines(&bytes);
        let line = |number: u64| lines.get(number as usize - 1);
        let records = spans.iter().map(|span| {
            // `Some(None)` is a row that is no record. `None` means that its lines are gone from
            // the file.
            span.map_or(Some(None), |[first, last]| {
                Some(Some(line(first)?.start..line(last)?.end))
            })
        });
        // The records that only a reading with totals finds are the undrawn subtotals and parents.
        let with_totals = ReadOptions {
            keep_totals: true,
            drop: options.drop.clone(),
            ..reading.survey.options(&reading.survey.recipe)
        };
        let all = input::read_watched(Input::of(&bytes[..]), &with_totals, &mut Tracer)
            .ok()
            .and_then(|all| all.spans);
        let drawn = foldhash::HashSet::from_iter(&spans);
        let totals = all
            .iter()
            .flatten()
            .filter(|span| !drawn.contains(span))
            .flatten();
        let mut totals: Vec<_> = totals
            .filter_map(|&[first, _]| Some((line(first)?.start, first)))
            .collect();
        totals.sort_unstable();
        Ok(Self {
            records: records.collect::<Option<_>>().ok_or_else(changed)?,
            totals,
            bytes,
        })
    }

    /// Returns, for each row that is a record, the row whose place in the file it takes.
    fn moves<'a>(&'a self, view: &'a View) -> impl Iterator<Item = (usize, usize)> + 'a {
        let is_record = |row: &usize| self.records[*row].is_some();
        view.rows
            .order
            .iter()
            .copied()
            .filter(is_record)
            .zip((0..self.records.len()).filter(is_record))
    }

    /// Returns each row's place once the file is written.
    pub fn places(&self, view: &View) -> Vec<usize> {
        let mut places: Vec<_> = (0..self.records.len()).collect();
        for (row, place) in self.moves(view) {
            places[row] = place;
        }
        places
    }

    /// Refuses an order that would put a row under another subtotal or parent.
    pub fn check(&self, view: &View) -> Result<(), String> {
        if view.rows.order.len() != self.records.len() {
            return Err("the file has changed since it was read".into());
        }
        let group = |row: usize| {
            let start = self.records[row].as_ref().map_or(0, |record| record.start);
            self.totals.partition_point(|&(total, _)| total < start)
        };
        match self
            .moves(view)
            .find(|&(row, place)| group(row) != group(place))
        {
            Some((row, place)) => Err(format!(
                "{} would move past the subtotal or parent on line {}, and so into another group; \
                 move rows within their groups, or draw those lines too with --keep-totals",
                crate::support::text::quoted(view.row_labels().get(row)),
                self.totals[group(row).min(group(place))].1
            )),
            None => Ok(()),
        }
    }

    /// Writes the file with its rows moved. Line endings, and all that is not a row, stay where
    /// they are.
    pub fn write(&self, out: &mut dyn Write, view: &View) -> io::Result<()> {
        self.check(view).map_err(io::Error::other)?;
        let mut written = 0;
        let moved = view
            .rows
            .order
            .iter()
            .filter_map(|&row| self.records[row].clone());
        for (place, record) in self.records.iter().flatten().zip(moved) {
            out.write_all(&self.bytes[written..place.start])?;
            out.write_all(&self.bytes[record])?;
            written = place.end;
        }
        out.write_all(&self.bytes[written..])
    }
}

/// Returns each line without its ending, numbered as the reader does.
fn lines(bytes: &[u8]) -> Vec<Range<usize>> {
    // Zero bytes mean UTF-16. ASCII has them at even offsets if it is big-endian, and else at odd
    // ones.
    let zeros = |side: usize| {
        bytes
            .iter()
            .skip(side)
            .step_by(2)
            .take(4096)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let size = if zeros(0) + zeros(1) > 0 { 2 } else { 1 };
    let is_big_endian =
        bytes.starts_with(b"\xfe\xff") || (zeros(0) > zeros(1) && !bytes.starts_with(b"\xff\xfe"));
    let unit = |at: usize| match *bytes.get(at..at + size)? {
        [high, low] if is_big_endian => Some(u16::from_be_bytes([high, low])),
        [low, high] => Some(u16::from_le_bytes([low, high])),
        ref byte => Some(byte[0].into()),
    };
    let mark = encoding_rs::Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
    let mut lines = Vec::new();
    let mut start = mark;
    let mut at = mark;
    while let Some(character) = unit(at) {
        if matches!(character, 0x0a | 0x0d) {
            lines.push(start..at);
            at += if character == 0x0d && unit(at + size) == Some(0x0a) {
                size
            } else {
                0
            };
            start = at + size;
        }
        at += size;
    }
    // DOS programs mark the end of a file with Ctrl-Z.
    while at > start && unit(at - size) == Some(0x1a) {
        at -= size;
    }
    lines.push(start..at);
    lines
}
