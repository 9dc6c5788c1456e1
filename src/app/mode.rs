//! What the next key goes to. The viewer is in exactly one mode.

use super::state::prompt::Prompt;
use crate::app::screen::overlay::Overlay;
use crate::app::state::cursor::Carried;

#[derive(Default)]
pub(in crate::app) enum Mode {
    #[default]
    Chart,
    /// The mouse holds a row.
    Dragging {
        has_moved: bool,
    },
    Carrying(Carried),
    /// `q` has asked whether to leave unsaved work.
    Leaving,
    Prompt(Prompt),
    Overlay(Box<dyn Overlay>),
}

impl Mode {
    pub fn overlay(&self) -> Option<&(dyn Overlay + 'static)> {
        if let Self::Overlay(overlay) = self {
            Some(&**overlay)
        } else {
            None
        }
    }

    /// Goes back to the chart if the test holds of the mode, and gives that mode.
    pub fn leave_if(&mut self, test: impl FnOnce(&Self) -> bool) -> Option<Self> {
        test(self).then(|| std::mem::take(self))
    }
}
