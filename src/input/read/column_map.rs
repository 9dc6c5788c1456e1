//! How the columns of one file among several match those of the whole.

use super::cell::CellType;
use super::format::Row;
use crate::input::Position;

/// Where one file has the columns of the whole.
pub(crate) struct ColumnMap {
    /// The file's own column for each of the whole, except the last, which holds the file's name.
    pub(super) columns: Vec<Option<usize>>,
    pub(super) name: String,
    /// The type of each of the file's own columns, if the file has a decimal mark of its own.
    pub(super) types: Vec<CellType>,
}

/// A record of one file, by the columns of the whole.
pub(crate) struct MappedRow<'a> {
    pub record: &'a dyn Row,
    pub map: &'a ColumnMap,
}

impl MappedRow<'_> {
    fn own(&self, column: usize) -> Option<usize> {
        *self.map.columns.get(column)?
    }
}

impl Row for MappedRow<'_> {
    fn padded(&self, column: usize) -> &str {
        if column == self.map.columns.len() {
            &self.map.name
        } else {
            self.own(column).map_or("", |own| self.record.padded(own))
        }
    }

    fn kind(&self, column: usize) -> CellType {
        let Some(own) = self.own(column) else {
            return CellType::Text;
        };
        match self.record.kind(own) {
            CellType::Text => self.map.types.get(own).copied().unwrap_or_default(),
            kind => kind,
        }
    }

    fn number(&self, column: usize) -> Option<f64> {
        self.record.number(self.own(column)?)
    }

    fn position(&self) -> Position {
        self.record.position()
    }

    fn last_line(&self) -> u64 {
        self.record.last_line()
    }
}
