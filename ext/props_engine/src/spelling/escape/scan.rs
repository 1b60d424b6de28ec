//! Copies text up to the next byte that may need an escape, and escapes that.

use super::{write_escape, SEPARATOR_LEAD};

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

/// One byte at a time: the path for short strings and tails, and the twin that the others are tested against.
#[inline]
pub(super) fn scalar(out: &mut Vec<u8>, bytes: &[u8]) {
    write_bytewise(out, bytes, |byte| STOPS_SCAN[usize::from(byte)]);
}

#[inline(always)]
pub(super) fn write_bytewise(out: &mut Vec<u8>, mut rest: &[u8], stops: impl Fn(u8) -> bool) {
    while let Some(clean) = rest.iter().position(|&byte| stops(byte)) {
        out.extend_from_slice(&rest[..clean]);
        rest = write_escape(out, &rest[clean..]);
    }
    out.extend_from_slice(rest);
}

/// Writes `rest` until less than a block is left, and gives that.
///
/// Each block is copied whole and then cut at its first stop, because a copy of fixed size is one
/// instruction, and one of any other is a call.
#[inline(always)]
pub(super) fn write_blocks<'a, const WIDTH: usize>(
    out: &mut Vec<u8>,
    mut rest: &'a [u8],
    first_stop: impl Fn(&[u8; WIDTH]) -> Option<usize>,
) -> &'a [u8] {
    while let Some((block, after)) = rest.split_first_chunk() {
        out.extend_from_slice(block);
        rest = match first_stop(block) {
            None => after,
            Some(clean) => {
                out.truncate(out.len() - WIDTH + clean);
                write_escape(out, &rest[clean..])
            }
        };
    }
    rest
}

/// The test of a clean block is free of branches, so that the compiler can use the target's vectors.
#[inline]
pub(super) fn first_stop(block: &[u8; 16], stops: impl Fn(u8) -> bool) -> Option<usize> {
    let has_stop = block.iter().fold(false, |hit, &byte| hit | stops(byte));
    has_stop.then(|| block.iter().position(|&byte| stops(byte)))?
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// Every byte value and both line separators, at every offset of every length up to three AVX2 blocks.
    pub fn assert_matches_scalar(write_whole_blocks: impl for<'a> Fn(&mut Vec<u8>, &'a [u8]) -> &'a [u8]) {
        let check = |bytes: &[u8]| {
            let (mut actual, mut expected) = (Vec::new(), Vec::new());
            let tail = write_whole_blocks(&mut actual, bytes);
            scalar(&mut actual, tail);
            scalar(&mut expected, bytes);
            assert_eq!(actual, expected, "{}", bytes.escape_ascii());
        };
        let singles = (0..=u8::MAX).map(|byte| vec![byte]);
        for odd in singles.chain(["\u{2028}".into(), "\u{2029}\"<\n".into()]) {
            for length in 0..=100 {
                (0..=length)
                    .for_each(|offset| check(&[&[b'a'; 100][..offset], &odd, &[b'a'; 100][offset..length]].concat()));
            }
        }
    }
}
