//! The event loop that the viewer and the lessons share.

mod input;
pub(crate) mod keymap;
mod modes;
#[cfg(unix)]
mod signals;

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub(crate) use input::{Input, Mouse};

use crate::draw::{Theme, ansi, ascii};

/// Input this close together is handled before the next frame, for at most `LONGEST_BATCH`.
const BATCH_GAP: Duration = Duration::from_micros(100);
const LONGEST_BATCH: Duration = Duration::from_millis(30);
/// Bounds the memory of a frame, whatever size a terminal claims.
pub(crate) const MAX_SIDE: u16 = 2000;

pub(crate) trait Screen {
    fn handle(&mut self, input: Input);
    /// Catches up with the input, the clock and finished work. Called before each frame.
    fn update(&mut self, area: Rect);
    fn draw(&self, buffer: &mut Buffer);
    /// When to update even without input; `None` while idle.
    fn next_tick(&self) -> Option<Duration>;
    fn is_done(&self) -> bool;
}

enum Message {
    Input(Input),
    /// The size may have changed, and what the terminal shows is unknown.
    Redraw,
    /// Work on another thread has news.
    Wake,
    Failed(io::Error),
}

pub(crate) fn size() -> Rect {
    let size = crossterm::terminal::window_size().map(|size| (size.columns, size.rows));
    match size.or_else(|_| crossterm::terminal::size()) {
        Ok((width @ 1.., height @ 1..)) => Rect::new(0, 0, width.min(MAX_SIDE), height.min(MAX_SIDE)),
        _ => Rect::new(0, 0, 80, 24),
    }
}

/// What the terminal shows, and the buffer for the next frame.
pub(crate) struct Frames {
    pub shown: Buffer,
    next: Buffer,
}

impl Frames {
    pub fn blank(area: Rect) -> Self {
        Self { shown: Buffer::empty(area), next: Buffer::empty(area) }
    }

    /// Draws the next frame, and gives the codes that make the terminal show it.
    pub fn advance(&mut self, screen: &mut dyn Screen, theme: &Theme) -> String {
        screen.update(self.next.area);
        self.next.reset();
        screen.draw(&mut self.next);
        ascii::restrict(&mut self.next, theme);
        std::mem::swap(&mut self.shown, &mut self.next);
        ansi::changes(&self.next, &self.shown)
    }
}

/// Takes the terminal over until the screen is done, and gives it back however that ends.
pub(crate) fn run(screen: &mut dyn Screen, theme: &Theme, mouse: bool) -> io::Result<()> {
    let (sender, messages) = mpsc::channel();
    #[cfg(unix)]
    signals::watch(sender.clone())?;
    let _restores = modes::take_over(mouse)?;
    let waker = sender.clone();
    crate::task::wake_by(move || _ = waker.send(Message::Wake));
    input::watch(sender)?;
    let mut frames = None;
    while !screen.is_done() {
        let clear = if frames.is_none() { "\x1b[0m\x1b[2J" } else { "" };
        let changes = frames.get_or_insert_with(|| Frames::blank(size())).advance(screen, theme);
        modes::write(&[clear, &changes].concat())?;
        if !screen.is_done() && handle_batch(screen, &messages)? {
            frames = None;
        }
    }
    Ok(())
}

/// Waits for input or the next tick, and handles all that has piled up. Says whether to redraw all.
fn handle_batch(screen: &mut dyn Screen, messages: &Receiver<Message>) -> io::Result<bool> {
    let (mut patience, mut first, mut redraw) = (screen.next_tick().unwrap_or(Duration::MAX), None, false);
    while !screen.is_done() && first.is_none_or(|first: Instant| first.elapsed() < LONGEST_BATCH) {
        match messages.recv_timeout(patience) {
            Ok(Message::Input(Input::Key(key))) if key == "Ctrl-L" => redraw = true,
            #[cfg(unix)]
            Ok(Message::Input(Input::Key(key))) if key == "Ctrl-Z" => signals::suspend(),
            Ok(Message::Input(input)) => screen.handle(input),
            Ok(Message::Wake) => {}
            Ok(Message::Redraw) => redraw = true,
            Ok(Message::Failed(error)) => return Err(error),
            Err(RecvTimeoutError::Timeout) => break,
            Err(RecvTimeoutError::Disconnected) => return Err(io::ErrorKind::UnexpectedEof.into()),
        }
        patience = BATCH_GAP;
        first.get_or_insert_with(Instant::now);
    }
    Ok(redraw)
}
