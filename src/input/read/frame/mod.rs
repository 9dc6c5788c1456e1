//! Where the table is among the records: its header, its rows, and what stands around them.

mod body;
mod header;
mod lines;
mod names;
mod tables;
mod top;

pub(in crate::input) use body::Body;
pub(crate) use header::Header;
pub(in crate::input) use header::unguarded;
pub(in crate::input) use lines::PlainRows;
