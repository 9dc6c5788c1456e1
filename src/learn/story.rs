//! What a lesson is made of. Slides are made on demand, so a long story stores no pictures.

use std::iter::once;

use super::edits::Edits;
use super::graph::Drawing;
use crate::draw::marks::{self, Mark};
use crate::layout::Layout;
use crate::solve::SolveError;
use crate::solve::control::Control;
use crate::support::text::{clip, percent, value};
use crate::table::{Labels, Table};

pub(super) type Solving<T> = Result<T, SolveError>;
type MakeSlide = dyn Fn(usize, &Interaction, &Control) -> Solving<Slide> + Send + Sync;

/// A lesson asks for predictions, and passes over the steps that only repeat earlier ones with
/// other numbers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    Lesson,
    EveryStep,
}

/// A chapter: a column of greedy, a round of the heuristic, a puzzle.
pub(super) struct Part {
    pub title: String,
    pub steps: usize,
    pub activity: Activity,
    /// A class may end the lesson before it.
    pub is_optional: bool,
    /// A puzzle has its own, in place of the lesson's.
    pub table: Option<Edits>,
    pub slide: Box<MakeSlide>,
}

/// What the student can do besides stepping.
pub(super) enum Activity {
    Watch,
    Select { start: (usize, usize) },
    Predict,
    Solve { answer: Edits },
}

/// What the student has done. The selection is a cell of the edited table.
#[derive(Clone)]
pub(super) struct Interaction {
    pub row: usize,
    pub stream: usize,
    pub edits: Edits,
    /// The choice that they made, unless they skipped the question.
    pub guess: Option<usize>,
}

impl Interaction {
    /// Returns the state in which a part begins, in a lesson with this table.
    pub fn at(part: &Part, edits: &Edits) -> Self {
        let (row, stream) = if let Activity::Select { start } = part.activity {
            start
        } else {
            (0, 0)
        };
        Self {
            row,
            stream,
            edits: part.table.as_ref().unwrap_or(edits).clone(),
            guess: None,
        }
    }
}

#[derive(Clone)]
pub(super) struct Choice {
    pub words: String,
    pub is_right: bool,
}

/// A line of pseudocode, or of a list, beside the plot.
#[derive(Clone)]
pub(super) struct Line {
    pub text: String,
    pub is_current: bool,
}

impl Line {
    pub fn plain(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_current: false,
        }
    }
}

#[derive(Clone)]
pub(super) enum Exhibit {
    Plot,
    /// The layout's table as it is written.
    Numbers,
    /// Several layouts in the plot's place, to one scale, each under its caption.
    Several(Vec<(String, Layout)>),
}

#[derive(Clone)]
pub(super) struct Slide {
    pub layout: Layout,
    pub exhibit: Exhibit,
    pub text: String,
    pub marks: Vec<Mark>,
    /// The number of streams to show, from the left.
    pub streams: Option<usize>,
    /// The box to draw in, if larger than the layout's, so that a change of size shows.
    pub width: Option<f64>,
    pub height: Option<f64>,
    /// A row to keep in sight, and the lines that each row needs.
    pub focus: Option<(usize, u16)>,
    /// Colours by a stream's role; such a slide has a line for headings in place of a legend.
    pub roles: Option<Vec<usize>>,
    /// Which of the table's rows, and streams, each of the layout's is; empty if they have not
    /// moved.
    pub orders: [Vec<usize>; 2],
    /// The x-coordinates that the text names, for the ruler.
    pub positions: Vec<f64>,
    pub aside: Vec<Line>,
    pub choices: Vec<Choice>,
    pub curve: Option<Curve>,
    pub graph: Option<Drawing>,
    pub values: bool,
    pub smooth: bool,
}

#[derive(Clone)]
pub(super) struct Curve {
    pub title: &'static str,
    /// The points so far, from 0 at the bottom to 1 at the top.
    pub points: Vec<f64>,
    pub top: String,
    pub bottom: String,
}

impl Part {
    pub fn new(
        title: impl Into<String>,
        steps: usize,
        slide: impl Fn(usize, &Interaction, &Control) -> Solving<Slide> + Send + Sync + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            steps,
            activity: Activity::Watch,
            is_optional: false,
            table: None,
            slide: Box::new(slide),
        }
    }

    pub fn last_step_only(self) -> Self {
        let Self {
            title,
            steps,
            slide,
            ..
        } = self;
        Self::new(title, steps.min(1), move |_, interaction, control| {
            slide(steps - 1, interaction, control)
        })
    }

    pub fn optional(self) -> Self {
        Self {
            is_optional: true,
            ..self
        }
    }

    pub fn heading(&self) -> String {
        format!(
            "{}{}",
            if self.is_optional { "optional: " } else { "" },
            self.title
        )
    }

    pub fn fixed(title: impl Into<String>, slides: Vec<Slide>) -> Self {
        Self::new(title, slides.len(), move |step, _, _| {
            Ok(slides[step].clone())
        })
    }
}

