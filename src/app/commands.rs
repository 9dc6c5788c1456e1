//! The viewer's one table of commands.

use crate::solve::options::Solver;
use crate::table::Dimension;
use crate::terminal::keymap::{Keymap, bind};

/// A number is a direction: 1 is down, right or more, and -1 the opposite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Command {
    Row(isize),
    Page(isize),
    EndRow(isize),
    Stream(isize),
    Find,
    FindAgain(isize),
    Zoom(isize),
    MoveRow(isize),
    SendRow(isize),
    TakeAdvice(Dimension),
    Mark,
    Divide,
    Carry,
    HideRows,
    MoveStream(isize),
    Orders(Dimension),
    SortByStream(isize),
    Hide,
    ShowAll,
    Transpose,
    Undo,
    Redo,
    Reset,
    Height(isize),
    Auto,
    Preset,
    LineFloor,
    CycleSolver(isize),
    Use(Solver),
    Budget(isize),
    Compare,
    BeforeAndAfter,
    Teach,
    Smooth,
    Shares,
    Highlight,
    Numbers,
    Copy,
    Values,
    Stripes,
    Chain,
    Write,
    Reload,
    Notices,
    Fix,
    Data,
    Open,
    Back,
    Palette,
    Suggestion(isize),
    Sheet,
    Help,
    Cancel,
    Quit,
    Abort,
}

use Command::*;

impl Command {
    /// Returns whether the command only moves the selection or the window, so that rows can be
    /// carried through it.
    pub fn only_selects(self) -> bool {
        matches!(
            self,
            Row(_) | Page(_) | EndRow(_) | Find | FindAgain(_) | Zoom(_) | Stream(_)
        )
    }
}

const SOLVERS: [Command; 8] = {
    let [a, b, c, d, e, f, g, h, ..] = Solver::ALL;
    [
        Use(a),
        Use(b),
        Use(c),
        Use(d),
        Use(e),
        Use(f),
        Use(g),
        Use(h),
    ]
};

pub const KEYMAP: Keymap<Command> = Keymap(&[
    (
        "Select",
        &[
            bind("j k Down Up", &[Row(1), Row(-1)], "row below, above")
                .each("select the row below|select the row above"),
            bind(
                "h l Left Right",
                &[Stream(-1), Stream(1)],
                "stream to the left, right",
            )
            .each("select the stream to the left|select the stream to the right"),
            bind("g G Home End", &[EndRow(-1), EndRow(1)], "first, last row")
                .each("go to the first row|go to the last row"),
            bind(
                "PgDn PgUp Ctrl-F Ctrl-B",
                &[Page(1), Page(-1)],
                "a page down, up",
            )
            .each("a page down|a page up"),
            bind(
                "/ n N",
                &[Find, FindAgain(1), FindAgain(-1)],
                "find a name; next, previous",
            )
            .each("find a row or a stream by its name|find the next|find the previous"),
            bind("z Z", &[Zoom(1), Zoom(-1)], "zoom in, or open; out")
                .each("zoom in, or go into a period, band or folder|zoom out"),
            bind(".", &[Open], "open the cell").each("open the cell: break down, filter, records"),
            bind("Backspace", &[Back], "back out of it").each("back out of what was opened"),
        ],
    ),
    (
        "Arrange",
        &[
            bind(
                "J K Shift-Down Shift-Up",
                &[MoveRow(1), MoveRow(-1)],
                "move the row down, up",
            )
            .each("move the row down|move the row up"),
            bind(
                "{ }",
                &[SendRow(-1), SendRow(1)],
                "send it to the top, bottom",
            )
            .each("send the row to the top|send the row to the bottom"),
            bind("Space _", &[Mark, Divide], "mark it; divider under it").each(
                "mark the row, to move several|divider under the row, or a section of the marked \
                 rows",
            ),
            bind("Enter M", &[Carry], "pick it up; put it down")
                .each("pick the row up to carry it, or put it down"),
            bind(
                "a p",
                &[TakeAdvice(Dimension::Rows), TakeAdvice(Dimension::Streams)],
                "row, stream to best place",
            )
            .each("move the row to its best place|move the stream to its best place"),
            bind(
                "H L Shift-Left Shift-Right",
                &[MoveStream(-1), MoveStream(1)],
                "move the stream left, right",
            )
            .each("move the stream left|move the stream right"),
            bind(
                "o O",
                &[Orders(Dimension::Rows), Orders(Dimension::Streams)],
                "order the rows, streams",
            )
            .each("order or sort the rows|order or sort the streams"),
            bind(
                "[ ]",
                &[SortByStream(-1), SortByStream(1)],
                "sort by stream: asc, desc",
            )
            .each(
                "sort the rows by this stream, ascending|sort the rows by this stream, descending",
            ),
            bind(
                "x D X",
                &[Hide, HideRows, ShowAll],
                "hide stream, row; show all",
            )
            .each("hide the stream|hide the row|show all that is hidden"),
            bind("T", &[Transpose], "transpose").each("transpose: swap rows and streams"),
            bind(
                "u U R none Ctrl-R",
                &[Undo, Redo, Reset],
                "undo, redo, reset",
            )
            .each("undo|redo|reset to the start"),
        ],
    ),
    (
        "Solve",
        &[
            bind("+ - =", &[Height(1), Height(-1)], "row taller, shorter")
                .each("height: make the row taller|height: make the row shorter"),
            bind("e A", &[Preset, Auto], "other heights; auto")
                .each("heights: even, by weight, or as opened|switch auto on or off"),
            bind("f", &[LineFloor], "keep rows a line tall"),
            bind(
                "s S",
                &[CycleSolver(1), CycleSolver(-1)],
                "next, previous solver",
            )
            .each("next solver|previous solver"),
            bind("0 1 2 3 4 5 6 7", &SOLVERS, "solver by number").each(
                "use the calm solver|use the greedy solver|use the lp solver|use the heuristic \
                 solver|use the packed solver|use the optimal solver|use the gp solver|use the \
                 integer solver",
            ),
            bind("< >", &[Budget(-1), Budget(1)], "less, more excess budget")
                .each("less excess budget|more excess budget"),
            bind(
                "c B t",
                &[Compare, BeforeAndAfter, Teach],
                "compare; before; steps",
            )
            .each(
                "compare the solvers|before and after: the chart as opened and as it is|step \
                 through the solver",
            ),
        ],
    ),
    (
        "Show and save",
        &[
            bind(
                "m v b",
                &[Smooth, Values, Stripes],
                "smooth, values, stripes",
            )
            .each("smooth the corners|show the values|shade the stripes"),
            bind("y %", &[Chain, Shares], "why so wide; shares")
                .each("why so wide: show the chain|shares of each row, in percent"),
            bind("V *", &[Numbers, Highlight], "as numbers; highlight").each(
                "show the table as numbers, with totals|highlight the stream, and mute the rest",
            ),
            bind(
                "w Y r",
                &[Write, Copy, Reload],
                "write a file, copy, reload",
            )
            .each(
                "write, save or export a file|copy the chart as text to the clipboard|reload the \
                 file",
            ),
            bind("C Tab", &[Sheet, Suggestion(1)], "choose a chart; the next")
                .each("choose among small charts|next suggested chart"),
            bind("Shift-Tab", &[Suggestion(-1)], "previous suggested chart"),
            bind("d i !", &[Data, Notices, Fix], "columns; notices; fix").each(
                "data: choose columns, or filter|notices about the input|fix the warning on screen",
            ),
            bind("? : F1", &[Help, Palette], "this help; find a command")
                .each("help with the keys|find a command"),
            bind("Esc", &[Cancel], "close, stop, or unmark"),
            bind("q Ctrl-C", &[Quit, Abort], "quit, quit at once").each("quit|quit at once"),
        ],
    ),
]);

