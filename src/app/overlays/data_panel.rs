//! `d`: choosing what to draw. Every key edits the reader's recipe, and the input is read again.

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use super::{Context, Cover, Outcome, Overlay, data_panel_drawing};
use crate::app::actions::{heights, history};
use crate::app::document::{Direction, Document};
use crate::app::reader::Reader;
use crate::app::typed::folded;
use crate::input::{self, Override, RecipeEdit, Survey, Taken};
use crate::terminal::keymap::{Keymap, bind, stepped};
use crate::terminal::{Arrow, Gesture, Key, LineInput, Mouse, Typing};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PanelCommand {
    Select(isize),
    Page(isize),
    End(isize),
    Rows,
    Streams,
    Value,
    Bands,
    Split,
    Question,
    Period(isize),
    Top(isize),
    TopRows(isize),
    Transpose,
    Aggregation,
    Gaps,
    Last,
    Negative,
    Shares,
    Merge,
    Table(isize),
    Filter,
    Toggle,
    Only,
    All,
    Search,
    Undo,
    Redo,
    Close,
}

use PanelCommand::*;

pub const KEYMAP: Keymap<PanelCommand> = Keymap(&[
    (
        "Columns",
        &[
            bind(
                "j k Down Up",
                &[Select(1), Select(-1)],
                "column or value below, above",
            ),
            bind(
                "PgDn PgUp g G",
                &[Page(1), Page(-1), End(-1), End(1)],
                "a page; first, last",
            ),
            bind(
                "r",
                &[Rows],
                "make it the rows; again, list or sum the records",
            ),
            bind("s", &[Streams], "make it the streams, or not"),
            bind(
                "v",
                &[Value],
                "draw its values, or not; with none, records are counted",
            ),
            bind(
                "b S",
                &[Bands, Split],
                "cut its numbers into bands, its lists into items; or not",
            ),
            bind(
                "Q",
                &[Question],
                "count its answers, with like questions; add or remove it",
            ),
            bind("p P", &[Period(1), Period(-1)], "longer, shorter period"),
            bind("A", &[Aggregation], "sum, mean, max or last"),
            bind(
                "e l",
                &[Gaps, Last],
                "keep or skip empty periods; only the last minute, hour, day",
            ),
            bind(
                "n %",
                &[Negative, Shares],
                "what negative values do; scale each row to 100",
            ),
            bind("m", &[Merge], "rename it; those with one name are merged"),
            bind(
                "+ - =",
                &[Top(1), Top(-1)],
                "more, fewer streams; the rest are \"Other\"",
            ),
            bind("> <", &[TopRows(1), TopRows(-1)], "more, fewer rows"),
            bind("T", &[Transpose], "swap rows and streams"),
            bind(
                "] [",
                &[Table(1), Table(-1)],
                "next, previous sheet or table",
            ),
            bind("f Enter", &[Filter], "list its values"),
            bind("/", &[Search], "find a column, or among its values a value"),
            bind("u U", &[Undo, Redo], "undo, redo"),
            bind("Esc d q", &[Close], "back"),
        ],
    ),
    (
        "Values",
        &[
            bind("Space x", &[Toggle], "drop it, or keep it again"),
            bind(
                "o a",
                &[Only, All],
                "keep only it, or what was typed; keep all",
            ),
        ],
    ),
]);

#[derive(Default)]
pub struct DataPanel {
    pub(super) column: usize,
    /// Set while the selected column's values are listed.
    pub(super) values: Option<ValueList>,
    /// Set while something is typed.
    pub(super) prompt: Option<(Prompt, LineInput)>,
    /// The lines that the panel would like.
    pub(super) lines: u16,
}

pub(super) enum Prompt {
    /// A new name for this one.
    Name(String),
    /// A column to select, in place of this one.
    Column(usize),
    /// Text that the listed values must have.
    Value,
}

pub(super) struct ValueList {
    all: Vec<(String, usize)>,
    pub query: String,

    pub selected: usize,
}

/// Returns the column with just this name, or else the first that has the text in its name.
fn find(survey: &Survey, typed: &str) -> Option<usize> {
    let wanted = folded(typed);
    let names = (0..survey.header.width()).map(|column| folded(&survey.header.name(column)));
    let found = names
        .clone()
        .position(|name| name == wanted)
        .or(names.clone().position(|name| name.contains(&wanted)));
    found.filter(|_| !wanted.is_empty())
}

