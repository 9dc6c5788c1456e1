//! The viewer: key → command → view → scene → screen.

mod advisor;
mod arrange;
mod bars;
mod canvas;
mod commands;
mod compare;
mod cursor;
mod engine;
mod history;
mod navigate;
mod overlay;
mod prompt;
mod reload;
mod settings;
#[cfg(test)]
mod tests;
mod write;

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub(crate) use self::canvas::plot_lines;
use self::commands::{Command, KEYMAP};
use self::overlay::Overlay;
use crate::draw::{Look, Theme};
use crate::layout::Measures;
use crate::options::Order;
use crate::solve::SolveError;
use crate::source::OpenFile;
use crate::task::{Lane, TICK};
use crate::terminal::{Input, Screen};
use crate::view::{Scene, View};

pub(crate) struct Start {
    pub file: OpenFile,
    pub view: View,
    /// The view's layout, if it came with one.
    pub saved: Option<Scene>,
    /// Auto is to choose the heights.
    pub fits_heights: bool,
    pub title: Option<String>,
    pub order: Order,
    pub watch: bool,
    pub theme: Theme,
    pub look: Look,
}

#[cfg(any(test, feature = "internals"))]
impl Start {
    /// As if the table had come through a pipe, with no options.
    pub fn of_table(table: crate::Table, theme: Theme) -> Self {
        let source =
            crate::source::Source { origin: crate::source::Origin::StandardInput, options: Default::default() };
        let file = OpenFile { source, notices: Vec::new(), stamp: None, ends_mid_line: false, survey: None };
        Self {
            file,
            view: View::new(table),
            saved: None,
            fits_heights: false,
            title: None,
            order: Order::File,
            watch: false,
            theme,
            look: Look::default(),
        }
    }
}

/// Takes the place of the selected cell's line until the next key.
enum Message {
    Note(String),
    Alert(String),
    /// The weightiest notice about the input, and where to find the rest.
    Notices,
}

/// The last action, for the status bar.
struct Change {
    what: String,
    before: Measures,
}

pub(crate) struct App {
    view: View,
    engine: engine::Engine,
    history: history::History,
    cursor: cursor::Cursor,
    canvas: canvas::Canvas,
    advisor: advisor::Advisor,
    reloader: reload::Reloader,
    writer: write::Writer,
    overlay: Option<Overlay>,
    /// For the work of whichever overlay is open.
    overlay_lane: Lane,
    prompt: Option<prompt::Prompt>,
    message: Option<Message>,
    change: Option<Change>,
    /// The text last searched for.
    query: String,
    /// While the mouse holds a row, whether it has moved it yet.
    drag: Option<bool>,
    /// The last command, for those that must be given twice.
    previous: Option<Command>,
    area: Rect,
    /// Leave as soon as no file is being written.
    is_quitting: bool,
    is_aborted: bool,
}

impl App {
    pub fn new(start: Start, area: Rect) -> Result<Self, SolveError> {
        let Start { file, mut view, saved, fits_heights, title, order, watch, theme, look } = start;
        if saved.is_none() {
            view.settings.lines = Some(canvas::plot_lines(&view, area));
        }
        if fits_heights {
            view.rows.heights = view.fitting_heights(canvas::plot_lines(&view, area));
        }
        let stage = view.stage()?;
        crate::order::check_size(&stage.problem.table, order)?;
        let message =
            stage.remark.clone().map(Message::Note).or((!file.notices.is_empty()).then_some(Message::Notices));
        let engine = engine::Engine::new(stage, order, saved);
        let view = engine.scene.view.clone();
        Ok(Self {
            history: history::History::new(&view, engine.keepsake(), area, engine.is_searching()),
            cursor: cursor::Cursor::new(&engine.scene),
            canvas: canvas::Canvas::new(theme, look),
            advisor: advisor::Advisor::default(),
            reloader: reload::Reloader::new(file, watch),
            writer: write::Writer::new(title),
            view,
            engine,
            overlay: None,
            overlay_lane: Lane::default(),
            prompt: None,
            message,
            change: None,
            query: String::new(),
            drag: None,
            previous: None,
            area,
            is_quitting: false,
            is_aborted: false,
        })
    }

    fn note(&mut self, text: impl Into<String>) {
        self.message = Some(Message::Note(text.into()));
    }

    fn alert(&mut self, text: impl ToString) {
        self.message = Some(Message::Alert(text.to_string()));
    }

