//! The scan in NEON, which every 64-bit ARM has.

use std::arch::aarch64::*;

use super::scan::{write_blocks, LAST_CONTROL, STOPS};

pub(super) fn instructions() -> &'static str {
    "NEON"
}

/// Writes `bytes` until fewer than 16 are left, and gives those.
pub(super) fn write_whole_blocks<'a>(out: &mut Vec<u8>, bytes: &'a [u8]) -> &'a [u8] {
    // SAFETY: this module is built only for targets with NEON, and the load reads exactly the 16 bytes of `block`.
    write_blocks(out, bytes, |block: &[u8; 16]| unsafe {
        let block = vld1q_u8(block.as_ptr());
        let mut hits = vcleq_u8(block, vdupq_n_u8(LAST_CONTROL));
        for stop in STOPS {
            hits = vorrq_u8(hits, vceqq_u8(block, vdupq_n_u8(stop)));
        }
        // NEON has no mask of one bit for each byte. A narrowing shift gives one of four bits for each.
        let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(hits));
        let mask = vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles));
        (mask != 0).then_some(mask.trailing_zeros() as usize / 4)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn neon_matches_scalar() {
        super::super::scan::tests::assert_matches_scalar(super::write_whole_blocks);
    }
}
