//! `Props::Native::ColumnPlan`: how to read one attribute from its raw value.

use magnus::{function, prelude::*, Error, RModule, Ruby};

use crate::values::records::Plan;

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = native.define_class("ColumnPlan", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.define_singleton_method("new", function!(Plan::new, 1))
}
