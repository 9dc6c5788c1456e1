//! What the commands do. Each is a function of the document, and of the reader if it needs one.

pub mod arrange;
pub mod charts;
pub mod heights;
pub mod history;
pub mod marks;
pub mod navigate;
pub mod ordering;
pub mod solvers;
