//! `C`: choosing a chart by seeing it among others.

use std::sync::Arc;
use std::time::Duration;

use foldhash::HashMap;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::previews::{Preview, Previews};
use super::tiles::{self, Grid, Tile};
use super::{Context, Cover, Outcome, Overlay};
use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::app::typed::folded;
use crate::draw::{Theme, names};
use crate::input::{Choice, Side, Topic};
use crate::support::text::{self, clip};
use crate::task::{Awaited, Pool, TICK};
use crate::terminal::keymap::{Keymap, bind, stepped};
use crate::terminal::{Gesture, Key, LineInput, Mouse};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SheetCommand {
    Show(Topic),
    Take(usize),
    TakeSelected,
    Across(isize),
    Down(isize),
    Page(isize),
    Find,
    Data,
    Close,
}

use SheetCommand::*;

const ROWS: SheetCommand = Show(Topic::Other(Side::Rows));
const STREAMS: SheetCommand = Show(Topic::Other(Side::Streams));
const VALUES: SheetCommand = Show(Topic::Other(Side::Values));

pub const KEYMAP: Keymap<SheetCommand> = Keymap(&[(
    "Charts",
    &[
        bind(
            "1 2 3 4 5 6 7 8 9",
            &[
                Take(0),
                Take(1),
                Take(2),
                Take(3),
                Take(4),
                Take(5),
                Take(6),
                Take(7),
                Take(8),
            ],
            "take that chart",
        ),
        bind(
            "h l Left Right",
            &[Across(-1), Across(1)],
            "select to the left, right",
        ),
        bind("j k Down Up", &[Down(1), Down(-1)], "select below, above"),
        bind("Enter", &[TakeSelected], "take the selected chart"),
        bind(
            "Space PgUp PgDn Backspace Tab Shift-Tab",
            &[Page(1), Page(-1)],
            "next, previous page",
        ),
        bind(
            "r s v",
            &[ROWS, STREAMS, VALUES],
            "this chart with other rows, streams, values",
        ),
        bind(
            "t a",
            &[Show(Topic::Tables), Show(Topic::Suggestions)],
            "the other tables; the suggestions",
        ),
        bind("/", &[Find], "keep the charts whose column has this text"),
        bind("d", &[Data], "the data panel"),
        bind("Esc C q", &[Close], "back"),
    ],
)]);

struct Sheet {
    previews: Arc<Previews>,
    topic: Topic,
    choices: Awaited<Vec<Choice>>,
    /// The charts, by their place among the choices. They are drawn at the size of `plot`.
    charts: HashMap<usize, Awaited<Result<Preview, String>>>,
    plot: Rect,
    /// The text to find, while it is typed.
    query: Option<LineInput>,
    pool: Pool,
    /// The selected place among the choices that the query keeps.
    selected: usize,
}

fn grid(screen: Rect) -> Grid {
    Grid::new(screen, (3, 3), tiles::LEAST, false)
}

pub fn open(document: &mut Document, reader: &Reader, theme: &Theme) -> Option<Box<dyn Overlay>> {
    if let Some(reason) = reader.why_locked(document.data()) {
        document.note(format!("there are no other charts: {reason}"));
        return None;
    }
    let data = document.data();
    let replay = reader.source.replay(data.stamp, data.holds_back);
    let shares = document.view().settings.shares;
    let previews = Previews::new(
        data.survey.clone()?,
        data.picks.clone(),
        replay,
        theme.clone(),
        shares,
    );
    Some(Box::new(Sheet::new(
        previews.into(),
        Topic::Suggestions,
        Pool::default(),
    )))
}

impl Sheet {
    fn new(previews: Arc<Previews>, topic: Topic, pool: Pool) -> Self {
        let own = previews.clone();
        let choices = Awaited::Task(pool.spawn(move |_| own.choices(topic)));
        Self {
            previews,
            topic,
            choices,
            charts: HashMap::default(),
            plot: Rect::ZERO,
            query: None,
            pool,
            selected: 0,
        }
    }

    /// Returns the choices that the query keeps, with their places. A name that is just the query
    /// comes first.
    fn kept(&self) -> Vec<(usize, &Choice)> {
        let wanted = folded(self.query.as_ref().map_or("", |query| &query.text));
        let all = self.choices.get().into_iter().flatten().enumerate();
        let mut kept: Vec<_> = all
            .filter(|(_, choice)| wanted.is_empty() || folded(&choice.name).contains(&wanted))
            .collect();
        kept.sort_by_cached_key(|(_, choice)| wanted.is_empty() || folded(&choice.name) != wanted);
        kept
    }

