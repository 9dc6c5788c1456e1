//! The output of known tools, as a table from a header to its charts.

use super::sample::Sample;
use crate::input::notice::Rank;
use crate::input::query::Plan;
use crate::input::query::{Aggregation, Recipe, Rows};
use crate::input::read::frame::Header;
use crate::input::words::says_total;
use crate::table::Unit;

/// So many rows have a line each on a small screen.
const MOST_ROWS: usize = 19;

struct Tool {
    /// A header with all these names is this tool's.
    names: &'static [&'static str],
    /// Columns of numbers that are keys or overlap the others, and so are not drawn even as the table is written.
    ignored: &'static [&'static str],
    /// The column of labels. Without it the rows are numbered.
    label: Option<&'static str>,
    /// Each chart's columns, of which some versions of the tool lack a few, and the unit of their numbers.
    charts: &'static [(&'static [&'static str], Unit)],
}

const KIB: Unit = Unit::Bytes(1024);
const BYTES: Unit = Unit::Bytes(1);
const DISK: &[&str] = &["Used", "Available", "Avail"];

/// `docs/input.md` lists these.
const TOOLS: &[Tool] = &[
    // ps
    Tool {
        names: &["PID", "RSS", "COMMAND"],
        ignored: &["PID", "PPID"],
        label: Some("COMMAND"),
        charts: &[(&["RSS"], KIB), (&["%CPU"], Unit::Plain)],
    },
    Tool {
        names: &["PID", "RSS", "CMD"],
        ignored: &["PID", "PPID"],
        label: Some("CMD"),
        charts: &[(&["RSS"], KIB), (&["TIME"], Unit::Plain)],
    },
    Tool {
        names: &["PID", "STIME", "CMD"],
        ignored: &["PID", "PPID"],
        label: Some("CMD"),
        charts: &[(&["TIME"], Unit::Plain)],
    },
    // df
    Tool {
        names: &["Mounted on", "1K-blocks"],
        ignored: &["1K-blocks"],
        label: Some("Mounted on"),
        charts: &[(DISK, KIB)],
    },
    Tool {
        names: &["Mounted on", "1024-blocks"],
        ignored: &["1024-blocks"],
        label: Some("Mounted on"),
        charts: &[(DISK, KIB)],
    },
    Tool {
        names: &["Mounted on", "1M-blocks"],
        ignored: &["1M-blocks"],
        label: Some("Mounted on"),
        charts: &[(DISK, Unit::Bytes(1 << 20))],
    },
    Tool {
        names: &["Mounted on", "512-blocks"],
        ignored: &["512-blocks"],
        label: Some("Mounted on"),
        charts: &[(DISK, Unit::Bytes(512))],
    },
    Tool {
        names: &["Mounted on", "Size"],
        ignored: &["Size"],
        label: Some("Mounted on"),
        charts: &[(DISK, BYTES)],
    },
    // free, whose header does not say its unit
    Tool {
        names: &["total", "used", "free", "shared"],
        ignored: &["total", "shared", "available"],
        label: Some("1"),
        charts: &[(
            &["used", "free", "buff/cache", "buffers", "cache"],
            Unit::Plain,
        )],
    },
    // vmstat
    Tool {
        names: &["swpd", "us", "sy", "id"],
        ignored: &[],
        label: None,
        charts: &[
            (&["us", "sy", "id", "wa", "st"], Unit::Plain),
            (&["free", "buff", "cache"], Unit::Plain),
        ],
    },
    // docker stats
    Tool {
        names: &["NAME", "CPU %", "MEM %"],
        ignored: &[],
        label: Some("NAME"),
        charts: &[(&["MEM %"], Unit::Plain), (&["CPU %"], Unit::Plain)],
    },
    // kubectl top
    Tool {
        names: &["NAME", "CPU(cores)", "MEMORY(bytes)"],
        ignored: &[],
        label: Some("NAME"),
        charts: &[(&["MEMORY(bytes)"], BYTES), (&["CPU(cores)"], Unit::Plain)],
    },
];

