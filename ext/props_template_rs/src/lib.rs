//! `Props::Native`: Ruby values in, engine calls out.
//!
//! Each module uses only those after it: [`classes`], [`writing`], [`document`], [`values`], [`host`], [`vm`].
//!
//! One rule holds throughout: while Ruby code runs, no Rust frame holds a borrow of a document, a slice of a
//! Ruby string or memory of its own. That code may re-enter the builder, change the string, abandon its Fiber
//! or resume the frame twice.
#![deny(clippy::unwrap_used, clippy::expect_used)]
#![allow(missing_docs, reason = "the one public item is the entry point that magnus generates")]

mod classes;
mod document;
mod host;
mod values;
mod vm;
mod writing;

use magnus::{prelude::*, Error, Ruby};

#[magnus::init]
fn init(ruby: &Ruby) -> Result<(), Error> {
    let native = ruby.define_module("Props")?.define_module("Native")?;
    native.const_set("ENTRY_VERSION", props_engine::ENTRY_VERSION)?;
    vm::memory::set_reserve_aside();
    classes::define(ruby, native)
}
