//! `Props::Native::KeyMethods`: a builder on which any method call sets a key. `Props::Native::Jbuilder` gets
//! its key methods here too.
//!
//! A key's first use defines a method for it, which Ruby then calls directly instead of `method_missing`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use magnus::rb_sys::{protect, AsRawValue, FromRawId, FromRawValue};
use magnus::value::{Id, Lazy, LazyId, StaticSymbol};
use magnus::{method, prelude::*, Error, RClass, RModule, Ruby, Symbol, TryConvert, TypedData, Value};
use props_engine::Dialect;
use rb_sys::ID;
use seq_macro::seq;

use super::receiver::{Builder, Jbuilder, Json};
use super::{builder, jbuilder};
use crate::document::Handle;
use crate::values::{name::Name, scalar};
use crate::vm::{constant, errors, jumps};

/// Methods are never freed. Keys past this many work through `method_missing`.
const MAX_METHODS: usize = 4096;

static METHODS: AtomicUsize = AtomicUsize::new(0);

/// The names of the first methods. Each of these has a function of its own that reads its name here,
/// because asking Ruby for the running method's name is a twentieth of a key's cost.
static NAMES: [AtomicUsize; 256] = [const { AtomicUsize::new(0) }; 256];

static KEY_METHODS: Lazy<Value> = Lazy::new(|ruby| constant(ruby, &["Props", "Native", "KeyMethods"]));
static METHOD_MISSING: LazyId = LazyId::new("method_missing");
static OWNER: LazyId = LazyId::new("owner");

/// `initialize(document)`
///
/// Makes the builder write to `document`. If its class has a `method_missing` of its own, that sees every key.
fn initialize(ruby: &Ruby, receiver: Value, document: Handle<'static>) -> Result<(), Error> {
    let dialect = document.state()?.writer.dialect();
    let name = StaticSymbol::from(LazyId::get_inner_with(&METHOD_MISSING, ruby)).as_raw();
    // SAFETY: `protect` catches the jump, and the result is a Method.
    let method = unsafe { Value::from_raw(protect(|| rb_sys::rb_obj_method(receiver.as_raw(), name))?) };
    let is_plain = method.funcall::<_, _, Value>(*OWNER, ())?.as_raw() == home(ruby, dialect).as_raw();
    let json = Json { document, plain_class: is_plain.then(|| scalar::real_class(receiver)), dialect };
    let builder = Builder::of(&receiver).ok_or_else(|| errors::type_error(ruby, "not a builder"))?;
    builder.attach(ruby, json)
}

/// The class that holds the key methods of one dialect.
fn home(ruby: &Ruby, dialect: Dialect) -> Value {
    match dialect {
        Dialect::Props => ruby.get_inner(&KEY_METHODS),
        Dialect::Jbuilder => Jbuilder::class(ruby).as_value(),
    }
}

/// `method_missing(key, *arguments) { } -> nil`
///
/// The same as `set!`: `json.title "Hello"` gives `{"title":"Hello"}`.
fn method_missing(ruby: &Ruby, receiver: Value, arguments: &[Value]) -> Result<(), Error> {
    let json = Json::try_convert(receiver)?;
    // A name in source code has an ID. One that `send` made from data has none.
    let id = arguments.first().and_then(|&name| Name::of(name).existing_id());
    match id {
        Some(id) if json.dialect == Dialect::Props && is_no_key(id) => {
            json.document.host().odd_method(Name::Id(id).to_value())?
        }
        Some(id) if METHODS.load(Relaxed) < MAX_METHODS => define_key_method(ruby, json, id)?,
        _ => {}
    }
    match json.dialect {
        Dialect::Props => builder::set_named(json, arguments),
        Dialect::Jbuilder => jbuilder::set_named(receiver, arguments),
    }
}

/// Whether the name is more likely a mistyped method of the DSL, or an assignment.
fn is_no_key(id: ID) -> bool {
    // SAFETY: the ID came from Ruby, which never frees one.
    unsafe { Id::from_raw(id) }.name().is_ok_and(|name| name.ends_with(['!', '=']))
}

/// Leaves out Object's private methods, such as `raise`, which a key must not shadow, and conversions
/// such as `to_proc`, which Ruby calls wherever they are defined.
fn define_key_method(ruby: &Ruby, json: Json, id: ID) -> Result<(), Error> {
    let class = RClass::try_convert(home(ruby, json.dialect))?;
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

#[inline]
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
        return jumps::resend_as_missing(receiver, Name::Id(id).to_value(), arguments);
    }
    match json.dialect {
        Dialect::Props => builder::set(json.document, Name::Id(id), arguments),
        Dialect::Jbuilder => jbuilder::set(json.document, receiver, Name::Id(id), arguments),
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
    let class = native.define_class("KeyMethods", builder)?;
    for home in [class, jbuilder] {
        home.define_private_method("initialize", method!(initialize, 1))?;
        home.define_private_method("method_missing", method!(method_missing, -1))?;
    }
    class.singleton_class()?.define_private_method("share_with_keys", method!(share_with_keys, 1))
}
