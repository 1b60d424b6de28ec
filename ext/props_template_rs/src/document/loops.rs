//! The collections that a view is walking. They tell the shortcuts when to begin, and the cache what comes next.

use std::cell::{Cell, RefCell};

use magnus::{gc::Marker, RArray, Value};

/// A shortcut has checks to make first, which pay from a loop of this length on.
const LARGE_LOOP: usize = 8;
/// They also pay once a view has made this many calls that a shortcut could have served.
const MANY_CALLS: u8 = 128;

#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// With the number of calls so far.
    Small(u8),
    Large,
    /// Every call takes the plain way.
    Plain,
}

impl Default for Pace {
    fn default() -> Self {
        Self::Small(0)
    }
}

#[derive(Default)]
pub struct Loops {
    pub pace: Cell<Pace>,
    /// The last collection at each depth, outermost first. One that has ended may linger, as these are only hints.
    by_depth: RefCell<Vec<(usize, Value)>>,
}

impl Loops {
    #[inline]
    pub fn note(&self, depth: usize, items: Value) {
        let mut by_depth = self.by_depth.borrow_mut();
        let outer = by_depth.partition_point(|&(at, _)| at < depth);
        by_depth.truncate(outer);
        by_depth.push((depth, items));
        if self.pace.get() != Pace::Plain && RArray::from_value(items).is_some_and(|it| it.len() >= LARGE_LOOP) {
            self.pace.set(Pace::Large);
        }
    }

    pub fn get(&self, index: usize) -> Option<Value> {
        self.by_depth.borrow().get(index).map(|&(_, items)| items)
    }

    /// Counts a call that a shortcut could serve, and gives whether shortcuts have begun.
    #[inline]
    pub fn wants_shortcuts(&self) -> bool {
        if let Pace::Small(calls) = self.pace.get() {
            self.pace.set(if calls < MANY_CALLS { Pace::Small(calls + 1) } else { Pace::Large });
        }
        self.pace.get() == Pace::Large
    }

    pub fn mark(&self, marker: &Marker) {
        self.by_depth.try_borrow().iter().flat_map(|it| it.iter()).for_each(|&(_, items)| marker.mark(items));
    }

    pub fn forget(&self) {
        self.by_depth.take();
    }
}
