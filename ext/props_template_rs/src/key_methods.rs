//! `Props::Native::KeyMethods`: a builder on which any method call sets a key.
//!
//! A key's first use defines a method for it, which Ruby then calls directly. That is a fifth faster
//! than `method_missing`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use magnus::rb_sys::FromRawId;
use magnus::value::Id;
use magnus::{method, prelude::*, Error, RClass, RModule, Ruby, Symbol, Value};

use crate::builder::Json;
use crate::keys::Name;

/// Methods are never freed. Keys past this many work through `method_missing`.
const MAX_METHODS: usize = 4096;

static METHODS: AtomicUsize = AtomicUsize::new(0);

fn method_missing(ruby: &Ruby, json: Json, arguments: &[Value]) -> Result<(), Error> {
    // A name in source code has an ID. One that `send` made from data has none.
    let id = arguments.first().and_then(|&name| Name::of(name).existing_id());
    if let Some(id) = id.filter(|_| METHODS.load(Relaxed) < MAX_METHODS) {
        // SAFETY: the ID came from Ruby, which never frees one.
        learn(ruby, unsafe { Id::from_raw(id) })?;
    }
    json.set_named(arguments)
}

/// Leaves out Object's private methods, such as `raise`, which a key must not shadow, and conversions
/// such as `to_proc`, which Ruby calls wherever they are defined.
fn learn(ruby: &Ruby, id: Id) -> Result<(), Error> {
    // SAFETY: this only looks in the class's method table.
    let is_taken = unsafe { rb_sys::rb_method_boundp(rb_sys::rb_cObject, magnus::rb_sys::AsRawId::as_raw(id), 0) } != 0;
    if is_taken || id.name().map_or(true, |name| name.starts_with("to_")) {
        return Ok(());
    }
    METHODS.fetch_add(1, Relaxed);
    let native: RModule = ruby.class_object().const_get::<_, RModule>("Props")?.const_get("Native")?;
    native.const_get::<_, RClass>("KeyMethods")?.define_method(id, method!(key_method, -1))
}

#[inline]
fn key_method(json: Json, arguments: &[Value]) -> Result<(), Error> {
    // SAFETY: Ruby is running this method, so its frame is the current one.
    json.set(Name::Id(unsafe { rb_sys::rb_frame_this_func() }), arguments)
}

/// Stands in for a method of Object that takes nothing: `json.class` is Ruby's, `json.class "x"` a key.
fn key_or_super(ruby: &Ruby, receiver: Value, arguments: &[Value]) -> Result<Value, Error> {
    if arguments.is_empty() && !ruby.block_given() {
        return ruby.call_super(());
    }
    key_method(Json::try_convert(receiver)?, arguments).map(|()| ruby.qnil().as_value())
}

fn share_with_keys(class: RClass, name: Symbol) -> Result<(), Error> {
    class.define_method(name, method!(key_or_super, -1))
}

pub fn define(native: RModule, builder: RClass) -> Result<(), Error> {
    let class = native.define_class("KeyMethods", builder)?;
    class.define_private_method("method_missing", method!(method_missing, -1))?;
    class.singleton_class()?.define_private_method("share_with_keys", method!(share_with_keys, 1))
}
