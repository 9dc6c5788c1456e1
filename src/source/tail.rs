//! Where the last whole line of a growing text ends.

use std::io::{self, Read, Seek, SeekFrom};

use crate::input::Source;

const CHUNK: u64 = 64 << 10;
/// gzip, zstd, zip, the old Excel format and Parquet, none of which has lines.
const BINARY: [&[u8]; 5] = [
    b"\x1f\x8b",
    b"\x28\xb5\x2f\xfd",
    b"PK\x03\x04",
    b"\xd0\xcf\x11\xe0",
    b"PAR1",
];

/// A source up to some byte.
pub(super) struct Prefix<S> {
    source: S,
    place: u64,
    pub end: u64,
}

impl<S: Read + Seek> Prefix<S> {
    /// Returns the first `size` bytes, or if `whole_lines` those of them that cut no record short.
    pub fn new(mut source: S, size: u64, whole_lines: bool) -> io::Result<Self> {
        let end = if whole_lines {
            whole_length(&mut source, size)?
        } else {
            size
        };
        source.rewind().map(|()| Self {
            source,
            place: 0,
            end,
        })
    }
}

impl<S: Read> Read for Prefix<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (&mut self.source)
            .take(self.end.saturating_sub(self.place))
            .read(buffer)?;
        self.place += count as u64;
        Ok(count)
    }
}

impl<S: Read + Seek> Source for Prefix<S> {
    fn jump(&mut self, offset: u64) -> io::Result<()> {
        self.place = self.source.seek(SeekFrom::Start(offset))?;
        Ok(())
    }
}

/// Returns how many of the first `size` bytes can be read without cutting a record short.
pub(super) fn whole_length(source: &mut (impl Read + Seek), size: u64) -> io::Result<u64> {
    let mut part = |from: u64, to: u64| {
        let mut bytes = Vec::new();
        source
            .seek(SeekFrom::Start(from))
            .and_then(|_| source.by_ref().take(to - from).read_to_end(&mut bytes))
            .map(|_| bytes)
    };
    let head = part(0, size.min(64))?;
    let last = part(size.saturating_sub(1), size)?;
    // JSON tells for itself whether it is whole.
    let is_closed = matches!(
        (head.trim_ascii_start(), &last[..]),
        ([b'{', ..], b"}") | ([b'[', b'{' | b'[' | b'\n' | b'\r' | b' ', ..], b"]")
    );
    if is_closed || BINARY.iter().any(|magic| head.starts_with(magic)) {
        return Ok(size);
    }
    let unit = |byte: u8| match head[..] {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => vec![byte, 0],
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => vec![0, byte],
        _ => vec![byte],
    };
    let endings = [b'\n', b'\r'].map(unit);
    for from in (0..size.div_ceil(CHUNK)).rev().map(|chunk| chunk * CHUNK) {
        let bytes = part(from, size.min(from + CHUNK))?;
        let width = endings[0].len();
        if let Some(place) = bytes
            .chunks_exact(width)
            .rposition(|unit| endings.iter().any(|ending| ending == unit))
        {
            return Ok(from + ((place + 1) * width) as u64);
        }
    }
    Ok(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_cut_after_its_last_line_in_any_encoding_and_however_long_the_next_is() {
        let whole =
            |bytes: &[u8]| whole_length(&mut io::Cursor::new(bytes), bytes.len() as u64).unwrap();
        let text = "k,s\nĊ,1\nĊਊ";
        assert_eq!(whole(text.as_bytes()), 9);
        assert_eq!(
            whole(&Vec::from_iter(
                text.encode_utf16().flat_map(u16::to_le_bytes)
            )),
            16
        );
        assert_eq!(
            whole(&Vec::from_iter(
                text.encode_utf16().flat_map(u16::to_be_bytes)
            )),
            16
        );
        assert_eq!(
            whole(format!("{{}}\n{{\"a\":\"{}", "x".repeat(200_000)).as_bytes()),
            3
        );
        assert_eq!(
            [whole(b"[{\"a\":\n1}]"), whole(b"PAR1\n2"), whole(b"k,s")],
            [10, 6, 0]
        );
    }
}
