//! Where the values came from that a Jbuilder document wrote at once, although they may still change.

use std::cell::RefCell;

use magnus::{gc::Marker, RString, Value};
use props_engine::Error as Refusal;

/// One such value.
#[derive(Clone, Copy)]
pub struct Source {
    /// The String that was written. For a JSON column, it is the database's text.
    pub text: RString,
    /// The attribute set of the record that it was read from, if its reader was not called.
    pub attributes: Option<Value>,
    pub is_json: bool,
}

/// By the writer's index for each watched value. A borrow spans no call into Ruby, so the GC never meets one.
#[derive(Default)]
pub struct Sources(RefCell<Vec<Source>>);

impl Sources {
    /// Also drops the sources from `index` on, whose values the writer has taken back.
    #[inline]
    pub fn put(&self, index: usize, source: Source) -> Result<(), Refusal> {
        let mut all = self.0.borrow_mut();
        all.truncate(index);
        // Only an earlier failure here can have left the list short.
        if all.len() < index || all.try_reserve(1).is_err() {
            return Err(Refusal::OutOfMemory);
        }
        all.push(source);
        Ok(())
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Source> {
        self.0.borrow().get(index).copied()
    }

    pub fn mark(&self, marker: &Marker) {
        for source in self.0.borrow().iter() {
            marker.mark(source.text);
            source.attributes.inspect(|&attributes| marker.mark(attributes));
        }
    }

    pub fn heap_size(&self) -> usize {
        self.0.borrow().capacity() * size_of::<Source>()
    }

    pub fn forget(&self) {
        self.0.take();
    }
}
