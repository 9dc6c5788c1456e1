//! A view as command-line options, and what of it no option can give.

use super::{RowHeights, View, ViewOptions};
use crate::input::{self, ReadOptions, Survey};
use crate::solve::options::{Heights, Order};
use crate::table::{OTHER, Table};

/// More heights than this make a line that nobody would paste.
const MOST_HEIGHTS: usize = 60;

pub(crate) struct CommandLine {
    pub arguments: String,
    /// The names of the things that the options do not give, such as "order".
    pub lost: Vec<&'static str>,
}

impl CommandLine {
    /// Finds the options for a view. `read` gives the table that some options read from the input.
    /// It is `None` where trying would take too long.
    pub fn new(
        view: &View,
        survey: &Survey,
        read: Option<impl Fn(&ReadOptions) -> Option<Table>>,
    ) -> Self {
        let mut lost = Vec::new();
        let mut recipe = survey.recipe.clone();
        if view.transposed {
            recipe.transpose = !recipe.transpose;
            std::mem::swap(&mut recipe.top, &mut recipe.top_rows);
        }
        match names_to_drop(view) {
            Some(names) => recipe.drop.extend(names),
            None => lost.push("hiding"),
        }
        if !view.rows.dividers.is_empty() {
            lost.push("dividers");
        }
        // Empty periods that are dropped or turned would come back as gaps, or not at all.
        if view.file_table().has_gaps() && (view.transposed || !view.rows.hidden.is_empty()) {
            lost.push("empty periods");
        }

        let shown = |hidden: &imbl::OrdSet<usize>, count: usize| {
            (0..count)
                .filter(|item| !hidden.contains(item))
                .collect::<Vec<_>>()
        };
        let rows = shown(&view.rows.hidden, view.row_labels().len());
        let streams = shown(&view.streams.hidden, view.stream_labels().len());
        let table = view
            .source()
            .select(&rows, &streams)
            .with_gaps(view.has_gaps());
        // The viewer opens under auto, which may choose anew. So `--plain` is added unless auto is
        // seen not to.
        let gives_table = |options: &ReadOptions| {
            let read = read.as_ref()?;
            Some(read(options).is_some_and(|again| has_cells_of(&again, &table)))
        };
        let mut options = ReadOptions {
            auto: survey.given.auto,
            ..survey.options(&recipe)
        };
        options.auto = options.auto && gives_table(&options) == Some(true);
        if !options.auto && lost.is_empty() && gives_table(&options) == Some(false) {
            lost.push("table");
        }
        let mode = if options.auto { "" } else { "--plain" };

        let view_options = view_options(view, &table, &rows, options.auto, &mut lost);
        let parts = [options.arguments(), mode.into(), view_options.arguments()];
        let parts: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        let arguments = parts.join(" ");
        if !crate::support::shell::is_exact(&arguments) {
            lost.push("line break");
        }
        Self { arguments, lost }
    }
}

fn has_cells_of(one: &Table, other: &Table) -> bool {
    one.row_labels() == other.row_labels()
        && one.column_labels() == other.column_labels()
        && (0..one.columns()).all(|column| one.column(column) == other.column(column))
}

/// Returns the hidden names, if `--drop` would take just those rows and streams.
fn names_to_drop(view: &View) -> Option<Vec<String>> {
    let streams = view
        .streams
        .hidden
        .iter()
        .map(|&stream| view.stream_labels().get(stream));
    let rows = view
        .rows
        .hidden
        .iter()
        .map(|&row| view.row_labels().get(row));
    let names: Vec<String> = rows.chain(streams).map(String::from).collect();
    if names.is_empty() {
        return Some(names);
    }
    // The option goes by name on both sides, parts its list at commas, and comes before the folding
    // into "Other".
    let list = names.join(",");
    let labels = view.row_labels().iter().chain(view.stream_labels().iter());
    let dropped = labels
        .clone()
        .filter(|label| input::is_listed(&list, label))
        .count();
    let is_exact =
        dropped == names.len() && !list.is_empty() && labels.clone().all(|label| label != OTHER);
    is_exact.then_some(names)
}

/// Returns the options that arrange `table`, which has these `rows` of the view's source, as the
/// view does.
fn view_options(
    view: &View,
    table: &Table,
    rows: &[usize],
    is_auto: bool,
    lost: &mut Vec<&'static str>,
) -> ViewOptions {
    let settings = view.settings;
    let mut options = ViewOptions {
        solver: Some(settings.solver),
        max_excess: Some(settings.max_excess).filter(|&budget| budget > 0.0),
        total_height: settings.total_height,
        min_height: settings.min_height,
        shares: settings.shares,
        title: view.notes.title.clone(),
        caption: view.notes.caption.clone(),
        highlight: Some(input::written_list(&view.notes.highlight)).filter(|list| !list.is_empty()),
        heights: Some(view.rows.heights.of(rows)),
        ..ViewOptions::default()
    };
    if matches!(view.rows.heights, RowHeights::Explicit(_)) && rows.len() > MOST_HEIGHTS {
        options.heights = None;
    }
    let reopened = |options: &ViewOptions| {
        options
            .view_of(table.clone(), is_auto, settings.date_order, |_| {
                settings.lines.unwrap_or(0)
            })
            .ok()
    };

    // An order is known by the source's indices, as two rows may have one label.
    let streams: Vec<_> = (0..view.stream_labels().len())
        .filter(|stream| !view.streams.hidden.contains(stream))
        .collect();
    let has_rows =
        |other: &View| crate::table::pick(rows, &other.drawn_rows()) == view.drawn_rows();
    let has_streams =
        |other: &View| crate::table::pick(&streams, &other.shown_streams()) == view.shown_streams();
    let sorts = [
        None,
        Some(Order::File),
        Some(Order::Total),
        Some(Order::Label),
    ];
    let uniform = ViewOptions {
        heights: Some(Heights::Uniform),
        ..options.clone()
    };
    let row_order = sorts.into_iter().find(|&order| {
        reopened(&ViewOptions {
            order,
            ..uniform.clone()
        })
        .is_some_and(|other| has_rows(&other))
    });
    let stream_order = sorts.into_iter().find(|&stream_order| {
        reopened(&ViewOptions {
            stream_order,
            ..uniform.clone()
        })
        .is_some_and(|other| has_streams(&other))
    });
    options.order = row_order.flatten();
    options.stream_order = stream_order.flatten();

    let has_heights = options.heights.is_some()
        || reopened(&options).is_some_and(|other| {
            other.rows.heights.of(&other.drawn_rows()) == view.rows.heights.of(&view.drawn_rows())
        });
    if !has_heights || settings.line_floor {
        lost.push("heights");
    }
    if row_order.is_none() || stream_order.is_none() {
        lost.push("order");
    }
    options
}
