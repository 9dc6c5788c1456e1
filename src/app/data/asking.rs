//! When a reading stops: asking its question, or saying why.

use std::sync::Arc;
use std::time::Duration;

use ratatui::style::Stylize;

use ratatui::buffer::Buffer;

use ratatui::text::Line;

use super::Purpose;
use super::panel::DataPanel;
use crate::app::commands::Command;
use crate::app::screen::list::{self, Reply};
use crate::app::{App, Mode, Overlay};
use crate::draw::panel::{self, Panel};
use crate::input::cures::{self, Cure};
use crate::input::{Override, ReadFailure, ReadOptions};
use crate::support::text::{clip, padded};
use crate::task::{Coming, TICK};
use crate::terminal::Gesture;

/// A question that the reading stopped on, or a refusal with its cures.
pub(in crate::app) struct Question {
    text: String,
    /// The line at fault.
    line: Option<u64>,
    remedies: Coming<Remedies>,
    selected: usize,
    /// The options that the answer is added to.
    options: ReadOptions,
}

struct Remedies {
    /// Lines of the input, with their numbers.
    excerpt: Vec<(u64, String)>,
    cures: Vec<Cure>,
}

/// A file with no cure ends the program without showing the screen, if that is known within this time.
const CURE_WAIT: Duration = Duration::from_millis(500);

impl Question {
    fn cures(&self) -> &[Cure] {
        self.remedies.get().map_or(&[], |remedies| &remedies.cures)
    }
}

impl Overlay for Question {
    fn handle(mut self: Box<Self>, app: &mut App, gesture: Gesture) {
        let count = self.cures().len();
        let reply = list::choose(&mut self.selected, count, &gesture, Command::Cancel);
        let reply = if count == 0 && reply == Reply::Pick {
            Reply::Stay
        } else {
            reply
        };
        if let Some(question) = app.obey(self, reply) {
            let (answer, mut options) = (
                &question.cures()[question.selected].overriding,
                question.options.clone(),
            );
            answer.apply(&mut options);
            app.change_options(&answer.option(), options);
        }
    }

    fn draw(&self, app: &App, buffer: &mut Buffer) {
        let area = app.overlay_area();
        let room = panel::room(area).saturating_sub(2).min(90);
        let mut lines = panel::wrap(&format!("{}\n", self.text), room);
        let excerpt = self
            .remedies
            .get()
            .map_or(&[][..], |remedies| &remedies.excerpt);
        for (number, text) in excerpt {
            let line = Line::raw(clip(
                &format!("{number:>5} │ {}", text.replace('\t', "  ")),
                room.into(),
            ));
            lines.push(if Some(*number) == self.line {
                line.style(app.canvas.theme.alert())
            } else {
                line.dim()
            });
        }
        lines.extend(excerpt.first().map(|_| Line::default()));
        let (selected, width) = (
            lines.len() + self.selected,
            self.cures()
                .iter()
                .map(|it| it.overriding.option().len())
                .max()
                .unwrap_or(0)
                .min(28),
        );
        let entry = |(Cure { overriding, result }, key): (&Cure, usize)| {
            let option = padded(&clip(&overriding.option(), width), width);
            Line::from(vec![
                format!("{key} {:<18} {option}", overriding.meaning()).into(),
                format!("  {result}").dim(),
            ])
        };
        lines.extend(self.cures().iter().zip(1..).map(entry));
        if self.cures().is_empty() {
            lines.push(Line::raw(if self.remedies.get().is_some() {
                "No cure was found."
            } else {
                "Trying cures…"
            }));
        }
        let title = if self
            .cures()
            .first()
            .is_some_and(|cure| cure.result.is_empty())
        {
            "A question"
        } else {
            "No chart yet"
        };
        let columns = if app.input.data.survey.is_some() {
            " · d columns"
        } else {
            ""
        };
        let footer = &format!("Enter answers{columns} · Esc gives up");
        let (panel, scroll) = Panel {
            title,
            lines,
            footer,
        }
        .selecting(selected, area);
        panel.draw(buffer, area, scroll);
    }

    fn update(&mut self, _: &App) {
        self.remedies.wait(Duration::ZERO);
    }

    fn next_tick(&self) -> Option<Duration> {
        self.remedies.get().is_none().then_some(TICK)
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(list::menu_keys())
    }

    fn is_about_failure(&self) -> bool {
        true
    }
}

