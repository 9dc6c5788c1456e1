//! Reading the terminal's bytes, on a thread of their own.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::{AsFd, AsRawFd};
use std::sync::mpsc::Sender;
use std::time::Duration;

use filedescriptor::{POLLIN, pollfd};

use super::decode::Decoder;
use crate::terminal::{Message, modes, signals};

const AWAY_INTERVAL: Duration = Duration::from_millis(50);

pub(in crate::terminal) fn watch(sender: Sender<Message>) -> io::Result<()> {
    let mut tty = if io::stdin().is_terminal() {
        io::stdin().as_fd().try_clone_to_owned()?.into()
    } else {
        File::open("/dev/tty")?
    };
    crate::support::threads::spawn(move || {
        let mut decoder = Decoder::default();
        let is_tmux = |term: String| term.starts_with("tmux");
        decoder.joins_escape =
            std::env::var_os("TMUX").is_some() || std::env::var("TERM").is_ok_and(is_tmux);
        while let Some(messages) = next(&mut tty, &mut decoder) {
            if messages
                .into_iter()
                .any(|message| sender.send(message).is_err())
            {
                return;
            }
        }
        // SIGHUP goes to the session's leader, which need not pass it on.
        signals::hang_up();
    })
}

/// Waits for the next input. Returns `None` once the terminal is gone.
fn next(tty: &mut File, decoder: &mut Decoder) -> Option<Vec<Message>> {
    let timeout = decoder.patience();
    // This `poll` is `select` on macOS, whose own does not work on terminals.
    match filedescriptor::poll(
        &mut [pollfd {
            fd: tty.as_raw_fd(),
            events: POLLIN,
            revents: 0,
        }],
        timeout,
    ) {
        Ok(0) => return Some(Vec::from_iter(decoder.give_up())),
        Ok(_) if modes::is_entered() => {}
        Err(filedescriptor::Error::Poll(error) | filedescriptor::Error::Io(error))
            if error.kind() == io::ErrorKind::Interrupted =>
        {
            return Some(Vec::new());
        }
        // What is typed while the shell has the terminal is the shell's.
        _ => {
            std::thread::sleep(AWAY_INTERVAL);
            return tty.is_terminal().then(Vec::new);
        }
    }
    let mut bytes = [0; 4096];
    match tty.read(&mut bytes) {
        Ok(count @ 1..) => Some(decoder.feed(&bytes[..count])),
        Err(error)
            if matches!(
                error.kind(),
                io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock
            ) =>
        {
            Some(Vec::new())
        }
        _ => None,
    }
}
