//! What the streams' names say about the colours that suit them.

/// How bad a log level or an HTTP status is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Severity {
    Detail,
    Fine,
    Notice,
    Warning,
    Error,
    Fatal,
}

fn level(name: &str) -> Option<Severity> {
    Some(
        match name
            .trim_matches(['[', ']', ':', ' '])
            .to_ascii_lowercase()
            .as_str()
        {
            "trace" | "debug" | "dbg" | "verbose" | "fine" | "finer" | "finest" => Severity::Detail,
            "info" | "inf" | "information" | "informational" | "log" | "ok" | "success" => {
                Severity::Fine
            }
            "notice" | "note" => Severity::Notice,
            "warn" | "wrn" | "warning" => Severity::Warning,
            "error" | "err" | "severe" | "failed" | "failure" => Severity::Error,
            "fatal" | "crit" | "critical" | "alert" | "emerg" | "emergency" | "panic" => {
                Severity::Fatal
            }
            _ => return None,
        },
    )
}

/// Reads an HTTP status: `404`, `404 Not Found` or `4xx`. The ranges are those in use, with nginx's
/// and Cloudflare's own.
fn status(name: &str) -> Option<Severity> {
    let code = name
        .split(' ')
        .next()
        .filter(|code| code.len() == 3)?
        .to_ascii_lowercase()
        .replace("xx", "01");
    Some(match code.parse::<u16>().ok()? {
        100..=103 => Severity::Detail,
        200..=208 | 226 => Severity::Fine,
        300..=308 => Severity::Notice,
        400..=431 | 444 | 451 | 494..=499 => Severity::Warning,
        500..=511 | 520..=530 => Severity::Error,
        _ => return None,
    })
}

/// Returns whether the name is a log level for something that went wrong.
pub(super) fn is_error(name: &str) -> bool {
    matches!(level(name), Some(Severity::Error | Severity::Fatal))
}

/// Returns each name's severity, if at least half are levels or statuses. Blanks do not count.
pub(super) fn severities(names: &[&str]) -> Option<Vec<Option<Severity>>> {
    // 100, 200, 300 are sizes; no server answers with just those.
    let are_steps = names.contains(&"300") && names.iter().all(|name| name.ends_with("00"));
    let all: Vec<_> = names
        .iter()
        .map(|name| level(name).or(status(name)))
        .collect();
    let named = names
        .iter()
        .filter(|&&name| name != "-" && !crate::table::answers::is_no_answer(name))
        .count();
    (!are_steps && 2 * all.iter().flatten().count() >= named.max(1)).then_some(all)
}
