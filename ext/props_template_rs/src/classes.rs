//! The way in: one file for each Ruby class, with each method documented where it is defined.

mod builder;
mod column_plan;
mod compiler;
mod document;
mod fields;
mod jbuilder;
mod key_methods;
mod native;
mod raw;
mod receiver;

use magnus::{Error, RModule, Ruby};

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    native::define(native)?;
    compiler::define(native)?;
    column_plan::define(ruby, native)?;
    raw::define(ruby, native)?;
    fields::define(ruby, native)?;
    document::define(ruby, native)?;
    key_methods::define(native, builder::define(ruby, native)?, jbuilder::define(ruby, native)?)
}
