//! `Props::Native::Builder`: the object that templates call `json`.
//!
//! The plain forms of each call are written here. A call with most options, and any node during a dig, goes
//! to the host with its arguments and its block.

use magnus::{method, prelude::*, Error, RArray, RClass, RHash, RModule, Ruby, Value};

use super::receiver::{as_array, pack, split_first, Builder, Json};
use crate::document::Handle;
use crate::values::{name::Name, scalar};
use crate::vm::jumps::{protected, JumpingCalls};
use crate::writing::{attributes, deferring, members};

/// `initialize(document)`
///
/// Makes the builder write to `document`.
fn initialize(ruby: &Ruby, builder: &Builder, document: Handle<'static>) -> Result<(), Error> {
    let dialect = document.state()?.writer.dialect();
    builder.attach(ruby, Json { document, plain_class: None, dialect })
}

/// `initialize_copy(original)`
///
/// A copy writes to the same document.
fn initialize_copy(ruby: &Ruby, builder: &Builder, original: &Builder) -> Result<(), Error> {
    original.json().map_or(Ok(()), |json| builder.attach(ruby, json))
}

/// `set!(key, *arguments) { } -> nil`
///
/// Writes a value or a node under `key`: `json.set! :id, 1` gives `{"id":1}`.
pub fn set_named(json: Json, arguments: &[Value]) -> Result<(), Error> {
    let (name, rest) = split_first(json.document, arguments, "set! requires a key")?;
    set(json.document, Name::of(name), rest)
}

/// `array!(items = nil, *arguments) { |item, index| } -> nil`
///
/// Makes the current block an array: `json.array!([1]) { |n| json.id n }` gives `[{"id":1}]`.
fn array(Json { document, .. }: Json, arguments: &[Value]) -> Result<(), Error> {
    if let (&[items], true) = (arguments, has_block_to_write(document)?) {
        if let Some(array) = as_array(document, items)? {
            return members::array_of_nodes(document, array);
        }
    }
    let (arguments, block) = pack(&document.ruby(), arguments)?;
    document.host().array_call(arguments, block)
}

/// `child!(options = nil) { } -> nil`
///
/// Adds a node to the current array: `json.array! { json.child! { json.id 1 } }` gives `[{"id":1}]`.
fn child(Json { document, .. }: Json, arguments: &[Value]) -> Result<(), Error> {
    if arguments.is_empty() && has_block_to_write(document)? {
        return document.yield_inside(document.write(|writer| writer.open_element(None))?);
    }
    let (arguments, block) = pack(&document.ruby(), arguments)?;
    document.host().child_call(arguments, block)
}

/// `extract!(object, *attributes) -> nil`
///
/// Copies attributes, each a name or `[name, key]`: `json.extract! post, :id` gives `{"id":1}`.
fn extract(Json { document, .. }: Json, arguments: &[Value]) -> Result<(), Error> {
    let (object, attributes) = split_first(document, arguments, "extract! requires an object")?;
    if document.is_seeking()? {
        return Ok(());
    }
    document.all_or_nothing(|| {
        protected(|calls| attributes.iter().try_for_each(|&attribute| extract_one(document, calls, object, attribute)))
    })
}

/// `json.name value` and `json.name { }`, in all their forms.
#[inline(always)]
pub fn set(document: Handle<'_>, name: Name, arguments: &[Value]) -> Result<(), Error> {
    match (arguments, document.ruby().block_given()) {
        (&[value], false) if members::try_scalar_member(document, name, value)? => Ok(()),
        (&[value], false) if !is_options(document, value)? => members::value_member(document, name, value),
        ([], true) if !document.is_seeking()? => members::node_member(document, name),
        _ => set_with_options(document, name, arguments),
    }
}

#[inline(never)]
fn set_with_options(document: Handle<'_>, name: Name, arguments: &[Value]) -> Result<(), Error> {
    if let (&[options], true) = (arguments, document.ruby().block_given()) {
        if deferring::try_deferred_member(document, name, options)? {
            return Ok(());
        }
    }
    let (arguments, block) = pack(&document.ruby(), arguments)?;
    document.host().set_call(name.to_value(), arguments, block)
}

#[inline]
fn extract_one(document: Handle<'_>, calls: &JumpingCalls, object: Value, attribute: Value) -> Result<(), Error> {
    let (attribute, key) = match RArray::from_value(attribute) {
        Some(pair) => {
            if pair.len() != 2 {
                document.host().odd_attribute(pair)?;
            }
            (pair.entry(0)?, pair.entry(1)?)
        }
        None => (attribute, attribute),
    };
    attributes::copy(document, calls, Name::of(key), object, attribute)
}

#[inline]
fn has_block_to_write(document: Handle<'_>) -> Result<bool, Error> {
    Ok(document.ruby().block_given() && !document.is_seeking()?)
}

#[inline]
fn is_options(document: Handle<'_>, value: Value) -> Result<bool, Error> {
    // SAFETY: this only reads the running method's frame.
    let is_keywords = || unsafe { rb_sys::rb_keyword_given_p() } != 0;
    if RHash::from_value(value).is_none() || (scalar::is_exactly(value, document.ruby().class_hash()) && !is_keywords())
    {
        return Ok(false);
    }
    document.host().is_options(value)
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<RClass, Error> {
    let class = native.define_class("Builder", ruby.class_object())?;
    class.define_alloc_func::<Builder>();
    class.define_private_method("initialize", method!(initialize, 1))?;
    class.define_private_method("initialize_copy", method!(initialize_copy, 1))?;
    class.define_method("set!", method!(set_named, -1))?;
    class.define_method("array!", method!(array, -1))?;
    class.define_method("child!", method!(child, -1))?;
    class.define_method("extract!", method!(extract, -1))?;
    Ok(class)
}
