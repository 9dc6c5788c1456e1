//! The viewer: key → command → view → scene → screen.

mod actions;
mod commands;
mod data;
mod mode;
mod parting;
mod screen;
mod state;
#[cfg(test)]
mod tests;
mod typed;

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use self::actions::{ordering, recover, write};
use self::commands::{Command, KEYMAP};
use self::mode::Mode;
pub(crate) use self::parting::Parting;
pub(crate) use self::screen::canvas::plot_lines;
use self::screen::overlay::{Cover, Overlay};
use self::screen::{canvas, compare, help, palette};
use self::state::data::Data;
use self::state::{advisor, cursor, engine, history};
use crate::draw::{Heading, Look, Theme};
use crate::input::{ReadOptions, Survey};
use crate::layout::Measures;
use crate::solve::SolveError;
use crate::solve::options::Orders;
use crate::source::InputSource;
use crate::table::Dimension;
use crate::task::{Lane, TICK};
use crate::terminal::{Gesture, Key, Mouse, Screen};
use crate::view::{Scene, View, ViewOptions};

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
    pub recoveries: Option<std::path::PathBuf>,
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
    /// `None` once more input has come, as the measures are then of another table.
    before: Option<Measures>,
}

pub(crate) struct App {
    view: View,
    engine: engine::Engine,
    history: history::History,
    cursor: cursor::Cursor,
    canvas: canvas::Canvas,
    advisor: advisor::Advisor,
    input: data::InputState,
    writer: write::Writer,
    recoveries: recover::Recoveries,
    mode: Mode,
    /// For the work of whichever overlay is open.
    overlay_lane: Lane,

    message: Option<Message>,
    change: Option<Change>,

    /// Whether the user last turned to rows or to streams, which is what advice is shown for.
    dimension: Dimension,
    /// Whether a row or stream has been moved, after which advice is shown.
    has_moved: bool,
    /// Whether searches and advice keep from adding breaks.
    unbroken: bool,
    /// The text last searched for.
    query: String,
    /// Whether `%` found the heights as auto had fitted them.
    were_heights_fitted: bool,
    /// What is to be sent to the terminal's clipboard.
    copied: Option<String>,

    area: Rect,
    /// Leave as soon as no file is being written.
    is_quitting: bool,
    is_aborted: bool,
}

impl App {
    pub fn new(start: Start, area: Rect) -> Self {
        let timeout = start.timeout;
        let mut app = Self::without_chart(start, area);
        app.begin(timeout);
        app
    }

    /// Its view has no rows and no streams, and nothing is laid out until `open` gives it some.
    fn without_chart(start: Start, area: Rect) -> Self {
        let Start {
            source,
            options,
            view_options,
            watch,
            theme,
            look,
            recoveries,
            ..
        } = start;
        let (scene, input) = (
            Scene::empty(),
            data::InputState::new(source, options, view_options, watch),
        );
        let (view, engine) = (scene.view.clone(), engine::Engine::at_rest(scene));
        Self {
            history: history::History::new(&view, None, input.data.clone(), area, false),
            cursor: cursor::Cursor::new(&engine.scene),
            canvas: canvas::Canvas::new(theme, look),
            advisor: advisor::Advisor::default(),
            writer: write::Writer::default(),
            recoveries: recover::Recoveries::new(recoveries),
            input,
            view,
            engine,
            mode: Mode::Chart,
            overlay_lane: Lane::default(),

            message: None,
            change: None,

            dimension: Dimension::Rows,
            has_moved: false,
            unbroken: true,
            query: String::new(),
            were_heights_fitted: true,
            copied: None,

            area,
            is_quitting: false,
            is_aborted: false,
        }
    }

