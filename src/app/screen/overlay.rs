//! What opens over the chart and takes the keys until it is closed.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::app::actions::opening::Menu;
use crate::app::commands::{Command, FIRST_KEYS, KEYMAP};
use crate::app::data::Question;
use crate::app::data::panel::DataPanel;
use crate::app::screen::canvas;
use crate::app::screen::compare::Compare;
use crate::app::screen::pager::Pager;
use crate::app::screen::palette::Palette;
use crate::app::{App, Mode};
use crate::draw::panel::{self, Panel};
use crate::learn::Player;
use crate::solve::options::Solver;
use crate::support::task::TICK;
use crate::table::Dimension;
use crate::terminal::keymap::stepped;
use crate::terminal::{Input, Key, Mouse, Screen};

pub(in crate::app) enum Overlay {
    /// The number is how far the text is scrolled.
    Help(usize),
    Notices(usize),
    /// The number is the selected entry.
    Orders(Dimension, usize),
    Compare(Box<Compare>),
    Teach(Box<Player>),
    Data(DataPanel),
    Question(Box<Question>),
    Menu(Menu),
    Records(Box<Pager>),
    Palette(Palette),
}

impl Overlay {
    /// The command that opens it, which also closes it.
    fn opener(&self) -> Command {
        match self {
            Self::Notices(_) => Command::Notices,
            Self::Orders(dimension, _) => Command::Orders(*dimension),
            Self::Compare(_) => Command::Compare,
            Self::Menu(_) => Command::Open,
            _ => Command::Help,
        }
    }

    pub fn next_tick(&self) -> Option<Duration> {
        match self {
            Self::Compare(compare) => compare.is_busy().then_some(TICK),
            Self::Teach(player) => player.next_tick(),
            Self::Records(pager) => pager.is_busy().then_some(TICK),
            _ => None,
        }
    }
}

impl App {
    pub(in crate::app) fn teach(&mut self) {
        match self.view.without_gaps().stage() {
            Ok(stage) => {
                self.mode = Mode::Overlay(Overlay::Teach(Box::new(Player::of_solver(stage, &self.canvas.theme))))
            }
            Err(error) => self.alert(error),
        }
    }

    /// Above the bars, which stay in sight.
    fn overlay_area(&self) -> Rect {
        canvas::area(self.area)
    }

    /// The panel, and how far it is scrolled.
    fn panel(&self) -> Option<(Panel<'static>, usize)> {
        let area = self.overlay_area();
        let room = panel::room(area);
        let menu = |title, lines, selected| {
            Panel { title, lines, footer: "j/k select · Enter picks · Esc closes" }.selecting(selected, area)
        };
        Some(match *self.mode.overlay()? {
            Overlay::Help(0) => (
                Panel {
                    title: "Keys to begin with",
                    lines: KEYMAP.list(FIRST_KEYS),
                    footer: "Space shows all · Esc closes",
                },
                0,
            ),
            Overlay::Menu(ref entries) => menu("Open this cell", entries.lines(), entries.selected),
            Overlay::Palette(ref palette) => Panel {
                title: "Commands",
                lines: palette.lines(),
                footer: "type its words · Enter runs it · Esc closes",
            }
            .selecting(palette.selected + 1, area),
            Overlay::Help(scroll) => (
                Panel { title: "Keys", lines: KEYMAP.help(room), footer: "Space turns the page · Esc closes" },
                scroll - 1,
            ),
            Overlay::Notices(scroll) => {
                (Panel { title: "Notices", lines: self.notice_lines(room.min(100)), footer: "Esc closes" }, scroll)
            }
            Overlay::Orders(dimension, selected) => {
                menu(["Row order", "Stream order"][dimension as usize], self.order_menu(dimension), selected)
            }
            Overlay::Compare(ref compare) => menu("Compare solvers", compare.lines(), compare.selected + 1),
            Overlay::Question(ref question) => {
                let (lines, first) = question.lines(room);
                Panel { title: "A question", lines, footer: "Enter answers · d columns · Esc gives up" }
                    .selecting(first + question.selected, area)
            }
            Overlay::Teach(_) | Overlay::Data(_) | Overlay::Records(_) => return None,
        })
    }

    pub(in crate::app) fn draw_overlay(&self, buffer: &mut Buffer) {
        if let Some(Overlay::Data(panel)) = self.mode.overlay() {
            self.draw_data_panel(buffer, panel);
        } else if let Some((panel, scroll)) = self.panel() {
            panel.draw(buffer, self.overlay_area(), scroll);
        }
    }

