//! Finding separators, 64 bytes at a time. They stand too close together for `memchr` to pay.

use wide::u8x16;

/// Calls `found` with the place of each byte that is one of `wanted`.
#[inline]
pub(in crate::input) fn each_match<const N: usize>(bytes: &[u8], wanted: [u8; N], mut found: impl FnMut(usize)) {
    let mut visit = |start: usize, block: &[u8; 64]| {
        let lanes = block.as_chunks::<16>().0.iter().map(|&chunk| {
            let chunk = u8x16::from_array(chunk);
            wanted.iter().fold(u8x16::splat(0), |hits, &byte| hits | chunk.simd_eq(u8x16::splat(byte))).to_bitmask()
        });
        let mut mask = lanes.zip([0, 16, 32, 48]).fold(0, |mask, (lane, shift)| mask | u64::from(lane) << shift);
        while mask != 0 {
            found(start + mask.trailing_zeros() as usize);
            mask &= mask - 1;
        }
    };
    let (blocks, tail) = bytes.as_chunks::<64>();
    blocks.iter().enumerate().for_each(|(index, block)| visit(64 * index, block));
    // No separator is outside ASCII.
    let mut last = [0xff; 64];
    last[..tail.len()].copy_from_slice(tail);
    visit(64 * blocks.len(), &last);
}