    /// As if the table had come through a pipe, with no options.
    #[cfg(any(test, feature = "internals"))]
    pub fn of_table(table: crate::Table, theme: Theme, area: Rect) -> Result<Self, SolveError> {
        let (source, options, view_options) = (
            InputSource::unread(crate::source::Origin::StandardInput),
            ReadOptions::default(),
            ViewOptions::default(),
        );
        let data = Data {
            table: Some(table.clone()),
            is_whole: true,
            ..Data::unread(options.clone())
        };
        let start = Start {
            source,
            options,
            view_options,
            watch: false,
            theme,
            look: Look::default(),
            timeout: Duration::ZERO,
            recoveries: None,
        };
        let mut app = Self::without_chart(start, area);
        app.open(View::new(table), None, Orders::FILE, data)
            .map(|()| app)
    }

    /// Makes this view the start. `saved` is its layout, if it came with one.
    fn open(
        &mut self,
        mut view: View,
        saved: Option<Scene>,
        order: Orders,
        data: Data,
    ) -> Result<(), SolveError> {
        if saved.is_none() {
            view.settings.lines =
                Some(canvas::plot_lines(&view, self.screen_beside(&data.notices)));
        }
        let stage = view.stage()?;
        crate::order::check_size(&stage.problem.table, order)?;
        let unknown = self
            .input
            .view_options
            .unknown_highlight(&view)
            .filter(|_| data.is_whole);
        self.message = unknown
            .map(Message::Alert)
            .or(stage.remark.clone().map(Message::Note));
        (self.engine, self.input.data) = (engine::Engine::new(stage, order, saved), data.into());
        self.view = self.engine.scene.view.clone();
        self.history = history::History::new(
            &self.view,
            self.engine.cached_scene(),
            self.input.data.clone(),
            self.area,
            self.engine.is_searching(),
        );
        // Until the user selects something, the selection is the first cell with a value.
        if self.cursor.is_untouched || self.cursor.rows.is_empty() {
            self.cursor = cursor::Cursor::new(&self.engine.scene);
        }
        self.cursor.follow(&self.view);
        Ok(())
    }

    /// The options that give the table on screen, with nothing left to choose.
    fn arguments(&self) -> String {
        self.input.data.arguments()
            + if self.view.settings.shares {
                " --shares"
            } else {
                ""
            }
    }

    fn heading(&self) -> Heading {
        let data = &self.input.data;
        let mut heading = Heading::of(data.survey.as_ref().map(Survey::heading), &self.view);
        // A title cannot know what has been opened or scaled since.
        if let Some(title) = &self.view.notes.title {
            let is_kept = |part: &String| data.opened_from.is_some() || part == Heading::SHARES;
            heading.parts = std::iter::once(title.clone())
                .chain(heading.parts.into_iter().skip(1).filter(is_kept))
                .collect();
        }
        Heading {
            suggestion: data.suggestion().filter(|_| data.opened_from.is_none()),
            is_path: data.opened_from.is_some(),
            zoom: Some("z"),
            ..heading
        }
    }

    fn note(&mut self, text: impl Into<String>) {
        self.message = Some(Message::Note(text.into()));
    }

    fn alert(&mut self, text: impl ToString) {
        self.message = Some(Message::Alert(text.to_string()));
    }

