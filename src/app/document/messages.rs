//! What the document has to tell the user: a message, and the last action with its figures.

use crate::layout::Measures;
use crate::table::Dimension;
use crate::view::Scene;

/// A message takes the place of the selected cell's line until the next key.
pub enum Message {
    Note(String),
    Alert(String),
    /// The weightiest notice about the input, and where to find the rest.
    Notices,
    /// What the solver that has just been switched to does.
    Solver,
}

/// The last action, for the status bar.
pub struct LastAction {
    pub what: String,
    /// The figures before the action. They are dropped once more input has come, as that is another
    /// table.
    pub before: Option<Figures>,
    /// Whether it put the rows in another order, or the streams.
    pub moved: Option<Dimension>,
    pub has_switched_solver: bool,
}

#[derive(Clone, Copy)]
pub struct Figures {
    pub measures: Measures,
    pub mismatch: [f64; 2],
}

impl Figures {
    pub(super) fn of(scene: &Scene) -> Self {
        Self {
            measures: scene.measures,
            mismatch: scene.mismatch,
        }
    }
}
