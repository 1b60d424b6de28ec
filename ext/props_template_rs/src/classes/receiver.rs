//! What the two builder classes share: the data behind a `json`, and the arguments of a call on it.

use std::cell::OnceCell;

use magnus::rb_sys::AsRawValue;
use magnus::{block::Proc, gc, DataTypeFunctions, TryConvert, TypedData};
use magnus::{Error, RArray, RClass, Ruby, Value};
use props_engine::Dialect;
use rb_sys::ruby_value_type::RUBY_T_DATA;

use crate::document::Handle;
use crate::values::scalar;
use crate::vm::errors;

/// Several builders may write to one document.
#[derive(Default, TypedData)]
#[magnus(class = "Props::Native::Builder", free_immediately, mark)]
#[repr(transparent)]
pub struct Builder(OnceCell<Json>);

/// The same data, for a class that descends from `BasicObject`. It is a type only because magnus wants one for each
/// class. What differs between the two goes by [`Dialect`].
#[derive(Default, TypedData)]
#[magnus(class = "Props::Native::Jbuilder", free_immediately, mark)]
#[repr(transparent)]
pub struct Jbuilder(Builder);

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

impl DataTypeFunctions for Jbuilder {
    fn mark(&self, marker: &gc::Marker) {
        self.0.mark(marker);
    }
}

impl Builder {
    /// The data of `object`, if that is a builder of either class. It compares Ruby's descriptions of the types in
    /// line, because the check of `TryConvert for &Builder` costs as much as writing a key.
    #[inline]
    pub fn of(object: &Value) -> Option<&Self> {
        let raw = object.as_raw();
        // SAFETY: each accessor follows the check for its type. A `DataType` is a transparent wrapper of Ruby's
        // description, and both of these types have the layout of a `Builder`, which lives as long as `object`.
        unsafe {
            let is_typed = rb_sys::RB_TYPE(raw) == RUBY_T_DATA && rb_sys::RTYPEDDATA_P(raw);
            let is = |data_type| std::ptr::eq(rb_sys::RTYPEDDATA_TYPE(raw).cast(), data_type);
            let is_builder = is_typed && (is(Self::data_type()) || is(Jbuilder::data_type()));
            is_builder.then(|| &*rb_sys::RTYPEDDATA_GET_DATA(raw).cast())
        }
    }

    pub fn json(&self) -> Option<Json> {
        self.0.get().copied()
    }

    pub fn attach(&self, ruby: &Ruby, json: Json) -> Result<(), Error> {
        self.0.set(json).map_err(|_| errors::type_error(ruby, "already initialized builder"))
    }
}

/// A builder of either class, once it has its document.
#[derive(Clone, Copy)]
pub struct Json {
    pub document: Handle<'static>,
    /// The builder's class when it was made, unless that has a `method_missing` of its own.
    pub plain_class: Option<RClass>,
    /// That of its document.
    pub dialect: Dialect,
}

impl TryConvert for Json {
    #[inline]
    fn try_convert(receiver: Value) -> Result<Self, Error> {
        let json = Builder::of(&receiver).and_then(Builder::json);
        json.ok_or_else(|| errors::type_error(&Ruby::get_with(receiver), "uninitialized builder"))
    }
}

impl Json {
    /// `object`, if it is a builder whose key methods set keys directly.
    #[inline]
    pub fn if_plain(object: Value) -> Option<Self> {
        Builder::of(&object)?.json().filter(|json| json.is_plain(object))
    }

    /// Whether a key can be written natively here. If not, the host raises Jbuilder's error for it.
    #[inline]
    pub fn takes_keys(self) -> Result<bool, Error> {
        Ok(self.dialect == Dialect::Props || self.document.state()?.writer.in_object())
    }

    #[inline]
    pub fn is_plain(self, receiver: Value) -> bool {
        self.plain_class.is_some_and(|class| scalar::is_exactly(receiver, class))
    }
}

/// `items` as an Array, if it is a plain one or a relation.
#[inline]
pub fn as_array(document: Handle<'_>, items: Value) -> Result<Option<RArray>, Error> {
    if scalar::is_exactly(items, document.ruby().class_array()) {
        return Ok(RArray::from_value(items));
    }
    document.host().records_of(items)
}

/// The running call's arguments and block, as objects for the host.
pub fn pack(ruby: &Ruby, arguments: &[Value]) -> Result<(RArray, Option<Proc>), Error> {
    Ok((ruby.ary_new_from_values(arguments), ruby.block_given().then(|| ruby.block_proc()).transpose()?))
}

#[inline]
pub fn split_first<'a>(
    document: Handle<'_>,
    arguments: &'a [Value],
    complaint: &'static str,
) -> Result<(Value, &'a [Value]), Error> {
    let (first, rest) = arguments.split_first().ok_or_else(|| errors::argument_error(&document.ruby(), complaint))?;
    Ok((*first, rest))
}
