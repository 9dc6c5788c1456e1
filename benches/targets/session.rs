//! A viewer on a terminal of 200x50, driven by keys and timed by what its screen shows.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

pub struct Session {
    child: Box<dyn Child + Send + Sync>,
    reader: Box<dyn Read + Send>,
    writer: Box<dyn Write + Send>,
    screen: vt100::Parser,
    /// The start of the process, or the last keys.
    since: Instant,
    _terminal: Box<dyn MasterPty + Send>,
    _state: tempfile::TempDir,
}

impl Session {
    pub fn start(program: &str, arguments: &[&str]) -> Self {
        let pair = native_pty_system()
            .openpty(PtySize {
                rows: 50,
                cols: 200,
                ..PtySize::default()
            })
            .expect("a terminal");
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.env("TERM", "xterm-256color");
        command.env("LC_ALL", "C.UTF-8");
        // A viewer that is killed keeps its arrangement, and the next one would ask about it.
        let state = tempfile::tempdir().expect("a folder");
        command.env("XDG_STATE_HOME", state.path());
        let reader = pair.master.try_clone_reader().expect("output");
        let writer = pair.master.take_writer().expect("input");
        let since = Instant::now();
        let child = pair.slave.spawn_command(command).expect("the viewer");
        let [lines, columns] = [50, 200].map(|size| std::num::NonZero::new(size).expect("a size"));
        Self {
            child,
            reader,
            writer,
            screen: vt100::Parser::new(lines, columns, 0),
            since,
            _terminal: pair.master,
            _state: state,
        }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.since = Instant::now();
        self.writer.write_all(keys.as_bytes()).expect("the keys");
        self
    }

    pub fn text(&self) -> String {
        self.screen.screen().contents()
    }

    /// The time until the screen passes the test.
    pub fn until(&mut self, test: impl Fn(&str) -> bool) -> Duration {
        let mut chunk = vec![0; 1 << 16];
        while !test(&self.text()) {
            let count = self.reader.read(&mut chunk).unwrap_or(0);
            assert!(count > 0, "the viewer ended on:\n{}", self.text());
            self.screen.process(&chunk[..count]);
            // A program that asks what the terminal is must not be left to wait for the answer.
            if memchr::memmem::find(&chunk[..count], b"\x1b[c").is_some() {
                self.writer.write_all(b"\x1b[?62c").expect("an answer");
            }
        }
        self.since.elapsed()
    }

    pub fn sees(&mut self, words: &str) -> Duration {
        self.until(|screen| screen.contains(words))
    }

    /// The number after a name in one of Linux's files about the process.
    fn figure(&self, file: &str, name: &str) -> f64 {
        let text = self
            .child
            .process_id()
            .and_then(|id| std::fs::read_to_string(format!("/proc/{id}/{file}")).ok());
        text.and_then(|text| {
            text.split_once(name)?
                .1
                .split_whitespace()
                .next()?
                .parse()
                .ok()
        })
        .unwrap_or(f64::NAN)
    }

    /// What it has read so far, from any file.
    pub fn megabytes_read(&self) -> f64 {
        self.figure("io", "rchar:") / 1e6
    }

    /// Processor time so far.
    pub fn milliseconds_used(&self) -> f64 {
        let threads = self
            .child
            .process_id()
            .and_then(|id| std::fs::read_dir(format!("/proc/{id}/task")).ok());
        let name =
            |thread: std::fs::DirEntry| format!("task/{}/schedstat", thread.file_name().display());
        threads
            .into_iter()
            .flatten()
            .flatten()
            .map(|thread| self.figure(&name(thread), "") / 1e6)
            .sum()
    }

    pub fn peak_megabytes(&self) -> f64 {
        self.figure("status", "VmHWM:") * 1024.0 / 1e6
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
