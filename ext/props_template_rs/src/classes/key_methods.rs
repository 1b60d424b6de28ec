//! `Props::Native::KeyMethods`: a builder on which any method call sets a key. `Props::Native::Jbuilder` gets
//! its key methods here too.
//!
//! A key's first use defines a method for it, which Ruby then calls directly instead of `method_missing`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use magnus::rb_sys::{AsRawValue, FromRawId};
use magnus::value::Id;
use magnus::{method, prelude::*, Error, RClass, RModule, Ruby, Symbol, Value};
use rb_sys::ID;
use seq_macro::seq;

use super::{builder, jbuilder, receiver::Json};
use crate::values::name::Name;
use crate::vm::jumps;

/// Methods are never freed. Keys past this many work through `method_missing`.
const MAX_METHODS: usize = 4096;

static METHODS: AtomicUsize = AtomicUsize::new(0);

/// The names of the first methods. Each of these has a function of its own that reads its name here,
/// because asking Ruby for the running method's name is a twentieth of a key's cost.
static NAMES: [AtomicUsize; 256] = [const { AtomicUsize::new(0) }; 256];

/// `method_missing(key, *arguments) { } -> nil`
///
/// The same as `set!`: `json.title "Hello"` gives `{"title":"Hello"}`.
fn method_missing(ruby: &Ruby, json: Json, arguments: &[Value]) -> Result<(), Error> {
    // A name in source code has an ID. One that `send` made from data has none.
    let id = arguments.first().and_then(|&name| Name::of(name).existing_id());
    match id {
        Some(id) if !json.is_jbuilder && is_no_key(id) => json.document.host().odd_method(Name::Id(id).to_value())?,
        Some(id) if METHODS.load(Relaxed) < MAX_METHODS => define_key_method(ruby, json, id)?,
        _ => {}
    }
    if json.is_jbuilder {
        return jbuilder::set_named(json, arguments);
    }
    builder::set_named(json, arguments)
}

/// Whether the name is more likely a mistyped method of the DSL, or an assignment.
fn is_no_key(id: ID) -> bool {
    // SAFETY: the ID came from Ruby, which never frees one.
    unsafe { Id::from_raw(id) }.name().is_ok_and(|name| name.ends_with(['!', '=']))
}

/// Leaves out Object's private methods, such as `raise`, which a key must not shadow, and conversions
/// such as `to_proc`, which Ruby calls wherever they are defined.
fn define_key_method(ruby: &Ruby, json: Json, id: ID) -> Result<(), Error> {
    let native: RModule = ruby.class_object().const_get::<_, RModule>("Props")?.const_get("Native")?;
    let class: RClass = native.const_get(if json.is_jbuilder { "Jbuilder" } else { "KeyMethods" })?;
    // SAFETY: the ID came from Ruby, which never frees one, and the test only reads a method table.
    let (name, is_taken) = unsafe { (Id::from_raw(id), rb_sys::rb_method_boundp(class.as_raw(), id, 0) != 0) };
    if is_taken || name.name().map_or(true, |name| name.starts_with("to_")) {
        return Ok(());
    }
    let number = METHODS.fetch_add(1, Relaxed);
    NAMES.get(number).inspect(|slot| slot.store(id as usize, Relaxed));
    seq!(NUMBER in 0..256 {
        match number {
            #(NUMBER => class.define_method(name, method!(numbered_key::<NUMBER>, -1)),)*
            _ => class.define_method(name, method!(called_key, -1)),
        }
    })
}

#[inline(always)]
fn numbered_key<const NUMBER: usize>(receiver: Value, arguments: &[Value]) -> Result<(), Error> {
    set(receiver, NAMES[NUMBER].load(Relaxed) as ID, arguments)
}

fn called_key(receiver: Value, arguments: &[Value]) -> Result<(), Error> {
    // SAFETY: Ruby is running this method, so its frame is the current one.
    set(receiver, unsafe { rb_sys::rb_frame_this_func() }, arguments)
}

#[inline(never)]
fn set(receiver: Value, id: ID, arguments: &[Value]) -> Result<(), Error> {
    let json = Json::try_convert(receiver)?;
    if !json.is_plain(receiver) {
        jumps::resend_as_missing(receiver, Name::Id(id).to_value(), arguments)
    } else if json.is_jbuilder {
        jbuilder::set(json.document, Name::Id(id), arguments)
    } else {
        builder::set(json.document, Name::Id(id), arguments)
    }
}

/// `class(*arguments) { } -> untyped`, and the like
///
/// Stands in for a method of Object that takes nothing: `json.class` is Ruby's, `json.class "x"` a key.
fn key_or_super(ruby: &Ruby, receiver: Value, arguments: &[Value]) -> Result<Value, Error> {
    if arguments.is_empty() && !ruby.block_given() {
        return ruby.call_super(());
    }
    // SAFETY: Ruby is running this method, so its frame is the current one.
    let name = Name::Id(unsafe { rb_sys::rb_frame_this_func() });
    builder::set(Json::try_convert(receiver)?.document, name, arguments).map(|()| ruby.qnil().as_value())
}

/// `KeyMethods.share_with_keys(name) -> nil`
///
/// Lets Object's method `name` also be a key.
fn share_with_keys(class: RClass, name: Symbol) -> Result<(), Error> {
    class.define_method(name, method!(key_or_super, -1))
}

pub fn define(native: RModule, builder: RClass, jbuilder: RClass) -> Result<(), Error> {
    jbuilder.define_private_method("method_missing", method!(method_missing, -1))?;
    let class = native.define_class("KeyMethods", builder)?;
    class.define_private_method("method_missing", method!(method_missing, -1))?;
    class.singleton_class()?.define_private_method("share_with_keys", method!(share_with_keys, 1))
}