impl App {
    pub(super) fn refused(&mut self, failure: ReadFailure, purpose: Purpose, is_done: bool) {
        let ReadFailure { error, survey } = failure.clone();
        let (options, input) = (self.input.data.options.clone(), &mut self.input);
        let text = format!("{}: {error}", input.source.origin.name());
        let is_new = input.fault() != Some(&text);
        // Nobody can fix a bad record in input that is still being written, so it is skipped. Before the first
        // chart, a question is asked instead.
        let is_live =
            input.source.is_live() || matches!(purpose, Purpose::Watch { is_append: true });
        let is_question =
            !error.answers().is_empty() && (!input.has_chart() || purpose == Purpose::Change);
        if is_live
            && error.line().is_some()
            && !is_question
            && !input.skips_bad
            && input.source.loss().is_none()
        {
            input.skips_bad = true;
            if input.start(&options, purpose).is_ok() {
                return;
            }
        }
        match purpose {
            Purpose::Reload { .. } | Purpose::Watch { .. } | Purpose::Rewritten => {
                input.state.advance(is_done, Some(text.clone()));
                if is_new || purpose.rules().is_asked {
                    self.alert(format!("kept the last good chart: {text}"));
                }
                return;
            }
            Purpose::Switch => {
                self.return_to(self.input.data.clone());
                return self.note(format!("only the layout has switched: {error}"));
            }
            Purpose::Change if input.has_chart() => self.take_back(),
            Purpose::Change | Purpose::Follow => input.state.advance(is_done, Some(text)),
        }
        if !self.input.has_chart()
            && let Some(survey) = survey
        {
            Arc::make_mut(&mut self.input.data).survey = Some(*survey);
        }
        match error.answers() {
            _ if !is_new && !is_done => {}
            [Override::Choose]
                if !self.input.has_chart() && is_done && self.mode.overlay().is_none() =>
            {
                self.show(Box::<DataPanel>::default())
            }
            answers @ [_, _, ..]
                if self.why_locked().is_none()
                    && matches!(self.mode, Mode::Chart | Mode::Overlay(_)) =>
            {
                let cures = answers
                    .iter()
                    .map(|answer| Cure {
                        overriding: answer.clone(),
                        result: String::new(),
                    })
                    .collect();
                let remedies = Coming::Done(Remedies {
                    excerpt: Vec::new(),
                    cures,
                });
                self.show(Box::new(Question {
                    text: error.to_string(),
                    line: None,
                    remedies,
                    selected: 0,
                    options,
                }));
            }
            _ if !self.input.has_chart() && is_done && self.mode.overlay().is_none() => {
                self.offer_cures(failure, options)
            }
            // The status bar has the reason for as long as it holds.
            _ if self.input.has_chart() && (is_done || purpose == Purpose::Change) => {
                self.alert(error)
            }
            _ => {}
        }
    }

    fn offer_cures(&mut self, failure: ReadFailure, options: ReadOptions) {
        let (text, line, own) = (
            failure.error.to_string(),
            failure.error.line(),
            options.clone(),
        );
        let replay = self
            .input
            .source
            .replay(self.input.source.origin.stamp(), false);
        let mut remedies = Coming::Task(self.overlay_lane.spawn(move |control| {
            let open = || replay.open();
            let cures = cures::cures(&open, &own, &failure)
                .take_while(|_| !control.is_stopped())
                .take(9)
                .collect();
            Remedies {
                excerpt: cures::excerpt(&open, &own, &failure.error),
                cures,
            }
        }));
        remedies.wait(CURE_WAIT);
        if remedies
            .get()
            .is_none_or(|remedies| !remedies.cures.is_empty())
        {
            self.show(Box::new(Question {
                text,
                line,
                remedies,
                selected: 0,
                options,
            }));
        }
    }

    /// Stands in for the chart until there is one.
    pub(in crate::app) fn draw_wait(&self, buffer: &mut Buffer, area: ratatui::layout::Rect) {
        let (input, name) = (&self.input, self.input.source.origin.name());
        let mut text = match input.state.task() {
            Some((task, _)) if task.bytes() == 0 => format!("Waiting for input from {name}."),
            Some((task, _)) => format!(
                "Reading {name}: {} so far.",
                indicatif::DecimalBytes(task.bytes())
            ),
            None => String::new(),
        };
        text.extend(input.fault().map(|failure| format!("\n{failure}")));
        Panel {
            title: "No chart yet",
            lines: panel::wrap(text.trim(), panel::room(area).min(90)),
            footer: "d columns · q quits",
        }
        .draw(buffer, area, 0);
    }

    /// There is no chart, no way to one, and nothing being asked.
    pub(in crate::app) fn has_failed(&self) -> bool {
        !self.input.has_chart()
            && self.input.state.task().is_none()
            && self.mode.overlay().is_none()
    }
}
