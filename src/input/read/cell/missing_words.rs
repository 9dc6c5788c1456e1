//! Words that stand for a missing value in one file only, such as `ND` or `n/e`.

use crate::input::Position;
/// A column has few ways to say that a value is missing.
const MOST_WORDS: usize = 6;

#[derive(Debug, Clone)]
pub(super) struct MissingWord {
    pub word: String,
    pub count: usize,
    pub position: Position,
}

/// The words of one column that may mean "no value", as they first appear.
#[derive(Debug, Clone, Default)]
pub(super) struct MissingWords(pub Vec<MissingWord>);

/// Returns whether the word is like `n/e`, `(x)`, `#DIV/0!`, `ND` or `x`, and not like `lots`.
pub(crate) fn is_abbreviation(word: &str) -> bool {
    let letters = word.chars().filter(|letter| letter.is_alphabetic());
    let is_error = word.starts_with('#') && word.ends_with(['!', '?']) || word.starts_with("Err:");
    let is_short =
        letters.clone().count() < 4 && word.len() < 8 && !word.contains(|c: char| c.is_numeric());
    is_error
        || is_short
            && (word.chars().count() == 1
                || !word.chars().all(char::is_lowercase) && !is_capitalised(word))
}

fn is_capitalised(word: &str) -> bool {
    word.chars().all(char::is_alphabetic) && word.chars().skip(1).all(char::is_lowercase)
}

impl MissingWords {
    /// Returns whether the word may mean "no value".
    pub fn add(&mut self, word: &str, count: usize, position: Position) -> bool {
        if let Some(missing_word) = self
            .0
            .iter_mut()
            .find(|missing_word| missing_word.word == word)
        {
            missing_word.count += count;
            return true;
        }
        let is_word = word.len() <= 24 && !word.contains(|c: char| c.is_numeric());
        let may_be = self.0.len() < MOST_WORDS && (is_word || is_abbreviation(word));
        if may_be {
            self.0.push(MissingWord {
                word: word.into(),
                count,
                position,
            });
        }
        may_be
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|missing_word| missing_word.count).sum()
    }
}

impl MissingWord {
    /// Returns whether the word means "no value" in a column of this many numbers. A whole word
    /// must repeat, but be rare.
    pub fn is_believed(&self, numbers: usize) -> bool {
        if is_abbreviation(&self.word) {
            self.count <= 3 * numbers || !self.word.chars().all(char::is_alphabetic)
        } else {
            self.count > 2 && 3 * self.count <= numbers
        }
    }
}
