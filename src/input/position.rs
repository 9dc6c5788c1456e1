//! Where a record is, as one number that rises through the input: its line, and among several files also its file.

const LINE_BITS: u32 = 40;

pub(super) fn of(file: usize, line: u64) -> u64 {
    (file as u64 + 1) << LINE_BITS | line
}

/// Returns the file's place, if there are several.
pub(crate) fn file(position: u64) -> Option<usize> {
    ((position >> LINE_BITS) as usize).checked_sub(1)
}

pub(crate) fn line(position: u64) -> u64 {
    position & ((1 << LINE_BITS) - 1)
}

/// Writes a position as `line 5`, or `line 5 of file 2`.
pub(super) fn words(position: u64) -> String {
    format!(
        "line {}{}",
        line(position),
        file(position)
            .map(|file| format!(" of file {}", file + 1))
            .unwrap_or_default()
    )
}
