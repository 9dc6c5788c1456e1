//! A sheet's cells as records: merged cells filled in, stray notes set aside, and blocks side by
//! side parted.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Markup;
use crate::input::ReadError;
use crate::input::limits::check_size;
use crate::input::notice::{Notices, Rank};
use crate::input::read::cell::CellType;
use crate::input::read::cell::number;
use crate::input::read::format::Record;
use crate::support::text::{counted, quoted};

/// A row and a column, from 0.
pub(super) type Address = (u32, u32);

pub(super) struct Grid {
    cells: BTreeMap<Address, (String, CellType)>,
    markup: Markup,
}

/// What one column of the sheet holds.
#[derive(Clone, Copy, Default)]
struct ColumnCounts {
    index: u32,
    first_row: u32,
    texts: usize,
    numbers: usize,
}

/// Writes a cell's address, such as `F3`.
fn address((row, column): Address) -> String {
    let digits = std::iter::successors(Some(column), |&rest| (rest / 26).checked_sub(1));
    let letters: Vec<_> = digits
        .map(|rest| char::from(b'A' + (rest % 26) as u8))
        .collect();
    format!(
        "{}{}",
        String::from_iter(letters.into_iter().rev()),
        u64::from(row) + 1
    )
}

impl Grid {
    pub fn new(cells: Vec<(Address, String, CellType)>, markup: Markup) -> Self {
        let filled = cells
            .into_iter()
            .filter(|(_, text, _)| !text.trim().is_empty());
        Self {
            cells: filled
                .map(|(place, text, kind)| (place, (text, kind)))
                .collect(),
            markup,
        }
    }

    pub fn records(mut self, notices: &mut Notices) -> Result<Vec<Record>, ReadError> {
        for place in &self.markup.uncalculated {
            self.cells.remove(place);
        }
        let mut hidden = self.markup.hidden.iter().filter(|&&row| {
            self.cells
                .range((row, 0)..=(row, u32::MAX))
                .next()
                .is_some()
        });
        if let Some(first) = hidden.next() {
            let rows = counted(1 + hidden.count(), "hidden row");
            notices.add(
                Rank::Warning,
                format!(
                    "drew {rows} of the sheet too, from row {}; --drop leaves one out",
                    first + 1
                ),
            );
        }
        if let Some(&first) = self.markup.uncalculated.first() {
            let formulas = counted(self.markup.uncalculated.len(), "formula");
            let remedy = "open the workbook in a spreadsheet and save it";
            let fault = format!(
                "the sheet has {formulas} that were never calculated, from {}",
                address(first)
            );
            if !self.cells.values().any(|(_, kind)| *kind != CellType::Text) {
                return Err(ReadError::on_line(
                    u64::from(first.0) + 1,
                    format!("{fault}; {remedy}"),
                ));
            }
            notices.add(
                Rank::Warning,
                format!("{fault}, so those cells are blank; {remedy}"),
            );
        }
        self.fill_merged()?;
        let mut columns = self.columns();
        self.remove_notes(&mut columns, notices);
        let mut records = Vec::new();
        let mut fields = 0;
        for block in blocks(&columns) {
            self.add_block(block, &mut records, &mut fields)?;
        }
        Ok(records)
    }

    /// Copies a key that is merged down into each of its rows. An amount would be counted again, so
    /// it is not copied.
    fn fill_merged(&mut self) -> Result<(), ReadError> {
        let mut rows: Vec<_> = self.cells.keys().map(|place| place.0).collect();
        rows.dedup();
        let left = self.cells.keys().map(|place| place.1).min();
        let mut steps = 0_usize;
        for merged in &self.markup.merged {
            let is_key = |(text, kind): &&(String, CellType)| {
                *kind == CellType::Text || number::is_year(text) || Some(merged.start.1) == left
            };
            let Some(cell) = self.cells.get(&merged.start).filter(is_key).cloned() else {
                continue;
            };
            let below = rows[rows.partition_point(|&row| row <= merged.start.0)..].iter();
            for &row in below.take_while(|&&row| row <= merged.end.0) {
                steps += 1 + cell.0.len() / 20;
                check_size(steps.div_ceil(10), 10, 0, u64::from(row) + 1)?;
                self.cells
                    .entry((row, merged.start.1))
                    .or_insert_with(|| cell.clone());
            }
        }
        Ok(())
    }