    fn run(&mut self, command: Command) {
        // A drag that went on after an undo would change the view outside any step.
        self.drag = None;
        let is_repeated = self.previous.replace(command) == Some(command);
        match command {
            Command::Row(step) => self.cursor.select_by(step),
            Command::Page(step) => self.cursor.page(step, self.lines()),
            Command::EndRow(end) => self.cursor.select_by(end * isize::MAX),
            Command::Stream(step) => self.cursor.select_stream_by(step),
            Command::Find => self.ask_to_find(),
            Command::FindAgain(direction) => self.find_again(direction),
            Command::Zoom(direction) => self.zoom(direction),
            Command::MoveRow(step) => self.move_row_by(step),
            Command::SendRow(end) => self.move_row_by(end * isize::MAX),
            Command::TakeAdvice => self.take_advice(),
            Command::MoveStream(step) => self.move_stream(step),
            Command::Orders => self.overlay = Some(Overlay::Orders(1)),
            Command::SortByStream(direction) => self.sort_by_stream(direction > 0),
            Command::Hide => self.hide_stream(),
            Command::ShowAll => self.show_all(),
            Command::Transpose => _ = self.edit("transposed", View::transpose),
            Command::Undo => self.undo(),
            Command::Redo => self.redo(),
            Command::Reset => self.reset(),
            Command::Height(direction) => self.change_height(direction),
            Command::Auto => self.toggle_auto(),
            Command::Preset => self.cycle_preset(),
            Command::LineFloor => self.toggle_line_floor(),
            Command::CycleSolver(step) => self.cycle_solver(step),
            Command::Use(solver) => _ = self.use_solver(solver),
            Command::Budget(direction) => self.change_budget(direction),
            Command::Compare => self.overlay = Some(Overlay::Compare(compare::Compare::new(&self.view).into())),
            Command::Teach => self.teach(),
            Command::Smooth => self.canvas.look.smooth ^= true,
            Command::Values => self.toggle_values(),
            Command::Stripes => self.toggle_stripes(),
            Command::Chain => self.toggle_chain(),
            Command::Write => self.ask_for_path(),
            Command::Reload => self.reload(is_repeated),
            Command::Notices => self.overlay = Some(Overlay::Notices(0)),
            Command::Help => self.overlay = Some(Overlay::Help(0)),
            Command::Cancel => self.cancel(),
            Command::Quit if !is_repeated && !self.writer.is_busy() && self.history.is_unsaved(&self.view) => {
                self.alert("The arrangement is unsaved. Quit? q or y quits, w writes it, Esc stays");
            }
            Command::Quit => self.is_quitting = true,
            Command::Abort => self.is_aborted = true,
        }
    }

    fn cancel(&mut self) {
        self.refresh();
        self.engine.stop();
        self.is_quitting = false;
    }

    fn lines(&self) -> u16 {
        canvas::plot_lines(&self.view, self.area)
    }

    /// Brings the scene up to the view, and the view up to what a search has found.
    fn refresh(&mut self) {
        let news = self.engine.refresh(&mut self.view);
        if news.has_changed_view {
            self.cursor.follow(&self.view);
            self.history.note_search(&self.view, self.engine.is_searching());
        }
        if let Some(remark) = news.remark {
            self.note(remark);
        }
        if let Some(failure) = news.failure {
            self.change = None;
            self.alert(failure);
        }
    }

    fn resize(&mut self, area: Rect) {
        self.area = area;
        let lines = Some(self.lines());
        if std::mem::replace(&mut self.view.settings.lines, lines) != lines && self.view.settings.follows_lines() {
            self.engine.start_over();
        }
    }
}

impl Screen for App {
    fn handle(&mut self, input: Input) {
        let command = if let Input::Key(key) = &input { KEYMAP.command(key) } else { None };
        let is_confirming_quit = self.previous == Some(Command::Quit);
        if !matches!(input, Input::Mouse(crate::terminal::Mouse::Release, _)) {
            self.message = None;
        }
        match (input, command) {
            (_, Some(Command::Abort)) => self.run(Command::Abort),
            (input, _) if self.prompt.is_some() => self.answer(input),
            (input, _) if self.overlay.is_some() => self.handle_overlay(input),
            (Input::Key(key), _) if is_confirming_quit && key == "y" => self.run(Command::Quit),
            (Input::Key(key), _) if is_confirming_quit && key == "n" => self.previous = None,
            (_, Some(command)) => self.run(command),
            (Input::Mouse(action, position), _) => {
                self.previous = None;
                self.point(action, position);
            }
            _ => self.previous = None,
        }
    }

    fn update(&mut self, area: Rect) {
        if area != self.area {
            self.resize(area);
        }
        self.poll_reload();
        self.refresh();
        self.poll_write();
        self.update_overlay();
        self.cursor.scroll_into_view();
        self.canvas.update(&self.engine.scene, self.cursor.window(), area);
        self.advisor.update(Some(&self.engine.scene).filter(|_| !self.engine.is_busy()), self.cursor.row);
    }

    fn draw(&self, buffer: &mut Buffer) {
        if let Some(Overlay::Teach(player)) = &self.overlay {
            return player.draw(buffer);
        }
        self.canvas.draw(buffer, &self.cursor, self.advisor.best().map(|(place, _)| place));
        self.draw_bars(buffer);
        self.draw_overlay(buffer);
    }

    fn next_tick(&self) -> Option<Duration> {
        let is_busy = self.engine.is_busy() || self.advisor.is_busy() || self.writer.is_busy();
        let overlay = self.overlay.as_ref().and_then(Overlay::next_tick);
        [is_busy.then_some(TICK), overlay, self.reloader.next_tick()].into_iter().flatten().min()
    }

    fn is_done(&self) -> bool {
        self.is_aborted || self.is_quitting && !self.writer.is_busy()
    }
}