/// The first page of the help.
pub const FIRST_KEYS: &[(&[Command], &str)] = &[
    (
        &[Row(1), Row(-1), Stream(-1), Stream(1)],
        "select a cell; arrows do too",
    ),
    (&[MoveRow(1), MoveRow(-1)], "move the row down, up"),
    (&[Height(1), Height(-1)], "make it taller, shorter"),
    (&[CycleSolver(1)], "the next solver"),
    (&[Orders(Dimension::Rows)], "order the rows"),
    (&[Sheet, Suggestion(1)], "choose another chart; the next"),
    (&[Open, Back], "open the cell; go back"),
    (&[Zoom(1), Zoom(-1)], "zoom in, out"),
    (&[Data], "choose columns, and filter"),
    (&[Undo], "undo"),
    (&[Palette], "find any command by its words"),
    (&[Write, Quit], "write a file; quit"),
];

/// The first four and the last are always shown, in this many columns.
pub const CORE_HINTS_WIDTH: usize = 48;

pub const HINTS: &[(&[Command], &str)] = &[
    (&[MoveRow(1), MoveRow(-1)], "move"),
    (&[Height(1), Height(-1)], "height"),
    (&[CycleSolver(1)], "solver"),
    (&[Quit], "quit"),
    (&[Sheet], "charts"),
    (&[Open], "open"),
    (&[Palette], "more"),
    (&[Data], "data"),
    (&[Row(1), Row(-1)], "select"),
    (
        &[Orders(Dimension::Rows), Orders(Dimension::Streams)],
        "order",
    ),
    (&[Undo], "undo"),
    (&[Compare], "compare"),
    (&[Teach], "teach"),
    (&[Write], "write"),
    (&[Find], "find"),
    (&[Zoom(1), Zoom(-1)], "zoom"),
    (&[Help], "help"),
];

pub const BUSY_HINTS: &[(&[Command], &str)] = &[
    (&[Cancel], "stop"),
    (&[MoveRow(1), MoveRow(-1)], "move"),
    (&[Height(1), Height(-1)], "height"),
    (&[CycleSolver(1)], "solver"),
    (&[Quit], "quit"),
    (&[Help], "help"),
];

pub const MARKED_HINTS: &[(&[Command], &str)] = &[
    (&[Mark], "mark"),
    (&[MoveRow(1), MoveRow(-1)], "move"),
    (&[Height(1), Height(-1)], "height"),
    (&[Divide], "section"),
    (&[Carry], "carry"),
    (&[HideRows], "hide"),
    (&[SendRow(-1), SendRow(1)], "top/bottom"),
    (&[Cancel], "unmark"),
];

pub const CARRYING_HINTS: &[(&[Command], &str)] = &[
    (&[Carry], "drop here"),
    (&[Row(1), Row(-1)], "go"),
    (&[Find], "find"),
    (&[Page(1), Page(-1)], "page"),
    (&[Cancel], "put back"),
];