impl ValueList {
    fn of(survey: &Survey, column: usize, query: String) -> Self {
        let all = survey
            .values(column)
            .into_iter()
            .map(|(value, count)| (value.to_owned(), count))
            .collect();
        Self {
            all,
            query,

            selected: 0,
        }
    }

    /// Returns the values that match the query, each with how many of the first records have it.
    pub fn matching(&self) -> Vec<&(String, usize)> {
        let wanted = folded(&self.query);
        self.all
            .iter()
            .filter(|(value, _)| wanted.is_empty() || folded(value).contains(&wanted))
            .collect()
    }
}

pub fn open(document: &mut Document, reader: &Reader) -> Option<Box<dyn Overlay>> {
    if let Some(survey) = &document.data().survey {
        let column = survey.recipe.rows.column().unwrap_or(0);
        return Some(Box::new(DataPanel {
            column,
            ..DataPanel::default()
        }));
    }
    let reason = reader.why_locked(document.data())?;
    document.note(format!("there are no columns to choose from: {reason}"));
    None
}

impl Overlay for DataPanel {
    fn handle(
        &mut self,
        gesture: Gesture,
        document: &mut Document,
        reader: &mut Reader,
    ) -> Outcome {
        let data = document.data().clone();
        let Some(survey) = &data.survey else {
            return Outcome::Close;
        };
        self.column = self.column.min(survey.header.width() - 1);
        if self.prompt.is_some() {
            if let Some(edit) = self.type_in(&gesture, survey) {
                apply(&edit, survey, document, reader);
            }
            return Outcome::Stay;
        }
        let command = match gesture {
            Gesture::Mouse(Mouse::Wheel(step), _) => Some(Select(step)),
            _ => KEYMAP.command_of(&gesture),
        };
        match command {
            Some(Close) if self.values.take().is_none() => return Outcome::Close,
            Some(Close) | None => {}
            Some(Table(step)) => change_table(survey, step, document, reader),
            Some(Shares) if !document.has_chart() => {
                reader.view_options.shares = !reader.view_options.shares;
            }
            Some(Shares) => heights::toggle_shares(document),
            Some(Undo) => history::travel(document, reader, Direction::Undo),
            Some(Redo) => history::travel(document, reader, Direction::Redo),
            Some(command) => {
                if let Some(edit) = self.run(command, survey, document.view().file_table()) {
                    apply(&edit, survey, document, reader);
                }
            }
        }
        Outcome::Stay
    }

    fn update(&mut self, context: Context<'_>) {
        self.lines = context
            .document
            .data()
            .survey
            .as_ref()
            .map_or(0, data_panel_drawing::lines_wanted);
    }

    fn draw(&self, context: Context<'_>, buffer: &mut Buffer) {
        self.draw_list(context, buffer);
    }

    fn keys(&self, room: u16) -> Option<Vec<Line<'static>>> {
        self.prompt.is_none().then(|| KEYMAP.help(room))
    }

    fn cover(&self) -> Cover {
        Cover::Below(self.lines)
    }

    fn last_line(&self, context: Context<'_>) -> Option<Line<'static>> {
        let has_tables = context.document.data().survey.as_ref()?.tables.len() > 1;
        Some(self.hint_line(has_tables, context.document.screen().width))
    }
}

fn apply(edit: &RecipeEdit, survey: &Survey, document: &mut Document, reader: &mut Reader) {
    let counts_drawn = matches!(edit, RecipeEdit::Top { .. } | RecipeEdit::TopRows { .. });
    let recipe = match survey.edited(edit) {
        Ok(recipe) if recipe == survey.recipe => return,
        Ok(recipe) => recipe,
        // These edits go by the chart on screen, which is still the one before.
        Err(_) if counts_drawn && !reader.is_drawn() => {
            return document
                .note("the new chart is still being read; press that again once it is drawn");
        }
        Err(reason) => return document.note(reason),
    };
    let what = recipe.summary(&survey.header);
    let mut data = document
        .data()
        .with_chart(document.data().edited(survey, &recipe, edit.side()));
    // The new recipe is kept at once, so that the next key edits it even before its table has been
    // read.
    if let Some(survey) = &mut data.survey {
        survey.recipe = recipe;
    }
    reader.change(document, &what, data);
}

