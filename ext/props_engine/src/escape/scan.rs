//! Finds the next byte that may need an escape.

use super::SEPARATOR_LEAD;

/// The bytes above the control range that stop a scan.
pub(super) const STOPS: [u8; 6] = [b'"', b'\\', b'<', b'>', b'&', SEPARATOR_LEAD];
/// The last control character.
pub(super) const LAST_CONTROL: u8 = 0x1F;

static STOPS_SCAN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte <= LAST_CONTROL as usize {
        table[byte] = true;
        byte += 1;
    }
    let mut stop = 0;
    while stop < STOPS.len() {
        table[STOPS[stop] as usize] = true;
        stop += 1;
    }
    table
};

/// How many leading bytes can be copied as they are.
#[inline]
pub(super) fn clean_prefix(bytes: &[u8]) -> usize {
    #[cfg(target_arch = "x86_64")]
    return super::x86::clean_prefix(bytes);
    #[cfg(not(target_arch = "x86_64"))]
    return portable(bytes);
}

/// One byte at a time: the path for short strings, and the twin that the others are tested against.
#[inline]
pub(super) fn scalar(bytes: &[u8]) -> usize {
    let stops = |byte: &u8| STOPS_SCAN[usize::from(*byte)];
    bytes.iter().position(stops).unwrap_or(bytes.len())
}

/// Sixteen bytes at a time, free of branches so that the compiler can use the target's vectors.
#[cfg(any(test, not(target_arch = "x86_64")))]
fn portable(bytes: &[u8]) -> usize {
    let stops = |byte: u8| STOPS.iter().fold(byte <= LAST_CONTROL, |hit, &stop| hit | (byte == stop));
    let is_clean = |block: &&[u8]| !block.iter().fold(false, |hit, &byte| hit | stops(byte));
    let skipped = bytes.chunks_exact(16).take_while(is_clean).count() * 16;
    skipped + scalar(&bytes[skipped..])
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// Every byte value, at every offset of every length up to three AVX2 blocks and a tail.
    pub fn assert_matches_scalar(scan: impl Fn(&[u8]) -> usize) {
        for length in 0..=100 {
            let mut bytes = vec![b'a'; length];
            assert_eq!(scan(&bytes), length);
            for offset in 0..length {
                for byte in 0..=u8::MAX {
                    bytes[offset] = byte;
                    assert_eq!(scan(&bytes), scalar(&bytes), "{byte:#x} at {offset} of {length}");
                }
                bytes[offset..].fill(b'"');
                assert_eq!(scan(&bytes), offset);
                bytes.fill(b'a');
            }
        }
    }

    #[test]
    fn portable_matches_scalar() {
        assert_matches_scalar(portable);
    }

    #[test]
    fn chosen_scan_matches_scalar() {
        assert_matches_scalar(clean_prefix);
    }
}
