//! Exceptions, `break` and `throw`, which leave by `longjmp`.
//!
//! Many calls into Ruby can share one `rb_protect`. magnus spends one on each, a fifth of a small block's cost.

use std::marker::PhantomData;

use magnus::rb_sys::{protect, AsRawId, AsRawValue, FromRawValue};
use magnus::{error::ErrorType, prelude::*, Error, RArray, Ruby, Value};
use rb_sys::{Qnil, ID, VALUE};

/// Calls that may leave by `longjmp`. Only [`protected`] makes one, so the jump always has a place to land.
pub struct JumpingCalls(PhantomData<*const ()>);

/// Runs `body`, and gives a Ruby exception or jump as an error. A jump skips destructors, so `body` must
/// hold no borrow and own no memory across one of the [`JumpingCalls`].
#[inline]
pub fn protected(body: impl FnOnce(&JumpingCalls) -> Result<(), Error>) -> Result<(), Error> {
    let mut result = Ok(());
    protect(|| {
        result = body(&JumpingCalls(PhantomData));
        Qnil as VALUE
    })?;
    result
}

/// Whether `error` is a `break`, `throw` or the like. Calling Ruby while one is held can crash.
pub fn is_jump(error: &Error) -> bool {
    matches!(error.error_type(), ErrorType::Jump(_))
}

/// `yield`, from a native method.
#[inline]
pub fn run_block() -> Result<(), Error> {
    // SAFETY: `protect` catches the jump, and no arguments are read.
    protect(|| unsafe { rb_sys::rb_yield_values2(0, std::ptr::null()) }).map(drop)
}

/// `yield value`, from a native method.
#[inline]
pub fn run_block_with(value: Value) -> Result<(), Error> {
    // SAFETY: `protect` catches the jump.
    protect(|| unsafe { rb_sys::rb_yield(value.as_raw()) }).map(drop)
}

/// `receiver.method_missing(name, ...)`, with the running method's arguments, keywords and block.
#[cold]
pub fn resend_as_missing(receiver: Value, name: Value, arguments: &[Value]) -> Result<(), Error> {
    let ruby = Ruby::get_with(receiver);
    let all = ruby.ary_new_from_values(&[ruby.sym_new("method_missing").as_value(), name]);
    all.cat(arguments)?;
    let send = ruby.intern("__send__").as_raw();
    // SAFETY: `protect` catches the jump. Ruby copies the arguments to its stack before it runs any code.
    let result = protect(|| unsafe {
        let values = all.as_slice();
        let has_keywords = rb_sys::rb_keyword_given_p();
        rb_sys::rb_funcall_passing_block_kw(
            receiver.as_raw(),
            send,
            values.len() as _,
            values.as_ptr().cast(),
            has_keywords,
        )
    });
    std::hint::black_box(all);
    result.map(drop)
}

impl JumpingCalls {
    /// `yield items[index], index`
    #[inline]
    pub fn yield_element(&self, items: RArray, index: usize) {
        // SAFETY: `protected` catches the jump. An index of an Array fits a Fixnum, and one past the end reads nil.
        unsafe {
            let values = [rb_sys::rb_ary_entry(items.as_raw(), index as _), rb_sys::LONG2FIX(index as _)];
            rb_sys::rb_yield_values2(2, values.as_ptr());
        }
    }

    /// `yield items[index]`
    #[inline]
    pub fn yield_item(&self, items: RArray, index: usize) {
        // SAFETY: `protected` catches the jump. An index past the end reads nil.
        unsafe { rb_sys::rb_yield(rb_sys::rb_ary_entry(items.as_raw(), index as _)) };
    }

    /// `object.public_send(method)`
    #[inline]
    pub fn call_public(&self, object: Value, method: ID) -> Value {
        // SAFETY: `protected` catches the jump, and no arguments are read.
        unsafe { Value::from_raw(rb_sys::rb_funcallv_public(object.as_raw(), method, 0, std::ptr::null())) }
    }
}