    /// Draws the choice in that place, if there is one.
    fn take(&self, place: usize, document: &mut Document, reader: &mut Reader) -> Outcome {
        let Some(&(_, choice)) = self.kept().get(place) else {
            return Outcome::Stay;
        };
        match self
            .previews
            .survey()
            .take(choice, self.previews.picks.as_ref())
        {
            Ok(taken) => {
                reader.change(
                    document,
                    &clip(&choice.name, 30),
                    document.data().with_chart(taken),
                );
            }
            Err(why) => document.note(why),
        }
        Outcome::Close
    }

    fn preview(&self, index: usize) -> Option<&Result<Preview, String>> {
        self.charts.get(&index)?.get()
    }

    fn title(&self, context: Context<'_>, count: usize) -> Line<'static> {
        let (name, none) = match self.topic {
            Topic::Suggestions if self.previews.picks.is_some() => {
                ("Charts around your picks", "r, s and v show others")
            }
            Topic::Suggestions => ("Suggested charts", "r, s and v show others"),
            Topic::Other(Side::Rows) => ("Other rows", "there are none"),
            Topic::Other(Side::Streams) => ("Other streams", "there are none"),
            Topic::Other(Side::Values) => ("Other values", "there are none"),
            Topic::Tables => ("Other tables", "the file has only this one"),
        };
        let page = grid(context.document.screen()).page(self.selected, count);
        let place = match self.choices.get() {
            None => "…".into(),
            Some(_) if count == 0 => if self.query.is_some() {
                "none has this text"
            } else {
                none
            }
            .into(),
            Some(_) if page.len() < count => {
                format!("{}-{} of {count}, Space turns", page.start + 1, page.end)
            }
            Some(_) => context.reader.source.origin.short_name(),
        };
        let current = matches!(self.topic, Topic::Other(_))
            .then(|| format!(" · now {}", context.document.heading().parts.join(" · ")));
        Line::from(vec![
            name.bold(),
            format!(" · {place}").into(),
            current.unwrap_or_default().dim(),
        ])
    }
}

/// Returns the first labels of the rows, and of the streams in their colours.
fn labels(preview: &Preview, width: u16, has_patterns: bool) -> Vec<Line<'static>> {
    let table = preview.chart.scene.layout().table();
    let room = usize::from(width);
    let first = |labels: &crate::table::Labels, most: usize| {
        let names: Vec<_> = labels.iter().take(most).map(String::from).collect();
        names::clipped(&names, (room.saturating_sub(3) / names.len().min(2)).max(6))
    };
    let part = preview
        .part
        .map(|part| format!("{part}: "))
        .unwrap_or_default();
    let rows = match table.rows() {
        rows @ 3.. if crate::time::is_axis(table.row_labels()) => {
            let from = table.row_label(0);
            let to = table.row_label(rows - 1);
            let same_day = from
                .split_once(' ')
                .zip(to.split_once(' '))
                .filter(|(from, to)| from.0 == to.0);
            same_day.map_or(format!("{from} … {to}"), |(from, to)| {
                format!("{} … {}", from.1, to.1)
            })
        }
        _ => first(table.row_labels(), 9).join(", "),
    };
    let mut streams = Line::default();
    for (name, &(fill, style)) in first(table.column_labels(), 9)
        .into_iter()
        .zip(&preview.chart.styles)
    {
        let name = if has_patterns {
            format!("{fill}{name} ")
        } else {
            format!("{name} ")
        };
        if streams.width() + text::width(&name).min(6) > room {
            break;
        }
        streams.push_span(ratatui::text::Span::styled(name, style));
    }
    vec![Line::from(vec![part.bold(), rows.dim()]), streams]
}

impl Overlay for Sheet {
    fn handle(
        &mut self,
        gesture: Gesture,
        document: &mut Document,
        reader: &mut Reader,
    ) -> Outcome {
        let grid = grid(document.screen());
        let command = match (&gesture, &mut self.query) {
            (Gesture::Key(Key::Esc), query @ Some(_)) => {
                *query = None;
                None
            }
            (
                Gesture::Key(Key::Char(_) | Key::Backspace | Key::Ctrl(_)) | Gesture::Paste(_),
                Some(query),
            ) => {
                query.handle(&gesture);
                self.selected = 0;
                None
            }
            (Gesture::Key(key), _) => KEYMAP.command(*key),
            (Gesture::Mouse(Mouse::Wheel(step), _), _) => Some(Page(*step)),
            _ => grid
                .clicked(&gesture, self.selected, self.kept().len())
                .map(|place| Take(place % grid.per_page())),
        };
        // A key may be typed before the choices are ready, so wait for them.
        if matches!(
            command,
            Some(Take(_) | TakeSelected | Across(_) | Down(_) | Page(_))
        ) {
            self.choices.wait(Duration::MAX);
        }
        let count = self.kept().len();
        let page = grid.page(self.selected, count);
        let (across, down) = grid.steps();
        match command {
            Some(Take(place)) if place < page.len() => {
                return self.take(page.start + place, document, reader);
            }
            Some(TakeSelected) => return self.take(self.selected, document, reader),
            Some(Close) => return Outcome::Close,
            Some(Data) => return Outcome::Columns,
            Some(Show(topic)) => *self = Self::new(self.previews.clone(), topic, self.pool.clone()),
            Some(Find) => self.query = Some(LineInput::default()),
            Some(Across(step)) => {
                self.selected = stepped(self.selected, step * across, count.max(1));
            }
            Some(Down(step)) => self.selected = stepped(self.selected, step * down, count.max(1)),
            Some(Page(step)) => {
                let pages = count.div_ceil(grid.per_page()).max(1);
                let now = page.start / grid.per_page();
                self.selected = (now + pages).wrapping_add_signed(step) % pages * grid.per_page();
            }
            _ => {}
        }
        Outcome::Stay
    }

