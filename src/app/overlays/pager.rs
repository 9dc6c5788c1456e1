//! The records behind a cell, as the input has them. They are read only as far as they are looked
//! at.

use crate::input::Position;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;

use super::{Context, Cover, Outcome, Overlay};
use crate::app::commands::{Command, KEYMAP};
use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::app::typed::folded;
use crate::draw::{names, put, put_line};
use crate::input::{self, ReadOptions};
use crate::source::Replay;
use crate::support::text::{self, counted, printable};
use crate::support::threads;
use crate::task::{self, Pool, Task};

use crate::terminal::{Gesture, Key, LineInput, Mouse, Typing};

/// The reader runs ahead of the screen by at most this many records, and hands over this many a
/// frame.
const AHEAD: usize = 20_000;
/// More are not kept in memory; `w` writes them all.
const MOST_BYTES: usize = 256 << 20;
const SIDE_STEP: isize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Prompt {
    Find,
    Write,
}

pub struct Pager {
    title: String,
    /// The files' names, if there are several.
    files: Vec<String>,
    replay: Replay,
    options: ReadOptions,
    /// The records that are being read, until all have come.
    coming: Option<Receiver<Result<(Position, String), String>>>,
    lines: Vec<(Position, String)>,
    bytes: usize,
    /// The first line shown. It may be beyond those that have come.
    top: usize,
    left: usize,
    height: usize,
    query: String,
    /// The line that a search has come to.
    seeking: Option<usize>,
    typing: Option<(Prompt, LineInput)>,
    writing: Option<Task<String>>,
    message: Option<String>,
}

impl Pager {
    pub fn new(
        title: String,
        files: Vec<String>,
        replay: Replay,
        options: ReadOptions,
    ) -> Result<Self, String> {
        let (sender, coming) = mpsc::sync_channel(AHEAD);
        let source = replay.clone();
        let given = options.clone();
        let list = move || {
            let mut send = |line: Option<Position>, text: &str| {
                line.is_none_or(|line| sender.send(Ok((line, text.into()))).is_ok())
            };
            let listed = source.open().and_then(|bytes| {
                input::list_records(bytes, &given, &mut send).map_err(|error| error.to_string())
            });
            if let Err(why) = listed {
                let _ = sender.send(Err(why));
            }
        };
        threads::spawn(list).map_err(|error| error.to_string())?;
        Ok(Self {
            title,
            files,
            replay,
            options,
            coming: Some(coming),
            lines: Vec::new(),
            bytes: 0,
            top: 0,
            left: 0,
            height: 1,
            query: String::new(),
            seeking: None,
            typing: None,
            writing: None,
            message: None,
        })
    }

    fn wants_more(&self) -> bool {
        self.coming.is_some()
            && (self.seeking.is_some() || self.lines.len() <= self.top.saturating_add(self.height))
    }

    fn read_on(&mut self, area: Rect) {
        self.height = usize::from(area.height.saturating_sub(2)).max(1);
        for _ in 0..AHEAD {
            match self
                .coming
                .as_ref()
                .filter(|_| self.wants_more())
                .map(Receiver::try_recv)
            {
                None | Some(Err(TryRecvError::Empty)) => break,
                Some(Ok(Ok((number, text)))) if self.bytes < MOST_BYTES => {
                    self.bytes += text.len() + 32;
                    self.lines
                        .push((number, printable(&text.replace('\t', "    ")).into_owned()));
                }
                Some(Ok(Ok(_))) => {
                    self.coming = None;
                    self.message =
                        Some("there are more than can be shown; w writes them all".into());
                }
                Some(Ok(Err(why))) => {
                    self.coming = None;
                    self.message = Some(why);
                }
                Some(Err(TryRecvError::Disconnected)) => self.coming = None,
            }
        }
        if let Some(from) = self.seeking {
            let found = (from..self.lines.len()).find(|&line| self.matches(line));
            self.top = found.unwrap_or(self.top);
            self.seeking = Some(self.lines.len().max(from)).filter(|_| found.is_none());
            if self.seeking.take_if(|_| self.coming.is_none()).is_some() {
                self.message = Some(format!("no later record has {}", text::quoted(&self.query)));
            }
        } else if self.top >= self.lines.len() && self.coming.is_none() {
            self.top = self.lines.len().saturating_sub(self.height);
        }
        if let Some(outcome) = self.writing.as_ref().and_then(Task::poll) {
            self.writing = None;
            self.message = Some(outcome);
        }
    }

    fn matches(&self, line: usize) -> bool {
        !self.query.is_empty() && folded(&self.lines[line].1).contains(&self.query)
    }

    /// Returns the first line that is drawn.
    fn first(&self) -> usize {
        self.top.min(self.lines.len().saturating_sub(self.height))
    }

    fn type_in(&mut self, ask: Prompt, mut input: LineInput, gesture: &Gesture) {
        match (input.handle(gesture), ask) {
            (Typing::GoesOn, _) => self.typing = Some((ask, input)),
            (Typing::Cancelled, _) => {}
            (Typing::Entered, Prompt::Write) => {
                self.write(crate::app::typed::typed_path(&input.text))
            }
            (Typing::Entered, Prompt::Find) => {
                self.query = folded(&input.text);
                self.seeking = Some(self.first());
            }
        }
    }

