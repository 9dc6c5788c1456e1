//! What the commands do.

pub(super) mod arrange;
pub(super) mod blocks;
pub(super) mod navigate;
pub(super) mod opening;
pub(super) mod ordering;
pub(super) mod recover;
pub(super) mod settings;
mod undo;
pub(super) mod write;
