//! The output of known tools, as a table from a header to its charts.

use crate::input::read::frame::Header;
use crate::table::Unit;

pub(crate) struct Tool {
    /// A header with all these names is this tool's.
    pub names: &'static [&'static str],
    /// Columns of numbers that are keys or overlap the others, and so are not drawn even as the
    /// table is written.
    ignored: &'static [&'static str],
    /// The column of labels. Without it the rows are numbered.
    pub label: Option<&'static str>,
    /// Each chart's columns, of which some versions of the tool lack a few, and the unit of their
    /// numbers.
    pub charts: &'static [(&'static [&'static str], Unit)],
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

pub(crate) fn tool(header: &Header) -> Option<&'static Tool> {
    TOOLS.iter().find(|tool| {
        tool.names
            .iter()
            .all(|name| (0..header.width()).any(|column| header.given_name(column) == *name))
    })
}

/// Returns the unit of these columns, if a known tool has written them.
pub(crate) fn unit(header: &Header, values: &[usize]) -> Option<Unit> {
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

pub(crate) fn ignored(header: &Header) -> &'static [&'static str] {
    tool(header).map_or(&[], |tool| tool.ignored)
}

/// Returns the meaning of `12:30`, if a known tool has written it. `ps` writes minutes and seconds.
pub(crate) fn short_durations(header: &Header) -> Option<crate::ShortDuration> {
    let is_ps = tool(header)?.names.contains(&"PID");
    is_ps.then_some(crate::ShortDuration::MinutesSeconds)
}
