//! Whether the terminal has fallen behind with what it was sent.
//!
//! A terminal on this machine holds a write up when it is behind. Over SSH the server takes any
//! amount at once, so the terminal is asked to confirm what it has got.

use std::io;
use std::time::{Duration, Instant};

use super::modes;

/// Asks for the terminal's status, which it answers once it has drawn all that came before.
const PROBE: &str = "\x1b[5n";
const BYTES_PER_PROBE: usize = 4096;
const MAX_UNANSWERED: usize = 3;
/// A terminal that has not answered by then is taken not to answer at all.
pub(super) const PATIENCE: Duration = Duration::from_secs(2);

pub(super) struct Link {
    probes: bool,
    unprobed_bytes: usize,
    unanswered: usize,
    last_answer: Instant,
}

impl Link {
    pub fn new() -> Self {
        let probes = cfg!(unix) && std::env::var_os("SSH_TTY").is_some();
        Self { probes, unprobed_bytes: 0, unanswered: 0, last_answer: Instant::now() }
    }

    pub fn send(&mut self, codes: &str) -> io::Result<()> {
        self.unprobed_bytes += codes.len();
        if !self.probes || self.unprobed_bytes < BYTES_PER_PROBE || !modes::is_entered() {
            return modes::write(codes);
        }
        if self.unanswered == 0 {
            self.last_answer = Instant::now();
        }
        (self.unprobed_bytes, self.unanswered) = (0, self.unanswered + 1);
        modes::write(&[codes, PROBE].concat())
    }

    pub fn note_answer(&mut self) {
        (self.unanswered, self.last_answer) = (self.unanswered.saturating_sub(1), Instant::now());
    }

    /// Whether an answer is still to come, which the shell must not get.
    pub fn expects_answer(&mut self) -> bool {
        if self.unanswered > 0 && self.last_answer.elapsed() >= PATIENCE {
            (self.probes, self.unanswered) = (false, 0);
        }
        self.unanswered > 0
    }

    pub fn is_full(&mut self) -> bool {
        self.expects_answer() && self.unanswered >= MAX_UNANSWERED
    }
}
