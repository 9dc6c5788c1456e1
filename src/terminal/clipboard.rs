//! The codes that put text on the terminal's clipboard, by OSC 52.

use crossterm::Command;
use crossterm::clipboard::CopyToClipboard;

/// GNU screen prints whatever a control string has past 768 bytes.
const SCREEN_PIECE_BYTES: usize = 256;

pub(super) fn codes(text: String, is_under_screen: bool) -> String {
    let mut codes = String::new();
    // Writing to memory cannot fail.
    let _ = CopyToClipboard::to_clipboard_from(text).write_ansi(&mut codes);
    if !is_under_screen {
        return codes;
    }
    // Screen passes on what stands in a DCS string. That ends at the same code as OSC does, so a
    // bell ends ours.
    let inner = codes.replace("\x1b\\", "\x07");
    let pieces = inner
        .as_bytes()
        .chunks(SCREEN_PIECE_BYTES)
        .map(String::from_utf8_lossy);
    pieces.map(|piece| format!("\x1bP{piece}\x1b\\")).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn under_screen_the_same_codes_come_in_short_pieces() {
        let text = "▒".repeat(1000);
        let wrapped = super::codes(text.clone(), true);
        let pieces = Vec::from_iter(wrapped.split_terminator("\x1b\\"));
        assert!(pieces.iter().all(|piece| piece.len() < 768));
        let joined: String = pieces
            .iter()
            .map(|piece| piece.strip_prefix("\x1bP").unwrap())
            .collect();
        assert_eq!(joined.replace('\x07', "\x1b\\"), super::codes(text, false));
    }
}