    pub(in crate::app) fn update_overlay(&mut self) {
        match &mut self.mode {
            Mode::Overlay(Overlay::Compare(compare)) => compare.update(&self.view, &self.overlay_lane),
            Mode::Overlay(Overlay::Teach(player)) => player.update(self.area),
            Mode::Overlay(Overlay::Records(pager)) => pager.update(self.area),
            _ => {}
        }
    }

    pub(in crate::app) fn handle_overlay(&mut self, input: Input) {
        match std::mem::take(&mut self.mode) {
            Mode::Overlay(Overlay::Data(panel)) => return self.handle_data_panel(panel, input),
            Mode::Overlay(Overlay::Palette(palette)) => return self.handle_palette(palette, input),
            Mode::Overlay(Overlay::Records(mut pager)) => {
                pager.handle(input);
                return self.mode = if pager.is_closed { Mode::Chart } else { Mode::Overlay(Overlay::Records(pager)) };
            }
            other => self.mode = other,
        }
        let area = self.overlay_area();
        let scrolls = self.panel().map_or(0, |(panel, _)| panel.max_scroll(area)) + 1;
        // Position 0 is the short first page; the others scroll the whole list.
        let help_places = 2 + Panel { title: "", lines: KEYMAP.help(panel::room(area)), footer: "" }.max_scroll(area);
        let Mode::Overlay(overlay) = &mut self.mode else { return };
        let (opener, first_key) = (overlay.opener(), usize::from(!matches!(overlay, Overlay::Compare(_))));
        let (place, count, is_menu) = match overlay {
            Overlay::Teach(player) => {
                player.handle(input);
                if player.is_done() {
                    self.mode = Mode::Chart;
                }
                return;
            }
            Overlay::Help(place) => (place, help_places, false),
            Overlay::Notices(scroll) => (scroll, scrolls, false),
            Overlay::Menu(menu) => {
                let count = menu.len();
                (&mut menu.selected, count, true)
            }
            Overlay::Orders(_, selected) => (selected, crate::app::actions::ordering::ENTRIES.len(), true),
            Overlay::Compare(compare) => (&mut compare.selected, Solver::ALL.len(), true),
            Overlay::Question(question) => (&mut question.selected, question.answers.len(), true),
            Overlay::Data(_) | Overlay::Records(_) | Overlay::Palette(_) => return,
        };
        let key = match input {
            Input::Key(key) => key,
            Input::Mouse(Mouse::Wheel(step), _) => return *place = stepped(*place, step, count),
            _ => return,
        };
        let number = key.digit().filter(|number| is_menu && (first_key..first_key + count).contains(number));
        match KEYMAP.command(key) {
            _ if key == Key::Enter || number.is_some() => {
                *place = number.map_or(*place, |number| number - first_key);
                self.pick();
            }
            _ if key == Key::Char('b') && matches!(opener, Command::Orders(_)) => self.unbroken ^= true,
            _ if key == Key::Char(' ') && !is_menu => {
                let page = if opener == Command::Help && *place == 0 {
                    1
                } else {
                    usize::from(area.height.saturating_sub(2)).max(1)
                };
                *place = if *place + 1 < count { (*place + page).min(count - 1) } else { 0 }
            }
            Some(Command::Row(step)) if opener == Command::Open => {
                *place = (*place + count).wrapping_add_signed(step) % count
            }
            Some(Command::Row(step)) => *place = stepped(*place, step, count),
            Some(Command::Page(step)) => *place = stepped(*place, step * 10, count),
            Some(Command::EndRow(end)) => *place = stepped(*place, end * isize::MAX, count),
            _ if opener == Command::Notices
                && let Some(number) = key.digit() =>
            {
                let notices = std::mem::take(&mut self.mode);
                if !self.overrule(number) {
                    self.mode = notices;
                }
            }
            Some(Command::Data) => self.open_data_panel(),
            command
                if command == Some(opener)
                    || matches!(command, Some(Command::Cancel | Command::Quit | Command::Help | Command::Back)) =>
            {
                self.mode = Mode::Chart
            }
            _ => {}
        }
    }

    fn pick(&mut self) {
        let Mode::Overlay(overlay) = std::mem::take(&mut self.mode) else { return };
        match overlay {
            Overlay::Orders(dimension, selected) => self.pick_order(dimension, selected),
            Overlay::Question(question) => self.answer_question(*question),
            Overlay::Menu(menu) => self.pick_opening(menu),
            Overlay::Compare(compare) => {
                if self.use_solver(Solver::ALL[compare.selected])
                    && let Some(scene) = compare.selected_scene()
                    && scene.view.source.is(&self.view.source)
                    && scene.view.is_arranged_as(&self.view)
                {
                    self.engine.adopt(scene);
                }
            }
            _ => {}
        }
    }
}
