//! A quick test for labels that may be the name of a total.

use crate::input::words::Concept;
use crate::input::words::WORDS;
use std::sync::LazyLock;

/// A quick test that every label passes which `says_total`, and few others do. It looks for the
/// first three bytes of such a word, and is cheap enough for each cell of a large file.
#[derive(Clone, Copy)]
pub(super) struct TotalSieve(&'static Starts);

const SIEVE_BITS: u32 = 14;

/// The starts of the words for totals: as they are, and as flags by their hashes.
struct Starts {
    all: Vec<u32>,
    is_hash: [bool; 1 << SIEVE_BITS],
}

impl Default for TotalSieve {
    fn default() -> Self {
        static STARTS: LazyLock<Starts> = LazyLock::new(|| {
            let mut starts = Starts {
                all: Vec::new(),
                is_hash: [false; 1 << SIEVE_BITS],
            };
            let lists = [Concept::Total, Concept::Everyone].map(|concept| WORDS[concept as usize]);
            for word in lists.iter().flat_map(|words| words.split_whitespace()) {
                let (first, rest) = word.split_at(word.ceil_char_boundary(1));
                for spelling in [
                    word.to_owned(),
                    word.to_uppercase(),
                    first.to_uppercase() + rest,
                ] {
                    if let Some(start) = triples(&spelling).nth(2) {
                        starts.is_hash[hash(start)] = true;
                        starts.all.push(start);
                    }
                }
            }
            starts
        });
        Self(&STARTS)
    }
}

/// Returns each byte of the text together with the two before it, whatever their case.
#[inline(always)]
fn triples(text: &str) -> impl Iterator<Item = u32> {
    text.bytes().scan(0, |triple: &mut u32, byte| {
        *triple = (*triple | u32::from(byte | 0x20)) << 8;
        Some(*triple)
    })
}

#[inline(always)]
fn hash(triple: u32) -> usize {
    (triple.wrapping_mul(0x9e37_79b1) >> (u32::BITS - SIEVE_BITS)) as usize
}

impl TotalSieve {
    #[inline(always)]
    pub fn passes(self, label: &str) -> bool {
        let Starts { all, is_hash } = self.0;
        // `T` and `(T)` are too short to have three letters.
        let is_short = label.len() < 4 && label.contains(['t', 'T']);
        is_short || triples(label).any(|triple| is_hash[hash(triple)] && all.contains(&triple))
    }
}
