//! What the viewer knows and keeps up to date between keys.

pub(super) mod advisor;
pub(super) mod cursor;
pub(super) mod engine;
pub(super) mod history;
pub(super) mod mode;
mod preview;
pub(super) mod prompt;
