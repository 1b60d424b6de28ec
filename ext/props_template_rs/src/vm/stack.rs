//! Ends a runaway document with an ordinary error where the stack runs out before the nesting limit, as
//! it does in a Fiber or through partials.

use magnus::{Error, Ruby};

use super::errors::Fault;
use super::jumps;

/// Below this, an exhausted stack is the template's own doing, and Ruby's error is left alone.
const DEEP: usize = 24;

/// Stops short of the machine stack's end. Ruby recovers from an overflow by jumping out of whatever
/// was running, which may be the allocator.
#[inline]
pub fn check(nesting: usize) -> Result<(), Fault> {
    // SAFETY: this only compares the stack pointer with its limit.
    if nesting > DEEP && unsafe { rb_sys::ruby_stack_check() } != 0 {
        return Err(Fault::StackExhausted);
    }
    Ok(())
}

/// Whether `error` is an overflow that the document's nesting might explain.
pub fn is_deep_overflow(ruby: &Ruby, error: &Error, nesting: usize) -> bool {
    nesting > DEEP && !jumps::is_jump(error) && error.is_kind_of(ruby.exception_sys_stack_error())
}
