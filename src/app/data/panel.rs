//! `d`: choosing what to draw. Every key edits the reader's recipe, and the input is read again.

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use crate::app::screen::overlay::Cover;
use crate::app::typed::folded;
use crate::app::{App, Overlay};
use crate::input::{Edit, Override, Survey, Taken};
use crate::terminal::keymap::{Keymap, bind, stepped};
use crate::terminal::{Gesture, Key, Mouse, Way};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::app) enum Command {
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

use Command::*;

pub(in crate::app) const KEYMAP: Keymap<Command> = Keymap(&[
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
pub(in crate::app) struct DataPanel {
    pub(super) column: usize,
    /// While the selected column's values are listed.
    pub(super) values: Option<Values>,
    /// While a new name is typed: the old one, and the new.
    pub(super) renaming: Option<(String, String)>,
    /// While a column's name is typed, and the column that was selected before.
    pub(super) finding: Option<String>,
    start: usize,
}

pub(super) struct Values {
    all: Vec<(String, usize)>,
    pub query: String,
    pub is_typing: bool,
    pub selected: usize,
}

/// The column with just this name, or else the first that has the text in its name.
fn find(survey: &Survey, typed: &str) -> Option<usize> {
    let (wanted, names) = (
        folded(typed),
        (0..survey.header.width()).map(|column| folded(&survey.header.name(column))),
    );
    let found = names
        .clone()
        .position(|name| name == wanted)
        .or(names.clone().position(|name| name.contains(&wanted)));
    found.filter(|_| !wanted.is_empty())
}

impl Values {
    fn of(survey: &Survey, column: usize, query: String) -> Self {
        let all = survey
            .values(column)
            .into_iter()
            .map(|(value, count)| (value.to_owned(), count))
            .collect();
        Self {
            all,
            query,
            is_typing: false,
            selected: 0,
        }
    }

    /// With how many of the first records have each.
    pub fn matching(&self) -> Vec<&(String, usize)> {
        let wanted = folded(&self.query);
        self.all
            .iter()
            .filter(|(value, _)| wanted.is_empty() || folded(value).contains(&wanted))
            .collect()
    }
}

impl Overlay for DataPanel {
    fn handle(self: Box<Self>, app: &mut App, gesture: Gesture) {
        app.handle_data_panel(self, gesture);
    }

    fn draw(&self, app: &App, buffer: &mut Buffer) {
        app.draw_data_panel(buffer, self);
    }

    fn keys(&self, room: u16) -> Option<Vec<Line<'static>>> {
        let is_typing = self.renaming.is_some()
            || self.finding.is_some()
            || self.values.as_ref().is_some_and(|values| values.is_typing);
        (!is_typing).then(|| KEYMAP.help(room))
    }

    fn cover(&self, app: &App) -> Cover {
        Cover::Below(
            app.input
                .data
                .survey
                .as_ref()
                .map_or(0, super::panel_drawing::lines_wanted),
        )
    }

    fn hints(&self, app: &App, room: u16) -> Option<Line<'static>> {
        Some(self.hint_line(app.input.data.survey.as_ref()?.tables.len() > 1, room))
    }
}

impl App {
    pub(in crate::app) fn open_data_panel(&mut self) {
        match (&self.input.data.survey, self.why_locked()) {
            (Some(survey), _) => self.show(Box::new(DataPanel {
                column: survey.recipe.rows.column().unwrap_or(0),
                ..DataPanel::default()
            })),
            (None, Some(reason)) => {
                self.note(format!("there are no columns to choose from: {reason}"))
            }
            (None, None) => {}
        }
    }

    fn handle_data_panel(&mut self, mut panel: Box<DataPanel>, gesture: Gesture) {
        let data = self.input.data.clone();
        let Some(survey) = &data.survey else { return };
        panel.column = panel.column.min(survey.header.width() - 1);
        let mut renamed = None;
        let command = match (&gesture, &mut panel.values) {
            (Gesture::Key(key), _)
                if panel.renaming.is_some() && matches!(key, Key::Enter | Key::Esc) =>
            {
                renamed = panel
                    .renaming
                    .take()
                    .filter(|_| *key == Key::Enter)
                    .map(|(old, new)| Edit::Merge(old, new));
                None
            }
            (_, _) if let Some((_, new)) = &mut panel.renaming => {
                crate::terminal::type_in(new, &gesture);
                None
            }
            (Gesture::Key(Key::Enter | Key::Esc), _) if panel.finding.is_some() => {
                let typed = panel.finding.take().filter(|typed| {
                    matches!(gesture, Gesture::Key(Key::Enter)) && find(survey, typed).is_none()
                });
                // Text that is in no column's name is sought among the values of the selected one.
                panel.values = typed.map(|query| Values::of(survey, panel.column, query));
                None
            }
            (_, _) if let Some(typed) = &mut panel.finding => {
                crate::terminal::type_in(typed, &gesture);
                panel.column = find(survey, typed).unwrap_or(panel.start);
                None
            }
            (Gesture::Key(key), Some(values))
                if values.is_typing
                    && matches!(key, Key::Enter | Key::Esc | Key::Arrow(Way::Down | Way::Up)) =>
            {
                values.is_typing = false;
                values
                    .query
                    .truncate(if *key == Key::Esc { 0 } else { usize::MAX });
                None
            }
            (_, Some(values)) if values.is_typing => {
                crate::terminal::type_in(&mut values.query, &gesture);
                values.selected = 0;
                None
            }
            (Gesture::Key(key), _) => KEYMAP.command(*key),
            (Gesture::Mouse(Mouse::Wheel(step), _), _) => Some(Select(*step)),
            _ => None,
        };
        if command == Some(Close) && panel.values.take().is_none() {
            return;
        }
        let edit = command.and_then(|command| {
            panel.run(
                command,
                survey,
                (
                    self.view.file_table().rows(),
                    self.view.file_table().columns(),
                ),
            )
        });
        self.show(panel);
        let edit = edit.or(renamed);
        match (edit.as_ref().map(|edit| survey.edited(edit)), command) {
            (Some(Ok(recipe)), _) if recipe != survey.recipe => {
                let what = recipe.summary(&survey.header);
                self.take_chart(
                    &what,
                    data.edited(survey, &recipe, edit.and_then(|edit| edit.side())),
                );
                // Keep the new recipe at once, so that the next key edits it even before its table has been read.
                if self.input.state.task().is_some()
                    && self.input.data.options != data.options
                    && self
                        .input
                        .data
                        .survey
                        .as_ref()
                        .is_some_and(|now| now.given == survey.given)
                {
                    std::sync::Arc::make_mut(&mut self.input.data)
                        .survey
                        .iter_mut()
                        .for_each(|survey| survey.recipe = recipe.clone());
                }
            }
            (Some(Err(reason)), _) => self.note(reason),
            (_, Some(Table(step))) => self.change_table(survey, step),
            (_, Some(Shares)) if !self.input.has_chart() => self.input.view_options.shares ^= true,
            (_, Some(Shares)) => self.toggle_shares(),
            (_, Some(Undo)) => self.undo(),
            (_, Some(Redo)) => self.redo(),
            _ => {}
        }
    }

    fn change_table(&mut self, survey: &Survey, step: isize) {
        let mut options = self.input.data.options.clone();
        let next = (survey.table as isize + step).rem_euclid(survey.tables.len() as isize) as usize;
        if survey.tables.len() == 1 {
            return self.note("the file has only this table");
        }
        Override::Table(crate::input::table_reference(next, &survey.tables)).apply(&mut options);
        self.take_chart(
            &format!("table {}", next + 1),
            Taken {
                options,
                picks: None,
            },
        );
    }
}

impl DataPanel {
    /// Moves about in the panel, or gives the edit that the command stands for.
    fn run(
        &mut self,
        command: Command,
        survey: &Survey,
        (rows, streams): (usize, usize),
    ) -> Option<Edit> {
        let column = self.column;
        let step = match command {
            Select(step) => step,
            Page(step) => 6 * step,
            End(end) => end * isize::MAX,
            _ => 0,
        };
        if let Some(values) = &mut self.values {
            values.selected = stepped(values.selected, step, values.matching().len().max(1));
            values.is_typing = command == Search;
            let selected = values
                .matching()
                .get(values.selected)
                .map(|(value, _)| value.clone());
            return match command {
                Toggle | Filter => Some(Edit::Toggle(column, selected?)),
                Only => Some(Edit::Only(
                    column,
                    selected.unwrap_or_else(|| values.query.clone()),
                )),
                All => Some(Edit::KeepAll(column)),
                Merge => {
                    self.renaming = selected.map(|value| (value, String::new()));
                    None
                }
                _ => None,
            };
        }
        self.column = stepped(column, step, survey.header.width());
        self.values = (command == Filter).then(|| Values::of(survey, column, String::new()));
        (self.finding, self.start) = ((command == Search).then(String::new), column);
        self.renaming = (command == Merge).then(|| (survey.header.name(column), String::new()));
        Some(match command {
            Rows => Edit::Rows(column),
            Streams => Edit::Streams(column),
            Value | Toggle => Edit::Value(column),
            Bands => Edit::Bands(column),
            Split => Edit::Split(column),
            Question => Edit::Question(column),
            Period(step) => Edit::Period(step),
            Top(step) => Edit::Top {
                step,
                drawn: streams,
            },
            TopRows(step) => Edit::TopRows { step, drawn: rows },
            Transpose => Edit::Transpose,
            Aggregation => Edit::Aggregation,
            Gaps => Edit::Gaps,
            Last => Edit::Last,
            Negative => Edit::Negative,
            _ => return None,
        })
    }
}
