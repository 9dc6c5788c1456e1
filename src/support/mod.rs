//! What every layer uses, and none owns.

pub(crate) mod shell;
pub(crate) mod stamp;
pub(crate) mod text;
pub(crate) mod threads;
