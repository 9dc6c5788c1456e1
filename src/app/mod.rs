//! The viewer: key → command → action → `Document::commit` → scene → picture.

mod actions;
mod advisor;
mod areas;
mod commands;
mod document;
mod exit;
mod mouse;
mod overlays;
mod reader;
mod recovery;
mod screen;
#[cfg(test)]
mod tests;
mod typed;
mod writer;

use crate::app::mouse::Drag;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use self::actions::{arrange, charts, heights, history, marks, navigate, solvers};
use self::advisor::Advisor;
pub(crate) use self::areas::plot_lines;
use self::commands::{Command, KEYMAP};
use self::document::{Data, Direction, Document, Viewport};
pub(crate) use self::exit::ExitMessage;
use self::overlays::{
    Context, Cover, Outcome, Overlays, before_after, cell_menu, compare, data_panel, help, lesson,
    notices, order_menu, palette, prompts, question, sheet,
};
use self::reader::{News, Reader};
use self::recovery::Recoveries;
use self::screen::bars::Bars;
use self::screen::canvas::Canvas;
use self::writer::Writer;
use crate::draw::{Framing, Look, Theme};
use crate::input::ReadOptions;
use crate::source::InputSource;
use crate::svg::Page;

use crate::task::TICK;
use crate::terminal::{Gesture, Mouse, Rescue, Screen};
use crate::view::{View, ViewOptions};

pub(crate) struct Start {
    pub source: InputSource,
    pub options: ReadOptions,
    pub view_options: ViewOptions,
    pub watch: bool,
    pub theme: Theme,
    pub look: Look,
    /// How long to wait for a first chart before the screen is shown without one.
    pub timeout: Duration,
    /// Where unsaved work is kept if the program is ended from outside.
    pub recoveries: Option<PathBuf>,
}

pub(crate) struct App {
    document: Document,
    reader: Reader,
    writer: Writer,
    recoveries: Recoveries,
    advisor: Advisor,
    canvas: Canvas,
    overlays: Overlays,
    /// The options that the command line gave, and its look.
    given: (String, Look),
    /// Set while the mouse holds a row.
    drag: Option<Drag>,
    /// What is to be sent to the terminal's clipboard.
    copied: Option<String>,
    /// The pipe's writer is still running, and may put its errors on the screen.
    is_pipe_open: bool,
    /// Leave as soon as no file is being written.
    is_quitting: bool,
    is_aborted: bool,
}

impl App {
    /// Reads for the first chart, and waits for it as long as `start` says.
    pub fn new(start: Start, area: Rect) -> Self {
        let timeout = start.timeout;
        let started = Instant::now();
        let mut app = Self::without_chart(start, area);
        app.reader.resume(app.document.data());
        while app.reader.is_reading()
            && started.elapsed() < timeout
            && (!app.document.has_chart() || timeout == Duration::MAX)
        {
            app.reader.patience = timeout
                .saturating_sub(started.elapsed())
                .min(Duration::from_secs(1));
            app.poll_reader();
        }
        app
    }

    /// Waits until a pipe has given its first byte, or has ended. Until then its writer may be
    /// asking for a password, and needs the terminal.
    pub fn wait_for_pipe(&mut self) {
        let is_silent = |reader: &Reader| reader.bytes_read().is_some_and(|bytes| bytes.0 == 0);
        while self.reader.source.origin.is_pipe() && is_silent(&self.reader) {
            self.reader.patience = crate::task::TICK;
            self.poll_reader();
        }
        self.is_pipe_open = self.reader.source.origin.is_pipe() && self.reader.is_reading();
    }

    fn without_chart(mut start: Start, area: Rect) -> Self {
        let skips_bad = std::mem::take(&mut start.options.skip_bad);
        Self {
            given: (start.options.arguments(), start.look),
            document: Document::empty(Data::unread(start.options), area),
            reader: Reader::new(start.source, start.view_options, start.watch, skips_bad),
            writer: Writer::default(),
            recoveries: Recoveries::new(start.recoveries),
            advisor: Advisor::default(),
            canvas: Canvas::new(start.theme, start.look),
            overlays: Overlays::default(),
            drag: None,
            copied: None,
            is_pipe_open: false,
            is_quitting: false,
            is_aborted: false,
        }
    }

