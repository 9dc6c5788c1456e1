//! Which column each key of a record belongs to. A nested key's column has a dotted name.

use std::ops::Range;

use foldhash::HashMap;
use wide::u8x16;

use super::syntax::{self, End, Fault};
use crate::input::limits::{MAX_COLUMNS, MAX_NESTING};

#[derive(Debug, Clone, Default)]
struct Node {
    /// The dotted name, from the record down.
    name: String,
    /// The key as it was first written, with its quotes.
    key: String,
    /// The first 16 bytes of that, to be compared at once.
    opening: [u8; 16],
    column: Option<usize>,
    children: HashMap<String, usize>,
    /// Records mostly have their keys in one order, so the next can be guessed without a look-up.
    first_child: usize,
    next: usize,
    holds_values: bool,
}

impl Node {
    #[inline(always)]
    fn begins(&self, bytes: &[u8]) -> bool {
        let Some(&start) = bytes.first_chunk() else {
            return false;
        };
        let alike = u8x16::from_array(start)
            .simd_eq(u8x16::from_array(self.opening))
            .to_bitmask()
            .trailing_ones();
        !self.key.is_empty()
            && (alike as usize >= self.key.len()
                || alike == 16 && bytes.starts_with(self.key.as_bytes()))
    }
}

/// The record itself is node 0.
#[derive(Debug, Clone)]
pub(super) struct Schema {
    nodes: Vec<Node>,
    pub names: Vec<String>,
}

impl Default for Schema {
    fn default() -> Self {
        Self {
            nodes: vec![Node::default()],
            names: Vec::new(),
        }
    }
}

impl Schema {
    fn child(&mut self, parent: usize, key: &str) -> usize {
        let name = if parent == 0 {
            key.to_owned()
        } else {
            format!("{}.{key}", self.nodes[parent].name)
        };
        self.nodes.push(Node {
            name,
            ..Node::default()
        });
        let node = self.nodes.len() - 1;
        self.nodes[parent].children.insert(key.to_owned(), node);
        node
    }

    #[inline]
    fn find(&self, parent: usize, guess: usize, key: &str) -> Option<usize> {
        if self.nodes[guess].key == key {
            return Some(guess);
        }
        self.nodes[parent]
            .children
            .get(&*syntax::cell(key).0)
            .copied()
    }

    /// Takes in the keys of a sound object.
    pub fn learn(&mut self, text: &str, at: usize, parent: usize) -> End {
        let bytes = text.as_bytes();
        let mut previous = None;
        syntax::members(bytes, at, |key, value| {
            let guess = previous.map_or(self.nodes[parent].first_child, |node: usize| {
                self.nodes[node].next
            });
            let node = match self.find(parent, guess, &text[key.clone()]) {
                Some(node) => node,
                // Enough to pass the limit of columns, which is reported elsewhere.
                None if self.nodes.len() > 2 * MAX_COLUMNS => {
                    return syntax::value_end(bytes, value, 0);
                }
                None => {
                    let node = self.child(parent, &syntax::cell(&text[key.clone()]).0);
                    for (own, byte) in self.nodes[node].opening.iter_mut().zip(&bytes[key.clone()])
                    {
                        *own = *byte;
                    }
                    self.nodes[node].key = text[key].into();
                    node
                }
            };
            match previous.replace(node) {
                Some(previous) => self.nodes[previous].next = node,
                None => self.nodes[parent].first_child = node,
            }
            self.nodes[node].holds_values |= parent == 0 || !matches!(bytes[value], b'{' | b'n');
            if bytes[value] == b'{' {
                self.learn(text, value, node)
            } else {
                syntax::value_end(bytes, value, 0)
            }
        })
    }

    /// Gives each key its column. The record's own keys keep their numbers, so nested ones come
    /// after them.
    pub fn number_columns(&mut self) {
        let mut own: Vec<_> = self.nodes[0].children.values().copied().collect();
        own.sort_unstable();
        let nested: Vec<_> = (1..self.nodes.len())
            .filter(|node| own.binary_search(node).is_err())
            .collect();
        for node in own.into_iter().chain(nested) {
            let node = &mut self.nodes[node];
            if node.holds_values {
                node.column = Some(self.names.len());
                self.names.push(node.name.clone());
            }
        }
    }

    /// Adds a column for a name that no record has had yet, be it one key or a path of them.
    pub fn expect(&mut self, name: &str) {
        for path in [vec![name], name.split('.').collect()] {
            let step = |parent: usize, key: &str| {
                self.nodes[parent]
                    .children
                    .get(key)
                    .copied()
                    .unwrap_or_else(|| self.child(parent, key))
            };
            let node = path.into_iter().fold(0, step);
            self.nodes[node].column = Some(self.names.len());
        }
        self.names.push(name.into());
    }

    /// Calls `found` with each column of the record at `at` and the place of its value, and
    /// `unknown` with the name of each key that has no column. An array's items are its columns.
    #[inline]
    pub fn read(
        &self,
        text: &str,
        at: usize,
        found: &mut impl FnMut(usize, Range<usize>),
        unknown: &mut impl FnMut(&dyn Fn() -> String),
    ) -> End {
        let bytes = text.as_bytes();
        let mut column = 0;
        match bytes[at] {
            b'{' => self.object(text, at, (0, 0), found, unknown),
            b'[' => syntax::items(bytes, at, |value| {
                let end = syntax::value_end(bytes, value, 1)?;
                found(column, value..end);
                column += 1;
                Ok(end)
            }),
            _ => Err(Fault::Unexpected(at)),
        }
    }

    fn object(
        &self,
        text: &str,
        at: usize,
        (parent, depth): (usize, usize),
        found: &mut impl FnMut(usize, Range<usize>),
        unknown: &mut impl FnMut(&dyn Fn() -> String),
    ) -> End {
        let bytes = text.as_bytes();
        let mut guess = self.nodes[parent].first_child;
        syntax::items(bytes, at, |start| {
            let is_guessed = self.nodes[guess].begins(&bytes[start..]);
            let end = if is_guessed {
                start + self.nodes[guess].key.len()
            } else {
                syntax::key_end(bytes, start)?
            };
            let key = || &text[start..end];
            let value = syntax::value_start(bytes, end)?;
            let Some(node) = is_guessed
                .then_some(guess)
                .or_else(|| self.find(parent, guess, key()))
            else {
                let dot = if parent == 0 { "" } else { "." };
                unknown(&|| format!("{}{dot}{}", self.nodes[parent].name, syntax::cell(key()).0));
                return syntax::value_end(bytes, value, depth + 1);
            };
            let end = match bytes[value] {
                b'{' if depth + 1 < MAX_NESTING => {
                    self.object(text, value, (node, depth + 1), found, unknown)?
                }
                _ => syntax::value_end(bytes, value, depth + 1)?,
            };
            let Node {
                column, next, name, ..
            } = &self.nodes[node];
            match column {
                Some(column) => found(*column, value..end),
                None if !matches!(bytes[value], b'{' | b'n') => unknown(&|| name.clone()),
                None => {}
            }
            guess = *next;
            Ok(end)
        })
    }
}
