//! A list of strings in one allocation: a million row labels cost little more than their text.

use std::collections::{HashMap, VecDeque};

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Labels {
    text: String,
    ends: Vec<usize>,
}

impl Labels {
    pub fn push(&mut self, label: &str) {
        self.text.push_str(label);
        self.ends.push(self.text.len());
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[index]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Returns how many there are, less a last one called "Other", which no order moves.
    pub fn before_other(&self) -> usize {
        self.len() - usize::from(self.len() > 0 && self.get(self.len() - 1) == super::OTHER)
    }

    /// Returns the index in `other` of each label that it has too. Repeats match in order.
    pub fn find_in(&self, other: &Self) -> Vec<Option<usize>> {
        if other.text.starts_with(&self.text) && other.ends.starts_with(&self.ends) {
            return (0..self.len()).map(Some).collect();
        }
        let mut indices: HashMap<&str, VecDeque<usize>> = HashMap::new();
        for (index, label) in other.iter().enumerate() {
            indices.entry(label).or_default().push_back(index);
        }
        self.iter()
            .map(|label| indices.get_mut(label)?.pop_front())
            .collect()
    }

    pub fn select(&self, indices: &[usize]) -> Self {
        indices.iter().map(|&index| self.get(index)).collect()
    }
}

impl<S: AsRef<str>> FromIterator<S> for Labels {
    fn from_iter<I: IntoIterator<Item = S>>(labels: I) -> Self {
        let mut all = Self::default();
        for label in labels {
            all.push(label.as_ref());
        }
        all
    }
}

impl serde::Serialize for Labels {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> serde::Deserialize<'de> for Labels {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<String>::deserialize(deserializer).map(Self::from_iter)
    }
}
