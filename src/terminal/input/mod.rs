//! Keys and the mouse, reduced to what the screens tell apart.

#[cfg(unix)]
mod decode;
#[cfg(any(not(unix), test))]
#[cfg_attr(unix, expect(dead_code))]
mod events;
#[cfg(unix)]
mod tty;

use ratatui::layout::Position;

#[cfg(not(unix))]
pub(super) use events::watch;
#[cfg(unix)]
pub(super) use tty::watch;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Input {
    /// A character, or a name as the help shows it: `Enter`, `Ctrl-R`, `Shift-Up`.
    Key(String),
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
