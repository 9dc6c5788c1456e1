//! What every layer uses, and none owns.

#[cfg(feature = "internals")]
pub mod internals;
pub(crate) mod shell;
pub(crate) mod stamp;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod text;
pub(crate) mod threads;