    fn run(&mut self, command: Command) {
        // A drag that went on after an undo would change the view outside any step.
        self.mode
            .leave_if(|mode| matches!(mode, Mode::Dragging { .. }));
        if self.carry(command) {
            return;
        }
        self.dimension = match command {
            Command::Stream(_) | Command::MoveStream(_) => Dimension::Streams,
            Command::Row(_)
            | Command::Page(_)
            | Command::EndRow(_)
            | Command::MoveRow(_)
            | Command::SendRow(_) => Dimension::Rows,
            Command::TakeAdvice(dimension) => dimension,
            _ => self.dimension,
        };
        self.has_moved |= matches!(
            command,
            Command::MoveRow(_)
                | Command::SendRow(_)
                | Command::MoveStream(_)
                | Command::Carry
                | Command::TakeAdvice(_)
        );
        match command {
            Command::Data => self.open_data_panel(),
            Command::Sheet => self.open_sheet(),
            Command::Quit if !self.input.has_chart() => self.is_quitting = true,
            _ if !self.input.has_chart() && command != Command::Abort => {}
            Command::Row(step) => self.cursor.select_by(step),
            Command::Page(step) => self.cursor.page(step, self.lines()),
            Command::EndRow(end) => self.cursor.select_by(end * isize::MAX),
            Command::Stream(step) => self.cursor.select_stream_by(step),
            Command::Find => self.ask_to_find(),
            Command::FindAgain(direction) => self.find_again(direction),
            Command::Zoom(direction) => self.zoom(direction),
            Command::MoveRow(step) => self.move_row_by(step),
            Command::SendRow(end) => self.move_row_by(end * isize::MAX),
            Command::TakeAdvice(dimension) => self.take_advice(dimension),
            Command::Mark => self.toggle_mark(),
            Command::Carry => self.pick_up(),
            Command::HideRows => self.hide_rows(),
            Command::MoveStream(step) => self.move_stream(step),
            Command::Orders(dimension) => self.show(Box::new(ordering::OrderMenu {
                dimension,
                selected: 1,
            })),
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
            Command::Compare => self.show(Box::new(compare::Compare::new(&self.view))),
            Command::Teach => self.teach(),
            Command::Smooth => self.canvas.look.smooth ^= true,
            Command::Values => self.toggle_values(),
            Command::Stripes => self.toggle_stripes(),
            Command::Chain => self.toggle_chain(),
            Command::Highlight => self.toggle_highlight(),
            Command::Numbers => self.canvas.toggle_numbers(),
            Command::Copy => self.copy(),
            Command::Shares => self.toggle_shares(),
            Command::Suggestion(step) => self.step_suggestion(step),
            Command::Open => self.open_menu(),
            Command::Back => self.go_back(),
            Command::Palette => self.show(Box::<palette::Palette>::default()),
            Command::Write => self.ask_for_path(),
            Command::Reload => self.reload(),
            Command::Notices => self.show(Box::<data::NoticeList>::default()),
            Command::Cure => self.cure_doubt(),
            Command::Help => self.show(Box::<help::Help>::default()),
            Command::Cancel => self.cancel(),
            Command::Quit if !self.writer.is_busy() && self.history.is_unsaved(&self.view) => {
                self.mode = Mode::Leaving;
                self.alert(
                    "The arrangement is unsaved. Quit? q or y quits, w writes it, Esc stays",
                );
            }
            Command::Quit => self.is_quitting = true,
            Command::Abort => self.is_aborted = true,
        }
    }

    fn cancel(&mut self) {
        self.refresh();
        if !self.engine.is_busy() && std::mem::take(&mut self.cursor.marked).is_empty() {
            self.accept_doubt();
        }
        self.engine.stop();
        self.writer.hurry();
        self.is_quitting = false;
    }

    fn lines(&self) -> u16 {
        canvas::plot_lines(&self.view, self.chart_screen())
    }

    fn chart_screen(&self) -> Rect {
        self.screen_beside(&self.input.data.notices)
    }

    /// Brings the scene up to the view, and the view up to what a search has found.
    fn refresh(&mut self) {
        let news = self.engine.refresh(&mut self.view);
        self.take_in(news);
    }

    /// Whether the chart on screen is still that of an earlier view.
    pub fn is_behind(&self) -> bool {
        self.engine.is_behind() || self.canvas.is_behind()
    }

    fn take_in(&mut self, news: engine::News) {
        if news.has_changed_view {
            self.cursor.follow(&self.view);
            self.history
                .note_search(&self.view, self.engine.is_searching());
        }
        if let Some(remark) = news.remark {
            self.note(remark);
        }
        if let Some(failure) = news.failure {
            self.change = None;
            self.alert(failure);
        }
    }

    fn fit_lines(&mut self) {
        let lines = Some(self.lines());
        if std::mem::replace(&mut self.view.settings.lines, lines) != lines
            && self.view.settings.lines_in_use().is_some()
        {
            self.engine.start_over();
        }
    }
}

