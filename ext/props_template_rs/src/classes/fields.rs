//! `Props::Native::Fields`: a choice of fields. `Props::Fields` reads the options, and holds them to its limits.

use std::sync::Arc;

use magnus::{function, method, prelude::*, Error, RModule, RString, Ruby, TypedData, Value};
use props_engine::RawJson;

use super::receiver::Json;
use crate::values::name::Name;
use crate::vm::{errors::Fault, memory};
use crate::writing::members;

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

/// `Native.chosen(json, key) -> true?`
///
/// A compiled view asks this before it evaluates the arguments of `json.key`. Gives nil if the key is skipped.
fn chosen(json: Value, key: Value) -> Result<Option<bool>, Error> {
    let (Some(Json { document, .. }), Some(key)) = (Json::if_plain(json), Name::of(key).existing_id()) else {
        return Ok(Some(true));
    };
    let is_whole = document.state()?.writer.place().is_whole();
    let is_skipped = !is_whole
        && document.records().is_plain_key(document.host(), json, key)?
        && members::skips(document, Name::Id(key))?;
    Ok((!is_skipped).then_some(true))
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    native.define_singleton_method("chosen", function!(chosen, 2))?;
    let class = native.define_class("Fields", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.define_singleton_method("of", function!(of, 2))?;
    class.define_method("prune", method!(prune, 1))
}
