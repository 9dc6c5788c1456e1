//! Bytes to typed cells: `format` gives records, `frame` finds the table among them, and `cell`
//! reads values.

pub(super) mod cell;
pub(super) mod column_map;
mod decimal_marks;
pub(super) mod files;
pub(super) mod format;
pub(super) mod frame;
pub(super) mod index;
pub(super) mod input;
pub(super) mod sample;
pub(super) mod skips;
pub(super) mod split_date;
pub(super) mod tools;
