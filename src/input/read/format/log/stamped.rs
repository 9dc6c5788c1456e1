//! A program's log: each line is a time and then free text, as syslog and most logging libraries
//! write it.

use super::pairs;
use crate::input::read::cell::number;
use crate::time::{self, Period};

pub(super) const NAMES: [&str; 4] = ["time", "level", "source", "message"];
/// The levels of syslog, log4j, `java.util.logging` and zerolog.
const LEVELS: &str = "trace debug fine info notice config warn warning err error severe crit \
                      critical alert fatal emerg panic trc dbg inf wrn ftl pnc";
const MOST_TIME_WORDS: usize = 6;

#[derive(Debug, Clone, Copy)]
pub(super) struct Stamped {
    /// How many words the time takes.
    words: usize,
}

fn bare(word: &str) -> &str {
    word.trim_matches(['[', ']', '(', ')', '<', '>', ':', ',', '|', '-'])
}

/// Returns the level that the word gives, and any source joined to it, as in `app.ERROR:` and
/// `[core:error]`.
fn level(word: &str) -> Option<(&str, &str)> {
    let named = word
        .split_once('=')
        .filter(|(key, _)| ["level", "lvl", "severity"].contains(key));
    let word = named.map_or(word, |(_, value)| value.trim_matches('"'));
    let is_set_off = word.ends_with([':', ']']);
    let (source, level) = bare(word)
        .rsplit_once(['.', ':'])
        .filter(|_| is_set_off)
        .unwrap_or(("", bare(word)));
    LEVELS
        .split(' ')
        .any(|known| known.eq_ignore_ascii_case(level))
        .then_some((source, level))
}

impl Stamped {
    /// Returns the line's time, and the text after it.
    pub fn parts(self, line: &str) -> Option<(&str, &str)> {
        let skip_word = |rest: &'_ str| {
            rest.trim_start()
                .find([' ', '\t'])
                .map(|end| rest.len() - rest.trim_start().len() + end)
        };
        let end = (0..self.words).try_fold(0, |end, _| Some(end + skip_word(&line[end..])?))?;
        let stamp = bare(&line[..end]);
        let has_clock = time::parse(stamp).is_some_and(|moment| moment.precision <= Period::Minute);
        (has_clock && stamp.contains(':')).then(|| (stamp, line[end..].trim()))
    }

    /// Returns the log's layout, if most lines begin with a time and go on in words that form no
    /// columns.
    pub fn learn(sample: &[String]) -> Option<Self> {
        // `journalctl` and `tail` open with a line of their own.
        let mut own = sample
            .iter()
            .filter(|line| !line.trim().is_empty() && !line.starts_with(['-', '=']))
            .peekable();
        // An indented start is the rest of a stack trace, or else the header of a table.
        let is_indented = |line: &String| line.starts_with([' ', '\t']);
        let starts_indented = is_indented(own.peek()?);
        let first = own.find(|line| !is_indented(line))?;
        let fitting = (1..=MOST_TIME_WORDS)
            .map(|words| Self { words })
            .filter(|log| log.parts(first).is_some());
        let this = fitting.max_by_key(|log| {
            sample
                .iter()
                .filter(|line| log.parts(line).is_some())
                .count()
        })?;
        let lines = sample
            .iter()
            .filter(|line| line.starts_with(|first: char| !first.is_whitespace()));
        let messages: Vec<_> = lines
            .clone()
            .filter_map(|line| Some(this.parts(line)?.1))
            .collect();
        let words = || {
            messages
                .iter()
                .flat_map(|message| message.split_whitespace())
        };
        let length = |message: &&str| message.split_whitespace().count();
        let is_ragged = messages
            .iter()
            .any(|message| length(message) != length(&messages[0]));
        let is_text = 2 * words().filter(|word| number::is_value(word)).count() < words().count();
        // Syslog has the host and then the program, with or without its process.
        let names_program = |message: &&str| {
            let mut words = message.split_whitespace();
            words.next().is_some_and(|word| word.ends_with("]:"))
                || words.next().is_some_and(|word| word.ends_with(':'))
        };
        // Entries with levels are a log, however many lines of stack trace stand between them.
        let has_levels = (messages.len() > 1 || sample.len() == 1)
            && messages.iter().all(|message| {
                message
                    .split_whitespace()
                    .take(4)
                    .any(|word| level(word).is_some())
            });
        let are_most = 2 * messages.len() > lines.count();
        let has_fields = |message: &&str| pairs::words(message, true).any(|(key, _)| key.is_some());
        let is_prose =
            is_ragged || messages.iter().all(names_program) || messages.iter().all(has_fields);
        ((has_levels || are_most && is_prose && !starts_indented) && is_text).then_some(this)
    }
}

/// Returns the level and the source that a message begins with, where it has them.
pub(super) fn head(message: &str) -> [&str; 2] {
    let leading = message.split_whitespace().take(4);
    let own = leading
        .clone()
        .next()
        .filter(|word| word.starts_with('[') && word.len() > 4)
        .map(bare);
    let own = own.filter(|word| word.bytes().all(|byte| byte.is_ascii_uppercase()));
    let (channel, found) = own
        .map(|own| ("", own))
        .or_else(|| leading.clone().find_map(level))
        .unwrap_or_default();
    let names = leading.filter(|word| {
        level(word).is_none() && bare(word) != found && word.contains(char::is_alphabetic)
    });
    // Syslog names the host, and then the program with a colon.
    let source = names
        .clone()
        .take(2)
        .find(|word| word.ends_with(':'))
        .or(names.clone().next())
        .unwrap_or_default();
    let source = bare(source).split('[').next().unwrap_or_default();
    [found, if channel.is_empty() { source } else { channel }]
}