impl Screen for App {
    fn handle(&mut self, gesture: Gesture) {
        let command = if let Gesture::Key(key) = gesture {
            KEYMAP.command(key)
        } else {
            None
        };
        if matches!(gesture, Gesture::Mouse(Mouse::Release, _)) {
            return drop(
                self.mode
                    .leave_if(|mode| matches!(mode, Mode::Dragging { .. })),
            );
        }
        (
            self.message,
            self.cursor.seeks_largest,
            self.cursor.is_untouched,
        ) = (None, false, false);
        let was_leaving = self
            .mode
            .leave_if(|mode| matches!(mode, Mode::Leaving))
            .is_some();
        match (&self.mode, gesture, command) {
            (_, _, Some(Command::Abort)) => self.is_aborted = true,
            (Mode::Prompt(_), gesture, _) => self.answer(gesture),
            (Mode::Overlay(_), gesture, _) => self.handle_overlay(gesture),
            (_, Gesture::Key(Key::Char('y' | 'q')), _) if was_leaving => self.is_quitting = true,
            (_, Gesture::Key(Key::Char('n')), _) if was_leaving => {}
            (_, _, Some(command)) => self.run(command),
            (_, Gesture::Mouse(action, position), _) if self.input.has_chart() => {
                self.point(action, position)
            }
            _ => {}
        }
    }

    fn update(&mut self, area: Rect) {
        if std::mem::replace(&mut self.area, area) != area && self.input.has_chart() {
            self.fit_lines();
        }
        self.poll_input();
        if !self.input.has_chart() {
            return self.update_overlay();
        }
        self.poll_recovery();
        if self.cursor.seeks_largest && self.input.is_drawn() {
            self.cursor.select_largest();
            self.cursor.seeks_largest = !self.input.data.is_whole && !self.input.source.is_live();
        }
        let news = self.engine.advance(&mut self.view);
        self.take_in(news);
        self.poll_write();
        self.update_overlay();
        self.cursor.scroll_into_view();
        self.canvas.update(
            &self.engine.scene,
            &self.cursor,
            self.split_area().0,
            self.heading(),
        );
        let is_settled = !self.engine.is_busy() && self.input.data.is_whole;
        let scene =
            Some(&self.engine.scene).filter(|_| is_settled && self.advised_dimension().is_some());
        self.advisor
            .update(scene, self.advice_topic(self.dimension));
    }

    fn draw(&self, buffer: &mut Buffer) {
        let overlay = self.mode.overlay();
        if let Some(overlay) = overlay.filter(|_| self.cover() == Some(Cover::Screen)) {
            return overlay.draw(self, buffer);
        }
        if self.input.has_chart() {
            let advice = self.advisor.advice(Dimension::Rows);
            self.canvas.draw(
                buffer,
                &self.cursor,
                advice
                    .and_then(|advice| advice.best)
                    .map(|(place, _)| place),
            );
        } else if !overlay.is_some_and(Overlay::is_about_failure) {
            self.draw_wait(buffer, self.split_area().0);
        }
        overlay
            .into_iter()
            .for_each(|overlay| overlay.draw(self, buffer));
        self.draw_bars(buffer);
    }

    fn next_tick(&self) -> Option<Duration> {
        let is_busy = self.engine.is_busy()
            || self.canvas.is_behind()
            || self.advisor.is_busy()
            || self.writer.is_busy();
        let overlay = self.mode.overlay().and_then(Overlay::next_tick);
        [is_busy.then_some(TICK), overlay, self.input.next_tick()]
            .into_iter()
            .flatten()
            .min()
    }

    fn rescue(&self) -> Option<crate::terminal::Rescue> {
        self.rescue_work()
    }

    fn take_copied(&mut self) -> Option<String> {
        self.copied.take()
    }

    fn is_done(&self) -> bool {
        self.is_aborted || self.has_failed() || self.is_quitting && !self.writer.is_busy()
    }
}
