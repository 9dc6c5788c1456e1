//! A block of whole JSON records, cut only into the cells that are wanted.

use super::schema::Schema;
use super::syntax;
use crate::input::read::format::blocks::NotPlain;
use crate::input::read::format::blocks::Picked;
use crate::input::read::format::row::Sink;

pub(in crate::input::read::format) struct JsonScanner {
    pub(super) schema: Schema,
    /// An unknown key has been reported already, so further ones need not be.
    pub(super) allows_new_keys: bool,
}

impl JsonScanner {
    /// Gives `sink` each record. Fails unless the text is all objects, and `sink` took them.
    pub fn scan<'a>(
        &self,
        text: &'a str,
        wanted: &[usize],
        mut row: Picked<'a>,
        sink: &mut impl Sink,
    ) -> Result<(), NotPlain> {
        let bytes = text.as_bytes();
        let mut at = 0;
        let mut values = vec![0..0; row.cells.len()];
        let mut line_ends = memchr::memchr_iter(b'\n', bytes).peekable();
        loop {
            at += bytes[at..]
                .iter()
                .take_while(|byte| matches!(byte, b' ' | b'\n' | b'\r' | b'\t' | b','))
                .count();
            match bytes.get(at) {
                Some(b'{') => {}
                Some(_) => return Err(NotPlain),
                None => return Ok(()),
            }
            while line_ends.next_if(|&end| end < at).is_some() {
                row.position.line += 1;
            }
            for &column in wanted {
                values[column] = 0..0;
            }
            let mut has_new_key = false;
            let end = self.schema.read(
                text,
                at,
                &mut |column, value| values[column] = value,
                &mut |_| has_new_key = true,
            );
            at = end.map_err(|_| NotPlain)?;
            if has_new_key && !self.allows_new_keys {
                return Err(NotPlain);
            }
            for &column in wanted {
                row.cells[column] = syntax::cell(&text[values[column].clone()]);
            }
            sink.add(&row)?;
        }
    }
}
