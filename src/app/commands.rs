//! The viewer's one table of commands.

use crate::order::Lever;
use crate::solve::options::Solver;
use crate::terminal::keymap::{Keymap, bind};

/// A number is a direction: 1 is down, right or more, and -1 the opposite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Command {
    Row(isize),
    Page(isize),
    EndRow(isize),
    Stream(isize),
    Find,
    FindAgain(isize),
    Zoom(isize),
    MoveRow(isize),
    SendRow(isize),
    TakeAdvice(Lever),
    Mark,
    Carry,
    HideRows,
    MoveStream(isize),
    Orders(Lever),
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
    Teach,
    Smooth,
    Shares,
    Values,
    Stripes,
    Chain,
    Write,
    Reload,
    Notices,
    Data,
    Suggestion(isize),
    Help,
    Cancel,
    Quit,
    Abort,
}

use Command::*;

const SOLVERS: [Command; 8] = {
    let [a, b, c, d, e, f, g, h] = Solver::ALL;
    [Use(a), Use(b), Use(c), Use(d), Use(e), Use(f), Use(g), Use(h)]
};

pub(super) const KEYMAP: Keymap<Command> = Keymap(&[
    (
        "Select",
        &[
            bind("j k Down Up", &[Row(1), Row(-1)], "row below, above"),
            bind("h l Left Right", &[Stream(-1), Stream(1)], "stream to the left, right"),
            bind("g G Home End", &[EndRow(-1), EndRow(1)], "first, last row"),
            bind("PgDn PgUp Ctrl-F Ctrl-B", &[Page(1), Page(-1)], "a page down, up"),
            bind("/ n N", &[Find, FindAgain(1), FindAgain(-1)], "find a row; next, previous"),
            bind("z Z", &[Zoom(1), Zoom(-1)], "zoom in, out"),
        ],
    ),
    (
        "Arrange",
        &[
            bind("J K Shift-Down Shift-Up", &[MoveRow(1), MoveRow(-1)], "move the row down, up"),
            bind("{ }", &[SendRow(-1), SendRow(1)], "send it to the top, bottom"),
            bind("Space", &[Mark], "mark it, to move several"),
            bind("Enter M", &[Carry], "pick it up; put it down"),
            bind("a p", &[TakeAdvice(Lever::Rows), TakeAdvice(Lever::Streams)], "row, stream to best place"),
            bind("H L Shift-Left Shift-Right", &[MoveStream(-1), MoveStream(1)], "move the stream left, right"),
            bind("o O", &[Orders(Lever::Rows), Orders(Lever::Streams)], "order the rows, streams"),
            bind("[ ]", &[SortByStream(-1), SortByStream(1)], "sort by stream: asc, desc"),
            bind("x D X", &[Hide, HideRows, ShowAll], "hide stream, row; show all"),
            bind("T", &[Transpose], "transpose"),
            bind("u U R _ Ctrl-R", &[Undo, Redo, Reset], "undo, redo, reset"),
        ],
    ),
    (
        "Solve",
        &[
            bind("+ - =", &[Height(1), Height(-1)], "row taller, shorter"),
            bind("e A", &[Preset, Auto], "even or by weight; auto"),
            bind("f", &[LineFloor], "keep rows a line tall"),
            bind("s S", &[CycleSolver(1), CycleSolver(-1)], "next, previous solver"),
            bind("0 1 2 3 4 5 6 7", &SOLVERS, "solver by number"),
            bind("< >", &[Budget(-1), Budget(1)], "less, more excess budget"),
            bind("c", &[Compare], "compare the solvers"),
            bind("t", &[Teach], "step through the solver"),
        ],
    ),
    (
        "Show and save",
        &[
            bind("m v b", &[Smooth, Values, Stripes], "smooth, values, stripes"),
            bind("y %", &[Chain, Shares], "why so wide; shares"),
            bind("w r", &[Write, Reload], "write a file, reload"),
            bind("Tab", &[Suggestion(1)], "next suggested chart"),
            bind("Shift-Tab", &[Suggestion(-1)], "previous suggested chart"),
            bind("d i", &[Data, Notices], "choose columns; notices"),
            bind("? F1", &[Help], "this help"),
            bind("Esc", &[Cancel], "close, stop, or unmark"),
            bind("q Ctrl-C", &[Quit, Abort], "quit, quit at once"),
        ],
    ),
]);

pub(super) const HINTS: &[(&[Command], &str)] = &[
    (&[Row(1), Row(-1)], "select"),
    (&[MoveRow(1), MoveRow(-1)], "move"),
    (&[Data], "data"),
    (&[Quit], "quit"),
    (&[Orders(Lever::Rows), Orders(Lever::Streams)], "order"),
    (&[CycleSolver(1)], "solver"),
    (&[Height(1), Height(-1)], "height"),
    (&[Undo], "undo"),
    (&[Compare], "compare"),
    (&[Teach], "teach"),
    (&[Write], "write"),
    (&[Find], "find"),
    (&[Zoom(1), Zoom(-1)], "zoom"),
    (&[Help], "help"),
];

pub(super) const BUSY_HINTS: &[(&[Command], &str)] = &[(&[Cancel], "stop, and keep the best so far")];

pub(super) const MARKED_HINTS: &[(&[Command], &str)] = &[
    (&[Mark], "mark"),
    (&[MoveRow(1), MoveRow(-1)], "move"),
    (&[Carry], "carry"),
    (&[HideRows], "hide"),
    (&[SendRow(-1), SendRow(1)], "top/bottom"),
    (&[Cancel], "unmark"),
];

pub(super) const CARRYING_HINTS: &[(&[Command], &str)] = &[
    (&[Carry], "drop here"),
    (&[Row(1), Row(-1)], "go"),
    (&[Find], "find"),
    (&[Page(1), Page(-1)], "page"),
    (&[Cancel], "put back"),
];