impl Slide {
    pub fn new(layout: Layout, text: impl Into<String>) -> Self {
        Self {
            layout,
            exhibit: Exhibit::Plot,
            text: text.into(),
            marks: Vec::new(),
            streams: None,
            width: None,
            height: None,
            focus: None,
            roles: None,
            orders: Default::default(),
            positions: Vec::new(),
            aside: Vec::new(),
            choices: Vec::new(),
            curve: None,
            graph: None,
            values: true,
            smooth: false,
        }
    }

    pub fn at(self, positions: impl IntoIterator<Item = f64>) -> Self {
        Self {
            positions: positions.into_iter().collect(),
            ..self
        }
    }

    /// Shows pseudocode, with one line marked.
    pub fn running(self, code: &[&str], current: usize) -> Self {
        let line = |(index, &text): (usize, &&str)| Line {
            text: text.into(),
            is_current: index == current,
        };
        Self {
            aside: code.iter().enumerate().map(line).collect(),
            ..self
        }
    }

    /// Points at a cell.
    pub fn selecting(mut self, row: usize, stream: usize) -> Self {
        self.marks.extend([
            Mark::Row(row),
            Mark::Stream(stream),
            Mark::Cell { row, stream },
        ]);
        Self {
            focus: Some((row, 1)),
            ..self
        }
    }
}

/// Returns a label's name. A blank label gets a word, and a repeated one its number.
fn name(labels: &Labels, index: usize) -> String {
    let label = labels.get(index);
    let short = if label.trim().is_empty() {
        "(blank)".into()
    } else {
        clip(label, 16)
    };
    match labels
        .iter()
        .take(index)
        .filter(|&earlier| earlier == label)
        .count()
    {
        0 => short,
        earlier => format!("{short} ({})", earlier + 1),
    }
}

pub(super) fn row_name(table: &Table, row: usize) -> String {
    name(table.row_labels(), row)
}

pub(super) fn stream_name(table: &Table, stream: usize) -> String {
    name(table.column_labels(), stream)
}

/// Returns the names and values of this many of the first rows and columns, line by line.
pub(super) fn written(table: &Table, rows: usize, columns: usize) -> Vec<Vec<String>> {
    let streams = 0..table.columns().min(columns);
    let line = |label: String, cell: &dyn Fn(usize) -> String| {
        once(label)
            .chain(streams.clone().map(cell))
            .collect::<Vec<_>>()
    };
    let row = |row: usize| {
        line(row_name(table, row), &|stream| {
            value(table.value(row, stream))
        })
    };
    once(line(String::new(), &|stream| stream_name(table, stream)))
        .chain((0..table.rows().min(rows)).map(row))
        .collect()
}

/// Words a change of excess: "goes from 9.0% to 4.0%", or "stays at 9.0%".
pub(super) fn change_of_excess(before: &Layout, after: &Layout) -> String {
    match [before, after].map(|layout| percent(layout.excess_ratio())) {
        [before, after] if before == after => format!("stays at {before}"),
        [before, after] => format!("goes from {before} to {after}"),
    }
}

pub(super) fn cell_name(table: &Table, row: usize, stream: usize) -> String {
    format!("{}'s {}", row_name(table, row), stream_name(table, stream))
}

/// Returns the first of the items with the largest key.
pub(super) fn largest(count: usize, key: impl Fn(usize) -> f64) -> usize {
    (0..count)
        .rev()
        .max_by(|&a, &b| key(a).total_cmp(&key(b)))
        .unwrap_or(0)
}

/// Dots in a row's empty rectangles, if they are wide enough to see.
pub(super) fn gaps(layout: &Layout, row: usize) -> impl Iterator<Item = Mark> {
    let columns = layout.table().columns();
    let next = move |column: usize| {
        if column + 1 < columns {
            layout.left(row, column + 1)
        } else {
            layout.width()
        }
    };
    let spans = (0..columns).map(move |column| (layout.right(row, column), next(column)));
    let fill = move |span| Mark::Fill {
        row,
        span,
        part: marks::Part::Whole,
        symbol: '·',
        stream: None,
    };
    spans
        .filter(|(left, right)| right - left > layout.width() / 100.0)
        .map(fill)
}
