//! Lets a timeout, a signal or another thread in during a long native loop.

use magnus::{Error, Ruby};

/// About a tenth of a millisecond of work.
const STEPS_BETWEEN_CHECKS: usize = 4096;

/// Call it at each `step` of a loop. It may run any Ruby code.
#[inline]
pub fn check(ruby: &Ruby, step: usize) -> Result<(), Error> {
    if step % STEPS_BETWEEN_CHECKS == STEPS_BETWEEN_CHECKS - 1 {
        ruby.thread_check_ints()?;
    }
    Ok(())
}
