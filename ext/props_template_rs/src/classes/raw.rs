//! `Props::Native::Raw`: what `Props.raw` returns. `lib/props_template/native.rb` adds copying and `as_json`.

use magnus::{function, method, prelude::*, Error, RModule, RString, Ruby};
use props_engine::RawJson;

use crate::values::raw::Raw;
use crate::vm::{
    errors::{self, Fault},
    memory,
};

/// `Raw.parse(text) -> Raw`
///
/// Raises `ArgumentError` unless `text` is exactly one JSON value.
fn parse(ruby: &Ruby, text: RString) -> Result<Raw, Error> {
    memory::ensure_available(text.len()).map_err(|refusal| Fault::Refused(refusal).at(ruby, ""))?;
    // SAFETY: parsing copies the text and does not call Ruby.
    let parsed = RawJson::parse(unsafe { text.as_str()? });
    parsed.map(Raw).map_err(|cause| errors::argument_error(ruby, &format!("not one JSON value: {cause}")))
}

/// `to_s -> String`
///
/// The JSON, with markup escaped.
fn to_s(raw: &Raw) -> Result<RString, Error> {
    memory::string(raw.0.as_bytes())
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = native.define_class("Raw", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.define_singleton_method("parse", function!(parse, 1))?;
    class.define_method("to_s", method!(to_s, 0))
}
