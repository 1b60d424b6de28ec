//! The scan in SSE2, which every x86-64 has, and in AVX2 where the processor offers it.

use std::arch::x86_64::*;

use super::scan::{write_blocks, LAST_CONTROL, STOPS};

pub(super) fn instructions() -> &'static str {
    if is_x86_feature_detected!("avx2") {
        "AVX2"
    } else {
        "SSE2"
    }
}

/// Writes `bytes` until fewer than 16 are left, and gives those.
pub(super) fn write_whole_blocks<'a>(out: &mut Vec<u8>, mut bytes: &'a [u8]) -> &'a [u8] {
    if bytes.len() >= 32 && is_x86_feature_detected!("avx2") {
        // SAFETY: AVX2 was detected just above.
        bytes = unsafe { avx2(out, bytes) };
    }
    sse2(out, bytes)
}

fn sse2<'a>(out: &mut Vec<u8>, bytes: &'a [u8]) -> &'a [u8] {
    // SAFETY: SSE2 is part of x86-64, and the load reads exactly the 16 bytes of `block`.
    write_blocks(out, bytes, |block: &[u8; 16]| unsafe {
        let block = _mm_loadu_si128(block.as_ptr().cast());
        let mut hits = _mm_cmpeq_epi8(_mm_min_epu8(block, _mm_set1_epi8(LAST_CONTROL as i8)), block);
        for stop in STOPS {
            hits = _mm_or_si128(hits, _mm_cmpeq_epi8(block, _mm_set1_epi8(stop as i8)));
        }
        lowest_bit(_mm_movemask_epi8(hits))
    })
}

/// # Safety
///
/// The processor must support AVX2.
#[target_feature(enable = "avx2")]
unsafe fn avx2<'a>(out: &mut Vec<u8>, bytes: &'a [u8]) -> &'a [u8] {
    // SAFETY: the caller vouches for AVX2, and the load reads exactly the 32 bytes of `block`.
    write_blocks(out, bytes, |block: &[u8; 32]| unsafe {
        let block = _mm256_loadu_si256(block.as_ptr().cast());
        let controls = _mm256_min_epu8(block, _mm256_set1_epi8(LAST_CONTROL as i8));
        let mut hits = _mm256_cmpeq_epi8(controls, block);
        for stop in STOPS {
            hits = _mm256_or_si256(hits, _mm256_cmpeq_epi8(block, _mm256_set1_epi8(stop as i8)));
        }
        lowest_bit(_mm256_movemask_epi8(hits))
    })
}

#[inline]
fn lowest_bit(mask: i32) -> Option<usize> {
    (mask != 0).then_some(mask.trailing_zeros() as usize)
}

#[cfg(test)]
mod tests {
    use super::super::scan::tests::assert_matches_scalar;

    #[test]
    fn sse2_matches_scalar() {
        assert_matches_scalar(super::sse2);
    }

    #[test]
    fn chosen_scan_matches_scalar() {
        assert_matches_scalar(super::write_whole_blocks);
    }

    #[test]
    fn avx2_matches_scalar() {
        if is_x86_feature_detected!("avx2") {
            // SAFETY: AVX2 was detected just above.
            assert_matches_scalar(|out, bytes| unsafe { super::avx2(out, bytes) });
        }
    }
}
