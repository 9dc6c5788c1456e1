//! When a reading gives no chart: asking its question, or offering fixes.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::data_panel::DataPanel;
use super::menu::{self, Menu};
use super::{Context, Cover, Outcome, Overlay};
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::reader::{Reader, Refusal};
use crate::draw::panel::{self, Panel};
use crate::input::fixes::{self, Fix};
use crate::input::{Override, ReadOptions};
use crate::support::text::{clip, padded};
use crate::task::{Pool, TICK, Task};
use crate::terminal::Gesture;

/// A file with no fix ends the program without showing the screen, if that is known within this
/// time.
const FIX_WAIT: Duration = Duration::from_millis(500);

struct Question {
    title: &'static str,
    text: String,
    /// The number of the line at fault, and the lines around it with theirs.
    line: Option<u64>,
    excerpt: Vec<(u64, String)>,
    menu: Menu<Override>,
    /// Tries fixes on the whole file, until the menu has them.
    search: Option<Task<FixesFound>>,
    /// The options that the answer is added to.
    options: ReadOptions,
}

struct FixesFound {
    excerpt: Vec<(u64, String)>,
    fixes: Vec<Fix>,
}

/// Returns what to open about a refusal, or else tells of it. `cover` is that of the overlay that
/// is open.
pub fn about(
    refusal: Refusal,
    document: &mut Document,
    reader: &Reader,
    cover: Option<Cover>,
) -> Option<Box<dyn Overlay>> {
    let Refusal {
        failure,
        options,
        is_done,
    } = refusal;
    let is_stuck = !document.has_chart() && is_done && cover.is_none();
    let can_ask = reader.why_locked(document.data()).is_none() && cover != Some(Cover::LastLine);
    let mut question = Question {
        title: "A question",
        text: failure.error.to_string(),
        line: failure.error.line(),
        excerpt: Vec::new(),
        menu: Menu::new(Command::Cancel),
        search: None,
        options: options.clone(),
    };
    match failure.error.answers() {
        [Override::Choose] if is_stuck => return Some(Box::<DataPanel>::default()),
        answers @ [_, _, ..] if can_ask => {
            question.offer(
                answers
                    .iter()
                    .map(|answer| Fix {
                        overriding: answer.clone(),
                        result: String::new(),
                    })
                    .collect(),
            );
        }
        _ if is_stuck => {
            let replay = reader.source.replay(reader.source.origin.stamp(), false);
            question.title = "No chart yet";
            question.search = Some(Pool::default().spawn(move |control| {
                let open = || replay.open();
                let fixes =
                    fixes::fixes(&open, &options, &failure).take_while(|_| !control.is_stopped());
                FixesFound {
                    fixes: fixes.take(9).collect(),
                    excerpt: fixes::excerpt(&open, &options, &failure.error),
                }
            }));
            question.wait(FIX_WAIT);
        }
        // Otherwise the status bar has the reason for as long as it holds.
        _ if document.has_chart() && is_done => document.alert(&question.text),
        _ => {}
    }
    let has_answers = question.search.is_some() || !question.menu.entries.is_empty();
    if has_answers {
        Some(Box::new(question))
    } else {
        None
    }
}

impl Question {
    fn wait(&mut self, timeout: Duration) {
        if let Some(findings) = self.search.as_ref().and_then(|search| search.wait(timeout)) {
            self.search = None;
            self.excerpt = findings.excerpt;
            self.offer(findings.fixes);
        }
    }

    fn offer(&mut self, fixes: Vec<Fix>) {
        let width = fixes
            .iter()
            .map(|fix| fix.overriding.option().len())
            .max()
            .unwrap_or(0)
            .min(28);
        for Fix { overriding, result } in fixes {
            let words = format!(
                "{:<18} {}",
                overriding.meaning(),
                padded(&overriding.option(), width)
            );
            self.menu
                .add(overriding, vec![words.into(), format!("  {result}").dim()]);
        }
    }
}

impl Overlay for Question {
    fn handle(
        &mut self,
        gesture: Gesture,
        document: &mut Document,
        reader: &mut Reader,
    ) -> Outcome {
        let answer = match self.menu.handle(&gesture) {
            Ok(answer) => answer,
            Err(outcome) => return outcome,
        };
        let mut data = document.data().with_options(self.options.clone());
        answer.apply(&mut data.options);
        reader.change(document, &answer.option(), data);
        Outcome::Close
    }

    fn draw(&self, context: Context<'_>, buffer: &mut Buffer) {
        let room = panel::room(buffer.area).saturating_sub(2).min(90);
        let mut lines = panel::wrap(&format!("{}\n", self.text), room);
        for (number, text) in &self.excerpt {
            let line = Line::raw(clip(
                &format!("{number:>5} │ {}", text.replace('\t', "  ")),
                room.into(),
            ));
            lines.push(if Some(*number) == self.line {
                line.style(context.theme.alert())
            } else {
                line.dim()
            });
        }
        if !self.excerpt.is_empty() {
            lines.push(Line::default());
        }
        let state = if self.search.is_some() {
            "Trying some fixes…"
        } else {
            "No fix was found."
        };
        let none = self.menu.entries.is_empty().then(|| Line::raw(state));
        let columns = if context.document.data().survey.is_some() {
            " · d columns"
        } else {
            ""
        };
        let footer = &format!("Enter answers{columns} · Esc gives up");
        self.menu.draw(
            buffer,
            Panel {
                title: self.title,
                lines,
                footer,
            },
            none.as_slice(),
        );
    }

    fn update(&mut self, _: Context<'_>) {
        self.wait(Duration::ZERO);
    }

    fn next_tick(&self) -> Option<Duration> {
        self.search.is_some().then_some(TICK)
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(menu::keys())
    }

    fn is_question(&self) -> bool {
        true
    }
}

/// Stands in for the chart until there is one.
pub fn draw_wait(reader: &Reader, buffer: &mut Buffer, area: Rect) {
    let name = reader.source.origin.name();
    let progress = match reader.bytes_read() {
        Some(indicatif::DecimalBytes(0)) => format!("Waiting for input from {name}."),
        Some(bytes) => format!("Reading {name}: {bytes} so far."),
        None => String::new(),
    };
    let text = format!("{progress}\n{}", reader.fault().unwrap_or_default());
    let lines = panel::wrap(text.trim(), panel::room(area).min(90));
    Panel {
        title: "No chart yet",
        lines,
        footer: "d columns · q quits",
    }
    .draw(buffer, area, 0);
}
