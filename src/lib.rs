//! StreamTable layouts.
mod control;
mod draw;
mod export;
mod generate;
mod input;
mod layout;
mod options;
mod order;
mod solution;
mod solve;
mod source;
mod table;
#[cfg(test)]
mod testing;
mod text;
mod view;

pub use input::{Decimal, Loaded, ReadError, ReadOptions, read};
pub use layout::{Layout, Measures, Violation};
pub use options::{Heights, Options, Order, Solver};
pub use solution::{Solution, solve};
pub use solve::SolveError;
pub use table::{Table, TableError};
