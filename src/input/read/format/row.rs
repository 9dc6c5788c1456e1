//! The forms in which records reach a fold: one row at a time, or as whole columns.

use crate::input::Position;
use crate::input::read::cell::{Cell, CellType};
use crate::input::read::format::trimmed;

/// A record in any form: whole, or with only the cells that are wanted.
pub(crate) trait Row {
    /// Returns the cell's text, perhaps with space around it.
    fn padded(&self, column: usize) -> &str;

    /// Returns the first byte of that text. If it is blank, any byte that is no letter or digit.
    #[inline(always)]
    fn opening(&self, column: usize) -> u8 {
        self.padded(column).bytes().next().unwrap_or(0)
    }

    #[inline]
    fn kind(&self, _column: usize) -> CellType {
        CellType::Text
    }

    #[inline(always)]
    fn typed(&self, column: usize) -> Cell<'_> {
        Cell {
            text: trimmed(self.padded(column)),
            kind: self.kind(column),
        }
    }

    /// Returns the cell's value, if it is at hand as a number and needs no reading.
    #[inline]
    fn number(&self, _column: usize) -> Option<f64> {
        None
    }

    /// Returns the cell's place in its column's dictionary, which is the same for all the records
    /// of a block.
    #[inline]
    fn code(&self, _column: usize) -> Option<usize> {
        None
    }

    /// Returns where the record begins.
    fn position(&self) -> Position;

    #[inline]
    fn last_line(&self) -> u64 {
        self.position().line
    }
}

/// Some records of a format that stores columns.
pub(crate) trait Columns {
    /// Returns the records' places in the column's dictionary, if each has one.
    fn codes(&self, column: usize) -> Option<&[i32]>;
    /// Returns the column's dictionary, once it has been read, if it holds every cell of the whole
    /// block.
    fn dictionary(&self, column: usize) -> Option<&[Box<str>]>;

    /// Returns a record's text, which is blank for a null. A value of another type has none.
    fn text(&self, column: usize, record: usize) -> Option<&str>;

    /// Returns the records' values, if each is stored as a float.
    fn doubles(&self, column: usize) -> Option<&[f64]>;
    /// Returns the column's largest number in the whole block, if the file's statistics give it.
    fn largest(&self, column: usize) -> Option<f64>;
    /// Returns the column's first and last text in sorted order, if the statistics give them and
    /// show no null.
    fn bounds(&self, column: usize) -> Option<[&str; 2]>;
}

/// What takes records.
pub(crate) trait Sink {
    fn add(&mut self, record: &impl Row) -> Result<(), crate::input::ReadError>;

    /// Returns false if it can take these records without this column, which then need not be
    /// unpacked.
    fn needs(&mut self, _records: &impl Columns, _column: usize) -> bool {
        true
    }

    /// Takes as many as it can of the records from this one on, and says how many. The next must
    /// then be added.
    fn add_columns(&mut self, _records: &impl Columns, _from: usize) -> usize {
        0
    }
}
