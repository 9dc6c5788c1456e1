//! What the viewer shows, and what opens over it.

pub(super) mod bars;
pub(super) mod canvas;
pub(super) mod compare;
pub(super) mod help;
pub(super) mod list;
mod numbers;
pub(super) mod overlay;
pub(super) mod pager;
pub(super) mod palette;
pub(super) mod prompt;
pub(super) mod tiles;
