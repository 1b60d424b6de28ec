//! `Props::Inserted::WRITTEN`, which stands in for a record whose attribute has been written already.

use magnus::{rb_sys::AsRawValue, value::Lazy, Ruby, Value};

use crate::vm::constant;

static STAND_IN: Lazy<Value> = Lazy::new(|ruby| constant(ruby, &["Props", "Inserted", "WRITTEN"]));

#[inline]
pub fn stand_in(ruby: &Ruby) -> Value {
    ruby.get_inner(&STAND_IN)
}

#[inline]
pub fn is_stand_in(value: Value) -> bool {
    value.as_raw() == stand_in(&Ruby::get_with(value)).as_raw()
}
