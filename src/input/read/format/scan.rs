//! Finding separators, 64 bytes at a time. They stand too close together for `memchr` to pay.

use wide::u8x16;

/// A bit for each of the bytes that is one of `wanted`.
#[inline]
fn mask<const N: usize>(block: &[u8; 64], wanted: [u8; N]) -> u64 {
    let lanes = block.as_chunks::<16>().0.iter().map(|&chunk| {
        let chunk = u8x16::from_array(chunk);
        wanted.iter().fold(u8x16::splat(0), |hits, &byte| hits | chunk.simd_eq(u8x16::splat(byte))).to_bitmask()
    });
    lanes.zip([0, 16, 32, 48]).fold(0, |mask, (lane, shift)| mask | u64::from(lane) << shift)
}

/// Calls `visit` with each 64 bytes and their start.
#[inline]
fn each_block(bytes: &[u8], mut visit: impl FnMut(usize, &[u8; 64])) {
    let (blocks, tail) = bytes.as_chunks::<64>();
    // No separator is outside ASCII.
    let mut last = [0xff; 64];
    last[..tail.len()].copy_from_slice(tail);
    for (index, block) in blocks.iter().chain([&last]).enumerate() {
        visit(64 * index, block);
    }
}

#[inline]
fn take_lowest(mask: &mut u64) -> u32 {
    let lowest = mask.trailing_zeros();
    *mask &= mask.wrapping_sub(1);
    lowest
}

/// Calls `found` with the place of each byte that is one of `wanted`.
#[inline]
pub(super) fn each_match<const N: usize>(bytes: &[u8], wanted: [u8; N], mut found: impl FnMut(usize)) {
    each_block(bytes, |start, block| {
        let mut mask = mask(block, wanted);
        while mask != 0 {
            found(start + take_lowest(&mut mask) as usize);
        }
    });
}

/// Taken several at a time and trimmed, as the end of a loop over single ones is never predicted.
#[inline]
fn list(places: &mut Vec<u32>, start: usize, mut mask: u64) {
    const AT_ONCE: usize = 6;
    let length = places.len() + mask.count_ones() as usize;
    while mask != 0 {
        places.extend([(); AT_ONCE].map(|()| start as u32 + take_lowest(&mut mask)));
    }
    places.truncate(length);
}

/// Where the fields of a text with no quotes end: at each delimiter and line feed. The text is under 4 GB.
pub(super) fn ends(bytes: &[u8], delimiter: u8, places: &mut Vec<u32>) {
    each_block(bytes, |start, block| list(places, start, mask(block, [delimiter, b'\n'])));
}

/// The same outside quotes, and how many line feeds are inside them; `None` unless the quotes simply enclose
/// whole fields.
pub(super) fn quoted_ends(bytes: &[u8], delimiter: u8, places: &mut Vec<u32>) -> Option<u64> {
    // What the last byte before each block was: in quotes, one that a quote may follow, a closing quote.
    let (mut was_inside, mut was_edge, mut was_closing) = (0_u64, 1, 0);
    let (mut strays, mut breaks) = (0, 0);
    each_block(bytes, |start, block| {
        let (quotes, ends) = (mask(block, [b'"']), mask(block, [delimiter, b'\n']));
        // Each bit becomes the parity of the quotes up to it.
        let inside =
            [1, 2, 4, 8, 16, 32].iter().fold(quotes, |bits, shift| bits ^ bits << shift) ^ was_inside.wrapping_neg();
        let (edges, closing) = (ends | quotes, quotes & !inside);
        strays |= quotes & inside & !(edges << 1 | was_edge);
        let unended = (closing << 1 | was_closing) & !edges;
        if unended != 0 {
            strays |= unended & !mask(block, [b'\r']);
        }
        if ends & inside != 0 {
            breaks += u64::from((mask(block, [b'\n']) & inside).count_ones());
        }
        (was_inside, was_edge, was_closing) = (inside >> 63, edges >> 63, closing >> 63);
        list(places, start, ends & !inside);
    });
    (strays == 0 && was_inside == 0).then_some(breaks)
}
