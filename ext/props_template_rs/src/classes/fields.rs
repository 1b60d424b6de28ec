//! `Props::Native::Fields`: a choice of fields. `Props::Fields` reads the options, and holds them to its limits.

use std::sync::Arc;

use magnus::{
    function, method, prelude::*, Error, RArray, RModule, RString, Ruby, Symbol, TryConvert, TypedData, Value,
};
use props_engine::{RawJson, Reach, Step};

use super::receiver::Json;
use crate::values::name::Name;
use crate::vm::{errors::Fault, memory};
use crate::writing::members;

#[derive(TypedData, magnus::DataTypeFunctions)]
#[magnus(class = "Props::Native::Fields", free_immediately)]
pub struct Fields(pub Arc<props_engine::Fields>);

/// An Array of paths. Each is an Array whose steps are Strings, or the wildcards `:*` and `:**`.
struct Paths(Vec<Vec<Step>>);

impl TryConvert for Paths {
    fn try_convert(paths: Value) -> Result<Self, Error> {
        let step = |step: Value| match Symbol::from_value(step) {
            Some(wildcard) => Ok(if wildcard.name()? == "*" { Step::AnyKey } else { Step::AnyDepth }),
            None => String::try_convert(step).map(Step::Key),
        };
        let path = |path: Value| RArray::try_convert(path)?.into_iter().map(step).collect();
        RArray::try_convert(paths)?.into_iter().map(path).collect::<Result<_, Error>>().map(Self)
    }
}

/// `Fields.of(only, except) -> Fields`
///
/// `only` may be nil, which keeps everything.
fn of(only: Option<Paths>, Paths(except): Paths) -> Fields {
    Fields(Arc::new(props_engine::Fields::new(only.map(|paths| paths.0).as_deref(), &except)))
}

/// `Fields.skipping(only, except, watched) -> Fields`
///
/// A choice that skips keys outside arrays, and prunes no value.
fn skipping(only: Option<Paths>, Paths(except): Paths, Paths(watched): Paths) -> Fields {
    Fields(Arc::new(props_engine::Fields::skipping(only.map(|paths| paths.0).as_deref(), &except, &watched)))
}

/// `respell(key, spelling) -> nil`
///
/// Has the step `key` of `except` match `spelling` too.
fn respell(Fields(fields): &Fields, key: String, spelling: String) {
    fields.respell(&key, &spelling);
}

/// `run_anyway(keys) -> nil`
///
/// Has the blocks of `keys` run even where they are left out. nil is every key.
fn run_anyway(Fields(fields): &Fields, keys: Option<Vec<String>>) {
    fields.run_anyway(keys);
}

/// `reached -> [[Array, Symbol]]`
///
/// The path of each key that a skipping choice has seen, with `:value`, `:block` or `:skipped`.
fn reached(ruby: &Ruby, Fields(fields): &Fields) -> RArray {
    let name = |reach| match reach {
        Reach::Value => "value",
        Reach::Block => "block",
        Reach::Skipped => "skipped",
    };
    ruby.ary_from_iter(fields.reached().into_iter().map(|(path, reach)| (path, ruby.sym_new(name(reach)))))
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
    let may_skip = document.state().map(|it| !it.writer.place().is_whole() && !it.writer.depends_on_nulls())?;
    let is_skipped = may_skip
        && document.records().is_plain_key(document.host(), json, key)?
        && members::skips_block(document, Name::Id(key))?;
    Ok((!is_skipped).then_some(true))
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    native.define_singleton_method("chosen", function!(chosen, 2))?;
    let class = native.define_class("Fields", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.define_singleton_method("of", function!(of, 2))?;
    class.define_singleton_method("skipping", function!(skipping, 3))?;
    class.define_method("respell", method!(respell, 2))?;
    class.define_method("run_anyway", method!(run_anyway, 1))?;
    class.define_method("reached", method!(reached, 0))?;
    class.define_method("prune", method!(prune, 1))
}
