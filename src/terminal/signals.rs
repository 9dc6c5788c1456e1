//! Signals and hang-ups, answered on threads of their own so that no solver can delay them.

use std::io;
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::process::{Signal, getpid, getsid, kill_current_process_group};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::{Message, modes};

/// How long a terminal that takes no output may delay the end.
const GRACE: Duration = Duration::from_millis(500);

pub(super) fn watch(sender: Sender<Message>) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGINT, SIGQUIT, SIGHUP, SIGTSTP, SIGCONT])?;
    thread::spawn(move || {
        for signal in signals.forever() {
            match signal {
                SIGTSTP => {
                    modes::leave();
                    let _ = emulate_default_handler(SIGTSTP);
                }
                SIGCONT => {
                    // After a plain SIGSTOP the shell has changed the modes without our knowing.
                    modes::leave();
                    let _ = sender.send(modes::enter().map_or_else(Message::Failed, |()| Message::Redraw));
                }
                _ => end(signal),
            }
        }
    });
    thread::spawn(wait_for_hang_up);
    Ok(())
}

/// SIGHUP goes to the session's leader, which need not pass it on.
fn wait_for_hang_up() {
    let terminal = io::stdout();
    let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
    while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
    if watched[0].revents().contains(PollFlags::HUP) {
        end(SIGHUP);
    }
}

/// Dies of the signal, so that the shell can tell why.
fn end(signal: i32) {
    thread::spawn(move || {
        thread::sleep(GRACE);
        let _ = crossterm::terminal::disable_raw_mode();
        emulate_default_handler(signal)
    });
    modes::give_back();
    let _ = emulate_default_handler(signal);
}

/// Ctrl-Z. The whole job stops, as it would outside raw mode, or the shell would go on waiting.
pub(super) fn suspend() {
    // Run straight from `ssh -t` there is no shell, and nobody could ever wake us.
    if getsid(None) == Ok(getpid()) && std::env::var_os("SSH_TTY").is_some() {
        return;
    }
    modes::leave();
    let _ = kill_current_process_group(Signal::TSTP);
}
