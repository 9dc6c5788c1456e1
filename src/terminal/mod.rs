//! The event loop that the viewer and the lessons share.

mod clipboard;
mod frames;
mod input;
pub(crate) mod keymap;
mod line_input;
mod link;
mod modes;
#[cfg(unix)]
mod signals;

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, Once};
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub(crate) use frames::Frames;
pub(crate) use input::{Arrow, Gesture, Key, Mouse};
pub(crate) use line_input::{LineInput, Typing};

use self::link::Link;
use crate::draw::Theme;
use crate::support::threads::lock;

/// Input this close together is handled before the next frame, for at most `LONGEST_BATCH`.
const BATCH_GAP: Duration = Duration::from_micros(100);
const LONGEST_BATCH: Duration = Duration::from_millis(30);
/// A frame is sent in pieces of this size, so that a newer one can take its place.
const PIECE_BYTES: usize = 2048;

/// Keeps a screen's work, if the program is ended from outside.
pub(crate) type Rescue = Box<dyn FnOnce() + Send>;

/// Saves unsaved work if a signal ends the program. It is replaced after each frame, and run on
/// whichever thread learns of the end.
static RESCUE: Mutex<Option<Rescue>> = Mutex::new(None);

/// Runs the rescue, once at most.
///
/// A hang-up reaches three threads, and a frame drawn between two of them sets the rescue again.
/// A thread that comes second waits here, so that it cannot end the program halfway.
fn rescue() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let rescue = lock(&RESCUE).take();
        if let Some(save) = rescue {
            save();
        }
    });
}

pub(crate) trait Screen {
    fn handle(&mut self, gesture: Gesture);
    /// Catches up with the input, the clock and finished work. Called before each frame.
    fn update(&mut self, area: Rect);
    fn draw(&self, buffer: &mut Buffer);
    /// Returns when to update even without input, or `None` while idle.
    fn next_tick(&self) -> Option<Duration>;
    fn is_done(&self) -> bool;
    fn rescue(&self) -> Option<Rescue> {
        None
    }
    /// Says once that another program may have written to the terminal.
    fn take_damage(&mut self) -> bool {
        false
    }
    /// Takes the text that is waiting for the terminal's clipboard.
    fn take_copied(&mut self) -> Option<String> {
        None
    }
}

enum Message {
    Gesture(Gesture),
    /// The size may have changed, and what the terminal shows is unknown.
    Redraw,
    /// Work on another thread has news.
    Wake,
    /// The terminal has answered a probe.
    #[cfg_attr(not(unix), expect(dead_code))]
    Received,
    Failed(io::Error),
}

pub(crate) fn size() -> Rect {
    let size = crossterm::terminal::window_size().map(|size| (size.columns, size.rows));
    match size.or_else(|_| crossterm::terminal::size()) {
        Ok((width @ 1.., height @ 1..)) => Rect::new(
            0,
            0,
            width.min(crate::draw::MAX_SIDE),
            height.min(crate::draw::MAX_SIDE),
        ),
        _ => Rect::new(0, 0, 80, 24),
    }
}

/// Makes a signal that ends the program let any file that is being written finish first.
pub(crate) fn defer_signals() {
    #[cfg(unix)]
    signals::defer();
}

/// Takes the terminal over until the screen is done, and gives it back however that ends.
pub(crate) fn run(screen: &mut dyn Screen, theme: &Theme, mouse: bool) -> io::Result<()> {
    let (sender, messages) = mpsc::channel();
    #[cfg(unix)]
    signals::watch(sender.clone())?;
    let _restores = modes::take_over(mouse)?;
    let waker = sender.clone();
    crate::support::threads::wake_by(move || {
        let _ = waker.send(Message::Wake);
    });
    input::watch(sender)?;
    let mut session = Session {
        screen,
        messages,
        link: Link::new(),
        frames: None,
        has_news: true,
    };
    session.run(theme).inspect_err(|_| rescue())?;
    *lock(&RESCUE) = None;
    session.await_answers();
    Ok(())
}

struct Session<'a> {
    screen: &'a mut dyn Screen,
    messages: Receiver<Message>,
    link: Link,
    /// What the terminal shows, or `None` while that is unknown.
    frames: Option<Frames>,
    has_news: bool,
}

impl Session<'_> {
    fn run(&mut self, theme: &Theme) -> io::Result<()> {
        while !self.screen.is_done() {
            self.show(theme)?;
            let timeout = match self.frames.as_ref().is_some_and(Frames::is_sent) {
                true => self.screen.next_tick().unwrap_or(Duration::MAX),
                false if self.link.is_full() => link::ANSWER_TIMEOUT,
                false => Duration::ZERO,
            };
            self.listen(timeout)?;
        }
        Ok(())
    }

    /// Sends the newest frame, or as much of it as the terminal takes without holding the keys up.
    fn show(&mut self, theme: &Theme) -> io::Result<()> {
        let mut clear = if self.frames.is_none() {
            "\x1b[0m\x1b[2J"
        } else {
            ""
        };
        let frames = self.frames.get_or_insert_with(|| Frames::blank(size()));
        if std::mem::take(&mut self.has_news) {
            frames.draw(self.screen, theme);
            *lock(&RESCUE) = self.screen.rescue();
        }
        if let Some(text) = self.screen.take_copied() {
            let is_under_screen = std::env::var_os("STY").is_some();
            self.link.send(&clipboard::codes(text, is_under_screen))?;
        }
        if self.screen.take_damage() {
            frames.forget();
        }
        let start = Instant::now();
        while !frames.is_sent()
            && start.elapsed() < LONGEST_BATCH
            && !(clear.is_empty() && self.link.is_full())
        {
            self.link
                .send(&[std::mem::take(&mut clear), &frames.take_codes(PIECE_BYTES)].concat())?;
        }
        Ok(())
    }

    /// Waits for input or the next tick, and handles all that has piled up.
    fn listen(&mut self, mut timeout: Duration) -> io::Result<()> {
        let mut first = None;
        while !self.screen.is_done()
            && first.is_none_or(|first: Instant| first.elapsed() < LONGEST_BATCH)
        {
            let message = match self.messages.recv_timeout(timeout) {
                Err(RecvTimeoutError::Timeout) => {
                    self.has_news |=
                        first.is_none() && self.frames.as_ref().is_some_and(Frames::is_sent);
                    break;
                }
                message => message.map_err(|_| io::ErrorKind::UnexpectedEof)?,
            };
            self.has_news |= !matches!(message, Message::Received);
            match message {
                Message::Gesture(Gesture::Key(Key::Ctrl('L'))) => self.frames = None,
                #[cfg(unix)]
                Message::Gesture(Gesture::Key(Key::Ctrl('Z'))) => {
                    self.await_answers();
                    signals::suspend();
                }
                Message::Gesture(input) => self.screen.handle(input),
                Message::Redraw => self.frames = None,
                Message::Received => self.link.note_answer(),
                Message::Wake => {}
                Message::Failed(error) => return Err(error),
            }
            timeout = BATCH_GAP;
            first.get_or_insert_with(Instant::now);
        }
        Ok(())
    }

    fn await_answers(&mut self) {
        while self.link.expects_answer() {
            if let Ok(Message::Received) = self.messages.recv_timeout(link::ANSWER_TIMEOUT / 10) {
                self.link.note_answer();
            }
        }
    }
}
