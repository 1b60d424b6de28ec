//! Looking into plain objects and Hashes without running Ruby code.

use magnus::rb_sys::{AsRawId, AsRawValue, FromRawValue};
use magnus::value::{LazyId, ReprValue};
use magnus::{RHash, Ruby, Value};

use crate::values::scalar::is_exactly;

/// An instance variable of a plain object, or nil.
#[inline]
pub fn field(object: Value, name: &LazyId) -> Value {
    let name = LazyId::get_inner_with(name, &Ruby::get_with(object));
    // SAFETY: reading an instance variable of a plain object neither raises nor runs Ruby code.
    unsafe { Value::from_raw(rb_sys::rb_ivar_get(object.as_raw(), name.as_raw())) }
}

/// The value under `key`, which must be a core scalar, with no regard to the Hash's default.
#[inline]
pub fn lookup(hash: RHash, key: impl ReprValue) -> Option<Value> {
    const ABSENT: rb_sys::VALUE = rb_sys::Qundef as _;
    // SAFETY: hashing and comparing core scalars neither raises nor runs Ruby code.
    unsafe {
        let found = if hash.is_empty() { ABSENT } else { rb_sys::rb_hash_lookup2(hash.as_raw(), key.as_raw(), ABSENT) };
        (found != ABSENT).then(|| Value::from_raw(found))
    }
}

pub fn plain_hash(value: Value) -> Option<RHash> {
    RHash::from_value(value).filter(|_| is_exactly(value, Ruby::get_with(value).class_hash()))
}
