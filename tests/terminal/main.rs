//! The built binary on a pseudo-terminal.
#![cfg(unix)]

mod job_control;
mod live_input;
mod pty;
mod tour;

use pty::Terminal;
use rustix::process::Signal;

const CAFES: &str = "sample-data/cafes.csv";
/// Far more than `integer` can prove before a test ends.
const LONG_SOLVE: &str = "--solver integer --time-limit 3600 <<END\n$(\"$ST\" generate random --rows 400 --columns 20)\nEND";

#[test]
fn open_move_a_row_change_a_height_switch_solver_and_quit() {
    let mut terminal = Terminal::view("sample-data/atlantic-storms.csv --plain");
    terminal
        .sees("greedy · excess 80.2%")
        .sees("splits 0")
        .sees("hurricane");
    terminal
        .send("jjjjjjjjJ")
        .sees("excess 85.6%")
        .sees("mismatch 9.5% → 9.8%");
    terminal
        .send("+")
        .sees("taller")
        .send("4")
        .sees("packed · excess 0.0%");
    terminal.send("uuu5").sees("optimal · excess 9.9%");
    assert!(
        terminal
            .send("Jq")
            .sees("unsaved")
            .send("q")
            .end()
            .success()
    );
}

#[test]
fn a_bad_option_is_reported_before_the_screen_is_taken() {
    let mut terminal = Terminal::run(
        "exec \"$ST\" tests/data/messy/refuse-negative.csv --negative error --values 9",
    );
    assert_eq!(terminal.sees("no column").end().exit_code(), 1);
    assert!(!terminal.output.contains(&0x1b));
}

#[test]
fn slowly_piped_input_leaves_the_keyboard_working() {
    let folder = tempfile::tempdir().unwrap();
    let gate = folder.path().join("gate");
    let mut terminal = Terminal::run(&format!(
        "mkfifo '{gate}'; (printf 'k,a,b\\nOslo,1'; cat '{gate}') | \"$ST\"",
        gate = gate.display()
    ));
    // The rest of the record comes only once the viewer has taken the terminal.
    terminal.until(|terminal| terminal.screen().alternate_screen());
    std::fs::write(&gate, ",3\nLima,2,1\n").unwrap();
    terminal
        .sees("calm · excess 14.3%")
        .send("\x1b[B\x1b[C")
        .sees("Lima · b: 1")
        .send("r")
        .sees("cannot be read again");
    assert!(terminal.send("J+\x03").end().success());
}

#[test]
fn signals_restore_the_terminal_even_mid_solve() {
    for (signal, name) in [
        (Signal::TERM, "Terminated"),
        (Signal::INT, "Interrupt"),
        (Signal::HUP, "Hangup"),
    ] {
        let mut terminal = Terminal::run(&format!("exec \"$ST\" {LONG_SOLVE}"));
        let status = terminal.sees("so far").signal(signal).end();
        assert!(
            status
                .signal()
                .is_some_and(|signal| signal.starts_with(name)),
            "{status}"
        );
    }
}

#[test]
fn a_hang_up_ends_it_even_if_the_signal_is_not_passed_on() {
    for script in [
        format!("exec \"$ST\" {LONG_SOLVE}"),
        format!("trap '' HUP; \"$ST\" {CAFES}; exit 3"),
    ] {
        let mut terminal = Terminal::run(&script);
        terminal.sees("excess");
        let status = terminal.hang_up();
        assert!(
            !status.success()
                && !status
                    .signal()
                    .is_some_and(|signal| signal.starts_with("Killed")),
            "{status}"
        );
    }
}

#[test]
fn ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_back() {
    let mut terminal = Terminal::run(&format!(
        "set -m; cat {CAFES} | \"$ST\"; echo in the shell; read line; fg"
    ));
    terminal
        .sees("? help")
        .send("jj")
        .sees("Pune · Coffee")
        .send("\x1a")
        .sees("in the shell");
    assert!(terminal.has_first_screen() && terminal.has_first_modes());
    terminal
        .send("\n")
        .sees("Pune · Coffee")
        .send("j")
        .sees("Rome · Coffee");
    assert!(terminal.send("q").end().success());
}

#[test]
fn a_storm_of_resizes_ends_in_a_whole_screen() {
    let mut terminal = Terminal::view(CAFES);
    for turn in 0..300 {
        terminal.resize(1 + turn * 7 % 90, 1 + turn * 5 % 30);
    }
    terminal.resize(100, 31);
    terminal.until(|terminal| {
        terminal
            .text()
            .lines()
            .nth(30)
            .is_some_and(|line| line.contains("? help"))
    });
    assert!(terminal.send("q").end().success());
}

