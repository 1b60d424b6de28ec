//! The scan in SSE2, which every x86-64 has, and in AVX2 where the processor offers it.

use std::arch::x86_64::*;

use super::scan::{scalar, LAST_CONTROL, STOPS};

#[inline]
pub(super) fn clean_prefix(bytes: &[u8]) -> usize {
    if bytes.len() < 16 {
        scalar(bytes)
    } else if bytes.len() >= 32 && is_x86_feature_detected!("avx2") {
        // SAFETY: AVX2 was detected just above.
        unsafe { avx2(bytes) }
    } else {
        sse2(bytes)
    }
}

fn sse2(bytes: &[u8]) -> usize {
    // SAFETY: SSE2 is part of x86-64, and the load reads exactly the 16 bytes of `block`.
    by_blocks(bytes, |block: &[u8; 16]| unsafe {
        let block = _mm_loadu_si128(block.as_ptr().cast());
        let mut hits = _mm_cmpeq_epi8(_mm_min_epu8(block, _mm_set1_epi8(LAST_CONTROL as i8)), block);
        for stop in STOPS {
            hits = _mm_or_si128(hits, _mm_cmpeq_epi8(block, _mm_set1_epi8(stop as i8)));
        }
        _mm_movemask_epi8(hits) as u32
    })
}

/// # Safety
///
/// The processor must support AVX2.
#[target_feature(enable = "avx2")]
unsafe fn avx2(bytes: &[u8]) -> usize {
    // SAFETY: the caller vouches for AVX2, and the load reads exactly the 32 bytes of `block`.
    by_blocks(bytes, |block: &[u8; 32]| unsafe {
        let block = _mm256_loadu_si256(block.as_ptr().cast());
        let controls = _mm256_min_epu8(block, _mm256_set1_epi8(LAST_CONTROL as i8));
        let mut hits = _mm256_cmpeq_epi8(controls, block);
        for stop in STOPS {
            hits = _mm256_or_si256(hits, _mm256_cmpeq_epi8(block, _mm256_set1_epi8(stop as i8)));
        }
        _mm256_movemask_epi8(hits) as u32
    })
}

/// Walks `bytes` with `stops`, which gives one bit for each byte of a block.
#[inline(always)]
fn by_blocks<const WIDTH: usize>(bytes: &[u8], stops: impl Fn(&[u8; WIDTH]) -> u32) -> usize {
    let mut rest = bytes;
    while let Some((block, after)) = rest.split_first_chunk() {
        match stops(block) {
            0 => rest = after,
            mask => return bytes.len() - rest.len() + mask.trailing_zeros() as usize,
        }
    }
    // The last block overlaps bytes already found clean, which spares a byte-wise tail.
    match bytes.last_chunk().map(stops) {
        Some(0) => bytes.len(),
        Some(mask) => bytes.len() - WIDTH + mask.trailing_zeros() as usize,
        None => scalar(bytes),
    }
}

#[cfg(test)]
mod tests {
    use super::super::scan::tests::assert_matches_scalar;

    #[test]
    fn sse2_matches_scalar() {
        assert_matches_scalar(super::sse2);
    }

    #[test]
    fn avx2_matches_scalar() {
        if is_x86_feature_detected!("avx2") {
            // SAFETY: AVX2 was detected just above.
            assert_matches_scalar(|bytes| unsafe { super::avx2(bytes) });
        }
    }
}
