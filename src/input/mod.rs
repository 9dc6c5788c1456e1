//! Bytes to a [`Table`], with seeing, deciding and doing kept apart.
//!
//! ```text
//! bytes → typed cells → a sample → roles and totals → charts, ranked → cells folded → table
//!         read                     plain              suggest          query
//! ```

mod countries;
mod error;
#[cfg(feature = "cli")]
mod explore;
pub(crate) mod limits;
mod list;
mod listing;
mod loss;
mod notice;
mod omission;
mod options;
mod pass;
mod plain;
mod position;
mod query;
mod read;
mod suggest;
mod survey;
mod table_names;
#[cfg(test)]
mod tests;
mod total_sieve;
mod words;

use std::io::Read;

pub use error::ReadError;
#[cfg(feature = "cli")]
pub(crate) use explore::{
    choices::{Choice, Taken, Topic},
    editing::RecipeEdit,
    fixes,
    opening::ChartCell,
    picks::{Picks, Side},
};
pub(crate) use list::{is_listed, names_in, written as written_list};
pub(crate) use listing::list_records;
pub(crate) use loss::loss;
pub(crate) use notice::{Notice, Notices, Override, Rank};
pub use options::{Decimal, Negative, ReadOptions, Suffixes};
pub(crate) use pass::{ReadFailure, Reading, Watcher, read as read_watched, spread, survey};
pub(crate) use position::Position;
pub use query::{Aggregation, Gaps};
pub(crate) use query::{Cut, Recipe};
pub(crate) use read::format::{is_cut_view, is_saved_view};
pub(crate) use read::index::Index;
pub(crate) use read::input::{Bytes, InOrder, Input, Peeked, Source};
pub(crate) use survey::Survey;
pub(crate) use table_names::table_reference;

use crate::table::Table;

/// A table, and what had to be guessed to read it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The table.
    pub table: Table,
    /// One sentence for each guess that dropped or reinterpreted data. Those that change the chart
    /// most come first. Show them to the user.
    pub notices: Vec<String>,
}

/// Reads a table in any of the usual text encodings, dialects and number formats.
///
/// ```
/// let text = "City;Coffee;Tea\nOslo;1.250,5;3\nLima;2;N/A\n";
/// let loaded = streamtable::read(text.as_bytes(), &Default::default())?;
/// assert_eq!(loaded.table.value(0, 0), 1250.5);
/// assert!(loaded.notices.iter().any(|notice| notice.contains("as zero")));
/// # Ok::<(), streamtable::ReadError>(())
/// ```
///
/// # Errors
/// If the input is no table, is too large, holds a value that cannot be an area, or can be read
/// in two ways. The message names the place and the remedy.
pub fn read(source: impl Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let Reading { table, notices, .. } =
        pass::read(Input::of(source), options, &mut ()).map_err(|refusal| refusal.error)?;
    Ok(Loaded {
        table,
        notices: notices.iter().map(|notice| notice.text.clone()).collect(),
    })
}
