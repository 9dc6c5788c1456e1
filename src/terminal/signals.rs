//! Signals, answered on a thread of their own so that no solver can delay them.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::Message;
use super::modes::{self, is_in_front};
use crate::support::threads::spawn;

const ENDING: [i32; 4] = [SIGTERM, SIGINT, SIGQUIT, SIGHUP];
/// How long a terminal that takes no output may delay the end.
const GRACE: Duration = Duration::from_millis(500);
/// How often a job in the background looks whether it is in front again; `fg` need not say so.
const BACKGROUND_INTERVAL: Duration = Duration::from_millis(100);

static IS_IN_BACKGROUND: AtomicBool = AtomicBool::new(false);

pub(super) fn watch(sender: Sender<Message>) -> io::Result<()> {
    let mut signals = Signals::new(ENDING.into_iter().chain([SIGTSTP, SIGCONT, SIGWINCH]))?;
    spawn(move || {
        for signal in signals.forever() {
            match signal {
                SIGWINCH => {
                    let _ = sender.send(Message::Redraw);
                }
                SIGTSTP if !has_shell() => {}
                SIGTSTP => {
                    modes::leave();
                    let _ = emulate_default_handler(SIGTSTP);
                }
                SIGCONT => resume(sender.clone()),
                _ => end(signal),
            }
        }
    })
}

/// Makes a signal that ends the program let any file that is being written finish first.
pub(crate) fn defer() {
    if let Ok(mut signals) = Signals::new(ENDING) {
        let _ = spawn(move || signals.forever().for_each(end));
    }
}

/// Returns whether a shell could resume the job. Such a shell gives each job a process group
/// of its own, so a job in the session leader's group has none.
fn has_shell() -> bool {
    getsid(None).is_ok_and(|session| session != getpgrp())
}

/// Takes the terminal back after a stop. In the background, touching the terminal would stop us
/// where no signal could end us.
fn resume(sender: Sender<Message>) {
    let take_over = move || {
        while !is_in_front() {
            thread::sleep(BACKGROUND_INTERVAL);
        }
        IS_IN_BACKGROUND.store(false, Ordering::Relaxed);
        // After a plain SIGSTOP the shell has changed the modes without our knowing.
        modes::leave();
        let _ = sender.send(modes::enter().map_or_else(Message::Failed, |()| Message::Redraw));
    };
    if is_in_front() {
        take_over();
    } else if !IS_IN_BACKGROUND.swap(true, Ordering::Relaxed) {
        modes::leave();
        let _ = spawn(take_over);
    }
}

pub(super) fn hang_up() {
    end(SIGHUP);
}

/// Dies of the signal, so that the shell can tell why.
fn end(signal: i32) {
    super::rescue();
    let _writing = crate::export::finish_writing();
    let _ = spawn(move || {
        // The program must die even if `give_back` blocks on a terminal that takes no output.
        thread::sleep(GRACE);
        let _ = crossterm::terminal::disable_raw_mode();
        let _ = emulate_default_handler(signal);
    });
    modes::give_back();
    let _ = emulate_default_handler(signal);
}

/// Stops for Ctrl-Z. The whole job stops, as it would outside raw mode, or the shell would go on
/// waiting.
pub(super) fn suspend() {
    if has_shell() {
        modes::leave();
        let _ = kill_current_process_group(Signal::TSTP);
    }
}