    /// Returns the columns that hold anything, from the left.
    fn columns(&self) -> Vec<ColumnCounts> {
        let mut columns = BTreeMap::new();
        for (&(row, index), (text, kind)) in &self.cells {
            let column = columns.entry(index).or_insert(ColumnCounts {
                index,
                first_row: row,
                ..ColumnCounts::default()
            });
            let is_number = *kind != CellType::Text || number::is_number(text);
            if is_number {
                column.numbers += 1;
            } else {
                column.texts += 1;
            }
        }
        columns.into_values().collect()
    }

    /// Removes the columns at the right with a few words or figures, that have no name or stand
    /// apart.
    fn remove_notes(&mut self, columns: &mut Vec<ColumnCounts>, notices: &mut Notices) {
        let Some(fullest) = columns
            .iter()
            .copied()
            .max_by_key(|column| column.numbers + column.texts)
        else {
            return;
        };
        let first_number = self
            .cells
            .iter()
            .find(|(_, (_, kind))| *kind != CellType::Text)
            .map(|(place, _)| place.0);
        let few = ((fullest.numbers + fullest.texts) / 5).max(1);
        // A figure with its label, such as a total, stands apart and has no name above it.
        let apart = columns
            .chunk_by(|left, right| left.index + 1 == right.index)
            .skip(1)
            .last()
            .unwrap_or_default();
        let is_figure = |column: &ColumnCounts| {
            column.numbers + column.texts <= few.min(3) && Some(column.first_row) >= first_number
        };
        if apart.iter().all(is_figure) {
            columns.truncate(columns.len() - apart.len());
        }
        let is_note = |before: ColumnCounts, last: ColumnCounts| {
            let is_nameless = first_number.is_some_and(|row| last.first_row > row);
            let is_apart = first_number.is_some() && before.index + 1 < last.index;
            last.numbers == 0 && last.texts <= few && (is_apart || is_nameless)
                || last.texts == 0 && is_nameless && is_figure(&last)
        };
        while let [.., before, last] = columns[..]
            && is_note(before, last)
        {
            columns.pop();
        }
        let width = columns.last().map_or(0, |last| last.index + 1);
        let notes = Vec::from_iter(self.cells.extract_if(.., |place, _| place.1 >= width));
        if let Some((place, (text, _))) = notes.first() {
            let notes = counted(notes.len(), "note");
            let text = quoted(text);
            notices.add(
                Rank::Skipped,
                format!(
                    "skipped {notes} beside the table, from {text} in {}",
                    address(*place)
                ),
            );
        }
    }

    fn add_block(
        &self,
        columns: Range<u32>,
        records: &mut Vec<Record>,
        fields: &mut usize,
    ) -> Result<(), ReadError> {
        let first = records.len();
        let width = columns.len();
        for (&(row, column), (text, kind)) in self
            .cells
            .iter()
            .filter(|(place, _)| columns.contains(&place.1))
        {
            let line = u64::from(row) + 1;
            let last = records[first..].last().map(|last| last.line);
            if last != Some(line) {
                let starts_table = last.is_none() && first > 0;
                let follows_blank = last.is_some_and(|last| last + 1 < line);
                records.push(Record {
                    line,
                    last_line: line,
                    follows_blank,
                    starts_table,
                    is_typed: true,
                    ..Record::default()
                });
                *fields += width;
                check_size(fields.div_ceil(10), 10, 0, line)?;
            }
            let Some(Record { fields, .. }) = records.last_mut() else {
                continue;
            };
            fields.extend(std::iter::repeat_n(
                "",
                (column - columns.start) as usize - fields.len(),
            ));
            fields.push_typed(text, *kind);
        }
        // As in the sheet saved as text, a line of several cells is as wide as the table.
        for Record { fields, .. } in records[first..]
            .iter_mut()
            .filter(|record| record.fields.len() > 1)
        {
            fields.extend(std::iter::repeat_n("", width - fields.len()));
        }
        Ok(())
    }
}

/// Returns the columns of each table. An empty column parts two tables if each has labels of its
/// own; else it only spaces one out.
fn blocks(columns: &[ColumnCounts]) -> Vec<Range<u32>> {
    const MOST_BLOCKS: usize = 100;
    let mut blocks: Vec<Range<u32>> = Vec::new();
    let mut has_numbers = false;
    for run in columns.chunk_by(|left, right| left.index + 1 == right.index) {
        let is_table = run[0].texts > run[0].numbers.max(1)
            && run[1..].iter().any(|column| column.numbers > column.texts);
        let end = run[run.len() - 1].index + 1;
        let is_new = has_numbers && is_table && blocks.len() < MOST_BLOCKS;
        match blocks.last_mut() {
            Some(last) if !is_new => last.end = end,
            _ => blocks.push(run[0].index..end),
        }
        has_numbers |= run.iter().any(|column| column.numbers > column.texts);
    }
    blocks
}
