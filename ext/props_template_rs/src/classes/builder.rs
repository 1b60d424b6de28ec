//! `Props::Native::Builder`: the object that templates call `json`.
//!
//! The plain forms of each call are written here. A call with most options, and any node during a dig, goes
//! to the document's Ruby subclass with its arguments and its block.

use std::cell::OnceCell;

use magnus::rb_sys::AsRawValue;
use magnus::value::LazyId;
use magnus::{
    gc, method, prelude::*, DataTypeFunctions, Error, RArray, RClass, RHash, RModule, Ruby, TryConvert, TypedData,
    Value,
};

use crate::document::Handle;
use crate::keys::Name;
use crate::protected::{protected, Unguarded};
use crate::scalar;

static SET: LazyId = LazyId::new("set_call");
static ARRAY: LazyId = LazyId::new("array_call");
static CHILD: LazyId = LazyId::new("child_call");
static RECORDS: LazyId = LazyId::new("records_of");
static FETCH: LazyId = LazyId::new("fetch");

/// Several builders may write to one document.
#[derive(Default, TypedData)]
#[magnus(class = "Props::Native::Builder", free_immediately, mark)]
struct Builder(OnceCell<Handle<'static>>);

// SAFETY: the handle is used only from Ruby methods and the GC, under the GVL.
unsafe impl Send for Builder {}

impl DataTypeFunctions for Builder {
    /// Marking keeps the document alive and in place, as the handle's lifetime promises.
    fn mark(&self, marker: &gc::Marker) {
        if let Some(document) = self.0.get() {
            marker.mark(document.object());
        }
    }
}

/// The receiver of a method that is defined on `Builder` or a subclass.
///
/// It skips the type check of `&Builder`, which costs as much as writing a key.
#[derive(Clone, Copy)]
pub struct Json(pub Handle<'static>);

impl TryConvert for Json {
    #[inline(always)]
    fn try_convert(receiver: Value) -> Result<Self, Error> {
        // SAFETY: Ruby calls a class's methods only on its instances, and all of those come from the
        // allocator that `define` sets. This type is used for no other argument.
        let builder = unsafe { &*rb_sys::RTYPEDDATA_GET_DATA(receiver.as_raw()).cast::<Builder>() };
        let uninitialized = || Error::new(Ruby::get_with(receiver).exception_type_error(), "uninitialized builder");
        builder.0.get().copied().map(Self).ok_or_else(uninitialized)
    }
}

impl Json {
    /// `json.name value` and `json.name { }`, in all their forms.
    #[inline(always)]
    pub fn set(self, name: Name, arguments: &[Value]) -> Result<(), Error> {
        let Self(document) = self;
        match (arguments, document.ruby().block_given()) {
            (&[value], false) if document.try_scalar_member(name, value)? => Ok(()),
            (&[value], false) if !self.is_options(value)? => document.value_member(name, value),
            ([], true) if !document.is_seeking()? => document.node_member(name),
            _ => self.set_with_options(name, arguments),
        }
    }

    #[inline(never)]
    fn set_with_options(self, name: Name, arguments: &[Value]) -> Result<(), Error> {
        if let (&[options], true) = (arguments, self.0.ruby().block_given()) {
            if let Some(option) = self.0.lone_defer_option(options)? {
                return self.0.deferrable_member(name, option);
            }
        }
        self.delegate(&SET, Some(name.to_value()), arguments)
    }

    pub fn set_named(self, arguments: &[Value]) -> Result<(), Error> {
        let (name, rest) = self.split_first(arguments, "set! requires a key")?;
        self.set(Name::of(name), rest)
    }

    fn array(self, arguments: &[Value]) -> Result<(), Error> {
        if let (&[items], true) = (arguments, self.has_block_to_write()?) {
            let is_array = scalar::is_exactly(items, self.0.ruby().class_array());
            let array = if is_array { RArray::from_value(items) } else { self.0.call(*RECORDS, (items,))? };
            if let Some(array) = array {
                return self.0.array_of_nodes(array);
            }
        }
        self.delegate(&ARRAY, None, arguments)
    }

    fn child(self, arguments: &[Value]) -> Result<(), Error> {
        match (arguments, self.has_block_to_write()?) {
            ([], true) => self.0.node_element(None),
            _ => self.delegate(&CHILD, None, arguments),
        }
    }

    fn extract(self, arguments: &[Value]) -> Result<(), Error> {
        let Self(document) = self;
        let (object, attributes) = self.split_first(arguments, "extract! requires an object")?;
        if document.is_seeking()? {
            return Ok(());
        }
        document.all_or_nothing(|| {
            protected(|ruby| attributes.iter().try_for_each(|&attribute| self.extract_one(ruby, object, attribute)))
        })
    }

    #[inline(always)]
    fn extract_one(self, ruby: &Unguarded, object: Value, attribute: Value) -> Result<(), Error> {
        let (attribute, key) = match RArray::from_value(attribute) {
            Some(pair) => (pair.entry(0)?, pair.entry(1)?),
            None => (attribute, attribute),
        };
        let value = match Name::of(attribute).existing_id() {
            _ if RHash::from_value(object).is_some() => object.funcall(*FETCH, (attribute,))?,
            Some(reader) => ruby.call_public(object, reader),
            None => object.funcall("public_send", (attribute,))?,
        };
        let name = Name::of(key);
        if self.0.try_scalar_member(name, value)? {
            return Ok(());
        }
        self.0.value_member(name, value)
    }

    #[inline]
    fn has_block_to_write(self) -> Result<bool, Error> {
        Ok(self.0.ruby().block_given() && !self.0.is_seeking()?)
    }

    #[inline]
    fn is_options(self, value: Value) -> Result<bool, Error> {
        let ruby = self.0.ruby();
        if RHash::from_value(value).is_none() || scalar::is_exactly(value, ruby.class_hash()) {
            return Ok(false);
        }
        self.0.call("options?", (value,))
    }

    fn delegate(self, method: &LazyId, key: Option<Value>, arguments: &[Value]) -> Result<(), Error> {
        let ruby = self.0.ruby();
        let block = ruby.block_given().then(|| ruby.block_proc()).transpose()?;
        let arguments = ruby.ary_new_from_values(arguments);
        match key {
            Some(key) => self.0.call::<Value>(**method, (key, arguments, block)),
            None => self.0.call::<Value>(**method, (arguments, block)),
        }
        .map(drop)
    }

    #[inline]
    fn split_first<'a>(self, arguments: &'a [Value], complaint: &'static str) -> Result<(Value, &'a [Value]), Error> {
        let (first, rest) =
            arguments.split_first().ok_or_else(|| Error::new(self.0.ruby().exception_arg_error(), complaint))?;
        Ok((*first, rest))
    }
}

fn attach(ruby: &Ruby, builder: &Builder, document: Handle<'static>) -> Result<(), Error> {
    builder.0.set(document).map_err(|_| Error::new(ruby.exception_type_error(), "already initialized builder"))
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<RClass, Error> {
    let class = native.define_class("Builder", ruby.class_object())?;
    class.define_alloc_func::<Builder>();
    class.define_private_method("initialize", method!(attach, 1))?;
    class.define_method("set!", method!(Json::set_named, -1))?;
    class.define_method("array!", method!(Json::array, -1))?;
    class.define_method("child!", method!(Json::child, -1))?;
    class.define_method("extract!", method!(Json::extract, -1))?;
    Ok(class)
}
