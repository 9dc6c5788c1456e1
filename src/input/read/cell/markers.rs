//! Words that stand for a missing value in one file only, such as `ND` or `n/e`.

/// A column has few ways to say that a value is missing.
const MOST_MARKERS: usize = 6;

#[derive(Debug, Clone)]
pub(super) struct Marker {
    pub word: String,
    pub count: usize,
    pub line: u64,
}

/// The words of one column that may be markers, as they first appear.
#[derive(Debug, Clone, Default)]
pub(super) struct Markers(pub Vec<Marker>);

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

impl Markers {
    /// Says whether the word may be a marker.
    pub fn add(&mut self, word: &str, count: usize, line: u64) -> bool {
        if let Some(marker) = self.0.iter_mut().find(|marker| marker.word == word) {
            marker.count += count;
            return true;
        }
        let is_word = word.len() <= 24 && !word.contains(|c: char| c.is_numeric());
        let may_be = self.0.len() < MOST_MARKERS && (is_word || is_abbreviation(word));
        if may_be {
            self.0.push(Marker {
                word: word.into(),
                count,
                line,
            });
        }
        may_be
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|marker| marker.count).sum()
    }
}

impl Marker {
    /// Returns whether the word is a marker in a column of so many numbers. A whole word must
    /// repeat, but be rare.
    pub fn is_believed(&self, numbers: usize) -> bool {
        if is_abbreviation(&self.word) {
            self.count <= 3 * numbers || !self.word.chars().all(char::is_alphabetic)
        } else {
            self.count > 2 && 3 * self.count <= numbers
        }
    }
}
