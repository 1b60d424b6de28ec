//! The scan for any other processor, left to the compiler to vectorise.

use super::scan::{first_stop, write_blocks, LAST_CONTROL, STOPS};

#[cfg_attr(test, allow(dead_code, reason = "tests build this module beside the one that is used"))]
pub(super) fn instructions() -> &'static str {
    "none"
}

/// Writes `bytes` until fewer than 16 are left, and gives those.
pub(super) fn write_whole_blocks<'a>(out: &mut Vec<u8>, bytes: &'a [u8]) -> &'a [u8] {
    let stops = |byte: u8| STOPS.iter().fold(byte <= LAST_CONTROL, |hit, &stop| hit | (byte == stop));
    write_blocks(out, bytes, |block| first_stop(block, stops))
}

#[cfg(test)]
mod tests {
    #[test]
    fn portable_matches_scalar() {
        super::super::scan::tests::assert_matches_scalar(super::write_whole_blocks);
    }
}