fn change_table(survey: &Survey, step: isize, document: &mut Document, reader: &mut Reader) {
    if survey.tables.len() == 1 {
        return document.note("the file has only this table");
    }
    let next = (survey.table as isize + step).rem_euclid(survey.tables.len() as isize) as usize;
    let mut options = document.data().options.clone();
    Override::Table(input::table_reference(next, &survey.tables)).apply(&mut options);
    let data = document.data().with_chart(Taken {
        options,
        picks: None,
    });
    reader.change(document, &format!("table {}", next + 1), data);
}

impl DataPanel {
    fn ask(&mut self, asked: Prompt, text: String) {
        self.prompt = Some((asked, LineInput { text }));
    }

    /// Passes a key to the prompt, and returns the edit that its answer makes.
    fn type_in(&mut self, gesture: &Gesture, survey: &Survey) -> Option<RecipeEdit> {
        let (asked, mut input) = self.prompt.take()?;
        let mut typing = input.handle(gesture);
        match (&asked, typing) {
            (Prompt::Name(old), Typing::Entered) => {
                return Some(RecipeEdit::Merge(old.clone(), input.text));
            }
            (Prompt::Column(start), Typing::GoesOn) => {
                self.column = find(survey, &input.text).unwrap_or(*start);
            }
            // Text that is in no column's name is sought among the values of the selected one.
            (Prompt::Column(_), Typing::Entered) if find(survey, &input.text).is_none() => {
                self.values = Some(ValueList::of(survey, self.column, input.text.clone()));
            }
            (Prompt::Value, _) if let Some(values) = &mut self.values => {
                values.query = if typing == Typing::Cancelled {
                    String::new()
                } else {
                    input.text.clone()
                };
                values.selected = 0;
                if matches!(gesture, Gesture::Key(Key::Arrow(Arrow::Down | Arrow::Up))) {
                    typing = Typing::Entered;
                }
            }
            _ => {}
        }
        if typing == Typing::GoesOn {
            self.prompt = Some((asked, input));
        }
        None
    }

    /// Moves about in the panel, or gives the edit that the command stands for. `drawn` is the
    /// present table.
    fn run(
        &mut self,
        command: PanelCommand,
        survey: &Survey,
        drawn: &crate::Table,
    ) -> Option<RecipeEdit> {
        let column = self.column;
        let step = match command {
            Select(step) => step,
            Page(step) => 6 * step,
            End(end) => end * isize::MAX,
            _ => 0,
        };
        if let Some(values) = &mut self.values {
            values.selected = stepped(values.selected, step, values.matching().len().max(1));
            let selected = values
                .matching()
                .get(values.selected)
                .map(|(value, _)| value.clone());
            let query = values.query.clone();
            match command {
                Toggle | Filter => return Some(RecipeEdit::Toggle(column, selected?)),
                Only => return Some(RecipeEdit::Only(column, selected.unwrap_or(query))),
                All => return Some(RecipeEdit::KeepAll(column)),
                Merge => self.ask(Prompt::Name(selected?), String::new()),
                Search => self.ask(Prompt::Value, query),
                _ => {}
            }
            return None;
        }
        match command {
            Filter => self.values = Some(ValueList::of(survey, column, String::new())),
            Search => self.ask(Prompt::Column(column), String::new()),
            Merge => self.ask(Prompt::Name(survey.header.name(column)), String::new()),
            _ => self.column = stepped(column, step, survey.header.width()),
        }
        Some(match command {
            Rows => RecipeEdit::Rows(column),
            Streams => RecipeEdit::Streams(column),
            Value | Toggle => RecipeEdit::Value(column),
            Bands => RecipeEdit::Bands(column),
            Split => RecipeEdit::Split(column),
            Question => RecipeEdit::Question(column),
            Period(step) => RecipeEdit::Period(step),
            Top(step) => RecipeEdit::Top {
                step,
                drawn: drawn.columns(),
            },
            TopRows(step) => RecipeEdit::TopRows {
                step,
                drawn: drawn.rows(),
            },
            Transpose => RecipeEdit::Transpose,
            Aggregation => RecipeEdit::Aggregation,
            Gaps => RecipeEdit::Gaps,
            Last => RecipeEdit::Last,
            Negative => RecipeEdit::Negative,
            _ => return None,
        })
    }
}
