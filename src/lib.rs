//! Lays a table out as a StreamTable (Espenant and Mondal): rows are stripes, columns are streams
//! that flow through them, and each cell's area is its value.
//!
//! Build a [`Table`] or [`read`] one, [`solve`] it, and take the geometry from the [`Layout`] or
//! draw it with a [`Chart`].
//!
//! ```
//! use streamtable::{Options, Solver, Table, solve};
//!
//! let table = Table::new(["Coffee", "Tea"], [("Oslo", [1.0, 3.0]), ("Lima", [2.0, 1.0])])?;
//!
//! // Rows of equal height leave a gap in the lighter one.
//! let layout = solve(&table, &Options::default())?.layout;
//! assert_eq!((layout.width(), layout.height()), (4.0, 2.0));
//! assert_eq!((layout.left(1, 1), layout.right(1, 1)), (3.0, 4.0));
//! assert_eq!(layout.measures().excess_area, 1.0);
//!
//! // The best heights close it, and no stream is split.
//! let mut options = Options::default();
//! options.solver = Solver::Optimal;
//! let best = solve(&table, &options)?;
//! assert!(best.proven && best.layout.measures().excess_ratio < 1e-9);
//! assert_eq!(best.layout.measures().splits, 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! All are on by default. With none, the solvers, the text readers, SVG and the widget remain.
//!
//! | Feature | Brings |
//! | --- | --- |
//! | `cli` | The binary: the viewer and the lessons |
//! | `parquet`, `workbooks`, `zstd` | Those formats. Only `zstd` needs a C compiler. |

// The shared layers hold helpers that only the binary or one format calls. The full build finds what nothing calls.
#![cfg_attr(
    not(all(feature = "cli", feature = "parquet", feature = "workbooks")),
    allow(dead_code, unused_imports)
)]

#[cfg(feature = "cli")]
mod app;
mod chart;
#[cfg(feature = "cli")]
mod cli;
mod draw;
#[cfg(feature = "cli")]
mod export;
#[cfg(feature = "cli")]
mod generate;
mod input;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod layout;
#[cfg(feature = "cli")]
mod learn;
mod order;
mod solution;
mod solve;
#[cfg(feature = "cli")]
mod source;
mod support;
mod svg;
mod table;
#[cfg(feature = "cli")]
mod task;
#[cfg(feature = "cli")]
mod terminal;
#[cfg(test)]
mod testing;
mod time;
#[cfg(feature = "cli")]
mod view;

pub use chart::Chart;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main;
pub use draw::Depth;
pub use input::{
    Aggregation, Decimal, Gaps, Loaded, Negative, ReadError, ReadOptions, Suffixes, read,
};
pub use layout::{Layout, Measures, Violation};
pub use solution::{Solution, solve};
pub use solve::SolveError;
pub use solve::options::{Heights, Options, Order, Solver};
pub use table::{Table, TableError};
pub use time::{DateOrder, Period, ShortDuration};