    /// Opens a table as if it had come through a pipe, with no options.
    #[cfg(any(test, feature = "internals"))]
    pub fn of_table(
        table: crate::Table,
        theme: Theme,
        area: Rect,
    ) -> Result<Self, crate::SolveError> {
        let start = Start {
            source: InputSource::unread(crate::source::Origin::StandardInput),
            options: ReadOptions::default(),
            view_options: ViewOptions::default(),
            watch: false,
            theme,
            look: Look::default(),
            timeout: Duration::ZERO,
            recoveries: None,
        };
        let data = Data {
            is_whole: true,
            ..Data::unread(ReadOptions::default())
        };
        let mut app = Self::without_chart(start, area);
        app.document
            .open(View::new(table), data, Default::default(), None)?;
        Ok(app)
    }

    fn run(&mut self, command: Command) {
        // A drag that went on after an undo would change the view outside any step.
        self.drag = None;
        self.advisor.note_command(command);
        let Self {
            document,
            reader,
            overlays,
            canvas,
            ..
        } = self;
        let theme = &canvas.theme;
        if document.cursor.carried.is_some() && !command.only_selects() {
            match command {
                Command::Carry => return marks::put_down(document),
                Command::Cancel => return marks::let_go(&mut document.cursor),
                _ => marks::let_go(&mut document.cursor),
            }
        }
        match command {
            Command::Data => overlays.open_if(data_panel::open(document, reader)),
            Command::Sheet => overlays.open_if(sheet::open(document, reader, theme)),
            Command::Abort => self.is_aborted = true,
            Command::Quit
                if !self.writer.is_busy() && document.history.is_unsaved(document.view()) =>
            {
                overlays.open(prompts::Leaving::new(document));
            }
            Command::Quit => self.is_quitting = true,
            _ if !document.has_chart() => {}

            Command::Row(step) => document.cursor.select_by(step),
            Command::Page(step) => navigate::scroll(document, step, Viewport::page),
            Command::EndRow(end) => document.cursor.select_by(end * isize::MAX),
            Command::Stream(step) => document.cursor.select_stream_by(step),
            Command::Find => overlays.open(prompts::Find::new(document)),
            Command::FindAgain(direction) => navigate::find_again(document, direction),
            Command::Zoom(..0) => navigate::zoom_out(document),
            Command::Zoom(_) => {
                if !navigate::zoom_in(document) {
                    cell_menu::go_inside(document, reader);
                }
            }
            Command::Open if cell_menu::enter_folder(document, reader) => {}
            Command::Open => overlays.open_if(cell_menu::open(document, reader)),
            Command::Back => history::leave_cell(document, reader),

            Command::MoveRow(step) => marks::move_rows(document, step),
            Command::SendRow(end) => marks::move_rows(document, end * isize::MAX),
            Command::MoveStream(step) => arrange::move_stream(document, step),
            Command::TakeAdvice(_) => self.advisor.want(document, canvas.shows_chain),
            Command::Divide => marks::divide(document),
            Command::Mark => marks::toggle(&mut document.cursor),
            Command::Carry => marks::pick_up(&mut document.cursor),
            Command::Orders(dimension) => {
                overlays.open(order_menu::OrderMenu::new(dimension, document));
            }
            Command::SortByStream(direction) => arrange::sort_by_stream(document, direction > 0),
            Command::Hide => arrange::hide_stream(document),
            Command::HideRows => marks::hide_rows(document),
            Command::ShowAll => arrange::show_all(document),
            Command::Transpose => {
                document.edit("transposed", View::transpose);
            }
            Command::Undo => history::travel(document, reader, Direction::Undo),
            Command::Redo => history::travel(document, reader, Direction::Redo),
            Command::Reset => history::reset(document, reader),

            Command::Height(direction) => heights::change(document, direction),
            Command::Auto => heights::toggle_auto(document, reader),
            Command::Preset => heights::cycle_preset(document),
            Command::LineFloor => heights::toggle_line_floor(document),
            Command::Shares => heights::toggle_shares(document),
            Command::CycleSolver(step) => solvers::cycle(document, step),
            Command::Use(solver) => {
                solvers::choose(document, solver);
            }
            Command::Budget(direction) => solvers::change_budget(document, direction),
            Command::Compare => overlays.open(compare::Compare::new(document.view())),
            Command::BeforeAndAfter => overlays.open(before_after::BeforeAndAfter::new(document)),
            Command::Teach => overlays.open_if(lesson::open(document, theme)),

            Command::Smooth => canvas.look.smooth = !canvas.look.smooth,
            Command::Values => canvas.toggle_values(document),
            Command::Stripes => canvas.toggle_stripes(document),
            Command::Chain => canvas.toggle_chain(document, self.advisor.diagnosis()),
            Command::Numbers => canvas.toggle_numbers(),
            Command::Highlight => arrange::toggle_highlight(document),
            Command::Copy => {
                self.copied = Some(canvas.copy(document, reader.progress(document.data())));
            }
            Command::Write if !document.data().is_whole => document.alert(writer::PARTIAL),
            Command::Write => overlays.open(prompts::Write::default()),
            Command::Reload => reader.reload(document),
            Command::Suggestion(step) => charts::step_suggestion(document, reader, step),
            Command::Notices => overlays.open(notices::NoticeList::default()),
            Command::Fix => charts::fix_warning(document, reader),
            Command::Palette => overlays.open(palette::Palette::new()),
            Command::Help => overlays.open(help::Help::default()),
            Command::Cancel => self.cancel(),
        }
    }

