//! Keys and the mouse, reduced to what the screens tell apart.

#[cfg(unix)]
mod decode;
#[cfg(any(not(unix), test))]
#[cfg_attr(unix, expect(dead_code))]
mod events;
mod key;
#[cfg(unix)]
mod tty;

use ratatui::layout::Position;

#[cfg(not(unix))]
pub(super) use events::watch;
pub(crate) use key::{Arrow, Key};
#[cfg(unix)]
pub(super) use tty::watch;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Gesture {
    Key(Key),
    Mouse(Mouse, Position),
    Paste(String),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Mouse {
    Press,
    Drag,
    Release,
    Wheel(isize),
}
