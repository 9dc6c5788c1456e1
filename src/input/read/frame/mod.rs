//! Where the table is among the records: its header, its rows, and what stands around them.

mod body;
mod header;
mod lines;
mod names;
mod tables;
mod top;

pub(crate) use body::Body;
pub(crate) use header::Header;
pub(crate) use header::unguarded;
pub(crate) use lines::PlainRows;
