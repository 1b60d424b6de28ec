//! Looking into plain objects and Hashes without running Ruby code.

use magnus::rb_sys::{AsRawId, AsRawValue, FromRawValue};
use magnus::value::{LazyId, ReprValue};
use magnus::{RHash, Ruby, Value};

use super::could_be_record;
use crate::values::scalar::{is_exactly, scalar};

/// A core scalar. Hashing and comparing one neither raises nor runs Ruby code.
#[derive(Clone, Copy)]
pub struct PlainKey(Value);

impl PlainKey {
    #[inline]
    pub fn new(value: Value) -> Option<Self> {
        // SAFETY: the scalar is not kept.
        unsafe { scalar(value) }.map(|_| Self(value))
    }

    pub fn object(self) -> Value {
        self.0
    }
}

/// An instance variable of `object`. It is nil if there is none, or if `object` is no plain object.
#[inline]
pub fn field(object: Value, name: &LazyId) -> Value {
    let ruby = Ruby::get_with(object);
    if !could_be_record(object) {
        return ruby.qnil().as_value();
    }
    // SAFETY: reading an instance variable of a plain object neither raises nor runs Ruby code.
    unsafe { Value::from_raw(rb_sys::rb_ivar_get(object.as_raw(), LazyId::get_inner_with(name, &ruby).as_raw())) }
}

/// The value under `key`, with no regard to the Hash's default.
#[inline]
pub fn lookup(hash: RHash, key: PlainKey) -> Option<Value> {
    const ABSENT: rb_sys::VALUE = rb_sys::Qundef as _;
    if hash.is_empty() {
        return None;
    }
    // SAFETY: a `PlainKey` runs no Ruby code, and whatever is found is an object.
    unsafe {
        let found = rb_sys::rb_hash_lookup2(hash.as_raw(), key.0.as_raw(), ABSENT);
        (found != ABSENT).then(|| Value::from_raw(found))
    }
}

pub fn plain_hash(value: Value) -> Option<RHash> {
    RHash::from_value(value).filter(|_| is_exactly(value, Ruby::get_with(value).class_hash()))
}
