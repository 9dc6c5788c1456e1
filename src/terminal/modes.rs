//! Taking the terminal over and giving it back. Any thread may do either, at any time.

use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::terminal::{disable_raw_mode, enable_raw_mode};

use crate::support::threads::lock;

/// The alternate screen, no cursor, no wrapping, bracketed paste.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h";
/// The screen is cleared for a terminal that has no alternate one.
const LEAVE: &str = "\x1b[0m\x1b[2J\x1b[H\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";
struct Modes {
    /// False before the screen starts and after it ends, when a signal must not bring it back.
    is_wanted: bool,
    mouse: bool,
}

/// Whether the terminal is in our modes. It changes only under the lock of `MODES`.
static IS_ENTERED: AtomicBool = AtomicBool::new(false);
static MODES: Mutex<Modes> = Mutex::new(Modes {
    is_wanted: false,
    mouse: false,
});

pub(super) struct Restores;

impl Drop for Restores {
    fn drop(&mut self) {
        give_back();
    }
}

pub(super) fn take_over(mouse: bool) -> io::Result<Restores> {
    crate::support::threads::on_panic(|report| {
        give_back();
        report();
        // After a worker's panic the drawing thread would wait for ever.
        std::process::exit(101);
    });
    *lock(&MODES) = Modes {
        is_wanted: true,
        mouse,
    };
    let restores = Restores;
    enter().map(|()| restores)
}

pub(super) fn give_back() {
    lock(&MODES).is_wanted = false;
    leave();
}

pub(super) fn enter() -> io::Result<()> {
    let modes = lock(&MODES);
    if is_entered() || !modes.is_wanted {
        return Ok(());
    }
    enable_raw_mode()?;
    IS_ENTERED.store(true, Ordering::Relaxed);
    send(ENTER)?;
    if modes.mouse {
        capture_mouse(true)
    } else {
        Ok(())
    }
}

#[cfg(unix)]
fn capture_mouse(is_on: bool) -> io::Result<()> {
    // Presses and drags only: plain movement would wake us, and fill a slow line.
    send(if is_on {
        "\x1b[?1000h\x1b[?1002h\x1b[?1006h"
    } else {
        "\x1b[?1006l\x1b[?1002l\x1b[?1000l"
    })
}

#[cfg(not(unix))]
fn capture_mouse(is_on: bool) -> io::Result<()> {
    use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
    if is_on {
        crossterm::execute!(io::stdout(), EnableMouseCapture)
    } else {
        crossterm::execute!(io::stdout(), DisableMouseCapture)
    }
}

/// Returns whether the terminal is in our modes. It takes no lock, as a write to a slow terminal
/// holds that for long.
pub(super) fn is_entered() -> bool {
    IS_ENTERED.load(Ordering::Relaxed)
}

/// Returns whether this is the terminal's foreground job.
pub(super) fn is_in_front() -> bool {
    #[cfg(unix)]
    return rustix::termios::tcgetpgrp(io::stdout())
        .ok()
        .is_none_or(|group| group == rustix::process::getpgrp());
    #[cfg(not(unix))]
    true
}

/// Errors are dropped: the terminal may be gone, and with it anyone to tell.
pub(super) fn leave() {
    let modes = lock(&MODES);
    if IS_ENTERED.swap(false, Ordering::Relaxed) && is_in_front() {
        let _ = if modes.mouse {
            capture_mouse(false)
        } else {
            Ok(())
        }
        .and(send(LEAVE));
        let _ = disable_raw_mode();
    }
}

/// Writes a frame, unless the terminal has been given back.
pub(super) fn write(codes: &str) -> io::Result<()> {
    let _modes = lock(&MODES);
    if is_entered() && !codes.is_empty() {
        send(codes)
    } else {
        Ok(())
    }
}

fn send(codes: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(codes.as_bytes())?;
    out.flush()
}
