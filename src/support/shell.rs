//! Words that any POSIX shell reads back as they were.

use super::text::printable;

fn octal(text: &str) -> String {
    text.bytes().map(|byte| format!("\\{byte:03o}")).collect()
}

/// Quotes a word for the shell. What a terminal would act on is spelt out for `printf`.
pub(crate) fn word(text: &str) -> String {
    if printable(text) != text {
        let spelt = |character: char| match character {
            'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' => character.to_string(),
            _ => octal(&character.to_string()),
        };
        return format!(
            "\"$(printf '{}')\"",
            text.chars().map(spelt).collect::<String>()
        );
    }
    let is_plain = text
        .chars()
        .all(|character| character.is_ascii_alphanumeric() || "_.,-/:".contains(character));
    if is_plain {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// Returns whether a shell gives back every word of such a line. It strips a line break from the
/// end of one.
pub(crate) fn is_exact(line: &str) -> bool {
    !line.contains(&format!("{}')\"", octal("\n")))
}

/// Spells out the options that have a value, by their long names. A flag's value is empty.
pub(crate) fn options(all: impl IntoIterator<Item = (&'static str, Option<String>)>) -> String {
    let option = |(name, value): (&str, Option<String>)| {
        let value = value?;
        let joint = if value.starts_with('-') {
            "="
        } else if value.is_empty() {
            ""
        } else {
            " "
        };
        Some(format!("--{name}{joint}{}", word(&value)))
    };
    all.into_iter()
        .filter_map(option)
        .collect::<Vec<_>>()
        .join(" ")
}

/// Returns a line of such words for a terminal that shows only ASCII. All else stands in single
/// quotes there.
pub(crate) fn in_ascii(line: &str) -> String {
    let characters: Vec<_> = line.chars().collect();
    let spelt = |run: &[char]| match String::from_iter(run) {
        run if run.is_ascii() => run,
        run => format!("'\"$(printf '{}')\"'", octal(&run)),
    };
    characters
        .chunk_by(|a, b| a.is_ascii() == b.is_ascii())
        .map(spelt)
        .collect()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_shell_reads_back_every_word() {
        for text in [
            "plain",
            "it's $HOME `x` \\",
            "two\nlines\t100%",
            "-Zürich 東京",
            "é\u{1b}[2J'",
        ] {
            for line in [word(text), in_ascii(&word(text))] {
                let output = std::process::Command::new("sh")
                    .args(["-c", &format!("printf %s {line}")])
                    .output();
                assert_eq!(output.unwrap().stdout, text.as_bytes(), "{line}");
                assert_eq!(printable(&line), line);
            }
            assert!(in_ascii(&word(text)).is_ascii());
        }
    }
}
