//! Finding separators, sixteen bytes at a time. They stand too close together for `memchr` to pay.

use wide::u8x16;

/// Calls `found` with the place of each byte that is one of `wanted`.
#[inline]
pub(in crate::input) fn each_match<const N: usize>(bytes: &[u8], wanted: [u8; N], mut found: impl FnMut(usize)) {
    let (chunks, tail) = bytes.as_chunks::<16>();
    for (index, &chunk) in chunks.iter().enumerate() {
        let chunk = u8x16::from_array(chunk);
        let hits = wanted.iter().fold(u8x16::splat(0), |hits, &byte| hits | chunk.simd_eq(u8x16::splat(byte)));
        let mut mask = hits.to_bitmask();
        while mask != 0 {
            found(16 * index + mask.trailing_zeros() as usize);
            mask &= mask - 1;
        }
    }
    tail.iter().zip(16 * chunks.len()..).filter(|(byte, _)| wanted.contains(byte)).for_each(|(_, place)| found(place));
}
