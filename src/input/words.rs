//! The words in a name, which are evidence of what it names.

const TOTALS: &str = "total totals subtotal sum all overall totale totaal totalt gesamt insgesamt summe summa suma razem \
    итого всего 合計 合计 总计 総計 計 小計 합계";
const FRONT_MATTER: &str = "contents content toc index cover title notes readme about info information metadata \
    instructions legend glossary inhalt titel deckblatt sommaire indice índice inhoud";
const AVERAGES: &str = "average avg mean moyenne mittelwert durchschnitt promedio 平均";

/// A name in lower case, cut at punctuation and where `camelCase` rises.
pub(super) struct Words(Vec<String>);

impl Words {
    pub fn of(name: &str) -> Self {
        let (mut words, mut previous) = (Vec::<String>::new(), ' ');
        for character in name.chars().take(200) {
            if character.is_alphanumeric() {
                if !previous.is_alphanumeric() || (previous.is_lowercase() && character.is_uppercase()) {
                    words.push(String::new());
                }
                words.last_mut().into_iter().for_each(|word| word.extend(character.to_lowercase()));
            }
            previous = character;
        }
        Self(words)
    }

    /// Whether any word is in the list, which is parted by spaces.
    pub fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| is_in(list, word))
    }

    pub fn are_all(&self, lists: &[&str]) -> bool {
        self.0.iter().all(|word| lists.iter().any(|list| is_in(list, word)))
    }

    pub fn starts_with(&self, list: &str) -> bool {
        self.0.first().is_some_and(|word| is_in(list, word))
    }

    pub fn ends_with(&self, list: &str) -> bool {
        self.0.last().is_some_and(|word| is_in(list, word))
    }

    /// Whether the whole name, with its words run together, is in the list.
    pub fn is(&self, list: &str) -> bool {
        !self.0.is_empty() && is_in(list, &self.0.concat())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn says_total(&self) -> bool {
        self.has(TOTALS)
    }

    pub fn says_front_matter(&self) -> bool {
        self.has(FRONT_MATTER)
    }

    pub fn says_average(&self) -> bool {
        self.has(AVERAGES)
    }
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}
