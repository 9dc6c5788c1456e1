//! Finding separators, 64 bytes at a time. They stand too close together for `memchr` to pay.

use wide::u8x16;

/// Returns a bit for each of the bytes that is one of `wanted`.
#[inline]
fn mask<const N: usize>(block: &[u8; 64], wanted: [u8; N]) -> u64 {
    let lanes = block.as_chunks::<16>().0.iter().map(|&chunk| {
        let chunk = u8x16::from_array(chunk);
        wanted
            .iter()
            .fold(u8x16::splat(0), |hits, &byte| {
                hits | chunk.simd_eq(u8x16::splat(byte))
            })
            .to_bitmask()
    });
    lanes
        .zip([0, 16, 32, 48])
        .fold(0, |mask, (lane, shift)| mask | u64::from(lane) << shift)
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

/// Calls `found` with the place of each byte that is one of `wanted`.
#[inline]
pub(super) fn each_match<const N: usize>(
    bytes: &[u8],
    wanted: [u8; N],
    mut found: impl FnMut(usize),
) {
    each_block(bytes, |start, block| {
        let mut mask = mask(block, wanted);
        while mask != 0 {
            found(start + mask.trailing_zeros() as usize);
            mask &= mask - 1;
        }
    });
}

/// A list of places grows by this many at a time, so it may need that much more room than its
/// result.
pub(super) const SPARE_PLACES: usize = 2048;

/// The places of the set bits of each byte, and how many those are.
static BITS: [([u32; 8], u8); 256] = {
    let mut table = [([0; 8], 0); 256];
    let mut index = 0;
    while index < 256 * 8 {
        let byte = index / 8;
        let bit = index % 8;
        if byte >> bit & 1 == 1 {
            table[byte].0[table[byte].1 as usize] = bit as u32;
            table[byte].1 += 1;
        }
        index += 1;
    }
    table
};

/// Adds the places of the bits that `marked` gives for each 64 bytes. They are copied from a table
/// eight at a time, and the spare ones overwritten, as the end of a loop over single bits is never
/// predicted.
#[inline(always)]
fn list(bytes: &[u8], places: &mut Vec<u32>, mut marked: impl FnMut(&[u8; 64]) -> u64) {
    const ROOM: usize = 64 + 8;
    let mut count = places.len();
    each_block(bytes, |start, block| {
        if places.len() < count + ROOM {
            places.resize(count + SPARE_PLACES, 0);
        }
        let room = &mut places[count..][..ROOM];
        let mut added = 0;
        for (byte, start) in marked(block)
            .to_le_bytes()
            .into_iter()
            .zip((start as u32..).step_by(8))
        {
            let (bits, length) = BITS[usize::from(byte)];
            // `added` is below 64 here, and saying so spares a bounds check.
            room[added % 64..][..8].copy_from_slice(&bits.map(|bit| start + bit));
            added += usize::from(length);
        }
        count += added;
    });
    places.truncate(count);
}

/// Returns where the fields of a text with no quotes end: at each delimiter and line feed. The text
/// is under 4 GB.
pub(super) fn ends(bytes: &[u8], delimiter: u8, places: &mut Vec<u32>) {
    list(bytes, places, |block| mask(block, [delimiter, b'\n']));
}

/// Finds where fields end outside quotes, and returns how many line feeds are inside them. Fails
/// unless the quotes simply enclose whole fields.
pub(super) fn quoted_ends(bytes: &[u8], delimiter: u8, places: &mut Vec<u32>) -> Option<u64> {
    // What the last byte before each block was: in quotes, one that a quote may follow, a closing
    // quote.
    let mut was_inside = 0_u64;
    let mut was_edge = 1;
    let mut was_closing = 0;
    let mut strays = 0;
    let mut breaks = 0;
    list(bytes, places, |block| {
        let quotes = mask(block, [b'"']);
        let ends = mask(block, [delimiter, b'\n']);
        // Each bit becomes the parity of the quotes up to it.
        let inside = [1, 2, 4, 8, 16, 32]
            .iter()
            .fold(quotes, |bits, shift| bits ^ bits << shift)
            ^ was_inside.wrapping_neg();
        let edges = ends | quotes;
        let closing = quotes & !inside;
        strays |= quotes & inside & !(edges << 1 | was_edge);
        let unended = (closing << 1 | was_closing) & !edges;
        if unended != 0 {
            strays |= unended & !mask(block, [b'\r']);
        }
        if ends & inside != 0 {
            breaks += u64::from((mask(block, [b'\n']) & inside).count_ones());
        }
        was_inside = inside >> 63;
        was_edge = edges >> 63;
        was_closing = closing >> 63;
        ends & !inside
    });
    (strays == 0 && was_inside == 0).then_some(breaks)
}
