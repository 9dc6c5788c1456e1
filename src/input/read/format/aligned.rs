//! Lines to fields, for columns lined up with spaces as shell tools, R and pandas print them.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::record::Fields;
use crate::input::read::cell::number;

/// A run of non-blank characters, or a quoted string.
struct Word<'a> {
    text: &'a str,
    /// The terminal columns it covers.
    at: Range<usize>,
}

fn words(line: &str, by_characters: bool) -> Vec<Word<'_>> {
    let width = |text: &str| {
        if by_characters {
            text.chars().count()
        } else {
            text.width()
        }
    };
    let mut words = Vec::new();
    let mut rest = line;
    let mut column = 0;
    loop {
        let word = rest.trim_start_matches([' ', '\t']);
        column += rest.len() - word.len();
        if word.is_empty() {
            return words;
        }
        let quoted = word.strip_prefix('"').and_then(|inside| inside.find('"'));
        let end = quoted.map_or_else(
            || word.find([' ', '\t']).unwrap_or(word.len()),
            |close| close + 2,
        );
        // `sar` prints `12:10:01 AM`, which is one time.
        let has_half = word[..end].contains(':')
            && [" AM", " PM"]
                .iter()
                .any(|half| word[end..].starts_with(half));
        let end = if has_half
            && word[end + 3..]
                .chars()
                .next()
                .is_none_or(char::is_whitespace)
        {
            end + 3
        } else {
            end
        };
        let text = quoted.map_or(&word[..end], |close| &word[1..=close]);
        let next = column + width(&word[..end]).max(1);
        words.push(Word {
            text,
            at: column..next,
        });
        rest = &word[end..];
        column = next;
    }
}

pub(super) struct Aligned {
    /// Where each column lies; empty if the sample is only separated by spaces, not lined up.
    spans: Vec<Range<usize>>,
    /// Some tools pad by characters, others by display width.
    by_characters: bool,
    columns: usize,
    /// Whether every sampled line, the header included, has one word a column.
    has_even_lines: bool,
    /// Whether the last column is text of any number of words, as the commands that `ps` lists are.
    ends_in_text: bool,
    /// Lines above the table, which are not cut into columns.
    banner: Vec<String>,
}

impl Aligned {
    pub fn learn(sample: &[&str], banner: &[String]) -> Self {
        let [by_width, by_characters] =
            [false, true].map(|by_characters| Self::learn_with(sample, by_characters));
        let best = if by_characters.spans.len() > by_width.spans.len() {
            by_characters
        } else {
            by_width
        };
        Self {
            banner: banner.to_vec(),
            ..best
        }
    }

    fn learn_with(sample: &[&str], by_characters: bool) -> Self {
        let lines: Vec<Vec<Word<'_>>> = sample
            .iter()
            .map(|line| words(line, by_characters))
            .collect();
        let has_number = |line: &[Word<'_>]| line.iter().any(|word| number::is_number(word.text));
        // The table is the block with the most lines of numbers; titles and notes are set apart.
        let blocks = lines.split(|line| line.is_empty()).rev();
        let block = blocks
            .max_by_key(|block| block.iter().filter(|line| has_number(line)).count())
            .unwrap_or_default();
        let first = block
            .iter()
            .position(|line| has_number(line))
            .unwrap_or(0)
            .saturating_sub(1);
        let last = block
            .iter()
            .rposition(|line| has_number(line))
            .map_or(block.len(), |last| last + 1);
        let table = &block[first..last];
        // Its first line may yet be a title, which would cover the gaps between columns.
        let below_first = table
            .get(1..)
            .filter(|rest| rest.len() > 1)
            .and_then(spans_of)
            .unwrap_or_default();
        let whole = spans_of(table)
            .or_else(|| phrases_of(table))
            .unwrap_or_default();
        let is_title =
            below_first.len() > whole.len() && table.first().is_some_and(|line| is_prose(line));
        let spans = if is_title { below_first } else { whole };
        let fewest_words = table
            .iter()
            .filter(|line| has_number(line))
            .map(Vec::len)
            .min()
            .unwrap_or(1);
        let has_even_lines = table.iter().all(|line| line.len() == fewest_words);
        let columns = if spans.is_empty() {
            fewest_words
        } else {
            spans.len()
        };
        let header = table.first().filter(|line| !has_number(line));
        let is_text_at = |line: &Vec<Word<'_>>, place: usize| {
            line.get(place)
                .is_some_and(|word| !number::is_value(word.text))
        };
        // Under a header of one word a column, rows that run on in text have no more columns than
        // it.
        let named = header.map(Vec::len).filter(|&named| {
            let rows = &table[1..];
            named > 2
                && rows.iter().all(|row| is_text_at(row, named - 1))
                && rows.iter().any(|row| row.len() > named)
                && (1..named - 1)
                    .any(|place| rows.iter().all(|row| number::is_number(row[place].text)))
                && rows.iter().all(|row| {
                    row[named - 1]
                        .at
                        .start
                        .abs_diff(table[0][named - 1].at.start)
                        < 8
                })
        });
        let ends_in_text = named.is_some();
        let columns = named.unwrap_or(columns);
        Self {
            spans,
            by_characters,
            columns,
            has_even_lines,
            ends_in_text,
            banner: Vec::new(),
        }
    }

