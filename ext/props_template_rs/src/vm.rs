//! The interpreter's hazards.

pub mod errors;
pub mod interrupts;
pub mod jumps;
pub mod memory;
pub mod stack;

use magnus::{prelude::*, RClass, RModule, Ruby, Value};

/// A class that is loaded before it is asked for. Were it missing, nil would match no value's class.
pub fn constant(ruby: &Ruby, path: &[&str]) -> Value {
    let inner = |outer: Value, name: &&str| match RClass::from_value(outer) {
        Some(class) => class.const_get(*name).ok(),
        None => RModule::from_value(outer)?.const_get(*name).ok(),
    };
    path.iter().try_fold(ruby.class_object().as_value(), inner).unwrap_or(ruby.qnil().as_value())
}
