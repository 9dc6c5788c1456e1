//! A program's log: each line is a time and then free text, as syslog and most logging libraries write it.

use super::record::Fields;
use crate::input::read::cell::number;
use crate::time::{self, Period};

pub(super) const NAMES: [&str; 4] = ["time", "level", "source", "message"];
/// Those of syslog, log4j and `java.util.logging`.
const LEVELS: &str =
    "trace debug fine info notice config warn warning err error severe crit critical alert fatal emerg panic";
const MOST_TIME_WORDS: usize = 6;

#[derive(Debug, Clone, Copy)]
pub(super) struct Stamped {
    /// How many words the time takes.
    words: usize,
}

fn bare(word: &str) -> &str {
    word.trim_matches(['[', ']', '(', ')', '<', '>', ':', ',', '|', '-'])
}

impl Stamped {
    /// The line's time, and the text after it.
    fn parts(self, line: &str) -> Option<(&str, &str)> {
        let skip_word =
            |rest: &'_ str| rest.trim_start().find([' ', '\t']).map(|end| rest.len() - rest.trim_start().len() + end);
        let end = (0..self.words).try_fold(0, |end, _| Some(end + skip_word(&line[end..])?))?;
        let stamp = bare(&line[..end]);
        let has_clock = time::parse(stamp).is_some_and(|moment| moment.precision <= Period::Minute);
        (has_clock && stamp.contains(':')).then(|| (stamp, line[end..].trim()))
    }

    /// If most lines begin with a time, and go on in words that form no columns.
    pub fn learn(sample: &[String]) -> Option<Self> {
        // `journalctl` and `tail` open with a line of their own.
        let first = sample.iter().find(|line| !line.trim().is_empty() && !line.starts_with(['-', '=']))?;
        let this = (1..=MOST_TIME_WORDS).rev().map(|words| Self { words }).find(|it| it.parts(first).is_some())?;
        let lines = sample.iter().filter(|line| line.starts_with(|first: char| !first.is_whitespace()));
        let messages = Vec::from_iter(lines.clone().filter_map(|line| Some(this.parts(line)?.1)));
        let words = || messages.iter().flat_map(|message| message.split_whitespace());
        let length = |message: &&str| message.split_whitespace().count();
        let is_ragged = messages.iter().any(|message| length(message) != length(&messages[0]));
        let is_text = 2 * words().filter(|word| number::is_value(word)).count() < words().count();
        let names_program = |message: &&str| message.split_whitespace().take(2).any(|word| word.ends_with("]:"));
        (2 * messages.len() > lines.count() && (is_ragged || messages.iter().all(names_program)) && is_text)
            .then_some(this)
    }

    /// A line with no time, such as one of a stack trace, becomes a comment.
    pub fn split(self, line: &str, fields: &mut Fields) {
        fields.clear();
        let Some((stamp, message)) = self.parts(line) else {
            return fields.extend((!line.trim().is_empty()).then(|| format!("# {}", line.trim())).as_deref());
        };
        let is_own_level = |word: &str| {
            message.starts_with(word)
                && word.starts_with('[')
                && word.len() > 4
                && bare(word).bytes().all(|byte| byte.is_ascii_uppercase())
        };
        let is_level =
            |word: &&str| is_own_level(word) || LEVELS.split(' ').any(|level| level.eq_ignore_ascii_case(bare(word)));
        let leading = message.split_whitespace().take(4);
        let names = leading.clone().filter(|word| !is_level(word) && word.contains(char::is_alphabetic));
        // Syslog names the host, and then the program with a colon.
        let source =
            names.clone().take(2).find(|word| word.ends_with(':')).or(names.clone().next()).unwrap_or_default();
        let source = bare(source).split('[').next().unwrap_or_default();
        fields.extend([stamp, leading.clone().find(is_level).map_or("", bare), source, message]);
    }
}
