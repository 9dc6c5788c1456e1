//! The states of the input. The first bad record on live input starts the reading again with
//! `--skip-bad`.

use crate::source::ReadTask;

/// Why the input is being read, which decides what is done with the result.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// The first table is wanted, or the rest of one that is partly drawn.
    Follow,
    /// The options have changed as an undo step, which is taken back if they give no table.
    Change,
    /// `A` has switched auto, which the layout has followed already.
    Switch,
    /// The user has pressed `r`. `is_insistent` accepts a file even if it looks half-written.
    Reload { is_insistent: bool },
    /// A watched file has changed.
    Watch { is_append: bool },
    /// The viewer itself has written the file, with the rows in the order they are drawn.
    Rewritten,
}

/// What a reading does, by its purpose.
#[derive(Clone, Copy, Default)]
pub(super) struct Rules {
    /// Partial tables are drawn on the way. Otherwise the last good chart stays until the end, and
    /// after a failure.
    pub is_gradual: bool,
    /// The table is of other options, so the view is fitted to it anew.
    pub recasts: bool,
    /// The screen says that the file was read again.
    pub is_announced: bool,
    /// The user asked for it, so nothing that is remembered is trusted, and every failure is told.
    pub is_asked: bool,
    /// Whether an unfinished last line is left out, if the purpose decides that.
    pub whole_lines: Option<bool>,
}

impl Purpose {
    pub fn rules(self) -> Rules {
        let none = Rules::default();
        match self {
            Self::Follow => Rules {
                is_gradual: true,
                ..none
            },
            Self::Change | Self::Switch => Rules {
                is_gradual: true,
                recasts: true,
                ..none
            },
            Self::Reload { is_insistent } => Rules {
                is_announced: true,
                is_asked: true,
                whole_lines: is_insistent.then_some(false),
                ..none
            },
            Self::Watch { is_append: true } => Rules {
                whole_lines: Some(true),
                ..none
            },
            Self::Watch { is_append: false } => Rules {
                is_announced: true,
                ..none
            },
            Self::Rewritten => none,
        }
    }
}

pub(super) enum ReadState {
    /// A read task is running. On a pipe that stays open, it never ends.
    Reading(ReadTask, Purpose),
    /// It goes on, but what has come so far gives no chart, for this reason.
    Stalled(ReadTask, Purpose, String),
    /// The chart is all of the input, until a watched file changes.
    Complete,
    /// No more is read, for this reason. Any chart is the last good one.
    Stopped(String),
}

impl ReadState {
    pub fn task(&self) -> Option<(&ReadTask, Purpose)> {
        match self {
            Self::Reading(task, purpose) | Self::Stalled(task, purpose, _) => {
                Some((task, *purpose))
            }
            Self::Complete | Self::Stopped(_) => None,
        }
    }

    pub fn fault(&self) -> Option<&str> {
        if let Self::Stalled(.., why) | Self::Stopped(why) = self {
            Some(why)
        } else {
            None
        }
    }

    /// Follows an update from the read task. That is its last if `is_done`, and has a `fault` if it
    /// gave no chart.
    pub fn advance(&mut self, is_done: bool, fault: Option<String>) {
        let task = match std::mem::replace(self, Self::Complete) {
            Self::Reading(task, purpose) | Self::Stalled(task, purpose, _) if !is_done => {
                Some((task, purpose))
            }
            _ => None,
        };
        *self = match (task, fault) {
            (Some((task, _)), None) => Self::Reading(task, Purpose::Follow),
            (Some((task, purpose)), Some(why)) => Self::Stalled(task, purpose, why),
            (None, None) => Self::Complete,
            (None, Some(why)) => Self::Stopped(why),
        }
    }
}
