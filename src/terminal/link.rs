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
/// A terminal that has never answered by then is not asked again, unless its answer yet comes.
pub(super) const ANSWER_TIMEOUT: Duration = Duration::from_secs(2);

pub(super) struct Link {
    probes: bool,
    has_answered: bool,

    unprobed_bytes: usize,
    unanswered: usize,
    last_answer: Instant,
}

impl Link {
    pub fn new() -> Self {
        let probes = cfg!(unix) && std::env::var_os("SSH_TTY").is_some();
        Self {
            probes,
            has_answered: false,
            unprobed_bytes: 0,
            unanswered: 0,
            last_answer: Instant::now(),
        }
    }

    pub fn send(&mut self, codes: &str) -> io::Result<()> {
        self.unprobed_bytes += codes.len();
        if !self.probes || self.unprobed_bytes < BYTES_PER_PROBE || !modes::is_entered() {
            return modes::write(codes);
        }
        if self.unanswered == 0 {
            self.last_answer = Instant::now();
        }
        self.unprobed_bytes = 0;
        self.unanswered += 1;
        modes::write(&[codes, PROBE].concat())
    }

    pub fn note_answer(&mut self) {
        self.probes = true;
        self.has_answered = true;
        self.unanswered = self.unanswered.saturating_sub(1);
        self.last_answer = Instant::now();
    }

    /// Returns whether an answer is still to come, which the shell must not get.
    pub fn expects_answer(&self) -> bool {
        self.unanswered > 0 && self.last_answer.elapsed() < ANSWER_TIMEOUT
    }

    /// Returns whether more output must wait. During a stall one probe at a time is given up as
    /// lost, so that little piles up and nothing waits for good.
    pub fn is_full(&mut self) -> bool {
        if self.unanswered > 0 && !self.expects_answer() {
            let left = if self.has_answered {
                self.unanswered - 1
            } else {
                0
            };
            self.probes = self.has_answered;
            self.unanswered = left;
            self.last_answer = Instant::now();
        }
        self.unanswered >= MAX_UNANSWERED
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pacing_outlasts_a_stall_and_returns_with_a_late_answer() {
        let stalled = |has_answered: bool| {
            let last_answer = Instant::now() - ANSWER_TIMEOUT;
            let mut link = Link {
                probes: true,
                has_answered,
                unprobed_bytes: 0,
                unanswered: MAX_UNANSWERED,
                last_answer,
            };
            assert!(!link.is_full());
            link
        };
        assert_eq!(
            (stalled(true).probes, stalled(true).unanswered),
            (true, MAX_UNANSWERED - 1)
        );
        let mut silent = stalled(false);
        assert!(!silent.probes);
        silent.note_answer();
        assert!(silent.probes);
    }
}
