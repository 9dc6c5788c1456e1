//! What `uniq -c` and `wc -l` print: a count set to the right, one space, and what was counted.

use std::collections::HashSet;

use super::record::Fields;
use crate::input::read::cell::number;

/// The widths of the count in GNU's and in BSD's `uniq`.
const UNIQ_WIDTHS: [usize; 2] = [7, 4];

pub(super) struct Counted {
    /// What parts the keys, and how many there are.
    keys: (char, usize),
}

fn halves(line: &str) -> (&str, &str) {
    line.trim_start()
        .split_once(' ')
        .unwrap_or((line.trim_start(), ""))
}

impl Counted {
    pub fn learn(sample: &[String]) -> Option<Self> {
        let lines: Vec<_> = sample.iter().filter(|line| !line.is_empty()).collect();
        let edge = |line: &str| line.len() - line.trim_start().len() + halves(line).0.len();
        let width = edge(lines.iter().find(|line| line.starts_with(' '))?);
        let is_counted = |line: &&String| {
            let (count, _) = halves(line);
            let is_aligned = edge(line) == width || (edge(line) > width && !line.starts_with(' '));
            is_aligned && !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit())
        };
        let rests: Vec<_> = lines.iter().map(|line| halves(line).1).collect();
        let numbers = |rest: &&str| {
            rest.split_whitespace()
                .filter(|word| number::is_number(word))
                .count()
        };
        // Rows of numbers that merely line up are a table.
        let most_numbers = if UNIQ_WIDTHS.contains(&width) { 2 } else { 0 };
        let is_table = rests.iter().all(|rest| numbers(rest) > most_numbers)
            || rests.iter().any(|rest| rest.starts_with(' '));
        if !lines.iter().all(is_counted) || is_table {
            return None;
        }
        let parted = |separator: char| {
            let count = rests[0].split(separator).count();
            // Two words are two keys if each repeats on other lines, which the words of one name
            // seldom do.
            let repeats = |key: usize| {
                HashSet::<_>::from_iter(rests.iter().map(|rest| rest.split(separator).nth(key)))
                    .len()
                    < rests.len()
            };
            let is_even = count > 1
                && rests
                    .iter()
                    .all(|rest| rest.split(separator).count() == count);
            (is_even && count <= 3 && (separator == '\t' || (0..count).all(repeats)))
                .then_some((separator, count))
        };
        Some(Self {
            keys: ['\t', ',', ';', '|', ' ']
                .into_iter()
                .find_map(parted)
                .unwrap_or((' ', 1)),
        })
    }

    pub fn split(&self, line: &str, fields: &mut Fields) {
        let (count, rest) = halves(line);
        fields.clear();
        fields.push(count);
        fields.extend(rest.splitn(self.keys.1, self.keys.0));
    }
}