    /// Handles Esc, which stops the solver, or else unmarks the rows, or else dismisses a warning.
    fn cancel(&mut self) {
        let document = &mut self.document;
        if document.is_busy() {
            document.stop();
        } else if document.cursor.marked.is_empty() {
            document.dismiss_warning();
        } else {
            document.cursor.marked.clear();
        }
        self.writer.hurry();
        self.is_quitting = false;
    }

    /// Does what an overlay has asked for that it cannot do itself.
    fn carry_out(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Stay | Outcome::Close => {}
            Outcome::Open(overlay) => self.overlays.open_if(Some(overlay)),
            Outcome::Run(command) => self.run(command),
            Outcome::Columns => self.run(Command::Data),
            Outcome::Write(target) => {
                let survey = self.document.data().survey.as_ref();
                let page = Page::of(
                    self.document.view(),
                    survey,
                    self.canvas.look,
                    &self.canvas.theme,
                );
                self.writer.add(target, page, &mut self.document);
            }
            Outcome::Restore => self.recoveries.accept(),
            Outcome::Discard => self.recoveries.discard(),
            Outcome::Quit => self.is_quitting = true,
        }
    }

    fn poll_reader(&mut self) {
        let document = &mut self.document;
        match self.reader.poll(document) {
            Some(News::Chart) => self.overlays.close_questions(),
            Some(News::Refusal(refusal))
                if !self.recoveries.fail(document, &refusal.failure.error) =>
            {
                let overlay =
                    question::about(*refusal, document, &self.reader, self.overlays.cover());
                self.overlays.open_if(overlay);
            }
            _ => {}
        }
    }

    /// Returns whether the chart on screen is still that of an earlier view.
    pub fn is_behind(&self) -> bool {
        self.document.is_behind() || self.canvas.is_behind()
    }

    pub fn exit_message(&self) -> ExitMessage {
        let data = self.document.data();
        let is_changed = (data.options.arguments(), self.canvas.look) != self.given
            || data.skipped > 0
            || self.document.view().settings.shares != self.reader.view_options.shares
            || !self.document.history.is_at_start(self.document.view());
        ExitMessage::new(&self.document, &self.reader, self.canvas.look, is_changed)
    }
}

