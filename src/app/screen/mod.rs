//! What the viewer shows: the chart, or its numbers, and the bars under it.

pub mod bars;
pub mod canvas;
mod hints;
mod numbers;
