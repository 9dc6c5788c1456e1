//! A pseudo-terminal with an emulator behind it.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process, kill_process_group};

/// After this long the program is killed, which ends a failing test's wait.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    emulator: vt100::Parser,
    pub output: Vec<u8>,
    master: Box<dyn MasterPty + Send>,
    reader: Box<dyn Read + Send>,
    writer: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    first_modes: String,
    watchdog: Sender<()>,
    _state: tempfile::TempDir,
}

fn side(length: u16) -> NonZeroU16 {
    NonZeroU16::new(length).unwrap()
}

impl Terminal {
    /// Runs a shell script at 80x24, in which `$ST` is the binary.
    pub fn run(script: &str) -> Self {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", script]);
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        for name in ["COLORTERM", "NO_COLOR", "SSH_TTY", "WT_SESSION", "ENV"] {
            command.env_remove(name);
        }
        for (name, value) in [
            ("ST", env!("CARGO_BIN_EXE_streamtable")),
            ("TERM", "xterm-256color"),
            ("LC_ALL", "C.UTF-8"),
        ] {
            command.env(name, value);
        }
        let state = tempfile::tempdir().unwrap();
        command.env("XDG_STATE_HOME", state.path());
        let first_modes = format!("{:?}", pair.master.get_termios());
        let child = pair.slave.spawn_command(command).unwrap();
        let pid = pid(&*child);
        let (watchdog, alarm) = mpsc::channel();
        std::thread::spawn(move || {
            if alarm.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                let _ = kill_process_group(pid, Signal::KILL);
            }
        });
        let reader = pair.master.try_clone_reader().unwrap();
        let writer = pair.master.take_writer().unwrap();
        let emulator = vt100::Parser::new(side(24), side(80), 0);
        Self {
            emulator,
            output: Vec::new(),
            master: pair.master,
            reader,
            writer,
            child,
            first_modes,
            watchdog,
            _state: state,
        }
    }

    /// The viewer, once its first frame is whole.
    pub fn view(arguments: &str) -> Self {
        let mut terminal = Self::run(&format!("exec \"$ST\" {arguments}"));
        terminal.sees("? help");
        terminal
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    pub fn text(&self) -> String {
        Vec::from_iter(self.screen().rows(0, self.screen().size().1.get())).join("\n")
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.writer.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn read(&mut self) -> bool {
        let mut chunk = [0; 1 << 16];
        let count = self.reader.read(&mut chunk).unwrap_or(0);
        self.emulator.process(&chunk[..count]);
        self.output.extend(&chunk[..count]);
        count > 0
    }

    #[track_caller]
    pub fn until(&mut self, condition: impl Fn(&Self) -> bool) -> &mut Self {
        while !condition(self) {
            assert!(self.read(), "the program ended first:\n{}", self.text());
        }
        self
    }

    #[track_caller]
    pub fn sees(&mut self, words: &str) -> &mut Self {
        self.until(|terminal| terminal.text().contains(words))
    }

    pub fn resize(&mut self, cols: u16, rows: u16) {
        self.emulator.set_size(side(rows), side(cols));
        self.master
            .resize(PtySize {
                rows,
                cols,
                ..PtySize::default()
            })
            .unwrap();
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(pid(&*self.child), signal).unwrap();
        self
    }

    pub fn has_first_modes(&self) -> bool {
        format!("{:?}", self.master.get_termios()) == self.first_modes
    }

    pub fn has_first_screen(&self) -> bool {
        let screen = self.screen();
        let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
        !(screen.alternate_screen()
            || screen.hide_cursor()
            || screen.bracketed_paste()
            || has_mouse)
    }

    /// Waits for the end, and checks that the terminal is as it was.
    #[track_caller]
    pub fn end(&mut self) -> ExitStatus {
        while self.read() {}
        assert!(self.has_first_screen() && self.has_first_modes());
        self.child.wait().unwrap()
    }

    pub fn hang_up(self) -> ExitStatus {
        let Self {
            master,
            reader,
            writer,
            mut child,
            watchdog: _armed,
            ..
        } = self;
        drop((writer, reader, master));
        child.wait().unwrap()
    }
}

fn pid(child: &dyn Child) -> Pid {
    Pid::from_raw(child.process_id().unwrap().try_into().unwrap()).unwrap()
}
