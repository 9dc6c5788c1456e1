//! Taking the terminal over and giving it back. Any thread may do either, at any time.

use std::io::{self, Write};
use std::sync::Mutex;

use crossterm::terminal::{disable_raw_mode, enable_raw_mode};

use crate::task::lock;

/// The alternate screen, no cursor, no wrapping, bracketed paste.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h";
const LEAVE: &str = "\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";
/// Presses and drags only: plain movement would wake us, and fill a slow line.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1002l\x1b[?1000l";

struct Modes {
    /// False before the screen starts and after it ends, when a signal must not bring it back.
    is_wanted: bool,
    is_entered: bool,
    mouse: bool,
}

static MODES: Mutex<Modes> = Mutex::new(Modes { is_wanted: false, is_entered: false, mouse: false });

pub(super) struct Restores;

impl Drop for Restores {
    fn drop(&mut self) {
        give_back();
    }
}

pub(super) fn take_over(mouse: bool) -> io::Result<Restores> {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        report(panic);
        // After a worker's panic the drawing thread would wait for ever.
        std::process::exit(101);
    }));
    *lock(&MODES) = Modes { is_wanted: true, is_entered: false, mouse };
    let restores = Restores;
    enter().map(|()| restores)
}

pub(super) fn give_back() {
    lock(&MODES).is_wanted = false;
    leave();
}

pub(super) fn enter() -> io::Result<()> {
    let mut modes = lock(&MODES);
    if modes.is_entered || !modes.is_wanted {
        return Ok(());
    }
    enable_raw_mode()?;
    modes.is_entered = true;
    send(&[ENTER, if modes.mouse { MOUSE_ON } else { "" }].concat())
}

/// Errors are dropped: the terminal may be gone, and with it anyone to tell.
pub(super) fn leave() {
    let mut modes = lock(&MODES);
    if std::mem::take(&mut modes.is_entered) {
        let _ = send(&[if modes.mouse { MOUSE_OFF } else { "" }, LEAVE].concat());
        let _ = disable_raw_mode();
    }
}

/// Writes a frame, unless the terminal has been given back.
pub(super) fn write(codes: &str) -> io::Result<()> {
    let modes = lock(&MODES);
    if modes.is_entered && !codes.is_empty() { send(codes) } else { Ok(()) }
}

fn send(codes: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(codes.as_bytes())?;
    out.flush()
}