fn tool(header: &Header) -> Option<&'static Tool> {
    TOOLS.iter().find(|tool| {
        tool.names
            .iter()
            .all(|name| (0..header.width()).any(|column| header.given_name(column) == *name))
    })
}

/// None unless the header is a known tool's.
pub(in crate::input) fn suggestions(sample: &Sample<'_>, given: &Recipe) -> Vec<Plan> {
    let Some(tool) = tool(sample.header) else {
        return Vec::from_iter(translated_free(sample, given));
    };
    let column = |name: &str| sample.header.column(name, "").ok();
    let rows = tool
        .label
        .and_then(column)
        .map_or(Rows::Numbered, Rows::Grouped);
    let is_long = rows
        .column()
        .is_some_and(|label| sample.key(label).values.len() > MOST_ROWS + 1);
    // In `ps` a repeated label is another process, and adds up. In other tools it is a newer reading of the same thing.
    // A pod's name is unique only in its namespace, and a container's in its pod.
    let scopes = ["NAMESPACE", "POD"].into_iter().filter_map(column);
    let thing = Vec::from_iter(rows.column().into_iter().chain(scopes));
    let is_repeated =
        !tool.names.contains(&"PID") && !thing.is_empty() && !sample.all().is_unique(&thing);
    let aggregation = sample.options.aggregate.unwrap_or(if is_repeated {
        Aggregation::Last
    } else {
        Aggregation::Sum
    });
    // No process or disk is a total of others, whatever their sums and paths, unless the tool has added one.
    let keep_totals =
        given.keep_totals || !sample.key(0).values.iter().any(|first| says_total(first));
    let chart = |(names, _): &(&[&str], Unit)| {
        let values = Vec::from_iter(names.iter().filter_map(|name| column(name)));
        let top_rows = given.top_rows.or(is_long.then_some(MOST_ROWS));
        (!values.is_empty()).then(|| {
            Plan::of(Recipe {
                rows,
                values,
                top_rows,
                aggregation,
                keep_totals,
                ..given.clone()
            })
        })
    };
    let mut charts = Vec::from_iter(tool.charts.iter().filter_map(chart));
    for chart in charts
        .iter_mut()
        .filter(|chart| column("MEM %").is_some_and(|share| chart.recipe.values == [share]))
    {
        let text = "\"MEM %\" is a share of each container's own limit, and not its size; --values picks another column";
        chart.notices.add(Rank::Doubt, text);
    }
    charts
}

/// `free` translates its header, so in other languages it is known by its shape: six figures
/// for memory, of which swap has only the first three.
fn translated_free(sample: &Sample<'_>, given: &Recipe) -> Option<Plan> {
    let [memory, swap] = sample.records else {
        return None;
    };
    let has_labels = sample.header.given_name(0).is_empty()
        && [memory, swap]
            .iter()
            .all(|line| line.cell(0).ends_with(':'));
    let is_free =
        sample.delimiter == ' ' && has_labels && memory.length() == 7 && swap.length() == 4;
    let recipe = Recipe {
        rows: Rows::Grouped(0),
        values: vec![2, 3, 5],
        keep_totals: true,
        ..given.clone()
    };
    is_free.then(|| Plan::of(recipe))
}

/// The unit of these columns, if a known tool has written them.
pub(in crate::input) fn unit(header: &Header, values: &[usize]) -> Option<Unit> {
    let holds_all = |names: &[&str]| {
        !values.is_empty()
            && values
                .iter()
                .all(|&column| names.contains(&header.given_name(column)))
    };
    tool(header)?
        .charts
        .iter()
        .find(|(names, _)| holds_all(names))
        .map(|&(_, unit)| unit)
        .filter(|&unit| unit != Unit::Plain)
}

pub(in crate::input) fn ignored(header: &Header) -> &'static [&'static str] {
    tool(header).map_or(&[], |tool| tool.ignored)
}

/// Gives the meaning of `12:30`, if a known tool has written it. `ps` writes minutes and seconds.
pub(in crate::input) fn short_durations(header: &Header) -> Option<crate::ShortDuration> {
    let is_ps = tool(header)?.names.contains(&"PID");
    is_ps.then_some(crate::ShortDuration::MinutesSeconds)
}
