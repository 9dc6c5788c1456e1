//! Finding separators, 64 bytes at a time. They stand too close together for `memchr` to pay.

use wide::u8x16;

/// Calls `visit` with the start of each 64 bytes, and a bit for each of them that is one of `wanted`.
#[inline]
fn each_mask<const N: usize>(bytes: &[u8], wanted: [u8; N], mut visit: impl FnMut(usize, u64)) {
    let mask = |block: &[u8; 64]| {
        let lanes = block.as_chunks::<16>().0.iter().map(|&chunk| {
            let chunk = u8x16::from_array(chunk);
            wanted.iter().fold(u8x16::splat(0), |hits, &byte| hits | chunk.simd_eq(u8x16::splat(byte))).to_bitmask()
        });
        lanes.zip([0, 16, 32, 48]).fold(0, |mask, (lane, shift)| mask | u64::from(lane) << shift)
    };
    let (blocks, tail) = bytes.as_chunks::<64>();
    // No separator is outside ASCII.
    let mut last = [0xff; 64];
    last[..tail.len()].copy_from_slice(tail);
    for (index, block) in blocks.iter().chain([&last]).enumerate() {
        visit(64 * index, mask(block));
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
    each_mask(bytes, wanted, |start, mut mask| {
        while mask != 0 {
            found(start + take_lowest(&mut mask) as usize);
        }
    });
}

/// The same places as a list, of about the expected length, in less than 4 GB.
pub(super) fn places<const N: usize>(bytes: &[u8], wanted: [u8; N], expected: usize) -> Vec<u32> {
    // Taken several at a time and trimmed, as the end of a loop over single ones is never predicted.
    const AT_ONCE: usize = 6;
    let mut places = Vec::with_capacity(expected.min(bytes.len()) + AT_ONCE);
    each_mask(bytes, wanted, |start, mut mask| {
        let length = places.len() + mask.count_ones() as usize;
        while mask != 0 {
            places.extend([(); AT_ONCE].map(|()| start as u32 + take_lowest(&mut mask)));
        }
        places.truncate(length);
    });
    places
}
