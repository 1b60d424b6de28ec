//! `Props::Native`'s own functions, most of which compiled templates call. Their `json` may be any object.

use magnus::{function, prelude::*, Error, RClass, RModule, Ruby, Value};

use super::receiver::Json;
use crate::values::records::{could_be_record, Access};
use crate::values::{name::Name, scalar, written};
use crate::writing::attributes;

/// `Native.write_or_decline(json, key, object, chain) -> true?`
///
/// Does what `json.key object.chain` does, and gives nil, if `object` is a record that can be read natively.
/// Otherwise it does nothing, and the template makes that call itself.
fn write_or_decline(json: Value, key: Value, object: Value, chain: Value) -> Result<Option<bool>, Error> {
    Ok((!try_copy(json, key, object, chain)?).then_some(true))
}

/// `Native.write_or_pass(json, key, object, chain) -> untyped`
///
/// The same, but gives `object`, or else a stand-in that answers the chain with itself and that `json.key` ignores.
fn write_or_pass(ruby: &Ruby, json: Value, key: Value, object: Value, chain: Value) -> Result<Value, Error> {
    Ok(if try_copy(json, key, object, chain)? { written::stand_in(ruby) } else { object })
}

#[inline(always)]
fn try_copy(json: Value, key: Value, object: Value, chain: Value) -> Result<bool, Error> {
    if !could_be_record(object) {
        return Ok(false);
    }
    let names = Name::of(key).existing_id().zip(Name::of(chain).existing_id());
    let (Some(builder @ Json { document, .. }), Some((key, chain))) = (Json::if_plain(json), names) else {
        return Ok(false);
    };
    Ok(document.loops().wants_shortcuts()
        && document.records().is_plain_key(document.host(), json, key)?
        && builder.takes_keys()?
        && attributes::try_stored(document, Name::Id(key), object, Access::Chain(chain))?)
}

/// `Native.walking(json, items) -> items`
///
/// Says that the view is about to walk `items` by itself.
fn walking(json: Value, items: Value) -> Result<Value, Error> {
    Json::if_plain(json).map_or(Ok(()), |json| json.document.note_loop(items)).map(|()| items)
}

/// `Native.document_of(json) -> Document?`
///
/// The document of `json`, if it uses shortcuts.
fn document_of(json: Value) -> Option<Value> {
    Json::if_plain(json).map(|json| json.document).filter(|it| it.loops().wants_shortcuts()).map(|it| it.object())
}

/// `Native.sole_class(object) -> Class?`
///
/// The class of an object that is no immediate and has no singleton class, and so no method of its own.
fn sole_class(object: Value) -> Option<RClass> {
    Some(scalar::real_class(object)).filter(|&class| scalar::is_exactly(object, class))
}

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("write_or_decline", function!(write_or_decline, 4))?;
    native.define_singleton_method("write_or_pass", function!(write_or_pass, 4))?;
    native.define_singleton_method("walking", function!(walking, 2))?;
    native.define_singleton_method("document_of", function!(document_of, 1))?;
    native.define_singleton_method("sole_class", function!(sole_class, 1))?;
    native.define_singleton_method("vector_instructions", function!(props_engine::vector_instructions, 0))
}
