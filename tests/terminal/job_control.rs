//! No terminal is left stranded, and no stray bytes run a command.

use super::{CAFES, Terminal};

#[test]
fn ctrl_z_does_nothing_where_no_shell_could_resume() {
    for script in [
        format!("exec \"$ST\" {CAFES}"),
        format!("cat {CAFES} | \"$ST\""),
    ] {
        assert!(
            Terminal::run(&script)
                .sees("? help")
                .send("\x1aj")
                .sees("Lima · Coffee")
                .send("q")
                .end()
                .success()
        );
    }
}

#[test]
fn a_job_in_the_background_can_be_killed_or_brought_back() {
    let mut terminal = Terminal::run(&format!(
        "set -m; \"$ST\" {CAFES}; bg; echo in the shell; read line; kill %1; wait %1; echo ended $?"
    ));
    terminal
        .sees("? help")
        .send("\x1a")
        .sees("in the shell")
        .send("\n")
        .sees("ended 143")
        .end();
    let mut terminal = Terminal::run(&format!(
        "set -m; \"$ST\" {CAFES}; bg; echo in the shell; read line; fg"
    ));
    terminal
        .sees("? help")
        .send("\x1a")
        .sees("in the shell")
        .send("\n")
        .sees("? help")
        .send("j")
        .sees("Lima · Coffee");
    assert!(terminal.send("q").end().success());
}

#[test]
fn joined_and_unknown_keys_run_no_command() {
    let folder = tempfile::tempdir().unwrap();
    let never = folder.path().join("never.csv");
    let mut terminal = Terminal::view(CAFES);
    terminal
        .send("G\x1b\x1b[A")
        .sees("Pune · Coffee")
        .send(&format!("w{}\x1b\r\x1b\x1b[Ek", never.display()))
        .sees("Lima · Coffee");
    terminal.resize(100, 31);
    terminal.until(|terminal| {
        terminal
            .text()
            .lines()
            .nth(30)
            .is_some_and(|line| line.contains("? help"))
    });
    assert!(terminal.send("q").end().success() && !never.exists());
}

#[test]
fn a_dumb_terminal_gets_no_codes_and_clicolor_is_honoured() {
    let output = |script: &str| {
        let mut terminal = Terminal::run(script);
        terminal.end();
        terminal.output
    };
    for script in [
        "TERM=dumb \"$ST\" sample-data/cafes.csv",
        "CLICOLOR=0 \"$ST\" render sample-data/cafes.csv",
        "printf 'k,a\\n\\033[2Jx,1\\n' | \"$ST\" render --format csv",
    ] {
        let output = output(script);
        assert!(output.len() > 10 && !output.contains(&0x1b), "{script}");
    }
    assert!(output(&format!("CLICOLOR_FORCE=1 \"$ST\" render {CAFES} | cat")).contains(&0x1b));
}

#[test]
fn without_an_alternate_screen_the_chart_is_cleared_away() {
    let mut terminal = Terminal::view(CAFES);
    terminal.send("q").end();
    let mut plain = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
    plain.process(
        String::from_utf8_lossy(&terminal.output)
            .replace("\x1b[?1049h", "")
            .replace("\x1b[?1049l", "")
            .as_bytes(),
    );
    assert_eq!(
        (
            plain.screen().contents().trim(),
            plain.screen().cursor_position()
        ),
        ("", (0, 0))
    );
}

#[test]
fn over_ssh_frames_wait_for_the_terminal_and_only_the_newest_is_sent() {
    let mut terminal =
        Terminal::run("SSH_TTY=1 COLORTERM=truecolor exec \"$ST\" sample-data/atlantic-storms.csv");
    terminal.sees("? help").resize(200, 50);
    let probes = |terminal: &Terminal| {
        terminal
            .output
            .windows(4)
            .filter(|code| code == b"\x1b[5n")
            .count()
    };
    terminal
        .until(|terminal| probes(terminal) == 3)
        .send("4201T");
    let before = terminal.output.len();
    let mut answered = 0;
    while !terminal.text().contains("transposed") {
        let waiting = probes(&terminal) - answered;
        let length = terminal.output.len();
        terminal
            .send(&"\x1b[0n".repeat(waiting))
            .until(|terminal| terminal.output.len() > length);
        answered += waiting;
    }
    assert!(!String::from_utf8_lossy(&terminal.output[before..]).contains("packed"));
    terminal.send("\x03").end();
}

#[test]
fn a_hang_up_keeps_unsaved_work_until_it_is_used_or_declined() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let open = || {
        Terminal::run(&format!(
            "XDG_STATE_HOME={} exec \"$ST\" {CAFES}",
            folder.path().display()
        ))
    };
    let kept = || {
        std::fs::read_dir(folder.path().join("streamtable"))
            .unwrap()
            .flatten()
            .collect::<Vec<_>>()
    };
    for answer in ["y", "n"] {
        let mut terminal = open();
        terminal.sees("? help").send("}x").sees("1 hidden");
        terminal.hang_up();
        assert_eq!(
            Vec::from_iter(
                kept()
                    .iter()
                    .map(|it| it.metadata().unwrap().permissions().mode() & 0o777)
            ),
            [0o600]
        );
        let mut terminal = open();
        let first = if answer == "y" {
            "Lima · Tea"
        } else {
            "Oslo · Tea"
        };
        terminal
            .sees("Restore the arrangement")
            .send(answer)
            .sees("? help")
            .send("gh")
            .send(if answer == "y" { "" } else { "l" })
            .sees(first);
        terminal.send("\x03").end();
        assert!(kept().is_empty());
    }
}

#[test]
fn no_command_prints_what_a_terminal_would_act_on() {
    for script in [
        "printf 'k,a\\nx\\342\\200\\256y,1\\n' | \"$ST\" layout",
        "\"$ST\" generate path --graph \"$(printf '\\033[31mx-b,b-c')\"",
    ] {
        let mut terminal = Terminal::run(script);
        terminal.end();
        let output = String::from_utf8_lossy(&terminal.output);
        assert!(
            output.len() > 50 && !output.contains('\u{202e}') && !output.contains("\x1b[31m"),
            "{output}"
        );
    }
}

#[test]
fn a_locale_need_not_name_its_encoding() {
    let is_ascii = |locale: &str| {
        let mut terminal = Terminal::run(&format!(
            "LC_ALL={locale} \"$ST\" render --bare {CAFES} --color never"
        ));
        terminal.end();
        terminal.output.is_ascii()
    };
    assert_eq!(
        ["en_IN", "C", "de_DE.ISO-8859-1"].map(is_ascii),
        [false, true, true]
    );
}
