//! The lessons' one table of commands.

use crate::terminal::keymap::{Keymap, bind};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Command {
    Step(isize),
    Choose,
    Jump(isize),
    End(isize),
    PlayOrPause,
    Pace(isize),
    Edit,
    Row(isize),
    Stream(isize),
    MoveRow(isize),
    Height(isize),
    Value(isize),
    TypeValue,
    Restore,
    Answer,
    Help,
    Close,
    Abort,
}

use Command::*;

pub(super) const KEYMAP: Keymap<Command> = Keymap(&[
    (
        "Steps",
        &[
            bind(
                "Right Left Space Backspace n N PgDn PgUp",
                &[Step(1), Step(-1)],
                "next, previous step",
            ),
            bind("Enter", &[Choose], "answer, or the next step"),
            bind("] [", &[Jump(1), Jump(-1)], "jump by column or round"),
            bind("g G Home End", &[End(-1), End(1)], "first, last step"),
            bind("p", &[PlayOrPause], "play, pause"),
            bind("< >", &[Pace(-1), Pace(1)], "slower, faster"),
            bind("a", &[Answer], "the solver's answer"),
            bind("? F1", &[Help], "this help"),
            bind("q Ctrl-C Esc", &[Close, Abort], "back, quit at once"),
        ],
    ),
    (
        "The table",
        &[
            bind("e", &[Edit], "edit it, or stop"),
            bind("j k Down Up", &[Row(1), Row(-1)], "select, or scroll"),
            bind("h l", &[Stream(-1), Stream(1)], "select a stream, or step"),
            bind(
                "J K Shift-Down Shift-Up",
                &[MoveRow(1), MoveRow(-1)],
                "move the row",
            ),
            bind(
                "+ - =",
                &[Height(1), Height(-1)],
                "taller, shorter; or pace",
            ),
            bind(". ,", &[Value(1), Value(-1)], "larger, smaller value"),
            bind("v", &[TypeValue], "type the value"),
            bind("R", &[Restore], "restore the original"),
        ],
    ),
]);
