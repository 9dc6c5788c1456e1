//! The keys of the viewer, pressed on a terminal.

#[allow(dead_code, reason = "the terminal tests use the rest")]
#[path = "../terminal/pty.rs"]
mod pty;

use pty::Terminal;

/// Each of the keys, pressed in a new viewer, and what the screen then says.
fn check(arguments: &str, walks: &[(&str, &str)]) {
    for (keys, words) in walks {
        let mut terminal = Terminal::view(arguments);
        assert!(
            !terminal.text().contains(words),
            "{keys}: {words} is there before"
        );
        terminal.send(keys).sees(words).send("\x03").end();
    }
}

#[test]
fn keys_select_arrange_solve_and_show() {
    check(
        "sample-data/cafes.csv --plain",
        &[
            ("j", "Lima · Coffee"),
            ("Gk", "Pune · Coffee"),
            ("llh", "Oslo · Tea"),
            ("Ggj", "Lima · Coffee"),
            ("/ro\r", "Rome · Coffee"),
            ("/o\rn", "Rome · Coffee"),
            ("J", "31.5% → 42.5%"),
            ("jK", "31.5% → 42.5%"),
            ("}", "31.5% → 26.0%"),
            ("G{", "mismatch 29.4% →"),
            ("a", "31.5% → 26.0%"),
            ("p", "31.5% → 26.0%"),
            ("L", "→"),
            ("lH", "→"),
            ("[", "31.5% → 26.0%"),
            ("]", "31.5% → 42.5%"),
            ("x", "hid Coffee"),
            ("D", "hid Oslo"),
            ("xX", "showed all"),
            ("T", "Coffee · Oslo"),
            ("Ju", "42.5% → 31.5%"),
            ("JuU", "31.5% → 42.5%"),
            ("JR", "42.5% → 31.5%"),
            ("+", "taller"),
            ("-", "shorter"),
            ("e", "heights by weight"),
            ("s", "to lp"),
            ("S", "to calm"),
            ("2", "to lp"),
            ("7", "to integer: 31.5% → 21.9%"),
            ("4>", "budget 1%"),
            ("c", "Solvers"),
            ("\x1b[B", "Lima · Coffee"),
            ("\x1b[C", "Oslo · Tea"),
            ("G\x1b[A", "Pune · Coffee"),
            ("ll\x1b[D", "Oslo · Tea"),
            ("\x1b[F", "Rome · Coffee"),
            ("G\x1b[Hj", "Lima · Coffee"),
            ("\x1b[6~", "Rome · Coffee"),
            ("\x06\x02j", "Lima · Coffee"),
            ("/o\rN", "Rome · Coffee"),
            ("\x1b[1;2B", "31.5% → 42.5%"),
            ("Ju\x12", "31.5% → 42.5%"),
            ("=", "taller"),
            ("A", "automatic"),
            ("f", "a line at least"),
            ("4>><", "budget 1%"),
            ("0", "calm · excess"),
            ("3", "heuristic · excess"),
            ("5", "optimal · excess"),
            ("6", "gp · excess"),
            (" ", "unmark"),
            ("M", "drop here"),
            ("\r", "drop here"),
            ("o", "Row order"),
            ("O", "Stream order"),
            ("Y", "clipboard"),
            ("?", "To begin with"),
            ("\x1bOP", "To begin with"),
            ("i", "Notices"),
            ("!", "no warning"),
            ("JB", "as it opened"),
            ("_", "divider"),
            ("t", "Steps of greedy"),
            ("y", "chain of touching cells"),
            ("%", "shares of each row"),
            ("*", "highlighted"),
            ("r", "reloaded"),
            (":", "Commands"),
            ("Jq", "unsaved"),
            ("V", "Total"),
            ("w", "Write"),
            ("G\x1b[5~j", "Lima · Coffee"),
            ("?\x1bOPj", "Lima · Coffee"),
            ("4", "packed · excess"),
            ("01", "to greedy"),
        ],
    );
}

#[test]
fn keys_choose_the_data() {
    check(
        "sample-data/flights.csv",
        &[
            ("\t", "2 of 5"),
            ("djs", "Records by month ·"),
            ("dGv", "Delay by month"),
            ("dp", "by quarter"),
            ("dP", "by week"),
            ("dl", "last minute"),
            ("d%", "shares: "),
            ("d-", "top 10"),
            ("d<", "--top-rows 10"),
            ("dT", "by carrier and month"),
            ("djf ", "carrier != UA"),
            ("djfo", "carrier = UA"),
            ("z", "Records by day"),
            (".", "break it down"),
            ("\t\t\x1b[Z", "2 of 5"),
            ("C2", "2 of 5"),
            ("Cl\r", "2 of 5"),
            ("dGvA", "--aggregate"),
            ("dGb", "--bins"),
            ("d-+", "top 11"),
            ("d<>", "--top-rows"),
            ("d-uU", "top 10"),
            ("djm", "New name for"),
            ("d/orig\rs", "and origin"),
        ],
    );
}