#[test]
fn each_terminal_gets_only_codes_that_it_knows() {
    let truecolor = "48;2;";
    let indexed = "48;5;";
    let basic = "[44m";
    let pattern = "░";
    for (setting, wanted) in [
        ("COLORTERM=truecolor $ST", truecolor),
        ("$ST", indexed),
        ("TERM=xterm $ST", basic),
        ("TERM=linux $ST", basic),
        ("NO_COLOR=1 $ST", pattern),
        ("$ST --color never", pattern),
        ("NO_COLOR=1 $ST --color 16", basic),
        ("LC_ALL=C NO_COLOR=1 $ST", "####"),
    ] {
        let mut terminal = Terminal::run(&format!("{} {CAFES}", setting.replace("$ST", "\"$ST\"")));
        terminal.sees("? help").send("q").end();
        let output = String::from_utf8(terminal.output).unwrap();
        for code in [truecolor, indexed, basic, pattern, "####"] {
            assert_eq!(output.contains(code), code == wanted, "{setting}: {code}");
        }
        assert_eq!(output.is_ascii(), wanted == "####", "{setting}");
    }
}

#[test]
fn the_mouse_selects_unless_it_is_left_alone() {
    Terminal::view(CAFES)
        .send("\x1b[<0;78;17M\x1b[<0;78;17m")
        .sees("Rome · Juice")
        .send("\x1b[<64;9;9M")
        .sees("Pune · Juice")
        .send("q")
        .end();
    let mut terminal = Terminal::view(&format!("{CAFES} --no-mouse"));
    assert_eq!(
        terminal.screen().mouse_protocol_mode(),
        vt100::MouseProtocolMode::None
    );
    terminal.send("q").end();
}

#[test]
fn labels_line_up_and_do_not_act() {
    let mut terminal = Terminal::view("tests/data/messy/labels.csv");
    terminal.send("jjj").sees("@SUM(A1) ·").send("q").end();
    assert!(
        !terminal.output.contains(&0x07)
            && !String::from_utf8_lossy(&terminal.output).contains("\x1b]")
    );
    let mut terminal =
        Terminal::run("printf 'k,a\\n東京都,1\\ne\\314\\201tang,1\\n🔬 lab,1\\n' | \"$ST\"");
    terminal.sees("? help");
    let is_blank = |line, column| {
        terminal.screen().cell(line, column).unwrap().bgcolor() == vt100::Color::Default
    };
    assert!(
        (2..19).all(|line| is_blank(line, 7) && !is_blank(line, 8)),
        "{}",
        terminal.text()
    );
    terminal.send("q").end();
}

#[test]
fn the_lessons_open_and_close() {
    let mut terminal = Terminal::run("exec \"$ST\" learn");
    assert!(
        terminal
            .sees("eight lessons")
            .send("2")
            .sees("step 1 of")
            .send("  ")
            .sees("upward sweep")
            .send("qq")
            .end()
            .success()
    );
}

#[test]
fn the_chart_is_sent_to_the_clipboard_as_plain_text() {
    use base64::prelude::*;
    let mut terminal = Terminal::view("sample-data/cafes.csv --caption Invented");
    let output =
        String::from_utf8_lossy(&terminal.send("Y").sees("sent the chart").output).into_owned();
    let code = output
        .split_once("\x1b]52;c;")
        .unwrap()
        .1
        .split(['\x1b', '\x07'])
        .next()
        .unwrap();
    let text = String::from_utf8(BASE64_STANDARD.decode(code).unwrap()).unwrap();
    assert!(
        text.contains("Oslo █") && text.ends_with(" Invented\n") && !text.contains('\x1b'),
        "{text}"
    );
}

#[test]
fn the_writer_of_a_pipe_can_ask_for_a_password() {
    let writer = "printf Password: >/dev/tty; read word </dev/tty; printf 'k,a,b\\n%s,1,2\\nLima,3,1\\n' $word";
    Terminal::run(&format!("({writer}) | \"$ST\""))
        .sees("Password:")
        .send("quux\r")
        .sees("quux · a: 1");
}

#[test]
fn under_tmux_esc_and_the_next_key_both_count() {
    Terminal::run("TMUX=socket,1,0 \"$ST\" sample-data/cafes.csv")
        .sees("Oslo · Coffee")
        .send("?")
        .sees("To begin with")
        .send("\x1bj")
        .sees("Lima · Coffee");
}
