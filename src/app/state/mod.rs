//! What the viewer keeps between keys. Nothing here knows the `App`, its screen or its commands.

pub(super) mod advisor;
pub(super) mod cursor;
pub(super) mod data;
pub(super) mod engine;
pub(super) mod history;
mod preview;
pub(super) mod prompt;