    fn draw(&self, context: Context<'_>, buffer: &mut Buffer) {
        let grid = grid(buffer.area);
        let kept = self.kept();
        let page = grid.page(self.selected, kept.len());
        // A suggestion is named by the first records, whose period may not suit the rest.
        let name = |&(index, choice): &(usize, &Choice)| match self.preview(index) {
            Some(Ok(preview)) if choice.is_suggested() && preview.part.is_some() => {
                preview.heading.clone()
            }
            _ => choice.name.clone(),
        };
        let names: Vec<_> = kept[page.clone()].iter().map(name).collect();
        let names = names::clipped(&names, grid.tile(0).width.saturating_sub(2).into());
        for ((place, key), name) in page.zip(1..).zip(&names) {
            let index = kept[place].0;
            let has_patterns = context.theme.uses_patterns();
            let preview = self
                .preview(index)
                .map_or(Err("drawing…".into()), |preview| {
                    preview.as_ref().map_err(String::clone)
                });
            let notes = preview.as_ref().map_or(Vec::new(), |preview| {
                labels(preview, grid.plot().width, has_patterns)
            });
            let chart = preview.map(|preview| &preview.chart);
            Tile {
                key: Some(key),
                name,
                is_selected: place == self.selected,
                chart,
                notes,
            }
            .draw(buffer, grid, place);
        }
        let words =
            kept.get(self.selected)
                .map_or("", |(index, choice)| match self.preview(*index) {
                    Some(Ok(preview)) => &preview.heading,
                    _ => &choice.name,
                });
        let hints = match &self.query {
            Some(query) => query.line("Find:", buffer.area.width) + "  Enter takes it".dim(),
            None => {
                let hints: [(&[SheetCommand], &str); 7] = [
                    (&[ROWS], "rows"),
                    (&[STREAMS], "streams"),
                    (&[VALUES], "values"),
                    (&[Find], "find"),
                    (&[Show(Topic::Suggestions)], "suggested"),
                    (&[Show(Topic::Tables)], "tables"),
                    (&[Close], "back"),
                ];
                let mut line = KEYMAP.hints(&hints, buffer.area.width.saturating_sub(12));
                let digits = if names.len() > 1 {
                    format!(" 1-{} ", names.len())
                } else {
                    " 1 ".into()
                };
                line.spans.splice(0..0, [digits.bold(), "take ".dim()]);
                line
            }
        };
        grid.draw_frame(buffer, self.title(context, kept.len()), words, &hints);
    }

    fn keys(&self, room: u16) -> Option<Vec<Line<'static>>> {
        self.query.is_none().then(|| KEYMAP.help(room))
    }

    fn cover(&self) -> Cover {
        Cover::Screen
    }

    fn update(&mut self, context: Context<'_>) {
        let grid = grid(context.document.screen());
        self.choices.wait(Duration::ZERO);
        let kept = self.kept();
        let plot = grid.plot();
        let page = &kept[grid.page(self.selected, kept.len())];
        let page: Vec<_> = page
            .iter()
            .map(|&(index, choice)| (index, choice.clone()))
            .collect();
        // Stop drawing charts that are no longer on the page.
        self.charts
            .retain(|index, _| plot == self.plot && page.iter().any(|(shown, _)| shown == index));
        self.plot = plot;
        for (index, choice) in page {
            let previews = self.previews.clone();
            let start = || {
                Awaited::Task(
                    self.pool
                        .spawn(move |control| previews.draw(&choice, plot, control)),
                )
            };
            self.charts
                .entry(index)
                .or_insert_with(start)
                .wait(Duration::ZERO);
        }
    }

    fn next_tick(&self) -> Option<Duration> {
        (self.choices.get().is_none() || self.charts.values().any(|chart| chart.get().is_none()))
            .then_some(TICK)
    }
}
