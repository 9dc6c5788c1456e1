//! `--merge`: rows or streams that are combined under one name.

use crate::input::ReadError;
use crate::input::list;
use crate::support::text::quoted;
use std::collections::BTreeSet;

/// Rows or streams that go by one name.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Merge {
    pub name: String,
    /// The list of parts as it was typed.
    pub(super) list: String,
    exact: Option<BTreeSet<String>>,
}

impl Merge {
    pub fn new(name: &str, parts: BTreeSet<String>) -> Self {
        Self {
            name: name.into(),
            list: list::written(&parts),
            exact: Some(parts),
        }
    }

    pub(super) fn parse(text: &str) -> Result<Self, ReadError> {
        match text
            .split_once('=')
            .map(|(name, list)| (name.trim(), list.trim()))
        {
            Some((name, list)) if !name.is_empty() && !list.is_empty() => Ok(Self {
                name: name.into(),
                list: list.into(),
                exact: list::exact(list),
            }),
            _ => Err(ReadError::new(format!(
                "--merge {}: write the new name and what it takes in, as in 'Fruit=Apples,Pears'",
                quoted(text)
            ))),
        }
    }

    pub fn takes(&self, label: &str) -> bool {
        self.exact.as_ref().map_or_else(
            || list::is_listed(&self.list, label),
            |parts| parts.contains(label),
        )
    }

    pub fn parts(&self) -> Vec<&str> {
        self.exact.as_ref().map_or_else(
            || self.list.split(',').map(str::trim).collect(),
            |parts| parts.iter().map(String::as_str).collect(),
        )
    }
}
