//! Many lines cut into fields in one sweep, where none has a quote and all are as wide.

use super::record::Fields;
use super::scan;

pub(in crate::input) struct Grid<'a> {
    text: &'a str,
    width: usize,
    /// Where each field ends, at a delimiter or a line feed.
    ends: Vec<u32>,
}

impl<'a> Grid<'a> {
    /// `text` is so many whole lines.
    pub fn of(text: &'a str, lines: usize, width: usize, delimiter: u8) -> Option<Self> {
        let bytes = text.as_bytes();
        if width == 0 || u32::try_from(bytes.len()).is_err() || memchr::memchr(b'"', bytes).is_some() {
            return None;
        }
        let ends = scan::places(bytes, [delimiter, b'\n'], lines * width);
        let is_even =
            ends.len() == lines * width && ends.chunks(width).all(|line| bytes[line[width - 1] as usize] == b'\n');
        is_even.then_some(Self { text, width, ends })
    }

    #[inline]
    pub fn split(&self, line: usize, fields: &mut Fields) {
        let first = line * self.width;
        let start = first.checked_sub(1).map_or(0, |before| self.ends[before] as usize + 1);
        let text = &self.text[start..self.ends[first + self.width - 1] as usize];
        let cuts = self.ends[first..][..self.width - 1].iter().map(|&end| end as usize - start);
        fields.cut(text.strip_suffix('\r').unwrap_or(text), cuts);
    }
}
