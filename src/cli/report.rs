//! Standard error: errors, notices and progress.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, ProgressBar, ProgressFinish};

use super::theme::is_ascii_locale;
use crate::draw::ascii;
use crate::solve::control::{Control, Event};
use crate::source::Origin;
use crate::support::text::{percent, printable};
use crate::support::threads::lock;

/// Quicker work shows no progress.
const DELAY: Duration = Duration::from_millis(300);

pub(super) fn line(kind: &str, message: &str) {
    let message = printable(message);
    let message = if is_ascii_locale() {
        ascii::plain(&message).into()
    } else {
        message
    };
    // `eprintln!` would panic on a terminal that is gone.
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Returns the options spelt so that they mean the same when they are copied from this terminal.
pub(super) fn pasteable(options: &str) -> String {
    if is_ascii_locale() {
        crate::support::shell::in_ascii(options)
    } else {
        options.into()
    }
}

/// A line that appears on a terminal after `DELAY`, and is cleared when dropped.
struct Progress {
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    fn new() -> Self {
        Self {
            started: Instant::now(),
            bar: None,
        }
    }

    fn show(&mut self, message: impl FnOnce() -> String) {
        if self.started.elapsed() > DELAY {
            let new = || {
                let style = indicatif::ProgressStyle::default_spinner().tick_chars("|/-\\ ");
                ProgressBar::new_spinner()
                    .with_style(style)
                    .with_finish(ProgressFinish::AndClear)
            };
            let bar = self.bar.get_or_insert_with(new);
            bar.set_message(message());
            bar.tick();
        }
    }
}

struct Counted {
    source: Box<dyn Read>,
    bytes: u64,
    size: Option<u64>,
    progress: Progress,
    waiting: Option<Sender<()>>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.waiting = None;
        self.bytes += count as u64;
        let of = |size| format!(" of {}", HumanBytes(size));
        self.progress.show(|| {
            format!(
                "reading: {}{}",
                HumanBytes(self.bytes),
                self.size.map(of).unwrap_or_default()
            )
        });
        Ok(count)
    }
}

/// Says that a pipe is silent, unless what this gives is dropped within a second.
pub(super) fn waiting_for(origin: &Origin) -> Option<Sender<()>> {
    let (sender, silence) = origin.is_pipe().then(mpsc::channel::<()>)?;
    let remedy = if *origin == Origin::StandardInput {
        "; give a FILE, or end the input with Ctrl-D"
    } else {
        ""
    };
    let message = format!("waiting for input from {}{remedy}", origin.name());
    let say = move || {
        if silence.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
            line("notice", &message);
        }
    };
    crate::support::threads::spawn(say).ok().map(|()| sender)
}

pub(super) fn reading<'a>(
    source: Box<dyn Read>,
    size: Option<u64>,
    waiting: Option<Sender<()>>,
) -> crate::input::Bytes<'a> {
    Box::new(crate::input::InOrder(Counted {
        source,
        bytes: 0,
        size,
        progress: Progress::new(),
        waiting,
    }))
}

pub(super) fn solving<T>(work: impl FnOnce(&Control) -> T) -> T {
    if !io::stderr().is_terminal() {
        return work(&Control::default());
    }
    let state = Arc::new(Mutex::new((Progress::new(), String::new())));
    work(&Control::default().observed(move |event| {
        if let Event::Best { layout, .. } = event {
            lock(&state).1 = format!(", best excess {}", percent(layout().excess_ratio()));
        } else if let Some(words) = event.progress() {
            let (progress, best) = &mut *lock(&state);
            progress.show(|| format!("solving: {words}{best}"));
        }
    }))
}
