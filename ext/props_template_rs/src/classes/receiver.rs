//! What the two builder classes share: the data behind a `json`, and the arguments of a call on it.

use std::cell::OnceCell;

use magnus::rb_sys::AsRawValue;
use magnus::{block::Proc, gc, DataTypeFunctions, TryConvert, TypedData};
use magnus::{Error, RArray, RClass, Ruby, Value};

use crate::document::Handle;
use crate::values::scalar;

/// Several builders may write to one document.
#[derive(Default, TypedData)]
#[magnus(class = "Props::Native::Builder", free_immediately, mark)]
#[repr(transparent)]
pub struct Builder(OnceCell<Json>);

/// The same data, for a class that descends from `BasicObject`.
#[derive(Default, TypedData)]
#[magnus(class = "Props::Native::Jbuilder", free_immediately, mark)]
#[repr(transparent)]
pub struct Jbuilder(pub Builder);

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
    pub fn json(&self) -> Option<Json> {
        self.0.get().copied()
    }

    pub fn attach(&self, ruby: &Ruby, json: Json) -> Result<(), Error> {
        self.0.set(json).map_err(|_| Error::new(ruby.exception_type_error(), "already initialized builder"))
    }
}

/// The receiver of a method that is defined on a builder class.
///
/// It skips the type check of `&Builder`, which costs as much as writing a key.
#[derive(Clone, Copy)]
pub struct Json {
    pub document: Handle<'static>,
    /// The builder's class when it was made, unless that has a `method_missing` of its own.
    pub plain_class: Option<RClass>,
    pub is_jbuilder: bool,
}

impl TryConvert for Json {
    #[inline]
    fn try_convert(receiver: Value) -> Result<Self, Error> {
        // SAFETY: Ruby calls a class's methods only on its instances, and those of both classes are allocated
        // with the layout of a `Builder`. This type is used for no other argument.
        let builder = unsafe { &*rb_sys::RTYPEDDATA_GET_DATA(receiver.as_raw()).cast::<Builder>() };
        builder
            .json()
            .ok_or_else(|| Error::new(Ruby::get_with(receiver).exception_type_error(), "uninitialized builder"))
    }
}

impl Json {
    /// `object`, if it is a builder whose key methods set keys directly.
    #[inline]
    pub fn if_plain(object: Value) -> Option<Self> {
        let is_builder = is_wrapped::<Builder>(object) || is_wrapped::<Jbuilder>(object);
        is_builder.then(|| Self::try_convert(object).ok())?.filter(|json| json.is_plain(object))
    }

    #[inline]
    pub fn is_plain(self, receiver: Value) -> bool {
        self.plain_class.is_some_and(|class| scalar::is_exactly(receiver, class))
    }
}

#[inline]
pub fn is_wrapped<T: TypedData>(object: Value) -> bool {
    // SAFETY: `DataType` is a transparent wrapper of Ruby's description, and the test takes any object.
    unsafe { rb_sys::rb_typeddata_is_kind_of(object.as_raw(), std::ptr::from_ref(T::data_type()).cast()) != 0 }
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
    let (first, rest) =
        arguments.split_first().ok_or_else(|| Error::new(document.ruby().exception_arg_error(), complaint))?;
    Ok((*first, rest))
}
