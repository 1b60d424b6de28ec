//! `Props::Native::Jbuilder`: the `json` of a `.jbuilder` view. As in `builder.rs`, the plain forms of each call
//! are written here and the rest go to the host.

use magnus::rb_sys::AsRawValue;
use magnus::value::Lazy;
use magnus::{method, prelude::*, Error, RClass, RModule, Ruby, Value};

use super::receiver::{as_array, pack, split_first, Jbuilder, Json};
use crate::document::Handle;
use crate::values::{name::Name, written};
use crate::vm::{constant, jumps::protected};
use crate::writing::{attributes, members, scopes};

/// `set!(key, *arguments) { } -> nil`
///
/// Writes a value or a block under `key`: `json.set! :id, 1` gives `{"id":1}`.
pub fn set_named(builder: Value, arguments: &[Value]) -> Result<(), Error> {
    let document = Json::try_convert(builder)?.document;
    let (name, rest) = split_first(document, arguments, "set! requires a key")?;
    set(document, builder, Name::of(name), rest)
}

/// `array!(items = [], *arguments) { |item| } -> nil`
///
/// Adds elements to the current block: `json.array!([1]) { |n| json.id n }` gives `[{"id":1}]`.
fn array(Json { document, .. }: Json, arguments: &[Value]) -> Result<(), Error> {
    if let (&[items], true) = (arguments, document.ruby().block_given()) {
        if let Some(array) = as_array(document, items)? {
            return scopes::map_items(document, array);
        }
    }
    let (arguments, block) = pack(&document.ruby(), arguments)?;
    document.host().array_call(arguments, block)
}

/// `extract!(object, *attributes) -> nil`
///
/// Copies attributes: `json.extract! post, :id` gives `{"id":1}`.
fn extract(Json { document, .. }: Json, arguments: &[Value]) -> Result<(), Error> {
    let (object, names) = split_first(document, arguments, "extract! requires an object")?;
    match names.first() {
        // The host raises Jbuilder's error for the key.
        Some(&name) if !takes_keys(document)? => document.host().set_call(name, document.ruby().ary_new(), None),
        _ => protected(|calls| {
            names.iter().try_for_each(|&name| attributes::copy(document, calls, Name::of(name), object, name))
        }),
    }
}

/// `json.name value` and `json.name { }`, in all their forms.
#[inline]
pub fn set(document: Handle<'_>, builder: Value, name: Name, arguments: &[Value]) -> Result<(), Error> {
    match (arguments, document.ruby().block_given()) {
        (&[value], false) if takes_keys(document)? => {
            if members::try_scalar_member(document, name, value)? {
                return Ok(());
            } else if is_no_builder(value) || written::is_stand_in(value) {
                return members::value_member(document, name, value);
            }
        }
        ([], true) if takes_keys(document)? => return scopes::block_member(document, name, true, builder),
        (&[items], true) if takes_keys(document)? => {
            if members::skips_block(document, name)? {
                return Ok(());
            }
            match as_array(document, items) {
                Ok(Some(array)) => return scopes::array_member(document, name, array),
                Ok(None) => {}
                Err(error) => return members::offer_rescue(document, name, error),
            }
        }
        _ => {}
    }
    let (arguments, block) = pack(&document.ruby(), arguments)?;
    document.host().set_call(name.to_value(), arguments, block)
}

#[inline]
pub fn takes_keys(document: Handle<'_>) -> Result<bool, Error> {
    Ok(document.state()?.writer.in_object())
}

/// Whether `value` descends from `Object` or `Delegator`, which another builder does not.
fn is_no_builder(value: Value) -> bool {
    static DELEGATOR: Lazy<Value> = Lazy::new(|ruby| constant(ruby, &["Delegator"]));
    let ruby = Ruby::get_with(value);
    // SAFETY: given a class, this only walks the ancestors of `value`.
    let is_a = |class: RClass| unsafe { rb_sys::TEST(rb_sys::rb_obj_is_kind_of(value.as_raw(), class.as_raw())) };
    is_a(ruby.class_object()) || RClass::from_value(ruby.get_inner(&DELEGATOR)).is_some_and(is_a)
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<RClass, Error> {
    let class = native.define_class("Jbuilder", ruby.class_basic_object())?;
    class.define_alloc_func::<Jbuilder>();
    class.define_method("set!", method!(set_named, -1))?;
    class.define_method("array!", method!(array, -1))?;
    class.define_method("extract!", method!(extract, -1))?;
    Ok(class)
}
