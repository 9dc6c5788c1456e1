//! Questions on the last line: a row to find, a path to write, and yes or no.

use ratatui::text::Line;

use super::{Context, Cover, Outcome, Overlay};
use crate::app::actions::navigate;
use crate::app::commands::KEYMAP;
use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::app::typed::typed_path;
use crate::app::writer::{Output, Target};
use crate::export::Format;
use crate::support::text::clip;
use crate::terminal::{Gesture, Key, LineInput, Typing};

fn asking(question: &str, context: Context<'_>) -> Option<Line<'static>> {
    Some(LineInput::default().line(question, context.document.screen().width))
}

pub struct Find {
    input: LineInput,
    /// The places of the row and the stream to go back to.
    from: [usize; 2],
}

impl Find {
    pub fn new(document: &Document) -> Self {
        Self {
            input: LineInput::default(),
            from: [document.cursor.row, document.cursor.stream],
        }
    }
}

impl Overlay for Find {
    fn handle(&mut self, gesture: Gesture, document: &mut Document, _: &mut Reader) -> Outcome {
        match self.input.handle(&gesture) {
            Typing::GoesOn => {
                navigate::find(document, &self.input.text, self.from);
                return Outcome::Stay;
            }
            Typing::Cancelled => document.cursor.select(self.from),
            Typing::Entered if self.input.text.is_empty() => navigate::find_again(document, 1),
            Typing::Entered => {
                navigate::find(document, &self.input.text, self.from);
                document.query.clone_from(&self.input.text);
            }
        }
        Outcome::Close
    }

    fn cover(&self) -> Cover {
        Cover::LastLine
    }

    fn last_line(&self, context: Context<'_>) -> Option<Line<'static>> {
        Some(
            self.input
                .line("Find a row or stream:", context.document.screen().width),
        )
    }
}

#[derive(Default)]
pub struct Write {
    input: LineInput,
    /// Whether it asks for the input's own bytes with the records moved.
    is_source: bool,
    /// Set while it asks whether to overwrite this.
    existing: Option<Target>,
}

impl Write {
    fn take_path(&mut self, document: &mut Document, reader: &Reader) -> Outcome {
        if self.input.text.trim().is_empty() {
            document.note("type a name for the file; Esc goes back");
            return Outcome::Stay;
        }
        let target = match Target::new(
            typed_path(&self.input.text),
            self.is_source,
            document,
            reader,
        ) {
            Ok(target) if target.path.symlink_metadata().is_err() => return Outcome::Write(target),
            Ok(target) => target,
            Err(reason) => {
                document.alert(reason);
                self.is_source = false;
                return Outcome::Stay;
            }
        };
        let options = document.data().survey.as_ref().map(|survey| &survey.given);
        if let Output::Chart(format) = target.kind
            && reader.source.origin.is_at(&target.path)
            && let Some(loss) = Format::loss(Some(format), &target.path, document.view(), options)
        {
            document.alert(format!(
                "That is the input: it would lose {loss}. w then Tab keeps all of it."
            ));
        }
        self.existing = Some(target);
        Outcome::Stay
    }
}

impl Overlay for Write {
    fn handle(
        &mut self,
        gesture: Gesture,
        document: &mut Document,
        reader: &mut Reader,
    ) -> Outcome {
        match (&self.existing, &gesture) {
            (Some(target), Gesture::Key(Key::Char('y' | 'Y'))) => {
                return Outcome::Write(target.clone());
            }
            (Some(_), Gesture::Key(Key::Char('n' | 'N') | Key::Esc | Key::Enter)) => {
                document.note("not written");
                return Outcome::Close;
            }
            (Some(_), _) => {}
            (None, Gesture::Key(Key::Tab)) => self.is_source = !self.is_source,
            (None, _) => match self.input.handle(&gesture) {
                Typing::GoesOn => {}
                Typing::Cancelled => return Outcome::Close,
                Typing::Entered => return self.take_path(document, reader),
            },
        }
        Outcome::Stay
    }

    fn cover(&self) -> Cover {
        Cover::LastLine
    }

    fn last_line(&self, context: Context<'_>) -> Option<Line<'static>> {
        let width = context.document.screen().width;
        let label = if self.existing.is_some() {
            let name = clip(&self.input.text, usize::from(width).saturating_sub(19));
            return asking(&format!("Overwrite {name}? y/n"), context);
        } else if self.is_source {
            "Write your file, reordered, to:"
        } else if width < 70 || self.input.text.len() > 20 {
            "Write to:"
        } else {
            "Write to (.csv .svg .json; Tab: your file reordered):"
        };
        Some(self.input.line(label, width))
    }
}

/// Offers the work that was left unsaved.
pub struct Restore;

impl Overlay for Restore {
    fn handle(&mut self, gesture: Gesture, _: &mut Document, _: &mut Reader) -> Outcome {
        match gesture {
            Gesture::Key(Key::Char('y')) => Outcome::Restore,
            Gesture::Key(Key::Char('n')) => Outcome::Discard,
            // Leaving the question open keeps the work for another time.
            Gesture::Key(Key::Esc) => Outcome::Close,
            Gesture::Key(Key::Char('q')) => Outcome::Quit,
            _ => Outcome::Stay,
        }
    }

    fn cover(&self) -> Cover {
        Cover::LastLine
    }

    fn last_line(&self, context: Context<'_>) -> Option<Line<'static>> {
        asking(
            "Restore the arrangement that was left unsaved last time? y/n",
            context,
        )
    }
}

/// Asks whether to leave unsaved work. Any key but its answers does what it always does.
pub struct Leaving;

impl Leaving {
    pub fn new(document: &mut Document) -> Self {
        document.alert("The arrangement is unsaved. Quit? q or y quits, w writes it, Esc stays");
        Self
    }
}

impl Overlay for Leaving {
    fn handle(&mut self, gesture: Gesture, _: &mut Document, _: &mut Reader) -> Outcome {
        match gesture {
            Gesture::Key(Key::Char('y' | 'q')) => Outcome::Quit,
            Gesture::Key(Key::Char('n') | Key::Esc) => Outcome::Close,
            _ => KEYMAP
                .command_of(&gesture)
                .map_or(Outcome::Close, Outcome::Run),
        }
    }

    fn cover(&self) -> Cover {
        Cover::LastLine
    }
}
