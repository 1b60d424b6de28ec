//! `Props::Native`: Ruby values in, engine calls out.
//!
//! One rule holds throughout: no borrow of a document, and no slice of a Ruby string, is kept while
//! Ruby code runs. That code may re-enter the builder, switch threads or change the string.
#![deny(clippy::unwrap_used, clippy::expect_used)]
#![allow(missing_docs, reason = "the one public item is the entry point that magnus generates")]

#[path = "classes/builder.rs"]
mod builder;
mod document;
#[path = "writing/encoder.rs"]
mod encoder;
#[path = "vm/errors.rs"]
mod errors;
#[path = "classes/key_methods.rs"]
mod key_methods;
#[path = "document/keys.rs"]
mod keys;
#[path = "vm/jumps.rs"]
mod protected;
#[path = "values/raw.rs"]
mod raw;
#[path = "values/scalar.rs"]
mod scalar;
#[path = "vm/stack.rs"]
mod stack;
#[path = "values/time.rs"]
mod time;

use magnus::{prelude::*, Error, Ruby};

#[magnus::init]
fn init(ruby: &Ruby) -> Result<(), Error> {
    let native = ruby.define_module("Props")?.define_module("Native")?;
    native.const_set("ENTRY_VERSION", props_engine::ENTRY_VERSION)?;
    raw::define(ruby, native)?;
    document::define(ruby, native)?;
    let builder = builder::define(ruby, native)?;
    key_methods::define(native, builder)
}