impl Screen for App {
    fn handle(&mut self, gesture: Gesture) {
        if matches!(gesture, Gesture::Mouse(Mouse::Release, _)) {
            self.drag = None;
            return;
        }
        // Keys that come in a burst act as if each had waited for its frame.
        self.document.receive();
        self.document.message = None;
        self.document.cursor.seeks_largest = false;
        self.document.cursor.is_untouched = false;
        self.advisor.is_wanted = false;
        match (KEYMAP.command_of(&gesture), gesture) {
            (Some(Command::Abort), _) => self.is_aborted = true,
            (_, gesture) if self.overlays.cover().is_some() => {
                let outcome = self
                    .overlays
                    .handle(gesture, &mut self.document, &mut self.reader);
                self.carry_out(outcome);
            }
            (Some(command), _) => self.run(command),
            (_, Gesture::Mouse(action, position)) if self.document.has_chart() => {
                self.point(action, position);
            }
            _ => {}
        }
        if !self.reader.patience.is_zero() {
            self.poll_reader();
        }
    }

    fn update(&mut self, area: Rect) {
        if !self.writer.is_busy() {
            self.reader.watch(&mut self.document);
        }
        self.poll_reader();
        let Self {
            document,
            reader,
            overlays,
            ..
        } = self;
        document.fit_to(area);
        if document.has_chart() {
            if overlays.cover().is_none() && self.recoveries.look(document, reader) {
                overlays.open(prompts::Restore);
            }
            self.recoveries.advance(document, reader);
            if document.cursor.seeks_largest && reader.is_drawn() {
                let view = document.view().clone();
                document.cursor.select_largest(&view);
                document.cursor.seeks_largest =
                    !document.data().is_whole && !reader.source.is_live();
            }
            document.receive();

            if let Err(failure) = self.writer.poll(document, reader) {
                self.is_quitting = false;
                document.alert(failure);
            }
        }
        overlays.update(Context {
            document,
            reader,
            theme: &self.canvas.theme,
        });
        if document.has_chart() {
            let area = overlays.chart_area(document);
            document.cursor.viewport.lines =
                Framing::headed(area).plot_lines(document.scene().view.stream_names());
            document.show_selection();
            self.advisor.update(document, self.canvas.shows_chain);
            // Advice that was taken just now has changed the view.
            document.receive();
            self.canvas.update(document, area);
            if !self.canvas.is_behind() {
                document.turn = None;
            }
        }
    }

    fn draw(&self, buffer: &mut Buffer) {
        let context = Context {
            document: &self.document,
            reader: &self.reader,
            theme: &self.canvas.theme,
        };
        if self.overlays.cover() == Some(Cover::Screen) {
            return self.overlays.draw(context, buffer);
        }
        if self.document.has_chart() {
            self.canvas
                .draw(buffer, &self.document.cursor, &self.advisor);
        } else if !self.overlays.is_question() {
            question::draw_wait(
                &self.reader,
                buffer,
                self.overlays.chart_area(&self.document),
            );
        }
        self.overlays.draw(context, buffer);
        let bars = Bars {
            context,
            canvas: &self.canvas,
            advisor: &self.advisor,
            overlays: &self.overlays,
        };
        bars.draw(buffer);
    }

    fn next_tick(&self) -> Option<Duration> {
        let is_busy = self.document.is_busy()
            || self.is_behind()
            || self.advisor.is_busy()
            || self.writer.is_busy()
            || self.recoveries.is_restoring();
        [
            is_busy.then_some(TICK),
            self.overlays.next_tick(),
            self.reader.next_tick(),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    fn rescue(&self) -> Option<Rescue> {
        self.recoveries
            .rescue(&self.document, self.writer.unwritten())
    }

    fn take_damage(&mut self) -> bool {
        let has_ended = self.is_pipe_open && !self.reader.is_reading();
        self.is_pipe_open &= !has_ended;
        has_ended
    }

    fn take_copied(&mut self) -> Option<String> {
        self.copied.take()
    }

    fn is_done(&self) -> bool {
        // There is no chart, no way to one, and nothing being asked.
        let has_failed = !self.document.has_chart()
            && !self.reader.is_reading()
            && self.overlays.cover().is_none();
        self.is_aborted || has_failed || self.is_quitting && !self.writer.is_busy()
    }
}
