//! JSON text within the reader's limits, so that no saved view can exhaust the memory.

use std::io::{self, Read};

use crate::input::limits::{MAX_CELLS, MAX_LABEL_BYTES, MAX_RECORD_BYTES, MAX_ROWS};

const MAX_DEPTH: usize = 32;
/// Above what the largest table that the reader takes comes to.
const MAX_BYTES: usize = u32::MAX as usize;
/// Strings no longer than this are not counted as labels, for every key is one.
const KEY_BYTES: usize = 8;
const START_BYTES: usize = 4096;

pub(super) struct Bounded<R> {
    source: R,
    start: Vec<u8>,
    counts: Counts,
}

#[derive(Default)]
struct Counts {
    bytes: usize,
    /// Since the last comma or bracket.
    token: usize,
    label_bytes: usize,
    items: usize,
    /// The commas so far in each open list or object.
    open: Vec<usize>,
    is_in_string: bool,
    is_escaped: bool,
}

impl Counts {
    /// Returns the limit that the byte passes, if any.
    fn take(&mut self, byte: u8) -> Option<(usize, &'static str)> {
        self.bytes += 1;
        self.token += 1;
        match byte {
            _ if self.is_in_string => {
                self.is_in_string = self.is_escaped || byte != b'"';
                self.is_escaped = !self.is_escaped && byte == b'\\';
                self.label_bytes += usize::from(self.token > 2 * KEY_BYTES);
            }
            b'"' => self.is_in_string = true,
            b'[' | b'{' => self.open.push(0),
            b']' | b'}' => {
                self.open.pop();
            }
            b',' => {
                self.token = 0;
                self.items += usize::from(self.open.len() > 1);
                if let Some(commas) = self.open.last_mut() {
                    *commas += 1;
                }
            }
            _ => {}
        }
        match () {
            // An escape takes six bytes for one.
            () if self.token > 6 * MAX_RECORD_BYTES => {
                Some((MAX_RECORD_BYTES, "bytes in one value"))
            }
            () if self.open.last() > Some(&MAX_ROWS) => Some((MAX_ROWS, "items in one list")),
            () if self.open.len() > MAX_DEPTH => Some((MAX_DEPTH, "levels")),
            // A cell has three fields, and a row a few more.
            () if self.items > 3 * MAX_CELLS + 6 * MAX_ROWS => Some((MAX_CELLS, "cells")),
            () if self.label_bytes > MAX_LABEL_BYTES => Some((MAX_LABEL_BYTES, "bytes of labels")),
            () if self.bytes >= MAX_BYTES => Some((MAX_BYTES, "bytes")),
            () => None,
        }
    }
}

impl<R> Bounded<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            start: Vec::new(),
            counts: Counts::default(),
        }
    }

    /// Returns the version that the start of the text gives.
    pub fn version(&self) -> Option<u64> {
        let start = String::from_utf8_lossy(&self.start);
        let value = start
            .split_once("\"version\"")?
            .1
            .trim_start()
            .strip_prefix(':')?
            .trim_start();
        value
            .split(|character: char| !character.is_ascii_digit())
            .next()?
            .parse()
            .ok()
    }
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.start
            .extend(&buffer[..count.min(START_BYTES - self.start.len())]);
        match buffer[..count]
            .iter()
            .find_map(|&byte| self.counts.take(byte))
        {
            Some((limit, unit)) => Err(io::Error::other(format!(
                "it passes the limit of {limit} {unit}"
            ))),
            None => Ok(count),
        }
    }
}
