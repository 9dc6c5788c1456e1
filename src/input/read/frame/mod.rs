//! Where the table is among the records: its header, its rows, and what stands around them.

mod body;
mod header;
mod names;
mod tables;
mod top;

pub(in crate::input) use body::{Body, PlainRows, is_plain_row};
pub(crate) use header::Header;
pub(in crate::input) use header::unguarded;
