//! What a sample proves about a table, with or without auto. Its results are promised, so they
//! change only to correct a fault.
//!
//! Each column gets one of the `roles`. The table is drawn as it is `written`, less the `columns`
//! and `totals` that are proved not to belong. `completion` settles what follows from a chart's
//! keys, and `review` what needs the whole file.

pub(super) mod columns;
pub(super) mod completion;
pub(super) mod contents;
pub(super) mod judged;
pub(super) mod review;
pub(super) mod roles;
pub(super) mod series;
pub(super) mod steps;
pub(super) mod subset;

pub(super) mod totals;
pub(super) mod trends;
pub(super) mod written;

pub(super) use judged::JudgedSample;
pub(crate) use roles::Role;
pub(super) use steps::fitting_step;
