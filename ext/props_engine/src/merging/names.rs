//! The keys of one open object in a merging writer, kept only to notice a repeat.

use std::collections::HashSet;

/// Up to this many are searched in order.
const FEW: usize = 32;

/// Keys are known by their hashes. A false match costs a needless repair, and never a wrong one.
#[derive(Debug, Default)]
pub(crate) struct Names {
    /// One bit for each hash, which turns most new keys away at once.
    filter: u64,
    few: Vec<u64>,
    many: HashSet<u64>,
    /// Members came in as finished JSON, so any key may be a repeat.
    pub has_unknown: bool,
}

impl Names {
    #[inline]
    pub fn clear(&mut self) {
        (self.filter, self.has_unknown) = (0, false);
        self.few.clear();
        if !self.many.is_empty() {
            self.many = HashSet::new();
        }
    }

    #[inline]
    pub fn may_have(&self, hash: u64) -> bool {
        self.has_unknown || (self.filter & bit(hash) != 0 && (self.few.contains(&hash) || self.many.contains(&hash)))
    }

    #[inline]
    pub fn add(&mut self, hash: u64) {
        self.filter |= bit(hash);
        if self.few.len() < FEW {
            self.few.push(hash);
        } else if self.many.try_reserve(1).is_ok() {
            self.many.insert(hash);
        } else {
            self.has_unknown = true;
        }
    }
}

fn bit(hash: u64) -> u64 {
    1 << (hash % 64)
}