    /// All the records, under any header, however few have been looked at.
    fn write(&mut self, path: std::path::PathBuf) {
        if path.as_os_str().is_empty() || path.symlink_metadata().is_ok() {
            self.message =
                Some("not written: give the name of a file that does not exist yet".into());
            return;
        }
        let replay = self.replay.clone();
        let options = self.options.clone();
        self.writing = Some(Pool::default().spawn(move |_| {
            let mut count = 0;
            let mut written = Ok(());
            let contents = |out: &mut dyn std::io::Write| {
                let mut add = |line: Option<Position>, text: &str| {
                    count += usize::from(line.is_some());
                    written = writeln!(out, "{text}");
                    written.is_ok()
                };
                let bytes = replay.open().map_err(std::io::Error::other)?;
                input::list_records(bytes, &options, &mut add)
                    .map_err(std::io::Error::other)
                    .and(written)
            };
            match crate::export::write_file(&path, None, contents, || {}) {
                Ok(()) => format!("wrote {} to {}", counted(count, "record"), path.display()),
                Err(error) => crate::export::write_failure(&path, &error),
            }
        }));
    }
}

impl Overlay for Pager {
    fn handle(&mut self, gesture: Gesture, _: &mut Document, _: &mut Reader) -> Outcome {
        self.message = None;
        if let Some((ask, input)) = self.typing.take() {
            self.type_in(ask, input, &gesture);
            return Outcome::Stay;
        }
        let command = match gesture {
            Gesture::Mouse(Mouse::Wheel(step), _) => Some(Command::Row(3 * step)),
            Gesture::Key(Key::Char(' ')) => Some(Command::Page(1)),
            _ => KEYMAP.command_of(&gesture),
        };
        let was_seeking = self.seeking.take().is_some();
        match command {
            Some(Command::Row(step)) => self.top = self.first().saturating_add_signed(step),
            Some(Command::Page(step)) => {
                self.top = self
                    .first()
                    .saturating_add_signed(step * self.height as isize);
            }
            Some(Command::EndRow(end)) => self.top = if end > 0 { usize::MAX } else { 0 },
            Some(Command::Stream(step)) => {
                self.left = self.left.saturating_add_signed(step * SIDE_STEP);
            }
            Some(Command::Find) => self.typing = Some((Prompt::Find, LineInput::default())),
            Some(Command::FindAgain(1..)) => self.seeking = Some(self.top.saturating_add(1)),
            Some(Command::FindAgain(_)) => {
                let above = 0..self.top.min(self.lines.len());
                self.top = above
                    .rev()
                    .find(|&line| self.matches(line))
                    .unwrap_or(self.top);
            }
            _ if self.writing.is_some() => {}
            Some(Command::Write) => self.typing = Some((Prompt::Write, LineInput::default())),
            Some(Command::Cancel) if was_seeking => {}
            Some(Command::Cancel | Command::Quit | Command::Back) => return Outcome::Close,
            _ => {}
        }
        Outcome::Stay
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        use Command::*;
        let keys: [(&[Command], _); 6] = [
            (&[Row(1), Row(-1), Page(1), Page(-1)], "scroll"),
            (&[Stream(-1), Stream(1)], "scroll sideways"),
            (&[EndRow(-1), EndRow(1)], "first, last record"),
            (&[Find, FindAgain(1), FindAgain(-1)], "find; next, previous"),
            (&[Write], "write all of them to a file"),
            (&[Quit], "back to the chart"),
        ];
        self.typing.is_none().then(|| KEYMAP.list(&keys))
    }

    fn cover(&self) -> Cover {
        Cover::Screen
    }

    fn update(&mut self, context: Context<'_>) {
        self.read_on(context.document.screen());
    }

    fn next_tick(&self) -> Option<std::time::Duration> {
        (self.wants_more() || self.writing.is_some()).then_some(task::TICK)
    }

    fn draw(&self, _: Context<'_>, buffer: &mut Buffer) {
        let area = buffer.area;
        let first = self.first();
        let count = match &self.coming {
            Some(_) if self.wants_more() => format!("{} so far, reading…", self.lines.len()),
            Some(_) => format!("{} and more", self.lines.len() - 1),
            None => counted(self.lines.len(), "record"),
        };
        let title = format!(" Records of {} · {count}", printable(&self.title));
        put(
            buffer,
            0,
            0,
            area.width,
            &format!(
                "{title}{}",
                " ".repeat(usize::from(area.width).saturating_sub(text::width(&title)))
            ),
            Style::new().bold().reversed(),
        );
        let shown = &self.lines[first..self.lines.len().min(first + self.height)];
        let place =
            |&(at, _): &(Position, String)| match at.file.and_then(|file| self.files.get(file)) {
                Some(file) => format!(
                    "{}:{}",
                    names::clipped_among(file, &self.files, 24),
                    at.line
                ),
                None => at.line.to_string(),
            };
        let widest = shown
            .iter()
            .map(|line| text::width(&place(line)))
            .max()
            .unwrap_or(0);
        for (y, (line, record @ (_, text))) in (1..area.height).zip((first..).zip(shown)) {
            let place = format!(
                " {}{} ",
                " ".repeat(widest - text::width(&place(record))),
                place(record)
            );
            let end = put(buffer, 0, y, area.width, &place, Style::new().dim());
            let rest = text
                .char_indices()
                .nth(self.left)
                .map_or("", |(start, _)| &text[start..]);
            let style = if self.matches(line) {
                Style::new().bold().underlined()
            } else {
                Style::new()
            };
            put(buffer, end, y, area.width.saturating_sub(end), rest, style);
        }
        let foot = match (&self.typing, &self.message) {
            (Some((Prompt::Find, input)), _) => input.line("Find:", area.width),
            (Some((Prompt::Write, input)), _) => input.line("Write them to:", area.width),
            _ if self.writing.is_some() => Line::raw(" writing…").bold(),
            (_, Some(message)) => Line::raw(format!(" {message}")).bold(),
            _ => Line::raw(" j/k scroll  h/l sideways  / find  n next  w write  q back").dim(),
        };
        put_line(
            buffer,
            Rect {
                y: area.height.saturating_sub(1),
                height: 1,
                ..area
            },
            &foot,
        );
    }
}
