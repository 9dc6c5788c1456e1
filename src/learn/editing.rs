//! The keys that change a lesson's table, after which the same step is told again.

use super::keys::Command::{self, *};
use super::player::{Mode, Player};
use super::story::{Activity, Interaction};
use crate::terminal::keymap::stepped;
use crate::terminal::{Gesture, LineInput, Typing};

/// The two sides of a table, as they index `Slide::orders`.
const ROWS: usize = 0;
const STREAMS: usize = 1;

impl Player {
    /// Returns whether a cell is selected, and the keys go to it.
    pub(super) fn is_selecting(&self) -> bool {
        self.mode != Mode::Watching
            || matches!(
                self.activity(),
                Some(Activity::Select { .. } | Activity::Solve { .. })
            )
    }

    /// Returns the selection's row and stream in the picture, which may have them in another order
    /// than the table.
    pub(super) fn selection(&self) -> Option<[usize; 2]> {
        let slide = self.slide.as_ref()?.as_ref().ok()?;
        if !self.is_selecting() {
            return None;
        }
        let own = [self.interaction.row, self.interaction.stream];
        let table = slide.layout.table();
        let place = |side: usize| {
            slide.orders[side]
                .iter()
                .position(|&item| item == own[side])
                .unwrap_or(own[side])
        };
        Some([
            place(ROWS).min(table.rows() - 1),
            place(STREAMS).min(table.columns() - 1),
        ])
    }

    /// Moves the selection along the rows or the streams, as they are pictured.
    fn select(&mut self, side: usize, step: isize) {
        let interaction = &mut self.interaction;
        let table = &interaction.edits.problem.table;
        let (count, selected) = match side {
            ROWS => (table.rows(), &mut interaction.row),
            _ => (table.columns(), &mut interaction.stream),
        };
        let order: &[usize] = match &self.slide {
            Some(Ok(slide)) => &slide.orders[side],
            _ => &[],
        };
        let place = order
            .iter()
            .position(|item| item == selected)
            .unwrap_or(*selected);
        let place = stepped(place, step, count);
        *selected = order.get(place).copied().unwrap_or(place);
        self.scroll = 0;
        self.is_stale = true;
    }

    /// Returns whether the command was one for the table.
    pub(super) fn edit(&mut self, command: Command) -> bool {
        let is_puzzle = matches!(self.activity(), Some(Activity::Solve { .. }));
        let is_editing = self.mode != Mode::Watching;
        match command {
            Row(step) if self.is_selecting() => self.select(ROWS, step),
            Stream(step) if self.is_selecting() && (is_editing || !is_puzzle) => {
                self.select(STREAMS, step);
            }
            _ if self.make_story.is_none() => return false,
            Edit => {
                self.mode = if is_editing {
                    Mode::Watching
                } else {
                    Mode::Editing
                }
            }
            TypeValue => self.mode = Mode::Typing(String::new()),
            Restore => self.change(|interaction| {
                interaction.edits.restore();
                Ok(())
            }),
            Height(direction) if is_editing || is_puzzle => self.change(|interaction| {
                interaction.edits.change_height(interaction.row, direction);
                Ok(())
            }),
            Value(direction) => {
                self.mode = Mode::Editing;
                self.change(|interaction| {
                    interaction
                        .edits
                        .change_value(interaction.row, interaction.stream, direction)
                });
            }
            MoveRow(step) => {
                self.mode = if is_puzzle && !is_editing {
                    Mode::Watching
                } else {
                    Mode::Editing
                };
                let place = stepped(
                    self.interaction.row,
                    step,
                    self.interaction.edits.problem.table.rows(),
                );
                self.change(
                    |interaction| match std::mem::replace(&mut interaction.row, place) {
                        row if row == place => Err("the row is at the end".into()),
                        row => {
                            interaction.edits.swap_rows(row, place);
                            Ok(())
                        }
                    },
                );
            }
            _ => return false,
        }
        true
    }

    pub(super) fn type_value(&mut self, text: String, gesture: &Gesture) {
        let mut input = LineInput { text };
        self.mode = Mode::Editing;
        match input.handle(gesture) {
            Typing::Cancelled => {}
            Typing::Entered => self.change(|interaction| {
                let value = input
                    .text
                    .trim()
                    .parse()
                    .map_err(|_| "type a number, such as 2.5")?;
                interaction
                    .edits
                    .set_value(interaction.row, interaction.stream, value)
            }),
            Typing::GoesOn => self.mode = Mode::Typing(input.text),
        }
    }

    fn change(&mut self, change: impl FnOnce(&mut Interaction) -> Result<(), String>) {
        if let Err(why) = change(&mut self.interaction) {
            self.message = Some(why);
            return;
        }
        self.interaction.guess = None;
        self.playing = None;
        self.before_edit = self
            .slide
            .clone()
            .and_then(Result::ok)
            .filter(|_| !self.interaction.edits.is_original());
        if self.interaction.edits.has_origin_of(&self.edits) {
            self.edits = self.interaction.edits.clone();
            self.retell();
        } else {
            self.is_stale = true;
        }
    }
}