    pub fn split(&self, line: &str, fields: &mut Fields) {
        let words = words(line, self.by_characters);
        fields.clear();
        let is_note =
            words.len() != self.columns && !words.iter().any(|word| number::is_number(word.text));
        if self.banner.iter().any(|title| title == line) {
            fields.push(line);
        } else if self.ends_in_text && words.len() >= self.columns {
            let (cells, tail) = words.split_at(self.columns - 1);
            fields.extend(cells.iter().map(|word| word.text));
            fields.push(
                &tail
                    .iter()
                    .map(|word| word.text)
                    .collect::<Vec<_>>()
                    .join(" "),
            );
        } else if let Some(cells) = self.by_position(&words)
            && !(self.has_even_lines && words.len() == self.columns)
        {
            fields.extend(cells);
        } else if is_note && !self.spans.is_empty() {
            fields.push(line);
        } else {
            // Words beyond the number of columns belong to the label, if they are text.
            let text_words = words
                .iter()
                .take_while(|word| !number::is_number(word.text))
                .count();
            let label_words = (words.len().saturating_sub(self.columns) + 1)
                .min(text_words.max(1))
                .min(words.len());
            let joined = |words: &[Word<'_>]| {
                words
                    .iter()
                    .map(|word| word.text)
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            fields.push(&joined(&words[..label_words]));
            // Or to a last column of free text, such as the commands that `ps` lists.
            let last = label_words + self.columns.saturating_sub(2);
            let has_tail = words
                .get(last)
                .is_some_and(|word| !number::is_value(word.text));
            let (cells, tail) = words[label_words..]
                .split_at(if has_tail { last } else { words.len() } - label_words);
            fields.extend(cells.iter().map(|word| word.text));
            if has_tail {
                fields.push(&joined(tail));
            }
        }
    }

    /// Puts each word into the column where it stands. Fails if a word lies in no column or in two.
    fn by_position(&self, words: &[Word<'_>]) -> Option<Vec<String>> {
        let mut cells = vec![String::new(); self.spans.len()];
        for word in words {
            let column = self
                .spans
                .partition_point(|span| span.end <= word.at.start)
                .min(self.spans.len().checked_sub(1)?);
            let reaches_next = self
                .spans
                .get(column + 1)
                .is_some_and(|next| next.start < word.at.end);
            if reaches_next || word.at.end <= self.spans[column].start {
                return None;
            }
            let space = if cells[column].is_empty() { "" } else { " " };
            cells[column].extend([space, word.text]);
        }
        Some(cells)
    }
}

fn is_prose(line: &[Word<'_>]) -> bool {
    line.windows(2)
        .all(|pair| pair[1].at.start == pair[0].at.end + 1)
}

/// Returns the columns of lines that line up, the first of which is taken as their header.
fn spans_of(lines: &[Vec<Word<'_>>]) -> Option<Vec<Range<usize>>> {
    /// Words that overlap from line to line.
    struct Stack {
        at: Range<usize>,
        in_header: bool,
        words: usize,
        numbers: usize,
    }
    let mut all: Vec<(usize, &Word<'_>)> = lines
        .iter()
        .enumerate()
        .flat_map(|(line, words)| words.iter().map(move |word| (line, word)))
        .collect();
    all.sort_by_key(|(_, word)| word.at.start);
    let mut stacks: Vec<Stack> = Vec::new();
    let mut stack_of_last_number = vec![usize::MAX; lines.len()];
    for (line, word) in all {
        if stacks
            .last()
            .is_none_or(|stack| stack.at.end < word.at.start)
        {
            stacks.push(Stack {
                at: word.at.clone(),
                in_header: false,
                words: 0,
                numbers: 0,
            });
        }
        let index = stacks.len() - 1;
        let stack = &mut stacks[index];
        stack.at.end = stack.at.end.max(word.at.end);
        stack.in_header |= line == 0;
        if line > 0 {
            let is_number = number::is_number(word.text);
            stack.words += 1;
            stack.numbers += usize::from(is_number);
            if is_number && std::mem::replace(&mut stack_of_last_number[line], index) == index {
                return None;
            }
        }
    }
    let mut spans: Vec<Range<usize>> = Vec::new();
    for stack in stacks {
        // A column with no name, or with no values, is only the second word of its neighbour.
        let is_second_word = !stack.in_header || stack.words == 0;
        match spans.last_mut() {
            Some(span) if is_second_word && stack.at.start == span.end + 1 => {
                span.end = stack.at.end;
            }
            _ => spans.push(stack.at),
        }
    }
    // Refuse lines that share a gap by chance: they have more numbers than columns, or are plain
    // prose.
    let has_padding = lines
        .iter()
        .any(|line| !is_prose(line) || line.first().is_some_and(|word| word.at.start > 0));
    (spans.len() > 1 && has_padding).then_some(spans)
}

/// Returns the columns where cells hold several numbers, as in `5MiB / 2GiB`. Every line must have
/// as many phrases, set apart by wider gaps.
fn phrases_of(lines: &[Vec<Word<'_>>]) -> Option<Vec<Range<usize>>> {
    let phrases = |line: &Vec<Word<'_>>| {
        let phrases = line.chunk_by(|word, next| next.at.start == word.at.end + 1);
        phrases
            .map(|words| words[0].at.start..words[words.len() - 1].at.end)
            .collect::<Vec<_>>()
    };
    let mut spans = Some(phrases(lines.first()?)).filter(|spans| spans.len() > 2)?;
    for own in lines.iter().map(phrases) {
        if !own
            .iter()
            .map(|phrase| phrase.start)
            .eq(spans.iter().map(|span| span.start))
        {
            return None;
        }
        for (span, phrase) in spans.iter_mut().zip(own) {
            span.end = span.end.max(phrase.end);
        }
    }
    Some(spans)
}
