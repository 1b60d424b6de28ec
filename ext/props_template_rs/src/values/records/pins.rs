//! Ruby objects that Rust remembers by address.

use std::cell::Cell;

use magnus::{gc::Marker, value::ReprValue, Error, RArray, Ruby, Value};

/// They are kept in a Ruby Array, so marking them needs no borrow and can skip none.
#[derive(Default)]
pub struct Pins(Cell<Option<RArray>>);

/// A place among the pins for an object that others will replace.
#[derive(Clone, Copy)]
pub struct Slot(isize);

impl Pins {
    /// Keeps `object` alive and in place until [`clear`](Self::clear).
    pub fn pin<T: ReprValue>(&self, object: T) -> Result<T, Error> {
        self.objects(&Ruby::get_with(object)).push(object.as_value()).map(|()| object)
    }

    pub fn slot(&self, ruby: &Ruby) -> Result<Slot, Error> {
        let objects = self.objects(ruby);
        objects.push(ruby.qnil()).map(|()| Slot(objects.len() as isize - 1))
    }

    /// Pins `object` in place of what `slot` held. It makes no object and runs no Ruby code.
    pub fn replace<T: ReprValue>(&self, slot: Slot, object: T) -> Option<T> {
        self.0.get()?.store(slot.0, object.as_value()).ok().map(|()| object)
    }

    pub fn mark(&self, marker: &Marker) {
        if let Some(objects) = self.0.get() {
            marker.mark(objects);
            // SAFETY: marking runs no Ruby code, and no other code has this Array.
            marker.mark_slice::<Value>(unsafe { objects.as_slice() });
        }
    }

    pub fn clear(&self) {
        self.0.take();
    }

    fn objects(&self, ruby: &Ruby) -> RArray {
        let objects = self.0.get().unwrap_or_else(|| ruby.ary_new());
        self.0.set(Some(objects));
        objects
    }
}
