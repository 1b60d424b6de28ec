//! The collections that a view is walking. They tell the cache and the loader what comes next.

use std::cell::Cell;

use magnus::{gc::Marker, Error, RArray, Ruby, Value};

#[derive(Default)]
pub struct Loops {
    pub forgoes_shortcuts: Cell<bool>,
    /// The last collection at each depth, or nil. One that has ended may linger, as these are only hints. It is a Ruby
    /// Array, so that marking needs no borrow.
    by_depth: Cell<Option<RArray>>,
}

impl Loops {
    #[inline]
    pub fn note(&self, depth: usize, items: Value) -> Result<(), Error> {
        let by_depth = self.by_depth.get().unwrap_or_else(|| Ruby::get_with(items).ary_new());
        self.by_depth.set(Some(by_depth));
        if by_depth.len() > depth + 1 {
            by_depth.resize(depth + 1)?;
        }
        by_depth.store(depth as isize, items)
    }

    /// The collections, outermost first.
    pub fn all(&self) -> impl Iterator<Item = Value> {
        let by_depth = self.by_depth.get();
        let depths = 0..by_depth.map_or(0, RArray::len) as isize;
        depths.filter_map(move |depth| by_depth?.entry(depth).ok().flatten())
    }

    #[inline]
    pub fn wants_shortcuts(&self) -> bool {
        !self.forgoes_shortcuts.get()
    }

    pub fn mark(&self, marker: &Marker) {
        self.by_depth.get().inspect(|&by_depth| marker.mark(by_depth));
    }

    pub fn forget(&self) {
        self.by_depth.take();
    }
}
