//! `Props::Native::Builder`: the object that templates call `json`.
//!
//! The plain forms of each call are written here. A call with most options, and any node during a dig, goes
//! to the host with its arguments and its block.

use std::cell::OnceCell;

use magnus::rb_sys::AsRawValue;
use magnus::{block::Proc, gc, method, prelude::*, DataTypeFunctions, TryConvert, TypedData};
use magnus::{Error, RArray, RClass, RHash, RModule, Ruby, Value};

use crate::document::Handle;
use crate::values::{name::Name, scalar};
use crate::vm::jumps::{protected, Unguarded};
use crate::writing::{attributes, deferring, members};

/// Several builders may write to one document.
#[derive(Default, TypedData)]
#[magnus(class = "Props::Native::Builder", free_immediately, mark)]
struct Builder(OnceCell<Json>);

// SAFETY: its content is used only from Ruby methods and the GC, under the GVL.
unsafe impl Send for Builder {}

impl DataTypeFunctions for Builder {
    /// Marking keeps the document alive and in place, as the handle's lifetime promises.
    fn mark(&self, marker: &gc::Marker) {
        if let Some(json) = self.0.get() {
            marker.mark(json.document.object());
            json.plain_class.inspect(|&class| marker.mark(class));
        }
    }
}

/// The receiver of a method that is defined on `Builder` or a subclass.
///
/// It skips the type check of `&Builder`, which costs as much as writing a key.
#[derive(Clone, Copy)]
pub struct Json {
    pub document: Handle<'static>,
    /// The builder's class when it was made, unless that has a `method_missing` of its own.
    pub plain_class: Option<RClass>,
}

impl TryConvert for Json {
    #[inline(always)]
    fn try_convert(receiver: Value) -> Result<Self, Error> {
        // SAFETY: Ruby calls a class's methods only on its instances, and all of those come from the
        // allocator that `define` sets. This type is used for no other argument.
        let builder = unsafe { &*rb_sys::RTYPEDDATA_GET_DATA(receiver.as_raw()).cast::<Builder>() };
        let uninitialized = || Error::new(Ruby::get_with(receiver).exception_type_error(), "uninitialized builder");
        builder.0.get().copied().ok_or_else(uninitialized)
    }
}

impl Json {
    /// `object`, if it is a builder whose key methods set keys directly.
    #[inline]
    pub fn if_plain(object: Value) -> Option<Self> {
        // SAFETY: `DataType` is a transparent wrapper of Ruby's description, and the test takes any object.
        let is_builder = unsafe {
            rb_sys::rb_typeddata_is_kind_of(object.as_raw(), std::ptr::from_ref(Builder::data_type()).cast()) != 0
        };
        is_builder.then(|| Self::try_convert(object).ok())?.filter(|json| json.is_plain(object))
    }

    #[inline]
    pub fn is_plain(self, receiver: Value) -> bool {
        self.plain_class.is_some_and(|class| scalar::is_exactly(receiver, class))
    }
}

/// `initialize(document, plain_class = nil)`
///
/// Key methods skip `method_missing` for as long as the builder's class is exactly `plain_class`.
fn initialize(ruby: &Ruby, builder: &Builder, arguments: &[Value]) -> Result<(), Error> {
    let arguments = magnus::scan_args::scan_args::<(Handle<'static>,), (Option<_>,), (), (), (), ()>(arguments)?;
    attach(ruby, builder, Json { document: arguments.required.0, plain_class: arguments.optional.0.flatten() })
}

/// `initialize_copy(original)`
///
/// A copy writes to the same document.
fn initialize_copy(ruby: &Ruby, builder: &Builder, original: &Builder) -> Result<(), Error> {
    original.0.get().map_or(Ok(()), |&json| attach(ruby, builder, json))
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
        let is_array = scalar::is_exactly(items, document.ruby().class_array());
        let array = if is_array { RArray::from_value(items) } else { document.host().records_of(items)? };
        if let Some(array) = array {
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
        protected(|ruby| attributes.iter().try_for_each(|&attribute| extract_one(document, ruby, object, attribute)))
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

#[inline(always)]
fn extract_one(document: Handle<'_>, ruby: &Unguarded, object: Value, attribute: Value) -> Result<(), Error> {
    let (attribute, key) = match RArray::from_value(attribute) {
        Some(pair) => {
            if pair.len() != 2 {
                document.host().odd_attribute(pair)?;
            }
            (pair.entry(0)?, pair.entry(1)?)
        }
        None => (attribute, attribute),
    };
    attributes::copy(document, ruby, Name::of(key), object, attribute)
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

/// The running call's arguments and block, as objects for the host.
fn pack(ruby: &Ruby, arguments: &[Value]) -> Result<(RArray, Option<Proc>), Error> {
    Ok((ruby.ary_new_from_values(arguments), ruby.block_given().then(|| ruby.block_proc()).transpose()?))
}

#[inline]
fn split_first<'a>(
    document: Handle<'_>,
    arguments: &'a [Value],
    complaint: &'static str,
) -> Result<(Value, &'a [Value]), Error> {
    let (first, rest) =
        arguments.split_first().ok_or_else(|| Error::new(document.ruby().exception_arg_error(), complaint))?;
    Ok((*first, rest))
}

fn attach(ruby: &Ruby, builder: &Builder, json: Json) -> Result<(), Error> {
    builder.0.set(json).map_err(|_| Error::new(ruby.exception_type_error(), "already initialized builder"))
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<RClass, Error> {
    let class = native.define_class("Builder", ruby.class_object())?;
    class.define_alloc_func::<Builder>();
    class.define_private_method("initialize", method!(initialize, -1))?;
    class.define_private_method("initialize_copy", method!(initialize_copy, 1))?;
    class.define_method("set!", method!(set_named, -1))?;
    class.define_method("array!", method!(array, -1))?;
    class.define_method("child!", method!(child, -1))?;
    class.define_method("extract!", method!(extract, -1))?;
    Ok(class)
}
