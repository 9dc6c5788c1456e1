//! Where things are in an input: each block's place, and its least and greatest time. It lives in
//! memory, and its owner drops it when the input changes.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::format::LineRange;
use crate::input::ReadOptions;
use crate::time::{Calendar, Scope};

#[derive(Default)]
pub(crate) struct Index(pub(crate) Mutex<Blocks>);

#[derive(Default)]
pub(crate) struct Blocks {
    pub basis: Option<Basis>,
    /// The blocks by their first lines. Their times are in microseconds, and are unknown if any
    /// record has none.
    pub all: BTreeMap<u64, (LineRange, Option<[i64; 2]>)>,
}

/// What decides where the records are, and which time each has.
#[derive(Clone, PartialEq)]
pub(crate) struct Basis {
    pub options: ReadOptions,
    pub delimiter: char,
    pub name: String,
    pub column: usize,
    pub calendar: Calendar,
    pub scope: Scope,
}

impl Blocks {
    /// Returns the block that holds the line.
    pub fn at(&self, line: u64) -> Option<(LineRange, Option<[i64; 2]>)> {
        self.all
            .range(..=line)
            .next_back()
            .map(|(_, block)| *block)
            .filter(|(block, _)| block.last_line() >= line)
    }
}
