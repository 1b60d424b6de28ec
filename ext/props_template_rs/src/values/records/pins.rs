//! Ruby objects that Rust remembers by address.

use std::cell::RefCell;

use magnus::{gc::Marker, value::ReprValue, Value};

/// Rust's allocations never start the GC, so marking never meets a mutable borrow.
#[derive(Default)]
pub struct Pins(RefCell<Vec<Value>>);

impl Pins {
    /// Keeps `object` alive and in place until [`clear`](Self::clear).
    pub fn pin<T: ReprValue>(&self, object: T) -> T {
        self.0.borrow_mut().push(object.as_value());
        object
    }

    pub fn mark(&self, marker: &Marker) {
        if let Ok(objects) = self.0.try_borrow() {
            marker.mark_slice(&objects);
        }
    }

    pub fn clear(&self) {
        self.0.take();
    }
}
