//! `Props::Native::Fields`: a choice of fields. `Props::Fields` reads the options, and holds them to its limits.

use std::sync::Arc;

use magnus::{function, method, prelude::*, Error, RModule, RString, Ruby, TypedData};
use props_engine::RawJson;

use crate::vm::{errors::Fault, memory};

#[derive(TypedData, magnus::DataTypeFunctions)]
#[magnus(class = "Props::Native::Fields", free_immediately)]
pub struct Fields(pub Arc<props_engine::Fields>);

/// `Fields.of(only, except) -> Fields`
///
/// Each is an Array of dotted paths. `only` may be nil, which keeps everything.
fn of(only: Option<Vec<String>>, except: Vec<String>) -> Fields {
    Fields(Arc::new(props_engine::Fields::new(only.as_deref(), &except)))
}

/// `prune(json) -> String?`
///
/// `json` without the keys that are not chosen, or nil if it is not one JSON value.
fn prune(ruby: &Ruby, Fields(fields): &Fields, json: RString) -> Result<Option<RString>, Error> {
    // SAFETY: the bytes are copied before any call into Ruby.
    let text = std::str::from_utf8(unsafe { json.as_slice() }).ok().filter(|text| RawJson::is_valid(text));
    let Some(text) = text else { return Ok(None) };
    let pruned = fields.prune(text, fields.root()).map_err(|refusal| Fault::Refused(refusal).at(ruby, ""))?;
    memory::string(pruned.json.as_bytes()).map(Some)
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = native.define_class("Fields", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.define_singleton_method("of", function!(of, 2))?;
    class.define_method("prune", method!(prune, 1))
}
